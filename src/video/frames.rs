//! Writes a folder of numbered PNG files. They are made in a temporary folder, and moved in once all are done.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::{TempDir, TempPath};

use super::Encoder;
use crate::error::{Error, Result, all_of, ensure};
use crate::files::draft;
use crate::picture::Pixels;

pub struct Frames {
    folder: PathBuf,
    draft: TempDir,
    count: u32,
    previous: Option<(Arc<Pixels>, Vec<u8>)>,
}

pub fn name(index: u32) -> String {
    format!("frame-{index:06}.png")
}

fn failure(folder: &Path, error: &std::io::Error) -> Error {
    Error::new(format!("Cannot write frames there: {error}.")).in_file(folder)
}

impl Frames {
    pub fn create(folder: &Path) -> Result<Self> {
        // The path loses its closing slash, so that a plain file of that name is noticed.
        let folder: PathBuf = std::path::absolute(folder)?.components().collect();
        let nearest = folder.ancestors().find(|path| path.exists()).unwrap_or(&folder);
        ensure(nearest.is_dir(), || "This is a file, not a folder.").map_err(|error| error.in_file(nearest))?;
        let draft = draft::create(|builder| builder.tempdir_in(nearest)).map_err(|error| failure(&folder, &error))?;
        Ok(Self { folder, draft, count: 0, previous: None })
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
        for index in 0..self.count {
            let path = self.folder.join(name(index));
            let frame = TempPath::try_from_path(self.draft.path().join(name(index)))?;
            outcomes.push(draft::replace_or_keep(frame, &path).map_err(|error| error.in_file(&path)));
        }
        // Leftover frames of an earlier, longer sequence are removed, or they would be taken for part of this one.
        for stale in (self.count..).map(|index| self.folder.join(name(index))).take_while(|stale| stale.is_file()) {
            outcomes.push(fs::remove_file(&stale).map_err(|error| failure(&stale, &error)));
        }
        all_of(outcomes)
    }
}
