//! The `check` command.

use rayon::prelude::*;
use serde::Serialize;

use super::arguments::Check;
use super::{json, load};
use crate::analysis::{Assumptions, Finding, Forecast, LegitimateSubgraph, Overview, Reach, Settling, Subject, repair};
use crate::error::Result;
use crate::network::{AgentIndex, Network};
use crate::pausable::AtOnce;
use crate::protocol::Name;
use crate::scene::Setup;
use crate::words::{count, figure_or, grouped, list, short};

#[derive(Serialize)]
struct Report {
    agents: usize,
    links: usize,
    strongly_connected: bool,
    unobserved: Vec<Name>,
    hops_max: Option<u32>,
    contraction_index_max: Option<u32>,
    /// This is empty in a radio world, where no link can be drawn.
    repair: Vec<(Name, Name)>,
    /// This is there only while agents move. All other fields are of the round's own links.
    #[serde(skip_serializing_if = "Option::is_none")]
    lap: Option<LapReport>,
    /// This is there only under a rule that the paper does not cover. No opinion is then guaranteed, and a subject's
    /// `not_guaranteed` only lists those that the links keep from the truth.
    #[serde(skip_serializing_if = "Option::is_none")]
    unproven: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subjects: Option<Vec<SubjectReport>>,
}

/// Assumption 1, judged on all the links of one lap.
#[derive(Serialize)]
struct LapReport {
    rounds: u32,
    strongly_connected: bool,
    unobserved: Vec<Name>,
}

#[derive(Serialize)]
struct SubjectReport {
    name: Name,
    observers: Vec<Name>,
    hops: Option<u32>,
    contraction_index: Option<u32>,
    settle_rounds: Option<u32>,
    /// The number of rounds at which the search gave up. It is there only if the settling time is finite but was not
    /// found.
    #[serde(skip_serializing_if = "Option::is_none")]
    settle_rounds_above: Option<u32>,
    not_guaranteed: Vec<Name>,
    #[serde(skip)]
    settling: Settling,
}

fn names(network: &Network, agents: &[AgentIndex]) -> Vec<Name> {
    network.names(agents).cloned().collect()
}

fn subject_report(network: &Network, subgraph: &LegitimateSubgraph, agent: AgentIndex) -> SubjectReport {
    let subject = Subject::of(subgraph, agent);
    let settling = subject.settling(subgraph).at_once();
    SubjectReport {
        name: network.name(agent).clone(),
        observers: names(network, &subject.observers),
        hops: subject.hops(),
        contraction_index: subject.contraction_index(),
        settle_rounds: settling.rounds(),
        settle_rounds_above: if let Settling::Beyond(rounds) = settling { Some(rounds) } else { None },
        not_guaranteed: names(network, &subject.not_guaranteed(subgraph)),
        settling,
    }
}

pub fn check(arguments: &Check) -> Result<String> {
    let round = arguments.round.checked()?;
    let scene = load(&arguments.scene)?;
    scene.setup.check_link_limit(round..=round).at_once()?;
    let network = &scene.setup.network_at(round);
    let Overview { subgraph, forecast } = &scene.setup.overview_at(round).at_once();
    let of_round = Assumptions::of(network, subgraph, &scene.setup.rules.premises());
    let repair = if scene.setup.has_radio() { Vec::new() } else { repair(network, subgraph, |_| 0.0) };
    let hops_max = Reach::hops(subgraph).at_once();
    let report = Report {
        agents: network.len(),
        links: network.link_count(),
        strongly_connected: of_round.strongly_connected(),
        unobserved: names(network, &of_round.unobserved),
        hops_max,
        contraction_index_max: hops_max.map(|hops| hops.saturating_sub(1)),
        repair: repair.into_iter().map(|link| network.link_names(link)).collect(),
        lap: forecast.assumptions.lap.map(|lap| LapReport {
            rounds: lap.rounds,
            strongly_connected: forecast.assumptions.strongly_connected(),
            unobserved: names(network, &forecast.assumptions.unobserved),
        }),
        unproven: scene.setup.rules.evidence_rule.why_unproven(),
        subjects: arguments.subjects.then(|| {
            (0..network.len()).into_par_iter().map(|agent| subject_report(network, subgraph, agent)).collect()
        }),
    };
    if arguments.json {
        json(&report)
    } else {
        Ok(in_words(&report, &scene.setup, network, &of_round, forecast, round))
    }
}

/// Says how many opinions are guaranteed. Later edits may change that, so the last network has a line of its own.
fn outlook(setup: &Setup, forecast: &Forecast, round: u32) -> String {
    let Some(last_edit) = setup.last_edit().filter(|&last| last > round) else { return forecast.outlook() };
    let last = setup.last_overview().at_once().forecast;
    format!("Without the later edits: {}\n{}", forecast.outlook(), last.outlook_after_edit_in(last_edit))
}

fn in_words(
    report: &Report,
    setup: &Setup,
    network: &Network,
    of_round: &Assumptions,
    forecast: &Forecast,
    round: u32,
) -> String {
    let size = format!(
        "{} ({} malicious) and {}",
        count(report.agents, "agent"),
        grouped(network.malicious().count()),
        count(report.links, "link")
    );
    let mut lines = vec![format!("Round {}: {size}.\n", grouped(round))];
    let ticked =
        |Finding { number, holds, text }| format!("{} Assumption {number:<3}  {text}", if holds { "✓" } else { "✗" });
    lines.extend(of_round.findings(network).map(ticked));
    if let Some(lap) = forecast.assumptions.lap {
        lines.push(format!("\nThe agents move. Over {}:", lap.in_words()));
        lines.extend(forecast.assumptions.findings(network).into_iter().take(2).map(ticked));
    }
    lines.push(format!("\n{}", outlook(setup, forecast, round)));
    let (hops, index) = (figure_or(report.hops_max, "∞"), figure_or(report.contraction_index_max, "∞"));
    lines.push(format!("Most hops from an agent's observers: {hops}. Largest contraction index: {index}."));
    if !report.repair.is_empty() {
        lines.push(format!("\nRepair with {}:", count(report.repair.len(), "link")));
        lines.extend(
            report
                .repair
                .iter()
                .take(20)
                .map(|(sender, receiver)| format!("  {} → {}", short(sender), short(receiver))),
        );
        if report.repair.len() > 20 {
            lines.push("  … (--json lists them all)".into());
        }
    }
    if let Some(subjects) = &report.subjects {
        let doubtful = if report.unproven.is_some() { "Out of the truth's reach" } else { "Not guaranteed" };
        let row = |[name, hops, index, settles, observers, doubtful]: [&str; 6]| {
            format!("{name:<18} {hops:>5} {index:>12} {settles:>10}  {observers:<28} {doubtful}")
        };
        lines.push(format!("\n{}", row(["Subject", "Hops", "Contraction", "Settles in", "Observers", doubtful])));
        for it in subjects {
            let (hops, index) = (figure_or(it.hops, "∞"), figure_or(it.contraction_index, "∞"));
            lines.push(row([
                &short(&it.name),
                &hops,
                &index,
                &it.settling.to_string(),
                &list(&it.observers, 3),
                &list(&it.not_guaranteed, 3),
            ]));
        }
    }
    lines.join("\n") + "\n"
}
