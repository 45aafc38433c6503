//! Other programs' files: networks in, and networks and results out.
//!
//! A [`NetworkFile`] and [`ReadOptions`] give a [`Source`], or a question. That and [`ImportOptions`] give a scene.
//! Every reader fills a `Graph` and notes in it what it leaves unused. `check` then judges whether that is plausible.

mod check;
mod direction;
mod export;
mod formats;
mod graph;
mod import;
mod network_file;
mod options;
mod recognise;
mod results;
mod table;
#[cfg(test)]
mod tests;
mod unused;
mod workbook;

use std::path::Path;

pub use export::{NetworkFormat, export_network};
pub use import::{Import, ImportOptions, Source};
pub use network_file::{Interpretation, NetworkFile};
pub use options::{Format, ReadOptions, Unread};
pub use results::{Tables, write_run};
pub use table::{ColumnRole, TableView};

use crate::error::{Error, Result};
use crate::files;
use crate::scene::{CoursePart, PageFile, Scene};

/// What a file turned out to hold.
pub enum Opened {
    Scene(Box<Scene>),
    /// An interactive page, by the first of its scenes.
    InteractivePage(CoursePart),
    Network(NetworkFile),
}

/// Reads a scene or an interactive page, or takes the file for a network's.
pub fn open(path: &Path) -> Result<Opened> {
    files::read_bytes(path).and_then(|bytes| open_bytes(bytes, path)).map_err(|error| error.in_file(path))
}

fn open_bytes(bytes: Vec<u8>, path: &Path) -> Result<Opened> {
    let is_named_as_scene = files::extension(path) == "ron";
    let start = files::decode_start(&bytes);
    if is_named_as_scene || recognise::is_scene(&start) {
        let scene = Scene::parse(&files::decode(&bytes, None)?.text)?;
        return Ok(Opened::Scene(Box::new(scene.with_attachments_beside(path))));
    }
    if recognise::is_web_page(&start, &files::extension(path)) {
        let page = PageFile::recognise(files::decode(&bytes, None)?.text).ok_or_else(|| {
            Error::new("This web page holds no scene. One that File → Export → Interactive page has written does.")
        })?;
        return Ok(Opened::InteractivePage(CoursePart::first_of(page.course()?.into())));
    }
    NetworkFile::new(bytes, path).map(Opened::Network)
}
