//! What a user can say about how a file is to be read, and what is asked where the file leaves that open.

use std::path::PathBuf;

use strum::VariantArray;

use crate::error::{Error, Result};
use crate::files::table::Row;
use crate::words::{capitalised, quoted};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, VariantArray)]
pub enum Format {
    #[default]
    EdgeList,
    LongMatrix,
    Matrix,
    AdjacencyList,
    GraphMl,
    Gexf,
    Dot,
    Gml,
    Pajek,
    Json,
    MatrixMarket,
    Tgf,
}

impl Format {
    /// Returns the format's name after `--format`, and as a noun in a sentence.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::EdgeList => ["edge-list", "an edge list"],
            Self::LongMatrix => ["long-matrix", "a matrix in long form"],
            Self::Matrix => ["matrix", "a matrix"],
            Self::AdjacencyList => ["adjacency-list", "an adjacency list"],
            Self::GraphMl => ["graphml", "GraphML"],
            Self::Gexf => ["gexf", "GEXF"],
            Self::Dot => ["dot", "DOT"],
            Self::Gml => ["gml", "GML"],
            Self::Pajek => ["pajek", "Pajek"],
            Self::Json => ["json", "node-link JSON"],
            Self::MatrixMarket => ["matrix-market", "Matrix Market"],
            Self::Tgf => ["tgf", "TGF"],
        }
    }

    pub fn key(self) -> &'static str {
        self.words()[0]
    }

    pub fn noun(self) -> &'static str {
        self.words()[1]
    }

    pub fn is_table(self) -> bool {
        matches!(self, Self::EdgeList | Self::LongMatrix | Self::Matrix | Self::AdjacencyList)
    }
}

/// How to read a file. An option that is `None` is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub format: Option<Format>,
    /// The columns of the sender, the receiver and perhaps the weight, each as a heading or as a number from 1.
    pub columns: Option<Vec<String>>,
    pub header: Option<bool>,
    /// Whether every edge is two links. `Some(false)` overrules a comment that says so, but not an edge's own word.
    pub undirected: Option<bool>,
    /// What parts the names in a cell that lists several.
    pub split: Option<String>,
    /// The attribute that holds the nodes' names.
    pub names: Option<String>,
    pub encoding: Option<String>,
    pub sheet: Option<String>,
    /// A table of nodes: a file, or another sheet of the workbook.
    pub nodes: Option<PathBuf>,
}

fn column_number(column: &str) -> Option<usize> {
    column.trim().parse::<usize>().ok()?.checked_sub(1)
}

impl ReadOptions {
    /// Returns whether the user has said how the file is to be read, so that no doubt about that need be asked.
    pub(super) fn is_chosen(&self) -> bool {
        self.format.is_some() || self.columns.is_some()
    }

    pub fn with_format(&self, format: Format) -> Self {
        Self { format: Some(format), ..self.clone() }
    }

    /// Sets `columns` from indices that count from 0.
    pub fn with_columns(self, ends: [usize; 2], weight: Option<usize>) -> Self {
        Self { columns: Some(ends.into_iter().chain(weight).map(|it| (it + 1).to_string()).collect()), ..self }
    }

    pub(super) fn offered(self, label: &str, why: &str) -> Alternative {
        Alternative { label: capitalised(label), why: why.trim_end_matches('.').into(), options: self }
    }

    pub(super) fn column_numbers(&self) -> Option<[usize; 2]> {
        let [sender, receiver] = self.columns.as_ref()?.first_chunk()?;
        Some([column_number(sender)?, column_number(receiver)?])
    }

    pub(super) fn column_names(&self) -> Option<[&str; 2]> {
        let [sender, receiver] = self.columns.as_ref()?.first_chunk()?;
        self.column_numbers().is_none().then_some([sender, receiver])
    }

    pub(super) fn weight_column(&self, header: Option<&Row<'_>>) -> Result<Option<usize>> {
        let Some(column) = self.columns.as_ref().and_then(|columns| columns.get(2)) else { return Ok(None) };
        let found = column_number(column).or_else(|| header?.position_of(column));
        found.map(Some).ok_or_else(|| Error::new(format!("No column is headed {}.", quoted(column))))
    }

    /// Returns the options that decide between readings of a file, as they are written on the command line.
    fn flags(&self) -> String {
        let is_plain = |text: &str| text.chars().all(|it| it.is_alphanumeric() || ",-_".contains(it));
        let word = |text: &str| if is_plain(text) { text.into() } else { format!("{text:?}") };
        let flags = [
            self.sheet.as_ref().map(|sheet| format!("--sheet {}", word(sheet))),
            self.format.map(|format| format!("--format {}", format.key())),
            self.columns.as_ref().map(|columns| format!("--columns {}", word(&columns.join(",")))),
            self.header.map(|has_header| format!("--header {}", if has_header { "yes" } else { "no" })),
            self.undirected.map(|is_so| if is_so { "--undirected" } else { "--directed" }.into()),
            self.split.as_ref().map(|separator| format!("--split {}", word(separator))),
            self.names.as_ref().map(|attribute| format!("--names {}", word(attribute))),
        ];
        flags.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

/// Why a file was not read.
#[derive(Debug)]
pub struct Unread {
    pub cause: Error,
    /// The ways of reading the file that the user can choose from, if the cause is that it is ambiguous.
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub struct Alternative {
    pub label: String,
    /// A clause that says what speaks for or against this way of reading.
    pub why: String,
    pub options: ReadOptions,
}

impl Unread {
    pub(super) fn ambiguous(alternatives: Vec<Alternative>) -> Self {
        Self { cause: Error::new("This table can be read in more than one way."), alternatives }
    }
}

impl From<Error> for Unread {
    fn from(cause: Error) -> Self {
        Self { cause, alternatives: Vec::new() }
    }
}

impl From<Unread> for Error {
    fn from(unread: Unread) -> Self {
        if unread.alternatives.is_empty() {
            return unread.cause;
        }
        let line = |it: &Alternative| format!("\n  {}\n      {}: {}.", it.options.flags(), it.label, it.why);
        let lines: String = unread.alternatives.iter().map(line).collect();
        Self::new(format!("{} Give `trustscope import` one of these:{lines}", unread.cause))
    }
}
