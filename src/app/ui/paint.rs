//! Draws a picture with egui.

use bevy_egui::egui::cache::FramePublisher;
use bevy_egui::egui::{
    self, Align, Align2, Color32, FontFamily, FontId, Mesh, Painter, Rect, Stroke, TextureHandle, pos2,
};

use super::style::bold;
use crate::media::Bitmap;
use crate::picture::{Pen, Picture, Shape, TextStyle};

/// A longer line is mostly off the screen, and its dashes would be many.
const LONGEST_DASHED: f32 = 6000.0;

/// Bevy blends in linear light, whereas videos and SVG blend in sRGB. This colour gives their result over `background`.
fn for_linear_blending(colour: Color32, background: Color32) -> Color32 {
    if colour.is_opaque() {
        return colour;
    }
    let linear = |colour: Color32| [0, 1, 2].map(|channel| ecolor::linear_f32_from_gamma_u8(colour[channel]));
    let (wanted, below) = (linear(background.blend(colour)), linear(background));
    // What shows through must not be brighter than the result.
    let through = (0..3)
        .map(|channel| wanted[channel] / below[channel].max(1e-6))
        .fold(1.0 - f32::from(colour.a()) / 255.0, f32::min);
    let [red, green, blue] =
        [0, 1, 2].map(|channel| ecolor::gamma_u8_from_linear_f32(wanted[channel] - below[channel] * through));
    Color32::from_rgba_premultiplied(red, green, blue, ecolor::linear_u8_from_linear_f32(1.0 - through))
}

/// Returns a texture for drawing the bitmap this many points wide. It is kept for as long as every frame asks for it.
fn texture_of(context: &egui::Context, bitmap: &Bitmap, width: f32) -> TextureHandle {
    type Textures = FramePublisher<(u64, u32), TextureHandle>;
    let pixels = bitmap.pixels_for(width * context.pixels_per_point(), context.input(|input| input.max_texture_side));
    let key = (bitmap.id, pixels.width());
    let kept = context.memory_mut(|memory| memory.caches.cache::<Textures>().get(&key).cloned());
    let texture = kept.unwrap_or_else(|| {
        let size = [pixels.width(), pixels.height()].map(|side| side as usize);
        let image = egui::ColorImage::from_rgba_premultiplied(size, pixels);
        context.load_texture("picture", image, egui::TextureOptions::LINEAR)
    });
    context.memory_mut(|memory| memory.caches.cache::<Textures>().set(key, texture.clone()));
    texture
}

pub fn paint(whole: &Painter, picture: Picture) {
    let mut painter = whole.clone();
    let background = whole.ctx().global_style().visuals.extreme_bg_color;
    for mut shape in picture.shapes {
        match &mut shape {
            Shape::Box { fill: colour, .. }
            | Shape::Disc { fill: colour, .. }
            | Shape::Polygon { fill: colour, .. }
            | Shape::Band { fill: colour, .. }
            | Shape::Line { pen: Pen { colour, .. }, .. }
            | Shape::Text { style: TextStyle { colour, .. }, .. } => *colour = for_linear_blending(*colour, background),
            Shape::Tiles(_) | Shape::Bitmap { .. } | Shape::Clip(_) => {}
        }
        match shape {
            Shape::Clip(rect) => painter = rect.map_or_else(|| whole.clone(), |rect| whole.with_clip_rect(rect)),
            Shape::Box { rect, corner, fill } => {
                painter.rect_filled(rect, corner, fill);
            }
            Shape::Disc { centre, radius, fill } => {
                painter.circle_filled(centre, radius, fill);
            }
            Shape::Polygon { points, fill } => {
                painter.add(egui::Shape::convex_polygon(points, fill, Stroke::NONE));
            }
            Shape::Line { points, pen } => {
                let stroke = Stroke::new(pen.width, pen.colour);
                match pen.dash.filter(|_| points[0].distance(points[points.len() - 1]) < LONGEST_DASHED) {
                    Some((dash, gap)) => painter.extend(egui::Shape::dashed_line(&points, stroke, dash, gap)),
                    None => {
                        painter.add(egui::Shape::line(points, stroke));
                    }
                }
            }
            Shape::Band { columns, fill } => {
                let mut mesh = Mesh::default();
                for (&[x, top, bottom], column) in columns.iter().zip(0..) {
                    mesh.colored_vertex(pos2(x, top), fill);
                    mesh.colored_vertex(pos2(x, bottom), fill);
                    if column > 0 {
                        mesh.add_triangle(2 * column - 2, 2 * column - 1, 2 * column);
                        mesh.add_triangle(2 * column - 1, 2 * column, 2 * column + 1);
                    }
                }
                painter.add(mesh);
            }
            Shape::Tiles(tiles) => {
                let mut mesh = Mesh::default();
                for (rect, fill) in tiles {
                    mesh.add_colored_rect(rect, fill);
                }
                painter.add(mesh);
            }
            Shape::Bitmap { rect, bitmap, opacity } => {
                let texture = texture_of(painter.ctx(), &bitmap, rect.width());
                let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
                painter.image(texture.id(), rect, whole, Color32::WHITE.gamma_multiply(opacity));
            }
            Shape::Text { at, align, style, text } => {
                // Whole and half sizes only, or zooming would fill the glyph atlas.
                let font = FontId::new(
                    (style.size * 2.0).round().max(2.0) / 2.0,
                    if style.bold { bold() } else { FontFamily::Proportional },
                );
                painter.text(at, Align2([align, Align::Center]), text, font, style.colour);
            }
        }
    }
}
