//! Thousands of random gestures, keys and panel actions, with the document's invariants checked after each.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::app::command::Command;
use crate::app::studio::Dialog;
use crate::network::{Agent, Network};
use crate::protocol::{Attack, Role, Stream};
use crate::scene::builtin;
use crate::simulation::Simulation;

struct Monkey {
    window: Window,
    luck: Stream,
    draws: u32,
}

impl Monkey {
    fn below(&mut self, count: usize) -> usize {
        self.draws += 1;
        (self.luck.bits(self.draws) % count.max(1) as u64) as usize
    }

    /// Mostly on or near an agent or a link.
    fn point(&mut self) -> Pos2 {
        let [kind, pick, x, y] = [4, 1000, 1000, 1000].map(|count| self.below(count));
        let share = vec2(x as f32, y as f32) / 1000.0;
        let near = self.window.harness.state().1.canvas.geometry.as_ref().and_then(|geometry| match kind {
            0 => None,
            1 => Some(geometry.routes.get(pick % geometry.routes.len().max(1))?.at(share.x)),
            _ => Some(
                geometry.centres[pick % geometry.centres.len()] + (share - Vec2::splat(0.5)) * 2.2 * geometry.radius,
            ),
        });
        near.unwrap_or(self.window.harness.ctx.content_rect().lerp_inside(share))
    }

    fn act(&mut self) {
        let (from, to) = (self.point(), self.point());
        match self.below(40) {
            0..8 => {
                self.window.hold(from, to);
                if self.below(4) > 0 {
                    self.window.button(to, PointerButton::Primary, false);
                }
            }
            8..13 => {
                let button = [PointerButton::Primary, PointerButton::Primary, PointerButton::Secondary][self.below(3)];
                [true, false].into_iter().for_each(|pressed| self.window.button(from, button, pressed));
            }
            13..23 => {
                let shortcuts: Vec<_> = Command::all().filter_map(|command| command.describe().shortcut).collect();
                let shortcut = shortcuts[self.below(shortcuts.len())];
                self.window.harness.key_press_modifiers(shortcut.modifiers, shortcut.logical_key);
            }
            23..35 => {
                let pick = self.below(1000);
                let is_control = |node: &egui_kittest::Node<'_>| {
                    node.accesskit_node().data().supports_action(bevy_egui::egui::accesskit::Action::Focus)
                };
                let controls: Vec<_> = self.window.harness.root().children_recursive().filter(is_control).collect();
                controls.get(pick % controls.len().max(1)).into_iter().for_each(|control| control.click_accesskit());
            }
            35 => {
                let text = ["7", "-1", "0.5", "東京", "NaN", " "][self.below(6)];
                self.window.send(Event::Text(text.into()));
            }
            36 => {
                let factor = [0.01, 0.7, 1.6, 300.0][self.below(4)];
                self.window.send(Event::Zoom(factor));
            }
            37 => self.window.harness.key_press(Key::Escape),
            38 => {
                let sizes = [
                    (0.0, 0.0),
                    (30.0, 20.0),
                    (320.0, 240.0),
                    (1024.0, 768.0),
                    (1400.0, 900.0),
                    (1400.0, 900.0),
                    (1920.0, 1080.0),
                ];
                let (size, scale) = (sizes[self.below(sizes.len())], 1 + self.below(2));
                self.window.harness.set_size(size.into()).set_pixels_per_point(scale as f32);
            }
            _ => {
                let studio = self.window.studio();
                (studio.presenting, studio.shows_experiments, studio.look.knower, studio.settings.scale) =
                    (false, false, None, 1.0);
            }
        }
        self.window.harness.run_steps(2);
        // It must not write files, nor keep the machine busy.
        let studio = self.window.studio();
        studio.dialog.take_if(|dialog| matches!(dialog, Dialog::Path { .. }));
        studio.lab.iter_mut().for_each(|lab| lab.job = None);
        studio.playback.speed = studio.playback.speed.min(64.0);
    }

    fn check_invariants(&mut self) {
        let scene = self.window.scene();
        let mut reconciled = scene.setup.clone();
        reconciled.reconcile();
        assert_eq!(reconciled, scene.setup, "events are in order, and suspended exactly where they cannot apply");
        let saved = scene.to_ron().unwrap();
        let read = Scene::parse(&saved).unwrap_or_else(|error| panic!("{error}\n{saved}"));
        assert_eq!((&read.setup, &read.script), (&scene.setup, &scene.script));
        assert!(self.window.studio().camera.to.is_finite());
    }

    fn check_state(&mut self) {
        self.window.studio().end_lesson();
        self.window.studio().playback.pause();
        self.window.settle();
        let (scene, round) = (self.window.scene(), self.window.studio().playback.round());
        assert!(self.window.studio().engine.moment.as_ref().unwrap().same_state(&Simulation::run(&scene.setup, round)));
        assert!(scene.setup.all_names().all(|name| scene.placement.get(name).is_some()), "every agent has a place");
    }
}

fn unleash(scene: Scene, seed: u64) {
    let actions = std::env::var("TRUSTSCOPE_MONKEY_ACTIONS").map_or(1000, |count| count.parse().unwrap());
    let mut monkey = Monkey { window: Window::of_scene(scene), luck: Stream::new(seed), draws: 0 };
    for action in 1..=actions {
        monkey.act();
        monkey.check_invariants();
        if action % 50 == 0 {
            monkey.check_state();
        }
    }
}

#[test]
fn the_welcome_scene_survives() {
    unleash(builtin::scene("welcome").unwrap(), 1);
}

#[test]
fn a_lone_agent_survives() {
    unleash(Scene::of_network("", crate::testing::network_of("a")), 2);
}

#[test]
fn agents_with_long_and_foreign_names_on_one_spot_survive() {
    let names = ["東京".into(), "مرحبا".into(), "x".repeat(5000), "a\nb\u{202e}😀".into()];
    let agents = names
        .iter()
        .zip([Role::Legitimate, Role::Malicious(Attack::Random)].iter().cycle())
        .map(|(name, role)| Agent::new(name.as_str(), role.clone()));
    let mut scene =
        Scene::of_network("名前", Network::from_indices(agents.collect(), [(0, 2), (2, 0), (1, 0)]).unwrap());
    names.iter().for_each(|name| scene.placement.pin(&name.as_str().into(), Pos2::ZERO));
    unleash(scene, 3);
}

#[test]
fn a_scripted_scene_survives() {
    unleash(builtin::scene("lesson-4").unwrap(), 4);
}
