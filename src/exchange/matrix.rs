//! A square table in which a row sends to the columns where it is not 0.

use std::collections::{HashMap, HashSet};

use super::graph::Graph;
use crate::error::{Error, Result, ensure};
use crate::files::table::{Delimiter, Row, Rows, parse_number, unguard};
use crate::words::{count, quoted};

/// How the table is laid out.
struct TableLayout {
    size: usize,
    /// Empty where no row names the columns.
    column_labels: Vec<String>,
    has_row_labels: bool,
    first_line: usize,
}

/// None where the table is no matrix.
pub fn read(rows: &Rows<'_>) -> Result<Option<Graph>> {
    // Up to two titles may stand above it.
    for titles in 0..3 {
        let mut rest = rows.clone().map_while(Result::ok).filter(|row| !row.is_comment).skip(titles);
        let Some(first) = rest.next() else { break };
        if let Some(layout) = TableLayout::of(&first, rest).map_err(|error| error.on_line(Some(first.line)))? {
            return layout.read(rows).map(Some);
        }
        let is_title =
            first.width() == 1 || (rows.delimiter == Delimiter::Spaces && first.width() != rows.usual_width());
        if !is_title {
            break;
        }
    }
    Ok(None)
}

fn entry(cell: &str) -> Option<f64> {
    match cell.to_ascii_lowercase().as_str() {
        "" | "false" | "-" | "na" | "nan" => Some(0.0),
        "true" | "x" => Some(1.0),
        _ => parse_number(cell),
    }
}

impl TableLayout {
    fn of<'a>(first: &Row<'a>, rest: impl Iterator<Item = Row<'a>> + Clone) -> Result<Option<Self>> {
        let Some(second) = rest.clone().next().filter(|_| first.width() > 1) else { return Ok(None) };
        let labels =
            |from: usize| -> Vec<String> { (from..first.width()).map(|it| unguard(first.cell(it)).into()).collect() };
        // One row more than fits is enough to know that the table is not square.
        let below: Vec<String> = rest.clone().take(first.width() + 1).map(|row| unguard(row.cell(0)).into()).collect();
        let are_entries = |row: &Row<'_>, from| (from..row.width()).all(|column| entry(row.cell(column)).is_some());
        let layout = |size, column_labels: Vec<String>, has_row_labels| {
            let first_line = if column_labels.is_empty() { first.line } else { second.line };
            Ok(Some(Self { size, column_labels, has_row_labels, first_line }))
        };
        let head: Vec<Row<'_>> = std::iter::once(first.clone()).chain(rest.take(8)).collect();
        let is_binary =
            head.iter().all(|row| (0..row.width()).all(|it| matches!(parse_number(row.cell(it)), Some(0.0 | 1.0))));
        let (width, height) = (first.width(), below.len() + 1);
        let numbers_below = head[1..].iter().all(|row| are_entries(row, 1));

