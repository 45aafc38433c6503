//! What every reader fills: nodes and links as the file gives them, within the limits.

use std::collections::{HashMap, HashSet};

use super::Format;
use super::direction::{Direction, yes_or_no};
use super::unused::{Part, Unused};
use crate::error::{Error, Result, ensure};
use crate::files::line_at;
use crate::files::table::{is_missing, parse_number, plain_name};
use crate::limits::{MAX_AGENTS, MAX_LINKS, MAX_NESTING};
use crate::network::{EditError, Link};
use crate::words::{count, plain_words, quoted};

#[derive(Clone, Default)]
pub struct Node {
    pub id: String,
    pub label: Option<String>,
    /// This names the agent if the node has no label.
    pub name: Option<String>,
    pub role: Option<String>,
    pub malicious: Option<bool>,
    pub attack: Option<String>,
    pub x: Option<f64>,
    pub y: Option<f64>,
    /// The attributes that a scene has no use for, each with its value.
    pub unused: Vec<(String, String)>,
    /// A box that yEd draws around other nodes.
    pub is_group: bool,
    /// The offset in the text at which an edge first named this node. It is `None` once the node has been declared.
    awaited_at: Option<usize>,
}

impl Node {
    pub fn set(&mut self, attribute: &str, value: &str) {
        match plain_words(attribute).as_str() {
            _ if value.trim().is_empty() => {}
            // Graph Online has its own words for the label and the position.
            "label" | "maintext" => self.label = Some(plain_name(value).into()),
            "name" => self.name = Some(plain_name(value).into()),
            _ if is_missing(value.trim()) => {}
            "role" => self.role = Some(value.trim().into()),
            "malicious" => self.malicious = Some(yes_or_no(value) == Some(true)),
            "attack" => self.attack = Some(value.trim().into()),
            "x" | "positionx" => self.x = parse_number(value),
            "y" | "positiony" => self.y = parse_number(value),
            _ => self.unused.push((attribute.into(), value.trim().into())),
        }
    }

    /// Returns the label, or else the name, or else the id.
    pub fn shown_name(&self) -> &str {
        let choices = [self.label.as_deref(), self.name.as_deref(), Some(&self.id)];
        choices.into_iter().flatten().find(|name| !name.trim().is_empty()).unwrap_or("unnamed")
    }

    /// Returns whether the node is called only by a number, such as 7 or n7.
    pub fn is_only_numbered(&self) -> bool {
        let name = self.shown_name();
        name.strip_prefix(['n', 'v']).unwrap_or(name).parse::<u64>().is_ok()
    }
}

/// How a reader knows that what it took for names are names.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Basis {
    /// The format says what a node is.
    #[default]
    Declared,
    /// Headings or the user have said where the names stand.
    Headed,
    /// The names only stand where names usually do.
    Guessed,
}

/// The table from which a list of links was read.
#[derive(Clone, Copy)]
pub struct ListShape {
    /// The sender's column and the receiver's.
    pub ends: [usize; 2],
    pub has_header: bool,
    pub is_spaced: bool,
}

#[derive(Default)]
pub struct Graph {
    pub format: Format,
    /// What speaks for the format, as a clause, if a table was taken for it unasked.
    pub why: Option<String>,
    pub basis: Basis,
    pub list: Option<ListShape>,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub unused: Unused,
    /// How many edges the file has, and how many of them are undirected.
    pub edges: usize,
    pub undirected: usize,
    pub y_runs_upwards: bool,
    /// What a reader decided or left out, for the summary.
    pub notes: Vec<String>,
    index_of: HashMap<String, usize>,
    seen: HashSet<(u16, u16)>,
    duplicates: usize,
    self_loops: usize,
}

