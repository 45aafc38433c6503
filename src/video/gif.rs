//! A looping GIF. One palette made from the theme keeps colours from flickering, and only changed pixels are stored.

use std::collections::HashMap;
use std::sync::Arc;

use ecolor::Color32;

use super::{Encoder, Size};
use crate::error::{Error, Result};
use crate::files::Output;
use crate::picture::{Pixels, Theme};

const UNCHANGED: u8 = 255;

pub struct Gif {
    writer: gif::Encoder<Output>,
    fps: u32,
    count: u32,
    palette: Vec<Color32>,
    nearest: HashMap<[u8; 4], u8>,
    /// The palette index that each pixel shows now.
    shown: Vec<u8>,
    previous: Option<Arc<Pixels>>,
}

/// Returns the GIF's colours: the theme's belief scale, and the blends that antialiased edges make.
fn palette(theme: &Theme) -> Vec<Color32> {
    let mut colours: Vec<Color32> = (0..=40u8).map(|step| theme.belief(f32::from(step) / 40.0)).collect();
    colours.extend([theme.canvas, theme.panel, theme.grid, theme.ink, theme.control, theme.card]);
    let inks = [
        theme.text,
        theme.trust,
        theme.distrust,
        theme.attention,
        theme.series[2],
        theme.belief(0.25),
        theme.belief(0.75),
    ];
    let on_canvas = inks.into_iter().chain([theme.muted, theme.inert]).map(|ink| (theme.canvas, ink, 12u8));
    let on_panel = inks[..4].iter().map(|&ink| (theme.panel, ink, 12));
    let on_agents =
        [theme.trust, theme.undecided, theme.distrust, theme.badge, theme.neutral].map(|fill| (theme.ink, fill, 8));
    let in_one_world = [(theme.canvas, theme.difference(), 9)];
    for (from, to, steps) in on_canvas.chain(on_panel).chain(on_agents).chain(in_one_world) {
        colours.extend((1..=steps).map(|step| from.lerp_to_gamma(to, f32::from(step) / f32::from(steps))));
    }
    colours.truncate(UNCHANGED.into());
    colours
}

impl Gif {
    pub fn new(output: Output, size: Size, fps: u32, theme: &Theme) -> Result<Self> {
        let palette = palette(theme);
        let mut table: Vec<u8> = palette.iter().flat_map(|colour| [colour.r(), colour.g(), colour.b()]).collect();
        table.resize(3 * 256, 0);
        let mut writer =
            gif::Encoder::new(output, size.width as u16, size.height as u16, &table).map_err(Error::new)?;
        writer.set_repeat(gif::Repeat::Infinite).map_err(Error::new)?;
        let shown = vec![UNCHANGED; (size.width * size.height) as usize];
        Ok(Self { writer, fps, count: 0, palette, nearest: HashMap::new(), shown, previous: None })
    }

    fn index_of(&mut self, pixel: [u8; 4]) -> u8 {
        let distance = |colour: Color32| {
            (0..3).map(|channel| u32::from(colour[channel].abs_diff(pixel[channel])).pow(2)).sum::<u32>()
        };
        let search =
            || self.palette.iter().zip(0..).min_by_key(|(colour, _)| distance(**colour)).map_or(0, |(_, index)| index);
        *self.nearest.entry(pixel).or_insert_with(search)
    }
}

impl Encoder for Gif {
    fn add(&mut self, frame: &Arc<Pixels>) -> Result<()> {
        let (width, previous) = (frame.width as usize, self.previous.replace(frame.clone()));
        let mut changes = vec![UNCHANGED; self.shown.len()];
        let (mut left, mut right, mut top, mut bottom) = (usize::MAX, 0, usize::MAX, 0);
        for (row, rgba) in frame.rgba.chunks_exact(4 * width).enumerate() {
            let before = previous.as_ref().map(|previous| &previous.rgba[row * rgba.len()..][..rgba.len()]);
            if before == Some(rgba) {
                continue;
            }
            for (column, &pixel) in rgba.as_chunks::<4>().0.iter().enumerate() {
                if before.is_some_and(|before| before.as_chunks::<4>().0[column] == pixel) {
                    continue;
                }
                let index = self.index_of(pixel);
                if std::mem::replace(&mut self.shown[row * width + column], index) != index {
                    changes[row * width + column] = index;
                    left = left.min(column);
                    right = right.max(column);
                    top = top.min(row);
                    bottom = row;
                }
            }
        }
        // A frame with no change is one clear pixel.
        let (left, top) = (left.min(right), top.min(bottom));
        // Delays are whole hundredths. Rounding the running total keeps the length right at any rate.
        let hundredths = |frames: u32| (frames * 100 + self.fps / 2) / self.fps;
        let patch = gif::Frame {
            delay: (hundredths(self.count + 1) - hundredths(self.count)) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(UNCHANGED),
            left: left as u16,
            top: top as u16,
            width: (right - left + 1) as u16,
            height: (bottom - top + 1) as u16,
            buffer: (top..=bottom)
                .flat_map(|row| &changes[row * width + left..=row * width + right])
                .copied()
                .collect(),
            ..gif::Frame::default()
        };
        self.count += 1;
        self.writer.write_frame(&patch).map_err(Error::new)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.writer.into_inner().map_err(Error::new)?.commit()
    }
}
