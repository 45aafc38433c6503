//! What is asked of the system's own file dialog, and how it answers.

use std::path::PathBuf;

use bevy::prelude::Resource;

pub use super::system::file_dialog::ask;

#[derive(Resource)]
pub struct SystemDialog {
    /// This is true until the system turns out to have no file dialog.
    pub is_available: bool,
}

pub struct Request {
    pub title: &'static str,
    pub folder: PathBuf,
    pub wanted: Wanted,
    /// Each with its name and its extensions.
    pub filters: Vec<(String, Vec<String>)>,
}

pub enum Wanted {
    ExistingFile,
    /// A file to write, with the name to suggest for it.
    NewFile(String),
    Folder,
}

pub enum Choice {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}
