//! Delimited text as people save it.
//!
//! The `csv` crate cannot say whether a cell was quoted, nor split on runs of spaces. Both are needed here, to trim
//! stray spaces while keeping those that a name really has.

use std::borrow::Cow;
use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result};
use crate::limits::MAX_AGENTS;
use crate::words::{grouped, quoted};

/// The most cells in a row. A labelled matrix of the largest network fits, with room to spare.
const MAX_COLUMNS: usize = 2 * MAX_AGENTS;
/// How many rows are looked at to find the delimiter and the header.
pub const SAMPLE_ROWS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Character(char),
    Spaces,
}

#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub line: usize,
    /// The row as it stands in the text.
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    /// The line begins with `#`, `%`, `//`, Markdown's fence or MATLAB's prompt, which stays part of its first cell.
    pub is_comment: bool,
    pub starts_with_quote: bool,
}

impl Row<'_> {
    /// The cell in a column; empty where the row ends early.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// The column with this very heading, or else with it in other letter case.
    pub fn position_of(&self, heading: &str) -> Option<usize> {
        let heading = plain_name(heading.trim());
        let find = |is_same: &dyn Fn(&str) -> bool| self.cells.iter().position(|cell| is_same(&plain_name(cell)));
        find(&|cell| cell == heading).or_else(|| find(&|cell| cell.to_lowercase() == heading.to_lowercase()))
    }

    /// Returns the row without its comment mark, if that stands as a cell of its own, as in NumPy's `# source target`.
    pub fn uncommented(mut self) -> Self {
        if self.is_comment && !self.cell(0).contains(char::is_alphanumeric) {
            self.cells.remove(0);
        }
        self
    }

    /// The column headed by one of `names`, which are lower-case letters and digits. Earlier names win.
    pub fn column(&self, names: &[&str]) -> Result<Option<usize>> {
        let plain = |cell: &str| {
            // `rostopic echo -p` heads a column with the path of its field, as in `field.hint.alpha`.
            let heading = if cell.starts_with("field.") { cell.rsplit('.').next().unwrap_or(cell) } else { cell };
            heading.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
        };
        let headings: Vec<String> = self.cells.iter().map(|cell| plain(cell)).collect();
        let Some(name) = names.iter().find(|name| headings.iter().any(|heading| heading == *name)) else {
            return Ok(None);
        };
        let mut columns = (0..headings.len()).filter(|&column| headings[column] == *name);
        match (columns.next(), columns.next()) {
            (first, None) => Ok(first),
            _ => Err(Error::at(self.line, format!("Two columns are headed {}. Remove one.", quoted(name)))),
        }
    }
}

