//! "Will they learn?": the assumptions, the forecast and the repair.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, RichText, Ui};

use crate::app::action::Actions;
use crate::app::analysis_cache::Analysis;
use crate::app::canvas::Pointing;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::access::naming;
use crate::app::ui::buttons::command_with;
use crate::app::ui::widgets::note;
use crate::compose::Side;
use crate::compose::questions::LastOverviewOf;
use crate::words::count;

const MEANINGS: [&str; 3] = [
    "Assumption 1.1: from any honest (legitimate) agent to any other, there is a path of honest agents.",
    "Assumption 1.2: every liar (malicious agent) is heard (observed) by at least one honest agent.",
    "Assumption 2: hints (observations, α) average above ½ for honest senders, and below ½ for liars.",
];

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    mut analysis: Analysis,
    mut pointing: ResMut<Pointing>,
    mut actions: Actions,
) {
    let theme = frame.theme;
    let setup = &frame.scene.setup;
    ui.heading("Will they learn?");
    let Some(forecast) = frame.overview().map(|overview| &overview.forecast) else {
        return note(ui, "Analysing the network…");
    };
    for (finding, meaning) in forecast.assumptions.findings(frame.network()).into_iter().zip(MEANINGS) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            let (mark, mark_colour, colour) = if finding.holds {
                ("✓", theme.verdict_text(true), theme.text)
            } else {
                ("✗", theme.attention, theme.attention)
            };
            naming::leave_unread(&ui.colored_label(mark_colour, mark));
            ui.add(egui::Label::new(RichText::new(finding.sentence()).color(colour)).wrap()).on_hover_text(meaning);
        });
    }
    if let Some(lap) = forecast.assumptions.lap {
        note(ui, format!("Assumption 1 is judged over {}, from this round on.", lap.in_words()));
    }
    match frame.last_edit_to_come() {
        Some(round) => outlook_after_last_edit(ui, &frame, &mut analysis, round, forecast.outlook()),
        None => note(ui, forecast.outlook()),
    }
    if let Some(last) = setup.rules.measurements.as_ref().and_then(|data| data.last_round()) {
        note(
            ui,
            format!("Measured hints, which end at round {last}. Assumption 2 is judged by the model, not by them."),
        );
    }
    let lost = setup.events.iter().filter(|event| event.suspended).count();
    if lost > 0 {
        ui.colored_label(theme.attention, format!("⚠ {} cannot be made. See Compare.", count(lost, "edit")));
    }
    if !forecast.assumptions.connectivity_holds()
        && let Some(links) = analysis.repair(&frame)
    {
        let button = Button::new(format!("Repair with {}", count(links.len(), "link")));
        let button = command_with(ui, &mut actions, Command::Repair, button);
        pointing.at_repair = button.hovered() || button.has_focus();
    }
}

/// The ticks above are of this round's network, so a warning about a later one must stand out against them.
fn outlook_after_last_edit(
    ui: &mut Ui,
    frame: &CurrentFrame,
    analysis: &mut Analysis,
    round: u32,
    outlook_now: String,
) {
    let Some(last) = analysis.answer(Side::Present, LastOverviewOf(frame.scene.clone())) else {
        return note(ui, "Analysing the network after the last edit…");
    };
    if last.forecast.outlook() == outlook_now {
        return note(ui, outlook_now);
    }
    let sentence = last.forecast.outlook_after_edit_in(round);
    if last.forecast.not_guaranteed > 0 {
        ui.add(egui::Label::new(RichText::new(sentence).small().color(frame.theme.attention)).wrap());
    } else {
        note(ui, sentence);
    }
}
