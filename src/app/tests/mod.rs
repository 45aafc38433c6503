//! The whole interface, driven without a display: by gestures, by keys and by the labels of its panels.

mod files;
mod gestures;
mod monkey;
mod panels;
mod presenting;
mod secrets;
mod work;

use std::sync::Arc;

use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Pos2, Shape, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Launch;
use super::studio::{Folders, Home, Loaded, Studio, Workers};
use super::ui::Interface;
use crate::picture::Geometry;
use crate::scene::Scene;

struct Window {
    harness: Harness<'static, (Studio, Interface)>,
}

impl Window {
    fn open(name: &str) -> Self {
        Self::with(Loaded::named_by(name.as_ref(), &Default::default()).unwrap(), None)
    }

    fn of_scene(scene: Scene) -> Self {
        Self::with(Loaded::scene(scene, Home::Nowhere), None)
    }

    fn with(scene: Loaded, folders: Option<Folders>) -> Self {
        let launch = Launch { scene: Some(scene), paused: true, present: false };
        let studio = Studio::launch(launch, folders, Workers::new(Arc::new(|| {}))).unwrap();
        // Tall, so that every control of the side panel is in reach.
        let builder = Harness::builder().with_size(vec2(1400.0, 1300.0)).with_step_dt(0.1);
        let harness = builder.build_ui_state(
            |ui, (studio, interface): &mut (Studio, Interface)| interface.frame(ui, studio),
            (studio, Interface::default()),
        );
        let mut window = Self { harness };
        window.settle();
        window
    }

    fn studio(&mut self) -> &mut Studio {
        &mut self.harness.state_mut().0
    }

    fn scene(&self) -> Arc<Scene> {
        self.harness.state().0.scene().clone()
    }

    fn round(&self) -> u32 {
        self.harness.state().0.engine.state.as_ref().unwrap().round
    }

    /// Runs frames until `condition` holds. The limit only keeps a fault from hanging the tests.
    fn until(&mut self, condition: impl Fn(&mut Self) -> bool) {
        let began = std::time::Instant::now();
        while began.elapsed().as_secs() < 120 {
            self.harness.step();
            if condition(self) {
                return;
            }
            if self.studio().is_busy() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
        panic!("the window never got there");
    }

    /// Runs frames until no work is left and the camera is at rest, and then enough for egui to lay out the results.
    fn settle(&mut self) {
        let quiet = std::cell::Cell::new(0);
        self.until(|window| {
            let studio = window.studio();
            let is_stepping = studio.playback.is_moving() && !studio.playback.is_playing;
            let is_quiet = !studio.is_busy() && !studio.camera.is_moving(studio.now) && !is_stepping;
            quiet.replace(if is_quiet { quiet.get() + 1 } else { 0 }) >= 7
        });
    }

    fn geometry(&self) -> &Geometry {
        self.harness.state().1.canvas.geometry.as_ref().unwrap()
    }

    fn agent(&self, name: &str) -> usize {
        self.harness.state().0.engine.state.as_ref().unwrap().network().find(name).unwrap()
    }

    fn centre(&self, name: &str) -> Pos2 {
        self.geometry().centres[self.agent(name)]
    }

    fn rim(&self, name: &str) -> Pos2 {
        self.centre(name) + Vec2::UP * self.geometry().reach(self.agent(name))
    }

    /// The point that lies `along` a link, from 0 at its sender to 1 at its receiver.
    fn on_link(&self, sender: &str, receiver: &str, along: f32) -> Pos2 {
        self.geometry()
            .routes
            .iter()
            .find(|route| route.link == (self.agent(sender), self.agent(receiver)))
            .unwrap()
            .at(along)
    }

    fn empty_space(&self) -> Pos2 {
        self.geometry().viewport.center_bottom() - vec2(0.0, 30.0)
    }

    /// Where a round lies on the plot, at a share of its height from the top.
    fn on_plot(&self, round: u32, down: f32) -> Pos2 {
        let (studio, interface) = self.harness.state();
        interface.timeline.area.unwrap().lerp_inside(vec2(round as f32 / studio.playback.span as f32, down))
    }

    fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.harness.step();
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.send(Event::PointerMoved(pos));
        self.send(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    fn hold(&mut self, from: Pos2, to: Pos2) {
        self.button(from, PointerButton::Primary, true);
        self.send(Event::PointerMoved(from.lerp(to, 0.5)));
        self.send(Event::PointerMoved(to));
    }

    fn release(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, false);
        self.settle();
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.hold(from, to);
        self.release(to);
    }

    fn click_at(&mut self, at: Pos2) {
        self.button(at, PointerButton::Primary, true);
        self.release(at);
    }

    fn right_click(&mut self, at: Pos2) {
        [true, false].into_iter().for_each(|pressed| self.button(at, PointerButton::Secondary, pressed));
        self.settle();
    }

    /// Clicks the topmost control whose label is, or else contains, `label`.
    fn click(&mut self, label: &str) {
        let exact = self.harness.query_all_by_label(label).last();
        exact
            .or_else(|| self.harness.query_all_by_label_contains(label).last())
            .unwrap_or_else(|| panic!("nothing says {label}"))
            .click();
        self.settle();
    }

    /// Replaces the text of the field with this label.
    fn fill(&mut self, label: &str, text: &str) {
        self.harness.query_all_by_label(label).last().unwrap().focus();
        self.settle();
        self.control(Key::A);
        self.send(Event::Text(text.into()));
        self.key(Key::Enter);
    }

    fn key(&mut self, key: Key) {
        self.harness.key_press(key);
        self.settle();
    }

    fn control(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    fn says(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// Every piece of text that was drawn in the last frame, on the canvas too, with where it begins.
    fn drawn_texts(&self) -> Vec<(String, Pos2)> {
        fn collect(shape: &Shape, texts: &mut Vec<(String, Pos2)>) {
            match shape {
                Shape::Text(text) => texts.push((text.galley.text().into(), text.pos)),
                Shape::Vec(shapes) => {
                    for shape in shapes {
                        collect(shape, texts);
                    }
                }
                _ => {}
            }
        }
        let mut texts = Vec::new();
        for clipped in &self.harness.output().shapes {
            collect(&clipped.shape, &mut texts);
        }
        texts
    }

    fn draws(&self, words: &str) -> bool {
        self.drawn_texts().iter().any(|(text, _)| text.contains(words))
    }

    fn page(&self) -> usize {
        self.harness.state().0.lesson.as_ref().unwrap().page().0
    }

    /// Goes on a page, and waits until it has played.
    fn turn_page(&mut self) {
        self.key(Key::PageDown);
        self.until(|it| it.studio().lesson.as_ref().unwrap().is_waiting());
        self.settle();
    }

    fn expose_the_liar(&mut self) {
        self.drag(self.rim("m1"), self.centre("A"));
    }

    fn edits(&self) -> Vec<String> {
        self.scene().setup.events.iter().map(|event| format!("{}: {}", event.round, event.edit)).collect()
    }
}
