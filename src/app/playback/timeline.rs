//! The plot as a control: drag the playhead, and inspect, move or delete edits.

use std::ops::Range;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::accesskit::{Action, ActionData};
use bevy_egui::egui::{self, Align2, CursorIcon, Pos2, Rect, Response, Sense, Ui, vec2};

use super::playhead::Playback;
use super::transport::Transport;
use crate::app::action::{Actions, CancelDrag};
use crate::app::current_frame::CurrentFrame;
use crate::app::dialog::OpenDialog;
use crate::app::document::edit_list::{self, MoveEdits};
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::scene_state::InitSceneResource;
use crate::app::ui::access::{ArrowSteps, is_pressed, naming};
use crate::app::ui::paint::paint;
use crate::app::ui::widgets::is_press_on;
use crate::compose::Part;
use crate::limits::MAX_ROUNDS;
use crate::picture::{Axes, Pen, Picture, Plot, TextStyle};

const MOST_MARKERS: usize = 200;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<TimelineState>()
        .add_observer(cancel_drag)
        .add_systems(WindowFrame, end_released_drag.after(FrameSet::Draw).before(FrameSet::Finish));
}

#[derive(Resource, Default)]
pub struct TimelineState {
    /// Inside the axes, as last drawn.
    pub area: Option<Rect>,
    /// The events whose marker is being dragged.
    carried: Option<Range<usize>>,
    /// The round that the playhead was dragged from.
    scrubbed_from: Option<u32>,
    /// The round that a screen reader was last given.
    round_told: u32,
}

impl TimelineState {
    pub fn is_holding(&self) -> bool {
        self.carried.is_some() || self.scrubbed_from.is_some()
    }
}

fn cancel_drag(_: On<CancelDrag>, mut timeline: ResMut<TimelineState>, mut playback: ResMut<Playback>) {
    timeline.carried = None;
    if let Some(round) = timeline.scrubbed_from.take() {
        playback.seek(round);
    }
    playback.is_scrubbing = false;
}

/// Ends a drag on the plot once the button is up. The plot's panel cannot do this, since a key may have hidden it in
/// mid-drag.
fn end_released_drag(egui: Res<Egui>, mut timeline: ResMut<TimelineState>, mut playback: ResMut<Playback>) {
    if !egui.input(|input| input.pointer.primary_down()) {
        timeline.scrubbed_from = None;
        timeline.carried = None;
    }
    playback.is_scrubbing = timeline.is_holding();
}

/// The plot under the canvas.
pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut control: TimelineControl, mut actions: Actions) {
    let height = (0.17 * ui.ctx().viewport_rect().height()).clamp(80.0, 190.0);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width().max(1.0), height), Sense::hover());
    let mut picture = Picture::default();
    let Some(plot) = frame.plot() else {
        frame.draw_why_hidden(&mut picture, rect, Part::Plot);
        return paint(ui.painter(), picture);
    };
    plot.draw(&mut picture, rect, frame.theme);
    paint(ui.painter(), picture);
    control.interact(ui, &frame, &mut actions, &plot, rect);
}

/// Takes the pointer on a plot, wherever that is drawn.
#[derive(SystemParam)]
pub struct TimelineControl<'w> {
    state: ResMut<'w, TimelineState>,
    playback: Res<'w, Playback>,
    dialog: Res<'w, OpenDialog>,
}

fn marker_rect(at: Pos2) -> Rect {
    Rect::from_center_size(at, vec2(16.0, 18.0))
}

