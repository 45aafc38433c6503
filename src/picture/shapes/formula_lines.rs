//! Breaks text with formulas into lines, and draws those with their subscripts and superscripts.

use emath::{Align2, Pos2, pos2, vec2};

use super::formula::{self, Node, Span};
use super::{bidi, drawn_signs, text};
use crate::picture::{Picture, TextStyle};

/// One line of a paragraph.
pub enum Line {
    /// A line of a paragraph that needs no typesetting, which is drawn as one shape.
    Plain(String),
    Typeset(Vec<Node>),
}

impl Line {
    pub fn width(&self, style: TextStyle) -> f32 {
        match self {
            Self::Plain(line) => style.width(line),
            Self::Typeset(nodes) => width_of(nodes, style),
        }
    }

    pub fn add_ellipsis(&mut self) {
        match self {
            Self::Plain(line) => line.push('…'),
            Self::Typeset(nodes) => formula::append(nodes, Node::Text("…".into())),
        }
    }

    pub fn draw(self, picture: &mut Picture, centre_top: Pos2, style: TextStyle) {
        match self {
            Self::Plain(line) => {
                picture.text(centre_top, Align2::CENTER_TOP, style, line);
            }
            Self::Typeset(nodes) => {
                let left = centre_top + vec2(-width_of(&nodes, style), style.line_height()) / 2.0;
                draw_nodes(picture, left, style, &nodes);
            }
        }
    }
}

/// Like [`text::wrap`], for text that may hold formulas. A formula is broken only if it is wider than a line.
pub fn wrap(typed: &str, style: TextStyle, width: f32) -> Vec<Line> {
    let typed: String = typed.chars().take(text::MOST_CHARACTERS).collect();
    let has_formula = formula::spans(&typed).iter().any(|span| matches!(span, Span::Formula(_)));
    // Pieces are placed from left to right, which would put right-to-left words in the wrong order.
    if has_formula && !bidi::has_right_to_left(&typed) {
        let lines: Vec<Line> = typed.lines().flat_map(|line| wrap_one(line, style, width)).collect();
        // A script cannot be broken, so one that is wider than a line needs the plain form too.
        if lines.iter().all(|line| line.width(style) <= width) {
            return lines;
        }
    }
    text::wrap(&formula::plain(&typed), style, width).into_iter().map(Line::Plain).collect()
}

/// The places at which a line may break, from the best to the worst.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Break {
    BetweenWords,
    InWord,
    AtSpaceInFormula,
    InFormula,
    Never,
}

/// One character, or the scripts of one, with the kind of break that may come before it.
type Atom = (Break, Node);

fn atoms(typed: &str) -> Vec<Atom> {
    let mut atoms = Vec::new();
    let mut next = Break::BetweenWords;
    for span in formula::spans(typed) {
        let (nodes, at_space, elsewhere) = match span {
            Span::Prose(prose) => (vec![Node::Text(prose)], Break::BetweenWords, Break::InWord),
            Span::Formula(nodes) => (nodes, Break::AtSpaceInFormula, Break::InFormula),
        };
        for node in nodes {
            let Node::Text(text) = node else {
                atoms.push((Break::Never, node));
                continue;
            };
            for character in text.chars() {
                let is_attached = character == ' ' || bidi::is_part_of_letter(character);
                atoms.push((if is_attached { Break::Never } else { next }, Node::Text(character.into())));
                next = if character == ' ' { at_space } else { elsewhere };
            }
        }
        // Where prose meets a formula with no space between, the two are one word.
        if next > Break::InWord {
            next = Break::InWord;
        }
    }
    atoms
}

fn joined(atoms: &[Atom]) -> Vec<Node> {
    let mut nodes = Vec::new();
    for (_, node) in atoms {
        formula::append(&mut nodes, node.clone());
    }
    nodes
}

