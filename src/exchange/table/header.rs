//! Finds where a list's data begins, and which row, if any, names its columns.

use super::printed::is_decoration;
use super::values::{counts_rows, overlap};
use super::{SPACED_NAMES, Table};
use crate::error::{Error, Result};
use crate::files::table::{Row, SAMPLE_ROWS, is_missing, parse_number};
use crate::words::quoted;

const SENDERS: &str = "source sender from src sourceid sourcenode senderid fromid fromnode fromnodeid origin node1 \
    vertex1 id1";
const RECEIVERS: &str = "target receiver to dst targetid targetnode receiverid toid tonode tonodeid destination dest \
    recipient observer node2 vertex2 id2";
/// Pairs of headings for the sender and the receiver. Each word could be an agent's name, so they count as a header
/// only together.
const PAIRS: &str = "start end,u v,i j,tail head,parent child,ego alter,von nach,quelle ziel,source cible,\
    origen destino,origem destino";

/// Returns the column under the first of these headings that the row has. Spaces part the headings.
fn column_under(row: &Row<'_>, headings: &str) -> Result<Option<usize>> {
    row.column(&headings.split(' ').collect::<Vec<_>>())
}

#[derive(Clone, Default)]
pub struct Head<'a> {
    /// The header row, if there is one. It has a cell for each column of the data.
    pub header: Option<Row<'a>>,
    /// The sender's and the receiver's column, where the header names them.
    pub ends: Option<[usize; 2]>,
    pub first_line: usize,
}

impl<'a> Head<'a> {
    /// Finds the header, and where the data begins. `has_header` is the user's answer to whether there is a header, and
    /// `names` are the headings that the user has given for the two ends.
    pub fn of(table: &Table<'a>, has_header: Option<bool>, names: Option<[&str; 2]>) -> Result<Self> {
        let mut head = match (has_header, names) {
            (Some(false), _) => return Ok(Self { first_line: 1, ..Self::default() }),
            (_, Some(names)) => Self::with_headings(table, names)?,
            _ => match Self::naming_the_ends(table)? {
                Some(head) => head,
                None => Self::above_the_data(table, has_header == Some(true)),
            },
        };
        head.allow_for_row_names(table);
        Ok(head)
    }

    pub fn under(header: Row<'a>, ends: Option<[usize; 2]>) -> Self {
        Self { first_line: header.line + 1, header: Some(header), ends }
    }

    /// Tables that were joined may repeat their header. A row of numbers that equals the header is a link all the same.
    pub fn is_data(&self, row: &Row<'_>) -> bool {
        let is_repeat =
            self.header.as_ref().is_some_and(|it| it.cells == row.cells) && parse_number(row.cell(0)).is_none();
        row.line >= self.first_line && !is_repeat
    }

