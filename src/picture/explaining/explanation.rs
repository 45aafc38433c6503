//! Why an opinion is what it is, in words. The side panel, slides and the followed round all say it alike.

use crate::network::AgentIndex;
use crate::simulation::{Basis, Origin, Trace};
use crate::words::{count, signed, two_places};

pub fn question(who: &str, whom: &str, opinion: f32) -> String {
    format!("Why is {who}'s opinion of {whom} {}?", two_places(opinion))
}

pub fn reason(who: &str, whom: &str, basis: &Basis) -> String {
    match basis {
        Basis::Initial => "In round 0, every opinion is the initial one.".into(),
        Basis::Itself => "Every agent trusts itself.".into(),
        Basis::Observed(verdict) => format!(
            "{who} hears {whom}, so what others say of it does not count. Its evidence is {}, which is {} 0.",
            signed(verdict.beta),
            if verdict.is_believed { "not below" } else { "below" }
        ),
        Basis::Hearsay(_) => {
            format!("{who} does not hear {whom}, so it averages what those it believes said last round.")
        }
    }
}

/// `(0.83 + 0.75) / 2 = 0.79`. The terms after the first `written` are added up.
pub fn mean_written_out(terms: &[(AgentIndex, f32)], written: usize, mean: f32) -> String {
    // A single further term is written out too, since adding it up would save no room.
    let written = if terms.len() <= written + 1 { terms.len() } else { written };
    let mut figures: Vec<f32> = terms[..written].iter().map(|&(_, said)| said).collect();
    if written < terms.len() {
        figures.push(terms[written..].iter().map(|&(_, said)| said).sum());
    }
    let texts: Vec<String> = figures.iter().map(|&figure| two_places(figure)).collect();
    let rest =
        if written < terms.len() { format!(" from {}", count(terms.len() - written, "other")) } else { String::new() };

    // Whoever checks it on paper has only the rounded terms, and must not be told that a near miss is equal.
    let hundredths = |text: &str| text.replace('.', "").parse::<i64>().unwrap_or_default();
    let mean = two_places(mean);
    let sum: i64 = texts.iter().map(|text| hundredths(text)).sum();
    let count = terms.len() as i64;
    let sign = if 2 * (sum - count * hundredths(&mean)).abs() <= count { "=" } else { "≈" };
    format!("({}{rest}) / {count} {sign} {mean}", texts.join(" + "))
}

/// One source of a traced opinion.
pub struct SourceShare {
    pub name: String,
    pub weight: f32,
    /// What the source said, on average.
    pub said: f32,
    pub percent: String,
}

pub fn source_shares(trace: &Trace, most: usize) -> Vec<SourceShare> {
    let describe = |share: &crate::simulation::Share| SourceShare {
        name: if matches!(share.origin, Origin::Lie(_)) {
            format!("◆ {}", share.origin)
        } else {
            share.origin.to_string()
        },
        weight: share.weight as f32,
        said: (share.contribution / share.weight) as f32,
        percent: if share.weight < 0.005 { "< 1%".into() } else { format!("{:.0}%", 100.0 * share.weight) },
    };
    trace.shares.iter().take(most).map(describe).collect()
}

/// Returns a line that sums up the sources that [`source_shares`] leaves out, if there are any.
pub fn other_sources(trace: &Trace, most: usize) -> Option<String> {
    let rest = trace.shares.get(most..).filter(|rest| !rest.is_empty())?;
    let weight: f64 = rest.iter().map(|share| share.weight).sum();
    Some(format!("{}: {:.1}%", count(rest.len(), "other source"), 100.0 * weight))
}

pub fn sources_added_up(trace: &Trace) -> String {
    let of_kind = |kind: fn(&Origin) -> bool| {
        trace.shares.iter().filter(|it| kind(&it.origin)).fold(0.0, |sum, it| sum + it.contribution)
    };
    let initial = of_kind(|it| *it == Origin::Initial);
    let verdicts = of_kind(|it| matches!(it, Origin::Observation(_)));
    let lies = of_kind(|it| matches!(it, Origin::Lie(_)));
    let [initial, verdicts, lies] = [initial, verdicts, lies].map(two_places);
    format!("{initial} initial + {verdicts} evidence + {lies} lies = {}", two_places(trace.opinion))
}

#[cfg(test)]
mod tests {
    use super::*;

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
}
