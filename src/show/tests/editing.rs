//! Editing scripts, as steps and as pages.

use proptest::prelude::*;

use super::*;
use crate::media::Attachment;
use crate::pausable::AtOnce;
use crate::picture::ThemeName;
use crate::scene::{Changes, Framing};
use crate::testing::for_all;

/// A scene whose script is being edited.
pub(super) struct Draft {
    scene: Scene,
    pub show: Show,
}

impl Draft {
    pub fn of(scene: Scene) -> Self {
        Self { show: Show::for_editor(&scene, None, &Default::default()).at_once().unwrap(), scene }
    }

    fn with(steps: Vec<Step>) -> Self {
        Self::of(Scene { script: steps.into(), ..builtin::scene("hidden-liar").unwrap() })
    }

    /// Returns the report.
    pub fn edit(&mut self, edit: ScriptEdit) -> String {
        let edited = self.show.edited(&edit).unwrap();
        self.take(&edited);
        edited.report.unwrap_or_default()
    }

    fn take(&mut self, edited: &EditedScript) {
        self.scene = edited.in_scene(&self.scene);
        self.show = Show::for_editor(&self.scene, Some(&self.show), &Default::default()).at_once().unwrap();
    }

    fn outcome(&self) -> (Setup, u32) {
        let end = self.show.stage_before(usize::MAX);
        (end.scene.setup.clone(), end.round)
    }

    fn page_ends(&self) -> Vec<Stage> {
        self.show.pages().iter().map(|page| self.show.stage_of(page).clone()).collect()
    }
}

fn caption(text: &str) -> Step {
    Step::Caption(text.into())
}

fn undo_all() -> Step {
    Step::Set(Box::new(Changes { events: Some(Vec::new()), ..Changes::default() }))
}

fn area(left: f32) -> Step {
    Step::Camera(Framing::Area((left, 0.0), (500.0, 400.0)))
}

fn is_alike(one: &Stage, other: &Stage) -> bool {
    let looks = |stage: &Stage| {
        let beside = stage.view.beside.as_ref().map(|other| other.world.setup.clone());
        let view = View { beside: None, ..stage.view.clone() };
        (stage.round, stage.caption.clone(), view, beside)
    };
    looks(one) == looks(other) && Changes::between(&one.scene, &other.scene) == Changes::default()
}

#[test]
fn inserting_splits_a_pause_or_some_play_and_changes_nothing_else() {
    let mut draft = Draft::with(vec![Step::Pause(2.0), Step::PlayTo(20)]);
    draft.edit(ScriptEdit::Insert { step: caption("b"), time: 4.5 });
    draft.edit(ScriptEdit::Insert { step: caption("a"), time: 0.5 });
    let expected = [Step::Pause(0.5), caption("a"), Step::Pause(1.5), Step::PlayTo(10), caption("b"), Step::PlayTo(20)];
    assert_eq!(draft.show.steps, expected);

    draft.edit(ScriptEdit::Retime { place: 3, seconds: 0.5 });
    draft.edit(ScriptEdit::Retime { place: 1, seconds: 1.0 });
    assert_eq!(draft.show.captions(), [(0.5, 1.5, "a"), (2.5, 6.0, "b")]);
    draft.edit(ScriptEdit::Retime { place: 1, seconds: 9.0 });
    assert_eq!(draft.show.captions(), [(0.5, 2.5, "a"), (2.5, 6.0, "b")]);
    draft.edit(ScriptEdit::MoveTo { steps: 1..2, time: 1.0 });
    assert_eq!(draft.show.captions()[0], (1.0, 2.5, "a"));
}

#[test]
fn what_is_left_after_trimming_looks_as_it_did() {
    let steps = vec![
        caption("a"),
        Step::Select("m1".into()),
        Step::PlayTo(4),
        Step::Edit(link("m1", "A"), None),
        Step::Compare(crate::scene::OtherWorld::Before),
        Step::Speed(10.0),
        Step::PlayTo(44),
        caption("b"),
        Step::Pause(3.0),
    ];
    let whole = Draft::with(steps.clone());
    let mut draft = Draft::with(steps);
    let start = whole.show.start_of(6) + 1.0;
    draft.edit(ScriptEdit::TrimBefore(start));
    draft.edit(ScriptEdit::TrimAfter(3.0));
    assert_eq!((draft.show.seconds(), draft.show.captions().len(), draft.show.last_round), (4.0, 1, 44));
    let picture = |show: &Show, time| {
        ShowRenderer::new(ThemeName::Dark.theme())
            .picture(show.at(time), emath::vec2(1024.0, 576.0), Part::Whole)
            .at_once()
    };
    assert!(picture(&draft.show, 1.55) == picture(&whole.show, start + 1.55));
}

