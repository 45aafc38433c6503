//! The command that runs many trials, of one network or of several scenes against each other.

use std::path::Path;
use std::sync::Arc;

use serde_json::json;
use strum::VariantArray;

use super::arguments::Trials;
use super::terminal::with_progress;
use super::{ensure_distinct, json, load};
use crate::error::{Error, Result, ensure};
use crate::experiment::{
    Arm, Batch, Difference, Study, Summary, Timing, Trial, Varying, late_share, median, trials_csv,
};
use crate::files::Output;
use crate::network::{Recipe, Topology};
use crate::pausable::AtOnce;
use crate::words::{count, grouped};

/// Returns the batch of the first argument, and after it one for each scene that it is held against.
fn study_of(arguments: &Trials) -> Result<Study> {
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
        timing: if arguments.whole || !arguments.against.is_empty() { Timing::RightFrom } else { Timing::TMax },
        seed,
        ..Batch::new(varying, arguments.trials.try_into().unwrap_or(u32::MAX))
    };
    let mut arms = vec![Arm::new(arguments.of.display(), batch.clone())];
    for path in &arguments.against {
        ensure(
            matches!(batch.varying, Varying::Observations(_)),
            || "--against compares scenes. Write one of this topology with `trustscope generate` first.",
        )?;
        ensure_distinct(&[Some(path)], &[arguments.csv.as_deref()])?;
        let other = Batch { varying: Varying::Observations(Arc::new(load(path)?)), ..batch.clone() };
        arms.push(Arm { world: arms.len(), baseline: Some(0), ..Arm::new(path.display(), other) });
    }
    let worlds = arms.iter().map(|arm| arm.label.clone()).collect();
    Ok(Study { title: String::new(), arms, worlds, swept: None, scene: None })
}

pub fn trials(arguments: &Trials) -> Result<String> {
    let study = study_of(arguments)?;
    study.validate()?;
    let table = arguments.csv.as_deref().map(Output::create).transpose()?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.unwrap_or(0).into())
        .build()
        .map_err(Error::new)?;
    let trials = with_progress("trials", |progress| {
        progress.expect(study.trials());
        pool.install(|| study.run(progress, |_, _| {}).at_once())
    })?;
    if let Some(table) = table {
        table.fill(trials_csv(&study, &trials))?;
    }
    if arguments.json { json(&study_as_json(&study, &trials)) } else { Ok(study_in_words(&study, &trials)) }
}

fn study_as_json(study: &Study, trials: &[Vec<Trial>]) -> serde_json::Value {
    let mut all = trials_as_json(&study.arms[0].batch, &trials[0]);
    let mut against = Vec::new();
    for (arm, own) in study.arms.iter().zip(trials).skip(1) {
        let mut other = trials_as_json(&arm.batch, own);
        other["name"] = json!(arm.label);
        other["difference"] = json!(Difference::between(&trials[0], own, Timing::TMax));
        other["right_from_difference"] = json!(Difference::between(&trials[0], own, Timing::RightFrom));
        against.push(other);
    }
    if !against.is_empty() {
        all["against"] = against.into();
    }
    all
}

fn study_in_words(study: &Study, trials: &[Vec<Trial>]) -> String {
    if let [only] = &study.arms[..] {
        return trials_in_words(&only.batch, &trials[0]);
    }
    let mut text = String::new();
    for (arm, own) in study.arms.iter().zip(trials) {
        text += &format!("{}\n", arm.label);
        for line in trials_in_words(&arm.batch, own).lines() {
            text += &format!("  {line}\n");
        }
    }
    text += "\nBy right_from, paired by seed, with 95% intervals:\n";
    for (arm, own) in study.arms.iter().zip(trials).skip(1) {
        let difference = Difference::between(&trials[0], own, Timing::RightFrom);
        text += &format!("  {}\n", difference.sentence(&arm.label, &study.arms[0].label));
    }
    text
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
        all["late_wrong_share"] = json!(late_share(trials, batch));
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
        lines.extend(median(trials, Timing::RightFrom).map(|round| format!("Its median is {}.", grouped(round))));
        if let Some(share) = late_share(trials, batch).filter(|&share| share > 0.0) {
            let first = grouped(batch.first_late_round());
            lines.push(format!("Some opinion is wrong in {:.2}% of the rounds from {first} on.", 100.0 * share));
        }
    }
    lines.join("\n") + "\n"
}
