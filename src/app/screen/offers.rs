//! Things on offer, which wait at the top of the side panel and stand in nobody's way. One shows at a time.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::app::action::Actions;
use crate::app::document::LoadedScene;
use crate::app::open_and_save::{AbandonedWork, KeepOwnChanges, OpenFile, ReadFile, RecoveryAction};
use crate::app::settings::Settings;
use crate::app::ui::widgets::card;
use crate::picture::Theme;
use crate::picture::text::plain;
use crate::words::{count, shorten};

pub fn plugin(app: &mut App) {
    app.add_observer(answer_lesson_offer);
}

#[derive(Event)]
pub struct AnswerLessonOffer {
    pub is_taken: bool,
}

fn answer_lesson_offer(answer: On<AnswerLessonOffer>, mut settings: ResMut<Settings>, mut actions: Actions) {
    settings.was_offered_lesson = true;
    if answer.is_taken {
        actions.open_or_report(LoadedScene::builtin("lesson-1"));
    }
}

struct Offer<'a> {
    text: &'a str,
    yes: &'a str,
    no: &'a str,
    is_urgent: bool,
}

impl Offer<'_> {
    /// Returns whether it is taken, once a button is pressed.
    fn show(&self, ui: &mut Ui, theme: &Theme) -> Option<bool> {
        let mut answer = None;
        card(ui, theme, if self.is_urgent { theme.attention } else { theme.control_hovered }, |ui| {
            ui.set_width(ui.available_width());
            ui.label(self.text);
            ui.horizontal(|ui| {
                if ui.add(Button::new(self.yes).selected(true)).clicked() {
                    answer = Some(true);
                }
                if ui.button(self.no).clicked() {
                    answer = Some(false);
                }
            });
        });
        answer
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    abandoned: Res<AbandonedWork>,
    file: Res<OpenFile>,
    settings: Res<Settings>,
    mut actions: Actions,
) {
    let theme = settings.theme.theme();
    if let Some(newest) = abandoned.last() {
        let on_what =
            newest.title.as_ref().map_or(String::new(), |title| format!(" on “{}”", shorten(&plain(title), 40)));
        let text = &format!("There is unsaved work{on_what} from {} ago.", in_words(newest.file.age()));
        let offer = Offer { text, yes: "Recover", no: "Discard it", is_urgent: true };
        match offer.show(ui, theme) {
            Some(true) => actions.send(RecoveryAction::Recover),
            Some(false) => actions.send(RecoveryAction::Discard),
            None => {}
        }
    } else if file.has_conflict {
        let text = "The file has changed on disk, and you have changes here too.";
        let offer = Offer { text, yes: "Reload", no: "Keep mine", is_urgent: true };
        match offer.show(ui, theme) {
            Some(true) => actions.send(ReadFile::OwnFileAgain),
            Some(false) => actions.send(KeepOwnChanges),
            None => {}
        }
    } else if !settings.was_offered_lesson {
        let text = "New here? There is a short lesson.";
        let offer = Offer { text, yes: "Start lesson 1", no: "Not now", is_urgent: false };
        if let Some(is_taken) = offer.show(ui, theme) {
            actions.send(AnswerLessonOffer { is_taken });
        }
    }
}

fn in_words(age: Duration) -> String {
    match age.as_secs() as usize / 60 {
        0 => "a moment".into(),
        minutes @ ..120 => count(minutes, "minute"),
        minutes @ ..2880 => count(minutes / 60, "hour"),
        minutes => count(minutes / 1440, "day"),
    }
}
