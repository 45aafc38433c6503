//! All pages of a lesson at a glance. A click or a number goes to one.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, CursorIcon, Key, Layout, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::answering::digit_of;
use super::page_pictures::{PagePictures, SLIDE, draw_small};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::Screens;
use crate::app::playback::Transport;
use crate::app::present::{PlayingScript, ScriptAction, ScriptPlayer};
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::access::naming;
use crate::app::ui::buttons::command_with;
use crate::app::ui::paint::paint;
use crate::app::ui::widgets::strong;
use crate::app::workspace::{Cover, Workspace};
use crate::picture::text::plain;
use crate::picture::{Picture, TextStyle, Theme};
use crate::show::{Page, Stage};

const LABEL_HEIGHT: f32 = 24.0;
const GAP: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<PageOverview>()
        .add_observer(toggle)
        .add_observer(take_number)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, follow_pages.in_set(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct PageOverview {
    /// The pages that this audience has seen. With one screen the room sees the overview too,
    /// so it must not give the others away.
    seen: BTreeSet<usize>,
    /// The digits so far, while more could follow.
    typed: usize,
}

/// A key that is pressed while the overview is open.
#[derive(Event, Clone, Copy)]
pub struct PageNumberKey(pub Key, pub egui::Modifiers);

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

/// Goes to the page whose number is typed, once no further digit could change it, or on Enter.
fn take_number(
    input: On<PageNumberKey>,
    mut overview: ResMut<PageOverview>,
    player: Res<ScriptPlayer>,
    mut actions: Actions,
) {
    let Some(page_count) = player.playing.as_ref().map(PlayingScript::page_count) else { return };
    let PageNumberKey(key, modifiers) = *input;
    if let Some(digit) = digit_of(key, modifiers) {
        overview.typed = Some(10 * overview.typed + digit as usize).filter(|&page| page <= page_count).unwrap_or(0);
    } else if key == Key::Backspace {
        overview.typed = 0;
    }
    if overview.typed > 0 && (key == Key::Enter || 10 * overview.typed > page_count) {
        actions.send(ScriptAction::ShowPage(std::mem::take(&mut overview.typed)));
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
    overview: Res<PageOverview>,
    screens: Res<Screens>,
    mut pictures: PagePictures,
    mut actions: Actions,
) {
    let Some(playing) = &player.playing else { return };
    let show = &playing.position.show;
    let pages = show.pages();
    heading(ui, overview.typed, &mut actions);
    let keeps_secrets = show.is_lesson && !screens.has_lecturer_window && !playing.open_page().may_tell_outcome;
    let room = (ui.available_size() - vec2(12.0, 0.0)).max(vec2(40.0, 40.0));
    let columns = columns_for(pages.len(), room);
    let width = (room.x + GAP) / columns as f32 - GAP;
    let mut tile = |ui: &mut Ui, page: &Page, number: usize| {
        let size = vec2(width, width * SLIDE.y / SLIDE.x + LABEL_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, format!("Page {number}")));
        if ui.is_rect_visible(rect) {
            let is_ahead = number > playing.page() && !overview.seen.contains(&number);
            let is_secret = keeps_secrets && is_ahead && pages[..number].iter().any(|page| page.is_answer);
            if !is_secret {
                naming::describe(&response, &plain(&show.stage_of(page).caption));
            }
            let drawn = if is_secret { None } else { pictures.of(show, page) };
            let is_marked = number == playing.page() || response.hovered() || response.has_focus();
            let tile = Tile { number, stage: show.stage_of(page), drawn, is_secret, is_marked };
            paint(ui.painter(), tile.picture(rect, frame.theme));
        }
        if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            actions.send(ScriptAction::ShowPage(number));
        }
    };
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
        for (row, first) in pages.chunks(columns).zip((1..).step_by(columns)) {
            ui.horizontal(|ui| {
                for (page, number) in row.iter().zip(first..) {
                    tile(ui, page, number);
                }
            });
        }
    });
}

fn heading(ui: &mut Ui, typed: usize, actions: &mut Actions) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), |ui| {
        command_with(ui, actions, Command::Overview, Button::new("Close"));
        let words = match typed {
            0 => "Click a page, or type its number".into(),
            typed => format!("Page {typed}: Enter, or another digit"),
        };
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(egui::Label::new(strong(words, 15.0)).truncate())
        });
    });
}

/// One page of the overview.
struct Tile<'a> {
    number: usize,
    stage: &'a Stage,
    drawn: Option<Arc<Picture>>,
    /// A secret page shows no picture and no caption, but only its question, if it has one.
    is_secret: bool,
    is_marked: bool,
}

impl Tile<'_> {
    fn picture(&self, rect: egui::Rect, theme: &Theme) -> Picture {
        let mut picture = Picture::default();
        let slide = rect.with_max_y(rect.bottom() - LABEL_HEIGHT);
        picture.card(slide, 3.0, theme.panel, if self.is_marked { theme.trust } else { theme.control });
        let asked = self.stage.question.as_ref().filter(|it| it.is_open()).map(|it| &*it.prediction.question);
        let mut label = self.number.to_string();
        if self.is_secret {
            let colour = if asked.is_some() { theme.text } else { theme.muted };
            picture.paragraph(slide.shrink(8.0), TextStyle::new(14.0, colour), asked.unwrap_or("Still to come"));
        } else {
            label = format!("{label}  {}", plain(asked.unwrap_or(&self.stage.caption)).replace('\n', " "));
        }
        if let Some(drawn) = &self.drawn {
            draw_small(&mut picture, drawn, slide.shrink2(vec2(3.5, 2.0)), f32::INFINITY);
        }
        let style = TextStyle::new(11.0, if self.is_marked { theme.text } else { theme.muted });
        picture.text_within(slide.left_bottom() + vec2(0.0, 11.0), style, &label, slide.width());
        picture
    }
}
