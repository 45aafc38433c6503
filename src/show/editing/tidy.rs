//! Removes undone edits, hesitations and restless camera moves from a recording. The run still ends as it did.

use emath::Rect;

use super::split::join_neighbours;
use super::{EditedScript, hundredths};
use crate::error::Result;
use crate::scene::{Changes, Framing, Step};
use crate::show::{Show, Stage, reading_seconds};
use crate::view::Selection;
use crate::words::{capitalised, clock_time, count};

/// A pause of more seconds than this is taken for a hesitation, unless there are numbers to read.
const LONGEST_PAUSE: f64 = 1.0;
const LONGEST_PAUSE_TO_STUDY: f64 = 5.0;
/// A move of the camera is dropped if the next follows within this many seconds.
const FIDGET: f64 = 1.5;
/// A viewer needs this long to notice a new caption.
const TO_NOTICE: f64 = 0.7;

const NOTHING_TO_TIDY: &str = "There is nothing to tidy up.";

impl Show {
    pub(super) fn tidied(&self) -> Result<EditedScript> {
        let mut show = self.with_steps(&self.steps)?;
        let mut dropped = 0;
        while let Some((without, edits)) = show.without_next_undone_edits() {
            show = without;
            dropped += edits;
        }
        let (steps, merged) = show.with_steady_camera();
        let show = show.with_steps(&steps)?;
        let (steps, shortened) = show.with_short_pauses();
        let show = show.with_steps(&steps)?;
        let (steps, held) = show.with_readable_captions();
        let seconds = show.with_steps(&steps)?.seconds();

        let deeds = [
            (dropped, format!("dropped {}", count(dropped, "undone edit"))),
            (shortened, format!("shortened {}", count(shortened, "pause"))),
            (merged, format!("merged away {}", count(merged, "camera move"))),
            (held, format!("held {} longer", count(held, "caption"))),
        ];
        let deeds: Vec<String> = deeds.into_iter().filter(|(times, _)| *times > 0).map(|(_, deed)| deed).collect();
        if deeds.is_empty() {
            return Ok(EditedScript { report: Some(NOTHING_TO_TIDY.into()), ..self.unedited() });
        }
        let report = format!(
            "{}. It lasts {}, instead of {}.",
            capitalised(&deeds.join(", ")),
            clock_time(seconds),
            clock_time(self.seconds())
        );
        Ok(EditedScript { report: Some(report), ..show.script(steps, 0..0) })
    }

    /// Drops the first edit that is undone later, with its undoing. Returns that show, and how many edits it lacks.
    fn without_next_undone_edits(&self) -> Option<(Self, usize)> {
        for first in (0..self.steps.len()).filter(|&place| self.is_gesture(place)) {
            let Some(last) = self.step_that_undoes(first) else { continue };
            let is_dropped = |place: usize| (first..=last).contains(&place) && self.changes_scene(place);
            let kept = (0..self.steps.len()).filter(|&place| !is_dropped(place));
            let without = self.with_steps(&kept.map(|place| self.steps[place].clone()).collect::<Vec<_>>()).ok()?;
            if is_same_world(without.stage_before(usize::MAX), self.stage_before(usize::MAX)) {
                return Some((without, (first..last).filter(|&place| self.is_gesture(place)).count()));
            }
        }
        None
    }

    fn is_gesture(&self, place: usize) -> bool {
        matches!(self.steps[place], Step::Edit(_) | Step::Edits(_) | Step::Move(..))
            && self.played[place].problem.is_none()
    }

    fn changes_scene(&self, place: usize) -> bool {
        matches!(
            self.steps[place],
            Step::Edit(_) | Step::Edits(_) | Step::Move(..) | Step::Set(_) | Step::TakeBack(_) | Step::Rename(..)
        )
    }

    /// Returns the step after which the scene is as it was before this edit. It returns none if a caption, a comparison
    /// or the like comes between the two, since the edit was then made on purpose.
    fn step_that_undoes(&self, edit: usize) -> Option<usize> {
        let makes_a_point = |step: &Step| {
            matches!(
                step,
                Step::Caption(_)
                    | Step::Title(..)
                    | Step::Wait
                    | Step::Compare(_)
                    | Step::Rank(..)
                    | Step::PlayUntilLearned
            )
        };
        let before = &self.stage_before(edit).scene;
        let later = (edit + 1..self.steps.len()).take_while(|&place| !makes_a_point(&self.steps[place]));
        later
            .filter(|&place| self.changes_scene(place))
            .find(|&place| Changes::between(before, &self.stage_before(place + 1).scene) == Changes::default())
    }

