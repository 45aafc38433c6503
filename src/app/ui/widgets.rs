//! Small controls that several panels share.

use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob, TextFormat};
use bevy_egui::egui::{self, Button, Color32, DragValue, FontId, Rect, Response, RichText, Sense, Ui, vec2};

use super::access::naming;
use super::paint::paint;
use super::style::bold;
use crate::picture::{Picture, Theme};
use crate::words::two_places;

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(FontId::new(size, bold()))
}

/// Text with every second part as a subscript: `["All learned (t", "max", ")"]`.
pub fn formula(ui: &Ui, style: egui::TextStyle, parts: &[&str]) -> LayoutJob {
    let plain = TextFormat { font_id: style.resolve(ui.style()), color: Color32::PLACEHOLDER, ..Default::default() };
    let size = plain.font_id.size;
    // A row is set from its bottom, so a line that is too low for its letters lets them sink.
    let subscript =
        TextFormat { font_id: FontId::proportional(0.76 * size), line_height: Some(0.72 * size), ..plain.clone() };
    let mut job = LayoutJob::default();
    for (part, format) in parts.iter().zip([plain, subscript].into_iter().cycle()) {
        job.append(part, 0.0, format);
    }
    job
}

pub fn formula_label(ui: &mut Ui, parts: &[&str]) -> Response {
    ui.label(formula(ui, egui::TextStyle::Body, parts))
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap());
}

/// A length that a window or dialog can have without leaving the screen.
pub fn at_most(context: &egui::Context, wanted: egui::Vec2) -> egui::Vec2 {
    wanted.min(context.content_rect().size() - vec2(56.0, 140.0)).max(egui::Vec2::splat(40.0))
}

/// Returns whether the window is narrow and upright. In such a window, what would stand side by side is stacked.
pub fn is_upright_phone(context: &egui::Context) -> bool {
    let size = context.content_rect().size();
    size.x < 600.0 && size.x < size.y
}

/// Whether a press at this point is meant for the widget, and not for a window over it or to close a menu.
pub fn is_press_on(widget: &Response, point: egui::Pos2) -> bool {
    widget.rect.contains(point)
        && widget.ctx.layer_id_at(point).is_none_or(|layer| layer == widget.layer_id)
        && !egui::Popup::is_any_open(&widget.ctx)
}

/// What a field held in the last frame, while it is being typed in or dragged. See [`keep_draft`].
pub fn draft<T: Clone + 'static>(ui: &Ui, id: egui::Id) -> Option<T> {
    ui.data(|data| data.get_temp(id))
}

/// Keeps a field's value for the next frame, or forgets it.
pub fn keep_draft<T: Clone + Send + Sync + 'static>(ui: &Ui, id: egui::Id, value: Option<T>) {
    ui.data_mut(|data| match value {
        Some(value) => {
            data.insert_temp(id, value);
        }
        None => data.remove::<T>(id),
    });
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

/// Shows a checkbox with square corners and a border, which tell it from a radio button.
pub fn checkbox(ui: &mut Ui, is_on: &mut bool, label: &str) {
    ui.scope(|ui| {
        let border = egui::Stroke::new(1.0, ui.visuals().weak_text_color());
        let widgets = &mut ui.visuals_mut().widgets;
        for widget in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active] {
            widget.corner_radius = 2.into();
            widget.bg_stroke = border;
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

/// A text field under its name. Returns whether it has changed. With `takes_focus`, typing replaces what is there.
pub fn typed_text(
    ui: &mut Ui,
    label: &str,
    value: &mut String,
    takes_focus: bool,
    kind: impl for<'t> FnOnce(&'t mut String) -> egui::TextEdit<'t>,
) -> bool {
    let id = ui.id().with(label);
    // The scene may lag behind the typing.
    let mut text: String = draft(ui, id).unwrap_or_else(|| value.clone());
    let name = ui.weak(label);
    let mut field = kind(&mut text).id(id.with("field")).desired_width(f32::INFINITY).show(ui);
    let response = Response::clone(&field.response).labelled_by(name.id);
    if takes_focus {
        response.request_focus();
        field.state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        field.state.store(ui.ctx(), response.id);
    }
    keep_draft(ui, id, response.has_focus().then(|| text.clone()));
    if response.changed() {
        *value = text;
    }
    response.changed()
}

pub fn probability(value: &mut f64) -> DragValue<'_> {
    DragValue::new(value).range(0.0..=1.0).speed(0.005).max_decimals(3).clamp_existing_to_range(false)
}

/// A range or a speed, in the units of the canvas.
pub fn distance(value: &mut f64) -> DragValue<'_> {
    DragValue::new(value).range(0.0..=1e7).speed(0.5).max_decimals(1).clamp_existing_to_range(false)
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

/// A [`bar`] in the colour of this opinion.
pub fn opinion_bar(ui: &mut Ui, theme: &Theme, name: &str, leads: bool, opinion: f32) -> bool {
    bar(ui, theme, name, leads, opinion, theme.belief(opinion), &two_places(opinion))
}

/// A heading that opens. Returns whether it is open.
pub fn section(ui: &mut Ui, title: &str, starts_open: bool, body: impl FnOnce(&mut Ui)) -> bool {
    ui.separator();
    unfolding(ui, egui::CollapsingHeader::new(RichText::new(title).heading()).default_open(starts_open), body)
}

/// A line within a section that opens.
pub fn collapsing(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    unfolding(ui, egui::CollapsingHeader::new(title), |ui| {
        ui.indent(title, body);
    });
}

/// Shows the heading, and tells a screen reader whether it is open. Returns that too.
pub fn unfolding(ui: &mut Ui, heading: egui::CollapsingHeader, body: impl FnOnce(&mut Ui)) -> bool {
    let shown = heading.show_unindented(ui, body);
    naming::amend(&shown.header_response, |node| node.set_expanded(shown.openness > 0.5));
    shown.fully_open()
}

/// A boxed remark with its own buttons.
pub fn card<R>(ui: &mut Ui, theme: &Theme, border: Color32, body: impl FnOnce(&mut Ui) -> R) -> R {
    egui::Frame::new().fill(theme.panel).stroke((1.0, border)).corner_radius(8).inner_margin(10).show(ui, body).inner
}
