//! Adding, moving and changing a lesson's pages. Every other page still ends as it did.

use std::sync::Arc;

use super::EditedScript;
use crate::error::{Result, ensure};
use crate::scene::{Prediction, Step};
use crate::show::pages::answer_mark;
use crate::show::{Page, Show, Stage, transition};

/// Pages are counted from 0.
#[derive(Clone)]
pub enum PageEdit {
    /// The new page gets this number, and ends on this stage.
    Add(usize, Box<Stage>),
    /// The page ends in this state instead.
    Update(usize, Box<Stage>),
    Delete(usize),
    Move {
        from: usize,
        to: usize,
    },
    Caption(usize, String),
    MarkAnswer(usize, bool),
    Notes(usize, String),
    /// Sets the page's question, or removes it together with its answer. The first page that can answers a new one.
    Ask(usize, Option<Arc<Prediction>>),
    /// Says whether the page shows the answer to an earlier question.
    Resolve(usize, bool),
}

impl PageEdit {
    pub(super) fn name(&self) -> String {
        match self {
            Self::Add(..) => "Add a page".into(),
            Self::Update(..) => "Update a page".into(),
            Self::Delete(_) => "Delete a page".into(),
            Self::Move { .. } => "Move a page".into(),
            Self::Caption(page, _) => format!("Change the caption of page {}", page + 1),
            Self::MarkAnswer(..) | Self::Resolve(..) => "Mark an answer".into(),
            Self::Notes(page, _) => format!("Change the notes of page {}", page + 1),
            Self::Ask(page, _) => format!("Change the question of page {}", page + 1),
        }
    }
}

/// A page that is taken out of its script, so that it can be put after any other.
struct LoosePage {
    end: Stage,
    /// A new page has no steps yet.
    written: Option<WrittenPage>,
    is_answer: Option<bool>,
    /// The steps for which [`is_for_teaching`] holds. They stay with the page, whatever else of it is written anew.
    teaching: Vec<Step>,
    /// The `Say` steps of a page whose other steps are written anew.
    voice: Vec<Step>,
}

/// The steps that a page has in the script as it is.
struct WrittenPage {
    /// The stage that the page before ends on.
    found: Stage,
    /// The page's steps, without its `Answer` and its `Wait`.
    steps: Vec<Step>,
    /// The index of the first step that takes time, has an attachment or cannot be done. Those before it only lead to `start`.
    first_timed: usize,
    start: Stage,
}

fn is_for_teaching(step: &Step) -> bool {
    matches!(step, Step::Ask(_) | Step::Resolve | Step::Notes(_))
}

/// Returns the first of these pages that has room for an answer, once their own questions have had theirs.
fn first_free_to_answer(pages: &mut [LoosePage]) -> Option<&mut LoosePage> {
    let mut waiting = 0_usize;
    for page in pages {
        match &page.end.question {
            Some(question) if question.is_open() => waiting += 1,
            Some(_) => waiting = waiting.checked_sub(1)?,
            None if waiting == 0 => return Some(page),
            None => {}
        }
    }
    None
}

/// Removes each `Resolve` that would no longer answer the question that it did. Returns whether there was one.
fn drop_stray_answers(pages: &mut [LoosePage]) -> bool {
    let mut waiting = Vec::new();
    let mut has_dropped = false;
    for page in pages {
        let Some(question) = &page.end.question else { continue };
        if question.is_open() {
            waiting.push(question.prediction.clone());
        } else if waiting.pop_if(|latest| *latest == question.prediction).is_none() {
            page.teaching.retain(|step| *step != Step::Resolve);
            has_dropped = true;
        }
    }
    has_dropped
}

impl LoosePage {
    fn new(end: Stage, is_answer: Option<bool>) -> Self {
        Self { end, written: None, is_answer, teaching: Vec::new(), voice: Vec::new() }
    }

    fn of(show: &Show, page: &Page) -> Self {
        let is_own = |place: &usize| !matches!(show.steps[*place], Step::Answer(_) | Step::Wait);
        let places: Vec<usize> = page.steps.clone().filter(is_own).collect();
        let end = show.stage_of(page).clone();
        let first_timed = places.iter().position(|&place| {
            let played = &show.played[place];
            played.seconds > 0.0 || played.problem.is_some() || show.steps[place].attachment().is_some()
        });
        let written = WrittenPage {
            found: show.stage_before(page.steps.start).clone(),
            steps: places.iter().map(|&place| show.steps[place].clone()).collect(),
            first_timed: first_timed.unwrap_or(places.len()),
            start: first_timed.map_or(&end, |first| show.stage_before(places[first])).clone(),
        };
        let teaching = written.steps.iter().filter(|step| is_for_teaching(step)).cloned().collect();
        Self { written: Some(written), teaching, ..Self::new(end, answer_mark(&show.steps[page.steps.clone()])) }
    }

