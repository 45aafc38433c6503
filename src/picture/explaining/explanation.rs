//! Why an opinion is what it is, in words. The side panel, slides and the followed round all say it alike.

use super::sum::{Sum, Term, whole_percents};
use crate::network::AgentIndex;
use crate::protocol::{Grounds, Verdict};
use crate::simulation::{Basis, Origin, Share, Trace};
use crate::words::{count, signed, three_places, two_places};

pub fn question(who: &str, whom: &str, opinion: f32) -> String {
    format!("Why is {who}'s opinion of {whom} {}?", two_places(opinion))
}

/// Bars are worked out on α − ½, and shown on the scale of the hints themselves.
pub fn as_hint(on_a_bar: f64) -> f64 {
    0.5 + on_a_bar
}

/// Returns the name and the value of the number by which a sender is judged.
pub fn deciding_figure(verdict: &Verdict) -> (&'static str, String) {
    match verdict.grounds {
        Grounds::Sign => ("evidence", signed(verdict.tally.beta)),
        Grounds::NoHint => ("mean hint", "none".into()),
        Grounds::Compared { bar, yardstick: _ } => ("mean hint", three_places(as_hint(bar.mean))),
    }
}

fn relation(verdict: &Verdict) -> &'static str {
    if verdict.is_believed { "not below" } else { "below" }
}

/// Returns the comparison that has decided a verdict, in as few words as can be.
pub fn deciding_test(verdict: &Verdict) -> String {
    let relation = relation(verdict);
    match verdict.grounds {
        Grounds::Sign => format!("{} is {relation} 0", signed(verdict.tally.beta)),
        Grounds::NoHint => "No hint yet".into(),
        Grounds::Compared { bar, yardstick } => {
            format!("{} is {relation} {}", three_places(as_hint(bar.high())), three_places(as_hint(yardstick)))
        }
    }
}

/// Returns a sentence on why a sender is believed or ignored.
pub fn grounds(verdict: &Verdict) -> String {
    match verdict.grounds {
        Grounds::Sign => {
            format!("Its evidence is {}, which is {} 0.", signed(verdict.tally.beta), relation(verdict))
        }
        Grounds::NoHint => "There has been no hint about it yet.".into(),
        Grounds::Compared { bar, yardstick } => {
            let end = three_places(as_hint(bar.high()));
            if verdict.is_believed {
                format!("Its bar ends at {end}, and no other sender's begins above that.")
            } else {
                format!(
                    "Its bar ends at {end}, and another sender's only begins at {}.",
                    three_places(as_hint(yardstick))
                )
            }
        }
    }
}

pub fn reason(who: &str, whom: &str, basis: &Basis) -> String {
    match basis {
        Basis::Initial => "In round 0, every opinion is the initial one.".into(),
        Basis::Itself => "Every agent trusts itself.".into(),
        Basis::Observed(verdict) => {
            format!("{who} hears {whom}, so what others say of it does not count. {}", grounds(verdict))
        }
        Basis::Hearsay(_) => {
            format!("{who} does not hear {whom}, so it averages what those it believes said last round.")
        }
    }
}

/// `(0.83 + 0.75) / 2 = 0.79`. The terms after the first `written` are added up.
pub fn mean_written_out(terms: &[(AgentIndex, f32)], written: usize, mean: f32) -> String {
    // A single further term is written out too, since adding it up would save no room.
    let written = if terms.len() <= written + 1 { terms.len() } else { written };
    let (shown, rest) = terms.split_at(written);
    let mut sum: Vec<Term> = shown.iter().map(|&(_, said)| Term::new(two_places(said), "")).collect();
    if !rest.is_empty() {
        let said: f32 = rest.iter().map(|&(_, said)| said).sum();
        sum.push(Term::new(two_places(said), format!("from {}", count(rest.len(), "other"))));
    }
    Sum { terms: sum, divisor: Some(terms.len().to_string()), result: two_places(mean) }.written()
}

/// One source of a traced opinion.
pub struct SourceShare {
    pub name: String,
    pub weight: f32,
    /// What the source said, on average.
    pub said: f32,
    pub percent: String,
}

