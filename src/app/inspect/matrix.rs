//! The opinion matrix as a control, linked both ways with the canvas.

use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy_egui::egui::{Rect, Response, Sense, Ui, Vec2};

use crate::app::action::Actions;
use crate::app::canvas::{Pointing, Select};
use crate::app::current_frame::CurrentFrame;
use crate::app::settings::Settings;
use crate::app::ui::access::naming::{self, SteadyWords};
use crate::app::ui::access::{ArrowSteps, is_pressed};
use crate::app::ui::pointing_device::Scrolling;
use crate::app::ui::widgets::{figure, note, section};
use crate::network::AgentIndex;
use crate::picture::{Matrix, MatrixWindow, Pen, Picture, ThemeName};
use crate::scene::Colouring;
use crate::simulation::RoundState;
use crate::view::Selection;
use crate::words::{short, two_places};

const NAME: &str = "Opinion matrix";

#[derive(Default)]
pub struct MatrixView {
    window: MatrixWindow,
    /// The row and the column that the arrows are at.
    cell: [usize; 2],
    told: SteadyWords<[usize; 2]>,
    /// The cells as last drawn. They are kept because most frames show the same round as the one before.
    drawn: Option<DrawnCells>,
}

struct DrawnCells {
    state: Weak<RoundState>,
    appearance: CellAppearance,
    picture: Picture,
}

/// What the picture of the cells depends on, beside the round.
#[derive(PartialEq)]
struct CellAppearance {
    window: MatrixWindow,
    room: Rect,
    theme: ThemeName,
    has_forecast: bool,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    frame: Res<CurrentFrame>,
    mut matrix: Local<MatrixView>,
    mut pointing: ResMut<Pointing>,
    mut settings: ResMut<Settings>,
    mut actions: Actions,
) {
    settings.shows_matrix = section(ui, "Who thinks what of whom", settings.shows_matrix, |ui| {
        matrix.show(ui, &frame, &mut pointing, &mut actions);
    });
}

impl MatrixView {
    fn show(&mut self, ui: &mut Ui, frame: &CurrentFrame, pointing: &mut Pointing, actions: &mut Actions) {
        let network = frame.network();
        let is_large = network.len() > 20;
        if !is_large {
            self.window = MatrixWindow::default();
        }
        let width = ui.available_width().min(34.0 * network.len() as f32 + 30.0);
        let room = Rect::from_min_size(ui.cursor().min, Vec2::new(width, 250.0));
        let matrix = Matrix::new(&frame.state, self.window, room);
        let height = if is_large { room.height() } else { matrix.grid.bottom() - room.top() };
        let response = figure(ui, height, Sense::click_and_drag(), NAME, |picture, _, response| {
            *picture = self.cells(frame, &matrix, room);
            let under_pointer = || response.hover_pos().and_then(|pointer| matrix.opinion_at(pointer));
            pointing.opinion = self.follow_arrows(response, frame).or_else(under_pointer);
            draw_outlines(picture, frame, &matrix, pointing);
        });
        naming::name_painted_control(
            &response,
            NAME,
            "Rows judge columns. Arrows go from cell to cell, and Enter asks why.",
        );
        if is_large {
            self.zoom_and_pan(&response, matrix.grid, network.len());
        }
        if let Some((observer, subject)) = pointing.opinion {
            let who = network.name(observer);
            let whom = network.name(subject);
            let words = self
                .told
                .about(self.cell, frame.is_playing, || frame.shown_world().opinion_in_words(observer, subject));
            naming::point_at(&response, self.cell, words);
            if is_pressed(&response) {
                actions.send(Select(Selection::Opinion(who.clone(), whom.clone())));
            }
            let opinion = frame.state.opinion(observer, subject).unwrap_or_default();
            response.on_hover_text_at_pointer(format!(
                "{}'s opinion of {} is {}",
                short(who),
                short(whom),
                two_places(opinion)
            ));
        }
        note(ui, format!("{}{}", Matrix::KEY, if is_large { " Scroll on it to zoom, and drag to pan." } else { "" }));
    }

    /// Returns the observer and the subject that the arrows are at, while the matrix has the focus.
    fn follow_arrows(&mut self, matrix: &Response, frame: &CurrentFrame) -> Option<(AgentIndex, AgentIndex)> {
        if !matrix.ctx.memory(|memory| memory.has_focus(matrix.id)) {
            return None;
        }
        let ArrowSteps { right, down, .. } = ArrowSteps::within(matrix).by_tens_with_shift();
        if [right, down] != [0, 0] {
            // The cell must not lie outside a zoomed window.
            self.window = MatrixWindow::default();
        }
        let agents = frame.shown_world().agents_in_reading_order();
        let moved = |place: usize, steps: i32, all: usize| place.saturating_add_signed(steps as isize).min(all - 1);
        self.cell =
            [moved(self.cell[0], down, frame.state.legitimate_count()), moved(self.cell[1], right, agents.len())];
        Some((agents[self.cell[0]], agents[self.cell[1]]))
    }

    fn cells(&mut self, frame: &CurrentFrame, matrix: &Matrix<'_>, room: Rect) -> Picture {
        let state = Arc::downgrade(&frame.state);
        let appearance = CellAppearance {
            window: self.window,
            room,
            theme: frame.theme_name,
            has_forecast: frame.forecast().is_some(),
        };
        if let Some(drawn) = &self.drawn
            && drawn.state.ptr_eq(&state)
            && drawn.appearance == appearance
        {
            return drawn.picture.clone();
        }
        let mut picture = Picture::default();
        matrix.draw(&mut picture, frame.theme, frame.forecast());
        self.drawn = Some(DrawnCells { state, appearance, picture: picture.clone() });
        picture
    }

    fn zoom_and_pan(&mut self, response: &Response, grid: Rect, agents: usize) {
        let Some(pointer) = response.hover_pos() else { return };
        let Scrolling { zoom, pan } = Scrolling::read(&response.ctx, 200.0);
        self.window.zoom(zoom, (pointer - grid.min) / grid.size(), agents);
        self.window.pan((response.drag_delta() + pan) / grid.size());
        // While the whole matrix is in view there is nothing to pan, so two fingers scroll the panel. While the matrix
        // is zoomed, the panel must not scroll along with it.
        if zoom != 1.0 || self.window != MatrixWindow::default() {
            response.ctx.input_mut(|input| input.smooth_scroll_delta = Vec2::ZERO);
        }
    }
}

/// Draws faint outlines for what the pointer is over, here or on the canvas, and strong ones for the selection.
fn draw_outlines(picture: &mut Picture, frame: &CurrentFrame, matrix: &Matrix<'_>, pointing: &Pointing) {
    let faint = Pen::new(1.0, frame.theme.text);
    let strong = Pen::new(2.0, frame.theme.text);
    if let Some(agent) = pointing.agent {
        matrix.outline(picture, Some(agent), None, faint);
        matrix.outline(picture, None, Some(agent), faint);
    }
    let selection = frame.view.topic();
    let observer = selection.observer(frame.network());
    let subject = selection.subject(frame.network());
    match (selection, frame.view.colouring) {
        (Selection::Agent(_), Colouring::BySelected) => matrix.outline(picture, observer, None, strong),
        (Selection::Agent(_), _) => matrix.outline(picture, None, subject, strong),
        _ => matrix.outline(picture, observer, subject, strong),
    }
    if let Some((observer, subject)) = pointing.opinion {
        matrix.outline(picture, Some(observer), Some(subject), faint);
    }
}
