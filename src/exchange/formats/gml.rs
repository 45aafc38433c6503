//! GML: nested lists of keys and values.

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::{Direction, yes_or_no};
use crate::exchange::graph::{Graph, Node, check_nesting, resolve_entities};
use crate::exchange::unused::Part;
use crate::files::line_at;
use crate::files::table::whole_number;
use crate::words::quoted;

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    graph: Graph,
    /// The edges read so far, each with its two ends and its direction in an undirected graph and in a directed one.
    /// They are added to the graph last, because the graph's `directed` may follow them.
    edges: Vec<(u16, u16, [Direction; 2])>,
}

enum Value<'a> {
    Text(&'a str),
    /// A list has opened, and the parser reads its contents next.
    List,
}

pub fn read(text: &str) -> Result<Graph> {
    let mut parser = Parser { text, rest: text, graph: Graph::new(Format::Gml), edges: Vec::new() };
    parser.file().map_err(|error| error.on_line(Some(line_at(text, parser.offset()))))?;
    parser.graph.check_declared(text)?;
    Ok(parser.graph)
}

/// An id is an integer, so 07, +7 and 7.0 are 7. Some programs write text instead.
fn id_of(value: &str) -> String {
    let integer = value.parse::<i64>().ok().map(|number| number.to_string());
    integer.or_else(|| whole_number(value)).unwrap_or_else(|| value.into())
}

impl<'a> Parser<'a> {
    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let (comment, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            self.graph.unused.add_line(comment);
            self.rest = rest.trim_start();
        }
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        word
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip_space();
        let Some(rest) = self.rest.strip_prefix(mark) else { return false };
        self.rest = rest;
        true
    }

    /// The next entry of the list at `depth`; none at its end.
    fn entry(&mut self, depth: usize) -> Result<Option<(&'a str, Value<'a>)>> {
        check_nesting(depth)?;
        if depth > 0 && self.eat(']') {
            return Ok(None);
        }
        self.skip_space();
        if self.rest.is_empty() {
            return ensure(depth == 0, || "The file ends before a bracket closes. Was it cut short?").map(|()| None);
        }
        let key = self.word();
        ensure(key.starts_with(|c: char| c.is_alphabetic() || c == '_'), || {
            format!("Expected a key, but found {}.", quoted(if key.is_empty() { self.rest } else { key }))
        })?;
        if self.eat('[') {
            return Ok(Some((key, Value::List)));
        } else if self.eat('"') {
            let (text, rest) =
                self.rest.split_once('"').ok_or_else(|| Error::new("A quote opens and never closes."))?;
            self.rest = rest;
            return Ok(Some((key, Value::Text(text))));
        }
        let value = self.word();
        ensure(!value.is_empty(), || format!("{} has no value.", quoted(key)))?;
        Ok(Some((key, Value::Text(value))))
    }

    /// Reads a list to its end, and calls `take` with the enclosing list's key, the key and the text of each value. The
    /// first is empty for the list's own values, and "deeper" for those that are nested more than one list down.
    fn flatten(&mut self, depth: usize, within: &'a str, take: &mut dyn FnMut([&'a str; 3])) -> Result<()> {
        while let Some((key, value)) = self.entry(depth)? {
            match value {
                Value::Text(text) => take([within, key, text]),
                Value::List => self.flatten(depth + 1, if within.is_empty() { key } else { "deeper" }, take)?,
            }
        }
        Ok(())
    }

    fn file(&mut self) -> Result<()> {
        let mut graphs = 0;
        while let Some((key, value)) = self.entry(0)? {
            if let Value::List = value {
                graphs += usize::from(key == "graph");
                if key == "graph" && graphs == 1 { self.graph_list()? } else { self.flatten(1, "", &mut |_| {})? }
            }
        }
        if graphs > 1 {
            self.graph.notes.push(format!("Read only the first of the file's {graphs} graphs."));
        }
        ensure(graphs > 0, || "There is no `graph [ … ]` in this GML file.")
    }

    fn graph_list(&mut self) -> Result<()> {
        let mut directed = false;
        while let Some(entry) = self.entry(1)? {
            match entry {
                ("directed", Value::Text(value)) => directed = yes_or_no(value) != Some(false),
                ("Creator", Value::Text(creator)) => self.graph.y_runs_upwards = creator.starts_with("Gephi"),
                ("node", Value::List) => self.node()?,
                ("edge", Value::List) => self.edge()?,
                (_, Value::List) => self.flatten(2, "", &mut |_| {})?,
                (key, Value::Text(value)) => self.graph.unused.add(Part::Attribute, key, value),
            }
        }
        for &(from, to, own) in &self.edges {
            self.graph.edge(from.into(), to.into(), own[usize::from(directed)])?;
        }
        Ok(())
    }

    fn node(&mut self) -> Result<()> {
        let (mut id, mut node) = (None, Node::default());
        self.flatten(2, "", &mut |[within, key, value]| match (within, key) {
            ("", "id") => id = Some(id_of(value)),
            ("", "isGroup") => node.is_group = yes_or_no(value) != Some(false),
            ("", _) | ("graphics", "x" | "y") => node.set(key, &resolve_entities(value)),
            ("LabelGraphics", "text") => node.set("name", &resolve_entities(value)),
            _ => {}
        })?;
        // A node that no edge refers to needs no id in the file, so it is given one.
        node.id = id.unwrap_or_else(|| format!("node {}", self.graph.nodes.len() + 1));
        let index = self.graph.declare(&node.id)?;
        self.graph.nodes[index] = node;
        Ok(())
    }

    fn edge(&mut self) -> Result<()> {
        let offset = self.offset();
        let (mut source, mut target) = (None, None);
        let mut attributes = Vec::new();
        let mut arrowheads = [false; 2];
        self.flatten(2, "", &mut |[within, key, value]| match (within, key) {
            ("", "source") => source = Some(value),
            ("", "target") => target = Some(value),
            ("", _) => attributes.push((key, value)),
            ("graphics", "sourceArrow") => arrowheads[0] = value != "none",
            ("graphics", "targetArrow") => arrowheads[1] = value != "none",
            _ => {}
        })?;
        let (source, target) = source.zip(target).ok_or_else(|| Error::new("An edge needs a source and a target."))?;
        let (from, to) = (self.graph.refer(&id_of(source), offset)?, self.graph.refer(&id_of(target), offset)?);
        let mut directions = [Direction::Both, Direction::Forwards].map(|it| self.graph.direction_by(&attributes, it));
        // Only yEd writes arrowheads, so an edge without any may still be directed.
        if arrowheads.contains(&true) {
            directions = [Direction::of_arrowheads(arrowheads); 2];
        }
        self.edges.push((from as u16, to as u16, directions));
        Ok(())
    }
}