/// Returns the share of each of the first `most` sources, and last that of all others. Together they make 100%.
fn percentages(trace: &Trace, most: usize) -> Vec<String> {
    let (listed, rest) = trace.shares.split_at(most.min(trace.shares.len()));
    let mut weights: Vec<f64> = listed.iter().map(|share| share.weight).collect();
    weights.push(rest.iter().map(|share| share.weight).sum());
    let in_words = |percent| if percent == 0 { "< 1%".into() } else { format!("{percent}%") };
    whole_percents(&weights).into_iter().map(in_words).collect()
}

pub fn source_shares(trace: &Trace, most: usize) -> Vec<SourceShare> {
    let describe = |(share, percent): (&Share, String)| SourceShare {
        name: if matches!(share.origin, Origin::Lie(_)) {
            format!("◆ {}", share.origin)
        } else {
            share.origin.to_string()
        },
        weight: share.weight as f32,
        said: (share.contribution / share.weight) as f32,
        percent,
    };
    trace.shares.iter().take(most).zip(percentages(trace, most)).map(describe).collect()
}

/// Returns a line that sums up the sources that [`source_shares`] leaves out, if there are any.
pub fn other_sources(trace: &Trace, most: usize) -> Option<String> {
    let rest = trace.shares.get(most..).filter(|rest| !rest.is_empty())?;
    Some(format!("{}: {}", count(rest.len(), "other source"), percentages(trace, most).last()?))
}

pub fn sources_added_up(trace: &Trace) -> String {
    let of_kind = |kind: fn(&Origin) -> bool| {
        trace.shares.iter().filter(|it| kind(&it.origin)).fold(0.0, |sum, it| sum + it.contribution)
    };
    let initial = of_kind(|it| *it == Origin::Initial);
    let verdicts = of_kind(|it| matches!(it, Origin::Observation(_)));
    let lies = of_kind(|it| matches!(it, Origin::Lie(_)));
    let terms = [(initial, "initial"), (verdicts, "evidence"), (lies, "lies")];
    let terms = terms.into_iter().map(|(part, kind)| Term::new(two_places(part), kind)).collect();
    Sum { terms, divisor: None, result: two_places(trace.opinion) }.written()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pausable::AtOnce;
    use crate::scene::builtin;

    #[test]
    fn a_sum_can_be_checked_on_paper() {
        let written = |said: &[f32], most| {
            let terms: Vec<_> = said.iter().copied().enumerate().collect();
            mean_written_out(&terms, most, said.iter().sum::<f32>() / said.len() as f32)
        };
        assert_eq!(written(&[0.83, 0.75], 5), "(0.83 + 0.75) / 2 = 0.79");
        assert_eq!(written(&[0.004, 0.004, 0.014], 5), "(0.00 + 0.00 + 0.01) / 3 ≈ 0.01");
        assert_eq!(written(&[1.0, 0.5, 0.25, 0.25, 0.5], 2), "(1.00 + 0.50 + 1.00 from 3 others) / 5 = 0.50");
    }

    #[test]
    fn every_trace_s_shares_make_100_percent_and_its_sum_is_equal_only_if_it_adds_up() {
        let setup = builtin::scene("cyclic-6-9").unwrap().setup;
        let network = &setup.start;
        let mut near_misses = 0;
        for (observer, subject) in network.legitimate().flat_map(|it| (0..network.len()).map(move |other| (it, other)))
        {
            let (observer, subject) = (network.name(observer), network.name(subject));
            let trace = Trace::of(&setup, observer, subject, 10, &Default::default()).at_once().unwrap();
            for most in [2, 8, 10] {
                let listed = source_shares(&trace, most).into_iter().map(|share| share.percent);
                let lines = listed.chain(other_sources(&trace, most)).filter(|line| !line.ends_with("< 1%"));
                let percent = |line: String| line.rsplit(' ').next().unwrap().trim_end_matches('%').parse::<u32>();
                assert_eq!(lines.map(percent).sum::<Result<u32, _>>(), Ok(100), "{observer} on {subject}");
            }
            let sum = sources_added_up(&trace);
            let hundredths: Vec<u32> = sum.split(' ').filter_map(|word| word.replace('.', "").parse().ok()).collect();
            let adds_up = hundredths[..3].iter().sum::<u32>() == hundredths[3];
            assert_eq!((sum.contains('='), sum.contains('≈')), (adds_up, !adds_up), "{sum}");
            near_misses += usize::from(!adds_up);
        }
        assert!(near_misses > 0);
    }
}
