//! Finding an agent by the start of its name.

use crate::network::AgentIndex;
use crate::picture::ShownWorld;
use crate::protocol::Name;
use crate::words::{list, shorten};

const MOST_LISTED: usize = 4;

#[derive(Default)]
pub struct Search {
    typed: String,
    /// How many matches Down has passed over, less those that Up has gone back by.
    skipped: isize,
    /// The end of a link that stays cannot be its other end too.
    pub left_out: Option<Name>,
}

impl Search {
    pub fn type_text(&mut self, text: &str) {
        // The slash that has begun the search arrives as text too.
        if !(self.typed.is_empty() && text == "/") {
            self.typed += text;
            self.skipped = 0;
        }
    }

    pub fn erase(&mut self) {
        self.typed.pop();
        self.skipped = 0;
    }

    pub fn skip(&mut self, matches: isize) {
        self.skipped += matches;
    }

    /// Returns the agents whose names begin with the typed text in any case, from the one that Enter would take. A name
    /// that is typed whole comes first. While the truth is hidden, the names are the numbers that show.
    fn matches(&self, world: &ShownWorld<'_>) -> Vec<AgentIndex> {
        if self.typed.is_empty() {
            return Vec::new();
        }
        let start = self.typed.to_lowercase();
        let mut agents = world.agents_in_reading_order();
        agents.retain(|&agent| {
            world.name(agent).to_lowercase().starts_with(&start)
                && self.left_out.as_ref() != Some(world.network().name(agent))
        });
        agents
            .sort_by_cached_key(|&agent| (world.name(agent) != self.typed, world.name(agent).to_lowercase() != start));
        let first = self.skipped.checked_rem_euclid(agents.len() as isize).unwrap_or(0);
        agents.rotate_left(first as usize);
        agents
    }

    pub fn found(&self, world: &ShownWorld<'_>) -> Option<AgentIndex> {
        self.matches(world).first().copied()
    }

    pub fn note(&self, world: &ShownWorld<'_>) -> Vec<String> {
        if self.typed.is_empty() {
            return vec!["Type the start of a name".into()];
        }
        let heading = format!("Find “{}”", shorten(&self.typed, 40));
        let found = match &self.matches(world)[..] {
            [] if self.left_out.is_some() => "No other agent's name begins so".into(),
            [] => "No agent's name begins so".into(),
            [only] => format!("Enter takes {}", world.called(*only)),
            [first, others @ ..] => {
                let others = list(others.iter().map(|&agent| world.name(agent)), MOST_LISTED);
                format!("Enter takes {}; Down goes to {others}", world.called(*first))
            }
        };
        vec![heading, found]
    }
}
