//! The opinion matrix as a control, linked both ways with the canvas.

use std::sync::{Arc, Weak};

use bevy_egui::egui::{Sense, Ui, Vec2};

use crate::app::studio::{Sight, Studio};
use crate::app::ui::canvas::Pointing;
use crate::app::ui::widgets::{figure, note};
use crate::picture::{Matrix, MatrixWindow, Pen, Picture, Selection, ThemeName};
use crate::scene::Colouring;
use crate::simulation::RoundState;
use crate::words::short;

#[derive(Default)]
pub struct MatrixView {
    window: MatrixWindow,
    /// The cells as last drawn, since most frames show the same round as the one before.
    drawn: Option<(Weak<RoundState>, Drawing, Picture)>,
}

/// What the cells' picture depends on, beside the round: the part in view, its place, the theme and a ready forecast.
type Drawing = (MatrixWindow, emath::Rect, ThemeName, bool);

pub fn show(ui: &mut Ui, studio: &mut Studio, sight: &Sight, view: &mut MatrixView, pointing: &mut Pointing) {
    let MatrixView { window, drawn } = view;
    let (state, network, theme) = (&*sight.state, sight.state.network(), sight.theme);
    let is_large = network.len() > 20;
    if !is_large {
        *window = MatrixWindow::default();
    }
    let room = emath::Rect::from_min_size(
        ui.cursor().min,
        Vec2::new(ui.available_width().min(34.0 * network.len() as f32 + 30.0), 250.0),
    );
    let matrix = Matrix::new(state, *window, room);
    let height = if is_large { room.height() } else { matrix.grid.bottom() - room.top() };
    let response = figure(ui, height, Sense::CLICK | Sense::DRAG, "Opinion matrix", |picture, _, response| {
        let (round, drawing) =
            (Arc::downgrade(&sight.state), (*window, room, studio.settings.theme, sight.forecast().is_some()));
        match drawn {
            Some((known, as_drawn, cells)) if known.ptr_eq(&round) && *as_drawn == drawing => picture.clone_from(cells),
            _ => {
                matrix.draw(picture, theme, sight.forecast());
                *drawn = Some((round, drawing, picture.clone()));
            }
        }
        let faint = Pen::new(1.0, theme.text);
        if let Some(agent) = pointing.agent {
            matrix.outline(picture, Some(agent), None, faint);
            matrix.outline(picture, None, Some(agent), faint);
        }
        let (selection, pen) = (&sight.options.selection, Pen::new(2.0, theme.text));
        let (observer, subject) = (selection.observer(network), selection.subject(network));
        match (selection, sight.options.colouring) {
            (Selection::Agent(_), Colouring::BySelected) => matrix.outline(picture, observer, None, pen),
            (Selection::Agent(_), _) => matrix.outline(picture, None, subject, pen),
            _ => matrix.outline(picture, observer, subject, pen),
        }
        pointing.opinion = response.hover_pos().and_then(|pointer| matrix.opinion_at(pointer));
        pointing
            .opinion
            .into_iter()
            .for_each(|(observer, subject)| matrix.outline(picture, Some(observer), Some(subject), faint));
    });
    if let Some(pointer) = response.hover_pos().filter(|_| is_large) {
        // The wheel is taken here, so that the panel does not scroll as well.
        let factor =
            ui.input_mut(|input| input.zoom_delta() * (std::mem::take(&mut input.smooth_scroll_delta).y / 200.0).exp());
        window.zoom(factor, (pointer - matrix.grid.min) / matrix.grid.size(), network.len());
        window.pan(response.drag_delta() / matrix.grid.size());
    }
    if let Some((observer, subject)) = pointing.opinion {
        let (who, whom) = (network.name(observer), network.name(subject));
        if response.clicked() {
            studio.options.selection = Selection::Opinion(who.clone(), whom.clone());
        }
        let opinion = state.opinion(observer, subject).unwrap_or_default();
        response.on_hover_text_at_pointer(format!("{} rates {} at {opinion:.2}", short(who), short(whom)));
    }
    note(ui, format!("{}{}", Matrix::KEY, if is_large { " Scroll on it to zoom, and drag to pan." } else { "" }));
}