fn without_last_spaces(atoms: &[Atom]) -> &[Atom] {
    let spaces = atoms.iter().rev().take_while(|(_, node)| matches!(node, Node::Text(text) if text == " ")).count();
    &atoms[..atoms.len() - spaces]
}

/// Wraps text that has no line breaks of its own.
fn wrap_one(typed: &str, style: TextStyle, width: f32) -> Vec<Line> {
    let atoms = atoms(typed);
    let visible_width = |piece: &[Atom]| width_of(&joined(without_last_spaces(piece)), style);
    // Only a piece that is too wide for any line is split at the next worse kind of break.
    let mut pieces: Vec<&[Atom]> = atoms.chunk_by(|_, next| next.0 > Break::BetweenWords).collect();
    for allowed in [Break::InWord, Break::AtSpaceInFormula, Break::InFormula] {
        for piece in std::mem::take(&mut pieces) {
            let fits = visible_width(piece) <= width;
            pieces.extend(piece.chunk_by(|_, next| fits || next.0 > allowed));
        }
    }
    let finished = |line: &[Atom]| Line::Typeset(joined(without_last_spaces(line)));
    let mut lines = Vec::new();
    let mut line = Vec::new();
    for piece in pieces {
        let start = line.len();
        line.extend_from_slice(piece);
        if start > 0 && visible_width(&line) > width {
            lines.push(finished(&line[..start]));
            line.drain(..start);
        }
    }
    lines.push(finished(&line));
    lines
}

fn width_of(nodes: &[Node], style: TextStyle) -> f32 {
    draw_nodes(&mut Picture::default(), Pos2::ZERO, style, nodes)
}

/// Draws nodes from `left`, which is halfway up their capitals, and returns the x at which they end.
fn draw_nodes(picture: &mut Picture, mut left: Pos2, style: TextStyle, nodes: &[Node]) -> f32 {
    // The window paints only whole and half sizes. At any other size, its pieces would not end where we measured.
    let style = TextStyle { size: (2.0 * style.size).floor().max(2.0) / 2.0, ..style };
    let small = style.of_subscript();
    for node in nodes {
        left.x = match node {
            Node::Text(text) => draw_text(picture, left, style, text),
            Node::Scripts { below, above } => {
                let is_stacked = !below.is_empty() && !above.is_empty();
                let shift = if is_stacked { 0.51 * small.size } else { 0.3 * style.size };
                let gap = 0.03 * style.size;
                let below_ends = draw_nodes(picture, left + vec2(gap, shift), small, below);
                let above_ends = draw_nodes(picture, left + vec2(gap, -shift), small, above);
                below_ends.max(above_ends) + gap
            }
        };
    }
    left.x
}

fn draw_text(picture: &mut Picture, mut left: Pos2, style: TextStyle, text: &str) -> f32 {
    for piece in text.split_inclusive(drawn_signs::is_drawn) {
        let words = piece.trim_end_matches(drawn_signs::is_drawn);
        // SVG drops the spaces at the ends of a text, so they become distances instead.
        let indent = style.width(&words[..words.len() - words.trim_start().len()]);
        if !words.trim().is_empty() {
            picture.text(pos2(left.x + indent, left.y), Align2::LEFT_CENTER, style, words.trim());
        }
        left.x += style.width(words);
        if let Some(sign) = piece[words.len()..].chars().next() {
            left.x = drawn_signs::draw(picture, left, style, words, sign);
        }
    }
    left.x
}

#[cfg(test)]
mod tests {
    use ecolor::Color32;
    use emath::Rect;
    use proptest::prelude::*;

    use super::*;
    use crate::picture::shapes::formula_symbols as symbols;
    use crate::picture::{Shape, fonts};
    use crate::testing::for_all;

    const STYLE: TextStyle = TextStyle { size: 20.0, bold: false, colour: Color32::WHITE };

    fn drawn(typed: &str, width: f32) -> Picture {
        let mut picture = Picture::default();
        picture.paragraph(Rect::from_min_size(Pos2::ZERO, vec2(width, 400.0)), STYLE, typed);
        picture
    }