impl TimelineControl<'_> {
    pub fn interact(&mut self, ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions, plot: &Plot<'_>, rect: Rect) {
        let axes = plot.axes(rect);
        self.state.area = Some(axes.inner);
        let response = ui
            .interact(rect, ui.id().with("timeline"), Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::ResizeHorizontal);
        // A screen reader says each new value of the slider that it is on, so during play it is told none.
        if !frame.is_playing || !ui.memory(|memory| memory.has_focus(response.id)) {
            self.state.round_told = frame.state.round;
        }
        name_as_slider(&response, "Timeline", self.state.round_told, plot.span);
        naming::describe(&response, "This is the plot. An arrow goes by one round, and with Shift by ten.");
        if let Some(round) = round_by_keys(&response, self.playback.round()) {
            actions.send(Transport::TakeOver);
            actions.send(Transport::Seek(round));
        }
        if let Some(sentence) = frame.how_far_checked() {
            response.clone().on_hover_text_at_pointer(sentence);
        }
        let mut markers = if plot.shows_future { plot.markers(&axes) } else { Vec::new() };
        markers.truncate(MOST_MARKERS);

        if !self.dialog.is_open() && is_pressed_beside_markers(&response, &markers) {
            actions.send(Transport::TakeOver);
            self.state.scrubbed_from = Some(self.playback.round());
        }
        if self.state.scrubbed_from.is_some()
            && let Some(pointer) = ui.input(|input| input.pointer.latest_pos())
        {
            let round = axes.x_at(pointer.x).round() as u32;
            if round != self.playback.round() {
                actions.send(Transport::Seek(round));
            }
        }
        for (events, at) in markers {
            self.marker(ui, frame, actions, &axes, events, at);
        }
    }

    fn marker(
        &mut self,
        ui: &Ui,
        frame: &CurrentFrame,
        actions: &mut Actions,
        axes: &Axes,
        events: Range<usize>,
        at: Pos2,
    ) {
        let marked = &frame.scene.setup.events[events.clone()];
        let round = marked[0].round;
        let marker = ui.interact(marker_rect(at), ui.id().with(("marker", events.start)), Sense::click_and_drag());
        name_as_slider(&marker, &format!("Edits of round {round}"), round, axes.x.1 as u32);
        naming::describe(
            &marker,
            &format!("{}. Arrows move it in time, and Enter shows more.", edit_list::describe(marked)),
        );
        if let Some(to_round) = round_by_keys(&marker, round) {
            // At another marker the two would become one, and past the axis this one would not be drawn.
            let all = &frame.scene.setup.events;
            let earliest = events.start.checked_sub(1).map_or(0, |before| all[before].round + 1);
            let latest = all.get(events.end).map_or(u32::MAX, |after| after.round - 1).min(axes.x.1 as u32);
            actions.send(MoveEdits { events: events.clone(), to_round: to_round.min(latest).max(earliest) });
        }
        let marker = marker.on_hover_cursor(CursorIcon::Grab).on_hover_ui(|ui| {
            ui.label(format!("Round {round}: {}", edit_list::describe(marked)));
            ui.weak("Drag to move it in time. Click for more.");
        });
        if marker.drag_started() {
            self.state.carried = Some(events.clone());
        }
        if self.state.carried.as_ref() == Some(&events)
            && let Some(pointer) = marker.interact_pointer_pos()
        {
            let to_round = axes.x_at(pointer.x).round() as u32;
            draw_destination(ui, frame, axes, to_round);
            if marker.drag_stopped() {
                actions.send(MoveEdits { events: events.clone(), to_round });
            }
        }
        egui::Popup::from_response(&marker)
            .open_memory(is_pressed(&marker).then_some(egui::SetOpenCommand::Toggle))
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside)
            .width(320.0)
            .show(|ui| edit_list::rows(ui, frame, actions, events));
    }
}

fn name_as_slider(control: &Response, name: &str, round: u32, last_round: u32) {
    control.widget_info(|| egui::WidgetInfo::slider(true, round.into(), name));
    naming::amend(control, |node| {
        node.set_min_numeric_value(0.0);
        node.set_max_numeric_value(last_round.into());
        node.set_numeric_value_step(1.0);
        for action in [Action::Increment, Action::Decrement, Action::SetValue] {
            node.add_action(action);
        }
    });
}

/// Returns the round that the arrows or a screen reader ask for, if it is another. With Shift, an arrow goes by ten.
fn round_by_keys(control: &Response, round: u32) -> Option<u32> {
    let ArrowSteps { right, down, .. } = ArrowSteps::within(control).by_tens_with_shift();
    let wanted = control.ctx.input(|input| {
        let requests = |action| input.num_accesskit_action_requests(control.id, action) as i32;
        let mut wanted =
            round.saturating_add_signed(right - down + requests(Action::Increment) - requests(Action::Decrement));
        for request in input.accesskit_action_requests(control.id, Action::SetValue) {
            if let Some(ActionData::NumericValue(value)) = request.data {
                wanted = value.round() as u32;
            }
        }
        wanted.min(MAX_ROUNDS)
    });
    (wanted != round).then_some(wanted)
}

/// Returns whether the plot was pressed in this frame, away from any marker. This reads the input events, since egui
/// misses a drag that begins and ends within one slow frame.
fn is_pressed_beside_markers(plot: &Response, markers: &[(Range<usize>, Pos2)]) -> bool {
    plot.ctx.input(|input| input.events.clone()).into_iter().any(|event| match event {
        egui::Event::PointerButton { pos, button: egui::PointerButton::Primary, pressed: true, .. } => {
            is_press_on(plot, pos) && !markers.iter().any(|(_, at)| marker_rect(*at).contains(pos))
        }
        _ => false,
    })
}

fn draw_destination(ui: &Ui, frame: &CurrentFrame, axes: &Axes, round: u32) {
    let mut picture = Picture::default();
    axes.upright(&mut picture, round.into(), Pen::new(1.5, frame.theme.attention).dashed(3.0, 3.0));
    picture.tag(
        axes.at(round.into(), axes.y.1),
        Align2::CENTER_TOP,
        TextStyle::new(12.5, frame.theme.attention),
        &format!("Round {round}"),
        frame.theme.panel,
    );
    paint(ui.painter(), picture);
}
