//! The results for videos, pictures and handouts, which wait for all that they show.

use std::sync::Arc;

use super::{Frame, Moment, Proposal, Question, Results, Side, Slots, compose};
use crate::picture::Theme;
use crate::scene::{Comparison, Scene, Setup};
use crate::simulation::{History, Projection, RoundState, SeekableRun};

/// The projections of the latest frame are all kept, and this many earlier ones, which a script may come back to.
const MOST_UNUSED: usize = 8;

/// Keep it from one frame to the next, since most frames need what the one before did.
#[derive(Default)]
pub struct ResultsAtOnce {
    present: Option<SeekableRun>,
    beside: Option<SeekableRun>,
    /// The one that was used last comes last.
    projections: Vec<KeptProjection>,
    answers: Slots,
}

struct KeptProjection {
    setup: Setup,
    projection: Projection,
    /// The last round of the plot that it was worked out for. Its ending was not checked for any longer plot.
    span: u32,
    is_in_this_frame: bool,
}

impl ResultsAtOnce {
    pub async fn compose(&mut self, moment: Moment, theme: &'static Theme) -> Frame {
        let frame = compose(moment, theme, self).await.expect("these results always have the round that is asked for");
        let unused = self.projections.partition_point(|kept| !kept.is_in_this_frame);
        self.projections.drain(..unused.saturating_sub(MOST_UNUSED));
        for kept in &mut self.projections {
            kept.is_in_this_frame = false;
        }
        frame
    }

    /// Removes the projection of this run from those that are kept, and returns it if it was made for a plot that
    /// is long enough.
    fn take(&mut self, setup: &Setup, last_round: u32) -> Option<KeptProjection> {
        let index = self.projections.iter().position(|kept| kept.setup.first_difference(setup).is_none())?;
        Some(self.projections.remove(index)).filter(|kept| kept.span >= last_round)
    }

    fn keep(&mut self, setup: Setup, projection: &Projection, span: u32) {
        self.projections.push(KeptProjection { setup, projection: projection.clone(), span, is_in_this_frame: true });
    }
}

fn run_of<'a>(kept: &'a mut Option<SeekableRun>, setup: &Setup) -> &'a mut SeekableRun {
    let run = kept.get_or_insert_with(|| SeekableRun::new(setup.clone()));
    run.set_setup(setup);
    run
}

impl Results for ResultsAtOnce {
    async fn present_run(&mut self, moment: &Moment) -> Option<(Arc<RoundState>, History)> {
        let run = run_of(&mut self.present, &moment.scene.setup);
        let state = run.seek(moment.round, moment.horizon()).await;
        Some((state, run.history().clone()))
    }

    async fn world_beside(&mut self, wanted: &Comparison, round: u32) -> Option<(Comparison, Arc<RoundState>)> {
        Some((wanted.clone(), run_of(&mut self.beside, &wanted.world.setup).seek(round, 0).await))
    }

    async fn projection(&mut self, world: &Arc<Scene>, proposal: Option<&Proposal>, last_round: u32) -> Projection {
        let mut setup = world.setup.clone();
        if let Some(proposal) = proposal
            && setup.add_edits(proposal.round, &proposal.edits).is_err()
        {
            return Projection::default();
        }
        let (projection, span) = match self.take(&setup, last_round) {
            Some(kept) if kept.projection.ending.is_some() => (kept.projection, kept.span),
            _ => (Projection::of(&setup, last_round).await, last_round),
        };
        self.keep(setup, &projection, span);
        projection
    }

    async fn curve(&mut self, world: &Arc<Scene>, last_round: u32) -> History {
        let (projection, span) = match self.take(&world.setup, last_round) {
            Some(kept) => (kept.projection, kept.span),
            None => (Projection::curve_of(&world.setup, last_round).await, last_round),
        };
        self.keep(world.setup.clone(), &projection, span);
        projection.history
    }

    async fn answer<Q: Question>(&mut self, side: Side, question: Q) -> Option<Arc<Q::Answer>> {
        let latest = self.answers.of::<Q, Option<(Q::Key, Arc<Q::Answer>)>>(side);
        let key = question.key();
        if let Some((_, answer)) = latest.as_ref().filter(|(known, _)| *known == key) {
            return Some(answer.clone());
        }
        let answer = Arc::new(question.answer_in_turn(&mut self.answers, side).await);
        *self.answers.of::<Q, _>(side) = Some((key, answer.clone()));
        Some(answer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pausable::AtOnce;
    use crate::scene::builtin;

    #[test]
    fn a_longer_plot_is_checked_as_far_as_if_no_shorter_one_had_come_before() {
        let world = Arc::new(builtin::scene("welcome").unwrap());
        let mut results = ResultsAtOnce::default();
        results.projection(&world, None, 60).at_once();
        let after_shorter = results.projection(&world, None, 250).at_once();
        assert_eq!(after_shorter.history.len(), Projection::of(&world.setup, 250).at_once().history.len());
    }
}
