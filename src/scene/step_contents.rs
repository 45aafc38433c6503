//! The names, edits, numbers and words that each step of a script holds.

use super::{Changes, Framing, MAX_SECONDS, OtherWorld, Placement, RightAnswer, SPEEDS, Setup, Step};
use crate::error::{Result, ensure};
use crate::network::{Agent, Edit};
use crate::protocol::Name;

#[derive(Default)]
struct Contents<'a> {
    names: Vec<&'a Name>,
    new_name: Option<&'a Name>,
    edits: &'a [Edit],
    changes: Vec<&'a Changes>,
    texts: Vec<&'a str>,
    points: Vec<(f32, f32)>,
    round: Option<u32>,
    seconds: Option<f64>,
    speed: Option<f64>,
}

impl Step {
    fn contents(&self) -> Contents<'_> {
        let mut contents = Contents::default();
        match self {
            Self::Caption(text) | Self::Notes(text) => contents.texts.push(text),
            Self::Ask(prediction) => {
                contents.texts.extend(prediction.texts());
                match &prediction.right {
                    RightAnswer::Choice(_) => {}
                    RightAnswer::Agents(names) => contents.names.extend(names),
                    RightAnswer::Round(round) => contents.round = Some(*round),
                }
            }
            Self::Point(_, trail) | Self::Draw(trail) => {
                contents.points.extend(trail.0.iter().map(|&(_, x, y)| (x, y)));
                contents.seconds = Some(trail.seconds());
            }
            Self::Title(heading, second, seconds, _) => {
                contents.texts.extend([heading.as_str(), second]);
                contents.seconds = Some(*seconds);
            }
            Self::Play(seconds) | Self::Pause(seconds) | Self::Picture(_, seconds) => contents.seconds = Some(*seconds),
            Self::PlayTo(round)
            | Self::Rewind(round)
            | Self::Jump(round)
            | Self::Rank(_, round)
            | Self::PlotAhead(round) => {
                contents.round = Some(*round);
            }
            Self::Speed(speed) => contents.speed = Some(*speed),
            Self::Select(name) | Self::HideTruth(name) | Self::Follow(name, _) => contents.names.push(name),
            Self::SelectLink(one, other) | Self::SelectOpinion(one, other) => contents.names.extend([one, other]),
            Self::Topic(topic) => contents.names.extend(topic.names()),
            Self::Highlight(names) | Self::Camera(Framing::On(names)) => contents.names.extend(names),
            Self::Camera(Framing::Area(from, to) | Framing::HiddenArea(from, to)) => contents.points.extend([from, to]),
            Self::Rename(old, new) => {
                contents.names.push(old);
                contents.new_name = Some(new);
            }
            Self::Move(name, to, seconds) => {
                contents.seconds = *seconds;
                contents.names.push(name);
                contents.points.push(*to);
            }
            // The agent that is placed need not exist.
            Self::Place(_, at) => contents.points.push(*at),
            Self::Edit(edit, seconds) => {
                contents.edits = std::slice::from_ref(edit);
                contents.seconds = *seconds;
            }
            Self::Edits(edits, seconds) => {
                contents.edits = edits;
                contents.seconds = *seconds;
            }
            Self::Set(changes) => contents.changes.push(changes),
            Self::Compare(world) | Self::ShowGhost(world) => match world {
                OtherWorld::Before | OtherWorld::Pinned(_) => {}
                OtherWorld::With(changes) | OtherWorld::Second(changes) => contents.changes.push(changes),
                OtherWorld::Named(name, changes) => {
                    contents.texts.push(name);
                    contents.changes.push(changes);
                }
            },
            Self::ShowPinned(runs) => {
                for run in runs.iter().flatten() {
                    contents.texts.push(&run.name);
                    contents.changes.push(&run.changes);
                }
            }
            Self::PlayUntilLearned
            | Self::Say(..)
            | Self::Wait
            | Self::Answer(_)
            | Self::Resolve
            | Self::Erase(_)
            | Self::ColourBy(_)
            | Self::Deselect
            | Self::StopFollowing
            | Self::PlotOf(_)
            | Self::EstimatesOf(_)
            | Self::Camera(Framing::Fit)
            | Self::Show(_)
            | Self::Hide(_)
            | Self::Reveal
            | Self::TakeBack(_)
            | Self::StopComparing
            | Self::StopRanking
            | Self::StopPlottingAhead
            | Self::HideGhost => {}
        }
        contents
    }

    /// Returns whether the show's clock runs during this step, if it can be done.
    pub fn takes_time(&self) -> bool {
        let plays = matches!(self, Self::PlayTo(_) | Self::PlayUntilLearned | Self::Play(_) | Self::Rewind(_));
        let holds = matches!(self, Self::Title(..) | Self::Picture(..) | Self::Pause(_) | Self::Wait);
        plays || holds || self.is_gesture()
    }

    /// Returns whether this step is shown as a movement of the pointer.
    pub fn is_gesture(&self) -> bool {
        matches!(self, Self::Edit(..) | Self::Edits(..) | Self::Move(..))
    }

    /// Returns the edits that this step makes.
    pub fn edits(&self) -> &[Edit] {
        self.contents().edits
    }

    /// Returns the user's own words in this step.
    pub fn texts(&self) -> Vec<&str> {
        self.contents().texts
    }

    /// Returns the agents that this step selects, follows, points out, frames, moves or renames.
    pub fn shown_agents(&self) -> Vec<&Name> {
        self.contents().names
    }

    /// Returns all the agents that this step needs.
    pub fn mentions(&self) -> Vec<&Name> {
        let Contents { mut names, edits, changes, .. } = self.contents();
        names.extend(edits.iter().flat_map(Edit::mentions));
        for changes in changes {
            names.extend(changes.agreement.iter().flat_map(|agreement| agreement.readings.keys()));
            names.extend(changes.radio.iter().flat_map(|radio| radio.ranges.keys().chain(radio.routes.keys())));
        }
        names
    }

    /// Returns the agents that this step brings in.
    pub(super) fn introduces(&self) -> Vec<&Name> {
        let contents = self.contents();
        let mut agents: Vec<&Agent> = contents.edits.iter().filter_map(Edit::newcomer).collect();
        for changes in contents.changes {
            agents.extend(changes.agents.iter().flatten());
            agents.extend(changes.listed_events().filter_map(|event| event.edit.newcomer()));
        }
        agents.into_iter().map(|agent| &agent.name).chain(contents.new_name).collect()
    }

    pub fn validate(&self) -> Result<()> {
        let Contents { names: _, new_name: _, edits: _, texts: _, changes, points, round, seconds, speed } =
            self.contents();
        if let Self::Ask(prediction) = self {
            prediction.validate()?;
        } else if let Self::Point(_, trail) | Self::Draw(trail) = self {
            trail.validate()?;
        } else if let Self::Say(_, trim) = self {
            trim.validate()?;
        }
        if let Some(round) = round {
            Setup::check_round(round)?;
        }
        if let Some(seconds) = seconds {
            ensure((0.0..=MAX_SECONDS).contains(&seconds), || {
                format!("A step lasts from 0 to {MAX_SECONDS} seconds, not {seconds}.")
            })?;
        }
        if let Some(speed) = speed {
            ensure(SPEEDS.contains(&speed), || {
                format!("Speed is from {} to {} rounds a second, not {speed}.", SPEEDS.start(), SPEEDS.end())
            })?;
        }
        for point in points {
            Placement::check_point(point)?;
        }
        for changes in changes {
            changes.validate()?;
        }
        Ok(())
    }
}
