//! The runs that a picture compares the present one with. Each is worked out once, and kept while frames show it.

use std::sync::Arc;

use super::Stage;
use crate::analysis::{Overview, Spread};
use crate::network::{Edit, Fingerprint, Network};
use crate::picture::{ComparedRun, ComparedRuns, RunKind, Split};
use crate::protocol::ObservationModel;
use crate::scene::{Colouring, Differing, Scene, Sides, difference};
use crate::simulation::{History, Projection, RoundState, SeekableRun};

/// Enough for the pinned runs, both worlds, a ghost and a drop.
const MOST_KEPT: usize = 8;

/// A result, until its key changes.
pub(super) struct Latest<K, T>(Option<(K, Arc<T>)>);

impl<K, T> Default for Latest<K, T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, T> Latest<K, T> {
    pub async fn get(&mut self, key: K, work: impl AsyncFnOnce() -> T) -> Arc<T> {
        let value = match self.0.take() {
            Some((known, value)) if known == key => value,
            _ => Arc::new(work().await),
        };
        self.0.insert((key, value)).1.clone()
    }
}

pub(super) type LatestOverview = Latest<(Fingerprint, ObservationModel), Overview>;

impl LatestOverview {
    pub async fn of(&mut self, network: &Network, model: ObservationModel) -> Arc<Overview> {
        self.get((network.fingerprint(), model), async || Overview::of(network, &model).await).await
    }
}

#[derive(Default)]
pub(super) struct OtherRuns {
    /// The plot's last round.
    span: u32,
    hides_endings: bool,
    /// The one that was last used comes last.
    projections: Vec<(Arc<Scene>, Projection)>,
    timeline_beside: Option<SeekableRun>,
    overview_beside: LatestOverview,
    titles: Latest<Sides<Arc<Scene>>, Sides<String>>,
    differing: Latest<Sides<Fingerprint>, Sides<Differing>>,
}

impl OtherRuns {
    pub fn new(span: u32, hides_endings: bool) -> Self {
        Self { span, hides_endings, ..Self::default() }
    }

    async fn projection(&mut self, scene: &Arc<Scene>) -> Projection {
        let projection = match self.take(scene) {
            Some(known) if known.ending.is_some() => known,
            _ => Projection::of(&scene.setup, self.span).await,
        };
        self.keep(scene, projection)
    }

    async fn curve(&mut self, scene: &Arc<Scene>) -> History {
        let projection = match self.take(scene) {
            Some(known) => known,
            None => Projection::curve_of(&scene.setup, self.span).await,
        };
        self.keep(scene, projection).history
    }

    fn take(&mut self, scene: &Scene) -> Option<Projection> {
        let index = self.projections.iter().position(|(known, _)| known.has_same_run(scene))?;
        Some(self.projections.remove(index).1)
    }

    fn keep(&mut self, scene: &Arc<Scene>, projection: Projection) -> Projection {
        if self.projections.len() == MOST_KEPT {
            self.projections.remove(0);
        }
        self.projections.push((scene.clone(), projection.clone()));
        projection
    }

    /// `overview` is of the present world, and none where the forecast is withheld.
    pub async fn split(
        &mut self,
        stage: &Stage,
        present: &RoundState,
        overview: Option<Arc<Overview>>,
    ) -> Option<Split> {
        let comparison = stage.view.shown_comparison()?;
        let setup = &comparison.world.setup;
        let timeline = self.timeline_beside.get_or_insert_with(|| SeekableRun::new(setup.clone()));
        timeline.set_setup(setup);
        let state = timeline.seek(present.round, 0).await;
        let network = state.network();
        let own_overview = self.overview_beside.of(network, setup.rules.observations).await;
        let options = &stage.view;
        let subject = options.selection.subject(network).filter(|_| options.colouring == Colouring::OfSelected);

        let is_withheld = overview.is_none();
        let hides_endings = is_withheld || self.hides_endings;
        let to_tell = |run: Projection| Split::ending_to_tell(run.ending, hides_endings, present.round);
        let present_ending = to_tell(self.projection(&stage.scene).await);
        let other_ending = to_tell(self.projection(&comparison.world).await);
        let worlds = Sides { present: stage.scene.clone(), other: comparison.world.clone() };
        let fingerprints = Sides { present: present.network().fingerprint(), other: network.fingerprint() };
        Some(Split {
            comparison: comparison.clone(),
            placement: stage.scene.placement.clone(),
            spread: subject.map(|subject| Arc::new(Spread::of(&own_overview.subgraph, subject))),
            overviews: Sides { other: (!is_withheld).then_some(own_overview), present: overview },
            titles: self.titles.get(worlds, async || difference::titles(&stage.scene.setup, setup)).await,
            endings: Sides { present: present_ending, other: other_ending },
            differing: self.differing.get(fingerprints, async || Differing::between(present.network(), network)).await,
            state,
        })
    }

    pub async fn curves(&mut self, stage: &Stage, split: Option<&Split>) -> ComparedRuns {
        let mut compared = ComparedRuns::default();
        for (index, run) in stage.scene.pinned_runs.iter().enumerate() {
            if split.is_none_or(|split| !split.comparison.world.has_same_run(&run.world)) {
                let history = self.curve(&run.world).await;
                compared.runs.push(ComparedRun { name: run.name.clone(), history, kind: RunKind::Pinned(index) });
            }
        }
        if let Some(split) = split {
            compared.add_world(split, self.projection(&split.comparison.world).await.history);
        } else if let Some(ghost) = &stage.ghost {
            compared.runs.push(ComparedRun::ghost(self.curve(ghost).await));
        }
        compared
    }

    /// Adds the curve of the run after these edits in the stage's round, and returns a sentence on how it ends.
    pub async fn preview(&mut self, stage: &Stage, edits: &[Edit], compared: &mut ComparedRuns) -> Option<String> {
        let mut after = stage.scene.world();
        after.setup.add_edits(stage.round, edits).ok()?;
        let future = self.projection(&Arc::new(after)).await;
        compared.runs.push(ComparedRun::preview(future.history, stage.round));
        Some(future.ending?.instead_of(&self.projection(&stage.scene).await.ending?))
    }
}
