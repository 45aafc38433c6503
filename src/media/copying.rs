//! Takes new files in, and puts a scene's files beside it. No file that is there already is ever replaced.

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::Path;

use super::attachment::Location;
use super::sound::Clip;
use super::{Attachment, AttachmentKind, Bitmap, Source};
use crate::error::{Error, Result, ensure};
use crate::files::{self, Output};
use crate::words::file_stem_of;

/// A file's name ends in this many digits of the hash of its contents.
const MARK_LENGTH: usize = 8;

impl Attachment {
    /// Checks the user's file and copies it into `store`, the program's own folder for what is not saved yet.
    pub fn take_in(path: &Path, kind: AttachmentKind, store: &Path) -> Result<Self> {
        let check = || {
            kind.check_name(path)?;
            ensure(path.is_file(), || "There is no such file.")?;
            match kind {
                AttachmentKind::Clip => Clip::measure(path).map(drop),
                AttachmentKind::Picture => Bitmap::decode(&files::read_bytes(path)?).map(drop),
            }
        };
        check().map_err(|error| error.in_file(path))?;
        Self::stored(&Location::File(path.into()), &files::file_name(path), kind, store)
    }

    /// Keeps the bytes of a WAV file in `store`, under a name that is made of the words that are spoken in it.
    pub fn of_speech(wav: &[u8], words: &str, store: &Path) -> Result<Self> {
        fs::create_dir_all(store)?;
        let mut draft = tempfile::NamedTempFile::new_in(store)?;
        io::copy(&mut &*wav, &mut draft)?;
        let file_name = format!("{}.wav", file_stem_of(words).unwrap_or("clip".into()));
        Self::stored(&Location::File(draft.path().into()), &file_name, AttachmentKind::Clip, store)
    }

    fn stored(contents: &Location, file_name: &str, kind: AttachmentKind, store: &Path) -> Result<Self> {
        let file_name = unique_name(Path::new(file_name), &contents.digest()?);
        let copy = store.join(&file_name);
        fs::create_dir_all(store).map_err(|error| Error::from(error).in_file(store))?;
        contents.copy_to(&copy)?;
        let folder = match kind {
            AttachmentKind::Clip => "voice",
            AttachmentKind::Picture => "pictures",
        };
        Ok(Self::new(&format!("{folder}/{file_name}"), vec![Source::Copy(copy)]))
    }

    /// Returns the file's name without the mark that [`unique_name`] has given it.
    pub fn label(&self) -> String {
        let is_mark = |mark: &str| mark.len() == MARK_LENGTH && mark.bytes().all(|digit| digit.is_ascii_hexdigit());
        let (stem, extension) = self.file_name().rsplit_once('.').unwrap_or_default();
        match stem.rsplit_once('-') {
            Some((words, mark)) if is_mark(mark) => format!("{words}.{extension}"),
            _ => self.file_name().into(),
        }
    }

    /// Makes sure that a scene in `folder` will find the contents, and returns the attachment that it must name for
    /// that. If another file has this name there, that is one with another name.
    pub fn saved_into(&self, folder: &Path) -> Result<Self> {
        let contents = self.find().map_err(|error| self.named(error))?;
        let mut name = self.name().to_owned();
        if folder.join(&name).symlink_metadata().is_ok() && !contents.is_same_as(&folder.join(&name))? {
            let subfolder = &self.name()[..self.name().len() - self.file_name().len()];
            name = format!("{subfolder}{}", unique_name(Path::new(self.file_name()), &contents.digest()?));
        }
        // That is taken too only if the user has changed the program's earlier copy.
        while folder.join(&name).symlink_metadata().is_ok() && !contents.is_same_as(&folder.join(&name))? {
            let (stem, extension) = name.rsplit_once('.').unwrap_or_default();
            name = format!("{stem}+.{extension}");
        }
        let path = folder.join(&name);
        let nearest = path.ancestors().find_map(|ancestor| ancestor.canonicalize().ok()).unwrap_or_default();
        ensure(
            nearest.starts_with(folder.canonicalize()?),
            || "This leads out of the scene's folder by a link, and so the scene could not read it.",
        )
        .map_err(|error| error.in_file(&path))?;
        if !path.exists() {
            let subfolder = path.parent().unwrap_or(folder);
            fs::create_dir_all(subfolder)
                .map_err(|error| Error::new(format!("Cannot make the folder: {error}.")).in_file(subfolder))?;
            contents.copy_to(&path)?;
            contents.give_time_of_change_to(&path);
        }
        self.add_source(Source::Copy(path.canonicalize()?));
        Ok(self.renamed(&name))
    }
}

/// Returns a file name that is safe on every system, and that only these contents have.
fn unique_name(name: &Path, digest: &blake3::Hash) -> String {
    let mark = format!("-{}", &digest.to_hex()[..MARK_LENGTH]);
    let stem = name.file_stem().unwrap_or_default().to_string_lossy();
    let stem = file_stem_of(stem.trim_end_matches(&mark)).unwrap_or("file".into());
    format!("{stem}{mark}.{}", files::extension(name))
}

impl Location {
    fn reader(&self) -> Result<Box<dyn Read>> {
        Ok(match self {
            Self::File(path) => Box::new(File::open(path).map_err(|error| Error::from(error).in_file(path))?),
            Self::Carried(_) => Box::new(Cursor::new(self.bytes()?)),
        })
    }

    fn digest(&self) -> Result<blake3::Hash> {
        let (mut reader, mut hasher) = (self.reader()?, blake3::Hasher::new());
        let mut piece = vec![0; 1 << 16];
        loop {
            match reader.read(&mut piece)? {
                0 => return Ok(hasher.finalize()),
                count => hasher.update(&piece[..count]),
            };
        }
    }

    fn is_same_as(&self, path: &Path) -> Result<bool> {
        if matches!(self, Self::File(own) if files::identity(own) == files::identity(path)) {
            return Ok(true);
        }
        Ok(path.is_file() && self.digest()? == Self::File(path.into()).digest()?)
    }

    fn copy_to(&self, path: &Path) -> Result<()> {
        let mut output = Output::create(path)?;
        io::copy(&mut self.reader()?, &mut output)?;
        output.commit()
    }

    /// With the same length and time, the copy counts as the same version, and is not read again. If the time cannot be
    /// set, it is merely read once more.
    fn give_time_of_change_to(&self, copy: &Path) {
        if let Self::File(path) = self
            && let Ok(time) = path.metadata().and_then(|found| found.modified())
        {
            let _ = File::options().write(true).open(copy).and_then(|file| file.set_modified(time));
        }
    }
}
