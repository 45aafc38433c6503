//! A table's first rows, with what each column is taken for.

use super::{Plan, Table, role_of};
use crate::exchange::options::Format;
use crate::files::table::Row;
use crate::words::shorten;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnRole {
    Sender,
    Receiver,
    Weight,
    /// The column gives a link's direction, by an arrow or a word.
    Direction,
    /// The column describes the sender, by a role, an attack or a position.
    OfTheAgent,
    /// The column holds entries of a matrix.
    Entries,
    Ignored,
}

pub struct TableView {
    /// The format that the table is shown as, or `None` if no way of reading it was found.
    pub format: Option<Format>,
    pub rows: Vec<ShownRow>,
    pub roles: Vec<ColumnRole>,
    /// The columns beyond those that are shown.
    pub more_columns: usize,
    pub has_more_rows: bool,
    pub has_header: bool,
}

pub struct ShownRow {
    pub cells: Vec<String>,
    pub is_data: bool,
}

impl TableView {
    pub(super) fn of(table: &Table<'_>, plan: Option<&Plan<'_>>) -> Self {
        const ROWS: usize = 8;
        const COLUMNS: usize = 40;
        let header = plan.and_then(|plan| plan.head.header.as_ref());
        let first_line = plan.map_or(0, |plan| plan.head.first_line);
        // The header is added separately, because it may have stood in a comment, or have been a cell short.
        let mut rows: Vec<_> = header.into_iter().chain(table.sample.iter().take(ROWS)).collect();
        rows.sort_by_key(|row| row.line);
        rows.dedup_by_key(|row| row.line);
        let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
        let shown = 0..width.min(COLUMNS);
        let cells_of = |row: &Row<'_>| shown.clone().map(|column| shorten(row.cell(column), 200)).collect();
        Self {
            format: plan.map(|plan| plan.format),
            has_header: header.is_some() || rows.iter().any(|row| row.line < first_line && row.width() > 1),
            rows: rows.iter().map(|row| ShownRow { cells: cells_of(row), is_data: row.line >= first_line }).collect(),
            has_more_rows: table.sample.len() > ROWS,
            more_columns: width - shown.len(),
            roles: shown.map(|column| plan.map_or(ColumnRole::Ignored, |plan| role_of(&plan.roles, column))).collect(),
        }
    }
}
