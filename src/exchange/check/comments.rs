//! Finds the agents' names in the comments and titles of a table.

use std::collections::HashSet;

use super::names::{are_alike_as_names, is_prose};
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::exchange::table::unwrapped;
use crate::exchange::unused::Part;
use crate::words::quoted;

/// What a line holds that may be a list of names.
pub struct ListedNames<'a> {
    pub names: Vec<&'a str>,
    /// Whether the line is such a list beyond doubt, rather than a sentence with as many words.
    pub is_sure: bool,
}

/// Reads a line such as `# Ada Ben Cleo` or `names = ['Ada', 'Ben']`. Returns `None` if it is plainly no list of names.
pub fn listed_names(line: &str) -> Option<ListedNames<'_>> {
    const LABELS: [&str; 10] = ["name", "node", "agent", "label", "order", "column", "row", "robot", "vert", "matrix"];
    let line = line.trim_start_matches(['#', '%', '/', ' ']).trim_end_matches([';', '.', ')']);
    let by_word = || line.split_once(" are ").or_else(|| line.split_once(" order "));
    let (label, list) = line.split_once([':', '=', '(']).or_else(by_word).unwrap_or(("", line));
    let is_labelled = LABELS.iter().any(|it| label.to_lowercase().contains(it));
    let separator = ['\t', ',', ';'].into_iter().find(|&it| list.contains(it)).unwrap_or(' ');
    let names = list.split(" and ").flat_map(|part| part.split(separator)).map(unwrapped);
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
    let is_unlike_a_name = |name: &&str| name.split(' ').any(is_prose) || name.contains([':', '=', '(']);
    // A title may have capitals too, but its words are longer than most names.
    let are_short = list.chars().count() < names.len() * if separator == ' ' { 6 } else { 13 };
    let are_numbered = names.iter().all(|name| name.contains(char::is_numeric));
    let is_sure = is_labelled || are_numbered || !list.contains(' ') || (are_alike_as_names(&names) && are_short);
    let is_sentence = !is_sure && !are_alike_as_names(&names) && list.contains(char::is_uppercase);
    let is_list = (is_labelled || label.is_empty()) && are_distinct && !names.iter().any(is_unlike_a_name);
    (is_list && !is_sentence).then_some(ListedNames { names, is_sure })
}

/// Gives the agents of a matrix without labels the names that a line lists, or that stand one beside each row.
/// Returns whether there was such a line.
pub fn take_names(graph: &mut Graph, options: &ReadOptions) -> bool {
    let has_labels = graph.nodes.iter().any(|node| node.label.is_some());
    if graph.format != Format::Matrix || has_labels || options.header == Some(false) {
        return false;
    }
    let lines = graph.unused.values(Part::Lines).to_vec();
    let is_one_word = |line: &&String| line.split([' ', '\t', ',', ';']).count() <= 2;
    let single_words: Vec<String> = lines.iter().filter(is_one_word).cloned().collect();
    let candidates = lines.chunks(1).chain((single_words.len() == graph.nodes.len()).then_some(&single_words[..]));
    // The line that stands nearest to the matrix is the likeliest header.
    for lines in candidates.rev() {
        let text = Vec::from_iter(lines.iter().map(|line| line.trim_start_matches(['#', '%', '/', ' ']))).join(",");
        let Some(ListedNames { names, is_sure }) = listed_names(&text) else { continue };
        if names.len() == graph.nodes.len() && (is_sure || options.header == Some(true)) {
            for (node, name) in graph.nodes.iter_mut().zip(names) {
                node.set("label", name);
            }
            graph.notes.push(format!("Took the names from {}.", quoted(&text)));
            for line in lines {
                graph.unused.take_line(line);
            }
            return true;
        }
    }
    false
}
