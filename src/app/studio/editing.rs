//! Changes to the document. Each is one named undo step.

use std::ops::Range;
use std::sync::Arc;

use super::safeguard::dropped_by;
use super::{PinnedRun, Studio, WayBack};
use crate::app::command::Command;
use crate::app::gesture::Intent;
use crate::error::Result;
use crate::network::{self, Edit, Observers, Recipe};
use crate::picture::Selection;
use crate::protocol::{Attack, Name, Role};
use crate::scene::{Scene, Setup};
use crate::words::{count, short};

pub const MOST_PINNED: usize = 4;

/// Whether the two are one network and one run, under other names.
fn is_renaming(before: &Scene, after: &Scene) -> bool {
    let luck_names = |setup: &Setup| setup.all_names().map(|name| setup.luck_names.of(name)).collect::<Vec<_>>();
    before.setup.luck_names != after.setup.luck_names
        && before.setup.start.links().eq(after.setup.start.links())
        && before.setup.events.len() == after.setup.events.len()
        && before.script.len() == after.script.len()
        && luck_names(&before.setup) == luck_names(&after.setup)
}

impl Studio {
    /// Changes all that `work` does, or nothing if it fails. Returns whether it succeeded.
    pub fn change(&mut self, name: &str, work: impl FnOnce(&mut Scene) -> Result<()>) -> bool {
        self.document.finish_gesture();
        let changed = self.adjust(name, work);
        self.document.finish_gesture();
        changed
    }

    /// Like [`Self::change`], but one drag of a slider or one stretch of typing is one step.
    pub fn adjust(&mut self, name: &str, work: impl FnOnce(&mut Scene) -> Result<()>) -> bool {
        let before = self.scene().clone();
        let mut scene = Scene::clone(&before);
        if let Err(error) = work(&mut scene) {
            self.tell(error.to_string());
            return false;
        }
        let continues = self.document.is_adjusting(name);
        self.document.adjust(name, scene);
        self.follow_change(&before, !continues);
        if let Some(dropped) = dropped_by(&before, self.scene()).filter(|_| !is_renaming(&before, self.scene())) {
            self.offer(format!("{name}: that has dropped {dropped}."), WayBack::Undo(self.document.revision()));
        }
        true
    }

    /// Keeps the old curve as a ghost, and says if later edits no longer apply.
    pub(super) fn follow_change(&mut self, before: &Arc<Scene>, is_new_step: bool) {
        let scene = self.scene().clone();
        if is_renaming(before, &scene) {
            return self.drive();
        }
        if is_new_step && before.setup.first_difference(&scene.setup).is_some() {
            self.ghost = Some(self.engine.history.clone());
        }
        let suspended = |setup: &Setup| setup.events.iter().filter(|event| event.suspended).count();
        if let lost @ 1.. = suspended(&scene.setup).saturating_sub(suspended(&before.setup)) {
            self.tell(format!(
                "{} can no longer be made. Kept on the plot as ⚠, and back in force on undo.",
                count(lost, "later edit")
            ));
        }
        if before.setup.start.fingerprint() != scene.setup.start.fingerprint()
            && before.setup.events.len() <= scene.setup.events.len()
        {
            self.ensure_layout();
        }
        self.drive();
    }

    pub fn edit(&mut self, edits: &[Edit]) -> bool {
        let (round, name) = (self.playback.round(), Edit::describe_all(edits));
        let edited = self.change(&name, |scene| {
            scene.setup.add_edits(round, edits)?;
            scene.placement.place_newcomers(&scene.setup);
            Ok(())
        });
        let placement = &self.scene().placement;
        let mut newcomers = edits.iter().filter_map(|edit| placement.get(&edit.newcomer()?.name));
        if edited && newcomers.any(|place| !self.camera.to.shrink(40.0).contains(place)) {
            self.fit();
        }
        edited
    }

    /// A second change of one agent's role in one round replaces the first, as while its attack is being tuned.
    pub fn set_role(&mut self, name: &Name, role: Role) {
        let round = self.playback.round();
        self.adjust(&format!("Change the attack of {}", short(name)), |scene| {
            let setup = &mut scene.setup;
            let last = setup.events.partition_point(|event| event.round <= round).checked_sub(1);
            let is_replaced = |&index: &usize| {
                let event = &setup.events[index];
                event.round == round && matches!(&event.edit, Edit::SetRole(other, _) if other == name)
            };
            last.filter(is_replaced).into_iter().for_each(|index| setup.remove_events(index..index + 1));
            Ok(setup.add_edits(round, &[Edit::SetRole(name.clone(), role)])?)
        });
    }

    /// Returns whether the name could be given.
    pub fn rename(&mut self, old: &Name, new: &Name) -> bool {
        let is_renamed =
            self.change(&format!("Rename {} to {}", short(old), short(new)), |scene| scene.rename(old, new));
        if is_renamed {
            self.options.selection = Selection::Agent(new.clone());
            for name in self.options.highlight.iter_mut().filter(|name| *name == old) {
                *name = new.clone();
            }
        }
        is_renamed
    }

    /// One liar, which the selected agent observes if that is legitimate, and otherwise nobody.
    pub(super) fn inject_one_liar(&mut self) {
        let network = self.scene().setup.network_at(self.playback.round());
        let observer = self.options.selection.observer(&network).filter(|&agent| network.is_legitimate(agent));
        let observers = observer.map(|agent| network.name(agent).clone());
        self.inject(1, &Attack::Invert, &Observers::Chosen(Vec::from_iter(observers)));
    }

