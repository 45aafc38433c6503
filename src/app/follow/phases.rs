//! Goes from phase to phase, by key or slowly by itself.

use bevy::prelude::*;

use crate::app::action::{Actions, CommandRules, CommandStates};
use crate::app::canvas::Select;
use crate::app::command::Command;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::platform::{Clock, Workers};
use crate::app::playback::{Engine, Playback, Transport};
use crate::app::scene_state::InitSceneResource;
use crate::app::viewing::Viewing;
use crate::app::workspace::Workspace;
use crate::limits::MAX_ROUNDS;
use crate::scene::Phase;
use crate::view::{Following, Selection, ViewChange};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<PhaseClock>()
        .add_observer(toggle_following)
        .add_observer(follow_the_selected)
        .add_observer(step)
        .add_observer(show_phase)
        .add_observer(toggle_play)
        .add_systems(CommandRules, state_rules)
        .add_systems(WindowFrame, play_slowly.after(FrameSet::Script).before(FrameSet::Play))
        .add_systems(WindowFrame, time_the_phase.after(FrameSet::Play).before(FrameSet::Compare));
}

/// When the phase on screen began.
#[derive(Resource, Default)]
pub struct PhaseClock {
    shown: Option<Following>,
    since: f64,
    /// While phases play, when the next one is due.
    next_due: Option<f64>,
}

impl PhaseClock {
    /// While the engine is still on its way to the playhead's round, the round on screen keeps the phase that it had.
    pub fn phase_to_show(wanted: Phase, shown_round: u32, playhead: u32) -> Phase {
        match wanted {
            Phase::Observe if shown_round + 1 == playhead => Phase::Average,
            Phase::Average if shown_round == playhead + 1 => Phase::Observe,
            wanted => wanted,
        }
    }

    pub fn progress(&self, now: f64) -> f32 {
        Following::progress_after(now - self.since)
    }
}

/// Shows this phase of the playhead's round.
#[derive(Event)]
pub struct ShowPhase(pub Phase);

/// Plays or pauses rounds, or phases while an agent is followed.
#[derive(Event)]
pub struct TogglePlay;

/// Starts or stops following an agent. It follows the selected agent, if that is legitimate, or else the one that hears
/// most.
fn toggle_following(
    command: On<Command>,
    viewing: Res<Viewing>,
    engine: Res<Engine>,
    mut workspace: ResMut<Workspace>,
    mut actions: Actions,
) {
    let (Command::Follow, Some(state)) = (*command, &engine.state) else { return };
    actions.send(Transport::TakeOver);
    if viewing.following.is_some() {
        actions.send(ViewChange::Follow(None));
    } else {
        let agent = viewing.legitimate_of_choice(state.network());
        actions.send(ViewChange::Follow(agent.map(|agent| Following { agent, phase: Phase::Observe })));
        workspace.shows_experiments = false;
    }
}

fn follow_the_selected(selected: On<Select>, viewing: Res<Viewing>, engine: Res<Engine>, mut actions: Actions) {
    let (Selection::Agent(name) | Selection::Opinion(name, _), Some(state)) = (&selected.0, &engine.state) else {
        return;
    };
    let network = state.network();
    if let Some(following) = &viewing.following
        && network.find(name).is_some_and(|agent| network.is_legitimate(agent))
    {
        actions.send(ViewChange::Follow(Some(Following { agent: name.clone(), phase: following.phase })));
    }
}

fn state_rules(viewing: Res<Viewing>, mut states: ResMut<CommandStates>) {
    if viewing.following.is_some() {
        states.set_on(Command::Follow, true);
        states.withhold(Command::SidePanel, Some("The side panel comes back when you stop following."));
    }
}

/// Step and Back go by phases while an agent is followed, and otherwise by rounds.
fn step(command: On<Command>, viewing: Res<Viewing>, mut playback: ResMut<Playback>, mut actions: Actions) {
    match (*command, &viewing.following) {
        (Command::Step, None) => return actions.send(Transport::Step),
        (Command::Back, None) => return actions.send(Transport::Back),
        (Command::Step, Some(following)) => actions.send(go_forward(following, &mut playback)),
        (Command::Back, Some(following)) => actions.send(go_back(following, &mut playback)),
        _ => return,
    }
    actions.send(Transport::TakeOver);
}

fn in_phase(following: &Following, phase: Phase) -> ViewChange {
    ViewChange::Follow(Some(Following { phase, ..following.clone() }))
}

/// Returns the change to the next phase. After a round's last, it moves the playhead on too.
fn go_forward(following: &Following, playback: &mut Playback) -> ViewChange {
    let phase = match following.phase.next() {
        Some(next) => next,
        None if playback.round() < MAX_ROUNDS => {
            playback.seek(playback.round() + 1);
            Phase::Observe
        }
        None => following.phase,
    };
    in_phase(following, phase)
}

fn go_back(following: &Following, playback: &mut Playback) -> ViewChange {
    let phase = match following.phase.previous() {
        Some(previous) => previous,
        None if playback.round() > 0 => {
            playback.seek(playback.round() - 1);
            Phase::Average
        }
        None => following.phase,
    };
    in_phase(following, phase)
}

fn show_phase(request: On<ShowPhase>, viewing: Res<Viewing>, mut actions: Actions) {
    if let Some(following) = &viewing.following {
        actions.send(in_phase(following, request.0));
        actions.send(Transport::TakeOver);
    }
}

fn toggle_play(_: On<TogglePlay>, viewing: Res<Viewing>, mut playback: ResMut<Playback>) {
    if playback.is_playing || playback.is_playing_phases {
        playback.pause();
    } else if viewing.following.is_some() {
        playback.is_playing_phases = true;
    } else {
        playback.is_playing = true;
    }
}

/// The window sleeps between the end of one phase's movement and the start of the next.
fn play_slowly(
    viewing: Res<Viewing>,
    mut playback: ResMut<Playback>,
    mut phase: ResMut<PhaseClock>,
    engine: Res<Engine>,
    clock: Res<Clock>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let (true, Some(following)) = (playback.is_playing_phases, &viewing.following) else {
        playback.is_playing_phases = false;
        phase.next_due = None;
        return;
    };
    let is_on_screen = engine.round == Some(playback.round());
    if is_on_screen && phase.next_due.is_none_or(|due| clock.now >= due) {
        actions.send(go_forward(following, &mut playback));
        let seconds = playback.seconds_a_phase();
        phase.next_due = Some(clock.now + seconds);
        workers.wake_after(seconds + 0.02);
    }
}

fn time_the_phase(
    viewing: Res<Viewing>,
    engine: Res<Engine>,
    playback: Res<Playback>,
    mut phase: ResMut<PhaseClock>,
    clock: Res<Clock>,
    egui: Res<Egui>,
) {
    // A phase's animation starts only once the engine has reached the phase's round.
    if phase.shown != viewing.following && engine.round == Some(playback.round()) {
        phase.shown = viewing.following.clone();
        phase.since = clock.now;
    }
    if phase.shown.is_some() && phase.progress(clock.now) < 1.0 {
        egui.request_repaint();
    }
}
