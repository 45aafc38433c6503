//! What the edits of one round make the agents forget.

use bevy::platform::collections::HashSet;

use crate::network::{Edit, Network};
use crate::scene::Setup;

#[derive(Default)]
pub struct Resets<'a> {
    newcomers: HashSet<&'a str>,
    /// The agents whose own opinions and evidence start afresh: newcomers, and liars that were given a new role.
    fresh_starts: HashSet<&'a str>,
    /// The links that were added, each as its sender and its receiver.
    new_links: HashSet<(&'a str, &'a str)>,
}

impl<'a> Resets<'a> {
    /// Makes a round's active edits in `network`, and notes what they erase.
    pub fn apply(network: &mut Network, edits: impl IntoIterator<Item = &'a Edit>) -> Self {
        let mut resets = Self::default();
        for edit in edits {
            match edit {
                Edit::AddLink(sender, receiver) => {
                    resets.new_links.insert((sender, receiver));
                }
                Edit::AddAgent(agent) => {
                    resets.newcomers.insert(&agent.name);
                    resets.fresh_starts.insert(&agent.name);
                }
                Edit::SetRole(name, _) if network.find(name).is_some_and(|agent| !network.is_legitimate(agent)) => {
                    resets.fresh_starts.insert(name);
                }
                Edit::SetRole(..)
                | Edit::RemoveLink(..)
                | Edit::RemoveAgent(_)
                | Edit::SetRange(..)
                | Edit::SetRoute(..) => {}
            }
            // Only events that apply are active, so this cannot fail.
            let _ = network.apply(edit);
        }
        resets
    }

    /// Whether nobody has an opinion of the agent yet, even if another had its name before.
    pub fn is_newcomer(&self, name: &str) -> bool {
        self.newcomers.contains(name)
    }

    /// Whether the agent's own opinions and evidence start afresh.
    pub fn starts_afresh(&self, name: &str) -> bool {
        self.fresh_starts.contains(name)
    }

    pub fn erases_evidence(&self, sender: &str, receiver: &str) -> bool {
        self.starts_afresh(receiver) || self.is_newcomer(sender) || self.new_links.contains(&(sender, receiver))
    }
}

/// Returns whether what the honest `sender` says of `subject` in `round` is the initial opinion, and not an opinion of
/// the round before. That is so if either has only just joined, or if the sender has only just turned honest.
pub fn is_initial_message(setup: &Setup, round: u32, sender: &str, subject: &str) -> bool {
    let Some(round_before) = round.checked_sub(1) else { return true };
    let resets = Resets::apply(&mut Network::clone(&setup.drawn_network_at(round_before)), setup.edits_in(round));
    resets.is_newcomer(subject) || resets.starts_afresh(sender)
}
