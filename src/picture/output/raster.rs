//! A picture as pixels, drawn by the processor: it needs no display and no graphics adapter.

use ecolor::Color32;
use emath::{Pos2, Rect, pos2};
use tiny_skia::{
    Color, FillRule, FilterQuality, LineJoin, Paint, Path, PathBuilder, PathStroker, Pixmap, PixmapPaint, PixmapRef,
    Stroke, StrokeDash, Transform,
};

use super::stencils::Stencils;
use crate::error::{Error, Result};
use crate::media::Bitmap;
use crate::pausable::pause;
use crate::picture::{Pen, Picture, Shape, TextStyle, text};

/// Opaque RGBA pixels, row by row.
#[derive(Clone, PartialEq)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
}

impl Pixels {
    pub fn to_png(&self) -> Result<Vec<u8>> {
        self.encoded(None)
    }

    /// Like [`Self::to_png`], but the file states the width at which it is to be printed.
    pub fn to_printed_png(&self, millimetres: f32) -> Result<Vec<u8>> {
        let per_metre = (1000.0 * self.width as f32 / millimetres).round() as u32;
        self.encoded(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }))
    }

    fn encoded(&self, resolution: Option<png::PixelDimensions>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_pixel_dims(resolution);
        encoder.set_compression(png::Compression::Fast);
        let rgb: Vec<u8> =
            self.rgba.as_chunks::<4>().0.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).map_err(Error::new)?;
        Ok(bytes)
    }
}

/// `scale` is pixels to a point. The picture is expected to paint its own background.
pub async fn rasterize(picture: &Picture, size: [u32; 2], scale: f32) -> Result<Pixels> {
    Rasterizer::default().rasterize(picture, size, scale).await
}

/// Keep one for all the frames of a video, since it draws a shape sooner if the frame before had it too.
#[derive(Default)]
pub struct Rasterizer {
    stencils: Stencils,
}

impl Rasterizer {
    /// Gives the same pixels as [`rasterize`].
    pub async fn rasterize(&mut self, picture: &Picture, [width, height]: [u32; 2], scale: f32) -> Result<Pixels> {
        let mut canvas = Pixmap::new(width, height).ok_or_else(|| Error::new("A picture cannot have that size."))?;
        let scaled = Transform::from_scale(scale, scale);
        for run in picture.shapes.chunk_by(|_, next| !matches!(next, Shape::Clip(_))) {
            let Shape::Clip(Some(clip)) = run[0] else {
                self.draw_all(&mut canvas, run, scaled).await;
                continue;
            };
            // Drawing on a cut-out is far quicker than drawing through a mask.
            let [left, top, right, bottom] =
                [clip.min.x, clip.min.y, clip.max.x, clip.max.y].map(|it| (it * scale).round().max(0.0) as i32);
            let Some(mut part) =
                tiny_skia::IntRect::from_ltrb(left, top, right, bottom).and_then(|it| canvas.clone_rect(it))
            else {
                continue;
            };
            self.draw_all(&mut part, run, scaled.post_translate(-left as f32, -top as f32)).await;
            put_back(&mut canvas, &part, left as usize, top as usize);
        }
        self.stencils.end_frame();
        Ok(Pixels { width, height, rgba: canvas.take() })
    }

    async fn draw_all(&mut self, canvas: &mut Pixmap, shapes: &[Shape], transform: Transform) {
        for shape in shapes {
            self.draw(canvas, shape, transform);
            pause().await;
        }
    }

    fn draw(&mut self, canvas: &mut Pixmap, shape: &Shape, transform: Transform) {
        match shape {
            &Shape::Box { rect, corner: 0.0, fill } => fill_crisply(canvas, rect, fill, transform),
            Shape::Tiles(tiles) => {
                for &(rect, colour) in tiles {
                    fill_crisply(canvas, rect, colour, transform);
                }
            }
            Shape::Bitmap { rect, bitmap, opacity } => draw_bitmap(canvas, *rect, bitmap, *opacity, transform),
            // tiny-skia draws a line of up to one pixel's width in a quick way of its own, with no outline.
            Shape::Line { points, pen } if pen.width * transform.sx <= 1.0 => {
                if let Some(path) = through(points.iter().copied()) {
                    canvas.stroke_path(&path, &paint(pen.colour), &stroke(pen), transform, None);
                }
            }
            &Shape::Box { fill: colour, .. }
            | &Shape::Disc { fill: colour, .. }
            | &Shape::Polygon { fill: colour, .. }
            | &Shape::Band { fill: colour, .. }
            | &Shape::Line { pen: Pen { colour, .. }, .. }
            | &Shape::Text { style: TextStyle { colour, .. }, .. } => {
                let key = outline_key(shape, transform, canvas);
                if let Some(stencil) = self.stencils.of(&key, canvas, || outline(shape, transform)) {
                    stencil.paint(canvas, skia_colour(colour));
                } else if let Some(path) = outline(shape, transform) {
                    canvas.fill_path(&path, &paint(colour), FillRule::Winding, Transform::identity(), None);
                }
            }
            Shape::Clip(_) => {}
        }
    }
}

