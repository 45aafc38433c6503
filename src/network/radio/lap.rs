//! A lap is the time in which every agent goes round its route at least once. The assumptions are judged over one.

use std::collections::HashSet;

use super::fleet::Fleet;
use crate::limits::MAX_LINKS;
use crate::network::{AgentIndex, Link, Network};
use crate::pausable::pause;
use crate::words::count;

/// No lap counts as longer than this many rounds.
const LONGEST_LAP: u32 = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lap {
    pub rounds: u32,
    /// Whether the longest route takes more rounds than these.
    pub is_cut_short: bool,
}

impl Lap {
    /// Returns "one lap of 44 rounds", or else "the next 2,000 rounds".
    pub fn in_words(self) -> String {
        let rounds = count(self.rounds as usize, "round");
        if self.is_cut_short { format!("the next {rounds}") } else { format!("one lap of {rounds}") }
    }
}

/// What is heard during one lap.
pub struct LapLinks {
    pub lap: Lap,
    /// The agents, with every link into an honest one that exists in some round of the lap.
    pub network: Network,
    /// The liars whom no honest agent hears in some round of the lap.
    pub unheard_at_times: Vec<AgentIndex>,
}

impl Fleet {
    /// Returns none if nothing moves.
    pub fn lap(&self) -> Option<Lap> {
        let longest = self.robots().iter().map(|robot| robot.patrol.route.length()).fold(0.0, f64::max);
        let rounds = ((longest / self.radio().speed).ceil() as u32).max(1);
        self.has_movement().then_some(Lap { rounds: rounds.min(LONGEST_LAP), is_cut_short: rounds > LONGEST_LAP })
    }

    /// Gathers the links of the lap that begins with this round. Returns none if nothing moves.
    pub async fn links_of_lap(&self, first_round: u32) -> Option<LapLinks> {
        let mut lap = self.lap()?;
        let agents = self.agents();
        let mut hearing = self.hearing();
        let mut links: Vec<Link> = Vec::new();
        let mut known: HashSet<Link> = HashSet::new();
        let mut rounds_heard = vec![0; agents.len()];
        for rounds_done in 0..lap.rounds {
            self.listen(&mut hearing, first_round + rounds_done);
            let links_before = links.len();
            let mut is_heard = vec![false; agents.len()];
            for receiver in agents.legitimate() {
                for sender in hearing.senders_of(receiver).iter().map(|&sender| sender as usize) {
                    is_heard[sender] = true;
                    if known.insert((sender, receiver)) {
                        links.push((sender, receiver));
                    }
                }
            }
            if links.len() > MAX_LINKS || hearing.is_past_limit() {
                links.truncate(links_before);
                lap = Lap { rounds: rounds_done, is_cut_short: true };
                break;
            }
            for (rounds, is_heard) in rounds_heard.iter_mut().zip(is_heard) {
                *rounds += u32::from(is_heard);
            }
            pause().await;
        }
        // Sorted links give the same findings from whichever round the lap begins.
        links.sort_unstable();
        let unheard_at_times = agents.malicious().filter(|&liar| rounds_heard[liar] < lap.rounds).collect();
        Some(LapLinks { lap, network: agents.with_links(links), unheard_at_times })
    }
}
