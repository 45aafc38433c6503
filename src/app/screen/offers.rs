//! Things on offer, which wait at the top of the side panel and stand in nobody's way. One shows at a time.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui, WidgetInfo, WidgetType};

use crate::app::action::Actions;
use crate::app::document::LoadedScene;
use crate::app::notices::{AbandonedKey, WayBack};
use crate::app::open_and_save::{
    Abandoned, AbandonedWork, DiscardAbandoned, KeepOwnChanges, OpenFile, PutOffAbandoned, ReadFile,
};
use crate::app::platform::Clock;
use crate::app::settings::Settings;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::widgets::card;
use crate::app::ui::widgets::unfolding;
use crate::picture::Theme;
use crate::words::count;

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
        offer_card(ui, theme, self.is_urgent, |ui| {
            words_and_buttons(ui, self.text, |ui| {
                if ui.add(highlighted(ui, self.yes)).clicked() {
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

fn offer_card(ui: &mut Ui, theme: &Theme, is_urgent: bool, body: impl FnOnce(&mut Ui)) {
    card(ui, theme, if is_urgent { theme.attention } else { theme.control_hovered }, |ui| {
        ui.set_width(ui.available_width());
        body(ui);
    });
}

/// Puts the buttons under the words, or beside them where there is room, since an offer above the canvas takes from
/// its height.
fn words_and_buttons(ui: &mut Ui, words: &str, buttons: impl FnOnce(&mut Ui)) {
    if ui.available_width() >= 960.0 {
        ui.horizontal_wrapped(|ui| {
            ui.label(words);
            buttons(ui);
        });
    } else {
        ui.label(words);
        ui.horizontal(buttons);
    }
}

enum WorkChoice {
    Recover(AbandonedKey),
    Discard(AbandonedKey),
    Later,
}

/// Offers the newest piece of work, and lists the older ones below it.
fn abandoned_work(ui: &mut Ui, theme: &Theme, pieces: &[Abandoned]) -> Option<WorkChoice> {
    let (newest, older) = pieces.split_last()?;
    let mut choice = None;
    offer_card(ui, theme, true, |ui| {
        words_and_buttons(ui, &newest.offer_in_words(), |ui| {
            if ui.add(highlighted(ui, "Recover")).clicked() {
                choice = Some(WorkChoice::Recover(newest.key));
            }
            if ui.button("Discard it").clicked() {
                choice = Some(WorkChoice::Discard(newest.key));
            }
            if ui.button("Later").on_hover_text("Keep it all, and ask again at the next start").clicked() {
                choice = Some(WorkChoice::Later);
            }
        });
        if older.is_empty() {
            return;
        }
        // A low window has no room for the list beside the network.
        let height = ui.ctx().content_rect().height();
        let heading = egui::CollapsingHeader::new(format!("{} of work", count(older.len(), "older piece")));
        unfolding(ui, heading.id_salt("older work").default_open(height >= 600.0), |ui| {
            // A panel above the canvas grows only as far as its contents insist.
            let list = egui::ScrollArea::vertical().max_height(0.25 * height).min_scrolled_height(0.25 * height);
            list.auto_shrink([false, true]).show(ui, |ui| {
                for work in older.iter().rev() {
                    older_piece(ui, work, &mut choice);
                }
            });
        });
    });
    choice
}

fn older_piece(ui: &mut Ui, work: &Abandoned, choice: &mut Option<WorkChoice>) {
    words_and_buttons(ui, &work.name_and_age(), |ui| {
        for (label, meant) in [("Recover", WorkChoice::Recover(work.key)), ("Discard", WorkChoice::Discard(work.key))] {
            let button = ui.button(label);
            // A screen reader must be able to tell these buttons apart.
            button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("{label} {}", work.name)));
            if button.clicked() {
                *choice = Some(meant);
            }
        }
    });
}

/// Lets only the first click of a double click count, since the second would land on the next offer.
#[derive(SystemParam)]
pub struct Answers<'w, 's> {
    clock: Res<'w, Clock>,
    last_at: Local<'s, Option<f64>>,
}

impl Answers<'_, '_> {
    const DOUBLE_CLICK_SECONDS: f64 = 0.6;

    fn unless_repeated<T>(&mut self, answer: Option<T>) -> Option<T> {
        let now = self.clock.now;
        if answer.is_none() || self.last_at.is_some_and(|last| now - last < Self::DOUBLE_CLICK_SECONDS) {
            return None;
        }
        *self.last_at = Some(now);
        answer
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    abandoned: Res<AbandonedWork>,
    file: Res<OpenFile>,
    settings: Res<Settings>,
    mut answers: Answers,
    mut actions: Actions,
) {
    let theme = settings.theme.theme();
    if abandoned.is_on_offer() {
        match answers.unless_repeated(abandoned_work(ui, theme, &abandoned)) {
            Some(WorkChoice::Recover(key)) => actions.send(WayBack::Recover(key)),
            Some(WorkChoice::Discard(key)) => actions.send(DiscardAbandoned(key)),
            Some(WorkChoice::Later) => actions.send(PutOffAbandoned),
            None => {}
        }
    } else if file.has_conflict {
        let text = "The file has changed on disk, and you have changes here too.";
        let offer = Offer { text, yes: "Reload", no: "Keep mine", is_urgent: true };
        match answers.unless_repeated(offer.show(ui, theme)) {
            Some(true) => actions.send(ReadFile::OwnFileAgain),
            Some(false) => actions.send(KeepOwnChanges),
            None => {}
        }
    } else if !settings.was_offered_lesson {
        let text = "New here? There is a short lesson.";
        let offer = Offer { text, yes: "Start lesson 1", no: "Not now", is_urgent: false };
        if let Some(is_taken) = answers.unless_repeated(offer.show(ui, theme)) {
            actions.send(AnswerLessonOffer { is_taken });
        }
    }
}
