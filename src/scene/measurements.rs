//! Measured observations, which take the place of drawn ones.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Setup;
use crate::error::{Error, Result, ensure};
use crate::files::read_text;
use crate::files::table::{Delimiter, Row, Rows, is_missing, parse_number, plain_name, unguard, whole_number};
use crate::limits::MAX_ROUNDS;
use crate::network::{Edit, Network};
use crate::protocol::Name;
use crate::words::{grouped, quoted};

const HEADINGS: [&[&str]; 4] = [&["round", "t"], &["observer", "receiver"], &["sender"], &["alpha", "α"]];

/// One link's α, by round.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Series {
    observer: Name,
    sender: Name,
    alpha: Vec<(u32, f64)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Series>", into = "Vec<Series>")]
pub struct Measurements {
    /// In order of observer, then sender.
    series: Vec<Series>,
    last_round: Option<u32>,
}

/// Equality is total, because no α is NaN. With `Eq`, an `Arc` skips comparing the same measurements with themselves.
impl Eq for Measurements {}

impl TryFrom<Vec<Series>> for Measurements {
    type Error = Error;

    fn try_from(mut series: Vec<Series>) -> Result<Self> {
        series.sort_by(|a, b| a.key().cmp(&b.key()));
        ensure(
            series.windows(2).all(|pair| pair[0].key() != pair[1].key()),
            || "A link's measurements are given twice",
        )?;
        for link in &mut series {
            link.alpha.sort_by_key(|&(round, _)| round);
            ensure(
                link.alpha.windows(2).all(|pair| pair[0].0 != pair[1].0),
                || "A round's measurement is given twice",
            )?;
            for &(round, alpha) in &link.alpha {
                Setup::check_round(round).and(check_alpha(alpha))?;
            }
        }
        let last_round = series.iter().filter_map(|link| Some(link.alpha.last()?.0)).max();
        Ok(Self { series, last_round })
    }
}

impl From<Measurements> for Vec<Series> {
    fn from(measurements: Measurements) -> Self {
        measurements.series
    }
}

impl Series {
    fn key(&self) -> (&str, &str) {
        (&self.observer, &self.sender)
    }
}

fn check_alpha(alpha: f64) -> Result<()> {
    ensure((0.0..=1.0).contains(&alpha), || format!("alpha must lie in [0, 1], not {alpha}."))
}

struct MeasuredRow {
    line: usize,
    round: u32,
    observer: Name,
    sender: Name,
    alpha: f64,
}

impl Measurements {
    /// Where the data ends.
    pub fn last_round(&self) -> Option<u32> {
        self.last_round
    }

    pub fn alpha(&self, observer: &str, sender: &str, round: u32) -> Option<f64> {
        let link = &self.series[self.series.binary_search_by(|link| link.key().cmp(&(observer, sender))).ok()?];
        Some(link.alpha[link.alpha.binary_search_by_key(&round, |&(round, _)| round).ok()?].1)
    }

    /// Returns the sender, the observer and the round of each hint in these rounds.
    pub(super) fn hints_in(&self, rounds: RangeInclusive<u32>) -> impl Iterator<Item = (&Name, &Name, u32)> {
        let (first, last) = rounds.into_inner();
        self.series.iter().flat_map(move |link| {
            let from_first = &link.alpha[link.alpha.partition_point(|&(round, _)| round < first)..];
            let rounds = from_first.iter().map(|&(round, _)| round).take_while(move |&round| round <= last);
            rounds.map(move |round| (&link.sender, &link.observer, round))
        })
    }

    pub(super) fn rename(&mut self, old: &Name, new: &Name) {
        // What was measured of a deleted agent that had the new name is not about this one.
        self.series.retain(|link| link.observer != *new && link.sender != *new);
        for link in &mut self.series {
            for name in [&mut link.observer, &mut link.sender] {
                if name == old {
                    *name = new.clone();
                }
            }
        }
        self.series.sort_by(|a, b| a.key().cmp(&b.key()));
    }

    /// Returns whether a file has the header of a table of observations, and so is not a list of links.
    pub fn is_in(path: &Path) -> bool {
        let is_header = |row: Row<'_>| HEADINGS.iter().all(|names| matches!(row.column(names), Ok(Some(_))));
        crate::files::extension(path) != "ron"
            && read_text(path).is_ok_and(|text| Rows::new(&text).map_while(Result::ok).take(20).any(is_header))
    }

