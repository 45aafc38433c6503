//! The editor's right side: the selected steps with their controls, and all steps as a list.

use std::ops::Range;

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, DragValue, Label, Response, RichText, Ui, vec2};

use super::attaching::StepUnderPointer;
use super::editor::{Editor, EditorAction};
use super::open_script::{ChangeScript, OpenScript};
use super::step_words::in_words;
use super::{attachment_form, step_form};
use crate::app::action::Actions;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::widgets::{field, note, strong};
use crate::picture::Theme;
use crate::scene::MAX_SECONDS;
use crate::show::{ScriptEdit, Show};
use crate::words::{clock_time, count};

const ROW: f32 = 22.0;

/// What the last frame has shown.
#[derive(Default)]
pub struct Seen {
    selection: Range<usize>,
    insertions: u32,
    /// The rows of the list.
    rows: Range<usize>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    script: Res<OpenScript>,
    editor: Res<Editor>,
    (mut seen, mut under_pointer): (Local<Seen>, ResMut<StepUnderPointer>),
    mut actions: Actions,
) {
    let Some(show) = &script.show else { return };
    let selection = show.steps.get(editor.selection.clone()).map_or(0..0, |_| editor.selection.clone());
    // The form has the same height for every step, so that the list below it does not move under the pointer.
    let form_height = (0.52 * ui.available_height()).min(245.0);
    egui::ScrollArea::vertical().id_salt("form").max_height(form_height).auto_shrink(false).show(ui, |ui| {
        let is_new = seen.insertions != editor.insertions && !script.is_compiling();
        if is_new {
            seen.insertions = editor.insertions;
        }
        ui.push_id((selection.start, "step"), |ui| selected(ui, show, &selection, is_new, frame.theme, &mut actions));
    });
    ui.separator();

    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = ROW;
    ui.spacing_mut().button_padding = vec2(5.0, 1.0);
    let mut list = egui::ScrollArea::vertical().id_salt("steps").auto_shrink(false);
    let is_out_of_sight = selection.start < seen.rows.start || selection.start + 2 >= seen.rows.end;
    if selection.start != seen.selection.start && !selection.is_empty() && is_out_of_sight {
        list = list.vertical_scroll_offset(ROW * selection.start.saturating_sub(2) as f32);
    }
    seen.selection = selection.clone();
    list.show_rows(ui, ROW, show.steps.len(), |ui, rows| {
        seen.rows = rows.clone();
        for place in rows {
            if row(ui, show, place, selection.contains(&place), frame.theme, &mut actions).contains_pointer() {
                under_pointer.0 = Some(place);
            }
        }
    });
}

fn row(ui: &mut Ui, show: &Show, place: usize, is_selected: bool, theme: &Theme, actions: &mut Actions) -> Response {
    let played = &show.played[place];
    let words = in_words(&show.steps[place]);
    let text = match played.problem {
        Some(_) => RichText::new(format!("⚠ {words}")).color(theme.attention),
        None => RichText::new(words),
    };
    let time = RichText::new(clock_time(played.start)).small().color(theme.muted);
    let button =
        Button::selectable(is_selected, text).right_text(time).truncate().min_size(vec2(ui.available_width(), ROW));
    let response = ui.add(button);
    if response.clicked() {
        let extends = ui.input(|input| input.modifiers.shift);
        actions.send(if extends { EditorAction::Extend(place) } else { EditorAction::GoTo(place) });
    }
    response
}

fn selected(ui: &mut Ui, show: &Show, selection: &Range<usize>, is_new: bool, theme: &Theme, actions: &mut Actions) {
    if selection.is_empty() {
        return overview(ui, show, theme);
    }
    let place = selection.start;
    let heading = if selection.len() == 1 { in_words(&show.steps[place]) } else { count(selection.len(), "step") };
    ui.add(Label::new(strong(heading, 15.0)).truncate());
    ui.horizontal(|ui| {
        if ui.button("Delete").on_hover_text("Take it out of the script (Delete)").clicked() {
            actions.send(EditorAction::DeleteSelection);
        }
        if ui.add_enabled(place > 0, Button::new("Earlier")).clicked() {
            actions.send(ChangeScript(ScriptEdit::MoveEarlier(selection.clone())));
        }
        if ui.add_enabled(selection.end < show.steps.len(), Button::new("Later")).clicked() {
            actions.send(ChangeScript(ScriptEdit::MoveLater(selection.clone())));
        }
    });
    if selection.len() > 1 {
        return;
    }
    if let Some(problem) = &show.played[place].problem {
        ui.colored_label(theme.attention, format!("⚠ {problem}"));
    }
    attachment_form::show(ui, show, place, actions);
    let mut step = show.steps[place].clone();
    step_form::show(ui, &mut step, show.stage_before(place), is_new);
    if step != show.steps[place] {
        actions.send(ChangeScript(ScriptEdit::Replace { place, step }));
    }
    if show.can_retime(place) {
        let times = show.times_of(place);
        let before = times.end - times.start;
        let mut seconds = before;
        let value = DragValue::new(&mut seconds).range(0.05..=MAX_SECONDS).clamp_existing_to_range(false);
        let value = value.speed(0.03).max_decimals(2).suffix(" s").update_while_editing(false);
        // A click into the field rounds the duration to hundredths, which must not count as a change.
        if field(ui, "Lasts", value).changed() && (seconds - before).abs() > 0.006 {
            actions.send(ChangeScript(ScriptEdit::Retime { place, seconds }));
        }
    }
}

fn overview(ui: &mut Ui, show: &Show, theme: &Theme) {
    ui.label(strong(count(show.steps.len(), "step"), 15.0));
    let problems = show.played.iter().filter(|played| played.problem.is_some()).count();
    if problems > 0 {
        ui.colored_label(
            theme.attention,
            format!("⚠ {} cannot be played as written. Click one for the cause.", count(problems, "step")),
        );
    }
    note(ui, "Click a step, here or on the strip, to change or delete it. Drag across the strip to select several.");
    note(ui, "Drag what is selected to move it, or its right end to retime it. A wheel or a pinch zooms the strip.");
}
