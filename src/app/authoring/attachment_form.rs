//! The buttons of a step that has a clip or a picture, or could have one.

use bevy_egui::egui::{DragValue, Ui};

use super::attaching::{AskForAttachment, Speak, StepKey, Target};
use super::open_script::ChangeScript;
use crate::app::action::Actions;
use crate::app::ui::widgets::field;
use crate::media::AttachmentKind;
use crate::scene::Step;
use crate::show::{ScriptEdit, Show};

pub fn show(ui: &mut Ui, show: &Show, place: usize, actions: &mut Actions) {
    let key = || StepKey::of(show, place);
    let choose = |ui: &mut Ui, label: &str, kind, actions: &mut Actions| {
        if ui.button(label).clicked() {
            actions.send(AskForAttachment(kind, Target::Step(key())));
        }
    };
    let step = &show.steps[place];
    if !matches!(step, Step::Say(..) | Step::Picture(..) | Step::Title(..)) && !show.is_caption_with_words(place) {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        if let Some((_, kind)) = step.attachment().filter(|_| show.played[place].problem.is_some())
            && ui.button("Find the file…").clicked()
        {
            actions.send(AskForAttachment(kind, Target::Missing(key())));
        }
        match step {
            Step::Caption(_) | Step::Say(..) => {
                let caption = if matches!(step, Step::Say(..)) { show.caption_spoken_by(place) } else { Some(place) };
                if let Some(caption) = caption {
                    let label = if show.voice_of(caption).is_some() { "Speak again" } else { "Speak" };
                    if ui.button(label).on_hover_text("Record the caption with the microphone").clicked() {
                        actions.send(Speak::Caption(caption));
                    }
                }
                choose(ui, "Use a sound file…", AttachmentKind::Clip, actions);
            }
            Step::Title(.., None) => choose(ui, "Add a picture…", AttachmentKind::Picture, actions),
            _ => choose(ui, "Another picture…", AttachmentKind::Picture, actions),
        }
        if let Step::Title(heading, second_line, seconds, Some(_)) = step
            && ui.button("No picture").clicked()
        {
            let step = Step::Title(heading.clone(), second_line.clone(), *seconds, None);
            actions.send(ChangeScript(ScriptEdit::Replace { place, step }));
        }
    });
    trim_fields(ui, show, place, actions);
}

fn trim_fields(ui: &mut Ui, show: &Show, place: usize, actions: &mut Actions) {
    let Some((utterance, part)) = show.utterance_of(place).and_then(|it| Some((it, it.sound.as_ref()?))) else {
        return;
    };
    let mut heard = part.heard.clone();
    ui.horizontal_wrapped(|ui| {
        for (label, value) in [("Heard from", &mut heard.start), ("to", &mut heard.end)] {
            let value = DragValue::new(value).range(0.0..=part.clip.seconds).speed(0.01).max_decimals(2);
            field(ui, label, value.suffix(" s").update_while_editing(false));
        }
    });
    // A click into a field rounds it to hundredths, which must not count as a change.
    let (start_moves, end_moves) = (heard.start - part.heard.start, heard.end - part.heard.end);
    let times = utterance.times.start + start_moves..utterance.times.end + end_moves;
    if start_moves.abs().max(end_moves.abs()) > 0.006
        && let Some(step) = show.trimmed_to(utterance, times)
    {
        actions.send(ChangeScript(ScriptEdit::Replace { place, step }));
    }
}
