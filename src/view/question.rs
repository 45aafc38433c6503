//! A question as it is shown, with what the audience has said to it.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::scene::{Choice, Guess, Prediction, RightAnswer};

/// How many hands each guess has.
pub type Tally = BTreeMap<Guess, u32>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Response {
    /// The guess of a student who works alone.
    pub own: Option<Guess>,
    pub hands: Tally,
    /// The vote before the question was asked again.
    pub earlier_hands: Tally,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QuestionState {
    /// It takes answers.
    Open,
    /// It takes no more, and stays in sight while the page that resolves it plays.
    Closed,
    Resolved,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ShownQuestion {
    pub prediction: Arc<Prediction>,
    pub state: QuestionState,
    pub response: Response,
    /// For a room, the choices keep space for a tally. For a student alone they do not.
    pub is_for_a_room: bool,
    /// The window says here how to answer.
    pub prompt: Option<String>,
    /// The presenter is typing the hands for this guess.
    pub typed_for: Option<Guess>,
}

impl ShownQuestion {
    pub fn new(prediction: Arc<Prediction>, state: QuestionState) -> Self {
        Self { prediction, state, response: Response::default(), is_for_a_room: true, prompt: None, typed_for: None }
    }

    pub fn is_open(&self) -> bool {
        self.state == QuestionState::Open
    }

    pub fn is_resolved(&self) -> bool {
        self.state == QuestionState::Resolved
    }

    /// Whether a click on an agent answers it.
    pub fn awaits_an_agent(&self) -> bool {
        self.is_open() && matches!(self.prediction.right, RightAnswer::Agents(_))
    }

    /// Whether a click on the plot answers it.
    pub fn awaits_a_round(&self) -> bool {
        self.is_open() && self.is_about_a_round()
    }

    pub fn is_about_a_round(&self) -> bool {
        matches!(self.prediction.right, RightAnswer::Round(_))
    }

    /// Returns the wrong choice to explain: the student's own, or else the one with most hands, or else the first.
    pub fn choice_to_explain(&self) -> Option<&Choice> {
        let Response { own, hands, earlier_hands } = &self.response;
        let weight = |number| {
            let guess = Guess::Choice(number);
            (own.as_ref() == Some(&guess), hands.get(&guess).copied(), earlier_hands.get(&guess).copied())
        };
        let most_tempting =
            self.prediction.explained_choices().min_by_key(|&(_, number)| std::cmp::Reverse(weight(number)));
        most_tempting.map(|(choice, _)| choice)
    }
}
