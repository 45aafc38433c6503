//! The order on screen of text that mixes right-to-left and left-to-right writing (Unicode Standard Annex 9).

use std::borrow::Cow;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

const LEFT_TO_RIGHT_MARK: char = '\u{200e}';
const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    LeftToRight,
    RightToLeft,
}

/// A stretch of a line in one direction, in the order in which it is read.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub text: String,
    pub direction: Direction,
}

pub fn is_right_to_left(character: char) -> bool {
    character >= '\u{590}' && matches!(bidi_class(character), BidiClass::R | BidiClass::AL)
}

pub fn has_right_to_left(text: &str) -> bool {
    text.chars().any(is_right_to_left)
}

/// The digits and separators of the Arabic script, which run from left to right as all numbers do.
pub fn is_arabic_digit(character: char) -> bool {
    matches!(character, '\u{660}'..='\u{66c}' | '\u{6f0}'..='\u{6f9}')
}

/// Vowel points and joiners, which belong to the letter before them.
pub fn is_part_of_letter(character: char) -> bool {
    matches!(bidi_class(character), BidiClass::NSM | BidiClass::BN)
}

/// Marks that steer the order or the joining of letters, and have no glyph.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

impl Direction {
    /// Returns the direction of most of the paragraph's words, or of the first word in a tie. A direction mark at the
    /// start of the paragraph overrides that.
    ///
    /// The standard goes by the first letter alone. But a Hebrew caption may well begin with "m1", and one of our
    /// English sentences with a Hebrew name.
    pub fn of(paragraph: &str) -> Self {
        if paragraph.starts_with(RIGHT_TO_LEFT_MARK) {
            return Self::RightToLeft;
        } else if paragraph.starts_with(LEFT_TO_RIGHT_MARK) {
            return Self::LeftToRight;
        }
        let words: Vec<Self> = paragraph.split_whitespace().filter_map(Self::of_word).collect();
        let right_to_left = words.iter().filter(|&&word| word == Self::RightToLeft).count();
        match (2 * right_to_left).cmp(&words.len()) {
            std::cmp::Ordering::Greater => Self::RightToLeft,
            std::cmp::Ordering::Less => Self::LeftToRight,
            std::cmp::Ordering::Equal => words.first().copied().unwrap_or(Self::LeftToRight),
        }
    }

    /// None for numbers, and for symbols and names such as β, A and m1, which belong to no language.
    fn of_word(word: &str) -> Option<Self> {
        if has_right_to_left(word) {
            return Some(Self::RightToLeft);
        }
        let letters = word.chars().filter(|character| character.is_alphabetic()).count();
        (letters > 1).then_some(Self::LeftToRight)
    }

    /// Makes one line of a wrapped paragraph keep this direction, whichever words it happens to hold.
    pub fn impose_on(self, line: &mut String) {
        if Self::of(line) != self {
            line.insert(0, if self == Self::RightToLeft { RIGHT_TO_LEFT_MARK } else { LEFT_TO_RIGHT_MARK });
        }
    }
}

fn analyse(line: &str) -> ParagraphBidiInfo<'_> {
    let level = if Direction::of(line) == Direction::RightToLeft { Level::rtl() } else { Level::ltr() };
    ParagraphBidiInfo::new(line, Some(level))
}

/// Unicode mirrors brackets but not arrows, so the link "a → b" between two Hebrew names would point the wrong way.
pub fn with_arrows_turned(line: &str) -> Cow<'_, str> {
    if !line.contains('→') || !has_right_to_left(line) {
        return line.into();
    }
    let levels = analyse(line).levels;
    let turned =
        |(at, character): (usize, char)| if character == '→' && levels[at].is_rtl() { '←' } else { character };
    line.char_indices().map(turned).collect::<String>().into()
}

/// The runs of one line, from left to right.
pub fn runs(line: &str) -> Vec<Run> {
    if !has_right_to_left(line) {
        return vec![Run { text: line.into(), direction: Direction::LeftToRight }];
    }
    let line = with_arrows_turned(line);
    let (levels, ranges) = analyse(&line).visual_runs(0..line.len());
    let run = |range: std::ops::Range<usize>| {
        let direction = if levels[range.start].is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
        Run { text: line[range].into(), direction }
    };
    ranges.into_iter().map(run).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The characters as they stand on screen, from left to right.
    fn on_screen(line: &str) -> String {
        let characters = |run: Run| match run.direction {
            Direction::LeftToRight => run.text,
            Direction::RightToLeft => run.text.chars().rev().collect(),
        };
        runs(line).into_iter().map(characters).collect::<String>().replace(is_invisible, "")
    }

    #[test]
    fn names_and_numbers_keep_their_place_in_either_direction() {
        for (line, expected) in [
            ("אב m1 גד 12 הו.", ".וה 12 דג m1 בא"),
            ("m1 אב גד", "דג בא m1"),
            ("אב is legitimate", "בא is legitimate"),
            ("Release to link אב → גד", "Release to link דג ← בא"),
            ("אב m1 → A גד", "דג m1 → A בא"),
            ("اب 0.5 جد", "دج 0.5 با"),
            ("plain → text", "plain → text"),
        ] {
            assert_eq!(on_screen(line), expected);
        }
    }

    #[test]
    fn a_line_keeps_the_direction_of_its_paragraph() {
        let mut line = String::from("Assumption 1.");
        Direction::RightToLeft.impose_on(&mut line);
        assert_eq!(on_screen(&line), ".Assumption 1");
    }
}