#[test]
fn a_step_that_can_no_longer_be_played_is_marked_kept_and_skipped() {
    let mut draft =
        Draft::with(vec![Step::Edit(link("m1", "A"), None), Step::PlayTo(5), Step::Edit(cut("m1", "A"), None)]);
    draft.edit(ScriptEdit::Delete(0..1));
    assert!(draft.show.played[1].problem.as_ref().unwrap().contains("no link"));
    let saved = Scene::parse(&draft.scene.to_ron().unwrap()).unwrap();
    let show = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    assert!(show.steps.len() == 2 && show.notices[0].contains("is left out"));
    draft.edit(ScriptEdit::Insert { step: Step::Edit(link("m1", "A"), None), time: 0.0 });
    assert!(draft.show.played.iter().all(|played| played.problem.is_none()));
}

#[test]
fn tidying_says_what_it_did_keeps_the_outcome_and_is_done_at_once() {
    let long = "Thirty-four letters take two secs.";
    let mut draft = Draft::with(vec![
        Step::Pause(6.0),
        Step::Edit(link("m2", "m1"), None),
        Step::PlayTo(4),
        undo_all(),
        area(0.0),
        Step::Pause(0.5),
        area(10.0),
        Step::Pause(0.4),
        area(20.0),
        Step::Edit(link("m1", "A"), None),
        caption(long),
        Step::PlayTo(8),
        caption(""),
        Step::PlayTo(12),
    ]);
    let before = draft.outcome();
    let report = draft.edit(ScriptEdit::Tidy);
    let deeds = "Dropped 1 undone edit, shortened 1 pause, merged away 2 camera moves, held 1 caption longer.";
    assert!(report.starts_with(deeds), "{report}");
    let expected = [
        Step::Pause(1.0),
        Step::PlayTo(4),
        Step::Pause(0.9),
        area(20.0),
        Step::Edit(link("m1", "A"), None),
        caption(long),
        Step::PlayTo(8),
        Step::Pause(1.71),
        caption(""),
        Step::PlayTo(12),
    ];
    assert_eq!((&draft.show.steps[..], draft.outcome()), (&expected[..], before));
    assert_eq!(draft.edit(ScriptEdit::Tidy), "There is nothing to tidy up.");

    let on_purpose = vec![Step::Edit(link("m1", "A"), None), caption("So"), Step::Pause(1.0), undo_all()];
    assert_eq!(Draft::with(on_purpose).edit(ScriptEdit::Tidy), "There is nothing to tidy up.");
}

#[test]
fn an_inserted_take_keeps_its_edits_and_gives_the_rest_its_round_and_view_back() {
    let mut draft = Draft::with(vec![
        Step::Select("A".into()),
        Step::PlayTo(8),
        Step::Edit(link("m1", "B"), None),
        Step::PlayTo(12),
    ]);
    let splice = draft.show.splice_at(1.0, true);
    let mut sample =
        RecorderSample { round: splice.stage.round, speed: Some(20.0), ..paused(splice.stage.scene.clone()) };
    let mut recorder = Recorder::resume(0.0, sample.clone(), &splice.stage);
    Arc::make_mut(&mut sample.scene).setup.add_edits(4, &[link("m1", "A")]).unwrap();
    recorder.observe(0.0, sample.clone(), vec![ViewChange::Select(Selection::Nothing)]);
    sample.round = 24;
    recorder.observe(1.0, sample, Vec::new());
    draft.take(&recorder.finish_into(1.0, splice));

    let end = draft.show.stage_before(usize::MAX);
    let edits: Vec<_> = end.scene.setup.events.iter().map(|event| (event.round, event.edit.clone())).collect();
    assert_eq!(edits, [(4, link("m1", "A")), (8, link("m1", "B"))]);
    assert_eq!((end.round, end.speed, &end.view.selection), (12, DEFAULT_SPEED, &Selection::Agent("A".into())));
}

