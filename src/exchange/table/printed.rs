//! Tables as programs print them: in brackets, with arrows, or with lines and counts around them.

use super::ends::Direction;
use super::printed_lines::{CUT_SHORT, csv_line, is_remark};
use crate::error::{Error, Result, ensure};
use crate::files::table::{Row, SAMPLE_ROWS};

pub fn is_gap(cell: &str) -> bool {
    matches!(cell, "..." | ".." | "…")
}

/// Returns whether the row is Markdown's rule under the header, or the count of rows that pandas and databases print.
pub fn is_decoration(row: &Row<'_>) -> bool {
    let is_rule = |cell: &str| {
        cell.is_empty() || (cell.len() >= 3 && cell.contains('-') && cell.chars().all(|mark| "-:+|".contains(mark)))
    };
    let counts_rows = || {
        let line = row.cells.join(" ");
        let mut words = line[1..].split(' ');
        words.next().is_some_and(|it| it.parse::<u64>().is_ok())
            && words.next().is_some_and(|it| matches!(it, "rows" | "rows)" | "row)"))
    };
    row.cells.iter().all(|cell| is_rule(cell)) || (row.cell(0).starts_with(['[', '(']) && counts_rows())
}

/// Rewrites a printed table as CSV. Returns `None` if the text can be read as a table as it is.
pub fn as_plain_table(text: &str) -> Result<Option<String>> {
    let sample: Vec<&str> = text.lines().map(str::trim).filter(|line| !is_remark(line)).take(SAMPLE_ROWS).collect();
    let rewrite = |cells_of: &dyn Fn(&str) -> Vec<String>| {
        let line_of = |line: &str| if is_remark(line.trim()) { "\n".into() } else { csv_line(cells_of(line.trim())) };
        Some(text.lines().map(line_of).collect())
    };
    let has_tuples_for_names = |line: &&str| {
        let items = items(line);
        line.starts_with('(')
            && items.len() >= 2
            && items[..2].iter().all(|item| item.starts_with('(') && inside(item).is_some())
    };
    if sample.is_empty() {
        Ok(None)
    } else if super::scipy::fits(&sample) {
        super::scipy::as_edge_list(text).map(Some)
    } else if super::colon_list::fits(&sample) {
        super::colon_list::as_table(text).map(Some)
    } else if sample[0].starts_with("[,1]") {
        // R prints a matrix with labels such as `[,1]`, whose commas are not delimiters.
        Ok(rewrite(&|line| line.split_whitespace().map(String::from).collect()))
    } else if is_aligned_with_spaced_names(&sample) {
        Ok(rewrite(&|line| aligned_cells(line).map(String::from).collect()))
    } else if sample.len() > 1 && sample.iter().all(has_tuples_for_names) {
        Ok(rewrite(&|line| items(line).into_iter().map(String::from).collect()))
    } else if 2 * sample.iter().filter(|line| around_arrow(line).is_some()).count() > sample.len() {
        let is_odd = |line: &str| line.contains("->") && !is_remark(line.trim()) && around_arrow(line.trim()).is_none();
        if let Some(index) = text.lines().position(is_odd) {
            return Err(Error::at(index + 1, "Other lines have one name on each side of an arrow, but this has more."));
        }
        Ok(rewrite(&|line| around_arrow(line).map_or(vec![line.into()], |cells| cells.map(String::from).into())))
    } else {
        python_rows(text.trim())
    }
}

fn aligned_cells(line: &str) -> impl Iterator<Item = &str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty())
}

/// Whether wide gaps part the columns under a header of single words, while names have spaces of their own.
fn is_aligned_with_spaced_names(sample: &[&str]) -> bool {
    let [header, rows @ ..] = sample else { return false };
    let Some(width) = rows.first().map(|row| aligned_cells(row).count()) else { return false };
    let headings = header.split_whitespace().count();
    let has_space = |line: &&str| aligned_cells(line).any(|cell| cell.contains(' '));
    let is_even = rows.iter().all(|row| aligned_cells(row).count() == width);
    let has_other_separator = sample.iter().any(|line| line.contains([',', ';', '\t', '|', '"', '{']));
    // The header may be one cell short, because a column of row numbers has no heading.
    let fits_header = headings > 1 && !has_space(header) && (headings == width || headings + 1 == width);
    fits_header && is_even && !has_other_separator && rows.iter().any(has_space)
}

/// Splits a line such as `Ann Lee -> Bo` into a name, an arrow and a name. Returns `None` if the line holds more.
/// But if the sender has a space in it, later words, numbers and arrows all count as part of the receiver.
fn around_arrow(line: &str) -> Option<[&str; 3]> {
    let line = line.trim_end_matches(';');
    if line.contains([',', ';', '\t', '"', '|', '{', '[']) {
        return None;
    }
    let arrows = ["<-->", "<->", "<=>", "-->", "<--", "->", "<-", "=>", " -- ", "→", "←", "↔"];
    let (arrow, (sender, receiver)) =
        arrows.into_iter().find_map(|arrow| Some((arrow.trim(), line.split_once(arrow)?)))?;
    // A weight may follow, or the arrows may go on in a chain.
    let is_more = receiver
        .split_whitespace()
        .skip(1)
        .any(|word| word.parse::<f64>().is_ok() || Direction::of_arrow(word).is_some());
    (!is_more || sender.trim().contains(' ')).then_some([sender.trim(), arrow, receiver.trim()])
}

/// The rows of a list of lists or of tuples, as Python and NumPy print it.
fn python_rows(text: &str) -> Result<Option<String>> {
    let after_name = text.trim_start_matches(|letter: char| letter.is_alphabetic() || "._".contains(letter));
    if !after_name.starts_with(['[', '(']) {
        return Ok(None);
    }
    let mut rows = items(after_name);
    // This unwraps the brackets around all rows, and those of `array(…, dtype=…)`.
    for _ in 0..2 {
        let within = if let [only] = rows[..] { inside(only).map(items) } else { None };
        if let Some(mut within) = within.filter(|within| within.first().is_some_and(|first| inside(first).is_some())) {
            within.retain(|item| inside(item).is_some() || !item.contains('='));
            rows = within;
        }
    }
    if !rows.iter().all(|row| inside(row).is_some() || is_gap(row)) {
        return Ok(None);
    }
    let mut table = String::new();
    for row in rows {
        let cells = items(inside(row).unwrap_or(row));
        ensure(!cells.iter().any(|cell| is_gap(cell)), || CUT_SHORT)?;
        table += &csv_line(cells.into_iter().map(unquoted));
    }
    Ok(Some(table))
}

fn unquoted(item: &str) -> &str {
    let item = item.strip_prefix("np.").and_then(|call| call.split_once('(')?.1.strip_suffix(')')).unwrap_or(item);
    ['\'', '"'].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(item)
}

fn inside(item: &str) -> Option<&str> {
    [('[', ']'), ('(', ')')].into_iter().find_map(|(open, close)| item.strip_prefix(open)?.strip_suffix(close))
}

/// Splits at the commas and spaces that no bracket or quote encloses.
fn items(text: &str) -> Vec<&str> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut items = Vec::new();
    let mut start = 0;
    for (at, mark) in text.char_indices() {
        match mark {
            _ if quote == Some(mark) => quote = None,
            _ if quote.is_some() => {}
            '\'' | '"' => quote = Some(mark),
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth = depth.saturating_sub(1),
            ',' | ' ' | '\t' | '\n' if depth == 0 => {
                items.push(&text[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    items.push(&text[start..]);
    items.retain(|item| !item.is_empty());
    items
}
