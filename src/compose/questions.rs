//! The slow work that any frame may need. A mark's own question is in its file in `marks`.

use std::sync::Arc;

use super::{Question, Side, Slots};
use crate::analysis::{Overview, Premises, Spread};
use crate::error::Result;
use crate::network::radio::Fleet;
use crate::network::{AgentIndex, Edit, EditError, Fingerprint, Network};
use crate::progress::Progress;
use crate::protocol::Name;
use crate::scene::{Differing, Scene, Sides, difference};
use crate::simulation::{LinkLog, RoundState, Trace, TracedRun};

/// A network of up to this many agents and links is analysed, or compared with another, within a frame.
pub const QUICK: usize = 3000;

/// Asks for the analysis of one round's network, or of the network that some edits would make of it.
#[derive(Clone)]
pub struct OverviewOf {
    network: Arc<Network>,
    premises: Premises,
    /// In a radio world this is the fleet, with the round. While nothing moves, any round will do, and it is 0.
    fleet: Option<(Arc<Fleet>, u32)>,
}

impl OverviewOf {
    /// `state` is a round of `world`.
    pub fn state(state: &RoundState, world: &Scene) -> Self {
        let fleet = state.fleet().map(|fleet| (fleet.clone(), if fleet.has_movement() { state.round } else { 0 }));
        Self { network: state.network().clone(), premises: world.setup.rules.premises(), fleet }
    }

    /// Asks the same of the network as it would be after these edits of this round.
    pub fn after(self, round: u32, edits: &[Edit]) -> Result<Self, EditError> {
        let network = Arc::new(self.network.edited(edits)?);
        let fleet = self.fleet.map(|(fleet, _)| (Arc::new(fleet.edited(round, edits)), round));
        Ok(Self { network, fleet, ..self })
    }
}

impl PartialEq for OverviewOf {
    fn eq(&self, other: &Self) -> bool {
        self.network.fingerprint() == other.network.fingerprint()
            && self.premises == other.premises
            && self.fleet == other.fleet
    }
}

/// Whether the links of a whole lap can be found within a frame.
fn has_quick_lap(fleet: &Fleet) -> bool {
    fleet.lap().is_none_or(|lap| lap.rounds as usize * fleet.robots().len() <= 10_000)
}

impl Question for OverviewOf {
    type Key = Self;
    type Answer = Overview;

    fn key(&self) -> Self {
        self.clone()
    }

    fn is_quick(&self) -> bool {
        self.network.is_within(QUICK) && self.fleet.as_ref().is_none_or(|(fleet, _)| has_quick_lap(fleet))
    }

    /// While agents move, each round begins another lap. What is said of the laps would otherwise flicker.
    fn may_show_earlier(wanted: &Self, earlier: &Self) -> bool {
        let fleets = wanted.fleet.as_ref().zip(earlier.fleet.as_ref());
        wanted.premises == earlier.premises && fleets.is_some_and(|((wanted, _), (earlier, _))| wanted == earlier)
    }

    async fn answer(self, _: &Progress) -> Overview {
        match &self.fleet {
            Some((fleet, round)) => Overview::of_fleet(fleet, *round, &self.premises).await,
            None => Overview::of(&self.network, &self.premises).await,
        }
    }
}

/// Asks for the analysis of the network that a scene has after its last edit, which decides how its run ends.
#[derive(Clone)]
pub struct LastOverviewOf(pub Arc<Scene>);

impl PartialEq for LastOverviewOf {
    fn eq(&self, other: &Self) -> bool {
        self.0.has_same_run(&other.0)
    }
}

impl Question for LastOverviewOf {
    type Key = Self;
    type Answer = Overview;

    fn key(&self) -> Self {
        self.clone()
    }

    fn is_quick(&self) -> bool {
        let setup = &self.0.setup;
        setup.start.is_within(QUICK) && setup.events.len() <= 300 && !setup.has_radio()
    }

    async fn answer(self, _: &Progress) -> Overview {
        self.0.setup.last_overview().await
    }
}

pub struct SpreadOf {
    pub network: Arc<Network>,
    pub overview: Arc<Overview>,
    pub subject: AgentIndex,
}

impl Question for SpreadOf {
    type Key = (Fingerprint, AgentIndex);
    type Answer = Spread;

    fn key(&self) -> Self::Key {
        (self.network.fingerprint(), self.subject)
    }

    fn is_quick(&self) -> bool {
        self.network.is_within(50_000)
    }

    async fn answer(self, _: &Progress) -> Spread {
        Spread::of(&self.overview.subgraph, self.subject)
    }
}

/// Two agents, in one round of one state of the scene.
#[derive(Clone)]
pub struct PairInRound {
    pub scene: Arc<Scene>,
    pub pair: (Name, Name),
    pub round: u32,
}

