//! A table in which a row sends to the columns where it is not 0.

use std::collections::{HashMap, HashSet};

use super::header::{Head, default_stem};
use super::names::Names;
use super::values::{entry, is_infinite};
use super::{ColumnRole, Fit, Plan, Reader, Table, role_of};
use crate::error::{Error, Result, ensure};
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph};
use crate::exchange::options::{Format, ReadOptions};
use crate::exchange::unused::Part;
use crate::files::table::{Row, parse_number, plain_name, unguard, whole_number};
use crate::limits::MAX_AGENTS;
use crate::words::{count, list, quoted};

/// The labels of a last row or column that only adds up the others.
const TOTALS: &str = "total totals grandtotal rowtotal columntotal sum sums rowsum all degree outdegree indegree summe \
    gesamt gesamtergebnis totale";

#[derive(Default)]
pub struct Labels {
    /// The agents' labels above the columns, and before the rows. Either list is empty if the table has none.
    columns: Vec<String>,
    rows: Vec<String>,
    /// The number of columns that hold entries.
    width: usize,
    /// Whether the n-th row is the n-th column, whatever they are called.
    goes_by_position: bool,
}

pub(super) fn plan<'a>(table: &Table<'a>, options: &ReadOptions) -> Option<(Fit, Plan<'a>)> {
    let mut findings = Vec::new();
    // Up to two title rows may stand above the matrix.
    for (titles, first) in table.sample.iter().enumerate().take(3) {
        let rows = &table.sample[titles..];
        if rows.len() > 1 && first.width() > 1 {
            // Only as many rows as the largest matrix has are read, so that a long list is not read to its end.
            let below = table.data_rows().skip(titles + 1).take(MAX_AGENTS + 3);
            let below: Vec<String> = below.map(|row| unguard(row.cell(0)).into()).collect();
            findings.extend(labelled(rows, &below).filter(|_| options.header != Some(false)));
            findings.extend(unlabelled(&without_remarks(rows), &below, options.header));
        }
        if first.width() > 1 && !(table.is_spaced() && first.width() != table.rows.usual_width()) {
            break;
        }
    }
    findings.into_iter().rev().max_by_key(|(fit, _)| *fit)
}

/// The rows by which a matrix is recognised. A bad cell further down is reported when it is read.
fn first_few<'r, 'a>(rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
    &rows[..rows.len().min(12)]
}

fn is_zero(row: &Row<'_>, column: usize) -> bool {
    entry(row.cell(column)) == Some(0.0)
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

/// Returns the first rows without their remarks. Each row of a matrix has a 0 before those, and few rows of a list do.
fn without_remarks<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let mut first_rows = first_few(rows).to_vec();
    // A first row of names has text in every column, and so does not count.
    let has_text = |row: &Row<'_>, column| entry(row.cell(column)).is_none() && entry(row.cell(1)).is_some();
    let has_numbers = |column| rows.iter().any(|row| parse_number(row.cell(column)).is_some());
    let widest = first_rows.iter().map(Row::width).max().unwrap_or(0);
    if let Some(end) = (3..widest).find(|&column| !has_numbers(column) && rows.iter().any(|row| has_text(row, column)))
        && first_rows[1..].iter().all(|row| (0..end).any(|column| is_zero(row, column)))
    {
        for row in &mut first_rows {
            row.cells.truncate(end);
        }
    }
    first_rows
}

