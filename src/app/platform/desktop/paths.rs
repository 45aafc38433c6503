//! What the window asks of the user's folders. Scenes and exports are read and written by `crate::files`.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::time::SystemTime;

use crate::error::Result;

/// Tells one version of a file from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileStamp {
    modified: SystemTime,
    bytes: u64,
}

impl FileStamp {
    /// None where there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        let found = fs::metadata(path).ok()?;
        Some(Self { modified: found.modified().ok()?, bytes: found.len() })
    }

    pub fn is_empty(self) -> bool {
        self.bytes == 0
    }
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

pub fn is_folder(path: &Path) -> bool {
    path.is_dir()
}

pub fn absolute(path: &Path) -> Result<PathBuf> {
    Ok(std::path::absolute(path)?)
}

/// The working folder, unless that is only where a double click leaves a program: in its own folder, or on a Mac, the
/// root.
pub fn starting_folder() -> Option<PathBuf> {
    let program = std::env::current_exe().unwrap_or_default();
    let is_the_users = |folder: &PathBuf| folder.parent().is_some() && program.parent() != Some(folder);
    std::env::current_dir().ok().filter(is_the_users).or_else(home_folder)
}

pub fn home_folder() -> Option<PathBuf> {
    etcetera::home_dir().ok()
}

/// Up to `most` names, without hidden ones. Those of folders come first, and end in a separator.
pub fn names_in(folder: &str, most: usize) -> Vec<String> {
    let Ok(entries) = fs::read_dir(if folder.is_empty() { "." } else { folder }) else { return Vec::new() };
    let mut folders = Vec::new();
    let mut files = Vec::new();
    for entry in entries.flatten().take(most) {
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        }
        if entry.path().is_dir() {
            folders.push(name);
        } else {
            files.push(name);
        }
    }
    folders.sort();
    files.sort();
    folders.into_iter().map(|name| format!("{name}{MAIN_SEPARATOR}")).chain(files).collect()
}

/// The file that `TRUSTSCOPE_STATUS` names.
pub fn status_file() -> Option<PathBuf> {
    std::env::var_os("TRUSTSCOPE_STATUS").map(PathBuf::from)
}

/// Renames it into place, so that a reader never sees half of it, but does not wait for the disk.
pub fn replace_quickly(path: &Path, text: &str) -> Result<()> {
    let draft = path.with_extension("draft");
    fs::write(&draft, text)?;
    Ok(fs::rename(&draft, path)?)
}
