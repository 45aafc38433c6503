//! A table in which a row sends to the columns where it is not 0.

use std::collections::{HashMap, HashSet};

use super::header::default_stem;
use super::names::Names;
use super::values::entry;
use super::{ColumnRole, Fit, Plan, Reading, Table};
use crate::error::{Error, Result, ensure};
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::files::table::{Row, parse_number, plain_name, unguard, whole_number};
use crate::limits::MAX_AGENTS;
use crate::words::{count, list, quoted};

/// The labels of a last row or column that only adds up the others.
const TOTALS: [&str; 12] = [
    "total",
    "totals",
    "grandtotal",
    "rowtotal",
    "columntotal",
    "sum",
    "sums",
    "all",
    "summe",
    "gesamt",
    "gesamtergebnis",
    "totale",
];

pub struct Layout {
    pub first_line: usize,
    /// The columns' labels, without that of a column of totals. This is empty if no row names the columns.
    column_labels: Vec<String>,
    /// The rows' labels, without that of a row of totals. This is empty if no column names the rows.
    row_labels: Vec<String>,
    /// The number of columns that hold entries.
    width: usize,
    has_total_column: bool,
    has_total_row: bool,
    /// Whether the n-th row is the n-th column, whatever they are called.
    goes_by_position: bool,
}

type Finding = (Fit, &'static str, Option<Layout>);

pub(super) fn assess<'a>(table: &Table<'a>, options: &ReadOptions) -> Reading<'a> {
    let mut best: Finding = (Fit::None, "its rows do not make a square of numbers", None);
    // Up to two title rows may stand above the matrix.
    for (titles, first) in table.sample.iter().enumerate().take(3) {
        let head = &table.sample[titles..table.sample.len().min(titles + 12)];
        if head.len() > 1 && first.width() > 1 {
            // Only as many rows as the largest matrix has are read, so that a long list is not read to its end.
            let rows = table.data_rows().map_while(Result::ok).skip(titles + 1).take(MAX_AGENTS + 3);
            let below: Vec<String> = rows.map(|row| unguard(row.cell(0)).into()).collect();
            let labelled = if options.header == Some(false) { None } else { labelled(head, &below) };
            for finding in [labelled, unlabelled(head, &below, options.header)].into_iter().flatten() {
                if finding.0 > best.0 || (finding.0 == best.0 && best.2.is_none()) {
                    best = finding;
                }
            }
        }
        let is_title = first.width() == 1 || (table.is_spaced() && first.width() != table.rows.usual_width());
        if !is_title || best.0 == Fit::Clear {
            break;
        }
    }
    Reading::new(Format::Matrix, best.0, best.1, best.2.map(Plan::Matrix))
}

fn are_entries(row: &Row<'_>, from: usize) -> bool {
    (from..row.width()).all(|column| entry(row.cell(column)).is_some())
}

