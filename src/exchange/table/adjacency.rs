//! A table in which each row has a sender, and then all of its receivers.

use std::collections::HashSet;

use super::names::Names;
use super::values::{distinct_count, is_unique, uses};
use super::{Fit, Plan, Reading, Table};
use crate::error::{Error, Result};
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::files::table::{Row, parse_number};

pub(super) fn assess<'a>(table: &Table<'a>, options: &ReadOptions) -> Reading<'a> {
    let data: Vec<&Row<'_>> = table.sample.iter().skip(usize::from(options.header == Some(true))).collect();
    let plan = Plan::Adjacency(data.first().map_or(usize::MAX, |row| row.line));
    let (fit, why) = fit(table, &data);
    Reading::new(Format::AdjacencyList, fit, why, Some(plan))
}

fn fit(table: &Table<'_>, data: &[&Row<'_>]) -> (Fit, &'static str) {
    let has_details = data.iter().any(|row| row.cells.iter().any(|cell| cell.starts_with('{')));
    if has_details {
        return (Fit::None, "its rows have data in braces");
    } else if matches!(table.extension, "adjlist" | "adj") {
        return (Fit::Clear, "the file's name says so");
    } else if !data.is_empty() && data.iter().all(|row| sender_and_first(row.cell(0)).is_some()) {
        return (Fit::Clear, "a colon follows each sender");
    } else if super::header::misfit(table).is_some() {
        return (Fit::None, "its first row is a header");
    } else if !is_unique(data, 0) {
        return (Fit::None, "a sender has more than one row");
    }
    let names = uses(data, [0, 1]);
    let senders: HashSet<&str> = data.iter().map(|row| row.cell(0)).collect();
    // A header may be shorter than the rows below it.
    let is_even_below = data.iter().skip(1).all(|row| row.width() == data[1].width());
    if data.len() > 2
        && is_even_below
        && !data.iter().flat_map(|row| row.cells.iter().skip(1)).any(|cell| senders.contains(&**cell))
    {
        return (Fit::None, "no sender is ever a receiver");
    }
    let extras = || data.iter().flat_map(|row| (2..row.width()).map(|column| row.cell(column)));
    let known = extras().filter(|cell| names.contains_key(cell)).count();
    let is_ragged = data.iter().any(|row| row.width() != data[0].width());
    let repeats_a_name =
        data.iter().any(|row| (2..row.width().min(8)).any(|column| row.cells[..column].contains(&row.cells[column])));
    // Small whole weights are among the names too, but not all of them are, and they repeat a row's own.
    let are_numbers = extras().all(|cell| parse_number(cell).is_some());
    let could_be_weights =
        are_numbers && (known < extras().count() || repeats_a_name || data.len() < 4 || distinct_count(data, 2) < 2);
    if 2 * known > extras().count() && (is_ragged || !could_be_weights) {
        (Fit::Possible, "the cells after the second may be more receivers")
    } else {
        (Fit::None, "the cells after the second name no agents")
    }
}

/// Of `a:`, or of `a: b` where commas delimit the cells.
fn sender_and_first(cell: &str) -> Option<(&str, &str)> {
    cell.strip_suffix(':')
        .map(|sender| (sender, ""))
        .or_else(|| cell.split_once(": "))
        .map(|(one, other)| (one.trim(), other.trim()))
}

fn cells(row: &Row<'_>) -> Vec<String> {
    let (sender, first) = sender_and_first(row.cell(0)).unwrap_or((row.cell(0), ""));
    let rest = row.cells.iter().skip(1).map(|cell| cell.strip_suffix(',').unwrap_or(cell));
    [sender, first].into_iter().chain(rest).map(|cell| cell.trim_matches(['[', ']']).into()).collect()
}

pub fn read(table: &Table<'_>, first_line: usize) -> Result<Graph> {
    let data = table.data_rows().filter(|row| row.as_ref().map_or(true, |row| row.line >= first_line));
    let names = Names::of(data.clone().map_while(Result::ok).flat_map(|row| cells(&row)));
    let mut graph = Graph::new(Format::AdjacencyList.name_in_summary());
    graph
        .notes
        .push("NetworkX lists an undirected edge only once. If these are such, say that they are undirected.".into());
    for row in data {
        let row = row?;
        let mut add = || {
            let cells = cells(&row);
            let sender = names.node(&cells[0], &mut graph)?.ok_or_else(|| Error::new("The row has no sender."))?;
            for cell in &cells[1..] {
                if let Some(receiver) = names.node(cell, &mut graph)? {
                    graph.edge(sender, receiver, true)?;
                }
            }
            Ok(())
        };
        add().map_err(|error: Error| error.on_line(Some(row.line)))?;
    }
    Ok(graph)
}
