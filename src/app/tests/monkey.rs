//! Thousands of random gestures, keys and panel actions, with the document's invariants checked after each.
//!
//! Background work is done only when the walk says so, and so a walk repeats exactly from its seed.

use std::hash::{DefaultHasher, Hash, Hasher};

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::{Deref, DerefMut};
use egui_kittest::kittest::NodeT;

use super::round_trips::{OnScreen, Session};
use super::*;
use crate::app::authoring::OpenScript;
use crate::app::experiments::Experiments;
use crate::app::notices::Notices;
use crate::app::open_and_save::{OpenFile, OpenWork, PathDialog, Question, ReadFile, Reading, SetAsideWork};
use crate::app::playback::Transport;
use crate::app::record::Recording;
use crate::network::{Agent, Network};
use crate::protocol::{Attack, Role, Stream};
use crate::scene::builtin;
use crate::simulation::Simulation;

/// After this many actions the work is saved, killed or linked, and must come back as it was.
const ACTIONS_BETWEEN_ROUND_TRIPS: usize = 25;

#[derive(Deref, DerefMut)]
struct Monkey {
    #[deref]
    session: Session,
    luck: Stream,
    draws: u32,
    /// The scene's file, which another program writes, empties or deletes now and then.
    file: std::path::PathBuf,
    /// The title that the other program gave it last.
    their_title: Option<String>,
    /// For the message of a failure.
    last_action: String,
}

