//! The form of a recovery file: a scene, below comments that say where it belongs and where it was left.
//!
//! The bookmark is a comment too, so that the text of a large scene is not made again when only the round has changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::media::Source;
use crate::scene::{Bookmark, Scene};

/// The path follows as JSON.
const PATH_COMMENT: &str = "// Unsaved changes to ";
const BOOKMARK_COMMENT: &str = "// Bookmark: ";
const TAKE_COMMENT: &str = "// The script is a recording that was cut off.";
/// Where each clip and picture can be had follows as JSON, by their names.
const SOURCES_COMMENT: &str = "// Files: ";
/// A browser stores only some megabytes, which pictures must not take from the work itself.
const MOST_CARRIED_BYTES: usize = 1_000_000;

type Sources = BTreeMap<String, Vec<Source>>;

pub struct Header {
    /// The file that the work belongs in, if any.
    pub path: Option<PathBuf>,
    /// Earlier releases wrote none.
    pub bookmark: Option<Bookmark>,
    pub has_take: bool,
}

pub fn header_text(path: Option<&Path>, bookmark: &Bookmark, has_take: bool) -> Result<String> {
    // A path that is not Unicode is left out, and the work is kept all the same.
    let path = serde_json::to_string(&path).unwrap_or_else(|_| "null".into());
    let mut text = format!("{PATH_COMMENT}{path}\n{BOOKMARK_COMMENT}{}\n", bookmark.to_line()?);
    if has_take {
        text += &format!("{TAKE_COMMENT}\n");
    }
    Ok(text)
}

/// Returns the comment that lets [`parse`] find the scene's clips and pictures, or nothing if it has none.
pub fn sources_text(scene: &Scene) -> String {
    let mut all: Sources = scene.attachments().map(|(file, _)| (file.name().into(), file.sources())).collect();
    let mut carried_bytes = 0;
    for sources in all.values_mut() {
        sources.retain(|source| match source {
            Source::Carried(text) => {
                carried_bytes += text.len();
                carried_bytes <= MOST_CARRIED_BYTES
            }
            // JSON cannot hold a path that is not Unicode.
            Source::InFolder(path) | Source::Copy(path) => path.to_str().is_some(),
        });
    }
    match serde_json::to_string(&all) {
        Ok(json) if !all.is_empty() => format!("{SOURCES_COMMENT}{json}\n"),
        _ => String::new(),
    }
}

fn comment_after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    text.lines().take_while(|line| line.starts_with("//")).find_map(|line| line.strip_prefix(start))
}

/// Leaves out what cannot be read, since the scene is worth having without it.
pub fn parse_header(text: &str) -> Header {
    let after = |start: &str| comment_after(text, start);
    Header {
        path: after(PATH_COMMENT).and_then(|path| serde_json::from_str(path).ok()),
        bookmark: after(BOOKMARK_COMMENT).and_then(|line| Bookmark::parse(line).ok()),
        has_take: after(TAKE_COMMENT).is_some(),
    }
}

pub fn parse(text: &str) -> Result<(Header, Scene)> {
    let sources: Sources =
        comment_after(text, SOURCES_COMMENT).and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
    let scene = Scene::parse(text)?.with_sources(|name| sources.get(name).cloned().unwrap_or_default());
    Ok((parse_header(text), scene))
}

/// Finds the scene's title by searching for its line, since a large scene is slow to parse, and most work is never
/// recovered.
pub fn title_in(text: &str) -> Option<String> {
    let quoted = text.lines().find_map(|line| line.trim().strip_prefix("title: ")?.strip_suffix(','))?;
    ron::from_str(quoted).ok()
}
