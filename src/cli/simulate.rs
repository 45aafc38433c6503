//! The commands that run the protocol and print figures.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;
use strum::VariantArray;

use super::arguments::{Agree, Explain, Replay, Reproduce, Run, Trials};
use super::terminal::{notice, with_progress};
use super::{ensure_distinct, json, load};
use crate::error::{Error, Result, ensure};
use crate::exchange::{Tables, write_run};
use crate::experiment::{Batch, Summary, Timing, Trial, Varying, trials_csv};
use crate::files::Output;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::protocol::agreement::Method;
use crate::report;
use crate::scene::{Measurements, Scene};
use crate::simulation::{Origin, Trace};
use crate::words::{count, figure_or, grouped, short};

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

pub fn trials(arguments: &Trials) -> Result<String> {
    let &Trials { legitimate, malicious, attach, seed, .. } = arguments;
    ensure_distinct(&[Some(&arguments.of)], &[arguments.csv.as_deref()])?;
    let varying = match Topology::VARIANTS.iter().copied().find(|topology| arguments.of == Path::new(topology.key())) {
        Some(topology) => Varying::NetworkAndObservations(Recipe {
            topology,
            legitimate: legitimate.unwrap_or(40),
            malicious: malicious.unwrap_or(60),
            attach: attach.unwrap_or(Recipe::PAPER_ATTACH),
        }),
        None => {
            let scene = load(&arguments.of).map_err(|error| match arguments.of.exists() {
                true => error,
                false => Error::new(format!("{error} The topologies are cyclic and erdos-renyi.")),
            })?;
            ensure(
                legitimate.or(malicious).is_none() && attach.is_none(),
                || "--legitimate, --malicious and --attach describe generated networks. A scene keeps its own.",
            )?;
            Varying::Observations(Arc::new(scene))
        }
    };
    let batch = Batch {
        rounds: arguments.rounds.checked()?,
        timing: if arguments.whole { Timing::RightFrom } else { Timing::TMax },
        seed,
        ..Batch::new(varying, arguments.trials.try_into().unwrap_or(u32::MAX))
    };
    batch.validate()?;
    let table = arguments.csv.as_deref().map(Output::create).transpose()?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.unwrap_or(0).into())
        .build()
        .map_err(Error::new)?;
    let trials = with_progress("trials", |progress| {
        progress.expect(batch.trials.into());
        pool.install(|| batch.run(progress, |_| {}).at_once())
    })?;
    if let Some(table) = table {
        table.fill(trials_csv(&trials, batch.timing)?)?;
    }
    if arguments.json { json(&trials_as_json(&batch, &trials)) } else { Ok(trials_in_words(&batch, &trials)) }
}

fn rounds_run(trials: &[Trial]) -> u64 {
    trials.iter().map(|trial| u64::from(trial.rounds_run)).sum()
}

fn trials_as_json(batch: &Batch, trials: &[Trial]) -> serde_json::Value {
    let t_max = Summary::of(trials, Timing::TMax);
    let mut all = json!({
        "trials": trials.len(),
        "converged": t_max.map_or(0, |it| it.finished),
        "t_max": t_max,
        "rounds_run": rounds_run(trials),
    });
    if batch.timing == Timing::RightFrom {
        let right_from = Summary::of(trials, Timing::RightFrom);
        all["right_from"] = json!({
            "count": right_from.map_or(0, |it| it.finished),
            "min": right_from.map(|it| it.min),
            "max": right_from.map(|it| it.max),
            "mean": right_from.map(|it| it.mean),
            "std": right_from.map(|it| it.std),
        });
    }
    all
}

fn trials_in_words(batch: &Batch, trials: &[Trial]) -> String {
    let all = count(trials.len(), "trial");
    let last_round = grouped(batch.rounds);
    let finished = |timing| Summary::of(trials, timing).map_or(0, |it| it.finished);
    let figures = |name: &str, timing| {
        let it = Summary::of(trials, timing)?;
        let mean = format!("{:.1} ± {:.1} (95%)", it.mean, it.margin());
        Some(format!("{name}: mean {mean}, std {:.1}, from {} to {}.", it.std, it.min, it.max))
    };
    let converged = finished(Timing::TMax);
    let mut lines =
        vec![format!("{} of {all} reached t_max ({} rounds run).", grouped(converged), grouped(rounds_run(trials)))];
    if converged < trials.len() {
        lines.push(format!("{} did not finish by round {last_round}.", grouped(trials.len() - converged)));
    }
    lines.extend(figures("t_max", Timing::TMax));
    if let Varying::Observations(scene) = &batch.varying
        && let last_change @ 1.. = scene.setup.last_change_by(batch.rounds)
    {
        lines.push(format!("t_max is never before round {}, which has the last edit or waking.", grouped(last_change)));
    }
    if batch.timing == Timing::RightFrom {
        lines.push(format!(
            "{} of {all} had nothing wrong in round {last_round}.",
            grouped(finished(Timing::RightFrom))
        ));
        lines.extend(figures("All learned from (right_from)", Timing::RightFrom));
    }
    lines.join("\n") + "\n"
}

pub fn reproduce(arguments: &Reproduce) -> Result<String> {
    let files = with_progress("trials", |progress| report::reproduce(&arguments.output, arguments.seed, progress))?;
    Ok(format!("Wrote {files} files. Start with {}.\n", arguments.output.join("report.md").display()))
}
