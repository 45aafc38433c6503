//! A table with one link a row. Where a weight of 0 says that there is none, it is a matrix in long form.

use std::collections::{BTreeSet, HashSet};

use super::header::{Head, misfit};
use super::names::Names;
use super::printed_lines::{CUT_SHORT, is_gap};
use super::values::{entry, is_blank, is_infinite, unwrapped};
use super::{ColumnRole, Plan, Reader, Table, ends, role_of};
use crate::error::{Error, Result, ensure};
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph, ListShape};
use crate::exchange::options::{Format, ReadOptions, Unread};
use crate::files::table::Row;
use crate::limits::MAX_AGENTS;
use crate::words::{count, quoted};

const WEIGHTS: &str = "weight weights value freq frequency count n w gewicht poids peso";

pub struct Columns {
    ends: [usize; 2],
    /// Where a row's weight is. This is `None` unless the table is a matrix in long form.
    weight: Option<Weight>,
    /// The column that gives a link's direction, and the name of the attribute that it is read as.
    direction: Option<(usize, String)>,
    /// What parts the names in a cell that lists several.
    split: Option<String>,
}

#[derive(Clone, Copy)]
struct Weight {
    /// The weight's column, or `None` for NetworkX's `{'weight': 0}`, which follows the two ends.
    column: Option<usize>,
    /// Whether every pair of agents has a row, and a gap stands for 0.
    gap_is_zero: bool,
}

impl Weight {
    fn of(self, row: &Row<'_>) -> Option<f64> {
        let Some(cell) = self.column.map(|column| row.cell(column)) else {
            let value = row.text.split_once("'weight':")?.1.trim_start().split([',', '}', ' ', ')']).next()?;
            return entry(value.rsplit('(').next()?);
        };
        let is_gap = matches!(cell, "-" | "–" | ".") || is_blank(cell);
        entry(cell).filter(|_| self.gap_is_zero || !is_gap)
    }
}

pub(super) fn plan<'a>(table: &Table<'a>, options: &ReadOptions) -> Result<Plan<'a>> {
    let mut head = Head::of(table, options.header, options.column_names())?;
    let mut question = None;
    let (ends, why) = if let Some(ends) = options.column_numbers() {
        let width = table.sample.iter().map(Row::width).max().unwrap_or(0);
        ensure(ends.iter().all(|&it| it < width), || format!("The table has only {}.", count(width, "column")))?;
        head.ends = Some(ends);
        (ends, "the columns were chosen".into())
    } else if let Some(ends) = head.ends {
        (ends, format!("links lead from {} to {}", quoted(head.heading(ends[0])), quoted(head.heading(ends[1]))))
    } else {
        let candidates = ends::candidates(table, &head);
        let offer = |&(ends, why): &([usize; 2], &str)| {
            let label = format!("An edge list from column {} to column {}", ends[0] + 1, ends[1] + 1);
            options.with_format(Format::EdgeList).with_columns(ends, None).offered(&label, why)
        };
        if candidates.len() > 1 && options.format.is_none() {
            question = Some(Unread::ambiguous(candidates.iter().map(offer).collect()));
        }
        (candidates[0].0, candidates[0].1.into())
    };
    ensure(ends[0] != ends[1], || "Sender and receiver need two different columns.")?;
    if let Some(why) = misfit(table, ends).filter(|_| head.ends.is_none() && !options.is_chosen()) {
        let alternatives = vec![options.with_format(Format::EdgeList).offered("An edge list all the same", why)];
        question = Some(Unread { cause: Error::new("This does not look like a list of links."), alternatives });
    }

    let direction = direction_column(&head.data(table), &head, ends);
    let mut columns = Columns { ends, weight: None, direction, split: options.split.clone() };
    let is_long = options.format != Some(Format::EdgeList) && !is_own_export(&head);
    let (why, doubt) = if is_long { columns.find_weight(table, &head, options, why)? } else { (why, None) };
    let format = if columns.weight.is_some() { Format::LongMatrix } else { Format::EdgeList };
    // The columns with these headings describe the agent in the sender's column.
    let of_agent = ["role", "malicious", "attack", "x", "y"].map(|heading| head.column(heading));
    let role_for = |column: usize| match columns.weight {
        _ if column == ends[0] => ColumnRole::Sender,
        _ if column == ends[1] => ColumnRole::Receiver,
        Some(weight) if weight.column == Some(column) => ColumnRole::Weight,
        _ if columns.direction.as_ref().is_some_and(|it| it.0 == column) => ColumnRole::Direction,
        _ if of_agent.contains(&Some(column)) => ColumnRole::OfTheAgent,
        _ => ColumnRole::Ignored,
    };
    let width = table.sample.iter().chain(&head.header).map(Row::width).max().unwrap_or(0);
    let roles = (0..=width + 2).map(role_for).collect();
    Ok(Plan { format, why, head, roles, reader: Reader::Links(columns), question: question.or(doubt) })
}

