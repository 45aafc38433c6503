//! Work that had to make way, and waits to be brought back. A clicker cannot answer a question, so a lesson asks none.

use std::sync::Arc;

use super::lesson::Lesson;
use super::notices::WayBack;
use super::{Home, Loaded, PinnedRun, Studio};
use crate::scene::Scene;
use crate::words::{count, short, shorten};

pub struct SetAside {
    /// Never 0, which is the open scene's key among the recovery files.
    pub key: u64,
    pub label: String,
    pub scene: Arc<Scene>,
    round: u32,
    /// The page that it was made on.
    lesson: Option<Lesson>,
}

impl Studio {
    /// Returns its key.
    fn put_aside(&mut self, label: String, scene: Arc<Scene>, lesson: Option<Lesson>) -> u64 {
        self.set_aside.retain(|work| work.scene != scene);
        self.set_aside_count += 1;
        let key = self.set_aside_count;
        self.set_aside.push(SetAside { key, label, scene, round: self.playback.round(), lesson });
        key
    }

    /// Keeps what the user has changed on the lesson's present page, if anything.
    pub(super) fn put_page_edits_aside(&mut self) -> Option<u64> {
        let lesson = self.lesson.as_ref().filter(|lesson| lesson.was_edited(&self.document))?;
        let label = format!("{}, page {}", shorten(&self.scene().title, 40), lesson.page().0);
        Some(self.put_aside(label, self.scene().clone(), Some(lesson.clone())))
    }

    pub(super) fn offer_page_edits(&mut self, key: Option<u64>) {
        if let Some(key) = key {
            self.offer(
                "The script goes on from its own network. Your edits are put aside.".into(),
                WayBack::BringBack(key),
            );
        }
    }

    /// The pinned runs that nothing else holds.
    pub(super) fn unsaved_pins(&self) -> impl Iterator<Item = &PinnedRun> {
        self.pinned.iter().filter(|run| !run.is_saved && run.scene.setup != self.scene().setup)
    }

    /// Returns the notice that says so, for once the next scene is open.
    pub(super) fn put_pins_aside(&mut self) -> Option<(String, WayBack)> {
        let title = shorten(&self.scene().title, 40);
        let pins: Vec<_> =
            self.unsaved_pins().map(|run| (format!("{title}, {}", short(&run.name)), run.scene.clone())).collect();
        let text = format!("Put aside in the File menu: {}.", count(pins.len(), "pinned run"));
        let mut last_key = None;
        for (label, scene) in pins {
            last_key = Some(self.put_aside(label, scene, None));
        }
        last_key.map(|key| (text, WayBack::BringBack(key)))
    }

    pub fn unpin(&mut self, index: usize) {
        let run = self.pinned.remove(index);
        if !run.is_saved && run.scene.setup != self.scene().setup {
            let label = format!("{}, {}", shorten(&self.scene().title, 40), short(&run.name));
            let key = self.put_aside(label, run.scene, None);
            self.offer(format!("{} is not saved, so it is put aside.", short(&run.name)), WayBack::BringBack(key));
        }
    }

    /// The newest edits that were put aside in the lesson that is open.
    pub fn edits_aside_here(&self) -> Option<u64> {
        self.set_aside.iter().rfind(|work| self.is_of_open_lesson(work)).map(|work| work.key)
    }

    fn is_of_open_lesson(&self, work: &SetAside) -> bool {
        work.lesson.as_ref().zip(self.lesson.as_ref()).is_some_and(|(then, now)| Arc::ptr_eq(&then.show, &now.show))
    }

    pub fn bring_back(&mut self, key: u64) {
        let Some(index) = self.set_aside.iter().position(|work| work.key == key) else { return };
        if !self.is_of_open_lesson(&self.set_aside[index]) {
            let scene = Scene::clone(&self.set_aside[index].scene);
            return self.take(Loaded::scene(scene, Home::SetAside(key)));
        }
        let work = self.set_aside.remove(index);
        if let Some(lesson) = &work.lesson {
            self.return_to_page(lesson);
        }
        self.document.change("Bring back your edits", Scene::clone(&work.scene));
        self.playback.seek(work.round);
    }

    /// It is the open scene now, and so needs no second place.
    pub(super) fn resume_set_aside(&mut self, key: u64) {
        if let Some(work) = self.set_aside.extract_if(.., |work| work.key == key).next() {
            self.playback.seek(work.round);
        }
    }
}
