//! A script played in the window, a page at a time, and the recording of a new one.

use std::sync::Arc;

use super::{Job, Studio};
use crate::picture::CameraTween;
use crate::scene::{Changes, Document, Revision, Scene, Step, builtin};
use crate::show::{Motion, Recorder, Shot, Show};

#[derive(Clone)]
pub struct Lesson {
    pub show: Arc<Show>,
    cue: usize,
    elapsed: f64,
    pub is_paused: bool,
    /// Whether its states can be had again by opening the scene, so that leaving one loses nothing.
    is_reproducible: bool,
    /// The state of the document as the script last left it. Any other is the user's doing.
    own_revision: Option<Revision>,
}

impl Lesson {
    fn is_stop(&self, cue: usize) -> bool {
        matches!(self.show.cues[cue].motion, Motion::Wait) || cue + 1 == self.show.cues.len()
    }

    fn stops(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        (0..self.show.cues.len()).filter(|&cue| self.is_stop(cue))
    }

    pub fn is_waiting(&self) -> bool {
        self.is_stop(self.cue)
    }

    pub fn is_over(&self) -> bool {
        self.cue + 1 == self.show.cues.len()
    }

    /// Whether the document holds work that the script cannot bring about again.
    pub(super) fn was_edited(&self, document: &Document) -> bool {
        let is_same = |staged: &Scene| Changes::between(staged, document.scene()) == Changes::default();
        self.own_revision != Some(document.revision()) && !self.show.scenes().any(is_same)
    }

    pub fn is_running(&self) -> bool {
        !self.is_waiting() && !self.is_paused
    }

    /// The page that is shown or being played towards, from 1, and how many there are.
    pub fn page(&self) -> (usize, usize) {
        (self.stops().filter(|&stop| stop < self.cue).count() + 1, self.stops().count())
    }

    pub fn shot(&self) -> Shot<'_> {
        Shot { cue: &self.show.cues[self.cue], elapsed: self.elapsed }
    }
}

impl Studio {
    /// None outside a lesson.
    pub fn caption(&self) -> Option<&str> {
        self.lesson.as_ref().map(|lesson| &*lesson.shot().cue.stage.caption)
    }

    /// As against the script of a video, which is played in the same way.
    pub(super) fn is_in_lesson(&self) -> bool {
        self.lesson.as_ref().is_some_and(|lesson| lesson.show.is_lesson)
    }

    pub(super) fn play_script(&mut self) {
        let scene = self.scene().clone();
        self.compiling =
            Some(self.workers.spawn("Preparing the script", move |progress| Show::of_script(&scene, None, progress)));
    }

    pub(super) fn begin_lesson(&mut self, show: Arc<Show>) {
        show.notices.iter().for_each(|notice| self.tell(notice));
        self.lesson = Some(Lesson {
            show,
            cue: 0,
            elapsed: 0.0,
            is_paused: false,
            is_reproducible: !self.document.is_modified(),
            own_revision: (!self.document.is_modified()).then(|| self.document.revision()),
        });
        (self.playback.span, self.shows_video_window, self.settings.was_offered_lesson) = (0, false, true);
        self.enter_cue(0);
        self.camera = CameraTween::still(self.camera.to);
    }

    /// Puts the scene, the playhead and the view exactly where the script has them.
    fn enter_cue(&mut self, cue: usize) {
        let edits = self.put_page_edits_aside();
        self.offer_page_edits(edits);
        self.renaming = None;
        let Some(lesson) = &mut self.lesson else { return };
        (lesson.cue, lesson.elapsed, lesson.is_paused) = (cue, 0.0, false);
        let (show, is_reproducible) = (lesson.show.clone(), lesson.is_reproducible);
        let (stage, before) = (&show.cues[cue].stage, self.scene().clone());
        if (&before.setup, &before.placement) != (&stage.scene.setup, &stage.scene.placement) {
            self.document
                .change("Step of the script", Scene { title: before.title.clone(), ..show.scene_to_keep(stage) });
            if is_reproducible && before.title == stage.scene.title {
                self.document.mark_reproducible();
            }
        }
        if let Some(lesson) = &mut self.lesson {
            lesson.own_revision = Some(self.document.revision());
        }
        self.shows_experiments = false;
        self.playback.pause();
        self.playback.seek(stage.round);
        self.playback.speed = stage.speed;
        if self.options.knower != stage.options.knower {
            self.camera = CameraTween::still(stage.camera.to);
        }
        self.camera.turn_to(stage.camera.to, self.now);
        (self.options, self.ghost) = (stage.options.clone(), None);
    }

