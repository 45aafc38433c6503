//! How a frame asks for what is slow to work out.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;

use super::{Moment, Proposal};
use crate::progress::Progress;
use crate::scene::{Comparison, Scene};
use crate::simulation::{History, Projection, RoundState};

/// A piece of slow work, with all that it needs. Its answer is kept until a question with another key is asked.
pub trait Question: Sized + Send + 'static {
    type Key: Clone + PartialEq + Send + Sync + 'static;
    type Answer: Send + Sync + 'static;

    /// Returns all that the answer depends on, in a form that is quick to compare.
    fn key(&self) -> Self::Key;

    /// Whether the window can afford to work it out within a frame.
    fn is_quick(&self) -> bool;

    /// Whether the window may go on showing the answer for an `earlier` key while it works on this one.
    fn may_show_earlier(_wanted: &Self::Key, _earlier: &Self::Key) -> bool {
        false
    }

    async fn answer(self, progress: &Progress) -> Self::Answer;

    /// Gives the same answer, as one of a series such as a video's frames ask for. Work that grows with the round
    /// should be left in a slot of `kept`, so that the next round can carry on from it.
    async fn answer_in_turn(self, _kept: &mut Slots, _side: Side) -> Self::Answer {
        self.answer(&Progress::default()).await
    }
}

/// Which of two worlds a question is about. An answer is kept for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Present,
    Other,
}

/// There are two providers. The window's leaves the work to its workers, and gives what is there so far.
/// [`super::ResultsAtOnce`] does the work before it returns.
pub trait Results {
    /// Returns the state in the moment's round, and the figures of the rounds up to its horizon.
    async fn present_run(&mut self, moment: &Moment) -> Option<(Arc<RoundState>, History)>;

    /// Returns the other world's state in this round, with the comparison that it belongs to. In the window, that is
    /// an earlier one until the wanted one has caught up.
    async fn world_beside(&mut self, wanted: &Comparison, round: u32) -> Option<(Comparison, Arc<RoundState>)>;

    /// Returns a world's curve up to `last_round`, and how it ends, once any proposed edits are made.
    async fn projection(&mut self, world: &Arc<Scene>, proposal: Option<&Proposal>, last_round: u32) -> Projection;

    /// Returns only the curve, which may be far quicker to work out than the ending.
    async fn curve(&mut self, world: &Arc<Scene>, last_round: u32) -> History;

    /// Returns the ghost's curve. Every change leaves a ghost, so a provider may give less of it to save work.
    async fn ghost_curve(&mut self, world: &Arc<Scene>, last_round: u32) -> History {
        self.curve(world, last_round).await
    }

    async fn answer<Q: Question>(&mut self, side: Side, question: Q) -> Option<Arc<Q::Answer>>;
}

/// Where a provider keeps its answers. Each kind of question has a slot for each side, made when first needed.
#[derive(Default)]
pub struct Slots(HashMap<(TypeId, Side), Box<dyn Any + Send + Sync>>);

impl Slots {
    pub fn of<Q: Question, Slot: Default + Send + Sync + 'static>(&mut self, side: Side) -> &mut Slot {
        let slot = self.0.entry((TypeId::of::<(Q, Slot)>(), side)).or_insert_with(|| Box::new(Slot::default()));
        slot.downcast_mut().expect("a slot's type is a part of its key")
    }
}
