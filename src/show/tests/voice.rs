//! The picture waits for the voice, whatever is done to the script.

use std::ops::Range;

use tempfile::TempDir;

use super::editing::Draft;
use super::*;
use crate::testing::write_spoken_scene;

fn spoken() -> (Draft, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    (Draft::of(Scene::read(&write_spoken_scene(folder.path())).unwrap()), folder)
}

fn voice(draft: &Draft) -> Vec<Range<f64>> {
    draft.show.voice.iter().map(|it| hundredths(it.times.start)..hundredths(it.times.end)).collect()
}

#[test]
fn a_clip_plays_on_during_the_next_steps_and_the_next_caption_waits_for_it() {
    let (draft, _folder) = spoken();
    assert_eq!(voice(&draft), [2.0..5.0, 5.0..6.0, 9.0..10.0]);
    assert_eq!(draft.show.at(4.9).position(), 4.0);
    let subtitles: Vec<_> = draft.show.subtitles().into_iter().map(|(start, end, _)| start..end).collect();
    assert_eq!(subtitles, voice(&draft));
    assert_eq!([8.9, 9.1].map(|time| draft.show.at(time).moment().bitmap.is_some()), [false, true]);
}

#[test]
fn a_voice_is_moved_and_deleted_with_its_caption() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::MoveEarlier(1..2));
    assert_eq!(voice(&draft)[0], 0.0..3.0);
    draft.edit(ScriptEdit::Delete(0..1));
    assert_eq!(voice(&draft).len(), 2);
}

#[test]
fn cutting_either_end_of_the_video_cuts_the_clip_there() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::TrimAfter(4.5));
    draft.edit(ScriptEdit::TrimBefore(3.5));
    assert_eq!(draft.show.voice[0].sound.as_ref().unwrap().heard, 1.5..2.5);
    assert_eq!((draft.show.voice.len(), draft.show.voice[0].times.start), (1, 0.0));
}

#[test]
fn a_title_goes_before_the_sentence_that_begins_at_the_playhead() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::Insert { step: Step::Title("Part 2".into(), String::new(), 1.0, None), time: 5.0 });
    assert_eq!(voice(&draft)[..2], [2.0..5.0, 6.0..7.0]);
}

#[test]
fn a_gesture_lasts_as_long_as_it_is_told_to() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::Retime { place: 6, seconds: 7.0 });
    assert_eq!(draft.show.times_of(6), 5.0..12.0);
}

#[test]
fn tidying_up_keeps_every_clip_whole() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::Tidy);
    assert_eq!(Vec::from_iter(voice(&draft).into_iter().map(|it| hundredths(it.end - it.start))), [3.0, 1.0, 1.0]);
}

#[test]
fn what_is_added_during_a_title_follows_it() {
    let (mut draft, _folder) = spoken();
    draft.edit(ScriptEdit::Insert { step: Step::Caption("First".into()), time: 0.35 });
    assert_eq!(draft.show.steps[1], Step::Caption("First".into()));
}

/// Returns a draft with these steps, in which `long.wav` lasts three seconds.
fn spoken_with(steps: &str) -> (Draft, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = write_spoken_scene(folder.path());
    let steps =
        steps.replace("SAY", r#"Say("voice/long.wav")"#).replace("PICTURE", r#"Picture("pictures/logo.png", 1)"#);
    std::fs::write(&path, format!(r#"Scene(agents: [(name: "a")], script: [{steps}])"#)).unwrap();
    (Draft::of(Scene::read(&path).unwrap()), folder)
}

#[test]
fn a_cut_between_sentences_or_after_the_last_leaves_each_whole_or_takes_all_of_it() {
    let two = r#"Caption("A"), SAY, Caption("B"), SAY"#;
    let titled = r#"Caption("A"), SAY, Title("T", "", 2)"#;
    for (steps, edit, sentences, step_count) in [
        (two, ScriptEdit::TrimAfter(3.0), 1, 2),
        (two, ScriptEdit::TrimAfter(6.5), 2, 4),
        (titled, ScriptEdit::TrimAfter(3.35), 1, 2),
        (titled, ScriptEdit::TrimBefore(3.35), 0, 2),
    ] {
        let (mut draft, _folder) = spoken_with(steps);
        draft.edit(edit);
        assert_eq!((voice(&draft), draft.show.steps.len()), ([0.0..3.0, 3.0..6.0][..sentences].into(), step_count));
    }
}

#[test]
fn a_sentence_is_dragged_in_front_of_another() {
    let (mut draft, _folder) = spoken_with(r#"Caption("A"), SAY, Pause(1), Caption("B"), SAY"#);
    draft.edit(ScriptEdit::MoveTo { steps: 3..4, time: 0.0 });
    assert_eq!(
        Vec::from_iter(draft.show.captions().into_iter().map(|(start, _, text)| (start, text))),
        [(0.0, "B"), (3.0, "A")]
    );
}

#[test]
fn a_picture_stays_for_its_sentence_when_that_is_retimed_or_cut() {
    for edit in [ScriptEdit::Retime { place: 0, seconds: 5.0 }, ScriptEdit::TrimBefore(1.5)] {
        let (mut draft, _folder) = spoken_with(r#"Caption("A"), SAY, PICTURE, Caption("B")"#);
        draft.edit(edit);
        let (_, end, _) = draft.show.captions()[0];
        assert!([1.5, 5.0].contains(&end) && draft.show.at(end - 0.1).moment().bitmap.is_some(), "{end}");
    }
}

#[test]
fn the_last_spoken_caption_lasts_as_long_as_it_is_told_to() {
    let (mut draft, _folder) = spoken_with(r#"Caption("A"), SAY"#);
    draft.edit(ScriptEdit::Retime { place: 0, seconds: 8.0 });
    assert_eq!(draft.show.times_of(0), 0.0..8.0);
}

#[test]
fn an_opening_title_goes_before_a_caption_that_is_not_spoken_yet() {
    let title = Step::Title("T".into(), String::new(), 2.0, None);
    for edit in [ScriptEdit::Insert { step: title.clone(), time: 0.0 }, ScriptEdit::MoveTo { steps: 2..3, time: 0.0 }] {
        let (mut draft, _folder) = spoken_with(r#"Caption("A"), Pause(1), Title("T", "", 2)"#);
        draft.edit(edit);
        assert_eq!(draft.show.steps[0], title);
    }
}

#[test]
fn what_is_added_at_the_end_follows_the_last_sentence() {
    let (mut draft, _folder) = spoken_with(r#"Caption("A"), SAY, Pause(1)"#);
    draft.edit(ScriptEdit::Insert { step: Step::Play(2.0), time: draft.show.seconds() });
    assert_eq!(draft.show.times_of(draft.show.steps.len() - 1), 3.0..5.0);
}