    pub fn fulfil(&mut self, intent: Intent) {
        match intent {
            Intent::Select(selection) => self.options.selection = selection,
            Intent::Edit(edits) => _ = self.edit(&edits),
            Intent::Move(name, place) => {
                self.change(&format!("Move {}", short(&name)), |scene| {
                    scene.placement.pin(&name, place);
                    Ok(())
                });
            }
            Intent::Add(mut agent, place) => {
                // A name that a later edit brings in is not free either.
                let (round, setup) = (self.playback.round(), &self.scene().setup);
                let unused = setup
                    .start
                    .free_names(agent.role.is_legitimate())
                    .find(|name| setup.all_names().all(|it| it != name));
                agent.name = unused.unwrap_or(agent.name);
                let (name, edit) = (agent.name.clone(), Edit::AddAgent(agent));
                self.change(&edit.to_string(), |scene| {
                    scene.placement.pin(&name, place);
                    Ok(scene.setup.add_edits(round, &[edit])?)
                });
                self.tool = Default::default();
            }
        }
    }

    /// The edits that Delete, Reverse and Turn stand for with this selection; none where they do not apply.
    pub(super) fn edits_for(&self, command: Command) -> Option<Vec<Edit>> {
        use Command::{Delete, Reverse, Turn};
        let network = self.engine.state.as_ref().filter(|_| self.options.knower.is_none())?.network();
        let selection = &self.options.selection;
        let link = || selection.link(network).map(|link| network.link_names(link));
        Some(match (command, selection) {
            (Delete, Selection::Agent(name)) => vec![Edit::RemoveAgent(network.name(network.find(name)?).clone())],
            (Delete, _) => link().map(|(sender, receiver)| vec![Edit::RemoveLink(sender, receiver)])?,
            (Reverse, _) => link().map(|(a, b)| vec![Edit::RemoveLink(a.clone(), b.clone()), Edit::AddLink(b, a)])?,
            (Turn, Selection::Agent(name)) => {
                let role = if network.is_legitimate(network.find(name)?) {
                    Role::Malicious(Attack::Invert)
                } else {
                    Role::Legitimate
                };
                vec![Edit::SetRole(name.clone(), role)]
            }
            _ => return None,
        })
    }

    pub fn inject(&mut self, liars: usize, attack: &Attack, observers: &Observers) {
        let setup = &self.scene().setup;
        let mut network = network::Network::clone(&setup.network_at(self.playback.round()));
        // Stand-ins keep the names that other rounds use from being given out again.
        for agent in setup.start.agents().chain(setup.events.iter().filter_map(|event| event.edit.newcomer())) {
            let _ = network
                .apply(&Edit::AddAgent(network::Agent::new(agent.name.clone(), Role::Malicious(Attack::Invert))));
        }
        match network::inject(&network, liars, attack, observers, setup.seed) {
            Ok(edits) => _ = self.edit(&edits),
            Err(error) => self.tell(error.to_string()),
        }
    }

    /// Replaces the network, and keeps the seed, the initial opinion and the observation models.
    pub fn generate(&mut self, recipe: &Recipe) {
        let generated = self.change(&format!("Generate {recipe}"), |scene| {
            let Setup { seed, initial_opinion, observations, .. } = scene.setup;
            *scene = Scene::generate(recipe, seed)?;
            (scene.setup.initial_opinion, scene.setup.observations) = (initial_opinion, observations);
            Ok(())
        });
        if generated {
            self.end_lesson();
            (self.ghost, self.options.selection) = (None, Selection::Nothing);
            self.restart();
            self.ensure_layout();
        }
    }

    pub(super) fn restart(&mut self) {
        self.playback.seek(0);
        self.playback.span = 0;
    }

    pub fn move_events(&mut self, events: Range<usize>, round: u32) {
        self.adjust("Move edits in time", |scene| {
            Setup::check_round(round)?;
            if events.end <= scene.setup.events.len() {
                scene.setup.move_events(events, round);
            }
            Ok(())
        });
    }

    pub fn remove_events(&mut self, events: Range<usize>) {
        let Some(gone) = self.scene().setup.events.get(events.clone()) else { return };
        let name = format!(
            "Take out \"{}\"",
            Edit::describe_all(&gone.iter().map(|event| event.edit.clone()).collect::<Vec<_>>())
        );
        self.change(&name, |scene| {
            scene.setup.remove_events(events);
            Ok(())
        });
    }

    pub(super) fn fold(&mut self) {
        let round = self.playback.round();
        self.change("Make this the starting network", |scene| {
            scene.keep_network_for_script();
            scene.setup.fold(round);
            Ok(())
        });
        self.restart();
    }

    pub(super) fn pin(&mut self) {
        let is_free = |name: &String| self.pinned.iter().all(|run| run.name != *name);
        let name = (1..).map(|number| format!("Run {number}")).find(is_free).unwrap_or_default();
        self.pinned.push(PinnedRun {
            name,
            scene: self.scene().clone(),
            history: self.engine.history.clone(),
            is_saved: !self.document.is_modified(),
        });
        self.ghost = None;
    }

    pub fn return_to(&mut self, pinned: usize) {
        let Some(PinnedRun { name, scene: kept, .. }) = self.pinned.get(pinned) else { return };
        let (name, kept) = (format!("Return to {}", short(name)), kept.clone());
        self.change(&name, |scene| {
            scene.keep_network_for_script();
            (scene.setup, scene.placement) = (kept.setup.clone(), kept.placement.clone());
            Ok(())
        });
    }
}
