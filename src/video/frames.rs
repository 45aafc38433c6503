//! Writes a folder of numbered PNG files, and a WAV file for a voice. They are made in a temporary folder, and moved in
//! once all are done.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{TempDir, TempPath};

use super::{Encoder, Soundtrack};
use crate::error::{Error, Result, all_of, ensure};
use crate::files::draft;
use crate::media::sound::{RATE, write_wav};
use crate::picture::Pixels;

pub const SOUND_FILE: &str = "frames.wav";

pub struct Frames {
    folder: PathBuf,
    draft: TempDir,
    count: u32,
    has_sound: bool,
    previous: Option<(Arc<Pixels>, Vec<u8>)>,
}

pub fn name(index: u32) -> String {
    format!("frame-{index:06}.png")
}

fn failure(folder: &Path, error: &std::io::Error) -> Error {
    Error::new(format!("Cannot write frames there: {error}.")).in_file(folder)
}

impl Frames {
    pub fn create(folder: &Path, sound: Option<Soundtrack>) -> Result<Self> {
        // The path loses its closing slash, so that a plain file of that name is noticed.
        let folder: PathBuf = std::path::absolute(folder)?.components().collect();
        let nearest = folder.ancestors().find(|path| path.exists()).unwrap_or(&folder);
        ensure(nearest.is_dir(), || "This is a file, not a folder.").map_err(|error| error.in_file(nearest))?;
        let draft = draft::create(|builder| builder.tempdir_in(nearest)).map_err(|error| failure(&folder, &error))?;
        let has_sound = sound.is_some();
        if let Some(mut sound) = sound {
            let file = File::create(draft.path().join(SOUND_FILE)).map_err(|error| failure(&folder, &error))?;
            let seconds = std::iter::repeat_with(|| sound.read(RATE as usize));
            write_wav(BufWriter::new(file), RATE, seconds.take_while(|second| second.as_deref() != Ok(&[])))?;
        }
        Ok(Self { folder, draft, count: 0, has_sound, previous: None })
    }
}

impl Encoder for Frames {
    fn add(&mut self, frame: &Arc<Pixels>) -> Result<()> {
        let png = match self.previous.take().filter(|(previous, _)| Arc::ptr_eq(previous, frame)) {
            Some((_, png)) => png,
            None => frame.to_png()?,
        };
        fs::write(self.draft.path().join(name(self.count)), &png).map_err(|error| failure(&self.folder, &error))?;
        self.previous = Some((frame.clone(), png));
        self.count += 1;
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<()> {
        fs::create_dir_all(&self.folder).map_err(|error| failure(&self.folder, &error))?;
        let mut outcomes = Vec::new();
        // Every frame is tried, so that one which a viewer holds open costs none of the others.
        for name in (0..self.count).map(name).chain(self.has_sound.then(|| SOUND_FILE.into())) {
            let path = self.folder.join(&name);
            let file = TempPath::try_from_path(self.draft.path().join(&name))?;
            outcomes.push(draft::replace_or_keep(file, &path).map_err(|error| error.in_file(&path)));
        }
        // Leftover frames of an earlier, longer sequence are removed, or they would be taken for part of this one.
        for stale in (self.count..).map(|index| self.folder.join(name(index))).take_while(|stale| stale.is_file()) {
            outcomes.push(fs::remove_file(&stale).map_err(|error| failure(&stale, &error)));
        }
        all_of(outcomes)
    }
}
