//! What the window shows is what it exports and what it records, whichever way the view is changed.

use bevy::prelude::{On, ResMut};
use bevy_egui::egui::{self, LayerId, Painter, Rect};
use strum::{IntoDiscriminant, VariantArray};

use super::*;
use crate::app::canvas::{MoveCamera, Select};
use crate::app::notices::Notices;
use crate::app::playback::Transport;
use crate::app::present::ScriptAction;
use crate::app::record::recording::AddCaption;
use crate::app::screen::PRESENTER_BAR_HEIGHT;
use crate::app::ui::paint::paint;
use crate::compose::Part;
use crate::picture::{Picture, Slide, to_svg};
use crate::protocol::agreement::Method;
use crate::protocol::{Name, Stream};
use crate::scene::{Colouring, Extra, Ranked, Step, builtin};
use crate::show::{Show, ShowRenderer};
use crate::video::Size;
use crate::view::{Selection, ViewChangeKind};

/// The window exports its pictures at this size.
const EXPORTED: Size = Size::new(1920, 1080);
/// In frames of the test's window. A followed phase and the camera both come to rest within this time.
const TIME_TO_REST: usize = 16;

/// The kinds of change that have made the view another than it was.
#[derive(Resource, Default)]
struct SeenChanges {
    view: View,
    kinds: Vec<ViewChangeKind>,
}

struct Walk {
    window: Window,
    luck: Stream,
    draws: u32,
}

impl Walk {
    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        self.draws += 1;
        choices[(self.luck.bits(self.draws) % choices.len() as u64) as usize].clone()
    }

    fn agent(&mut self) -> Name {
        let names: Vec<Name> = self.window.state().network().agents().map(|agent| agent.name.clone()).collect();
        self.pick(&names)
    }

    fn link(&mut self) -> (Name, Name) {
        let links: Vec<_> = self.window.state().network().named_links().collect();
        self.pick(&links)
    }

    fn run_one_of(&mut self, commands: &[Command]) {
        let command = self.pick(commands);
        self.window.run(command);
    }

    /// Does what a user would do for this kind of change. A new kind must be given its way here.
    fn change_view(&mut self, kind: ViewChangeKind) {
        match kind {
            ViewChangeKind::Camera => {
                let by = self.pick(&[vec2(13.7, -8.1), vec2(-21.3, 5.9)]);
                self.run_one_of(&[Command::ZoomIn, Command::ZoomOut, Command::Fit]);
                self.window.act(MoveCamera::Pan(by));
            }
            ViewChangeKind::Select => {
                let (one, other, (sender, receiver)) = (self.agent(), self.agent(), self.link());
                let selections = [
                    Selection::Nothing,
                    Selection::Agent(one.clone()),
                    Selection::Opinion(one, other),
                    Selection::Link(sender, receiver),
                ];
                let selection = self.pick(&selections);
                self.window.act(Select(selection));
            }
            ViewChangeKind::KeepTopic => {
                let (sender, receiver) = self.link();
                self.window.run(Command::Colour(Colouring::OfSelected));
                self.window.act(Select(Selection::Link(sender, receiver)));
            }
            ViewChangeKind::ColourBy => {
                self.run_one_of(&[Colouring::All, Colouring::BySelected, Colouring::OfSelected].map(Command::Colour));
            }
            ViewChangeKind::Highlight => {
                let agent = self.agent();
                self.window.act(ViewChange::Highlight(vec![agent]));
            }
            ViewChangeKind::Show => {
                let extra = self.pick(Extra::VARIANTS);
                self.window.act(ViewChange::Show(extra));
            }
            ViewChangeKind::Hide => {
                let extra =
                    self.pick(&Vec::from_iter(self.window.view().extras.iter().copied().chain([Extra::Matrix])));
                self.window.act(ViewChange::Hide(extra));
            }
            ViewChangeKind::OnlyKnownTo => self.window.run(Command::HideTruth),
            ViewChangeKind::Follow => self.window.run(Command::Follow),
            ViewChangeKind::EstimatesOf => {
                let method = self.pick(Method::VARIANTS);
                self.window.act(ViewChange::EstimatesOf(method));
            }
            ViewChangeKind::Beside => self.window.run(Command::SideBySide),
            ViewChangeKind::Ranking => self.run_one_of(&[Ranked::Links, Ranked::Cuts].map(Command::Rank)),
            ViewChangeKind::PlotOf => self.window.run(Command::PlotError),
            ViewChangeKind::PlotAhead => {
                let past_the_plot = self.window.get::<Playback>().span + 1;
                self.window.act(Transport::Seek(past_the_plot));
                self.window.settle();
                let round = self.pick(&[0, 7, past_the_plot]);
                self.window.act(Transport::Seek(round));
            }
            ViewChangeKind::Ghost => self.change_scene(),
            ViewChangeKind::PinnedRuns => self.window.run(Command::Pin),
        }
    }

    fn change_scene(&mut self) {
        if self.pick(&[true, false]) && self.window.can(Command::Rename) {
            let agent = self.agent();
            self.window.rename(&agent, &format!("n{}", self.draws));
        }
        let (sender, receiver) = self.link();
        self.window.act(Select(Selection::Link(sender, receiver)));
        self.run_one_of(&[Command::Delete, Command::Reverse, Command::Undo, Command::Redo, Command::Agree]);
    }

    /// Hiding the truth and following an agent cover most else, so the walk soon ends them.
    fn go_on(&mut self, kind: ViewChangeKind) {
        let view = self.window.view().clone();
        if view.hides_truth() && self.pick(&[true, false]) {
            self.window.run(Command::HideTruth);
        } else if view.following.is_some() && self.pick(&[true, false]) {
            self.window.run(Command::Follow);
        }
        if self.pick(&[true, false, false]) {
            self.run_one_of(&[Command::Step, Command::Step, Command::Back]);
        }
        self.window.settle();
        self.change_view(kind);
    }
}

