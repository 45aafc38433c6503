//! Graphviz's DOT language.

mod tokens;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Graph, Node, check_nesting, resolve_entities};
use crate::exchange::unused::Part;
use crate::files::line_at;
use crate::files::table::parse_number;
use crate::limits::MAX_LINKS;
use crate::network::EditError;
use tokens::{Token, Tokens};

type Members = BTreeSet<usize>;
/// The attributes of a node or an edge that a scene has a use for. Every subgraph inherits and shares their values.
type Attributes = BTreeMap<&'static str, Rc<Token>>;

const USEFUL: &str = "label xlabel name shape pos role attack malicious dir arrowhead arrowtail style";
/// Longer default values are ignored. A default is copied to every node, so a huge one would take far more memory than
/// the file does.
const MAX_DEFAULT_BYTES: usize = 1000;

#[derive(Clone, Default)]
struct Defaults {
    of_nodes: Attributes,
    of_edges: Attributes,
}

#[derive(Default)]
struct Parser<'a> {
    tokens: Tokens<'a>,
    next: Token,
    graph: Graph,
    directed: bool,
    subgraphs: HashMap<String, Members>,
    /// How much more work the parser may do. `{…} -> {…}` makes many edges from little text, and the limit on links
    /// does not count those that are merged or dropped.
    work_left: usize,
    /// Each node's attributes. They are interpreted at the end, since a later shape changes what a label means.
    attributes: Vec<Attributes>,
    invisible_edges: usize,
}

pub fn read(text: &str) -> Result<Graph> {
    let work_left = 4 * MAX_LINKS + 4 * text.len();
    let mut parser = Parser { graph: Graph::new(Format::Dot), work_left, ..Parser::default() };
    parser.tokens.rest = text;
    parser.file().map_err(|error| error.on_line(Some(line_at(text, text.len() - parser.tokens.rest.len()))))?;
    for comment in parser.tokens.comments {
        parser.graph.unused.add_line(comment);
    }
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
        self.block(1, Defaults::default())?;
        self.eat(&Token::Mark(';'))?;
        match self.next {
            Token::End => {}
            Token::Keyword("strict" | "graph" | "digraph") => {
                self.graph.notes.push("Read only the first graph.".into())
            }
            _ => return self.unexpected("the end of the file"),
        }
        for (node, attributes) in self.graph.nodes.iter_mut().zip(&self.attributes) {
            describe(node, attributes);
        }
        self.graph.note_count(self.invisible_edges, "invisible edge", "Left out #.");
        Ok(())
    }

    /// `{ statements }`. Returns the nodes that they mention.
    fn block(&mut self, depth: usize, mut defaults: Defaults) -> Result<Members> {
        check_nesting(depth)?;
        self.expect('{')?;
        let mut members = Members::new();
        while !self.eat(&Token::Mark('}'))? {
            if let Token::Keyword(kind @ ("graph" | "node" | "edge")) = self.next {
                self.advance()?;
                let mut attributes = self.attributes()?;
                attributes.retain(|_, value| text_of(value).len() <= MAX_DEFAULT_BYTES);
                match kind {
                    "node" => defaults.of_nodes.extend(attributes),
                    "edge" => defaults.of_edges.extend(attributes),
                    _ => {}
                }
            } else if !self.eat(&Token::Mark(';'))? {
                self.statement(depth, &defaults, &mut members)?;
            }
        }
        Ok(members)
    }

    fn statement(&mut self, depth: usize, defaults: &Defaults, members: &mut Members) -> Result<()> {
        let first_id = self.optional_id()?;
        if first_id.is_some() && self.eat(&Token::Mark('='))? {
            return self.id().map(drop);
        }
        let mut chain = vec![self.end_of_edge(first_id, depth, defaults)?];
        while let Token::Edge(directed) = self.next {
            ensure(directed == self.directed, || "A digraph's edges are written ->, and a graph's --.")?;
            self.advance()?;
            let id = self.optional_id()?;
            let receivers = self.end_of_edge(id, depth, defaults)?;
            self.spend(chain[chain.len() - 1].len() * receivers.len())?;
            chain.push(receivers);
        }
        members.extend(chain.iter().flatten());
        let attributes = self.attributes()?;
        if let [nodes] = &chain[..] {
            self.spend(nodes.len() * attributes.values().map(|value| text_of(value).len()).sum::<usize>())?;
            for &node in nodes {
                self.attributes[node].extend(attributes.clone());
            }
            return Ok(());
        }
        let said = |name: &str| attributes.get(name).or(defaults.of_edges.get(name)).map(|value| text_of(value));
        self.graph.unused.add(Part::Attribute, "label", said("label").unwrap_or(""));
        // An edge goes as Graphviz draws it. An invisible one only steers the layout, and is left out.
        let is_invisible = said("style").is_some_and(|style| style.contains("invis"));
        let dir = said("dir").filter(|dir| ["forward", "back", "both", "none"].contains(dir));
        let dir = dir.unwrap_or(if self.directed { "forward" } else { "none" });
        let has_head = |end: &str, own_dir: &str| (dir == own_dir || dir == "both") && said(end) != Some("none");
        let direction = Direction::of_arrowheads([has_head("arrowtail", "back"), has_head("arrowhead", "forward")]);
        for ends in chain.windows(2) {
            for &tail in &ends[0] {
                for &head in &ends[1] {
                    if is_invisible {
                        self.invisible_edges += 1;
                    } else {
                        self.graph.edge(tail, head, direction)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Reads one end of an edge: a list of nodes with commas between them that begins with `id`, or else a subgraph.
    fn end_of_edge(&mut self, id: Option<String>, depth: usize, defaults: &Defaults) -> Result<Members> {
        let Some(mut id) = id else { return self.subgraph(depth, defaults) };
        let mut nodes = Members::new();
        loop {
            let is_new = self.graph.find(&id).is_none();
            let node = self.graph.node(&id)?;
            if is_new {
                self.attributes.push(defaults.of_nodes.clone());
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

    fn subgraph(&mut self, depth: usize, defaults: &Defaults) -> Result<Members> {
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
                    match USEFUL.split(' ').find(|useful| *useful == name) {
                        Some(name) => drop(attributes.insert(name, value)),
                        None => self.graph.unused.add(Part::Attribute, &name, text_of(&value)),
                    }
                }
                let _ = self.eat(&Token::Mark(','))? || self.eat(&Token::Mark(';'))?;
            }
        }
        Ok(attributes)
    }
}

fn text_of(value: &Token) -> &str {
    if let Token::Id(text) | Token::Html(text) = value { text } else { "" }
}

/// The first field with words in it, of a label such as `<in> | {Ada | 30}`.
fn first_field(record: &str) -> String {
    let mut field = String::new();
    let mut characters = record.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' => field.extend([character].into_iter().chain(characters.next())),
            '<' => drop(characters.find(|&end| end == '>')),
            '|' | '{' | '}' if !field.trim().is_empty() => break,
            '|' | '{' | '}' => {}
            _ => field.push(character),
        }
    }
    field.trim().into()
}

fn describe(node: &mut Node, attributes: &Attributes) {
    let is_record = attributes.get("shape").is_some_and(|shape| matches!(text_of(shape), "record" | "Mrecord"));
    for (&name, value) in attributes {
        match (name, &**value) {
            ("label", Token::Html(markup)) => node.set(name, &without_tags(markup)),
            // Graphviz's own default, which says no more than the id.
            ("label", Token::Id(text)) if text == "\\N" => {}
            ("label", Token::Id(text)) if is_record => node.set(name, unescape(&first_field(text), &node.id).trim()),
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
