//! Fonts, colours and sizes for egui, from the picture's theme.

use std::sync::Arc;

use bevy_egui::egui::{
    self, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, vec2,
};

use crate::app::studio::Studio;
use crate::picture::{ThemeName, fonts};
use crate::scene::Scene;

pub fn bold() -> FontFamily {
    FontFamily::Name("bold".into())
}

#[derive(Default)]
pub struct Style {
    theme: Option<ThemeName>,
    /// The scene whose text was last searched for characters that Inter lacks, and the fonts found for them.
    searched: Option<Arc<Scene>>,
    fallbacks: Vec<&'static fonts::Face>,
    /// The last warning about letters that no font has, which is given only once.
    missing_letters: Option<String>,
}

impl Style {
    /// Returns whether the fonts are ready, which they are from the second frame on.
    pub fn apply(&mut self, context: &Context, studio: &mut Studio, zoom: f32) -> bool {
        let is_ready = self.theme.is_some();
        let known_fonts = self.fallbacks.len();
        self.search_scene(studio);
        for event in context.input(|input| input.events.clone()) {
            if let egui::Event::Text(typed) | egui::Event::Paste(typed) = event {
                self.find_fallbacks([typed.as_str()]);
            }
        }
        if self.fallbacks.len() > known_fonts || !is_ready {
            context.set_fonts(self.fonts());
            context.request_repaint();
        }
        if self.theme.replace(studio.settings.theme) != Some(studio.settings.theme) {
            context.options_mut(|options| {
                options.zoom_with_keyboard = false;
                // A hand may hold a button for any time, slip while it does, and take its time over a double click.
                options.input_options.max_click_duration = f64::INFINITY;
                options.input_options.max_click_dist = crate::app::gesture::CLICK_SLACK;
                options.input_options.max_double_click_delay = 0.5;
            });
            context.all_styles_mut(|style| dress(style, studio.settings.theme));
        }
        if (context.zoom_factor() - zoom).abs() > 0.01 {
            context.set_zoom_factor(zoom);
        }
        is_ready
    }

    pub fn has_fallback_fonts(&self) -> bool {
        !self.fallbacks.is_empty()
    }

    fn search_scene(&mut self, studio: &mut Studio) {
        let scene = studio.scene().clone();
        if self.searched.replace(scene.clone()).is_some_and(|searched| Arc::ptr_eq(&searched, &scene)) {
            return;
        }
        let texts = scene.texts();
        self.find_fallbacks(texts.iter().copied());
        let missing = fonts::missing_letters(texts);
        if let Some(warning) = missing.as_ref().filter(|_| missing != self.missing_letters) {
            studio.warn(warning.clone());
        }
        self.missing_letters = missing;
    }

    fn find_fallbacks<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) {
        let characters: std::collections::BTreeSet<char> =
            texts.into_iter().flat_map(str::chars).filter(|c| !c.is_ascii()).collect();
        for face in characters.into_iter().filter_map(fonts::fallback_for) {
            if !self.fallbacks.iter().any(|other| std::ptr::eq(*other, face)) {
                self.fallbacks.push(face);
            }
        }
    }

    fn fonts(&self) -> FontDefinitions {
        let mut fonts = FontDefinitions::default();
        let mut others = Vec::new();
        for (number, face) in self.fallbacks.iter().enumerate() {
            others.push(format!("fallback {number}"));
            fonts.font_data.insert(
                others[number].clone(),
                Arc::new(FontData { index: face.index, ..FontData::from_static(face.bytes) }),
            );
        }
        others.extend(fonts.families.remove(&FontFamily::Proportional).unwrap_or_default());
        for (family, name, bytes) in
            [(FontFamily::Proportional, "regular", fonts::REGULAR), (bold(), "bold", fonts::BOLD)]
        {
            fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
            fonts.families.insert(family, std::iter::once(name.into()).chain(others.iter().cloned()).collect());
        }
        fonts
    }
}

fn dress(style: &mut egui::Style, name: ThemeName) {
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
    style.animation_time = 0.08;

    let visuals = &mut style.visuals;
    *visuals = if name == ThemeName::Dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (theme.panel, theme.panel, theme.canvas);
    (visuals.window_stroke, visuals.weak_text_color) = (Stroke::new(1.0, theme.control_hovered), Some(theme.muted));
    (visuals.selection.bg_fill, visuals.selection.stroke) = (theme.control_active, Stroke::new(1.0, theme.text));
    (visuals.hyperlink_color, visuals.warn_fg_color, visuals.error_fg_color) =
        (theme.series[0], theme.attention, theme.attention);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (CornerRadius::same(10), CornerRadius::same(8));
    (visuals.slider_trailing_fill, visuals.indent_has_left_vline, visuals.handle_shape) =
        (true, false, egui::style::HandleShape::Circle);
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
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, border);
        (widget.fg_stroke, widget.corner_radius, widget.expansion) =
            (Stroke::new(1.2, theme.text), CornerRadius::same(6), 0.0);
    }
}
