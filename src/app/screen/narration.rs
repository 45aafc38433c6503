//! Tells a screen reader what has changed: after an edit, on a new page, and when play comes to rest.

use std::cmp::Ordering;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::notices::Notices;
use crate::app::platform::{Assistance, Clock, Workers};
use crate::app::playback::Playback;
use crate::app::present::ScriptPlayer;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::access::naming;
use crate::picture::text::plain;
use crate::scene::Revision;

/// A change is told once nothing more has changed for this many seconds. So a held key, or results that come in one by
/// one, make a single announcement.
const QUIET_SECONDS: f64 = 0.3;

const IN_PLACE_OF_A_DRAG: &str = "In place of a drag, type a slash, an agent's name and Enter, and then L to link it or V to \
    move it. Tab leads to the plot, which is called Timeline.";

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<Narration>().init_resource::<Announcement>();
}

#[derive(Resource, Default)]
pub struct Narration {
    /// This is none until the scene's first announcement.
    told: Option<Situation>,
    /// The newest situation, and the time since which it has held.
    latest: Option<(Situation, f64)>,
}

#[derive(Resource, Default)]
pub struct Announcement {
    pub number: u64,
    pub text: String,
}

/// All that a listener should know.
#[derive(Clone, Default, PartialEq)]
struct Situation {
    title: String,
    history: Option<History>,
    /// The number of a script's page, and how many there are.
    page: Option<(usize, usize)>,
    is_script_running: bool,
    caption: Vec<String>,
    asks_a_question: bool,
    notices: Vec<String>,
    assumptions: Vec<String>,
    /// This is none while rounds play.
    round: Option<RoundAtRest>,
}

#[derive(Clone, PartialEq)]
struct History {
    revision: Revision,
    to_undo: Option<String>,
    to_redo: Option<String>,
}

#[derive(Clone, Default, PartialEq)]
struct RoundAtRest {
    name: String,
    opinions: Vec<String>,
    explanation: Vec<String>,
}

#[derive(SystemParam)]
pub struct Sources<'w> {
    frame: Res<'w, CurrentFrame>,
    document: Res<'w, OpenDocument>,
    player: Res<'w, ScriptPlayer>,
    playback: Res<'w, Playback>,
    notices: Res<'w, Notices>,
}

impl Sources<'_> {
    fn situation(&self) -> Situation {
        let (frame, document) = (&self.frame, &self.document);
        let summary = frame.summary();
        let is_at_rest = !frame.is_playing && frame.state.round == self.playback.round();
        // The title, and the name of an edit, may tell who the liar is.
        let shows_truth = frame.disguise.is_none();
        Situation {
            title: if shows_truth { plain(&frame.scene.title) } else { String::new() },
            history: shows_truth.then(|| History {
                revision: document.revision(),
                to_undo: document.undo_name().map(Into::into),
                to_redo: document.redo_name().map(Into::into),
            }),
            page: self.player.playing.as_ref().map(|playing| (playing.page(), playing.page_count())),
            is_script_running: self.player.is_running(),
            caption: frame.caption_in_words(),
            asks_a_question: frame.question.as_ref().is_some_and(|question| question.is_open()),
            notices: self.notices.iter().map(|notice| notice.text.clone()).collect(),
            assumptions: summary.assumptions,
            round: is_at_rest.then(|| RoundAtRest {
                name: summary.heading,
                opinions: summary.opinions,
                explanation: frame.explanation_in_words(),
            }),
        }
    }
}

/// This is a panel that paints nothing.
pub fn show(
    InMut(ui): InMut<Ui>,
    sources: Sources,
    (assistance, clock, workers): (Res<Assistance>, Res<Clock>, Res<Workers>),
    mut narration: ResMut<Narration>,
    mut announcement: ResMut<Announcement>,
) {
    if !assistance.has_screen_reader() {
        return;
    }
    let now = sources.situation();
    match &narration.latest {
        Some((latest, since)) if *latest == now => {
            if clock.now - since >= QUIET_SECONDS && narration.told.as_ref() != Some(&now) {
                let news = now.news_since(narration.told.as_ref());
                narration.told = Some(now);
                if !news.is_empty() {
                    *announcement = Announcement { number: announcement.number + 1, text: news.join(" ") };
                }
            }
        }
        _ => {
            narration.latest = Some((now, clock.now));
            workers.wake_after(QUIET_SECONDS + 0.05);
        }
    }
    if narration.told.is_some() {
        naming::announce(ui, announcement.number, &announcement.text);
    }
}

impl Situation {
    /// Returns the sentences that are new since the listener was told of `before`, the cause first.
    fn news_since(&self, before: Option<&Self>) -> Vec<String> {
        let mut news = Vec::new();
        let is_first = before.is_none();
        if is_first && !self.title.is_empty() {
            news.push(format!("{}.", self.title));
        }
        let nothing = Self::default();
        let before = before.unwrap_or(&nothing);
        let is_new_page = self.page != before.page;
        match self.page {
            Some((page, pages)) if is_new_page => news.push(format!("Page {page} of {pages}.")),
            _ if self.is_script_running || before.is_script_running => {}
            _ => news.extend(self.edit_since(before)),
        }
        news.extend(new_among(&self.notices, &before.notices));
        // Two questions may have a choice in common, and each is read out whole.
        let caption_before = if is_new_page && self.asks_a_question { &[][..] } else { &before.caption };
        let caption = new_among(&self.caption, caption_before);
        let asks_for_a_drag = caption.iter().any(|line| line.to_lowercase().contains("drag"));
        news.extend(caption);
        if asks_for_a_drag {
            news.push(IN_PLACE_OF_A_DRAG.into());
        }
        match (&self.round, &before.round) {
            (Some(round), earlier) => {
                news.extend(round.news_since(earlier.as_ref().unwrap_or(&RoundAtRest::default())))
            }
            (None, earlier) if (earlier.is_some() || is_first) && !self.is_script_running => {
                news.push("Playing.".into())
            }
            (None, _) => {}
        }
        news.extend(new_among(&self.assumptions, &before.assumptions));
        if self.page.is_some() && before.page.is_none() {
            news.push("Page Down turns the page.".into());
        }
        news
    }

    fn edit_since(&self, before: &Self) -> Option<String> {
        let (now, before) = (self.history.as_ref()?, before.history.as_ref()?);
        match now.revision.cmp(&before.revision) {
            Ordering::Equal => None,
            Ordering::Less => now.to_redo.as_ref().map(|undone| format!("Undone: {undone}.")),
            Ordering::Greater => now.to_undo.as_ref().map(|done| format!("Done: {done}.")),
        }
    }
}

impl RoundAtRest {
    fn news_since(&self, before: &Self) -> Vec<String> {
        let mut news = Vec::from_iter((self.name != before.name).then(|| self.name.clone()));
        news.extend(new_among(&self.opinions, &before.opinions));
        // A row of a table means nothing without the rows around it.
        if self.explanation != before.explanation {
            for row in &self.explanation {
                news.push(if row.ends_with(['.', ':', '?']) { row.clone() } else { format!("{row}.") });
            }
        }
        news
    }
}

fn new_among(sentences: &[String], known: &[String]) -> Vec<String> {
    sentences.iter().filter(|sentence| !known.contains(sentence)).cloned().collect()
}
