//! The laser dot, the spotlight and the pen.

use super::*;
use crate::scene::Spot;

impl Window {
    fn strokes(&self) -> usize {
        self.frame().annotations.strokes.len()
    }

    fn take_the_pen(&mut self) {
        self.run(Command::PointWith(crate::app::command::PointerTool::Pen));
        self.settle();
    }
}

#[test]
fn one_key_goes_through_the_three_and_none_selects_moves_or_seeks() {
    let mut window = Window::open("hidden-liar");
    window.key(Key::F5);
    let (scene, view, place) = (window.scene(), window.view().clone(), window.centre("m1"));
    let plot = window.on_plot(20, 0.5);
    for (spot, strokes) in [(Some(Spot::Laser), 0), (Some(Spot::Spotlight), 0), (None, 3)] {
        window.key(Key::Z);
        window.click_at(plot);
        window.click_at(window.centre("B"));
        window.expose_the_liar();
        assert_eq!((window.frame().annotations.spot.map(|(spot, _)| spot), window.strokes()), (spot, strokes));
        assert!(
            window.scene() == scene && *window.view() == view && window.centre("m1") == place && window.round() == 0
        );
    }
    assert!(!window.title().starts_with('*'));
    window.key(Key::Z);
    window.expose_the_liar();
    assert_eq!(window.edits().len(), 1);
}

#[test]
fn ink_sticks_to_the_network_goes_with_its_page_and_is_undone_in_turn_with_edits() {
    let mut window = Window::open("lesson-4");
    window.key(Key::F5);
    window.show_page(5);
    window.take_the_pen();
    window.drag(window.centre("m1"), window.centre("A"));
    window.run(Command::ZoomIn);
    window.settle();
    let start = window.geometry().transform.screen_from_scene(window.frame().annotations.strokes[0][0]);
    assert!(start.distance(window.centre("m1")) < 0.5);
    window.turn_page();
    assert_eq!(window.strokes(), 0);
    window.key(Key::PageUp);
    window.key(Key::Escape);
    assert!(window.strokes() == 1 && window.get::<Workspace>().is_presenting);

    window.expose_the_liar();
    window.control(Key::Z);
    assert_eq!((window.edits().len(), window.strokes()), (0, 1));
    window.control(Key::Z);
    assert_eq!((window.edits().len(), window.strokes()), (0, 0));
}

#[test]
fn a_take_has_the_dot_the_spotlight_and_the_ink_for_as_long_as_they_showed() {
    let take = Window::open("hidden-liar").record(|window| {
        for _ in 0..3 {
            window.key(Key::Z);
            window.drag(window.centre("m1"), window.centre("A"));
        }
        window.control(Key::Z);
    });
    let tenths = (0..(10.0 * take.seconds()) as u32).map(|tenth| take.at(f64::from(tenth) / 10.0).annotations());
    let mut shown: Vec<_> = tenths.map(|it| (it.spot.map(|(spot, _)| spot), it.strokes.len())).collect();
    shown.retain(|state| *state != (None, 0));
    shown.dedup();
    assert_eq!(shown, [(Some(Spot::Laser), 0), (Some(Spot::Spotlight), 0), (None, 1)]);
    assert!(take.at(take.seconds()).annotations().strokes.is_empty());
}
