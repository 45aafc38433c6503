//! The last frame's controls in reading order, as they are found in egui's tree of AccessKit nodes.

use std::collections::HashMap;

use bevy::prelude::{Res, ResMut, Resource};
use bevy_egui::egui::accesskit::{Action, HasPopup, Node, NodeId, Role, Toggled};
use bevy_egui::egui::containers::menu::{SubMenu, SubMenuButton};
use bevy_egui::egui::{self, Id, IdMap, LayerId, Order, Rect, pos2};

use super::reading_order;
use crate::app::frame::Egui;

#[derive(Resource, Default)]
pub struct Outline {
    /// This includes the controls that cannot be used at the moment.
    pub stops: Vec<Stop>,
    /// The open menus and lists, each after the one from which it was opened.
    pub(super) popups: Vec<LayerId>,
    pub(super) dialog: Option<LayerId>,
    /// The node that stands for the open dialog.
    pub(super) dialog_node: Option<Id>,
}

/// A control at which Tab stops.
#[derive(Clone, Debug)]
pub struct Stop {
    pub id: Id,
    pub name: String,
    pub role: Role,
    pub kind: StopKind,
    /// This is the name of the panel that it is in, and empty in a window, a menu or a dialog.
    pub region: String,
    pub layer: LayerId,
    pub rect: Rect,
    /// The part of `rect` that is not scrolled out of sight.
    pub in_sight: Rect,
    pub is_enabled: bool,
    /// Whether it is a button that is switched on, or the chosen entry of a list.
    pub is_on: bool,
}

/// What the keys do while a control has the focus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StopKind {
    /// Enter and Space press it, and the arrows leave it.
    Plain,
    /// It opens a menu or a list.
    Opener,
    /// All keys but Tab are typed into it.
    Text,
    /// It has a use for the arrows, but not for Space.
    UsesArrows,
}

impl Stop {
    pub(super) fn is_button(&self) -> bool {
        matches!(self.kind, StopKind::Plain | StopKind::Opener)
    }

    pub(super) fn shares_region_with(&self, other: &Self) -> bool {
        self.layer == other.layer && self.region == other.region
    }
}

impl Outline {
    pub fn stop(&self, id: Id) -> Option<&Stop> {
        self.stops.iter().find(|stop| stop.id == id)
    }

    /// Returns the layer that keeps the focus to itself: that of the deepest popup, or else that of the dialog.
    pub fn confining_layer(&self) -> Option<LayerId> {
        self.popups.last().copied().or(self.dialog)
    }

    /// Returns the controls that Tab goes through at the moment.
    pub fn reachable(&self) -> impl DoubleEndedIterator<Item = &Stop> + Clone {
        self.stops.iter().filter(|stop| self.can_reach(stop))
    }

    pub(super) fn can_reach(&self, stop: &Stop) -> bool {
        stop.is_enabled && self.confining_layer().is_none_or(|layer| stop.layer == layer)
    }
}

pub(super) fn update(egui: Res<Egui>, mut outline: ResMut<Outline>) {
    // The work is done on a copy, since egui cannot be asked anything while its own nodes are borrowed.
    let nodes = egui.viewport(|viewport| viewport.this_pass.accesskit_state.as_ref().map(|state| state.nodes.clone()));
    let Some(nodes) = nodes else { return };
    let ids = nodes.keys().map(|&id| (id.accesskit_id(), id)).collect();
    let open_popups = egui.viewport(|viewport| {
        viewport.this_pass.layers.values().flat_map(|layer| layer.open_popups.iter().copied()).collect()
    });
    let mut tree = Tree { context: &egui, nodes, ids, open_popups, outline: Outline::default() };
    for top in tree.children_of(egui::accesskit_root_id()) {
        tree.read_layer(top);
    }
    *outline = tree.outline;
    for (id, node) in tree.nodes {
        egui.accesskit_node_builder(id, |original| *original = node);
    }
}

struct Tree<'a> {
    context: &'a egui::Context,
    nodes: IdMap<Node>,
    ids: HashMap<NodeId, Id>,
    open_popups: Vec<Id>,
    outline: Outline,
}

