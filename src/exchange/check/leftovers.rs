//! Whether something that a reading has left unused seems to bear on the links, their direction or the names.

use std::collections::HashSet;

use super::Doubt;
use super::comments::{ListedNames, listed_names};
use super::names::are_alike_as_names;
use crate::exchange::direction::{speaks_of_direction, yes_or_no};
use crate::exchange::graph::{Basis, Graph, Node};
use crate::exchange::options::{Format, ReadOptions};
use crate::exchange::table::{SPACED_NAMES, entry, is_infinite, unwrapped};
use crate::exchange::unused::{Leftover, Part, SAMPLE_SIZE};
use crate::exchange::workbook::UNCALCULATED;
use crate::files::table::{parse_number, whole_number};
use crate::words::{count, plain_words, quoted};

fn has_word(name: &str, beginnings: &str) -> bool {
    plain_words(name).split(' ').any(|word| beginnings.split(' ').any(|it| word.starts_with(it)))
}

/// #N/A is no fault, since it is how a spreadsheet marks a missing value.
pub fn of_faulty_cells(graph: &Graph) -> Option<Doubt> {
    let cell = graph.unused.values(Part::FaultyCells).iter().find(|cell| !cell.starts_with("#N/A"))?;
    let why = match cell.strip_prefix(UNCALCULATED).map(|address| address.trim_matches([' ', '(', ')'])) {
        Some(address) => format!("Cell {address} has a formula with no stored value. Save it in Excel or the like."),
        None => format!("{} is a spreadsheet's error, and stands where a name or a number should.", quoted(cell)),
    };
    Some(Doubt::new(&why, None))
}

pub fn on_links(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    let agents = graph.names();
    let is_agent = |name: &str| parse_number(name).is_none() && (agents.contains(name) || graph.find(name).is_some());
    let lists_agents = |value: &&String| value.split([',', ';', '|']).map(unwrapped).all(is_agent);
    let names_agents = |left: &Leftover| 2 * left.values.iter().filter(lists_agents).count() > left.values.len();
    graph.unused.iter().find_map(|left| match left.part {
        Part::Column(_) | Part::NodeAttribute if names_agents(left) => Some(of_more_links(left, graph, options)),
        Part::Attribute if has_word(&left.name, "edges links arcs") && left.values[0].starts_with("[{") => {
            Some(of_more_links(left, graph, options))
        }
        Part::Column(column) => {
            let says_if_linked = has_word(&left.name, "link edge connect adjacen exist present active enabled");
            let no = left.find(|value| is_infinite(value) || (says_if_linked && yes_or_no(value) == Some(false)))?;
            let remedy = options.with_format(Format::LongMatrix).with_columns(graph.list?.ends, Some(column));
            let remedy = remedy.offered("Leave such rows out", "the column says which links exist");
            Some(Doubt::new(&format!("{} may mean that there is no link.", left.place_of(no)), Some(remedy)))
        }
        Part::Entries => {
            // Matrices of costs may have -1 or a huge number for no link, and so no 0 off the diagonal.
            let is_complete = graph.links.len() + agents.len() == agents.len().pow(2);
            let odd = left.find(|it| parse_number(it).is_some_and(|it| it <= 0.0 || (is_complete && it >= 99.0)))?;
            let why = "may mean something else than a link, as in a Laplacian, or a matrix of costs or of incidence";
            Some(Doubt::new(&format!("The entry {odd} {why}. Only 0 and Inf are read as no link."), None))
        }
        Part::Lines if graph.format.is_table() => left.values.iter().find_map(|line| {
            Some(Doubt::new(&format!("{} {}.", left.phrase(line), line_on_links(line, graph, &agents)?), None))
        }),
        _ => None,
    })
}

