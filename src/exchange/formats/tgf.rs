//! The Trivial Graph Format, which yEd writes: nodes with their labels, a line with `#`, and then edges.

use std::collections::HashSet;

use crate::error::Result;
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::Graph;
use crate::limits::MAX_AGENTS;

fn first_word_and_rest(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(first, rest)| (first, rest.trim()))
}

/// Returns whether the text is TGF. An edge list may have a line with only `#` too, as an empty comment, but the lines
/// above it would not declare all the nodes that are named below it.
pub fn fits(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let nodes: Vec<_> =
        lines.by_ref().take(MAX_AGENTS + 1).take_while(|&line| line != "#").map(first_word_and_rest).collect();
    let ids: HashSet<&str> = nodes.iter().map(|&(id, _)| id).collect();
    let mut edges = lines.take(100).peekable();
    ids.len() == nodes.len()
        && nodes.iter().all(|(id, label)| id == label || !ids.contains(label))
        && edges.peek().is_some()
        && edges.all(|line| line.split_whitespace().take(2).filter(|end| ids.contains(end)).count() == 2)
}

pub fn read(text: &str) -> Result<Graph> {
    let mut graph = Graph::new(Format::Tgf);
    let mut is_among_edges = false;
    for (line, number) in text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty()) {
        let (first, rest) = first_word_and_rest(line);
        let mut add = || {
            if is_among_edges {
                let (second, label) = first_word_and_rest(rest);
                let direction = graph.direction_by(&[("label", label)], Direction::Forwards);
                return graph.edge(graph.declared(first)?, graph.declared(second)?, direction);
            }
            let node = graph.declare(first)?;
            graph.nodes[node].set("label", rest);
            Ok(())
        };
        if first == "#" {
            is_among_edges = true;
        } else {
            add().map_err(|error| error.on_line(Some(number)))?;
        }
    }
    Ok(graph)
}