impl Tree<'_> {
    fn node_mut(&mut self, id: Id) -> &mut Node {
        self.nodes.entry(id).or_default()
    }

    fn children_of(&self, id: Id) -> Vec<Id> {
        self.nodes[&id].children().iter().filter_map(|child| self.ids.get(child)).copied().collect()
    }

    fn widget(&self, id: Id) -> Option<egui::WidgetRect> {
        self.context.viewport(|viewport| viewport.this_pass.widgets.get(id).copied())
    }

    /// Reads a child of the root: the window's panels, or a window, a menu, a tooltip or a dialog above them.
    fn read_layer(&mut self, top: Id) {
        self.sort_below(top);
        let Some(layer) = self.widget(top).map(|widget| widget.layer_id) else { return };
        if layer.order == Order::Tooltip {
            self.node_mut(top).set_role(Role::Tooltip);
            return;
        }
        if self.context.memory(|memory| memory.top_modal_layer()) == Some(layer) {
            let title = self.first_label_below(top).unwrap_or_default();
            let node = self.node_mut(top);
            node.set_role(Role::Dialog);
            node.set_modal();
            node.set_label(title);
            self.outline.dialog = Some(layer);
            self.outline.dialog_node = Some(top);
        } else if self.open_popups.contains(&layer.id) {
            let opener = self.outline.stops.iter().find(|stop| popups_of(stop.id).contains(&layer.id));
            let title = opener.map_or("Menu".into(), |opener| opener.name.clone());
            let node = self.node_mut(top);
            node.set_role(Role::Group);
            node.set_label(title);
            self.outline.popups.push(layer);
        }
        // egui lets the background of a window be pressed, which is of no use without a pointer.
        self.node_mut(top).clear_actions();
        self.collect_stops(top, "");
    }

    /// Puts all that is below this node into reading order. Returns the room that it takes, if it shows anything.
    fn sort_below(&mut self, id: Id) -> Option<Rect> {
        let node = &self.nodes[&id];
        let own = bounds_of(node);
        match node.role() {
            Role::GenericContainer | Role::Region | Role::Window => {}
            // These are for the pointer alone, and a generic container is never read out.
            Role::Unknown | Role::ScrollBar | Role::Splitter => {
                self.node_mut(id).set_role(Role::GenericContainer);
                self.node_mut(id).clear_actions();
            }
            _ => return self.widget(id).map(|widget| widget.rect).filter(Rect::is_finite),
        }
        let (mut placed, mut empty) = (Vec::new(), Vec::new());
        for child in self.children_of(id) {
            match self.sort_below(child) {
                Some(rect) => placed.push((child, rect)),
                None => empty.push(child),
            }
        }
        let all = placed.iter().map(|&(_, rect)| rect).reduce(Rect::union);
        let children: Vec<NodeId> = reading_order::sorted(placed).iter().chain(&empty).map(Id::accesskit_id).collect();
        let node = self.node_mut(id);
        node.set_children(children);
        // What is scrolled out of a panel does not make the panel larger.
        if node.role() == Role::Region { own } else { all }
    }

    fn first_label_below(&self, id: Id) -> Option<String> {
        match &self.nodes[&id] {
            node if node.role() == Role::Label => node.value().map(Into::into),
            _ => self.children_of(id).into_iter().find_map(|child| self.first_label_below(child)),
        }
    }

    fn collect_stops(&mut self, id: Id, region: &str) {
        let node = &self.nodes[&id];
        let region = node.label().filter(|_| node.role() == Role::Region).unwrap_or(region).to_owned();
        if node.supports_action(Action::Focus) {
            self.add_stop(id, &region);
        }
        for child in self.children_of(id) {
            self.collect_stops(child, &region);
        }
    }

    fn add_stop(&mut self, id: Id, region: &str) {
        let Some(widget) = self.widget(id) else { return };
        let name = self.name_of(id);
        let is_open = popups_of(id).iter().any(|popup| self.open_popups.contains(popup));
        let node = self.node_mut(id);
        if node.role() == Role::ComboBox {
            node.set_has_popup(HasPopup::Listbox);
        } else if name.ends_with(SubMenuButton::RIGHT_ARROW) {
            node.set_has_popup(HasPopup::Menu);
        }
        if node.has_popup().is_some() {
            node.set_expanded(is_open);
        }
        let kind = match node.role() {
            Role::TextInput | Role::MultilineTextInput | Role::SpinButton => StopKind::Text,
            Role::Slider | Role::Application => StopKind::UsesArrows,
            _ if node.has_popup().is_some() => StopKind::Opener,
            _ => StopKind::Plain,
        };
        let is_on = node.role() == Role::Button && node.toggled() == Some(Toggled::True);
        let rect = bounds_of(node).unwrap_or(widget.rect);
        let role = node.role();
        self.outline.stops.push(Stop {
            id,
            name,
            kind,
            region: region.into(),
            layer: widget.layer_id,
            rect,
            in_sight: widget.interact_rect,
            is_enabled: widget.enabled,
            is_on,
            role,
        });
    }

    fn name_of(&self, id: Id) -> String {
        let node = &self.nodes[&id];
        let label = node.labelled_by().first().and_then(|label| self.nodes.get(self.ids.get(label)?));
        let text = if node.role() == Role::Label { Some(node) } else { label };
        node.label().or(text.and_then(Node::value)).unwrap_or_default().into()
    }
}

fn bounds_of(node: &Node) -> Option<Rect> {
    let bounds = node.bounds()?;
    let corner = |x: f64, y: f64| pos2(x as f32, y as f32);
    Some(Rect::from_min_max(corner(bounds.x0, bounds.y0), corner(bounds.x1, bounds.y1))).filter(Rect::is_finite)
}

/// Returns the ids that egui gives to what a control opens: a menu or a list, and a submenu.
fn popups_of(control: Id) -> [Id; 2] {
    [control.with("popup"), SubMenu::id_from_widget_id(control)]
}
