//! Finds which columns hold a link's ends, and where the links begin.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::exchange::graph::Graph;
use crate::files::table::{Delimiter, Row, Rows, SAMPLE_ROWS, parse_number};
use crate::words::quoted;

const SENDERS: &[&str] = &[
    "source",
    "sender",
    "from",
    "src",
    "sourceid",
    "sourcenode",
    "senderid",
    "fromid",
    "fromnode",
    "fromnodeid",
    "origin",
    "node1",
    "vertex1",
    "id1",
];
const RECEIVERS: &[&str] = &[
    "target",
    "receiver",
    "to",
    "dst",
    "targetid",
    "targetnode",
    "receiverid",
    "toid",
    "tonode",
    "tonodeid",
    "destination",
    "dest",
    "recipient",
    "observer",
    "node2",
    "vertex2",
    "id2",
];
/// Each word could be an agent's name, so these count as a header only together: sender, receiver.
const PAIRS: &[(&str, &str)] = &[
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("ego", "alter"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("source", "cible"),
    ("origen", "destino"),
    ("origem", "destino"),
];
/// These describe the agent in the sender's column.
const AGENT_COLUMNS: [&str; 4] = ["role", "attack", "x", "y"];

pub struct Columns<'a> {
    pub sender: usize,
    pub receiver: usize,
    /// Gephi's "Type": Directed or Undirected.
    pub kind: Option<usize>,
    pub attributes: Vec<(&'static str, usize)>,
    pub header: Option<Row<'a>>,
    pub first_line: usize,
}

/// Looks for a row that names both ends, above the data.
pub fn headed<'a>(rows: &Rows<'a>) -> Result<Option<Columns<'a>>> {
    let usual = rows.usual_width();
    let mut data_rows = 0;
    let mut in_comment = None;
    for row in rows.clone().take(SAMPLE_ROWS) {
        let mut row = row?;
        if row.is_comment && !row.cell(0).contains(char::is_alphanumeric) {
            row.cells.remove(0);
        }
        let is_prose = (row.is_comment || rows.delimiter == Delimiter::Spaces) && row.width() != usual;
        let ends = match row.column(SENDERS).and_then(|sender| Ok(sender.zip(row.column(RECEIVERS)?))) {
            Err(_) if is_prose => None,
            ends => ends?.filter(|&(sender, receiver)| !is_prose || sender + receiver == 1),
        };
        if let Some((sender, receiver)) = ends {
            let attribute = |name| row.column(&[name]).map(|column| Some((name, column?))).transpose();
            let attributes = AGENT_COLUMNS.into_iter().filter_map(attribute).collect::<Result<_>>()?;
            let kind = row.column(&["type"])?;
            let (first_line, header) = (row.line + 1, Some(row.clone()));
            let columns = Columns { sender, receiver, kind, attributes, first_line, header };
            if !row.is_comment {
                return Ok(Some(columns));
            } else if data_rows == 0 {
                in_comment = Some(columns);
            }
        } else if !row.is_comment && row.width() == usual {
            // A title and a subtitle may be as wide as the data.
            data_rows += 1;
            if data_rows > 2 {
                break;
            }
        }
    }
    Ok(in_comment)
}

