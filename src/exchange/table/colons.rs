//! Rows in which a colon follows the sender, as people type them: `Ann Lee: Bo Wu, Cy`.

use std::collections::HashSet;

use super::Fit;
use crate::error::{Result, ensure};
use crate::files::table::{Row, parse_number};
use crate::words::quoted;

/// A row, split at its colon.
struct Split {
    sender: String,
    /// What stands between the commas after the colon. Each piece may be one name or several.
    pieces: Vec<String>,
    /// Whether a space or the row's end follows the colon. Times, ports and `ex:a` have colons without one.
    has_space: bool,
}

fn split(row: &Row<'_>, is_spaced: bool) -> Option<Split> {
    let first = if is_spaced { row.cells.join(" ") } else { row.cell(0).into() };
    let (sender, rest) = first.split_once(':')?;
    let later_cells = row.cells.iter().skip(if is_spaced { usize::MAX } else { 1 }).map(|cell| &**cell);
    let pieces = rest.split([',', ';']).chain(later_cells).map(|piece| piece.trim_matches([' ', '[', ']']));
    Some(Split {
        sender: sender.trim().into(),
        pieces: pieces.filter(|piece| !piece.is_empty()).map(String::from).collect(),
        has_space: rest.is_empty() || rest.starts_with(' '),
    })
}

/// Returns how well it fits that each row has a sender, a colon and its receivers.
pub fn fit(data: &[&Row<'_>], is_spaced: bool) -> Fit {
    let splits: Vec<Split> = data.iter().filter_map(|row| split(row, is_spaced)).collect();
    let lone_names = data.iter().filter(|row| row.width() == 1 && !row.cell(0).contains(':')).count();
    if splits.len() + lone_names < data.len() || splits.len() <= lone_names {
        return Fit::None;
    } else if splits.iter().all(|it| it.has_space) {
        return Fit::Clear;
    }
    let lone = data.iter().map(|row| row.cell(0)).filter(|cell| !cell.contains(':'));
    let senders: HashSet<&str> = splits.iter().map(|it| it.sender.as_str()).chain(lone).collect();
    let mut after_colon = HashSet::new();
    let mut later = HashSet::new();
    for split in &splits {
        let mut words = split.pieces.iter().flat_map(|piece| piece.split(' '));
        after_colon.extend(words.next());
        later.extend(words);
    }
    let are_numbers = |names: &HashSet<&str>| names.iter().all(|name| parse_number(name).is_some());
    let has_more_colons = after_colon.iter().chain(&later).any(|name| name.contains(':'));
    let has_ports = !are_numbers(&senders) && are_numbers(&after_colon);
    let has_times = are_numbers(&senders) && !are_numbers(&later);
    let shared = senders.intersection(&after_colon).count();
    let has_attributes = shared == 0 && !senders.is_disjoint(&later);
    let may_have_weights = !later.is_empty() && are_numbers(&later) && senders.is_disjoint(&later);
    let is_receiver = |name: &str| after_colon.contains(name) || later.contains(name);
    let may_have_header = !is_receiver(&splits[0].sender)
        && splits[0].pieces.first().is_some_and(|it| !senders.contains(it.as_str()) && !later.contains(it.as_str()));
    if data.len() < 2 || senders.len() < data.len() || has_more_colons || has_ports || has_times || has_attributes {
        Fit::None
    } else if 2 * shared >= after_colon.len() && !may_have_weights && !may_have_header {
        Fit::Clear
    } else {
        Fit::Possible
    }
}

/// What all rows together say about whether a space parts two receivers or lies within a name.
pub struct ColonList {
    is_spaced: bool,
    senders: HashSet<String>,
    may_hold_spaces: bool,
}

impl ColonList {
    pub fn of<'a>(rows: impl Iterator<Item = Row<'a>>, is_spaced: bool) -> Self {
        let mut list = Self { is_spaced, senders: HashSet::new(), may_hold_spaces: false };
        for Split { sender, pieces, .. } in rows.filter_map(|row| split(&row, is_spaced)) {
            list.may_hold_spaces |= sender.contains(' ') || pieces.len() > 1;
            list.senders.insert(sender);
        }
        list
    }

    /// Returns the row's sender, and then its receivers.
    pub fn names(&self, row: &Row<'_>) -> Result<Vec<String>> {
        let Some(Split { sender, pieces, .. }) = split(row, self.is_spaced) else {
            ensure(row.width() == 1, || "Other lines have a sender, a colon and its receivers.")?;
            return Ok(vec![row.cell(0).into()]);
        };
        let mut names = vec![sender];
        for piece in pieces {
            let are_all_senders = piece.split_whitespace().all(|word| self.senders.contains(word));
            if self.senders.contains(&piece) {
                names.push(piece);
            } else if are_all_senders || !self.may_hold_spaces {
                names.extend(piece.split_whitespace().map(String::from));
            } else {
                let begins_with_sender = piece.match_indices(' ').any(|(at, _)| self.senders.contains(&piece[..at]));
                ensure(!begins_with_sender, || {
                    format!("{} may be one name or several. Put commas between the names.", quoted(&piece))
                })?;
                names.push(piece);
            }
        }
        Ok(names)
    }
}