fn of_more_links(left: &Leftover, graph: &Graph, options: &ReadOptions) -> Doubt {
    let mut why = format!("{} names agents, and so may hold more links.", left.phrase(""));
    let Some(list) = graph.list.filter(|list| list.ends == [0, 1]) else { return Doubt::new(&why, None) };
    why.extend(list.is_spaced.then(|| format!(" Or {SPACED_NAMES}")));
    let remedy = ReadOptions { header: Some(list.has_header), ..options.with_format(Format::AdjacencyList) };
    Doubt::new(&why, Some(remedy.offered("An adjacency list", "the cells after the second may be more receivers")))
}

/// Returns how a line of a table that was passed over bears on its links, as the rest of a sentence about that line.
fn line_on_links(line: &str, graph: &Graph, agents: &HashSet<&str>) -> Option<&'static str> {
    let words: Vec<&str> = line.split([' ', '\t', ',', ';', '|']).filter(|word| !word.is_empty()).collect();
    let is_a_count = |word: &&str| word.parse().is_ok_and(|it: usize| it == agents.len() || it == graph.edges);
    if words.iter().all(|word| parse_number(word).is_some()) && !words.iter().all(is_a_count) {
        Some("has numbers that count neither the agents nor the edges, and so may be data")
    } else if words.len() > 1 && words[0].starts_with(['#', '%']) && agents.contains(words[0]) {
        Some("may be a comment or a link. Put names that begin like comments in quotes")
    } else {
        // This is how KONECT begins a file in which each side is numbered from 1.
        line.starts_with("% bip ").then_some("says that a number stands for different agents in the two columns")
    }
}

/// Looks at the unused columns of a list together, for signs that the table is no list of links.
pub fn of_shape(graph: &Graph) -> Option<Doubt> {
    let list = graph.list?;
    let agents = graph.names();
    let columns: Vec<&Leftover> = graph.unused.iter().filter(|left| matches!(left.part, Part::Column(_))).collect();
    let unheaded = || columns.iter().filter(|left| left.name.is_empty());
    let of_words = || unheaded().filter(|left| left.values.iter().any(|it| it.starts_with(char::is_alphabetic)));

    // If names were split at their spaces, some rows have more words than others, or no receiver ever sends.
    let senders: HashSet<usize> = graph.links.iter().map(|link| link.0).collect();
    let is_one_sided = graph.edges > 1 && !graph.links.iter().any(|link| senders.contains(&link.1));
    let is_uneven = of_words().any(|left| left.count < graph.edges);
    if list.is_spaced && (is_uneven || (is_one_sided && of_words().count() > 1)) {
        return Some(Doubt::new(SPACED_NAMES, None));
    }
    // A matrix that is read as a list has agents' names above its columns, or an agent 0 and more columns with zeros.
    let is_guessed = graph.basis == Basis::Guessed;
    let headed_by_agents = columns.iter().filter(|it| agents.contains(&*it.name) && parse_number(&it.name).is_none());
    let with_zeros = columns.iter().filter(|left| left.find(|value| entry(value) == Some(0.0)).is_some()).count();
    let is_nearly_square = agents.contains("0") && with_zeros > 1 && graph.edges <= 2 * columns.len() + 2;
    let is_like_entries = is_nearly_square || agents.iter().all(|name| matches!(*name, "0" | "1"));
    let is_large_enough = !columns.is_empty() && (list.has_header || graph.edges > 2);
    if headed_by_agents.count() > 1 || (is_guessed && is_large_enough && is_like_entries) {
        let needs = "as many rows as columns, only numbers, its names in its first column, and one header row";
        return Some(Doubt::new(&format!("This looks like a matrix, not a list. A matrix needs {needs}."), None));
    }
    // A list is seldom wider than long, counting the columns that hold the same kind of thing as its ends.
    let of_ids = unheaded().filter(|left| left.values.iter().all(|value| whole_number(value).is_some())).count();
    let like_the_ends = if agents.iter().all(|it| parse_number(it).is_some()) { of_ids } else { of_words().count() };
    let size = format!("The table has {} but {}.", count(graph.edges, "row"), count(columns.len() + 2, "column"));
    let why = format!("{size} It may be only a matrix's header, or have a link in each column.");
    (is_guessed && like_the_ends >= graph.edges.max(1)).then(|| Doubt::new(&why, None))
}

