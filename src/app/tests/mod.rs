//! The whole interface, driven without a display: by gestures, by keys and by the labels of its panels.

mod agreeing;
mod authoring;
mod by_keyboard;
mod calm;
mod claims;
mod classroom;
mod comparing;
mod contrast;
mod focus;
mod following;
mod gestures;
mod in_a_browser;
mod in_words;
mod interactive_pages;
mod laptops;
mod layout;
mod links;
mod long_scripts;
mod monkey;
mod one_frame;
mod open_and_save;
mod panels;
mod parity;
mod pointing;
mod presenting;
mod questions;
mod radio;
mod recovering;
mod resuming;
mod round_trips;
mod secrets;
mod slices;
mod studies;
mod touch;
mod voice;
mod work;

use std::sync::Arc;

use bevy::ecs::component::Mutable;
use bevy::prelude::{Resource, World};
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, Pos2, Shape, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::action::{self, Action, CommandStates};
use super::canvas::CanvasCamera;
use super::command::Command;
use super::current_frame::CurrentFrame;
use super::dialog::OpenDialog;
use super::document::{LoadedScene, OpenDocument};
use super::headless::Headless;
use super::open_and_save::{HasQuit, Loaded};
use super::platform::{Assistance, Clock, Folders, Workers};
use super::playback::timeline::TimelineState;
use super::playback::{Engine, Playback};
use super::present::{PlayingScript, ScriptPlayer};
use super::screen::WindowTitle;
use super::settings::Settings;
use super::ui::access::{Focus, Outline};
use super::workspace::Workspace;
use crate::app::viewing::Viewing;
use crate::pausable::AtOnce;
use crate::picture::Geometry;
use crate::scene::Scene;
use crate::simulation::RoundState;
use crate::view::{View, ViewChange};

struct Window {
    harness: Harness<'static, Headless>,
}

impl Window {
    /// Opens a built-in scene for a user who has been here before, and so is past the first screen.
    fn open(name: &str) -> Self {
        let mut app = Headless::open(Loaded::named_by(name.as_ref(), &Default::default()).at_once().unwrap(), None);
        app.0.world_mut().resource_mut::<Settings>().was_offered_lesson = true;
        Self::around(app)
    }

    fn of_scene(scene: Scene) -> Self {
        Self::around(Headless::of_scene(scene))
    }

    fn with(scene: Loaded, folders: Option<Folders>) -> Self {
        Self::around(Headless::open(scene, folders))
    }

    fn around(app: Headless) -> Self {
        // Tall, so that every control of the side panel is in reach.
        let builder = Harness::builder().with_size(vec2(1400.0, 1300.0)).with_step_dt(0.1);
        let harness = builder.build_ui_state(|ui, app: &mut Headless| app.frame(ui.ctx()), app);
        let mut window = Self { harness };
        window.settle();
        window
    }

    fn world(&mut self) -> &mut World {
        self.harness.state_mut().0.world_mut()
    }

    fn get<R: Resource>(&self) -> &R {
        self.harness.state().0.world().resource()
    }

    fn get_mut<R: Resource<Mutability = Mutable>>(&mut self) -> &mut R {
        self.world().resource_mut::<R>().into_inner()
    }

    fn act(&mut self, action: impl Action) {
        action::send_now(self.world(), action);
    }

    fn run(&mut self, command: Command) {
        action::run_now(self.world(), command);
    }

    fn can(&mut self, command: Command) -> bool {
        action::apply_command_rules(self.world());
        self.get::<CommandStates>().can(command)
    }

    fn is_busy(&self) -> bool {
        self.harness.state().is_busy()
    }

    fn document(&self) -> &OpenDocument {
        self.get()
    }

    fn scene(&self) -> Arc<Scene> {
        self.document().scene().clone()
    }

    fn state(&self) -> &Arc<RoundState> {
        self.get::<Engine>().state.as_ref().unwrap()
    }

    fn view(&self) -> &View {
        self.get::<Viewing>()
    }

    fn frame(&self) -> &CurrentFrame {
        self.get()
    }

    fn round(&self) -> u32 {
        self.state().round
    }

    fn lesson(&self) -> &PlayingScript {
        self.get::<ScriptPlayer>().playing.as_ref().unwrap()
    }

    fn title(&self) -> &str {
        &self.get::<WindowTitle>().0
    }

    fn has_dialog(&self) -> bool {
        self.get::<OpenDialog>().is_open()
    }

    fn has_quit(&self) -> bool {
        self.get::<HasQuit>().0
    }

