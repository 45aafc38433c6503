//! What exports and takes must show and withhold, where they differ from a picture at rest.

use std::path::Path;

use super::*;
use crate::app::notices::Notices;
use crate::app::open_and_save::{PathChosen, Purpose};
use crate::app::present::ScriptAction;
use crate::app::record::{Export, VideoChoices};
use crate::app::viewing::first_view;
use crate::compose::{Frame, Part, ResultsAtOnce};
use crate::network::Edit;
use crate::picture::{ThemeName, rasterize};
use crate::scene::{Colouring, Extra, Step, builtin};
use crate::show::{Motion, ScriptEdit, Show};
use crate::video::{Format, Size, Stretch};
use crate::view::Selection;

impl Window {
    pub(super) fn export(&mut self, export: Export, path: &Path) {
        self.act(PathChosen { purpose: Purpose::Export(export), path: path.into(), accepted: Vec::new() });
        self.settle();
    }

    pub(super) fn rename(&mut self, old: &str, new: &str) {
        self.act(ViewChange::Select(Selection::Agent(old.into())));
        self.settle();
        self.run(Command::Rename);
        self.settle();
        self.send(Event::Text(new.into()));
        self.key(Key::Enter);
    }

    fn tells(&self, words: &str) -> bool {
        self.get::<Notices>().iter().any(|notice| notice.text.contains(words))
    }

    /// Records what `actions` does, and returns the take as it plays after the scene is saved and opened.
    pub(super) fn record(&mut self, actions: impl FnOnce(&mut Self)) -> Show {
        self.key(Key::F6);
        actions(self);
        self.key(Key::F6);
        show_of(&Scene::parse(&self.scene().to_ron().unwrap()).unwrap())
    }
}

fn show_of(scene: &Scene) -> Show {
    Show::of_script(scene, None, &Default::default()).at_once().unwrap()
}

#[test]
fn a_video_with_nothing_recorded_has_the_view_of_the_window() {
    let size = Size::new(320, 180);
    let theme = ThemeName::Dark;
    let choices = VideoChoices {
        format: Format::Frames,
        size,
        fps: 1,
        theme,
        skips_script: false,
        stretch: Stretch { from: 0.0, to: 1.0 },
    };
    let changes = [
        vec![],
        vec![ViewChange::Select(Selection::Agent("A".into())), ViewChange::ColourBy(Colouring::BySelected)],
        vec![ViewChange::Show(Extra::Matrix)],
        vec![ViewChange::Show(Extra::CriticalLinks)],
        vec![ViewChange::OnlyKnownTo(Some("A".into()))],
    ];
    let mut first_frames = Vec::new();
    for changes in changes {
        let mut window = Window::open("hidden-liar");
        for change in changes.clone() {
            window.act(change);
        }
        let folder = tempfile::tempdir().unwrap();
        window.export(Export::Video(choices), folder.path());
        let first_frame = std::fs::read(folder.path().join("frame-000000.png")).unwrap();

        let view = first_view(&Settings::default()).with(changes);
        let show = Show::plain(&window.scene(), view, None, None, &Default::default()).unwrap();
        let frame = ResultsAtOnce::default().compose(show.at(0.0).moment(), theme.theme()).at_once();
        let pixels = rasterize(&frame.picture(size.points(), Part::Whole), size.pixels(), size.scale()).at_once();
        assert!(first_frame == pixels.unwrap().to_png().unwrap() && !first_frames.contains(&first_frame));
        first_frames.push(first_frame);
    }
}

#[test]
fn an_exported_picture_withholds_the_hops_that_the_lesson_withholds() {
    let mut window = Window::open("lesson-5");
    window.until(|it| it.lesson().is_waiting());
    window.act(ViewChange::Select(Selection::Agent("m1".into())));
    window.key(Key::Num3);
    window.key(Key::Num4);
    assert!(!window.export_svg(Part::Network).contains("Longest chain"));
    window.click("Leave");
    window.key(Key::Num4);
    assert!(window.export_svg(Part::Network).contains("Longest chain"));
}

