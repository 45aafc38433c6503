//! Where each panel goes.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, CentralPanel, Frame, Margin, Panel, Ui, Vec2, vec2};

use super::instruction::{self, IsInstructionHidden};
use super::panels::Panels;
use super::presenter_bar::{self, PresenterBar};
use super::{centre, menus, narration, offers, side};
use crate::app::action::apply_command_rules;
use crate::app::authoring::{OpenScript, attaching, editor_panel, lesson_panel};
use crate::app::canvas::DrawnCanvas;
use crate::app::classroom::{lecturer_screen, notes, overview, score};
use crate::app::command::Tool;
use crate::app::compare::{RankingJob, WorldBeside};
use crate::app::current_frame::CurrentFrame;
use crate::app::document::OpenDocument;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::notices::{self, Notices, ShowsNotices};
use crate::app::open_and_save::{self, AbandonedWork, OpenFile, Reading, link_code};
use crate::app::platform::Screens;
use crate::app::playback::{timeline, transport_bar};
use crate::app::present::{ScriptPlayer, page_bar, presenter, puzzle};
use crate::app::record::{Exporting, Recording, exports, recording, video_window};
use crate::app::settings::Settings;
use crate::app::ui::access::naming::name_region;
use crate::app::ui::paint::paint;
use crate::app::ui::right_to_left;
use crate::app::ui::widgets::{at_most, is_upright_phone};
use crate::app::workspace::{Cover, Workspace};
use crate::app::{agreement, appearance, compare, dialog, experiments, follow};
use crate::picture::{Picture, TextStyle, Theme, algorithm_width};

pub fn plugin(app: &mut App) {
    let systems = (choose_layout, note_notices, draw).chain();
    app.init_resource::<PresenterBar>().add_systems(WindowFrame, systems.in_set(FrameSet::Draw));
}

fn choose_layout(
    mut workspace: ResMut<Workspace>,
    player: Res<ScriptPlayer>,
    recording: Res<Recording>,
    document: Res<OpenDocument>,
    settings: Res<Settings>,
    tool: Res<Tool>,
) {
    workspace.shows_page = player.playing.is_some() && !recording.is_on();
    if !workspace.shows_page {
        workspace.cover.take_if(|cover| *cover == Cover::Overview);
    }
    workspace.has_asked_for_more |= workspace.shows_lesson_panel || *tool != Tool::Select;
    workspace.is_first_screen = document.builtin == Some("welcome")
        && !settings.was_offered_lesson
        && !workspace.is_embedded
        && !workspace.has_asked_for_more;
}

fn note_notices(
    mut shows: ResMut<ShowsNotices>,
    notices: Res<Notices>,
    exporting: Res<Exporting>,
    reading: Res<Reading>,
    ranking: Res<RankingJob>,
    beside: Res<WorldBeside>,
    script: Res<OpenScript>,
) {
    shows.0 = !notices.is_empty()
        || exporting.job.is_some()
        || reading.is_under_way()
        || ranking.progress().is_some()
        || beside.seeking().is_some()
        || script.work_under_way().is_some();
}

fn draw(world: &mut World) {
    apply_command_rules(world);
    let context = egui::Context::clone(world.resource::<Egui>());
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let ui = &mut Ui::new(context, "window".into(), whole);
    let panels = &mut Panels::new(world);

    let is_minimised = ui.max_rect().size().min_elem() < 8.0;
    if !is_minimised {
        main_view(ui, panels);
    }
    notices(ui, panels);
    if panels.has::<CurrentFrame>() {
        panels.show(ui, narration::show);
    }
    panels.show(ui, dialog::show);
}

/// Draws the lecturer's own window. Call this within a pass of that window's `context`.
pub fn draw_for_lecturer(world: &mut World, context: &egui::Context) {
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let is_ready = appearance::match_main_window(world, context) && world.contains_resource::<CurrentFrame>();
    if is_ready && context.viewport_rect().size().min_elem() >= 200.0 {
        lecturer_view(&mut Ui::new(context.clone(), "lecturer".into(), whole), &mut Panels::new(world));
        right_to_left::reorder_all_text(context);
    } else {
        // egui sleeps after a frame in which nothing is drawn.
        context.debug_painter().rect_filled(
            context.viewport_rect(),
            0.0,
            world.resource::<Settings>().theme.theme().canvas,
        );
        context.request_repaint();
    }
}