/// Tries to read a matrix with names above its columns and before its rows. `below` has the first cell of each row
/// under the first, also of those beyond the sample.
fn labelled<'a>(rows: &[Row<'a>], below: &[String]) -> Option<(Fit, Plan<'a>)> {
    let first = &rows[0];
    let has_empty_corner = first.cell(0).is_empty();
    // A pivot table names its rows on a line of their own.
    let has_second_header =
        rows.len() > 2 && rows[1].width() == 1 && !has_empty_corner && first.position_of(rows[1].cell(0)).is_none();
    let whole_body = &rows[1 + usize::from(has_second_header)..];
    let body = first_few(whole_body);
    let is_first_name = below.len() > 1 && below[..2] == first.cells[..2] && entry(&below[0]).is_none();
    let is_short = body.iter().all(|row| row.cells.len() == first.width() + 1);
    let lacks_corner = !has_empty_corner && (is_short || is_first_name);
    let has_flags = |column: usize| whole_body.iter().all(|row| matches!(entry(row.cell(column)), Some(0.0 | 1.0)));
    // A number in the corner is allowed only if it is 0 and all entries are 0 or 1. Otherwise a list with the rows
    // 1 2 3, 2 3 1 and 3 1 2 would pass for a labelled matrix.
    let has_own_labels = below.len() > 2 && HashSet::<&String>::from_iter(below).len() + 1 == first.width();
    let has_zero_for_corner = is_zero(first, 0) && has_own_labels && (1..first.width()).all(has_flags);
    let is_filler = ["", "x", "-", ".", "na", "no"].contains(&&*first.cell(0).to_lowercase());
    let begins_with_entry = !lacks_corner && !has_zero_for_corner && !is_filler && entry(first.cell(0)).is_some();
    if is_binary(first_few(rows)) || below.len() > MAX_AGENTS + 2 || begins_with_entry {
        return None;
    }
    let mut column_labels = labels_from(first, usize::from(!lacks_corner));
    let mut row_labels = below[usize::from(has_second_header)..].to_vec();
    let loose_set = |labels: &[String]| labels.iter().map(|label| loosely(label)).collect::<HashSet<_>>();
    let all_rows = loose_set(&row_labels);
    let last_has_no_row = |labels: &[String]| labels.last().is_some_and(|last| !all_rows.contains(&loosely(last)));
    let cells = |column: usize| whole_body.iter().map(move |row| row.cell(column));
    let is_of_remarks = |column| cells(column).any(|cell| entry(cell).is_none()) || cells(column).all(str::is_empty);
    let mut has_remarks = false;
    while column_labels.len() > 2 && last_has_no_row(&column_labels) && is_of_remarks(column_labels.len()) {
        column_labels.pop();
        has_remarks = true;
    }
    // A sum, a count or a mean is never 0 in a row that has entries, but the column of an agent called Sum can be.
    let last = column_labels.len();
    let has_something = |row: &Row<'_>| (1..last).filter_map(|it| entry(row.cell(it))).sum::<f64>() > 0.0;
    let is_an_agent = column_labels.last() == row_labels.last()
        && body.iter().any(|row| parse_number(row.cell(last)) == Some(0.0) && has_something(row));
    for labels in [&mut column_labels, &mut row_labels].into_iter().filter(|labels| labels.len() > 2 && !is_an_agent) {
        labels.pop_if(|label| TOTALS.split(' ').any(|total| total == loosely(label)));
    }

    let width = column_labels.len();
    let (column_set, row_set) = (loose_set(&column_labels), loose_set(&row_labels));
    let shared = column_set.intersection(&row_set).count();
    let is_square = width == row_labels.len();
    let has_numbers = body.iter().all(|row| (1..=width).all(|column| entry(row.cell(column)).is_some()));
    let zeros: usize = body.iter().map(|row| (1..=width).filter(|&column| is_zero(row, column)).count()).sum();
    let is_sparse = 3 * zeros >= width * body.len();
    let is_hollow = body.iter().zip(1..).all(|(row, column)| column > width || is_zero(row, column));
    let is_counted_out = default_stem(&column_labels).is_some() || default_stem(&row_labels).is_some();
    let are_words = column_labels.iter().any(|it| parse_number(it).is_none()) && default_stem(&column_labels).is_none();
    let is_compact = width > 2 && row_set.len() <= 2 * width;
    let is_block = is_compact || (width > 2 && (has_empty_corner || lacks_corner));
    let ends_oddly = last_has_no_row(&column_labels) && !has_flags(width) && (1..width).all(has_flags);
    let goes_by_position = is_square && shared == 0 && is_counted_out && (is_hollow || (is_sparse && width > 2));

    let (fit, why) = if is_square && column_set == row_set && (has_empty_corner || (width > 1 && has_numbers)) {
        (Fit::Clear, "its rows and its columns name the same agents")
    } else if !has_numbers || row_set.len() < row_labels.len() || row_set.contains("") || width < 2 {
        return None;
    } else if goes_by_position {
        (Fit::Clear, "it is a square of numbers, whose n-th row is its n-th column")
    } else if shared > 1 && are_words && ends_oddly {
        (Fit::Possible, "its last column has no row, and other numbers than 0 and 1, but may be an agent's")
    } else if 2 * shared >= column_set.len().min(row_set.len()) && (are_words || (is_sparse && is_compact)) {
        (Fit::Clear, "most of its rows and its columns name the same agents")
    } else if is_block && (is_sparse || is_square) && !has_remarks {
        (Fit::Possible, "it is a block of numbers, but its rows and its columns do not name the same agents")
    } else {
        (Fit::None, "")
    };
    let mut header = first.clone();
    header.cells.splice(0..0, lacks_corner.then_some("".into()));
    let labels = Labels { columns: column_labels, rows: row_labels, width, goes_by_position };
    Some((fit, labels.into_plan(why, Some(header), &body[0])))
}