/// What the user had before an action.
struct Belongings {
    scene: Arc<Scene>,
    is_unsaved: bool,
    /// The change that redo would make again. That needs no second notice.
    redo_name: Option<String>,
    set_aside: Vec<Arc<Scene>>,
    /// Whether the action may be the answer to a question.
    is_asked: bool,
    /// Whether it may go on with some typing or dragging, which is all one change.
    is_adjusting: bool,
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
        let near = self.window.harness.state().geometry().and_then(|geometry| match kind {
            0 => None,
            1 => Some(geometry.arrows.get(pick % geometry.arrows.len().max(1))?.at(share.x)),
            _ => Some(
                geometry.centres[pick % geometry.centres.len()] + (share - Vec2::splat(0.5)) * 2.2 * geometry.radius,
            ),
        });
        near.unwrap_or(self.window.harness.ctx.content_rect().lerp_inside(share))
    }

    fn act(&mut self) {
        let (from, to) = (self.point(), self.point());
        let kind = self.below(48);
        self.last_action = format!("an action of kind {kind}");
        match kind {
            40 if self.below(4) == 0 => self.write_as_another_program(),
            40 if self.below(6) == 0 => self.destroy_file(),
            40 => self.window.harness.key_press_modifiers(Modifiers::COMMAND, Key::S),
            41 => self.window.harness.key_press(Key::PageDown),
            42 => self.window.harness.key_press(Key::Enter),
            43 if self.below(5) == 0 && !self.window.has_dialog() => {
                self.session.window.act(ReadFile::Any(self.file.clone()));
            }
            43 if self.below(3) == 0 && !self.window.has_dialog() => {
                let tables =
                    ["from,to\na,b|c\nb,c\n", "% undirected\nA = [0 1 1; 0 0 1; 1 0 0]", "# mutual aid\na b x\n"];
                let table = tables[self.below(tables.len())];
                self.window.send(Event::Paste(table.into()));
            }
            44..46 => self.press_keys_of_the_canvas(),
            46..48 => {
                let key = [Key::Tab, Key::Tab, Key::ArrowDown, Key::ArrowRight, Key::ArrowLeft][self.below(5)];
                let modifiers = if self.below(4) == 0 { Modifiers::SHIFT } else { Modifiers::NONE };
                self.window.harness.key_press_modifiers(modifiers, key);
            }
            0..8 => {
                self.window.hold(from, to);
                if self.below(4) > 0 {
                    self.window.button(to, PointerButton::Primary, false);
                }
            }
            8..13 => {
                let button = [PointerButton::Primary, PointerButton::Primary, PointerButton::Secondary][self.below(3)];
                self.window.button(from, button, true);
                self.window.button(from, button, false);
            }
            13..23 => {
                let shortcuts: Vec<_> = Command::all().flat_map(Command::shortcuts).collect();
                let shortcut = shortcuts[self.below(shortcuts.len())];
                self.last_action = format!("{shortcut:?}");
                self.window.harness.key_press_modifiers(shortcut.modifiers, shortcut.logical_key);
            }
            23..35 => {
                let pick = self.below(1000);
                let is_control = |node: &egui_kittest::Node<'_>| {
                    node.accesskit_node().data().supports_action(bevy_egui::egui::accesskit::Action::Focus)
                };
                let controls: Vec<_> =
                    self.session.window.harness.root().children_recursive().filter(is_control).collect();
                if let Some(control) = controls.get(pick % controls.len().max(1)) {
                    self.last_action = format!("a click on {:?}", control.accesskit_node().label());
                    control.click_accesskit();
                }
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
                    (390.0, 750.0),
                    (1024.0, 768.0),
                    (1400.0, 900.0),
                    (1400.0, 900.0),
                    (1920.0, 1080.0),
                ];
                let (size, scale) = (sizes[self.below(sizes.len())], 1 + self.below(2));
                self.window.harness.set_size(size.into()).set_pixels_per_point(scale as f32);
            }
            _ => {
                self.window.get_mut::<Workspace>().is_presenting = false;
                self.window.get_mut::<Workspace>().shows_experiments = false;
                self.window.get_mut::<Workspace>().pointer = None;
                self.window.get_mut::<Workspace>().cover = None;
                let opens_editor = self.below(6) == 0;
                let opens_lesson_panel = self.below(4) == 0;
                self.window.get_mut::<Workspace>().shows_script_editor = false;
                if opens_editor || opens_lesson_panel {
                    self.window.run(if opens_editor { Command::EditScript } else { Command::WriteLesson });
                }
                self.window.act(ViewChange::OnlyKnownTo(None));
                self.window.get_mut::<Settings>().scale = 1.0;
            }
        }
        self.window.get::<Assistance>().note_screen_reader();
        self.window.harness.run_steps(2);
        assert_eq!(self.window.unnamed_controls(), Vec::<String>::new(), "after {}", self.last_action);
        // A study would take minutes.
        self.window.get_mut::<Experiments>().cancel_all();
        // Now and then, the next action comes before the work that this one has started is done.
        if self.below(4) > 0 {
            self.window.get::<Workers>().do_held_work();
            self.window.harness.step();
        }
        // Or the scene might open during the next action, and seem to be its doing.
        if self.window.get::<Reading>().is_under_way() {
            self.window.until(|window| !window.get::<Reading>().is_under_way());
        }
        // The walk must write no other file.
        if self.window.get::<OpenDialog>().is::<PathDialog>() {
            *self.window.get_mut::<OpenDialog>() = OpenDialog::default();
        }
        let playback = self.window.get_mut::<Playback>();
        playback.speed = playback.speed.min(64.0);
    }

    /// Goes to an agent or a link, and begins an edit there. The walk's own Enter may finish it.
    fn press_keys_of_the_canvas(&mut self) {
        if self.window.has_dialog() || self.window.get::<Focus>().on_text_field || !self.window.can(Command::FindAgent)
        {
            return;
        }
        self.window.run(Command::FindAgent);
        let start = ["a", "b", "m", "1"][self.below(4)];
        self.window.send(Event::Text(start.into()));
        let arrows = [Key::ArrowLeft, Key::ArrowRight, Key::ArrowUp, Key::ArrowDown];
        let edit = [Key::L, Key::L, Key::X, Key::V, Key::R, Key::A, Key::M][self.below(7)];
        for key in [Key::Enter, arrows[self.below(4)], edit, arrows[self.below(4)]] {
            let with_shift = arrows.contains(&key) && self.below(2) == 0;
            self.window.harness.key_press_modifiers(if with_shift { Modifiers::SHIFT } else { Modifiers::NONE }, key);
        }
    }

    fn write_as_another_program(&mut self) {
        let title = "theirs".repeat(1 + self.draws as usize % 50) + &self.draws.to_string();
        let scene = Scene::read(&self.file).unwrap_or_else(|_| Scene::clone(&self.window.scene()));
        Scene { title: title.clone(), ..scene }.write(&self.file).unwrap();
        self.their_title = Some(title);
    }

    fn destroy_file(&mut self) {
        std::fs::write(&self.file, "").unwrap();
        if self.below(2) == 0 {
            std::fs::remove_file(&self.file).unwrap();
        }
        self.their_title = None;
    }

    /// The rule for what is saved, recovered or linked. The walk goes on in either window.
    fn check_round_trip(&mut self) {
        if self.window.has_dialog() {
            return;
        }
        self.window.act(crate::app::action::CancelDrag);
        self.window.act(Transport::TakeOver);
        self.window.settle();
        let left = self.window.on_screen();
        let (is_unsaved, is_finished_lesson) = self
            .window
            .world()
            .run_system_once(|work: OpenWork| (work.is_unsaved(), work.finished_lesson().is_some()))
            .unwrap();
        let (way, other) = match self.below(3) {
            0 => {
                self.check_interactive_page(&left);
                self.their_title = None;
                ("a file", self.session.saved_and_opened(&self.file))
            }
            1 => {
                self.check_all_is_on_disk();
                if !is_unsaved && !self.window.get::<Recording>().is_on() {
                    return;
                }
                // This compares the two windows itself.
                ("a kill", self.killed_and_recovered().unwrap_or_else(|difference| panic!("{difference}")))
            }
            _ => {
                let Some(other) = self.linked() else { return self.window.key(Key::Escape) };
                ("a link", other)
            }
        };
        if way == "a file" && is_finished_lesson {
            assert!(other.window.get::<ScriptPlayer>().is_teaching(), "a finished lesson begins by itself");
            assert!(other.window.get::<SetAsideWork>().is_empty(), "its readers are offered no edits");
        } else if way != "a kill" {
            assert_eq!(other.window.on_screen(), left, "by way of {way}");
        }
        if way != "a link" && self.below(3) == 0 {
            self.session = other;
        }
    }

    /// A lesson is exported to begin at its start, and all else as it was left.
    fn check_interactive_page(&mut self, left: &OnScreen) {
        let Some(other) = self.exported_and_opened() else {
            let is_explained = |text: &str| text.contains("next") || text.contains("cannot be played");
            return assert!(self.window.get::<Notices>().iter().any(|notice| is_explained(&notice.text)));
        };
        if other.window.get::<ScriptPlayer>().is_teaching() {
            assert_eq!(other.window.page(), 1);
            assert!(other.window.get::<SetAsideWork>().is_empty(), "its readers are offered no edits");
        } else {
            assert_eq!(other.window.on_screen(), *left, "by way of an interactive page");
        }
    }

    fn check_all_is_on_disk(&mut self) {
        let kept: Vec<Scene> = self.recovery_files().iter().map(|file| Scene::read(file).unwrap()).collect();
        let Belongings { scene, is_unsaved, set_aside, .. } = self.belongings();
        for work in set_aside.iter().chain(is_unsaved.then_some(&scene)) {
            assert!(kept.iter().any(|scene| scene.setup == work.setup), "a kill would lose work");
        }
    }

    /// Whether the open script brings about this scene's run by itself.
    fn is_staged(&self, scene: &Scene) -> bool {
        let lesson = self.window.get::<ScriptPlayer>().playing.as_ref();
        lesson.is_some_and(|lesson| lesson.position.show.scenes().any(|it| it.setup == scene.setup))
            || self.window.get::<OpenScript>().has_staged(scene)
    }

    fn belongings(&self) -> Belongings {
        let document = self.window.document();
        let has_lost_file = self.window.get::<OpenFile>().path.is_some() && Scene::read(&self.file).is_err();
        Belongings {
            scene: document.scene().clone(),
            is_unsaved: (document.is_modified() || has_lost_file) && !self.is_staged(document.scene()),
            redo_name: document.redo_name().map(String::from),
            set_aside: self.window.get::<SetAsideWork>().iter().map(|work| work.left.scene.clone()).collect(),
            is_asked: self.window.get::<OpenDialog>().is::<Question>(),
            is_adjusting: document.undo_name().is_some_and(|name| document.is_adjusting(name)),
        }
    }

    /// The one rule for work.
    fn check_nothing_is_lost(&mut self, before: &Belongings) {
        let document = self.session.window.document();
        if let Some(title) = &self.their_title {
            let on_disk = Scene::read(&self.file).unwrap();
            let was_read = document.holds(|scene| scene.title == *title);
            assert!(on_disk.title == *title || was_read || before.is_asked, "another program's work was replaced");
            if on_disk.title != *title || was_read {
                self.their_title = None;
            }
        }
        if before.is_asked || before.is_adjusting {
            return;
        }
        let is_aside =
            |work: &Scene| self.window.get::<SetAsideWork>().iter().any(|it| it.left.scene.setup == work.setup);
        for work in before.set_aside.iter().chain(before.is_unsaved.then_some(&before.scene)) {
            assert!(
                is_aside(work) || document.holds(|it| it.setup == work.setup),
                "work is out of reach after {}",
                self.last_action
            );
        }
        let is_offered = self.window.get::<Notices>().iter().any(|notice| notice.way_back.is_some());
        // Pinning is no undo step, and changes nothing else.
        let with_old_pins = Scene { pinned_runs: before.scene.pinned_runs.clone(), ..Scene::clone(document.scene()) };
        let was_undone = document.redo_name().is_some() || *before.scene == with_old_pins;
        let was_redone = before.redo_name.as_deref() == document.undo_name();
        if before.is_unsaved && document.undo_name() == Some("Step of the script") && !was_undone && !was_redone {
            let is_staged = self.is_staged(&before.scene);
            // A script that was still being prepared may begin right after an edit, and put that aside with the rest.
            let newest = self.window.get::<SetAsideWork>().last().map(|work| &work.left.scene);
            let has_more_aside = newest.is_some_and(|newest| !before.set_aside.contains(newest));
            assert!(
                is_staged || ((is_aside(&before.scene) || has_more_aside) && is_offered),
                "{} has turned a page over the user's edits: {:?}, with the notices {:?}",
                self.last_action,
                crate::scene::Changes::between(document.scene(), &before.scene),
                self.window.get::<Notices>().iter().map(|notice| &notice.text).collect::<Vec<_>>()
            );
        }
        let is_generated = document.undo_name().is_some_and(|name| name.starts_with("Generate"));
        if is_generated
            && !was_undone
            && !was_redone
            && !before.scene.script.is_empty()
            && document.scene().script.is_empty()
        {
            assert!(is_offered, "the script was dropped without a word");
        }
    }

    fn check_invariants(&mut self) {
        let scene = self.window.scene();
        let mut reconciled = scene.setup.clone();
        reconciled.reconcile();
        assert_eq!(reconciled, scene.setup, "events are in order, and suspended exactly where they cannot apply");
        let saved = scene.to_ron().unwrap();
        let read = Scene::parse(&saved).unwrap_or_else(|error| panic!("{error}\n{saved}"));
        // Text alone does not say which folder a clip or a picture came from.
        let origin_of = |name: &str| scene.attachments().find(|(it, _)| it.name() == name).unwrap().0.sources();
        let read = read.with_sources(origin_of);
        assert_eq!((&read.setup, &read.script), (&scene.setup, &scene.script));
        let pins = |scene: &Scene| {
            scene.pinned_runs.iter().map(|run| (run.name.clone(), run.world.setup.clone())).collect::<Vec<_>>()
        };
        assert_eq!(pins(&read), pins(&scene));
        assert!(self.window.get::<CanvasCamera>().to.is_finite());
    }

    fn hash_of_state(&self) -> u64 {
        let window = &self.window;
        let view = View { beside: None, ghost: None, pinned_runs: None, ..window.view().clone() };
        let times = (window.get::<Clock>().now, window.get::<Playback>().position);
        let mut hasher = DefaultHasher::new();
        (&self.last_action, window.scene().to_ron().unwrap(), format!("{view:?} {times:?}")).hash(&mut hasher);
        hasher.finish()
    }

    fn check_state(&mut self) {
        self.window.act(Transport::TakeOver);
        self.window.settle();
        let (scene, round) = (self.window.scene(), self.window.get::<Playback>().round());
        assert!(self.window.frame().state.same_state(&Simulation::run(&scene.setup, round)));
        if let Some(split) = &self.window.frame().split {
            assert!(split.state.same_state(&Simulation::run(&split.comparison.world.setup, round)));
        }
        let has_place = |name| scene.places().any(|(other, _)| other == name);
        assert!(scene.setup.has_radio() || scene.setup.all_names().all(has_place), "every agent has a place");
    }
}

