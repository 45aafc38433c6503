//! Lists of nodes and edges in JSON, as NetworkX, D3, Cytoscape and Graphology have them.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph};
use crate::files::bounded;
use crate::files::table::whole_number;
use crate::limits::{MAX_AGENTS, MAX_LINKS};

#[derive(Default)]
struct Document {
    nodes: Vec<Item>,
    edges: Vec<Item>,
    /// The fields beside the lists of nodes and edges.
    others: Map<String, Value>,
}

/// A node or an edge. It takes far less memory than the `Value` that it is made from.
#[derive(Deserialize)]
#[serde(from = "Value")]
struct Item {
    /// The id that the item has as a node. Without a field called "id", that is its key or its name.
    id: String,
    states_id: bool,
    ends: Option<[Value; 2]>,
    attributes: Box<[(String, String)]>,
}

impl From<Value> for Item {
    fn from(mut item: Value) -> Self {
        if let Value::Object(fields) = &mut item {
            lift(fields, "data");
        }
        let (id, states_id) = (id_of(&item), !item.is_object() || item.get("id").is_some());
        let mut fields = match item {
            Value::Object(fields) => fields,
            Value::Array(cells) => ["source", "target", "weight"].map(String::from).into_iter().zip(cells).collect(),
            _ => Map::new(),
        };
        let has_both = |keys: &[&str; 2]| keys.iter().all(|&key| fields.contains_key(key));
        let keys = [["source", "target"], ["from", "to"]].into_iter().find(has_both);
        let ends = keys.map(|keys| keys.map(|key| fields.remove(key).unwrap_or_default()));
        fields.remove("id");
        Self { id, states_id, ends, attributes: attributes(fields).into() }
    }
}

/// Moves the fields of the object in this field up beside it, except those whose names are taken.
fn lift(fields: &mut Map<String, Value>, field: &str) {
    if fields.get(field).is_some_and(Value::is_object)
        && let Some(Value::Object(inner)) = fields.remove(field)
    {
        for (name, value) in inner {
            fields.entry(name).or_insert(value);
        }
    }
}

/// Returns an object's fields as text, with those that programs keep one level down.
fn attributes(mut fields: Map<String, Value>) -> Vec<(String, String)> {
    for wrapper in ["attributes", "properties", "position", "options", "graph"] {
        lift(&mut fields, wrapper);
    }
    if let Some(Value::Array(axes)) = fields.remove("pos") {
        fields.extend(["x", "y"].map(String::from).into_iter().zip(axes));
    }
    let text = |value: Value| match value {
        Value::String(text) => text,
        Value::Null => String::new(),
        other => other.to_string().replace("[]", "").replace("{}", ""),
    };
    fields.into_iter().map(|(name, value)| (name, text(value))).collect()
}

impl Document {
    /// Adds the nodes and edges in an object, or in one list of both, as pandas and Cytoscape may have them.
    fn add(&mut self, text: &str, is_whole_file: bool) -> serde_json::Result<()> {
        const MOST_BYTES_OF_A_FIELD: usize = 10_000;
        let parser = serde_json::Deserializer::from_str;
        if text.trim_start().starts_with('[') {
            let items = bounded::<_, Item, MAX_LINKS>(&mut parser(serde_json::from_str::<&RawValue>(text)?.get()))?;
            (self.edges, self.nodes) = items.into_iter().partition(|item| item.ends.is_some() || !item.states_id);
            return Ok(());
        }
        for (field, value) in serde_json::from_str::<BTreeMap<String, &RawValue>>(text)? {
            let value = value.get();
            match field.as_str() {
                "nodes" => self.nodes = bounded::<_, _, MAX_AGENTS>(&mut parser(value))?,
                "edges" | "links" => self.edges.extend(bounded::<_, Item, MAX_LINKS>(&mut parser(value))?),
                "elements" if is_whole_file => self.add(value, false)?,
                // A large field is not parsed. It is noted as a list of objects, which is what it most likely is.
                _ if value.len() > MOST_BYTES_OF_A_FIELD => drop(self.others.insert(field, "[{…".into())),
                _ => drop(self.others.insert(field, serde_json::from_str(value)?)),
            }
        }
        Ok(())
    }
}

pub fn read(text: &str) -> Result<Graph> {
    let mut file = Document::default();
    file.add(text, true).map_err(|error| Error::new(format!("This is not node-link JSON: {error}.")))?;
    let Document { nodes, edges, mut others } = file;
    let has_list_of_edges = text.contains("\"links\"") || text.contains("\"edges\"");
    // NetworkX's adjacency form has "nodes" too.
    let is_read = !others.contains_key("adjacency") && (!edges.is_empty() || (has_list_of_edges && !nodes.is_empty()));
    ensure(is_read, || "This JSON is not read. It needs \"links\" or \"edges\", each with a source and a target.")?;
    let mut graph = Graph::new(Format::Json);
    // Only NetworkX writes this field. Its layouts are drawn with y upwards, and those of D3 with y downwards.
    graph.y_runs_upwards = others.remove("multigraph").is_some();
    let mut about_file = attributes(others);
    // The last word counts, and that must be the format's own.
    about_file.sort_by_key(|(name, _)| name == "directed");
    let usual = graph.direction_by(&about_file, Direction::Forwards);
    for (index, Item { id, states_id, attributes, .. }) in nodes.iter().enumerate() {
        // Nodes without ids may have the same name or none, so such a node is identified by its index.
        let goes_by_index = !states_id && (id.is_empty() || graph.find(id).is_some());
        let node = graph.declare(&if goes_by_index { index.to_string() } else { id.clone() })?;
        for (name, value) in attributes {
            graph.nodes[node].set(name, value);
        }
    }
    // D3 may refer to a node by its index in the list, instead of by its id.
    let ends = || edges.iter().flat_map(|edge| edge.ends.iter().flatten());
    let goes_by_place = ends().all(|end| end.as_u64().is_some_and(|place| place < nodes.len() as u64))
        && (nodes.iter().any(|node| !node.states_id) || ends().any(|end| graph.find(&id_of(end)).is_none()));
    for (edge, number) in edges.iter().zip(1..) {
        let [source, target] = edge.ends.as_ref().ok_or_else(|| Error::new(format!("Edge {number} lacks an end.")))?;
        let mut node_at = |end: &Value| match end.as_u64() {
            Some(place) if goes_by_place => Ok(place as usize),
            _ if nodes.is_empty() => graph.node(&id_of(end)),
            _ => graph.declared(&id_of(end)),
        };
        let (from, to) = (node_at(source)?, node_at(target)?);
        let direction = graph.direction_by(&edge.attributes, usual);
        graph.edge(from, to, direction)?;
    }
    graph.basis = if nodes.is_empty() { Basis::Headed } else { Basis::Declared };
    if graph.undirected == 0 && !about_file.iter().any(|(name, _)| name == "directed" || name == "type") {
        let note = "The file does not say whether it is directed, so each link leads from its source to its target.";
        graph.notes.push(note.into());
    }
    Ok(graph)
}

/// Returns a value as a node's id. A list is a Python tuple, and an object is a node that D3 puts in its id's place.
fn id_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(parts) => format!("({})", parts.iter().map(id_of).collect::<Vec<_>>().join(", ")),
        Value::Object(node) => node.get("id").or(node.get("key")).or(node.get("name")).map(id_of).unwrap_or_default(),
        other => whole_number(&other.to_string()).unwrap_or_else(|| other.to_string()),
    }
}
