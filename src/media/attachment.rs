//! A file that a step of a script names.

use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Bitmap;
use super::sound::Clip;
use crate::error::{Error, Result, ensure};
use crate::files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttachmentKind {
    Clip,
    Picture,
}

impl AttachmentKind {
    /// Tells the kind by the ending of the file's name.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = files::extension(path);
        [Self::Clip, Self::Picture].into_iter().find(|kind| kind.extensions().contains(&&*extension))
    }

    /// Opus cannot be read, but is listed so that the user is told that, and not that it is no network file.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Clip => &["wav", "mp3", "m4a", "flac", "ogg", "oga", "opus"],
            Self::Picture => &["png", "jpg", "jpeg"],
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Clip => "clip",
            Self::Picture => "picture",
        }
    }

    /// Fails unless the file's name has one of this kind's endings.
    pub fn check_name(self, path: &Path) -> Result<()> {
        ensure(Self::of(path) == Some(self), || match self {
            Self::Clip => "A clip is a .wav, .mp3, .m4a, .flac or .ogg file.",
            Self::Picture => "A picture is a .png, .jpg or .jpeg file.",
        })
    }
}

/// A place where an attachment's contents may be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// The file of the attachment's name, within this folder of a scene.
    InFolder(PathBuf),
    /// A copy that this program has made.
    Copy(PathBuf),
    /// The contents themselves, in Base64, as an interactive page carries a picture.
    Carried(Arc<str>),
}

/// A scene's file holds only the name. In memory, the attachment knows where its contents are too, so they go wherever
/// its step goes: into the undo history, into work that is put aside, and into an export.
#[derive(Clone)]
pub struct Attachment {
    /// A path from the scene's folder, with `/` between its parts.
    name: Arc<str>,
    /// All clones share this.
    known: Arc<Mutex<Known>>,
}

#[derive(Default)]
struct Known {
    /// The first is where it came from, and each save adds one. The latest that is still there is used.
    sources: Vec<Source>,
    /// What was last read, with the version that it was read from.
    contents: Option<(Version, Result<Contents>)>,
}

#[derive(Clone)]
enum Contents {
    Clip(Arc<Clip>),
    Picture(Arc<Bitmap>),
}

/// A file's length and its time of change. What a page carries has neither, and never changes.
type Version = Option<(u64, Option<SystemTime>)>;

/// Where the contents are right now.
pub(super) enum Location {
    File(PathBuf),
    Carried(Arc<str>),
}

impl Location {
    fn version(&self) -> Version {
        let Self::File(path) = self else { return None };
        path.metadata().ok().map(|found| (found.len(), found.modified().ok()))
    }

    pub(super) fn bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::File(path) => files::read_bytes(path),
            Self::Carried(text) => BASE64.decode(&**text).map_err(|_| Error::new("The page's copy of it is damaged.")),
        }
    }
}

