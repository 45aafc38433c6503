//! The script editor's two rows of buttons. `screen` puts them around its other parts.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, Ui, vec2};

use super::attaching::{AskForAttachment, Speak, Target};
use super::editor::{Editor, EditorAction, RecordFromHere};
use super::open_script::{CancelScriptWork, ChangeScript, OpenScript};
pub use super::preview::show as show_frame;
pub use super::step_list::show as show_steps;
pub use super::strip::show as show_strip;
use crate::app::action::Actions;
use crate::app::command::Command;
use crate::app::frame::ProgressTicker;
use crate::app::notices;
use crate::app::settings::Settings;
use crate::app::ui::buttons::highlighted;
use crate::app::ui::buttons::{self, command_with, menu};
use crate::media::AttachmentKind;
use crate::protocol::Name;
use crate::scene::{Colouring, Extra, Framing, Measure, OtherWorld, Phase, Selection, Step};
use crate::show::{ScriptEdit, Stage};
use crate::words::clock_time;

pub fn show_top_row(InMut(ui): InMut<Ui>, mut actions: Actions) {
    ui.horizontal(|ui| {
        if ui.button("← Back to the network").clicked() {
            actions.run(Command::EditScript);
        }
        buttons::command(ui, &mut actions, Command::Undo);
        buttons::command(ui, &mut actions, Command::Redo);
        let help = "Drop undone edits, shorten pauses, steady the camera, and give captions time to be read";
        if ui.button("Tidy up").on_hover_text(help).clicked() {
            actions.send(ChangeScript(ScriptEdit::Tidy));
        }
        if ui.button("Speak all").on_hover_text("Record each caption in turn, with the microphone").clicked() {
            actions.send(Speak::AllCaptions);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let button = highlighted(ui, "Export…");
            command_with(ui, &mut actions, Command::Video, button);
        });
    });
}

/// Shows, among the notices, the progress of a worker that compiles the script or tidies it up.
pub fn show_progress(
    InMut(ui): InMut<Ui>,
    script: Res<OpenScript>,
    settings: Res<Settings>,
    mut ticker: ProgressTicker,
    mut actions: Actions,
) {
    let Some((task, share)) = script.work_under_way() else { return };
    ticker.tick();
    if notices::progress_line(ui, settings.theme.theme(), task, share) {
        actions.send(CancelScriptWork);
    }
}

/// All of these act at the playhead.
pub fn show_playhead_row(InMut(ui): InMut<Ui>, script: Res<OpenScript>, editor: Res<Editor>, mut actions: Actions) {
    let Some(show) = &script.show else { return };
    let stage = &show.at(editor.time).cue.stage;
    ui.horizontal_wrapped(|ui| {
        let play = highlighted(ui, if editor.is_playing { "Pause" } else { "Play" }).min_size(vec2(66.0, 0.0));
        if ui.add(play).on_hover_text("Play the video (Space)").clicked() {
            actions.send(EditorAction::PlayOrPause);
        }
        let time = format!("{} of {}", clock_time(editor.time), clock_time(show.seconds()));
        ui.add_sized(vec2(122.0, 25.0), Label::new(time));
        insert_button(ui, "+ Title", Step::Title("Title".into(), String::new(), 2.5, None), &mut actions);
        insert_button(ui, "+ Caption", Step::Caption("Caption".into()), &mut actions);
        if ui.button("+ Picture").clicked() {
            actions.send(AskForAttachment(AttachmentKind::Picture, Target::NewStep(editor.time)));
        }
        insert_button(ui, "+ Pause", Step::Pause(1.0), &mut actions);
        insert_button(ui, "+ Play", Step::Play(2.0), &mut actions);
        menu(ui, "+ Camera", |ui| camera_menu(ui, stage, &mut actions));
        menu(ui, "+ View", |ui| view_menu(ui, stage, &mut actions));
        ui.add_space(12.0);
        menu(ui, "Trim", |ui| {
            if ui.button("Cut all before the playhead").clicked() {
                actions.send(ChangeScript(ScriptEdit::TrimBefore(editor.time)));
                actions.send(EditorAction::Seek(0.0));
            }
            if ui.button("Cut all after the playhead").clicked() {
                actions.send(ChangeScript(ScriptEdit::TrimAfter(editor.time)));
            }
        });
        menu(ui, "Record from here", |ui| {
            for (label, keeps_the_rest) in [("Replace the rest", false), ("Insert, and keep the rest", true)] {
                if ui.button(label).clicked() {
                    actions.send(RecordFromHere { keeps_the_rest });
                }
            }
        });
    });
}

fn insert_button(ui: &mut Ui, label: &str, step: Step, actions: &mut Actions) {
    if ui.button(label).clicked() {
        actions.send(EditorAction::Insert(step));
    }
}

/// Returns an agent for a new step to name at first: the first legitimate one, if there is any.
fn some_agent(stage: &Stage) -> Name {
    let network = stage.scene.setup.drawn_network_at(stage.round);
    network.name(network.legitimate().next().unwrap_or(0)).clone()
}

fn camera_menu(ui: &mut Ui, stage: &Stage, actions: &mut Actions) {
    let closer = Framing::of_area(stage.camera.to.scale_from_center(0.6), stage.view.hides_truth());
    for (label, framing) in [
        ("On the whole network", Framing::Fit),
        ("On some agents", Framing::On(vec![some_agent(stage)])),
        ("On an area", closer),
    ] {
        insert_button(ui, label, Step::Camera(framing), actions);
    }
}

/// Each view can be switched on, or off where it is on.
fn view_menu(ui: &mut Ui, stage: &Stage, actions: &mut Actions) {
    let agent = some_agent(stage);
    let view = &stage.view;
    let choices = [
        ("Select an agent", Step::Select(agent.clone())),
        ("Select nothing", Step::Deselect),
        ("Point out agents", Step::Highlight(vec![agent.clone()])),
        ("Colour by…", Step::ColourBy(Colouring::BySelected)),
        ("Explain an opinion", Step::SelectOpinion(agent.clone(), agent.clone())),
        ("Show a chart or a mark", Step::Show(Extra::Assumptions)),
        ("Hide a chart or a mark", Step::Hide(Extra::Plot)),
        ("Change the plot", Step::PlotOf(Measure::WrongOpinions)),
        match view.kept_topic {
            Selection::Nothing => ("Stay about an agent", Step::Topic(Selection::Agent(agent.clone()))),
            _ => ("Be about what is selected", Step::Topic(Selection::Nothing)),
        },
        match view.following {
            Some(_) => ("Stop following", Step::StopFollowing),
            None => ("Follow an agent", Step::Follow(agent.clone(), Phase::Average)),
        },
        match view.beside {
            Some(_) => ("Show one world", Step::StopComparing),
            None => ("Side by side", Step::Compare(OtherWorld::Before)),
        },
        match view.only_known_to {
            Some(_) => ("Reveal the truth", Step::Reveal),
            None => ("Hide the truth", Step::HideTruth(agent)),
        },
    ];
    for (label, step) in choices {
        insert_button(ui, label, step, actions);
    }
    if stage.scene.setup.rules.agreement.is_some() {
        insert_button(ui, "Choose the method", Step::EstimatesOf(view.method), actions);
    }
}
