//! Which agent a cell names.

use std::collections::BTreeSet;

use super::values::is_blank;
use crate::error::Result;
use crate::exchange::graph::Graph;
use crate::exchange::unused::Part;
use crate::files::table::{is_missing, unguard, whole_number};

/// How the cells of one table are turned into names. That depends on what all of the table's names look like.
#[derive(Clone, Copy, Default)]
pub struct Names {
    /// Whether all names are whole numbers. If so, 1, 1.0 and 1e+00 are one agent.
    are_whole_numbers: bool,
    /// Whether all names are two capital letters. If so, NA is Namibia and not a missing value.
    are_two_letter_codes: bool,
    /// In our own exports, every cell is a name as it stands.
    are_verbatim: bool,
}

impl Names {
    pub const VERBATIM: Self = Self { are_whole_numbers: false, are_two_letter_codes: false, are_verbatim: true };

    pub fn of(cells: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut names = Self { are_whole_numbers: true, are_two_letter_codes: true, are_verbatim: false };
        // If only some names end in .000 or ,000, then 1.000 may be a thousand, so names are not read as numbers.
        let mut may_be_thousands = BTreeSet::new();
        for cell in cells {
            let cell = cell.as_ref();
            if is_blank(cell) {
                continue;
            }
            names.are_two_letter_codes &= cell.len() == 2 && cell.bytes().all(|letter| letter.is_ascii_uppercase());
            names.are_whole_numbers &= whole_number(cell).is_some();
            may_be_thousands.insert(cell.ends_with(".000") || cell.ends_with(",000"));
            if !names.are_whole_numbers && !names.are_two_letter_codes {
                break;
            }
        }
        names.are_whole_numbers &= may_be_thousands.len() < 2;
        names
    }

    pub fn is_nobody(self, cell: &str) -> bool {
        let is_a_name = self.are_verbatim || (self.are_two_letter_codes && cell == "NA");
        cell.trim().is_empty() || (!is_a_name && is_blank(cell))
    }

    /// The name of a matrix's row or column. R prints them as `[1,]`.
    pub fn of_label(self, label: &str) -> String {
        let printed = label.strip_prefix('[').and_then(|label| label.strip_suffix(",]")).and_then(whole_number);
        printed.or_else(|| whole_number(label).filter(|_| self.are_whole_numbers)).unwrap_or_else(|| label.into())
    }

    /// Returns the node that a cell names, and adds it if it is new. An empty cell or a missing value names none.
    pub fn node(self, cell: &str, graph: &mut Graph) -> Result<Option<usize>> {
        if self.is_nobody(cell) {
            // The table's loop notes a spreadsheet's #N/A, with its place.
            if is_missing(cell) && !cell.starts_with('#') {
                graph.unused.add(Part::MissingValues, "", cell);
            }
            return Ok(None);
        }
        let number = whole_number(cell).filter(|_| self.are_whole_numbers);
        graph.node(number.as_deref().unwrap_or(unguard(cell))).map(Some)
    }
}