fn is_binary(rows: &[Row<'_>]) -> bool {
    rows.iter().all(|row| (0..row.width()).all(|column| matches!(parse_number(row.cell(column)), Some(0.0 | 1.0))))
}

fn labels_from(row: &Row<'_>, from: usize) -> Vec<String> {
    (from..row.width()).map(|column| unguard(row.cell(column)).into()).collect()
}

/// Reduces a label to a form that survives R's renaming of columns, so that X1 matches 1, and Ann.Lee matches Ann Lee.
fn loosely(label: &str) -> String {
    let label = whole_number(label).unwrap_or_else(|| plain_name(label).to_lowercase());
    let letters: String = label.chars().filter(|letter| letter.is_alphanumeric()).collect();
    match letters.strip_prefix('x').filter(|rest| rest.starts_with(|digit: char| digit.is_ascii_digit())) {
        Some(rest) => rest.into(),
        None if letters.is_empty() => label,
        None => letters,
    }
}

/// Takes off a last label that is one of totals.
fn without_total(labels: &mut Vec<String>) -> bool {
    labels.len() > 2 && labels.pop_if(|label| TOTALS.contains(&loosely(label).as_str())).is_some()
}

/// Returns whether a column may hold totals. A sum, a count or a mean is never 0 in a row that has entries, but the
/// column of an agent called Sum can be.
fn may_be_totals(body: &[Row<'_>], column: usize) -> bool {
    let has_something = |row: &Row<'_>| (1..column).filter_map(|it| entry(row.cell(it))).sum::<f64>() > 0.0;
    !body.iter().any(|row| parse_number(row.cell(column)) == Some(0.0) && has_something(row))
}

/// Tries to read a matrix with names above its columns and before its rows. `below` has the first cell of each row
/// under the first.
fn labelled(head: &[Row<'_>], below: &[String]) -> Option<Finding> {
    let first = &head[0];
    let has_empty_corner = first.cell(0).is_empty();
    // A pivot table names its rows on a line of their own.
    let has_second_header =
        head.len() > 2 && head[1].width() == 1 && !has_empty_corner && first.position_of(head[1].cell(0)).is_none();
    let body = &head[1 + usize::from(has_second_header)..];
    let has_numbers = body.iter().all(|row| are_entries(row, 1));
    if is_binary(head) || below.len() > MAX_AGENTS + 2 {
        return None;
    }
    let lacks_corner = !has_empty_corner && body.iter().all(|row| row.cells.len() == first.width() + 1);
    // A number in the corner is allowed only if it is 0 and all entries are 0 or 1. Otherwise a list with the rows
    // 1 2 3, 2 3 1 and 3 1 2 would pass for a labelled matrix.
    let has_flags =
        body.iter().all(|row| (1..row.width()).all(|column| matches!(entry(row.cell(column)), Some(0.0 | 1.0))));
    let has_zero_for_corner =
        entry(first.cell(0)) == Some(0.0) && has_flags && first.width() == below.len() + 1 && below.len() > 2;
    if !lacks_corner && !has_zero_for_corner && parse_number(first.cell(0)).is_some() {
        return None;
    }
    let mut column_labels = labels_from(first, usize::from(!lacks_corner));
    let mut row_labels = below[usize::from(has_second_header)..].to_vec();
    let is_an_agent = column_labels.last() == row_labels.last() && !may_be_totals(body, column_labels.len());
    let has_total_column = !is_an_agent && without_total(&mut column_labels);
    let has_total_row = !is_an_agent && without_total(&mut row_labels);
    let width = column_labels.len();

    let columns: HashSet<String> = column_labels.iter().map(|label| loosely(label)).collect();
    let rows: HashSet<String> = row_labels.iter().map(|label| loosely(label)).collect();
    let shared = columns.intersection(&rows).count();
    let is_square = width == row_labels.len();
    let zeros = body
        .iter()
        .flat_map(|row| (1..=width).map(|column| entry(row.cell(column))))
        .filter(|it| *it == Some(0.0))
        .count();
    let is_sparse = 3 * zeros >= width * body.len();
    let is_hollow = body.iter().zip(1..).all(|(row, column)| column > width || entry(row.cell(column)) == Some(0.0));
    let is_counted_out = default_stem(&column_labels).is_some() || default_stem(&row_labels).is_some();
    let are_words =
        column_labels.iter().any(|label| parse_number(label).is_none()) && default_stem(&column_labels).is_none();
    let has_own_rows = rows.len() == row_labels.len() && !rows.contains("");

    let (fit, why, goes_by_position) =
        if is_square && columns == rows && (has_empty_corner || (width > 1 && has_numbers)) {
            (Fit::Clear, "its rows and its columns name the same agents", false)
        } else if !has_numbers || !has_own_rows || width < 2 {
            return None;
        } else if is_square && shared == 0 && is_counted_out && (is_hollow || (is_sparse && width > 2)) {
            (Fit::Clear, "it is a square of numbers, whose n-th row is its n-th column", true)
        } else if 2 * shared >= columns.len().min(rows.len())
            && (are_words || (is_sparse && width > 2 && rows.len() <= 2 * width))
        {
            (Fit::Clear, "most of its rows and its columns name the same agents", false)
        } else if width > 2 && (is_sparse || is_square) && (has_empty_corner || lacks_corner || rows.len() <= 2 * width)
        {
            (Fit::Possible, "it is a block of numbers, but its rows and its columns do not name the same agents", false)
        } else {
            (Fit::None, "its rows and its columns do not name the same agents", false)
        };
    let layout = Layout {
        first_line: body[0].line,
        column_labels,
        row_labels,
        width,
        has_total_column,
        has_total_row,
        goes_by_position,
    };
    Some((fit, why, Some(layout)))
}

/// Tries to read a matrix that has names for only its rows, only its columns, or neither.
fn unlabelled(head: &[Row<'_>], below: &[String], has_header: Option<bool>) -> Option<Finding> {
    let (first, rest) = head.split_first()?;
    let (width, height) = (first.width(), below.len() + 1);
    let layout = |width, first_line, column_labels, row_labels| {
        Some(Layout {
            first_line,
            column_labels,
            row_labels,
            width,
            has_total_column: false,
            has_total_row: false,
            goes_by_position: true,
        })
    };
    let is_hollow = |rows: &[Row<'_>]| rows.iter().enumerate().all(|(index, row)| entry(row.cell(index)) == Some(0.0));
    let has_entries_below = rest.iter().all(|row| are_entries(row, 0));
    let is_counted_out = default_stem(&first.cells[..width]).is_some();

    if height == width + 1 && has_entries_below && has_header != Some(false) {
        let has_zero = rest.iter().any(|row| row.cells.iter().take(width).any(|cell| entry(cell) == Some(0.0)));
        let has_names = !are_entries(first, 0) || is_counted_out;
        let is_clear = has_zero && width > 2 && has_names && (is_hollow(rest) || width > 4);
        if is_clear || has_header == Some(true) {
            let (fit, why) = if is_clear {
                (Fit::Clear, "it is a square of numbers under a row of names")
            } else {
                (Fit::None, "it may as well be a list")
            };
            return Some((fit, why, layout(width, rest[0].line, labels_from(first, 0), Vec::new())));
        }
    }
    if height + 1 == width && height > 2 && head.iter().all(|row| are_entries(row, 1)) && !are_entries(first, 0) {
        let row_labels = std::iter::once(unguard(first.cell(0)).into()).chain(below.iter().cloned()).collect();
        return Some((
            Fit::Clear,
            "it is a square of numbers beside a column of names",
            layout(height, first.line, Vec::new(), row_labels),
        ));
    }
    if !has_entries_below || !are_entries(first, 0) {
        return None;
    } else if height != width {
        let why = "it has only 0 and 1, as a matrix would, but does not have as many rows as columns";
        return (is_binary(head) && width > 2 && height > 2).then_some((Fit::Possible, why, None));
    }
    let is_whole = |row: &Row<'_>| (0..2).all(|column| entry(row.cell(column)).is_some_and(|it| it.fract() == 0.0));
    let could_be_link =
        |row: &Row<'_>| row.cell(0) != row.cell(1) && (2..width).all(|it| entry(row.cell(it)) != Some(0.0));
    // Lists seldom have more than four columns, and hardly ever as many rows as columns then.
    let (fit, why) = if width < 3 {
        (Fit::None, "two columns make a list")
    } else if is_binary(head) || is_hollow(head) || width > 4 || !head.iter().all(is_whole) {
        (Fit::Clear, "it is a square of numbers")
    } else if head.iter().all(could_be_link) {
        (Fit::None, "its rows look like links with weights")
    } else {
        (Fit::Possible, "it is a square of numbers")
    };
    Some((fit, why, layout(width, first.line, Vec::new(), Vec::new())))
}

impl Layout {
    fn first_entry(&self) -> usize {
        usize::from(!self.row_labels.is_empty())
    }

    pub fn role_of(&self, column: usize) -> ColumnRole {
        match column.checked_sub(self.first_entry()) {
            None => ColumnRole::Sender,
            Some(entry) if entry < self.width => ColumnRole::Entries,
            Some(_) => ColumnRole::Ignored,
        }
    }

    /// Makes a node of each column, and returns the node of each row.
    fn add_nodes(&self, graph: &mut Graph) -> Result<Vec<usize>> {
        let names = Names::of(self.column_labels.iter().chain(&self.row_labels));
        for column in 0..self.width {
            graph.node(&(column + 1).to_string())?;
            graph.nodes[column].label = self.column_labels.get(column).map(|label| names.of_label(label));
        }
        if self.row_labels.is_empty() {
            return Ok((0..self.width).collect());
        }
        // Rows may come in another order than columns. Of equal labels, the first row goes with the first column.
        let mut columns_of = HashMap::<String, Vec<usize>>::new();
        for (column, label) in self.column_labels.iter().enumerate() {
            columns_of.entry(loosely(label)).or_default().push(column);
        }
        let columns_are_named =
            self.goes_by_position && !self.column_labels.is_empty() && default_stem(&self.column_labels).is_none();
        let mut senders = Vec::new();
        for (position, label) in self.row_labels.iter().enumerate() {
            let alike = columns_of.get_mut(&loosely(label)).filter(|alike| !alike.is_empty());
            let sender = match alike {
                _ if self.goes_by_position => position,
                Some(alike) => {
                    alike.remove(alike.iter().position(|&column| self.column_labels[column] == *label).unwrap_or(0))
                }
                None => graph.node(&format!("row {position}"))?,
            };
            if !columns_are_named {
                graph.nodes[sender].label = Some(names.of_label(label));
            }
            senders.push(sender);
        }
        let without_row: Vec<&String> =
            columns_of.values().flatten().map(|&column| &self.column_labels[column]).collect();
        if !self.goes_by_position && (!without_row.is_empty() || graph.nodes.len() > self.width) {
            let mut odd: Vec<String> = without_row.into_iter().cloned().collect();
            odd.extend(graph.nodes[self.width..].iter().filter_map(|node| node.label.clone()));
            odd.sort();
            graph.notes.push(format!("Only a row or only a column has {}.", list(odd, 3)));
        }
        Ok(senders)
    }

    pub fn read(&self, table: &Table<'_>) -> Result<Graph> {
        let mut graph = Graph::new(Format::Matrix.name_in_summary());
        graph.notes.push("Each row sends to the columns in which it is not 0.".into());
        graph.notes.extend((self.has_total_column || self.has_total_row).then(|| "Left out the totals.".into()));
        let senders = self.add_nodes(&mut graph)?;
        let rows = table.data_rows().filter(|row| row.as_ref().map_or(true, |row| row.line >= self.first_line));
        for (row, position) in rows.zip(0..) {
            let row = row?;
            match senders.get(position) {
                Some(&sender) => self.add(&row, sender, &mut graph).map_err(|error| error.on_line(Some(row.line)))?,
                None if self.has_total_row => {}
                None => return Err(Error::at(row.line, "This row has no column to go with it.")),
            }
        }
        Ok(graph)
    }

    fn add(&self, row: &Row<'_>, sender: usize, graph: &mut Graph) -> Result<()> {
        let end = self.first_entry() + self.width;
        ensure(row.width() <= end + usize::from(self.has_total_column) && row.cells.len() >= end, || {
            format!("Each row of this matrix needs {}.", count(self.width, "number"))
        })?;
        for (cell, receiver) in row.cells[self.first_entry()..end].iter().zip(0..).filter(|(cell, _)| *cell != "0") {
            let weight = entry(cell).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(cell))))?;
            if weight != 0.0 {
                graph.has_weights |= weight != 1.0;
                graph.edge(sender, receiver, true)?;
            }
        }
        Ok(())
    }
}
