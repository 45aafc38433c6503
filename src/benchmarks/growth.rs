//! Every command and every action of the editor, at a usual size and at ten times that.
//!
//! Work that is in step with its size has a ratio near 10, and less where starting the program takes much of the time.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::forty_and_sixty;
use crate::network::{Edit, Recipe, Topology};
use crate::pausable::AtOnce;
use crate::progress::Progress;
use crate::protocol::Name;
use crate::scene::{Changes, Extra, SavedPinnedRun, Scene, Step};
use crate::show::{PageEdit, ScriptEdit, Show};

/// Makes the scene for a size.
type SceneOfSize = fn(u32) -> Scene;

/// Each has its arguments, what grows, the usual size, and its scene. `{}` stands for the size.
const COMMANDS: &[(&str, &str, u32, SceneOfSize)] = &[
    ("generate cyclic --legitimate {} --malicious 2 -o out.ron", "agents", 999, any_scene),
    ("run in.ron --rounds {} --metrics out.csv", "rounds", 1000, any_scene),
    ("run in.ron --rounds {}", "rounds, each with an edit", 1000, edited),
    ("check in.ron --subjects", "agents", 40, ring),
    ("explain in.ron --observer 4 --subject m1 --round {}", "rounds", 1000, any_scene),
    ("agree in.ron --rounds {}", "rounds", 1000, any_scene),
    ("trials erdos-renyi --trials {}", "trials", 100, any_scene),
    ("snapshot in.ron --round {} -o out.png", "rounds", 1000, any_scene),
    ("snapshot in.ron --part network --round 0 -o out.png", "agents", 199, ring),
    ("export in.ron -o out.graphml", "agents", 1000, ring),
    // This reads the file that the export has just written.
    ("import out.graphml -o out.ron", "agents", 1000, ring),
    ("handout in.ron -o out.html", "pages", 30, lesson),
    ("record in.ron -o out.gif --size 320x180 --rounds {} --speed 30", "rounds", 300, any_scene),
    ("record in.ron -o out.gif --size 320x180", "rounds with a trace", 300, traced),
    ("record in.ron -o out.gif --size 320x180", "rounds with a trace in 40 + 60", 300, traced_in_a_crowd),
    ("record in.ron -o out.gif --size 320x180", "rounds with a link's evidence", 300, with_evidence),
    ("record in.ron -o out.gif --size 320x180", "pinned runs", 3, pinned),
    ("record in.ron -o out.gif --size 320x180 --fps 2", "edits", 30, recording),
];

pub fn ratios(program: &Path) {
    let folder = tempfile::tempdir().expect("a folder can be made");
    let folder_for = |size: u32| folder.path().join(size.to_string());
    for &(arguments, what_grows, usual, scene_of) in COMMANDS {
        compare(arguments, what_grows, usual, |size| {
            let mut command = command_in(folder_for(size), program, &scene_of(size));
            command.args(arguments.replace("{}", &size.to_string()).split(' '));
            seconds_of(|| assert!(command.status().is_ok_and(|status| status.success()), "{arguments} has failed"))
        });
    }
    compare("Compiling a script, as after Undo", "edits", 300, |size| {
        let scene = recording(size);
        seconds_of(|| drop(compiled(&scene)))
    });
    for usual in [30, 300] {
        compare("Tidy up", "edits", usual, |size| seconds_to_edit(&recording(size), |_| ScriptEdit::Tidy));
    }
    for kind in 0..edits_of(&compiled(&lesson(30))).len() {
        let name = edits_of(&compiled(&lesson(30)))[kind].name();
        compare(&name, "pages", 100, |size| seconds_to_edit(&lesson(size), |show| edits_of(show).swap_remove(kind)));
    }
}

fn compare(name: &str, what_grows: &str, usual: u32, seconds_at: impl Fn(u32) -> f64) {
    let [small, large] = [usual, 10 * usual].map(|size| 1000.0 * seconds_at(size));
    println!(
        "{:5.1} times: {name}; {usual} and {} {what_grows}: {small:.1} and {large:.1} ms",
        large / small,
        10 * usual
    );
}

/// Writes the scene as `in.ron` into a folder, and returns the program, ready to start there.
fn command_in(folder: PathBuf, program: &Path, scene: &Scene) -> Command {
    std::fs::create_dir_all(&folder).expect("a folder can be made");
    scene.write(&folder.join("in.ron")).expect("the scene can be saved");
    let mut command = Command::new(program);
    command.current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    command
}

/// Returns the mean processor time of the work. It is repeated, because Linux tells that time only in hundredths.
fn seconds_of(mut work: impl FnMut()) -> f64 {
    let began = Instant::now();
    let clock = || processor_time().unwrap_or_else(|| began.elapsed());
    let start = clock();
    let mut repeats = 0.0;
    while clock() - start < Duration::from_millis(600) {
        work();
        repeats += 1.0;
    }
    (clock() - start).as_secs_f64() / repeats
}

/// Returns the user and system time of this process and of its children that have ended. Only Linux tells it this way.
fn processor_time() -> Option<Duration> {
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    let times = status.rsplit_once(')')?.1.split_whitespace().skip(11).take(4);
    let hundredths = times.map(|time| time.parse::<u64>().ok()).sum::<Option<u64>>()?;
    Some(Duration::from_millis(10 * hundredths))
}

