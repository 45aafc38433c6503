//! Graphviz's DOT language.

mod tokens;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::graph::{Graph, Node, check_nesting, resolve_entities};
use crate::error::{Error, Result, ensure};
use crate::files::line_at;
use crate::files::table::parse_number;
use crate::limits::MAX_LINKS;
use crate::network::EditError;
use tokens::{Token, Tokens};

type Members = BTreeSet<usize>;
/// Only those that a scene has a use for. Shared, since every subgraph inherits them.
type Attributes = HashMap<&'static str, Rc<Token>>;

const USEFUL: [&str; 7] = ["label", "pos", "role", "attack", "malicious", "weight", "dir"];
/// A default is copied to every node, so a huge one would take memory out of all step with the file.
const MAX_DEFAULT_BYTES: usize = 1000;

struct Parser<'a> {
    tokens: Tokens<'a>,
    next: Token,
    graph: Graph,
    directed: bool,
    subgraphs: HashMap<String, Members>,
    /// `{…} -> {…}` makes many edges of little text, so the work is bounded apart from the links that remain.
    work_left: usize,
    has_dir: bool,
}

pub fn read(text: &str) -> Result<Graph> {
    let mut parser = Parser {
        tokens: Tokens { rest: text },
        next: Token::End,
        graph: Graph::new("DOT"),
        directed: false,
        subgraphs: HashMap::new(),
        work_left: 4 * MAX_LINKS + 4 * text.len(),
        has_dir: false,
    };
    parser.file().map_err(|error| error.on_line(Some(line_at(text, text.len() - parser.tokens.rest.len()))))?;
    Ok(parser.graph)
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<Token> {
        Ok(std::mem::replace(&mut self.next, self.tokens.read()?))
    }

    fn eat(&mut self, token: &Token) -> Result<bool> {
        if self.next == *token { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        Err(Error::new(format!("Expected {wanted}, but found {}.", self.next)))
    }

    fn expect(&mut self, mark: char) -> Result<()> {
        if self.eat(&Token::Mark(mark))? { Ok(()) } else { self.unexpected(&mark.to_string()) }
    }

    fn optional_id(&mut self) -> Result<Option<String>> {
        let (Token::Id(id) | Token::Html(id)) = &mut self.next else { return Ok(None) };
        let id = std::mem::take(id);
        self.advance().map(|_| Some(id))
    }

    fn id(&mut self) -> Result<String> {
        self.optional_id()?.map_or_else(|| self.unexpected("a name"), Ok)
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work_left = self.work_left.checked_sub(work).ok_or(EditError::TooManyLinks)?;
        Ok(())
    }

    fn file(&mut self) -> Result<()> {
        self.advance()?;
        self.eat(&Token::Keyword("strict"))?;
        self.directed = self.eat(&Token::Keyword("digraph"))?;
        if !self.directed && !self.eat(&Token::Keyword("graph"))? {
            return self.unexpected("graph or digraph");
        }
        self.optional_id()?;
        self.block(1, Attributes::new())?;
        self.eat(&Token::Mark(';'))?;
        match self.next {
            Token::End => {}
            Token::Keyword("strict" | "graph" | "digraph") => {
                self.graph.notes.push("Read only the file's first graph.".into())
            }
            _ => return self.unexpected("the end of the file"),
        }
        let dir = "Ignored dir, which only says where arrowheads are drawn.";
        if self.has_dir {
            self.graph.notes.push(dir.into());
        }
        Ok(())
    }

    /// `{ statements }`. Returns the nodes that they mention.
    fn block(&mut self, depth: usize, mut defaults: Attributes) -> Result<Members> {
        check_nesting(depth)?;
        self.expect('{')?;
        let mut members = Members::new();
        while !self.eat(&Token::Mark('}'))? {
            if let Token::Keyword(kind @ ("graph" | "node" | "edge")) = self.next {
                self.advance()?;
                let mut attributes = self.attributes()?;
                attributes.retain(
                    |_, value| matches!(&**value, Token::Id(it) | Token::Html(it) if it.len() <= MAX_DEFAULT_BYTES),
                );
                self.has_dir |= attributes.contains_key("dir");
                if kind == "node" {
                    defaults.extend(attributes);
                }
            } else if !self.eat(&Token::Mark(';'))? {
                self.statement(depth, &defaults, &mut members)?;
            }
        }
        Ok(members)
    }

    fn statement(&mut self, depth: usize, defaults: &Attributes, members: &mut Members) -> Result<()> {
        let first_id = self.optional_id()?;
        if first_id.is_some() && self.eat(&Token::Mark('='))? {
            return self.id().map(drop);
        }
        let mut senders = self.end_of_edge(first_id, depth, defaults)?;
        members.extend(&senders);
        let mut is_edge = false;
        while let Token::Edge(directed) = self.next {
            ensure(directed == self.directed, || "A digraph's edges are written ->, and a graph's --.")?;
            self.advance()?;
            let id = self.optional_id()?;
            let receivers = self.end_of_edge(id, depth, defaults)?;
            self.spend(senders.len() * receivers.len())?;
            for &from in &senders {
                for &to in &receivers {
                    self.graph.edge(from, to, directed)?;
                }
            }
            members.extend(&receivers);
            senders = receivers;
            is_edge = true;
        }
        let attributes = self.attributes()?;
        if is_edge {
            self.graph.has_weights |= attributes.contains_key("weight");
            self.has_dir |= attributes.contains_key("dir");
        } else {
            let bytes = |value: &Rc<Token>| if let Token::Id(it) | Token::Html(it) = &**value { it.len() } else { 0 };
            self.spend(senders.len() * attributes.values().map(bytes).sum::<usize>())?;
            for &node in &senders {
                describe(&mut self.graph.nodes[node], &attributes);
            }
        }
        Ok(())
    }

    /// Nodes from `id` on, with commas between them, or else a subgraph.
    fn end_of_edge(&mut self, id: Option<String>, depth: usize, defaults: &Attributes) -> Result<Members> {
        let Some(mut id) = id else { return self.subgraph(depth, defaults) };
        let mut nodes = Members::new();
        loop {
            let is_new = self.graph.find(&id).is_none();
            let node = self.graph.node(&id)?;
            if is_new {
                describe(&mut self.graph.nodes[node], defaults);
            }
            nodes.insert(node);
            // Ports say where on a node an edge is drawn.
            while self.eat(&Token::Mark(':'))? {
                self.id()?;
            }
            if !self.eat(&Token::Mark(','))? {
                return Ok(nodes);
            }
            id = self.id()?;
        }
    }

    fn subgraph(&mut self, depth: usize, defaults: &Attributes) -> Result<Members> {
        let name = if self.eat(&Token::Keyword("subgraph"))? { self.optional_id()? } else { None };
        let mut members = match self.next {
            Token::Mark('{') => self.block(depth + 1, defaults.clone())?,
            _ if name.is_some() => Members::new(),
            _ => return self.unexpected("a name, { or }"),
        };
        if let Some(name) = name {
            let known = self.subgraphs.entry(name).or_default();
            known.append(&mut members);
            members = known.clone();
        }
        self.spend(members.len())?;
        Ok(members)
    }

    /// Any number of `[name = value, …]`.
    fn attributes(&mut self) -> Result<Attributes> {
        let mut attributes = Attributes::new();
        while self.eat(&Token::Mark('['))? {
            while !self.eat(&Token::Mark(']'))? {
                let name = self.id()?;
                if self.eat(&Token::Mark('='))? {
                    if !matches!(self.next, Token::Id(_) | Token::Html(_)) {
                        return self.unexpected("a value");
                    }
                    let value = Rc::new(self.advance()?);
                    attributes.extend(USEFUL.into_iter().find(|useful| *useful == name).map(|name| (name, value)));
                }
                let _ = self.eat(&Token::Mark(','))? || self.eat(&Token::Mark(';'))?;
            }
        }
        Ok(attributes)
    }
}

fn describe(node: &mut Node, attributes: &Attributes) {
    for (&name, value) in attributes {
        match (name, &**value) {
            ("label", Token::Html(markup)) => node.set(name, &without_tags(markup)),
            ("label" | "attack", Token::Id(text)) => node.set(name, &unescape(text, &node.id)),
            ("pos", Token::Id(point)) => {
                let mut numbers = point.trim_end_matches('!').split(',').map(parse_number);
                // Graphviz's y points up.
                node.x = numbers.next().flatten();
                node.y = numbers.next().flatten().map(|y| 0.0 - y);
            }
            (_, Token::Id(text)) => node.set(name, text),
            _ => {}
        }
    }
}

fn unescape(label: &str, id: &str) -> String {
    let mut text = String::new();
    let mut characters = label.chars();
    let mut id = Some(id);
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        match escaped {
            Some('N') => text.extend(id.take()),
            Some('n' | 'l' | 'r') => text.push('\n'),
            _ => text.push(escaped.unwrap_or(character)),
        }
    }
    resolve_entities(&text)
}

fn without_tags(markup: &str) -> String {
    let pieces =
        markup.split('<').flat_map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text).split_whitespace());
    resolve_entities(&pieces.collect::<Vec<_>>().join(" "))
}
