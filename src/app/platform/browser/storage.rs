//! The settings and unsaved work, in the browser's local storage.

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::Resource;

use super::page;
use crate::error::{Error, Result};
use crate::scene::SceneLink;

const SETTINGS_KEY: &str = "trustscope.settings";

#[derive(Resource, Clone)]
pub struct Storage;

fn store(key: &str, text: &str) -> Result<()> {
    match page::store(key, text) {
        Some(cause) => Err(Error::new(cause)),
        None => Ok(()),
    }
}

impl Storage {
    /// This does not advise saving, since an embedded view has no menu to save from.
    pub const RISK_IF_IT_FAILS: &str = "Unsaved changes are lost when this page closes.";

    pub fn of_user() -> Self {
        Self
    }

    pub fn attachment_folder(&self) -> Result<PathBuf> {
        Err(Error::new("Clips and pictures are added in the program for the desktop."))
    }

    pub fn read_settings(&self) -> Option<String> {
        page::read_stored(SETTINGS_KEY)
    }

    pub fn write_settings(&self, text: String) -> Result<()> {
        store(SETTINGS_KEY, &text)
    }

    /// Returns the recovery files whose page is no longer open, oldest first.
    pub fn abandoned_files(&self) -> Vec<RecoveryFile> {
        // An embedded view is part of a course's page, and has no business with the work of other pages.
        let only_from = Some(page::home_address()).filter(|address| SceneLink::asks_for_embedding(address));
        page::abandoned_work_keys(only_from).into_iter().map(|key| RecoveryFile { key }).collect()
    }

    pub fn create_recovery_file(&self) -> Result<Option<HeldRecoveryFile>> {
        Ok(Some(HeldRecoveryFile(RecoveryFile { key: page::new_work_key() })))
    }
}

/// A copy of unsaved work.
#[derive(Clone, Debug, PartialEq)]
pub struct RecoveryFile {
    key: String,
}

impl RecoveryFile {
    pub fn age(&self) -> Duration {
        Duration::try_from_secs_f64(page::seconds_since_stored(&self.key)).unwrap_or_default()
    }

    pub fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        parse(&page::read_stored(&self.key).ok_or_else(|| Error::new("Another tab has taken that work."))?)
    }

    pub fn discard(&self) {
        page::remove_stored(&self.key);
    }
}

/// A recovery file of this page, which no other offers while this is open.
pub struct HeldRecoveryFile(RecoveryFile);

impl HeldRecoveryFile {
    pub fn write(&self, text: &str) -> Result<()> {
        store(&self.0.key, text)
    }

    pub fn discard(self) {
        self.0.discard();
    }
}