/// `part` was cut out of the canvas there. Copying its rows is far quicker than drawing it.
fn put_back(canvas: &mut Pixmap, part: &Pixmap, left: usize, top: usize) {
    let width = canvas.width() as usize;
    let rows = canvas.pixels_mut().chunks_exact_mut(width).skip(top);
    for (row, drawn) in rows.zip(part.pixels().chunks_exact(part.width() as usize)) {
        row[left..left + drawn.len()].copy_from_slice(drawn);
    }
}

fn draw_bitmap(canvas: &mut Pixmap, rect: Rect, bitmap: &Bitmap, opacity: f32, transform: Transform) {
    let pixels = bitmap.pixels_for(rect.width() * transform.sx, usize::MAX);
    let Some(pixmap) = PixmapRef::from_bytes(pixels, pixels.width(), pixels.height()) else { return };
    let placed = transform
        .pre_translate(rect.left(), rect.top())
        .pre_scale(rect.width() / pixels.width() as f32, rect.height() / pixels.height() as f32);
    let paint = PixmapPaint { opacity, quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
    canvas.draw_pixmap(0, 0, pixmap, &paint, placed, None);
}

fn skia_colour(colour: Color32) -> Color {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    Color::from_rgba8(red, green, blue, alpha)
}

fn paint(colour: Color32) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(skia_colour(colour));
    paint
}

fn stroke(pen: &Pen) -> Stroke {
    let dash = pen.dash.and_then(|(dash, gap)| StrokeDash::new(vec![dash, gap], 0.0));
    Stroke { width: pen.width, line_join: LineJoin::Round, dash, ..Stroke::default() }
}

fn through(points: impl IntoIterator<Item = Pos2>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for point in points {
        if path.is_empty() { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
    }
    path.finish()
}

fn rounded(rect: Rect, corner: f32) -> Option<Path> {
    let corner = corner.min(rect.size().min_elem() / 2.0);
    let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()];
    let mut path = PathBuilder::new();
    path.move_to(rect.center().x, rect.top());
    for index in 1..=4 {
        let [before, at, after] = [index - 1, index, index + 1].map(|index| corners[index % 4]);
        let (from, to) = (at + (before - at).normalized() * corner, at + (after - at).normalized() * corner);
        path.line_to(from.x, from.y);
        path.quad_to(at.x, at.y, to.x, to.y);
    }
    path.finish()
}

fn fill_crisply(canvas: &mut Pixmap, rect: Rect, colour: Color32, transform: Transform) {
    let (x, y) =
        (|x: f32| (x * transform.sx + transform.tx).round(), |y: f32| (y * transform.sy + transform.ty).round());
    if let Some(rect) = tiny_skia::Rect::from_ltrb(x(rect.min.x), y(rect.min.y), x(rect.max.x), y(rect.max.y))
        && rect.width() * rect.height() > 0.0
    {
        canvas.fill_rect(rect, &Paint { anti_alias: false, ..paint(colour) }, Transform::identity(), None);
    }
}

/// Returns the edge of the area that the shape fills, in pixels.
fn outline(shape: &Shape, transform: Transform) -> Option<Path> {
    let path = match shape {
        &Shape::Box { rect, corner, .. } => rounded(rect, corner)?,
        &Shape::Disc { centre, radius, .. } => PathBuilder::from_circle(centre.x, centre.y, radius)?,
        Shape::Polygon { points, .. } => through(points.iter().copied())?,
        Shape::Band { columns, .. } => {
            let top = columns.iter().map(|&[x, top, _]| pos2(x, top));
            through(top.chain(columns.iter().rev().map(|&[x, _, bottom]| pos2(x, bottom))))?
        }
        Shape::Text { at, align, style, text } => {
            let line = text::shaped(text, style.bold);
            let left = at.x - align.to_factor() * line.width * style.size;
            let placed = transform.pre_translate(left, at.y + style.baseline_drop()).pre_scale(style.size, style.size);
            return line.outline()?.clone().transform(placed);
        }
        Shape::Line { points, pen } => {
            let stroke = stroke(pen);
            let fineness = PathStroker::compute_resolution_scale(&transform);
            let mut path = through(points.iter().copied())?;
            if let Some(dash) = &stroke.dash {
                path = path.dash(dash, fineness)?;
            }
            path.stroke(&stroke, fineness)?
        }
        Shape::Tiles(_) | Shape::Bitmap { .. } | Shape::Clip(_) => return None,
    };
    path.transform(transform)
}

