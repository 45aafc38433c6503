//! A table in which each row has a sender, and then all of its receivers.

use std::collections::{HashMap, HashSet};

use super::names::Names;
use super::values::{distinct_count, is_unique, uses};
use super::{Fit, Plan, Reading, Table};
use crate::error::{Error, Result};
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::files::table::{Row, parse_number};

pub(super) fn assess<'a>(table: &Table<'a>, options: &ReadOptions) -> Reading<'a> {
    let data: Vec<&Row<'_>> = table.sample.iter().skip(usize::from(options.header == Some(true))).collect();
    let bare_colons = bare_colons(&data);
    let first_line = data.first().map_or(usize::MAX, |row| row.line);
    let layout = Layout { first_line, has_bare_colons: bare_colons != Fit::None };
    let (fit, why) = fit(table, &data, bare_colons);
    Reading::new(Format::AdjacencyList, fit, why, Some(Plan::Adjacency(layout)))
}

pub struct Layout {
    pub first_line: usize,
    /// Whether a colon with no space after it ends the sender, as in `a:b,c`.
    has_bare_colons: bool,
}

fn fit(table: &Table<'_>, data: &[&Row<'_>], bare_colons: Fit) -> (Fit, &'static str) {
    let has_details = data.iter().any(|row| row.cells.iter().any(|cell| cell.starts_with('{')));
    if has_details {
        return (Fit::None, "its rows have data in braces");
    } else if !data.is_empty() && data.iter().all(|row| sender_and_first(row.cell(0)).is_some()) {
        return (Fit::Clear, "a colon follows each sender");
    } else if bare_colons != Fit::None {
        return (bare_colons, "a colon follows each sender");
    } else if matches!(table.extension, "adjlist" | "adj") {
        return match table.is_spaced() && has_split_names(table, data) {
            true => (Fit::Possible, super::ends::SPACED_NAMES),
            false => (Fit::Clear, "the file's name says so"),
        };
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
    // The extra cells may be small whole weights that happen to be names too. Signs of that are a number that names no
    // agent, and a number that repeats one in its own row.
    let are_numbers = extras().all(|cell| parse_number(cell).is_some());
    let could_be_weights =
        are_numbers && (known < extras().count() || repeats_a_name || data.len() < 4 || distinct_count(data, 2) < 2);
    if 2 * known > extras().count() && (is_ragged || !could_be_weights) {
        (Fit::Possible, "the cells after the second may be more receivers")
    } else {
        (Fit::None, "the cells after the second name no agents")
    }
}

/// How well it fits that a colon with no space after it ends the sender. Times, ports and `ex:a` have colons too.
fn bare_colons(data: &[&Row<'_>]) -> Fit {
    let mut senders = HashSet::new();
    let mut after_colon = HashSet::new();
    let mut later = HashSet::new();
    for row in data {
        let is_alone = row.width() == 1;
        let Some((sender, first)) = row.cell(0).split_once(':').or(is_alone.then_some((row.cell(0), ""))) else {
            return Fit::None;
        };
        if !senders.insert(sender) {
            return Fit::None;
        }
        after_colon.extend(Some(first).filter(|first| !first.is_empty()));
        later.extend((1..row.width()).map(|column| row.cell(column)));
    }
    let are_numbers = |names: &HashSet<&str>| names.iter().all(|name| parse_number(name).is_some());
    let has_more_colons = after_colon.iter().chain(&later).any(|name| name.contains(':'));
    let has_ports = !are_numbers(&senders) && are_numbers(&after_colon);
    let has_times = are_numbers(&senders) && !are_numbers(&later);
    let shared = senders.intersection(&after_colon).count();
    let has_attributes = shared == 0 && !senders.is_disjoint(&later);
    let may_have_weights = !later.is_empty() && are_numbers(&later) && senders.is_disjoint(&later);
    let may_have_header = data.first().and_then(|row| row.cell(0).split_once(':')).is_some_and(|(one, other)| {
        !after_colon.contains(one) && !later.contains(one) && !senders.contains(other) && !later.contains(other)
    });
    if data.len() < 2 || after_colon.is_empty() || has_more_colons || has_ports || has_times || has_attributes {
        Fit::None
    } else if 2 * shared >= after_colon.len() && !may_have_weights && !may_have_header {
        Fit::Clear
    } else {
        Fit::Possible
    }
}

/// Returns whether names seem to have been split at spaces. NetworkX separates names by spaces even if they hold some,
/// so that "Ann Lee" would be read as Ann, who sends to Lee.
fn has_split_names(table: &Table<'_>, data: &[&Row<'_>]) -> bool {
    let senders: HashSet<&str> = data.iter().map(|row| row.cell(0)).collect();
    let mut words_before = HashMap::<&str, Vec<&str>>::new();
    for row in data {
        for column in 1..row.width() {
            words_before.entry(row.cell(column)).or_default().push(row.cell(column - 1));
        }
    }
    // A name seems split if its second word occurs more than once, and always after the same first word.
    let begins_with_split_name = |row: &&&Row<'_>| {
        let (first, second) = (row.cell(0), row.cell(1));
        let is_bound = |before: &Vec<&str>| before.len() > 1 && before.iter().all(|&word| word == first);
        !senders.contains(second) && parse_number(second).is_none() && words_before.get(second).is_some_and(is_bound)
    };
    let split = data.iter().filter(begins_with_split_name).count();
    // A file from NetworkX begins with a time stamp in a comment, and gives every agent exactly one row, so one split
    // name is proof. In a typed list, an agent with no row may just send nothing, so most rows must seem split.
    let is_stamp = |row: Row<'_>| row.is_comment && row.cells.iter().any(|cell| cell == "GMT");
    if table.rows.clone().take(3).map_while(Result::ok).any(is_stamp) {
        split > 0 || (!data.is_empty() && 2 * senders.len() <= data.len())
    } else {
        split > 1 && 2 * split > data.len()
    }
}

/// Splits `a:` or `a: b` into the sender and its first receiver. The second form is one cell if commas are delimiters.
fn sender_and_first(cell: &str) -> Option<(&str, &str)> {
    cell.strip_suffix(':')
        .map(|sender| (sender, ""))
        .or_else(|| cell.split_once(": "))
        .map(|(one, other)| (one.trim(), other.trim()))
}

impl Layout {
    fn cells(&self, row: &Row<'_>) -> Vec<String> {
        let at_bare_colon = || row.cell(0).split_once(':').filter(|_| self.has_bare_colons);
        let (sender, first) = sender_and_first(row.cell(0)).or_else(at_bare_colon).unwrap_or((row.cell(0), ""));
        let rest = row.cells.iter().skip(1).map(|cell| cell.strip_suffix(',').unwrap_or(cell));
        [sender, first].into_iter().chain(rest).map(|cell| cell.trim_matches(['[', ']']).into()).collect()
    }

    pub fn read(&self, table: &Table<'_>) -> Result<Graph> {
        let data = table.data_rows().filter(|row| row.as_ref().map_or(true, |row| row.line >= self.first_line));
        let names = Names::of(data.clone().map_while(Result::ok).flat_map(|row| self.cells(&row)));
        let mut graph = Graph::new(Format::AdjacencyList.name_in_summary());
        graph.notes.push(
            "NetworkX lists an undirected edge only once. If these are such, say that they are undirected.".into(),
        );
        for row in data {
            let row = row?;
            let mut add = || {
                let cells = self.cells(&row);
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
}
