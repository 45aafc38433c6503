//! Tells a screen reader what egui cannot know: the names of panels, and what is painted by hand.

use std::fmt::Debug;
use std::hash::Hash;

use bevy_egui::egui::accesskit::{self, Live, Node, Role};
use bevy_egui::egui::{Id, Rect, Response, Sense, Ui, UiBuilder, WidgetInfo, WidgetType};

/// Makes this `Ui` a region, to which the key for regions leads.
pub fn name_region(ui: &Ui, name: &str) {
    ui.ctx().accesskit_node_builder(ui.unique_id(), |node| {
        node.set_role(Role::Region);
        node.set_label(name);
        node.set_bounds(bounds(ui.max_rect()));
    });
}

fn bounds(rect: Rect) -> accesskit::Rect {
    accesskit::Rect::new(rect.min.x.into(), rect.min.y.into(), rect.max.x.into(), rect.max.y.into())
}

/// Changes what a screen reader is told of a control. Call this after `widget_info`, which sets the role.
pub fn amend(control: &Response, change: impl FnOnce(&mut Node)) {
    control.ctx.accesskit_node_builder(control.id, change);
}

/// Names a control that has no text of its own, and none beside it.
pub fn name(control: &Response, name: &str) {
    amend(control, |node| node.set_label(name));
}

/// Adds what a screen reader says after a control's name.
pub fn describe(control: &Response, description: &str) {
    amend(control, |node| node.set_description(description));
}

/// Keeps a sign from being read out, if the words beside it say the same.
pub fn leave_unread(sign: &Response) {
    amend(sign, |node| node.set_role(Role::GenericContainer));
}

/// Says that a control is to be seen in `rect`, though the pointer works it in a larger area.
pub fn narrow_to(control: &Response, rect: Rect) {
    amend(control, |node| node.set_bounds(bounds(rect)));
}

/// Marks a painted control within which the arrows move. A screen reader then leaves all keys to it. `keys` says what
/// they do.
pub fn name_painted_control(control: &Response, name: &str, keys: &str) {
    control.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name));
    amend(control, |node| node.set_role(Role::Application));
    describe(control, keys);
}

/// Adds text that only a screen reader gets, for what is painted in `rect`.
pub fn add_text(ui: &Ui, rect: Rect, key: impl Hash + Debug, text: &str) -> Id {
    // A widget without extent takes no hover from the controls under it.
    let id = ui.interact(Rect::from_pos(rect.min), ui.id().with(key), Sense::empty()).id;
    ui.ctx().accesskit_node_builder(id, |node| fill_as_text(node, rect, text));
    id
}

fn fill_as_text(node: &mut Node, rect: Rect, text: &str) {
    node.set_role(Role::Label);
    node.set_value(text);
    node.set_bounds(bounds(rect));
}

/// Says which item within a painted control the keys are at. A screen reader reads `text` out whenever `item` changes.
pub fn point_at(control: &Response, item: impl Hash + Debug, text: &str) {
    let context = &control.ctx;
    if !context.memory(|memory| memory.has_focus(control.id)) {
        return;
    }
    let item = control.id.with(item);
    let is_first_item = context.data_mut(|data| {
        let first = data.get_temp_mut_or(control.id, FirstItem(Some(item)));
        first.0.take_if(|first| *first != item);
        first.0.is_some()
    });
    // Only a `Ui` can be given a parent in the tree.
    let inside = UiBuilder::new().layer_id(control.layer_id).max_rect(Rect::from_pos(control.rect.min));
    let id = Ui::new(context.clone(), item, inside.accessibility_parent(control.id)).unique_id();
    let mut introduction = None;
    amend(control, |node| {
        node.set_active_descendant(id.accesskit_id());
        introduction = node.label().zip(node.description()).map(|(name, keys)| format!("{name}. {keys}"));
    });
    context.accesskit_node_builder(id, |node| {
        fill_as_text(node, control.rect, text);
        // A screen reader goes straight to the item, and might never say what the control is.
        if let Some(introduction) = introduction.filter(|_| is_first_item) {
            node.set_description(introduction);
        }
    });
}

/// The first item of a control that the keys were ever at, until they go to another.
#[derive(Clone)]
struct FirstItem(Option<Id>);

/// Has a screen reader say `text` once, wherever its focus is. Each announcement needs a new `number`.
pub fn announce(ui: &Ui, number: u64, text: &str) {
    let id = add_text(ui, Rect::from_pos(ui.max_rect().max), ("announcement", number), text);
    ui.ctx().accesskit_node_builder(id, |node| node.set_live(Live::Polite));
}

/// What a screen reader was last told of an item. It is kept while rounds play, since a reader would say each change.
#[derive(Default)]
pub struct SteadyWords<Item>(Option<(Item, String)>);

impl<Item: PartialEq> SteadyWords<Item> {
    pub fn about(&mut self, item: Item, is_playing: bool, in_words: impl FnOnce() -> String) -> &str {
        self.0.take_if(|(earlier, _)| !is_playing || *earlier != item);
        &self.0.get_or_insert_with(|| (item, in_words())).1
    }

    pub fn replace_words(&mut self, new: &str) {
        if let Some((_, words)) = &mut self.0 {
            *words = new.into();
        }
    }
}
