//! The one check that follows every reader: whether what it has made of the file is plausible.
//!
//! It is plausible if the names look like names, and nothing that was left unused seems to bear on the links, on their
//! direction or on the names. A reader therefore need not foresee every file that it might misread.

pub mod comments;
mod leftovers;
mod names;

use super::graph::Graph;
use super::options::{Alternative, ReadOptions, Unread};
use crate::error::Error;
use crate::words::{capitalised, count};

/// A reason to think that the file means another network than the one that was read.
pub struct Doubt {
    /// The reason, in whole sentences.
    pub why: String,
    /// A way of reading that would remove the doubt, if there is one.
    remedy: Option<Alternative>,
}

impl Doubt {
    fn new(why: &str, remedy: Option<Alternative>) -> Self {
        Self { why: capitalised(why), remedy }
    }

    /// Returns the question to the user, who may take the remedy or else the reading as it is.
    pub fn into_question(self, graph: &Graph, options: &ReadOptions) -> Unread {
        let noun = graph.format.noun();
        let size = format!("{} and {}", count(graph.nodes.len(), "agent"), count(graph.links.len(), "link"));
        let why = format!("as {noun}, it gives {size}. {}", graph.unused.sentence().unwrap_or_default());
        let as_it_is = options.with_format(graph.format).offered("Keep this reading", why.trim());
        Unread { cause: Error::new(self.why), alternatives: self.remedy.into_iter().chain([as_it_is]).collect() }
    }
}

/// Returns the doubts about a reading that was made with these options. The likeliest cause of the others comes first.
pub fn doubts(graph: &Graph, options: &ReadOptions) -> Vec<Doubt> {
    let doubts = [
        leftovers::of_faulty_cells(graph),
        names::doubt(graph, options),
        leftovers::on_links(graph, options),
        leftovers::of_shape(graph),
        leftovers::on_direction(graph, options),
        leftovers::on_names(graph, options),
    ];
    doubts.into_iter().flatten().collect()
}
