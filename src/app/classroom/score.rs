//! How a student's predictions went, on a lesson's last page.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::present::responses::Responses;
use crate::app::present::{ScriptAction, ScriptPlayer};
use crate::app::ui::access::naming;
use crate::app::ui::buttons;
use crate::app::ui::widgets::strong;
use crate::picture::text::plain;

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    player: Res<ScriptPlayer>,
    responses: Res<Responses>,
    mut actions: Actions,
) {
    let Some(playing) = player.playing.as_ref().filter(|playing| playing.is_over()) else { return };
    let mut questions = playing.position.show.questions();
    questions.retain(|question| question.resolved_on.is_some());
    // Each verdict is none where the question was skipped.
    let verdicts: Vec<Option<bool>> = questions
        .iter()
        .map(|it| responses.own_guess(&it.prediction).map(|guess| it.prediction.is_right(guess)))
        .collect();
    if verdicts.iter().all(Option::is_none) {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let right = verdicts.iter().filter(|&&verdict| verdict == Some(true)).count();
        ui.label(strong(format!("{right} of {} right", verdicts.len()), 15.0));
        for ((question, verdict), number) in questions.iter().zip(&verdicts).zip(1..) {
            // A question that was skipped can still be answered, and the others lead to their answers.
            let (word, colour, page) = match verdict {
                Some(true) => ("right", frame.theme.verdict_text(true), question.resolved_on),
                Some(false) => ("wrong", frame.theme.attention, question.resolved_on),
                None => ("skipped", frame.theme.muted, Some(question.asked_on)),
            };
            let button = ui.button(RichText::new(format!("{number}: {word}")).color(colour));
            naming::describe(&button, &plain(&question.prediction.question));
            if button.on_hover_text(plain(&question.prediction.question)).clicked()
                && let Some(page) = page
            {
                actions.send(ScriptAction::ShowPage(page));
            }
        }
        buttons::command(ui, &mut actions, Command::ClearAnswers);
    });
}
