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
    /// Its name after `--format`, as a noun, and in a summary.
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

/// What is none is recognised.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ReadOptions {
    pub format: Option<Format>,
    /// Of the sender, the receiver and perhaps the weight: headings, or numbers from 1.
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
    /// From 0.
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

    /// Those that decide between readings, as on the command line.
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
    /// The answers, where the cause is a question.
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub struct Alternative {
    pub label: String,
    /// A clause.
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
