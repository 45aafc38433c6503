//! The controls at the foot of presenter mode, which show only while the pointer or the focus is in use.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{InMut, Res, ResMut, Resource};
use bevy_egui::egui::{self, Align2, Button, Event, Key, Popup, Ui, vec2};

use super::menus::slide_charts;
use crate::app::action::Actions;
use crate::app::classroom::answering;
use crate::app::classroom::lecturer_screen::ClockFace;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::document::builtin_buttons;
use crate::app::open_and_save::WorkToBringBack;
use crate::app::platform::{Clock, Screens, Workers};
use crate::app::present::{PlayingScript, ScriptPlayer, annotator, page_bar};
use crate::app::record::Recording;
use crate::app::ui::access::Focus;
use crate::app::ui::buttons::{self, command_with, item, items, menu};
use crate::picture::text::plain;
use crate::scene::builtin::Category;
use crate::scene::{Colouring, Extra, Ranked};
use crate::words::shorten;

/// The bar has a strip of its own, so that it covers nothing and moves nothing when it appears.
pub const HEIGHT: f32 = 30.0;
/// How long it stays after the pointer has come to rest elsewhere.
const LINGERS_SECONDS: f64 = 3.0;

#[derive(Resource, Default)]
pub struct PresenterBar {
    hides_at: f64,
    /// The time at which the window is woken to hide the bar.
    wakes_at: f64,
    /// Tab can reach only what is there, so the bar stays from the first Tab until the focus is let go.
    is_kept_for_tab: bool,
}

#[derive(SystemParam)]
pub struct AutoHide<'w> {
    bar: ResMut<'w, PresenterBar>,
    clock: Res<'w, Clock>,
    workers: Res<'w, Workers>,
    focus: Res<'w, Focus>,
}

impl AutoHide<'_> {
    /// Returns whether the bar shows.
    fn update(&mut self, strip: &Ui) -> bool {
        let now = self.clock.now;
        let bar = &mut *self.bar;
        let is_pointer_event = |event: &Event| matches!(event, Event::PointerMoved(_) | Event::PointerButton { .. });
        if strip.input(|input| input.events.iter().any(is_pointer_event)) {
            bar.hides_at = now + LINGERS_SECONDS;
        }
        let is_lingering = now < bar.hides_at;
        if is_lingering && now >= bar.wakes_at {
            bar.wakes_at = bar.hides_at;
            self.workers.wake_after(bar.hides_at - now + 0.05);
        }
        let pointer = strip.input(|input| input.pointer.hover_pos());
        let is_pointed_at = pointer.is_some_and(|at| strip.max_rect().contains(at));
        let has_tabbed = strip.input(|input| input.key_pressed(Key::Tab) || input.key_pressed(Key::F4));
        bar.is_kept_for_tab = has_tabbed || (bar.is_kept_for_tab && self.focus.is_by_keyboard);
        is_lingering || is_pointed_at || Popup::is_any_open(strip.ctx()) || bar.is_kept_for_tab
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    to_bring_back: WorkToBringBack,
    (recording, screens): (Res<Recording>, Res<Screens>),
    mut auto_hide: AutoHide,
    mut actions: Actions,
) {
    let strip = ui.max_rect();
    ui.painter().rect_filled(strip, 0.0, frame.theme.panel);
    let page = player.playing.as_ref().map(page_label);
    let margin = vec2(14.0, 0.0);
    // No script plays during a recording, so the place of its title is free.
    if recording.is_on() {
        let sign = if strip.width() < 700.0 { "●" } else { "● Recording" };
        let font = egui::FontId::proportional(13.0);
        ui.painter().text(strip.left_center() + margin, Align2::LEFT_CENTER, sign, font, frame.theme.attention);
    }
    if !auto_hide.update(ui) {
        let write = |place, align, text| {
            ui.painter().text(place, align, text, egui::FontId::proportional(11.5), frame.theme.muted)
        };
        write(strip.right_center() - margin, Align2::RIGHT_CENTER, page.unwrap_or_default());
        if let Some(instruction) = frame
            .question
            .as_ref()
            .and_then(answering::instruction)
            .filter(|_| strip.width() > 480.0 && !screens.has_lecturer_window)
        {
            write(strip.left_center() + margin, Align2::LEFT_CENTER, instruction.into());
        } else if player.is_teaching() && frame.disguise.is_none() {
            // A title may tell who the liar is.
            write(strip.left_center() + margin, Align2::LEFT_CENTER, shorten(&plain(&frame.scene.title), 60));
        }
        return;
    }
    let area = egui::Area::new("presenter bar".into()).pivot(Align2::CENTER_CENTER).fixed_pos(strip.center());
    area.fade_in(false).show(ui.ctx(), |ui| {
        let is_narrow = strip.width() < 700.0;
        let gap = if is_narrow { 2.0 } else { 12.0 };
        ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().interact_size.y = 24.0;
        ui.spacing_mut().item_spacing.x = if is_narrow { 2.0 } else { 4.0 };
        ui.spacing_mut().button_padding.x = if is_narrow { 4.0 } else { 10.0 };
        ui.horizontal(|ui| {
            if let Some(page) = page {
                page_controls(ui, page, &mut actions);
                ui.add_space(gap);
            }
            controls(ui, &frame, &to_bring_back, gap, &mut actions);
        });
    });
}

