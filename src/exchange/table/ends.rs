//! Which columns hold a link's ends, where no header says so: those that have names in common.

use super::header::Head;
use super::values::{counts_rows, distinct_count, is_numeric, is_unique, overlap, uses};
use super::{Fit, Table};
use crate::files::table::{Row, parse_number, unguard};

/// How far to the right the ends are looked for.
const MOST_COLUMNS: usize = 6;

pub const SPACED_NAMES: &str =
    "names seem to hold spaces, so that it is unknown where they end; write the list with commas or tabs";

pub struct Ends {
    pub columns: [usize; 2],
    pub fit: Fit,
    pub why: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forwards,
    Backwards,
    Both,
}

impl Direction {
    pub fn of_arrow(cell: &str) -> Option<Self> {
        match unguard(cell) {
            "->" | "-->" | "=>" | ">" | "→" | "⇒" => Some(Self::Forwards),
            "<-" | "<--" | "<=" | "<" | "←" | "⇐" => Some(Self::Backwards),
            "--" | "<->" | "<-->" | "<=>" | "-" | "↔" | "⇔" | "—" => Some(Self::Both),
            _ => None,
        }
    }
}

pub fn has_arrows(data: &[&Row<'_>], column: usize) -> bool {
    let mut cells = data.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
    cells.peek().is_some() && cells.all(|cell| Direction::of_arrow(cell).is_some())
}

/// Returns the pairs of columns that may hold the ends, which is one pair if the choice is clear. If the table's first
/// two columns are a candidate, they come first.
pub fn candidates(table: &Table<'_>, head: &Head<'_>) -> Vec<Ends> {
    let data = &head.data(table)[..];
    let width = data.iter().map(|row| row.width()).max().unwrap_or(0);
    let mut first = table.first_column();
    let heading = head.header.as_ref().map(|header| header.cell(first).to_lowercase());
    let is_index = heading.is_some_and(|it| ["", "unnamed: 0", "index", "...1", "x"].contains(&it.as_str()));
    let skips_index = is_index && width >= first + 3 && is_unique(data, first);
    first += usize::from(skips_index);
    let ends = |columns, fit, why: &str| Ends { columns, fit, why: why.into() };
    let leading = [first, first + 1];
    let leading_why =
        if skips_index { "the first column only names the rows" } else { "each row begins with two names" };

    if width < first + 2 {
        return vec![ends(
            leading,
            Fit::None,
            "no row has both a sender and a receiver, with a comma, a semicolon, a tab or spaces between them",
        )];
    } else if width > first + 2 && has_arrows(data, first + 1) {
        return vec![ends([first, first + 2], Fit::Clear, "an arrow stands between the ends")];
    } else if table.is_spaced()
        && data.iter().any(|row| row.cells.iter().position(|it| it.starts_with('{')).is_some_and(|at| at != 2))
    {
        return vec![ends(leading, Fit::None, SPACED_NAMES)];
    } else if is_like_a_matrix(data, first + 1, width) {
        let why = "it looks like a matrix, which may have only one header row, and no columns but its agents'";
        return vec![ends(leading, Fit::None, why)];
    }

    let last = width.min(first + MOST_COLUMNS);
    let shares_names = |&[one, other]: &[usize; 2]| overlap(data, one, other) > 0.0 && distinct_count(data, other) > 1;
    let pairs = (first..last).flat_map(|one| (one + 1..last).map(move |other| [one, other]));
    let others: Vec<[usize; 2]> = pairs.filter(|&pair| pair != leading).filter(shares_names).collect();
    let of_words: Vec<[usize; 2]> =
        others.iter().copied().filter(|pair| pair.iter().all(|&it| !is_numeric(data, it))).collect();
    let leading_overlap = overlap(data, first, first + 1);
    let both =
        |other: [usize; 2], why: &str| vec![ends(leading, Fit::Possible, leading_why), ends(other, Fit::Possible, why)];
    let is_counted = !skips_index && width > first + 2 && counts_rows(data, first);
    let after_count = [first + 1, first + 2];

    // The cases go from the strongest sign against the first two columns to the weakest. With no such sign, those two
    // columns are the ends.
    if table.is_spaced() && has_names_among_ragged_extras(data, leading) {
        vec![ends(
            leading,
            Fit::Possible,
            "rows of uneven length have more names after the second, or names with spaces",
        )]
    } else if leading_overlap == 0.0
        && let [pair] = of_words[..]
        && pair[0] <= first + 1
    {
        let why = if pair[0] > first {
            "the first column has none of the names that the next two share"
        } else {
            "a word for the relation stands between the ends"
        };
        vec![ends(pair, Fit::Clear, why)]
    } else if leading_overlap == 0.0 && !of_words.is_empty() {
        // The columns that share names may be the ends, or may only describe each end, such as by its country.
        both(of_words[0], "these columns have names in common, and the first two have none")
    } else if is_counted && !is_numeric(data, first + 1) && !is_numeric(data, first + 2) {
        both(after_count, "the first column may only count the rows")
    } else if leading_overlap == 0.0 && !is_numeric(data, first + 1) && others.contains(&[first, first + 2]) {
        match distinct_count(data, first + 1) {
            1 => vec![ends([first, first + 2], Fit::Clear, "a word for the relation stands between the ends")],
            _ => both([first, first + 2], "the second column may say how the ends are related"),
        }
    } else if is_counted && data.len() > 3 && overlap(data, first + 1, first + 2) > leading_overlap {
        both(after_count, "the first column may only count the rows")
    } else if leading_overlap == 0.0
        && data.len() > 3
        && is_unique(data, first)
        && overlap(data, first + 1, first + 2) >= 0.5
    {
        both(after_count, "the first column may only tell the rows apart, as a time would")
    } else {
        vec![ends(leading, Fit::Clear, leading_why)]
    }
}

/// Returns whether the table is nearly square, and most columns from `from` on are mostly 0, or all 0 and 1. No list of
/// links is like that.
fn is_like_a_matrix(data: &[&Row<'_>], from: usize, width: usize) -> bool {
    let numbers = |column: usize| data.iter().filter_map(move |row| parse_number(row.cell(column)));
    let is_like_entries = |column: &usize| {
        let zeros = numbers(*column).filter(|&number| number == 0.0).count();
        let ones = numbers(*column).filter(|&number| number == 1.0).count();
        2 * zeros >= data.len() || (zeros > 0 && zeros + ones == numbers(*column).count())
    };
    let columns = (from..width).filter(is_like_entries).count();
    let is_nearly_square = (3..=width + 3).contains(&data.len());
    is_nearly_square && numbers(from).any(|number| number == 0.0) && columns >= 2 && 3 * columns >= 2 * (width - from)
}

fn has_names_among_ragged_extras(data: &[&Row<'_>], ends: [usize; 2]) -> bool {
    let names = uses(data, ends);
    let is_name = |cell: &str| names.contains_key(cell) && parse_number(cell).is_none();
    let is_ragged = data.iter().any(|row| row.width() != data[0].width());
    is_ragged && data.iter().any(|row| (ends[1] + 1..row.width()).any(|column| is_name(row.cell(column))))
}