impl Window {
    /// Opens presenter mode with a slide of just the size of an exported picture.
    fn presenting(name: &str) -> Self {
        let mut window = Self::open(name);
        let size = EXPORTED.points() + vec2(0.0, PRESENTER_BAR_HEIGHT);
        window.harness.set_size(size);
        // Presenter mode zooms with the window's size, and with the root of this setting. The two now cancel.
        window.get_mut::<Settings>().scale = Slide::scale_for(size).powi(-2);
        window.run(Command::Present);
        window.settle();
        window
    }

    fn come_to_rest(&mut self) {
        self.settle();
        // A notice takes the legend's place.
        self.get_mut::<Notices>().clear();
        self.harness.run_steps(TIME_TO_REST);
        self.settle();
    }

    /// Checks that the window has painted this picture's shapes, in their order and with none between them. Then it
    /// checks that an export gives the same picture, and returns that.
    fn check_against_export(&mut self, place: &str) -> Picture {
        let picture = self.frame().picture(EXPORTED.points(), Part::Whole);
        let on_screen: Vec<&egui::Shape> = self.harness.output().shapes.iter().map(|it| &it.shape).collect();
        let wanted = self.painted(&picture);
        // The first shape is the background, which in the window is the colour that it is cleared with.
        let wanted = &wanted[1..];
        let matching =
            |start: &usize| on_screen[*start..].iter().zip(wanted).take_while(|(one, other)| **one == *other).count();
        let start = (0..on_screen.len()).max_by_key(matching).unwrap();
        let count = matching(&start);
        assert!(
            count == wanted.len(),
            "{place}: the window paints {:?} for {:?}",
            on_screen.get(start + count),
            wanted[count]
        );
        let svg = to_svg(&picture, &self.frame().description(Part::Whole), EXPORTED.pixels(), EXPORTED.scale());
        assert_same_lines(&svg, &self.export_svg(Part::Whole), &format!("{place}, exported"));
        picture
    }

    fn painted(&self, picture: &Picture) -> Vec<egui::Shape> {
        let context = &self.harness.ctx;
        let layer = LayerId::new(egui::Order::Debug, "parity".into());
        paint(&Painter::new(context.clone(), layer, Rect::EVERYTHING), picture.clone());
        let painted = context.graphics_mut(|layers| std::mem::take(layers.entry(layer)));
        painted.all_entries().map(|entry| entry.shape.clone()).collect()
    }
}

fn assert_same_lines(window: &str, other: &str, place: &str) {
    let difference = window.lines().zip(other.lines()).find(|(ours, theirs)| ours != theirs);
    assert_eq!(difference, None, "{place}");
    assert_eq!(window.lines().count(), other.lines().count(), "{place}");
}

fn assert_same_picture(window: &Picture, other: &Picture, place: &str) {
    let difference = window.shapes.iter().zip(&other.shapes).find(|(ours, theirs)| ours != theirs);
    assert_eq!(difference, None, "{place}");
    assert_eq!(window.shapes.len(), other.shapes.len(), "{place}");
}

