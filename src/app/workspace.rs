//! Which parts of the window are open.

use bevy::prelude::*;

use super::action::{CommandRules, CommandStates};
use super::command::{Command, PointerTool};
use super::frame::Egui;
use super::ui::widgets::is_upright_phone;

pub fn plugin(app: &mut App) {
    app.init_resource::<Workspace>()
        .add_observer(run_command)
        .add_observer(open_side_panel)
        .add_observer(leave_embedding)
        .add_systems(CommandRules, state_rules);
}

/// What may fill the window for a moment, in place of the slide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cover {
    Overview,
    LinkCode,
}

#[derive(Resource, Default)]
pub struct Workspace {
    pub is_presenting: bool,
    pub is_blank: bool,
    pub cover: Option<Cover>,
    /// The laser dot, the spotlight or the pen, while one of them is in use.
    pub pointer: Option<PointerTool>,
    /// The notes show beside the slide, where the room sees them too.
    pub shows_notes: bool,
    /// Within a course's page there are no menus or tools, and the side panel opens only beside a lesson's page.
    pub is_embedded: bool,
    /// The experiments show in place of the canvas.
    pub shows_experiments: bool,
    /// The script editor shows in place of the canvas.
    pub shows_script_editor: bool,
    pub shows_video_window: bool,
    pub shows_lesson_panel: bool,
    /// A script is open at one of its pages. `screen` keeps this and the next field up to date.
    pub shows_page: bool,
    /// A newcomer sees no tools and no side panel, but a sentence and the offer of a lesson.
    pub is_first_screen: bool,
    /// The user has called for a tool or a panel, which ends the first screen for as long as the window is open.
    pub has_asked_for_more: bool,
    /// None leaves it to the window's size.
    wants_side_panel: Option<bool>,
    wants_side_panel_while_presenting: bool,
    wants_side_panel_beside_pages: bool,
}

impl Workspace {
    pub fn shows_side_panel(&self, window: emath::Vec2) -> bool {
        if self.is_embedded {
            self.shows_page && self.wants_side_panel_beside_pages
        } else if self.is_presenting {
            self.wants_side_panel_while_presenting
        } else if self.shows_page {
            self.wants_side_panel_beside_pages
        } else {
            self.wants_side_panel.unwrap_or(self.has_room_for_side_panel(window) && !self.is_first_screen)
        }
    }

    /// Returns whether the charts and the answers are on the slide, rather than in panels around it.
    pub fn has_charts_on_slide(&self) -> bool {
        self.is_presenting || self.shows_page
    }

    pub fn offers_tools(&self) -> bool {
        !self.is_presenting && !self.is_embedded && !self.is_first_screen
    }

    pub fn has_room_for_side_panel(&self, window: emath::Vec2) -> bool {
        let least_width = if self.shows_lesson_panel { 1500.0 } else { 800.0 };
        // A phone that is held sideways is wide enough, but has no room to spare.
        window.x >= least_width && window.y > 430.0
    }

    pub fn is_editing_script(&self) -> bool {
        self.shows_script_editor && !self.is_presenting
    }

    /// Whether a blank screen, a cover or the experiments stand in the slide's place.
    pub fn hides_slide(&self) -> bool {
        self.is_blank || self.cover.is_some() || self.shows_experiments
    }

    pub fn toggle_cover(&mut self, cover: Cover) {
        self.cover = (self.cover != Some(cover)).then_some(cover);
    }

    /// Closes all that hides the canvas.
    pub fn uncover_canvas(&mut self) {
        self.cover = None;
        self.shows_experiments = false;
        self.shows_script_editor = false;
        self.shows_video_window = false;
    }
}

/// The user has asked about what is selected, and the side panel has the answer.
#[derive(Event)]
pub struct ShowAnswer;

fn open_side_panel(_: On<ShowAnswer>, mut workspace: ResMut<Workspace>, egui: Res<Egui>) {
    // A slide has the answer itself.
    if !workspace.has_charts_on_slide() && !workspace.shows_side_panel(egui.viewport_rect().size()) {
        workspace.wants_side_panel = Some(true);
        workspace.has_asked_for_more = true;
    }
}

/// An embedded view is to become the whole program, where it is.
#[derive(Event)]
pub struct LeaveEmbedding;

fn leave_embedding(_: On<LeaveEmbedding>, mut workspace: ResMut<Workspace>) {
    workspace.is_embedded = false;
}

fn run_command(command: On<Command>, mut workspace: ResMut<Workspace>, egui: Res<Egui>) {
    match *command {
        Command::Present => {
            workspace.is_presenting = !workspace.is_presenting;
            workspace.is_blank = false;
            workspace.pointer = None;
        }
        Command::Blank => workspace.is_blank = !workspace.is_blank,
        Command::Video => workspace.shows_video_window = !workspace.shows_video_window,
        Command::Experiments => {
            workspace.shows_experiments = !workspace.shows_experiments;
            workspace.cover = None;
        }
        Command::SidePanel => {
            let is_wanted = !workspace.shows_side_panel(egui.viewport_rect().size());
            if workspace.is_presenting {
                workspace.wants_side_panel_while_presenting = is_wanted;
            } else if workspace.shows_page {
                workspace.wants_side_panel_beside_pages = is_wanted;
            } else {
                workspace.wants_side_panel = Some(is_wanted);
                workspace.has_asked_for_more = true;
            }
        }
        _ => {}
    }
}

fn state_rules(workspace: Res<Workspace>, egui: Res<Egui>, mut states: ResMut<CommandStates>) {
    for command in [Command::Present, Command::WriteLesson, Command::Experiments] {
        states.require(command, !workspace.is_embedded);
    }
    states.require(Command::SidePanel, !workspace.is_embedded || workspace.shows_page);
    states.require(Command::FullPage, workspace.is_embedded);
    if is_upright_phone(&egui) && !workspace.shows_lesson_panel {
        states.withhold(Command::WriteLesson, Some("This needs a wider window."));
    }
    states.require(Command::Blank, workspace.is_presenting);
    states.set_on(Command::SidePanel, workspace.shows_side_panel(egui.viewport_rect().size()));
    states.set_on(Command::Experiments, workspace.shows_experiments);
}