fn lecturer_view(ui: &mut Ui, panels: &mut Panels) {
    fixed(Panel::bottom("controls"), panel_frame(panels.read::<CurrentFrame>().theme, 10, 10))
        .show(ui, |ui| panels.show(ui, presenter_bar::show_for_lecturer));
    if panels.read::<Workspace>().cover == Some(Cover::Overview) {
        show_cover(ui, panels, Cover::Overview);
    } else {
        panels.show(ui, lecturer_screen::show);
    }
}

fn main_view(ui: &mut Ui, panels: &mut Panels) {
    let workspace = panels.read::<Workspace>();
    let is_lecturers_own = |cover: &Cover| *cover == Cover::Overview && panels.read::<Screens>().has_lecturer_window;
    if !panels.has::<CurrentFrame>() {
        waiting(ui, panels.read::<Settings>().theme.theme());
    } else if workspace.is_blank {
        panels.show(ui, presenter::show_blank);
    } else if let Some(cover) = workspace.cover.filter(|cover| !is_lecturers_own(cover)) {
        show_cover(ui, panels, cover);
    } else if workspace.is_presenting {
        presenter_mode(ui, panels);
    } else {
        workbench(ui, panels);
    }
}

fn waiting(ui: &Ui, theme: &Theme) {
    let mut picture = Picture::default();
    picture.paragraph(ui.max_rect(), TextStyle::new(16.0, theme.muted), "Computing the first round…");
    paint(ui.painter(), picture);
}

fn fixed(panel: Panel, frame: Frame) -> Panel {
    panel.resizable(false).show_separator_line(false).frame(frame)
}

fn presenter_mode(ui: &mut Ui, panels: &mut Panels) {
    fixed(Panel::bottom("presenter bar"), Frame::NONE)
        .exact_size(presenter_bar::HEIGHT)
        .show(ui, |ui| panels.show(ui, presenter_bar::show));
    if panels.read::<Workspace>().shows_experiments {
        return panels.show(ui, experiments::panel::show);
    }
    notes_panel(ui, panels);
    // The side panel is hidden while a round is followed, since it would tell how that round ends.
    if panels.read::<CurrentFrame>().followed.is_none() {
        side_panel(ui, panels);
    }
    CentralPanel::no_frame().show(ui, |ui| panels.show_as(ui, "Slide", centre::show));
}

fn workbench(ui: &mut Ui, panels: &mut Panels) {
    let theme = panels.read::<CurrentFrame>().theme;
    let frame = |x, y| panel_frame(theme, x, y);
    let is_embedded = panels.read::<Workspace>().is_embedded;
    if !is_embedded {
        fixed(Panel::top("menus"), frame(10, 7)).show(ui, |ui| panels.show_as(ui, "Menus", menus::show));
    }
    if panels.read::<Workspace>().shows_experiments {
        return panels.show(ui, experiments::panel::show);
    }
    if panels.read::<Workspace>().shows_script_editor {
        return script_editor(ui, panels, theme);
    }
    if panels.read::<Workspace>().shows_lesson_panel && !panels.read::<Recording>().is_on() {
        fixed(Panel::left("lesson"), frame(12, 8))
            .exact_size((0.4 * ui.max_rect().width()).min(300.0))
            .show(ui, |ui| panels.show_as(ui, "Writing a lesson", lesson_panel::show));
    }
    notes_panel(ui, panels);
    let has_side_panel = panels.read::<Workspace>().shows_side_panel(ui.ctx().viewport_rect().size());
    let is_following = panels.read::<CurrentFrame>().followed.is_some();
    // An urgent offer must show even where its usual place, the side panel, does not.
    let has_urgent_offer = panels.read::<AbandonedWork>().is_on_offer() || panels.read::<OpenFile>().has_conflict;
    if has_urgent_offer && (!has_side_panel || is_following) {
        fixed(Panel::top("recovery"), frame(10, 4)).show(ui, |ui| panels.show_as(ui, "Unsaved work", offers::show));
    }
    let is_upright_phone = is_upright_phone(ui.ctx());
    if is_upright_phone && has_side_panel && !is_following {
        return side_panel_below(ui, panels, theme);
    }
    // A script's page has its charts on its slide.
    let has_chart_panels = !panels.read::<Workspace>().shows_page;
    let has_algorithm = is_following && has_chart_panels;
    if has_algorithm && !is_upright_phone {
        let width = algorithm_width(panels.read::<CurrentFrame>().network().len()) + 28.0;
        let room = ui.max_rect().width();
        fixed(Panel::right("algorithm"), frame(14, 10))
            .exact_size(width.max(0.32 * room).min(0.46 * room))
            .show(ui, |ui| panels.show_as(ui, "The followed round", follow::panel::show));
    } else if !is_following {
        side_panel(ui, panels);
    }
    let bar = Bar::needed(panels, ui.ctx().viewport_rect().size());
    // In a low window, the plot makes way for the bar, or for a followed round.
    let has_estimates = has_chart_panels && panels.read::<CurrentFrame>().shown_world().agreement().is_some();
    let is_algorithm_below = has_algorithm && is_upright_phone;
    let has_room =
        (bar.is_none() && !is_following) || ui.max_rect().height() >= if has_estimates { 800.0 } else { 500.0 };
    let has_plot = has_chart_panels && has_room && !is_embedded && !is_algorithm_below;
    fixed(Panel::bottom("time"), frame(14, 8)).show(ui, |ui| {
        panels.show_as(ui, "Time", transport_bar::show);
        if has_plot {
            panels.show(ui, timeline::show);
        }
    });
    if let Some(bar) = bar {
        fixed(Panel::bottom("bar"), frame(14, 8)).show(ui, |ui| {
            name_region(ui, "Task");
            match bar {
                Bar::Recording => panels.show(ui, recording::show_bar),
                Bar::Pages => {
                    panels.show(ui, score::show);
                    panels.show(ui, page_bar::show);
                }
                Bar::Puzzle => panels.show(ui, puzzle::show_bar),
                Bar::Welcome => panels.show(ui, instruction::show_welcome),
                Bar::Instruction => panels.show(ui, instruction::show),
            }
            ui.painter().hline(ui.clip_rect().x_range(), ui.min_rect().bottom() + 7.0, (1.0, theme.grid));
        });
    }
    if is_algorithm_below {
        fixed(Panel::bottom("algorithm below"), frame(8, 6))
            .exact_size(0.55 * ui.available_height())
            .show(ui, |ui| panels.show_as(ui, "The followed round", follow::panel::show));
    }
    if has_estimates {
        estimates(ui, panels, frame(8, 6));
    }
    CentralPanel::no_frame().show(ui, |ui| panels.show_as(ui, "Slide", centre::show));
    panels.show(ui, video_window::show);
}

