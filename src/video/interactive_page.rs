//! Writes the program for browsers as one file, with a scene and the rest of its course inside.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Written;
use crate::error::{Error, Result, ensure};
use crate::files::{self, Output};
use crate::picture::fonts;
use crate::progress::Progress;
use crate::scene::{Course, CourseStart, PageFile, Scene};
use crate::show::Show;
use crate::words::{list, quoted};

/// An export whose destination is known to be good.
pub struct InteractivePage {
    path: PathBuf,
    output: Output,
}

impl InteractivePage {
    pub fn plan(path: &Path) -> Result<Self> {
        ensure(
            matches!(files::extension(path).as_str(), "html" | "htm"),
            || "An interactive page is written as .html.",
        )
        .map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), output: Output::create(path)? })
    }

    pub async fn write(self, program: PageFile, start: CourseStart, progress: &Progress) -> Result<Written> {
        let mut scenes = Vec::new();
        let mut has_voice = false;
        for (name, mut scene) in start.with_all_that_follow()? {
            // In a course, a later lesson begins with its first page, wherever it was left.
            if scene.lesson && !scenes.is_empty() {
                scene.bookmark = None;
            }
            let title = quoted(&scene.title);
            has_voice |= scene.has_voice();
            let prepared = for_readers(scene.without_voice(), progress).await;
            scenes.push((name, prepared.map_err(|error| Error::new(format!("{title} cannot be played: {error}")))?));
        }
        let text = program.with_course(&Course::of(&scenes)?)?;
        self.output.fill(&text)?;

        let mut summary = format!("Wrote {} ({:.1} MB)", self.path.display(), text.len() as f64 / 1e6);
        if scenes.len() > 1 {
            summary += &format!(", with a course of {} scenes", scenes.len());
        }
        summary += &format!(".{}", scenes[0].1.how_it_opens());
        if has_voice {
            summary += " A page has no sound, so the voice is left out.";
        }
        let mut warnings = Vec::from_iter(warning_of_letters(&scenes));
        // The first scene is in front of its author, but a later one may have been saved with its solution long ago.
        for (_, scene) in scenes.iter().skip(1).filter(|(_, scene)| scene.has_attempt_at_puzzle()) {
            warnings
                .push(format!("The puzzle {} opens with the attempt that it was saved with.", quoted(&scene.title)));
        }
        Ok(Written { summary, warnings })
    }
}

/// Returns the scene as a class is to find it. A lesson begins at its start, unless its author has left it to explore.
async fn for_readers(mut scene: Scene, progress: &Progress) -> Result<Scene> {
    let is_left = scene.bookmark.as_ref().is_some_and(|bookmark| bookmark.page.is_none() && !bookmark.writing);
    if scene.lesson && !scene.script.is_empty() && !is_left {
        scene.bookmark = None;
        let show = Show::of_script(&scene, None, &progress.uncounted()).await?;
        return Ok(show.without_stray_edits(scene));
    }
    scene.bookmark = scene.bookmark.map(|bookmark| Box::new(bookmark.for_others()));
    Ok(scene)
}

fn warning_of_letters(scenes: &[(String, Scene)]) -> Option<String> {
    let letters = scenes.iter().flat_map(|(_, scene)| scene.texts()).flat_map(str::chars);
    let foreign: BTreeSet<char> = letters.filter(|&letter| !fonts::is_embedded(letter)).collect();
    let named = list(foreign.iter().map(char::to_string), 4);
    (!foreign.is_empty()).then(|| format!("A page cannot use installed fonts, so it may show boxes for {named}."))
}
