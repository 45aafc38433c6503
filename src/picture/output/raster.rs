//! A picture as pixels, drawn by the processor: it needs no display and no graphics adapter.

use ecolor::Color32;
use emath::{Pos2, Rect, pos2};
use tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use crate::error::{Error, Result};
use crate::pausable::pause;
use crate::picture::{Picture, Shape, text};

/// Opaque RGBA pixels, row by row.
#[derive(Clone, PartialEq)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
}

impl Pixels {
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let rgb: Vec<u8> =
            self.rgba.as_chunks::<4>().0.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]).collect();
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).map_err(Error::new)?;
        Ok(bytes)
    }
}

/// `scale` is pixels to a point. The picture is expected to paint its own background.
pub async fn rasterize(picture: &Picture, [width, height]: [u32; 2], scale: f32) -> Result<Pixels> {
    let mut canvas = Pixmap::new(width, height).ok_or_else(|| Error::new("A picture cannot have that size."))?;
    let scaled = Transform::from_scale(scale, scale);
    for run in picture.shapes.chunk_by(|_, next| !matches!(next, Shape::Clip(_))) {
        let Shape::Clip(Some(clip)) = run[0] else {
            for shape in run {
                draw(&mut canvas, shape, scaled);
                pause().await;
            }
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
        for shape in run {
            draw(&mut part, shape, scaled.post_translate(-left as f32, -top as f32));
            pause().await;
        }
        put_back(&mut canvas, &part, left as usize, top as usize);
    }
    Ok(Pixels { width, height, rgba: canvas.take() })
}

/// `part` was cut out of the canvas there. Copying its rows is far quicker than drawing it.
fn put_back(canvas: &mut Pixmap, part: &Pixmap, left: usize, top: usize) {
    let width = canvas.width() as usize;
    let rows = canvas.pixels_mut().chunks_exact_mut(width).skip(top);
    for (row, drawn) in rows.zip(part.pixels().chunks_exact(part.width() as usize)) {
        row[left..left + drawn.len()].copy_from_slice(drawn);
    }
}

fn paint(colour: Color32) -> Paint<'static> {
    let mut paint = Paint::default();
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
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

fn draw(canvas: &mut Pixmap, shape: &Shape, transform: Transform) {
    let mut fill = |path: Option<&Path>, colour, transform| {
        if let Some(path) = path {
            canvas.fill_path(path, &paint(colour), FillRule::Winding, transform, None);
        }
    };
    match shape {
        &Shape::Box { rect, corner: 0.0, fill } => fill_crisply(canvas, rect, fill, transform),
        &Shape::Box { rect, corner, fill: colour } => fill(rounded(rect, corner).as_ref(), colour, transform),
        &Shape::Disc { centre, radius, fill: colour } => {
            fill(PathBuilder::from_circle(centre.x, centre.y, radius).as_ref(), colour, transform);
        }
        Shape::Polygon { points, fill: colour } => fill(through(points.iter().copied()).as_ref(), *colour, transform),
        Shape::Band { columns, fill: colour } => {
            let top = columns.iter().map(|&[x, top, _]| pos2(x, top));
            fill(
                through(top.chain(columns.iter().rev().map(|&[x, _, bottom]| pos2(x, bottom)))).as_ref(),
                *colour,
                transform,
            );
        }
        Shape::Text { at, align, style, text } => {
            let line = text::shaped(text, style.bold);
            let left = at.x - align.to_factor() * line.width * style.size;
            let placed = transform.pre_translate(left, at.y + style.baseline_drop()).pre_scale(style.size, style.size);
            fill(line.outline(), style.colour, placed);
        }
        Shape::Line { points, pen } => {
            let dash = pen.dash.and_then(|(dash, gap)| StrokeDash::new(vec![dash, gap], 0.0));
            let stroke = Stroke { width: pen.width, line_join: LineJoin::Round, dash, ..Stroke::default() };
            if let Some(path) = through(points.iter().copied()) {
                canvas.stroke_path(&path, &paint(pen.colour), &stroke, transform, None);
            }
        }
        Shape::Tiles(tiles) => {
            for &(rect, colour) in tiles {
                fill_crisply(canvas, rect, colour, transform);
            }
        }
        Shape::Clip(_) => {}
    }
}
