//! What is asked of the system's own file dialog, and how it answers.

use std::path::PathBuf;

use bevy::prelude::Resource;

pub use super::system::file_dialog::ask;

#[derive(Resource)]
pub struct SystemDialog {
    /// Until it turns out that there is none.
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
    /// With the name to suggest.
    NewFile(String),
    Folder,
}

pub enum Choice {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}