    fn texts(picture: &Picture) -> Vec<&str> {
        picture.texts().map(|(text, _)| text).collect()
    }

    #[test]
    fn scripts_are_small_and_stack_without_touching() {
        let picture = drawn(r"The evidence $\beta_{ij}^{(t)}$ grows.", 600.0);
        assert_eq!(texts(&picture), ["The evidence β", "ij", "(t)", "grows."]);
        let bounds: Vec<Rect> = picture.texts().map(|(_, bounds)| bounds).collect();
        let [before, below, above, after] = bounds[..] else { unreachable!() };
        assert_eq!((below.height().round(), below.left()), (15.0, above.left()));
        assert!(above.bottom() < below.top() && before.right() < below.left());
        assert!(after.left() >= above.right() + STYLE.width(" "));
        assert!((before.left() + after.right() - 600.0).abs() < 0.1, "the line is centred");
    }

    #[test]
    fn text_without_a_formula_is_one_centred_shape_a_line() {
        for typed in ["It costs $5 or $10.", r"a ∈ $\nope$", "אב m1 גד"] {
            let mut expected = Picture::default();
            expected.text(pos2(300.0, 200.0 - STYLE.line_height() / 2.0), Align2::CENTER_TOP, STYLE, typed);
            assert_eq!(drawn(typed, 600.0), expected);
        }
        assert_eq!(texts(&drawn("אב $x^2$ גד", 600.0)), ["אב x² גד"]);
    }

    #[test]
    fn a_formula_is_broken_only_if_it_is_wider_than_a_line() {
        let typed = "We know that $a + b = c + d$, always.";
        for width in (150..400).step_by(10) {
            assert!(texts(&drawn(typed, width as f32)).iter().any(|line| line.contains("a + b = c + d,")), "{width}");
        }
        let narrow = drawn(typed, 80.0);
        assert!(narrow.texts().all(|(_, bounds)| bounds.width() <= 80.0));
        assert_eq!(texts(&narrow).join(" "), formula::plain(typed));
    }

    #[test]
    fn no_symbol_needs_an_installed_font() {
        let commands = symbols::all().map(|(command, _, _)| format!("$a \\{command} b$"));
        let others = r"$\hat a \bar b \tilde c \, \quad \frac12 \sqrt2 - x'$".to_owned();
        for typed in commands.chain([others]) {
            assert!(matches!(formula::spans(&typed)[..], [Span::Formula(_)]), "{typed}");
            assert!(texts(&drawn(&typed, 600.0)).concat().chars().all(fonts::is_embedded), "{typed}");
        }
        let scripts = formula::plain("$x_{0123456789+-=()ij}^{0123456789+-=()n'*}$");
        assert!(!scripts.contains(['_', '^']) && scripts.chars().all(fonts::is_embedded), "{scripts}");
    }

    #[test]
    fn any_caption_is_drawn_within_its_width() {
        let pieces: Vec<&str> =
            r"$|$|$|{|}|_|^|\| | |x|1|é|-|x_i|^{a b}|\beta|\in|\frac|\text|\hat|\sqrt|\,".split('|').collect();
        let source = prop::collection::vec(prop::sample::select(pieces), 0..9).prop_map(|pieces| pieces.concat());
        let line = (source.clone(), source).prop_map(|(formula, prose)| format!("${formula}$ {prose}"));
        for_all(2000, (prop::collection::vec(line, 1..3), 60.0..400.0f32), |(lines, width)| {
            let picture = drawn(&lines.join("\n"), width);
            for (text, bounds) in picture.texts() {
                assert!(bounds.left() > -10.0 && bounds.right() < width + 10.0, "{text} at {bounds}");
            }
            for shape in &picture.shapes {
                if let Shape::Text { align: emath::Align::Min, text, .. } = shape {
                    assert_eq!(text, text.trim(), "SVG would drop these spaces");
                }
            }
        });
    }
}
