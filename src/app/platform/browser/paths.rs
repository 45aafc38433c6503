//! A page sees no folders. A path is the name of a file that the user has handed in, or of a download.

use std::path::{Path, PathBuf};

use super::page;
use crate::error::Result;

/// This type has no values, since a page cannot see a file change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileStamp {}

impl FileStamp {
    pub fn of(_: &Path) -> Option<Self> {
        None
    }

    pub fn is_empty(self) -> bool {
        match self {}
    }
}

pub fn exists(path: &Path) -> bool {
    crate::files::exists(path)
}

/// A download replaces nothing.
pub fn is_file(_: &Path) -> bool {
    false
}

pub fn is_folder(_: &Path) -> bool {
    false
}

pub fn absolute(path: &Path) -> Result<PathBuf> {
    Ok(path.into())
}

pub fn starting_folder() -> Option<PathBuf> {
    None
}

pub fn home_folder() -> Option<PathBuf> {
    None
}

pub fn names_in(_folder: &str, _most: usize) -> Vec<String> {
    Vec::new()
}

/// Returns an empty path if a script has defined the page's `trustscopeStatus`, which takes the place of the status
/// file.
pub fn status_file() -> Option<PathBuf> {
    page::wants_status().then(PathBuf::new)
}

/// Hands the text to the page as its status. The path is ignored, since only the status file is written this way.
pub fn replace_quickly(_: &Path, text: &str) -> Result<()> {
    page::set_status(text);
    Ok(())
}