pub(super) fn compiled(scene: &Scene) -> Show {
    Show::for_editor(scene, None, &Progress::default()).at_once().expect("it is not cancelled")
}

/// Measures the change of the script together with the compilation of what it gives.
fn seconds_to_edit(scene: &Scene, edit_of: impl Fn(&Show) -> ScriptEdit) -> f64 {
    let show = compiled(scene);
    let edit = edit_of(&show);
    seconds_of(|| drop(compiled(&show.edited(&edit).expect("the edit fits the script").in_scene(scene))))
}

/// Returns one edit of each kind but Tidy up, for the middle of a lesson.
fn edits_of(show: &Show) -> Vec<ScriptEdit> {
    let pages = show.pages();
    let page = pages.len() / 2;
    let place = pages[page].steps.start;
    let time = show.start_of(place);
    let stage = Box::new(show.stage_of(&pages[page]).clone());
    let of_steps = [
        ScriptEdit::Insert { step: Step::Pause(1.0), time },
        ScriptEdit::Replace { place, step: Step::Pause(1.0) },
        ScriptEdit::Delete(place..place + 1),
        ScriptEdit::MoveTo { steps: place..place + 1, time: 0.0 },
        ScriptEdit::Retime { place, seconds: 2.0 },
        ScriptEdit::TrimBefore(time),
        ScriptEdit::TrimAfter(time),
    ];
    let of_pages = [
        PageEdit::Add(page, stage.clone()),
        PageEdit::Update(page, stage),
        PageEdit::Delete(page),
        PageEdit::Move { from: page, to: 0 },
        PageEdit::Caption(page, "New".into()),
        PageEdit::MarkAnswer(page, true),
    ];
    of_steps.into_iter().chain(of_pages.map(ScriptEdit::Pages)).collect()
}

fn any_scene(_: u32) -> Scene {
    forty_and_sixty()
}

/// Returns a ring of this many agents, two of which are liars.
fn ring(agents: u32) -> Scene {
    let recipe = Recipe { malicious: 2, ..Recipe::paper(Topology::Cyclic, agents as usize - 2) };
    Scene::generate(&recipe, 1).expect("the recipe is valid")
}

fn with_script(scene: Scene, steps: Vec<Step>) -> Scene {
    Scene { script: Arc::new(steps), ..scene }
}

/// Returns the edit that makes a link across the ring in even rounds, and the one that cuts it in odd rounds.
fn toggle(round: u32) -> Edit {
    let [sender, receiver] = ["A", "D"].map(Name::from);
    if round.is_multiple_of(2) { Edit::AddLink(sender, receiver) } else { Edit::RemoveLink(sender, receiver) }
}

fn edited(rounds: u32) -> Scene {
    let mut scene = ring(26);
    for round in 0..rounds {
        scene.setup.add_edits(round, &[toggle(round)]).expect("the link is made and cut in turn");
    }
    scene
}

/// Of every three edits, one is a slip that is undone at once.
pub(super) fn recording(edits: u32) -> Scene {
    let slip = Edit::AddLink("B".into(), "E".into());
    let mut steps = Vec::new();
    for round in 0..edits / 3 {
        steps.extend([Step::Edit(toggle(0), None), Step::PlayTo(round + 1), Step::Edit(toggle(1), None)]);
        steps.extend([Step::Edit(slip.clone(), None), Step::TakeBack(vec![slip.clone()])]);
    }
    with_script(ring(8), steps)
}

fn lesson(pages: u32) -> Scene {
    let page =
        |page| [Step::Caption(format!("Page {page}")), Step::PlayTo(page), Step::Edit(toggle(page), None), Step::Wait];
    with_script(ring(8), (0..pages).flat_map(page).collect())
}

/// The opinion that is traced is hearsay, since a verdict has no sources but itself.
fn with_trace(scene: Scene, rounds: u32) -> Scene {
    let network = &scene.setup.start;
    let liar = network.len() - 1;
    let observer = network.legitimate().filter(|&agent| !network.has_link((liar, agent))).last();
    let (observer, subject) = network.link_names((observer.expect("not all agents hear the liar"), liar));
    let select = Step::SelectOpinion(observer, subject);
    with_script(scene, vec![select, Step::Show(Extra::Trace), Step::Speed(30.0), Step::PlayTo(rounds)])
}

fn traced(rounds: u32) -> Scene {
    with_trace(ring(32), rounds)
}

fn traced_in_a_crowd(rounds: u32) -> Scene {
    with_trace(forty_and_sixty(), rounds)
}

fn with_evidence(rounds: u32) -> Scene {
    let select = Step::SelectLink("1".into(), "2".into());
    with_script(ring(32), vec![select, Step::Show(Extra::Evidence), Step::Speed(30.0), Step::PlayTo(rounds)])
}

fn pinned(runs: u32) -> Scene {
    let mut scene = with_script(ring(102), vec![Step::Speed(100.0), Step::PlayTo(400)]);
    for seed in 0..runs {
        let changes = Changes { seed: Some(100 + u64::from(seed)), ..Changes::default() };
        let run = SavedPinnedRun { name: format!("Seed {seed}"), changes }.into_run(&scene);
        scene.pinned_runs.push(run.expect("any seed will do"));
    }
    scene
}