/// Returns all that decides which pixels of the canvas the shape covers, and so everything but its colour.
fn outline_key(shape: &Shape, transform: Transform, canvas: &Pixmap) -> Vec<u32> {
    let mut key = vec![canvas.width(), canvas.height()];
    let mut add = |numbers: &[f32]| key.extend(numbers.iter().map(|number| number.to_bits()));
    add(&[transform.sx, transform.tx, transform.ty]);
    // The first number of each kind tells the kinds apart.
    let points: &[Pos2] = match shape {
        &Shape::Box { rect, corner, fill: _ } => {
            add(&[0.0, corner]);
            &[rect.min, rect.max]
        }
        &Shape::Disc { centre, radius, fill: _ } => {
            add(&[1.0, radius]);
            &[centre]
        }
        Shape::Polygon { points, fill: _ } => {
            add(&[2.0]);
            points
        }
        Shape::Band { columns, fill: _ } => {
            add(&[3.0]);
            add(columns.as_flattened());
            &[]
        }
        Shape::Text { at, align, style: TextStyle { size, bold, colour: _ }, text } => {
            add(&[4.0, align.to_factor(), *size, f32::from(*bold)]);
            key.extend(text.chars().map(u32::from));
            &[*at]
        }
        Shape::Line { points, pen: Pen { width, dash, colour: _ } } => {
            let (dash, gap) = dash.unwrap_or_default();
            add(&[5.0, *width, dash, gap]);
            points
        }
        Shape::Tiles(_) | Shape::Bitmap { .. } | Shape::Clip(_) => &[],
    };
    key.extend(points.iter().flat_map(|point| [point.x.to_bits(), point.y.to_bits()]));
    key
}

#[cfg(test)]
mod tests {
    use emath::{Align2, vec2};

    use super::*;
    use crate::pausable::AtOnce;
    use crate::protocol::Stream;

    /// Returns shapes of every kind, some of which cross the edges. They keep their places, and `frame` colours them.
    fn scattered(seed: u64, frame: u64) -> Picture {
        let mut picture = Picture::default();
        picture.fill(Rect::from_min_size(Pos2::ZERO, vec2(120.0, 90.0)), 0.0, Color32::DARK_GRAY);
        for index in 0..70 {
            let luck = Stream::new(100 * seed + index);
            let length = |draw, most: f32| luck.unit(draw) as f32 * most;
            let point = |draw| pos2(length(draw, 160.0) - 20.0, length(draw + 1, 130.0) - 20.0);
            let [red, green, blue, alpha, ..] = luck.with(Stream::new(frame)).bits(0).to_le_bytes();
            let colour = Color32::from_rgba_unmultiplied(red, green, blue, alpha.saturating_add(60));
            let pen = Pen::new(length(9, 4.0), colour);
            match index % 7 {
                _ if index == 30 => picture.add(Shape::Clip(Some(Rect::from_two_pos(point(0), point(2))))),
                _ if index == 50 => picture.add(Shape::Clip(None)),
                0 => picture.fill(Rect::from_two_pos(point(0), point(2)), length(4, 9.0), colour),
                1 => picture.disc(point(0), length(2, 20.0), colour),
                2 => picture.diamond(point(0), length(2, 20.0), colour),
                3 => picture.line([point(0), point(2), point(4)], pen),
                4 => picture.line([point(0), point(2)], pen.dashed(4.0, 3.0)),
                5 => drop(picture.text(point(0), Align2::CENTER_CENTER, TextStyle::new(14.0, colour), "Round 8")),
                _ => {
                    let column = |draw| [length(draw, 120.0), length(draw + 1, 40.0), length(draw + 2, 90.0)];
                    picture.add(Shape::Band { columns: vec![column(0), column(3), column(6)], fill: colour });
                }
            }
        }
        picture
    }

    #[test]
    fn stencils_paint_the_very_pixels_that_drawing_anew_does() {
        let mut rasterizer = Rasterizer::default();
        for (seed, scale) in (0..12).zip([1.0, 1.875, 3.0].into_iter().cycle()) {
            let size = [120.0, 90.0].map(|points: f32| (points * scale) as u32);
            for frame in 0..3 {
                let picture = scattered(seed, frame);
                let ours = rasterizer.rasterize(&picture, size, scale).at_once().unwrap();
                assert!(ours == rasterize(&picture, size, scale).at_once().unwrap(), "seed {seed}, frame {frame}");
                let stencils = rasterizer.stencils.count();
                assert!(if frame == 0 { stencils == 0 } else { stencils >= 30 }, "{stencils} in frame {frame}");
            }
        }
    }
}
