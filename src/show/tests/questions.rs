//! A question and its answer stay a pair while pages are edited, and the question reaches the subtitles.

use super::budget::show_of;
use crate::pausable::AtOnce;
use crate::scene::builtin;
use crate::show::{PageEdit, ScriptEdit, Show};

fn edited(show: &Show, name: &str, edit: PageEdit) -> Show {
    let scene = show.edited(&ScriptEdit::Pages(edit)).unwrap().in_scene(&builtin::scene(name).unwrap());
    let edited = Show::of_script(&scene, None, &Default::default()).at_once().unwrap();
    assert_eq!(edited.notices, [""; 0]);
    edited
}

fn pairs(show: &Show) -> Vec<(usize, Option<usize>)> {
    show.questions().iter().map(|question| (question.asked_on, question.resolved_on)).collect()
}

#[test]
fn a_new_question_is_answered_by_the_first_page_that_is_free() {
    let lesson = show_of("lesson-3");
    assert_eq!(pairs(&lesson), [(2, Some(5)), (3, Some(4))]);
    let without = edited(&lesson, "lesson-3", PageEdit::Ask(1, None));
    assert_eq!(pairs(&without), [(3, Some(4))]);
    let asking = PageEdit::Ask(1, Some(lesson.questions()[0].prediction.clone()));
    assert_eq!(pairs(&edited(&without, "lesson-3", asking)), pairs(&lesson));
}

#[test]
fn a_moved_or_deleted_page_never_answers_another_question() {
    let lesson = show_of("lesson-4");
    let moved = edited(&lesson, "lesson-4", PageEdit::Move { from: 3, to: 1 });
    assert_eq!(pairs(&moved), [(1, Some(3)), (4, None), (7, Some(8))]);
    assert_eq!(pairs(&edited(&lesson, "lesson-4", PageEdit::Delete(0))), [(2, Some(3)), (6, Some(7))]);
}

#[test]
fn a_subtitle_has_the_open_question_after_its_caption() {
    let mut subtitles = show_of("lesson-4").subtitles();
    subtitles.retain(|(start, end, _)| start < end);
    assert!(subtitles[0].2.ends_with("starts at 1.\nWill A and B find both liars?"));
    assert_eq!(subtitles[1].2, "Watch the two diamonds.");
}
