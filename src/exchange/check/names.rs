//! Whether the names of a reading look like names.

use std::collections::HashSet;

use super::Doubt;
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph, Node};
use crate::exchange::options::ReadOptions;
use crate::exchange::table::{entry, is_infinite, unwrapped};
use crate::files::table::parse_number;
use crate::words::quoted;

/// These words head a table or a part of one, and are hardly ever names.
const HEADINGS: &str = "id label total nodes edges links vertices";
/// These occur in titles, footers and code. They are names only in a network of words.
const PROSE: &str =
    "of the this not and for with are was from on by matrix adjacency network graph target receiver import";

fn is_among(word: &str, words: &str) -> bool {
    // A short word in capitals may be a code, as ON is for Ontario.
    (word.len() > 3 || word.contains(char::is_lowercase)) && words.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

pub fn is_prose(word: &str) -> bool {
    is_among(word, PROSE) || is_among(word, HEADINGS)
}

/// Returns whether words are like a set of names: all begin with a capital, all have a digit, or all are one letter.
pub fn are_alike_as_names(words: &[&str]) -> bool {
    let all = |is_so: fn(&str) -> bool| words.iter().all(|word| is_so(word) && word.starts_with(char::is_alphabetic));
    all(|word| !word.starts_with(char::is_lowercase))
        || all(|word| word.contains(char::is_numeric))
        || all(|word| word.chars().count() == 1)
}

pub fn doubt(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    if graph.basis == Basis::Declared {
        return None;
    }
    let agents = graph.names();
    let like = |name: &str, what: &str| format!("{} looks like {what}, and not like a name.", quoted(name));
    let as_header = ReadOptions { header: Some(true), ..options.clone() };
    let as_header = as_header.offered("Take it for a header", "that row names the columns, or counts agents and links");
    let mut link_counts = vec![0; graph.nodes.len()];
    for agent in graph.links.iter().flat_map(|&(sender, receiver)| [sender, receiver]) {
        link_counts[agent] += 1;
    }
    for (index, name) in graph.nodes.iter().map(Node::shown_name).enumerate() {
        if let Some(what) = likeness(name, graph.basis, &agents) {
            let may_be_header = index < 2 && is_prose(name) && options.header.is_none();
            return Some(Doubt::new(&like(name, what), may_be_header.then_some(as_header)));
        } else if let Some(separator) = separator_of_list(name, &agents) {
            let remedy = ReadOptions { split: Some(separator.into()), ..options.clone() };
            let remedy = remedy.offered("Split the cells", "each name in a cell gets a link of its own");
            let can_split = graph.list.is_some() && options.split.is_none();
            return Some(Doubt::new(&like(name, "a list of agents"), can_split.then_some(remedy)));
        }
    }
    if let Some([first, second]) = header_among_links(graph, &link_counts).filter(|_| options.header.is_none()) {
        let why = format!("The first row has {first} and {second}, which may be a header or a link of its own.");
        return Some(Doubt::new(&why, Some(as_header)));
    }
    outsider(graph, &link_counts).map(|(name, what)| Doubt::new(&like(name, what), None))
}

/// Returns the first row's two names, in quotes, if that row was read as a link but may be the list's header.
fn header_among_links(graph: &Graph, link_counts: &[usize]) -> Option<[String; 2]> {
    let list = graph.list.filter(|list| !list.has_header && graph.edges > 2 && graph.links.first() == Some(&(0, 1)))?;
    let names = [0, 1].map(|agent| graph.nodes[agent].shown_name());
    let others = || graph.nodes[2..].iter().map(Node::shown_name);
    let is_strange = |agent: usize| {
        let stem = names[agent].trim_end_matches(|letter: char| letter.is_ascii_digit());
        let are_letters = |other: &str| other.chars().count() == 1 && names[agent].chars().count() == 1;
        let is_like = |other: &str| (stem != names[agent] && other.starts_with(stem)) || are_letters(other);
        link_counts[agent] == 1 && parse_number(names[agent]).is_none() && !others().any(is_like)
    };
    let joined =
        graph.links.iter().filter(|&&(sender, receiver)| link_counts[sender] + link_counts[receiver] > 2).count();
    let (agents, rows) = (graph.nodes.len() - link_counts[..2].iter().filter(|&&it| it == 1).count(), graph.edges - 1);
    let is_doubtful = match names.map(|name| name.parse::<usize>().ok()) {
        // The row 0,1 may be the default header of pandas, but a path or a tree from agent 0 begins like this too.
        [Some(0), Some(1)] => !list.is_spaced && link_counts[0] == 1 && rows >= agents,
        // Some lists begin with their numbers of agents and of links.
        [Some(first), Some(second)] => (first >= agents && second == rows) || (first, second) == (rows, agents),
        _ => is_strange(0) && is_strange(1) && 2 * joined >= graph.links.len(),
    };
    is_doubtful.then(|| names.map(quoted))
}

/// Returns what a name looks like instead of a name. Under a header that names both ends, more is taken on trust.
fn likeness(name: &str, basis: Basis, agents: &HashSet<&str>) -> Option<&'static str> {
    let is_mark = |mark: char| mark.is_ascii_punctuation() || ('─'..='╿').contains(&mark) || mark == ' ';
    let is_unbalanced = |[open, close]: [char; 2]| name.matches(open).count() != name.matches(close).count();
    let is_bullet = |word: &str| word.ends_with(['-', '*', '•', '.']) && !word.contains(char::is_alphabetic);
    let is_syntax = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>']].into_iter().any(is_unbalanced)
        || (name.trim_end_matches('=').contains('=') && !name.contains("://"))
        || name.ends_with([';', ':', ',', '\\', '>'])
        || name.contains(['"', '\t'])
        || (name.starts_with('\'') && name.ends_with('\''))
        || name.split_once(' ').is_some_and(|(first, _)| is_bullet(first));
    let is_id = name.bytes().all(|digit| digit.is_ascii_hexdigit()) || matches!(name, "NA" | "x" | "X");
    let are_entries = !is_id && name.split([' ', ',', ';', '&']).all(|word| entry(word).is_some());
    let holds_agent = name.ends_with(')') && name.split(['(', ')']).any(|part| agents.contains(part.trim()));
    let is_guessed = basis == Basis::Guessed;
    if name.chars().all(is_mark) || Direction::of_arrow(name).is_some() {
        Some("a rule or an arrow")
    } else if is_infinite(name) || (is_guessed && are_entries) {
        Some("a weight or a matrix's entry")
    } else if holds_agent || name.contains(" # ") {
        Some("another agent with a remark")
    } else if is_among(name, HEADINGS) || (is_guessed && is_prose(name)) {
        Some("a word of a heading")
    } else {
        (is_guessed && is_syntax).then_some("a piece of syntax")
    }
}

