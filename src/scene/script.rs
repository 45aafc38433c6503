//! The steps that lessons and videos are made of.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::{Changes, Placement, Scene, Setup};
use crate::error::{Result, ensure};
use crate::network::{Agent, Edit};
use crate::protocol::Name;
use crate::protocol::agreement::Method;

/// Rounds per second.
pub const SPEEDS: RangeInclusive<f64> = 0.01..=1_000_000.0;
/// Of one step.
pub const MAX_SECONDS: f64 = 3600.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// Stays until the next one; an empty one clears it.
    Caption(String),
    /// Heading, second line, seconds.
    Title(String, String, f64),
    PlayTo(u32),
    PlayUntilLearned,
    /// Seconds.
    Play(f64),
    /// Seconds.
    Pause(f64),
    /// A lesson waits for "Next"; a video, for long enough to read the caption.
    Wait,
    /// Whether this page gives an answer, which a handout can leave out.
    Answer(bool),
    /// Sweeps the playhead to this round, backwards or forwards.
    Rewind(u32),
    /// Puts the playhead on this round at once.
    Jump(u32),
    /// Rounds per second.
    Speed(f64),
    ColourBy(Colouring),
    Select(Name),
    /// Sender, receiver.
    SelectLink(Name, Name),
    /// Observer, subject. The slide says why the opinion is what it is.
    SelectOpinion(Name, Name),
    Deselect,
    /// Shows one phase of the playhead's round, as this legitimate agent goes through it.
    Follow(Name, Phase),
    StopFollowing,
    PlotOf(Measure),
    /// Whose estimates stand beside the agents, while they agree on a value.
    EstimatesOf(Method),
    Highlight(Vec<Name>),
    Camera(Framing),
    Show(Extra),
    Hide(Extra),
    /// Shows only what this legitimate agent knows.
    HideTruth(Name),
    Reveal,
    Edit(Edit),
    /// Several edits as one gesture. A cut and a link that share an end are drawn as rewiring.
    Edits(Vec<Edit>),
    /// Takes these edits off the timeline at once, as undo does.
    TakeBack(Vec<Edit>),
    Move(Name, (f32, f32)),
    /// Puts an agent, which need not exist yet, somewhere at once.
    Place(Name, (f32, f32)),
    Set(Box<Changes>),
    /// Shows another world beside this one. Later edits change only this one; see [`super::Comparison::share_rules`].
    Compare(OtherWorld),
    StopComparing,
    /// Marks the edits that would matter most in this round, until the run is changed.
    Rank(Ranked, u32),
    StopRanking,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum OtherWorld {
    /// As it was before the script's last change, or else before the scene's last edits.
    Before,
    /// By its name.
    Pinned(String),
    /// The present world, with these parts replaced.
    With(Box<Changes>),
    /// The same, under a name.
    Named(String, Box<Changes>),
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
    /// Top left, bottom right.
    Area((f32, f32), (f32, f32)),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Extra {
    Plot,
    Assumptions,
    /// α and β of the selected link.
    Evidence,
    /// The two distributions of α.
    Distributions,
    Matrix,
    /// Each agent's opinions, beside it.
    Strips,
    /// The sources of the selected opinion.
    Trace,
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
    /// Within the same round.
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

impl Step {
    pub fn edits(&self) -> &[Edit] {
        match self {
            Self::Edit(edit) => std::slice::from_ref(edit),
            Self::Edits(edits) => edits,
            _ => &[],
        }
    }

    fn changes(&self) -> Option<&Changes> {
        match self {
            Self::Set(changes) | Self::Compare(OtherWorld::With(changes) | OtherWorld::Named(_, changes)) => {
                Some(changes)
            }
            _ => None,
        }
    }

    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Title(_, _, seconds) | Self::Play(seconds) | Self::Pause(seconds) => {
                ensure((0.0..=MAX_SECONDS).contains(seconds), || {
                    format!("A step lasts from 0 to {MAX_SECONDS} seconds, not {seconds}.")
                })
            }
            Self::PlayTo(round) | Self::Rewind(round) | Self::Jump(round) | Self::Rank(_, round) => {
                Setup::check_round(*round)
            }
            Self::Speed(speed) => ensure(SPEEDS.contains(speed), || {
                format!("Speed is from {} to {} rounds a second, not {speed}.", SPEEDS.start(), SPEEDS.end())
            }),
            Self::Move(_, at) | Self::Place(_, at) => Placement::check_point(*at),
            Self::Camera(Framing::Area(from, to)) => Placement::check_point(*from).and(Placement::check_point(*to)),
            _ => self.changes().map_or(Ok(()), Changes::validate),
        }
    }

    /// The agents that this step brings in.
    pub(super) fn introduces(&self) -> Vec<&Name> {
        let mut agents: Vec<&Agent> = self.edits().iter().filter_map(Edit::newcomer).collect();
        if let Some(changes) = self.changes() {
            agents.extend(changes.agents.iter().flatten());
            agents.extend(changes.listed_events().filter_map(|event| event.edit.newcomer()));
        }
        agents.into_iter().map(|agent| &agent.name).collect()
    }

    /// The agents that this step needs.
    pub fn mentions(&self) -> Vec<&Name> {
        match self {
            Self::Select(name) | Self::HideTruth(name) | Self::Move(name, _) | Self::Follow(name, _) => vec![name],
            Self::SelectLink(one, other) | Self::SelectOpinion(one, other) => vec![one, other],
            Self::Highlight(names) | Self::Camera(Framing::On(names)) => names.iter().collect(),
            Self::Set(changes) | Self::Compare(OtherWorld::With(changes) | OtherWorld::Named(_, changes)) => {
                changes.agreement.iter().flat_map(|agreement| agreement.readings.keys()).collect()
            }
            _ => self.edits().iter().flat_map(Edit::mentions).collect(),
        }
    }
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
            Changes { events: Some(opening.setup.events.clone()), ..Changes::between(&self, opening) }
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
        opening.events.get_or_insert_with(|| self.setup.events.clone());
        opening.luck_names.get_or_insert_with(|| self.setup.rules.luck_names.clone());
        for name in self.setup.all_names() {
            if let Some(at) = self.placement.get(name) {
                opening.positions.entry(name.clone()).or_insert(at.into());
            }
        }
    }
}
