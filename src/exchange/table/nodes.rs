//! A table of nodes, which gives the agents of a table of edges their names, roles and places.

use std::collections::HashSet;

use super::header::Head;
use super::names::Names;
use super::{ColumnRole, Table};
use crate::error::{Error, Result, ensure};
use crate::exchange::graph::Graph;
use crate::exchange::unused::Part;
use crate::files::table::parse_number;
use crate::words::{count, list, quoted};

pub fn describe(graph: &mut Graph, table: &Table<'_>) -> Result<()> {
    let ids = ["id", "nodeid", "node", "vertex", "key", "name", "label"];
    let found = table.sample.iter().take(4).find_map(|row| Some((row, row.column(&ids).ok()??)));
    let (header, id) = found.ok_or_else(|| Error::new("A table of nodes needs a header with id or name."))?;
    let head = Head::under(header.clone(), None);
    let names = Names::of(head.all_data(table).map(|row| row.cell(id).to_owned()));
    graph.go_by_labels();
    let linked = graph.nodes.len();
    let mut listed = HashSet::new();
    table.for_each_row(&head, &[ColumnRole::OfTheAgent], graph, |row, graph| {
        let node = names.node(row.cell(id), graph)?.ok_or_else(|| Error::new("The row has no id."))?;
        ensure(listed.insert(node), || format!("Two nodes have the id {}.", quoted(row.cell(id))))?;
        for column in (0..header.width()).filter(|&column| column != id && !names.is_nobody(row.cell(column))) {
            graph.nodes[node].set(header.cell(column), row.cell(column));
            // A table of features may have millions of numbers, which need not be kept since they are no names.
            if let Some((heading, value)) = graph.nodes[node].unused.pop_if(|it| parse_number(&it.1).is_some()) {
                graph.unused.add(Part::NodeAttribute, &heading, &value);
            }
        }
        Ok(())
    })?;
    let unlisted: Vec<&str> =
        (0..linked).filter(|node| !listed.contains(node)).map(|node| graph.nodes[node].id.as_str()).collect();
    ensure(unlisted.len() < linked || linked == 0, || {
        let [heading, example] = [header.cell(id), unlisted[0]].map(quoted);
        format!("The column {heading} has none of the names that the edges have, such as {example}.")
    })?;
    let mut note = format!("Took {} from the table of nodes.", count(listed.len(), "node"));
    if !unlisted.is_empty() {
        note += &format!(" It lacks {}.", list(unlisted, 3));
    }
    graph.notes.push(note);
    // Gephi's tables of nodes begin with these two headings, and Gephi draws y upwards.
    graph.y_runs_upwards |= header.cell(0) == "Id" && header.cell(1) == "Label";
    Ok(())
}
