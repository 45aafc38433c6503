//! What a frame of a radio world has beyond others: the strip of a link's contacts, and what a gesture holds.

use super::frame::Frame;
use super::questions::PairInRound;
use super::results::{Question, Results, Side};
use crate::picture::{ContactStrip, HeldFleet};
use crate::progress::Progress;
use crate::simulation::Contact;

/// Asks when a link exists. Its pair is the sender and the receiver, and its round is the last one to look at.
struct ContactsOf(PairInRound);

impl Question for ContactsOf {
    type Key = PairInRound;
    type Answer = Vec<Contact>;

    fn key(&self) -> PairInRound {
        self.0.clone()
    }

    fn is_quick(&self) -> bool {
        let setup = &self.0.scene.setup;
        self.0.round < 5000 && setup.start.len() * (setup.events.len() + 1) < 5000
    }

    /// The strip would otherwise flicker whenever the plot grows.
    fn may_show_earlier(wanted: &PairInRound, earlier: &PairInRound) -> bool {
        wanted.pair == earlier.pair
    }

    async fn answer(self, _: &Progress) -> Vec<Contact> {
        let PairInRound { scene, pair: (sender, receiver), round } = self.0;
        Contact::all(&scene.setup, &sender, &receiver, round).await
    }
}

pub async fn add_contacts(frame: &mut Frame, results: &mut impl Results) {
    let is_wanted = frame.has_plot && frame.scene.setup.has_radio();
    // A link that is out of range cannot be clicked, so its strip also shows with the receiver's opinion of the sender.
    let of_opinion = || frame.view.explained(frame.network()).map(|(observer, subject)| (subject, observer));
    let link = frame.view.link_in_question(&frame.state).or_else(of_opinion);
    let Some(link) = link.filter(|(sender, receiver)| is_wanted && sender != receiver) else { return };
    let pair = frame.network().link_names(link);
    let question = ContactsOf(PairInRound { scene: frame.scene.clone(), pair, round: frame.plot_end });
    let Some(contacts) = results.answer(Side::Present, question).await else { return };
    let names = frame.shown_world().labels(&[link.1, link.0], 4);
    frame.contacts = Some(ContactStrip { label: names.join(" hears "), contacts });
}

/// The user's own hand comes before the one that a script shows.
pub fn held_fleet(frame: &Frame) -> Option<HeldFleet> {
    let fleet = frame.state.fleet()?;
    let edit = match (&frame.proposal, &frame.demonstration) {
        (Some(proposal), _) => proposal.edits.first()?.clone(),
        (None, Some((demonstration, progress))) => demonstration.steering_so_far(*progress)?,
        (None, None) => return None,
    };
    HeldFleet::after(&edit, fleet, frame.state.round)
}
