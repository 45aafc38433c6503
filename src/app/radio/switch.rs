//! Switches the radio on and off, and withholds the commands that need drawn links while it is on.

use bevy::prelude::*;
use bevy_egui::egui::Context;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::command::Command;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::document::OpenDocument;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::notices::{Notices, WayBack};
use crate::app::platform::Workers;
use crate::app::playback::{Playback, Transport};
use crate::app::ui::modal::{default_button, modal};
use crate::app::viewing::Viewing;
use crate::network::layout::Layout;
use crate::scene::Ranked;
use crate::words::count;

pub fn plugin(app: &mut App) {
    app.add_observer(ask_or_switch)
        .add_observer(switch)
        .add_observer(take_offer)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, withdraw_stale_offer.in_set(FrameSet::Compare));
}

/// Switches without a question.
#[derive(Event)]
struct SwitchRadio;

fn ask_or_switch(command: On<Command>, document: Res<OpenDocument>, mut actions: Actions) {
    if *command != Command::Radio {
        return;
    }
    let setup = &document.scene().setup;
    match setup.edits_lost_by_switching_radio() {
        0 => actions.send(SwitchRadio),
        lost_edits => {
            // The switch keeps the links of the present round, so that round must wait for the answer.
            actions.send(Transport::TakeOver);
            actions.open_dialog(AskToDropEdits { lost_edits, switches_on: !setup.has_radio() });
        }
    }
}

fn switch(_: On<SwitchRadio>, mut document: ResMut<OpenDocument>, playback: Res<Playback>, mut actions: Actions) {
    let switches_on = !document.scene().setup.has_radio();
    let step = if switches_on { "Switch the radio on" } else { "Switch the radio off" };
    let round = playback.round();
    let links_before = document.scene().setup.network_at(round).link_count();
    if document.try_change(&mut actions, step, |scene| scene.switch_radio(round)) && switches_on {
        let gain = match document.scene().setup.network_at(round).link_count().saturating_sub(links_before) {
            0 => String::new(),
            added => format!(", which adds {}", count(added, "link")),
        };
        actions.tell(format!(
            "In every round, links now come from places and ranges{gain}. Click an agent for its circle."
        ));
    }
}

fn take_offer(way_back: On<WayBack>, document: Res<OpenDocument>, mut actions: Actions) {
    if *way_back == WayBack::SwitchRadioOff && document.scene().setup.has_radio() {
        actions.run(Command::Radio);
    }
}

fn withdraw_stale_offer(document: Res<OpenDocument>, mut notices: ResMut<Notices>) {
    notices.withdraw(|way_back| way_back == WayBack::SwitchRadioOff && !document.scene().setup.has_radio());
}

fn state_rules(document: Res<OpenDocument>, viewing: Res<Viewing>, mut states: ResMut<CommandStates>) {
    let has_radio = document.scene().setup.has_radio();
    states.set_on(Command::Radio, has_radio);
    states.require(Command::Radio, !viewing.hides_truth());
    for command in [Command::Repair, Command::Rank(Ranked::Links), Command::Rank(Ranked::Cuts)] {
        states.withhold(command, has_radio.then_some("This tries drawn links, and here links come from radio ranges."));
    }
    for command in [Command::Arrange(Layout::Ring), Command::Arrange(Layout::Force), Command::ReleasePlaced] {
        states.withhold(command, has_radio.then_some("With a radio, places decide the run, so no layout moves them."));
    }
}

struct AskToDropEdits {
    lost_edits: usize,
    switches_on: bool,
}

impl Dialog for AskToDropEdits {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let (title, kind) = match self.switches_on {
            true => ("Switch the radio on?", "links"),
            false => ("Switch the radio off?", "places, ranges and routes"),
        };
        let (is_answered, backs_out) = modal(context, title, 380.0, |ui| {
            ui.label(format!(
                "The switch holds for the whole run, so it drops {} of {kind}. The links of this round stay, and Undo \
                 brings everything back.",
                count(self.lost_edits, "edit")
            ));
            let buttons = ui.horizontal_wrapped(|ui| {
                let switches = default_button(ui, "Switch", true);
                if switches {
                    actions.send(SwitchRadio);
                }
                ui.button("Cancel").clicked() || switches
            });
            buttons.inner
        });
        DialogState::closed_if(is_answered || backs_out)
    }
}
