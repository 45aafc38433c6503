//! Finds the program for browsers, of which interactive pages are made.

use std::path::{Path, PathBuf};

use super::platform::{Storage, page_program, paths};
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::pausable::AtOnce;
use crate::scene::PageFile;

pub const HOW_TO_GET_IT: &str = "An interactive page needs trustscope.html, the program for browsers. Each download of \
    trustscope has it. To make it from the source, run \"scripts/package web\", which writes it into the folder dist.";

/// Returns the program that came with this one, or else the one that the user has `chosen`.
pub async fn load(chosen: Option<PathBuf>) -> Result<PageFile> {
    if page_program::is_bundled() {
        return page_program::bundled().await;
    }
    match chosen {
        Some(path) if paths::is_file(&path) => PageFile::read_program(&path),
        Some(path) => Err(Error::new(format!("{} is no longer there. {HOW_TO_GET_IT}", path.display()))),
        None => Err(Error::new(HOW_TO_GET_IT)),
    }
}

/// Returns why [`load`] would fail, as far as another choice of the user's could mend that.
pub fn why_missing(settings: &Settings) -> Option<Error> {
    if page_program::is_bundled() { None } else { load(settings.page_program.clone()).at_once().err() }
}

/// Checks the program, and keeps its place for the next time.
pub fn choose(path: &Path, settings: &mut Settings) -> Result<PageFile> {
    let program = PageFile::read_program(path)?;
    settings.page_program = Some(paths::absolute(path)?);
    Ok(program)
}

/// Returns the program for the command line, which shares the window's settings.
pub fn named_or_known(named: Option<&Path>) -> Result<PageFile> {
    let storage = Storage::of_user();
    let mut settings = Settings::load(&storage);
    let Some(path) = named else {
        let advice = |error| Error::new(format!("{error} Name it with --program, and its place is remembered."));
        return load(settings.page_program).at_once().map_err(advice);
    };
    let program = choose(path, &mut settings)?;
    // The page can be written all the same where no settings can be kept.
    let _ = settings.save(&storage);
    Ok(program)
}
