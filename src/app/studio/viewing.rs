//! The camera, the selection, and layouts, which run on another thread when they are slow.

use std::sync::{Arc, Mutex};

use emath::{Pos2, Rect, Vec2};

use super::{Job, Studio};
use crate::network::Network;
use crate::network::layout::Layout;
use crate::picture::{CameraTween, Disguise, Selection, frame_around};
use crate::scene::{Colouring, Placement, Scene};

/// A network of up to this many agents and links is laid out at once.
const QUICK: usize = 150;

pub struct Arranging {
    job: Option<Job<Placement>>,
    network: Arc<Network>,
    /// The places so far, so that the layout can be watched.
    draft: Arc<Mutex<Vec<Pos2>>>,
    /// Whether the user asked for it, which makes it an undo step.
    is_wanted: bool,
}

impl Studio {
    /// Where the agents of `network` stand now.
    pub fn places(&self, network: &Network) -> Vec<Pos2> {
        let placement = &self.scene().placement;
        let mut places = placement.places(network);
        if let Some(arranging) = &self.arranging
            && let Ok(draft) = arranging.draft.lock()
        {
            for (agent, place) in
                network.agents().zip(&mut places).filter(|(agent, _)| !placement.pinned.contains_key(&agent.name))
            {
                *place =
                    arranging.network.find(&agent.name).and_then(|agent| draft.get(agent).copied()).unwrap_or(*place);
            }
        }
        places
    }

    fn whole_area(&self) -> Rect {
        let setup = &self.scene().setup;
        let network = setup.network_at(self.playback.round());
        if let Some(disguise) = Disguise::of(&self.options, &network, setup.seed) {
            return frame_around(disguise.places);
        }
        let later = setup.active_events().filter_map(|event| self.scene().placement.get(&event.edit.newcomer()?.name));
        frame_around(self.places(&network).into_iter().chain(later))
    }

    pub fn fit(&mut self) {
        self.camera.turn_to(self.whole_area(), self.now);
    }

    pub(super) fn fit_at_once(&mut self) {
        self.camera = CameraTween::still(self.whole_area());
    }

    /// `about` is the place in the scene that stays put.
    pub fn zoom(&mut self, factor: f32, about: Pos2) {
        let area = self.camera.at(self.now);
        let width = area.width().max(1.0);
        let shrink = (width / factor).clamp(width.min(60.0), width.max(4e6)) / width;
        self.camera = CameraTween::still(Rect::from_min_max(
            about + (area.min - about) * shrink,
            about + (area.max - about) * shrink,
        ));
    }

    pub fn pan(&mut self, by: Vec2) {
        if by != Vec2::ZERO {
            self.camera = CameraTween::still(self.camera.at(self.now).translate(-by));
        }
    }

    /// Lays out the agents that have no place yet.
    pub(super) fn ensure_layout(&mut self) {
        let scene = self.scene().clone();
        if !scene.placement.is_complete(&scene.setup.start) {
            self.start_layout(scene.setup.start.clone(), Layout::suited_to(&scene.setup.start), false);
        } else {
            self.adopt_layout(&scene.placement);
        }
        self.fit_at_once();
    }

    pub(super) fn arrange(&mut self, layout: Layout) {
        self.start_layout(self.scene().setup.network_at(self.playback.round()), layout, true);
    }

    fn start_layout(&mut self, network: Arc<Network>, layout: Layout, is_wanted: bool) {
        let mut placement = self.scene().placement.clone();
        if layout == Layout::Ring || network.len() + network.link_count() <= QUICK {
            self.arranging = None;
            placement.arrange(&network, layout, |_| true);
            return self.finish_layout(placement, is_wanted);
        }
        let draft = Arc::<Mutex<Vec<Pos2>>>::default();
        let (shared, laid_out, window) = (draft.clone(), network.clone(), self.workers.clone());
        let job = self.workers.spawn("The layout", move |progress| {
            placement.arrange(&laid_out, layout, |places| {
                let _ = shared.lock().map(|mut draft| *draft = places.into());
                window.wake();
                !progress.is_cancelled()
            });
            placement
        });
        self.arranging = Some(Arranging { job: Some(job), network, draft, is_wanted });
    }

