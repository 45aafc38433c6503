//! The size of a video or a picture, in pixels.

use std::fmt;
use std::str::FromStr;

use emath::{Vec2, vec2};

use crate::error::{Result, ensure};
use crate::picture::Slide;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: u32,
    pub height: u32,
}

impl Size {
    pub const fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    pub(super) fn checked(self) -> Result<Self> {
        let (short, long) = (self.width.min(self.height), self.width.max(self.height));
        ensure(short >= 16, || format!("{self} is too small: each side needs at least 16 pixels."))?;
        ensure(short <= 2160 && long <= 3840, || {
            format!("{self} is past the limit of 3840x2160, or 2160x3840 upright.")
        })?;
        Ok(self)
    }

    pub(super) fn even(self) -> Self {
        Self::new(self.width & !1, self.height & !1)
    }

    pub fn pixels(self) -> [u32; 2] {
        [self.width, self.height]
    }

    pub fn scale(self) -> f32 {
        Slide::scale_for(vec2(self.width as f32, self.height as f32))
    }

    pub fn points(self) -> Vec2 {
        vec2(self.width as f32, self.height as f32) / self.scale()
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}x{}", self.width, self.height)
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sides = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| width.trim().parse().ok().zip(height.trim().parse().ok()));
        sides.map(|(width, height)| Self::new(width, height)).ok_or("a size is written WIDTHxHEIGHT, such as 1280x720")
    }
}