#[test]
fn no_chart_is_exported_while_the_truth_is_hidden() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::G);
    window.run(Command::HideTruth);
    let folder = tempfile::tempdir().unwrap();
    for part in [Part::Plot, Part::Matrix, Part::Estimates] {
        let reason = part.spoils_hidden_truth().unwrap();
        window.export(
            Export::Picture(crate::app::record::Pictured::Frame(part), None, ".svg"),
            &folder.path().join("chart.svg"),
        );
        assert!(window.says(reason) && folder.path().read_dir().unwrap().next().is_none(), "{part:?}");
        let picture = window.frame().picture(vec2(800.0, 600.0), part);
        assert_eq!(Vec::from_iter(picture.texts().map(|(text, _)| text)), [reason]);
    }
}

#[test]
fn a_recorded_step_plays_its_round_with_the_messages() {
    let take = Window::open("hidden-liar").record(|window| {
        window.key(Key::ArrowRight);
        window.key(Key::ArrowRight);
    });
    assert!(!take.steps.iter().any(|step| matches!(step, Step::Rewind(_))));
    let plays = take.cues.iter().filter(|cue| matches!(cue.motion, Motion::Play { .. }));
    let halfway =
        plays.map(|cue| take.at(cue.start + 0.2).moment()).map(|it| (it.round, (100.0 * it.progress).round()));
    assert_eq!(Vec::from_iter(halfway), [(1, 50.0), (2, 50.0)]);
}

#[test]
fn a_run_is_in_a_take_for_as_long_as_it_was_pinned() {
    let take = Window::open("hidden-liar").record(|window| {
        window.settle();
        window.key(Key::P);
        window.expose_the_liar();
        window.key(Key::P);
        window.click("Compare");
        window.click("Unpin");
    });
    let mut counts: Vec<usize> =
        take.cues.iter().map(|cue| cue.stage.view.shown_pinned_runs(&cue.stage.scene).len()).collect();
    counts.dedup();
    assert_eq!(counts, [0, 1, 2, 1]);
}

#[test]
fn an_edit_that_is_deleted_from_a_take_leaves_both_worlds() {
    let mut window = Window::open("hidden-liar");
    let take = window.record(|window| {
        window.drag(window.rim("m1"), window.centre("B"));
        window.expose_the_liar();
        window.key(Key::D);
        window.rename("B", "Zoe");
    });
    let wrong = take.steps.iter().position(|step| matches!(step, Step::Edit(..))).unwrap();
    let edited = take.edited(&ScriptEdit::Delete(wrong..wrong + 1)).unwrap().in_scene(&window.scene());
    let show = show_of(&edited);
    let end = show.stage_before(usize::MAX);
    let edits_of = |world: &Scene| Vec::from_iter(world.setup.events.iter().map(|event| event.edit.clone()));
    assert_eq!(edits_of(&end.scene), [Edit::AddLink("m1".into(), "A".into())]);
    let beside = &end.view.beside.as_ref().unwrap().world;
    assert_eq!(edits_of(beside), []);
    assert!([&end.scene, beside].iter().all(|world| world.setup.start.find("Zoe").is_some()));
}

#[test]
fn the_view_stays_on_an_agent_through_renaming_undo_and_redo() {
    let mut window = Window::open("hidden-liar");
    window.act(ViewChange::Select(Selection::Agent("B".into())));
    window.act(ViewChange::Highlight(vec!["B".into()]));
    window.run(Command::Follow);
    window.rename("B", "Zoe");
    for (command, name) in [(Command::Undo, "B"), (Command::Redo, "Zoe")] {
        window.run(command);
        window.settle();
        assert!(window.says(&format!("Following {name}")));
        assert_eq!(window.view().selection, Selection::Agent(name.into()));
        assert_eq!(window.view().highlight, [name.into()]);
    }
}