    /// Returns the steps that lead to this page from the stage that the page before ends on.
    fn steps_from(&self, found: &Stage, is_first: bool) -> Vec<Step> {
        let lead_to_end = |from: &Stage, at_once: bool| {
            let uncaptioned = Stage { caption: from.caption.clone(), ..self.end.clone() };
            let mut steps =
                if at_once { transition::cut(from, &uncaptioned) } else { transition::perform(from, &uncaptioned) };
            // The previous page's caption is cleared first, because it would be untrue of the rounds that are played.
            if steps
                .iter()
                .any(|step| matches!(step, Step::PlayTo(_) | Step::Rewind(_) | Step::Edit(..) | Step::Edits(..)))
            {
                steps.insert(0, Step::Caption(String::new()));
            }
            steps.push(Step::Caption(self.end.caption.to_string()));
            steps
        };
        let mut steps = match &self.written {
            Some(written) if transition::cut(found, &written.found).is_empty() => written.steps.clone(),
            // Steps that differ from those that `Add` would write are somebody's own work, and are kept.
            Some(written)
                if written.first_timed < written.steps.len()
                    && !written
                        .steps
                        .iter()
                        .filter(|step| !is_for_teaching(step))
                        .eq(&lead_to_end(&written.found, false)) =>
            {
                [&transition::cut(found, &written.start), &written.steps[written.first_timed..]].concat()
            }
            _ => lead_to_end(found, is_first),
        };
        steps.extend_from_slice(&self.voice);
        if !steps.iter().filter(|step| is_for_teaching(step)).eq(&self.teaching) {
            steps.retain(|step| !is_for_teaching(step));
            steps.extend_from_slice(&self.teaching);
        }
        steps.extend(self.is_answer.map(Step::Answer));
        steps.push(Step::Wait);
        steps
    }
}

impl Show {
    pub(super) fn with_pages_edited(&self, edit: PageEdit) -> Result<EditedScript> {
        let pages = self.pages();
        let exists = |page: usize| ensure(page < pages.len(), || "That page is no longer there.");
        let mut loose: Vec<LoosePage> = pages.iter().map(|page| LoosePage::of(self, page)).collect();
        let mut report = None;
        match edit {
            PageEdit::Add(page, stage) => {
                let page = page.min(loose.len());
                loose.insert(page, LoosePage::new(*stage, None));
                // Counted from 1, as questions count them, `page` is the page before the new one.
                if self.questions().iter().any(|question| question.asked_on == page && question.resolved_on.is_none()) {
                    loose[page].teaching.push(Step::Resolve);
                }
            }
            PageEdit::Update(page, stage) => {
                exists(page)?;
                report = Some(format!(
                    "Page {} now leads to what the canvas shows, in place of its earlier steps.",
                    page + 1
                ));
                let teaching = std::mem::take(&mut loose[page].teaching);
                let is_voice = |step: &&Step| matches!(step, Step::Say(..));
                let voice = self.steps[pages[page].steps.clone()].iter().filter(is_voice).cloned().collect();
                loose[page] = LoosePage { teaching, voice, ..LoosePage::new(*stage, loose[page].is_answer) };
            }
            PageEdit::Delete(page) => {
                exists(page)?;
                self.drop_answer_to(page, &mut loose);
                loose.remove(page);
            }
            PageEdit::Move { from, to } => {
                exists(from.max(to))?;
                let page = loose.remove(from);
                loose.insert(to, page);
                if drop_stray_answers(&mut loose) {
                    report =
                        Some("A question has lost its answer in this move. Choose a later page to resolve it.".into());
                }
            }
            PageEdit::MarkAnswer(page, is_answer) => {
                exists(page)?;
                loose[page].is_answer = Some(is_answer);
            }
            PageEdit::Notes(page, text) => {
                exists(page)?;
                loose[page].teaching.retain(|step| !matches!(step, Step::Notes(_)));
                loose[page].teaching.extend((!text.is_empty()).then_some(Step::Notes(text)));
            }
            PageEdit::Ask(page, prediction) => {
                exists(page)?;
                let had_question = loose[page].teaching.iter().any(|step| matches!(step, Step::Ask(_)));
                loose[page].teaching.retain(|step| !matches!(step, Step::Ask(_)));
                if let Some(prediction) = prediction {
                    loose[page].teaching.push(Step::Ask(prediction));
                    if let Some(answering) = first_free_to_answer(&mut loose[page + 1..]).filter(|_| !had_question) {
                        answering.teaching.insert(0, Step::Resolve);
                    }
                } else {
                    self.drop_answer_to(page, &mut loose);
                }
            }
            PageEdit::Resolve(page, resolves) => {
                exists(page)?;
                loose[page].teaching.retain(|step| *step != Step::Resolve);
                if resolves {
                    loose[page].teaching.insert(0, Step::Resolve);
                }
            }
            PageEdit::Caption(page, text) => {
                exists(page)?;
                return Ok(self.with_caption(&pages[page], pages.get(page + 1), text));
            }
        }

        let mut found = Stage::of(Arc::clone(&self.opening));
        let mut steps = Vec::new();
        for page in loose {
            steps.extend(page.steps_from(&found, steps.is_empty()));
            found = page.end;
            found.turn_page();
        }
        Ok(EditedScript { report, ..self.script(steps, 0..0) })
    }

    /// Removes the step that answers this page's question, which would otherwise answer another.
    fn drop_answer_to(&self, page: usize, loose: &mut [LoosePage]) {
        for question in self.questions().iter().filter(|question| question.asked_on == page + 1) {
            let Some(answering) = question.resolved_on.map(|number| &mut loose[number - 1].teaching) else { continue };
            if let Some(place) = answering.iter().position(|step| *step == Step::Resolve) {
                answering.remove(place);
            }
        }
    }

    fn with_caption(&self, page: &Page, next: Option<&Page>, text: String) -> EditedScript {
        let mut steps = self.steps.clone();
        // If the next page has no caption of its own, it is given the one that it has shared with this page so far.
        if let Some(next) =
            next.filter(|next| !steps[next.steps.clone()].iter().any(|it| matches!(it, Step::Caption(_))))
        {
            steps.insert(next.steps.start, Step::Caption(self.stage_of(next).caption.to_string()));
        }
        match page.steps.clone().rfind(|&place| matches!(steps[place], Step::Caption(_))) {
            Some(place) => steps[place] = Step::Caption(text),
            None => steps.insert(self.cues[page.cue].step, Step::Caption(text)),
        }
        self.script(steps, 0..0)
    }
}
