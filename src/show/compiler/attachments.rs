//! Compiles the steps that have a clip or a picture. One that cannot be read leaves a notice, and the show goes on.

use std::sync::Arc;

use super::Compiler;
use crate::error::Result;
use crate::media::sound::{ClipPart, Trim};
use crate::media::{Attachment, Bitmap};
use crate::show::{Motion, Utterance};
use crate::words::reading_seconds;

impl Compiler<'_> {
    pub(super) fn say(&mut self, attachment: &Attachment, trim: Trim) -> Result<()> {
        let read = |attachment: &Attachment| {
            let (clip, path) = attachment.clip()?;
            ClipPart::new(clip, path, trim).map_err(|error| attachment.named(error))
        };
        // A browser has no sound, which is no fault of the scene's.
        let sound = if cfg!(target_family = "wasm") { None } else { self.read(attachment, read)? };
        let seconds = sound.as_ref().map_or(reading_seconds(&self.stage.caption).max(1.0), ClipPart::seconds);
        self.voice.push(Utterance { step: self.played.len(), times: self.clock..self.clock + seconds, sound });
        Ok(())
    }

    pub(super) fn wait_for_voice(&mut self) {
        if let Some(end) = self.voice.last().map(|utterance| utterance.times.end).filter(|&end| end > self.clock) {
            self.cue_keeping_picture(Motion::WaitForVoice, end - self.clock);
            // Rounding must not leave a remainder, which the next step would wait for again.
            self.clock = end;
        }
    }

    pub(super) fn bitmap_of(&mut self, attachment: &Attachment) -> Result<Option<Arc<Bitmap>>> {
        self.read(attachment, Attachment::bitmap)
    }

    /// Returns none if the attachment cannot be used. It fails only if the compilation is cancelled.
    fn read<T>(&mut self, attachment: &Attachment, read: impl Fn(&Attachment) -> Result<T>) -> Result<Option<T>> {
        if !attachment.is_read() {
            self.how.allow_slow_work()?;
        }
        match read(attachment) {
            Ok(contents) => Ok(Some(contents)),
            Err(error) => {
                self.notices.push(error.to_string());
                if !self.unusable_attachments.contains(&error) {
                    self.unusable_attachments.push(error);
                }
                Ok(None)
            }
        }
    }
}
