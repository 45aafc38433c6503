//! A table is a list of links, a matrix or an adjacency list. This module plans one reading, and follows the plan.

mod adjacency;
mod colons;
mod edge_list;
mod ends;
mod header;
mod literal;
mod matrix;
mod names;
pub mod nodes;
mod printed;
mod printed_lines;
mod scipy;
mod values;
mod view;

pub use header::is_headed_as_nodes;
pub use printed::as_plain_table;
pub use printed_lines::is_remark;
pub use values::{entry, is_infinite, unwrapped};
pub use view::{ColumnRole, TableView};

use super::graph::{Basis, Graph};
use super::options::{Format, ReadOptions, Unread};
use super::unused::Part;
use crate::error::{Error, Result};
use crate::files::table::{Delimiter, Row, Rows, SAMPLE_ROWS, is_spreadsheet_error, unguard};
use crate::limits::MAX_AGENTS;
use crate::words::quoted;
use header::Head;

pub const SPACED_NAMES: &str = "names seem to hold spaces, so their ends are unknown. Part them by commas or tabs.";

pub struct Table<'a> {
    rows: Rows<'a>,
    /// The first rows that are not comments. Of a narrow table, these are more than a network can have agents.
    sample: Vec<Row<'a>>,
    extension: &'a str,
}

impl<'a> Table<'a> {
    pub fn new(rows: Rows<'a>, extension: &'a str) -> Self {
        const MOST_CELLS: usize = 200_000;
        let mut table = Self { rows, sample: Vec::new(), extension };
        let mut cells = 0;
        for row in table.data_rows().take(MAX_AGENTS + SAMPLE_ROWS) {
            cells += row.cells.len();
            table.sample.push(row);
            if cells > MOST_CELLS && table.sample.len() >= 12 {
                break;
            }
        }
        table
    }

