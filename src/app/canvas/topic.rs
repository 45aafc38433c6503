//! What a click selects, and whether the colours and the charts then turn to it or stay about what they were.

use bevy::prelude::*;

use crate::app::action::Actions;
use crate::app::current_frame::CurrentFrame;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::scene::{Colouring, Extra};
use crate::view::{Selection, View, ViewChange};

pub fn plugin(app: &mut App) {
    app.add_observer(select).add_observer(select_quietly);
}

/// The user has picked something. Unlike a script's selection, that may also change who is followed.
#[derive(Event)]
pub struct Select(pub Selection);

/// The user has right-clicked or steered something. Commands then act on it, and all else stays as it is.
#[derive(Event)]
pub(super) struct SelectQuietly(pub Selection);

fn select(
    selected: On<Select>,
    viewing: Res<Viewing>,
    workspace: Res<Workspace>,
    frame: Option<Res<CurrentFrame>>,
    mut actions: Actions,
) {
    let topic = viewing.topic();
    let is_coloured_by_topic = viewing.colouring != Colouring::All;
    // If the explanation of an opinion left a slide, the network would move into its room.
    let is_explained = frame.as_ref().is_some_and(|frame| viewing.explained(frame.network()).is_some());
    let slide_explains = is_explained && workspace.has_charts_on_slide();
    let page = frame.as_ref().and_then(|frame| frame.page.as_ref());
    let is_topic_of_page = page.is_some_and(|page| page.view.topic() == topic);
    let keeps_topic = match selected.0 {
        Selection::Opinion(..) => false,
        Selection::Agent(_) => slide_explains || (is_topic_charted(&viewing) && !is_coloured_by_topic),
        Selection::Link(..) => slide_explains || is_coloured_by_topic,
        Selection::Nothing if slide_explains => is_topic_of_page,
        Selection::Nothing => is_coloured_by_topic || is_topic_charted(&viewing),
    };
    actions.change_view(selecting(&viewing, &selected.0, keeps_topic));
}

fn select_quietly(selected: On<SelectQuietly>, viewing: Res<Viewing>, mut actions: Actions) {
    let shows_topic = viewing.colouring != Colouring::All
        || matches!(viewing.topic(), Selection::Opinion(..))
        || is_topic_charted(&viewing);
    actions.change_view(selecting(&viewing, &selected.0, shows_topic));
}

fn is_topic_charted(view: &View) -> bool {
    match view.topic() {
        Selection::Link(..) => view.shows(Extra::Evidence),
        Selection::Agent(_) => view.shows(Extra::Sum),
        Selection::Opinion(..) | Selection::Nothing => false,
    }
}

fn selecting(view: &View, selection: &Selection, keeps_topic: bool) -> [ViewChange; 2] {
    let kept = if keeps_topic { view.topic().clone() } else { Selection::Nothing };
    [ViewChange::KeepTopic(kept), ViewChange::Select(selection.clone())]
}
