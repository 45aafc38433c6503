//! Changes to the open scene. Each `try_` method makes one named undo step, and announces it to the other features.
//!
//! A script changes the [`Document`] itself instead, since it sets the plot and the camera too, and leaves no ghost.

use std::sync::Arc;

use bevy::prelude::*;

use super::changes::{dropped_by, is_renaming, newly_suspended};
use super::loading::{LoadedScene, SceneSource};
use crate::app::action::Actions;
use crate::app::notices::WayBack;
use crate::error::Result;
use crate::network::{Edit, EditError};
use crate::protocol::Name;
use crate::scene::{CoursePart, Document, Scene, Setup, builtin};
use crate::words::count;

#[derive(Resource, Deref, DerefMut)]
pub struct OpenDocument {
    #[deref]
    document: Document,
    /// Its name, if it is a built-in scene.
    pub builtin: Option<&'static str>,
    /// Which scene it is, if it is from an interactive page.
    pub carried: Option<CoursePart>,
    /// The setup that a puzzle was given with, from which it counts the user's edits.
    pub puzzle_start: Setup,
}

#[derive(Event)]
pub struct SceneChanged {
    pub before: Arc<Scene>,
    /// The old name and the new one, if the change is that an agent was renamed.
    pub renamed: Option<(Name, Name)>,
    /// Whether this is a new undo step, after which the run goes differently.
    pub starts_another_run: bool,
    /// Whether round 0 has another network, whose agents may lack places.
    pub replaces_network: bool,
}

impl SceneChanged {
    /// Returns whether the change has altered the script after its opening step, the puzzle, or which scene comes next.
    /// Renaming an agent does not count.
    pub fn rewrites(&self, after: &Scene) -> bool {
        let before = &self.before;
        let is_same = before.script.get(1..) == after.script.get(1..)
            && before.puzzle == after.puzzle
            && before.next == after.next;
        !is_same && self.renamed.is_none()
    }
}

#[derive(Event)]
pub struct AgentsAdded(pub Vec<Name>);

impl Actions<'_, '_> {
    /// Says why a radio world has no use for what the user has just tried, and offers the way to it.
    pub fn refuse_drawn_link(&mut self) {
        self.offer(EditError::LinksComeFromRadio.to_string(), WayBack::SwitchRadioOff);
    }
}

/// Returns a document in which the attempt at the puzzle has just been made, so that undo takes it back edit by edit.
fn with_attempt_to_undo(attempt: &Scene, given: &Setup) -> Document {
    // Each step compares two whole scenes, and no puzzle's budget comes near this.
    const MOST_SINGLE_STEPS: usize = 100;
    let mut scene = Scene { setup: given.clone(), ..attempt.clone() };
    let mut document = Document::new(scene.clone());
    if given.start.fingerprint() == attempt.setup.start.fingerprint() {
        for event in attempt.setup.events.iter().take(MOST_SINGLE_STEPS) {
            scene.setup.add_events(std::slice::from_ref(event));
            document.change(event.edit.to_string(), scene.clone());
        }
    }
    document.change("Your other changes", attempt.clone());
    document
}

impl OpenDocument {
    pub fn new(loaded: &LoadedScene) -> Self {
        let puzzle_start = loaded.puzzle_start();
        let mut document = match loaded.scene.puzzle {
            Some(_) => with_attempt_to_undo(&loaded.scene, &puzzle_start),
            None => Document::new(loaded.scene.clone()),
        };
        document.set_saved(!loaded.source.is_unsaved_work());
        let builtin = if let SceneSource::Builtin(name) = loaded.source { Some(name) } else { None };
        let carried = if let SceneSource::Carried(part) = &loaded.source { Some(part.clone()) } else { None };
        Self { document, builtin, carried, puzzle_start }
    }

    /// What follows in the course: a built-in scene's name, or a path from this scene's folder.
    pub fn next_scene(&self) -> Option<&str> {
        Some(self.scene().next.trim()).filter(|next| !next.is_empty()).or_else(|| builtin::lesson_after(self.builtin?))
    }

    /// Changes all that `work` does. If that fails, it changes nothing, tells the user why, and returns false.
    pub fn try_change(
        &mut self,
        actions: &mut Actions,
        name: &str,
        work: impl FnOnce(&mut Scene) -> Result<()>,
    ) -> bool {
        self.finish_gesture();
        let is_changed = self.try_adjust(actions, name, work);
        self.finish_gesture();
        is_changed
    }

    /// Like [`Self::try_change`], but one drag of a slider or one stretch of typing is one step.
    pub fn try_adjust(
        &mut self,
        actions: &mut Actions,
        name: &str,
        work: impl FnOnce(&mut Scene) -> Result<()>,
    ) -> bool {
        let before = self.scene().clone();
        let mut scene = Scene::clone(&before);
        if let Err(error) = work(&mut scene) {
            actions.tell(error.to_string());
            return false;
        }
        let is_new_step = !self.is_adjusting(name);
        self.adjust(name, scene);
        self.announce_change(actions, &before, is_new_step);
        if let Some(dropped) = dropped_by(&before, self.scene())
            && !is_renaming(&before, self.scene())
        {
            actions.offer(format!("{name}: that has dropped {dropped}."), WayBack::Undo(self.revision()));
        }
        true
    }

    /// Like [`Self::try_change`], for edits of the network in one round.
    pub fn try_edits(&mut self, actions: &mut Actions, round: u32, edits: &[Edit]) -> bool {
        if self.scene().setup.has_radio() && edits.iter().any(Edit::is_of_a_link) {
            actions.refuse_drawn_link();
            return false;
        }
        let is_edited = self.try_change(actions, &Edit::describe_all(edits), |scene| {
            scene.setup.add_edits(round, edits)?;
            scene.placement.place_newcomers(&scene.setup);
            Ok(())
        });
        if is_edited {
            actions
                .send(AgentsAdded(edits.iter().filter_map(Edit::newcomer).map(|agent| agent.name.clone()).collect()));
        }
        is_edited
    }

    /// Sends [`SceneChanged`], and tells the user if later edits no longer apply.
    pub fn announce_change(&self, actions: &mut Actions, before: &Arc<Scene>, is_new_step: bool) {
        let after = self.scene();
        if is_renaming(before, after) {
            let mut names = before.setup.all_names().cloned().zip(after.setup.all_names().cloned());
            let renamed = names.find(|(old, new)| old != new);
            actions.send(SceneChanged {
                before: before.clone(),
                renamed,
                starts_another_run: false,
                replaces_network: false,
            });
            return;
        }
        let lost = newly_suspended(before, after);
        if lost > 0 {
            let edits = count(lost, "later edit");
            actions.tell(format!("{edits} can no longer be made. Kept on the plot as ⚠, and back in force on undo."));
        }
        // Folding edits into round 0 changes its network too, but brings no new agent.
        let is_fold = after.setup.events.len() < before.setup.events.len();
        actions.send(SceneChanged {
            before: before.clone(),
            renamed: None,
            starts_another_run: is_new_step && !before.has_same_run(after),
            replaces_network: before.setup.start.fingerprint() != after.setup.start.fingerprint() && !is_fold,
        });
    }
}
