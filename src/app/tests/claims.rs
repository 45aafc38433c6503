//! What the window says is true in the plain sense of its words, also where two features meet.

use super::*;
use crate::app::experiments::{Experiments, StudyTable};
use crate::app::open_and_save::{PathChosen, Purpose};
use crate::app::present::ScriptAction;
use crate::app::record::Export;
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::network::{Agent, Edit};
use crate::picture::{RunKind, ThemeName};
use crate::protocol::{Attack, Role};
use crate::scene::{Extra, builtin};
use crate::testing::relapsing_ring;
use crate::view::Selection;

fn edited(name: &str, round: u32, edit: Edit) -> Window {
    let mut scene = builtin::scene(name).unwrap();
    scene.setup.add_edits(round, &[edit]).unwrap();
    scene.placement.place_newcomers(&scene.setup);
    Window::of_scene(scene)
}

fn hidden_liar_joins() -> Edit {
    Edit::AddAgent(Agent::new("late", Role::Malicious(Attack::Invert)))
}

/// Returns what an export has written, or none if it was refused.
fn exported(window: &mut Window, export: Export) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.csv");
    window.act(PathChosen { purpose: Purpose::Export(export), path: path.clone(), accepted: Vec::new() });
    window.settle();
    std::fs::read_to_string(path).ok()
}

fn run_trials(window: &mut Window) {
    window.run(Command::Experiments);
    window.settle();
    window.fill("Trials", "40");
    window.click("Run trials of this scene");
}

#[test]
fn the_plot_says_all_learned_only_after_the_last_wrong_opinion_and_tells_how_far_it_looked() {
    let (setup, last_wrong) = relapsing_ring();
    let mut window = Window::of_scene(Scene::new("", setup));
    window.run(Command::Toggle(Extra::Milestones));
    window.settle();
    let claim = format!("All learned from round {}", last_wrong + 1);
    assert!(window.draws(&claim) && window.export_svg(Part::Plot).contains(&claim));
    window.send(Event::PointerMoved(window.on_plot(30, 0.7)));
    window.harness.run_steps(15);
    assert!(window.says(&format!("was checked up to round {}", window.get::<Playback>().span + 200)));
    window.key(Key::D);
    assert!(window.draws(&claim) && window.frame().how_far_checked().is_some());
}

#[test]
fn a_later_edit_that_changes_no_opinion_does_not_move_all_learned() {
    let mut window = Window::open("lesson-4");
    window.act(ScriptAction::ShowPage(8));
    window.act(ViewChange::Show(Extra::Milestones));
    window.settle();
    assert_eq!(window.scene().setup.last_edit(), Some(60));
    assert_eq!(window.frame().plot().unwrap().learned_from(), Some(36));
}

#[test]
fn the_plot_claims_nothing_for_good_before_an_edit_that_it_has_not_reached() {
    let claim_with = |edit: Option<Edit>| {
        let mut scene = builtin::scene("welcome").unwrap();
        scene.setup.add_edits(5000, edit.as_slice()).unwrap();
        scene.placement.place_newcomers(&scene.setup);
        let view = View::default().with([ViewChange::Show(Extra::Milestones)]);
        let moment = Moment::still(Arc::new(scene), view, 60);
        ResultsAtOnce::default().compose(moment, ThemeName::Dark.theme()).at_once().plot().unwrap().learned_from()
    };
    assert_eq!((claim_with(None), claim_with(Some(hidden_liar_joins()))), (Some(29), None));
}

#[test]
fn a_drag_s_note_compares_the_two_rounds_even_if_a_later_edit_changes_nothing() {
    let mut window = edited("welcome", 90, Edit::SetRole("m1".into(), Role::Malicious(Attack::Smear)));
    window.hold(window.centre("m1"), window.centre("G"));
    window.settle();
    assert!(window.draws("All learned from round 29, just as without this"));
}

#[test]
fn the_outlook_is_that_of_the_network_after_the_last_edit() {
    let mut window = edited("cyclic-6-9", 40, hidden_liar_joins());
    assert!(window.says("After the last edit, in round 40: 6 of 96 opinions may never be learned."));
    assert!(!window.says("guaranteed to end right"));
    window.seek(40);
    assert!(window.says("6 of 96 opinions may never be learned.") && !window.says("After the last edit"));

    let mut window = edited("hidden-liar", 30, Edit::AddLink("m1".into(), "A".into()));
    window.act(ViewChange::Select(Selection::Opinion("A".into(), "m1".into())));
    window.settle();
    assert!(window.says("in round 30: All 8 opinions are guaranteed") && !window.says("may never be learned"));
    assert!(window.says("Not guaranteed without the later edits."));
}

