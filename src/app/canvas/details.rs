//! The canvas's tooltip and its right-click menu.

use bevy_egui::egui::{self, Pos2, Rect, Response, Ui};

use super::gesture::{Grip, Intent, Surface};
use super::topic::SelectQuietly;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons::{item, items};
use crate::app::ui::widgets::strong;
use crate::app::workspace::ShowAnswer;
use crate::network::layout::Layout;
use crate::network::{AgentIndex, Link};
use crate::picture::{Geometry, explanation};
use crate::protocol::Name;
use crate::scene::Colouring;
use crate::view::{Selection, ViewChange};
use crate::words::{count, short, shorten, two_places};

pub fn show_tooltip(canvas: &Response, frame: &CurrentFrame, geometry: &Geometry, grip: Grip, pointer: Pos2) {
    // The tooltip must not cover the handles.
    let kept_clear = match grip {
        Grip::Body(agent) | Grip::Rim(agent) => {
            Rect::from_pos(geometry.centres[agent]).expand(geometry.outer_ring(agent) + 6.0)
        }
        Grip::Link { .. } => Rect::from_pos(pointer).expand(12.0),
        Grip::Radio(_) | Grip::Background => return,
    };
    let mut tooltip = egui::Tooltip::for_enabled(canvas);
    tooltip.popup = tooltip.popup.anchor(kept_clear);
    tooltip.show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.spacing_mut().item_spacing.y = 2.0;
        match grip {
            Grip::Body(agent) | Grip::Rim(agent) => describe_agent(ui, frame, agent),
            Grip::Link { link, .. } => describe_link(ui, frame, link),
            Grip::Radio(_) | Grip::Background => {}
        }
    });
}

fn describe_agent(ui: &mut Ui, frame: &CurrentFrame, agent: AgentIndex) {
    let network = frame.network();
    ui.label(strong(format!("{}, {}", shorten(network.name(agent), 60), network.agent(agent).role), 13.5));
    // While a round is followed, its update is still to come.
    let (reputation, wrong) = if frame.shows_update() {
        (frame.state.reputation(agent), frame.state.misjudged_by(agent) as usize)
    } else {
        (frame.state.reputation_before(agent), frame.state.misjudged_before(agent) as usize)
    };
    ui.label(format!("Mean opinion of it: {}", two_places(reputation)));
    if wrong > 0 {
        ui.colored_label(frame.theme.attention, format!("Misjudged by {}", count(wrong, "agent")));
    }
    ui.weak(format!("Hears {}, sends to {}", network.senders(agent).count(), network.receivers(agent).count()));
}

fn describe_link(ui: &mut Ui, frame: &CurrentFrame, link: Link) {
    let sender = short(frame.network().name(link.0));
    let receiver = short(frame.network().name(link.1));
    ui.label(strong(format!("{sender} → {receiver}"), 13.5));
    ui.label(match frame.state.verdict(link) {
        Some(verdict) => {
            let decision = if verdict.is_believed { "believes" } else { "ignores" };
            let (name, figure) = explanation::deciding_figure(&verdict);
            let symbol = if frame.state.evidence_rule.compares_senders() { "" } else { " (β)" };
            format!("{receiver} {decision} {sender}: {name}{symbol} {figure}")
        }
        None => format!("{receiver} is a liar, and keeps no evidence"),
    });
}

/// What was right-clicked, and where in the scene.
#[derive(Default)]
pub struct ContextMenu {
    target: Selection,
    /// The agent that was followed or selected until then, whose opinion of the target can be asked about.
    observer: Option<Name>,
    place: Pos2,
    /// Where on the screen it stands, if the keys have opened it. Otherwise it stands at the pointer.
    anchor: Option<Pos2>,
    is_opening: bool,
}

impl ContextMenu {
    pub fn show(&mut self, canvas: &Response, frame: &CurrentFrame, surface: Surface<'_>, actions: &mut Actions) {
        if canvas.secondary_clicked()
            && let Some(pointer) = canvas.interact_pointer_pos()
        {
            self.target = surface.selection(surface.grip(pointer));
            let network = frame.network();
            let followed = frame.followed.as_ref().map(|followed| followed.agent);
            let observer = followed.or(frame.view.selection.observer(network)).or(frame.view.topic().observer(network));
            self.observer = observer.map(|agent| network.name(agent).clone());
            self.place = surface.geometry.transform.scene_from_screen(pointer);
            self.anchor = None;
            actions.send(SelectQuietly(self.target.clone()));
        }
        let mut popup = egui::Popup::context_menu(canvas);
        if let Some(anchor) = self.anchor {
            popup = popup.at_position(anchor);
        }
        if std::mem::take(&mut self.is_opening) {
            actions.send(SelectQuietly(self.target.clone()));
            popup = popup.open_memory(egui::SetOpenCommand::Bool(true));
        }
        popup.show(|ui| self.items(ui, frame, actions));
    }

