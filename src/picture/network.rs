//! The network at one moment. Shape is truth, and colour is belief.

use std::collections::HashMap;

use emath::{Pos2, Rect};

use super::{Disguise, Geometry, Picture, ScreenTransform, Shape, Theme, ViewOptions, ease};
use crate::analysis::{Assumptions, Subject};
use crate::network::{AgentIndex, Link, Network};
use crate::protocol::Name;
use crate::scene::Colouring;
use crate::simulation::RoundState;

/// What the analysis and the pointer add to the picture.
#[derive(Clone, Copy, Default)]
pub struct Marks<'a> {
    pub assumptions: Option<&'a Assumptions>,
    /// How the truth about the selected subject spreads, with its longest chain.
    pub spread: Option<(&'a Subject, &'a [AgentIndex])>,
    pub critical: &'a [Link],
    /// Links that a repair would add.
    pub proposed: &'a [Link],
    /// The weight of a traced opinion along each link.
    pub flow: Option<&'a HashMap<(Name, Name), f64>>,
    pub hovered_agents: &'a [AgentIndex],
    pub hovered_link: Option<Link>,
    /// Left out, since a gesture holds it.
    pub held_link: Option<Link>,
}

/// A way to colour, with the agent that it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viewpoint {
    All,
    By(AgentIndex),
    Of(AgentIndex),
}

#[derive(Clone, Copy)]
pub struct NetworkView<'a> {
    pub state: &'a RoundState,
    pub options: &'a ViewOptions,
    pub theme: &'static Theme,
    pub disguise: Option<&'a Disguise>,
    /// How much of the round has passed: messages travel, and then colours change. 1 is at rest.
    pub phase: f32,
    pub marks: Marks<'a>,
}

impl NetworkView<'_> {
    pub fn network(&self) -> &Network {
        self.state.network()
    }

    pub fn viewpoint(&self) -> Viewpoint {
        let selection = &self.options.selection;
        let chosen = match (self.disguise, self.options.colouring) {
            (Some(disguise), _) => Some(Viewpoint::By(disguise.knower)),
            (None, Colouring::All) => None,
            (None, Colouring::BySelected) => selection.observer(self.network()).map(Viewpoint::By),
            (None, Colouring::OfSelected) => selection.subject(self.network()).map(Viewpoint::Of),
        };
        chosen.unwrap_or(Viewpoint::All)
    }

    /// The agents that the selection rings.
    pub fn selected(&self) -> Vec<AgentIndex> {
        let (selection, network) = (&self.options.selection, self.network());
        match self.disguise {
            Some(disguise) => vec![disguise.knower],
            None if selection.link(network).is_some() => Vec::new(),
            None => selection.observer(network).into_iter().chain(selection.subject(network)).collect(),
        }
    }

    pub fn geometry(&self, places: &[Pos2], transform: ScreenTransform, viewport: Rect) -> Geometry {
        let mut focus = self.selected();
        focus
            .extend(self.options.selection.link(self.network()).filter(|_| self.disguise.is_none()).map(|link| link.1));
        let places = self.disguise.map_or(places, |disguise| &disguise.places);
        Geometry::new(self.network(), places, transform, viewport, &focus, self.disguise.is_some())
    }

    pub fn name(&self, agent: AgentIndex) -> &str {
        self.disguise.map_or(&**self.network().name(agent), |disguise| &disguise.aliases[agent])
    }

    /// The belief that colours an agent. Of a malicious believer, it is what that one says.
    pub fn belief(&self, agent: AgentIndex) -> f32 {
        let state = self.state;
        let of = |observer, subject| {
            let said = state.sent(observer, subject);
            (said, state.opinion(observer, subject).unwrap_or(said))
        };
        let (before, now) = match self.viewpoint() {
            Viewpoint::All => (state.reputation_before(agent), state.reputation(agent)),
            Viewpoint::By(observer) => of(observer, agent),
            Viewpoint::Of(subject) => of(agent, subject),
        };
        emath::lerp(before..=now, ease((self.phase - 0.45) / 0.55))
    }

    pub fn is_wrong(&self, agent: AgentIndex) -> bool {
        match self.viewpoint() {
            _ if self.disguise.is_some() => false,
            Viewpoint::All => self.state.misjudged_by(agent) > 0,
            Viewpoint::By(observer) => self.state.is_wrong(observer, agent),
            Viewpoint::Of(subject) => self.state.is_wrong(agent, subject),
        }
    }

    /// Labels keep clear of `taken`.
    pub fn draw(&self, picture: &mut Picture, geometry: &Geometry, taken: Vec<Rect>) {
        let view = Self { marks: if self.disguise.is_some() { Marks::default() } else { self.marks }, ..*self };
        picture.add(Shape::Clip(Some(geometry.viewport)));
        view.draw_faint_links(picture, geometry);
        view.draw_agents(picture, geometry, taken);
        view.draw_evidence_tags(picture, geometry);
        picture.add(Shape::Clip(None));
    }
}
