//! Runs a scene, and writes its opinions, metrics and estimates as CSV on the way.

use std::io::Write;

use strum::VariantArray;

use crate::error::{Result, all_of};
use crate::files::Output;
use crate::files::table::text_cell;
use crate::pausable::pause;
use crate::progress::Progress;
use crate::protocol::agreement::Method;
use crate::scene::Setup;
use crate::simulation::{Milestones, RoundState, Simulation};

#[derive(Default)]
pub struct Tables {
    pub opinions: Option<Output>,
    pub metrics: Option<Output>,
    pub estimates: Option<Output>,
}

/// Runs rounds 0 to `last_round`. Returns the milestones, and the last round's state.
pub async fn write_run(
    setup: &Setup,
    last_round: u32,
    mut tables: Tables,
    progress: &Progress,
) -> Result<(Milestones, RoundState)> {
    setup.check_link_limit(0..=last_round).await?;
    if let Some(out) = &mut tables.estimates {
        writeln!(out, "round,method,agent,estimate")?;
    }
    if let Some(out) = &mut tables.opinions {
        writeln!(out, "round,observer,subject,opinion")?;
    }
    if let Some(out) = &mut tables.metrics {
        writeln!(out, "round,mse,error_min,error_max,wrong")?;
    }
    let mut simulation = Simulation::new(setup.clone());
    let mut milestones = Milestones::default();
    progress.expect(u64::from(last_round) + 1);
    for round in 0..=last_round {
        progress.pause().await?;
        progress.advance();
        let metrics = simulation.step();
        milestones.record(&metrics);
        if let Some(out) = &mut tables.estimates {
            write_estimates(out, &simulation.state())?;
        }
        if let Some(out) = &mut tables.opinions {
            write_opinions(out, &simulation.state()).await?;
        }
        if let Some(out) = &mut tables.metrics {
            let (least, most) = (f64::from(metrics.error_min), f64::from(metrics.error_max));
            writeln!(out, "{round},{:?},{least:?},{most:?},{}", metrics.mse, metrics.wrong)?;
        }
    }
    all_of([tables.opinions, tables.metrics, tables.estimates].into_iter().flatten().map(Output::commit))?;
    Ok((milestones, simulation.state()))
}

fn write_estimates(out: &mut Output, state: &RoundState) -> std::io::Result<()> {
    let Some(task) = state.agreement() else { return Ok(()) };
    for &method in Method::VARIANTS {
        for agent in state.network().legitimate() {
            let estimate = task.estimate(agent, method).unwrap_or_default();
            writeln!(out, "{},{},{},{estimate:?}", state.round, method.key(), text_cell(state.network().name(agent)))?;
        }
    }
    Ok(())
}

async fn write_opinions(out: &mut Output, state: &RoundState) -> std::io::Result<()> {
    let network = state.network();
    let names: Vec<String> = network.agents().map(|agent| text_cell(&agent.name)).collect();
    for observer in network.legitimate() {
        for (subject, name) in names.iter().enumerate() {
            let opinion = state.opinion(observer, subject).unwrap_or_default();
            writeln!(out, "{},{},{name},{opinion:?}", state.round, names[observer])?;
        }
        pause().await;
    }
    Ok(())
}