/// Takes the first two columns, and skips leading rows that are unlike the rest.
pub fn unheaded<'a>(rows: &Rows<'a>, graph: &mut Graph) -> Result<Columns<'a>> {
    let sample: Vec<Row<'_>> = rows.sample().collect();
    if let Some((first, rest)) = sample.split_first() {
        check_not_half_a_header(first, rest)?;
    }
    let sender = sample.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    let is_number = |row: &Row<'_>, column| parse_number(row.cell(column)).is_some();
    let names_ends = |index: usize, ends: [usize; 2]| {
        names_two_columns(ends.map(|column| sample[index].cell(column)), &sample[index + 1..])
    };
    let (forwards, backwards) = ([sender, sender + 1], [sender + 1, sender]);
    let is_heading = |index: usize| {
        let (row, rest) = (&sample[index], &sample[index + 1..]);
        let recurs = |column| {
            rest.iter().any(|it| it.cell(sender) == row.cell(column) || it.cell(sender + 1) == row.cell(column))
        };
        // Up to two more headings may lie between this row and the data.
        let data = &rest[rest.len().saturating_sub(2).min(2)..];
        let heads_numbers = |column| {
            !row.cell(column).is_empty() && !is_number(row, column) && data.iter().all(|it| is_number(it, column))
        };
        let is_unlike = row.width() < sender + 2
            || (heads_numbers(sender) && heads_numbers(sender + 1))
            || (rest.len() > 1 && heads_numbers(sender + 2))
            || names_ends(index, forwards)
            || names_ends(index, backwards)
            || (rows.delimiter == Delimiter::Spaces
                && !is_number(row, sender)
                && data.iter().all(|it| it.width() < row.width()));
        !rest.is_empty() && is_unlike && !recurs(sender) && !recurs(sender + 1)
    };
    let skipped = (0..sample.len().min(4)).take_while(|&index| is_heading(index)).count();
    let (headings, data) = sample.split_at(skipped);
    for row in headings {
        graph.notes.push(format!("Took line {} for a heading: {}.", row.line, quoted(row.cells.join(" ").trim())));
    }
    check_not_adjacency_list(data, sender)?;
    let first_line = data.first().map_or(1, |row| row.line);
    let named = [forwards, backwards].into_iter().find(|&ends| skipped > 0 && names_ends(skipped - 1, ends));
    let [sender, receiver] = named.unwrap_or(forwards);
    graph.notes.push(match headings.last().filter(|_| named.is_some()) {
        Some(row) => format!("Links lead from {} to {}.", quoted(row.cell(sender)), quoted(row.cell(receiver))),
        None => format!(
            "No header names the columns, so took sender and receiver from the first two, from line {first_line} on."
        ),
    });
    Ok(Columns { sender, receiver, kind: None, attributes: Vec::new(), header: None, first_line })
}

/// Whether two cells are like "Person A" and "Person B", with no agent below named in that way, or a known pair.
fn names_two_columns(cells: [&str; 2], rest: &[Row<'_>]) -> bool {
    let [first, second] = cells.map(str::to_lowercase);
    let is_numbered = [('1', '2'), ('a', 'b')].into_iter().any(|(one, two)| {
        let stem = first.strip_suffix(one).filter(|&stem| second.strip_suffix(two) == Some(stem));
        stem.filter(|stem| stem.chars().filter(|letter| letter.is_alphabetic()).count() > 2).is_some_and(|stem| {
            rest.iter().flat_map(|row| &row.cells).all(|cell| !cell.to_lowercase().starts_with(stem))
        })
    });
    is_numbered || PAIRS.contains(&(&first, &second))
}

/// Refuses a first row that is plainly no link, although it does not name both ends.
fn check_not_half_a_header(first: &Row<'_>, rest: &[Row<'_>]) -> Result<()> {
    let has = |names| matches!(first.column(names), Ok(Some(_)));
    let labels_rows = |column| {
        rest.len() > 1
            && rest
                .iter()
                .all(|row| !row.cell(column).is_empty() && first.cells.iter().any(|it| it == row.cell(column)))
    };
    let cause = if (has(SENDERS) || has(RECEIVERS)) && has(&["weight", "type", "label", "value", "role"]) {
        "The header must name both ends of a link, such as source and target."
    } else if (1..first.cells.len()).any(|column| first.cell(column).is_empty() && labels_rows(column)) {
        "This looks like a matrix. The names of its rows must be in its first column."
    } else {
        return Ok(());
    };
    Err(Error::at(first.line, cause))
}

/// `a b c` may be a link with a weight, or links to both b and c.
fn check_not_adjacency_list(rows: &[Row<'_>], sender: usize) -> Result<()> {
    let names: HashSet<&str> = rows.iter().flat_map(|row| [row.cell(sender), row.cell(sender + 1)]).collect();
    let senders: HashSet<&str> = rows.iter().map(|row| row.cell(sender)).collect();
    let extras = || rows.iter().flat_map(|row| (sender + 2..row.width()).map(move |column| (row, row.cell(column))));
    let is_ragged = rows.iter().any(|row| row.width() != rows[0].width());
    let known = extras().filter(|(_, cell)| names.contains(cell)).count();
    match extras().next() {
        Some((row, _)) if is_ragged && senders.len() == rows.len() && 2 * known > extras().count() => Err(Error::at(
            row.line,
            "The cells after the second may be more receivers, or weights. \
             Give each link its own row, or add the header source,target.",
        )),
        _ => Ok(()),
    }
}