/// Returns a hash of the state after each action.
fn walk(scene: Scene, seed: u64, actions: usize) -> Vec<u64> {
    let home = tempfile::tempdir().unwrap();
    let file = home.path().join("scene.ron");
    scene.write(&file).unwrap();
    let session = Session::open(&file);
    let mut monkey =
        Monkey { session, luck: Stream::new(seed), draws: 0, file, their_title: None, last_action: String::new() };
    let mut states = Vec::new();
    for action in 1..=actions {
        let before = monkey.belongings();
        monkey.act();
        monkey.check_nothing_is_lost(&before);
        monkey.check_invariants();
        if action % 50 == 0 {
            monkey.check_state();
        }
        if action % ACTIONS_BETWEEN_ROUND_TRIPS == 0 {
            monkey.check_round_trip();
        }
        states.push(monkey.hash_of_state());
    }
    states
}

fn unleash(scene: Scene, seed: u64) {
    let actions = std::env::var("TRUSTSCOPE_MONKEY_ACTIONS").map_or(1000, |count| count.parse().unwrap());
    walk(scene, seed, actions);
}

#[test]
fn a_walk_repeats_exactly_from_its_seed() {
    let [first, again, other] = [5, 5, 6].map(|seed| walk(builtin::scene("hidden-liar").unwrap(), seed, 400));
    assert_eq!(first.iter().zip(&again).position(|(one, other)| one != other), None);
    assert_ne!(first, other);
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
    for name in &names {
        scene.placement.put(&name.as_str().into(), Pos2::ZERO);
    }
    unleash(scene, 3);
}

#[test]
fn a_scripted_scene_survives() {
    unleash(builtin::scene("lesson-4").unwrap(), 4);
}

#[test]
fn a_lesson_with_every_kind_of_question_survives() {
    unleash(Scene::parse(include_str!("../../../tests/frozen/asked.ron")).unwrap(), 9);
}

#[test]
fn a_puzzle_survives() {
    unleash(builtin::scene("puzzle-restore").unwrap(), 7);
}

#[test]
fn a_world_that_compares_its_senders_survives() {
    unleash(Scene::parse(include_str!("../../../tests/frozen/judging.ron")).unwrap(), 10);
}

#[test]
fn a_radio_world_survives() {
    unleash(builtin::scene("patrol").unwrap(), 8);
}

#[test]
fn a_scene_with_a_voice_and_pictures_survives() {
    let folder = tempfile::tempdir().unwrap();
    unleash(Scene::read(&crate::testing::write_spoken_scene(folder.path())).unwrap(), 11);
}