/// Goes through every kind of change three times, in random order, while a take is recorded. Returns the kinds
/// that had an effect.
fn walk(scene: &str, seed: u64) -> Vec<ViewChangeKind> {
    let mut walk = Walk { window: Window::presenting(scene), luck: Stream::new(seed), draws: 0 };
    walk.window.world().init_resource::<SeenChanges>();
    walk.window.world().add_observer(|change: On<ViewChange>, mut seen: ResMut<SeenChanges>| {
        if seen.view.apply(change.event().clone()) {
            seen.kinds.push(change.discriminant());
        }
    });
    walk.window.run(Command::Record);
    let mut to_come = ViewChangeKind::VARIANTS.repeat(3);
    let mut shown = Vec::new();
    while !to_come.is_empty() {
        let kind = to_come.swap_remove(walk.pick(&Vec::from_iter(0..to_come.len())));
        walk.go_on(kind);
        let place = format!("{scene}, seed {seed}, change {} ({kind:?})", shown.len());
        // Two captions mark the stretch of the take in which the window is at rest on this view.
        walk.window.settle();
        walk.window.act(AddCaption(place.clone()));
        walk.window.come_to_rest();
        shown.push(walk.window.check_against_export(&place));
        walk.window.act(AddCaption(String::new()));
    }
    walk.window.run(Command::Record);

    let saved = Scene::parse(&walk.window.scene().to_ron().unwrap()).unwrap();
    let take = Show::of_script(&saved, None, &Default::default()).at_once().unwrap();
    assert_eq!((take.captions().len(), &take.notices), (shown.len(), &Vec::new()));
    let mut renderer = ShowRenderer::new(walk.window.frame().theme).without_captions();
    for ((_, end, place), in_window) in take.captions().into_iter().zip(&shown) {
        let in_take = renderer.picture(take.at(end - 0.01), EXPORTED.points(), Part::Whole).at_once();
        assert_same_picture(in_window, &in_take, &format!("{place}, recorded"));
    }
    let mut seen = walk.window.get::<SeenChanges>().kinds.clone();
    // The window pins runs in the scene, and it is the recorder that makes a change of the view of that.
    if take.steps.iter().any(|step| matches!(step, Step::ShowPinned(Some(runs)) if !runs.is_empty())) {
        seen.push(ViewChangeKind::PinnedRuns);
    }
    seen
}

#[test]
fn every_change_of_the_view_looks_the_same_in_the_window_in_a_picture_and_in_a_take() {
    let walks = std::env::var("TRUSTSCOPE_PARITY_WALKS").map_or(4, |count| count.parse().unwrap());
    let mut seen = Vec::new();
    for seed in 1..=walks {
        seen.extend(walk(["welcome", "hidden-liar"][seed as usize % 2], seed));
    }
    for kind in ViewChangeKind::VARIANTS {
        assert!(seen.contains(kind), "{kind:?} changed nothing");
    }
}

#[test]
fn a_radio_world_looks_the_same_in_the_window_in_a_picture_and_in_a_take() {
    assert!(walk("patrol", 1).contains(&ViewChangeKind::Select));
}

#[test]
fn every_extra_changes_the_picture_and_looks_the_same_in_an_export() {
    let mut unseen = Vec::from(Extra::VARIANTS);
    for scene in ["hidden-liar", "welcome"] {
        let mut window = Window::presenting(scene);
        window.seek(40);
        window.act(ViewChange::ColourBy(Colouring::OfSelected));
        let (sender, receiver) = window.state().network().named_links().next().unwrap();
        for &extra in Extra::VARIANTS {
            window.act(ViewChange::Show(Extra::Plot));
            if extra == Extra::Sum {
                window.run(Command::Agree);
            }
            window.act(ViewChange::Select(match extra {
                Extra::Trace => Selection::Opinion("A".into(), "m1".into()),
                _ => Selection::Link(sender.clone(), receiver.clone()),
            }));
            let [with, without] = [true, false].map(|is_shown| {
                window.act(ViewChange::switch(extra, is_shown));
                window.come_to_rest();
                window.check_against_export(extra.label())
            });
            if with != without {
                unseen.retain(|&other| other != extra);
            }
        }
    }
    assert_eq!(unseen, [], "These show nothing in either scene.");
}

#[test]
fn every_page_of_every_lesson_looks_the_same_in_the_window_in_a_picture_and_in_its_video() {
    for lesson in builtin::ALL.iter().filter(|it| it.category == builtin::Category::Lesson) {
        let mut window = Window::presenting(lesson.name);
        let show = window.lesson().position.show.clone();
        let mut renderer = ShowRenderer::new(window.frame().theme);
        for (page, number) in show.pages().iter().zip(1..) {
            let place = format!("{}, page {number}", lesson.name);
            window.act(ScriptAction::ShowPage(number));
            window.come_to_rest();
            let in_video = renderer.picture(show.end_of(page), EXPORTED.points(), Part::Whole).at_once();
            assert_same_picture(&window.check_against_export(&place), &in_video, &place);
        }
    }
}
