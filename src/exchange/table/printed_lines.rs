//! What all readers of printed tables share: which lines to pass over, and how to write a line as CSV.

use crate::files::table::text_cell;

pub const CUT_SHORT: &str =
    "The dots show that part of this table was left out when it was printed. Save it to a file instead.";

pub fn is_gap(cell: &str) -> bool {
    matches!(cell, "..." | ".." | "…")
}

pub fn is_remark(line: &str) -> bool {
    line.is_empty() || line.starts_with(['#', '%'])
}

pub fn csv_line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    cells.into_iter().map(|cell| text_cell(cell.as_ref())).collect::<Vec<_>>().join(",") + "\n"
}
