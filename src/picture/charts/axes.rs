//! Axes with round ticks, which every chart draws on.

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, pos2, vec2};

use crate::picture::shapes::sheet::Sheet;
use crate::picture::{Pen, Picture, TextStyle, Theme, text};
use crate::words::{grouped, shorten, superscript};

#[derive(Clone, Copy, Debug)]
pub struct Axes {
    /// Inside the tick labels.
    pub inner: Rect,
    pub x: (f64, f64),
    pub y: (f64, f64),
    pub is_logarithmic: bool,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `wanted`.
pub fn round_step(wanted: f64) -> f64 {
    let power = 10f64.powf(wanted.max(1e-9).log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= wanted * 0.9999).unwrap_or(10.0 * power)
}

/// Returns the height that suits a chart of this width, without its key.
pub(super) fn usual_height(width: f32) -> f32 {
    (0.6 * width).clamp(190.0, 320.0)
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

fn powers_of_ten((low, high): (f64, f64), most: f32) -> Vec<(f64, String)> {
    let [bottom, top] = [low, high].map(|end| end.log10().round() as i32);
    let label = |exponent: i32| match exponent {
        -3..0 => 10f64.powi(exponent).to_string(),
        0..=3 => grouped(10u32.pow(exponent as u32)),
        _ => format!("10{}", superscript(exponent.into())),
    };
    let step = ((top - bottom) as f32 / most).ceil().max(1.0) as usize;
    (bottom..=top).rev().step_by(step).map(|exponent| (10f64.powi(exponent), label(exponent))).collect()
}

/// Names both axes, and returns the room between the names. In a name, every second part is a subscript.
pub fn titled(picture: &mut Picture, rect: Rect, theme: &Theme, [x, y]: [&[&str]; 2]) -> Rect {
    let style = TextStyle::new(12.5, theme.text);
    picture.formula(rect.left_top(), Align2::LEFT_TOP, style, y);
    picture.formula(rect.center_bottom(), Align2::CENTER_BOTTOM, style, x);
    rect.shrink2(vec2(0.0, 18.0))
}

/// Returns a key that names every one of these curves, in as many rows as that takes.
pub fn key_sheet(theme: &'static Theme, width: f32, entries: impl Iterator<Item = (String, Pen)>) -> Sheet {
    const ROW: f32 = 17.0;
    const SAMPLE: f32 = 30.0;
    let mut sheet = Sheet::new(theme, width.max(60.0));
    let style = TextStyle::new(12.0, theme.text);
    let mut left = pos2(f32::INFINITY, 0.0);
    for (name, pen) in entries {
        let name = shorten(&name, 100);
        if left.x + SAMPLE + style.width(&name) > sheet.width {
            left = sheet.row(0.0, ROW).left_center();
        }
        sheet.picture.line([left, left + vec2(SAMPLE - 5.0, 0.0)], pen);
        let indent = left.x + SAMPLE;
        for (number, line) in text::wrap(&name, style, sheet.width - SAMPLE).into_iter().enumerate() {
            let y = if number == 0 { left.y } else { sheet.row(0.0, ROW).center().y };
            left = pos2(sheet.picture.text(pos2(indent, y), Align2::LEFT_CENTER, style, line).right() + 13.0, y);
        }
    }
    sheet
}

impl Axes {
    pub fn new(outer: Rect, x: (f64, f64), y: (f64, f64)) -> Self {
        let min = outer.min + vec2(38.0, 8.0);
        Self::within(Rect::from_min_max(min, (outer.max - vec2(16.0, 22.0)).max(min + vec2(1.0, 1.0))), x, y)
    }

    /// Like [`Self::new`], but it keeps no room for the tick labels.
    pub fn within(inner: Rect, x: (f64, f64), y: (f64, f64)) -> Self {
        let widen = |(low, high): (f64, f64)| (low, if high > low { high } else { low + 1.0 });
        Self { inner, x: widen(x), y: widen(y), is_logarithmic: false }
    }

    /// Returns these axes with a logarithmic y axis that covers these values, or as much of them from the top as
    /// `most_decades` allow.
    pub fn logarithmic(self, least: f64, highest: f64, most_decades: u8) -> Self {
        let top = highest.log10().ceil();
        let bottom = least.log10().floor().clamp(top - f64::from(most_decades), top - 1.0);
        Self { y: (10f64.powf(bottom), 10f64.powf(top)), is_logarithmic: true, ..self }
    }

    pub fn at(&self, x: f64, y: f64) -> Pos2 {
        let share = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)).clamp(0.0, 1.0) as f32;
        let height = if self.is_logarithmic {
            share(y.max(self.y.0).log10(), (self.y.0.log10(), self.y.1.log10()))
        } else {
            share(y, self.y)
        };
        self.inner.lerp_inside(vec2(share(x, self.x), 1.0 - height))
    }

    /// The value on the x axis under a point of the screen.
    pub fn x_at(&self, screen_x: f32) -> f64 {
        self.x.0
            + (self.x.1 - self.x.0) * f64::from(((screen_x - self.inner.left()) / self.inner.width()).clamp(0.0, 1.0))
    }

    pub fn draw(&self, picture: &mut Picture, theme: &Theme) {
        self.draw_y(picture, theme);
        self.draw_x(picture, theme);
    }

    pub fn draw_y(&self, picture: &mut Picture, theme: &Theme) {
        let most = (self.inner.height() / 24.0).clamp(if self.inner.height() < 30.0 { 1.0 } else { 2.0 }, 8.0);
        let ticks = if self.is_logarithmic { powers_of_ten(self.y, most) } else { ticks(self.y, most, 0.0).collect() };
        for (value, label) in ticks {
            self.rule(picture, value, Pen::new(1.0, theme.grid));
            picture.text(
                self.at(self.x.0, value) - vec2(7.0, 0.0),
                Align2::RIGHT_CENTER,
                TextStyle::new(11.5, theme.muted),
                label,
            );
        }
    }

    pub fn draw_x(&self, picture: &mut Picture, theme: &Theme) {
        let style = TextStyle::new(11.5, theme.muted);
        let least_step = if self.x.1 - self.x.0 > 1.5 { 1.0 } else { 0.0 };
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
