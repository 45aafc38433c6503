use super::*;
use crate::app::current_frame::CurrentFrame;
use crate::app::editing::EditNetwork;
use crate::app::experiments::Experiments;
use crate::app::present::ScriptAction;
use crate::experiment::Timing;
use crate::pausable::AtOnce;
use crate::protocol::Distribution;
use crate::simulation::{Projection, Simulation};
use crate::view::Selection;

#[test]
fn an_injected_liar_that_nobody_observes_is_named_and_can_be_exposed() {
    let mut window = Window::open("welcome");
    assert!(window.says("Assumption 1.2: every liar is heard"));
    window.click("Build");
    window.click("Inject");
    assert!(window.says("Assumption 1.2 fails: no honest agent hears m4"));
    assert!(window.says("8 of 96 opinions may never be learned"));
    window.click("Repair with 1 link");
    assert!(window.says("All 96 opinions are guaranteed"));
    window.fill("How many", "5");
    window.click("Each at random");
    window.click("Inject");
    assert!(window.says("All 136 opinions are guaranteed"));
    assert_eq!(window.document().undo_name(), Some("Add 5 agents"));
}

#[test]
fn links_networks_and_settings_can_be_changed_without_dragging() {
    let mut window = Window::open("hidden-liar");
    for label in ["Build", "Links and agents", "Sender", "m1", "Receiver", "B", "Add link", "Remove link"] {
        window.click(label);
    }
    assert_eq!(window.edits(), ["0: Link m1 → B", "0: Cut m1 → B"]);
    for label in ["Links and agents", "Seed and initial opinion", "Hints (α)"] {
        window.click(label);
    }
    window.fill("Seed", "18446744073709551615");
    window.fill("to", "0.9");
    let setup = window.scene().setup.clone();
    assert_eq!((setup.rules.seed, setup.rules.observations.malicious), (u64::MAX, Distribution::Uniform(0.25, 0.9)));
    assert!(window.says("Assumption 2 fails: hints about liars average 0.575, not below ½"));
    for label in ["Generate a network", "Erdős–Rényi", "Generate"] {
        window.click(label);
    }
    assert_eq!((window.scene().setup.start.len(), window.scene().setup.rules.seed), (15, u64::MAX));
}

#[test]
fn typing_fires_no_shortcut() {
    let mut window = Window::open("welcome");
    window.click_at(window.centre("A"));
    for label in ["Build", "Links and agents", "Name"] {
        window.click(label);
    }
    for key in [Key::Space, Key::T, Key::H, Key::Backspace, Key::Escape] {
        window.key(key);
    }
    assert!(!window.get::<Playback>().is_playing && !window.document().is_modified());
    assert_eq!(window.view().selection, Selection::Agent("A".into()));
}

#[test]
fn the_panel_can_be_worked_by_keyboard_alone() {
    let mut window = Window::open("hidden-liar");
    let is_there = |window: &Window| window.harness.get_by_label("Repair with 1 link").is_focused();
    for _ in 0..40 {
        if !is_there(&window) {
            window.key(Key::Tab);
        }
    }
    window.key(Key::Space);
    assert!(window.edits().len() == 1 && !window.get::<Playback>().is_playing);
}

#[test]
fn an_opinion_shows_its_sum_leads_to_its_terms_and_traces_to_its_sources() {
    let mut window = Window::open("welcome");
    window.click_at(window.on_plot(10, 0.7));
    window.click("Who thinks what of whom");
    let matrix = window.harness.get_by_label("Opinion matrix").rect();
    window.click_at(matrix.lerp_inside(vec2(0.79, 0.59)));
    assert!(window.says("Why is E's opinion of m1 0.71?") && window.says("(0.92 + 0.50) / 2 = 0.71"));
    window.click("Trace to its sources");
    assert!(window.says("Evidence of B") && window.says("lies = 0.71"));
    window.click("D said");
    assert!(window.says("Why is D's opinion of m1 0.50?") && window.round() == 9);
}

