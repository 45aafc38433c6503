//! A table with one link a row. Where a weight of 0 says that there is none, it is a matrix in long form.

use std::collections::HashSet;

use super::ends::{self, Direction, Ends};
use super::header::{self, Head};
use super::names::Names;
use super::values::entry;
use super::{ColumnRole, Fit, Plan, Reading, Table};
use crate::error::{Error, Result, ensure};
use crate::exchange::graph::Graph;
use crate::exchange::options::{Format, ReadOptions};
use crate::files::table::{Row, is_missing, parse_number};
use crate::limits::MAX_AGENTS;
use crate::words::{count, quoted};

const WEIGHTS: &[&str] =
    &["weight", "weights", "value", "freq", "frequency", "count", "n", "w", "gewicht", "poids", "peso"];
/// The columns with these headings describe the agent in the sender's column.
const AGENT_COLUMNS: [&str; 5] = ["role", "malicious", "attack", "x", "y"];

#[derive(Clone)]
pub struct Columns<'a> {
    pub head: Head<'a>,
    ends: [usize; 2],
    /// Where a row's weight is. This is `None` unless the table is a matrix in long form.
    weight: Option<Weight>,
    /// The column that gives a link's direction, by an arrow or by Gephi's "Type".
    direction: Option<usize>,
    attributes: Vec<(&'static str, usize)>,
}

#[derive(Clone, Copy)]
enum Weight {
    /// The weight is in this column. `missing_is_zero` is set if every pair of agents has a row, and gaps stand for 0.
    Column { column: usize, missing_is_zero: bool },
    /// NetworkX's `{'weight': 0}`, which follows the two ends.
    Dictionary,
}

impl Weight {
    fn of(self, row: &Row<'_>) -> Option<f64> {
        match self {
            Self::Column { column, missing_is_zero } => {
                let cell = row.cell(column);
                entry(cell).filter(|_| missing_is_zero || !(matches!(cell, "" | "-" | ".") || is_missing(cell)))
            }
            Self::Dictionary => {
                let details = row.cells.get(2..)?.join(" ");
                let value = details.split_once("'weight':")?.1.trim_start().split([',', '}', ' ', ')']).next()?;
                entry(value.rsplit('(').next()?)
            }
        }
    }
}

pub(super) fn assess<'a>(table: &Table<'a>, options: &ReadOptions) -> Result<Vec<Reading<'a>>> {
    let head = Head::of(table, options.header, options.column_names())?;
    let has_named_ends = head.ends.is_some();
    let clear = |columns, why: String| vec![Ends { columns, fit: Fit::Clear, why }];
    let mut candidates = if let Some(columns) = options.column_numbers() {
        let width = table.sample.iter().map(Row::width).max().unwrap_or(0);
        ensure(columns.iter().all(|&it| it < width), || format!("The table has only {}.", count(width, "column")))?;
        clear(columns, "the columns were chosen".into())
    } else if let Some((columns, header)) = head.ends.zip(head.header.as_ref()) {
        let [sender, receiver] = columns.map(|column| quoted(header.cell(column)));
        if table.is_spaced() && has_words_to_spare(&head.data(table), header) {
            vec![Ends { columns, fit: Fit::None, why: ends::SPACED_NAMES.into() }]
        } else {
            clear(columns, format!("links lead from {sender} to {receiver}"))
        }
    } else if let Some(why) = header::misfit(table).filter(|_| options.format.is_none()) {
        vec![Ends { columns: [0, 1], fit: Fit::None, why: why.into() }]
    } else {
        ends::candidates(table, &head)
    };
    if options.format.is_some() {
        candidates.truncate(1);
    }
    ensure(
        candidates.iter().all(|ends| ends.columns[0] != ends.columns[1]),
        || "Sender and receiver need two different columns.",
    )?;

    let has_choice = candidates.len() > 1;
    let mut readings = Vec::new();
    for ends in candidates {
        let doubt = head.doubt(table, ends.columns).filter(|_| options.header.is_none() && ends.fit == Fit::Clear);
        let heads = match &doubt {
            Some(_) => vec![(Head::of(table, Some(true), None)?, Some(true)), (head.clone(), Some(false))],
            None => vec![(head.clone(), None)],
        };
        for (head, header) in heads {
            for reading in Columns::new(table, head, ends.columns).readings(table, options, &ends)? {
                let why = match (&doubt, header) {
                    (Some(doubt), Some(true)) => format!("{doubt}, which may name the columns"),
                    (Some(doubt), _) => format!("{doubt}, which may be a link of its own"),
                    _ => reading.why,
                };
                let fit = if doubt.is_some() { Fit::Possible } else { reading.fit };
                readings.push(Reading {
                    why,
                    fit,
                    header,
                    has_named_ends,
                    columns: has_choice.then_some(ends.columns),
                    ..reading
                });
            }
        }
    }
    Ok(readings)
}

