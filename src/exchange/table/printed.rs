//! Tables as programs print them: with arrows, between bars, or with lines and counts around them.

use super::literal;
use super::printed_lines::{csv_line, is_remark};
use crate::error::{Error, Result, ensure};
use crate::exchange::direction::Direction;
use crate::files::table::{Row, SAMPLE_ROWS};

/// Returns whether the row is Markdown's rule under the header, or the count of rows that pandas and databases print.
pub fn is_decoration(row: &Row<'_>) -> bool {
    let has_only_marks = |cell: &str| cell.chars().all(|mark| "-:+|".contains(mark));
    let is_rule = |cell: &str| cell.is_empty() || (cell.len() >= 3 && cell.contains('-') && has_only_marks(cell));
    let bracketed = row.text.strip_prefix(['[', '(']).and_then(|rest| rest.split_once(" row"));
    row.cells.iter().all(|cell| is_rule(cell)) || bracketed.is_some_and(|(count, _)| count.parse::<u64>().is_ok())
}

/// Rewrites a printed table as CSV. Returns `None` if the text can be read as a table as it is.
pub fn as_plain_table(text: &str) -> Result<Option<String>> {
    let sample: Vec<&str> = text.lines().map(str::trim).filter(|line| !is_remark(line)).take(SAMPLE_ROWS).collect();
    // Each row keeps its line. The remarks come last, so that none passes for a header.
    let remarks = || text.lines().map(str::trim).filter(|line| is_remark(line)).collect::<Vec<_>>().join("\n");
    let rewrite_lines = |line_of: &dyn Fn(&str) -> String| {
        let lines = text.lines().map(str::trim).map(|line| if is_remark(line) { "\n".into() } else { line_of(line) });
        Some(lines.chain([remarks()]).collect())
    };
    let rewrite = |cells_of: &dyn Fn(&str) -> Vec<String>| rewrite_lines(&|line| csv_line(cells_of(line)));
    let has_tuples_for_names = |line: &&str| {
        let is_tuple = |cell: &&str| cell.starts_with('(') && cell.ends_with(')');
        line.starts_with('(') && literal::cells(line).get(..2).is_some_and(|ends| ends.iter().all(is_tuple))
    };
    if sample.is_empty() {
        Ok(None)
    } else if super::scipy::fits(&sample) {
        Ok(Some(super::scipy::as_edge_list(text)? + &remarks()))
    } else if sample.iter().any(|line| is_rule_among_bars(line)) {
        let tables = text.lines().filter(|line| is_rule_among_bars(line.trim()) && !line.contains('+')).count();
        ensure(tables < 2, || "The text has several tables. Keep only the network's.")?;
        Ok(rewrite_lines(&between_bars))
    } else if sample[0].starts_with("[,1]") {
        // R prints a matrix with labels such as `[,1]`, whose commas are not delimiters.
        Ok(rewrite(&|line| line.split_whitespace().map(String::from).collect()))
    } else if is_aligned_with_spaced_names(&sample) {
        Ok(rewrite(&|line| aligned_cells(line).map(String::from).collect()))
    } else if sample.len() > 1 && sample.iter().all(has_tuples_for_names) {
        Ok(rewrite(&|line| literal::cells(line).into_iter().map(String::from).collect()))
    } else if 2 * sample.iter().filter(|line| around_arrow(line).is_some()).count() > sample.len() {
        let is_odd = |line: &str| line.contains("->") && !is_remark(line.trim()) && around_arrow(line.trim()).is_none();
        if let Some(index) = text.lines().position(is_odd) {
            return Err(Error::at(index + 1, "Other lines have one name on each side of an arrow, but this has more."));
        }
        Ok(rewrite(&|line| around_arrow(line).map_or(vec![line.into()], |cells| cells.map(String::from).into())))
    } else if literal::may_be_in(&sample) {
        literal::as_table(text)
    } else {
        Ok(None)
    }
}

/// Returns whether the line is a rule in a table whose cells stand between bars, as in Markdown and from databases.
fn is_rule_among_bars(line: &str) -> bool {
    let line = line.trim_start_matches("> ");
    let has_only_marks = line.contains(['|', '+']) && line.chars().all(|mark| "-:+| ".contains(mark));
    has_only_marks && line.trim_matches(['|', '+']).split(['|', '+']).all(|cell| cell.contains('-'))
}

/// Rewrites a line of such a table as CSV. The text around the table becomes comments.
fn between_bars(line: &str) -> String {
    if is_rule_among_bars(line) {
        return "---\n".into();
    } else if !line.contains('|') {
        return format!("# {line}\n");
    }
    // An escaped bar is part of a cell. The NUL only keeps its place meanwhile.
    let line = line.trim_start_matches("> ").replace("\\|", "\0");
    let cells = line.strip_prefix('|').map_or(&*line, |rest| rest.strip_suffix('|').unwrap_or(rest)).split('|');
    csv_line(cells.map(|cell| cell.trim().trim_matches(['*', '`']).replace('\0', "|")))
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
    let mut later_words = receiver.split_whitespace().skip(1);
    let is_more = later_words.any(|word| word.parse::<f64>().is_ok() || Direction::of_arrow(word).is_some());
    (!is_more || sender.trim().contains(' ')).then_some([sender.trim(), arrow, receiver.trim()])
}
