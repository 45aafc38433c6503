//! The clicks and keys that answer a question. A click on an agent is the canvas's own.

use bevy_egui::egui::{
    Align, Align2, Button, CursorIcon, Key, Layout, Modifiers, Rect, Sense, Ui, UiBuilder, WidgetInfo, WidgetType, vec2,
};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::present::responses::AnswerInput;
use crate::app::ui::buttons::command_with;
use crate::picture::text::plain;
use crate::picture::{Plot, Regions};
use crate::scene::{Guess, RightAnswer};
use crate::view::ShownQuestion;

pub fn take_clicks_on_choices(ui: &Ui, frame: &CurrentFrame, regions: &Regions, actions: &mut Actions) {
    let Some(question) = frame.question.as_ref().filter(|question| question.is_open()) else { return };
    for &(number, rect) in regions.choices() {
        let Some(choice) = question.prediction.choice(number) else { continue };
        // The gap between two choices is shared out, so that a near miss counts.
        let response = ui.interact(rect.expand(3.0), ui.id().with(("choice", number)), Sense::click());
        let is_own = question.response.own == Some(Guess::Choice(number));
        response.widget_info(|| WidgetInfo::selected(WidgetType::RadioButton, true, is_own, plain(&choice.text)));
        if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
            actions.send(AnswerInput::Pick(Guess::Choice(number)));
        }
    }
}

/// Puts the button beside the count of hands, once there are any.
pub fn offer_to_ask_again(ui: &mut Ui, regions: &Regions, actions: &mut Actions) {
    let Some(end) = regions.end_of_hand_count().filter(|_| actions.states.can(Command::AskAgain)) else { return };
    let place = Align2::RIGHT_CENTER.anchor_size(end, vec2(76.0, 20.0));
    let mut corner = ui.new_child(UiBuilder::new().max_rect(place).layout(Layout::right_to_left(Align::Center)));
    command_with(&mut corner, actions, Command::AskAgain, Button::new("Ask again").small());
}

/// The plot does not seek while it waits for a guess. A student may drag that guess along it.
pub fn take_clicks_on_plot(ui: &Ui, question: &ShownQuestion, plot: &Plot<'_>, rect: Rect, actions: &mut Actions) {
    let response =
        ui.interact(rect, ui.id().with("guess"), Sense::CLICK | Sense::DRAG).on_hover_cursor(CursorIcon::Crosshair);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, "Plot to guess on"));
    let is_guessing = response.clicked() || response.drag_stopped() || (response.dragged() && !question.is_for_a_room);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| is_guessing) {
        actions.send(AnswerInput::Pick(Guess::Round(plot.axes(rect).x_at(pointer.x).round() as u32)));
    }
}

pub fn digit_of(key: Key, modifiers: Modifiers) -> Option<u32> {
    // On many keyboards the digits need Shift.
    key.name().parse().ok().filter(|_| modifiers.is_none() || modifiers.shift_only())
}

/// Returns what a key says to the open question. It then runs no command.
pub fn response_to_key(key: Key, modifiers: Modifiers, frame: &CurrentFrame) -> Option<AnswerInput> {
    let question = frame.question.as_ref().filter(|question| question.is_open())?;
    match key {
        Key::Backspace if modifiers.is_none() => Some(AnswerInput::Backspace),
        Key::Enter if modifiers.is_none() => Some(AnswerInput::Enter),
        Key::N if modifiers.is_none() && question.awaits_an_agent() && !question.is_for_a_room => {
            Some(AnswerInput::Pick(agent_after(question.response.own.as_ref(), frame)))
        }
        _ => digit_of(key, modifiers).map(AnswerInput::Digit),
    }
}

/// Goes through the agents in the order of the names that show, which tells nothing while the truth is hidden.
fn agent_after(guess: Option<&Guess>, frame: &CurrentFrame) -> Guess {
    let (network, world) = (frame.network(), frame.shown_world());
    let mut agents: Vec<_> = (0..network.len()).collect();
    if frame.disguise.is_some() {
        agents.sort_by_key(|&agent| (world.name(agent).len(), world.name(agent)));
    }
    let guess_of = |agent: usize| Guess::Agent(network.name(agent).clone());
    let next = agents.iter().position(|&agent| Some(&guess_of(agent)) == guess).map_or(0, |index| index + 1);
    guess_of(agents[next % agents.len()])
}

/// Tells a presenter how to count the room's answers to the open question.
pub fn instruction(question: &ShownQuestion) -> Option<&'static str> {
    match question.prediction.right {
        _ if !question.is_open() => None,
        RightAnswer::Choice(_) => Some("Type the hands for each choice, with Enter between them"),
        RightAnswer::Agents(_) => Some("Click an agent that is guessed, and type its hands"),
        RightAnswer::Round(_) => Some("Click the plot for each guess, or type its round and Enter"),
    }
}
