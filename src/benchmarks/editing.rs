//! Scrubbing and changing a long script.

use std::sync::Arc;

use super::{forty_and_sixty, report, timed};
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
        steps.push(Step::Edit(Edit::RemoveLink(sender, receiver)));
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
        let show = Show::for_editor_if_quick(&scene, None).expect("it has no slow steps");
        let name = format!("{:.0} s and {} rounds", show.seconds(), show.last_round);
        let times = || (0..200).map(|draw| Stream::new(1).unit(draw) * show.seconds());
        let mut renderer = ShowRenderer::new(ThemeName::Dark.theme());
        report(&format!("A jump in {name}"), times().map(|time| timed(|| frame(&mut renderer, &show, time))).collect());

        let change_and_draw = |time: f64| {
            let edited =
                show.edited(&ScriptEdit::Insert { step: Step::Pause(1.0), time }).expect("a pause fits anywhere");
            let show = Show::for_editor_if_quick(&edited.in_scene(&scene), Some(&show)).expect("it has no slow steps");
            frame(&mut ShowRenderer::new(ThemeName::Dark.theme()), &show, time);
        };
        report(
            &format!("A change of {name}, with its frame"),
            times().map(|time| timed(|| change_and_draw(time))).collect(),
        );
    }
}
