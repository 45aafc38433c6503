//! Matrix Market: a banner, the size, and then entries by coordinate or all of them column by column.

use super::graph::Graph;
use crate::error::{Error, Result, ensure};
use crate::files::table::parse_number;
use crate::limits::MAX_AGENTS;
use crate::network::EditError;
use crate::words::{grouped, quoted};

struct Matrix {
    size: usize,
    is_dense: bool,
    /// A symmetric matrix lists only one triangle, and a skew-symmetric one leaves out the diagonal too.
    is_symmetric: bool,
    is_skew: bool,
}

pub fn read(text: &str) -> Result<Graph> {
    let banner = text.trim_start().lines().next().unwrap_or("").to_lowercase();
    let says = |word: &str| banner.split_whitespace().any(|it| it == word);
    ensure(
        says("coordinate") || says("array"),
        || "Matrix Market begins with a line such as %%MatrixMarket matrix coordinate pattern general.",
    )?;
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
    let is_skew = says("skew-symmetric");
    let matrix = Matrix {
        size: rows as usize,
        is_dense: says("array"),
        is_symmetric: is_skew || says("symmetric") || says("hermitian"),
        is_skew,
    };

    let mut graph = Graph::new("Matrix Market");
    for number in 1..=matrix.size {
        graph.node(&number.to_string())?;
    }
    let mut places = matrix.dense_places();
    let mut read = 0;
    for (entry, line) in lines {
        matrix.add(entry, &mut places, &mut graph).map_err(|error| error.on_line(Some(line)))?;
        read += 1;
    }
    ensure(!matrix.is_dense || places.next().is_none(), || "The matrix has too few entries. Was it cut short?")?;
    if let [Some(stated)] = *count {
        ensure(read == stated, || {
            format!("The matrix should have {} entries, but has {}.", grouped(stated), grouped(read))
        })?;
    }
    Ok(graph)
}

impl Matrix {
    /// Row and column of each entry, in the order of a dense file.
    fn dense_places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.size).flat_map(|column| {
            let first_row = if self.is_symmetric { column + usize::from(self.is_skew) } else { 0 };
            (first_row..self.size).map(move |row| (row, column))
        })
    }

    fn add(&self, entry: &str, places: &mut impl Iterator<Item = (usize, usize)>, graph: &mut Graph) -> Result<()> {
        let mut words = entry.split_whitespace();
        let mut index = || {
            let word = words.next().unwrap_or("");
            let index = word.parse::<usize>().ok().filter(|number| (1..=self.size).contains(number));
            index
                .map(|number| number - 1)
                .ok_or_else(|| Error::new(format!("{} is no row or column from 1 to {}.", quoted(word), self.size)))
        };
        let (row, column) = if self.is_dense {
            places.next().ok_or_else(|| Error::new("The matrix has too many entries."))?
        } else {
            (index()?, index()?)
        };
        // An entry of a pattern matrix has no value, and an entry of a complex matrix has two.
        let mut is_zero = None;
        for word in words {
            let value = parse_number(word).ok_or_else(|| Error::new(format!("{} is not a number.", quoted(word))))?;
            is_zero = Some(is_zero.unwrap_or(true) && value == 0.0);
            graph.has_weights |= value != 0.0 && value != 1.0;
        }
        if is_zero == Some(true) { Ok(()) } else { graph.edge(row, column, !self.is_symmetric) }
    }
}
