//! Small controls that several panels share.

use bevy_egui::egui::{self, Button, Color32, ComboBox, DragValue, FontId, Rect, Response, RichText, Sense, Ui, vec2};

use super::paint::paint;
use super::style::bold;
use crate::app::command::Command;
use crate::app::studio::Studio;
use crate::limits::MAX_ROUNDS;
use crate::network::{AgentIndex, Network, Recipe, Topology};
use crate::picture::{Picture, TextStyle, Theme};
use crate::protocol::{Attack, Name};
use crate::words::{count, short};

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(FontId::new(size, bold()))
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap());
}

pub fn waiting(ui: &Ui, theme: &Theme) {
    let mut picture = Picture::default();

    picture.paragraph(ui.max_rect(), TextStyle::new(16.0, theme.muted), "Computing the first round…");
    paint(ui.painter(), picture);
}

/// Whether a press at this point is meant for `ui`, and not for a window over it or to close a menu.
pub fn is_uncovered(ui: &Ui, point: egui::Pos2) -> bool {
    ui.ctx().layer_id_at(point).is_none_or(|layer| layer == ui.layer_id()) && !egui::Popup::is_any_open(ui.ctx())
}

/// The keys that do it as things stand: while the arrows turn pages, their other uses need Shift.
pub fn present_shortcut(ui: &Ui, studio: &Studio, command: Command) -> String {
    let is_taken = |keys: egui::KeyboardShortcut| {
        Command::for_clicker(keys.logical_key, keys.modifiers, studio.lesson.is_some()).is_some()
    };
    let needs_shift = studio.presenting && command.describe().shortcut.is_some_and(is_taken);
    format!("{}{}", if needs_shift { "Shift+" } else { "" }, shortcut(ui, command))
}

pub fn shortcut(ui: &Ui, command: Command) -> String {
    command.describe().shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default()
}

/// A button that runs a command, with its help and its shortcut as the tooltip.
pub fn command_with(ui: &mut Ui, studio: &mut Studio, command: Command, button: Button<'_>) -> Response {
    let button = if studio.is_on(command) == Some(true) { button.selected(true) } else { button };
    let (help, keys) = (command.describe().help, present_shortcut(ui, studio, command));
    let mut response = ui.add_enabled(studio.can(command), button);
    if let Some(reason) = studio.withheld(command) {
        response = response.on_disabled_hover_text(reason);
    }
    let response = response.on_hover_text(if keys.is_empty() { help.into() } else { format!("{help} ({keys})") });
    if response.clicked() {
        studio.run(command);
    }
    response
}

pub fn command(ui: &mut Ui, studio: &mut Studio, command: Command) -> Response {
    command_with(ui, studio, command, Button::new(command.describe().label))
}

/// One of a few choices, side by side. Returns whether it changed.
pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, chosen: &mut T, options: &[(T, &str)]) -> bool {
    let before = *chosen;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for &(option, label) in options {
            if ui.add(Button::new(label).selected(*chosen == option)).clicked() {
                *chosen = option;
            }
        }
    });
    *chosen != before
}

/// With the square corners and the border that tell it from a radio button.
pub fn checkbox(ui: &mut Ui, is_on: &mut bool, label: &str) {
    ui.scope(|ui| {
        let border = egui::Stroke::new(1.0, ui.visuals().weak_text_color());
        let widgets = &mut ui.visuals_mut().widgets;
        for widget in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active] {
            (widget.corner_radius, widget.bg_stroke) = (2.into(), border);
        }
        ui.checkbox(is_on, label);
    });
}

/// A control after its name.
pub fn field(ui: &mut Ui, label: &str, control: impl egui::Widget) -> Response {
    ui.horizontal(|ui| {
        let label = ui.label(label);
        ui.add(control).labelled_by(label.id)
    })
    .inner
}

pub fn probability(value: &mut f64) -> DragValue<'_> {
    DragValue::new(value).range(0.0..=1.0).speed(0.005).max_decimals(3).clamp_existing_to_range(false)
}

/// Takes a row of the panel, and draws a picture into it if it is in sight.
pub fn figure(
    ui: &mut Ui,
    height: f32,
    sense: Sense,
    name: &str,
    draw: impl FnOnce(&mut Picture, Rect, &Response),
) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width().max(1.0), height.max(1.0)), sense);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, name));
    if ui.is_rect_visible(rect) {
        let mut picture = Picture::default();
        draw(&mut picture, rect, &response);
        paint(ui.painter(), picture);
    }
    response
}

/// A name, a bar filled to `share`, and a figure. The name is a link if it `leads` somewhere; returns a click on it.
pub fn bar(ui: &mut Ui, theme: &Theme, name: &str, leads: bool, share: f32, colour: Color32, figure: &str) -> bool {
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 18.0),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            let name_size = vec2(0.4 * ui.available_width(), 18.0);
            let named = ui.allocate_ui_with_layout(name_size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.set_min_size(name_size);
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                if leads { ui.link(name) } else { ui.label(name) }
            });
            let (rect, _) = ui.allocate_exact_size(vec2((ui.available_width() - 48.0).max(1.0), 11.0), Sense::hover());
            ui.painter().rect_filled(rect, 4.0, theme.control);
            ui.painter().rect_filled(rect.with_max_x(rect.left() + (rect.width() * share).max(3.0)), 4.0, colour);
            ui.label(figure);
            named.inner.clicked()
        },
    )
    .inner
}