        for corner in [1, 0] {
            let labels = labels(corner);
            let folded = |labels: &[String]| labels.iter().map(|label| label.to_lowercase()).collect::<HashSet<_>>();
            let same = labels.len() == below.len() && folded(&labels) == folded(&below);
            let fits = second.cells.len() > labels.len() || first.cell(0).is_empty();
            if same && fits && !is_binary && (first.cell(0).is_empty() || (labels.len() > 1 && numbers_below)) {
                // With a number in the corner, 1 2 3 / 2 3 1 / 3 1 2 would pass too.
                if corner == 0 || parse_number(first.cell(0)).is_none() {
                    return layout(labels.len(), labels, true);
                }
            }
        }
        ensure(
            !first.cell(0).is_empty() || second.cell(0).is_empty(),
            || "The empty corner makes this a matrix, but its rows and its columns do not name the same agents.",
        )?;
        let all_entries_below = head[1..].iter().all(|row| are_entries(row, 0));
        let has_zero = head[1..].iter().any(|row| row.cells.iter().take(width).any(|cell| entry(cell) == Some(0.0)));
        let counts_up = (0..2).any(|from| (0..width).all(|it| first.cell(it) == (it + from).to_string()));
        if height == width + 1 && all_entries_below && has_zero && width > 2 && (!are_entries(first, 0) || counts_up) {
            let is_hollow = head[1..].iter().enumerate().all(|(index, row)| entry(row.cell(index)) == Some(0.0));
            if is_hollow || width > 4 {
                return layout(width, labels(0), false);
            }
        }
        if height + 1 == width && height > 2 && numbers_below && are_entries(first, 1) && !are_entries(first, 0) {
            return layout(height, Vec::new(), true);
        }
        if width < 3 || !all_entries_below || !are_entries(first, 0) {
            return Ok(None);
        } else if height != width {
            ensure(!is_binary || height < 3, || {
                format!("This looks like a matrix of {}, but it does not have as many rows.", count(width, "column"))
            })?;
            return Ok(None);
        }
        let is_hollow = head.iter().enumerate().all(|(index, row)| entry(row.cell(index)) == Some(0.0));
        let is_whole = |row: &Row<'_>, column| entry(row.cell(column)).is_some_and(|it| it.fract() == 0.0);
        if is_binary || is_hollow || width > 4 || !head.iter().all(|row| is_whole(row, 0) && is_whole(row, 1)) {
            return layout(width, Vec::new(), false);
        }
        let could_be_links =
            |row: &Row<'_>| row.cell(0) != row.cell(1) && (2..width).all(|it| entry(row.cell(it)) != Some(0.0));
        ensure(head.iter().all(could_be_links), || {
            "This square of numbers may be a matrix or a list of links with weights. \
             Name the matrix's rows and columns, or add the header source,target."
        })?;
        Ok(None)
    }

    fn read(self, rows: &Rows<'_>) -> Result<Graph> {
        let mut graph = Graph::new("adjacency matrix");
        graph.notes.push("Each row sends to the columns in which it is not 0.".into());
        for index in 0..self.size {
            graph.node(&(index + 1).to_string())?;
            graph.nodes[index].label = self.column_labels.get(index).cloned();
        }
        // Rows may come in another order than columns. Of equal labels, the first row goes with the first column.
        let mut columns_of = HashMap::<String, Vec<usize>>::new();
        for (column, label) in self.column_labels.iter().enumerate() {
            columns_of.entry(label.to_lowercase()).or_default().push(column);
        }
        let mut take_column = |label: &str| {
            let alike = columns_of.get_mut(&label.to_lowercase()).filter(|alike| !alike.is_empty())?;
            Some(alike.remove(alike.iter().position(|&column| self.column_labels[column] == label).unwrap_or(0)))
        };
        let offset = usize::from(self.has_row_labels);
        let mut position = 0;
        for row in rows.clone() {
            let row = row?;
            if row.is_comment || row.line < self.first_line {
                continue;
            }
            let mut add = || {
                let label = unguard(row.cell(0));
                let sender = match self.has_row_labels && !self.column_labels.is_empty() {
                    true => take_column(label),
                    false => Some(position).filter(|&position| position < self.size),
                };
                let sender = sender.ok_or_else(|| Error::new("This row has no column to go with it."))?;
                if self.has_row_labels {
                    graph.nodes[sender].label = Some(label.into());
                }
                ensure(row.width() <= self.size + offset && row.cells.len() >= self.size + offset, || {
                    format!("Each row of this matrix needs {}.", count(self.size, "number"))
                })?;
                for receiver in (0..self.size).filter(|receiver| row.cell(receiver + offset) != "0") {
                    let cell = row.cell(receiver + offset);
                    let weight = entry(cell).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(cell))))?;
                    if weight != 0.0 {
                        graph.has_weights |= weight != 1.0;
                        graph.edge(sender, receiver, true)?;
                    }
                }
                Ok(())
            };
            add().map_err(|error: Error| error.on_line(Some(row.line)))?;
            position += 1;
        }
        Ok(graph)
    }
}
