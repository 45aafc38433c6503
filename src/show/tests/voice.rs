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
