//! A sparse matrix as SciPy prints it: `(0, 1)` and a value on each line, in newer versions under a description.

use super::printed_lines::{CUT_SHORT, is_remark};
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_AGENTS;

/// Returns whether the text is such a matrix. `lines` are its first few lines, trimmed.
pub fn fits(lines: &[&str]) -> bool {
    let is_described = lines.first().is_some_and(|line| line.starts_with('<') && line.contains(" sparse "));
    is_described || lines.iter().all(|line| entry(line).is_some() || is_gap(line))
}

/// Rewrites the matrix as an edge list in CSV. An agent of the stated shape with no entry gets a row of its own.
pub fn as_edge_list(text: &str) -> Result<String> {
    let mut table = String::from("source,target,weight\n");
    let mut has_entry = Vec::new();
    let mut entries = 0;
    let mut stated_entries = None;
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if is_remark(line) {
            continue;
        }
        if let Some((count, _)) = line.strip_prefix("with ").and_then(|rest| rest.split_once(" stored elements")) {
            stated_entries = count.parse::<usize>().ok();
        }
        if let Some((ends, value)) = entry(line) {
            entries += 1;
            table += &format!("{},{},{value}\n", ends[0], ends[1]);
            for end in ends {
                if let Some(seen) = has_entry.get_mut(end) {
                    *seen = true;
                }
            }
        } else if let Some((_, shape)) = line.split_once("and shape ") {
            let [rows, columns] = pair(shape).ok_or_else(|| Error::at(index + 1, "The shape cannot be read."))?.0;
            ensure(rows == columns, || format!("A network's matrix is square, and this is {rows} by {columns}."))?;
            // One agent more than the limit is enough to cause the error that names the limit.
            has_entry = vec![false; rows.min(MAX_AGENTS + 1)];
        } else if is_gap(line) {
            return Err(Error::at(index + 1, CUT_SHORT));
        } else if !["<", "with ", "Coords"].iter().any(|start| line.starts_with(start)) {
            return Err(Error::at(index + 1, "Other lines have a row and a column in brackets, and then a value."));
        }
    }
    if let Some(stated) = stated_entries.filter(|&stated| stated > entries) {
        let cause = format!("The matrix has {stated} stored elements, and only {entries} are here.");
        return Err(Error::new(format!("{cause} Save it with scipy.io.mmwrite.")));
    }
    for agent in (0..has_entry.len()).filter(|&agent| !has_entry[agent]) {
        table += &format!("{agent},,\n");
    }
    Ok(table)
}

fn is_gap(line: &str) -> bool {
    line.split_whitespace().eq([":", ":"])
}

/// Two whole numbers in brackets, and what follows them.
fn pair(text: &str) -> Option<([usize; 2], &str)> {
    let (within, rest) = text.strip_prefix('(')?.split_once(')')?;
    let (row, column) = within.split_once(',')?;
    Some(([row.trim().parse().ok()?, column.trim().parse().ok()?], rest))
}

fn entry(line: &str) -> Option<([usize; 2], &str)> {
    let (ends, rest) = pair(line)?;
    let value = rest.trim();
    let is_value = value.parse::<f64>().is_ok() || matches!(value, "True" | "False");
    (is_value && rest.starts_with(char::is_whitespace)).then_some((ends, value))
}
