//! A list as people type it: `Ann Lee: Bo Wu, Cy`. Spaces may part the receivers, or lie within their names.

use std::collections::HashSet;

use super::printed_lines::{csv_line, is_remark};
use crate::error::{Error, Result};
use crate::words::quoted;

/// The sender, and all that follows its colon.
fn parts(line: &str) -> Option<(&str, &str)> {
    let (sender, rest) = line.split_once(':')?;
    let is_plain = !sender.contains([',', ';']) && !rest.contains(':') && !line.contains(['\t', '"', '{', '|']);
    (is_plain && (rest.is_empty() || rest.starts_with(' '))).then_some((sender.trim(), rest))
}

/// Returns whether the text is such a list. `lines` are its first few lines, trimmed.
pub fn fits(lines: &[&str]) -> bool {
    lines.len() > 1 && lines.iter().all(|line| parts(line).is_some())
}

/// Rewrites the list as CSV, line for line. Each sender keeps its colon, which marks the table as an adjacency list.
pub fn as_table(text: &str) -> Result<String> {
    let lines = || text.lines().map(str::trim);
    let rows = || lines().filter(|line| !is_remark(line)).filter_map(parts);
    let senders: HashSet<&str> = rows().map(|(sender, _)| sender).collect();
    let may_hold_spaces =
        senders.iter().any(|sender| sender.contains(' ')) || rows().any(|(_, rest)| rest.contains([',', ';']));
    let mut table = String::new();
    for (index, line) in lines().enumerate() {
        if is_remark(line) {
            table.push('\n');
            continue;
        }
        let no_colon = || Error::at(index + 1, "Other lines have a sender, a colon and its receivers.");
        let (sender, rest) = parts(line).ok_or_else(no_colon)?;
        let mut cells = vec![format!("{sender}:")];
        for piece in rest.split([',', ';']).map(str::trim).filter(|piece| !piece.is_empty()) {
            let are_all_senders = piece.split_whitespace().all(|word| senders.contains(word));
            if senders.contains(piece) {
                cells.push(piece.into());
            } else if are_all_senders || !may_hold_spaces {
                cells.extend(piece.split_whitespace().map(String::from));
            } else if piece.match_indices(' ').any(|(at, _)| senders.contains(&piece[..at])) {
                let cause = format!("{} may be one name or several. Put commas between the names.", quoted(piece));
                return Err(Error::at(index + 1, cause));
            } else {
                cells.push(piece.into());
            }
        }
        table += &csv_line(cells);
    }
    Ok(table)
}
