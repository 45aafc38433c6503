//! The commands that make videos, pictures and their descriptions, handouts and interactive pages.

use std::path::Path;

use super::arguments::{Describe, Handout, Page, Record, Replay, Round, Snapshot};
use super::terminal::{notice, with_progress};
use super::{ensure_distinct, load_with_place};
use crate::app::page_program;
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::error::{Error, Result, ensure};
use crate::pausable::AtOnce;
use crate::picture::{Figure, ThemeName};
use crate::progress::Progress;
use crate::scene::{Comparison, CourseScene, CourseStart, Phase, Scene, SceneLink, Step, builtin};
use crate::video::{self, HandoutKind, InteractivePage, Stretch, Video, VideoContent, Written};
use crate::view::{Following, View};
use crate::words::{quoted, suggestion};

pub fn record(arguments: &Record) -> Result<String> {
    let rounds = arguments.rounds.map(Round::checked).transpose()?;
    if let Some(speed) = arguments.speed {
        Step::Speed(speed).validate()?;
    }
    let stretch = Stretch { from: arguments.from, to: arguments.to.unwrap_or(Stretch::WHOLE.to) }.checked()?;
    let video = Video::plan(&arguments.output, arguments.size, arguments.fps, arguments.theme.theme())?;
    let scene = arguments.replay.load(&[Some(&arguments.output)])?;
    let beside = comparison(&arguments.replay, &scene, arguments.beside.as_deref(), &arguments.output)?;
    let content = if rounds.is_none() && !scene.script.is_empty() {
        VideoContent::Script { speed: arguments.speed, beside }
    } else {
        VideoContent::Run { view: Box::new(View { beside, ..View::default() }), rounds, speed: arguments.speed }
    };
    if rounds.is_some() && !scene.script.is_empty() {
        notice("With --rounds, the scene's script is left out.");
    }
    with_progress("frames", |progress| {
        let mut video = video.prepare(&scene, content, progress)?;
        for warning in video.warnings.drain(..) {
            notice(&warning);
        }
        video.render(stretch, progress).map(announce)
    })
}

pub fn handout(arguments: &Handout) -> Result<String> {
    let replay = Replay { scene: arguments.scene.clone(), seed: None, observations: None };
    let scene = replay.load(&[Some(&arguments.output)])?;
    ensure(!scene.script.is_empty(), || "This scene has no script, and so no pages.")
        .map_err(|error| error.in_file(&arguments.scene))?;
    let kind = match (arguments.no_answers, arguments.notes) {
        (true, _) => HandoutKind::Questions,
        (false, false) => HandoutKind::WithAnswers,
        (false, true) => HandoutKind::WithNotes,
    };
    ensure(
        arguments.site.as_deref().is_none_or(SceneLink::is_site),
        || "--site begins with https:// or http://, and has no spaces.",
    )?;
    let handout = video::Handout::plan(&arguments.output, kind, arguments.site.clone(), arguments.theme.theme())?;
    with_progress("pages", |progress| handout.render(&scene, progress).at_once()).map(announce)
}

pub fn page(arguments: &Page) -> Result<String> {
    ensure_distinct(&[Some(&arguments.scene), arguments.program.as_deref()], &[Some(&arguments.output)])?;
    let (mut scene, place) = load_with_place(&arguments.scene)?;
    let mut carried = None;
    match &place {
        Some(CourseScene::Builtin(name)) if scene.next.is_empty() => {
            scene.next = builtin::lesson_after(name).unwrap_or_default().into();
        }
        Some(CourseScene::Carried(part)) => carried = Some(part.course.clone()),
        _ => {}
    }
    let page = InteractivePage::plan(&arguments.output)?;
    let program = page_program::named_or_known(arguments.program.as_deref())?;
    page.write(program, CourseStart { scene, place, carried }, &Progress::default()).at_once().map(announce)
}

pub fn snapshot(arguments: &Snapshot) -> Result<String> {
    let round = arguments.round.checked()?;
    let mut scene = arguments.replay.load(&[Some(&arguments.output)])?;
    if arguments.part == Part::Estimates {
        scene.setup.rules.agreement.get_or_insert_default();
    }
    let following = following(arguments, &scene, round)?;
    let beside = comparison(&arguments.replay, &scene, arguments.beside.as_deref(), &arguments.output)?;
    ensure(
        beside.is_none() || arguments.part != Part::Matrix,
        || "The matrix is of one scene. With --beside, choose another --part.",
    )?;
    let medium = match arguments.figure {
        Some(millimetres) => video::Medium::Print(Figure { millimetres, is_logarithmic: arguments.log }),
        None => video::Medium::Screen(arguments.size, arguments.theme.theme()),
    };
    let snapshot = video::Snapshot::plan(&arguments.output, medium)?;
    scene.placement.complete(&scene.setup).at_once();
    let moment = Moment::still(scene.into(), View { following, beside, ..View::default() }, round);
    snapshot.render(moment, arguments.part).at_once().map(announce)
}

pub fn describe(arguments: &Describe) -> Result<String> {
    let round = arguments.round.checked()?;
    let mut scene = arguments.replay.load(&[])?;
    scene.placement.complete(&scene.setup).at_once();
    scene.setup.check_link_limit(0..=round).at_once()?;
    if let Some(warning) = scene.setup.rules.warning_past_data(round) {
        notice(&warning);
    }
    let moment = Moment::still(scene.into(), View::default(), round);
    let frame = ResultsAtOnce::default().compose(moment, ThemeName::default().theme()).at_once();
    Ok(frame.description(Part::Whole).to_string())
}

/// Loads the scene that `--beside` names, and compares `scene` with it. Returns `None` without `--beside`.
fn comparison(replay: &Replay, scene: &Scene, beside: Option<&Path>, output: &Path) -> Result<Option<Comparison>> {
    let Some(path) = beside else { return Ok(None) };
    let mut other = Replay { scene: path.into(), seed: replay.seed, observations: None }.load(&[Some(output)])?;
    if replay.observations.is_some() {
        other.setup.rules.measurements.clone_from(&scene.setup.rules.measurements);
    }
    if other.setup.rules.agreement.is_none() && scene.setup.rules.agreement.is_some() {
        other.setup.rules.agreement = Some(Default::default());
    }
    // The first scene is laid out now, so that agents that only the other has keep clear of the shared agents' places.
    let mut placed = scene.clone();
    placed.placement.complete(&scene.setup).at_once();
    Ok(Some(Comparison::of_scenes(&placed, &other)))
}

fn following(arguments: &Snapshot, scene: &Scene, round: u32) -> Result<Option<Following>> {
    let Some(name) = &arguments.follow else { return Ok(None) };
    ensure(
        matches!(arguments.part, Part::Whole | Part::Network),
        || "The plots and the matrix show no single round's phases. With --follow, --part must be whole or network.",
    )?;
    let network = scene.setup.network_at(round);
    let Some(agent) = network.find(name) else {
        let meant = suggestion(name, network.agents().map(|agent| &*agent.name));
        return Err(Error::new(format!("There is no agent {} in round {round}.{meant}", quoted(name))));
    };
    ensure(network.is_legitimate(agent), || {
        format!("{} is malicious in round {round}, and so keeps no evidence. Follow a legitimate agent.", quoted(name))
    })?;
    Ok(Some(Following { agent: network.name(agent).clone(), phase: arguments.phase.unwrap_or(Phase::Average) }))
}

/// Prints the warnings, and returns what goes to standard output.
fn announce(written: Written) -> String {
    for warning in &written.warnings {
        notice(warning);
    }
    written.summary + "\n"
}
