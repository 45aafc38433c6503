//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::action::{CommandRules, CommandStates};
use super::command::Command;
use super::platform::{Assistance, Storage, own_site};
use crate::error::{Error, Result};
use crate::picture::ThemeName;
use crate::simulation::SeekableRun;

pub fn plugin(app: &mut App) {
    let settings = Settings::load(app.world().resource::<Storage>());
    app.insert_resource(settings).add_observer(run_command).add_systems(CommandRules, state_rules);
}

/// Unknown fields are ignored, so that an older program can share the file with a newer one.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub theme: ThemeName,
    pub window: (u32, u32),
    pub scale: f32,
    /// With none, the system's wish holds.
    pub reduces_motion: Option<bool>,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    pub was_offered_lesson: bool,
    /// These three come when they are asked for, and then stay.
    pub shows_matrix: bool,
    pub plots_error: bool,
    pub plots_milestones: bool,
    /// The address of the page that copied links lead to.
    pub site: Option<String>,
    /// Where the program for browsers is, for a build that does not carry it.
    pub page_program: Option<PathBuf>,
    /// What the timeline may spend on checkpoints and history. Set only in the file.
    pub timeline_mib: u16,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: ThemeName::Dark,
            window: (1280, 720),
            scale: 1.0,
            reduces_motion: None,
            recent: Vec::new(),
            was_offered_lesson: false,
            shows_matrix: false,
            plots_error: false,
            plots_milestones: false,
            site: None,
            page_program: None,
            timeline_mib: SeekableRun::DEFAULT_MIB,
        }
    }
}

impl Settings {
    const MOST_RECENT: usize = 8;

    /// A missing or damaged file gives the defaults, and values out of range are brought into it.
    pub fn load(storage: &Storage) -> Self {
        let mut settings: Self = storage.read_settings().and_then(|text| ron::from_str(&text).ok()).unwrap_or_default();
        settings.set_scale(settings.scale);
        settings.window = (settings.window.0.clamp(640, 7680), settings.window.1.clamp(480, 4320));
        settings.recent.truncate(Self::MOST_RECENT);
        settings
    }

    pub fn save(&self, storage: &Storage) -> Result<()> {
        storage.write_settings(ron::ser::to_string_pretty(self, Default::default()).map_err(Error::new)?)
    }

    fn set_scale(&mut self, scale: f32) {
        self.scale = if scale.is_finite() { scale.clamp(0.75, 2.5) } else { 1.0 };
    }

    /// Returns where links lead: to the site that this is running on, or else to the site that the user has named.
    pub fn site_for_links(&self) -> Option<String> {
        own_site().or_else(|| self.site.clone())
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

/// Tells whether the window is to hold still where it would animate.
#[derive(SystemParam)]
pub struct Motion<'w> {
    settings: Res<'w, Settings>,
    assistance: Res<'w, Assistance>,
}

impl Motion<'_> {
    pub fn is_reduced(&self) -> bool {
        self.settings.reduces_motion.unwrap_or(self.assistance.wants_less_motion())
    }
}

fn run_command(command: On<Command>, mut settings: ResMut<Settings>, assistance: Res<Assistance>) {
    let scale = settings.scale;
    match *command {
        Command::SwitchTheme if settings.theme == ThemeName::Dark => settings.theme = ThemeName::Light,
        Command::SwitchTheme => settings.theme = ThemeName::Dark,
        Command::LessMotion => {
            let by_system = assistance.wants_less_motion();
            let is_wanted = !settings.reduces_motion.unwrap_or(by_system);
            // A choice that agrees with the system goes on following it.
            settings.reduces_motion = (is_wanted != by_system).then_some(is_wanted);
        }
        Command::Larger => settings.set_scale(scale + 0.25),
        Command::Smaller => settings.set_scale(scale - 0.25),
        Command::NormalSize => settings.set_scale(1.0),
        _ => {}
    }
}

fn state_rules(settings: Res<Settings>, motion: Motion, mut states: ResMut<CommandStates>) {
    states.set_on(Command::LessMotion, motion.is_reduced());
    states.set_on(Command::SwitchTheme, settings.theme == ThemeName::Light);
}
