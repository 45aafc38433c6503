//! The four plots with their settings, and the side panel's parts.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, CursorIcon, DragValue, Layout, Rect, Sense, Ui};

use super::Setting;
use crate::app::action::Actions;
use crate::app::canvas::ValueTyped;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons;
use crate::app::ui::paint::paint;
use crate::app::ui::widgets::{field, note, section, strong};
use crate::files::table::parse_number;
use crate::limits::{MAX_AGENTS, MAX_ROUNDS};
use crate::picture::{EstimatePlots, EstimateSum, Picture};
use crate::protocol::Name;
use crate::protocol::agreement::{Method, VALUES};
use crate::scene::Agreement;
use crate::view::ViewChange;
use crate::words::{grouped, quoted};

/// Shows the settings and the four plots of estimates, in a panel beside the canvas or under it.
pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    let (Some(agreement), Some(plot)) = (&frame.scene.setup.rules.agreement, frame.plot()) else { return };
    ui.horizontal(|ui| {
        ui.add_space(6.0);
        settings(ui, agreement, &mut actions);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Switch off").on_hover_text("Stop agreeing on a value (G)").clicked() {
                actions.run(Command::Agree);
            }
        });
    });
    let mut picture = Picture::default();
    let room = ui.available_rect_before_wrap();
    // Where four plots would be squeezed, they take turns.
    let shows_all_methods = room.width() >= 380.0 && room.area() >= 90_000.0;
    let plots = EstimatePlots { world: &frame.shown_world(), plot: &plot, shows_all_methods, has_sum: false };
    let cells = plots.draw(&mut picture, room);
    paint(ui.painter(), picture);
    take_clicks(ui, &cells, &mut actions);
}

/// A click on a plot puts its method on the canvas.
pub fn take_clicks(ui: &Ui, cells: &[(Method, Rect)], actions: &mut Actions) {
    for &(method, rect) in cells {
        let response =
            ui.interact(rect, ui.id().with(method.key()), Sense::click()).on_hover_cursor(CursorIcon::PointingHand);
        // A dot has no room for its method's name.
        let response = if rect.width() < 40.0 { response.on_hover_text(method.label()) } else { response };
        response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, method.label()));
        if response.clicked() {
            actions.send(ViewChange::EstimatesOf(method));
        }
    }
}

fn settings(ui: &mut Ui, agreement: &Agreement, actions: &mut Actions) {
    ui.spacing_mut().item_spacing.x = 5.0;
    ui.spacing_mut().button_padding.x = 6.0;
    ui.spacing_mut().interact_size.x = 34.0;
    value_field(ui, "Claim", None, agreement.claim, actions);
    if let Some(start) = count_field(ui, "Start", agreement.start, MAX_ROUNDS, actions) {
        actions.send(Setting::Start(start));
    }
    if let Some(trim) = count_field(ui, "Trim", agreement.trim, MAX_AGENTS as u32, actions) {
        actions.send(Setting::Trim(trim));
    }
}

/// Returns the new value. A typed mistake is refused with its cause.
fn count_field(ui: &mut Ui, label: &str, mut value: u32, most: u32, actions: &mut Actions) -> Option<u32> {
    let refused = std::cell::Cell::new(None);
    let parse = |text: &str| {
        let number = text.trim().parse::<u32>().ok().filter(|&number| number <= most);
        refused.set(number.is_none().then(|| quoted(text)));
        number.map(f64::from)
    };
    let number = DragValue::new(&mut value).range(0..=most).speed(0.2).custom_parser(parse).update_while_editing(false);
    let response = field(ui, label, number.clamp_existing_to_range(false));
    let help = "Start: the round in which they begin to agree. Trim: how many values W-MSR drops at either end.";
    let has_changed = response.on_hover_text(help).changed();
    if let Some(text) = refused.take() {
        actions.tell(format!("{label} must be a whole number from 0 to {}, not {text}.", grouped(most)));
    }
    has_changed.then_some(value)
}

/// Shows the field for an agent's reading, or for the liars' claim if `agent` is none. Dragging stays in range, but a
/// typed mistake is refused with its cause.
fn value_field(ui: &mut Ui, label: &str, agent: Option<&Name>, mut value: f64, actions: &mut Actions) {
    let refused = std::cell::Cell::new(None);
    let exact = value;
    let parse = |text: &str| {
        // The field shows the value rounded, and a click into the field must not replace the exact value with that.
        if text == format!("{exact:.1}") {
            return Some(exact);
        }
        let number = parse_number(text).filter(|number| VALUES.contains(number));
        refused.set(number.is_none().then(|| text.to_owned()));
        number
    };
    let number = DragValue::new(&mut value).range(VALUES).speed(0.3).fixed_decimals(1).custom_parser(parse);
    let response = field(ui, label, number.update_while_editing(false).clamp_existing_to_range(false));
    if let Some(text) = refused.take() {
        actions.send(ValueTyped { reading_of: agent.cloned(), text });
    } else if response.changed() && value != exact {
        actions.send(agent.map_or(Setting::Claim(value), |name| Setting::Reading(name.clone(), value)));
    }
}

/// Shows the selected agent's reading and how it gets its estimate. In the side panel, this stands above the agent's
/// other details.
pub fn show_selected(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    let Some(sum) = EstimateSum::of(&frame.shown_world()) else { return };
    let Some(agreement) = &frame.scene.setup.rules.agreement else { return };
    let name = frame.network().name(sum.agent);
    ui.horizontal(|ui| {
        ui.label(strong(sum.heading, 15.0));
        ui.add_space(8.0);
        value_field(ui, "Reading", Some(name), agreement.reading(name, &frame.scene.setup), &mut actions);
    });
    note(ui, frame.view.method.label());
    for line in sum.lines {
        ui.add(egui::Label::new(line).wrap());
    }
    if !sum.remark.is_empty() {
        ui.colored_label(frame.theme.verdict_text(false), sum.remark);
    }
    ui.separator();
}

/// Shows the switch and the settings for agreeing on a value. They are in the Build tab, which presenter mode has too.
pub fn show_switch(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    section(ui, "What trust is for", true, |ui| {
        note(ui, "Each honest agent has a reading. Can they agree on the mean, among liars?");
        buttons::command(ui, &mut actions, Command::Agree);
        if let Some(agreement) = &frame.scene.setup.rules.agreement {
            ui.horizontal(|ui| settings(ui, agreement, &mut actions));
        }
    });
}
