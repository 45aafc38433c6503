//! What a reading has left of a file: its unused lines, columns and attributes, each with a sample of its values.

use std::collections::BTreeMap;
use std::mem::discriminant;

use super::direction::speaks_of_direction;
use crate::files::table::plain_name;
use crate::words::{grouped, quoted};

/// A sample has up to this many values, and as many again of those that the check would ask about.
pub const SAMPLE_SIZE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The cells in which a spreadsheet has left an error, where a name or an entry was wanted.
    FaultyCells,
    /// The words such as NA that stood in an agent's place, and a spreadsheet's errors in unused columns.
    MissingValues,
    /// The column with this index.
    Column(usize),
    /// The entries of a matrix that say more than that there is a link.
    Entries,
    /// An attribute of the edges, or of the whole file.
    Attribute,
    NodeAttribute,
    /// Comments, titles and other lines that are no part of the data.
    Lines,
    Sheets,
}

pub struct Leftover {
    pub part: Part,
    /// A column's heading, or an attribute's name. It is empty for all else.
    pub name: String,
    /// The first distinct values, in the file's order.
    pub values: Vec<String>,
    /// How many values there were, with their repeats.
    pub count: usize,
}

impl Leftover {
    pub fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Option<&str> {
        self.values.iter().map(String::as_str).find(|value| is_wanted(value))
    }

    /// Returns the words for this in a sentence. Lines, cells and sheets have no name, and go by the given `value`.
    pub fn phrase(&self, value: &str) -> String {
        match self.part {
            Part::FaultyCells => format!("the cell {}", quoted(value)),
            Part::MissingValues => format!("the missing value {}", quoted(value)),
            Part::Column(index) if self.name.is_empty() => format!("column {}", index + 1),
            Part::Column(_) => format!("the column {}", quoted(&self.name)),
            Part::Entries => "the entries' values".into(),
            Part::Attribute => format!("the attribute {}", quoted(&self.name)),
            Part::NodeAttribute => format!("the nodes' {}", quoted(&self.name)),
            Part::Lines => format!("the line {}", quoted(value.trim_start_matches("# "))),
            Part::Sheets => format!("the sheet {}", quoted(value)),
        }
    }

    /// Returns the words for one of its values, with where that stands.
    pub fn place_of(&self, value: &str) -> String {
        if self.part == Part::Lines { self.phrase(value) } else { format!("{} in {}", quoted(value), self.phrase("")) }
    }
}

fn is_noteworthy(value: &str) -> bool {
    let is_odd_weight = value.parse::<f64>().is_ok_and(|number| number <= 0.0 || number.is_infinite());
    // Times and codes are passed over, since a long table may have a million of them.
    is_odd_weight || (!value.contains(|it: char| it.is_ascii_digit()) && speaks_of_direction(value))
}

#[derive(Default)]
pub struct Unused(BTreeMap<(Part, String), Leftover>);

impl Unused {
    pub fn add(&mut self, part: Part, name: &str, value: &str) {
        let value = value.trim();
        if value.is_empty() {
            return;
        }
        let new = || Leftover { part, name: name.into(), values: Vec::new(), count: 0 };
        let Leftover { values, count, .. } = self.0.entry((part, name.into())).or_insert_with(new);
        *count += 1;
        let is_telling = || values.len() < 2 * SAMPLE_SIZE && is_noteworthy(value);
        if (values.len() < SAMPLE_SIZE || is_telling()) && !values.iter().any(|known| known == value) {
            values.push(value.into());
        }
    }

    /// Adds a line, unless it holds only marks, as a rule or an empty comment does.
    pub fn add_line(&mut self, line: &str) {
        let plain = plain_name(line);
        self.add(Part::Lines, "", if line.contains(char::is_alphanumeric) { &plain } else { "" });
    }

    /// Takes a line off the list, since a use was found for it after all.
    pub fn take_line(&mut self, line: &str) {
        if let Some(lines) = self.0.get_mut(&(Part::Lines, String::new())) {
            lines.values.retain(|known| known != line);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Leftover> {
        self.0.values()
    }

    /// Returns the values of a part that has no name.
    pub fn values(&self, part: Part) -> &[String] {
        self.0.get(&(part, String::new())).map_or(&[], |left| &left.values)
    }

    /// Lists all that was left, as a sentence. Returns `None` if the reading has used everything.
    pub fn sentence(&self) -> Option<String> {
        const MOST_OF_A_KIND: usize = 6;
        let mut listed = Vec::new();
        let all: Vec<&Leftover> = self.iter().collect();
        for kind in all.chunk_by(|one, other| discriminant(&one.part) == discriminant(&other.part)) {
            let mut phrases = Vec::from_iter(kind.iter().flat_map(|it| it.values.iter().map(|value| it.phrase(value))));
            phrases.dedup();
            let is_sampled = kind.len() == 1 && phrases.len() >= SAMPLE_SIZE;
            let more = if is_sampled { kind[0].count } else { phrases.len() }.saturating_sub(MOST_OF_A_KIND);
            listed.extend(phrases.into_iter().take(MOST_OF_A_KIND));
            listed.extend((more > 0).then(|| format!("{} more like it", grouped(more))));
        }
        (!listed.is_empty()).then(|| format!("Left unused: {}.", listed.join(", ")))
    }
}
