//! A table can be read in several ways. Each says how well it fits, and only one that clearly does is taken.

mod adjacency;
mod colon_list;
mod edge_list;
mod ends;
mod header;
mod matrix;
mod names;
pub mod nodes;
mod printed;
mod printed_lines;
mod scipy;
mod values;
mod view;

pub use printed::as_plain_table;
pub use view::{ColumnRole, TableView};

use super::graph::Graph;
use super::options::{Alternative, Format, ReadOptions, Unread};
use crate::error::{Error, Result};
use crate::files::table::{Delimiter, Row, Rows, SAMPLE_ROWS};
use crate::limits::MAX_AGENTS;

pub struct Table<'a> {
    rows: Rows<'a>,
    /// The first rows that are not comments. For a narrow table, the sample can hold more rows than a network has
    /// agents.
    sample: Vec<Row<'a>>,
    extension: &'a str,
}

impl<'a> Table<'a> {
    pub fn new(rows: Rows<'a>, extension: &'a str) -> Self {
        const MOST_CELLS: usize = 200_000;
        let mut table = Self { rows, sample: Vec::new(), extension };
        let mut cells = 0;
        for row in table.data_rows().map_while(Result::ok).take(MAX_AGENTS + SAMPLE_ROWS) {
            cells += row.cells.len();
            table.sample.push(row);
            if cells > MOST_CELLS && table.sample.len() >= 12 {
                break;
            }
        }
        table
    }

    /// Returns the rows, without comments and without the rules and row counts that programs print around a table.
    fn data_rows(&self) -> impl Iterator<Item = Result<Row<'a>>> + Clone + use<'a> {
        self.rows.clone().filter(|row| !row.as_ref().is_ok_and(|row| row.is_comment || printed::is_decoration(row)))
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
        self.sample
            .iter()
            .skip(self.sample.len().saturating_sub(1).min(3))
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0)
    }

    /// Reads the table. The `TableView` shows the reading that was taken or, if none was, the likeliest one.
    pub fn read(&self, options: &ReadOptions) -> (TableView, Result<Graph, Unread>) {
        let readings = match self.readings(options) {
            Ok(readings) => readings,
            Err(error) => return (TableView::of(self, None), Err(error.into())),
        };
        let likeliest = readings.iter().rev().max_by_key(|reading| reading.fit);
        let view = TableView::of(self, likeliest.and_then(|reading| reading.plan.as_ref()));
        (view, self.read_by_best(readings, options))
    }

    fn readings(&self, options: &ReadOptions) -> Result<Vec<Reading<'a>>> {
        if let Some(Err(error)) = self.rows.clone().take(SAMPLE_ROWS).find(Result::is_err) {
            return Err(error);
        }
        let mut readings = Vec::new();
        if options.columns.is_none() && options.format.is_none_or(|format| format == Format::Matrix) {
            readings.push(matrix::assess(self, options));
        }
        if options.columns.is_none() && options.format.is_none_or(|format| format == Format::AdjacencyList) {
            readings.push(adjacency::assess(self, options));
        }
        if options.columns.is_some()
            || options.format.is_none_or(|it| matches!(it, Format::EdgeList | Format::LongMatrix))
        {
            let rival = readings.iter().map(|reading| reading.fit).max().unwrap_or(Fit::None);
            let lists = edge_list::assess(self, options)?;
            if lists.iter().any(|reading| reading.has_named_ends) {
                return Ok(lists);
            }
            // Nearly any table passes for a list, so that alone says little against another reading.
            let most = match rival {
                Fit::Clear => Fit::None,
                Fit::Possible => Fit::Possible,
                Fit::None => Fit::Clear,
            };
            readings.splice(0..0, lists.into_iter().map(|reading| Reading { fit: reading.fit.min(most), ..reading }));
        }
        Ok(readings)
    }

    fn read_by_best(&self, mut readings: Vec<Reading<'a>>, options: &ReadOptions) -> Result<Graph, Unread> {
        let best = readings.iter().map(|reading| reading.fit).max().unwrap_or(Fit::None);
        readings.retain(|reading| reading.fit == best);
        let is_settled = best == Fit::Clear || options.format.is_some() || options.columns.is_some();
        if let ([reading], true) = (&readings[..], is_settled) {
            let plan = reading
                .plan
                .as_ref()
                .ok_or_else(|| Error::new(format!("This is not {}: {}.", reading.format.noun(), reading.why)))?;
            let mut graph = plan.read(self)?;
            if options.format.is_none() {
                graph.notes.insert(0, format!("Took it for {}: {}.", reading.format.noun(), reading.why));
            }
            graph.notes.extend(names::missing_note(&graph));
            return Ok(graph);
        }
        let question = match (best, readings.len()) {
            (Fit::None, _) => "This does not look like a network.",
            (_, 1) => "It is not clear how to read this table.",
            _ => "This table can be read in more than one way.",
        };
        let alternatives = readings.into_iter().map(|reading| reading.into_alternative(options)).collect();
        Err(Unread { cause: Error::new(question), alternatives })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The table is read in this way only if the user asks for it.
    None,
    /// The table may be meant in this way, so the reading is offered to the user as a choice.
    Possible,
    Clear,
}

/// One way to read the table.
struct Reading<'a> {
    format: Format,
    fit: Fit,
    /// The reason for `fit`, as a clause.
    why: String,
    /// How to carry out the reading. This is `None` if the table cannot be read in this way even if the user asks.
    plan: Option<Plan<'a>>,
    /// The header says in words that this is a list of links.
    has_named_ends: bool,
    /// With `header`, the options that the user must give, beside the format, to choose this reading among the others.
    columns: Option<[usize; 2]>,
    header: Option<bool>,
}

impl<'a> Reading<'a> {
    fn new(format: Format, fit: Fit, why: impl Into<String>, plan: Option<Plan<'a>>) -> Self {
        Self { format, fit, why: why.into(), plan, has_named_ends: false, columns: None, header: None }
    }

    fn into_alternative(self, given: &ReadOptions) -> Alternative {
        let mut label = crate::words::capitalised(self.format.noun());
        let mut options = ReadOptions { format: Some(self.format), ..given.clone() };
        if let Some([sender, receiver]) = self.columns {
            label += &format!(" from column {} to column {}", sender + 1, receiver + 1);
            options.choose_columns(sender, receiver, None);
        }
        if let Some(has_header) = self.header {
            label += if has_header { ", with a header" } else { ", without a header" };
            options.header = Some(has_header);
        }
        Alternative { label, why: self.why, options }
    }
}

enum Plan<'a> {
    Links(edge_list::Columns<'a>),
    Matrix(matrix::Layout),
    Adjacency(adjacency::Layout),
}

impl Plan<'_> {
    fn read(&self, table: &Table<'_>) -> Result<Graph> {
        match self {
            Self::Links(columns) => columns.read(table),
            Self::Matrix(layout) => layout.read(table),
            Self::Adjacency(layout) => layout.read(table),
        }
    }
}
