//! "Will they learn?": the assumptions, the forecast and the repair.

use bevy_egui::egui::{self, Button, RichText, Ui};

use crate::app::command::Command;
use crate::app::studio::{Sight, Studio};
use crate::app::ui::canvas::Pointing;
use crate::app::ui::widgets::{command_with, note};
use crate::words::count;

const MEANINGS: [&str; 3] = [
    "Assumption 1.1: from any legitimate agent to any other, there is a path of legitimate agents.",
    "Assumption 1.2: every malicious agent sends to at least one legitimate agent, which so observes it.",
    "Assumption 2: observations (α) average above ½ for legitimate senders, and below ½ for malicious ones.",
];

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight, pointing: &mut Pointing) {
    let (theme, setup) = (sight.theme, &sight.scene.setup);
    ui.heading("Will they learn?");
    let Some(forecast) = sight.overview.as_ref().map(|overview| &overview.forecast) else {
        return note(ui, "Analysing the network…");
    };
    for (finding, meaning) in forecast.assumptions.findings(sight.state.network()).into_iter().zip(MEANINGS) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().interact_size.y = 0.0;
            let (mark, mark_colour, colour) = if finding.holds {
                ("✓", theme.trust, theme.text)
            } else {
                ("✗", theme.attention, theme.attention)
            };
            ui.colored_label(mark_colour, mark);
            ui.add(
                egui::Label::new(RichText::new(format!("{} {}", finding.number, finding.text)).color(colour)).wrap(),
            )
            .on_hover_text(meaning);
        });
    }
    note(ui, forecast.outlook());
    if let Some(last) = setup.measurements.as_ref().and_then(|data| data.last_round()) {
        note(
            ui,
            format!(
                "Measured observations, which end at round {last}. Assumption 2 is judged by the model, not by them."
            ),
        );
    }
    if let lost @ 1.. = setup.events.iter().filter(|event| event.suspended).count() {
        ui.colored_label(theme.attention, format!("⚠ {} cannot be made. See Compare.", count(lost, "edit")));
    }
    if !forecast.assumptions.connectivity_holds()
        && let Some(links) = studio.repair(sight)
    {
        let button = command_with(
            ui,
            studio,
            Command::Repair,
            Button::new(format!("Repair with {}", count(links.len(), "link"))),
        );
        pointing.at_repair = button.hovered() || button.has_focus();
    }
}
