//! Files where there is no disk, as in a browser: those that the user has handed in, and those that wait to be downloaded.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{check_size, file_name};
use crate::error::{Error, Result};

/// How many of the user's files are kept. One is not enough, since a table of edges and one of nodes are used together.
const MOST_KEPT: usize = 4;

thread_local! {
    /// The files that the user has picked or dropped, newest first.
    static HANDED_IN: RefCell<VecDeque<(PathBuf, Result<Vec<u8>>)>> = const { RefCell::new(VecDeque::new()) };
    static WRITTEN: RefCell<Vec<(String, Vec<u8>)>> = const { RefCell::new(Vec::new()) };
}

/// Keeps a file that the user has picked or dropped. `bytes` is `None` if it is too long, or could not be read.
pub fn keep(path: &Path, bytes: Option<Vec<u8>>, length: u64) {
    let contents = check_size(length).and_then(|()| bytes.ok_or_else(|| Error::new("The browser cannot read it.")));
    HANDED_IN.with_borrow_mut(|files| {
        files.push_front((path.into(), contents));
        files.truncate(MOST_KEPT);
    });
}

pub fn exists(path: &Path) -> bool {
    HANDED_IN.with_borrow(|files| files.iter().any(|(name, _)| name == path))
}

/// A file has no other name here than the one that it was handed in with.
pub fn identity(path: &Path) -> Option<PathBuf> {
    Some(path.into())
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    HANDED_IN.with_borrow(|files| match files.iter().find(|(name, _)| name == path) {
        Some((_, contents)) => contents.clone(),
        None => Err(Error::new("A page can read only the files that you pick or drop.")),
    })
}

/// Takes the files that wait to be downloaded, each as its name and its contents.
pub fn take_written() -> Vec<(String, Vec<u8>)> {
    WRITTEN.take()
}

/// A file being written. Dropping it without [`Output::commit`] downloads nothing.
pub struct Output {
    name: String,
    bytes: Vec<u8>,
}

impl Output {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { name: file_name(path), bytes: Vec::new() })
    }

    pub fn commit(self) -> Result<()> {
        WRITTEN.with_borrow_mut(|written| written.push((self.name, self.bytes)));
        Ok(())
    }

    /// Writes all of the contents, and commits.
    pub fn fill(mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(contents.as_ref())?;
        self.commit()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // Running out of memory would end the page.
        check_size((self.bytes.len() + bytes.len()) as u64).map_err(io::Error::other)?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
