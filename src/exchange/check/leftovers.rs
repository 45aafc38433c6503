//! Whether something that a reading has left unused seems to bear on the links, their direction or the names.

use std::collections::HashSet;

use super::Doubt;
use super::names::{are_alike_as_names, unwrapped};
use super::remarks::listed_names;
use crate::exchange::direction::{speaks_of_direction, yes_or_no};
use crate::exchange::graph::{Basis, Graph, Node};
use crate::exchange::options::{Format, ReadOptions};
use crate::exchange::table::{SPACED_NAMES, entry, is_infinite};
use crate::exchange::unused::{Leftover, Part, plain_words};
use crate::exchange::workbook::UNCALCULATED;
use crate::files::table::{parse_number, whole_number};
use crate::words::{count, quoted};

fn has_word(name: &str, beginnings: &str) -> bool {
    plain_words(name).split(' ').any(|word| beginnings.split(' ').any(|it| word.starts_with(it)))
}

pub fn of_faulty_cells(graph: &Graph) -> Option<Doubt> {
    let cell = graph.unused.values(Part::FaultyCells).first()?;
    Some(Doubt::new(match cell.strip_prefix(UNCALCULATED).map(|address| address.trim_matches([' ', '(', ')'])) {
        Some(address) => format!("Cell {address} has a formula with no stored value. Open the workbook and save it."),
        None => format!("{} is a spreadsheet's error, and stands where a name or a number should.", quoted(cell)),
    }))
}

