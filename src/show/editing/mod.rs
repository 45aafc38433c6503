//! Changes of a script. Each is worked out from the script's show, which knows when every step happens.

mod pages;
mod splice;
mod split;
mod tidy;
mod undone;
mod voice;

use std::ops::Range;
use std::sync::Arc;

pub use pages::PageEdit;
pub use splice::Splice;

use super::{Motion, Show, Stage, hundredths, transition};
use crate::error::{Result, ensure};
use crate::media::Attachment;
use crate::media::sound::Trim;
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::scene::{MAX_SECONDS, SPEEDS, Scene, Step};

/// The shortest time that a step is given.
const LEAST_SECONDS: f64 = 0.05;

/// A step is named by its index among the show's steps, which is called its place. Times are the show's seconds.
#[derive(Clone)]
pub enum ScriptEdit {
    Insert {
        step: Step,
        time: f64,
    },
    Replace {
        place: usize,
        step: Step,
    },
    Delete(Range<usize>),
    MoveTo {
        steps: Range<usize>,
        time: f64,
    },
    MoveEarlier(Range<usize>),
    MoveLater(Range<usize>),
    Retime {
        place: usize,
        seconds: f64,
    },
    /// Gives a caption or a `Say` this clip, or a title or a `Picture` this picture.
    Attach {
        place: usize,
        attachment: Attachment,
        trim: Trim,
    },
    /// Replaces the files of these names throughout, since the user has found the one of the step at `place`.
    Found {
        place: usize,
        found: Vec<(String, Attachment)>,
    },
    TrimBefore(f64),
    TrimAfter(f64),
    Tidy,
    Pages(PageEdit),
}

pub struct EditedScript {
    opening: Arc<Scene>,
    steps: Vec<Step>,
    /// The steps that were inserted, moved or changed.
    pub touched: Range<usize>,
    /// A sentence on what was done, where that is not plain to see.
    pub report: Option<String>,
}

impl EditedScript {
    /// Returns the scene with this as its script. The scene's own run stays as it is.
    pub fn in_scene(&self, scene: &Scene) -> Scene {
        if self.steps.is_empty() {
            return Scene { script: Arc::default(), script_edited: false, lesson: false, ..scene.clone() };
        }
        Scene { script_edited: true, ..scene.clone() }.with_script(&self.opening, &self.steps)
    }
}

impl ScriptEdit {
    /// Returns the name of the undo step.
    pub fn name(&self) -> String {
        match self {
            Self::Insert { .. } => "Insert a step".into(),
            Self::Replace { place, .. } => format!("Change step {}", place + 1),
            Self::Delete(_) => "Delete steps".into(),
            Self::MoveTo { .. } | Self::MoveEarlier(_) | Self::MoveLater(_) => "Move steps".into(),
            Self::Retime { .. } => "Retime a step".into(),
            Self::Attach { attachment, .. } => format!("Add {}", attachment.label()),
            Self::Found { .. } => "Find a missing file".into(),
            Self::TrimBefore(_) => "Trim the start".into(),
            Self::TrimAfter(_) => "Trim the end".into(),
            Self::Tidy => "Tidy up".into(),
            Self::Pages(edit) => edit.name(),
        }
    }

    /// Returns whether this edit is repeated while the user types or drags a value. Such repeats make one undo step.
    pub fn is_continuous(&self) -> bool {
        matches!(
            self,
            Self::Replace { .. }
                | Self::Retime { .. }
                | Self::Pages(PageEdit::Caption(..) | PageEdit::Notes(..) | PageEdit::Ask(..))
        )
    }

    fn steps(&self) -> Range<usize> {
        match self {
            Self::Replace { place, .. }
            | Self::Retime { place, .. }
            | Self::Attach { place, .. }
            | Self::Found { place, .. } => *place..place + 1,
            Self::Delete(steps) | Self::MoveTo { steps, .. } | Self::MoveEarlier(steps) | Self::MoveLater(steps) => {
                steps.clone()
            }
            _ => 0..0,
        }
    }
}

