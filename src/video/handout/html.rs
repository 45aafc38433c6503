//! A user's text as HTML.

use crate::files::escape_xml;
use crate::picture::text::{Node, Span, spans};

/// Escapes a caption or a title, and marks up its formulas.
pub fn to_html(text: &str) -> String {
    let of_span = |span| match span {
        Span::Prose(prose) => escape_xml(&prose),
        // A formula runs from left to right even in a Hebrew or Arabic sentence.
        Span::Formula(nodes) => format!("<span class=\"formula\" dir=\"ltr\">{}</span>", formula_to_html(&nodes)),
    };
    spans(text).into_iter().map(of_span).collect()
}

fn formula_to_html(nodes: &[Node]) -> String {
    let script = |tag: &str, nodes: &[Node]| format!("<{tag}>{}</{tag}>", formula_to_html(nodes));
    let of_node = |node: &Node| match node {
        Node::Text(text) => escape_xml(text),
        Node::Scripts { below, above } if above.is_empty() => script("sub", below),
        Node::Scripts { below, above } if below.is_empty() => script("sup", above),
        Node::Scripts { below, above } => {
            format!("<span class=\"stacked\">{}{}</span>", script("sub", below), script("sup", above))
        }
    };
    nodes.iter().map(of_node).collect()
}
