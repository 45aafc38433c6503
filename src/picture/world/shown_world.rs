//! One world in one round, as it is drawn. Shape is truth, and colour is belief.

use emath::{Pos2, Rect};

use super::geometry::Standing;
use super::labels::Labels;
use crate::analysis::Spread;
use crate::network::radio::Fleet;
use crate::network::{AgentIndex, Network};
use crate::picture::shapes::sheet::SMALLEST_TEXT;
use crate::picture::{
    Disguise, Followed, Geometry, Hand, Marks, Pen, Picture, ScreenTransform, Shape, TextStyle, Theme, ease,
    short_names,
};
use crate::protocol::agreement::Method;
use crate::scene::{Colouring, Differing, Phase};
use crate::simulation::RoundState;
use crate::view::{Selection, View};

/// In characters.
pub(in crate::picture) const LONGEST_LABEL: usize = 14;

/// A way to colour, with the agent that it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viewpoint {
    All,
    By(AgentIndex),
    Of(AgentIndex),
    /// The agents agree on a value by a method that uses no trust, so colours would only mislead.
    Nobody,
}

#[derive(Clone, Copy)]
pub struct ShownWorld<'a> {
    pub state: &'a RoundState,
    pub view: &'a View,
    pub theme: &'static Theme,
    pub disguise: Option<&'a Disguise>,
    pub followed: Option<&'a Followed>,
    /// How much of the round has passed, or of the followed phase: messages travel, and colours change. 1 is at rest.
    pub progress: f32,
    /// How far agents that move have come from their places of the round before, from 0 to 1.
    pub glide: f64,
    pub marks: Marks<'a>,
    /// The marks of the world beside this one, which the legend explains too.
    pub marks_beside: Marks<'a>,
    pub hand: Hand<'a>,
    /// How much larger than at a desk all text is.
    pub text_scale: f32,
}