    fn with_steady_camera(&self) -> (Vec<Step>, usize) {
        let moves: Vec<usize> =
            (0..self.steps.len()).filter(|&place| matches!(self.steps[place], Step::Camera(_))).collect();
        let is_fidget = |pair: &&[usize]| {
            let time = self.start_of(pair[0]);
            // A camera step at time 0 sets the first view, and so does not count as a move.
            time > 0.0 && self.start_of(pair[1]) - time < FIDGET
        };
        let fidgets: Vec<usize> = moves.windows(2).filter(is_fidget).map(|pair| pair[0]).collect();
        let mut settled: Vec<usize> = moves.iter().copied().filter(|place| !fidgets.contains(place)).collect();
        settled.dedup_by(|next, kept| is_nearly_same_area(&self.steps[*kept], &self.steps[*next]));
        let kept = (0..self.steps.len()).filter(|place| !moves.contains(place) || settled.contains(place));
        let mut steps: Vec<Step> = kept.map(|place| self.steps[place].clone()).collect();
        join_neighbours(&mut steps, 0);
        (steps, moves.len() - settled.len())
    }

    /// Returns how much longer this step's caption shows than it takes to read. That is negative if it goes too soon.
    fn time_to_spare(&self, place: usize) -> f64 {
        let times = self.times_of(place);
        match &self.steps[place] {
            // The last caption is left out, because the hold at the show's end already lasts until it has been read.
            Step::Caption(text) if !text.trim().is_empty() && self.next_caption(place).is_some() => {
                times.end - times.start - reading_seconds(text) - TO_NOTICE
            }
            _ => f64::INFINITY,
        }
    }

    fn with_short_pauses(&self) -> (Vec<Step>, usize) {
        let mut steps = self.steps.clone();
        let mut shortened = 0;
        let mut to_spare = f64::INFINITY;
        for (place, step) in steps.iter_mut().enumerate() {
            match step {
                Step::Caption(_) => to_spare = self.time_to_spare(place),
                Step::Pause(seconds) => {
                    let excess = (*seconds - longest_pause(self.stage_before(place))).min(to_spare - 0.01);
                    if excess >= 0.1 {
                        *seconds = hundredths(*seconds - excess);
                        to_spare -= excess;
                        shortened += 1;
                    }
                }
                _ => {}
            }
        }
        (steps, shortened)
    }

    fn with_readable_captions(&self) -> (Vec<Step>, usize) {
        let mut steps = self.steps.clone();
        let mut held = 0;
        for place in (0..self.steps.len()).rev() {
            let lacking = -self.time_to_spare(place);
            if lacking > 0.0
                && let Some(next) = self.next_caption(place)
            {
                // The pause goes where the picture is still the one that the caption speaks of.
                let last_timed = (place..next).rfind(|&step| self.played[step].seconds > 0.0).unwrap_or(place);
                steps.insert(last_timed + 1, Step::Pause(hundredths(lacking + 0.01)));
                held += 1;
            }
        }
        join_neighbours(&mut steps, 0);
        (steps, held)
    }
}

fn is_nearly_same_area(one: &Step, other: &Step) -> bool {
    let area = |step: &Step| match *step {
        Step::Camera(Framing::Area(from, to) | Framing::HiddenArea(from, to)) => {
            Some(Rect::from_two_pos(from.into(), to.into()))
        }
        _ => None,
    };
    area(one)
        .zip(area(other))
        .is_some_and(|(one, other)| one.min.distance(other.min).max(one.max.distance(other.max)) < 0.01 * one.width())
}

fn longest_pause(stage: &Stage) -> f64 {
    let view = &stage.view;
    let has_numbers =
        view.following.is_some() || view.ranking.is_some() || matches!(view.topic(), Selection::Opinion(..));
    if has_numbers { LONGEST_PAUSE_TO_STUDY } else { LONGEST_PAUSE }
}

fn is_same_world(one: &Stage, other: &Stage) -> bool {
    one.round == other.round && one.scene.setup == other.scene.setup
}