    pub fn read(path: &Path, setup: &Setup) -> Result<Self> {
        Self::parse(&read_text(path)?, setup).map_err(|error| error.in_file(path))
    }

    /// Reads `round,observer,sender,alpha`, and checks every row against the network of its round.
    pub fn parse(text: &str, setup: &Setup) -> Result<Self> {
        let rows = Rows::new(text);
        let layout = ColumnLayout::find(&rows)?;
        let names: HashSet<Name> = setup.all_names().cloned().collect();
        let by_looks: HashMap<String, &Name> = names.iter().map(|name| (plain_name(name).into_owned(), name)).collect();
        let name = |cell: &str| {
            let as_written = [cell, unguard(cell), cell.trim()].into_iter().find_map(|it| names.get(it));
            let found = as_written
                .or_else(|| by_looks.get(&*plain_name(cell)).copied())
                .or_else(|| names.get(whole_number(cell)?.as_str()));
            found.cloned().ok_or_else(|| Error::new(format!("There is no agent called {} in the scene.", quoted(cell))))
        };
        let mut readings = Vec::new();
        for row in rows {
            let row = row?;
            let is_header_again = layout.header.as_ref().is_some_and(|header| header.cells == row.cells);
            if row.line >= layout.first_line && !row.is_comment && !is_header_again {
                readings.extend(layout.read(&row, name).map_err(|error| error.on_line(Some(row.line)))?);
            }
        }
        ensure(!readings.is_empty(), || "The file has no hints. Its rows are round,observer,sender,alpha.")?;
        readings.sort_by_key(|reading| reading.round);
        Self::of_existing_links(readings, setup)
    }

    fn of_existing_links(readings: Vec<MeasuredRow>, setup: &Setup) -> Result<Self> {
        let mut network: Arc<Network> = setup.start.clone();
        let mut events = setup.active_events().peekable();
        let mut by_link = BTreeMap::<(Name, Name), (usize, Vec<(u32, f64)>)>::new();
        // Links known to exist, so that most rows need no search of the graph.
        let mut checked = HashSet::new();
        for MeasuredRow { line, round, observer, sender, alpha } in readings {
            while let Some(event) = events.next_if(|event| event.round <= round) {
                Arc::make_mut(&mut network).apply(&event.edit)?;
                if matches!(event.edit, Edit::RemoveLink(..) | Edit::RemoveAgent(_)) {
                    checked.clear();
                }
            }
            let link = || format!("{} → {}", quoted(&sender), quoted(&observer));
            let key = (observer.clone(), sender.clone());
            // With a radio, any two agents may be measured. Their hints count while they are in range.
            let can_be_heard = || match network.find(&sender).zip(network.find(&observer)) {
                Some(link) if setup.has_radio() => link.0 != link.1,
                link => link.is_some_and(|link| network.has_link(link)),
            };
            if checked.insert(key.clone()) && !can_be_heard() {
                let reversed = network.find_link(&observer, &sender).is_some();
                let hint = if reversed { " The opposite one exists: are observer and sender swapped?" } else { "" };
                return Err(Error::at(line, format!("There is no link {} in round {round}.{hint}", link())));
            }
            let (last_line, series) = by_link.entry(key).or_default();
            if series.last().is_some_and(|&(last, _)| last == round) {
                let cause = format!("Round {round} of the link {} is given twice, first on line {last_line}.", link());
                return Err(Error::at(line, cause));
            }
            *last_line = line;
            series.push((round, alpha));
        }
        let series = by_link.into_iter().map(|((observer, sender), (_, alpha))| Series { observer, sender, alpha });
        series.collect::<Vec<_>>().try_into()
    }
}

/// Returns whether the row has one cell more than the header, and begins with its own row number.
fn is_numbered(row: &Row<'_>, index: u32, header: &Row<'_>) -> bool {
    let first = u32::from(header.starts_with_quote);
    row.cells.len() == header.cells.len() + 1
        && [index + first, index + 1].iter().any(|number| row.cell(0) == number.to_string())
}

/// Which column holds what, and where the data begins.
struct ColumnLayout<'a> {
    columns: [usize; 4],
    header: Option<Row<'a>>,
    first_line: usize,
    comma_delimited: bool,
}