/// The rows that hold anything, read lazily.
#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: Delimiter,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str) -> Self {
        // Excel's way to declare the delimiter.
        if let Some((first, rest)) = text.split_once('\n')
            && let Some(declared) = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next())
        {
            return Self { rest, line: 2, delimiter: Delimiter::Character(declared) };
        }
        let with = |delimiter| Self { rest: text, line: 1, delimiter };
        let spaced = with(Delimiter::Spaces);
        // Of equally regular delimiters the last wins, so that a semicolon beats the decimal commas between its cells.
        let best =
            ['|', ',', ';', '\t'].map(|c| with(Delimiter::Character(c))).into_iter().max_by_key(Self::regularity);
        match best {
            Some(best) if best.regularity() > 0 && 2 * best.regularity() >= spaced.regularity() => {
                if spaced.has_delimiters_only_in_details() { spaced } else { best }
            }
            _ => spaced,
        }
    }

    pub fn with_commas(text: &'a str) -> Self {
        Self { rest: text, line: 1, delimiter: Delimiter::Character(',') }
    }

    /// The first rows that are not comments.
    pub fn sample(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.clone().map_while(Result::ok).filter(|row| !row.is_comment).take(SAMPLE_ROWS)
    }

    /// How many of the first rows have two cells or more.
    fn regularity(&self) -> usize {
        self.sample().filter(|row| row.cells.len() > 1).count()
    }

    /// The commonest number of filled cells in the first rows; of equals, the one met last.
    pub fn usual_width(&self) -> usize {
        let mut seen = BTreeMap::<usize, (usize, usize)>::new();
        for row in self.sample() {
            let entry = seen.entry(row.width()).or_default();
            *entry = (entry.0 + 1, row.line);
        }
        seen.into_iter().max_by_key(|(_, rank)| *rank).map_or(0, |(width, _)| width)
    }

    /// True for `a b 0,5` and for NetworkX's `a b {'w': 1, 'x': 2}`, whose commas delimit nothing.
    fn has_delimiters_only_in_details(&self) -> bool {
        let is_plain = |cell: &Cow<'_, str>| !cell.contains([',', ';', '|']);
        let no_tabs = !self.rest.lines().take(SAMPLE_ROWS).any(|line| line.trim().contains('\t'));
        no_tabs
            && self.sample().all(|row| {
                row.cells.iter().take(2).all(is_plain)
                    && (row.cell(2).starts_with('{')
                        || row.cells.iter().all(|cell| is_plain(cell) || parse_number(cell).is_some()))
            })
    }

    fn is_delimiter(&self, character: char) -> bool {
        match self.delimiter {
            Delimiter::Character(delimiter) => character == delimiter,
            Delimiter::Spaces => character == ' ' || character == '\t',
        }
    }

    fn skip_padding(&mut self) {
        let delimiter = self.delimiter;
        let is_padding = |c: char| c.is_whitespace() && c != '\n' && delimiter != Delimiter::Character(c);
        self.rest = self.rest.trim_start_matches(is_padding);
    }

    fn at_end_of_line(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('\n')
    }

    fn read_row(&mut self) -> Result<Row<'a>> {
        self.skip_padding();
        let is_comment = (self.rest.starts_with(['#', '%']) && !is_spreadsheet_error(self.rest))
            || ["//", "```", ">>"].iter().any(|mark| self.rest.starts_with(mark));
        let mut row = Row {
            line: self.line,
            text: self.rest,
            cells: Vec::new(),
            is_comment,
            starts_with_quote: self.rest.starts_with('"'),
        };
        loop {
            let cell = if self.rest.starts_with('"') && !is_comment { self.read_quoted()? } else { self.read_bare() };
            row.cells.push(cell);
            if row.cells.len() > MAX_COLUMNS {
                return Err(Error::at(
                    row.line,
                    format!("The row is past the limit of {} cells.", grouped(MAX_COLUMNS)),
                ));
            }
            self.skip_padding();
            if self.at_end_of_line() {
                row.text = row.text[..row.text.len() - self.rest.len()].trim_end_matches([',', ';', ' ', '\t', '\r']);
                self.rest = self.rest.get(1..).unwrap_or("");
                self.line += 1;
                return Ok(row);
            }
            if let Delimiter::Character(delimiter) = self.delimiter {
                let stray =
                    || Error::at(self.line, "Text follows a closing quote. Inside quotes, write a quote twice.");
                self.rest = self.rest.strip_prefix(delimiter).ok_or_else(stray)?;
                self.skip_padding();
            }
        }
    }

    fn read_bare(&mut self) -> Cow<'a, str> {
        let end = self.rest.find(|c| c == '\n' || self.is_delimiter(c)).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        Cow::Borrowed(cell.trim())
    }

    fn read_quoted(&mut self) -> Result<Cow<'a, str>> {
        let inside = &self.rest[1..];
        let mut end = 0;
        loop {
            end += inside[end..].find('"').ok_or_else(|| Error::at(self.line, "A quote opens and never closes."))?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let cell = &inside[..end];
        self.rest = &inside[end + 1..];
        self.line += cell.matches('\n').count();
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            match self.read_row() {
                Ok(row) if row.width() == 0 => {}
                Ok(row) => return Some(Ok(row)),
                Err(error) => {
                    self.rest = "";
                    return Some(Err(error));
                }
            }
        }
        None
    }
}

/// A finite number with a decimal point or a decimal comma.
pub fn parse_number(cell: &str) -> Option<f64> {
    let cell = cell.trim();
    let number = cell.parse().or_else(|_| cell.replacen(',', ".", 1).replacen('−', "-", 1).parse::<f64>());
    number.ok().filter(|number| number.is_finite())
}

