//! Lists of nodes and edges in JSON, as NetworkX, D3, Cytoscape and Graphology have them.

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::error::{Error, Result, ensure};
use crate::exchange::Format;
use crate::exchange::direction::Direction;
use crate::exchange::graph::{Basis, Graph};
use crate::files::bounded;
use crate::files::table::whole_number;
use crate::limits::{MAX_AGENTS, MAX_LINKS};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Document {
    #[serde(deserialize_with = "bounded::<_, _, MAX_AGENTS>")]
    nodes: Vec<Item>,
    #[serde(alias = "links", deserialize_with = "bounded::<_, _, MAX_LINKS>")]
    edges: Vec<Item>,
    /// Cytoscape has the two lists under this field, or one list of both.
    elements: Value,
    #[serde(flatten)]
    others: Map<String, Value>,
}

/// A list that is the whole file, as pandas writes a table's records and Cytoscape its elements.
#[derive(Deserialize)]
struct Items(#[serde(deserialize_with = "bounded::<_, _, MAX_LINKS>")] Vec<Item>);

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
            Value::Array(cells) => ["source", "target"].map(String::from).into_iter().zip(cells).collect(),
            _ => Map::new(),
        };
        let mut end = |key, other| fields.remove(key).or_else(|| fields.remove(other));
        let ends = end("source", "from").zip(end("target", "to")).map(Into::into);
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

fn parse(text: &str) -> serde_json::Result<Document> {
    let of_list = |Items(items)| {
        let (edges, nodes) = items.into_iter().partition(|item| item.ends.is_some() || !item.states_id);
        Document { nodes, edges, ..Document::default() }
    };
    if text.trim_start().starts_with('[') {
        return serde_json::from_str(text).map(of_list);
    }
    let file: Document = serde_json::from_str(text)?;
    let within = match file.elements {
        Value::Null => return Ok(file),
        list @ Value::Array(_) => of_list(serde_json::from_value(list)?),
        lists => serde_json::from_value(lists)?,
    };
    Ok(Document { others: file.others, ..within })
}

pub fn read(text: &str) -> Result<Graph> {
    let Document { nodes, edges, mut others, .. } =
        parse(text).map_err(|error| Error::new(format!("This is not node-link JSON: {error}.")))?;
    let has_list_of_edges = text.contains("\"links\"") || text.contains("\"edges\"");
    // NetworkX's adjacency form has "nodes" too.
    ensure(
        !others.contains_key("adjacency") && (!edges.is_empty() || (has_list_of_edges && !nodes.is_empty())),
        || "This JSON is not read. It needs \"nodes\", and \"links\" or \"edges\" with a source and a target each.",
    )?;
    let mut graph = Graph::new(Format::Json);
    // Only NetworkX writes this field. Its layouts are drawn with y upwards, and those of D3 with y downwards.
    graph.y_runs_upwards = others.remove("multigraph").is_some();
    let about_file = attributes(others);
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
        let [source, target] =
            edge.ends.as_ref().ok_or_else(|| Error::new(format!("Edge {number} needs a source and a target.")))?;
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

/// Returns a JSON value as a node's id. A list is a Python tuple. An object is a node, which D3 puts in place of its
/// id.
fn id_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(parts) => format!("({})", parts.iter().map(id_of).collect::<Vec<_>>().join(", ")),
        Value::Object(node) => node.get("id").or(node.get("key")).or(node.get("name")).map(id_of).unwrap_or_default(),
        other => whole_number(&other.to_string()).unwrap_or_else(|| other.to_string()),
    }
}
