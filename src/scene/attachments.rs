//! The clips and pictures of a scene as a whole: finding them, saving them with it, and leaving them out.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use super::{Scene, Step};
use crate::error::Result;
use crate::media::{Attachment, AttachmentKind, Source};
use crate::words::{count, reading_seconds, shorten};

/// The sentence of [`Scene::missing_attachments`] begins with these words.
pub const FOLDER_LACKS: &str = "The scene's folder lacks";

impl Step {
    pub fn attachment(&self) -> Option<(&Attachment, AttachmentKind)> {
        match self {
            Self::Say(clip, _) => Some((clip, AttachmentKind::Clip)),
            Self::Picture(picture, _) | Self::Title(.., Some(picture)) => Some((picture, AttachmentKind::Picture)),
            _ => None,
        }
    }

    pub fn attachment_mut(&mut self) -> Option<&mut Attachment> {
        match self {
            Self::Say(attachment, _) | Self::Picture(attachment, _) | Self::Title(.., Some(attachment)) => {
                Some(attachment)
            }
            _ => None,
        }
    }

    /// Returns whether this step begins only when the clip of an earlier `Say` is over.
    pub fn waits_for_voice(&self) -> bool {
        matches!(self, Self::Say(..) | Self::Caption(_) | Self::Title(..) | Self::Wait)
    }
}

/// Returns how many there are of each kind, as in "2 clips and 1 picture". It returns none if there are none.
pub fn attachments_in_words(kinds: impl IntoIterator<Item = AttachmentKind>) -> Option<String> {
    let kinds: Vec<AttachmentKind> = kinds.into_iter().collect();
    let mut parts = Vec::new();
    for kind in [AttachmentKind::Clip, AttachmentKind::Picture] {
        let number = kinds.iter().filter(|&&other| other == kind).count();
        parts.extend((number > 0).then(|| count(number, kind.noun())));
    }
    (!parts.is_empty()).then(|| parts.join(" and "))
}

impl Scene {
    /// Returns the attachment of each step that has one.
    pub fn attachments(&self) -> impl Iterator<Item = (&Attachment, AttachmentKind)> {
        self.script.iter().filter_map(Step::attachment)
    }

    pub fn has_voice(&self) -> bool {
        self.attachments().any(|(_, kind)| kind == AttachmentKind::Clip)
    }

    /// Returns a sentence that names the clips and pictures whose files are not there. A browser misses no clip, since
    /// it has no sound.
    pub fn missing_attachments(&self) -> Option<String> {
        let is_needed = |kind| kind == AttachmentKind::Picture || !cfg!(target_family = "wasm");
        let missing = self.attachments().filter(|(attachment, kind)| is_needed(*kind) && !attachment.is_found());
        let missing: BTreeMap<&str, AttachmentKind> = missing.map(|(it, kind)| (it.name(), kind)).collect();
        let how_many = attachments_in_words(missing.values().copied())?;
        if cfg!(target_family = "wasm") {
            return Some(format!("{how_many} cannot be shown, since a browser does not read the scene's folder."));
        }
        let names: Vec<String> = missing.keys().take(3).map(|name| shorten(name, 60)).collect();
        let more = if missing.len() > names.len() { " and more" } else { "" };
        Some(format!("{FOLDER_LACKS} {how_many}: {}{more}.", names.join(", ")))
    }

    /// Tells the attachments of a scene that was just parsed where to look for their contents, by their names.
    pub fn with_sources(mut self, sources_of: impl Fn(&str) -> Vec<Source>) -> Self {
        // Steps that name the same file share what is read of it.
        let mut by_name: HashMap<String, Attachment> = HashMap::new();
        for attachment in Arc::make_mut(&mut self.script).iter_mut().filter_map(Step::attachment_mut) {
            let name = attachment.name();
            *attachment = by_name.entry(name.into()).or_insert_with(|| Attachment::new(name, sources_of(name))).clone();
        }
        self
    }

    /// Like [`Self::with_sources`], for a scene that was read from this file.
    pub fn with_attachments_beside(self, path: &Path) -> Self {
        let folder = std::path::absolute(path).ok().and_then(|path| Some(path.parent()?.to_owned()));
        self.with_sources(|_| vec![Source::InFolder(folder.clone().unwrap_or_default())])
    }

    /// Copies the attachments into `folder`, and returns the scene that names those copies. One that is missing keeps
    /// its name, so that it can still be put there.
    pub(super) fn with_attachments_saved_into(&self, folder: &Path) -> Result<Self> {
        let mut scene = self.clone();
        for attachment in Arc::make_mut(&mut scene.script).iter_mut().filter_map(Step::attachment_mut) {
            if attachment.is_found() {
                *attachment = attachment.saved_into(folder)?;
            } else {
                attachment.expect_in(folder);
            }
        }
        Ok(scene)
    }

    /// Returns each picture by its name, in the form that an interactive page carries.
    pub(super) fn pictures_to_carry(&self) -> Result<BTreeMap<String, Arc<str>>> {
        let mut pictures = BTreeMap::new();
        for (picture, _) in self.attachments().filter(|(_, kind)| *kind == AttachmentKind::Picture) {
            pictures.insert(picture.name().to_owned(), picture.bitmap()?.to_base64().into());
        }
        Ok(pictures)
    }

    /// Returns the scene with no `Say`. A caption that only its voice and gestures kept on screen gets a pause to be
    /// read in.
    pub fn without_voice(mut self) -> Self {
        let mut steps = Vec::new();
        let mut caption = "";
        for (place, step) in self.script.iter().enumerate() {
            match step {
                Step::Say(..) => {
                    let next = self.script[place + 1..]
                        .iter()
                        .find(|it| it.waits_for_voice() || (it.takes_time() && !it.is_gesture()));
                    if matches!(next, Some(Step::Caption(_) | Step::Title(..))) {
                        steps.push(Step::Pause(reading_seconds(caption).ceil()));
                    }
                }
                Step::Caption(text) => {
                    caption = text;
                    steps.push(step.clone());
                }
                _ => steps.push(step.clone()),
            }
        }
        self.script = Arc::new(steps);
        self
    }

    /// Returns the scene with neither clips nor pictures, as a link holds it.
    pub fn without_attachments(self) -> Self {
        let mut scene = self.without_voice();
        for step in Arc::make_mut(&mut scene.script) {
            match step {
                Step::Title(.., picture) => *picture = None,
                Step::Picture(_, seconds) => *step = Step::Pause(*seconds),
                _ => {}
            }
        }
        scene
    }
}
