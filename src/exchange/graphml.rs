//! GraphML, with yEd's labels, geometry and groups.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::graph::{Graph, Node};
use super::xml::{self, XmlParser, attribute, required};
use crate::error::{Result, ensure};
use crate::files::table::parse_number;
use crate::words::{count, quoted};

/// An element that is open.
enum OpenElement {
    Graph {
        directed: bool,
    },
    Node(usize),
    Edge,
    /// A key that nodes can have, by the name of its attribute.
    Key(String),
    /// An element whose text is the value of `attribute` for `node`. With no node, it is the default for all nodes.
    Value {
        attribute: String,
        node: Option<usize>,
        text: String,
    },
    /// yEd's label, which shares its element with children and their indentation.
    Label {
        node: usize,
        text: String,
    },
    Other,
}

struct Parser {
    graph: Graph,
    open: Vec<OpenElement>,
    attribute_of_key: HashMap<String, String>,
    defaults: Node,
    graphs: usize,
    hyperedges: usize,
}

pub fn read(text: &str) -> Result<Graph> {
    let mut parser = Parser {
        graph: Graph::new("GraphML"),
        open: Vec::new(),
        attribute_of_key: HashMap::new(),
        defaults: Node::default(),
        graphs: 0,
        hyperedges: 0,
    };
    xml::parse(text, &mut parser)?;
    let Parser { mut graph, defaults, graphs, hyperedges, .. } = parser;
    graph.check_declared(text)?;
    graph.fill_in(&defaults);
    if graphs > 1 {
        graph.notes.push(format!("Joined the file's {graphs} graphs into one."));
    }
    if hyperedges > 0 {
        graph.notes.push(format!("Dropped {}.", count(hyperedges, "hyperedge")));
    }
    Ok(graph)
}

impl XmlParser for Parser {
    fn start(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<()> {
        let opened = self.opened(element, offset)?;
        self.open.push(opened);
        Ok(())
    }

    fn end(&mut self) {
        match self.open.pop() {
            Some(OpenElement::Value { attribute, node, text }) => {
                node.map_or(&mut self.defaults, |node| &mut self.graph.nodes[node]).set(&attribute, &text);
            }
            Some(OpenElement::Label { node, text }) if self.graph.nodes[node].label.is_none() => {
                self.graph.nodes[node].set("label", text.trim());
            }
            _ => {}
        }
    }

    fn text(&mut self, more: &str) {
        if let Some(OpenElement::Value { text, .. } | OpenElement::Label { text, .. }) = self.open.last_mut() {
            text.push_str(more);
        }
    }
}

impl Parser {
    fn opened(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<OpenElement> {
        let name = element.local_name().into_inner();
        ensure(!self.open.is_empty() || name == "graphml", || {
            format!("This is XML, but {} is not GraphML.", quoted(name))
        })?;
        // The node whose data this element is part of.
        let owner = self
            .open
            .iter()
            .rev()
            .find(|open| matches!(open, OpenElement::Node(_) | OpenElement::Edge | OpenElement::Graph { .. }));
        let owner = if let Some(&OpenElement::Node(node)) = owner { Some(node) } else { None };
        Ok(match (name, self.open.last(), owner) {
            ("key", ..) if matches!(attribute(element, "for")?.as_deref(), None | Some("node" | "all")) => {
                let id = required(element, "id")?;
                let name = attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
                self.attribute_of_key.insert(id, name.clone());
                OpenElement::Key(name)
            }
            // Gephi writes this key into every file, and draws y upwards.
            ("key", ..) if attribute(element, "id")?.as_deref() == Some("edgelabel") => {
                self.graph.y_runs_upwards = true;
                OpenElement::Other
            }
            ("default", Some(OpenElement::Key(name)), _) => {
                OpenElement::Value { attribute: name.clone(), node: None, text: String::new() }
            }
            ("graph", ..) => {
                self.graphs += usize::from(self.open.len() == 1);
                let default = attribute(element, "edgedefault")?;
                if default.is_none() && self.graphs == 1 && self.open.len() == 1 {
                    self.graph.notes.push("The graph has no edgedefault, so took its edges as directed.".into());
                }
                OpenElement::Graph {
                    directed: default.is_none_or(|default| !default.eq_ignore_ascii_case("undirected")),
                }
            }
            ("node", Some(OpenElement::Graph { .. }), _) => {
                let node = self.graph.declare(&required(element, "id")?)?;
                self.graph.nodes[node].is_group = attribute(element, "yfiles.foldertype")?.is_some();
                OpenElement::Node(node)
            }
            ("edge", Some(&OpenElement::Graph { directed }), _) => {
                let from = self.graph.refer(&required(element, "source")?, offset)?;
                let to = self.graph.refer(&required(element, "target")?, offset)?;
                let directed = attribute(element, "directed")?
                    .map_or(directed, |own| own == "1" || own.eq_ignore_ascii_case("true"));
                self.graph.edge(from, to, directed)?;
                OpenElement::Edge
            }
            ("hyperedge", ..) => {
                self.hyperedges += 1;
                OpenElement::Other
            }
            ("data", Some(&OpenElement::Node(node)), _) => {
                let key = required(element, "key")?;
                let attribute = self.attribute_of_key.get(&key).cloned().unwrap_or(key);
                OpenElement::Value { attribute, node: Some(node), text: String::new() }
            }
            ("data", Some(OpenElement::Edge), _) => {
                self.graph.has_weights = true;
                OpenElement::Other
            }
            ("GroupNode" | "GenericGroupNode" | "TableNode" | "GroupNodeStyle", _, Some(node)) => {
                self.graph.nodes[node].is_group = true;
                OpenElement::Other
            }
            ("NodeLabel" | "Label.Text", _, Some(node)) => OpenElement::Label { node, text: String::new() },
            ("Label", _, Some(node)) => {
                OpenElement::Label { node, text: attribute(element, "Text")?.unwrap_or_default() }
            }
            ("Geometry" | "RectD", _, Some(node)) => {
                let names = if name == "RectD" { ["X", "Width", "Y", "Height"] } else { ["x", "width", "y", "height"] };
                let [x, width, y, height] = names.map(|name| parse_number(&attribute(element, name).ok()??));
                let middle = |start: Option<f64>, size: Option<f64>| Some(start? + size.unwrap_or(0.0) / 2.0);
                let node = &mut self.graph.nodes[node];
                node.x = node.x.or(middle(x, width));
                node.y = node.y.or(middle(y, height));
                OpenElement::Other
            }
            _ => OpenElement::Other,
        })
    }
}
