//! What every reader fills: nodes and links as the file gives them, within the limits.

use std::collections::{HashMap, HashSet};

use crate::error::{Error, Result, ensure};
use crate::files::line_at;
use crate::files::table::parse_number;
use crate::limits::{MAX_AGENTS, MAX_LINKS, MAX_NESTING};
use crate::network::{EditError, Link};
use crate::words::{count, quoted};

#[derive(Clone, Default)]
pub struct Node {
    pub id: String,
    pub label: Option<String>,
    /// Serves where there is no label.
    pub name: Option<String>,
    pub role: Option<String>,
    pub attack: Option<String>,
    pub x: Option<f64>,
    pub y: Option<f64>,
    /// Where in the text an edge names it, for as long as it has no declaration.
    awaited_at: Option<usize>,
}

impl Node {
    /// Takes an attribute, if it is one that a scene has a use for.
    pub fn set(&mut self, attribute: &str, value: &str) {
        let is_yes = || ["1", "1.0", "true", "yes"].contains(&value.trim().to_lowercase().as_str());
        match attribute.to_lowercase().as_str() {
            _ if value.trim().is_empty() => {}
            "label" => self.label = Some(value.into()),
            "name" => self.name = Some(value.into()),
            "role" => self.role = Some(value.trim().into()),
            "malicious" => self.role = Some(if is_yes() { "malicious" } else { "legitimate" }.into()),
            "attack" => self.attack = Some(value.trim().into()),
            "x" => self.x = parse_number(value),
            "y" => self.y = parse_number(value),
            _ => {}
        }
    }
}

#[derive(Default)]
pub struct Graph {
    pub format: &'static str,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub has_weights: bool,
    /// What a reader decided or left out, for the summary.
    pub notes: Vec<String>,
    index_of: HashMap<String, usize>,
    seen: HashSet<(u16, u16)>,
    edges: usize,
    undirected: usize,
    duplicates: usize,
    self_loops: usize,
}

impl Graph {
    pub fn new(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.index_of.get(id).copied()
    }

    /// The node with this id, made on first mention.
    pub fn node(&mut self, id: &str) -> Result<usize> {
        if let Some(known) = self.find(id) {
            return Ok(known);
        }
        ensure(self.nodes.len() < MAX_AGENTS, || EditError::TooManyAgents)?;
        self.index_of.insert(id.into(), self.nodes.len());
        self.nodes.push(Node { id: id.into(), ..Node::default() });
        Ok(self.nodes.len() - 1)
    }

    /// For formats in which each node is declared once.
    pub fn declare(&mut self, id: &str) -> Result<usize> {
        let is_repeat = self.find(id).is_some_and(|known| self.nodes[known].awaited_at.take().is_none());
        ensure(!is_repeat, || format!("Two nodes have the id {}.", quoted(id)))?;
        self.node(id)
    }

    /// For the end of an edge, whose declaration may still follow.
    pub fn refer(&mut self, id: &str, offset: usize) -> Result<usize> {
        let is_new = self.find(id).is_none();
        let node = self.node(id)?;
        if is_new {
            self.nodes[node].awaited_at = Some(offset);
        }
        Ok(node)
    }

    pub fn check_declared(&self, text: &str) -> Result<()> {
        match self.nodes.iter().find_map(|node| Some((node.awaited_at?, &node.id))) {
            Some((offset, id)) => {
                Err(Error::at(line_at(text, offset), format!("An edge names {}, but no node has that id.", quoted(id))))
            }
            None => Ok(()),
        }
    }

    pub fn edge(&mut self, from: usize, to: usize, directed: bool) -> Result<()> {
        self.edges += 1;
        if from == to {
            self.self_loops += 1;
            return Ok(());
        }
        self.undirected += usize::from(!directed);
        for (sender, receiver) in [(from, to), (to, from)].into_iter().take(if directed { 1 } else { 2 }) {
            if self.seen.insert((sender as u16, receiver as u16)) {
                ensure(self.links.len() < MAX_LINKS, || EditError::TooManyLinks)?;
                self.links.push((sender, receiver));
            } else {
                self.duplicates += 1;
            }
        }
        Ok(())
    }

    /// What was read, merged and dropped.
    pub fn account(&self) -> Vec<String> {
        let read =
            format!("Read {} and {} ({}).", count(self.nodes.len(), "node"), count(self.edges, "edge"), self.format);
        let changes = [
            (self.undirected > 0).then(|| format!("Made two links of each undirected edge ({}).", self.undirected)),
            (self.duplicates > 0).then(|| format!("Merged {}.", count(self.duplicates, "duplicate link"))),
            (self.self_loops > 0).then(|| format!("Dropped {}.", count(self.self_loops, "self-loop"))),
            self.has_weights.then(|| "Dropped the weights and other data of the edges.".into()),
        ];
        std::iter::once(read).chain(self.notes.iter().cloned()).chain(changes.into_iter().flatten()).collect()
    }
}

pub fn check_nesting(depth: usize) -> Result<()> {
    ensure(depth <= MAX_NESTING, || format!("The file is past the limit of {MAX_NESTING} levels of nesting."))
}

/// Resolves `&amp;`, `&#233;` and the Latin-1 names, as GML and DOT write them. Anything else stays as it is.
pub fn resolve_entities(text: &str) -> String {
    /// The names of U+00C0 to U+00FF, in order.
    const LATIN_1: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
        Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
        agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde \
        ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
    let resolve = |name: &str| match quick_xml::escape::unescape(&format!("&{name};")) {
        Ok(resolved) => resolved.chars().next(),
        Err(_) if name == "nbsp" => Some(' '),
        Err(_) => LATIN_1.split(' ').position(|known| known == name).map(|index| char::from(0xc0 + index as u8)),
    };
    let mut pieces = text.split('&');
    let mut resolved = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((resolve(name)?, rest))) {
            Some((character, rest)) => resolved.extend(std::iter::once(character).chain(rest.chars())),
            None => resolved.extend(["&", piece]),
        }
    }
    resolved
}
