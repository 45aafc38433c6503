//! The form of a recovery file: a scene, below comments that say where it belongs and where it was left.
//!
//! The bookmark is a comment too, so that the text of a large scene is not made again when only the round has changed.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::scene::{Bookmark, Scene};

/// The path follows as JSON.
const PATH_COMMENT: &str = "// Unsaved changes to ";
const BOOKMARK_COMMENT: &str = "// Bookmark: ";
const TAKE_COMMENT: &str = "// The script is a recording that was cut off.";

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

/// Leaves out what cannot be read, since the scene is worth having without it.
pub fn parse_header(text: &str) -> Header {
    let comments = || text.lines().take_while(|line| line.starts_with("//"));
    let after = |start: &str| comments().find_map(|line| line.strip_prefix(start));
    Header {
        path: after(PATH_COMMENT).and_then(|path| serde_json::from_str(path).ok()),
        bookmark: after(BOOKMARK_COMMENT).and_then(|line| Bookmark::parse(line).ok()),
        has_take: after(TAKE_COMMENT).is_some(),
    }
}

pub fn parse(text: &str) -> Result<(Header, Scene)> {
    Ok((parse_header(text), Scene::parse(text)?))
}

/// Finds the scene's title by searching for its line, since a large scene is slow to parse, and most work is never
/// recovered.
pub fn title_in(text: &str) -> Option<String> {
    let quoted = text.lines().find_map(|line| line.trim().strip_prefix("title: ")?.strip_suffix(','))?;
    ron::from_str(quoted).ok()
}
