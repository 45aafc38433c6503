//! The program for browsers that a download carries beside this one.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::scene::PageFile;

/// The second place is that in a Mac's bundle.
const PLACES: [&str; 2] = ["trustscope.html", "../Resources/trustscope.html"];

fn path() -> Option<PathBuf> {
    // The program may have been started by a link to it.
    let program = std::env::current_exe().and_then(std::fs::canonicalize).ok()?;
    PLACES.iter().map(|place| program.with_file_name(place)).find(|path| path.is_file())
}

pub fn is_bundled() -> bool {
    path().is_some()
}

pub async fn bundled() -> Result<PageFile> {
    PageFile::read_program(&path().ok_or_else(|| Error::new("trustscope.html is no longer beside the program."))?)
}
