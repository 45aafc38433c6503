//! What the values in a table's columns say about them.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::files::table::{Row, is_missing, is_spreadsheet_error, parse_number, unguard, whole_number};

/// Reads a cell as an entry of a matrix, or as a weight. An empty, missing or infinite value is 0.
pub fn entry(cell: &str) -> Option<f64> {
    match unguard(cell).to_ascii_lowercase().as_str() {
        "false" | "no" | "-" | "–" | "—" | "." | "⋅" => Some(0.0),
        "true" | "yes" | "x" | "✓" | "✔" => Some(1.0),
        _ if is_blank(cell) || is_infinite(cell) => Some(0.0),
        number => match number.split_once('/') {
            Some((above, below)) => Some(parse_number(above)? / parse_number(below.trim_start_matches('/'))?),
            None => parse_number(number),
        },
    }
}

/// Returns whether the cell says "infinite", which in a matrix of costs stands for no link.
pub fn is_infinite(cell: &str) -> bool {
    let word = cell.trim_start_matches(['\'', '+', '-']);
    "inf infinity ∞ np.inf numpy.inf math.inf $\\infty$".split(' ').any(|it| word.eq_ignore_ascii_case(it))
}

/// Returns whether a cell has no value: it is empty, marks a missing value, or has a spreadsheet's error.
pub fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty() || is_missing(cell) || is_spreadsheet_error(cell)
}

/// Returns a column's distinct values, with 1.0 counted as 1, and without empty or missing ones.
fn distinct<'r>(rows: &[&'r Row<'_>], column: usize) -> HashSet<Cow<'r, str>> {
    let cells = rows.iter().map(|row| row.cell(column)).filter(|cell| !is_blank(cell));
    cells.map(|cell| whole_number(cell).map_or(cell.into(), Cow::Owned)).collect()
}

pub fn distinct_count(rows: &[&Row<'_>], column: usize) -> usize {
    distinct(rows, column).len()
}

pub fn is_unique(rows: &[&Row<'_>], column: usize) -> bool {
    distinct_count(rows, column) == rows.len()
}

/// The share of two columns' values that both have.
pub fn overlap(rows: &[&Row<'_>], one: usize, other: usize) -> f64 {
    let one = distinct(rows, one);
    let other = distinct(rows, other);
    one.intersection(&other).count() as f64 / one.union(&other).count().max(1) as f64
}

pub fn is_numeric(rows: &[&Row<'_>], column: usize) -> bool {
    distinct(rows, column).iter().all(|cell| parse_number(cell).is_some())
}

/// Returns whether a column numbers the rows, from 0 or from 1.
pub fn counts_rows(rows: &[&Row<'_>], column: usize) -> bool {
    let numbers = || rows.iter().map(|row| parse_number(row.cell(column)));
    let counts_from = |first: u32| numbers().zip(first..).all(|(number, due)| number == Some(due.into()));
    rows.len() > 1 && (counts_from(0) || counts_from(1))
}

/// Takes the brackets and quotes of a printed list off one of its names.
pub fn unwrapped(part: &str) -> &str {
    part.trim_matches([' ', '[', ']', '{', '}', '\'', '"'])
}
