//! Runs panels. A panel is a system that takes `InMut<Ui>` first, and its other parameters say what it reads.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::app::ui::access::naming::name_region;

/// What the layout may do with the world: read it, and show panels.
pub struct Panels<'w>(&'w mut World);

impl<'w> Panels<'w> {
    pub fn new(world: &'w mut World) -> Self {
        Self(world)
    }

    /// The panel's actions have taken effect when this returns. Its `Local`s last as long as the window.
    pub fn show<Marker: 'static>(
        &mut self,
        ui: &mut Ui,
        panel: impl IntoSystem<InMut<'static, Ui>, (), Marker> + 'static,
    ) {
        if let Err(error) = self.0.run_system_cached_with(panel, ui) {
            panic!("a panel needs a resource that no plugin has added: {error}");
        }
    }

    /// Shows a panel that is a region by itself.
    pub fn show_as<Marker: 'static>(
        &mut self,
        ui: &mut Ui,
        region: &str,
        panel: impl IntoSystem<InMut<'static, Ui>, (), Marker> + 'static,
    ) {
        name_region(ui, region);
        self.show(ui, panel);
    }

    pub fn read<R: Resource>(&self) -> &R {
        self.0.resource()
    }

    pub fn has<R: Resource>(&self) -> bool {
        self.0.contains_resource::<R>()
    }
}
