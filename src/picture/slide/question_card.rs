//! The card on which a slide asks a question, and later answers it.

use emath::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use crate::picture::shapes::sheet::Sheet;
use crate::picture::{Pen, ShownWorld, TextStyle, Theme, text};
use crate::scene::{Choice, Guess, RightAnswer};
use crate::view::{ShownQuestion, Tally};
use crate::words::{count, grouped, list, shorten};

/// Between two choices.
const GAP: f32 = 6.0;
/// A choice's words begin this far into its box, after its number.
const INDENT: f32 = 28.0;
/// Choices stand side by side only if each gets this much width.
const LEAST_COLUMN: f32 = 150.0;

/// Where on the slide the card lies.
#[derive(Clone, Copy, PartialEq)]
pub enum CardShape {
    /// A column beside the network, which has room to spare.
    Tall,
    /// A band under the network and its charts, which is kept as low as can be.
    Low,
}

pub struct QuestionCard {
    pub sheet: Sheet,
    /// The box of each choice that is shown, with its number.
    pub choices: Vec<(usize, Rect)>,
    /// The right end of the line that counts the hands.
    pub status_end: Pos2,
}

impl QuestionCard {
    /// A card that is too high for `room` will be shrunk. So it is laid out wider, and then still fills the width.
    pub fn fitting(question: &ShownQuestion, world: &ShownWorld<'_>, room: Vec2, shape: CardShape) -> Self {
        let mut card = Self::new(question, world, room.x, shape);
        for widening in [1.1, 1.25, 1.5, 2.0] {
            if card.sheet.top / card.sheet.width <= room.y / room.x {
                break;
            }
            card = Self::new(question, world, widening * room.x, shape);
        }
        card
    }

    /// Until the answer, the card's size does not depend on any response, so that answering moves nothing.
    fn new(question: &ShownQuestion, world: &ShownWorld<'_>, width: f32, shape: CardShape) -> Self {
        let theme = world.theme;
        let mut card = Self { sheet: Sheet::new(theme, width), choices: Vec::new(), status_end: Pos2::ZERO };
        let size = if shape == CardShape::Tall { 18.0 } else { 15.0 };
        card.sheet.write_typed(0.0, 0.0, TextStyle::bold(size, theme.text), &question.prediction.question);
        let has_choices = !question.prediction.choices.is_empty();
        let status = status_line(question, world);
        let style = match question.response.own.as_ref().filter(|_| question.is_resolved() && !has_choices) {
            Some(guess) if question.prediction.is_right(guess) => TextStyle::bold(13.0, theme.verdict_text(true)),
            Some(_) => TextStyle::bold(13.0, theme.attention),
            None => TextStyle::new(12.0, theme.muted),
        };
        let heading_width = TextStyle::bold(size, theme.text).width(&text::plain(&question.prediction.question));
        // A wide band has room for the status beside a short question, whatever that status is.
        if shape == CardShape::Low && width - heading_width >= 380.0 {
            let middle = card.sheet.top - 0.5 * TextStyle::bold(size, theme.text).line_height();
            card.status_end = pos2(width, middle);
            card.sheet.picture.text_within(
                pos2(heading_width + 14.0, middle + 1.0),
                style,
                &status,
                width - heading_width - 14.0,
            );
        } else if !question.is_resolved() || !status.is_empty() {
            let row = card.sheet.row(0.0, style.line_height());
            card.sheet.picture.text_within(row.left_center(), style, &status, width);
            card.status_end = row.right_center();
        }
        if has_choices {
            card.add_choices(question, shape);
        }
        if question.is_resolved() {
            card.add_explanation(question, world, shape);
        }
        card
    }