    /// Returns the rows up to any that cannot be read, without comments and what programs print around a table.
    fn data_rows(&self) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        self.rows.clone().map_while(Result::ok).filter(|row| !row.is_comment && !printed::is_decoration(row))
    }

    fn is_spaced(&self) -> bool {
        self.rows.delimiter == Delimiter::Spaces
    }

    /// Returns the first column that holds anything.
    fn first_column(&self) -> usize {
        self.sample.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0)
    }

    /// Returns the most cells in a sampled row. Up to three leading rows are left out, since they may be titles.
    fn widest(&self) -> usize {
        let titles = self.sample.len().saturating_sub(1).min(3);
        self.sample[titles..].iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// Reads the table. `view` is set to show the reading that was taken or, if none was, the likeliest one.
    pub fn read(&self, options: &ReadOptions, view: &mut Option<TableView>) -> Result<Graph, Unread> {
        let plan = self.plan(options);
        *view = Some(TableView::of(self, plan.as_ref().ok()));
        let mut plan = plan?;
        let Some(mut question) = plan.question.take() else { return Ok(plan.read(self, options)?) };
        if let Some(cell) = self.sample.iter().flat_map(|row| &row.cells).find(|cell| is_spreadsheet_error(cell)) {
            question.cause = Error::new(format!("{} The cell {} may be the cause.", question.cause, quoted(cell)));
        }
        Err(question)
    }

    fn plan(&self, options: &ReadOptions) -> Result<Plan<'a>> {
        if let Some(Err(error)) = self.rows.clone().take(SAMPLE_ROWS).find(Result::is_err) {
            return Err(error);
        }
        let not_a_matrix = || Error::new("This is not a matrix: its rows do not make a square of numbers.");
        match options.format {
            _ if options.columns.is_some() => return edge_list::plan(self, options),
            Some(Format::Matrix) => return matrix::plan(self, options).map(|it| it.1).ok_or_else(not_a_matrix),
            Some(Format::AdjacencyList) => return Ok(adjacency::plan(self, options).1),
            Some(_) => return edge_list::plan(self, options),
            None => {}
        }
        let list = edge_list::plan(self, options)?;
        if list.head.ends.is_some() && !list.head.heading(0).ends_with(':') {
            return Ok(list);
        }
        // Nearly any table passes for a list, so that says little against another reading that fits.
        let mut rivals = Vec::from_iter(matrix::plan(self, options));
        rivals.push(adjacency::plan(self, options));
        let best = rivals.iter().map(|(fit, _)| *fit).max().unwrap_or(Fit::None);
        rivals.retain(|(fit, _)| *fit == best && best != Fit::None);
        let mut plans: Vec<Plan<'a>> = rivals.into_iter().map(|(_, plan)| plan).collect();
        if best != Fit::Clear {
            plans.insert(0, list);
        }
        if plans.len() > 1 {
            let mut alternatives = Vec::new();
            for plan in &mut plans {
                let own = || vec![options.with_format(plan.format).offered(plan.format.noun(), &plan.why)];
                alternatives.extend(plan.question.take().map_or_else(own, |question| question.alternatives));
            }
            plans[0].question = Some(Unread::ambiguous(alternatives));
        }
        Ok(plans.remove(0))
    }

    /// Hands each row of data to `add`, and notes as unused all other lines and every cell that has no role.
    fn for_each_row(
        &self,
        head: &Head<'a>,
        roles: &[ColumnRole],
        graph: &mut Graph,
        mut add: impl FnMut(&Row<'a>, &mut Graph) -> Result<()>,
    ) -> Result<()> {
        let last_line = self.sample.last().map_or(0, |row| row.line);
        for row in self.rows.clone() {
            let row = row?;
            let is_data = head.is_data(&row) && !row.is_comment && !printed::is_decoration(&row);
            let is_header = head.header.as_ref().is_some_and(|it| it.line == row.line || it.cells == row.cells);
            if is_data {
                add(&row, graph).map_err(|error| error.on_line(Some(row.line)))?;
            } else if !is_header {
                // A comment among the data may be about only the rows below it, and so is told with its place.
                let is_among_data = graph.edges > 0 && row.line < last_line && row.is_comment;
                let place = if is_among_data { format!(" from line {} on", row.line) } else { String::new() };
                graph.unused.add_line(&format!("{}{place}", row.text));
                continue;
            }
            for (column, cell) in row.cells.iter().enumerate() {
                let heading = head.heading(column);
                let is_used = role_of(roles, column) != ColumnRole::Ignored;
                if is_spreadsheet_error(cell) && graph.basis != Basis::Declared {
                    // A workbook's cell has its address already.
                    let place = if cell.ends_with(')') { String::new() } else { format!(" (line {})", row.line) };
                    let matters = is_used || ["type", "direction"].contains(&&*heading.to_lowercase());
                    let part = if matters { Part::FaultyCells } else { Part::MissingValues };
                    graph.unused.add(part, "", &format!("{cell}{place}"));
                } else if !is_used && heading.is_empty() && cell.starts_with(['{', '#', '%']) {
                    // NetworkX's dictionary and a comment may hold delimiters, and reach to the end of the row.
                    graph.unused.add(Part::Column(column), "", &row.cells[column..].join(" "));
                    break;
                } else if !is_used && is_data {
                    graph.unused.add(Part::Column(column), heading, unguard(cell));
                }
            }
        }
        Ok(())
    }
}

/// How well a reading other than as a list of links fits a table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The table is read in this way only if the user asks for it.
    None,
    /// The table may be meant in this way, so the reading is offered to the user as a choice.
    Possible,
    Clear,
}

/// One way to read the table.
struct Plan<'a> {
    format: Format,
    /// What speaks for it, as a clause.
    why: String,
    head: Head<'a>,
    /// What each column is taken for. See `role_of`.
    roles: Vec<ColumnRole>,
    reader: Reader,
    /// What the user must answer before the table can be read.
    question: Option<Unread>,
}

enum Reader {
    Links(edge_list::Columns),
    Matrix(matrix::Labels),
    Adjacency { has_colons: bool },
}

/// Returns a column's role. The last of the `roles` is that of all further columns too.
fn role_of(roles: &[ColumnRole], column: usize) -> ColumnRole {
    roles[column.min(roles.len() - 1)]
}

impl<'a> Plan<'a> {
    fn read(&self, table: &Table<'a>, options: &ReadOptions) -> Result<Graph> {
        let mut graph = Graph::new(self.format);
        graph.why = options.format.is_none().then(|| self.why.clone());
        match &self.reader {
            Reader::Links(columns) => columns.read(self, table, &mut graph)?,
            Reader::Matrix(labels) => labels.read(self, table, &mut graph)?,
            Reader::Adjacency { has_colons } => adjacency::read(self, table, *has_colons, &mut graph)?,
        }
        Ok(graph)
    }
}