    /// Returns the rows of data in the table's sample.
    pub fn data<'t>(&self, table: &'t Table<'a>) -> Vec<&'t Row<'a>> {
        table.sample.iter().filter(|row| self.is_data(row)).collect()
    }

    pub fn all_data(&self, table: &Table<'a>) -> impl Iterator<Item = Row<'a>> {
        table.data_rows().filter(|row| self.is_data(row))
    }

    pub fn column(&self, headings: &str) -> Option<usize> {
        column_under(self.header.as_ref()?, headings).ok()?
    }

    pub fn heading(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| header.cell(column))
    }

    fn with_headings(table: &Table<'a>, names: [&str; 2]) -> Result<Self> {
        for row in table.rows.clone().take(SAMPLE_ROWS) {
            let row = row?.uncommented();
            if let [Some(sender), Some(receiver)] = names.map(|name| row.position_of(name)) {
                return Ok(Self::under(row, Some([sender, receiver])));
            }
        }
        let first = table.sample.iter().find(|row| row.width() > 1).map(|row| row.text);
        let [sender, receiver, first] = [names[0], names[1], first.unwrap_or("")].map(quoted);
        Err(Error::new(format!("No header has both {sender} and {receiver}. The table begins with {first}.")))
    }

    /// Looks for a row with known words for both ends.
    fn naming_the_ends(table: &Table<'a>) -> Result<Option<Self>> {
        let usual = table.rows.usual_width();
        let mut data_rows = 0;
        let mut in_comment = None;
        for row in table.rows.clone().take(SAMPLE_ROWS) {
            let row = row?.uncommented();
            // A row that is not as wide as the data may be a sentence with "from" and "to" in it. R's header is a cell
            // short too, but is in quotes.
            let is_prose = (row.is_comment || table.is_spaced()) && row.width() != usual && !row.starts_with_quote;
            let are_first_two = |sender: usize, receiver: usize| sender.max(receiver) == 1;
            let ends = match column_under(&row, SENDERS).and_then(|it| Ok(it.zip(column_under(&row, RECEIVERS)?))) {
                Err(_) if is_prose => None,
                ends => ends?.filter(|&(sender, receiver)| !is_prose || are_first_two(sender, receiver)),
            };
            if let Some(ends) = ends.filter(|&(_, receiver)| !is_numbered_agent(table, &row, receiver)) {
                let is_comment = row.is_comment;
                let head = Self::under(row, Some(ends.into()));
                if !is_comment {
                    return Ok(Some(head));
                } else if data_rows == 0 {
                    in_comment = Some(head);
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

    /// Skips the leading rows that are unlike the rest. The last of them may name the columns.
    fn above_the_data(table: &Table<'a>, has_header: bool) -> Self {
        let sample = &table.sample[..table.sample.len().min(SAMPLE_ROWS)];
        let first = table.first_column();
        let mut skipped =
            (0..sample.len().min(4)).take_while(|&index| is_heading(table, &sample[index..], first)).count();
        let names_columns = |row: &Row<'_>| row.width() >= first + 2 && row.width() <= table.widest() + 1;
        if has_header && !sample[..skipped].last().is_some_and(names_columns) {
            skipped = (skipped + 1).min(sample.len());
        }
        let (headings, data) = sample.split_at(skipped);
        let header = headings.last().filter(|row| names_columns(row));
        let ends = header.and_then(|header| {
            // Only the first three columns are searched. Further right, a pair such as start and end is likelier to
            // describe a link than to name its ends.
            let mut pairs =
                (1..header.width().min(first + 3)).flat_map(|column| [[column - 1, column], [column, column - 1]]);
            pairs.find(|ends| names_two_columns(ends.map(|column| header.cell(column)), data))
        });
        Self { header: header.cloned(), ends, first_line: headings.last().map_or(1, |row| row.line + 1) }
    }

    /// R and pandas print a header that is one cell short, since each row begins with its name.
    fn allow_for_row_names(&mut self, table: &Table<'a>) {
        let data = self.data(table);
        let Some(header) = &mut self.header else { return };
        let is_short = !data.is_empty() && data.iter().all(|row| row.cells.len() == header.cells.len() + 1);
        let numbers_the_rows = counts_rows(&data, 0) && (header.starts_with_quote || table.is_spaced());
        let has_ends_further_on = super::values::is_unique(&data, 0) && overlap(&data, 1, 2) > overlap(&data, 0, 1);
        if is_short && (numbers_the_rows || has_ends_further_on) {
            header.cells.insert(0, "".into());
            self.ends = self.ends.map(|ends| ends.map(|column| column + 1));
        }
    }
}

/// Whether a cell such as "node2" is an agent's name, since other rows have it too.
fn is_numbered_agent(table: &Table<'_>, row: &Row<'_>, column: usize) -> bool {
    let name = row.cell(column);
    let has_it = |other: &Row<'_>| other.cells != row.cells && other.cells.iter().any(|cell| cell == name);
    name.ends_with('2') && table.sample.iter().any(has_it)
}

/// Whether the first of `rows` is a title or a header. `first` is the table's first column that holds anything.
fn is_heading(table: &Table<'_>, rows: &[Row<'_>], first: usize) -> bool {
    let [row, rest @ ..] = rows else { return false };
    let is_number = |row: &Row<'_>, column| parse_number(row.cell(column)).is_some();
    let is_named_below = |name: &str| rest.iter().any(|it| it.cell(first) == name || it.cell(first + 1) == name);
    let recurs = |column| !row.cell(column).is_empty() && is_named_below(row.cell(column));
    // Up to two more headings may lie between this row and the data.
    let possible_headings = rest.len().saturating_sub(2).min(2);
    let data = &rest[possible_headings..];
    let is_word = |column| !row.cell(column).is_empty() && !is_missing(row.cell(column)) && !is_number(row, column);
    let heads_numbers = |column| is_word(column) && data.iter().all(|it| is_number(it, column));
    let names_ends = |ends: [usize; 2]| names_two_columns(ends.map(|column| row.cell(column)), rest);
    let has_empty_corner = row.cell(first).is_empty() && rest.iter().any(|it| !it.cell(first).is_empty());
    let is_over_row_names = rest.iter().all(|it| it.cells.len() == row.cells.len() + 1)
        && counts_rows(&rest.iter().collect::<Vec<_>>(), first);
    // A heading is one cell alone, stands above a rule or above numbers, is a pair such as "Person A" and "Person B",
    // or is a sentence.
    let is_unlike = row.width() < first + 2
        || table.rows.sample().nth(1).is_some_and(|rule| is_decoration(&rule) && rule.line == row.line + 1)
        || (heads_numbers(first) && heads_numbers(first + 1))
        || (rest.len() > 1 && (first..row.width().min(first + 8)).any(heads_numbers))
        || names_ends([first, first + 1])
        || names_ends([first + 1, first])
        || (table.is_spaced() && !is_number(row, first) && data.iter().all(|it| it.width() < row.width()));
    !rest.is_empty()
        && (has_empty_corner
            || is_over_row_names
            || is_default_header(row, rest)
            || (is_unlike && !recurs(first) && !recurs(first + 1)))
}

/// Returns whether the row is a header that a program has numbered, such as 0,1 or V1,V2,Freq, and the names below it
/// are not numbered in that way.
fn is_default_header(row: &Row<'_>, rest: &[Row<'_>]) -> bool {
    let is_alike =
        |stem: &str, cell: &str| cell.to_lowercase().strip_prefix(stem).is_some_and(|it| parse_number(it).is_some());
    let stem = default_stem(&row.cells[..row.cells.len().min(2)]);
    stem.is_some_and(|stem| rest.iter().all(|it| !is_alike(&stem, it.cell(0)) && !is_alike(&stem, it.cell(1))))
}

/// Returns the text before the numbers, such as "v" for V1,V2, if these are headings that a program has numbered.
pub fn default_stem(cells: &[impl AsRef<str>]) -> Option<String> {
    const STEMS: &str = ",v,x,c,f,var,col,column,field,level,unnamed,spalte,colonne,columna";
    let split = |cell: &str| {
        let (stem, number) = cell.split_at(cell.find(|letter: char| letter.is_ascii_digit())?);
        Some((stem.to_lowercase(), number.trim_end_matches([',', ']']).parse::<usize>().ok()?))
    };
    let (stem, start) = split(cells.first()?.as_ref())?;
    let is_known = STEMS.split(',').any(|known| known == stem.replace(|letter: char| !letter.is_alphabetic(), ""));
    let counts_on = start <= 1
        && cells.iter().zip(start..).all(|(cell, number)| split(cell.as_ref()) == Some((stem.clone(), number)));
    (is_known && cells.len() > 1 && counts_on).then_some(stem)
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
    is_numbered || PAIRS.split(',').any(|pair| pair == format!("{first} {second}"))
}

pub fn is_headed_as_nodes(table: &Table<'_>) -> bool {
    let Some(first) = table.sample.first() else { return false };
    let has = |headings| matches!(column_under(first, headings), Ok(Some(_)));
    let describes_nodes = has("id node name") && has("label role malicious x group") || (has("id") && has("name"));
    describes_nodes && !(has(SENDERS) && has(RECEIVERS))
}

/// Returns why a table whose header does not name both ends is plainly no list of links, as a clause.
pub fn misfit(table: &Table<'_>, ends: [usize; 2]) -> Option<&'static str> {
    let (first, rest) = table.sample.split_first()?;
    let has_a_column = |row: &Row<'_>| parse_number(row.cell(0)).is_none() && first.cells[1..].contains(&row.cells[0]);
    let has = |headings| matches!(column_under(first, headings), Ok(Some(_)));
    if (has(SENDERS) || has(RECEIVERS)) && has("weight type label value role") {
        Some("its header must name both ends of a link, such as source and target")
    } else if has("round t") && has("alpha") {
        Some("it is headed as measured observations are")
    } else if is_headed_as_nodes(table) {
        Some("it is headed as a table of nodes is, which is read together with a table of edges")
    } else if table.is_spaced()
        && table.sample.iter().any(|row| row.cells.iter().position(|it| it.starts_with('{')) > Some(2))
    {
        Some(SPACED_NAMES)
    } else if first.cell(0).is_empty() && rest.len() > 2 && rest.iter().take(9).all(has_a_column) {
        Some("it looks like a matrix, whose numbers must follow right after each row's name")
    } else if table.sample.iter().all(|row| row.width() <= ends[1]) {
        Some("no row has both a sender and a receiver, with a comma, a semicolon, a tab or spaces between them")
    } else {
        (rest.is_empty() && first.cell(0).is_empty()).then_some("its only row begins as a matrix's header does")
    }
}
