//! Other programs' files: networks in, and networks and results out.

mod dot;
mod edge_list;
mod export;
mod gml;
mod graph;
mod graphml;
mod import;
mod matrix;
mod pajek;
mod results;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use export::{NetworkFormat, export_network};
pub use import::{Import, ImportOptions, Source};
pub use results::{Tables, write_run};

use crate::error::{Error, Result};
use crate::files;
use crate::scene::Scene;
use graph::Graph;

/// What a file turned out to hold.
pub enum Opened {
    Scene(Scene),
    Network(Source),
}

/// Reads a scene or a network, whichever the file holds.
pub fn open(path: &Path) -> Result<Opened> {
    let text = files::read_text(path)?;
    let title = path.file_stem().unwrap_or_default().to_string_lossy();
    parse(&text, &files::extension(path), &title).map_err(|error| error.in_file(path))
}

fn parse(text: &str, extension: &str, title: &str) -> Result<Opened> {
    let is_remark = |line: &&str| line.is_empty() || line.starts_with(['#', '%']) || line.starts_with("//");
    let lines = || text.lines().map(str::trim).filter(|line| !is_remark(line));
    let first = lines().next().unwrap_or("");
    let opening: String = lines().take(4).flat_map(|line| line.chars().take(200).chain([' '])).collect::<String>();
    let word = opening.split(|c: char| !c.is_alphabetic()).next().unwrap_or("").to_lowercase();
    let after_word = opening.trim_start_matches(char::is_alphabetic).trim_start();

    let read: fn(&str) -> Result<Graph> = match (extension, word.as_str()) {
        ("ron", _) => return Scene::parse(text).map(Opened::Scene),
        (_, "scene") if after_word.starts_with('(') => return Scene::parse(text).map(Opened::Scene),
        _ if first.is_empty() => return Err(Error::new("The file holds no network: it is empty, or all comments.")),
        _ if text.starts_with("%%MatrixMarket") || extension == "json" || first == "{" || first.starts_with("{\"") => {
            return Err(Error::new("This format is not read. Use an edge list, a matrix, GraphML, DOT, GML or Pajek."));
        }
        _ if ["<?xml", "<graphml", "<!"].iter().any(|start| first.starts_with(start)) => graphml::read,
        ("graphml" | "xml" | "gexf", _) => graphml::read,
        ("dot" | "gv", _) => dot::read,
        ("gml", _) => gml::read,
        ("paj", _) => pajek::read,
        _ if lines().take(50).any(|line| line.get(..9).is_some_and(|it| it.eq_ignore_ascii_case("*vertices"))) => {
            pajek::read
        }
        ("csv" | "tsv", _) => edge_list::read,
        (_, "graph" | "creator" | "version")
            if opening.replace(' ', "").contains("graph[") && !opening.contains('{') =>
        {
            gml::read
        }
        (_, "graph" | "digraph" | "strict") if opening.contains('{') => dot::read,
        _ if first.starts_with("/*") => dot::read,
        _ => edge_list::read,
    };
    Source::of(read(text)?, title).map(Opened::Network)
}
