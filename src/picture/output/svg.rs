//! A picture as SVG: vectors throughout, with text that stays text.

use ecolor::Color32;
use emath::{Align, Pos2, Rect, Vec2, pos2};

use crate::files::escape_xml;
use crate::picture::shapes::bidi::{self, Direction};
use crate::picture::{Picture, Shape, TextAlternative};

/// `words` are the picture's text alternative, and `scale` is pixels to a point.
pub fn to_svg(picture: &Picture, words: &TextAlternative, pixels: [u32; 2], scale: f32) -> String {
    document(picture, words, &extent_in_pixels(pixels), scale, "clip")
}

/// Returns the picture as SVG for a document that holds several. `number` keeps their ids apart.
pub fn to_inline_svg(
    picture: &Picture,
    words: &TextAlternative,
    pixels: [u32; 2],
    scale: f32,
    number: usize,
) -> String {
    document(picture, words, &extent_in_pixels(pixels), scale, &format!("picture{number}-clip"))
}

/// Returns the picture as SVG that states its width in millimetres. `size` is in the picture's own units.
pub fn to_printed_svg(picture: &Picture, words: &TextAlternative, size: Vec2, millimetres: f32) -> String {
    let height = millimetres * size.y / size.x;
    let extent =
        format!("width=\"{millimetres}mm\" height=\"{height:.2}mm\" viewBox=\"0 0 {:.2} {:.2}\"", size.x, size.y);
    document(picture, words, &extent, 1.0, "clip")
}

fn extent_in_pixels([width, height]: [u32; 2]) -> String {
    format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"")
}

/// `extent` is the attributes that give the picture's size.
fn document(picture: &Picture, words: &TextAlternative, extent: &str, scale: f32, id_prefix: &str) -> String {
    let (title, details) = (escape_xml(&words.summary), escape_xml(&words.details.join("\n")));
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {extent} role=\"img\" \
         font-family=\"Inter, 'Helvetica Neue', Arial, sans-serif\" stroke-linejoin=\"round\">\n\
         <title>{title}</title>\n<desc>{details}</desc>\n<g transform=\"scale({scale})\">\n<g>\n"
    );
    for (index, shape) in picture.shapes.iter().enumerate() {
        svg += &element(shape, id_prefix, index);
        svg.push('\n');
    }
    svg + "</g>\n</g>\n</svg>\n"
}

fn paint(attribute: &str, colour: Color32) -> String {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    let opacity =
        if alpha < 255 { format!(" {attribute}-opacity=\"{:.3}\"", f32::from(alpha) / 255.0) } else { String::new() };
    format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

fn bounds(rect: Rect) -> String {
    let size = rect.size().max(Vec2::ZERO);
    format!("x=\"{:.2}\" y=\"{:.2}\" width=\"{:.2}\" height=\"{:.2}\"", rect.min.x, rect.min.y, size.x, size.y)
}

fn list(points: impl Iterator<Item = Pos2>) -> String {
    points.map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

fn element(shape: &Shape, id_prefix: &str, index: usize) -> String {
    let polygon = |points: String, fill| format!("<polygon points=\"{points}\" {}/>", paint("fill", fill));
    match shape {
        &Shape::Box { rect, corner, fill } => {
            format!("<rect {} rx=\"{corner:.1}\" {}/>", bounds(rect), paint("fill", fill))
        }
        &Shape::Disc { centre, radius, fill } => {
            format!("<circle cx=\"{:.2}\" cy=\"{:.2}\" r=\"{radius:.2}\" {}/>", centre.x, centre.y, paint("fill", fill))
        }
        Shape::Polygon { points, fill } => polygon(list(points.iter().copied()), *fill),
        Shape::Band { columns, fill } => {
            let top = columns.iter().map(|&[x, top, _]| pos2(x, top));
            polygon(list(top.chain(columns.iter().rev().map(|&[x, _, bottom]| pos2(x, bottom)))), *fill)
        }
        Shape::Line { points, pen } => {
            let dashes =
                pen.dash.map(|(dash, gap)| format!(" stroke-dasharray=\"{dash:.1} {gap:.1}\"")).unwrap_or_default();
            let (points, stroke) = (list(points.iter().copied()), paint("stroke", pen.colour));
            format!("<polyline points=\"{points}\" fill=\"none\" {stroke} stroke-width=\"{:.2}\"{dashes}/>", pen.width)
        }
        Shape::Tiles(tiles) => {
            let tiles: String =
                tiles.iter().map(|&(rect, fill)| format!("<rect {} {}/>", bounds(rect), paint("fill", fill))).collect();
            format!("<g shape-rendering=\"crispEdges\">{tiles}</g>")
        }
        Shape::Bitmap { rect, bitmap, opacity } => format!(
            "<image {} opacity=\"{opacity:.3}\" href=\"data:{};base64,{}\"/>",
            bounds(*rect),
            bitmap.media_type(),
            bitmap.to_base64()
        ),
        Shape::Text { at, align, style, text } => {
            // The viewer orders the letters, given the line's direction, and takes "start" to be where it is read from.
            let (direction, left, right) = match Direction::of(text) {
                Direction::LeftToRight => ("", "start", "end"),
                Direction::RightToLeft => (" direction=\"rtl\" unicode-bidi=\"embed\"", "end", "start"),
            };
            let anchor = match align {
                Align::Min => left,
                Align::Center => "middle",
                Align::Max => right,
            };
            format!(
                "<text x=\"{:.2}\" y=\"{:.2}\" font-size=\"{:.2}\" font-weight=\"{}\" text-anchor=\"{anchor}\"{direction} {}>{}</text>",
                at.x,
                at.y + style.baseline_drop(),
                style.size,
                if style.bold { 600 } else { 400 },
                paint("fill", style.colour),
                escape_xml(&bidi::with_arrows_turned(text))
            )
        }
        Shape::Clip(None) => "</g>\n<g>".into(),
        Shape::Clip(Some(rect)) => {
            format!(
                "</g>\n<clipPath id=\"{id_prefix}{index}\"><rect {}/></clipPath>\n<g clip-path=\"url(#{id_prefix}{index})\">",
                bounds(*rect)
            )
        }
    }
}
