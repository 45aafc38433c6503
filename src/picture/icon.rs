//! The window's icon: a legitimate agent that has found a liar out.

use emath::{Rect, pos2};

use super::{Frame, Pen, Picture, Theme, rasterize};
use crate::error::Result;

pub fn icon(theme: &Theme) -> Result<Frame> {
    let mut picture = Picture::default();
    picture.fill(Rect::from_min_max(pos2(0.0, 0.0), pos2(64.0, 64.0)), 0.0, theme.canvas);
    picture.disc(pos2(18.0, 46.0), 13.0, theme.trust);
    picture.diamond(pos2(46.0, 18.0), 15.0, theme.distrust);
    picture.arrow(vec![pos2(38.0, 26.0), pos2(28.0, 36.0)], Pen::new(3.0, theme.text), 9.0);
    rasterize(&picture, [128, 128], 2.0)
}
