//! A lesson's questions: answered alone, put to a room, written in the panel, and shown in a video.

use super::*;
use crate::app::open_and_save::SetAsideWork;
use crate::compose::ResultsAtOnce;
use crate::picture::ThemeName;
use crate::scene::{Guess, RightAnswer, builtin};
use crate::show::Show;
use crate::view::{QuestionState, Response};

impl Window {
    fn response(&self) -> &Response {
        &self.frame().question.as_ref().unwrap().response
    }

    fn hands(&self) -> Vec<u32> {
        self.response().hands.values().copied().collect()
    }

    fn presenting_page(lesson: &str, page: usize) -> Self {
        let mut window = Self::open(lesson);
        window.key(Key::F5);
        window.show_page(page);
        window
    }
}

#[test]
fn a_student_guesses_or_skips_sees_what_happened_and_gets_a_score_with_a_way_back() {
    let mut window = Window::open("lesson-4");
    let place = window.centre("A");
    window.click("Only m2");
    window.key(Key::Num3);
    assert!(window.centre("A") == place && !window.draws("Why not"), "answering moves and tells nothing");
    window.key(Key::PageDown);
    window.key(Key::Num2);
    assert!(!window.lesson().is_waiting() && window.centre("A") == place, "the card stays while the page plays");
    window.until(|it| it.lesson().is_waiting());
    assert!(window.draws("Your guess") && window.draws("Why not “Neither”?") && window.draws("This is what happened"));
    window.key(Key::PageUp);
    window.click("Only m2");
    assert_eq!(window.response().own, Some(Guess::Choice(3)), "a guess stands once the answer has been seen");

    window.show_page(3);
    window.click("Between 0 and 1");
    window.show_page(9);
    assert!(window.says("1 of 3 right") && window.says("1: wrong") && window.says("2: right"));
    window.click("3: skipped");
    assert_eq!(window.page(), 7);
    window.key(Key::Num2);
    window.show_page(9);
    assert!(window.says("2 of 3 right"));
    assert!(!window.title().starts_with('*') && window.get::<SetAsideWork>().is_empty());
    window.click("Clear");
    assert!(!window.says("of 3 right"));
}

#[test]
fn a_student_answers_with_an_agent_or_a_round_and_neither_selects_nor_seeks() {
    let mut window = Window::open("lesson-5");
    window.show_page(2);
    window.click_at(window.centre("F") + vec2(4.0, -5.0));
    assert!(window.draws("You said F") && window.view().selection == crate::view::Selection::Nothing);
    window.key(Key::N);
    window.show_page(4);
    assert!(window.draws("Answer, with a ring: A, B and C") && window.draws("which is wrong"));

    let mut window = Window::open("lesson-3");
    window.show_page(3);
    window.click_at(window.harness.get_by_label("Plot to guess on").rect().center());
    assert!(matches!(window.response().own, Some(Guess::Round(15..35))) && window.round() == 5);
    window.type_numbers("30");
    window.turn_page();
    assert!(window.draws("You said round 30, which is close") && window.draws("Answer: round 32"));
}

#[test]
fn a_presenter_types_the_hands_asks_again_and_finds_both_votes_at_the_answer() {
    let mut window = Window::presenting_page("lesson-4", 1);
    window.type_numbers("22 14 55");
    window.key(Key::Backspace);
    assert!(window.hands() == [22, 14, 5] && window.draws("41 hands"));
    window.click("Ask again");
    window.type_numbers("9 30");
    window.click("Neither");
    window.turn_page();
    window.key(Key::PageUp);
    window.turn_page();
    assert!(["22 → 9", "14 → 30", "5 → 1", "Why not “Yes, both”?"].iter().all(|words| window.draws(words)));

    // One click too many opens the next lesson, and loses no tally.
    window.show_page(9);
    window.key(Key::PageDown);
    window.key(Key::PageUp);
    window.show_page(2);
    assert!(window.hands() == [9, 30, 1] && !window.title().starts_with('*'));
}

