//! What a student or a room has answered to each question. None of it is a part of the scene.

use std::sync::Arc;

use bevy::prelude::*;

use super::script_player::ScriptPlayer;
use crate::app::action::{CommandRules, CommandStates};
use crate::app::canvas::AgentGuessed;
use crate::app::command::Command;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::workspace::Workspace;
use crate::limits::MAX_ROUNDS;
use crate::scene::{Guess, Prediction, RightAnswer};
use crate::view::{Response, ShownQuestion};

const MOST_HANDS: u32 = 9999;

pub fn plugin(app: &mut App) {
    app.init_resource::<Responses>()
        .add_observer(respond)
        .add_observer(take_agent)
        .add_observer(run_command)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, follow_pages.in_set(FrameSet::Compare));
}

/// The responses outlive the scene, so that one click too many, which opens the next lesson, loses no tally.
#[derive(Resource, Default)]
pub struct Responses {
    records: Vec<AnsweredQuestion>,
    typing: Option<NumberEntry>,
}

struct AnsweredQuestion {
    prediction: Arc<Prediction>,
    response: Response,
    /// A guess that was made before the answer was seen can then no longer be changed.
    has_seen_answer: bool,
}

/// A number that is being typed for the open question: a count of hands, or a round.
#[derive(Default)]
struct NumberEntry {
    /// The choice or the agent whose hands are counted.
    guess: Option<Guess>,
    /// This is none before the first digit, which replaces any count that there was.
    number: Option<u32>,
}

/// An input that is meant for the open question.
#[derive(Event, Clone, Debug)]
pub enum AnswerInput {
    Pick(Guess),
    Digit(u32),
    Backspace,
    Enter,
}

impl Responses {
    fn record_of(&self, prediction: &Prediction) -> Option<&AnsweredQuestion> {
        self.records.iter().find(|record| *record.prediction == *prediction)
    }

    fn record_mut(&mut self, prediction: &Arc<Prediction>) -> &mut AnsweredQuestion {
        let index = self.records.iter().position(|record| record.prediction == *prediction).unwrap_or_else(|| {
            self.records.push(AnsweredQuestion {
                prediction: prediction.clone(),
                response: Response::default(),
                has_seen_answer: false,
            });
            self.records.len() - 1
        });
        &mut self.records[index]
    }

    pub fn own_guess(&self, prediction: &Prediction) -> Option<&Guess> {
        self.record_of(prediction)?.response.own.as_ref()
    }

    fn is_locked(&self, prediction: &Prediction) -> bool {
        self.record_of(prediction).is_some_and(|record| record.has_seen_answer && record.response.own.is_some())
    }

    /// Returns the script's question with all that has been answered. A room is not shown a student's own guess.
    pub fn added_to(&self, question: &ShownQuestion, is_for_a_room: bool) -> ShownQuestion {
        let prediction = &question.prediction;
        let mut response = self.record_of(prediction).map(|record| record.response.clone()).unwrap_or_default();
        response.own.take_if(|_| is_for_a_room);
        let typing = self.typing.as_ref().filter(|_| is_for_a_room && question.is_open());
        let typed_round = typing.and_then(|typing| typing.number).filter(|_| question.awaits_a_round());
        let prompt = match (&prediction.right, typed_round) {
            (_, Some(round)) => Some(format!("Round {round}, and Enter")),
            _ if is_for_a_room || !question.is_open() => None,
            _ if self.is_locked(prediction) => Some("You have seen the answer, so your guess stands".into()),
            _ if response.own.is_some() => Some("Next shows what happens".into()),
            (RightAnswer::Choice(_), _) => Some("Choose one, or skip with Next".into()),
            (RightAnswer::Agents(_), _) => Some("Choose an agent, or skip with Next".into()),
            (RightAnswer::Round(_), _) => Some("Choose a round on the plot, or skip with Next".into()),
        };
        let typed_for = typed_round.map(Guess::Round).or_else(|| typing?.guess.clone());
        ShownQuestion { response, is_for_a_room, prompt, typed_for, ..question.clone() }
    }
}

impl NumberEntry {
    /// Adds a digit to the number, or takes one off. Returns the new number.
    fn edit(&mut self, digit: Option<u32>, before: u32, most: u32) -> u32 {
        let number = match digit {
            Some(digit) => Some(10 * self.number.unwrap_or(0) + digit).filter(|&it| it <= most).unwrap_or(digit),
            None => self.number.unwrap_or(before) / 10,
        };
        self.number = Some(number);
        number
    }

    /// A student's digit is the number of a choice, or a part of a round.
    fn answer_alone(&mut self, input: &AnswerInput, prediction: &Prediction, own: &mut Option<Guess>) {
        match (input, &prediction.right) {
            (AnswerInput::Pick(guess), _) => {
                *own = Some(guess.clone());
                self.number = None;
            }
            (&AnswerInput::Digit(digit), RightAnswer::Choice(_)) if prediction.choice(digit as usize).is_some() => {
                *own = Some(Guess::Choice(digit as usize));
            }
            (&AnswerInput::Digit(digit), RightAnswer::Round(_)) => {
                *own = Some(Guess::Round(self.edit(Some(digit), 0, MAX_ROUNDS)))
            }
            (AnswerInput::Backspace, _) => {
                *own = None;
                self.number = None;
            }
            (AnswerInput::Enter, _) => self.number = None,
            (AnswerInput::Digit(_), _) => {}
        }
    }

