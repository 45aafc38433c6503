//! GraphML, with what yEd and Graph Online add to it, and Gephi's GEXF. The two differ in little but their words.
//!
//! XML is read as a stream, and a file that defines entities of its own is refused.

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Graph, Node, check_nesting};
use crate::exchange::unused::Part;
use crate::files::line_at;
use crate::files::table::parse_number;
use crate::words::{quoted, shorten};

/// An element that has begun and not yet ended.
enum Open {
    /// A graph, or GEXF's list of its nodes or edges, with the direction that its edges have unless they say another.
    Graph(Direction),
    Node(usize),
    /// An edge is added when it ends, since what it holds may change its direction.
    Edge([usize; 2], Direction),
    /// The declaration of an attribute, with its name and whether it is one of nodes.
    Key(String, bool),
    /// An attribute's name, and as much of its value as has been read. It describes the `owner`.
    Value(String, String),
    Other,
}

#[derive(Default)]
struct Parser {
    graph: Graph,
    open: Vec<Open>,
    /// Each declared attribute's name, by whether it is one of nodes and by its id.
    attribute_names: HashMap<(bool, String), String>,
    /// Whether the attributes that GEXF is now declaring are those of edges.
    declares_for_edges: bool,
    defaults: Node,
    graphs: usize,
    hyperedges: usize,
}

pub fn read(text: &str, format: Format) -> Result<Graph> {
    let mut parser = Parser { graph: Graph::new(format), ..Parser::default() };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    loop {
        let offset = reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if parser.open.is_empty() => break,
            Ok(event) => parser.take(event, offset),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| error.on_line(Some(line_at(text, offset))))?;
    }
    let Parser { mut graph, defaults, graphs, hyperedges, .. } = parser;
    graph.check_declared(text)?;
    for node in &mut graph.nodes {
        if node.role.is_none() && node.malicious.is_none() {
            node.role.clone_from(&defaults.role);
            node.malicious = defaults.malicious;
        }
        node.attack = node.attack.take().or_else(|| defaults.attack.clone());
    }
    graph.y_runs_upwards |= format == Format::Gexf;
    graph.notes.extend((graphs > 1).then(|| format!("Joined the file's {graphs} graphs into one.")));
    graph.note_count(hyperedges, "hyperedge", "Dropped #.");
    Ok(graph)
}

