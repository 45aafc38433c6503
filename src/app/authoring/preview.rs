//! The video's frame at the editor's playhead. It is made on another thread, since a jump may replay many rounds.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;
use bevy_egui::egui::{self, Sense, Ui, emath::TSTransform};

use super::editor::Editor;
use super::open_script::OpenScript;
use crate::app::platform::{Job, Workers};
use crate::app::record::VideoChoices;
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::paint::paint;
use crate::compose::Part;
use crate::picture::{Pen, Picture, ThemeName};
use crate::show::{Show, ShowRenderer};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<FramePreview>();
}

#[derive(Resource, Default)]
pub struct FramePreview {
    shown: Option<Drawn>,
    drawing: Option<Job<Drawn>>,
    asked_for: Option<Wanted>,
}

#[derive(Clone)]
struct Wanted {
    show: Arc<Show>,
    theme: ThemeName,
    time: f64,
    /// In points.
    size: egui::Vec2,
}

impl Wanted {
    fn shares_renderer_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.show, &other.show) && self.theme == other.theme
    }

    fn is(&self, other: &Self) -> bool {
        self.shares_renderer_with(other) && self.time == other.time && self.size == other.size
    }
}

struct Drawn {
    wanted: Wanted,
    picture: Picture,
    /// The renderer is kept because it has worked out the run, and so draws the next frame sooner. It is in a mutex
    /// only so that a resource can hold it.
    renderer: Mutex<Option<ShowRenderer>>,
}

impl FramePreview {
    /// Starts drawing the wanted frame, unless that was the last one asked for. One frame is drawn at a time, so a
    /// request is ignored while another frame is being drawn, and the latest request comes next.
    fn ask_for(&mut self, wanted: Wanted, workers: &Workers) {
        if let Some(drawn) = Job::finished(&mut self.drawing) {
            self.shown = Some(drawn);
        }
        if self.drawing.is_some() || self.asked_for.as_ref().is_some_and(|asked| asked.is(&wanted)) {
            return;
        }
        let reusable = self.shown.as_mut().filter(|drawn| drawn.wanted.shares_renderer_with(&wanted));
        let renderer =
            reusable.and_then(|drawn| drawn.renderer.get_mut().unwrap_or_else(PoisonError::into_inner).take());
        self.asked_for = Some(wanted.clone());
        self.drawing = Some(workers.spawn("Drawing the frame", async move |_| {
            let mut renderer = renderer.unwrap_or_else(|| ShowRenderer::new(wanted.theme.theme()));
            let picture = renderer.picture(wanted.show.at(wanted.time), wanted.size, Part::Whole).await;
            Drawn { wanted, picture, renderer: Mutex::new(Some(renderer)) }
        }));
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    mut preview: ResMut<FramePreview>,
    script: Res<OpenScript>,
    editor: Res<Editor>,
    video: Res<VideoChoices>,
    workers: Res<Workers>,
) {
    let Some(show) = script.show.clone() else { return };
    let fps = f64::from(video.fps);
    // The video's first frame from the playhead on, or its last.
    let frame = (editor.time * fps - 1e-6).ceil().min((show.seconds() * fps).round() - 1.0).max(0.0);
    preview.ask_for(Wanted { show, theme: video.theme, time: frame / fps, size: video.size.points() }, &workers);

    let room = ui.available_rect_before_wrap();
    let Some(drawn) = preview.shown.as_ref().filter(|_| room.is_positive()) else { return };
    let scale = (room.size() / drawn.wanted.size).min_elem();
    let rect = egui::Rect::from_center_size(room.center(), scale * drawn.wanted.size);
    let response = ui.allocate_rect(rect, Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Image, true, "The video's frame"));
    let mut picture = Picture::default();
    picture.place(drawn.picture.clone(), TSTransform::new(rect.min.to_vec2(), scale));
    paint(&ui.painter().with_clip_rect(rect), picture);
    let mut border = Picture::default();
    border.outline(rect, Pen::new(1.0, ui.visuals().weak_text_color().gamma_multiply(0.5)));
    paint(ui.painter(), border);
}