impl Show {
    pub fn edited(&self, edit: &ScriptEdit) -> Result<EditedScript> {
        let chosen = edit.steps();
        ensure(self.steps.get(chosen.clone()).is_some(), || "That step is no longer there.")?;
        let with_voice = self.with_own_voice(chosen.clone());
        let mut steps = self.steps.clone();
        let edited = match edit.clone() {
            ScriptEdit::Insert { step, time } => self.inserted(step, time),
            ScriptEdit::Replace { place, step } => {
                steps[place] = step;
                self.script(steps, chosen)
            }
            ScriptEdit::Delete(_) => {
                steps.drain(with_voice);
                self.script(steps, 0..0)
            }
            ScriptEdit::MoveTo { time, .. } => self.moved_to_time(with_voice, time),
            ScriptEdit::MoveEarlier(_) => {
                // The steps pass a caption and its voice together, so that those two stay side by side.
                let passes_both = chosen.start >= 2 && self.voice_of(chosen.start - 2) == Some(chosen.start - 1);
                self.moved(steps, with_voice, chosen.start.saturating_sub(if passes_both { 2 } else { 1 }))
            }
            ScriptEdit::MoveLater(_) => {
                let passed = self.with_own_voice(with_voice.end..(with_voice.end + 1).min(self.steps.len()));
                self.moved(steps, with_voice, passed.end)
            }
            ScriptEdit::Retime { place, seconds } => {
                self.retimed(place, hundredths(seconds.clamp(LEAST_SECONDS, MAX_SECONDS)))
            }
            ScriptEdit::Attach { place, attachment, trim } => self.with_attachment(place, attachment, trim),
            ScriptEdit::Found { found, .. } => self.with_found(&found, chosen),
            ScriptEdit::TrimBefore(time) => self.trimmed_before(time),
            ScriptEdit::TrimAfter(time) => self.trimmed_after(time),
            ScriptEdit::Tidy => self.tidied(&Progress::default()).at_once()?,
            ScriptEdit::Pages(edit) => self.with_pages_edited(edit)?,
        };
        for step in &edited.steps {
            step.validate()?;
        }
        Ok(edited)
    }

    /// Returns the script as it is, but marked as edited, so that later changes of the scene no longer change it.
    pub fn unedited(&self) -> EditedScript {
        self.script(self.steps.clone(), 0..0)
    }

    /// Returns whether [`ScriptEdit::Retime`] changes this step. The length of a caption that lasts across a `Wait` is
    /// fixed.
    pub fn can_retime(&self, place: usize) -> bool {
        match &self.steps[place] {
            Step::Caption(text) => {
                let until = self.next_caption(place).unwrap_or(self.steps.len());
                !text.is_empty() && !self.steps[place..until].contains(&Step::Wait)
            }
            Step::Title(..) | Step::Picture(..) | Step::Pause(_) | Step::Play(_) => true,
            Step::PlayTo(_) | Step::PlayUntilLearned | Step::Edit(..) | Step::Edits(..) | Step::Move(..) => {
                self.played[place].seconds > 0.0
            }
            _ => false,
        }
    }

    fn script(&self, steps: Vec<Step>, touched: Range<usize>) -> EditedScript {
        EditedScript { opening: self.opening.clone(), steps, touched, report: None }
    }