    /// Runs frames until `condition` holds. The limit only keeps a fault from hanging the tests.
    fn until(&mut self, condition: impl Fn(&mut Self) -> bool) {
        let began = std::time::Instant::now();
        while began.elapsed().as_secs() < 120 {
            self.harness.step();
            if condition(self) {
                return;
            }
            self.get::<Workers>().do_held_work();
            if self.is_busy() {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
        panic!("the window never got there");
    }

    /// Runs frames until no work is left and the camera is at rest, and then enough for egui to lay out the results.
    fn settle(&mut self) {
        let quiet = std::cell::Cell::new(0);
        self.until(|window| {
            let is_busy = window.is_busy();
            // The clock all but stands during the wait. Otherwise a slow machine would see notices expire.
            window.harness.input_mut().time = is_busy.then(|| window.get::<Clock>().now + 0.001);
            let playback = window.get::<Playback>();
            let is_stepping = playback.is_moving() && !playback.is_playing;
            let is_camera_moving = window.get::<CanvasCamera>().is_moving(window.get::<Clock>().now);
            let is_quiet = !is_busy && !is_camera_moving && !is_stepping;
            quiet.replace(if is_quiet { quiet.get() + 1 } else { 0 }) >= 7
        });
        // egui keeps a given time for every later frame.
        self.harness.input_mut().time = None;
    }

    fn geometry(&self) -> &Geometry {
        self.harness.state().geometry().unwrap()
    }

    fn agent(&self, name: &str) -> usize {
        self.state().network().find(name).unwrap()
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
            .arrows
            .iter()
            .find(|arrow| arrow.link == (self.agent(sender), self.agent(receiver)))
            .unwrap()
            .at(along)
    }

    fn empty_space(&self) -> Pos2 {
        self.geometry().viewport.center_bottom() - vec2(0.0, 30.0)
    }

    /// Where a round lies on the plot, at a share of its height from the top.
    fn on_plot(&self, round: u32, down: f32) -> Pos2 {
        let across = round as f32 / self.get::<Playback>().span as f32;
        self.get::<TimelineState>().area.unwrap().lerp_inside(vec2(across, down))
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
        self.button(at, PointerButton::Secondary, true);
        self.button(at, PointerButton::Secondary, false);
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
        // The focus comes as from a click, so that Enter gives it up again.
        let field = self.get::<Outline>().stops.iter().rfind(|stop| stop.name == label).unwrap().id;
        self.harness.ctx.memory_mut(|memory| memory.request_focus(field));
        self.settle();
        self.control(Key::A);
        self.send(Event::Text(text.into()));
        self.key(Key::Enter);
    }

    fn key(&mut self, key: Key) {
        self.harness.key_press(key);
        self.settle();
    }

    fn shift(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::SHIFT, key);
        self.settle();
    }

    /// Types these keys within one frame, as a quick hand does into a slow window. A new line stands for Enter.
    fn type_keys(&mut self, keys: &str) {
        for character in keys.chars() {
            let name = if character == '\n' { "Enter".into() } else { character.to_string() };
            let press = |key, pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: Modifiers::NONE,
            };
            let (key, events) = (Key::from_name(&name), &mut self.harness.input_mut().events);
            events.extend(key.map(|key| press(key, true)));
            events.extend((character != '\n').then_some(Event::Text(name)));
            events.extend(key.map(|key| press(key, false)));
        }
        self.settle();
    }

    /// Returns the name of the control that has the focus, or nothing.
    fn focused(&self) -> &str {
        let stop = self.get::<Focus>().control.and_then(|id| self.get::<Outline>().stop(id));
        stop.map_or("", |stop| &stop.name)
    }

    fn tab_to(&mut self, start_of_name: &str) {
        for _ in 0..self.get::<Outline>().stops.len() {
            self.key(Key::Tab);
            if self.focused().starts_with(start_of_name) {
                return;
            }
        }
        panic!("Tab does not reach {start_of_name}");
    }

    fn with_screen_reader(mut self) -> Self {
        self.get::<Assistance>().note_screen_reader();
        self.settle();
        self
    }

    /// Returns each control that a screen reader could not name.
    fn unnamed_controls(&self) -> Vec<String> {
        let unnamed = self.get::<Outline>().stops.iter().filter(|stop| stop.name.trim().is_empty());
        unnamed.map(|stop| format!("a control at {} in \"{}\" has no name", stop.rect, stop.region)).collect()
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
        self.lesson().page()
    }

    fn show_page(&mut self, page: usize) {
        self.act(super::present::ScriptAction::ShowPage(page));
        self.settle();
    }

    /// Presses the key of each digit, and Enter for each space.
    fn type_numbers(&mut self, numbers: &str) {
        for character in numbers.chars() {
            self.key(if character == ' ' { Key::Enter } else { Key::from_name(&character.to_string()).unwrap() });
        }
    }

    /// Goes on a page, and waits until it has played.
    fn turn_page(&mut self) {
        self.key(Key::PageDown);
        self.until(|it| it.lesson().is_waiting());
        self.settle();
    }

    fn expose_the_liar(&mut self) {
        self.drag(self.rim("m1"), self.centre("A"));
    }

    fn edits(&self) -> Vec<String> {
        self.scene().setup.events.iter().map(|event| format!("{}: {}", event.round, event.edit)).collect()
    }
}
