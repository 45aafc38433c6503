//! Draws the signs of sets and logic as lines. Inter lacks them, and a browser has no other font to offer.
//! Accents are lines too, because Inter prints its own over tall Greek letters.

use std::f32::consts::PI;

use emath::{Pos2, Vec2, vec2};

use crate::picture::{Pen, Picture, TextStyle};

/// The width of every sign, as a share of the font's size.
const WIDTH: f32 = 0.7;

fn is_accent(character: char) -> bool {
    matches!(character, '\u{302}'..='\u{304}')
}

pub fn is_drawn(character: char) -> bool {
    is_accent(character) || matches!(character, '∈' | '∉' | '⊂' | '⊆' | '⊊' | '⊃' | '⊇' | '∪' | '∩' | '∀' | '∃')
}

/// Draws a sign from `left`, which is halfway up the capitals, and returns the x at which it ends. An accent
/// goes on the last letter of the text `before` it.
pub fn draw(picture: &mut Picture, left: Pos2, style: TextStyle, before: &str, sign: char) -> f32 {
    let pen = Pen::new(style.size * if style.bold { 0.1 } else { 0.075 }, style.colour);
    if is_accent(sign) {
        if let Some(letter) = before.chars().next_back() {
            let is_short = "acegmnopqrsuvwxyzαγεϵηικμνοπρστυφχω".contains(letter);
            let width = style.width(&letter.to_string());
            let centre = left - vec2(width / 2.0, style.size * if is_short { 0.34 } else { 0.54 });
            picture.line(accent(sign, width / style.size).into_iter().map(|point| centre + point * style.size), pen);
        }
        return left.x;
    }
    let centre = left + vec2(WIDTH / 2.0, 0.06) * style.size;
    for stroke in strokes(sign) {
        picture.line(stroke.into_iter().map(|point| centre + point * style.size), pen);
    }
    left.x + WIDTH * style.size
}

/// Returns the line of a hat, a tilde or a bar at size 1, about its centre.
fn accent(mark: char, letter_width: f32) -> Vec<Vec2> {
    match mark {
        '\u{302}' => vec![vec2(-0.17, 0.05), vec2(0.0, -0.08), vec2(0.17, 0.05)],
        '\u{303}' => vec![vec2(-0.2, 0.04), vec2(-0.09, -0.04), vec2(0.09, 0.04), vec2(0.2, -0.04)],
        _ => vec![vec2(-0.42 * letter_width, 0.0), vec2(0.42 * letter_width, 0.0)],
    }
}

/// Returns the lines of a sign at size 1, about its centre.
fn strokes(sign: char) -> Vec<Vec<Vec2>> {
    let bar = |y: f32| vec![vec2(-0.24, y), vec2(0.24, y)];
    let raised = |stroke: Vec<Vec2>| stroke.into_iter().map(|point| vec2(point.x, 0.8 * point.y - 0.1)).collect();
    match sign {
        '∈' => vec![cup(Vec2::RIGHT), bar(0.0)],
        '∉' => vec![cup(Vec2::RIGHT), bar(0.0), vec![vec2(0.17, -0.38), vec2(-0.13, 0.38)]],
        '⊂' => vec![cup(Vec2::RIGHT)],
        '⊆' => vec![raised(cup(Vec2::RIGHT)), bar(0.27)],
        '⊊' => vec![raised(cup(Vec2::RIGHT)), bar(0.27), vec![vec2(0.07, 0.16), vec2(-0.07, 0.38)]],
        '⊃' => vec![cup(Vec2::LEFT)],
        '⊇' => vec![raised(cup(Vec2::LEFT)), bar(0.27)],
        '∪' => vec![cup(Vec2::UP)],
        '∩' => vec![cup(Vec2::DOWN)],
        '∀' => vec![
            vec![vec2(-0.26, -0.42), vec2(-0.01, 0.28), vec2(0.01, 0.28), vec2(0.26, -0.42)],
            vec![vec2(-0.17, -0.17), vec2(0.17, -0.17)],
        ],
        '∃' => vec![vec![vec2(-0.24, -0.39), vec2(0.22, -0.39), vec2(0.22, 0.27), vec2(-0.24, 0.27)], bar(-0.06)],
        _ => Vec::new(),
    }
}

/// Returns the shape of a U that opens in this direction.
fn cup(opening: Vec2) -> Vec<Vec2> {
    const RADIUS: f32 = 0.24;
    const STEPS: u8 = 12;
    let across = opening.rot90();
    let mut points = vec![(opening + across) * RADIUS];
    for step in 0..=STEPS {
        let turned = Vec2::angled(PI * f32::from(step) / f32::from(STEPS));
        points.push((across * turned.x - opening * turned.y) * RADIUS);
    }
    points.push((opening - across) * RADIUS);
    points
}