    pub(super) fn collect_layout(&mut self) {
        let Some(arranging) = &mut self.arranging else { return };
        let finished = Job::finished(&mut arranging.job);
        let is_wanted = arranging.is_wanted;
        let has_ended = arranging.job.is_none();
        // The camera follows the layout, unless the user has taken it.
        let area = arranging
            .draft
            .lock()
            .ok()
            .filter(|draft| !draft.is_empty())
            .map(|draft| frame_around(draft.iter().copied()));
        if let Some(area) = area.filter(|area| {
            !self.camera.to.expand(1.0).contains_rect(*area) && self.camera.to.width() > 0.8 * area.width()
        }) {
            self.camera = CameraTween::still(area);
        }
        if has_ended {
            self.arranging = None;
        }
        if let Some(placement) = finished {
            self.finish_layout(placement, is_wanted);
        }
    }

    fn finish_layout(&mut self, placement: Placement, is_wanted: bool) {
        if is_wanted {
            self.change("Lay out", |scene| {
                scene.placement.automatic = placement.automatic;
                Ok(())
            });
        } else {
            self.adopt_layout(&placement);
        }
        self.fit();
    }

    /// Gives places to the states of the document that lack them, with no undo step.
    fn adopt_layout(&mut self, laid_out: &Placement) {
        let start = self.scene().setup.start.clone();
        self.document.amend(|scene| {
            let is_lacking = Arc::ptr_eq(&scene.setup.start, &start)
                && scene.setup.all_names().any(|name| scene.placement.get(name).is_none());
            is_lacking.then(|| {
                let mut placement = scene.placement.clone();
                let places = laid_out.automatic.iter().filter(|(name, _)| scene.placement.get(name).is_none());
                Arc::make_mut(&mut placement.automatic).extend(places.map(|(name, &at)| (name.clone(), at)));
                placement.place_newcomers(&scene.setup);
                Scene { placement, ..scene.clone() }
            })
        });
    }

    pub(super) fn colour_by(&mut self, colouring: Colouring) {
        self.options.colouring = colouring;
        let Some(network) = self.engine.state.as_ref().map(|state| state.network()) else { return };
        if colouring != Colouring::All && self.options.selection.observer(network).is_none() {
            let liar = network.malicious().next().filter(|_| colouring == Colouring::OfSelected);
            let agent = liar.or_else(|| network.legitimate().next()).unwrap_or(0);
            self.options.selection = Selection::Agent(network.name(agent).clone());
        }
    }

    pub(super) fn select_along(&mut self, forwards: bool) {
        let Some(network) = self.engine.state.as_ref().map(|state| state.network()) else { return };
        let next = |agent| (agent + if forwards { 1 } else { network.len() - 1 }) % network.len();
        self.options.selection =
            Selection::Agent(network.name(self.options.selection.observer(network).map_or(0, next)).clone());
    }

    /// The knower is the selected agent, if it is legitimate, or else the one that hears most.
    pub(super) fn toggle_truth(&mut self) {
        let Some(network) = self.engine.state.as_ref().map(|state| state.network().clone()) else { return };
        let selected = self.options.selection.observer(&network).filter(|&agent| network.is_legitimate(agent));
        let knower = selected.or_else(|| network.legitimate().max_by_key(|&agent| network.senders(agent).count()));
        match self.options.knower.take() {
            Some(knower) => {
                (self.options.selection, self.options.colouring) = (Selection::Agent(knower), Colouring::BySelected)
            }
            None => self.options.knower = knower.map(|agent| network.name(agent).clone()),
        }
        self.notices.clear();
        (self.shows_experiments, self.shows_video_window) = (false, false);
        self.fit_at_once();
    }
}