    fn inserted(&self, step: Step, mut time: f64) -> EditedScript {
        let cue = self.at(time).cue;
        let place = if matches!(cue.motion, Motion::Title(_)) && time > cue.start {
            // The playhead rests early in a new title, and what is added next is meant to follow that.
            Some(cue.step + 1)
        } else if matches!(step, Step::Title(..)) {
            // A title that is put where a sentence begins would otherwise wait for its end, once that is spoken.
            self.sentence_beginning_at(time).or(self.caption_beginning_at(time))
        } else {
            None
        };
        if let Some(place) = place {
            let mut steps = self.steps.clone();
            steps.insert(place, step);
            return self.script(steps, place..place + 1);
        }
        // A step that waits for the voice anyway needs no pause to put it at the playhead.
        if step.waits_for_voice() && matches!(cue.motion, Motion::WaitForVoice) {
            time = cue.start;
        }
        let mut split = self.split_at(time);
        // After the last step, a new one would begin during the last sentence. The end of the caption waits for that.
        let end = self.steps.len();
        if cue.step == end && !step.waits_for_voice() && self.utterance_going_on(end, self.start_of(end)).is_some() {
            split.steps.push(Step::Caption(String::new()));
            split.place += 1;
        }
        split.steps.insert(split.place, step);
        self.script(split.steps, split.place..split.place + 1)
    }

    /// Puts the chosen steps in front of the one that is now at `place`.
    fn moved(&self, mut steps: Vec<Step>, chosen: Range<usize>, place: usize) -> EditedScript {
        let count = chosen.len();
        if place < chosen.start {
            steps[place..chosen.end].rotate_right(count);
            self.script(steps, place..place + count)
        } else if place > chosen.end {
            steps[chosen.start..place].rotate_left(count);
            self.script(steps, place - count..place)
        } else {
            self.script(self.steps.clone(), chosen)
        }
    }

    fn moved_to_time(&self, chosen: Range<usize>, time: f64) -> EditedScript {
        let split = self.split_at(time);
        let after_split = split.new_place(chosen.start)..split.new_place(chosen.start) + chosen.len();
        if (self.start_of(chosen.start)..=self.start_of(chosen.end)).contains(&time) {
            return self.script(self.steps.clone(), chosen);
        }
        // Steps that wait for the voice go before a sentence that begins there, or they would wait for its end.
        if self.steps[chosen.clone()].iter().any(Step::waits_for_voice)
            && let Some(place) = self.sentence_beginning_at(time)
        {
            return self.moved(self.steps.clone(), chosen, place);
        }
        if matches!(self.steps.get(chosen.start), Some(Step::Title(..)))
            && let Some(place) = self.caption_beginning_at(time)
        {
            return self.moved(self.steps.clone(), chosen, place);
        }
        self.moved(split.steps, after_split, split.place)
    }

    fn retimed(&self, place: usize, seconds: f64) -> EditedScript {
        let mut steps = self.steps.clone();
        let rounds = self.stage_before(place + 1).round.saturating_sub(self.stage_before(place).round);
        match &mut steps[place] {
            Step::PlayTo(_) | Step::PlayUntilLearned | Step::Play(_) if rounds > 0 => {
                return self.with_speed(place, f64::from(rounds) / seconds);
            }
            Step::Title(_, _, own, _) | Step::Picture(_, own) | Step::Pause(own) | Step::Play(own) => *own = seconds,
            Step::Edit(_, own) | Step::Edits(_, own) | Step::Move(.., own) => *own = Some(seconds),
            Step::Caption(_) if self.can_retime(place) && self.voice_of(place).is_some() => {
                return self.with_spoken_caption_lasting(place, seconds);
            }
            Step::Caption(_) if self.can_retime(place) => return self.with_caption_lasting(place, seconds),
            _ => {}
        }
        self.script(steps, place..place + 1)
    }

    /// Makes the step at `place` play the same rounds at this speed. The steps after it keep theirs.
    fn with_speed(&self, mut place: usize, speed: f64) -> EditedScript {
        let mut steps = self.steps.clone();
        if matches!(steps[place], Step::Play(_)) {
            steps[place] = Step::PlayTo(self.stage_before(place + 1).round);
        }
        if !matches!(steps.get(place + 1), None | Some(Step::Speed(_))) {
            steps.insert(place + 1, Step::Speed(self.stage_before(place).speed));
        }
        let new_speed = Step::Speed(speed.clamp(*SPEEDS.start(), *SPEEDS.end()));
        if let Some(own @ Step::Speed(_)) = steps[..place].last_mut() {
            *own = new_speed;
        } else {
            steps.insert(place, new_speed);
            place += 1;
        }
        self.script(steps, place..place + 1)
    }

