//! Node-link JSON, as NetworkX and D3 have it.

use serde::Deserialize;
use serde_json::Value;

use super::graph::Graph;
use crate::error::{Error, Result, ensure};
use crate::files::bounded;
use crate::files::table::whole_number;
use crate::limits::{MAX_AGENTS, MAX_LINKS};
use crate::words::quoted;

#[derive(Default, Deserialize)]
#[serde(default)]
struct NodeLink {
    directed: Option<bool>,
    /// Only NetworkX writes this field, so it shows which program the file came from.
    multigraph: Option<bool>,
    #[serde(deserialize_with = "bounded::<_, _, MAX_AGENTS>")]
    nodes: Vec<Value>,
    #[serde(alias = "edges", deserialize_with = "bounded::<_, _, MAX_LINKS>")]
    links: Vec<Edge>,
    /// Graphology says in this field whether the graph is directed.
    options: Value,
    /// This field marks NetworkX's adjacency form, which has `nodes` too but is refused.
    adjacency: Option<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Edge {
    #[serde(alias = "from")]
    source: Value,
    #[serde(alias = "to")]
    target: Value,
    weight: Option<serde::de::IgnoredAny>,
}

/// A bare list of links, which is how pandas writes a table's records.
#[derive(Deserialize)]
struct OnlyLinks(#[serde(deserialize_with = "bounded::<_, _, MAX_LINKS>")] Vec<Edge>);

pub fn read(text: &str) -> Result<Graph> {
    let parsed = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text).map(|OnlyLinks(links)| NodeLink { links, ..NodeLink::default() }),
        false => serde_json::from_str(text),
    };
    let file: NodeLink = parsed.map_err(|error| Error::new(format!("This is not node-link JSON: {error}.")))?;
    let has_list_of_links = text.contains("\"links\"") || text.contains("\"edges\"");
    let is_directed = file.directed.or(file.options["type"].as_str().map(|kind| kind != "undirected"));
    ensure(
        file.adjacency.is_none() && (!file.links.is_empty() || (has_list_of_links && !file.nodes.is_empty())),
        || "This JSON is not read. It needs \"nodes\", and \"links\" or \"edges\" with a source and a target each.",
    )?;
    let mut graph = Graph::new("node-link JSON");
    // NetworkX's layouts are drawn with y upwards, and D3's with y downwards.
    graph.y_runs_upwards = file.multigraph.is_some();
    for (index, node) in file.nodes.iter().enumerate() {
        add_node(&mut graph, node, index)?;
    }
    // D3 may refer to a node by its index in the list, instead of by its id.
    let ends = || file.links.iter().flat_map(|link| [&link.source, &link.target]);
    let has_ids = file.nodes.iter().all(|node| !node.is_object() || node.get("id").is_some());
    let goes_by_place = !file.nodes.is_empty()
        && ends().all(|end| end.as_u64().is_some_and(|place| place < file.nodes.len() as u64))
        && (!has_ids || ends().any(|end| graph.find(&id_of(end)).is_none()));
    for link in &file.links {
        let mut node_at = |end: &Value| match end.as_u64() {
            Some(place) if goes_by_place => Ok(place as usize),
            _ if file.nodes.is_empty() => graph.node(&id_of(end)),
            _ => graph
                .find(&id_of(end))
                .ok_or_else(|| Error::new(format!("A link names {}, but no node has that id.", quoted(&id_of(end))))),
        };
        let from = node_at(&link.source)?;
        let to = node_at(&link.target)?;
        graph.has_weights |= link.weight.is_some();
        graph.edge(from, to, is_directed.unwrap_or(true))?;
    }
    if is_directed.is_none() {
        graph.notes.push(
            "The file does not say whether it is directed, so each link leads from its source to its target.".into(),
        );
    }
    Ok(graph)
}

fn add_node(graph: &mut Graph, node: &Value, index: usize) -> Result<()> {
    let mut id = id_of(node);
    // Nodes without ids may have the same name or none, so such a node is identified by its index.
    if node.is_object() && node.get("id").is_none() && (id.is_empty() || graph.find(&id).is_some()) {
        id = index.to_string();
    }
    let added = graph.declare(&id)?;
    for (name, value) in node.as_object().into_iter().flatten() {
        match (name.as_str(), value) {
            ("pos", Value::Array(axes)) => {
                for (axis, value) in ["x", "y"].into_iter().zip(axes) {
                    graph.nodes[added].set(axis, &value.to_string());
                }
            }
            (_, Value::String(text)) => graph.nodes[added].set(name, text),
            (_, Value::Number(_) | Value::Bool(_)) => graph.nodes[added].set(name, &value.to_string()),
            _ => {}
        }
    }
    Ok(())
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