    fn add_choices(&mut self, question: &ShownQuestion, shape: CardShape) {
        let mut choices: Vec<(&Choice, usize)> = question.prediction.choices.iter().zip(1..).collect();
        let column = (self.sheet.width + GAP) / choices.len() as f32 - GAP;
        let is_in_columns = shape == CardShape::Low && column >= LEAST_COLUMN;
        // A phone has no room for the choices that neither were right nor were chosen.
        if shape == CardShape::Low && !is_in_columns && question.is_resolved() && !question.is_for_a_room {
            choices.retain(|&(_, number)| {
                let guess = Guess::Choice(number);
                question.prediction.is_right(&guess) || question.response.own == Some(guess)
            });
        }
        let width = if is_in_columns { column } else { self.sheet.width };
        let theme = self.sheet.theme;
        let boxes: Vec<_> =
            choices.iter().map(|&(choice, number)| ChoiceBox { question, choice, number, shape, theme }).collect();
        for row in boxes.chunks(if is_in_columns { boxes.len() } else { 1 }) {
            self.sheet.top += GAP;
            let height = row.iter().map(|choice| choice.words(width).top).fold(0.0, f32::max) + row[0].foot_height();
            let room = self.sheet.row(0.0, height);
            for (choice, index) in row.iter().zip(0u8..) {
                let rect =
                    Rect::from_min_size(room.min + vec2(f32::from(index) * (width + GAP), 0.0), vec2(width, height));
                choice.draw(&mut self.sheet, rect);
                self.choices.push((choice.number, rect));
            }
        }
    }

    fn add_explanation(&mut self, question: &ShownQuestion, world: &ShownWorld<'_>, shape: CardShape) {
        let (sheet, theme) = (&mut self.sheet, world.theme);
        let prose = TextStyle::new(13.0, theme.text);
        if question.prediction.choices.is_empty() {
            let answer = format!("{}. {}", right_answer_in_words(question, world), question.prediction.why);
            sheet.write_typed(0.0, 0.0, prose, answer.trim_end());
        } else if let Some(choice) = question.choice_to_explain() {
            let heading = format!("Why not “{}”?", shorten(&choice.text, 40));
            if shape == CardShape::Tall {
                sheet.top += 2.0 * GAP;
                sheet.write_typed(0.0, 0.0, TextStyle::bold(13.5, theme.text), &heading);
                sheet.write_typed(0.0, 0.0, TextStyle { colour: theme.muted, ..prose }, &choice.why_not);
            } else {
                sheet.top += 4.0;
                sheet.write_typed(0.0, 0.0, prose, &format!("{heading} {}", choice.why_not));
            }
        }
    }
}

/// Returns the card's lines for a listener, who is also told which keys answer.
pub(super) fn in_words(question: &ShownQuestion, world: &ShownWorld<'_>) -> Vec<String> {
    let prediction = &question.prediction;
    let mut lines = vec![format!("Question: {}", text::plain(&prediction.question))];
    if question.is_open() {
        for (choice, number) in prediction.choices.iter().zip(1..) {
            lines.push(format!("Choice {number}: {}.", text::plain(&choice.text)));
        }
    }
    if question.is_open() && !question.is_for_a_room {
        let keys = match prediction.right {
            RightAnswer::Choice(_) => "To answer, type the number of a choice.",
            RightAnswer::Agents(_) => "To answer, type a slash, the agent's name, and Enter.",
            RightAnswer::Round(_) => "To answer, type a round.",
        };
        lines.push(keys.into());
    }
    if question.is_resolved() {
        lines.push(text::plain(format!("{}. {}", right_answer_in_words(question, world), prediction.why).trim_end()));
    }
    if let Some(guess @ Guess::Choice(number)) = &question.response.own {
        let verdict = match (question.is_resolved(), prediction.is_right(guess)) {
            (false, _) => "",
            (true, true) => ", which is right",
            (true, false) => ", which is wrong",
        };
        lines.push(format!("You chose {number}{verdict}."));
    }
    if let Some(choice) = question.choice_to_explain().filter(|_| question.is_resolved()) {
        lines.push(text::plain(&format!("Why not “{}”? {}", choice.text, choice.why_not)));
    }
    let status = status_line(question, world);
    lines.extend((!status.is_empty()).then(|| format!("{}.", status.replace(" · ", ". "))));
    lines
}

