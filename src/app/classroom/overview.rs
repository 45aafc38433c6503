//! All pages of a lesson at a glance. A click or a number goes to one.

use std::collections::BTreeSet;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, CursorIcon, Key, Layout, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::answering::digit_of;
use super::page_pictures::{PagePictures, SLIDE, draw_small};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::playback::Transport;
use crate::app::present::{ScriptAction, ScriptPlayer};
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::buttons::command_with;
use crate::app::ui::paint::paint;
use crate::app::ui::widgets::strong;
use crate::app::workspace::{Cover, Workspace};
use crate::picture::text::plain;
use crate::picture::{Picture, TextStyle};

const LABEL_HEIGHT: f32 = 24.0;
const GAP: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<PageOverview>()
        .add_observer(toggle)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, follow_pages.in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct PageOverview {
    /// The pages that this audience has seen. The room sees the overview too, so it must not give the others away.
    seen: BTreeSet<usize>,
    /// The digits so far, while more could follow.
    typed: usize,
}

fn toggle(
    command: On<Command>,
    mut overview: ResMut<PageOverview>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    if *command == Command::Overview {
        overview.typed = 0;
        workspace.toggle_cover(Cover::Overview);
        actions.send(Transport::TakeOver);
    } else if *command == Command::ClearAnswers || *command == Command::Present {
        overview.seen.clear();
    }
}

fn state_rules(player: Res<ScriptPlayer>, mut states: ResMut<CommandStates>) {
    states.require(Command::Overview, player.playing.is_some());
}

fn follow_pages(mut overview: ResMut<PageOverview>, player: Res<ScriptPlayer>) {
    if let Some(playing) = player.playing.as_ref().filter(|playing| playing.is_waiting()) {
        overview.seen.insert(playing.page());
    }
}

impl PageOverview {
    /// Returns the page whose number is typed, once no further digit could change it, or on Enter.
    fn typed_page(&mut self, ui: &Ui, page_count: usize) -> Option<usize> {
        for event in ui.input(|input| input.events.clone()) {
            let egui::Event::Key { key, pressed: true, modifiers, .. } = event else { continue };
            if let Some(digit) = digit_of(key, modifiers) {
                self.typed = Some(10 * self.typed + digit as usize).filter(|&page| page <= page_count).unwrap_or(0);
            } else if key == Key::Backspace {
                self.typed = 0;
            }
            if self.typed > 0 && (key == Key::Enter || 10 * self.typed > page_count) {
                return Some(std::mem::take(&mut self.typed));
            }
        }
        None
    }
}

/// Returns the fewest columns with which all pages are in sight, unless they would get too small.
fn columns_for(page_count: usize, room: egui::Vec2) -> usize {
    let most = ((room.x / 170.0) as usize).max(1);
    let height_with = |columns: usize| {
        let width = (room.x + GAP) / columns as f32 - GAP;
        page_count.div_ceil(columns) as f32 * (width * SLIDE.y / SLIDE.x + LABEL_HEIGHT + GAP)
    };
    (most.min(3)..most).find(|&columns| height_with(columns) <= room.y).unwrap_or(most)
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    mut overview: ResMut<PageOverview>,
    mut pictures: PagePictures,
    mut actions: Actions,
) {
    let Some(playing) = &player.playing else { return };
    let (show, theme) = (&playing.position.show, frame.theme);
    let pages = show.pages();
    let mut chosen = overview.typed_page(ui, pages.len());
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        command_with(ui, &mut actions, Command::Overview, Button::new("Close"));
        let heading = match overview.typed {
            0 => "Click a page, or type its number".into(),
            typed => format!("Page {typed}: Enter, or another digit"),
        };
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(strong(heading, 15.0)).truncate())
        });
    });
    let room = (ui.available_size() - vec2(12.0, 0.0)).max(vec2(40.0, 40.0));
    let columns = columns_for(pages.len(), room);
    let width = (room.x + GAP) / columns as f32 - GAP;
    let size = vec2(width, width * SLIDE.y / SLIDE.x);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
        for (row, first) in pages.chunks(columns).zip((1..).step_by(columns)) {
            ui.horizontal(|ui| {
                for (page, number) in row.iter().zip(first..) {
                    let (rect, response) = ui.allocate_exact_size(size + vec2(0.0, LABEL_HEIGHT), Sense::click());
                    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Page {number}")));
                    if ui.is_rect_visible(rect) {
                        let stage = show.stage_of(page);
                        let asked =
                            stage.question.as_ref().filter(|it| it.is_open()).map(|it| &*it.prediction.question);
                        let is_ahead = number > playing.page() && !overview.seen.contains(&number);
                        let may_tell = asked.is_none() && pages[..number].iter().any(|page| page.is_answer);
                        let is_secret = show.is_lesson && is_ahead && may_tell && !playing.open_page().may_tell_outcome;
                        let words =
                            if is_secret { "After a question".into() } else { plain(asked.unwrap_or(&stage.caption)) };
                        let is_marked = number == playing.page() || response.hovered() || response.has_focus();
                        let (slide, mut picture) = (egui::Rect::from_min_size(rect.min, size), Picture::default());
                        picture.card(slide, 3.0, theme.panel, if is_marked { theme.trust } else { theme.control });
                        if let Some(drawn) = (!is_secret).then(|| pictures.of(show, page)).flatten() {
                            draw_small(&mut picture, &drawn, slide.shrink2(vec2(3.5, 2.0)), f32::INFINITY);
                        }
                        let label = format!("{number}  {}", words.replace('\n', " "));
                        let style = TextStyle::new(11.0, if is_marked { theme.text } else { theme.muted });
                        picture.text_within(slide.left_bottom() + vec2(0.0, 11.0), style, &label, width);
                        paint(ui.painter(), picture);
                    }
                    if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                        chosen = Some(number);
                    }
                }
            });
        }
    });
    if let Some(page) = chosen {
        actions.send(ScriptAction::ShowPage(page));
    }
}