/// A list of agents to pick from, with a search field once it is long. Returns the pick.
pub fn pick_agent(
    ui: &mut Ui,
    id: &str,
    shown: &str,
    network: &Network,
    admits: impl Fn(AgentIndex) -> bool,
) -> Option<Name> {
    const LISTED: usize = 60;
    let mut picked = None;
    let list = ComboBox::from_id_salt(id)
        .selected_text(short(shown))
        .width(70.0)
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let response = list.show_ui(ui, |ui| {
        let mut search: String = ui.data(|data| data.get_temp(ui.id())).unwrap_or_default();
        if network.len() > 20 {
            ui.add(egui::TextEdit::singleline(&mut search).hint_text("Search").desired_width(120.0));
            ui.data_mut(|data| data.insert_temp(ui.id(), search.clone()));
        }
        let mut matches = (0..network.len())
            .filter(|&agent| admits(agent) && (network.len() <= 20 || network.name(agent).contains(&search)));
        for name in matches.by_ref().take(LISTED).map(|agent| network.name(agent)) {
            if ui.selectable_label(**name == *shown, short(name)).clicked() {
                picked = Some(name.clone());
                ui.close();
            }
        }
        if let more @ 1.. = matches.count() {
            note(ui, format!("and {}", count(more, "other")));
        }
    });
    response.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, id));
    picked
}

/// A list of names that can be added to and taken from. Returns whether it changed.
pub fn pick_agents(
    ui: &mut Ui,
    id: &str,
    names: &mut Vec<Name>,
    network: &Network,
    admits: impl Fn(AgentIndex) -> bool,
) -> bool {
    let before = names.len();
    ui.horizontal_wrapped(|ui| {
        names.retain(|name| !ui.button(format!("{} ×", short(name))).on_hover_text("Take out").clicked());
        let picked =
            pick_agent(ui, id, "Add…", network, |agent| admits(agent) && !names.contains(network.name(agent)));
        names.extend(picked);
    });
    names.len() != before
}

/// Returns whether it changed.
pub fn edit_attack(ui: &mut Ui, id: &str, attack: &mut Attack, network: &Network, round: u32) -> bool {
    let before = attack.clone();
    let victim = network.name(network.legitimate().next().unwrap_or(0)).clone();
    let accomplices = network.malicious().take(3).map(|liar| network.name(liar).clone()).collect();
    let kinds = [
        Attack::Invert,
        Attack::Praise,
        Attack::Smear,
        Attack::Random,
        Attack::Frame(victim),
        Attack::Shield(accomplices),
        Attack::Sleeper((round + 30).min(MAX_ROUNDS)),
        Attack::Intermittent(0.4),
    ];
    ui.horizontal(|ui| {
        let label = ui.label("Attack");
        let list = ComboBox::from_id_salt(id).selected_text(attack.label()).height(300.0).show_ui(ui, |ui| {
            for kind in kinds {
                let is_chosen = kind.label() == attack.label();
                if ui.selectable_label(is_chosen, kind.label()).on_hover_text(kind.describe()).clicked() && !is_chosen {
                    *attack = kind;
                }
            }
        });
        list.response.labelled_by(label.id);
        match attack {
            Attack::Frame(victim) => {
                *victim = pick_agent(ui, &format!("{id}: victim"), victim, network, |_| true).unwrap_or(victim.clone())
            }
            Attack::Sleeper(wakes) => {
                _ = field(ui, "until", DragValue::new(wakes).range(0..=MAX_ROUNDS).clamp_existing_to_range(false))
            }
            Attack::Intermittent(chance) => _ = field(ui, "p", probability(chance)),
            _ => {}
        }
    });
    if let Attack::Shield(names) = attack {
        pick_agents(ui, &format!("{id}: accomplices"), names, network, |agent| !network.is_legitimate(agent));
    }
    note(ui, attack.describe());
    *attack != before
}

pub fn edit_recipe(ui: &mut Ui, recipe: &mut Recipe) {
    choice(ui, &mut recipe.topology, &[(Topology::Cyclic, "Cyclic"), (Topology::ErdosRenyi, "Erdős–Rényi")]);
    field(ui, "Legitimate agents", DragValue::new(&mut recipe.legitimate).range(1..=crate::limits::MAX_AGENTS));
    field(ui, "Malicious agents", DragValue::new(&mut recipe.malicious).range(0..=crate::limits::MAX_AGENTS));
    field(ui, "Chance of each liar's link (attach)", probability(&mut recipe.attach));
}

/// A heading that opens. `open` overrides the user's choice.
pub fn section(ui: &mut Ui, title: &str, starts_open: bool, open: Option<bool>, body: impl FnOnce(&mut Ui)) {
    ui.separator();
    egui::CollapsingHeader::new(RichText::new(title).heading())
        .default_open(starts_open)
        .open(open)
        .show_unindented(ui, body);
}

/// A boxed remark with its own buttons.
pub fn card<R>(ui: &mut Ui, theme: &Theme, border: Color32, body: impl FnOnce(&mut Ui) -> R) -> R {
    egui::Frame::new().fill(theme.panel).stroke((1.0, border)).corner_radius(8).inner_margin(10).show(ui, body).inner
}
