use emath::{Rect, pos2, vec2};

use super::*;
use crate::network::{Agent, Edit};
use crate::protocol::Role;
use crate::scene::{Scene, Step, builtin};
use crate::show::{Part, Show, ShowRenderer};

fn picture_of(scene: &Scene, steps: Vec<Step>, size: emath::Vec2, part: Part) -> Picture {
    let show = Show::of_script(&Scene { script: steps.into(), ..scene.clone() }, None, &Default::default()).unwrap();
    ShowRenderer::new(&show, ThemeName::Dark.theme()).picture(show.at(show.seconds()), size, part)
}

#[test]
fn no_text_of_any_built_in_scene_is_clipped_covered_or_lacks_a_glyph() {
    for scene in builtin::ALL.iter().map(|it| it.scene().unwrap()) {
        let show = if scene.script.is_empty() {
            Show::still(&scene, 20)
        } else {
            Show::of_script(&scene, None, &Default::default())
        }
        .unwrap();
        for size in [vec2(1024.0, 576.0), vec2(768.0, 576.0), vec2(576.0, 1024.0)] {
            let mut renderer = ShowRenderer::new(&show, ThemeName::Light.theme());
            for cue in &show.cues {
                let shot = show.at(cue.start + 0.99 * cue.seconds);
                // These two are cards that lie over the rest on purpose.
                let has_card = shot.title().is_some() || shot.act().is_some();
                let picture = renderer.picture(shot, size, Part::Whole);
                for (index, (line, rect)) in picture.texts().enumerate() {
                    let covered = picture.texts().take(index).find(|(_, other)| other.intersects(rect) && !has_card);
                    assert_eq!(covered, None, "{}: {line} at {size}", scene.title);
                    assert!(
                        Rect::from_min_size(pos2(0.0, 0.0), size).contains_rect(rect),
                        "{}: {line} at {size}",
                        scene.title
                    );
                    assert!(!line.ends_with('…') && line.chars().all(fonts::is_embedded), "{}: {line}", scene.title);
                }
            }
        }
    }
}

#[test]
fn names_and_captions_stay_text_in_svg() {
    let mut scene = builtin::scene("hidden-liar").unwrap();
    scene.setup.add_edits(0, &[Edit::AddAgent(Agent::new("<b>&\"", Role::Legitimate))]).unwrap();
    for part in [Part::Whole, Part::Plot, Part::Matrix] {
        let picture = picture_of(
            &scene,
            vec![Step::Caption("</text><script>\u{1}".into()), Step::PlayTo(9)],
            vec2(1024.0, 576.0),
            part,
        );
        let svg = to_svg(&picture, [1024, 576], 1.0);
        let document = roxmltree::Document::parse(&svg).unwrap();
        assert!(document.descendants().all(|node| !["script", "b", "image"].contains(&node.tag_name().name())));
        let has =
            |start: &str| document.descendants().any(|node| node.is_text() && node.text().unwrap().starts_with(start));
        assert_eq!(has("<b>&\"") && has("</text><script>"), part == Part::Whole);
    }
}

#[test]
fn a_hidden_truth_shows_no_role_name_or_score() {
    let scene = builtin::scene("welcome").unwrap();
    let steps = vec![
        Step::Show(crate::scene::Panel::Matrix),
        Step::Highlight(vec![]),
        Step::HideTruth("A".into()),
        Step::PlayTo(6),
    ];
    let picture = picture_of(&scene, steps, vec2(1024.0, 576.0), Part::Whole);
    assert!(
        !picture.shapes.iter().any(|shape| matches!(shape, Shape::Polygon { points, .. } if points.len() == 4)),
        "a diamond"
    );
    let is_inert =
        |shape: &&Shape| matches!(shape, Shape::Line { pen, .. } if pen.colour == ThemeName::Dark.theme().inert);
    assert_eq!(picture.shapes.iter().filter(is_inert).count(), 1, "the link to B shows no verdict of B's");
    let lines: Vec<_> = picture.texts().map(|(line, _)| line).collect();
    assert!(lines.contains(&"You"));
    assert!(
        !lines.iter().any(|line| line.contains("wrong") || *line == "!" || scene.setup.start.find(line).is_some()),
        "{lines:?}"
    );
}

#[test]
fn a_large_network_is_drawn_as_a_sample_with_all_links_of_the_focus() {
    let network = crate::network::Recipe::paper(crate::network::Topology::ErdosRenyi, 120).generate(1).unwrap();
    let places = crate::scene::Placement::default().places(&network);
    let viewport = Rect::from_min_size(pos2(0.0, 0.0), vec2(900.0, 600.0));
    let geometry = Geometry::new(
        &network,
        &places,
        ScreenTransform::fit(frame_around(places.clone()), viewport),
        viewport,
        &[7],
        false,
    );
    assert!(network.link_count() > 5000 && (700..1200).contains(&geometry.routes.len()));
    assert_eq!(
        geometry.routes.iter().filter(|route| route.is_focused).count(),
        network.senders(7).count() + network.receivers(7).count()
    );
}
