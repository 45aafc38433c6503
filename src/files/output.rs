//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::draft;
use crate::error::{Error, Result};

/// A file being written. Dropping it without [`Output::commit`] leaves the destination as it was.
pub struct Output {
    writer: BufWriter<File>,
    /// The temporary file that will replace the destination. A pipe or a device has none, since it cannot be replaced
    /// and so is written directly.
    draft: Option<Draft>,
    /// The path as the user wrote it, for messages.
    destination: PathBuf,
    /// The pipe or device, while `writer` is a temporary file that stands in for it.
    pipe: Option<BufWriter<File>>,
}

struct Draft {
    path: TempPath,
    /// The destination, with its symbolic links resolved.
    replaces: PathBuf,
}

impl Output {
    /// Fails now, before any work is spent, where the destination cannot be written.
    pub fn create(path: &Path) -> Result<Self> {
        Self::open(path).map_err(|error| failure(path, &error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(found) if found.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            Some(found) if !found.is_file() => {
                return Ok(Self {
                    writer: BufWriter::new(File::create(path)?),
                    draft: None,
                    destination: path.into(),
                    pipe: None,
                });
            }
            _ => {}
        }
        if path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) || path.file_name().is_none() {
            return Err(io::Error::other("it needs a file name"));
        }
        // Through a symbolic link, replace the file and keep the link.
        let replaces = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = replaces.parent().unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::other(format!("the folder {} does not exist", folder.display())));
        }
        let draft = draft::create(|builder| builder.make_in(folder, |path| File::create_new(path)))?;
        let (file, draft) = draft.into_parts();
        if let Some(existing) = existing {
            // Memory sticks and some network shares have no permissions to set.
            let _ = file.set_permissions(existing.permissions());
        }
        let draft = Some(Draft { path: draft, replaces });
        Ok(Self { writer: BufWriter::new(file), draft, destination: path.into(), pipe: None })
    }

    /// Makes [`Self::overwrite`] possible, even where the destination is a pipe.
    #[cfg(feature = "mp4")]
    pub fn for_overwriting(mut self) -> Result<Self> {
        if self.draft.is_none() {
            let stand_in = tempfile::tempfile().map_err(|error| failure(&self.destination, &error))?;
            self.pipe = Some(std::mem::replace(&mut self.writer, BufWriter::new(stand_in)));
        }
        Ok(self)
    }

    #[cfg(feature = "mp4")]
    pub fn overwrite(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
        let written = self.writer.seek(io::SeekFrom::Start(offset)).and_then(|_| self.writer.write_all(bytes));
        written.map_err(|error| failure(&self.destination, &error))
    }

    /// Where the destination cannot be replaced, the finished file is kept beside it, and the error says so.
    pub fn commit(self) -> Result<()> {
        let destination = self.destination.clone();
        match self.finish() {
            Ok(Some(draft)) => {
                draft::replace_or_keep(draft.path, &draft.replaces).map_err(|error| error.in_file(&destination))
            }
            Ok(None) => Ok(()),
            Err(error) => Err(failure(&destination, &error)),
        }
    }

    /// Writes out what is buffered, and closes the file.
    fn finish(mut self) -> io::Result<Option<Draft>> {
        self.writer.flush()?;
        if let Some(pipe) = &mut self.pipe {
            self.writer.rewind()?;
            io::copy(self.writer.get_mut(), pipe)?;
            pipe.flush()?;
        }
        if self.draft.is_some() {
            draft::sync(self.writer.get_ref())?;
        }
        Ok(self.draft)
    }

    /// Writes all of the contents, and commits.
    pub fn fill(mut self, contents: impl AsRef<[u8]>) -> Result<()> {
        self.writer.write_all(contents.as_ref()).map_err(|error| failure(&self.destination, &error))?;
        self.commit()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| io::Error::new(error.kind(), failure(&self.destination, &error)))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes one of the program's settings or recovery files. These are written again and again, so unlike
/// [`Output::commit`], a failure keeps no copy beside them.
pub fn write_own_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let write = || {
        let mut output = Output::open(path)?;
        output.writer.write_all(contents.as_ref())?;
        let Some(draft) = output.finish()? else { return Ok(()) };
        draft::replace(draft.path, &draft.replaces).map_err(|failed| failed.error)
    };
    write().map_err(|error| failure(path, &error))
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::new(format!("Cannot write the file: {error}. Nothing on disk was changed.")).in_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::write_file;

    #[test]
    fn an_abandoned_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.ron");
        write_file(&path, "old").unwrap();
        let mut output = Output::create(&path).unwrap();
        output.write_all(&[b'x'; 100_000]).unwrap();
        drop(output);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_finished_file_that_cannot_take_its_place_is_kept_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("talk.v1.mp4");
        write_file(&folder.path().join("talk.v1 (2).mp4"), "earlier").unwrap();
        let output = Output::create(&path).unwrap();
        fs::create_dir_all(path.join("in the way")).unwrap();
        assert!(output.fill("new").unwrap_err().to_string().contains("kept beside it as talk.v1 (3).mp4"));
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!([read("talk.v1 (2).mp4"), read("talk.v1 (3).mp4")], ["earlier", "new"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }

    #[test]
    fn a_read_only_file_is_kept_and_named() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.ron");
        write_file(&path, "old").unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(write_file(&path, "new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    }
}
