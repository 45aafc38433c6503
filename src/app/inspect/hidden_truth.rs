//! All that the side panel shows while the truth is hidden: what one agent knows.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::current_frame::CurrentFrame;
use crate::app::ui::buttons::command_with;
use crate::app::ui::widgets::opinion_bar;

const LISTED: usize = 40;

pub fn show(InMut(ui): InMut<Ui>, frame: Res<CurrentFrame>, mut actions: Actions) {
    let Some(disguise) = &frame.disguise else { return };
    ui.heading("Who is lying?");
    ui.label(
        "You are one honest agent, and this is all that you know: your evidence on those you hear, and your opinion of everybody.",
    );
    command_with(ui, &mut actions, Command::HideTruth, Button::new("Reveal the truth"));
    let mut others: Vec<_> = (0..frame.network().len()).filter(|&agent| agent != disguise.only_known_to).collect();
    // The aliases are numbers, so the shorter is the lower.
    others.sort_by_key(|&agent| (disguise.aliases[agent].len(), &disguise.aliases[agent]));
    for agent in others.into_iter().take(LISTED) {
        let opinion = frame.state.opinion(disguise.only_known_to, agent).unwrap_or_default();
        let how = if frame.state.beta((agent, disguise.only_known_to)).is_some() { "first hand" } else { "by hearsay" };
        opinion_bar(ui, frame.theme, &format!("{}, {how}", disguise.aliases[agent]), false, opinion);
    }
}
