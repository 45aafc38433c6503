//! The network of one round, with roles, evidence and mean opinions, for other programs.

use std::fmt::Write;
use std::path::Path;

use crate::error::{Error, Result};
use crate::files::table::{figure_cell, text_cell};
use crate::files::{self, escape_xml};
use crate::network::AgentIndex;
use crate::scene::Placement;
use crate::simulation::RoundState;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NetworkFormat {
    GraphMl,
    Dot,
    Csv,
}

impl NetworkFormat {
    pub fn of(path: &Path) -> Result<Self> {
        match files::extension(path).as_str() {
            "graphml" => Ok(Self::GraphMl),
            "dot" | "gv" => Ok(Self::Dot),
            "csv" => Ok(Self::Csv),
            _ => Err(Error::new("A network is written as .graphml, .dot or .csv.").in_file(path)),
        }
    }
}

/// What is written of each agent, beside its name.
struct Details {
    role: &'static str,
    /// The attack as scene files write it, or an empty string for a legitimate agent.
    attack: String,
    mean_opinion: f32,
    position: Option<emath::Pos2>,
}

pub fn export_network(format: NetworkFormat, state: &RoundState, placement: &Placement) -> String {
    let network = state.network();
    let details = |agent: AgentIndex| Details {
        role: if network.is_legitimate(agent) { "legitimate" } else { "malicious" },
        attack: network.agent(agent).role.attack().and_then(|attack| ron::to_string(attack).ok()).unwrap_or_default(),
        mean_opinion: state.reputation(agent),
        position: match state.fleet() {
            Some(fleet) => Some(fleet.place_of(agent, state.round).on_canvas()),
            None => placement.get(network.name(agent)),
        },
    };
    let details: Vec<Details> = (0..network.len()).map(details).collect();
    let mut text = String::new();
    let write = match format {
        NetworkFormat::GraphMl => graphml,
        NetworkFormat::Dot => dot,
        NetworkFormat::Csv => csv,
    };
    // Writing to a string cannot fail.
    let _ = write(&mut text, state, &details);
    text
}

fn graphml(out: &mut String, state: &RoundState, details: &[Details]) -> std::fmt::Result {
    let network = state.network();
    out.push_str(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n",
    );
    let node_keys = ["label", "role", "attack"].map(|key| (key, "node", "string"));
    let numbers =
        [("mean_opinion", "node"), ("x", "node"), ("y", "node"), ("beta", "edge")].map(|(key, of)| (key, of, "double"));
    for (key, owner, kind) in node_keys.into_iter().chain(numbers) {
        writeln!(out, "  <key id=\"{key}\" for=\"{owner}\" attr.name=\"{key}\" attr.type=\"{kind}\"/>")?;
    }
    out.push_str("  <graph edgedefault=\"directed\">\n");
    let data = |key: &str, value: &str| match value {
        "" => String::new(),
        _ => format!("<data key=\"{key}\">{}</data>", escape_xml(value)),
    };
    for (agent, it) in details.iter().enumerate() {
        let about = [
            ("label", &**network.name(agent)),
            ("role", it.role),
            ("attack", &it.attack),
            ("mean_opinion", &it.mean_opinion.to_string()),
        ];
        let place =
            it.position.map(|at| data("x", &at.x.to_string()) + &data("y", &at.y.to_string())).unwrap_or_default();
        writeln!(
            out,
            "    <node id=\"n{agent}\">{}{place}</node>",
            about.map(|(key, value)| data(key, value)).concat()
        )?;
    }
    for (sender, receiver) in network.links() {
        let beta = data("beta", &figure_cell(state.beta((sender, receiver))));
        writeln!(out, "    <edge source=\"n{sender}\" target=\"n{receiver}\">{beta}</edge>")?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn dot(out: &mut String, state: &RoundState, details: &[Details]) -> std::fmt::Result {
    let network = state.network();
    // An id has no way to end in a backslash, so names go in labels.
    let text = |text: &str| {
        let escaped = text.replace('&', "&amp;").replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
        escaped.replace('\r', "&#13;").replace('\0', "\u{fffd}")
    };
    out.push_str("digraph trust {\n");
    for (agent, it) in details.iter().enumerate() {
        write!(
            out,
            "  n{agent} [label=\"{}\", role={}, mean_opinion=\"{}\"",
            text(network.name(agent)),
            it.role,
            it.mean_opinion
        )?;
        if !it.attack.is_empty() {
            write!(out, ", attack=\"{}\", shape=diamond", text(&it.attack))?;
        }
        if let Some(at) = it.position {
            write!(out, ", pos=\"{},{}\"", at.x, 0.0 - at.y)?;
        }
        out.push_str("];\n");
    }
    for (sender, receiver) in network.links() {
        let beta = state.beta((sender, receiver)).map(|beta| format!(" [beta=\"{beta}\"]")).unwrap_or_default();
        writeln!(out, "  n{sender} -> n{receiver}{beta};")?;
    }
    writeln!(out, "}}")
}

/// One row for each agent, with no target, and then one for each link.
fn csv(out: &mut String, state: &RoundState, details: &[Details]) -> std::fmt::Result {
    let network = state.network();
    let names: Vec<String> = network.agents().map(|agent| text_cell(&agent.name)).collect();
    out.push_str("source,target,beta,role,attack,mean_opinion,x,y\n");
    for (name, it) in names.iter().zip(details) {
        let (x, y) = (figure_cell(it.position.map(|at| at.x)), figure_cell(it.position.map(|at| at.y)));
        writeln!(out, "{name},,,{},{},{},{x},{y}", it.role, text_cell(&it.attack), it.mean_opinion)?;
    }
    for (sender, receiver) in network.links() {
        writeln!(out, "{},{},{},,,,,", names[sender], names[receiver], figure_cell(state.beta((sender, receiver))))?;
    }
    Ok(())
}