#[test]
fn trials_of_a_scene_with_a_late_edit_time_the_learning_and_name_the_edit() {
    let mut window = edited("welcome", 160, Edit::SetRole("m1".into(), Role::Malicious(Attack::Smear)));
    run_trials(&mut window);
    let trials = &window.get::<Experiments>().shown_trials().unwrap().trials[0];
    let mean = trials.iter().map(|trial| f64::from(trial.right_from.unwrap())).sum::<f64>() / trials.len() as f64;
    assert!(mean < 80.0 && window.says(&format!("{mean:.1} ± ")) && window.says("The scene is edited in round 160"));
    assert!(
        exported(&mut window, Export::StudyTable(StudyTable::Trials))
            .unwrap()
            .starts_with("trial,seed,t_f,t_max,rounds_run,right_from\n")
    );
}

#[test]
fn trials_are_of_this_scene_only_until_it_changes() {
    let mut window = Window::open("hidden-liar");
    run_trials(&mut window);
    window.click("Open the slowest trial");
    window.key(Key::Space);
    window.click("Experiments");
    assert!(window.says("This scene") && !window.says("has been changed"));
    window.click("Back to the network");
    window.expose_the_liar();
    window.click("Experiments");
    assert!(window.says("Earlier scene") && window.says("has been changed since") && !window.says("This scene"));
    window.control(Key::Z);
    assert!(window.says("This scene"));

    window.act(crate::app::document::ReplaceDocument(LoadedScene::new(
        builtin::scene("welcome").unwrap(),
        crate::app::document::SceneSource::Nowhere,
    )));
    window.settle();
    if !window.get::<Workspace>().shows_experiments {
        window.click("Experiments");
    }
    assert!(window.says("not of the scene on the canvas"));
    window.click("Export");
    window.click("Every trial as CSV…");
    assert!(window.draws("earlier-the-hidden-liar-"));
}

#[test]
fn a_study_that_is_refused_or_fails_shows_no_table() {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/ring.observations.csv");
    let mut scene = Scene::read(&path.with_file_name("ring.ron")).unwrap();
    scene.setup.rules.measurements = Some(Arc::new(crate::scene::Measurements::read(&path, &scene.setup).unwrap()));
    let mut window = Window::of_scene(scene);
    run_trials(&mut window);
    assert!(window.says("every trial would be the same") && !window.says("Did not finish"));
    window.click("Sweep one parameter");
    window.click("Parameter");
    window.click("Attach");
    window.fill("Values", "0.00000000001");
    window.click("Run the sweep");
    assert!(window.get::<Experiments>().shown().is_none() && !window.says("Did not finish"));
}

#[test]
fn the_answer_stays_when_a_term_or_a_step_leads_to_before_its_subject_joined() {
    let mut window = edited("hidden-liar", 20, hidden_liar_joins());
    window.seek(21);
    window.act(ViewChange::Select(Selection::Opinion("A".into(), "late".into())));
    window.settle();
    window.click("B said");
    assert!(window.round() == 20 && window.says("Why is B's opinion of late"));
    window.click("A said");
    assert!(window.round() == 20 && window.says("Why is B's opinion of late"));
    assert!(window.says("That is the initial opinion."));
    window.run(Command::Back);
    window.settle();
    assert!(window.says("late is not in the network in round 19."));
}

#[test]
fn a_folded_link_differs_from_the_edit_only_in_its_round() {
    let mut window = edited("hidden-liar", 30, Edit::AddLink("m1".into(), "A".into()));
    window.seek(30);
    window.run(Command::Fold);
    window.key(Key::D);
    assert!(window.draws("With m1 → A from the start") && window.draws("With m1 → A from round 30"));
}

#[test]
fn undo_takes_the_ghost_of_an_edit_away_and_redo_brings_it_back() {
    let mut window = Window::open("hidden-liar");
    let has_ghost = |window: &Window| window.curve(|kind| kind == RunKind::Ghost).is_some();
    window.expose_the_liar();
    window.drag(window.rim("m1"), window.centre("B"));
    assert!(has_ghost(&window));
    for _ in 0..2 {
        window.control(Key::Z);
        assert!(!has_ghost(&window) && !window.draws("Before the change"));
    }
    window.run(Command::Redo);
    window.settle();
    assert!(has_ghost(&window) && window.view().ghost.as_ref().unwrap().0.setup.events.is_empty());
}

#[test]
fn no_data_is_exported_while_the_truth_is_hidden_and_a_lesson_exports_no_later_round() {
    let mut window = Window::open("welcome");
    for export in [Export::Network(".csv"), Export::Opinions, Export::Metrics] {
        assert!(exported(&mut window, export).is_some());
        window.key(Key::H);
        assert!(exported(&mut window, export).is_none() && window.says("would give the truth away"));
        window.key(Key::Escape);
        window.click("Reveal the truth");
    }
    let mut window = Window::open("lesson-4");
    window.turn_page();
    assert!(window.frame().secrets.outcome.is_some());
    assert_eq!(exported(&mut window, Export::Metrics).unwrap().lines().count() as u32, window.round() + 2);
}

#[test]
fn a_puzzle_does_not_call_the_round_of_a_late_edit_the_one_from_which_all_is_learned() {
    let mut window = Window::open("puzzle-shortcut");
    window.seek(50);
    window.drag(window.rim("m1"), window.centre("m2"));
    assert!(window.says("The time counts at least to the last edit, in round 50. It must be before 20."));
}
