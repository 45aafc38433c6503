//! Scenes that follow each other: where the next one is found, and a whole course as one text.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Scene, builtin};
use crate::error::{Error, Result, ensure};
use crate::files;
use crate::media::Source;
use crate::words::{count, quoted};

const VERSION: u32 = 1;

/// The scenes that an interactive page carries. There is at least one, and the page opens with the first.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Course {
    version: u32,
    scenes: Vec<NamedScene>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct NamedScene {
    /// The `next` of another scene leads to this one by this name.
    name: String,
    /// A menu lists the scene by this, so that it need not be parsed first.
    #[serde(default)]
    title: String,
    /// What the scene's own file would hold.
    text: String,
    /// The files of its pictures by their names, in Base64.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pictures: BTreeMap<String, Arc<str>>,
}

impl Course {
    pub fn of(scenes: &[(String, Scene)]) -> Result<Self> {
        let named = |(name, scene): &(String, Scene)| {
            let pictures = scene.pictures_to_carry()?;
            Ok(NamedScene { name: name.clone(), title: scene.title.clone(), text: scene.to_ron()?, pictures })
        };
        Ok(Self { version: VERSION, scenes: scenes.iter().map(named).collect::<Result<_>>()? })
    }

    pub fn parse(json: &str) -> Result<Self> {
        let course: Self = serde_json::from_str(json)
            .map_err(|error| Error::new(format!("The page's scenes are damaged ({error}). Fetch the file again.")))?;
        ensure(course.version == VERSION, || "This page was written by a later trustscope. Open it in a browser.")?;
        ensure(!course.scenes.is_empty(), || "The page's list of scenes is empty.")?;
        Ok(course)
    }

    /// Returns what to call each scene, in order.
    pub fn titles(&self) -> impl Iterator<Item = &str> {
        self.scenes.iter().map(|scene| if scene.title.trim().is_empty() { &*scene.name } else { &*scene.title })
    }

    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(self).map_err(Error::new)
    }
}

/// One scene of a [`Course`].
#[derive(Clone, Debug, PartialEq)]
pub struct CoursePart {
    pub course: Arc<Course>,
    index: usize,
}

impl CoursePart {
    pub fn first_of(course: Arc<Course>) -> Self {
        Self { course, index: 0 }
    }

    /// The number counts from 1.
    pub fn numbered(course: Arc<Course>, number: usize) -> Result<Self> {
        let scenes = course.scenes.len();
        ensure((1..=scenes).contains(&number), || {
            format!("This page has no part {number}, since it holds {}.", count(scenes, "scene"))
        })?;
        Ok(Self { course, index: number - 1 })
    }

    pub fn number(&self) -> usize {
        self.index + 1
    }

    pub fn scene(&self) -> Result<Scene> {
        let NamedScene { text, pictures, .. } = &self.course.scenes[self.index];
        let scene = Scene::parse(text)
            .map_err(|error| Error::new(format!("The page's scene {} cannot be opened: {error}", self.number())))?;
        Ok(scene.with_sources(|name| Vec::from_iter(pictures.get(name).cloned().map(Source::Carried))))
    }
}

/// Where a scene of a course is kept.
#[derive(Clone, Debug, PartialEq)]
pub enum CourseScene {
    Builtin(&'static str),
    File(PathBuf),
    Carried(CoursePart),
}

impl CourseScene {
    /// Finds the scene that a `next` names: among the built-in ones, beside the file that names it, or in the course
    /// that an interactive page has `carried`.
    pub fn named(name: &str, named_in: Option<&Path>, carried: Option<&Arc<Course>>) -> Result<Self> {
        if let Some(found) = builtin::find(name) {
            return Ok(Self::Builtin(found.name));
        }
        let folder = named_in.and_then(Path::parent);
        let has_place = folder.is_some() || Path::new(name).is_absolute();
        let mut path = folder.unwrap_or(Path::new("")).join(name);
        if files::extension(&path) != "ron" {
            path.add_extension("ron");
        }
        if has_place && files::exists(&path) {
            return Ok(Self::File(path));
        }
        if let Some(course) = carried
            && let Some(index) = course.scenes.iter().position(|scene| scene.name == name)
        {
            return Ok(Self::Carried(CoursePart { course: course.clone(), index }));
        }
        Err(if cfg!(target_family = "wasm") {
            let advice = "Open it with File → Open, or export the whole course from the desktop as one page.";
            Error::new(format!("The next scene is the file {}, which a browser cannot fetch. {advice}", quoted(name)))
        } else if has_place {
            Error::new("The next scene is not there.").in_file(&path)
        } else {
            Error::new("Save this scene first, since the next is looked for beside it.")
        })
    }

    fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::File(one), Self::File(other)) => files::identity(one) == files::identity(other),
            _ => self == other,
        }
    }

    /// Returns a name for it that says nothing of the author's folders, and that no built-in scene has.
    fn file_name(&self) -> String {
        match self {
            Self::Builtin(name) => format!("{name}.ron"),
            Self::File(path) => files::file_name(path),
            Self::Carried(part) => part.course.scenes[part.index].name.clone(),
        }
    }
}

/// The scene with which a course begins.
pub struct CourseStart {
    pub scene: Scene,
    /// A scene that was never saved has no place.
    pub place: Option<CourseScene>,
    /// The course of the interactive page that was opened last, in which its next scene may be.
    pub carried: Option<Arc<Course>>,
}

impl CourseStart {
    /// Returns this scene and all that follow it, up to the first built-in one, since every page has those. Each comes
    /// with a name of its own, which the `next` of the scene before it is set to.
    pub fn with_all_that_follow(self) -> Result<Vec<(String, Scene)>> {
        let first_name = self.place.as_ref().map_or("scene.ron".into(), CourseScene::file_name);
        let mut scenes = vec![(first_name, self.scene)];
        let mut places = vec![self.place];
        loop {
            let last = scenes.len() - 1;
            let next_name = scenes[last].1.next.trim();
            if next_name.is_empty() {
                return Ok(scenes);
            }
            let named_in = places[last].as_ref().and_then(CourseScene::path);
            let next = CourseScene::named(next_name, named_in, self.carried.as_ref())?;
            // A course may lead back to an earlier scene of its own.
            if let Some(earlier) = places.iter().position(|place| place.as_ref().is_some_and(|it| it.is_same_as(&next)))
            {
                scenes[last].1.next = scenes[earlier].0.clone();
                return Ok(scenes);
            }
            let scene = match &next {
                CourseScene::Builtin(_) => return Ok(scenes),
                CourseScene::File(path) => Scene::read(path)?,
                CourseScene::Carried(part) => part.scene()?,
            };
            let mut name = next.file_name().trim().to_owned();
            while scenes.iter().any(|(taken, _)| *taken == name) {
                name = format!("{}-{name}", scenes.len() + 1);
            }
            scenes[last].1.next.clone_from(&name);
            scenes.push((name, scene));
            places.push(Some(next));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes each file with its `next`, and returns the name and the `next` of each scene that the first leads to.
    fn gathered(files: &[(&str, &str)]) -> Result<Vec<String>> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("more")).unwrap();
        for (name, next) in files {
            Scene { next: (*next).into(), ..builtin::scene("welcome")? }.write(&folder.path().join(name))?;
        }
        let first = folder.path().join(files[0].0);
        let start = CourseStart { scene: Scene::read(&first)?, place: Some(CourseScene::File(first)), carried: None };
        Ok(start.with_all_that_follow()?.iter().map(|(name, scene)| format!("{name} > {}", scene.next)).collect())
    }

    #[test]
    fn a_course_is_followed_through_folders_to_a_built_in_scene_and_tells_nothing_of_them() {
        let course = gathered(&[("a.ron", "more/a"), ("more/a.ron", "b.ron"), ("more/b.ron", "lesson-4")]);
        assert_eq!(course.unwrap(), ["a.ron > 2-a.ron", "2-a.ron > b.ron", "b.ron > lesson-4"]);
    }

    #[test]
    fn a_course_that_goes_round_holds_each_scene_once() {
        let course = gathered(&[("a.ron", "more/b"), ("more/b.ron", "../a")]);
        assert_eq!(course.unwrap(), ["a.ron > b.ron", "b.ron > a.ron"]);
    }

    #[test]
    fn a_missing_scene_is_named() {
        let message = gathered(&[("a.ron", "b"), ("b.ron", "gone")]).unwrap_err().to_string();
        assert!(message.contains("gone.ron") && message.contains("is not there"), "{message}");
    }
}