    /// `last_honest` is the honest agent that the keys were at before.
    pub fn open_by_keys(
        &mut self,
        target: Selection,
        last_honest: Option<&Name>,
        frame: &CurrentFrame,
        surface: Surface<'_>,
    ) {
        let (network, geometry) = (frame.network(), surface.geometry);
        let subject = target.subject(network);
        let beside_subject = subject.map(|agent| geometry.centres[agent] + egui::Vec2::splat(geometry.radius));
        let anchor = beside_subject.unwrap_or(geometry.uncovered.center());
        let followed = frame.followed.as_ref().map(|followed| followed.agent);
        // The keys cannot reach an agent without selecting it, so no other is selected whose opinion could be meant.
        let candidates = followed.into_iter().chain(last_honest.and_then(|name| network.find(name)));
        let observer = candidates.chain(network.legitimate()).find(|&agent| Some(agent) != subject);
        *self = Self {
            target,
            observer: observer.map(|agent| network.name(agent).clone()),
            place: geometry.transform.scene_from_screen(anchor),
            anchor: Some(anchor),
            is_opening: true,
        };
    }

    /// Returns the observer, and the question about its opinion of `subject`. Returns none if there is no observer, if
    /// the observer is the subject, or if it has no such opinion.
    fn question_about(&self, frame: &CurrentFrame, subject: &Name) -> Option<(&Name, String)> {
        let observer = self.observer.as_ref().filter(|observer| *observer != subject)?;
        let opinion = frame.state.opinion(frame.network().find(observer)?, frame.network().find(subject)?)?;
        let question = match frame.followed {
            // This wording leaves out the opinion's value, since the followed round may not have reached its update
            // yet.
            Some(_) => format!("Work out what {} thinks of {}", short(observer), short(subject)),
            None => explanation::question(&short(observer), &short(subject), opinion),
        };
        Some((observer, question))
    }

    fn items(&self, ui: &mut Ui, frame: &CurrentFrame, actions: &mut Actions) {
        let network = frame.network();
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        match &self.target {
            Selection::Agent(agent) => {
                let is_legitimate = network.find(agent).is_some_and(|agent| network.is_legitimate(agent));
                // The answer is in the followed round, on the page, or in the side panel, which an embedded view lacks.
                let can_be_answered =
                    frame.followed.is_some() || frame.page.is_some() || actions.states.can(Command::SidePanel);
                if can_be_answered
                    && let Some((observer, question)) = self.question_about(frame, agent)
                    && ui.button(question).clicked()
                {
                    actions.send(Intent::Select(Selection::Opinion(observer.clone(), agent.clone())));
                    if frame.followed.is_none() {
                        actions.send(ShowAnswer);
                    }
                }
                let name = short(agent);
                if frame.followed.is_some() {
                    item(ui, actions, Command::Follow, "Stop following");
                } else if is_legitimate && ui.button(format!("Follow {name} through a round")).clicked() {
                    run_about_target(actions, Command::Follow);
                }
                for (colouring, label) in [
                    (Colouring::BySelected, format!("Show what {name} thinks")),
                    (Colouring::OfSelected, format!("Show what each thinks of {name}")),
                ] {
                    if ui.button(label).clicked() {
                        run_about_target(actions, Command::Colour(colouring));
                    }
                }
                ui.separator();
                if frame.scene.setup.has_radio() {
                    items(ui, actions, &[Command::DrawRoute, Command::StandStill]);
                }
                if frame.shown_world().agreement().is_some()
                    && ui.button(if is_legitimate { "Change its reading" } else { "Change the liars' claim" }).clicked()
                {
                    actions.send(Intent::ChangeValue(agent.clone()));
                }
                item(ui, actions, Command::Turn, if is_legitimate { "Turn into a liar" } else { "Turn honest" });
                item(ui, actions, Command::Rename, "Rename");
                item(ui, actions, Command::Delete, "Delete agent");
            }
            Selection::Link(..) => {
                item(ui, actions, Command::Reverse, "Reverse link");
                item(ui, actions, Command::Delete, "Cut link");
            }
            Selection::Nothing | Selection::Opinion(..) => {
                for (is_legitimate, label) in [(true, "Add an honest agent here"), (false, "Add a liar here")] {
                    if ui.button(label).clicked()
                        && let Some(intent) = Intent::add(network, is_legitimate, self.place)
                    {
                        actions.send(intent);
                    }
                }
                ui.separator();
                items(ui, actions, &[Command::Fit]);
                if !frame.scene.setup.has_radio() {
                    items(ui, actions, &[Command::Arrange(Layout::Ring), Command::Arrange(Layout::Force)]);
                }
            }
        }
    }
}

/// Runs a command that turns the picture to what was right-clicked, which the click alone does not do.
fn run_about_target(actions: &mut Actions, command: Command) {
    actions.send(ViewChange::KeepTopic(Selection::Nothing));
    actions.run(command);
}
