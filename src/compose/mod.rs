//! Makes a frame: all that is shown of a scene, in one round, under one view.
//!
//! The window, presenter mode, videos, pictures and handouts all get their frames from [`compose`]. So they show the
//! same things, and withhold the same things.

mod at_once;
mod demonstrated_steering;
mod demonstration;
mod description;
mod figure;
mod frame;
mod marks;
mod moment;
mod other_runs;
mod parts;
pub mod questions;
mod radio;
mod results;
mod secrets;

pub use at_once::ResultsAtOnce;
pub use demonstration::Demonstration;
pub use frame::Frame;
pub use moment::{Moment, OpenPage, Proposal, area_in_view};
pub use parts::Part;
pub use results::{Question, Results, Side, Slots};
pub use secrets::Secrets;

use crate::network::Link;
use crate::picture::{Disguise, Followed, Split, Theme};
use crate::scene::{Colouring, Extra, Scene, Sides};
use crate::simulation::{Basis, Ending, RoundState};
use crate::view::{Selection, View};
use frame::Findings;
use questions::{DifferencesOf, LinkLogOf, OverviewOf, PairInRound, SpreadOf, TitlesOf, TraceOf};

/// Returns none while `results` does not have the moment's round yet. Anything else that it lacks is left out.
pub async fn compose(moment: Moment, theme: &'static Theme, results: &mut impl Results) -> Option<Frame> {
    let (state, mut history) = results.present_run(&moment).await?;
    // A frame must not depend on how far the run happens to have been followed.
    history.truncate(moment.horizon() + 1);
    let milestones = history.milestones();
    history.truncate(moment.last_drawn() + 1);
    let (scene, view) = (&moment.scene, &moment.view);
    let secrets = Secrets::of(scene, view, moment.page.as_ref());
    let disguise = Disguise::of(view, state.network(), scene.setup.rules.seed);
    let mut frame = Frame {
        followed: Followed::of(view, &scene.setup, &state, disguise.as_ref()),
        findings: findings_in(Side::Present, scene, &state, view, &secrets, results).await,
        findings_beside: Findings::default(),
        split: None,
        compared: Default::default(),
        learned_beside: None,
        preview: None,
        trace: None,
        link_log: None,
        contacts: None,
        held_fleet: None,
        moment,
        theme,
        state,
        history,
        milestones,
        secrets,
        disguise,
    };
    add_world_beside(&mut frame, results).await;
    add_explanations(&mut frame, results).await;
    other_runs::add_curves(&mut frame, results).await;
    radio::add_contacts(&mut frame, results).await;
    frame.held_fleet = radio::held_fleet(&frame);
    Some(frame)
}

/// Asks for what is marked on the network of one world.
async fn findings_in(
    side: Side,
    world: &Scene,
    state: &RoundState,
    view: &View,
    secrets: &Secrets,
    results: &mut impl Results,
) -> Findings {
    let network = state.network();
    let question = OverviewOf::state(state, world);
    let Some(overview) = results.answer(side, question).await else { return Findings::default() };
    let mut findings = Findings { overview: Some(overview.clone()), ..Findings::default() };
    if view.colouring == Colouring::OfSelected
        && view.shows_alone_or_as_detail(Extra::Hops)
        && let Some(subject) = view.topic().subject(network)
        && !secrets.hides_hops_of(network.name(subject))
    {
        let question = SpreadOf { network: network.clone(), overview: overview.clone(), subject };
        findings.spread = results.answer(side, question).await;
    }
    for &extra in view.extras.iter().filter(|&&extra| view.shows(extra) && secrets.withholds(extra).is_none()) {
        let marked = marks::MarkedNetwork { network: network.clone(), overview: overview.clone() };
        findings.marks.extend(marks::ask_for(extra, side, marked, results).await);
    }
    findings
}

async fn add_world_beside(frame: &mut Frame, results: &mut impl Results) {
    let Some(wanted) = frame.view.shown_comparison() else { return };
    let Some((comparison, state)) = results.world_beside(wanted, frame.state.round).await else { return };
    let findings = findings_in(Side::Other, &comparison.world, &state, &frame.view, &frame.secrets, results).await;
    let worlds = Sides { present: frame.scene.clone(), other: comparison.world.clone() };
    let networks = Sides { present: frame.network().clone(), other: state.network().clone() };
    let endings = Sides {
        present: results.projection(&worlds.present, None, frame.plot_end).await.ending,
        other: results.projection(&worlds.other, None, frame.plot_end).await.ending,
    };
    frame.learned_beside = endings.other.as_ref().and_then(Ending::right_from);
    frame.split = Some(Split {
        comparison,
        placement: frame.scene.placement.clone(),
        overviews: match frame.secrets.hides_forecast {
            true => Sides::default(),
            false => Sides { present: frame.findings.overview.clone(), other: findings.overview.clone() },
        },
        titles: results.answer(Side::Present, TitlesOf(worlds)).await.unwrap_or_default(),
        endings: Sides {
            present: frame.secrets.ending_to_tell(endings.present, state.round),
            other: frame.secrets.ending_to_tell(endings.other, state.round),
        },
        differing: results.answer(Side::Present, DifferencesOf(networks)).await.unwrap_or_default(),
        state,
    });
    frame.findings_beside = findings;
}

/// Adds the trace of the selected opinion, and the past of the link whose evidence is charted.
async fn add_explanations(frame: &mut Frame, results: &mut impl Results) {
    let (scene, round) = (frame.scene.clone(), frame.state.round);
    if let Selection::Opinion(observer, subject) = frame.view.topic()
        && frame.view.shows(Extra::Trace)
        && frame.followed.is_none()
    {
        let opinion = PairInRound { scene: scene.clone(), pair: (observer.clone(), subject.clone()), round };
        frame.trace = results.answer(Side::Present, TraceOf { opinion, network: frame.network().clone() }).await;
    }
    if let Some(link) = charted_link(&frame.view, &frame.state) {
        let link = PairInRound { scene, pair: frame.network().link_names(link), round };
        frame.link_log = results.answer(Side::Present, LinkLogOf(link)).await;
    }
}

/// An opinion that is a verdict is explained by the evidence on the link from its subject.
fn charted_link(view: &View, state: &RoundState) -> Option<Link> {
    match view.explained(state.network()) {
        Some((observer, subject)) => {
            matches!(state.basis(observer, subject), Basis::Observed(_)).then_some((subject, observer))
        }
        None => view.charted_link(state),
    }
}
