//! What the window shows, as JSON, for programs that drive it with a real pointer.

use std::path::PathBuf;

use bevy_egui::egui::{self, accesskit::Role};
use serde_json::{Value, json};

use super::studio::Studio;
use super::ui::Interface;

pub struct StatusFile {
    path: PathBuf,
    frames: u64,
}

/// Writes the file at the end of egui's pass, since only then is it known where the buttons are.
#[derive(Default)]
struct Writer {
    waiting: Option<(PathBuf, Value)>,
}

impl egui::Plugin for Writer {
    fn debug_name(&self) -> &'static str {
        "status file"
    }

    fn setup(&mut self, context: &egui::Context) {
        context.enable_accesskit();
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let Some((path, mut status)) = self.waiting.take() else { return };
        let scale = f64::from(output.pixels_per_point);
        status["buttons"] = json!({});
        for (_, node) in output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes) {
            if let (Role::Button | Role::CheckBox, Some(label), Some(area)) = (node.role(), node.label(), node.bounds())
            {
                status["buttons"][label] =
                    json!([scale * (area.x0 + area.x1) / 2.0, scale * (area.y0 + area.y1) / 2.0]);
            }
        }
        // Renamed into place, so that a reader never sees half of it. A failure only costs the reader this frame.
        let draft = path.with_extension("draft");
        let _ = std::fs::write(&draft, status.to_string()).and_then(|()| std::fs::rename(&draft, &path));
    }
}

impl StatusFile {
    pub fn requested() -> Option<Self> {
        std::env::var_os("TRUSTSCOPE_STATUS").map(|path| Self { path: path.into(), frames: 0 })
    }

    pub fn write(&mut self, studio: &mut Studio, interface: &Interface, context: &egui::Context) {
        let pixels_per_point = context.pixels_per_point();
        let (pointer, is_pressed) = context.input(|input| (input.pointer.latest_pos(), input.pointer.any_down()));
        self.frames += 1;
        let Some(sight) = studio.sight() else { return };
        let (state, network) = (&sight.state, sight.state.network());
        let pixels = |at: emath::Pos2| [at.x * pixels_per_point, at.y * pixels_per_point];
        let agents = interface
            .canvas
            .geometry
            .iter()
            .flat_map(|geometry| geometry.centres.iter().take(network.len().min(300)).enumerate());
        let agents = agents.map(|(agent, &at)| {
            (network.name(agent).to_string(), json!({"at": pixels(at), "reputation": state.reputation(agent)}))
        });
        let status = json!({
            "frames": self.frames,
            "pointer": pointer.map(pixels),
            "pressed": is_pressed,
            "title": studio.window_title(),
            "round": state.round,
            "busy": studio.is_busy(),
            "links": network.link_count(),
            "assumption_1": sight.overview.as_ref().map(|it| it.forecast.assumptions.connectivity_holds()),
            "edits": sight.scene.setup.events.iter().take(100).map(|it| (it.round, it.edit.to_string())).collect::<Vec<_>>(),
            "caption": studio.caption(),
            "waiting": studio.lesson.as_ref().map(|lesson| lesson.is_waiting()),
            "recoverable": studio.orphans.len(),
            "radius": interface.canvas.geometry.as_ref().map(|geometry| geometry.radius * pixels_per_point),
            "agents": agents.collect::<serde_json::Map<_, _>>(),
            "plot": interface.timeline.area.map(|area| [pixels(area.min), pixels(area.max)]),
            "span": studio.playback.span,
            "page": studio.lesson.as_ref().map(|lesson| lesson.page().0),
            "presenting": studio.presenting,
            "blank": studio.is_blank,
            "notices": studio.notices.iter().map(|notice| &notice.text).collect::<Vec<_>>(),
        });
        context.plugin_or_default::<Writer>().lock().waiting = Some((self.path.clone(), status));
    }
}
