//! The controls at the foot of presenter mode, which show only while the pointer is in use.

use bevy_egui::egui::{self, Align2, Button, Event, Popup, Rect, Ui, vec2};

use super::menus::{self, item, items, menu};
use super::widgets::{self, command_with};
use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::scene::Colouring;
use crate::scene::builtin::Category;

/// It has a strip of its own, so that it covers nothing and moves nothing when it appears.
pub const HEIGHT: f32 = 30.0;
/// How long it stays after the pointer has come to rest elsewhere.
const LINGERS_SECONDS: f64 = 3.0;

#[derive(Default)]
pub struct PresenterBar {
    hides_at: f64,
    wakes_at: f64,
}

impl PresenterBar {
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio, sight: &Sight, strip: Rect) {
        ui.painter().rect_filled(strip, 0.0, sight.theme.panel);
        let page = studio.lesson.as_ref().map(|lesson| {
            let (page, pages) = lesson.page();
            format!("{page} / {pages}{}", if lesson.is_waiting() { "" } else { " …" })
        });
        if !self.is_wanted(ui, studio, strip) {
            let place = strip.right_center() - vec2(14.0, 0.0);
            let font = egui::FontId::proportional(11.5);
            ui.painter().text(place, Align2::RIGHT_CENTER, page.unwrap_or_default(), font, sight.theme.muted);
            return;
        }
        let area = egui::Area::new("presenter bar".into()).pivot(Align2::CENTER_CENTER).fixed_pos(strip.center());
        area.fade_in(false).show(ui.ctx(), |ui| {
            let is_narrow = strip.width() < 700.0;
            ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            ui.spacing_mut().interact_size.y = 24.0;
            ui.spacing_mut().item_spacing.x = if is_narrow { 2.0 } else { 4.0 };
            ui.spacing_mut().button_padding.x = if is_narrow { 4.0 } else { 10.0 };
            ui.horizontal(|ui| controls(ui, studio, page, if is_narrow { 2.0 } else { 12.0 }));
        });
    }

    fn is_wanted(&mut self, ui: &Ui, studio: &Studio, strip: Rect) -> bool {
        let is_pointer_event = |event: &Event| matches!(event, Event::PointerMoved(_) | Event::PointerButton { .. });
        if ui.input(|input| input.events.iter().any(is_pointer_event)) {
            self.hides_at = studio.now + LINGERS_SECONDS;
        }
        let is_lingering = studio.now < self.hides_at;
        if is_lingering && studio.now >= self.wakes_at {
            self.wakes_at = self.hides_at;
            studio.workers.wake_after(self.hides_at - studio.now + 0.05);
        }
        let is_pointed_at = ui.input(|input| input.pointer.hover_pos()).is_some_and(|pointer| strip.contains(pointer));
        is_lingering || is_pointed_at || Popup::is_any_open(ui.ctx())
    }
}

fn controls(ui: &mut Ui, studio: &mut Studio, page: Option<String>, gap: f32) {
    if let Some(page) = page {
        widgets::command(ui, studio, Command::Backward);
        // Of one width, so that no button moves from under the pointer.
        ui.add_sized([50.0, 24.0], egui::Label::new(egui::RichText::new(page).weak()));
        widgets::command(ui, studio, Command::Forward);
        ui.add_space(gap);
    }
    let play = Button::new(if studio.is_playing() { "Pause" } else { "Play" }).min_size(vec2(54.0, 0.0));
    command_with(ui, studio, Command::PlayPause, play);
    widgets::command(ui, studio, Command::Step);
    ui.add_space(gap);
    widgets::command(ui, studio, Command::Undo);
    widgets::command(ui, studio, Command::InjectLiar);
    menu(ui, "Colour by", |ui| {
        items(ui, studio, &[Colouring::All, Colouring::BySelected, Colouring::OfSelected].map(Command::Colour));
    });
    menu(ui, "More", |ui| more(ui, studio));
    ui.add_space(gap);
    if ui.button("Leave").on_hover_text("Leave presenter mode (Esc)").clicked() {
        studio.run(Command::Present);
    }
}

fn more(ui: &mut Ui, studio: &mut Studio) {
    items(ui, studio, &[Command::Restart, Command::Back, Command::Faster, Command::Slower]);
    ui.separator();
    let is_hidden = studio.options.knower.is_some();
    item(ui, studio, Command::HideTruth, if is_hidden { "Reveal the truth" } else { "Hide the truth" });
    items(ui, studio, &[Command::SidePanel, Command::Experiments, Command::Fit, Command::SwitchTheme, Command::Blank]);
    ui.separator();
    ui.menu_button("Lessons", |ui| menus::category(ui, studio, Category::Lesson));
    ui.menu_button("Puzzles", |ui| menus::category(ui, studio, Category::Puzzle));
    ui.menu_button("Scenes", |ui| menus::category(ui, studio, Category::Example));
    menus::set_aside(ui, studio);
}