#[test]
fn a_new_page_plays_to_its_edits_and_shows_them_as_gestures() {
    let mut draft = Draft::with(Vec::new());
    let first = Stage { caption: "Is m1 found?".into(), ..Stage::of(Arc::new(draft.scene.clone())) };
    let mut second = Stage { caption: "Yes".into(), round: 20, ..first.clone() };
    Arc::make_mut(&mut second.scene).setup.add_edits(10, &[link("m1", "A")]).unwrap();
    for (number, page) in [first, second].into_iter().enumerate() {
        draft.edit(ScriptEdit::Pages(PageEdit::Add(number, Box::new(page))));
    }
    let second_page = [
        caption(""),
        Step::PlayTo(10),
        Step::Edit(link("m1", "A"), None),
        Step::PlayTo(20),
        caption("Yes"),
        Step::Wait,
    ];
    assert_eq!(draft.show.steps, [&[caption("Is m1 found?"), Step::Wait][..], &second_page].concat());
    let answers = |draft: &Draft| draft.show.pages().iter().map(|page| page.is_answer).collect::<Vec<_>>();
    assert_eq!(answers(&draft), [false, true]);

    let original = draft.show.steps.clone();
    for _ in 0..2 {
        draft.edit(ScriptEdit::Pages(PageEdit::Move { from: 1, to: 0 }));
    }
    assert_eq!(draft.show.steps, original);
    draft.edit(ScriptEdit::Pages(PageEdit::MarkAnswer(1, false)));
    assert_eq!(answers(&draft), [false, false]);
}

#[test]
fn every_page_of_every_lesson_ends_as_it_did_wherever_it_is_moved() {
    for lesson in builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson) {
        let mut draft = Draft::of(lesson.scene().unwrap());
        let mut ends = draft.page_ends();
        for (from, to) in [(ends.len() - 1, 0), (1, 2), (2, ends.len() - 1)] {
            draft.edit(ScriptEdit::Pages(PageEdit::Move { from, to }));
            let moved = ends.remove(from);
            ends.insert(to, moved);
            let now = draft.page_ends();
            assert_eq!(now.len(), ends.len());
            for (page, (now, wanted)) in now.iter().zip(&ends).enumerate() {
                assert!(is_alike(now, wanted), "{}, page {page} after {from} to {to}", lesson.name);
            }
        }
    }
}

fn any_step() -> impl Strategy<Value = Step> {
    let agent = || (0..8usize).prop_map(crate::testing::name);
    prop_oneof![
        3 => crate::testing::edits().prop_map(|edit| Step::Edit(edit, None)),
        2 => (0..40u32).prop_map(Step::PlayTo),
        2 => (0.0..4.0).prop_map(Step::Pause),
        2 => "[a-c<>?]{0,40}".prop_map(Step::Caption),
        1 => (0.0..3.0).prop_map(Step::Play),
        1 => (0..40u32).prop_map(Step::Rewind),
        1 => (0.0..90.0f32).prop_map(area),
        1 => agent().prop_map(Step::Select),
        1 => agent().prop_map(|name| Step::Move(name, (40.0, 50.0), None)),
        1 => agent().prop_map(|name| Step::Follow(name, crate::scene::Phase::Send)),
        1 => Just(Step::Title("a".into(), String::new(), 1.0, None)),
        // Their files are missing, so a clip lasts as long as its caption takes to read.
        2 => Just(Step::Say(Attachment::new("a.wav", Vec::new()), Default::default())),
        1 => Just(Step::Picture(Attachment::new("a.png", Vec::new()), 1.0)),
        1 => Just(Step::Compare(crate::scene::OtherWorld::Before)),
        1 => Just(undo_all()),
        1 => crate::testing::edits().prop_map(|edit| Step::TakeBack(vec![edit])),
        2 => Just(Step::Wait),
    ]
}

/// `one` and `other` are shares of the steps, the seconds or the pages, as the kind needs.
fn edit_of(show: &Show, kind: u8, step: Step, one: f64, other: f64) -> Option<ScriptEdit> {
    let among = |count: usize, share: f64| (count > 0).then_some((share * count as f64) as usize);
    let place = among(show.steps.len(), one);
    let steps = place.map(|place| place..(place + 1 + (3.0 * other) as usize).min(show.steps.len()));
    let time = other * show.seconds();
    let page = |share| among(show.pages().len(), share);
    let stage = Box::new(show.at(time).cue.stage.clone());
    Some(match kind {
        0 | 1 => ScriptEdit::Insert { step, time },
        2 => ScriptEdit::Replace { place: place?, step },
        3 => ScriptEdit::Delete(steps?),
        4 => ScriptEdit::MoveTo { steps: steps?, time },
        5 => ScriptEdit::MoveEarlier(steps?),
        6 => ScriptEdit::MoveLater(steps?),
        7 => ScriptEdit::Retime { place: place?, seconds: 5.0 * other },
        8 => ScriptEdit::TrimBefore(time / 3.0),
        9 => ScriptEdit::TrimAfter(show.seconds() - time / 3.0),
        10 => ScriptEdit::Tidy,
        11 => ScriptEdit::Pages(PageEdit::Add(page(one).unwrap_or(0), stage)),
        12 => ScriptEdit::Pages(PageEdit::Update(page(one)?, stage)),
        13 => ScriptEdit::Pages(PageEdit::Move { from: page(one)?, to: page(other)? }),
        14 => ScriptEdit::Pages(PageEdit::Delete(page(one)?)),
        _ => ScriptEdit::Pages(PageEdit::Caption(page(one)?, "new".into())),
    })
}

