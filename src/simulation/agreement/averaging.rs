//! The three methods that take a mean of what the senders estimated a round ago.

use bevy::ecs::prelude::*;

use super::{Estimates, settings};
use crate::protocol::agreement::{ByMethod, Mean, Method, drop_extremes};
use crate::protocol::{Column, trusts};
use crate::simulation::agents::{CurrentRun, InColumn};
use crate::simulation::roster::Roster;
use crate::simulation::round::{Looks, Opinions};

/// The values sent in this round, indexed by the sender's column. A liar sends its claim, or nothing in a round in
/// which it does not attack.
#[derive(Resource, Clone, Default)]
pub struct SentValues(pub Vec<Option<ByMethod<f64>>>);

/// The agent and its senders, in the order in which their values are added up.
#[derive(Component)]
pub struct SelfAndSenders(Vec<Column>);

pub fn self_and_senders(roster: &Roster, agent: Column) -> Vec<Column> {
    let mut columns = roster.senders_of(agent).to_vec();
    columns.insert(columns.partition_point(|&sender| sender < agent), agent);
    columns
}

pub fn list_senders(agents: Query<(Entity, &InColumn)>, run: Res<CurrentRun>, mut commands: Commands) {
    for (entity, &InColumn(column)) in &agents {
        commands.entity(entity).insert(SelfAndSenders(self_and_senders(&run.roster, column)));
    }
}

pub fn send_values(
    agents: Query<(&InColumn, &Estimates)>,
    run: Res<CurrentRun>,
    looks: Res<Looks>,
    mut sent: ResMut<SentValues>,
) {
    let claim = ByMethod([settings(&run).claim; 4]);
    // A liar looks legitimate in exactly those rounds in which it does not attack.
    sent.0.clear();
    sent.0.extend(looks.0.iter().map(|&looks_legitimate| (!looks_legitimate).then_some(claim)));
    for (&InColumn(column), &Estimates(estimates)) in &agents {
        sent.0[column as usize] = Some(estimates);
    }
}

pub fn average(
    mut agents: Query<(&SelfAndSenders, &Opinions, &mut Estimates)>,
    run: Res<CurrentRun>,
    sent: Res<SentValues>,
    mut to_trim: Local<Vec<f64>>,
) {
    let trim = settings(&run).trim;
    let sent = &sent.0[..];
    for (SelfAndSenders(senders), Opinions(opinions), mut estimates) in &mut agents {
        let opinions: &[f32] = opinions;
        let mut of_all = Mean::default();
        let mut of_trusted = Mean::default();
        to_trim.resize(senders.len(), 0.0);
        let slots = &mut to_trim[..];
        let mut heard = 0;
        for &sender in senders {
            let Some(values) = &sent[sender as usize] else { continue };
            of_all.add(values[Method::Plain]);
            slots[heard] = values[Method::Wmsr];
            heard += 1;
            if trusts(opinions[sender as usize]) {
                of_trusted.add(values[Method::Trusted]);
            }
        }
        // These two means are stored before W-MSR runs. Otherwise the compiler would keep their sums in memory
        // throughout the loop above.
        let estimates = &mut estimates.0;
        estimates[Method::Plain] = of_all.value();
        estimates[Method::Trusted] = of_trusted.value();
        to_trim.truncate(heard);
        drop_extremes(&mut to_trim, |&value| value, estimates[Method::Wmsr], trim);
        estimates[Method::Wmsr] = Mean::of(to_trim.iter().copied());
    }
}
