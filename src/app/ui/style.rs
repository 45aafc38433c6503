//! Fonts, colours and sizes for egui, from the picture's theme.

use std::sync::Arc;

use bevy_egui::egui::{
    self, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2,
};

use crate::picture::{ThemeName, fonts};
use epaint_default_fonts::{EMOJI_ICON, NOTO_EMOJI_REGULAR, UBUNTU_LIGHT};

/// A press that moves less than this is a click, on the canvas and on buttons alike.
pub const CLICK_SLACK: f32 = 10.0;

const ANIMATION_SECONDS: f32 = 0.08;

pub fn bold() -> FontFamily {
    FontFamily::Name("bold".into())
}

pub fn apply(context: &Context, theme: ThemeName) {
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // A hand may slip while it holds a button, and take its time over a double click.
        options.input_options.max_click_dist = CLICK_SLACK;
        options.input_options.max_double_click_delay = 0.5;
    });
    context.all_styles_mut(|style| set_style(style, theme));
}

/// Says whether sections unfold and lists scroll gradually, or at once.
pub fn set_animated(context: &Context, is_animated: bool) {
    context.all_styles_mut(|style| {
        style.animation_time = if is_animated { ANIMATION_SECONDS } else { 0.0 };
        style.scroll_animation = if is_animated { Default::default() } else { egui::style::ScrollAnimation::none() };
    });
}

/// Inter, then the fallbacks, then egui's own fonts. Its monospaced one is left out, to keep the browser's download
/// small.
pub fn font_definitions(fallbacks: &[&'static fonts::Face]) -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    let mut others = Vec::new();
    for (number, face) in fallbacks.iter().enumerate() {
        let name = format!("fallback {number}");
        let data = FontData { index: face.index, ..FontData::from_static(face.bytes) };
        fonts.font_data.insert(name.clone(), Arc::new(data));
        others.push(name);
    }
    // Each at the scale that egui gives it.
    for (name, bytes, scale) in
        [("Ubuntu", UBUNTU_LIGHT, 1.0), ("emoji", NOTO_EMOJI_REGULAR, 0.81), ("icons", EMOJI_ICON, 0.9)]
    {
        let data = FontData::from_static(bytes).tweak(egui::FontTweak { scale, ..Default::default() });
        fonts.font_data.insert(name.into(), Arc::new(data));
        others.push(name.into());
    }
    for (family, name, bytes) in [
        (FontFamily::Proportional, "regular", fonts::REGULAR),
        (FontFamily::Monospace, "regular", fonts::REGULAR),
        (bold(), "bold", fonts::BOLD),
    ] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, std::iter::once(name.into()).chain(others.iter().cloned()).collect());
    }
    fonts
}

fn set_style(style: &mut egui::Style, name: ThemeName) {
    let theme = name.theme();
    let sizes =
        [(TextStyle::Small, 12.0), (TextStyle::Body, 13.5), (TextStyle::Button, 13.5), (TextStyle::Monospace, 13.0)];
    style.text_styles = sizes.map(|(kind, size)| (kind, FontId::proportional(size))).into();
    style.text_styles.insert(TextStyle::Heading, FontId::new(15.0, bold()));
    style.spacing.item_spacing = vec2(7.0, 6.0);
    style.spacing.button_padding = vec2(10.0, 4.0);
    style.spacing.interact_size = vec2(40.0, 25.0);
    style.spacing.slider_rail_height = 4.0;
    style.spacing.menu_margin = 8.into();
    style.spacing.window_margin = 14.into();
    style.spacing.tooltip_width = 340.0;
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
    style.animation_time = ANIMATION_SECONDS;

    let visuals = &mut style.visuals;
    *visuals = if name == ThemeName::Dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    visuals.panel_fill = theme.panel;
    visuals.window_fill = theme.panel;
    visuals.extreme_bg_color = theme.canvas;
    visuals.window_stroke = Stroke::new(1.0, theme.control_hovered);
    visuals.weak_text_color = Some(theme.muted);
    visuals.selection.bg_fill = theme.control_active;
    visuals.selection.stroke = Stroke::new(1.0, theme.text);
    visuals.hyperlink_color = theme.series[0];
    visuals.warn_fg_color = theme.attention;
    visuals.error_fg_color = theme.attention;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.slider_trailing_fill = true;
    visuals.indent_has_left_vline = false;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // Blending in linear light thins dark text, which the dark theme's heavier glyphs make up for.
    visuals.text_options = egui::Visuals::dark().text_options;
    // A blinking cursor would keep the window awake.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, fill, border) in [
        (&mut widgets.noninteractive, theme.panel, Stroke::new(1.0, theme.grid)),
        (&mut widgets.inactive, theme.control, Stroke::NONE),
        (&mut widgets.hovered, theme.control_hovered, Stroke::NONE),
        (&mut widgets.active, theme.control_hovered, Stroke::new(1.0, theme.trust)),
        (&mut widgets.open, theme.control_hovered, Stroke::NONE),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = border;
        widget.fg_stroke = Stroke::new(1.2, theme.text);
        widget.corner_radius = CornerRadius::same(6);
        widget.expansion = 0.0;
    }
}