fn is_own_export(head: &Head<'_>) -> bool {
    head.column("meanopinion").is_some()
}

/// Finds the column that says which way each edge goes, and returns it with the attribute's name to read it by.
fn direction_column(data: &[&Row<'_>], head: &Head<'_>, ends: [usize; 2]) -> Option<(usize, String)> {
    let width = data.iter().map(|row| row.width()).max().unwrap_or(0);
    let mut other_columns = (0..width).filter(|column| !ends.contains(column));
    other_columns.find_map(|column| {
        let cells = || data.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        let is_between = 2 * column == ends[0] + ends[1] && ends::has_arrows(data, column);
        // Beside the words for directions, a column headed "Type" may have others. The check then sees those.
        if cells().any(|cell| Direction::said_by(head.heading(column), cell, Direction::Forwards).is_some()) {
            return Some((column, head.heading(column).into()));
        }
        let is_all_words =
            cells().next().is_some() && cells().all(|it| !it.ends_with(':') && Direction::of_word(it).is_some());
        (is_between || is_all_words).then(|| (column, "direction".into()))
    })
}

impl Columns {
    /// Sets `weight` if the table is a matrix in long form. Returns what speaks for the reading, given what speaks for
    /// its ends, and a question if the table could be a plain list as well.
    fn find_weight(
        &mut self,
        table: &Table<'_>,
        head: &Head<'_>,
        options: &ReadOptions,
        why: String,
    ) -> Result<(String, Option<Unread>)> {
        let chosen = options.weight_column(head.header.as_ref())?;
        let named = chosen.or(head.column(WEIGHTS).filter(|column| !self.ends.contains(column)));
        let after = self.ends[0].max(self.ends[1]) + 1;
        let column = named.unwrap_or(after);
        let data = head.data(table);
        let has_dictionary = data.first().is_some_and(|row| row.cell(2).starts_with('{'));
        let weight = |gap_is_zero| Weight { column: (!has_dictionary).then_some(column), gap_is_zero };
        let is_named = named.is_some() || has_dictionary;
        let is_asked_for = options.format == Some(Format::LongMatrix) || chosen.is_some();
        let is_last_column = data.iter().all(|row| row.width() <= after + 1) && table.widest() > after;
        let gives_direction = self.direction.as_ref().is_some_and(|it| it.0 == column);
        if !is_named && !is_asked_for && (!is_last_column || gives_direction) {
            return Ok((why, None));
        }

        let (mut rows, mut zeros, mut missing) = (0, 0, 0);
        let (mut is_binary, mut has_self_pairs) = (true, false);
        let mut names = [HashSet::new(), HashSet::new()];
        for row in head.all_data(table) {
            let weight = weight(false).of(&row);
            rows += 1;
            // An infinite weight may be a capacity, so it does not show that some rows are no links.
            zeros += usize::from(weight == Some(0.0) && !is_infinite(row.cell(column)));
            missing += usize::from(weight.is_none());
            is_binary &= matches!(weight, Some(0.0 | 1.0));
            has_self_pairs |= row.cell(self.ends[0]) == row.cell(self.ends[1]);
            for (names, column) in names.iter_mut().zip(self.ends) {
                if names.len() <= MAX_AGENTS && !names.contains(row.cell(column)) {
                    names.insert(row.cell(column).to_owned());
                }
            }
        }
        let pairs = names[0].len() * names[1].len();
        let without_self_pairs = pairs - names[0].intersection(&names[1]).count();
        // A complete network whose weights are unknown has the same rows, but never those of an agent with itself.
        let has_every_pair = rows == pairs && has_self_pairs || (rows == without_self_pairs && zeros > 0);
        let is_grid = rows >= 4 && has_every_pair && missing < rows;
        // Some matrices in long form have a missing value, instead of 0, where there is no link.
        let has_gaps = is_grid && zeros == 0 && missing > 1;
        // A column that is not headed as a weight may be a time or the like, where 0 is a value as any other.
        let may_be_flags = is_binary && head.header.is_none();
        let why = if is_asked_for {
            format!("{why}, with a weight")
        } else if is_named && zeros > 0 {
            format!("{why}, and some weights are 0")
        } else if (is_named && has_gaps) || (is_grid && zeros > 1 && (has_self_pairs || may_be_flags)) {
            "every pair of agents has a row, and some have no weight".into()
        } else {
            let is_open = (zeros > 0 && may_be_flags) || (is_grid && zeros > 1 && (is_binary || head.header.is_none()));
            let offer = |format: Format, why| options.with_format(format).offered(format.noun(), why);
            let long = offer(Format::LongMatrix, "a 0 in the last column may mean that there is no link");
            let both = vec![offer(Format::EdgeList, "every row may be a link"), long];
            return Ok((why, is_open.then(|| Unread::ambiguous(both))));
        };
        self.weight = Some(weight(has_gaps));
        Ok((why, None))
    }

    pub(super) fn read<'a>(&self, plan: &Plan<'a>, table: &Table<'a>, graph: &mut Graph) -> Result<()> {
        let head = &plan.head;
        let cells =
            head.all_data(table).flat_map(|row| self.ends.map(|it| row.cells.get(it).cloned().unwrap_or_default()));
        let names = if is_own_export(head) { Names::VERBATIM } else { Names::of(cells) };
        graph.basis = match head.ends {
            _ if is_own_export(head) => Basis::Declared,
            Some(_) => Basis::Headed,
            None => Basis::Guessed,
        };
        graph.list =
            Some(ListShape { ends: self.ends, has_header: head.header.is_some(), is_spaced: table.is_spaced() });
        if let (Some(header), Basis::Guessed) = (&head.header, graph.basis) {
            graph.notes.push(format!("Took line {} for the header: {}.", header.line, quoted(header.text)));
        }
        let (mut lone, mut weightless) = (0, 0);
        table.for_each_row(&plan.head, &plan.roles, graph, |row, graph| {
            let [sender, receiver] = self.ends.map(|column| row.cell(column));
            ensure(!sender.trim().is_empty(), || "The row has no sender.")?;
            ensure(!is_gap(sender) || !is_gap(receiver), || CUT_SHORT)?;
            let [mut senders, mut receivers] = [BTreeSet::new(), BTreeSet::new()];
            for (nodes, cell) in [(&mut senders, sender), (&mut receivers, receiver)] {
                for name in self.split.as_ref().map_or(vec![cell], |mark| cell.split(mark).map(unwrapped).collect()) {
                    nodes.extend(names.node(name, graph)?);
                }
            }
            if senders.is_empty() || receivers.is_empty() {
                lone += 1;
                let has_data =
                    (self.ends[0].max(self.ends[1]) + 1..row.width()).any(|it| !names.is_nobody(row.cell(it)));
                let may_describe = plan.roles.contains(&ColumnRole::OfTheAgent) || !receiver.trim().is_empty();
                ensure(!has_data || may_describe || senders.is_empty(), || "The row has data, but no receiver.")?;
                for column in (0..row.width()).filter(|&column| role_of(&plan.roles, column) == ColumnRole::OfTheAgent)
                {
                    for &agent in &senders {
                        graph.nodes[agent].set(head.heading(column), row.cell(column));
                    }
                }
            } else if self.weight.is_some_and(|weight| weight.of(row) == Some(0.0)) {
                weightless += 1;
            } else {
                let mut direction = Direction::Forwards;
                if let Some((column, attribute)) = &self.direction {
                    direction = graph.direction_by(&[(attribute, row.cell(*column))], direction);
                }
                for (&from, &to) in senders.iter().flat_map(|from| receivers.iter().map(move |to| (from, to))) {
                    graph.edge(from, to, direction)?;
                }
            }
            Ok(())
        })?;
        graph.note_count(lone, "row", "# named an agent and no link.");
        graph.note_count(weightless, "row", "# had the weight 0 or Inf, and so no link.");
        Ok(())
    }
}