#[test]
fn a_presenter_marks_the_rooms_agents_and_rounds() {
    let mut window = Window::presenting_page("lesson-5", 2);
    window.click_at(window.centre("A"));
    window.type_numbers("12");
    window.click_at(window.centre("F"));
    window.show_page(4);
    assert!(window.draws("12 of 13 hands were right"));

    let mut window = Window::presenting_page("lesson-3", 3);
    window.type_numbers("10 30 30 99 ");
    window.key(Key::Backspace);
    window.turn_page();
    assert!(window.draws("2 of 3 hands were close"));
}

#[test]
fn the_lesson_panel_writes_a_question_which_keeps_its_answer_and_its_notes_through_other_changes() {
    let mut window = Window::open("hidden-liar");
    window.run(Command::WriteLesson);
    window.key(Key::Home);
    window.add_page("Two liars.");
    window.click("1. Two liars.");
    window.click("Asks a question");
    window.write("Question", "Is <m1> found?");
    window.write("Notes", "Take a vote.");
    window.click("2 is right");
    window.write("Why not 1", "Nobody hears it.");
    window.seek(10);
    window.add_page("It is not.");
    window.click("1. Two liars.");
    window.seek(2);
    window.click("Update");

    let saved = Scene::parse(&window.scene().to_ron().unwrap()).unwrap();
    let show = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    let [question] = &show.questions()[..] else { panic!("{:?}", show.steps) };
    assert_eq!((question.asked_on, question.resolved_on), (1, Some(2)));
    assert_eq!(
        (&*question.prediction.question, &question.prediction.right),
        ("Is <m1> found?", &RightAnswer::Choice(2))
    );
    assert_eq!(question.prediction.choices[0].why_not, "Nobody hears it.");
    assert_eq!(show.notes_of(&show.pages()[0]), "Take a vote.");

    window.click("Asks a question");
    assert!(!window.scene().script.contains(&crate::scene::Step::Resolve), "its answer goes with it");
}

#[test]
fn a_video_holds_a_question_and_then_shows_its_answer() {
    let show = Show::of_script(&builtin::scene("lesson-4").unwrap(), None, &Default::default()).at_once().unwrap();
    let seconds = (0..show.seconds() as u32).map(|second| show.at(second.into()).moment().question);
    let states: Vec<_> = seconds.map(|question| question.map(|it| it.state)).collect();
    let stretches: Vec<_> = states.chunk_by(|one, next| one == next).take(3).collect();
    assert_eq!(
        Vec::from_iter(stretches.iter().map(|stretch| stretch[0])),
        [QuestionState::Open, QuestionState::Closed, QuestionState::Resolved].map(Some)
    );
    assert!(stretches[0].len() >= 10 && stretches[2].len() >= 6);
}

#[test]
fn six_long_choices_stay_on_the_card_and_fill_its_width() {
    let choice = r#"(text: "A choice that goes on for a while, and then for some more"), "#;
    let ask =
        format!(r#"Ask((question: "{}", choices: [{}], right: Choice(1)))"#, "Why? ".repeat(20), choice.repeat(6));
    let scene = Scene::parse(&format!(r#"Scene(agents: [(name: "a")], script: [Hide(Plot), {ask}, Wait])"#)).unwrap();
    let show = Show::of_script(&scene, None, &Default::default()).at_once().unwrap();
    let frame = ResultsAtOnce::default().compose(show.at(0.5).moment(), ThemeName::Dark.theme()).at_once();
    for size in [vec2(1024.0, 576.0), vec2(390.0, 500.0)] {
        let regions = frame.slide(1.0).regions(emath::Rect::from_min_size(Pos2::ZERO, size));
        let card = regions.question().unwrap();
        assert_eq!(regions.choices().len(), 6);
        assert!(
            regions.choices().iter().all(|(_, it)| card.contains_rect(*it) && it.width() > 0.8 * card.width()),
            "{size}"
        );
    }
}
