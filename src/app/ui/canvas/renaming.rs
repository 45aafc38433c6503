//! The field in which an agent's name is typed, on top of the agent.

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Align, Align2, Context, Key, TextEdit};

use crate::app::studio::{Sight, Studio};
use crate::picture::Geometry;

#[derive(Default)]
pub struct NameField {
    /// None until the field has been shown.
    text: Option<String>,
}

impl NameField {
    /// Enter or a click elsewhere gives the name, and Esc keeps the old one.
    pub fn show(&mut self, context: &Context, studio: &mut Studio, sight: &Sight, geometry: &Geometry) {
        let found = studio.renaming.take().and_then(|name| Some((sight.state.network().find(&name)?, name)));
        let Some((agent, name)) = found.filter(|_| sight.disguise.is_none() && studio.dialog.is_none()) else {
            self.text = None;
            return;
        };
        let is_new = self.text.is_none();
        let text = self.text.get_or_insert_with(|| name.to_string());
        let area = egui::Area::new("name field".into()).pivot(Align2::CENTER_CENTER).fixed_pos(geometry.centres[agent]);
        let shown = area.constrain_to(geometry.viewport).fade_in(false).show(context, |ui| {
            let field = TextEdit::singleline(text).desired_width(130.0).horizontal_align(Align::Center).margin(6);
            (field.show(ui), ui.is_sizing_pass())
        });
        let (mut field, is_sizing) = shown.inner;
        field.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, "New name"));
        let (has_entered, has_escaped) =
            context.input(|input| (input.key_pressed(Key::Enter), input.key_pressed(Key::Escape)));
        let has_ended = !is_new && !is_sizing && field.response.lost_focus();
        if has_ended && (has_escaped || studio.rename(&name, &text.trim().into()) || !has_entered) {
            self.text = None;
            return;
        }
        // At the start, and after a name was refused, typing replaces what is there.
        if !field.response.has_focus() {
            field.response.request_focus();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
            field.state.cursor.set_char_range(Some(all));
            field.state.store(context, field.response.id);
        }
        studio.renaming = Some(name);
    }
}