/// "12" for 12, 12.0 and 1.2e+01. None for what is no whole number, and for 012, which is a code.
pub fn whole_number(cell: &str) -> Option<String> {
    let digits = cell.strip_prefix('-').unwrap_or(cell);
    let is_padded = digits.starts_with('0') && digits[1..].starts_with(|next: char| next.is_ascii_digit());
    if !digits.starts_with(|first: char| first.is_ascii_digit()) || is_padded {
        return None;
    } else if digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Some(cell.into());
    }
    // Programs write an exponent with its sign, and 1E5 may be a name.
    let is_number = !cell.contains(['e', 'E']) || cell.contains(['+', '.']);
    let number = parse_number(cell).filter(|number| is_number && number.fract() == 0.0 && number.abs() < 9e15)?;
    Some((number as i64).to_string())
}

/// Returns whether the cell is a word by which R, pandas, spreadsheets or databases mark a missing value.
pub fn is_missing(cell: &str) -> bool {
    matches!(
        cell,
        "NA" | "<NA>" | "N/A" | "n/a" | "#N/A" | "#NV" | "NaN" | "nan" | "NAN" | "NULL" | "null" | "None" | "\\N"
    )
}

/// Returns whether the text begins with an error that a spreadsheet shows in place of a value, such as #REF! or #NAME?.
pub fn is_spreadsheet_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return false };
    let after_word = rest.trim_start_matches(|letter: char| letter.is_uppercase() || "/0".contains(letter));
    // A comment such as "#TODO! more" goes on with a word.
    let is_alone = |after: &str| !after.strip_prefix(' ').unwrap_or(after).starts_with(char::is_alphabetic);
    rest.starts_with("N/A")
        || (after_word.strip_prefix(['!', '?']).is_some_and(is_alone) && rest.len() > after_word.len() + 2)
}

/// Returns the name in Unicode's composed form and with plain spaces, so that names which look the same are the same.
pub fn plain_name(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    name.nfc().map(|letter| if matches!(letter, '\u{a0}' | '\u{2007}' | '\u{202f}') { ' ' } else { letter }).collect()
}

fn could_be_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    (text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']))
        && !text
            .strip_prefix('-')
            .is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
}

/// Returns a whole table as CSV. Users' text in a row must have gone through [`text_cell`].
pub fn csv_of(headings: &[&str], rows: Vec<Vec<String>>) -> String {
    let headings = headings.iter().map(|heading| text_cell(heading)).collect();
    std::iter::once(headings).chain(rows).map(|row: Vec<String>| row.join(",") + "\n").collect()
}

/// A cell of a table that is empty where there is no figure.
pub fn figure_cell(figure: Option<impl ToString>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}

/// Users' text as a CSV cell. An apostrophe goes before what a spreadsheet would run as a formula.
pub fn text_cell(text: &str) -> String {
    let guard = if could_be_formula(text) { "'" } else { "" };
    if text.contains([',', ';', '|', '"', '\t', '\n', '\r'])
        || text.starts_with(['#', '%', '/', '`', '>'])
        || text.trim() != text
    {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// Takes off the apostrophe that [`text_cell`] adds.
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| could_be_formula(text)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, expected: &[&[&str]]) {
        let rows: Vec<_> = Rows::new(text).sample().map(|row| row.cells).collect();
        assert_eq!(rows, expected, "{text:?}");
    }

    #[test]
    fn the_delimiter_is_found() {
        check("a;b;0,5\nb;c;0,25", &[&["a", "b", "0,5"], &["b", "c", "0,25"]]);
        check("Ann Lee , \"Bo, Jr\"\n\n,\n# note\nc,d", &[&["Ann Lee", "Bo, Jr"], &["c", "d"]]);
        check("a   b 0,5\n b c 1,5 ", &[&["a", "b", "0,5"], &["b", "c", "1,5"]]);
        check("Ann Lee\tBo\n", &[&["Ann Lee", "Bo"]]);
        check("Ann Lee,Bo Ray\n", &[&["Ann Lee", "Bo Ray"]]);
        check("1,2\n2,3", &[&["1", "2"], &["2", "3"]]);
        check("sep=;\na,1;b", &[&["a,1", "b"]]);
    }

    #[test]
    fn formulas_are_defused_and_restored() {
        assert_eq!(text_cell("=1+1"), "'=1+1");
        assert_eq!(text_cell("-12"), "-12");
        for name in ["=1+1", "'=1", "'tis", " @x", "-", "a\"b", "#1"] {
            let text = format!("{},x", text_cell(name));
            assert_eq!(unguard(Rows::new(&text).sample().next().unwrap().cell(0)), name);
        }
    }
}
