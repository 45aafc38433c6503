//! A table in which each row has a sender, and then all of its receivers.

use std::collections::{HashMap, HashSet};

use super::colons::{self, ColonList};
use super::header::Head;
use super::names::Names;
use super::values::{distinct_count, is_unique};
use super::{ColumnRole, Fit, Plan, Reader, SPACED_NAMES, Table};
use crate::error::{Error, Result};
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph};
use crate::exchange::options::{Format, ReadOptions};
use crate::files::table::{Row, parse_number};

pub(super) fn plan<'a>(table: &Table<'a>, options: &ReadOptions) -> (Fit, Plan<'a>) {
    let data: Vec<&Row<'_>> = table.sample.iter().skip(usize::from(options.header == Some(true))).collect();
    let has_details = data.iter().any(|row| row.cells.iter().any(|cell| cell.starts_with('{')));
    let colons = colons::fit(&data, table.is_spaced());
    let is_named_so = matches!(table.extension, "adjlist" | "adj");
    let (fit, why) = match colons {
        _ if has_details => (Fit::None, ""),
        Fit::Clear | Fit::Possible => (colons, "a colon follows each sender"),
        Fit::None if is_named_so && table.is_spaced() && has_split_names(table, &data) => (Fit::Possible, SPACED_NAMES),
        Fit::None if is_named_so => (Fit::Clear, "the file's name says so"),
        Fit::None if may_have_more_receivers(&data) => {
            (Fit::Possible, "the cells after the second may be more receivers")
        }
        Fit::None => (Fit::None, ""),
    };
    let head = Head { first_line: data.first().map_or(usize::MAX, |row| row.line), ..Head::default() };
    let roles = vec![ColumnRole::Sender, ColumnRole::Receiver];
    let reader = Reader::Adjacency { has_colons: colons != Fit::None };
    (fit, Plan { format: Format::AdjacencyList, why: why.into(), head, roles, reader, question: None })
}

/// Returns whether each sender has one row, and the numbers after the second cell name agents rather than weights.
/// Where names are words, the check after the reading notices more receivers.
fn may_have_more_receivers(data: &[&Row<'_>]) -> bool {
    let names: HashSet<&str> = data.iter().flat_map(|row| [row.cell(0), row.cell(1)]).collect();
    let extras = || data.iter().flat_map(|row| (2..row.width()).map(|column| row.cell(column)));
    let known = extras().filter(|cell| names.contains(cell) && parse_number(cell).is_some()).count();
    let is_ragged = data.iter().any(|row| row.width() != data[0].width());
    // Small whole weights happen to be names too. Signs of that are a number that names no agent, and a number that
    // repeats one in its own row.
    let repeats_a_name =
        data.iter().any(|row| (2..row.width().min(8)).any(|column| row.cells[..column].contains(&row.cells[column])));
    let could_be_weights = known < extras().count() || repeats_a_name || data.len() < 4 || distinct_count(data, 2) < 2;
    let relays = data.iter().any(|row| data.iter().take(100).any(|other| other.cell(1) == row.cell(0)));
    is_unique(data, 0) && 2 * known > extras().count() && (is_ragged || (relays && !could_be_weights))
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

pub(super) fn read<'a>(plan: &Plan<'a>, table: &Table<'a>, has_colons: bool, graph: &mut Graph) -> Result<()> {
    let colon_list = has_colons.then(|| ColonList::of(plan.head.all_data(table), table.is_spaced()));
    let cells_of = |row: &Row<'_>| match &colon_list {
        Some(list) => list.names(row),
        None => Ok(row.cells.iter().map(|cell| cell.trim_end_matches(',').trim_matches(['[', ']']).into()).collect()),
    };
    let names = Names::of(plan.head.all_data(table).flat_map(|row| cells_of(&row).unwrap_or_default()));
    graph.basis = Basis::Guessed;
    graph.notes.push("NetworkX lists an undirected edge only once. If these edges are undirected, say so.".into());
    table.for_each_row(&plan.head, &plan.roles, graph, |row, graph| {
        let cells = cells_of(row)?;
        let sender = names.node(&cells[0], graph)?.ok_or_else(|| Error::new("The row has no sender."))?;
        for cell in &cells[1..] {
            if let Some(receiver) = names.node(cell, graph)? {
                graph.edge(sender, receiver, Direction::Forwards)?;
            }
        }
        Ok(())
    })
}