fn right_answer_in_words(question: &ShownQuestion, world: &ShownWorld<'_>) -> String {
    match &question.prediction.right {
        RightAnswer::Agents(names) => {
            format!("Answer, with a ring: {}", list(names.iter().map(|name| shown_name(name, world)), 6))
        }
        RightAnswer::Choice(_) | RightAnswer::Round(_) => format!("Answer: {}", question.prediction.answer_in_words()),
    }
}

/// While the truth is hidden, an agent goes by its number.
fn shown_name(name: &str, world: &ShownWorld<'_>) -> String {
    world.network().find(name).map_or_else(|| name.into(), |agent| world.short_name(agent))
}

/// Returns the line under the question: what has been answered, and how to answer.
fn status_line(question: &ShownQuestion, world: &ShownWorld<'_>) -> String {
    let ShownQuestion { prediction, response, prompt, .. } = question;
    let is_resolved = question.is_resolved();
    let total = |tally: &Tally| tally.values().sum::<u32>() as usize;
    let right = |tally: &Tally| {
        tally.iter().filter(|(guess, _)| prediction.is_right(guess)).map(|(_, hands)| hands).sum::<u32>()
    };
    let in_words = |tally: &Tally| match prediction.right {
        RightAnswer::Agents(_) if is_resolved => {
            format!("{} of {} were right", right(tally), count(total(tally), "hand"))
        }
        RightAnswer::Round(_) if is_resolved => {
            format!("{} of {} were close", right(tally), count(total(tally), "hand"))
        }
        _ => count(total(tally), "hand"),
    };
    let mut parts = Vec::new();
    if total(&response.earlier_hands) > 0 && !(is_resolved && prediction.choices.is_empty()) {
        parts.push(format!("{} → {}", total(&response.earlier_hands), in_words(&response.hands)));
    } else if total(&response.earlier_hands) > 0 {
        parts.push(format!("Before {}, now {}", in_words(&response.earlier_hands), in_words(&response.hands)));
    } else if total(&response.hands) > 0 {
        parts.push(in_words(&response.hands));
    }
    if let Some(guess) = &response.own {
        let verdict = |right, wrong| match (is_resolved, prediction.is_right(guess)) {
            (false, _) => "",
            (true, true) => right,
            (true, false) => wrong,
        };
        match guess {
            Guess::Choice(_) => {}
            Guess::Agent(name) => {
                parts.push(format!(
                    "You said {}{}",
                    shown_name(name, world),
                    verdict(", which is right", ", which is wrong")
                ));
            }
            Guess::Round(round) => {
                parts.push(format!(
                    "You said round {}{}",
                    grouped(*round),
                    verdict(", which is close", ", which is far off")
                ));
            }
        }
    }
    parts.extend(prompt.clone());
    parts.join(" · ")
}

/// One choice, with its number, its words, and at its foot its hands and its verdict.
struct ChoiceBox<'a> {
    question: &'a ShownQuestion,
    choice: &'a Choice,
    number: usize,
    shape: CardShape,
    theme: &'static Theme,
}

