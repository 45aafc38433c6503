//! The steps that lessons and videos are made of.

use std::ops::RangeInclusive;
use std::sync::Arc;

use emath::Rect;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::file::is_default;
use super::{Changes, Extra, Prediction, SavedPinnedRun, Scene, Selection, Spot, Trail};
use crate::limits::MAX_COORDINATE;
use crate::media::Attachment;
use crate::media::sound::Trim;
use crate::network::Edit;
use crate::protocol::Name;
use crate::protocol::agreement::Method;

/// The speeds that a script may play at, in rounds per second.
pub const SPEEDS: RangeInclusive<f64> = 0.01..=1_000_000.0;
/// No step lasts longer than this.
pub const MAX_SECONDS: f64 = 3600.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// A caption stays until the next one, and an empty one clears it.
    Caption(String),
    /// Shows a title card with a heading and a second line, for this many seconds. It may have a picture above them.
    Title(String, String, f64, #[serde(default, skip_serializing_if = "Option::is_none")] Option<Attachment>),
    /// Begins a clip, which plays on while the next steps run. See [`Step::waits_for_voice`].
    Say(Attachment, #[serde(default, skip_serializing_if = "is_default")] Trim),
    /// Shows a picture in place of the network for this many seconds, and on while the voice or a `Wait` is waited for.
    Picture(Attachment, f64),
    PlayTo(u32),
    PlayUntilLearned,
    /// Plays for this many seconds.
    Play(f64),
    /// Holds still for this many seconds.
    Pause(f64),
    /// A lesson waits for "Next"; a video, for long enough to read the caption.
    Wait,
    /// Whether this page gives an answer, which a handout can leave out.
    Answer(bool),
    /// Shows a question until the page ends. One about a round shows the plot too.
    Ask(Arc<Prediction>),
    /// Shows the answer to the latest question that has had none, until the page ends.
    Resolve,
    /// What the lecturer reads on this page, and the room does not see.
    Notes(String),
    /// Moves a laser dot or a spotlight along the trail, while the next steps go on.
    Point(Spot, Arc<Trail>),
    /// Draws a stroke of ink along the trail, while the next steps go on. It stays until the page ends.
    Draw(Arc<Trail>),
    /// Takes away this many strokes, the latest first.
    Erase(usize),
    /// Sweeps the playhead to this round, backwards or forwards.
    Rewind(u32),
    /// Puts the playhead on this round at once.
    Jump(u32),
    /// Rounds per second.
    Speed(f64),
    ColourBy(Colouring),
    Select(Name),
    /// Selects the link from the first agent, the sender, to the second, the receiver.
    SelectLink(Name, Name),
    /// Selects the first agent's opinion of the second. The slide says why the opinion is what it is.
    SelectOpinion(Name, Name),
    Deselect,
    /// The colouring and the charts stay about this while other things are selected. With `Nothing`, they are about
    /// the selection, as they are at first.
    Topic(Selection),
    /// Shows one phase of the playhead's round, as this legitimate agent goes through it.
    Follow(Name, Phase),
    StopFollowing,
    PlotOf(Measure),
    /// Chooses the method whose estimates are written beside the agents, while they agree on a value.
    EstimatesOf(Method),
    Highlight(Vec<Name>),
    Camera(Framing),
    Show(Extra),
    Hide(Extra),
    /// Shows only what this legitimate agent knows.
    HideTruth(Name),
    Reveal,
    /// Shows the edit as a gesture. Like `Edits` and `Move`, it may say for how many seconds.
    Edit(Edit, #[serde(default, skip_serializing_if = "Option::is_none")] Option<f64>),
    /// Several edits as one gesture. A cut and a link that share an end are drawn as rewiring.
    Edits(Vec<Edit>, #[serde(default, skip_serializing_if = "Option::is_none")] Option<f64>),
    /// Takes these edits off the timeline at once, as undo does.
    TakeBack(Vec<Edit>),
    /// Gives the first agent the second name, from here on. Its luck stays the same.
    Rename(Name, Name),
    Move(Name, (f32, f32), #[serde(default, skip_serializing_if = "Option::is_none")] Option<f64>),
    /// Puts an agent, which need not exist yet, somewhere at once.
    Place(Name, (f32, f32)),
    Set(Box<Changes>),
    /// Shows another world beside this one. Later edits change only this one; see [`super::Comparison::share_rules`].
    Compare(OtherWorld),
    StopComparing,
    /// Marks the edits that would matter most in this round, until the run is changed.
    Rank(Ranked, u32),
    StopRanking,
    /// Makes the plot behave as the window's does: it shows the run up to this round, beyond the playhead too, and
    /// each later change of the run leaves a ghost.
    PlotAhead(u32),
    StopPlottingAhead,
    /// Draws the curve of this world as the ghost, the dashed run from before a change.
    ShowGhost(OtherWorld),
    HideGhost,
    /// Draws these runs on the plot. With none, it draws the scene's own pinned runs, as it does at first.
    ShowPinned(Option<Vec<SavedPinnedRun>>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OtherWorld {
    /// The world as it was before the script's last change, or else before the scene's last edits.
    Before,
    /// The pinned run with this name.
    Pinned(String),
    /// The present world, with these parts replaced.
    With(Box<Changes>),
    /// The present world with these parts replaced, shown under this name.
    Named(String, Box<Changes>),
    /// Like `With`, but it stands after the present world: to its right, or under it.
    Second(Box<Changes>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ranked {
    /// The new links that help most.
    Links,
    /// The cuts that hurt most.
    Cuts,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Colouring {
    /// What all believe of each agent.
    #[default]
    All,
    /// What the selected agent believes of each.
    BySelected,
    /// What each believes of the selected agent.
    OfSelected,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Framing {
    /// The whole network.
    #[default]
    Fit,
    On(Vec<Name>),
    /// The area between these top left and bottom right corners.
    Area((f32, f32), (f32, f32)),
    /// Like `Area`, but for the ring in which the agents stand while the truth is hidden. No other framing applies to
    /// that ring.
    HiddenArea((f32, f32), (f32, f32)),
}

impl Framing {
    /// Frames as much of this area as a scene file allows.
    pub fn of_area(area: Rect, is_truth_hidden: bool) -> Self {
        let [from, to] = [area.min, area.max].map(|corner| Rect::ZERO.expand(MAX_COORDINATE).clamp(corner).into());
        if is_truth_hidden { Self::HiddenArea(from, to) } else { Self::Area(from, to) }
    }
}

/// A part of a round, as one agent goes through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
pub enum Phase {
    Observe,
    Trust,
    Send,
    Average,
}

impl Phase {
    /// Returns the next phase of the same round, or `None` after the last.
    pub fn next(self) -> Option<Self> {
        Self::VARIANTS.get(self as usize + 1).copied()
    }

    pub fn previous(self) -> Option<Self> {
        Some(Self::VARIANTS[(self as usize).checked_sub(1)?])
    }
}

/// What the plot shows of each round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Measure {
    /// The mean squared error, with its range over agents.
    #[default]
    Error,
    WrongOpinions,
}

impl Scene {
    /// This scene with `steps` as its script, preceded by whatever takes it back to `opening` first.
    ///
    /// So a scene can be saved halfway through its own story, and still tell it from the start.
    pub fn with_script(mut self, opening: &Self, steps: &[Step]) -> Self {
        let back = if self.script_edited {
            Changes::in_full(&self, opening)
        } else {
            // The events are always listed, so that edits made later stay out of the story.
            Changes { events: Some(opening.setup.events.to_vec()), ..Changes::between(&self, opening) }
        };
        self.script = Arc::new(std::iter::once(Step::Set(Box::new(back))).chain(steps.iter().cloned()).collect());
        self
    }

    /// Makes the starting network part of the script before it is replaced, so that the script still finds its agents.
    pub fn keep_network_for_script(&mut self) {
        if self.script.is_empty() {
            return;
        }
        let script = Arc::make_mut(&mut self.script);
        if !matches!(script[0], Step::Set(_)) {
            script.insert(0, Step::Set(Box::default()));
        }
        let (Step::Set(opening), start) = (&mut script[0], &self.setup.start) else { return };
        opening.agents.get_or_insert_with(|| start.agents().cloned().collect());
        opening.links.get_or_insert_with(|| start.named_links().collect());
        opening.events.get_or_insert_with(|| self.setup.events.to_vec());
        opening.luck_names.get_or_insert_with(|| self.setup.rules.luck_names.clone());
        if opening.radio.is_none() && !opening.no_radio {
            opening.radio.clone_from(&self.setup.rules.radio);
            opening.no_radio = !self.setup.has_radio();
        }
        for name in self.setup.all_names() {
            if let Some(at) = self.placement.get(name) {
                opening.positions.entry(name.clone()).or_insert(at.into());
            }
        }
    }
}
