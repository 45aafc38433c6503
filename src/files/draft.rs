//! Puts a finished draft in the place of its file, on disks that cannot do everything and under programs that hold files.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{PathPersistError, TempPath};

use crate::error::{Error, Result};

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

/// As opposed to a disk that tried, and failed.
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

/// Windows replaces no file that another program has open. It calls that a denied access, or a sharing violation.
/// A lack of permission is a denied access too, but that shows earlier as a rule, when the draft is made.
fn is_held_open(error: &io::Error) -> bool {
    cfg_select! {
        windows => {{
            use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
            matches!(error.raw_os_error().map(i32::cast_unsigned), Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION))
        }}
        // A share of a Windows server says the same in this way.
        _ => error.kind() == io::ErrorKind::ResourceBusy,
    }
}

/// An error gives the draft back.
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
        // It is the draft itself that is held, so it stays under its own name.
        Err(PathPersistError { mut path, .. }) if path.is_file() => {
            path.disable_cleanup(true);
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