/// Scenes are told apart by identity, since comparing large ones in every frame would be slow.
impl PartialEq for PairInRound {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene) && self.pair == other.pair && self.round == other.round
    }
}

pub struct TraceOf {
    /// Its pair is the observer and the subject.
    pub opinion: PairInRound,
    pub network: Arc<Network>,
}

impl Question for TraceOf {
    type Key = PairInRound;
    type Answer = Result<Trace>;

    fn key(&self) -> PairInRound {
        self.opinion.clone()
    }

    fn is_quick(&self) -> bool {
        self.network.is_within(6000 / (self.opinion.round as usize + 1))
            && self.opinion.scene.setup.start.is_within(1000)
    }

    /// The trace would otherwise flicker from round to round.
    fn may_show_earlier(wanted: &PairInRound, earlier: &PairInRound) -> bool {
        wanted.pair == earlier.pair
    }

    async fn answer(self, progress: &Progress) -> Result<Trace> {
        let PairInRound { scene, pair: (observer, subject), round } = self.opinion;
        Trace::of(&scene.setup, &observer, &subject, round, progress).await
    }

    async fn answer_in_turn(self, kept: &mut Slots, side: Side) -> Result<Trace> {
        let PairInRound { scene, pair: (observer, subject), round } = self.opinion;
        let run = kept.of::<Self, TracedRun>(side);
        run.trace(&scene.setup, &observer, &subject, round, &Progress::default()).await
    }
}

/// Its pair is the sender and the receiver.
pub struct LinkLogOf(pub PairInRound);

impl Question for LinkLogOf {
    type Key = PairInRound;
    type Answer = LinkLog;

    fn key(&self) -> PairInRound {
        self.0.clone()
    }

    fn is_quick(&self) -> bool {
        let setup = &self.0.scene.setup;
        let senders = if setup.rules.evidence_rule.compares_senders() { setup.start.len() } else { 1 };
        (self.0.round as usize).saturating_mul(senders) < 20_000
            && (setup.events.is_empty() || setup.start.is_within(50_000))
    }

    /// The chart would otherwise flicker from round to round.
    fn may_show_earlier(wanted: &PairInRound, earlier: &PairInRound) -> bool {
        wanted.pair == earlier.pair
    }

    async fn answer(self, _: &Progress) -> LinkLog {
        let PairInRound { scene, pair: (sender, receiver), round } = self.0;
        LinkLog::of(&scene.setup, &sender, &receiver, round).await
    }

    async fn answer_in_turn(self, kept: &mut Slots, side: Side) -> LinkLog {
        let PairInRound { scene, pair: (sender, receiver), round } = &self.0;
        let kept = kept.of::<Self, Option<(PairInRound, LinkLog)>>(side);
        let leads_here = |earlier: &PairInRound| {
            let changed = earlier.scene.setup.first_difference(&scene.setup);
            earlier.pair == self.0.pair && earlier.round <= *round && changed.is_none_or(|it| it > earlier.round)
        };
        let log = match kept.take().filter(|(earlier, _)| leads_here(earlier)) {
            Some((earlier, log)) => log.continued(&scene.setup, sender, receiver, earlier.round + 1..=*round).await,
            None => LinkLog::of(&scene.setup, sender, receiver, *round).await,
        };
        *kept = Some((self.0, log.clone()));
        log
    }
}

/// Asks what sets two worlds apart, in words.
#[derive(Clone)]
pub struct TitlesOf(pub Sides<Arc<Scene>>);

impl PartialEq for TitlesOf {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.present, &other.0.present) && Arc::ptr_eq(&self.0.other, &other.0.other)
    }
}

impl Question for TitlesOf {
    type Key = Self;
    type Answer = Sides<String>;

    fn key(&self) -> Self {
        self.clone()
    }

    fn is_quick(&self) -> bool {
        self.0.present.setup.start.is_within(QUICK) && self.0.other.setup.start.is_within(QUICK)
    }

    /// The headings would otherwise be blank after every edit.
    fn may_show_earlier(_: &Self, _: &Self) -> bool {
        true
    }

    async fn answer(self, _: &Progress) -> Sides<String> {
        difference::titles(&self.0.present.setup, &self.0.other.setup)
    }
}

/// Asks which agents and links only one of two networks has.
pub struct DifferencesOf(pub Sides<Arc<Network>>);

impl Question for DifferencesOf {
    type Key = [Fingerprint; 2];
    type Answer = Sides<Differing>;

    fn key(&self) -> Self::Key {
        [self.0.present.fingerprint(), self.0.other.fingerprint()]
    }

    fn is_quick(&self) -> bool {
        self.0.present.is_within(QUICK) && self.0.other.is_within(QUICK)
    }

    async fn answer(self, _: &Progress) -> Sides<Differing> {
        Differing::between(&self.0.present, &self.0.other)
    }
}
