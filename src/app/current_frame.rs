//! What the panels of one frame read. It stays as it is while their actions change the state.

use bevy::prelude::{Deref, Resource};

use crate::compose::Frame;
use crate::picture::ThemeName;

/// This resource is absent until the first round is computed.
#[derive(Resource, Deref)]
pub struct CurrentFrame {
    #[deref]
    pub composed: Frame,
    pub theme_name: ThemeName,
    /// Whether Space would pause.
    pub is_playing: bool,
}
