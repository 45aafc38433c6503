//! Gephi's GEXF.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::graph::{Graph, Node};
use super::xml::{self, XmlParser, attribute, required};
use crate::error::{Result, ensure};
use crate::words::quoted;

enum OpenElement {
    /// The declarations of the nodes' attributes.
    NodeAttributes,
    /// The declaration of one attribute, with its title.
    Attribute(String),
    Default {
        title: String,
        text: String,
    },
    Node(usize),
    Edge,
    Other,
}

struct Parser {
    graph: Graph,
    open: Vec<OpenElement>,
    title_of_attribute: HashMap<String, String>,
    defaults: Node,
    is_directed: bool,
}

pub fn read(text: &str) -> Result<Graph> {
    let mut parser = Parser {
        graph: Graph::new("GEXF"),
        open: Vec::new(),
        title_of_attribute: HashMap::new(),
        defaults: Node::default(),
        is_directed: false,
    };
    xml::parse(text, &mut parser)?;
    let mut graph = parser.graph;
    graph.check_declared(text)?;
    graph.fill_in(&parser.defaults);
    graph.y_runs_upwards = true;
    Ok(graph)
}

impl XmlParser for Parser {
    fn start(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<()> {
        let opened = self.opened(element, offset)?;
        self.open.push(opened);
        Ok(())
    }

    fn end(&mut self) {
        if let Some(OpenElement::Default { title, text }) = self.open.pop() {
            self.defaults.set(&title, &text);
        }
    }

    fn text(&mut self, more: &str) {
        if let Some(OpenElement::Default { text, .. }) = self.open.last_mut() {
            text.push_str(more);
        }
    }
}

impl Parser {
    fn opened(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<OpenElement> {
        let name = element.local_name().into_inner();
        ensure(!self.open.is_empty() || name == "gexf", || format!("This is XML, but {} is not GEXF.", quoted(name)))?;
        let owner = self.open.iter().rfind(|open| matches!(open, OpenElement::Node(_) | OpenElement::Edge));
        match (name, self.open.last(), owner) {
            ("graph", ..) => {
                // The specification's default is undirected.
                self.is_directed =
                    attribute(element, "defaultedgetype")?.is_some_and(|it| it.eq_ignore_ascii_case("directed"));
                if attribute(element, "mode")?.as_deref() == Some("dynamic") {
                    self.graph.notes.push("The graph changes with time. Took all that it ever has.".into());
                }
            }
            ("attributes", ..) if attribute(element, "class")?.as_deref() == Some("node") => {
                return Ok(OpenElement::NodeAttributes);
            }
            ("attribute", Some(OpenElement::NodeAttributes), _) => {
                let id = required(element, "id")?;
                let title = attribute(element, "title")?.unwrap_or_else(|| id.clone());
                self.title_of_attribute.insert(id, title.clone());
                return Ok(OpenElement::Attribute(title));
            }
            ("default", Some(OpenElement::Attribute(title)), _) => {
                return Ok(OpenElement::Default { title: title.clone(), text: String::new() });
            }
            ("node", ..) => {
                let node = self.graph.declare(&required(element, "id")?)?;
                self.graph.nodes[node].set("label", &attribute(element, "label")?.unwrap_or_default());
                return Ok(OpenElement::Node(node));
            }
            ("attvalue", _, Some(&OpenElement::Node(node))) => {
                // GEXF 1.0 names the attribute by `id`, and later versions by `for`.
                let id = attribute(element, "for")?.or(attribute(element, "id")?).unwrap_or_default();
                let title = self.title_of_attribute.get(&id).unwrap_or(&id);
                self.graph.nodes[node].set(title, &attribute(element, "value")?.unwrap_or_default());
            }
            ("position", _, Some(&OpenElement::Node(node))) => {
                for axis in ["x", "y"] {
                    self.graph.nodes[node].set(axis, &attribute(element, axis)?.unwrap_or_default());
                }
            }
            ("edge", ..) => {
                let from = self.graph.refer(&required(element, "source")?, offset)?;
                let to = self.graph.refer(&required(element, "target")?, offset)?;
                let is_directed =
                    attribute(element, "type")?.map_or(self.is_directed, |it| it.eq_ignore_ascii_case("directed"));
                self.graph.has_weights |= attribute(element, "weight")?.is_some();
                self.graph.edge(from, to, is_directed)?;
                return Ok(OpenElement::Edge);
            }
            _ => {}
        }
        Ok(OpenElement::Other)
    }
}