fn show_cover(ui: &mut Ui, panels: &mut Panels, cover: Cover) {
    CentralPanel::no_frame().frame(Frame::new().inner_margin(12)).show(ui, |ui| match cover {
        Cover::Overview => panels.show_as(ui, "All pages", overview::show),
        Cover::LinkCode => panels.show_as(ui, "Link", link_code::show),
    });
}

fn notes_panel(ui: &mut Ui, panels: &mut Panels) {
    let workspace = panels.read::<Workspace>();
    if !(workspace.shows_notes && workspace.shows_page) {
        return;
    }
    let room = ui.available_size();
    let panel = match room.x > room.y {
        true => Panel::left("notes").exact_size((0.27 * room.x).clamp(170.0, 340.0).min(0.5 * room.x)),
        false => Panel::top("notes above").exact_size(0.25 * room.y),
    };
    fixed(panel, panel_frame(panels.read::<CurrentFrame>().theme, 12, 8))
        .show(ui, |ui| panels.show_as(ui, "Notes", notes::show));
}

/// Puts the side panel under the canvas, in place of the plot and the caption.
fn side_panel_below(ui: &mut Ui, panels: &mut Panels, theme: &Theme) {
    fixed(Panel::bottom("side below"), Frame::new().fill(theme.panel))
        .exact_size(0.5 * ui.available_height())
        .show(ui, |ui| side::show(ui, panels));
    fixed(Panel::bottom("time"), panel_frame(theme, 14, 8))
        .show(ui, |ui| panels.show_as(ui, "Time", transport_bar::show));
    CentralPanel::no_frame().show(ui, |ui| panels.show_as(ui, "Slide", centre::show));
}

fn panel_frame(theme: &Theme, margin_x: i8, margin_y: i8) -> Frame {
    Frame::new().fill(theme.panel).inner_margin(Margin::symmetric(margin_x, margin_y))
}

fn script_editor(ui: &mut Ui, panels: &mut Panels, theme: &Theme) {
    fixed(Panel::bottom("strip"), panel_frame(theme, 14, 8)).show(ui, |ui| {
        panels.show_as(ui, "Time", editor_panel::show_playhead_row);
        panels.show(ui, editor_panel::show_strip);
    });
    fixed(Panel::right("steps"), panel_frame(theme, 14, 10))
        .exact_size((0.4 * ui.max_rect().width()).min(330.0))
        .show(ui, |ui| panels.show_as(ui, "Steps", editor_panel::show_steps));
    CentralPanel::no_frame().frame(Frame::new().inner_margin(10)).show(ui, |ui| {
        panels.show_as(ui, "Preview", editor_panel::show_top_row);
        panels.show(ui, editor_panel::show_frame);
    });
    panels.show(ui, video_window::show);
}