impl<'a> ColumnLayout<'a> {
    fn find(rows: &Rows<'a>) -> Result<Self> {
        let comma_delimited = rows.delimiter == Delimiter::Character(',');
        for row in rows.clone().take(crate::files::table::SAMPLE_ROWS) {
            let row = row?.uncommented();
            let found = HEADINGS.iter().map(|names| row.column(names)).collect::<Result<Vec<_>>>()?;
            if let [Some(round), Some(observer), Some(sender), Some(alpha)] = found[..] {
                // R and pandas print no heading above the rows' names.
                let mut below = rows.sample().filter(|other| other.line > row.line).peekable();
                let is_short =
                    below.peek().is_some() && below.zip(0u32..).all(|(other, index)| is_numbered(&other, index, &row));
                let columns = [round, observer, sender, alpha].map(|column| column + usize::from(is_short));
                return Ok(Self { columns, first_line: row.line + 1, header: Some(row), comma_delimited });
            } else if row.is_comment || row.cells == ["0", "1", "2", "3"] {
                continue;
            } else if row.cells == ["", "0", "1", "2", "3"] {
                return Ok(Self {
                    columns: [1, 2, 3, 4],
                    first_line: row.line + 1,
                    header: Some(row),
                    comma_delimited,
                });
            } else if row.width() >= 3
                && row.cells.iter().any(|cell| parse_number(cell).is_some())
                && row.width() == rows.usual_width()
            {
                return Ok(Self { columns: [0, 1, 2, 3], header: None, first_line: row.line, comma_delimited });
            } else if let Some(missing) = found.iter().position(Option::is_none)
                && (found.iter().flatten().count() >= 2 || (row.width() >= 4 && row.width() == rows.usual_width()))
            {
                let cause =
                    format!("No column is headed {}. The header is round,observer,sender,alpha.", HEADINGS[missing][0]);
                return Err(Error::at(row.line, cause));
            } else if parse_number(row.cell(0)).is_some() && row.width() > 1 {
                return Ok(Self { columns: [0, 1, 2, 3], header: None, first_line: row.line, comma_delimited });
            }
        }
        Err(Error::new("The file has no hints. Its rows are round,observer,sender,alpha."))
    }

    /// Reads one row. Returns `None` if its α is missing, since nothing was observed then.
    fn read(&self, row: &Row<'_>, name: impl Fn(&str) -> Result<Name>) -> Result<Option<MeasuredRow>> {
        let cells = self.columns.map(|column| row.cell(column));
        // An empty α counts as missing only if its cell is there. A row that ends early has lost an unknown cell.
        if is_missing(cells[3]) || (cells[3].is_empty() && row.cells.len() > self.columns[3]) {
            return Ok(None);
        }
        if let Some(empty) = cells.iter().position(|cell| cell.is_empty()) {
            return Err(Error::new(format!("The row has no {}.", HEADINGS[empty][0])));
        }
        let [round, observer, sender, alpha] = cells;
        let next = row.cell(self.columns[3] + 1);
        let has_spare_cells =
            row.width() > self.header.as_ref().map_or(4, |header| header.cells.len()).max(self.columns[3] + 1);
        let may_be_split = matches!(alpha, "0" | "1") && !next.is_empty() && next.bytes().all(|b| b.is_ascii_digit());
        ensure(!(self.comma_delimited && has_spare_cells && may_be_split), || {
            format!(
                "{alpha},{next} may be one number or two cells. Use a decimal point, or give every column a heading."
            )
        })?;
        // 1,000 and 1.000 are a thousand in one country and one in the next.
        let may_be_thousands = round.rfind(['.', ',']).is_some_and(|mark| round.len() - mark == 4);
        let whole = parse_number(round).filter(|it| it.fract() == 0.0 && *it >= 0.0 && !may_be_thousands);
        let round = whole.ok_or_else(|| {
            Error::new(format!("The round must be a whole number without separators, not {}.", quoted(round)))
        })?;
        ensure(round <= MAX_ROUNDS.into(), || {
            format!("Round {round} is past the limit of {} rounds.", grouped(MAX_ROUNDS))
        })?;
        let alpha =
            parse_number(alpha).ok_or_else(|| Error::new(format!("alpha must be a number, not {}.", quoted(alpha))))?;
        check_alpha(alpha)?;
        Ok(Some(MeasuredRow {
            line: row.line,
            round: round as u32,
            observer: name(observer)?,
            sender: name(sender)?,
            alpha,
        }))
    }
}
