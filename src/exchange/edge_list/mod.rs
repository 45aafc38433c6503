//! A table with one link a row.

mod columns;

use std::collections::HashMap;

use super::graph::Graph;
use super::matrix;
use crate::error::{Error, Result, ensure};
use crate::files::table::{Row, Rows, parse_number, unguard};
use crate::limits::MAX_AGENTS;
use crate::words::{count, quoted};
use columns::{Columns, headed, unheaded};

pub fn read(text: &str) -> Result<Graph> {
    let rows = Rows::new(text);
    let mut graph = Graph::new("edge list");
    let columns = match headed(&rows)? {
        Some(columns) => columns,
        None => match matrix::read(&rows)? {
            Some(graph) => return Ok(graph),
            None => unheaded(&rows, &mut graph)?,
        },
    };
    let mut comments = HashMap::new();
    let mut lone = 0;
    for row in rows {
        let row = row?;
        if row.is_comment {
            if comments.len() < MAX_AGENTS && row.width() > 1 {
                comments.entry(row.cell(columns.sender).to_owned()).or_insert(row.line);
            }
        } else if row.line >= columns.first_line && columns.header.as_ref().is_none_or(|it| it.cells != row.cells) {
            lone += usize::from(!columns.add(&row, &mut graph).map_err(|error| error.on_line(Some(row.line)))?);
        }
    }
    let named_like_a_comment = graph.nodes.iter().filter(|node| node.id.len() > 1 && node.id.starts_with(['#', '%']));
    if let Some((line, id)) = named_like_a_comment.filter_map(|node| Some((*comments.get(&node.id)?, &node.id))).min() {
        return Err(Error::at(
            line,
            format!("This may be a comment or a link from {}. Put such names in quotes.", quoted(id)),
        ));
    }
    ensure(
        !graph.links.is_empty() || columns.header.is_some() || lone == 0,
        || "No row has both a sender and a receiver. Separate them by a comma, a semicolon, a tab or spaces.",
    )?;
    if columns.header.is_none() {
        doubt_first_link(&mut graph, columns.first_line);
    }
    if lone > 0 {
        graph.notes.push(format!("{} named an agent and no link.", count(lone, "row")));
    }
    Ok(graph)
}

impl Columns<'_> {
    /// Returns whether the row held a link.
    fn add(&self, row: &Row<'_>, graph: &mut Graph) -> Result<bool> {
        let (sender, receiver) = (unguard(row.cell(self.sender)), unguard(row.cell(self.receiver)));
        ensure(!sender.trim().is_empty(), || "The row has no sender.")?;
        let from = graph.node(sender)?;
        if receiver.trim().is_empty() {
            ensure(
                !self.attributes.is_empty() || row.width() == self.sender + 1,
                || "The row has data, but no receiver.",
            )?;
            for &(name, column) in &self.attributes {
                graph.nodes[from].set(name, row.cell(column));
            }
            return Ok(false);
        }
        let to = graph.node(receiver)?;
        let kind = self.kind.map(|column| row.cell(column).to_lowercase());
        graph.has_weights |= row.width() > 2 + usize::from(kind.is_some());
        graph.edge(from, to, !matches!(kind.as_deref(), Some("undirected" | "mutual")))?;
        Ok(true)
    }
}

/// Without a header, a first link that touches no other may be one after all.
fn doubt_first_link(graph: &mut Graph, line: usize) {
    let [first, rest @ ..] = &graph.links[..] else { return };
    let ends = [first.0, first.1];
    let [sender, receiver] = ends.map(|node| &graph.nodes[node].id);
    let is_apart = rest.iter().all(|link| !ends.contains(&link.0) && !ends.contains(&link.1));
    if is_apart && !rest.is_empty() && parse_number(sender).is_none() {
        graph.notes.push(format!(
            "Line {line} was read as a link from {} to {}, which have no other. If it is a header, change it to source,target.",
            quoted(sender),
            quoted(receiver)
        ));
    }
}
