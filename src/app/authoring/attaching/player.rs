//! Plays the voice of a script that is running, in the editor or on the canvas. The sound follows the picture.

use std::sync::Arc;

use bevy::prelude::*;

use crate::app::action::Actions;
use crate::app::authoring::OpenScript;
use crate::app::authoring::editor::Editor;
use crate::app::frame::{FrameSet, WindowFrame};
use crate::app::platform::sound::Playing;
use crate::app::platform::{Clock, Sound};
use crate::app::present::ScriptPlayer;
use crate::app::scene_state::InitSceneResource;
use crate::app::workspace::Workspace;
use crate::show::Show;

/// In seconds. If the picture jumps or stalls by more, the sound starts afresh. If the sound is later, it skips.
const MOST_DRIFT: f64 = 0.25;

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<VoicePlayer>()
        .add_systems(WindowFrame, follow.after(FrameSet::Draw).before(FrameSet::Finish));
}

#[derive(Resource, Default)]
struct VoicePlayer {
    current: Option<Sounding>,
    /// A lesson would otherwise report a missing loudspeaker on every page. The editor does so at each Play.
    has_reported_failure: bool,
}

struct Sounding {
    show: Arc<Show>,
    /// The time on the window's clock at which the show would have begun.
    origin: f64,
    playing: Playing,
}

fn follow(
    mut player: ResMut<VoicePlayer>,
    (editor, script, workspace): (Res<Editor>, Res<OpenScript>, Res<Workspace>),
    on_canvas: Res<ScriptPlayer>,
    (sound, clock): (Res<Sound>, Res<Clock>),
    mut actions: Actions,
) {
    let running = if workspace.is_editing_script() {
        script.show.as_ref().filter(|_| editor.is_playing && !script.is_compiling()).map(|show| (show, editor.time))
    } else {
        let playing = on_canvas.playing.as_ref().filter(|playing| playing.is_running());
        playing.map(|playing| (&playing.position.show, playing.position.shot().time()))
    };
    let Some((show, time)) = running.filter(|(show, _)| show.voice.iter().any(|it| it.sound.is_some())) else {
        player.current = None;
        player.has_reported_failure &= !workspace.is_editing_script();
        return;
    };
    let origin = clock.now - time;
    let in_step = |it: &&mut Sounding| Arc::ptr_eq(&it.show, show) && (it.origin - origin).abs() <= MOST_DRIFT;
    let Some(current) = player.current.as_mut().filter(in_step) else {
        let heard = show.clone();
        let playing = sound.play(show.seconds() - time, MOST_DRIFT, move |rate| heard.sound_from(time, rate));
        player.current = Some(Sounding { show: show.clone(), origin, playing });
        return;
    };
    if let Some(failure) = current.playing.take_failure().filter(|_| !player.has_reported_failure) {
        player.has_reported_failure = true;
        actions.tell(failure.to_string());
    }
}