impl ShownWorld<'_> {
    pub fn network(&self) -> &Network {
        self.state.network()
    }

    pub fn viewpoint(&self) -> Viewpoint {
        let topic = self.view.topic();
        let chosen = match (self.disguise, self.view.colouring) {
            (Some(disguise), _) => Some(Viewpoint::By(disguise.only_known_to)),
            (None, Colouring::All) => None,
            (None, Colouring::BySelected) => topic.observer(self.network()).map(Viewpoint::By),
            (None, Colouring::OfSelected) => topic.subject(self.network()).map(Viewpoint::Of),
        };
        let ignores_trust = self.agreement().is_some() && matches!(self.view.method, Method::Plain | Method::Wmsr);
        chosen.unwrap_or(if ignores_trust { Viewpoint::Nobody } else { Viewpoint::All })
    }

    /// Says whose opinions of whom the colours show.
    pub fn heading(&self) -> String {
        let network = self.network();
        match self.viewpoint() {
            Viewpoint::All => "What honest agents think of everyone".into(),
            Viewpoint::Nobody => "Estimates, made without trust".into(),
            Viewpoint::By(_) if self.disguise.is_some() => "What you think of everyone".into(),
            Viewpoint::By(agent) => {
                let verb = if network.is_legitimate(agent) { "thinks" } else { "says" };
                format!("What {} {verb} of everyone", self.short_name(agent))
            }
            Viewpoint::Of(subject) => {
                let judges: Vec<_> = network.legitimate().filter(|&agent| agent != subject).take(3).collect();
                let whom = self.short_name(subject);
                match judges[..] {
                    [one, other] => {
                        format!("What {} and {} think of {whom}", self.short_name(one), self.short_name(other))
                    }
                    _ => format!("What each honest agent thinks of {whom}"),
                }
            }
        }
    }

    /// Returns a size for text on the network: the wanted one, as far as that can be read and is not over `largest`.
    pub(super) fn text_size(&self, wanted: f32, largest: f32) -> f32 {
        wanted.clamp(SMALLEST_TEXT * self.text_scale, largest * self.text_scale)
    }

    /// Returns how the news about the subject spreads, if the view is of one subject and asks for that.
    pub(in crate::picture) fn shown_spread(&self) -> Option<&Spread> {
        self.marks.spread.filter(|_| matches!(self.viewpoint(), Viewpoint::Of(_)))
    }

    /// The agents that the selection rings.
    pub fn selected(&self) -> Vec<AgentIndex> {
        if let Some(followed) = self.followed {
            return vec![followed.agent];
        }
        let selection = &self.view.selection;
        let network = self.network();
        match self.disguise {
            Some(disguise) => vec![disguise.only_known_to],
            None if self.state.link_of(selection).is_some() => Vec::new(),
            None => selection.observer(network).into_iter().chain(selection.subject(network)).collect(),
        }
    }

    /// Returns the selected agent, if a different one is being followed. Commands then act on the selected one.
    pub(in crate::picture) fn selected_beside_followed(&self) -> Option<AgentIndex> {
        let followed = self.followed.filter(|_| self.disguise.is_none())?;
        let Selection::Agent(name) = &self.view.selection else { return None };
        self.network().find(name).filter(|&agent| agent != followed.agent)
    }

    /// In a radio world, and while the truth is hidden, the agents stand elsewhere than in `places`.
    pub fn geometry(&self, places: &[Pos2], transform: ScreenTransform, viewport: Rect) -> Geometry {
        let mut focus = self.selected();
        focus.extend(self.view.selection.link(self.network()).filter(|_| self.disguise.is_none()).map(|link| link.1));
        let robots = self.robot_places();
        let standing = match &robots {
            Some((places, spacing)) => {
                Standing { places, spacing: *spacing, is_moving: self.fleet().is_some_and(Fleet::has_movement) }
            }
            None => Standing::still(self.disguise.map_or(places, |disguise| &disguise.places)),
        };
        Geometry::new(self.network_on_screen(), standing, transform, viewport, &focus, self.disguise.is_some())
    }

    pub fn name(&self, agent: AgentIndex) -> &str {
        self.disguise.map_or(&**self.network().name(agent), |disguise| &disguise.aliases[agent])
    }

    /// Short names for these agents, which differ from each other and, in a small network, from those of all others.
    pub fn labels(&self, agents: &[AgentIndex], most: usize) -> Vec<String> {
        short_names::of_agents(agents, self.network().len(), |agent| self.name(agent), most)
    }

    /// Returns the agent's label on the canvas, which the sentences beside the canvas use too.
    pub fn short_name(&self, agent: AgentIndex) -> String {
        self.labels(&[agent], LONGEST_LABEL).concat()
    }

    /// Like [`Self::labels`], and as long as fits into this width.
    pub fn labels_within(&self, agents: &[AgentIndex], style: TextStyle, width: f32) -> Vec<String> {
        short_names::within(style, width, |most| self.labels(agents, most))
    }

    /// How far opinions have gone from the last round's to this one's.
    fn update_progress(&self) -> f32 {
        match self.followed {
            Some(followed) if followed.phase < Phase::Average => 0.0,
            _ => ease((self.progress - 0.45) / 0.55),
        }
    }

    /// Whether the picture may tell what this round's update gives.
    pub fn shows_update(&self) -> bool {
        self.followed.is_none_or(|followed| followed.phase == Phase::Average)
    }

    /// Returns the opinion as it is drawn, on its way from the last round's value to this one's. For a malicious
    /// observer, it returns what that observer says.
    pub(in crate::picture) fn shown_opinion(&self, observer: AgentIndex, subject: AgentIndex) -> f32 {
        let said = self.state.sent(observer, subject);
        emath::lerp(said..=self.state.opinion(observer, subject).unwrap_or(said), self.update_progress())
    }

    /// Returns the opinion to write as a number. Unlike a colour, a number never lies between two rounds, since nobody
    /// ever held such an opinion.
    pub(in crate::picture) fn written_opinion(&self, observer: AgentIndex, subject: AgentIndex) -> f32 {
        let updated = self.state.opinion(observer, subject).filter(|_| self.shows_update());
        updated.unwrap_or_else(|| self.state.sent(observer, subject))
    }

    /// Returns the opinion of this agent that colours it, or none if the view shows no opinion of it.
    pub fn opinion_of(&self, agent: AgentIndex) -> Option<f32> {
        let state = self.state;
        match self.viewpoint() {
            Viewpoint::All => {
                Some(emath::lerp(state.reputation_before(agent)..=state.reputation(agent), self.update_progress()))
            }
            Viewpoint::By(observer) => Some(self.shown_opinion(observer, agent)),
            Viewpoint::Of(_) | Viewpoint::Nobody => None,
        }
    }

    /// Returns whether the opinion is wrong, as far as the round has been shown.
    pub(in crate::picture) fn is_shown_wrong(&self, observer: AgentIndex, subject: AgentIndex) -> bool {
        if self.shows_update() {
            self.state.is_wrong(observer, subject)
        } else {
            self.state.was_wrong(observer, subject)
        }
    }

    /// The share of the opinions behind an agent's colour that are wrong.
    pub fn wrong_share(&self, agent: AgentIndex) -> f32 {
        let state = self.state;
        let of_one = |observer, subject| f32::from(self.is_shown_wrong(observer, subject));
        match self.viewpoint() {
            _ if self.disguise.is_some() => 0.0,
            Viewpoint::All => {
                let wrong = if self.shows_update() { state.misjudged_by(agent) } else { state.misjudged_before(agent) };
                wrong as f32 / state.legitimate_count() as f32
            }
            Viewpoint::By(observer) => of_one(observer, agent),
            Viewpoint::Of(subject) => of_one(agent, subject),
            Viewpoint::Nobody => 0.0,
        }
    }

    pub fn draw(&self, picture: &mut Picture, geometry: &Geometry) {
        // Any mark could give the truth away.
        let unmarked = Self { marks: Marks::default(), hand: Hand::default(), ..*self };
        let world = if self.disguise.is_some() { &unmarked } else { self };
        picture.add(Shape::Clip(Some(geometry.viewport)));
        let ranked = world.ranked_marks(geometry);
        let values = world.value_tags(geometry);
        // What matters most has the first choice of places.
        let taken = ranked.iter().map(|mark| mark.badge).chain(values.iter().map(|tag| tag.bubble.rect));
        let labels = &mut Labels::new(geometry, taken.collect());
        if let Some(link) = world.hand.coming_link {
            labels.avoid_coming_link(link);
        }
        world.draw_circles_and_routes(picture, labels);
        world.draw_faint_links(picture, geometry);
        world.draw_differences(picture, geometry);
        world.draw_ranked_links(picture, geometry, &ranked);
        let opinions = world.claim_opinion_tags(labels);
        let in_view = world.draw_agents(picture, geometry, opinions.is_none());
        world.draw_value_tags(picture, geometry, &values);
        if let Some(opinions) = &opinions {
            world.draw_opinion_tags(picture, labels, opinions);
        }
        world.draw_messages(picture, labels);
        world.draw_link_tags(picture, labels);
        world.draw_offences(picture, labels);
        world.draw_own_strips(picture, labels);
        world.draw_radio_handles(picture, labels);
        world.draw_names(picture, labels, &in_view);
        world.draw_ranked_numbers(picture, &ranked);
        picture.add(Shape::Clip(None));
    }

    pub(in crate::picture) fn marked_differences(&self) -> Option<&Differing> {
        self.marks.differing.filter(|it| it.is_worth_marking())
    }

    fn draw_differences(&self, picture: &mut Picture, geometry: &Geometry) {
        let Some(differing) = self.marked_differences() else { return };
        let colour = self.theme.difference().gamma_multiply(0.35);
        for &link in differing.links.iter().filter(|&&link| Some(link) != self.hand.held_link) {
            let drawn = geometry.arrows.iter().find(|arrow| arrow.link == link).copied();
            let arrow = drawn.unwrap_or_else(|| geometry.arrow(link, false));
            picture.line(arrow.points(), Pen::new((0.75 * geometry.radius).clamp(7.0, 16.0), colour));
            // Between close neighbours in a crowd, there is hardly a line to mark.
            if arrow.from.distance(arrow.to) < 16.0 {
                picture.disc(arrow.at(0.5), 16.0, colour);
            }
        }
        for &agent in &differing.agents {
            picture.disc(geometry.centres[agent], geometry.outer_ring(agent) + 2.0, colour);
        }
    }
}
