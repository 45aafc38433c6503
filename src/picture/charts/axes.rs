//! Axes with round ticks, which every chart draws on.

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, pos2, vec2};

use crate::picture::{Pen, Picture, TextStyle, Theme};
use crate::words::grouped;

#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Inside the tick labels.
    pub inner: Rect,
    pub x: (f64, f64),
    pub y: (f64, f64),
}

/// The least of 1, 2 and 5 times a power of ten that is at least `wanted`.
pub fn round_step(wanted: f64) -> f64 {
    let power = 10f64.powf(wanted.max(1e-9).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= wanted * 0.9999).unwrap_or(10.0 * power)
}

/// A round number a little above `value`, for the top of an axis.
pub fn round_up(value: f64) -> f64 {
    let step = round_step(value / 5.0);
    (value / step).ceil().max(1.0) * step
}

fn ticks((low, high): (f64, f64), most: f32, least_step: f64) -> impl Iterator<Item = (f64, String)> {
    let step = round_step(((high - low) / f64::from(most.max(1.0))).max(least_step));
    let digits = (-step.log10().floor()).max(0.0) as usize;
    ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64).map(move |index| {
        let value = index as f64 * step;
        let size =
            if digits == 0 || index == 0 { grouped(value.abs() as u64) } else { format!("{:.digits$}", value.abs()) };
        (value, if index < 0 { format!("−{size}") } else { size })
    })
}

impl Axes {
    pub fn new(outer: Rect, x: (f64, f64), y: (f64, f64)) -> Self {
        let min = outer.min + vec2(38.0, 8.0);
        let widen = |(low, high): (f64, f64)| (low, if high > low { high } else { low + 1.0 });
        Self {
            inner: Rect::from_min_max(min, (outer.max - vec2(16.0, 22.0)).max(min + vec2(1.0, 1.0))),
            x: widen(x),
            y: widen(y),
        }
    }

    pub fn at(&self, x: f64, y: f64) -> Pos2 {
        let share = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)).clamp(0.0, 1.0) as f32;
        self.inner.lerp_inside(vec2(share(x, self.x), 1.0 - share(y, self.y)))
    }

    /// The value on the x axis under a point of the screen.
    pub fn x_at(&self, screen_x: f32) -> f64 {
        self.x.0
            + (self.x.1 - self.x.0) * f64::from(((screen_x - self.inner.left()) / self.inner.width()).clamp(0.0, 1.0))
    }

    pub fn draw(&self, picture: &mut Picture, theme: &Theme) {
        for (value, label) in ticks(self.y, (self.inner.height() / 24.0).clamp(2.0, 8.0), 0.0) {
            self.rule(picture, value, Pen::new(1.0, theme.grid));
            picture.text(
                self.at(self.x.0, value) - vec2(7.0, 0.0),
                Align2::RIGHT_CENTER,
                TextStyle::new(11.5, theme.muted),
                label,
            );
        }
        self.draw_x(picture, theme);
    }

    pub fn draw_x(&self, picture: &mut Picture, theme: &Theme) {
        let style = TextStyle::new(11.5, theme.muted);
        let least_step = if self.x.1 > 1.0 { 1.0 } else { 0.0 };
        for (value, label) in ticks(self.x, (self.inner.width() / 60.0).min(11.0), least_step) {
            let x = self.at(value, self.y.0).x.min(self.inner.right() + 15.0 - style.width(&label) / 2.0);
            picture.text(pos2(x, self.inner.bottom() + 5.0), Align2::CENTER_TOP, style, label);
        }
    }

    pub fn rule(&self, picture: &mut Picture, y: f64, pen: Pen) {
        picture.line([self.at(self.x.0, y), self.at(self.x.1, y)], pen);
    }

    pub fn upright(&self, picture: &mut Picture, x: f64, pen: Pen) {
        picture.line([self.at(x, self.y.0), self.at(x, self.y.1)], pen);
    }

    /// Names curves down the top right corner.
    pub fn key<'a>(&self, picture: &mut Picture, theme: &Theme, entries: impl Iterator<Item = (&'a str, Pen)> + Clone) {
        let style = TextStyle::new(12.5, theme.text);
        let width = entries.clone().map(|(label, _)| style.width(label)).fold(0.0, f32::max);
        let size = vec2(width + 40.0, 18.0 * entries.clone().count() as f32 + 6.0);
        let rect = Align2::RIGHT_TOP.anchor_size(self.inner.right_top() + vec2(0.0, 2.0), size);
        picture.fill(rect, 4.0, theme.panel.gamma_multiply(0.85));
        for (row, (label, pen)) in entries.enumerate() {
            let left = rect.min + vec2(6.0, 12.0 + 18.0 * row as f32);
            picture.line([left, left + vec2(22.0, 0.0)], pen);
            picture.text(left + vec2(28.0, 0.0), Align2::LEFT_CENTER, style, label);
        }
    }

    /// Whole values of x from the start up to `last`, no closer than a point or two on the screen.
    pub fn steps(&self, last: u32) -> impl Iterator<Item = u32> + use<> {
        let stride = ((self.x.1 - self.x.0) / f64::from(self.inner.width()) * 1.5).ceil().max(1.0) as usize;
        (self.x.0 as u32..last).step_by(stride).chain([last])
    }
}

/// The pen of the `index`-th of several curves: no two differ by colour alone.
pub fn series_pen(colours: &[Color32], index: usize) -> Pen {
    let dashes = [None, Some((9.0, 4.0)), Some((2.5, 3.0)), Some((15.0, 4.0)), Some((5.0, 5.0))];
    Pen { dash: dashes[index % dashes.len()], ..Pen::new(2.2, colours[index % colours.len()]) }
}
