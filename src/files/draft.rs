//! Replaces a file by its draft, the temporary file that holds the new contents. It copes with disks that cannot flush,
//! and with other programs that hold the file open.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::{PathPersistError, TempPath};

use crate::error::{Error, Result};

/// The drafts that this program has made, as files or as folders, and that may still be there.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes a draft by `make`, and takes note of it for [`remove_all`].
pub fn create<T: AsRef<Path>>(make: impl FnOnce(&tempfile::Builder) -> io::Result<T>) -> io::Result<T> {
    let mut unfinished = unfinished();
    let draft = make(tempfile::Builder::new().prefix(".trustscope-"))?;
    unfinished.retain(|earlier| earlier.exists());
    unfinished.push(draft.as_ref().into());
    Ok(draft)
}

/// Removes the drafts of a program that must end at once, and so will not drop them. No more can be made after this.
pub fn remove_all() {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        // Nobody is left to tell of a failure.
        let _ = if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
    }
    std::mem::forget(unfinished);
}

/// Waits until the contents are on the disk, as far as the disk can tell.
pub fn sync(file: &File) -> io::Result<()> {
    let mut outcome = file.sync_all();
    // On macOS, `sync_all` asks for a full flush, which network shares refuse. A plain one is the next best.
    #[cfg(unix)]
    if outcome.as_ref().is_err_and(is_unsupported) {
        outcome = rustix::fs::fsync(file).map_err(io::Error::from);
    }
    if outcome.as_ref().is_err_and(is_unsupported) {
        outcome = Ok(());
    }
    outcome
}

/// Returns whether the disk does not support the operation at all, as opposed to having tried it and failed.
fn is_unsupported(error: &io::Error) -> bool {
    let codes = cfg_select! {
        windows => {{
            use windows_sys::Win32::Foundation::{ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED};
            [ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED].map(u32::cast_signed)
        }}
        target_family = "wasm" => { [] }
        _ => {{
            use rustix::io::Errno;
            [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::INVAL, Errno::NOSYS].map(Errno::raw_os_error)
        }}
    };
    error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Returns whether the error means that another program has the file open. Windows then refuses to replace it, and
/// reports a denied access or a sharing violation. A lack of permission is a denied access too, but as a rule that
/// shows earlier, when the draft is made.
fn is_held_open(error: &io::Error) -> bool {
    cfg_select! {
        windows => {{
            use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
            matches!(error.raw_os_error().map(i32::cast_unsigned), Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION))
        }}
        // On other systems, a Windows network share reports an open file as busy.
        _ => error.kind() == io::ErrorKind::ResourceBusy,
    }
}

/// Moves the draft to `destination`, and tries again a few times if that is held open. An error gives the draft back.
pub fn replace(draft: TempPath, destination: &Path) -> Result<(), PathPersistError> {
    // A virus scanner or a search index holds a file only for a moment.
    const PAUSES: [Duration; 3] = [Duration::from_millis(10), Duration::from_millis(40), Duration::from_millis(150)];
    let mut outcome = draft.persist(destination);
    for pause in PAUSES {
        match outcome {
            Err(failed) if is_held_open(&failed.error) => {
                std::thread::sleep(pause);
                outcome = failed.path.persist(destination);
            }
            _ => break,
        }
    }
    outcome
}

/// Like [`replace`], but where that fails, the draft is kept beside `destination`. The error says under which name.
pub fn replace_or_keep(draft: TempPath, destination: &Path) -> Result<()> {
    let Err(failed) = replace(draft, destination) else { return Ok(()) };
    let cause = if is_held_open(&failed.error) {
        "Cannot replace the file. It seems that another program has it open, such as a player or a spreadsheet.".into()
    } else {
        format!("Cannot replace the file: {}.", failed.error)
    };
    let spare_name = free_name_beside(destination);
    let kept_as = match failed.path.persist_noclobber(&spare_name) {
        Ok(()) => spare_name,
        // Another program holds the draft itself open, so it stays under its temporary name.
        Err(PathPersistError { mut path, .. }) if path.is_file() => {
            path.disable_cleanup(true);
            unfinished().retain(|draft| *draft != *path);
            path.to_path_buf()
        }
        Err(_) => return Err(Error::new(format!("{cause} Nothing on disk was changed."))),
    };
    Err(Error::new(format!("{cause} The new one is kept beside it as {}.", super::file_name(&kept_as))))
}

/// The first of "talk (2).mp4", "talk (3).mp4" and so on that nothing has.
pub fn free_name_beside(path: &Path) -> PathBuf {
    let mut number = 2;
    loop {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!(" ({number})"));
        let candidate = path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default());
        if candidate.symlink_metadata().is_err() {
            return candidate;
        }
        number += 1;
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_flushed_is_no_failure_but_a_full_disk_is() {
        let device = File::create("/dev/null").unwrap();
        assert!(device.sync_all().is_err() && sync(&device).is_ok());
        assert!(is_unsupported(&rustix::io::Errno::NOTSUP.into()));
        assert!(!is_unsupported(&rustix::io::Errno::NOSPC.into()) && !is_unsupported(&rustix::io::Errno::IO.into()));
    }
}
