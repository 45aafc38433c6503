//! Matrix Market: a banner, the size, and then entries by coordinate or all of them column by column.

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::Graph;
use crate::exchange::unused::Part;
use crate::files::table::parse_number;
use crate::limits::MAX_AGENTS;
use crate::network::{EditError, Link};
use crate::words::{grouped, quoted};

pub fn read(text: &str) -> Result<Graph> {
    let banner = text.trim_start().lines().next().unwrap_or("").to_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|it| it == word);
    let has_banner = says("coordinate") || says("array");
    ensure(has_banner, || "The file must begin with a line such as %%MatrixMarket matrix coordinate real general.")?;
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('%'));
    let (sizes, line) = lines.next().ok_or_else(|| Error::new("The matrix has no line with its size."))?;
    let sizes: Vec<Option<u64>> = sizes.split_whitespace().take(4).map(|word| word.parse().ok()).collect();
    let [Some(rows), Some(columns), ref count @ ..] = sizes[..] else {
        return Err(Error::at(line, "This line must give the numbers of rows and of columns."));
    };
    ensure(rows == columns, || {
        format!("The matrix has {rows} rows and {columns} columns, but a network's is square.")
    })?;
    ensure(rows <= MAX_AGENTS as u64, || EditError::TooManyAgents)?;
    let size = rows as usize;
    // A symmetric matrix lists only one triangle, and a skew-symmetric one leaves out the diagonal too.
    let is_skew = says("skew-symmetric");
    let is_symmetric = is_skew || says("symmetric") || says("hermitian");
    let first_row = move |column: usize| if is_symmetric { column + usize::from(is_skew) } else { 0 };
    let places = (0..size).flat_map(|column| (first_row(column)..size).map(move |row| (row, column)));
    let mut dense_places = says("array").then_some(places);

    let mut graph = Graph::new(Format::MatrixMarket);
    for number in 1..=size {
        graph.node(&number.to_string())?;
    }
    for comment in text.trim_start().lines().skip(1).filter(|line| line.starts_with('%')) {
        graph.unused.add_line(comment);
    }
    let mut read = 0;
    for (entry, line) in lines {
        add(entry, dense_places.as_mut(), Direction::of(!is_symmetric), &mut graph)
            .map_err(|error| error.on_line(Some(line)))?;
        read += 1;
    }
    ensure(
        dense_places.is_none_or(|mut it| it.next().is_none()),
        || "The matrix has too few entries. Was it cut short?",
    )?;
    if let [Some(stated)] = *count {
        ensure(read == stated, || {
            format!("The matrix should have {} entries, but has {}.", grouped(stated), grouped(read))
        })?;
    }
    Ok(graph)
}

/// Adds one entry. In a dense file, it belongs in the next of `places`. Otherwise it begins with its row and column.
fn add(entry: &str, places: Option<&mut impl Iterator<Item = Link>>, way: Direction, graph: &mut Graph) -> Result<()> {
    let mut words = entry.split_whitespace();
    let size = graph.nodes.len();
    let mut index = || {
        let word = words.next().unwrap_or("");
        let index = word.parse::<usize>().ok().filter(|number| (1..=size).contains(number)).map(|number| number - 1);
        index.ok_or_else(|| Error::new(format!("{} is no row or column from 1 to {size}.", quoted(word))))
    };
    let (row, column) = match places {
        Some(places) => places.next().ok_or_else(|| Error::new("The matrix has too many entries."))?,
        None => (index()?, index()?),
    };
    // An entry of a pattern matrix has no value, and an entry of a complex matrix has two.
    let mut is_zero = None;
    for word in words {
        let value = parse_number(word).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(word))))?;
        is_zero = Some(is_zero.unwrap_or(true) && value == 0.0);
        graph.unused.add(Part::Attribute, "weight", if matches!(value, 0.0 | 1.0) { "" } else { word });
    }
    if is_zero == Some(true) { Ok(()) } else { graph.edge(row, column, way) }
}
