//! The commands that run the protocol and print figures.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;
use strum::VariantArray;

use super::arguments::{Agree, Explain, Replay, Reproduce, Run};
use super::terminal::{notice, with_progress};
use super::{ensure_distinct, json, load};
use crate::error::{Error, Result};
use crate::exchange::{Tables, write_run};
use crate::files::Output;
use crate::pausable::AtOnce;
use crate::protocol::agreement::Method;
use crate::report;
use crate::scene::{Measurements, Scene};
use crate::simulation::{Origin, Trace};
use crate::words::{figure_or, grouped, short};

impl Replay {
    pub fn load(&self, outputs: &[Option<&Path>]) -> Result<Scene> {
        ensure_distinct(&[Some(&self.scene), self.observations.as_deref()], outputs)?;
        let mut scene = load(&self.scene)?;
        scene.setup.rules.seed = self.seed.unwrap_or(scene.setup.rules.seed);
        if let Some(path) = &self.observations {
            scene.setup.rules.measurements = Some(Arc::new(Measurements::read(path, &scene.setup)?));
        }
        if let Some(warning) = scene.setup.warning_of_hints_out_of_range() {
            notice(&warning);
        }
        Ok(scene)
    }
}

fn warn_past_data(scene: &Scene, round: u32) {
    if let Some(warning) = scene.setup.rules.warning_past_data(round) {
        notice(&warning);
    }
}

pub fn run(arguments: &Run) -> Result<String> {
    let rounds = arguments.rounds.checked()?;
    let paths = [arguments.opinions.as_deref(), arguments.metrics.as_deref()];
    let scene = arguments.replay.load(&paths)?;
    let [opinions, metrics] = paths.map(|path| path.map(Output::create).transpose());
    let tables = Tables { opinions: opinions?, metrics: metrics?, estimates: None };
    warn_past_data(&scene, rounds);
    let (milestones, state) =
        with_progress("rounds", |progress| write_run(&scene.setup, rounds, tables, progress).at_once())?;
    let last = state.metrics;
    if arguments.json {
        return json(&json!({
            "rounds": rounds,
            "t_f": milestones.t_f,
            "t_max": milestones.t_max,
            "right_from": milestones.right_from,
            "mse": last.mse,
            "wrong": last.wrong,
        }));
    }
    let mut text = format!("After round {}:\n", grouped(rounds));
    for (name, figure) in [
        ("Mean squared error", format!("{:.6}", last.mse)),
        ("Wrong opinions", grouped(last.wrong)),
        ("Neighbours judged rightly (t_f)", figure_or(milestones.t_f, "not reached")),
        ("All learned from (right_from)", figure_or(milestones.right_from, "not reached")),
        ("The paper's estimate (t_max)", figure_or(milestones.t_max, "not reached")),
    ] {
        text += &format!("  {name:<35}{figure}\n");
    }
    Ok(text)
}

pub fn agree(arguments: &Agree) -> Result<String> {
    let rounds = arguments.rounds.checked()?;
    let mut scene = arguments.replay.load(&[arguments.estimates.as_deref()])?;
    scene.setup.rules.agreement.get_or_insert_default();
    let tables =
        Tables { estimates: arguments.estimates.as_deref().map(Output::create).transpose()?, ..Tables::default() };
    warn_past_data(&scene, rounds);
    let (_, state) = with_progress("rounds", |progress| write_run(&scene.setup, rounds, tables, progress).at_once())?;
    let task = state.agreement().ok_or_else(|| Error::new("The run has no estimates."))?;
    if arguments.json {
        let methods = Method::VARIANTS.iter().map(|&method| (method.key().to_owned(), json!(task.standing(method))));
        return json(
            &json!({"rounds": rounds, "target": task.target(), "methods": serde_json::Map::from_iter(methods)}),
        );
    }
    let mut text = format!("After round {}, the legitimate readings average {:.2}.\n", grouped(rounds), task.target());
    for &method in Method::VARIANTS {
        text += &format!("  {:<36}{}\n", method.label(), task.outcome(method));
    }
    Ok(text)
}

pub fn explain(arguments: &Explain) -> Result<String> {
    let Explain { observer, subject, .. } = arguments;
    let round = arguments.round.checked()?;
    let scene = arguments.replay.load(&[])?;
    warn_past_data(&scene, round);
    let trace =
        with_progress("rounds", |progress| Trace::of(&scene.setup, observer, subject, round, progress).at_once())?;
    if arguments.json {
        let sources = trace.shares.iter().map(|share| {
            let (kind, agent) = match &share.origin {
                Origin::Initial => ("initial", None),
                Origin::Observation(agent) => ("observation", Some(agent)),
                Origin::Lie(agent) => ("lie", Some(agent)),
            };
            json!({"kind": kind, "agent": agent, "weight": share.weight, "contribution": share.contribution})
        });
        return json(&json!({"opinion": trace.opinion, "sources": sources.collect::<Vec<_>>()}));
    }
    let rows = trace
        .shares
        .iter()
        .map(|share| format!("  {:>7.2}%  {:>12.4}  {}\n", 100.0 * share.weight, share.contribution, share.origin));
    let heading = format!("In round {round}, {} rates {} at {:.4}.", short(observer), short(subject), trace.opinion);
    Ok(format!("{heading}\n\n    Weight  Contribution  Source\n{}", rows.collect::<String>()))
}

pub fn reproduce(arguments: &Reproduce) -> Result<String> {
    let files = with_progress("trials", |progress| report::reproduce(&arguments.output, arguments.seed, progress))?;
    Ok(format!("Wrote {files} files. Start with {}.\n", arguments.output.join("report.md").display()))
}