impl ChoiceBox<'_> {
    fn words(&self, width: f32) -> Sheet {
        let mut sheet = Sheet::new(self.theme, width);
        sheet.top = if self.shape == CardShape::Tall { 7.0 } else { 5.0 };
        let style = TextStyle::new(14.0, self.theme.text);
        let middle = sheet.top + 0.5 * style.line_height();
        sheet.picture.text(
            pos2(10.0, middle),
            Align2::LEFT_CENTER,
            TextStyle::bold(14.0, self.theme.muted),
            self.number.to_string(),
        );
        let top = sheet.top;
        sheet.write_typed(INDENT, 6.0, style, &self.choice.text);
        sheet.top = sheet.top.max(top + style.line_height());
        sheet
    }

    fn foot_height(&self) -> f32 {
        match (self.question.is_for_a_room || self.question.is_resolved(), self.shape) {
            (true, CardShape::Tall) => 24.0,
            (true, CardShape::Low) => 19.0,
            (false, CardShape::Tall) => 8.0,
            (false, CardShape::Low) => 6.0,
        }
    }

    fn draw(&self, sheet: &mut Sheet, rect: Rect) {
        let (theme, question, guess) = (self.theme, self.question, Guess::Choice(self.number));
        let is_right = question.is_resolved() && question.prediction.is_right(&guess);
        let is_own = question.response.own.as_ref() == Some(&guess);
        let is_typed_for = question.typed_for.as_ref() == Some(&guess);
        let (border, fill) = match (is_right, is_own) {
            (true, _) => (theme.trust, theme.card),
            (false, true) if question.is_resolved() => (theme.attention, theme.card),
            (false, true) => (theme.text, theme.control_active),
            (false, false) if is_typed_for => (theme.text, theme.card),
            (false, false) => (theme.control, theme.card),
        };
        sheet.picture.fill(rect, 7.0, border);
        sheet.picture.fill(rect.shrink(if is_right || is_own { 2.0 } else { 1.0 }), 6.0, fill);
        sheet.picture.place(self.words(rect.width()).picture, emath::TSTransform::from_translation(rect.min.to_vec2()));

        let top = rect.bottom() - self.foot_height();
        let foot = Rect::from_min_max(pos2(rect.left() + INDENT, top), pos2(rect.right() - 8.0, top + 16.0));
        let has_hands = !(question.response.hands.is_empty() && question.response.earlier_hands.is_empty());
        let verdict = match (is_right, is_own && question.is_resolved()) {
            (true, _) if has_hands => "Answer",
            (true, true) => "Your guess is right",
            (true, false) if foot.width() < 150.0 => "Answer",
            (true, false) => "This is what happened",
            (false, true) => "Your guess",
            (false, false) => "",
        };
        if !verdict.is_empty() {
            let colour = if is_right { theme.verdict_text(true) } else { theme.attention };

            sheet.picture.text(foot.right_center(), Align2::RIGHT_CENTER, TextStyle::new(12.0, colour), verdict);
        }
        if has_hands && (question.is_for_a_room || question.is_resolved()) {
            self.draw_hands(sheet, foot, is_right);
        }
    }

    /// A vote that came before the discussion is a thin line under the bar.
    fn draw_hands(&self, sheet: &mut Sheet, foot: Rect, is_right: bool) {
        const ROOM_FOR_WORDS: f32 = 112.0;
        let (theme, response) = (self.theme, &self.question.response);
        let most = response.hands.values().chain(response.earlier_hands.values()).copied().max().unwrap_or(0).max(1);
        let hands_in = |tally: &Tally| tally.get(&Guess::Choice(self.number)).copied().unwrap_or(0);
        let length = |tally: &Tally| (foot.width() - ROOM_FOR_WORDS).max(10.0) * hands_in(tally) as f32 / most as f32;
        let bar = Rect::from_min_size(foot.left_center() - vec2(0.0, 5.0), vec2(length(&response.hands), 8.0));
        sheet.picture.fill(bar, 4.0, if is_right { theme.trust } else { theme.inert });
        let mut figure = hands_in(&response.hands).to_string();
        if !response.earlier_hands.is_empty() {
            figure = format!("{} → {figure}", hands_in(&response.earlier_hands));
            let start = bar.left_bottom() + vec2(0.0, 3.0);
            sheet.picture.line([start, start + vec2(length(&response.earlier_hands), 0.0)], Pen::new(2.0, theme.muted));
        }
        let after = length(&response.hands).max(length(&response.earlier_hands));
        let at = foot.left_center() + vec2(if after > 0.0 { after + 6.0 } else { 0.0 }, 0.0);
        sheet.picture.text(at, Align2::LEFT_CENTER, TextStyle::new(12.0, theme.text), figure);
    }
}