/// The bar of the lecturer's own screen. Its menus open there, out of the room's sight.
pub fn show_for_lecturer(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    to_bring_back: WorkToBringBack,
    mut clock: ClockFace,
    mut actions: Actions,
) {
    let Some(playing) = &player.playing else { return };
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        clock.show(ui);
        page_controls(ui, page_label(playing), &mut actions);
        play_button(ui, &frame, &mut actions);
        for command in [Command::Undo, Command::AskAgain, Command::Overview] {
            buttons::command(ui, &mut actions, command);
        }
        menu(ui, "Point", |ui| annotator::menu_items(ui, &mut actions));
        menu(ui, "More", |ui| more(ui, &frame, &to_bring_back, &mut actions));
        buttons::command(ui, &mut actions, Command::SwapScreens);
        command_with(ui, &mut actions, Command::Present, Button::new("Leave"));
    });
}

fn play_button(ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
    let button = Button::new(if frame.is_playing { "Pause" } else { "Play" }).min_size(vec2(54.0, 0.0));
    command_with(ui, actions, Command::PlayPause, button);
}

fn page_label(playing: &PlayingScript) -> String {
    format!("{} / {}{}", playing.page(), playing.page_count(), if playing.is_waiting() { "" } else { " …" })
}

fn page_controls(ui: &mut Ui, page: String, actions: &mut Actions) {
    buttons::command(ui, actions, Command::Backward);
    // The page number has a fixed width, so that no button moves from under the pointer.
    ui.add_sized([50.0, 24.0], egui::Label::new(egui::RichText::new(page).weak()));
    buttons::command(ui, actions, Command::Forward);
}

fn controls(ui: &mut Ui, frame: &CurrentFrame, to_bring_back: &WorkToBringBack, gap: f32, actions: &mut Actions) {
    play_button(ui, frame, actions);
    if frame.followed.is_some() {
        buttons::command(ui, actions, Command::Back);
    }
    buttons::command(ui, actions, Command::Step);
    ui.add_space(gap);
    buttons::command(ui, actions, Command::Undo);
    buttons::command(ui, actions, Command::InjectLiar);
    menu(ui, "Colour by", |ui| {
        items(ui, actions, &[Colouring::All, Colouring::BySelected, Colouring::OfSelected].map(Command::Colour));
    });
    menu(ui, "Point", |ui| annotator::menu_items(ui, actions));
    menu(ui, "More", |ui| more(ui, frame, to_bring_back, actions));
    page_bar::trace_button(ui, frame, actions);

    ui.add_space(gap);
    if ui.button("Leave").on_hover_text("Leave presenter mode (Esc)").clicked() {
        actions.run(Command::Present);
    }
}

fn more(ui: &mut Ui, frame: &CurrentFrame, to_bring_back: &WorkToBringBack, actions: &mut Actions) {
    // The menu grows upwards, so the entries that come and go are at its top, and the others always keep their places.
    to_bring_back.show_entry(ui, actions);
    items(ui, actions, &[Command::Restart, Command::Back, Command::Faster, Command::Slower, Command::Redo]);
    ui.separator();
    ui.menu_button("Class", |ui| {
        items(ui, actions, &[Command::Overview, Command::Notes, Command::SwapScreens, Command::LinkCode]);
        ui.separator();
        items(ui, actions, &[Command::WasThatLuck, Command::LiftSecrets, Command::ClearAnswers]);
    });
    ui.menu_button("Compare", |ui| {
        items(
            ui,
            actions,
            &[
                Command::SideBySide,
                Command::SwapWorlds,
                Command::EditFromTheStart,
                Command::Rank(Ranked::Links),
                Command::Rank(Ranked::Cuts),
            ],
        );
    });
    ui.menu_button("Show", |ui| {
        items(ui, actions, &[Extra::Details, Extra::Strips, Extra::Hops].map(Command::Toggle));
        items(ui, actions, &[Command::PlotError, Command::Agree, Command::Fit, Command::SwitchTheme]);
        ui.separator();
        slide_charts(ui, frame, actions);
    });
    item(ui, actions, Command::Follow, if frame.followed.is_some() { "Stop following" } else { "Follow an agent" });
    let is_hidden = frame.view.hides_truth();
    item(ui, actions, Command::HideTruth, if is_hidden { "Reveal the truth" } else { "Hide the truth" });
    items(ui, actions, &[Command::SidePanel, Command::Experiments, Command::Blank]);
    ui.separator();
    ui.menu_button("Lessons", |ui| {
        builtin_buttons(ui, actions, Category::Lesson);
        ui.separator();
        items(ui, actions, &[Command::PlayScript]);
    });
    ui.menu_button("Puzzles", |ui| builtin_buttons(ui, actions, Category::Puzzle));
    ui.menu_button("Scenes", |ui| builtin_buttons(ui, actions, Category::Example));
}
