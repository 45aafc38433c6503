//! Remembers which pixels a shape covers, since most shapes of a video keep their place and change at most their colour.
//!
//! Finding those pixels takes far longer than painting them. A stencil paints exactly what tiny-skia would, so a frame
//! does not depend on the frames before it.

use std::collections::HashMap;

use tiny_skia::{Color, FillRule, IntSize, Mask, Path, Pixmap};

/// These limits keep the stencils of a huge network to about 80 MB. Any further shapes are drawn anew in each frame.
const MOST_SHAPES: usize = 50_000;
const MOST_RUNS: usize = 8_000_000;

#[derive(Default)]
pub struct Stencils {
    shapes: HashMap<Vec<u32>, SeenShape>,
    /// The number of runs in all stencils.
    runs: usize,
    /// The memory of a mask, which is all zeros between uses.
    blank: Vec<u8>,
}

struct SeenShape {
    is_in_this_frame: bool,
    stencil: Option<Stencil>,
}

pub struct Stencil(Vec<Run>);

/// Neighbouring pixels of one row that a shape covers equally.
struct Run {
    start: u32,
    length: u16,
    coverage: u8,
}

impl Stencils {
    /// Returns the stencil of the shape that `key` describes. `outline` is in the pixels of `canvas`.
    ///
    /// A shape that is new gets none, because one that moves is never seen again.
    pub fn of(&mut self, key: &[u32], canvas: &Pixmap, outline: impl FnOnce() -> Option<Path>) -> Option<&Stencil> {
        if !self.shapes.contains_key(key) {
            if self.shapes.len() < MOST_SHAPES {
                self.shapes.insert(key.into(), SeenShape { is_in_this_frame: true, stencil: None });
            }
            return None;
        }
        let seen = self.shapes.get_mut(key)?;
        seen.is_in_this_frame = true;
        if seen.stencil.is_none() && self.runs < MOST_RUNS {
            let stencil = Stencil::of(&outline()?, canvas, &mut self.blank)?;
            self.runs += stencil.0.len();
            seen.stencil = Some(stencil);
        }
        seen.stencil.as_ref()
    }

    /// Forgets the shapes that the frame did not have.
    pub fn end_frame(&mut self) {
        self.shapes.retain(|_, seen| seen.is_in_this_frame);
        self.runs = 0;
        for seen in self.shapes.values_mut() {
            seen.is_in_this_frame = false;
            self.runs += seen.stencil.as_ref().map_or(0, |stencil| stencil.0.len());
        }
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.shapes.values().filter(|seen| seen.stencil.is_some()).count()
    }
}

impl Stencil {
    fn of(outline: &Path, canvas: &Pixmap, blank: &mut Vec<u8>) -> Option<Self> {
        let (width, height) = (canvas.width() as usize, canvas.height() as usize);
        blank.resize(width * height, 0);
        let mut mask = Mask::from_vec(std::mem::take(blank), IntSize::from_wh(canvas.width(), canvas.height())?)?;
        mask.fill_path(outline, FillRule::Winding, true, tiny_skia::Transform::identity());
        *blank = mask.take();

        let bounds = outline.bounds();
        let around =
            |from: f32, to: f32, most: usize| ((from - 2.0) as usize).min(most)..((to + 2.0) as usize).min(most);
        let columns = around(bounds.left(), bounds.right(), width);
        let mut runs = Vec::new();
        for row in around(bounds.top(), bounds.bottom(), height) {
            let start = row * width + columns.start;
            take_runs(&mut blank[start..start + columns.len()], start, &mut runs);
        }
        runs.shrink_to_fit();
        Some(Self(runs))
    }

    /// The canvas must have the size of the one that the stencil was made for.
    pub fn paint(&self, canvas: &mut Pixmap, colour: Color) {
        // A pixel's four channels are spread over 16 bits each, so that one multiplication serves them all.
        const LOW_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
        let spread = |pixel: u32| (u64::from(pixel) | u64::from(pixel) << 24) & LOW_BYTES;
        let gather = |channels: u64| (channels | channels >> 24) as u32;
        let premultiplied = colour.premultiply().to_color_u8();
        let paint = [premultiplied.red(), premultiplied.green(), premultiplied.blue(), premultiplied.alpha()];
        let paint = spread(u32::from_le_bytes(paint));
        let pixels = canvas.data_mut().as_chunks_mut::<4>().0;
        for run in &self.0 {
            // tiny-skia rounds an opaque colour once, and any other twice.
            let covering = paint * u64::from(run.coverage) + LOW_BYTES;
            let (kept, added) = match colour.is_opaque() {
                true => (255 - u64::from(run.coverage), covering),
                false => (255 - (covering >> 56), covering | LOW_BYTES),
            };
            for pixel in &mut pixels[run.start as usize..][..run.length.into()] {
                let mixed = (spread(u32::from_le_bytes(*pixel)) * kept + added) >> 8;
                *pixel = gather(mixed & LOW_BYTES).to_le_bytes();
            }
        }
    }
}

/// Adds the runs in a piece of a mask's row, which begins at the pixel `start`, and leaves that piece blank.
fn take_runs(coverages: &mut [u8], start: usize, runs: &mut Vec<Run>) {
    // Most of a slanting line's bounds are blank, and whole stretches are quick to pass over.
    const STRETCH: usize = 32;
    let is_covered = |stretch: &[u8]| stretch != &[0; STRETCH][..stretch.len()];
    let Some(first) = coverages.chunks(STRETCH).position(is_covered) else { return };
    let last = coverages.chunks(STRETCH).rposition(is_covered).unwrap_or(first);
    let end = coverages.len().min((last + 1) * STRETCH);
    let covered = &mut coverages[first * STRETCH..end];
    let mut start = start + first * STRETCH;
    for equal in covered.chunk_by(|one, other| one == other) {
        if equal[0] > 0 {
            runs.push(Run { start: start as u32, length: equal.len() as u16, coverage: equal[0] });
        }
        start += equal.len();
    }
    covered.fill(0);
}