/// Puts the plots of estimates beside the canvas if that leaves the network more room, and otherwise under it.
fn estimates(ui: &mut Ui, panels: &mut Panels, frame: Frame) {
    let room = ui.available_size();
    let is_beside = room.x >= 860.0 && room.x > 1.4 * room.y && panels.read::<CurrentFrame>().split.is_none();
    let panel = match is_beside {
        true => Panel::right("estimates beside").exact_size(0.46 * room.x),
        false => Panel::bottom("estimates below").exact_size((0.42 * room.y).clamp(190.0, 420.0).min(0.6 * room.y)),
    };
    fixed(panel, frame).show(ui, |ui| panels.show_as(ui, "Estimates", agreement::panel::show));
}

/// What lies between the canvas and the transport.
#[derive(Clone, Copy)]
enum Bar {
    Recording,
    Pages,
    Puzzle,
    Welcome,
    Instruction,
}

impl Bar {
    fn needed(panels: &Panels, window: Vec2) -> Option<Self> {
        let frame = panels.read::<CurrentFrame>();
        let workspace = panels.read::<Workspace>();
        // A description may tell who the liar is.
        let has_instruction = !frame.scene.description.is_empty() && frame.view.shows_the_whole_run();
        let lacks_side_panel =
            workspace.is_embedded || !(workspace.has_room_for_side_panel(window) || workspace.shows_side_panel(window));
        if panels.read::<Recording>().is_on() {
            Some(Self::Recording)
        } else if frame.page.is_some() {
            Some(Self::Pages)
        } else if frame.scene.puzzle.is_some() {
            Some(Self::Puzzle)
        } else if has_instruction && workspace.is_first_screen {
            Some(Self::Welcome)
        } else if has_instruction && lacks_side_panel && !workspace.shows_lesson_panel {
            (!panels.read::<IsInstructionHidden>().0).then_some(Self::Instruction)
        } else {
            None
        }
    }
}

fn side_panel(ui: &mut Ui, panels: &mut Panels) {
    let room = ui.max_rect().width();
    if panels.read::<Workspace>().shows_side_panel(vec2(room, ui.ctx().viewport_rect().height())) {
        fixed(Panel::right("side"), Frame::new().fill(panels.read::<CurrentFrame>().theme.panel))
            .exact_size((0.24 * room).clamp(330.0, 420.0).min(0.8 * room))
            .show(ui, |ui| side::show(ui, panels));
    }
}

/// Shows the notices and the progress of long work. Where there is a legend, they lie in its place.
fn notices(ui: &mut Ui, panels: &mut Panels) {
    if !panels.read::<ShowsNotices>().0 || panels.read::<Workspace>().is_blank {
        return;
    }
    let context = ui.ctx();
    let workspace = panels.read::<Workspace>();
    let mut width = at_most(context, vec2(700.0, 0.0)).x;
    let area = egui::Area::new("notices".into()).order(egui::Order::Foreground);
    let area = match panels.read::<DrawnCanvas>().legend() {
        _ if workspace.is_editing_script() => {
            width = width.min(0.6 * context.content_rect().width());
            area.anchor(Align2::LEFT_TOP, vec2(10.0, 82.0))
        }
        Some(legend) if !workspace.shows_experiments => {
            width = (legend.width() - 16.0).clamp(120.0, 900.0);
            area.pivot(Align2::LEFT_BOTTOM).fixed_pos(legend.left_bottom() + vec2(8.0, -1.0))
        }
        _ if workspace.is_presenting => area.anchor(Align2::LEFT_BOTTOM, vec2(8.0, -presenter_bar::HEIGHT)),
        _ => area.anchor(Align2::RIGHT_BOTTOM, vec2(-8.0, -8.0)),
    };
    area.default_width(width).show(context, |ui| {
        ui.set_max_width(width);
        ui.spacing_mut().item_spacing.y = 3.0;
        panels.show(ui, notices::show);
        panels.show(ui, exports::show_progress);
        panels.show(ui, open_and_save::show_progress);
        panels.show(ui, compare::panel::show_progress);
        panels.show(ui, editor_panel::show_progress);
        panels.show(ui, attaching::show_progress);
    });
}
