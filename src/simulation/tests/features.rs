//! What a feature can rely on: entities that live on, and checkpoints that hold its components.

use std::collections::BTreeMap;

use bevy::ecs::prelude::*;

use crate::network::{Agent, Edit};
use crate::protocol::{Attack, Name, Role, SimdLevel};
use crate::scene::Setup;
use crate::simulation::Simulation;
use crate::simulation::agents::{AgentRole, CurrentRun, ObservedLinks, Population, by_column};
use crate::simulation::checkpoint::Saved;
use crate::simulation::registry::{Registry, RoundSet};
use crate::simulation::round::{self, Opinions};
use crate::testing::{for_all, network_of, setups};

fn entities(simulation: &Simulation) -> BTreeMap<Name, Entity> {
    let roster = &simulation.current_run().roster;
    let names = roster.columns().map(|column| roster.name(column).clone());
    names.zip(simulation.world.resource::<Population>().entities.iter().copied()).collect()
}

#[test]
fn an_agent_keeps_its_entity_for_as_long_as_it_stays() {
    for_all(100, setups(), |setup| {
        let mut simulation = Simulation::new(setup.clone());
        for round in 0..30 {
            let before = entities(&simulation);
            simulation.step();
            let after = entities(&simulation);
            for (name, entity) in &before {
                let was_removed = setup.edits_in(round).any(|edit| *edit == Edit::RemoveAgent(name.clone()));
                assert_eq!(after.get(name) == Some(entity), !was_removed);
                assert_eq!(simulation.world.get_entity(*entity).is_ok(), !was_removed);
            }
        }
    });
}

#[test]
fn an_edit_equips_anew_only_the_agents_that_it_touches() {
    let touched_by = |edit: Edit| {
        let mut setup = Setup::new(network_of("b>c c>d d>b m>c b>m"));
        setup.add_edits(0, &[edit]).unwrap();
        let mut simulation = Simulation::new(setup);
        simulation.world.clear_trackers();
        simulation.step();
        let is_changed =
            |entity: Entity| simulation.world.entity(entity).get_ref::<ObservedLinks>().unwrap().is_changed();
        let touched = entities(&simulation).into_iter().filter(|&(_, entity)| is_changed(entity));
        touched.map(|(name, _)| name.to_string()).collect::<String>()
    };
    assert_eq!(touched_by(Edit::AddLink("m".into(), "d".into())), "d");
    assert_eq!(touched_by(Edit::RemoveLink("b".into(), "c".into())), "c");
    assert_eq!(touched_by(Edit::AddAgent(Agent::new("a", Role::Legitimate))), "a");
    assert_eq!(touched_by(Edit::RemoveAgent("b".into())), "c");
    assert_eq!(touched_by(Edit::SetRole("d".into(), Role::Malicious(Attack::Smear))), "d");
}

/// A small task: each agent adds up all the opinions that it has held since it last started afresh.
#[derive(Component, Clone, Debug, PartialEq)]
struct Total(f32);

impl Saved for Total {
    fn heap_bytes(&self) -> usize {
        0
    }
}

fn with_totals(registry: &mut Registry) {
    fn start_totals(agents: Query<Entity, Changed<AgentRole>>, mut commands: Commands) {
        for entity in &agents {
            commands.entity(entity).insert(Total(0.0));
        }
    }
    fn add_opinions(mut agents: Query<(&Opinions, &mut Total)>, run: Res<CurrentRun>) {
        for (Opinions(opinions), mut total) in &mut agents {
            assert_eq!(opinions.len(), run.roster.len());
            total.0 += opinions.iter().sum::<f32>();
        }
    }
    round::plugin(registry);
    registry.save::<Total>();
    registry.on_equip(start_totals);
    registry.in_round(RoundSet::Task, add_opinions);
}

#[test]
fn a_task_sees_each_round_s_opinions_and_is_rewound_with_them() {
    for_all(100, (setups(), 1..35u32), |(setup, saved_after)| {
        let mut simulation = Simulation::with_plugin(setup.clone(), SimdLevel::best(), with_totals);
        let totals_after = |simulation: &mut Simulation, rounds: u32| {
            while simulation.next_round() < rounds {
                simulation.step();
            }
            by_column::<Total>(&simulation.world)
        };
        let midway = totals_after(&mut simulation, saved_after);
        let checkpoint = simulation.checkpoint();
        let at_the_end = totals_after(&mut simulation, 40);
        assert_ne!(midway, at_the_end);

        simulation.restore(&checkpoint);
        assert_eq!(totals_after(&mut simulation, saved_after), midway);
        assert_eq!(totals_after(&mut simulation, 40), at_the_end);
        assert!(simulation.state().same_state(&Simulation::run(&setup, 39)));
    });
}

#[test]
#[should_panic(expected = "indeterminate execution order")]
fn two_systems_that_change_the_same_data_must_state_their_order() {
    fn with_unordered_systems(registry: &mut Registry) {
        round::plugin(registry);
        registry.in_round(RoundSet::Task, (|_: Query<&mut Total>| {}, |_: Query<&mut Total>| {}));
    }
    Simulation::with_plugin(Setup::new(network_of("a>b")), SimdLevel::best(), with_unordered_systems).step();
}
