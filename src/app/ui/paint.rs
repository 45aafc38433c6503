//! Draws a picture with egui.

use bevy_egui::egui::{self, Align, Align2, FontFamily, FontId, Mesh, Painter, Stroke, pos2};

use super::style::bold;
use crate::picture::{Picture, Shape};

/// A longer line is mostly off the screen, and its dashes would be many.
const LONGEST_DASHED: f32 = 6000.0;

pub fn paint(whole: &Painter, picture: Picture) {
    let mut painter = whole.clone();
    for shape in picture.shapes {
        match shape {
            Shape::Clip(rect) => painter = rect.map_or_else(|| whole.clone(), |rect| whole.with_clip_rect(rect)),
            Shape::Box { rect, corner, fill } => _ = painter.rect_filled(rect, corner, fill),
            Shape::Disc { centre, radius, fill } => _ = painter.circle_filled(centre, radius, fill),
            Shape::Polygon { points, fill } => _ = painter.add(egui::Shape::convex_polygon(points, fill, Stroke::NONE)),
            Shape::Line { points, pen } => {
                let stroke = Stroke::new(pen.width, pen.colour);
                match pen.dash.filter(|_| points[0].distance(points[points.len() - 1]) < LONGEST_DASHED) {
                    Some((dash, gap)) => painter.extend(egui::Shape::dashed_line(&points, stroke, dash, gap)),
                    None => _ = painter.add(egui::Shape::line(points, stroke)),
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
                tiles.into_iter().for_each(|(rect, fill)| mesh.add_colored_rect(rect, fill));
                painter.add(mesh);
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
