use emath::{Rect, pos2, vec2};
use strum::VariantArray;

use super::*;
use crate::compose::Part;
use crate::network::{Agent, Edit};
use crate::pausable::AtOnce;
use crate::protocol::Role;
use crate::scene::{Extra, Measure, Measurements, Phase, Scene, Step, builtin};
use crate::show::{Show, ShowRenderer};
use crate::simulation::Simulation;

fn picture_of(scene: &Scene, steps: Vec<Step>, size: emath::Vec2, part: Part) -> Picture {
    let show =
        Show::of_script(&Scene { script: steps.into(), ..scene.clone() }, None, &Default::default()).at_once().unwrap();
    ShowRenderer::new(ThemeName::Dark.theme()).picture(show.at(show.seconds()), size, part).at_once()
}

#[test]
fn no_text_of_any_built_in_scene_is_clipped_covered_or_lacks_a_glyph() {
    for scene in builtin::ALL.iter().map(|it| it.scene().unwrap()) {
        let show = if scene.script.is_empty() {
            Show::of_script(&Scene { script: vec![Step::Jump(20)].into(), ..scene.clone() }, None, &Default::default())
                .at_once()
        } else {
            Show::of_script(&scene, None, &Default::default()).at_once()
        }
        .unwrap();
        for size in [vec2(1024.0, 576.0), vec2(768.0, 576.0), vec2(576.0, 1024.0)] {
            let mut renderer = ShowRenderer::new(ThemeName::Light.theme());
            for cue in &show.cues {
                let shot = show.at(cue.start + 0.99 * cue.seconds);
                // These two are cards that lie over the rest on purpose.
                let has_card = shot.title_card().is_some() || shot.demonstration().is_some();
                let picture = renderer.picture(shot, size, Part::Whole).at_once();
                for (index, (line, rect)) in picture.texts().enumerate() {
                    let covered = picture.texts().take(index).find(|(_, other)| other.intersects(rect) && !has_card);
                    assert_eq!(covered, None, "{}: {line} at {size}", scene.title);
                    assert!(
                        Rect::from_min_size(pos2(0.0, 0.0), size).contains_rect(rect),
                        "{}: {line} at {size}",
                        scene.title
                    );
                    assert!(!line.contains('_'), "{}: {line}", scene.title);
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
        let svg = to_svg(&picture, &super::TextAlternative::in_brief("A <script>"), [1024, 576], 1.0);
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
        Step::Show(crate::scene::Extra::Matrix),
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
        !lines
            .iter()
            .any(|line| line.contains("wrong") || line.contains("isjudge") || scene.setup.start.find(line).is_some()),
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
        world::geometry::Standing::still(&places),
        ScreenTransform::fit(frame_around(places.clone()), viewport),
        viewport,
        &[7],
        false,
    );
    assert!(network.link_count() > 5000 && (700..1200).contains(&geometry.arrows.len()));
    assert_eq!(
        geometry.arrows.iter().filter(|arrow| arrow.is_focused).count(),
        network.senders(7).count() + network.receivers(7).count()
    );
}

const WIDE: emath::Vec2 = vec2(1024.0, 576.0);

fn lines_of(picture: &Picture) -> Vec<String> {
    picture.texts().map(|(line, _)| line.to_owned()).collect()
}

/// The slide's panels, and the frame of the lit phase.
fn large_boxes(picture: &Picture) -> Vec<Rect> {
    let large = |shape: &Shape| match shape {
        Shape::Box { rect, .. } if rect.size().min_elem() > 60.0 => Some(*rect),
        _ => None,
    };
    picture.shapes.iter().filter_map(large).collect()
}

/// At rest, at the end of the phase.
fn followed(scene: &Scene, round: u32, agent: &str, phase: Phase, size: emath::Vec2) -> Picture {
    picture_of(scene, vec![Step::Jump(round), Step::Follow(agent.into(), phase), Step::Pause(5.0)], size, Part::Whole)
}

#[test]
fn every_phase_fits_on_every_slide_whatever_the_size_of_the_network() {
    let long_names = crate::testing::network_of(
        "warehouse-robot-north-01>Wilhelmina warehouse-robot-north-02>Wilhelmina Wilhelmina>warehouse-robot-south-01 b",
    );
    let mut cases = vec![(Scene::of_network("", long_names), "Wilhelmina".to_owned())];
    cases.push((Scene::of_network("", crate::testing::network_of("a")), "a".into()));
    for name in ["welcome", "story", "erdos-renyi-6-9", "erdos-renyi-40-60"] {
        let scene = builtin::scene(name).unwrap();
        let agent = scene.setup.start.name(scene.setup.start.legitimate().nth(1).unwrap()).to_string();
        cases.push((scene, agent));
    }
    for (scene, agent) in &cases {
        for (round, phase) in
            [0, 7].into_iter().flat_map(|round| Phase::VARIANTS.iter().map(move |&phase| (round, phase)))
        {
            for size in [WIDE, vec2(768.0, 576.0), vec2(576.0, 1024.0)] {
                let picture = followed(scene, round, agent, phase, size);
                let place = format!("{}, {agent}, round {round}, {phase:?}, {size}", scene.title);
                for (index, (line, rect)) in picture.texts().enumerate() {
                    let covered = picture.texts().take(index).find(|(_, other)| other.intersects(rect));
                    assert_eq!(covered, None, "{place}: {line}");
                    let is_partly_on = |panel: &Rect| panel.intersects(rect) && !panel.contains_rect(rect);
                    assert!(!large_boxes(&picture).iter().any(is_partly_on), "{place}: {line}");
                    assert!(Rect::from_min_size(pos2(0.0, 0.0), size).contains_rect(rect), "{place}: {line}");
                }
            }
        }
    }
}

/// The golden files' rows, by their round and their two names.
fn golden_table(file: &str) -> std::collections::HashMap<(u32, String, String), f64> {
    let text = std::fs::read_to_string(format!("{}/tests/golden/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let row = |line: &str| {
        let cells: Vec<_> = line.split(',').collect();
        ((cells[0].parse().unwrap(), cells[1].to_owned(), cells[2].to_owned()), cells[3].parse().unwrap())
    };
    text.lines().skip(1).map(row).collect()
}

/// The figures in the row of the algorithm's panel that begins with this name.
fn figures_after(lines: &[String], name: &str, count: usize) -> Vec<f64> {
    let start = lines.iter().rposition(|line| line == name).unwrap_or_else(|| panic!("no row {name} in {lines:?}"));
    lines[start + 1..][..count].iter().map(|figure| figure.replace('−', "-").parse().unwrap_or(f64::NAN)).collect()
}

fn assert_rounds_to(shown: &[f64], exact: &[f64], place: &str) {
    assert!(shown.iter().zip(exact).all(|(a, b)| (a - b).abs() < 0.00501), "{place}: {shown:?} is not {exact:?}");
}

/// The evidence is added up here from the golden observations, and the opinions are the independent implementation's.
#[test]
fn the_numbers_of_all_four_phases_are_those_of_the_golden_cases() {
    for case in ["ring", "broken-ring", "edits", "hidden-liar", "hidden-liar-from-zero"] {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden");
        let mut scene = Scene::read(&folder.join(format!("{case}.ron"))).unwrap();
        let measurements = Measurements::read(&folder.join(format!("{case}.observations.csv")), &scene.setup).unwrap();
        scene.setup.rules.measurements = Some(measurements.into());
        let hints = golden_table(&format!("{case}.observations.csv"));
        let opinions = golden_table(&format!("{case}.opinions.csv"));
        let mut evidence = std::collections::HashMap::new();
        for round in 0..20 {
            let network = scene.setup.network_at(round);
            let name = |agent| network.name(agent).to_string();
            evidence.retain(|(sender, receiver): &(String, String), _| {
                network.find_link(sender, receiver).is_some_and(|link| network.is_legitimate(link.1))
            });
            let subjects: Vec<_> = network.legitimate().chain(network.malicious()).map(name).collect();
            let row_of = |round: u32, agent: &str| -> Option<Vec<f64>> {
                subjects.iter().map(|subject| opinions.get(&(round, agent.into(), subject.clone())).copied()).collect()
            };
            for observer in network.legitimate() {
                let agent = name(observer);
                let place = format!("{case}, round {round}, {agent}");
                let [observe, trust, send, average] = [Phase::Observe, Phase::Trust, Phase::Send, Phase::Average]
                    .map(|it| lines_of(&followed(&scene, round, &agent, it, WIDE)));
                for sender in network.senders(observer).map(name) {
                    let beta: &mut f64 = evidence.entry((sender.clone(), agent.clone())).or_default();
                    let before = *beta;
                    let shown = figures_after(&observe, &sender, 4);
                    match hints.get(&(round, agent.clone(), sender.clone())) {
                        Some(alpha) => {
                            *beta += alpha - 0.5;
                            assert_rounds_to(&shown[1..3], &[*alpha, alpha - 0.5], &place);
                        }
                        None => assert!(observe.contains(&"none".to_owned()), "{place}"),
                    }
                    assert_rounds_to(&[shown[0], shown[3]], &[before, *beta], &place);
                    let verdict = &trust[trust.iter().rposition(|line| *line == sender).unwrap() + 2];
                    assert!(verdict.ends_with(if *beta >= 0.0 { "believed" } else { "ignored" }), "{place}");
                    // A liar's row is not in the golden files, and neither is one about a newcomer.
                    if let Some(said) = round.checked_sub(1).and_then(|last| row_of(last, &sender))
                        && network.is_legitimate(network.find(&sender).unwrap())
                    {
                        let row = format!("{sender}{}", if *beta >= 0.0 { " says" } else { ", ignored" });
                        assert_rounds_to(&figures_after(&send, &row, subjects.len()), &said, &place);
                    }
                }
                let new_row = figures_after(&average, &format!("{agent} now thinks"), 2 * subjects.len());
                let new_row: Vec<_> = new_row.into_iter().step_by(2).collect();
                assert_rounds_to(&new_row, &row_of(round, &agent).unwrap(), &place);
            }
        }
    }
}

#[test]
fn no_phase_before_the_average_tells_its_result() {
    let scene = builtin::scene("lesson-by-hand").unwrap();
    let steps = |phase| {
        let view = [Step::Select("A".into()), Step::ColourBy(crate::scene::Colouring::BySelected), Step::Jump(3)];
        [&view[..], &[Step::Follow("A".into(), phase), Step::Pause(5.0)]].concat()
    };
    for &phase in Phase::VARIANTS {
        let lines = lines_of(&picture_of(&scene, steps(phase), WIDE, Part::Whole));
        // That is A's new opinion of B and of m2.
        assert_eq!(lines.iter().any(|line| line.contains("0.75")), phase == Phase::Average, "{phase:?}: {lines:?}");
    }
}

#[test]
fn following_while_the_truth_is_hidden_gives_no_name_role_or_edit_away() {
    let scene = builtin::scene("hidden-liar").unwrap();
    for &phase in Phase::VARIANTS {
        let link = Step::Edit(Edit::AddLink("m1".into(), "A".into()), None);
        let steps =
            vec![Step::Jump(6), link, Step::HideTruth("A".into()), Step::Follow("B".into(), phase), Step::Pause(5.0)];
        let words = lines_of(&picture_of(&scene, steps, WIDE, Part::Whole)).join(" ");
        assert!(words.contains("following you"), "{words}");
        assert!(!words.split([' ', ',', ':']).any(|word| scene.setup.start.find(word).is_some()), "{words}");
    }
}

#[test]
fn an_arc_is_as_long_as_the_share_who_misjudge_its_agent() {
    let scene = builtin::scene("welcome").unwrap();
    let state = Simulation::run(&scene.setup, 10);
    let mut expected: Vec<u32> = (0..11).map(|agent| state.misjudged_by(agent)).filter(|&wrong| wrong > 0).collect();
    let picture = picture_of(&scene, vec![Step::Jump(10), Step::Show(Extra::Details)], WIDE, Part::Network);
    let mut eighths = Vec::new();
    for shape in &picture.shapes {
        if let Shape::Line { points, pen } = shape
            && pen.colour == ThemeName::Dark.theme().arc
        {
            // Each of its chords turns by the same angle.
            let turn =
                ((points[2] - points[1]).angle() - (points[1] - points[0]).angle()).rem_euclid(std::f32::consts::TAU);
            eighths.push((8.0 * turn * (points.len() - 1) as f32 / std::f32::consts::TAU).round() as u32);
        }
    }
    // The legend's comes last.
    expected.push(6);
    assert_eq!(eighths, expected);
}

#[test]
fn a_slide_says_why_and_traces_and_its_plot_speaks_plainly() {
    let scene = builtin::scene("welcome").unwrap();
    let steps = vec![Step::Jump(10), Step::SelectOpinion("E".into(), "m1".into()), Step::Show(Extra::Trace)];
    let words = lines_of(&picture_of(&scene, steps, WIDE, Part::Whole)).join(" ");
    for expected in [
        "Why is E's opinion of m1 0.71?",
        "(0.92 + 0.50) / 2 = 0.71",
        "Evidence of B",
        "lies = 0.71",
        "The opinion's path",
    ] {
        assert!(words.contains(expected), "{expected}: {words}");
    }
    let steps = vec![Step::PlotOf(Measure::WrongOpinions), Step::Show(Extra::Milestones), Step::Jump(60)];
    let words = lines_of(&picture_of(&scene, steps, WIDE, Part::Plot)).concat();
    for expected in ["Wrong opinions", "Every sender judged rightly from round 21 (tf)", "All learned from round 29"] {
        assert!(words.contains(expected), "{expected}: {words}");
    }
}

#[test]
fn two_worlds_each_count_their_wrong_opinions_beside_a_long_ending() {
    let link = Step::Edit(Edit::AddLink("m1".into(), "A".into()), None);
    let steps = vec![Step::Jump(30), link, Step::Compare(crate::scene::OtherWorld::Before), Step::Pause(1.0)];
    let lines =
        lines_of(&picture_of(&builtin::scene("broken-ring").unwrap(), steps, vec2(768.0, 576.0), Part::Network));
    assert_eq!(lines.iter().filter(|line| line.ends_with("opinions wrong")).count(), 2, "{lines:?}");
}

#[test]
fn in_mid_round_the_numbers_on_the_network_are_those_of_the_round_that_is_named() {
    let scene = builtin::scene("welcome").unwrap();
    let state = Simulation::run(&scene.setup, 10);
    let [observer, subject] = ["E", "m1"].map(|name| state.network().find(name).unwrap());
    let now = crate::words::two_places(state.opinion(observer, subject).unwrap());
    assert_ne!(now, crate::words::two_places(state.sent(observer, subject)));
    for (agent, colouring) in [("m1", crate::scene::Colouring::OfSelected), ("E", crate::scene::Colouring::BySelected)]
    {
        let steps = vec![Step::Jump(9), Step::Select(agent.into()), Step::ColourBy(colouring), Step::PlayTo(10)];
        let scripted = Scene { script: steps.into(), ..scene.clone() };
        let show = Show::of_script(&scripted, None, &Default::default()).at_once().unwrap();
        let play = show.cues.iter().find(|cue| matches!(cue.motion, crate::show::Motion::Play { .. })).unwrap();
        for share in [0.1, 0.7] {
            let shot = show.at(play.start + share * play.seconds);
            let picture = ShowRenderer::new(ThemeName::Dark.theme()).picture(shot, WIDE, Part::Network).at_once();
            let lines = lines_of(&picture);
            assert!(lines.contains(&"Round 10".into()) && lines.contains(&now), "{lines:?}");
        }
    }
}
