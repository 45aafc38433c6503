//! What a user can say about how a file is to be read, and what is asked where the file leaves that open.

use std::path::PathBuf;

use strum::VariantArray;

use crate::error::{Error, Result};
use crate::files::table::Row;
use crate::words::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Format {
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
    /// Returns the format's name after `--format`, as a noun in a sentence, and in an import's summary.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::EdgeList => ["edge-list", "an edge list", "edge list"],
            Self::LongMatrix => ["long-matrix", "a matrix in long form", "matrix in long form"],
            Self::Matrix => ["matrix", "a matrix", "adjacency matrix"],
            Self::AdjacencyList => ["adjacency-list", "an adjacency list", "adjacency list"],
            Self::GraphMl => ["graphml", "GraphML", "GraphML"],
            Self::Gexf => ["gexf", "GEXF", "GEXF"],
            Self::Dot => ["dot", "DOT", "DOT"],
            Self::Gml => ["gml", "GML", "GML"],
            Self::Pajek => ["pajek", "Pajek", "Pajek"],
            Self::Json => ["json", "node-link JSON", "node-link JSON"],
            Self::MatrixMarket => ["matrix-market", "Matrix Market", "Matrix Market"],
            Self::Tgf => ["tgf", "TGF", "TGF"],
        }
    }

    pub fn key(self) -> &'static str {
        self.words()[0]
    }

    pub fn noun(self) -> &'static str {
        self.words()[1]
    }

    pub fn name_in_summary(self) -> &'static str {
        self.words()[2]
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
    pub undirected: bool,
    pub encoding: Option<String>,
    pub sheet: Option<String>,
    /// A table of nodes: a file, or another sheet of the workbook.
    pub nodes: Option<PathBuf>,
}

fn column_number(column: &str) -> Option<usize> {
    column.trim().parse::<usize>().ok()?.checked_sub(1)
}

impl ReadOptions {
    /// Sets `columns` from indices that count from 0.
    pub fn choose_columns(&mut self, sender: usize, receiver: usize, weight: Option<usize>) {
        self.columns =
            Some([sender, receiver].into_iter().chain(weight).map(|column| (column + 1).to_string()).collect());
    }

    fn ends(&self) -> Option<[&str; 2]> {
        let [sender, receiver, ..] = &self.columns.as_ref()?[..] else { return None };
        Some([sender, receiver])
    }

    pub(super) fn column_numbers(&self) -> Option<[usize; 2]> {
        let [sender, receiver] = self.ends()?.map(column_number);
        Some([sender?, receiver?])
    }

    pub(super) fn column_names(&self) -> Option<[&str; 2]> {
        self.ends().filter(|_| self.column_numbers().is_none())
    }

    pub(super) fn weight_column(&self, header: Option<&Row<'_>>) -> Result<Option<usize>> {
        let Some(column) = self.columns.as_ref().and_then(|columns| columns.get(2)) else { return Ok(None) };
        let found = column_number(column).or_else(|| header?.position_of(column));
        found.map(Some).ok_or_else(|| Error::new(format!("No column is headed {}.", quoted(column))))
    }

    /// Returns the options that decide between readings of a file, as they are written on the command line.
    fn flags(&self) -> String {
        let word = |text: &str| {
            if text.chars().all(|it| it.is_alphanumeric() || ",-_".contains(it)) {
                text.into()
            } else {
                format!("{text:?}")
            }
        };
        let flags = [
            self.sheet.as_ref().map(|sheet| format!("--sheet {}", word(sheet))),
            self.format.map(|format| format!("--format {}", format.key())),
            self.columns.as_ref().map(|columns| format!("--columns {}", word(&columns.join(",")))),
            self.header.map(|has_header| format!("--header {}", if has_header { "yes" } else { "no" })),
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
