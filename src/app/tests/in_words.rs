//! What a screen reader is told: the picture in words, and each change.

use super::*;
use crate::app::screen::Announcement;
use crate::compose::Part;
use crate::scene::builtin::{self, Category};
use crate::scene::{Colouring, Extra};
use crate::view::Selection;

impl Window {
    fn announced(&self) -> &str {
        &self.get::<Announcement>().text
    }

    fn summary(&self) -> String {
        self.frame().summary().to_string()
    }

    fn all_words(&self) -> String {
        self.frame().description(Part::Whole).to_string()
    }
}

#[test]
fn an_edit_and_a_pause_are_each_announced_once_and_play_is_silent() {
    let mut window = Window::open("hidden-liar").with_screen_reader();
    window.seek(30);
    assert_eq!(
        window.summary(),
        "Round 30. 2 of 8 opinions are wrong: A and B trust m1, whom no honest agent hears. \
         Assumption 1.2 fails: no honest agent hears m1."
    );
    window.type_keys("/m1\nl/a\n");
    let said = window.announced().to_owned();
    assert!(said.starts_with("Done: Link m1 → A.") && said.ends_with("Assumptions 1.1, 1.2 and 2 hold."), "{said}");

    window.key(Key::Space);
    assert_eq!(window.announced(), "Playing.");
    let (number, about_m1) = (window.get::<Announcement>().number, window.frame().shown_world().agent_in_words(2));
    window.until(|window| window.round() >= 70);
    assert_eq!(window.get::<Announcement>().number, number);
    assert_ne!(window.frame().shown_world().agent_in_words(2), about_m1);
    assert!(!window.says(&window.frame().shown_world().agent_in_words(2)), "the focus holds its words");
    window.key(Key::Space);
    assert_eq!(window.announced(), format!("Round {}. All 8 opinions are right.", window.round()));
    window.control(Key::Z);
    assert!(window.announced().starts_with("Undone: Link m1 → A."), "{}", window.announced());
}

#[test]
fn a_page_is_read_with_its_question_and_the_next_with_the_answer() {
    let mut window = Window::open("lesson-4").with_screen_reader();
    let said = window.announced();
    assert!(said.starts_with("4. The hidden liar. Page 1 of 9. There are two liars."), "{said}");
    assert!(said.contains("Will A and B find both liars? Choice 1: Yes, both. Choice 2: Only m2."), "{said}");
    window.type_keys("1");
    assert!(window.announced().starts_with("You chose 1."));
    window.turn_page();
    for words in ["They find m2", "You chose 1, which is wrong.", "Why not “Yes, both”?", "Round 30.", "1.2 fails"]
    {
        assert!(window.announced().contains(words), "{words}: {}", window.announced());
    }
}

#[test]
fn no_page_tells_in_words_what_its_picture_withholds() {
    for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
        let mut window = Window::open(lesson.name);
        for page in 1..=window.lesson().page_count() {
            window.show_page(page);
            let frame = window.frame();
            let mut words = window.all_words();
            for line in frame.caption_in_words() {
                words = words.replace(&line, "");
            }
            let place = format!("{}, page {page}: {words}", lesson.name);
            if frame.secrets.hides_forecast {
                let lower = words.to_lowercase();
                assert!(
                    ["assumption", "no honest agent hears", "guarantee"].iter().all(|it| !lower.contains(it)),
                    "{place}"
                );
            }
            if let Some(question) = frame.question.as_ref().filter(|question| !question.is_resolved()) {
                assert!(!window.all_words().contains("Answer"), "{place}");
                assert!(
                    question.prediction.explained_choices().all(|(it, _)| !window.all_words().contains(&it.why_not))
                );
            }
            assert!(window.summary().split(' ').count() < 110, "{place}");
        }
    }
}

#[test]
fn while_the_truth_is_hidden_no_word_tells_a_name_or_a_role() {
    let mut window = Window::open("cyclic-6-9").with_screen_reader();
    window.seek(20);
    window.key(Key::H);
    for follows in [false, true] {
        if follows {
            window.key(Key::W);
        }
        let world = window.frame().shown_world();
        let links = world.network().links().map(|link| world.link_in_words(link));
        let words = format!("{} {} {}", window.all_words(), window.announced(), Vec::from_iter(links).concat());
        for secret in ["liar", "honest", "wrong", "Assumption", "m1", "m9"] {
            assert!(!words.contains(secret), "{secret}: {words}");
        }
        // In the order of the network, the honest agents would come first.
        let numbers = window.frame().description(Part::Network).details.into_iter().skip(2);
        let numbers: Vec<usize> = numbers.map(|line| line.split('.').next().unwrap().parse().unwrap()).collect();
        assert_eq!(numbers, Vec::from_iter(1..15));
        assert_eq!(window.frame().description(Part::Matrix).details, Vec::<String>::new());
    }
}

#[test]
fn a_followed_round_tells_its_new_opinions_only_in_its_last_phase() {
    let mut window = Window::open("hidden-liar").with_screen_reader();
    window.key(Key::W);
    let is_turning = |window: &Window| window.state().reputation(3) != window.state().reputation_before(3);
    while !is_turning(&window) {
        window.key(Key::ArrowRight);
    }
    let new = format!("Mean opinion of it: {:.2}", window.state().reputation(3));
    for (number, phase) in ["Observe", "Trust", "Send", "Average"].into_iter().enumerate() {
        assert!(window.announced().contains(&format!("Phase {} of 4: {phase}.", number + 1)), "{}", window.announced());
        assert_eq!(window.frame().shown_world().agent_in_words(3).contains(&new), phase == "Average");
        window.key(Key::ArrowRight);
    }
}

#[test]
fn the_words_follow_the_view() {
    let mut window = Window::open("hidden-liar");
    window.seek(30);
    window.act(ViewChange::Select(Selection::Agent("m2".into())));
    window.act(ViewChange::ColourBy(Colouring::OfSelected));
    window.act(ViewChange::Show(Extra::CriticalLinks));
    window.settle();
    assert!(
        window.summary().contains("Every honest agent is right about m2. What A and B think of m2: A 0.00, B 0.00.")
    );
    assert!(window.all_words().contains("Critical links: A to B, B to A"), "{}", window.all_words());
    window.act(ViewChange::Select(Selection::Opinion("A".into(), "m1".into())));
    window.settle();
    assert!(window.all_words().contains("A does not hear m1, so it averages"));

    window.expose_the_liar();
    window.run(Command::SideBySide);
    window.seek(90);
    let summary = window.summary();
    assert!(summary.contains("All 8 opinions are right") && summary.contains("m1 is never found out"), "{summary}");
}

#[test]
fn a_puzzle_says_how_each_edit_stands_and_not_what_an_edit_would_do() {
    let mut window = Window::open("puzzle-restore").with_screen_reader();
    window.type_keys("/c\nl/d");
    assert!(window.says("Enter to link C → D.") && !window.says("will hold") && !window.says("will still"));
    window.type_keys("\n/f\nl/a\n/m1\nl/b\n");
    assert!(window.announced().contains("Solved."), "{}", window.announced());
}

#[test]
fn an_edit_during_play_renews_the_words_of_the_agent_that_the_keys_are_at() {
    let mut window = Window::open("hidden-liar").with_screen_reader();
    window.key(Key::Space);
    window.type_keys("/m1\n");
    assert!(window.says("Sends to m2."));
    window.type_keys("l/a\n");
    assert!(window.frame().is_playing && window.says("Sends to A and m2."));
}
