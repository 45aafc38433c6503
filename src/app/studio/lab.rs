//! A study that runs in the background, with its trials as they come in.

use std::sync::{Arc, mpsc};

use super::filing::Home;
use super::{Cached, Job, Loaded, Studio, Workers};
use crate::analysis::{Assumptions, Bounds, LegitimateSubgraph, Reach};
use crate::error::{Error, Result};
use crate::experiment::{Study, Trial};
use crate::protocol::derive_seed;

pub type ArmBounds = Result<[Bounds; 2], &'static str>;

pub struct Lab {
    pub study: Arc<Study>,
    /// For each arm, in the order in which they ended.
    pub trials: Vec<Vec<Trial>>,
    pub job: Option<Job<Result<()>>>,
    arrivals: mpsc::Receiver<(usize, Trial)>,
    bounds: Cached<usize, ArmBounds>,
}

impl Lab {
    pub fn start(study: Study, workers: &Workers) -> Self {
        let (study, (sender, arrivals)) = (Arc::new(study), mpsc::channel());
        let shared = study.clone();
        let job = workers.spawn("The experiment", move |progress| {
            progress.expect(shared.trials());
            // A pool of its own, with a core to spare, so that the window never queues behind it.
            let threads = std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Error::new)?;
            pool.install(|| shared.run(progress, |arm, trial| _ = sender.send((arm, trial.clone())))).map(drop)
        });
        Self { trials: vec![Vec::new(); study.arms.len()], study, job: Some(job), arrivals, bounds: Cached::default() }
    }

    pub fn collect(&mut self) -> Result<()> {
        let ended = Job::finished(&mut self.job);
        self.arrivals.try_iter().for_each(|(arm, trial)| self.trials[arm].push(trial));
        ended.unwrap_or(Ok(()))
    }

    /// For the network of the arm's first trial.
    pub fn bounds(&mut self, arm: usize, workers: &Workers) -> Option<Arc<ArmBounds>> {
        let batch = self.study.arms.get(arm)?.batch.clone();
        self.bounds.get(arm, false, workers, move |progress| {
            let setup = batch.scene(derive_seed(batch.seed, 0)).map_err(|_| "There is no network to bound.")?.setup;
            if setup.last_edit() > Some(0) {
                return Err("The bounds need a network that stays as it is, and this one is edited on the way.");
            }
            let network = setup.network_at(0);
            let subgraph = LegitimateSubgraph::of(&network);
            let assumptions = Assumptions::of(&network, &subgraph, &setup.observations);
            Bounds::of(
                &network,
                &subgraph,
                &assumptions,
                &setup.observations,
                Reach::of(&subgraph, progress).ok_or("Cancelled.")?,
            )
        })
    }
}

impl Studio {
    pub fn start_study(&mut self, study: Result<Study>) {
        match study {
            Ok(study) => self.lab = Some(Lab::start(study, &self.workers)),
            Err(error) => self.tell(error.to_string()),
        }
    }

    /// Puts the very run of a trial on the canvas.
    pub fn open_trial(&mut self, arm: usize, trial: &Trial) {
        let Some(batch) = self.lab.as_ref().and_then(|lab| lab.study.arms.get(arm)).map(|arm| &arm.batch) else {
            return;
        };
        match batch.scene(trial.seed) {
            // Only the luck differs, so the scene stays open, and undo brings its own seed back.
            Ok(scene) if scene.setup == (crate::scene::Setup { seed: trial.seed, ..self.scene().setup.clone() }) => {
                self.change(&format!("Open trial {}", trial.index + 1), |open| {
                    open.setup.seed = trial.seed;
                    Ok(())
                });
                self.end_lesson();
                self.restart();
                (self.shows_experiments, self.playback.is_playing) = (false, true);
            }
            Ok(mut scene) => {
                scene.title = format!("{}, trial {}", scene.title, trial.index + 1);
                self.take(Loaded::scene(scene, Home::Nowhere));
            }
            Err(error) => self.report(&error),
        }
    }
}
