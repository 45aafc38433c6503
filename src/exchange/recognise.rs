//! Tells the formats that say what they are: by the file's ending, or by how it begins.

use super::Format;
use super::table::is_remark;
use crate::error::{Error, Result};

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !is_remark(line) && !line.starts_with("//"))
}

/// The first few lines, as one.
fn opening(text: &str) -> String {
    lines(text).take(4).flat_map(|line| line.chars().take(200).chain([' '])).collect()
}

pub fn is_scene(text: &str) -> bool {
    let opening = opening(text).to_lowercase();
    opening.strip_prefix("scene").is_some_and(|rest| rest.trim_start().starts_with('('))
}

pub fn is_web_page(text: &str, extension: &str) -> bool {
    let opening = opening(text).to_lowercase();
    let has_tags = opening.starts_with('<') && !opening.starts_with("<?xml");
    opening.starts_with("<!doctype html") || opening.starts_with("<html") || (has_tags && extension.starts_with("htm"))
}

/// Returns the format that the file's extension or its beginning shows, or `None` if the file is to be read as a table.
pub fn named_format(text: &str, extension: &str) -> Result<Option<Format>> {
    let opening = opening(text);
    let first = lines(text).next().unwrap_or("");
    let word = opening.split(|letter: char| !letter.is_alphabetic()).next().unwrap_or("").to_lowercase();
    let packed: String = opening.split_whitespace().collect();
    let is_xml = ["<?xml", "<graphml", "<gexf", "<!D"].iter().any(|start| first.starts_with(start))
        || (first.starts_with("<!") && text.contains("<graph"));
    let begins_with = |text: &str, word: &str| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    if let Some(name) = unread_format(text, first, extension) {
        return Err(Error::new(format!("This is {name}, which is not read. Save it as an edge list or as GraphML.")));
    }
    Ok(Some(match (extension, word.as_str()) {
        _ if begins_with(text.trim_start().trim_start_matches('%'), "MatrixMarket") => Format::MatrixMarket,
        _ if first.is_empty() => return Err(Error::new("The file holds no network: it is empty, or all comments.")),
        ("mtx", _) => Format::MatrixMarket,
        _ if packed.starts_with("{\"") || packed.starts_with("[{\"") => Format::Json,
        ("json", _) if !packed.starts_with("[[") => Format::Json,
        _ if is_xml && text.split('<').take(50).any(|tag| tag.starts_with("gexf")) => Format::Gexf,
        _ if is_xml => Format::GraphMl,
        ("gexf", _) => Format::Gexf,
        ("graphml" | "xml", _) => Format::GraphMl,
        ("dot" | "gv", _) => Format::Dot,
        ("gml", _) => Format::Gml,
        ("paj", _) => Format::Pajek,
        ("tgf", _) => Format::Tgf,
        _ if lines(text).take(50).any(|line| begins_with(line, "*vertices")) => Format::Pajek,
        ("csv" | "tsv", _) => return Ok(None),
        (_, "graph" | "creator" | "version") if packed.contains("graph[") && !opening.contains('{') => Format::Gml,
        (_, "graph" | "digraph" | "strict") if opening.contains('{') => Format::Dot,
        _ if first.starts_with("/*") => Format::Dot,
        _ if super::formats::tgf::fits(text) => Format::Tgf,
        _ => return Ok(None),
    }))
}

/// Recognises network formats that are not supported but could pass for a table, and returns the format's name.
fn unread_format(text: &str, first: &str, extension: &str) -> Option<&'static str> {
    let first = first.get(..first.floor_char_boundary(60))?.to_lowercase();
    let words: Vec<&str> = first.split([' ', ',', '=']).filter(|word| !word.is_empty()).collect();
    let is_dimacs_problem =
        |line: &str| ["p edge ", "p sp ", "p col ", "p max ", "p min "].iter().any(|start| line.starts_with(start));
    Some(match (extension, &words[..]) {
        _ if first.starts_with("nodedef>") => "GUESS's GDF",
        ("dl", _) | (_, ["dl"] | ["dl", "n" | "nr", ..]) => "UCINET's DL",
        (_, ["leda.graph"]) => "LEDA's format",
        ("vna", _) | (_, ["*node" | "*tie", "data"]) => "NetDraw's VNA",
        ("tlp", _) | (_, ["(tlp", ..]) => "Tulip's format",
        ("g6" | "s6", _) => "graph6 or sparse6",
        ("lgl", _) => "LGL",
        ("adjlist", _) if text.contains(" {") => "NetworkX's multiline adjacency list",
        _ if first.starts_with('{') && !first.contains('"') && first.contains(": ") => "a Python dictionary",
        ("metis", _) => "METIS's format",
        ("yaml" | "yml", _) => "YAML",
        ("mmd", _) | (_, ["graph" | "flowchart", "td" | "tb" | "lr" | "rl" | "bt" | "td;" | "lr;"]) => "Mermaid",
        _ if lines(text).take(100).any(is_dimacs_problem) => "DIMACS's format",
        _ => return None,
    })
}
