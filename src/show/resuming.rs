//! What it takes to open a scene where a bookmark says that it was left.

use super::compiler::{CompileOptions, compile};
use super::view_steps::step_of;
use super::{DEFAULT_SPEED, Show};
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::builtin::{self, Builtin};
use crate::scene::{Changes, Scene, Step};
use crate::view::View;

/// Returns the steps that lead from one view of the scene to another.
pub fn steps_between_views(from: &View, to: &View, scene: &Scene) -> Vec<Step> {
    // A file keeps no place for an agent that is gone, so the steps must bring it for any other world that has it.
    let mut as_saved = Scene::new("", scene.setup.clone());
    for name in scene.setup.all_names() {
        if let Some(at) = scene.placement.get(name) {
            as_saved.placement.put(name, at);
        }
    }
    from.changes_to(to).into_iter().map(|change| step_of(change, &as_saved)).collect()
}

/// Returns the view that the steps lead to. A step that cannot be done is left out.
pub async fn view_after_steps(from: &View, steps: &[Step], scene: &Scene, progress: &Progress) -> Result<View> {
    // Compiling would lay out a network that has no places yet.
    if steps.is_empty() {
        return Ok(from.clone());
    }
    let how =
        CompileOptions { view: from.clone(), skips_failures: true, ..CompileOptions::new(DEFAULT_SPEED, progress) };
    let show = compile(scene, steps, how).await?;
    Ok(show.stage_before(show.steps.len()).view.clone())
}

impl Show {
    /// Returns the cues at which the pages end, in order.
    pub fn stops(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.cues.len()).filter(|&cue| self.stops_at(cue))
    }

    /// Returns the page that this cue is part of, counted from 1.
    pub fn page_of_cue(&self, cue: usize) -> usize {
        self.stops().take_while(|&stop| stop < cue).count() + 1
    }

    /// Returns the cue of a bookmark's page and second, with the seconds since that cue began. Without a second, or
    /// with one that lies on another page, that is the page's end. It returns none if there is no such page.
    pub fn find_cue(&self, page: usize, second: Option<f64>) -> Option<(usize, f64)> {
        let stop = self.stops().nth(page.checked_sub(1)?)?;
        if let Some(second) = second {
            let cue = self.cue_at(second);
            if cue < stop && self.page_of_cue(cue) == page {
                return Some((cue, second - self.cues[cue].start));
            }
        }
        Some((stop, 0.0))
    }

    /// Returns whether the script begins by going back from this scene to an earlier one. That happens if the scene
    /// was saved halfway through its story, or after further edits.
    pub fn begins_before(&self, scene: &Scene) -> bool {
        let lists_its_edits = matches!(scene.script.first(), Some(Step::Set(opening)) if opening.events.is_some());
        lists_its_edits && !Changes::are_none_between(&self.opening, scene)
    }

    /// Returns whether playing this show would replace changes that were made to the scene after its script was
    /// written. That is so if the script goes back, and never comes to the scene as it is.
    pub fn would_replace_edits_of(&self, scene: &Scene) -> bool {
        self.begins_before(scene) && self.scenes().all(|staged| !Changes::are_none_between(staged, scene))
    }

    /// Returns the scene with the script's opening network in place of its own, if playing would replace that.
    /// Otherwise a reader would be offered the author's last edits as lost ones.
    pub fn without_stray_edits(&self, scene: Scene) -> Scene {
        if !self.would_replace_edits_of(&scene) {
            return scene;
        }
        let Scene { setup, placement, .. } = Scene::clone(&self.cues[0].stage.scene);
        Scene { setup, placement, ..scene }
    }

    /// Returns the first page that ends on this very scene.
    pub fn first_page_with(&self, scene: &Scene) -> Option<usize> {
        let has_scene = |stop: usize| Changes::are_none_between(&self.cues[stop].stage.scene, scene);
        Some(self.stops().position(has_scene)? + 1)
    }

    /// Returns the name of the built-in scene whose script this is, if there is one.
    pub fn builtin_name(&self) -> Option<&'static str> {
        let is_it = |&(builtin, scene): &(&Builtin, &Scene)| {
            // A copy names the lesson that follows, which the built-in one need not.
            let next = builtin::lesson_after(builtin.name).unwrap_or_default().to_owned();
            self.is_script_of(scene) || self.is_script_of(&Scene { next, ..scene.clone() })
        };
        builtin::with_scenes().find(is_it).map(|(builtin, _)| builtin.name)
    }

    /// Returns whether this is the show of that scene's script, with nothing in the scene changed but its places.
    pub fn is_script_of(&self, scene: &Scene) -> bool {
        let Scene { placement, script, .. } = scene.clone();
        self.steps == *script && Scene { placement, script, ..Scene::clone(&self.opening) } == *scene
    }
}
