//! What every reader fills: nodes and links as the file gives them, within the limits.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::error::{Error, Result, ensure};
use crate::files::line_at;
use crate::files::table::{is_missing, parse_number, plain_name};
use crate::limits::{MAX_AGENTS, MAX_LINKS, MAX_NESTING};
use crate::network::{EditError, Link};
use crate::words::{count, quoted};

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
    /// A box that yEd draws around other nodes.
    pub is_group: bool,
    /// The offset in the text at which an edge first named this node. It is `None` once the node has been declared.
    awaited_at: Option<usize>,
}

impl Node {
    /// Takes an attribute, if it is one that a scene has a use for.
    pub fn set(&mut self, attribute: &str, value: &str) {
        let is_yes = || ["1", "1.0", "true", "t", "yes", "y"].contains(&value.trim().to_lowercase().as_str());
        match attribute.to_lowercase().as_str() {
            _ if value.trim().is_empty() => {}
            "label" => self.label = Some(plain_name(value).into()),
            "name" => self.name = Some(plain_name(value).into()),
            _ if is_missing(value.trim()) => {}
            "role" => self.role = Some(value.trim().into()),
            "malicious" => self.malicious = Some(is_yes()),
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
    pub y_runs_upwards: bool,
    /// The words, such as NA, that stood in an agent's place and were taken for missing values.
    pub missing_words: BTreeSet<String>,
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
        self.index_of.get(&*plain_name(id)).copied()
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

    /// Returns the node at the end of an edge. If it is not declared yet, the edge's `offset` is kept for
    /// `check_declared`.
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

    pub fn make_undirected(&mut self) -> Result<()> {
        for (sender, receiver) in self.links.clone() {
            if self.seen.insert((receiver as u16, sender as u16)) {
                ensure(self.links.len() < MAX_LINKS, || EditError::TooManyLinks)?;
                self.links.push((receiver, sender));
            }
        }
        self.notes.push("Took every edge as undirected, and so as two links.".into());
        Ok(())
    }

    /// Gives the role and the attack of `defaults` to the nodes that do not have their own.
    pub fn fill_in(&mut self, defaults: &Node) {
        for node in &mut self.nodes {
            if node.role.is_none() && node.malicious.is_none() {
                node.role.clone_from(&defaults.role);
                node.malicious = defaults.malicious;
            }
            node.attack = node.attack.take().or_else(|| defaults.attack.clone());
        }
    }

    /// Lets a labelled matrix's agents be found by their labels, and no longer by their numbers.
    pub fn go_by_labels(&mut self) {
        if self.format == super::Format::Matrix.name_in_summary() {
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
        if with_edges > 0 {
            self.notes.push(format!("Kept {} as agents, since edges end at them.", count(with_edges, "group")));
        }
        if kept.len() < self.nodes.len() {
            self.notes.push(format!(
                "Left out {}, and kept the nodes within.",
                count(self.nodes.len() - kept.len(), "group")
            ));
            let renumbered = |node: usize| kept.partition_point(|&other| other < node);
            self.links =
                self.links.iter().map(|&(sender, receiver)| (renumbered(sender), renumbered(receiver))).collect();
            self.nodes = kept.iter().map(|&node| self.nodes[node].clone()).collect();
            self.index_of.clear();
        }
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