impl Attachment {
    pub fn new(name: &str, sources: Vec<Source>) -> Self {
        Self { name: name.into(), known: Arc::new(Mutex::new(Known { sources, contents: None })) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The last part of the name.
    pub fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or_default()
    }

    pub fn sources(&self) -> Vec<Source> {
        self.known().sources.clone()
    }

    /// Notes a further copy of the same contents, which serves if the earlier ones are deleted.
    pub(super) fn add_source(&self, source: Source) {
        let sources = &mut self.known().sources;
        if sources.last() != Some(&source) {
            sources.push(source);
        }
    }

    /// Notes that the scene now lies in this folder, where the user may put a missing file back.
    pub fn expect_in(&self, folder: &Path) {
        self.add_source(Source::InFolder(folder.into()));
    }

    /// Returns the same contents under another name, for a scene's file to be written with.
    pub(super) fn renamed(&self, name: &str) -> Self {
        Self { name: name.into(), known: self.known.clone() }
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether its file is there. The file may still be unreadable.
    pub fn is_found(&self) -> bool {
        self.find().is_ok()
    }

    pub(super) fn find(&self) -> Result<Location> {
        let name = Path::new(&*self.name);
        // A backslash and a colon mean a folder and a drive on Windows, and a scene must read alike everywhere.
        let stays_within = name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        ensure(
            stays_within && !self.name.contains(['\\', ':']),
            || "A scene reads only from its own folder and below. Write the path from there, with / between its parts.",
        )?;
        // Saving copies the file, so a scene must not be able to name just any.
        ensure(AttachmentKind::of(name).is_some(), || "This is neither a clip nor a picture, by its name's ending.")?;
        let mut cause = Error::new("The file did not come with the scene.");
        for source in self.sources().into_iter().rev() {
            let file = match source {
                Source::Carried(text) => return Ok(Location::Carried(text)),
                Source::Copy(path) => existing_file(&path),
                Source::InFolder(folder) => file_within(&folder, name),
            };
            match file {
                Ok(path) => return Ok(Location::File(path)),
                Err(error) => cause = error,
            }
        }
        Err(cause)
    }

    /// Returns whether [`Self::clip`] and [`Self::bitmap`] will answer without reading the file.
    pub fn is_read(&self) -> bool {
        self.find().map_or(true, |found| self.contents_read_from(found.version()).is_some())
    }

    fn contents_read_from(&self, version: Version) -> Option<Result<Contents>> {
        self.known().contents.clone().filter(|(read, _)| *read == version).map(|(_, contents)| contents)
    }

    /// Reads the file, unless it is as it was at the last reading.
    fn contents(&self, kind: AttachmentKind) -> Result<(Contents, Location)> {
        let found = self.find()?;
        kind.check_name(Path::new(&*self.name))?;
        let version = found.version();
        let contents = self.contents_read_from(version).unwrap_or_else(|| match (kind, &found) {
            (AttachmentKind::Clip, Location::File(path)) => Ok(Contents::Clip(Clip::measure(path)?.into())),
            (AttachmentKind::Clip, Location::Carried(_)) => Err(Error::new("A page carries no sound.")),
            (AttachmentKind::Picture, _) => Ok(Contents::Picture(Bitmap::decode(&found.bytes()?)?.into())),
        });
        self.known().contents = Some((version, contents.clone()));
        Ok((contents?, found))
    }

    /// Returns what is known of the clip, and the file to play it from. An error names the clip.
    pub fn clip(&self) -> Result<(Arc<Clip>, PathBuf)> {
        match self.contents(AttachmentKind::Clip) {
            Ok((Contents::Clip(clip), Location::File(path))) => Ok((clip, path)),
            Ok(_) => Err(self.named(Error::new("This is no clip."))),
            Err(error) => Err(self.named(error)),
        }
    }

    /// An error names the picture.
    pub fn bitmap(&self) -> Result<Arc<Bitmap>> {
        match self.contents(AttachmentKind::Picture) {
            Ok((Contents::Picture(bitmap), _)) => Ok(bitmap),
            Ok(_) => Err(self.named(Error::new("This is no picture."))),
            Err(error) => Err(self.named(error)),
        }
    }

    pub fn named(&self, error: Error) -> Error {
        error.in_file(Path::new(&*self.name))
    }
}

/// Returns the path with its symbolic links resolved. A pipe or a device is refused, since reading it may never end.
fn existing_file(path: &Path) -> Result<PathBuf> {
    let path = path.canonicalize().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => Error::new("The file is missing."),
        _ => Error::new(format!("Cannot open the file: {error}.")),
    })?;
    ensure(path.is_file(), || "This is not a file.")?;
    Ok(path)
}

fn file_within(folder: &Path, name: &Path) -> Result<PathBuf> {
    ensure(
        !cfg!(target_family = "wasm"),
        || "A browser cannot fetch it. An interactive page that is exported on the desktop carries its pictures.",
    )?;
    let path = existing_file(&folder.join(name))?;
    ensure(path.starts_with(folder.canonicalize()?), || "This is a link that leads out of the scene's folder.")?;
    Ok(path)
}

/// Two are equal if they have the same name and came from the same place, whatever copies have been made since.
impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        let origin = |attachment: &Self| attachment.known().sources.first().cloned();
        self.name == other.name && (Arc::ptr_eq(&self.known, &other.known) || origin(self) == origin(other))
    }
}

impl fmt::Debug for Attachment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(out)
    }
}

impl Serialize for Attachment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Attachment {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self::new(&String::deserialize(deserializer)?, Vec::new()))
    }
}