#[test]
fn any_sequence_of_edits_leaves_a_script_that_saves_opens_and_plays() {
    let actions = proptest::collection::vec((0..17u8, any_step(), 0.0..1.0, 0.0..1.0), 1..14);
    let script = proptest::collection::vec(any_step(), 0..14);
    for_all(150, (crate::testing::setups(), script, actions), |(setup, script, actions)| {
        let mut draft = Draft::of(Scene { script: script.into(), script_edited: true, ..Scene::new("", setup) });
        for (kind, step, one, other) in actions {
            if kind == 16 {
                let splice = draft.show.splice_at(other * draft.show.seconds(), one < 0.5);
                let reached = splice.stage.clone();
                draft.take(&splice.close(vec![step], reached));
            } else if let Some(edit) = edit_of(&draft.show, kind, step, one, other) {
                let before = draft.outcome();
                draft.edit(edit.clone());
                assert!(!matches!(edit, ScriptEdit::Tidy) || draft.outcome() == before);
            }
            let saved = draft.scene.to_ron().unwrap();
            let opened = Scene::parse(&saved).unwrap_or_else(|error| panic!("{error}\n{saved}"));
            let show = Show::of_script(&opened, None, &Default::default()).at_once().unwrap();
            assert_eq!((&show.steps, show.seconds()), (&draft.show.steps, draft.show.seconds()));
        }
        let mut renderer = ShowRenderer::new(ThemeName::Dark.theme());
        for cue in &draft.show.cues {
            let picture = renderer
                .picture(
                    Shot { show: &draft.show, cue, elapsed: cue.seconds / 2.0 },
                    emath::vec2(1024.0, 576.0),
                    Part::Whole,
                )
                .at_once();
            assert!(picture.texts().next().is_some());
        }
    });
}

#[test]
fn retiming_or_trimming_never_hides_a_caption_that_stays() {
    let mut last = Draft::with(vec![Step::Pause(1.0), caption("The end")]);
    last.edit(ScriptEdit::Retime { place: 1, seconds: 4.0 });
    assert_eq!(last.show.captions(), [(1.0, 5.0, "The end")]);
    let mut gesture = Draft::with(vec![caption("a"), Step::Edit(link("m1", "A"), None), Step::Pause(1.0)]);
    gesture.edit(ScriptEdit::Retime { place: 0, seconds: 0.1 });
    assert_eq!(gesture.show.captions(), [(0.0, gesture.show.played[1].end(), "a")]);

    let mut pages = Draft::with(vec![caption("a"), Step::Wait, Step::PlayTo(4), Step::Wait, caption("c"), Step::Wait]);
    pages.edit(ScriptEdit::Retime { place: 0, seconds: 0.1 });
    pages.edit(ScriptEdit::Pages(PageEdit::Caption(0, "b".into())));
    pages.edit(ScriptEdit::TrimAfter(pages.show.seconds() - 0.5));
    assert_eq!(pages.page_ends().iter().map(|end| &*end.caption).collect::<Vec<_>>(), ["b", "a", "c"]);
}

#[test]
fn a_recorded_undo_does_not_bring_back_an_edit_that_was_cut() {
    let scene = Arc::new(builtin::scene("hidden-liar").unwrap());
    let mut sample = paused(scene);
    let mut recorder = Recorder::start(0.0, sample.clone(), &View::default());
    Arc::make_mut(&mut sample.scene).setup.add_edits(0, &[cut("m2", "A")]).unwrap();
    let before_the_slip = sample.clone();
    recorder.observe(0.0, sample.clone(), Vec::new());
    Arc::make_mut(&mut sample.scene).setup.add_edits(0, &[link("m1", "A")]).unwrap();
    recorder.observe(0.0, sample, Vec::new());
    recorder.observe(0.0, before_the_slip, Vec::new());
    let mut draft = Draft::of(recorder.finish(0.0));
    let place = draft.show.steps.iter().position(|step| step.edits() == [cut("m2", "A")]).unwrap();
    draft.edit(ScriptEdit::Delete(place..place + 1));
    assert!(draft.outcome().0.events.is_empty());
    assert!(draft.edit(ScriptEdit::Tidy).starts_with("Dropped 1 undone edit."));
}
