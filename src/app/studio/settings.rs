//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::files;
use crate::picture::ThemeName;
use crate::simulation::Timeline;

#[derive(Clone)]
pub struct Folders {
    pub settings: PathBuf,
    pub recovery: PathBuf,
}

impl Folders {
    /// None where the user has no home folder.
    pub fn of_user() -> Option<Self> {
        let base = etcetera::choose_base_strategy().ok()?;
        Some(Self {
            settings: base.config_dir().join("trustscope"),
            recovery: base.data_dir().join("trustscope").join("recovery"),
        })
    }
}

/// Unknown fields are ignored, so that an older program can share the file with a newer one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub theme: ThemeName,
    pub window: (u32, u32),
    pub scale: f32,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    pub was_offered_lesson: bool,
    /// What the timeline may spend on checkpoints and history. Set only in the file.
    pub timeline_mib: u16,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: ThemeName::Dark,
            window: (1280, 720),
            scale: 1.0,
            recent: Vec::new(),
            was_offered_lesson: false,
            timeline_mib: Timeline::DEFAULT_MIB,
        }
    }
}

impl Settings {
    const FILE: &str = "settings.ron";
    const MOST_RECENT: usize = 8;

    /// A missing or damaged file gives the defaults, and values out of range are brought into it.
    pub fn load(folders: Option<&Folders>) -> Self {
        let read = |folders: &Folders| ron::from_str(&files::read_text(&folders.settings.join(Self::FILE)).ok()?).ok();
        let mut settings: Self = folders.and_then(read).unwrap_or_default();
        settings.set_scale(settings.scale);
        settings.window = (settings.window.0.clamp(640, 7680), settings.window.1.clamp(480, 4320));
        settings.recent.truncate(Self::MOST_RECENT);
        settings
    }

    pub fn save(&self, folders: &Folders) -> Result<()> {
        std::fs::create_dir_all(&folders.settings)?;
        files::write_file(
            &folders.settings.join(Self::FILE),
            ron::ser::to_string_pretty(self, Default::default()).map_err(Error::new)?,
        )
    }

    pub fn set_scale(&mut self, scale: f32) {
        self.scale = if scale.is_finite() { scale.clamp(0.75, 2.5) } else { 1.0 };
    }

    /// A minimised window has no size worth keeping.
    pub fn remember_window(&mut self, width: f32, height: f32) {
        if width.min(height) >= 100.0 {
            self.window = (width as u32, height as u32);
        }
    }

    pub fn remember_file(&mut self, path: &Path) {
        // The settings file can hold only Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|other| other != path);
            self.recent.insert(0, path.into());
            self.recent.truncate(Self::MOST_RECENT);
        }
    }
}