/// Finds an agent that a count or a remark beside the data may have given, since it is unlike the agents with links.
fn outsider<'g>(graph: &'g Graph, link_counts: &[usize]) -> Option<(&'g str, &'static str)> {
    let agents = || graph.nodes.iter().map(Node::shown_name).zip(link_counts);
    let linked = || agents().filter(|&(_, &links)| links > 0).map(|(name, _)| name);
    let most_spaces = linked().map(|name| name.matches(' ').count()).max()?;
    let all_begin_plainly = linked().all(|name| name.starts_with(char::is_alphanumeric));
    let numbers = agents().filter(|(name, _)| name.parse::<usize>().is_ok()).count();
    for (index, (name, &links)) in agents().enumerate() {
        let is_odd = name.contains(": ") || (all_begin_plainly && !name.starts_with(char::is_alphanumeric));
        let is_outermost = (index < 2 || index + 1 == graph.nodes.len()) && graph.list.is_some();
        let Ok(number) = name.parse::<usize>() else {
            if links == 0 && (is_odd || name.matches(' ').count() > most_spaces + 1) {
                return Some((name, "a remark"));
            }
            continue;
        };
        // A list may begin with its numbers of agents and of links, or end with the row "0 0".
        let is_mark = if index < 2 { [graph.edges, graph.nodes.len() - 1].contains(&number) } else { number == 0 };
        if is_outermost
            && ((is_mark && links == 0 && graph.basis == Basis::Guessed)
                || (numbers == 1 && links < 2 && graph.nodes.len() > 3))
        {
            return Some((name, "a count"));
        }
    }
    None
}

/// Returns what parts the names, if `name` seems to be a list of other agents.
fn separator_of_list(name: &str, agents: &HashSet<&str>) -> Option<&'static str> {
    let is_agent = |part: &str| unwrapped(part) != name && agents.contains(unwrapped(part));
    // Spaces and the like occur within names too, so with them every part must be an agent.
    let strong = ["|", ";", ",", "\n"].into_iter().find(|it| name.contains(it) && name.split(it).any(is_agent));
    let weak = || [",", " and ", "/", "&", "+", " "].into_iter().find(|it| name.split(it).all(is_agent));
    strong.or_else(weak)
}
