//! Which part of the scene is in view, and how it maps to the screen.

use emath::{Pos2, Rect, Vec2, vec2};

use crate::network::layout::SPACING;

/// Starts and ends gently.
pub fn ease(progress: f32) -> f32 {
    let progress = progress.clamp(0.0, 1.0);
    progress * progress * (3.0 - 2.0 * progress)
}

/// The area that shows these places, with room for the agents and their labels.
pub fn frame_around(places: impl IntoIterator<Item = Pos2>) -> Rect {
    let mut area = Rect::NOTHING;
    for place in places {
        area.extend_with(place);
    }
    let area = if area.is_finite() { area } else { Rect::ZERO };
    let padded = area.size() * 1.03 + vec2(1.5, 1.1) * SPACING;
    Rect::from_center_size(area.center(), padded.max(vec2(3.5, 2.8) * SPACING))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScreenTransform {
    pub scale: f32,
    offset: Vec2,
}

impl ScreenTransform {
    /// Shows all of `area`, centred in `viewport`.
    pub fn fit(area: Rect, viewport: Rect) -> Self {
        let scale = (viewport.size().max(Vec2::splat(1.0)) / area.size().max(Vec2::splat(1.0))).min_elem();
        Self { scale, offset: viewport.center().to_vec2() - area.center().to_vec2() * scale }
    }

    /// The same view, this far away on the screen.
    pub fn shifted(self, by: Vec2) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    /// The same view, in a picture that is shrunk and moved.
    pub fn placed(self, by: emath::TSTransform) -> Self {
        Self { scale: self.scale * by.scaling, offset: self.offset * by.scaling + by.translation }
    }

    pub fn screen_from_scene(self, place: Pos2) -> Pos2 {
        place * self.scale + self.offset
    }

    pub fn scene_from_screen(self, point: Pos2) -> Pos2 {
        (point - self.offset) / self.scale
    }
}

/// A move of the camera. Times are in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraTween {
    from: Rect,
    pub to: Rect,
    since: f64,
}

impl CameraTween {
    const SECONDS: f64 = 0.6;

    pub fn still(area: Rect) -> Self {
        Self { from: area, to: area, since: f64::NEG_INFINITY }
    }

    pub fn turn_to(&mut self, area: Rect, now: f64) {
        if area != self.to {
            *self = Self { from: self.at(now), to: area, since: now };
        }
    }

    /// The same move, between other areas.
    pub fn map(self, change: impl Fn(Rect) -> Rect) -> Self {
        Self { from: change(self.from), to: change(self.to), ..self }
    }

    pub fn is_moving(&self, now: f64) -> bool {
        now < self.since + Self::SECONDS
    }

    pub fn at(&self, now: f64) -> Rect {
        if self.is_moving(now) {
            self.from.lerp_towards(&self.to, ease(((now - self.since) / Self::SECONDS) as f32))
        } else {
            self.to
        }
    }
}
