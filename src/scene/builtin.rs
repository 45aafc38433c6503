//! The scenes in `scenes/`, built into the program.

use std::sync::LazyLock;

use super::Scene;
use crate::error::{Error, Result};

/// Which menu offers a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Example,
    Lesson,
    Puzzle,
}

pub struct Builtin {
    pub name: &'static str,
    pub category: Category,
    text: &'static str,
}

macro_rules! by_category {
    ($($category:ident: $($name:literal),+;)+) => {
        &[$($(Builtin { name: $name, category: Category::$category, text: include_str!(concat!("../../scenes/", $name, ".ron")) }),+),+]
    };
}

pub const ALL: &[Builtin] = by_category! {
    Example: "welcome", "who-observes", "hidden-liar", "broken-ring", "cyclic-6-9", "erdos-renyi-6-9", "cyclic-40-60",
        "erdos-renyi-40-60", "sleeper", "patrol", "swarm", "story";
    Lesson: "lesson-1", "lesson-2", "lesson-by-hand", "lesson-3", "lesson-4", "lesson-5", "lesson-6", "lesson-7", "lesson-8",
        "lesson-9", "lesson-10", "lesson-11", "lesson-12", "lesson-13";
    Puzzle: "puzzle-hide", "puzzle-restore", "puzzle-shortcut", "puzzle-robot", "puzzle-attacker";
};

impl Builtin {
    pub fn scene(&self) -> Result<Scene> {
        Scene::parse(self.text).map_err(|error| error.in_file(self.name.as_ref()))
    }
}

/// Returns every built-in scene with its parsed form. They are read only once, so a frame can afford to go through them.
pub fn with_scenes() -> impl Iterator<Item = (&'static Builtin, &'static Scene)> {
    static SCENES: LazyLock<Vec<Result<Scene>>> = LazyLock::new(|| ALL.iter().map(Builtin::scene).collect());
    ALL.iter().zip(&*SCENES).filter_map(|(builtin, scene)| Some((builtin, scene.as_ref().ok()?)))
}

pub fn find(name: &str) -> Option<&'static Builtin> {
    ALL.iter().find(|scene| scene.name == name)
}

pub fn scene(name: &str) -> Result<Scene> {
    find(name).ok_or_else(|| Error::new(format!("There is no built-in scene {name}.")))?.scene()
}

pub fn lesson_after(name: &str) -> Option<&'static str> {
    let mut lessons = ALL.iter().filter(|scene| scene.category == Category::Lesson);
    lessons.find(|lesson| lesson.name == name)?;
    lessons.next().map(|lesson| lesson.name)
}