/// Whether rows have more cells than a column or two without a heading would explain.
fn has_words_to_spare(data: &[&Row<'_>], header: &Row<'_>) -> bool {
    let spare_words = |row: &Row<'_>| {
        let spare = row.cells.iter().skip(header.cells.len());
        spare.take_while(|cell| !cell.starts_with(['{', '#'])).filter(|cell| parse_number(cell).is_none()).count()
    };
    let is_ragged = data.iter().any(|row| row.width() != data[0].width());
    data.iter().any(|row| spare_words(row) > usize::from(!is_ragged))
}

/// What a whole pass over a column of weights has found.
struct WeightCensus {
    zeros: usize,
    missing: usize,
    is_binary: bool,
    /// Whether every pair of agents has a row.
    is_grid: bool,
    /// Whether some row pairs an agent with itself, as a matrix's diagonal does.
    has_self_pairs: bool,
}

impl<'a> Columns<'a> {
    fn new(table: &Table<'a>, head: Head<'a>, ends: [usize; 2]) -> Self {
        let between = (ends[0].abs_diff(ends[1]) == 2).then(|| ends[0].midpoint(ends[1]));
        let mut candidates = between.into_iter().chain(head.column(&["direction"]));
        let arrows = candidates.find(|&column| ends::has_arrows(&head.data(table), column));
        let direction = arrows.or(head.column(&["type"]));
        let attribute = |name| Some((name, head.column(&[name]).filter(|column| !ends.contains(column))?));
        let attributes = AGENT_COLUMNS.into_iter().filter_map(attribute).collect();
        Self { head, ends, weight: None, direction, attributes }
    }

