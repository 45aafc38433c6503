//! Gives an agent another name everywhere in a scene, and leaves the run as it is.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{
    Agreement, Changes, Event, Framing, Goal, Measurements, OtherWorld, Puzzle, RightAnswer, Rules, Scene, Step,
};
use crate::error::Result;
use crate::network::radio::Radio;
use crate::network::{Agent, Edit, EditError, Network};
use crate::protocol::{Name, Role};

impl Scene {
    /// Renames an agent throughout the scene. Captions and descriptions are the user's own words, and are not changed.
    pub fn rename(&mut self, old: &Name, new: &Name) -> Result<()> {
        if old == new {
            return Ok(());
        } else if self.uses_name(new) {
            return Err(EditError::NameTaken(new.clone()).into());
        }
        self.rename_in_run(old, new)?;
        let renaming = Renaming { old, new };
        for step in Arc::make_mut(&mut self.script) {
            renaming.step(step);
        }
        for run in &mut self.pinned_runs {
            Arc::make_mut(&mut run.world).rename(old, new)?;
        }
        if let Some(Puzzle { goal: Goal::Hide(liar), .. }) = &mut self.puzzle {
            renaming.name(liar);
        }
        Ok(())
    }

    /// Renames an agent in the setup and the places only. A script's own `Rename` step does this, since the steps
    /// before it must keep the old name.
    pub fn rename_in_run(&mut self, old: &Name, new: &Name) -> Result<()> {
        if new.trim().is_empty() {
            return Err(EditError::BlankName.into());
        } else if self.setup.all_names().any(|name| name == new) {
            return Err(EditError::NameTaken(new.clone()).into());
        }
        let renaming = Renaming { old, new };
        let setup = &mut self.setup;
        let mut agents: Vec<Agent> = setup.start.agents().cloned().collect();
        renaming.agents(&mut agents);
        setup.start = Arc::new(Network::from_indices(agents, setup.start.links())?);
        let Rules {
            seed: _,
            initial_opinion: _,
            observations: _,
            evidence_rule: _,
            measurements,
            agreement,
            luck_names,
            radio,
        } = &mut setup.rules;
        luck_names.rename(old, new);
        let mut events = setup.events.split_off(0);
        renaming.events(&mut events);
        setup.events = events.into();
        renaming.measurements(measurements);
        renaming.readings(agreement);
        renaming.radio(radio);
        renaming.keys(Arc::make_mut(&mut self.placement.by_hand));
        renaming.keys(Arc::make_mut(&mut self.placement.automatic));
        Ok(())
    }
}

struct Renaming<'a> {
    old: &'a Name,
    new: &'a Name,
}