    /// A click is one more hand. Digits give the hands of the choice or the agent that is counted, and Enter goes on
    /// to the next choice.
    fn count_hands(&mut self, input: &AnswerInput, prediction: &Prediction, response: &mut Response) {
        let first_choice = prediction.choice(1).map(|_| Guess::Choice(1));
        let digit = match input {
            AnswerInput::Pick(guess) => return self.mark(guess.clone(), response),
            AnswerInput::Enter => {
                let guess = match self.guess {
                    Some(Guess::Choice(number)) => prediction.choice(number + 1).map(|_| Guess::Choice(number + 1)),
                    _ => first_choice,
                };
                *self = Self { guess, number: None };
                return;
            }
            AnswerInput::Digit(digit) => Some(*digit),
            AnswerInput::Backspace => None,
        };
        self.guess = self.guess.take().or(first_choice);
        if let Some(guess) = self.guess.clone() {
            let hands = self.edit(digit, response.hands.get(&guess).copied().unwrap_or(0), MOST_HANDS);
            response.hands.insert(guess, hands);
            response.hands.retain(|_, hands| *hands > 0);
        }
    }

    /// A click, or a round that is typed and entered, marks one guess. Backspace takes back the last.
    fn mark_rounds(&mut self, input: &AnswerInput, response: &mut Response) {
        match (input, self.number) {
            (AnswerInput::Pick(guess), _) => self.mark(guess.clone(), response),
            (AnswerInput::Enter, Some(round)) => self.mark(Guess::Round(round), response),
            (AnswerInput::Enter, None) => {}
            (AnswerInput::Digit(digit), _) => {
                self.edit(Some(*digit), 0, MAX_ROUNDS);
            }
            (AnswerInput::Backspace, Some(_)) => self.number = None,
            (AnswerInput::Backspace, None) => {
                if let Some(hands) = self.guess.take().and_then(|guess| response.hands.get_mut(&guess)) {
                    *hands -= 1;
                }
                response.hands.retain(|_, hands| *hands > 0);
            }
        }
    }

    fn mark(&mut self, guess: Guess, response: &mut Response) {
        let hands = response.hands.entry(guess.clone()).or_default();
        *hands = (*hands + 1).min(MOST_HANDS);
        *self = Self { guess: Some(guess), number: None };
    }
}

fn respond(
    input: On<AnswerInput>,
    mut responses: ResMut<Responses>,
    player: Res<ScriptPlayer>,
    workspace: Res<Workspace>,
) {
    let Some(question) = player.question().filter(|question| question.is_open()) else { return };
    let prediction = &question.prediction;
    if !workspace.is_presenting && responses.is_locked(prediction) {
        return;
    }
    let mut typing = responses.typing.take().unwrap_or_default();
    let record = responses.record_mut(prediction);
    if !workspace.is_presenting {
        // The question was skipped. A guess that is made now can be changed until the answer is seen again.
        record.has_seen_answer = false;
        typing.answer_alone(&input, prediction, &mut record.response.own);
    } else if question.awaits_a_round() {
        typing.mark_rounds(&input, &mut record.response);
    } else {
        typing.count_hands(&input, prediction, &mut record.response);
    }
    responses.typing = Some(typing);
}

fn take_agent(guessed: On<AgentGuessed>, mut commands: Commands) {
    commands.trigger(AnswerInput::Pick(Guess::Agent(guessed.0.clone())));
}

fn follow_pages(mut responses: ResMut<Responses>, player: Res<ScriptPlayer>, mut shown: Local<Option<ShownQuestion>>) {
    if shown.as_ref() == player.question() {
        return;
    }
    *shown = player.question().cloned();
    responses.typing = None;
    if let Some(question) = player.question().filter(|question| question.is_resolved()) {
        responses.record_mut(&question.prediction).has_seen_answer = true;
    }
}

fn run_command(command: On<Command>, mut responses: ResMut<Responses>, player: Res<ScriptPlayer>) {
    match (*command, player.question(), &player.playing) {
        (Command::AskAgain, Some(question), _) => {
            let response = &mut responses.record_mut(&question.prediction).response;
            response.earlier_hands = std::mem::take(&mut response.hands);
        }
        (Command::ClearAnswers, _, Some(playing)) => {
            let asked = playing.position.show.questions();
            responses.records.retain(|record| asked.iter().all(|question| question.prediction != record.prediction));
        }
        _ => return,
    }
    responses.typing = None;
}

fn state_rules(
    responses: Res<Responses>,
    player: Res<ScriptPlayer>,
    workspace: Res<Workspace>,
    mut states: ResMut<CommandStates>,
) {
    let open = player.question().filter(|question| question.is_open() && workspace.is_presenting);
    let record = open.and_then(|question| responses.record_of(&question.prediction));
    states.require(Command::AskAgain, record.is_some_and(|record| !record.response.hands.is_empty()));
    let has_any = responses.records.iter().any(|record| record.response != Response::default());
    states.require(Command::ClearAnswers, player.playing.is_some() && has_any);
}
