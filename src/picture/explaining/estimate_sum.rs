//! How an agent got this round's estimate, written out.

use super::sum::{Sum, Term};
use crate::network::AgentIndex;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::{ShownWorld, TextStyle};
use crate::protocol::agreement::{Method, Stake};
use crate::simulation::{AgreementRound, Dealing, HeardValue};
use crate::view::Selection;
use crate::words::{count, tenths};

/// Further terms are added up into one.
const MOST_TERMS: usize = 5;

pub struct EstimateSum {
    pub agent: AgentIndex,
    pub heading: String,
    pub lines: Vec<String>,
    /// What the method has left out.
    pub remark: String,
}

impl EstimateSum {
    /// Writes out the estimate of the selected agent, or else of the topic, by the chosen method.
    pub fn of(world: &ShownWorld<'_>) -> Option<Self> {
        let task = world.agreement()?;
        let honest_agent = |selection: &Selection| match selection {
            Selection::Agent(name) => world.network().find(name).filter(|&agent| world.network().is_legitimate(agent)),
            _ => None,
        };
        let agent = honest_agent(&world.view.selection).or(honest_agent(world.view.topic()))?;
        let method = world.view.method;
        let estimate = task.estimate(agent, method)?;
        let heading = format!("How {} gets {estimate:.1}", world.short_name(agent));
        let (lines, remark) = if !task.has_started() {
            (vec!["That is its own reading.".into()], String::new())
        } else if let Some(terms) = task.terms(agent, method) {
            mean(world, &terms, method, estimate)
        } else {
            holding(world, task, agent)?
        };
        Some(Self { agent, heading, lines, remark })
    }

    pub(in crate::picture) fn sheet(world: &ShownWorld<'_>, width: f32) -> Sheet {
        let theme = world.theme;
        let mut sheet = Sheet::new(theme, width.max(40.0));
        sheet.top += 5.0;
        if let Some(sum) = Self::of(world) {
            sheet.write(0.0, 0.0, TextStyle::bold(14.5, theme.text), &sum.heading);
            for line in &sum.lines {
                sheet.write(0.0, 0.0, TextStyle::new(13.5, theme.text), line);
            }
            sheet.write(0.0, 0.0, TextStyle::new(13.5, theme.verdict_text(false)), &sum.remark);
        } else {
            sheet.write(0.0, 0.0, TextStyle::new(13.5, theme.muted), "Select an honest agent to see its sum.");
        }
        sheet
    }
}

fn mean(world: &ShownWorld<'_>, terms: &[HeardValue], method: Method, estimate: f64) -> (Vec<String>, String) {
    let (counted, left_out): (Vec<&HeardValue>, Vec<&HeardValue>) = terms.iter().partition(|term| term.counts);
    let whose = |term: &HeardValue| format!("from {}", world.short_name(term.sender));
    let in_words = |term: &&HeardValue| unbroken(format!("{} {}", tenths(term.value), whose(term)));
    let (written, rest) = few_and_rest(&counted);
    let mut terms: Vec<Term> = written.iter().map(|term| Term::new(tenths(term.value), whose(term))).collect();
    if !rest.is_empty() {
        let value = rest.iter().map(|term| term.value).sum();
        terms.push(Term::new(tenths(value), format!("from {}", count(rest.len(), "other"))));
    }
    let sum = Sum { terms, divisor: Some(counted.len().to_string()), result: format!("{estimate:.1}") };
    let why = if method == Method::Wmsr { "Dropped as extreme" } else { "Ignored as distrusted" };
    (vec![sum.written_to_wrap()], remark(why, left_out.iter().map(in_words).collect()))
}

fn holding(world: &ShownWorld<'_>, task: AgreementRound<'_>, agent: AgentIndex) -> Option<(Vec<String>, String)> {
    let (dealings, holding) = task.dealings(agent)?;
    let (counted, undone): (Vec<&Dealing>, Vec<&Dealing>) = dealings.iter().partition(|dealing| dealing.counts);
    let whom = |dealing: &Dealing| {
        format!("{} {}", if dealing.is_incoming { "from" } else { "to" }, world.short_name(dealing.partner))
    };
    let own = Stake::of_reading(task.reading(agent)?);
    let (written, rest) = few_and_rest(&counted);
    let row = |name: &str, part: fn(Stake) -> f64| {
        let decimals = decimals_for(part(holding));
        let term = |value: f64, whose: String| Term::new(format!("{value:.decimals$}"), whose);
        let gain = |dealing: &&Dealing| part(dealing.total) * if dealing.is_incoming { 1.0 } else { -1.0 };
        let mut terms = vec![term(part(own), "own".into())];
        terms.extend(written.iter().map(|dealing| term(gain(dealing), whom(dealing))));
        if !rest.is_empty() {
            terms.push(term(rest.iter().map(gain).sum(), format!("in {}", count(rest.len(), "other dealing"))));
        }
        format!("{name}: {}", Sum { terms, divisor: None, result: three_digits(part(holding)) }.written_to_wrap())
    };
    let ratio = holding.amount / holding.weight;
    let result = match holding.estimate() {
        Some(estimate) if estimate == ratio => {
            let terms = vec![Term::new(three_digits(holding.amount), "")];
            let division = Sum { terms, divisor: Some(three_digits(holding.weight)), result: format!("{estimate:.1}") };
            format!("Estimate: {}", division.written())
        }
        Some(estimate) => format!("Amount / weight is out of range, and counts as {estimate}"),
        None => "That is too little weight, so the old estimate stays".into(),
    };
    let lines = vec![row("Amount", |it| it.amount), row("Weight", |it| it.weight), result];
    let undone = undone.iter().map(|dealing| unbroken(format!("{:.1} {}", dealing.total.amount, whom(dealing))));
    Some((lines, remark("Undone as distrusted", undone.collect())))
}

/// Makes the term's spaces non-breaking, so that a line never ends within a term.
fn unbroken(term: String) -> String {
    term.replace(' ', "\u{a0}")
}

/// Returns how many decimals give about three significant digits. A liar can drain both an agent's amount and its
/// weight, and a student must still be able to check their ratio.
fn decimals_for(value: f64) -> usize {
    if value == 0.0 { 1 } else { (2.0 - value.abs().log10().floor()).clamp(1.0, 8.0) as usize }
}

fn three_digits(value: f64) -> String {
    let decimals = decimals_for(value);
    format!("{value:.decimals$}").replace('-', "−")
}

/// Splits the items into those that are written out and the rest. The rest is never a single item, since hiding one
/// would save no room.
fn few_and_rest<T>(items: &[T]) -> (&[T], &[T]) {
    items.split_at(if items.len() <= MOST_TERMS { items.len() } else { MOST_TERMS - 1 })
}

fn remark(why: &str, items: Vec<String>) -> String {
    match few_and_rest(&items) {
        ([], _) => String::new(),
        (few, []) => format!("{why}: {}", few.join(", ")),
        (few, rest) => format!("{why}: {}, and {} more", few.join(", "), rest.len()),
    }
}
