//! A scene with its history of changes.

use std::sync::Arc;

use super::Scene;

/// Tells one state of the document from every other. Undo leads to a lesser one, and redo to a greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(u64);

struct Entry {
    /// Names the change that led here.
    name: String,
    scene: Arc<Scene>,
    revision: Revision,
    /// Whether leaving this state loses nothing.
    is_safe: bool,
}

/// Every state is kept whole. States share all that did not change, so there is no limit on their number.
pub struct Document {
    entries: Vec<Entry>,
    current: usize,
    revisions: u64,
    /// Whether the next change of the same name belongs to the latest one, as while a slider is dragged.
    is_open: bool,
}

impl Document {
    pub fn new(scene: Scene) -> Self {
        let first = Entry { name: String::new(), scene: Arc::new(scene), revision: Revision(0), is_safe: true };
        Self { entries: vec![first], current: 0, revisions: 0, is_open: false }
    }

    pub fn scene(&self) -> &Arc<Scene> {
        &self.entries[self.current].scene
    }

    pub fn revision(&self) -> Revision {
        self.entries[self.current].revision
    }

    pub fn is_modified(&self) -> bool {
        !self.entries[self.current].is_safe
    }

    /// Records whether the present state is the one on disk. Every other state counts as unsaved from now on.
    pub fn set_saved(&mut self, saved: bool) {
        for entry in &mut self.entries {
            entry.is_safe = false;
        }
        self.entries[self.current].is_safe = saved;
        self.is_open = false;
    }

    /// Records that the user may leave the present state without being asked to save it. That is so if a lesson can
    /// make the state again, or if it has been kept or given up.
    pub fn mark_safe_to_leave(&mut self) {
        self.entries[self.current].is_safe = true;
    }

    /// Makes one undo step, unless nothing changed.
    pub fn change(&mut self, name: impl Into<String>, scene: Scene) {
        self.is_open = false;
        if scene != **self.scene() {
            self.entries.truncate(self.current + 1);
            self.revisions += 1;
            let revision = Revision(self.revisions);
            self.entries.push(Entry { name: name.into(), scene: Arc::new(scene), revision, is_safe: false });
            self.current += 1;
        }
    }

    /// Like [`Self::change`], but changes of one name merge until [`Self::finish_gesture`].
    pub fn adjust(&mut self, name: &str, scene: Scene) {
        if self.is_adjusting(name) {
            self.entries.pop();
            self.current -= 1;
        }
        let before = self.current;
        self.change(name, scene);
        self.is_open = self.current > before;
    }

    /// Whether a change of this name would merge with the latest.
    pub fn is_adjusting(&self, name: &str) -> bool {
        self.is_open && self.entries[self.current].name == name
    }

    pub fn finish_gesture(&mut self) {
        self.is_open = false;
    }

    /// Alters past and present states alike, with no undo step: for results that arrive late, such as a layout.
    pub fn amend(&mut self, mut amended: impl FnMut(&Scene) -> Option<Scene>) {
        for entry in &mut self.entries {
            if let Some(scene) = amended(&entry.scene) {
                entry.scene = Arc::new(scene);
            }
        }
    }

    /// Returns whether `is_wanted` accepts the present state, or any state that undo or redo leads to.
    pub fn holds(&self, is_wanted: impl Fn(&Scene) -> bool) -> bool {
        self.entries.iter().any(|entry| is_wanted(&entry.scene))
    }

    pub fn undo_name(&self) -> Option<&str> {
        (self.current > 0).then(|| self.entries[self.current].name.as_str())
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.entries.get(self.current + 1).map(|entry| entry.name.as_str())
    }

    pub fn undo(&mut self) {
        self.is_open = false;
        self.current = self.current.saturating_sub(1);
    }

    pub fn redo(&mut self) {
        self.is_open = false;
        self.current = (self.current + 1).min(self.entries.len() - 1);
    }
}