    /// Goes to where `earlier` stood, and holds there.
    pub(super) fn return_to_page(&mut self, earlier: &Lesson) {
        self.enter_cue(earlier.cue);
        self.take_over_from_lesson();
    }

    pub(super) fn advance_lesson(&mut self, mut seconds: f64) {
        match Job::finished(&mut self.compiling) {
            Some(Ok(show)) => self.begin_lesson(Arc::new(show)),
            Some(Err(error)) => self.report(&error),
            None => {}
        }
        while let Some(lesson) = self.lesson.as_mut().filter(|lesson| lesson.is_running()) {
            lesson.elapsed += seconds;
            self.playback.position = lesson.shot().position();
            seconds = lesson.elapsed - lesson.shot().cue.seconds;
            if seconds < 0.0 {
                break;
            }
            let next = lesson.cue + 1;
            self.enter_cue(next);
        }
    }

    /// Forwards, it plays the next page, or skips to the end of one that is playing.
    pub(super) fn turn_page(&mut self, forwards: bool) {
        let Some(lesson) = &self.lesson else { return };
        let cue = match (forwards, lesson.is_waiting()) {
            (true, true) => Some(lesson.cue + 1).filter(|&next| next < lesson.show.cues.len()),
            (true, false) => lesson.stops().find(|&stop| stop > lesson.cue),
            (false, _) => lesson.stops().rfind(|&stop| stop < lesson.cue).or(lesson.stops().next()),
        };
        match cue {
            Some(cue) => self.enter_cue(cue),
            None => self.open_next_lesson(),
        }
    }

    /// The built-in lesson after the one that is open.
    pub fn next_lesson(&self) -> Option<&'static str> {
        let mut lessons = builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson);
        lessons.find(|lesson| Some(lesson.name) == self.builtin)?;
        lessons.next().map(|lesson| lesson.name)
    }

    fn open_next_lesson(&mut self) {
        let Some(name) = self.next_lesson() else { return };
        let edits = self.put_page_edits_aside();
        if edits.is_some() {
            // They are safe now, so that no question need stand in the clicker's way.
            self.document.mark_reproducible();
        }
        self.open_builtin(name);
        self.offer_page_edits(edits);
    }

    /// The user has taken the playhead, so the script holds until it is asked to go on.
    pub fn take_over_from_lesson(&mut self) {
        self.lesson.iter_mut().for_each(|lesson| lesson.is_paused = !lesson.is_waiting());
    }

    pub fn end_lesson(&mut self) {
        if self.lesson.take().is_some() {
            self.options.highlight.clear();
            self.options.panels = crate::picture::ViewOptions::default().panels;
            self.playback.pause();
            self.playback.set_speed(self.playback.speed);
        }
    }

    pub(super) fn start_recording(&mut self) {
        self.end_lesson();
        self.recorder = Some((Recorder::start(self.now, self.take_for_recorder()), self.now));
        self.shows_video_window = false;
    }

    pub(super) fn stop_recording(&mut self) {
        let Some((recorder, _)) = self.recorder.take() else { return };
        let recorded = recorder.finish(self.now);
        self.change("Record", |scene| {
            scene.script = recorded.script;
            scene.lesson = recorded.lesson;
            Ok(())
        });
        self.playback.pause();
        self.shows_video_window = true;
    }

    pub fn record_caption(&mut self, text: &str) {
        self.recorder.iter_mut().for_each(|(recorder, _)| recorder.add(self.now, Step::Caption(text.into())));
    }

    pub fn change_script(&mut self, name: &str, work: impl FnOnce(&mut Vec<Step>)) {
        self.end_lesson();
        self.adjust(name, |scene| {
            work(Arc::make_mut(&mut scene.script));
            Ok(())
        });
    }
}
