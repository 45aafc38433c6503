//! Removes undone edits, hesitations and restless camera moves from a recording. The run still ends as it did.

use emath::Rect;

use super::split::join_neighbours;
use super::{EditedScript, hundredths};
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::{Framing, Step};
use crate::show::compiler::units_of_work;
use crate::show::{Show, Stage};
use crate::view::Selection;
use crate::words::{capitalised, clock_time, count, reading_seconds};

/// A pause of more seconds than this is taken for a hesitation, unless there are numbers to read.
const LONGEST_PAUSE: f64 = 1.0;
const LONGEST_PAUSE_TO_STUDY: f64 = 5.0;
/// A move of the camera is dropped if the next follows within this many seconds.
const FIDGET: f64 = 1.5;
/// A viewer needs this long to notice a new caption.
const TO_NOTICE: f64 = 0.7;

const NOTHING_TO_TIDY: &str = "There is nothing to tidy up.";

impl Show {
    /// Does what [`super::ScriptEdit::Tidy`] does, with pauses. It compiles the script several times over.
    pub async fn tidied(&self, progress: &Progress) -> Result<EditedScript> {
        const COMPILATIONS: u64 = 5;
        progress.expect(COMPILATIONS * units_of_work(&self.steps));
        let mut show = self.with_steps(&self.steps, progress).await?;
        let mut dropped = 0;
        while let Some((steps, edits)) = show.without_undone_edits() {
            show = show.with_steps(&steps, progress).await?;
            dropped += edits;
        }
        let (steps, merged) = show.with_steady_camera();
        show = show.with_steps(&steps, progress).await?;
        let (steps, shortened) = show.with_short_pauses();
        show = show.with_steps(&steps, progress).await?;
        let (steps, held) = show.with_readable_captions();
        let seconds = show.with_steps(&steps, progress).await?.seconds();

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

    fn with_steady_camera(&self) -> (Vec<Step>, usize) {
        let moves: Vec<usize> =
            (0..self.steps.len()).filter(|&place| matches!(self.steps[place], Step::Camera(_))).collect();
        let is_fidget = |pair: &&[usize]| {
            let time = self.start_of(pair[0]);
            // A camera step at time 0 sets the first view, and so does not count as a move.
            time > 0.0 && self.start_of(pair[1]) - time < FIDGET
        };
        let fidgets: Vec<usize> = moves.windows(2).filter(is_fidget).map(|pair| pair[0]).collect();
        let mut settled: Vec<usize> =
            moves.iter().copied().filter(|place| fidgets.binary_search(place).is_err()).collect();
        settled.dedup_by(|next, kept| is_nearly_same_area(&self.steps[*kept], &self.steps[*next]));
        let is_kept = |place: &usize| moves.binary_search(place).is_err() || settled.binary_search(place).is_ok();
        let kept = (0..self.steps.len()).filter(is_kept);
        let mut steps: Vec<Step> = kept.map(|place| self.steps[place].clone()).collect();
        join_neighbours(&mut steps, 0);
        (steps, moves.len() - settled.len())
    }

    /// Returns how much longer this step's caption shows than it takes to read. That is negative if it goes too soon.
    fn time_to_spare(&self, place: usize) -> f64 {
        let times = self.times_of(place);
        match &self.steps[place] {
            // A spoken caption lasts as long as its voice, and need not be read.
            Step::Caption(_) if self.voice_of(place).is_some() => f64::INFINITY,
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
                    let stage = self.stage_before(place);
                    // A pause in which the voice, the pointer or the pen is at work is no hesitation.
                    let start = self.start_of(place);
                    let speaking = self.utterance_going_on(place, start).map_or(0.0, |it| it.times.end - start);
                    let longest = (speaking + longest_pause(stage)).max(stage.annotations.end() - start);
                    let excess = (*seconds - longest).min(to_spare - 0.01);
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
        let mut steps = Vec::new();
        let mut copied = 0;
        let mut held = 0;
        for place in 0..self.steps.len() {
            let lacking = -self.time_to_spare(place);
            if lacking > 0.0
                && let Some(next) = self.next_caption(place)
            {
                // The pause goes where the picture is still the one that the caption speaks of.
                let last_timed = (place..next).rfind(|&step| self.played[step].seconds > 0.0).unwrap_or(place);
                steps.extend_from_slice(&self.steps[copied..=last_timed]);
                steps.push(Step::Pause(hundredths(lacking + 0.01)));
                copied = last_timed + 1;
                held += 1;
            }
        }
        steps.extend_from_slice(&self.steps[copied..]);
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
