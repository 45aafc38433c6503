//! What the keys do while the strip of a script has the focus.

use bevy_egui::egui::Response;

use super::editor::{Editor, EditorAction};
use super::open_script::ChangeScript;
use super::step_words::in_words;
use crate::app::action::Actions;
use crate::app::ui::access::{ArrowSteps, naming};
use crate::show::{ScriptEdit, Show};
use crate::words::{clock_time, count};

const KEYS: &str = "Left and Right go from step to step, with Shift they select more, and with Ctrl they move the \
    selection. Up and Down make a step longer and shorter.";
/// Up and Down change a step by this many seconds.
const RETIMING: f64 = 0.1;

pub fn respond(strip: &Response, show: &Show, editor: &Editor, actions: &mut Actions) {
    naming::name_painted_control(strip, "Strip", KEYS);
    let Some(last) = show.steps.len().checked_sub(1) else { return };
    let selection = editor.selection.start.min(last)..editor.selection.end.min(last + 1);
    let place = selection.start;
    if !selection.is_empty() {
        let times = show.times_of(place);
        let words = match selection.len() {
            1 => format!(
                "{}, at {}, for {:.1} s",
                in_words(&show.steps[place]),
                clock_time(times.start),
                times.end - times.start
            ),
            several => format!("{} from {}", count(several, "step"), clock_time(times.start)),
        };
        naming::point_at(strip, (&selection, &words), &words);
    }

    let ArrowSteps { right, down, modifiers } = ArrowSteps::within(strip);
    if selection.is_empty() && right != 0 {
        actions.send(EditorAction::GoTo(show.at(editor.time).cue.step.min(last)));
    } else if right < 0 && modifiers.command && place > 0 {
        actions.send(ChangeScript(ScriptEdit::MoveEarlier(selection)));
    } else if right > 0 && modifiers.command && selection.end <= last {
        actions.send(ChangeScript(ScriptEdit::MoveLater(selection)));
    } else if right != 0 && !modifiers.command {
        let from = if right < 0 { place } else { selection.end - 1 };
        let step = from.saturating_add_signed(right as isize).min(last);
        actions.send(if modifiers.shift { EditorAction::Extend(step) } else { EditorAction::GoTo(step) });
    } else if down != 0 && selection.len() == 1 && show.can_retime(place) {
        let times = show.times_of(place);
        let seconds = times.end - times.start - f64::from(down) * RETIMING;
        actions.send(ChangeScript(ScriptEdit::Retime { place, seconds }));
    }
}