#[test]
fn a_handout_from_the_window_warns_of_a_step_that_cannot_be_done() {
    let script = vec![Step::PlayUntilLearned, Step::Wait].into();
    let mut window = Window::of_scene(Scene { script, ..builtin::scene("hidden-liar").unwrap() });
    let folder = tempfile::tempdir().unwrap();
    window.export(Export::Handout(crate::video::HandoutKind::WithAnswers), &folder.path().join("handout.html"));
    assert!(window.tells("not all is learned within"));
}

#[test]
fn a_page_may_show_the_critical_links_that_the_other_pages_withhold() {
    let critical = Extra::CriticalLinks;
    let script = vec![Step::Wait, Step::Show(critical), Step::Wait, Step::Hide(critical), Step::Wait].into();
    let mut window = Window::of_scene(Scene { script, lesson: true, ..builtin::scene("hidden-liar").unwrap() });
    window.run(Command::PlayScript);
    window.settle();
    window.act(ViewChange::Show(critical));
    window.settle();
    assert!(!window.draws("Critical link") && !window.export_svg(Part::Network).contains("Critical link"));
    // The export's notice lies where the legend is.
    window.key(Key::Escape);
    window.turn_page();
    assert!(window.draws("Critical link") && window.export_svg(Part::Network).contains("Critical link"));
}

/// Returns the last frame of a show, as a video has it.
fn last_frame(show: &Show) -> Frame {
    ResultsAtOnce::default().compose(show.at(show.seconds()).moment(), ThemeName::Dark.theme()).at_once()
}

#[test]
fn a_take_that_becomes_a_lesson_no_longer_plots_the_future() {
    let mut window = Window::open("welcome");
    window.record(|window| window.key(Key::ArrowRight));
    for lesson in [false, true] {
        let frame = last_frame(&show_of(&Scene { lesson, ..Scene::clone(&window.scene()) }));
        assert_eq!(frame.plot().unwrap().shows_future, !lesson);
    }
}

#[test]
fn a_video_of_a_puzzle_withholds_the_critical_links() {
    let puzzle = builtin::scene("puzzle-hide").unwrap();
    let view = View::default().with([ViewChange::Show(Extra::CriticalLinks)]);
    let marks_in = |scene: &Scene| {
        let show = Show::plain(scene, view.clone(), Some(1), None, &Default::default()).unwrap();
        last_frame(&show).shown_world().marks.switched_on.len()
    };
    assert_eq!((marks_in(&puzzle), marks_in(&Scene { puzzle: None, ..puzzle })), (0, 1));
}

#[test]
fn a_take_that_goes_on_from_a_script_keeps_the_axis_that_the_script_has_there() {
    let script = vec![Step::PlotAhead(60), Step::Pause(1.0), Step::PlotAhead(600), Step::Pause(1.0)].into();
    let mut window = Window::of_scene(Scene { script, ..builtin::scene("welcome").unwrap() });
    let show = Arc::new(show_of(&window.scene()));
    let stage = Box::new(show.stage_before(usize::MAX).clone());
    window.act(ScriptAction::Visit { show, stage, keeps_edits: false });
    window.settle();
    assert_eq!(window.view().plot_ahead, Some(600));
}

#[test]
fn the_labels_of_a_take_leave_its_curve_whole() {
    let take = Window::open("hidden-liar").record(|window| window.key(Key::Num4));
    let picture = last_frame(&take).picture(Size::new(1280, 720).points(), Part::Whole);
    let (_, remark) = picture.texts().find(|(text, _)| *text == "No guarantee about m1").unwrap();
    let end_of_curve = picture.shapes.iter().find_map(|shape| match shape {
        crate::picture::Shape::Line { points, .. } if points.len() == 61 => points.last(),
        _ => None,
    });
    assert!(!remark.y_range().expand(3.0).contains(end_of_curve.unwrap().y));
}