#[test]
fn agents_links_subjects_and_bounds_are_explained() {
    let mut window = Window::open("who-observes");
    window.key(Key::End);
    window.click_at(window.centre("1"));
    assert!(window.says("Believes") && window.says("Sends to and trusts") && window.says("What it sends"));
    window.click_at(window.on_link("5", "1", 0.5));
    assert!(window.says("ignores 5. Its evidence is −") && window.says("Hints and evidence"));
    window.click_at(window.centre("5"));
    window.click("How the truth spreads");
    for text in ["(Dq): 1 and 2", "(Cq): 3 and 4", "Hops: 2  ·  Contraction index: 1", "2 → 3 → 4", "1/2", "below ½: 4"]
    {
        assert!(window.says(text), "{text}");
    }
    window.click("How long will it take?");
    assert!(window.says("Tighter") && window.says("pe(t)") && !window.says("NaN"));

    let mut window = Window::open("broken-ring");
    window.act(ViewChange::Select(Selection::Opinion("B".into(), "m1".into())));
    window.settle();
    window.click("How long will it take?");
    assert!(
        window.says("No chain of honest agents leads to B from those who hear m1")
            && window.says("The bounds need Assumption 1")
    );
}

#[test]
fn four_runs_can_be_pinned_and_returned_to_and_edits_folded() {
    let mut window = Window::open("hidden-liar");
    window.click("Compare");
    window.click("Pin this run");
    window.click_at(window.on_plot(12, 0.7));
    window.drag(window.rim("m1"), window.centre("A"));
    window.click("Make this the starting network");
    assert!(window.edits().is_empty() && window.scene().setup.start.find_link("m1", "A").is_some());
    window.click("Return");
    assert!(window.scene().setup.start.find_link("m1", "A").is_none());
    for _ in 0..6 {
        window.key(Key::P);
    }
    assert_eq!(window.scene().pinned_runs.len(), 4);
}

#[test]
fn a_clicker_goes_through_every_lesson_and_back_to_the_exact_state() {
    let mut window = Window::open("lesson-1");
    window.key(Key::F5);
    let page_state = |window: &mut Window| {
        (
            window.scene().setup.clone(),
            window.round(),
            window.view().clone(),
            window.get::<ScriptPlayer>().caption().map(String::from),
        )
    };
    for lesson in ["1.", "2.", "2b.", "3.", "4.", "5.", "6.", "7.", "8.", "9.", "10."] {
        assert!(window.scene().title.starts_with(lesson));
        let mut pages = Vec::new();
        loop {
            window.until(|it| it.lesson().is_waiting());
            window.settle();
            pages.push(page_state(&mut window));
            if pages.len() == window.lesson().page_count() {
                break;
            }
            window.key(Key::PageDown);
        }
        window.act(EditNetwork::Make(vec![crate::network::Edit::RemoveAgent("m1".into())]));
        for page in pages.iter().rev().skip(1) {
            window.key(Key::PageUp);
            assert_eq!(&page_state(&mut window), page);
            assert!(window.state().same_state(&Simulation::run(&page.0, page.1)));
        }
        while lesson != "10." && window.scene().title.starts_with(lesson) {
            window.key(Key::PageDown);
            assert!(!window.has_dialog());
        }
    }
    window.key(Key::Period);
    assert!(window.get::<Workspace>().is_blank);
    for key in [Key::Escape; 2] {
        window.key(key);
    }
    assert!(!window.get::<Workspace>().is_presenting && window.says("Previous"));
}

#[test]
fn a_lesson_keeps_the_forecast_back_until_its_answer_or_its_end() {
    let shows_forecast = |window: &mut Window| {
        window.settle();
        window.get::<CurrentFrame>().forecast().is_some()
    };
    let mut window = Window::open("lesson-4");
    assert!(!shows_forecast(&mut window));
    window.key(Key::PageDown);
    window.until(|it| it.lesson().is_waiting());
    assert!(shows_forecast(&mut window));
    window.key(Key::PageUp);
    assert!(!shows_forecast(&mut window));
    window.act(ScriptAction::End);
    assert!(shows_forecast(&mut window));
}

#[test]
fn a_generated_network_keeps_no_highlight_of_the_lesson_that_it_ends() {
    let mut window = Window::open("lesson-5");
    window.key(Key::PageDown);
    window.until(|it| !it.view().highlight.is_empty());
    window.key(Key::F9);
    for label in ["Build", "Generate a network", "Generate"] {
        window.click(label);
    }
    assert!(window.get::<ScriptPlayer>().playing.is_none() && window.view().highlight.is_empty());
}