/// Tries to read a matrix that has names for only its rows, only its columns, or neither.
fn unlabelled<'a>(rows: &[Row<'a>], below: &[String], has_header: Option<bool>) -> Option<(Fit, Plan<'a>)> {
    let (first, rest) = rows.split_first()?;
    let (width, height) = (first.width(), below.len() + 1);
    let plain = Labels { width, goes_by_position: true, ..Labels::default() };
    let is_hollow = |rows: &[Row<'_>]| rows.iter().enumerate().all(|(index, row)| is_zero(row, index));
    // One mistyped cell does not hide a larger matrix, and is reported when that is read.
    let has_entries_below =
        rest.iter().flat_map(|row| &row.cells).filter(|it| entry(it).is_none()).count() <= usize::from(width > 3);

    if height == width + 1 && has_entries_below && has_header != Some(false) {
        let has_zero = rest.iter().any(|row| (0..width.min(row.cells.len())).any(|column| is_zero(row, column)));
        let has_names = !are_entries(first, 0) || default_stem(&first.cells[..width]).is_some();
        let is_clear = has_zero && width > 2 && has_names && (is_hollow(rest) || width > 4);
        if is_clear || has_header == Some(true) {
            let labels = Labels { columns: labels_from(first, 0), ..plain };
            let plan = labels.into_plan("a square of numbers stands under names", Some(first.clone()), &rest[0]);
            return Some((if is_clear { Fit::Clear } else { Fit::None }, plan));
        }
    }
    if height + 1 == width && height > 2 && rows.iter().all(|row| are_entries(row, 1)) && !are_entries(first, 0) {
        let labels = Labels { rows: [&[unguard(first.cell(0)).into()], below].concat(), width: height, ..plain };
        return Some((Fit::Clear, labels.into_plan("it is a square of numbers beside a column of names", None, first)));
    }
    let is_whole = |row: &Row<'_>| (0..2).all(|column| entry(row.cell(column)).is_some_and(|it| it.fract() == 0.0));
    let could_be_link = |row: &Row<'_>| row.cell(0) != row.cell(1) && (2..width).all(|column| !is_zero(row, column));
    // Lists seldom have more than four columns, and hardly ever as many rows as columns then.
    let fit = if !has_entries_below || !are_entries(first, 0) || height != width {
        return None;
    } else if width > 2 && (is_binary(rows) || is_hollow(rows) || width > 4 || !rows.iter().all(is_whole)) {
        Fit::Clear
    } else if width < 3 || rows.iter().all(could_be_link) {
        Fit::None
    } else {
        Fit::Possible
    };
    Some((fit, plain.into_plan("it is a square of numbers", None, first)))
}

impl Labels {
    fn into_plan<'a>(self, why: &str, header: Option<Row<'a>>, first_row: &Row<'_>) -> Plan<'a> {
        let mut roles = vec![ColumnRole::Sender; usize::from(!self.rows.is_empty())];
        roles.extend(std::iter::repeat_n(ColumnRole::Entries, self.width));
        // Where agents have no labels, further columns are their attributes, so that one can give them names.
        roles.push(if self.rows.is_empty() && header.is_none() { ColumnRole::OfTheAgent } else { ColumnRole::Ignored });
        let head = Head { header, ends: None, first_line: first_row.line };
        Plan { format: Format::Matrix, why: why.into(), head, roles, reader: Reader::Matrix(self), question: None }
    }

    /// Makes a node of each column, and returns the node of each row.
    fn add_nodes(&self, graph: &mut Graph) -> Result<Vec<usize>> {
        let names = Names::of(self.columns.iter().chain(&self.rows));
        // Rows may come in another order than columns. Of equal labels, the first row goes with the first column.
        let mut columns_of = HashMap::<String, Vec<usize>>::new();
        for column in 0..self.width {
            graph.node(&(column + 1).to_string())?;
            if let Some(label) = self.columns.get(column) {
                graph.nodes[column].label = Some(names.of_label(label));
                columns_of.entry(loosely(label)).or_default().push(column);
            }
        }
        if self.rows.is_empty() {
            return Ok((0..self.width).collect());
        }
        let columns_are_named =
            self.goes_by_position && !self.columns.is_empty() && default_stem(&self.columns).is_none();
        let mut senders = Vec::new();
        for (position, label) in self.rows.iter().enumerate() {
            let sender = match columns_of.get_mut(&loosely(label)).filter(|alike| !alike.is_empty()) {
                _ if self.goes_by_position => position,
                Some(alike) => alike.remove(alike.iter().position(|&it| self.columns[it] == *label).unwrap_or(0)),
                None => graph.node(&format!("row {position}"))?,
            };
            if !columns_are_named {
                graph.nodes[sender].label = Some(names.of_label(label));
            }
            senders.push(sender);
        }
        let mut odd: Vec<usize> = columns_of.into_values().flatten().chain(self.width..graph.nodes.len()).collect();
        if !self.goes_by_position && !odd.is_empty() {
            odd.sort();
            let odd = list(odd.into_iter().map(|node| graph.nodes[node].shown_name()), 3);
            graph.notes.push(format!("Only a row or only a column has {odd}."));
        }
        Ok(senders)
    }

    pub(super) fn read<'a>(&self, plan: &Plan<'a>, table: &Table<'a>, graph: &mut Graph) -> Result<()> {
        graph.basis = if self.rows.is_empty() || self.columns.is_empty() { Basis::Guessed } else { Basis::Headed };
        graph.notes.push("Each row sends to the columns in which it is not 0 or Inf.".into());
        let mut senders = self.add_nodes(graph)?.into_iter();
        let start = usize::from(!self.rows.is_empty());
        let end = start + self.width;
        table.for_each_row(&plan.head, &plan.roles, graph, |row, graph| {
            // Only a row of totals can follow the agents' rows.
            let Some(sender) = senders.next() else {
                graph.unused.add_line(row.text);
                return Ok(());
            };
            let has_more_entries = plan.head.heading(end).is_empty() && parse_number(row.cell(end)).is_some();
            let is_whole = row.cells.len() >= end && !has_more_entries;
            ensure(is_whole, || format!("Each row of this matrix needs {}.", count(self.width, "number")))?;
            // Where Inf stands for no link, a 0 off the diagonal may be a link that costs nothing.
            let has_costs = row.cells.iter().any(|cell| is_infinite(cell));
            for (cell, receiver) in row.cells[start..end].iter().zip(0..).filter(|(cell, _)| *cell != "0" || has_costs)
            {
                let weight = entry(cell).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(cell))))?;
                if weight != 0.0 {
                    graph.edge(sender, receiver, Direction::Forwards)?;
                }
                if !matches!(weight, 0.0 | 1.0) || (has_costs && receiver != sender && parse_number(cell) == Some(0.0))
                {
                    graph.unused.add(Part::Entries, "", unguard(cell));
                }
            }
            for column in (end..row.width()).filter(|&column| role_of(&plan.roles, column) == ColumnRole::OfTheAgent) {
                graph.nodes[sender].set(&format!("column {}", column + 1), row.cell(column));
            }
            Ok(())
        })
    }
}