    /// Ends the caption at `place` after this time, by an empty caption, unless another with words begins sooner.
    fn with_caption_lasting(&self, place: usize, seconds: f64) -> EditedScript {
        let time = self.start_of(place) + seconds;
        let mut split = self.split_at(time);
        let caption = split.new_place(place);
        let mut end = split.place;
        let beyond_the_steps = hundredths(time - self.start_of(self.steps.len()));
        if beyond_the_steps > 0.0
            && !self.steps[place + 1..].iter().any(|step| matches!(step, Step::Caption(text) if !text.is_empty()))
        {
            split.steps.push(Step::Pause(beyond_the_steps));
            end = split.steps.len();
        } else if !split.is_within_a_step() {
            // The caption lasts for at least one step that takes time, or it would never show.
            let first_timed = (place..self.steps.len()).find(|&step| self.played[step].seconds > 0.0);
            end = end.max(first_timed.unwrap_or(place) + 1);
        }
        let later_captions =
            |steps: &[Step]| (caption + 1..steps.len()).find(|&it| matches!(steps[it], Step::Caption(_)));
        while let Some(next) =
            later_captions(&split.steps).filter(|&next| split.steps[next] == Step::Caption(String::new()))
        {
            split.steps.remove(next);
            end -= usize::from(next < end);
        }
        if later_captions(&split.steps).is_none_or(|next| end <= next) {
            split.steps.insert(end, Step::Caption(String::new()));
        }
        split::join_neighbours(&mut split.steps, caption);
        self.script(split.steps, caption..caption + 1)
    }

    /// Drops all before this time. The rest looks as it did, since it opens with the network and the view of that time.
    fn trimmed_before(&self, time: f64) -> EditedScript {
        let split = self.split_at(time);
        let opening = split.stage.scene.clone();
        let mut steps = transition::cut(&Stage::of(opening.clone()), &split.stage);
        if let Some(utterance) = self.utterance_going_on(split.place_in_show(), split.time) {
            let rest = self.trimmed_to(utterance, split.time..utterance.times.end);
            steps.push(rest.unwrap_or_else(|| self.steps[utterance.step].clone()));
            // A picture that was showing stays for the rest of the sentence.
            let last_picture = self.steps[..split.place_in_show()].iter().rfind(|it| matches!(it, Step::Picture(..)));
            if let Some(Step::Picture(picture, _)) = last_picture.filter(|_| split.stage.picture.is_some()) {
                steps.push(Step::Picture(picture.clone(), LEAST_SECONDS));
            }
        }
        steps.extend_from_slice(&split.steps[split.place..]);
        EditedScript { opening, steps, touched: 0..0, report: None }
    }

    fn trimmed_after(&self, time: f64) -> EditedScript {
        let shot = self.at(time);
        if matches!(shot.cue.motion, Motion::Wait) && shot.elapsed > 0.0 {
            return self.script(self.steps[..=shot.cue.step].into(), 0..0);
        }
        let mut split = self.split_at(time);
        // Steps that take no time and come just before the cut go too, or they would show in the closing hold.
        let is_instant = |place: &usize| !split.is_within_a_step() && self.played[*place].start >= split.time;
        let instants = (0..split.place).rev().take_while(is_instant).count();
        split.steps.truncate(split.place - instants);
        // The end of the script would wait for the rest of a clip.
        if let Some(utterance) = self.utterance_going_on(split.place_in_show() - instants, split.time)
            && let Some(first_part) = self.trimmed_to(utterance, utterance.times.start..split.time)
        {
            split.steps[utterance.step] = first_part;
        }
        self.script(split.steps, 0..0)
    }
}
