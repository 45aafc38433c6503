//! Which columns hold a link's ends, where no header says so: those that have names in common.

use super::Table;
use super::header::Head;
use super::values::{counts_rows, distinct_count, is_numeric, is_unique, overlap};
use crate::exchange::direction::Direction;
use crate::files::table::Row;

/// How far to the right the ends are looked for.
const MOST_COLUMNS: usize = 6;

pub fn has_arrows(data: &[&Row<'_>], column: usize) -> bool {
    let mut cells = data.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty()).peekable();
    cells.peek().is_some() && cells.all(|cell| Direction::of_arrow(cell).is_some())
}

/// Returns the pairs of columns that may hold the ends, each with a clause that says why. That is one pair if the
/// choice is clear. Otherwise the table's first two columns come first.
pub fn candidates(table: &Table<'_>, head: &Head<'_>) -> Vec<([usize; 2], &'static str)> {
    const RELATION: &str = "a word for the relation stands between the ends";
    let data = &head.data(table)[..];
    let width = data.iter().map(|row| row.width()).max().unwrap_or(0);
    let mut first = table.first_column();
    let is_index = ["", "unnamed: 0", "index", "...1", "x"].contains(&head.heading(first).to_lowercase().as_str());
    let skips_index = head.header.is_some() && is_index && width >= first + 3 && is_unique(data, first);
    first += usize::from(skips_index);
    let [second, third] = [first + 1, first + 2];
    let leading = (
        [first, second],
        if skips_index { "the first column only names the rows" } else { "each row begins with two names" },
    );

    let last = width.min(first + MOST_COLUMNS);
    let shares_names = |&[one, other]: &[usize; 2]| overlap(data, one, other) > 0.0 && distinct_count(data, other) > 1;
    let pairs = (first..last).flat_map(|one| (one + 1..last).map(move |other| [one, other]));
    let others: Vec<[usize; 2]> = pairs.filter(|&pair| pair != leading.0).filter(shares_names).collect();
    let of_words: Vec<[usize; 2]> =
        others.iter().copied().filter(|pair| pair.iter().all(|&it| !is_numeric(data, it))).collect();
    let (leading_overlap, next_overlap) = (overlap(data, first, second), overlap(data, second, third));
    let are_apart = leading_overlap == 0.0;
    let is_counted = !skips_index && width > third && counts_rows(data, first);
    let next_are_words = !is_numeric(data, second) && !is_numeric(data, third);

    // The cases go from the strongest sign against the first two columns to the weakest.
    match of_words[..] {
        _ if width > third && has_arrows(data, second) => vec![([first, third], "an arrow stands between the ends")],
        [pair] if are_apart && pair[0] == first => vec![(pair, RELATION)],
        [pair] if are_apart && pair[0] == second => {
            vec![(pair, "the first column names no agents, and the next two do")]
        }
        // The columns that share names may be the ends, or may only describe each end, such as by its country.
        [pair, ..] if are_apart => {
            vec![leading, (pair, "these columns have names in common, and the first two have none")]
        }
        _ if are_apart
            && !(is_counted && next_are_words)
            && !is_numeric(data, second)
            && others.contains(&[first, third]) =>
        {
            let is_one_word = distinct_count(data, second) == 1;
            (!is_one_word).then_some(leading).into_iter().chain([([first, third], RELATION)]).collect()
        }
        _ if is_counted && (next_are_words || (data.len() > 3 && next_overlap > leading_overlap)) => {
            vec![leading, ([second, third], "the first column may only count the rows")]
        }
        _ if are_apart && data.len() > 3 && is_unique(data, first) && next_overlap >= 0.5 => {
            vec![leading, ([second, third], "the first column may only tell the rows apart, as a time would")]
        }
        _ => vec![leading],
    }
}
