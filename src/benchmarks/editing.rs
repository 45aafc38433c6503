//! Scrubbing and changing a long script.

use std::sync::Arc;

use super::growth::{compiled, recording};
use super::{Window, forty_and_sixty, report, timed};
use crate::app::headless::Headless;
use crate::compose::Part;
use crate::network::Edit;
use crate::pausable::AtOnce;
use crate::picture::ThemeName;
use crate::protocol::Stream;
use crate::scene::{Scene, Step};
use crate::show::{ScriptEdit, Show, ShowRenderer};

/// Five minutes of 40 + 60: fifty times a caption, a cut and some play.
fn long_script(speed: u32) -> Scene {
    let scene = forty_and_sixty();
    let mut steps = vec![Step::Speed(speed.into())];
    for ((sender, receiver), part) in scene.setup.start.named_links().zip(1..=50) {
        steps.push(Step::Caption(format!("Part {part}")));
        steps.push(Step::Edit(Edit::RemoveLink(sender, receiver), None));
        steps.push(Step::PlayTo(4 * speed * part));
    }
    let mut scene = Scene { script: Arc::new(steps), ..scene };
    scene.placement.complete(&scene.setup).at_once();
    scene
}

pub fn scrubbing() {
    let frame = |renderer: &mut ShowRenderer, show: &Show, time: f64| {
        renderer.picture(show.at(time), emath::vec2(1024.0, 576.0), Part::Whole).at_once();
    };
    for speed in [4, 16] {
        let scene = long_script(speed);
        let show = compiled(&scene);
        let name = format!("{:.0} s and {} rounds", show.seconds(), show.last_round);
        let times = || (0..200).map(|draw| Stream::new(1).unit(draw) * show.seconds());
        let mut renderer = ShowRenderer::new(ThemeName::Dark.theme());
        report(&format!("A jump in {name}"), times().map(|time| timed(|| frame(&mut renderer, &show, time))).collect());

        let change_and_draw = |time: f64| {
            let edited =
                show.edited(&ScriptEdit::Insert { step: Step::Pause(1.0), time }).expect("a pause fits anywhere");
            let show = compiled(&edited.in_scene(&scene));
            frame(&mut ShowRenderer::new(ThemeName::Dark.theme()), &show, time);
        };
        report(
            &format!("A change of {name}, with its frame"),
            times().map(|time| timed(|| change_and_draw(time))).collect(),
        );
    }
}

/// Prints the longest frame from an action of the editor until its workers are done. The action counts as a part of it.
pub fn longest_frames() {
    type Action = fn(&mut Headless);
    let actions: [(&str, Action); 4] = [
        ("Opening the editor", Headless::open_script_editor),
        ("Tidy up", |app| app.change_script(ScriptEdit::Tidy)),
        ("Undo", Headless::undo),
        ("Deleting a step", |app| app.change_script(ScriptEdit::Delete(1..2))),
    ];
    for edits in [300, 3000] {
        let mut window = Window::open(recording(edits));
        window.app.playback().pause();
        for (name, act) in actions {
            let mut longest = timed(|| act(&mut window.app)) + window.frame_at_60_hz(Vec::new());
            let mut quiet = 0;
            while quiet < 10 {
                longest = longest.max(window.frame_at_60_hz(Vec::new()));
                quiet = if window.app.is_busy() { 0 } else { quiet + 1 };
            }
            println!("{name}, with {edits} edits: the longest frame takes {longest:.1?}");
        }
    }
}