pub fn on_links(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    let agents = graph.names();
    let is_agent = |name: &str| parse_number(name).is_none() && (agents.contains(name) || graph.find(name).is_some());
    let is_complete = graph.links.len() + graph.nodes.len() == graph.nodes.len().pow(2);
    for left in graph.unused.iter() {
        let naming =
            left.values.iter().filter(|value| value.split([',', ';', '|']).map(unwrapped).all(is_agent)).count();
        let doubt = match left.part {
            Part::Column(_) | Part::NodeAttribute if 2 * naming > left.values.len() => {
                let remedy = graph.list.filter(|list| list.ends == [0, 1]).map(|list| {
                    let options =
                        ReadOptions { header: Some(list.has_header), ..options.with_format(Format::AdjacencyList) };
                    options.offered("An adjacency list", "the cells after the second may be more receivers")
                });
                let or_else = if graph.list.is_some_and(|it| it.is_spaced) {
                    format!(" Or {SPACED_NAMES}")
                } else {
                    String::new()
                };
                Some(
                    Doubt::new(format!("{} names agents, and so may hold more links.{or_else}", left.phrase("")))
                        .or(remedy),
                )
            }
            Part::Column(column) => {
                let says_if_linked = has_word(&left.name, "link edge connect adjacen exist present active enabled");
                let no = left.find(|value| is_infinite(value) || (says_if_linked && yes_or_no(value) == Some(false)));
                no.zip(graph.list).map(|(value, list)| {
                    let options = options.with_format(Format::LongMatrix).with_columns(list.ends, Some(column));
                    let remedy = options.offered("Leave such rows out", "the column says which links exist");
                    Doubt::new(format!("{} may mean that there is no link.", left.place_of(value))).or(remedy)
                })
            }
            Part::Entries => {
                // Matrices of costs may have -1 or a huge number for no link, and so no 0 off the diagonal.
                let is_odd = |number: f64| number <= 0.0 || (is_complete && number >= 99.0);
                let why =
                    "may mean something else than a link, as in a matrix of costs, a Laplacian or an incidence matrix";
                let odd = left.find(|value| parse_number(value).is_some_and(is_odd));
                odd.map(|value| Doubt::new(format!("The entry {value} {why}. Only 0 and Inf are read as no link.")))
            }
            Part::Lines if graph.format.is_table() => left.values.iter().find_map(|line| {
                Some(Doubt::new(format!("{} {}.", left.phrase(line), line_on_links(line, graph, &agents)?)))
            }),
            Part::Attribute if has_word(&left.name, "edges links arcs") && left.values[0].starts_with("[{") => {
                Some(Doubt::new(format!("{} may hold more links.", left.phrase(""))))
            }
            _ => None,
        };
        if doubt.is_some() {
            return doubt;
        }
    }
    of_shape(graph, &agents)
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
fn of_shape(graph: &Graph, agents: &HashSet<&str>) -> Option<Doubt> {
    let list = graph.list?;
    let columns: Vec<&Leftover> = graph.unused.iter().filter(|left| matches!(left.part, Part::Column(_))).collect();
    let how_many = |is_so: &dyn Fn(&Leftover) -> bool| columns.iter().filter(|left| is_so(left)).count();
    let has_words =
        |left: &Leftover| left.name.is_empty() && left.find(|it| it.starts_with(char::is_alphabetic)).is_some();
    let has_ids = |left: &Leftover| left.name.is_empty() && left.find(|it| whole_number(it).is_none()).is_none();
    let has_entries =
        |left: &Leftover| left.find(|it| entry(it).is_none()).is_none() && left.find(|it| it == "0").is_some();

    let senders: HashSet<usize> = graph.links.iter().map(|link| link.0).collect();
    let is_one_sided = !graph.links.iter().any(|link| senders.contains(&link.1));
    let has_spare_words =
        how_many(&|left| has_words(left) && left.count < graph.edges) > 0 || (is_one_sided && how_many(&has_words) > 1);
    let is_guessed = graph.basis == Basis::Guessed;
    let is_nearly_square = agents.contains("0") && how_many(&has_entries) > 1 && graph.edges <= 2 * columns.len() + 2;
    let has_only_flags =
        agents.iter().all(|it| matches!(*it, "0" | "1")) && !columns.is_empty() && (list.has_header || graph.edges > 2);
    let headed_by_agents = how_many(&|left| agents.contains(&*left.name) && parse_number(&left.name).is_none());
    let like_the_ends =
        how_many(if agents.iter().all(|it| parse_number(it).is_some()) { &has_ids } else { &has_words });
    if list.is_spaced && has_spare_words {
        Some(Doubt::new(SPACED_NAMES))
    } else if is_guessed && like_the_ends >= graph.edges.max(1) && (graph.edges < 3 || !is_nearly_square) {
        let size = format!("{} but {}", count(graph.edges, "row"), count(columns.len() + 2, "column"));
        Some(Doubt::new(format!(
            "The table has {size}. It may be only a matrix's header, or have a link in each column."
        )))
    } else {
        let needs = "as many rows as columns, its names in its first column, and at most one header row";
        let is_like_a_matrix = headed_by_agents > 1 || (is_guessed && (is_nearly_square || has_only_flags));
        is_like_a_matrix
            .then(|| Doubt::new(format!("This looks like a matrix rather than a list. A matrix needs {needs}.")))
    }
}

pub fn on_direction(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    // A file that uses its format's own way to mark undirected edges has no need of another.
    let is_declared = graph.basis == Basis::Declared;
    if options.undirected.is_some() || (is_declared && graph.undirected > 0) || graph.is_symmetric() {
        return None;
    }
    let place = graph.unused.iter().find_map(|left| {
        let is_headed_so = left.name == "arrows"
            || speaks_of_direction(&left.name)
            || has_word(&left.name, "direction directed richtung");
        let may_speak =
            matches!(left.part, Part::Column(_) | Part::Attribute) || (left.part == Part::Lines && !is_declared);
        Some(left.place_of(left.find(|value| may_speak && (is_headed_so || speaks_of_direction(value)))?))
    })?;
    let remedy = ReadOptions { undirected: Some(true), ..options.clone() };
    let remedy = remedy.offered("Every edge goes both ways", "each becomes two links");
    Some(Doubt::new(format!("{place} may say which way edges go.")).or(remedy))
}

pub fn on_names(graph: &Graph, options: &ReadOptions) -> Option<Doubt> {
    // Agents that have names of their own need no others.
    if graph.nodes.len() < 2 || !graph.nodes.iter().all(Node::is_only_numbered) {
        return None;
    }
    let may_name = |what: String| Doubt::new(format!("{what} may hold the agents' names."));
    let take_them = |options: ReadOptions, why| options.offered("Take the names from there", why);
    for (attribute, _) in &graph.nodes[0].unused {
        let values: HashSet<&str> = graph.nodes.iter().filter_map(|node| node.unused_value(attribute)).collect();
        let is_called_so = ["name", "label", "title", "text"].iter().any(|it| attribute.to_lowercase().contains(it));
        if values.len() == graph.nodes.len() && (is_called_so || are_alike_as_names(&Vec::from_iter(values))) {
            let remedy =
                take_them(ReadOptions { names: Some(attribute.clone()), ..options.clone() }, "no two are alike");
            return Some(may_name(format!("The nodes' {}", quoted(attribute))).or(remedy));
        }
    }
    let mut of_names = graph.unused.iter().filter(|left| has_word(&left.name, "name label"));
    if let Some((first, second)) = of_names.next().zip(of_names.next())
        && let (Part::Column(sender), Part::Column(receiver)) = (first.part, second.part)
    {
        let remedy = take_them(options.clone().with_columns([sender, receiver], None), "the first of the two sends");
        return Some(may_name(format!("{} and {}", first.phrase(""), second.phrase(""))).or(remedy));
    }
    if !graph.format.is_table() || options.header.is_some() {
        return None;
    }
    let lines = graph.unused.values(Part::Lines);
    for line in lines {
        let Some(listed) = listed_names(line).filter(|listed| listed.names.len() > 2) else { continue };
        let difference = listed.names.len().abs_diff(graph.nodes.len());
        let is_matrix = graph.format == Format::Matrix;
        let remedy = take_them(ReadOptions { header: Some(true), ..options.clone() }, "it has a word for each row");
        if (is_matrix && difference == 0) || (listed.is_sure && difference <= usize::from(is_matrix)) {
            return Some(
                may_name(format!("The line {}", quoted(line))).or((is_matrix && difference == 0).then_some(remedy)),
            );
        }
    }
    // A key such as "1 = Ada, 2 = Ben" may be spread over several lines.
    let words: Vec<&str> =
        lines.iter().flat_map(|it| it.split([' ', ',', ':', '=', '\t', '#'])).filter(|it| !it.is_empty()).collect();
    let keys = words.windows(2).filter(|pair| graph.find(pair[0]).is_some() && are_alike_as_names(&pair[1..]));
    (keys.count() > 2).then(|| may_name("A comment".into()))
}
