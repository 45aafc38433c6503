//! Things on offer, which wait at the top of the side panel and stand in nobody's way. One shows at a time.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, Ui, WidgetInfo, WidgetType};

use crate::app::action::Actions;
use crate::app::document::LoadedScene;
use crate::app::notices::WayBack;
use crate::app::open_and_save::{Abandoned, AbandonedWork, DiscardAbandoned, KeepOwnChanges, OpenFile, ReadFile};
use crate::app::platform::Clock;
use crate::app::settings::Settings;
use crate::app::ui::widgets::{card, note};
use crate::picture::Theme;
use crate::words::count;

/// The second click of a double click comes within this many seconds, and would land on the next offer.
const DOUBLE_CLICK_SECONDS: f64 = 0.6;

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
        self.in_card(ui, theme, |ui| self.contents(ui))
    }

    fn in_card<R>(&self, ui: &mut Ui, theme: &Theme, body: impl FnOnce(&mut Ui) -> R) -> R {
        card(ui, theme, if self.is_urgent { theme.attention } else { theme.control_hovered }, |ui| {
            ui.set_width(ui.available_width());
            body(ui)
        })
    }

    fn contents(&self, ui: &mut Ui) -> Option<bool> {
        let mut answer = None;
        ui.label(self.text);
        ui.horizontal(|ui| {
            if ui.add(Button::new(self.yes).selected(true)).clicked() {
                answer = Some(true);
            }
            if ui.button(self.no).clicked() {
                answer = Some(false);
            }
        });
        answer
    }
}

/// Offers the newest piece of work, and lists the older ones below it. Returns the piece whose button was pressed, and
/// whether it is to be recovered.
fn abandoned_work<'a>(ui: &mut Ui, theme: &Theme, pieces: &'a [Abandoned]) -> Option<(&'a Abandoned, bool)> {
    let (newest, older) = pieces.split_last()?;
    let offer = Offer { text: &newest.offer_in_words(), yes: "Recover", no: "Discard it", is_urgent: true };
    offer.in_card(ui, theme, |ui| {
        let mut answer = offer.contents(ui).map(|is_taken| (newest, is_taken));
        if older.is_empty() {
            return answer;
        }
        // A low window has no room for the list beside the network.
        let is_listed_at_first = ui.ctx().content_rect().height() >= 600.0;
        let heading = egui::CollapsingHeader::new(format!("{} of work", count(older.len(), "older piece")));
        heading.id_salt("older work").default_open(is_listed_at_first).show_unindented(ui, |ui| {
            egui::ScrollArea::vertical().max_height(130.0).show(ui, |ui| {
                for work in older.iter().rev() {
                    if let Some(is_taken) = older_piece(ui, work) {
                        answer = Some((work, is_taken));
                    }
                }
            });
        });
        answer
    })
}

fn older_piece(ui: &mut Ui, work: &Abandoned) -> Option<bool> {
    let mut answer = None;
    ui.label(&work.name);
    ui.horizontal(|ui| {
        note(ui, format!("{} ago", work.age()));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            // Clear of the scroll bar.
            ui.add_space(8.0);
            for (label, is_taken) in [("Discard", false), ("Recover", true)] {
                let button = ui.button(label);
                button.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("{label} {}", work.name)));
                if button.clicked() {
                    answer = Some(is_taken);
                }
            }
        });
    });
    answer
}

pub fn show(
    InMut(ui): InMut<Ui>,
    abandoned: Res<AbandonedWork>,
    file: Res<OpenFile>,
    settings: Res<Settings>,
    clock: Res<Clock>,
    mut answered_at: Local<Option<f64>>,
    mut actions: Actions,
) {
    let theme = settings.theme.theme();
    let mut is_first_click = || {
        let before = answered_at.replace(clock.now);
        before.is_none_or(|before| clock.now - before > DOUBLE_CLICK_SECONDS)
    };
    if !abandoned.is_empty() {
        match abandoned_work(ui, theme, &abandoned) {
            Some((work, true)) if is_first_click() => actions.send(WayBack::Recover(work.key)),
            Some((work, false)) if is_first_click() => actions.send(DiscardAbandoned(work.key)),
            _ => {}
        }
    } else if file.has_conflict {
        let text = "The file has changed on disk, and you have changes here too.";
        let offer = Offer { text, yes: "Reload", no: "Keep mine", is_urgent: true };
        match offer.show(ui, theme) {
            Some(true) if is_first_click() => actions.send(ReadFile::OwnFileAgain),
            Some(false) if is_first_click() => actions.send(KeepOwnChanges),
            _ => {}
        }
    } else if !settings.was_offered_lesson {
        let text = "New here? There is a short lesson.";
        let offer = Offer { text, yes: "Start lesson 1", no: "Not now", is_urgent: false };
        if let Some(is_taken) = offer.show(ui, theme)
            && is_first_click()
        {
            actions.send(AnswerLessonOffer { is_taken });
        }
    }
}
