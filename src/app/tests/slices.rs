//! Long work pauses often, which is what keeps a browser's page alive, and is dropped there once it is not wanted.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use super::Window;
use crate::analysis::{LegitimateSubgraph, Overview, Reach, critical_links};
use crate::app::cached::Cached;
use crate::app::platform::Workers;
use crate::app::record::Exporting;
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::exchange::{Tables, write_run};
use crate::experiment::{AgreementStudy, Batch, Ranking, Varying};
use crate::network::Topology;
use crate::network::layout::Layout;
use crate::pausable::{AtOnce, pause, resume};
use crate::picture::{ThemeName, rasterize};
use crate::progress::Progress;
use crate::scene::{Ranked, Scene, Step, builtin};
use crate::show::Show;
use crate::simulation::Trace;
use crate::view::View;

/// With one thread, as in a browser.
#[track_caller]
fn check_pauses<T>(least: usize, work: impl AsyncFnOnce() -> T + Send) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let pauses = pool.install(|| {
        let mut work = pin!(work());
        let mut pauses = 0;
        while resume(work.as_mut()).is_none() {
            pauses += 1;
        }
        pauses
    });
    assert!(pauses >= least, "{pauses} pauses, where {least} are due");
}

#[test]
fn work_on_a_run_pauses_in_every_round() {
    // Its liar is never found out, so no run ends early.
    let scene = Arc::new(builtin::scene("hidden-liar").unwrap());
    let setup = &scene.setup;
    let progress = &Progress::default();
    check_pauses(2 * 100, async || Trace::of(setup, "A", "m1", 100, progress).await.unwrap());
    check_pauses(100, async || write_run(setup, 100, Tables::default(), progress).await.unwrap());
    let batch = Batch { rounds: 100, ..Batch::new(Varying::Observations(scene.clone()), 3) };
    check_pauses(3 * 100, async || batch.run(progress, |_| {}).await.unwrap());
    let study = AgreementStudy { topology: Topology::Cyclic, trim: 1, trials: 1 };
    check_pauses(9 * 500, async || study.run(progress).await.unwrap());
    check_pauses(160 * 40, async || Ranking::of(setup, 0, Ranked::Cuts, progress).await.unwrap());
    let scripted = Scene { script: vec![Step::PlayUntilLearned].into(), ..Scene::clone(&scene) };
    check_pauses(2000, async || Show::of_script(&scripted, None, progress).await.unwrap());

    let draw = async || {
        let moment = Moment::still(Arc::clone(&scene), View::default(), 300);
        let frame = ResultsAtOnce::default().compose(moment, ThemeName::Dark.theme()).await;
        frame.picture(emath::vec2(640.0, 360.0), Part::Whole)
    };
    check_pauses(300, draw);
    let picture = draw().at_once();
    check_pauses(picture.shapes.len(), async || rasterize(&picture, [640, 360], 1.0).await.unwrap());
}

#[test]
fn work_on_a_network_pauses_for_every_agent_or_step() {
    let setup = builtin::scene("cyclic-40-60").unwrap().setup;
    let network = &setup.start;
    let subgraph = LegitimateSubgraph::of(network);
    check_pauses(100, async || Overview::of(network, &setup.rules.premises()).await);
    check_pauses(2 * 100, async || Reach::of(&subgraph).await);
    check_pauses(40, async || critical_links(network, &subgraph).await);
    check_pauses(200, async || Layout::Force.arrange(network, &vec![None; network.len()], |_| {}).await);
}

#[test]
fn analysis_that_is_no_longer_wanted_ends_and_can_be_asked_for_again() {
    let workers = Workers::new(Arc::new(|| {}));
    let may_end = Arc::new(AtomicBool::new(false));
    let mut cached = Cached::<u8, u8>::default();
    let mut get = |key| {
        let may_end = may_end.clone();
        let work = async move |_: &Progress| {
            while !may_end.load(SeqCst) {
                pause().await;
            }
            key
        };
        cached.get(key, false, &workers, work).map(|value| *value)
    };
    let wait = || {
        while workers.is_busy() {
            std::thread::yield_now();
        }
    };
    assert_eq!([get(1), get(2)], [None; 2]);
    wait();
    may_end.store(true, SeqCst);
    assert_eq!(get(1), None);
    wait();
    assert_eq!(get(1), Some(1));
}

#[test]
fn an_export_that_is_cancelled_says_so_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::open("hidden-liar");
    let output = crate::files::Output::create(&folder.path().join("endless.csv")).unwrap();
    let job = window.get::<Workers>().spawn("The export", async move |_| {
        let _output = output;
        loop {
            pause().await;
        }
    });
    job.progress.cancel();
    window.get_mut::<Exporting>().job = Some(job);
    window.settle();
    assert!(window.says("The export was cancelled"));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}