impl Renaming<'_> {
    fn name(&self, name: &mut Name) {
        if name == self.old {
            *name = self.new.clone();
        }
    }

    fn names<'n>(&self, names: impl IntoIterator<Item = &'n mut Name>) {
        for name in names {
            self.name(name);
        }
    }

    fn role(&self, role: &mut Role) {
        if let Role::Malicious(attack) = role {
            self.names(attack.targets_mut());
        }
    }

    fn agents(&self, agents: &mut [Agent]) {
        for agent in agents {
            self.name(&mut agent.name);
            self.role(&mut agent.role);
        }
    }

    fn edit(&self, edit: &mut Edit) {
        match edit {
            Edit::AddLink(sender, receiver) | Edit::RemoveLink(sender, receiver) => self.names([sender, receiver]),
            Edit::AddAgent(agent) => self.agents(std::slice::from_mut(agent)),
            Edit::RemoveAgent(name) | Edit::SetRange(name, _) | Edit::SetRoute(name, _) => self.name(name),
            Edit::SetRole(name, role) => {
                self.name(name);
                self.role(role);
            }
        }
    }

    fn events(&self, events: &mut [Arc<Event>]) {
        for event in events {
            self.edit(&mut Arc::make_mut(event).edit);
        }
    }

    fn measurements(&self, measurements: &mut Option<Arc<Measurements>>) {
        if let Some(measurements) = measurements {
            Arc::make_mut(measurements).rename(self.old, self.new);
        }
    }

    fn readings(&self, agreement: &mut Option<Arc<Agreement>>) {
        if let Some(agreement) = agreement
            && let Some(reading) = Arc::make_mut(agreement).readings.remove(self.old)
        {
            Arc::make_mut(agreement).readings.insert(self.new.clone(), reading);
        }
    }

    fn radio(&self, radio: &mut Option<Arc<Radio>>) {
        if let Some(radio) = radio.as_mut().map(Arc::make_mut) {
            self.keys(&mut radio.ranges);
            self.keys(&mut radio.routes);
        }
    }

    fn keys<T>(&self, by_name: &mut BTreeMap<Name, T>) {
        // An agent that was deleted long ago may have left an entry under the new name.
        by_name.remove(self.new);
        if let Some(entry) = by_name.remove(self.old) {
            by_name.insert(self.new.clone(), entry);
        }
    }

    fn changes(&self, changes: &mut Changes) {
        let Changes {
            seed: _,
            initial_opinion: _,
            observations: _,
            evidence_rule: _,
            luck_names,
            measurements,
            agreement,
            no_agreement: _,
            radio,
            no_radio: _,
            agents,
            links,
            events,
            without_edits,
            more_events,
            positions,
        } = changes;
        if let Some(luck_names) = luck_names {
            luck_names.rename(self.old, self.new);
        }
        self.measurements(measurements);
        self.readings(agreement);
        self.radio(radio);
        self.agents(agents.as_deref_mut().unwrap_or_default());
        for (sender, receiver) in links.iter_mut().flatten() {
            self.names([sender, receiver]);
        }
        self.events(events.as_deref_mut().unwrap_or_default());
        for edit in without_edits {
            self.edit(edit);
        }
        self.events(more_events);
        self.keys(positions);
    }

    fn step(&self, step: &mut Step) {
        match step {
            Step::Select(name)
            | Step::HideTruth(name)
            | Step::Move(name, _, _)
            | Step::Place(name, _)
            | Step::Follow(name, _) => self.name(name),
            Step::SelectLink(one, other) | Step::SelectOpinion(one, other) | Step::Rename(one, other) => {
                self.names([one, other])
            }
            Step::Ask(prediction) => {
                if let RightAnswer::Agents(names) = &mut Arc::make_mut(prediction).right {
                    self.names(names);
                }
            }
            Step::Topic(topic) => self.names(topic.names_mut()),
            Step::Highlight(names) | Step::Camera(Framing::On(names)) => self.names(names),
            Step::Edit(edit, _) => self.edit(edit),
            Step::Edits(edits, _) | Step::TakeBack(edits) => {
                for edit in edits {
                    self.edit(edit);
                }
            }
            Step::Set(changes) => self.changes(changes),
            Step::Compare(world) | Step::ShowGhost(world) => match world {
                OtherWorld::With(changes) | OtherWorld::Second(changes) | OtherWorld::Named(_, changes) => {
                    self.changes(changes)
                }
                OtherWorld::Before | OtherWorld::Pinned(_) => {}
            },
            Step::ShowPinned(runs) => {
                for run in runs.iter_mut().flatten() {
                    self.changes(&mut run.changes);
                }
            }
            // These steps are listed in full, so that a new step with a name in it cannot be forgotten.
            Step::Caption(_)
            | Step::Title(..)
            | Step::Say(..)
            | Step::Picture(..)
            | Step::PlayTo(_)
            | Step::PlayUntilLearned
            | Step::Play(_)
            | Step::Pause(_)
            | Step::Wait
            | Step::Answer(_)
            | Step::Resolve
            | Step::Notes(_)
            | Step::Point(..)
            | Step::Draw(_)
            | Step::Erase(_)
            | Step::Rewind(_)
            | Step::Jump(_)
            | Step::Speed(_)
            | Step::ColourBy(_)
            | Step::Deselect
            | Step::StopFollowing
            | Step::PlotOf(_)
            | Step::EstimatesOf(_)
            | Step::Camera(Framing::Fit | Framing::Area(..) | Framing::HiddenArea(..))
            | Step::Show(_)
            | Step::Hide(_)
            | Step::PlotAhead(_)
            | Step::StopPlottingAhead
            | Step::HideGhost
            | Step::StopComparing
            | Step::Rank(..)
            | Step::StopRanking
            | Step::Reveal => {}
        }
    }
}
