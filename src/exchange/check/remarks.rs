//! Finds a use for the comments and titles of a table that say how it is meant.

use std::collections::HashSet;

use super::names::{are_alike_as_names, is_prose, unwrapped};
use crate::exchange::direction::says_all_undirected;
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::exchange::unused::{Part, plain_words};
use crate::files::table::parse_number;
use crate::words::quoted;

/// What a line holds that may be a list of names.
pub struct ListedNames<'a> {
    pub names: Vec<&'a str>,
    /// Whether the line is such a list beyond doubt, rather than a sentence with as many words.
    pub is_sure: bool,
}

/// Reads a line such as `# Ada Ben Cleo` or `names = ['Ada', 'Ben']`. Returns `None` if it is plainly no list of names.
pub fn listed_names(line: &str) -> Option<ListedNames<'_>> {
    const LABELS: [&str; 9] = ["name", "node", "agent", "label", "order", "column", "row", "robot", "vert"];
    let line = line.trim_start_matches(['#', '%', '/', ' ']).trim_end_matches([';', '.']);
    let (label, list) = line.split_once([':', '=']).unwrap_or(("", line));
    let is_labelled = LABELS.iter().any(|it| plain_words(label).contains(it));
    let separator = ['\t', ',', ';'].into_iter().find(|&it| list.contains(it)).unwrap_or(' ');
    let names: Vec<&str> = list.split(separator).map(unwrapped).filter(|name| !name.is_empty()).collect();
    let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
    let is_unlike_a_name = |name: &&str| name.split(' ').any(is_prose) || name.contains([':', '=', '(']);
    let are_numbers = names.iter().all(|name| parse_number(name).is_some());
    let is_sure = (is_labelled || are_alike_as_names(&names)) && !are_numbers;
    let is_sentence = !is_sure && (are_numbers || list.contains(char::is_uppercase));
    (are_distinct && !is_sentence && !names.iter().any(is_unlike_a_name)).then_some(ListedNames { names, is_sure })
}

/// Gives the agents of a matrix without labels the names that a line lists, or that stand one beside each row.
pub fn take_names(graph: &mut Graph, options: &ReadOptions) {
    let has_labels = graph.nodes.iter().any(|node| node.label.is_some());
    if graph.format != Format::Matrix || has_labels || options.header == Some(false) {
        return;
    }
    let lines = graph.unused.values(Part::Lines).to_vec();
    let single_words: Vec<String> =
        lines.iter().filter(|line| line.split([' ', '\t', ',', ';']).count() <= 2).cloned().collect();
    let candidates = lines.chunks(1).chain((single_words.len() == graph.nodes.len()).then_some(&single_words[..]));
    // The line that stands nearest to the matrix is the likeliest header.
    for lines in candidates.rev() {
        let text = lines.iter().map(|line| line.trim_start_matches(['#', '%', '/'])).collect::<Vec<_>>().join(",");
        let Some(ListedNames { names, is_sure }) = listed_names(&text) else { continue };
        if names.len() == graph.nodes.len() && (is_sure || options.header == Some(true)) {
            for (node, name) in graph.nodes.iter_mut().zip(names) {
                node.set("label", name);
            }
            graph.notes.push(format!("Took the names from {}.", quoted(text.trim())));
            for line in lines {
                graph.unused.take_line(line);
            }
            return;
        }
    }
}

/// Returns the line that says that a table's edges are undirected, if there is one, and takes it as used.
pub fn take_word_on_direction(graph: &mut Graph) -> Option<String> {
    let line =
        graph.unused.values(Part::Lines).iter().find(|it| graph.format.is_table() && says_all_undirected(it))?.clone();
    graph.unused.take_line(&line);
    Some(line)
}