impl Parser {
    fn take(&mut self, event: Event<'_>, offset: usize) -> Result<()> {
        match event {
            Event::Start(element) => {
                let opened = self.opened(&element, offset)?;
                self.open.push(opened);
                check_nesting(self.open.len())?;
            }
            Event::End(_) => match self.open.pop() {
                Some(Open::Value(attribute, value)) => self.describe(&attribute, &value),
                Some(Open::Edge([from, to], direction)) => self.graph.edge(from, to, direction)?,
                _ => {}
            },
            Event::Text(text) => self.add_text(&text),
            Event::CData(text) => self.add_text(&text),
            Event::GeneralRef(name) => {
                self.add_text(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(malformed)?)
            }
            Event::Comment(text) => self.graph.unused.add_line(&text),
            Event::DocType(declarations) => ensure(
                !declarations.contains("<!ENTITY"),
                || "The file defines XML entities. These are refused, since they can expand without limit.",
            )?,
            Event::Eof => return Err(Error::new("The file ends before its elements are closed. Was it cut short?")),
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, more: &str) {
        if let Some(Open::Value(_, value)) = self.open.last_mut() {
            value.push_str(more);
        }
    }

    /// Returns the graph, node, edge or key that the element which is being read describes.
    fn owner(open: &mut [Open]) -> Option<&mut Open> {
        open.iter_mut().rfind(|open| !matches!(open, Open::Value(..) | Open::Other))
    }

    fn describe(&mut self, attribute: &str, value: &str) {
        let is_drawn = attribute == "NodeLabel";
        match Self::owner(&mut self.open) {
            // yEd's label shares its element with children and their indentation, and a node may have several.
            Some(&mut Open::Node(node)) if is_drawn && self.graph.nodes[node].label.is_some() => {}
            Some(&mut Open::Node(node)) if is_drawn => self.graph.nodes[node].set("label", value.trim()),
            Some(&mut Open::Node(node)) => self.graph.nodes[node].set(attribute, value),
            Some(Open::Key(_, true)) => self.defaults.set(attribute, value),
            Some(Open::Edge(_, direction)) => {
                *direction = self.graph.direction_by(&[(attribute, value.trim())], *direction);
            }
            // What a graph or a key's default says of all edges is left to the check, unless it only confirms.
            _ if Direction::said_by(attribute, value.trim(), Direction::Forwards) == Some(Direction::Forwards) => {}
            _ => self.graph.unused.add(Part::Attribute, attribute, value),
        }
    }

    fn opened(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<Open> {
        let name = element.local_name().into_inner();
        let format = self.graph.format;
        let is_root = self.open.is_empty();
        ensure(!is_root || name == format.key(), || {
            format!("This is XML, but {} is not {}.", quoted(name), format.noun())
        })?;
        let given = |name: &str| Ok::<_, Error>(attribute(element, name)?.unwrap_or_default());
        let required =
            |wanted: &str| attribute(element, wanted)?.ok_or_else(|| Error::new(format!("<{name}> has no {wanted}.")));
        let node = if let Some(&mut Open::Node(node)) = Self::owner(&mut self.open) { Some(node) } else { None };
        match (name, self.open.last(), node) {
            ("attributes", ..) => self.declares_for_edges = given("class")? != "node",
            ("key" | "attribute", ..) => {
                let id = required("id")?;
                let is_for_nodes = !self.declares_for_edges && matches!(&*given("for")?, "" | "node" | "all");
                // Gephi writes this key into every GraphML file, and draws y upwards.
                self.graph.y_runs_upwards |= id == "edgelabel";
                let title =
                    attribute(element, "attr.name")?.or(attribute(element, "title")?).unwrap_or_else(|| id.clone());
                self.attribute_names.insert((is_for_nodes, id), title.clone());
                return Ok(Open::Key(title, is_for_nodes));
            }
            ("default", Some(Open::Key(title, _)), _) => return Ok(Open::Value(title.clone(), String::new())),
            ("graph", ..) => return self.graph_opened(element),
            ("nodes" | "edges", ..) if let Some(&Open::Graph(usual)) = self.open.get(1) => {
                return Ok(Open::Graph(usual));
            }
            ("node", Some(Open::Graph(_)), _) => {
                let node = self.graph.declare(&required("id")?)?;
                self.graph.nodes[node].is_group = !given("yfiles.foldertype")?.is_empty();
                for (name, value) in attributes_except(element, &["id", "yfiles.foldertype"])? {
                    self.graph.nodes[node].set(&name, &value);
                }
                return Ok(Open::Node(node));
            }
            ("edge", Some(&Open::Graph(usual)), _) => {
                let from = self.graph.refer(&required("source")?, offset)?;
                let to = self.graph.refer(&required("target")?, offset)?;
                let direction = self.graph.direction_by(&attributes_except(element, &["source", "target"])?, usual);
                return Ok(Open::Edge([from, to], direction));
            }
            ("data", Some(Open::Node(_) | Open::Edge(..) | Open::Graph(_)), _) | ("attvalue", ..) => {
                // GEXF 1.0 refers to the attribute by `id`, and later versions by `for`.
                let id = attribute(element, "key")?.or(attribute(element, "for")?).unwrap_or(given("id")?);
                let named = |is_for_nodes| self.attribute_names.get(&(is_for_nodes, id.clone())).cloned();
                let title = named(node.is_some()).or_else(|| named(node.is_none())).unwrap_or(id);
                return Ok(Open::Value(title, given("value")?));
            }
            // yEd Live has several ways to give an arrowhead, so one at an edge's source is left to the check.
            ("PolylineEdgeStyle", ..) => {
                self.graph.unused.add(Part::Attribute, "arrows", &given("sourceArrow")?.replace("NONE", ""))
            }
            ("hyperedge", ..) => self.hyperedges += 1,
            ("Arrows", ..) => {
                let heads = [given("source")?, given("target")?].map(|shape| !matches!(&*shape, "" | "none"));
                if let Some(Open::Edge(_, direction)) = Self::owner(&mut self.open) {
                    *direction = Direction::of_arrowheads(heads);
                }
            }
            ("NodeLabel" | "Label.Text" | "Label", _, Some(_)) => {
                return Ok(Open::Value("NodeLabel".into(), given("Text")?));
            }
            ("GroupNode" | "GenericGroupNode" | "TableNode" | "GroupNodeStyle", _, Some(node)) => {
                self.graph.nodes[node].is_group = true;
            }
            ("Geometry" | "RectD" | "position", _, Some(node)) => {
                let names = if name == "RectD" { ["X", "Width", "Y", "Height"] } else { ["x", "width", "y", "height"] };
                let [x, width, y, height] = names.map(|name| parse_number(&given(name).ok()?));
                let middle = |start: Option<f64>, size: Option<f64>| Some(start? + size.unwrap_or(0.0) / 2.0);
                let node = &mut self.graph.nodes[node];
                // GEXF's position is the one that was drawn, while yEd's may be that of a group when it is closed.
                if name == "position" || node.x.is_none() {
                    node.x = middle(x, width);
                    node.y = middle(y, height);
                }
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn graph_opened(&mut self, element: &BytesStart<'_>) -> Result<Open> {
        self.graphs += usize::from(self.open.len() == 1);
        if attribute(element, "mode")?.as_deref() == Some("dynamic") {
            self.graph.notes.push("The graph changes with time. Took all that it ever has.".into());
        }
        let said = attribute(element, "edgedefault")?.or(attribute(element, "defaultedgetype")?);
        // GEXF's specification has a default, which is undirected, and GraphML's has none.
        let is_graphml = self.graph.format == Format::GraphMl;
        if said.is_none() && is_graphml && self.graphs == 1 && self.open.len() == 1 {
            self.graph.notes.push("The graph has no edgedefault, so took its edges as directed.".into());
        }
        Ok(Open::Graph(said.and_then(|word| Direction::of_word(&word)).unwrap_or(Direction::of(is_graphml))))
    }
}

pub fn malformed(error: impl std::fmt::Display) -> Error {
    Error::new(format!("The XML is not well formed: {}.", shorten(&error.to_string(), 200)))
}

pub fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(found) = element.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?.into_owned()))
}

fn attributes_except(element: &BytesStart<'_>, known: &[&str]) -> Result<Vec<(String, String)>> {
    let mut others = Vec::new();
    for found in element.attributes().with_checks(false).flatten().filter(|it| !known.contains(&it.key.into_inner())) {
        let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
        others.push((found.key.into_inner().into(), value.into_owned()));
    }
    Ok(others)
}