#[test]
fn at_the_fastest_speed_a_pause_stays_on_the_round_that_was_shown() {
    let mut window = Window::open("erdos-renyi-40-60");
    window.get_mut::<Playback>().set_speed(f64::INFINITY);
    window.get_mut::<Playback>().is_playing = true;
    window.until(|it| it.round() > 3000);
    let shown = window.round();
    window.run(Command::PlayPause);
    window.until(|it| {
        assert_eq!(it.round(), shown);
        !it.is_busy()
    });
}

#[test]
fn while_the_truth_is_hidden_no_panel_gives_it_away() {
    let mut window = Window::open("welcome");
    window.click_at(window.centre("m1"));
    window.key(Key::H);
    assert!(window.says("Who is lying?"));
    for text in ["m1", "is a liar", "+ Liar", "wrong", "learned", "1.2", "Opinion matrix"] {
        assert!(!window.says(text), "{text}");
    }
    window.click("Reveal the truth");
    assert!(window.says("Will they learn?"));
}

#[test]
fn a_puzzle_is_checked_live() {
    let mut window = Window::open("puzzle-shortcut");
    assert!(
        window.says("All is learned from round 24. It must be before 20. New links: 0 of 1.")
            && window.says("by round 24")
    );
    window.click("Clue");
    assert!(window.says("aim across the ring"));
    window.drag(window.rim("D"), window.centre("J"));
    assert!(window.says("✓ Solved."));
}

#[test]
fn the_slowest_trial_opens_as_that_very_run() {
    let mut window = Window::open("welcome");
    for study in ["Run trials of this scene", "500 trials of 40 + 60"] {
        window.click("Experiments");
        window.click(study);
        assert!(window.says("1,000 of 1,000") || window.says("500 of 500"));
        window.click("Against the bounds");
        let run = window.get::<Experiments>().shown_trials().unwrap();
        let timing = run.study.arms[0].batch.timing;
        let slowest = run.trials[0].iter().filter_map(|trial| timing.of(trial)).max();
        window.click("Open the slowest trial");
        if window.says("Save your changes?") {
            window.click("Discard");
        }
        let opened = Projection::curve_of(&window.scene().setup, 1000).at_once().history.milestones();
        assert_eq!(if timing == Timing::TMax { opened.t_max } else { opened.right_from }, slowest);
        assert!(window.says("Will they learn?"));
    }
}

#[test]
fn help_lists_every_shortcut_and_no_two_share_one() {
    let mut window = Window::open("welcome");
    window.key(Key::F1);
    for command in Command::all() {
        for shortcut in command.shortcuts() {
            assert!(window.says(command.describe().label));
            assert_eq!(Command::for_key(shortcut.logical_key, shortcut.modifiers), Some(command));
        }
    }
}

#[test]
fn hebrew_is_in_order_in_a_caption_and_in_a_panel() {
    let scene = crate::scene::builtin::scene("hidden-liar").unwrap();
    let script = vec![crate::scene::Step::Caption("אבג m9 דהו 77".into()), crate::scene::Step::Wait];
    let mut window =
        Window::of_scene(Scene { script: script.into(), description: "זחט m8 יכל 66".into(), ..scene });
    let assert_right_to_left = |window: &Window, words: [&str; 4]| {
        let drawn = window.drawn_texts();
        let lefts = words.map(|word| drawn.iter().find(|(text, _)| text.trim() == word).unwrap().1.x);
        assert!(lefts.is_sorted_by(|a, b| a > b), "{words:?} at {lefts:?}");
    };
    assert_right_to_left(&window, ["זחט", "m8", "יכל", "66"]);
    window.run(Command::PlayScript);
    window.settle();
    assert_right_to_left(&window, ["אבג", "m9", "דהו", "77"]);
}

#[test]
fn a_letter_that_no_font_has_is_named() {
    let scene = crate::scene::builtin::scene("hidden-liar").unwrap();
    assert!(Window::of_scene(Scene { title: "\u{fdd0}".into(), ..scene }).says("No installed font has"));
}
