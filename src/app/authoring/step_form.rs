//! The controls for what one step says.

use std::sync::Arc;

use bevy_egui::egui::{DragValue, Rect, TextEdit, Ui, vec2};
use strum::VariantArray;

use super::question_form;
use super::step_words::{COLOURINGS, MEASURES};
use crate::app::ui::pickers::{pick_agent, pick_agents};
use crate::app::ui::widgets::{checkbox, choice, distance, field, typed_text};
use crate::limits::MAX_ROUNDS;
use crate::network::{Edit, Network};
use crate::protocol::Name;
use crate::protocol::agreement::ByMethod;
use crate::scene::{Extra, Framing, Phase, Ranked, SPEEDS, Selection, Step};
use crate::show::Stage;

/// `stage` is as the step finds it. With `takes_focus`, typing replaces the step's text.
pub fn show(ui: &mut Ui, step: &mut Step, stage: &Stage, takes_focus: bool) {
    let network = &stage.scene.setup.drawn_network_at(stage.round);
    match step {
        Step::Caption(text) => {
            typed_text(ui, "Caption", text, takes_focus, |text| TextEdit::multiline(text).desired_rows(3));
        }
        Step::Title(heading, second, _, _) => {
            typed_text(ui, "Heading", heading, takes_focus, |text| TextEdit::multiline(text).desired_rows(1));
            typed_text(ui, "Below it", second, false, |text| TextEdit::multiline(text).desired_rows(1));
        }
        Step::PlayTo(round) | Step::Rewind(round) | Step::Jump(round) | Step::PlotAhead(round) => {
            round_field(ui, round)
        }
        Step::Rank(ranked, round) => {
            choice(ui, ranked, &[(Ranked::Links, "Best links"), (Ranked::Cuts, "Worst cuts")]);
            round_field(ui, round);
        }
        Step::Speed(speed) => {
            field(ui, "Rounds a second", DragValue::new(speed).range(SPEEDS).speed(0.1).update_while_editing(false));
        }
        Step::Ask(prediction) => question_form::show(ui, Arc::make_mut(prediction), network),
        Step::Notes(text) => {
            typed_text(ui, "Notes", text, takes_focus, |text| TextEdit::multiline(text).desired_rows(3));
        }
        Step::Answer(is_answer) => checkbox(ui, is_answer, "Gives an answer"),
        Step::ColourBy(colouring) => drop(choice(ui, colouring, &COLOURINGS)),
        Step::PlotOf(measure) => drop(choice(ui, measure, &MEASURES)),
        Step::EstimatesOf(method) => drop(choice(ui, method, &ByMethod::of(|it| (it, it.label())).0)),
        Step::Show(extra) | Step::Hide(extra) => {
            choice(ui, extra, &Vec::from_iter(Extra::VARIANTS.iter().map(|&it| (it, it.label()))));
        }
        Step::Select(name)
        | Step::Topic(Selection::Agent(name))
        | Step::HideTruth(name)
        | Step::Edit(Edit::RemoveAgent(name) | Edit::SetRole(name, _), _) => {
            agent_field(ui, "Agent", name, network);
        }
        Step::Edit(Edit::SetRange(name, range), _) => {
            agent_field(ui, "Agent", name, network);
            field(ui, "Range", distance(range).update_while_editing(false));
        }
        Step::Follow(name, phase) => {
            agent_field(ui, "Agent", name, network);
            let phases = [
                (Phase::Observe, "Observe"),
                (Phase::Trust, "Trust"),
                (Phase::Send, "Send"),
                (Phase::Average, "Average"),
            ];
            choice(ui, phase, &phases);
        }
        Step::SelectLink(sender, receiver)
        | Step::Topic(Selection::Link(sender, receiver))
        | Step::Edit(Edit::AddLink(sender, receiver) | Edit::RemoveLink(sender, receiver), _) => {
            ui.horizontal(|ui| {
                agent_field(ui, "From", sender, network);
                agent_field(ui, "To", receiver, network);
            });
        }
        Step::SelectOpinion(observer, subject) | Step::Topic(Selection::Opinion(observer, subject)) => {
            agent_field(ui, "Who judges", observer, network);
            agent_field(ui, "Whom", subject, network);
        }
        Step::Highlight(names) | Step::Camera(Framing::On(names)) => {
            pick_agents(ui, "Agents", names, network, |_| true);
        }
        Step::Camera(framing @ (Framing::Area(..) | Framing::HiddenArea(..))) => area_fields(ui, framing),
        Step::Move(_, (x, y), _) | Step::Place(_, (x, y)) => {
            ui.horizontal(|ui| {
                field(ui, "Across", coordinate(x));
                field(ui, "Down", coordinate(y));
            });
        }
        // `attachment_form` has the controls of these two.
        Step::Say(..) | Step::Picture(..) => {}
        // These steps have no form. Either they have only a time, which is set on the strip, or they hold too much for
        // a form.
        Step::PlayUntilLearned
        | Step::Play(_)
        | Step::Pause(_)
        | Step::Wait
        | Step::Resolve
        | Step::Point(..)
        | Step::Draw(_)
        | Step::Erase(_)
        | Step::Deselect
        | Step::Topic(Selection::Nothing)
        | Step::StopFollowing
        | Step::Camera(Framing::Fit)
        | Step::Reveal
        | Step::Edit(Edit::AddAgent(_) | Edit::SetRoute(..), _)
        | Step::Edits(..)
        | Step::TakeBack(_)
        | Step::Rename(..)
        | Step::Set(_)
        | Step::Compare(_)
        | Step::StopComparing
        | Step::StopRanking
        | Step::StopPlottingAhead
        | Step::ShowGhost(_)
        | Step::HideGhost
        | Step::ShowPinned(_) => {}
    }
}

fn round_field(ui: &mut Ui, round: &mut u32) {
    field(ui, "Round", DragValue::new(round).range(0..=MAX_ROUNDS).speed(0.2).update_while_editing(false));
}

fn agent_field(ui: &mut Ui, label: &str, name: &mut Name, network: &Network) {
    ui.horizontal(|ui| {
        ui.label(label);
        if let Some(picked) = pick_agent(ui, label, name, network, |_| true) {
            *name = picked;
        }
    });
}

fn coordinate(value: &mut f32) -> DragValue<'_> {
    DragValue::new(value).speed(2.0).max_decimals(0).update_while_editing(false)
}

fn area_fields(ui: &mut Ui, framing: &mut Framing) {
    let (Framing::Area(from, to) | Framing::HiddenArea(from, to)) = *framing else { return };
    let area = Rect::from_two_pos(from.into(), to.into());
    let mut centre = area.center();
    let mut width = area.width();
    let changes = ui.horizontal(|ui| {
        [field(ui, "Across", coordinate(&mut centre.x)), field(ui, "Down", coordinate(&mut centre.y))]
            .map(|it| it.changed())
    });
    let is_zoomed =
        field(ui, "Width in view", coordinate(&mut width).range(60.0..=f32::MAX).clamp_existing_to_range(false))
            .changed();
    if is_zoomed || changes.inner.contains(&true) {
        let height = width * area.height().max(1.0) / area.width().max(1.0);
        let is_truth_hidden = matches!(framing, Framing::HiddenArea(..));
        *framing = Framing::of_area(Rect::from_center_size(centre, vec2(width, height)), is_truth_hidden);
    }
}
