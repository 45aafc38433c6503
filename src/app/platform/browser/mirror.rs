//! Hands egui's tree to the page, whose `mirror.js` keeps a hidden element for each node. AccessKit has no adapter for
//! browsers.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::egui::accesskit::{HasPopup, Node, NodeId, Role, Toggled, TreeUpdate};
use bevy_egui::input::EguiInputEvent;
use bevy_egui::{EguiOutput, PrimaryEguiContext, egui};
use serde_json::{Map, Value, json};

use super::page;
use crate::app::platform::Assistance;
use crate::app::platform::assistance::as_spoken;

pub fn plugin(app: &mut App) {
    app.world_mut().get_resource_or_init::<Assistance>().note_screen_reader();
    app.add_systems(First, pass_on_requests).add_systems(Last, send_tree);
}

fn pass_on_requests(
    context: Single<Entity, With<PrimaryEguiContext>>,
    assistance: Res<Assistance>,
    mut events: MessageWriter<EguiInputEvent>,
) {
    assistance.set_wants_less_motion(page::wants_less_motion());
    for event in page::take_action_requests() {
        events.write(EguiInputEvent { context: *context, event });
    }
}

fn send_tree(output: Single<&EguiOutput>, window: Single<&Window, With<PrimaryWindow>>, mut sent: Local<String>) {
    let Some(tree) = &output.platform_output.accesskit_update else { return };
    let json = in_aria(tree, f64::from(output.pixels_per_point / window.scale_factor())).to_string();
    if *sent != json {
        page::show_mirror(&json);
        *sent = json;
    }
}

/// `scale` is the page's pixels to a point.
fn in_aria(tree: &TreeUpdate, scale: f64) -> Value {
    let root = egui::accesskit_root_id().accesskit_id();
    let mut mirror =
        Mirror { nodes: tree.nodes.iter().map(|(id, node)| (*id, node)).collect(), scale, announcement: None };
    let elements = mirror.elements_below(root);
    let dialog = mirror.nodes.get(&root).and_then(|root| root.active_descendant());
    let focus = if tree.focus == root { dialog } else { Some(tree.focus) };
    json!({"children": elements, "focus": focus.map(element_id), "announcement": mirror.announcement})
}

fn element_id(node: NodeId) -> String {
    format!("node-{}", node.0)
}

struct Mirror<'a> {
    nodes: HashMap<NodeId, &'a Node>,
    scale: f64,
    announcement: Option<Value>,
}

impl Mirror<'_> {
    fn elements_below(&mut self, parent: NodeId) -> Vec<Value> {
        let mut elements = Vec::new();
        for &id in self.nodes.get(&parent).copied().map_or(&[][..], Node::children) {
            let Some(&node) = self.nodes.get(&id) else { continue };
            match node.role() {
                Role::GenericContainer => elements.extend(self.elements_below(id)),
                Role::TextRun | Role::Tooltip => {}
                _ if node.live().is_some() => {
                    self.announcement = Some(json!({"id": element_id(id), "text": node.value().map(as_spoken)}));
                }
                _ => elements.push(self.element(id, node)),
            }
        }
        elements
    }

    fn element(&mut self, id: NodeId, node: &Node) -> Value {
        let text = match node.role() {
            Role::Label => node.value().map(as_spoken),
            Role::TextInput | Role::MultilineTextInput | Role::ComboBox => node.value().map(Into::into),
            _ => None,
        };
        let place =
            node.bounds().map(|it| [it.x0, it.y0, it.width(), it.height()].map(|side| (side * self.scale) as i32));
        let children = self.elements_below(id);
        json!({"id": element_id(id), "attributes": self.attributes(node), "text": text, "place": place, "children": children})
    }

    fn attributes(&self, node: &Node) -> Map<String, Value> {
        let label = node.labelled_by().first().and_then(|label| self.nodes.get(label)?.value());
        let toggled = node.toggled().map(|toggled| (toggled == Toggled::True).to_string());
        let is_button = node.role() == Role::Button;
        let popup = node.has_popup().map(|popup| if popup == HasPopup::Listbox { "listbox" } else { "true" });
        let if_so = |condition: bool| condition.then(|| "true".to_owned());
        let number = |number: Option<f64>| number.filter(|it| it.is_finite()).map(|it| it.to_string());
        let can_take_focus = node.supports_action(egui::accesskit::Action::Focus) || node.role() == Role::Dialog;
        let attributes = [
            ("role", Some(aria_role(node.role()).into())),
            ("tabindex", can_take_focus.then(|| "-1".into())),
            ("aria-label", node.label().or(label).map(as_spoken)),
            ("aria-description", node.description().map(as_spoken)),
            ("aria-disabled", if_so(node.is_disabled())),
            (if is_button { "aria-pressed" } else { "aria-checked" }, toggled),
            ("aria-haspopup", popup.map(Into::into)),
            ("aria-expanded", node.is_expanded().map(|is_expanded| is_expanded.to_string())),
            ("aria-modal", if_so(node.is_modal())),
            ("aria-multiline", if_so(node.role() == Role::MultilineTextInput)),
            ("aria-valuenow", number(node.numeric_value())),
            ("aria-valuemin", number(node.min_numeric_value())),
            ("aria-valuemax", number(node.max_numeric_value())),
            ("aria-activedescendant", node.active_descendant().map(element_id)),
        ];
        attributes.into_iter().filter_map(|(name, value)| Some((name.into(), Value::String(value?)))).collect()
    }
}

fn aria_role(role: Role) -> &'static str {
    match role {
        Role::Application => "application",
        Role::Button => "button",
        Role::CheckBox => "checkbox",
        Role::ComboBox => "combobox",
        Role::Dialog | Role::Window => "dialog",
        Role::Image => "img",
        Role::Label => "paragraph",
        Role::Link => "link",
        Role::ProgressIndicator => "progressbar",
        Role::RadioButton => "radio",
        Role::Region => "region",
        Role::Slider => "slider",
        Role::SpinButton => "spinbutton",
        Role::TextInput | Role::MultilineTextInput => "textbox",
        _ => "group",
    }
}
