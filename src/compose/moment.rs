//! All that a frame is made of.

use std::collections::HashSet;
use std::sync::Arc;

use emath::Rect;

use super::Demonstration;
use crate::media::Bitmap;
use crate::network::Edit;
use crate::picture::{Annotations, Disguise, TitleCard, frame_around};
use crate::protocol::Name;
use crate::scene::{Extra, Framing, Scene};
use crate::simulation::horizon;
use crate::view::{ShownQuestion, View};

/// A scene, a round and a view, with how far each movement has come at one instant.
#[derive(Clone)]
pub struct Moment {
    pub scene: Arc<Scene>,
    pub view: View,
    pub round: u32,
    /// The playhead's place on the plot, which during play lies between two rounds.
    pub playhead: f64,
    /// How far the round's animation has come, or that of the followed phase, from 0 to 1.
    pub progress: f32,
    /// The last round on the plot's axis.
    pub plot_end: u32,
    /// Whether a plot is drawn. Without one, no later round and no compared curve is worked out.
    pub has_plot: bool,
    /// The part of the scene that the camera shows, on its way to the view's framing.
    pub area: Rect,
    /// With none, a slide keeps no room for a caption.
    pub caption: Option<Arc<str>>,
    pub question: Option<ShownQuestion>,
    pub annotations: Annotations,
    pub title_card: Option<TitleCard>,
    /// The picture that a script shows in place of the network and the charts.
    pub bitmap: Option<Arc<Bitmap>>,
    /// The gesture that a script is showing, and how far that has come, from 0 to 1.
    pub demonstration: Option<(Demonstration, f32)>,
    /// The edits that the user's hand is about to make.
    pub proposal: Option<Proposal>,
    /// This is none unless a script is being played.
    pub page: Option<OpenPage>,
}

/// Edits that are not made yet, and whose future the plot shows.
#[derive(Clone, PartialEq)]
pub struct Proposal {
    pub round: u32,
    pub edits: Vec<Edit>,
    /// A drag has a note that tells how the run would end. Where there is none, the curve's label tells it.
    pub has_note: bool,
}

/// What a script shows by itself at this point. In the window, the user may have changed both since.
#[derive(Clone)]
pub struct OpenPage {
    pub scene: Arc<Scene>,
    pub view: View,
    /// The script of a video keeps no secrets, but that of a lesson does.
    pub is_lesson: bool,
    /// A lesson may tell how the run goes on its last page, and where the presenter has asked for that.
    pub may_tell_outcome: bool,
}

impl Moment {
    /// The plot reaches at least this far, so that its axis has whole rounds for ticks.
    pub const SHORTEST_PLOT: u32 = 10;

    /// Returns one round at rest, outside any script. All of the scene's agents must have places.
    pub fn still(scene: Arc<Scene>, view: View, round: u32) -> Self {
        Self {
            round,
            playhead: round.into(),
            progress: 1.0,
            plot_end: view.plot_ahead.unwrap_or(round).max(Self::SHORTEST_PLOT),
            has_plot: true,
            area: area_in_view(&scene, &view, round),
            caption: None,
            question: None,
            annotations: Annotations::default(),
            title_card: None,
            bitmap: None,
            demonstration: None,
            proposal: None,
            page: None,
            scene,
            view,
        }
    }

    /// Shows each movement of the round and of a script's gesture at its end.
    pub fn hold_still(&mut self) {
        self.progress = 1.0;
        self.playhead = self.playhead.ceil();
        if let Some((_, progress)) = &mut self.demonstration {
            *progress = 1.0;
        }
    }

    /// Returns how far agents that move have come from their places of the round before, from 0 to 1.
    pub(super) fn glide(&self) -> f64 {
        let share = self.playhead + 1.0 - f64::from(self.round);
        // The window's playhead may be elsewhere, while the engine is on its way there.
        if share > 0.0 { share.min(1.0) } else { 1.0 }
    }

    /// Returns the last round of which the frame draws anything.
    pub(super) fn last_drawn(&self) -> u32 {
        if self.has_plot { self.plot_end.max(self.round) } else { self.round }
    }

    /// Returns the last round that the frame needs. Only the plot's milestones need rounds that are not drawn.
    pub fn horizon(&self) -> u32 {
        if self.has_plot && self.view.shows_alone_or_as_detail(Extra::Milestones) {
            horizon(&self.scene.setup, self.last_drawn())
        } else {
            self.last_drawn()
        }
    }
}

/// Returns the part of the scene that the view's framing stands for in this round.
pub fn area_in_view(scene: &Scene, view: &View, round: u32) -> Rect {
    let placement = &scene.placement;
    if view.hides_truth() {
        if let Framing::HiddenArea(from, to) = view.framing {
            return Rect::from_two_pos(from.into(), to.into());
        } else if let Some(disguise) = Disguise::of(view, &scene.setup.drawn_network_at(round), scene.setup.rules.seed)
        {
            return frame_around(disguise.places);
        }
    }
    match &view.framing {
        Framing::Fit | Framing::HiddenArea(..) => {
            let beside = view.beside.iter().flat_map(|other| other.places(placement));
            frame_around(scene.places().map(|(_, place)| place).chain(beside))
        }
        Framing::On(names) => {
            let names: HashSet<&Name> = names.iter().collect();
            frame_around(scene.places().filter(|(name, _)| names.contains(name)).map(|(_, place)| place))
        }
        Framing::Area(from, to) => Rect::from_two_pos((*from).into(), (*to).into()),
    }
}
