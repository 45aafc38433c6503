//! The web page that the program runs in.

use std::sync::Arc;

use bevy::prelude::Resource;

use crate::scene::{Course, CoursePart, SceneLink};

/// On the desktop, this stays empty.
#[derive(Resource, Default)]
pub struct OwnPage {
    /// What the browser's address bar shows.
    pub address: Option<String>,
    /// The scenes inside the page, if it is an interactive page.
    pub course: Option<Arc<Course>>,
}

impl OwnPage {
    pub fn carries(&self, part: &CoursePart) -> bool {
        self.course.as_ref().is_some_and(|own| Arc::ptr_eq(own, &part.course))
    }

    /// Returns whether the address leads to this page, whatever its fields are.
    pub fn is_at(&self, address: &str) -> bool {
        self.address.as_deref().is_some_and(|own| SceneLink::site_of(own) == SceneLink::site_of(address))
    }
}