pub fn on_direction(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    // A file that uses its format's own way to mark undirected edges has no need of another.
    let is_declared = graph.basis == Basis::Declared;
    if options.undirected.is_some() || (is_declared && graph.undirected > 0) || graph.is_symmetric() {
        return None;
    }
    let is_comment = |left: &Leftover| left.part == Part::Lines && !is_declared;
    let may_speak = |left: &&Leftover| matches!(left.part, Part::Column(_) | Part::Attribute) || is_comment(left);
    let place = graph.unused.iter().filter(may_speak).find_map(|left| {
        let is_headed_so = speaks_of_direction(&left.name) || has_word(&left.name, "direction directed richtung");
        let is_initial = |value: &str| value == "U" && has_word(&left.name, "type");
        let value = left.find(|it| is_headed_so || left.name == "arrows" || speaks_of_direction(it) || is_initial(it));
        value.map(|value| left.place_of(value))
    })?;
    let remedy = ReadOptions { undirected: Some(true), ..options.clone() };
    let remedy = remedy.offered("Every edge goes both ways", "each becomes two links");
    let advice = "To give each edge its own way, write ->, <- or <-> in a column or an attribute called direction.";
    Some(Doubt::new(&format!("{place} may say which way edges go. {advice}"), Some(remedy)))
}

pub fn on_names(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    // Agents that have names of their own need no others.
    if graph.nodes.len() < 2 || !graph.nodes.iter().all(Node::is_only_numbered) {
        return None;
    }
    let may_name = |what: &str, remedy: Option<ReadOptions>| {
        let remedy = remedy.map(|it| it.offered("Take the names from there", "the agents are only numbered so far"));
        Doubt::new(&format!("{what} may hold the agents' names."), remedy)
    };
    for Leftover { name, values, .. } in graph.unused.iter().filter(|left| left.part == Part::NodeAttribute) {
        let is_called_so = ["name", "label", "title", "text"].iter().any(|it| name.to_lowercase().contains(it));
        let are_alike = are_alike_as_names(&values.iter().map(String::as_str).collect::<Vec<_>>());
        if values.len() >= graph.nodes.len().min(SAMPLE_SIZE) && (is_called_so || are_alike) {
            let remedy = ReadOptions { names: Some(name.clone()), ..options.clone() };
            return Some(may_name(&format!("The nodes' {}", quoted(name)), Some(remedy)));
        }
    }
    let mut of_names = graph.unused.iter().filter(|left| has_word(&left.name, "name label"));
    if let Some((first, second)) = of_names.next().zip(of_names.next())
        && let (Part::Column(sender), Part::Column(receiver)) = (first.part, second.part)
    {
        let remedy = options.clone().with_columns([sender, receiver], None);
        return Some(may_name(&format!("{} and {}", first.phrase(""), second.phrase("")), Some(remedy)));
    }
    let lines =
        if graph.format.is_table() && options.header.is_none() { graph.unused.values(Part::Lines) } else { &[] };
    let (size, is_matrix) = (graph.nodes.len(), graph.format == Format::Matrix);
    for line in lines {
        let Some(ListedNames { names, is_sure }) = listed_names(line) else { continue };
        let fits = names.len() == size;
        let is_likely = if is_matrix { fits || (is_sure && names.len() + 1 >= size) } else { fits && is_sure };
        if is_likely && names.len() > 2 && parse_number(names[0]).is_none() {
            let remedy = (is_matrix && fits).then(|| ReadOptions { header: Some(true), ..options.clone() });
            return Some(may_name(&format!("The line {}", quoted(line)), remedy));
        }
    }
    // A key such as "1 = Ada, 2 = Ben" may be spread over several lines.
    let words = lines.iter().flat_map(|line| line.split([' ', ',', ':', '=', '\t', '#']));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let keys = words.windows(2).filter(|pair| graph.find(pair[0]).is_some() && are_alike_as_names(&pair[1..]));
    (keys.count() > 2).then(|| may_name("A comment", None))
}
