//! The canvas by keyboard. Its keys work only while it has the focus, which no click gives it, so that they take
//! nothing from a presenter's remote control.

mod meaning;
mod neighbours;
mod responding;
mod search;

use bevy::prelude::*;

pub use meaning::{CanvasKey, KEYS_IN_BRIEF, KEYS_IN_HELP};
use search::Search;

use super::gesture::KeyGesture;
use super::pointer::{ActiveGesture, Drawing, DrawnCanvas, canvas_id};
use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::frame::Egui;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::access::FocusControl;
use crate::app::ui::access::naming::SteadyWords;
use crate::network::{AgentIndex, Fingerprint};
use crate::picture::ShownWorld;
use crate::protocol::Name;
use crate::view::{Selection, View};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<KeyCursor>()
        .add_observer(begin_search)
        .add_observer(responding::respond)
        .add_systems(CommandRules, state_rules);
}

/// Where the keys are on the canvas. Mostly that is the selection.
#[derive(Resource, Default)]
pub struct KeyCursor {
    search: Option<Search>,
    /// The keys are here while nothing can be selected: while the truth is hidden, or a question asks for an agent.
    without_selection: Selection,
    was_truth_hidden: bool,
    /// The agent through whose links Up and Down go.
    walks_links_of: Option<Name>,
    /// The honest agent that the keys were at last. The menu of another agent asks about its opinion.
    pub(super) last_honest: Option<Name>,
    /// Why the last key did nothing.
    remark: Option<&'static str>,
    pub(super) opens_menu: bool,
    told: SteadyWords<(Selection, Option<Fingerprint>)>,
}

fn begin_search(
    command: On<Command>,
    mut cursor: ResMut<KeyCursor>,
    mut active: ResMut<ActiveGesture>,
    mut actions: Actions,
) {
    if *command == Command::FindAgent {
        // Only a link has a use for the agent that is found. Enter would otherwise make an edit in its place.
        active.by_keys.take_if(|gesture| !matches!(gesture, KeyGesture::Link { .. }));
        active.route = None;
        cursor.search = Some(Search::default());
        cursor.remark = None;
        actions.send(FocusControl(canvas_id()));
    }
}

fn state_rules(drawn: Res<DrawnCanvas>, egui: Res<Egui>, mut states: ResMut<CommandStates>) {
    states.require(Command::FindAgent, drawn.on_screen(&egui).is_some());
}

impl KeyCursor {
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// An agent that was reached by its name must not then be told by its number, nor the other way round.
    pub(super) fn start_anew_if_disguise_changes(&mut self, is_truth_hidden: bool) {
        if is_truth_hidden != self.was_truth_hidden {
            *self = Self { was_truth_hidden: is_truth_hidden, ..Self::default() };
        }
    }

    pub(super) fn remark(&self) -> Option<&'static str> {
        self.remark
    }

    pub(super) fn lose_focus(&mut self) {
        self.search = None;
        self.remark = None;
        self.told = SteadyWords::default();
    }

    /// Returns the agent or the link that the keys are at.
    pub(super) fn at(&self, view: &View, drawing: &Drawing) -> Selection {
        let network = &drawing.present.network;
        match if drawing.selects() { &view.selection } else { &self.without_selection } {
            Selection::Agent(name) | Selection::Opinion(_, name) if network.find(name).is_some() => {
                Selection::Agent(name.clone())
            }
            link @ Selection::Link(..) if link.link(network).is_some() => link.clone(),
            _ => Selection::Nothing,
        }
    }

    /// Returns the agents to ring beside the selection: the one that a search has found, or else where the keys are.
    pub(super) fn ringed(&self, world: &ShownWorld<'_>, drawing: &Drawing) -> Vec<AgentIndex> {
        match &self.search {
            Some(search) => Vec::from_iter(search.found(world)),
            None if drawing.selects() => Vec::new(),
            None => self.without_selection.names().into_iter().filter_map(|name| world.network().find(name)).collect(),
        }
    }

    /// Returns the lines of the note that shows a search.
    pub(super) fn search_note(&self, world: &ShownWorld<'_>) -> Option<Vec<String>> {
        self.search.as_ref().map(|search| search.note(world))
    }

    /// Returns what the keys can do next, in a few words.
    pub(super) fn hint(&self, at: &Selection, active: &ActiveGesture, drawing: &Drawing) -> &'static str {
        if let Some(remark) = self.remark {
            return remark;
        }
        match at {
            _ if self.search.is_some() => "Enter takes the first · Down takes the next · Esc cancels",
            _ if active.by_keys.is_some() || active.is_drawing_route() => "Arrows move · Enter finishes · Esc cancels",
            Selection::Nothing => "/ finds an agent · Arrows go to one · Esc leaves",
            Selection::Link(..) if drawing.is_editable => {
                "Down: next link · Left, Right: its ends · L rewires · X cuts"
            }
            _ if drawing.awaits_a_guess => "Enter answers · Arrows go to another agent",
            _ if !drawing.is_editable => "Arrows go to another agent · Shift+arrows follow links",
            _ if drawing.present.radio.is_some() => "V moves · R changes the range · Enter: menu · Esc leaves",
            _ => "L links · Shift+arrows follow links · V moves · Enter: menu",
        }
    }

    /// Returns what a screen reader is to say of the place that the keys are at.
    pub(super) fn in_words(&mut self, at: Selection, frame: &CurrentFrame) -> String {
        if let Some(remark) = self.remark {
            return format!("{remark}.");
        }
        let (world, network) = (frame.shown_world(), frame.network());
        // An edit makes the words untrue even during play. The links of a radio change in every round.
        let links = frame.state.fleet().is_none().then(|| network.fingerprint());
        match (at.link(network), at.subject(network)) {
            (Some(link), _) => self.told.about((at, links), frame.is_playing, || world.link_in_words(link)).into(),
            (None, Some(agent)) => {
                self.told.about((at, links), frame.is_playing, || world.agent_in_words(agent)).into()
            }
            (None, None) => {
                // The summary is told on arrival. Its changes are announced, and must not be said a second time here.
                let summary = frame.summary().to_string();
                if self.told.about((at, None), true, || summary.clone()) == summary {
                    return summary;
                }
                self.told.replace_words("Canvas");
                "Canvas".into()
            }
        }
    }
}
