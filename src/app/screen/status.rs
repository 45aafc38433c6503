//! What the window shows, as JSON, for programs that drive it with a real pointer.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, accesskit::Role};
use serde_json::{Map, Value, json};

use super::title::{WindowTitle, update_title};
use crate::app::canvas::DrawnCanvas;
use crate::app::current_frame::CurrentFrame;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::notices::Notices;
use crate::app::open_and_save::AbandonedWork;
use crate::app::platform::{Workers, paths};
use crate::app::playback::Playback;
use crate::app::playback::timeline::TimelineState;
use crate::app::present::{PlayingScript, ScriptPlayer};
use crate::app::workspace::Workspace;

const MOST_AGENTS: usize = 300;
const MOST_EDITS: usize = 100;

pub fn plugin(app: &mut App) {
    if let Some(path) = paths::status_file() {
        app.insert_resource(StatusFile { path, frames: 0 })
            .add_systems(WindowFrame, describe_frame.in_set(FrameSet::Finish).after(update_title));
    }
}

#[derive(Resource)]
struct StatusFile {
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

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        let Some((path, mut status)) = self.waiting.take() else { return };
        let scale = f64::from(output.pixels_per_point);
        status["buttons"] = json!({});
        for (_, node) in output.platform_output.accesskit_update.iter().flat_map(|update| &update.nodes) {
            if let (Role::Button | Role::CheckBox | Role::RadioButton, Some(label), Some(area)) =
                (node.role(), node.label(), node.bounds())
            {
                status["buttons"][label] =
                    json!([scale * (area.x0 + area.x1) / 2.0, scale * (area.y0 + area.y1) / 2.0]);
            }
        }
        // A failure only costs the reader this frame.
        let _ = paths::replace_quickly(&path, &status.to_string());
    }
}

#[derive(SystemParam)]
struct Shown<'w> {
    title: Res<'w, WindowTitle>,
    workers: Res<'w, Workers>,
    workspace: Res<'w, Workspace>,
    notices: Res<'w, Notices>,
    playback: Res<'w, Playback>,
    timeline: Res<'w, TimelineState>,
    canvas: Res<'w, DrawnCanvas>,
    player: Res<'w, ScriptPlayer>,
    abandoned: Res<'w, AbandonedWork>,
}

fn describe_frame(mut file: ResMut<StatusFile>, egui: Res<Egui>, frame: Option<Res<CurrentFrame>>, shown: Shown) {
    file.frames += 1;
    let Some(frame) = frame else { return };
    let network = frame.network();
    let scale = egui.pixels_per_point();
    let pixels = |at: egui::Pos2| [at.x * scale, at.y * scale];
    let geometry = shown.canvas.geometry();
    let centres = geometry.map_or(&[][..], |geometry| &geometry.centres);
    let mut agents = Map::new();
    for (agent, &at) in centres.iter().take(network.len().min(MOST_AGENTS)).enumerate() {
        let description = json!({"at": pixels(at), "reputation": frame.state.reputation(agent)});
        agents.insert(network.name(agent).to_string(), description);
    }
    let events = frame.scene.setup.events.iter().take(MOST_EDITS);
    let playing = shown.player.playing.as_ref();
    let status = json!({
        "frames": file.frames,
        "pointer": egui.input(|input| input.pointer.latest_pos()).map(pixels),
        "pressed": egui.input(|input| input.pointer.any_down()),
        "title": shown.title.0,
        "round": frame.state.round,
        "busy": shown.workers.is_busy(),
        "links": network.link_count(),
        "assumption_1": frame.overview().map(|it| it.forecast.assumptions.connectivity_holds()),
        "edits": events.map(|event| (event.round, event.edit.to_string())).collect::<Vec<_>>(),
        "caption": shown.player.caption(),
        "waiting": playing.map(PlayingScript::is_waiting),
        "recoverable": shown.abandoned.len(),
        "radius": geometry.map(|geometry| geometry.radius * scale),
        "agents": agents,
        "plot": shown.timeline.area.map(|area| [pixels(area.min), pixels(area.max)]),
        "span": shown.playback.span,
        "page": playing.map(PlayingScript::page),
        "phase": frame.followed.as_ref().map(|followed| followed.phase),
        "beside": frame.split.as_ref().map(|split| &split.titles.other),
        "preview": frame.preview.as_ref().and_then(|preview| preview.ending.as_ref()),
        "presenting": shown.workspace.is_presenting,
        "hands": frame.question.as_ref().map(|question| Vec::from_iter(question.response.hands.values())),
        "strokes": frame.annotations.strokes.len(),
        "blank": shown.workspace.is_blank,
        "notices": shown.notices.iter().map(|notice| &notice.text).collect::<Vec<_>>(),
    });
    egui.plugin_or_default::<Writer>().lock().waiting = Some((file.path.clone(), status));
}