    /// Returns the readings of these columns: as an edge list, as a matrix in long form, or both if the table could be
    /// either.
    fn readings(self, table: &Table<'a>, options: &ReadOptions, ends: &Ends) -> Result<Vec<Reading<'a>>> {
        let list = |fit: Fit, why: &str| {
            Reading::new(Format::EdgeList, fit.min(ends.fit), why, Some(Plan::Links(self.clone())))
        };
        let chosen = options.weight_column(self.head.header.as_ref())?;
        let named = chosen.or(self.head.column(WEIGHTS).filter(|column| !self.ends.contains(column)));
        if options.format == Some(Format::EdgeList)
            || self.is_own_export()
            || (ends.fit == Fit::None && options.format.is_none())
        {
            return Ok(vec![list(Fit::Clear, &ends.why)]);
        }
        let after = self.ends[0].max(self.ends[1]) + 1;
        let has_dictionary = self.head.data(table).first().is_some_and(|row| row.cell(2).starts_with('{'));
        let mut weight = if has_dictionary {
            Weight::Dictionary
        } else {
            Weight::Column { column: named.unwrap_or(after), missing_is_zero: false }
        };
        let is_named = named.is_some() || has_dictionary;
        let is_last_column = self.head.data(table).iter().all(|row| row.width() <= after + 1);
        let is_asked_for = options.format == Some(Format::LongMatrix) || chosen.is_some();
        if !is_named && !is_asked_for && (!is_last_column || table.widest() <= after) {
            return Ok(vec![list(Fit::Clear, &ends.why)]);
        }
        let census = self.census(table, weight);
        // Some matrices in long form have a missing value, instead of 0, where there is no link.
        let has_gaps = census.is_grid && census.zeros == 0 && census.missing > 1;
        if let Weight::Column { missing_is_zero, .. } = &mut weight {
            *missing_is_zero = has_gaps;
        }
        let long = |fit: Fit, why: &str| {
            Reading::new(
                Format::LongMatrix,
                fit.min(ends.fit),
                why,
                Some(Plan::Links(Self { weight: Some(weight), ..self.clone() })),
            )
        };
        // A column that is not headed as a weight may be a time or the like, where 0 is a value as any other.
        let has_no_heading = self.head.header.is_none();
        let is_grid_with_zeros = census.is_grid && census.zeros > 1;
        let may_be_flags = census.is_binary && has_no_heading;
        Ok(if is_asked_for {
            vec![long(Fit::Clear, &format!("{}, with a weight", ends.why))]
        } else if is_named && census.zeros > 0 {
            vec![long(Fit::Clear, &format!("{}, and some weights are 0", ends.why))]
        } else if (is_named && has_gaps) || (is_grid_with_zeros && (census.has_self_pairs || may_be_flags)) {
            vec![long(Fit::Clear, "every pair of agents has a row, and some have no weight")]
        } else if (census.zeros > 0 && may_be_flags) || (is_grid_with_zeros && (census.is_binary || has_no_heading)) {
            vec![
                list(Fit::Possible, "every row may be a link"),
                long(Fit::Possible, "a 0 in the last column may mean that there is no link"),
            ]
        } else {
            vec![list(Fit::Clear, &ends.why)]
        })
    }

    fn census(&self, table: &Table<'a>, weight: Weight) -> WeightCensus {
        let mut census = WeightCensus { zeros: 0, missing: 0, is_binary: true, is_grid: false, has_self_pairs: false };
        let mut names = [HashSet::new(), HashSet::new()];
        let mut rows = 0;
        for row in table.data_rows().map_while(Result::ok).filter(|row| self.head.is_data(row)) {
            rows += 1;
            let weight = weight.of(&row);
            census.zeros += usize::from(weight == Some(0.0));
            census.missing += usize::from(weight.is_none());
            census.is_binary &= matches!(weight, Some(0.0 | 1.0));
            census.has_self_pairs |= row.cell(self.ends[0]) == row.cell(self.ends[1]);
            for (names, column) in names.iter_mut().zip(self.ends) {
                if names.len() <= MAX_AGENTS && !names.contains(row.cell(column)) {
                    names.insert(row.cell(column).to_owned());
                }
            }
        }
        let pairs = names[0].len() * names[1].len();
        let without_self_pairs = pairs - names[0].intersection(&names[1]).count();
        // A complete network whose weights are unknown has the same rows, but never those of an agent with itself.
        let is_full = rows == pairs && census.has_self_pairs || (rows == without_self_pairs && census.zeros > 0);
        census.is_grid = rows >= 4 && is_full && census.missing < rows;
        census
    }

    fn is_own_export(&self) -> bool {
        self.head.column(&["meanopinion"]).is_some()
    }

    pub fn format(&self) -> Format {
        if self.weight.is_some() { Format::LongMatrix } else { Format::EdgeList }
    }

    pub fn role_of(&self, column: usize) -> ColumnRole {
        match self.weight {
            _ if column == self.ends[0] => ColumnRole::Sender,
            _ if column == self.ends[1] => ColumnRole::Receiver,
            Some(Weight::Column { column: weights, .. }) if column == weights => ColumnRole::Weight,
            _ if self.direction == Some(column) => ColumnRole::Direction,
            _ if self.attributes.iter().any(|&(_, own)| own == column) => ColumnRole::OfTheAgent,
            _ => ColumnRole::Ignored,
        }
    }

    pub fn read(&self, table: &Table<'_>) -> Result<Graph> {
        let data = table.data_rows().filter(|row| row.as_ref().map_or(true, |row| self.head.is_data(row)));
        let cells = data
            .clone()
            .map_while(Result::ok)
            .flat_map(|row| self.ends.map(|it| row.cells.get(it).cloned().unwrap_or_default()));
        let names = if self.is_own_export() { Names::VERBATIM } else { Names::of(cells) };
        let mut graph = Graph::new(self.format().name_in_summary());
        graph.notes.clone_from(&self.head.notes);
        let mut lone = 0;
        let mut weightless = 0;
        for row in data {
            let row = row?;
            match self.add(&row, names, &mut graph).map_err(|error| error.on_line(Some(row.line)))? {
                RowHeld::Link => {}
                RowHeld::Agent => lone += 1,
                RowHeld::NoLink => weightless += 1,
            }
        }
        self.check_comments(table, &graph)?;
        graph.notes.extend((lone > 0).then(|| format!("{} named an agent and no link.", count(lone, "row"))));
        graph.notes.extend(
            (weightless > 0).then(|| format!("{} had the weight 0, and so no link.", count(weightless, "row"))),
        );
        Ok(graph)
    }

    fn add(&self, row: &Row<'_>, names: Names, graph: &mut Graph) -> Result<RowHeld> {
        let [sender, receiver] = self.ends.map(|column| row.cell(column));
        ensure(!sender.trim().is_empty(), || "The row has no sender.")?;
        ensure(!super::printed::is_gap(sender) || !super::printed::is_gap(receiver), || {
            super::printed_lines::CUT_SHORT
        })?;
        let last_end = self.ends[0].max(self.ends[1]);
        let (from, to) = match (names.node(sender, graph)?, names.node(receiver, graph)?) {
            (Some(from), Some(to)) => (from, to),
            (Some(agent), None) => {
                let has_data = (last_end + 1..row.width()).any(|column| !names.is_nobody(row.cell(column)));
                ensure(
                    !has_data || !self.attributes.is_empty() || !receiver.trim().is_empty(),
                    || "The row has data, but no receiver.",
                )?;
                for &(name, column) in &self.attributes {
                    graph.nodes[agent].set(name, row.cell(column));
                }
                return Ok(RowHeld::Agent);
            }
            (None, _) => return Ok(RowHeld::Agent),
        };
        if self.weight.is_some_and(|weight| weight.of(row) == Some(0.0)) {
            return Ok(RowHeld::NoLink);
        }
        graph.has_weights |= (last_end + 1..row.width()).any(|column| self.direction != Some(column));
        let said = self.direction.map(|column| row.cell(column).to_lowercase());
        match said.as_deref() {
            Some("undirected" | "mutual") => graph.edge(from, to, false)?,
            said => match said.and_then(Direction::of_arrow).unwrap_or(Direction::Forwards) {
                Direction::Forwards => graph.edge(from, to, true)?,
                Direction::Backwards => graph.edge(to, from, true)?,
                Direction::Both => graph.edge(from, to, false)?,
            },
        }
        Ok(RowHeld::Link)
    }

    /// Fails if a line that looks like a comment may be a link, because an agent's name begins with `#` or `%` too.
    fn check_comments(&self, table: &Table<'_>, graph: &Graph) -> Result<()> {
        let ids = graph.nodes.iter().map(|node| node.id.as_str());
        let like_comments: HashSet<&str> = ids.filter(|id| id.len() > 1 && id.starts_with(['#', '%'])).collect();
        if like_comments.is_empty() {
            return Ok(());
        }
        let mut comments = table.rows.clone().map_while(Result::ok).filter(|row| row.is_comment && row.width() > 1);
        match comments.find(|row| like_comments.contains(row.cell(self.ends[0]))) {
            Some(row) => {
                let name = quoted(row.cell(self.ends[0]));
                Err(Error::at(
                    row.line,
                    format!("This may be a comment or a link from {name}. Put such names in quotes."),
                ))
            }
            None => Ok(()),
        }
    }
}

enum RowHeld {
    Link,
    Agent,
    NoLink,
}