impl Graph {
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.index_of.get(&*plain_name(id)).copied()
    }

    /// Returns the node with this id, in a format whose nodes are all declared before its edges.
    pub fn declared(&self, id: &str) -> Result<usize> {
        self.find(id).ok_or_else(|| undeclared(id))
    }

    pub fn names(&self) -> HashSet<&str> {
        self.nodes.iter().map(Node::shown_name).collect()
    }

    pub fn is_symmetric(&self) -> bool {
        self.links.iter().all(|&(sender, receiver)| self.seen.contains(&(receiver as u16, sender as u16)))
    }

    /// The node with this id, made on first mention.
    pub fn node(&mut self, id: &str) -> Result<usize> {
        if let Some(known) = self.find(id) {
            return Ok(known);
        }
        ensure(self.nodes.len() < MAX_AGENTS, || EditError::TooManyAgents)?;
        let id = &*plain_name(id);
        self.index_of.insert(id.into(), self.nodes.len());
        self.nodes.push(Node { id: id.into(), ..Node::default() });
        Ok(self.nodes.len() - 1)
    }

    /// Declares a node, and fails if it was declared before. This is for formats in which each node is declared once.
    pub fn declare(&mut self, id: &str) -> Result<usize> {
        let is_repeat = self.find(id).is_some_and(|known| self.nodes[known].awaited_at.take().is_none());
        ensure(!is_repeat, || format!("Two nodes have the id {}.", quoted(id)))?;
        self.node(id)
    }

    /// Returns the node at an edge's end. If it is not declared yet, the edge's `offset` is kept for `check_declared`.
    pub fn refer(&mut self, id: &str, offset: usize) -> Result<usize> {
        let is_new = self.find(id).is_none();
        let node = self.node(id)?;
        if is_new {
            self.nodes[node].awaited_at = Some(offset);
        }
        Ok(node)
    }

    pub fn check_declared(&self, text: &str) -> Result<()> {
        let awaited = self.nodes.iter().find_map(|node| Some((node.awaited_at?, &node.id)));
        awaited.map_or(Ok(()), |(offset, id)| Err(undeclared(id).on_line(Some(line_at(text, offset)))))
    }

    /// Returns the direction of an edge that has these attributes, and would go the `usual` way without them. Those
    /// that give no direction are noted as unused.
    pub fn direction_by(&mut self, attributes: &[(impl AsRef<str>, impl AsRef<str>)], usual: Direction) -> Direction {
        let mut direction = usual;
        for (attribute, value) in attributes.iter().map(|(attribute, value)| (attribute.as_ref(), value.as_ref())) {
            match Direction::said_by(attribute, value, direction) {
                Some(said) => direction = said,
                None if attribute == "id" => {}
                None => self.unused.add(Part::Attribute, attribute, value),
            }
        }
        direction
    }

    pub fn edge(&mut self, from: usize, to: usize, direction: Direction) -> Result<()> {
        self.edges += 1;
        if from == to {
            self.self_loops += 1;
            return Ok(());
        }
        self.undirected += usize::from(direction == Direction::Both);
        for (link, opposite) in [((from, to), Direction::Backwards), ((to, from), Direction::Forwards)] {
            if direction != opposite && !self.add_link(link)? {
                self.duplicates += 1;
            }
        }
        Ok(())
    }

    /// Returns whether the link is new.
    fn add_link(&mut self, link: Link) -> Result<bool> {
        let is_new = self.seen.insert((link.0 as u16, link.1 as u16));
        if is_new {
            ensure(self.links.len() < MAX_LINKS, || EditError::TooManyLinks)?;
            self.links.push(link);
        }
        Ok(is_new)
    }

    pub fn make_undirected(&mut self) -> Result<()> {
        for (sender, receiver) in self.links.clone() {
            self.add_link((receiver, sender))?;
        }
        Ok(())
    }

    /// Names the nodes by the attribute that the user has `chosen`, and notes their other attributes as unused.
    pub fn settle_attributes(&mut self, chosen: Option<&str>) -> Result<()> {
        let mut is_found = chosen.is_none();
        for node in &mut self.nodes {
            for (attribute, value) in std::mem::take(&mut node.unused) {
                if chosen.is_some_and(|chosen| chosen.eq_ignore_ascii_case(&attribute)) {
                    node.set("label", &value);
                    is_found = true;
                } else if value != node.id && value != node.shown_name() {
                    self.unused.add(Part::NodeAttribute, &attribute, &value);
                }
            }
        }
        ensure(is_found, || format!("No node has an unused attribute called {}.", quoted(chosen.unwrap_or(""))))
    }

    /// Lets a labelled matrix's agents be found by their labels, and no longer by their numbers.
    pub fn go_by_labels(&mut self) {
        if self.format == Format::Matrix {
            let label = |node: &Node| plain_name(node.label.as_ref().unwrap_or(&node.id)).into_owned();
            self.index_of = self.nodes.iter().map(label).zip(0..).collect();
        }
    }

    /// Removes yEd's group nodes, except those at which an edge ends. Nodes cannot be looked up by id after this.
    pub fn drop_groups(&mut self) {
        let mut is_kept: Vec<bool> = self.nodes.iter().map(|node| !node.is_group).collect();
        for &(sender, receiver) in &self.links {
            is_kept[sender] = true;
            is_kept[receiver] = true;
        }
        let kept: Vec<usize> = (0..self.nodes.len()).filter(|&node| is_kept[node]).collect();
        let with_edges = kept.iter().filter(|&&node| self.nodes[node].is_group).count();
        self.note_count(with_edges, "group", "Kept # as agents, since edges end at them.");
        self.note_count(self.nodes.len() - kept.len(), "group", "Left out #, and kept the nodes within.");
        if kept.len() < self.nodes.len() {
            let renumbered = |node: usize| kept.partition_point(|&other| other < node);
            self.links =
                self.links.iter().map(|&(sender, receiver)| (renumbered(sender), renumbered(receiver))).collect();
            self.nodes = kept.iter().map(|&node| self.nodes[node].clone()).collect();
            self.index_of.clear();
        }
    }

    /// Adds a note in which # stands for this many of the noun, unless there are none.
    pub fn note_count(&mut self, number: usize, noun: &str, note: &str) {
        self.notes.extend((number > 0).then(|| note.replace('#', &count(number, noun))));
    }

    /// Returns what was read, merged and dropped, and empties the notes.
    pub fn take_account(&mut self) -> Vec<String> {
        self.note_count(self.undirected, "undirected edge", "Made links both ways of #.");
        self.note_count(self.duplicates, "duplicate link", "Merged #.");
        self.note_count(self.self_loops, "self-loop", "Dropped #.");
        let (nodes, edges) = (count(self.nodes.len(), "node"), count(self.edges, "edge"));
        let why = self.why.as_ref().map_or(String::new(), |why| format!(", since {why}"));
        self.notes.insert(0, format!("Read {nodes} and {edges} as {}{why}.", self.format.noun()));
        std::mem::take(&mut self.notes)
    }
}

fn undeclared(id: &str) -> Error {
    Error::new(format!("An edge names {}, but no node has that id.", quoted(id)))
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
