//! Pictures of a lesson's pages, which workers draw as they are asked for.

use std::collections::HashMap;
use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use emath::{Pos2, Rect, TSTransform, Vec2};

use crate::app::cached::Cached;
use crate::app::platform::Workers;
use crate::app::present::ScriptPosition;
use crate::app::scene_state::InitSceneResource;
use crate::app::settings::Settings;
use crate::compose::Part;
use crate::picture::{Picture, Shape, ThemeName};
use crate::show::{Page, Show, ShowRenderer};

/// The size of a slide, in points.
pub const SLIDE: Vec2 = Vec2::new(1024.0, 576.0);

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<DrawnPages>();
}

/// The key of each picture is the index of the cue at which its page stops.
#[derive(Resource, Default)]
struct DrawnPages(HashMap<usize, Cached<(ScriptPosition, ThemeName), Picture>>);

#[derive(SystemParam)]
pub struct PagePictures<'w> {
    drawn: ResMut<'w, DrawnPages>,
    workers: Res<'w, Workers>,
    settings: Res<'w, Settings>,
}

impl PagePictures<'_> {
    /// Returns none until the picture is drawn.
    pub fn of(&mut self, show: &Arc<Show>, page: &Page) -> Option<Arc<Picture>> {
        let end = ScriptPosition { show: show.clone(), cue: page.cue, elapsed: show.cues[page.cue].seconds };
        let (key, theme) = ((end.clone(), self.settings.theme), self.settings.theme.theme());
        let draw = async move |_: &_| ShowRenderer::new(theme).picture(end.shot(), SLIDE, Part::Whole).await;
        self.drawn.0.entry(page.cue).or_default().get(key, false, &self.workers, draw)
    }
}

/// Returns what shrinks a slide into `rect`, from its top left corner on.
pub fn shrinking_into(rect: Rect) -> TSTransform {
    TSTransform::new(rect.min.to_vec2(), (rect.size() / SLIDE).min_elem().max(0.01))
}

/// Draws a slide small. Text under `least_text` points is left out.
pub fn draw_small(picture: &mut Picture, slide: &Picture, rect: Rect, least_text: f32) {
    let shrinking = shrinking_into(rect);
    let whole = Some(Rect::from_min_size(Pos2::ZERO, SLIDE));
    let mut small = Picture { shapes: vec![Shape::Clip(whole)] };
    for shape in &slide.shapes {
        match shape {
            Shape::Text { style, .. } if style.size * shrinking.scaling < least_text => {}
            Shape::Clip(None) => small.add(Shape::Clip(whole)),
            shape => small.add(shape.clone()),
        }
    }
    small.add(Shape::Clip(None));
    picture.place(small, shrinking);
}
