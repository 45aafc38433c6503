//! Reads a file from disk, within the limit of its size.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::check_size;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_FILE_BYTES;

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// Returns what is equal for two paths that lead to the same file, even if they are spelt differently.
pub fn identity(path: &Path) -> Option<PathBuf> {
    std::fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok()
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    ensure(!path.is_dir(), || "This is a folder, not a file.")?;
    let file = File::open(path).map_err(|error| Error::new(format!("Cannot open the file: {error}")))?;
    let length = file.metadata()?.len();
    check_size(length)?;
    let mut bytes = Vec::with_capacity(length as usize);
    // The read is limited too, because a pipe does not report its length.
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}
