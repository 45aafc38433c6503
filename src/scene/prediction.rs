//! A question that a script puts to its audience, with the answer that a later step shows.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, ensure};
use crate::protocol::Name;
use crate::words::{count, grouped, list, quoted};

/// More choices than these would not fit on a slide.
pub const MOST_CHOICES: usize = 6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prediction {
    pub question: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    pub right: RightAnswer,
    /// This sentence goes with the answer to a question that has no choices.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub why: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub text: String,
    /// For a wrong choice, this says why it is tempting, and why it is wrong.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub why_not: String,
}

/// The right answer also decides what kind of question it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum RightAnswer {
    /// Choices are counted from 1, as they are on the screen.
    Choice(usize),
    /// Any of these agents is right.
    Agents(Vec<Name>),
    Round(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guess {
    Choice(usize),
    Agent(Name),
    Round(u32),
}

impl Prediction {
    /// Nobody can foresee a round exactly, so one counts as right if it is off by at most a fifth, or by 2.
    pub fn is_right(&self, guess: &Guess) -> bool {
        match (&self.right, guess) {
            (RightAnswer::Choice(right), Guess::Choice(number)) => number == right,
            (RightAnswer::Agents(right), Guess::Agent(name)) => right.contains(name),
            (RightAnswer::Round(right), Guess::Round(round)) => round.abs_diff(*right) <= (right / 5).max(2),
            _ => false,
        }
    }

    pub fn answer_in_words(&self) -> String {
        match &self.right {
            RightAnswer::Choice(number) => self.choice(*number).map_or_else(String::new, |choice| choice.text.clone()),
            RightAnswer::Agents(names) => list(names, 12),
            RightAnswer::Round(round) => format!("round {}", grouped(*round)),
        }
    }

    pub fn choice(&self, number: usize) -> Option<&Choice> {
        self.choices.get(number.checked_sub(1)?)
    }

    /// Returns each wrong choice that says why it is wrong, with its number.
    pub fn explained_choices(&self) -> impl Iterator<Item = (&Choice, usize)> {
        let is_wrong = |number| !self.is_right(&Guess::Choice(number));
        self.choices.iter().zip(1..).filter(move |&(choice, number)| is_wrong(number) && !choice.why_not.is_empty())
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        let of_choices = self.choices.iter().flat_map(|choice| [&choice.text, &choice.why_not]);
        [&self.question, &self.why].into_iter().chain(of_choices).map(String::as_str)
    }

    pub(super) fn validate(&self) -> Result<()> {
        let fault = |words: &str| format!("The question {} {words}", quoted(&self.question));
        let choices = self.choices.len();
        match &self.right {
            RightAnswer::Choice(right) => {
                ensure(choices > 0, || fault("has no choices."))?;
                ensure(choices <= MOST_CHOICES, || fault(&format!("has more than {MOST_CHOICES} choices.")))?;
                ensure((1..=choices).contains(right), || {
                    fault(&format!(
                        "has {}, counted from 1, so Choice({right}) is not among them.",
                        count(choices, "choice")
                    ))
                })
            }
            RightAnswer::Agents(right) if right.is_empty() => Err(Error::new(fault("names no agent as right."))),
            RightAnswer::Agents(_) | RightAnswer::Round(_) => {
                ensure(choices == 0, || fault("has choices, and its right answer is not among them."))
            }
        }
    }
}
