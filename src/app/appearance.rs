//! Keeps egui's fonts, colours and scale in step with the scene and the settings.

use std::collections::BTreeSet;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui;

use super::action::Actions;
use super::document::OpenDocument;
use super::frame::{Egui, FrameSet, WindowFrame};
use super::settings::{Motion, Settings};
use super::ui::{right_to_left, style};
use super::workspace::Workspace;
use crate::picture::{Slide, ThemeName, fonts, text};
use crate::scene::Scene;

/// The interface is scaled up only as far as leaves it this many points.
const LEAST_ROOM: egui::Vec2 = egui::vec2(640.0, 420.0);

pub fn plugin(app: &mut App) {
    let prepare = (search_scene, search_typed_text, install_fonts, apply_theme, apply_scale).chain();
    app.init_resource::<Fonts>()
        .configure_sets(WindowFrame, FrameSet::Draw.run_if(|fonts: Res<Fonts>| fonts.are_ready))
        .add_systems(WindowFrame, (prepare.in_set(FrameSet::Prepare), reorder_text.in_set(FrameSet::Finish)));
}

#[derive(Resource, Default)]
struct Fonts {
    /// The system's fonts for the characters that Inter lacks.
    fallbacks: Vec<&'static fonts::Face>,
    /// How many of them egui has been given. None before it has any font of ours.
    installed: Option<usize>,
    /// egui has the fonts from the frame after it is given them.
    are_ready: bool,
}

impl Fonts {
    fn find_fallbacks<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>) {
        let characters: BTreeSet<char> = texts.into_iter().flat_map(str::chars).filter(|c| !c.is_ascii()).collect();
        for face in characters.into_iter().filter_map(fonts::fallback_for) {
            if !self.fallbacks.iter().any(|other| std::ptr::eq(*other, face)) {
                self.fallbacks.push(face);
            }
        }
    }
}

#[derive(Default)]
struct LastSearch {
    scene: Option<Arc<Scene>>,
    /// The warning about letters that no font has, which is given only once.
    warning: Option<String>,
}

fn search_scene(
    document: Res<OpenDocument>,
    mut found: ResMut<Fonts>,
    mut last: Local<LastSearch>,
    mut actions: Actions,
) {
    let scene = document.scene();
    if last.scene.as_ref().is_some_and(|searched| Arc::ptr_eq(searched, scene)) {
        return;
    }
    let texts = scene.texts();
    found.find_fallbacks(texts.iter().copied());
    // A formula is typed in ASCII, and shown in other letters.
    let formulas: Vec<String> = texts.iter().filter(|text| text.contains('$')).map(|text| text::plain(text)).collect();
    found.find_fallbacks(formulas.iter().map(String::as_str));
    let warning = fonts::missing_letters(texts);
    if warning != last.warning
        && let Some(warning) = &warning
    {
        actions.warn(warning.clone());
    }
    *last = LastSearch { scene: Some(scene.clone()), warning };
}

fn search_typed_text(egui: Res<Egui>, mut fonts: ResMut<Fonts>) {
    for event in egui.input(|input| input.events.clone()) {
        if let egui::Event::Text(typed) | egui::Event::Paste(typed) = event {
            fonts.find_fallbacks([typed.as_str()]);
        }
    }
}

fn install_fonts(egui: Res<Egui>, mut fonts: ResMut<Fonts>) {
    fonts.are_ready = fonts.installed.is_some();
    if fonts.installed != Some(fonts.fallbacks.len()) {
        fonts.installed = Some(fonts.fallbacks.len());
        egui.set_fonts(style::font_definitions(&fonts.fallbacks));
        egui.request_repaint();
    }
}

fn apply_theme(
    egui: Res<Egui>,
    settings: Res<Settings>,
    motion: Motion,
    mut applied: Local<Option<(ThemeName, bool)>>,
) {
    let wanted = Some((settings.theme, motion.is_reduced()));
    if *applied != wanted {
        *applied = wanted;
        style::apply(&egui, settings.theme);
        style::set_animated(&egui, !motion.is_reduced());
    }
}

fn apply_scale(egui: Res<Egui>, settings: Res<Settings>, workspace: Res<Workspace>) {
    let window = egui.viewport_rect().size() * egui.zoom_factor();
    let zoom = if workspace.is_presenting {
        (Slide::scale_for(window) * settings.scale.sqrt()).max(0.5)
    } else {
        settings.scale.min((window / LEAST_ROOM).min_elem().max(1.0))
    };
    if (egui.zoom_factor() - zoom).abs() > 0.01 {
        egui.set_zoom_factor(zoom);
    }
}

/// Gives the lecturer's window the main one's fonts and colours, and a scale that suits its size. Returns whether it
/// has the fonts yet.
pub fn match_main_window(world: &World, context: &egui::Context) -> bool {
    let (fallbacks, theme) = (&world.resource::<Fonts>().fallbacks, world.resource::<Settings>().theme);
    let wanted = (fallbacks.len(), theme);
    let applied = context.data(|data| data.get_temp::<(usize, ThemeName)>(egui::Id::NULL));
    if applied != Some(wanted) {
        context.data_mut(|data| data.insert_temp(egui::Id::NULL, wanted));
        context.set_fonts(style::font_definitions(fallbacks));
        style::apply(context, theme);
        context.request_repaint();
    }
    let zoom = Slide::scale_for(context.viewport_rect().size() * context.zoom_factor()).max(0.5);
    if (context.zoom_factor() - zoom).abs() > 0.01 {
        context.set_zoom_factor(zoom);
    }
    context.fonts(|fonts| fonts.families().contains(&style::bold()))
}

/// Inter has no letters that run from right to left, so without other fonts there is nothing to do.
fn reorder_text(egui: Res<Egui>, fonts: Res<Fonts>) {
    if !fonts.fallbacks.is_empty() {
        right_to_left::reorder_all_text(&egui);
    }
}
