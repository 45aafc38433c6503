//! What the pointer does on the canvas: a small state machine, which changes nothing until the button is released.
//! [`KeyGesture`] is the same for the keys.

mod key_gesture;
mod route_draft;
mod steering;

use bevy::prelude::Event;
use emath::{Pos2, Vec2};

pub use key_gesture::KeyGesture;
pub use route_draft::RouteDraft;
use steering::SteeringHold;
pub use steering::{DrawnRadio, RadioGrip};

use crate::app::command::Tool;
use crate::app::ui::style::CLICK_SLACK;
use crate::network::{Agent, AgentIndex, Edit, Link, Network};
use crate::picture::{Arrow, Geometry, LinkDrag};
use crate::protocol::{Attack, Name, Role};
use crate::view::Selection;
use crate::words::{count, short};

/// A click on a link may slip this far. As a drag it would end on empty space, and cut the link.
const LINK_SLACK: f32 = 20.0;

/// What lies under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grip {
    Body(AgentIndex),
    Rim(AgentIndex),
    /// A link. `at_head` tells whether the pointer would pick up the receiver's end, rather than the sender's.
    Link {
        link: Link,
        at_head: bool,
    },
    Radio(RadioGrip),
    Background,
}

/// The network as it lies on the screen.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub network: &'a Network,
    pub geometry: &'a Geometry,
    pub radio: Option<&'a DrawnRadio>,
}

impl Surface<'_> {
    /// Returns what lies under the point. In a radio world no link begins at a rim, so a rim counts as its agent's body,
    /// and circles and corners come before links and near misses.
    pub fn grip(&self, point: Pos2) -> Grip {
        let grip = self.agent_or_link_at(point);
        let Some(radio) = self.radio else { return grip };
        let is_on_an_agent = self.geometry.agent_at(point, 2.0).is_some();
        match (radio.grip(self.geometry, point), grip) {
            (Some(grip), _) if !is_on_an_agent => Grip::Radio(grip),
            (_, Grip::Rim(agent)) => Grip::Body(agent),
            _ => grip,
        }
    }

    /// Returns the agent or link under the point. From an agent's centre outwards, that is its body, then its rim as far
    /// as its outermost ring, then any link, and then the rim again for a near miss.
    fn agent_or_link_at(&self, point: Pos2) -> Grip {
        let geometry = self.geometry;
        let arrow = geometry.link_at(point);
        let on_link = arrow.map(|arrow| Grip::Link {
            link: arrow.link,
            at_head: point.distance(arrow.to) < 1.5 * point.distance(arrow.from),
        });
        let near_miss = (0.12 * geometry.spacing).clamp(2.0, 12.0);
        let Some(agent) = geometry.agent_at(point, 1.8 * geometry.ring_gap() + near_miss) else {
            return on_link.unwrap_or(Grip::Background);
        };
        let distance = geometry.centres[agent].distance(point);
        let body = match geometry.radius {
            // An agent this small is all body, since the pointer could not tell its body from its rim.
            ..9.0 => geometry.radius + 2.0,
            radius => (geometry.edge(agent, point) - 0.1 * radius).max(0.85 * radius),
        };
        if distance < body {
            Grip::Body(agent)
        } else if distance <= geometry.outer_ring(agent) + 2.0
            && !arrow.is_some_and(|arrow| self.is_on_head(arrow, point))
        {
            Grip::Rim(agent)
        } else {
            on_link.unwrap_or(Grip::Rim(agent))
        }
    }

    /// An arrowhead lies within its receiver's rings, but whoever presses right on it means the link.
    fn is_on_head(&self, arrow: &Arrow, point: Pos2) -> bool {
        let size = self.geometry.head_size();
        self.geometry.radius >= 9.0 && arrow.near_end(true, 0.65 * size).distance(point) <= 0.55 * size
    }

    /// Where the handle of a link's end is drawn: clear of the agent's rim, which would make a new link.
    pub fn end_handle(&self, arrow: &Arrow, at_head: bool) -> Pos2 {
        let (agent, end) = if at_head { (arrow.link.1, arrow.to) } else { (arrow.link.0, arrow.from) };
        let to_ring = self.geometry.outer_ring(agent) - self.geometry.centres[agent].distance(end);
        arrow.near_end(at_head, to_ring + 12.0)
    }

    pub fn selection(&self, grip: Grip) -> Selection {
        match grip {
            Grip::Body(agent) | Grip::Rim(agent) => Selection::Agent(self.network.name(agent).clone()),
            Grip::Link { link, .. } => {
                Selection::Link(self.network.name(link.0).clone(), self.network.name(link.1).clone())
            }
            Grip::Radio(grip) => Selection::Agent(self.network.name(grip.agent()).clone()),
            Grip::Background => Selection::Nothing,
        }
    }

    /// Returns what it would do to make the `new` link in place of the `held` one. `verb` says how the gesture is ended.
    fn prospect_of_link(&self, verb: &str, new: Option<Link>, held: Option<Link>) -> Option<Prospect> {
        let network = self.network;
        let words =
            |(sender, receiver): Link| format!("{} → {}", short(network.name(sender)), short(network.name(receiver)));
        let (headline, edits) = match (new, held) {
            (new, held) if new == held => return None,
            (Some(new), _) if network.has_link(new) => (format!("{} exists already", words(new)), Vec::new()),
            (Some(new), held) => {
                let (sender, receiver) = network.link_names(new);
                let edits = held.map(|held| self.cut(held)).into_iter().chain([Edit::AddLink(sender, receiver)]);
                (
                    format!("{verb} to {} {}", if held.is_some() { "rewire to" } else { "link" }, words(new)),
                    edits.collect(),
                )
            }
            (None, held) => (format!("{verb} to cut {}", words(held?)), vec![self.cut(held?)]),
        };
        Some(Prospect { headline, edits })
    }

    fn cut(&self, link: Link) -> Edit {
        let (sender, receiver) = self.network.link_names(link);
        Edit::RemoveLink(sender, receiver)
    }
}

/// What a finished gesture asks for.
#[derive(Event, Clone, Debug, PartialEq)]
pub enum Intent {
    Select(Selection),
    Edit(Vec<Edit>),
    RankedEdit(Edit),
    /// Asks to change the reading or the claim that stands beside this agent.
    ChangeValue(Name),
    Add(Agent, Pos2),
    Move(Name, Pos2),
    /// A link was dragged in a radio world.
    RefusedLink,
    /// A click at this point of the screen, while a route is drawn.
    RouteClick(Pos2),
    /// A click on this agent, while a question asks for one.
    Guess(Name),
}

impl Intent {
    pub fn add(network: &Network, legitimate: bool, place: Pos2) -> Option<Self> {
        let role = if legitimate { Role::Legitimate } else { Role::Malicious(Attack::Invert) };
        Some(Self::Add(Agent::new(network.free_names(legitimate).next()?, role), place))
    }
}

/// Agents are held by name, since the network may change under a drag while the run plays.
#[derive(Clone, Debug, PartialEq)]
enum Hold {
    /// An agent is held. The vector is the offset from the pointer to the agent's centre.
    Agent(Name, Vec2),
    /// `old` is the agent that the loose end was taken from; none for a new link.
    Link {
        anchor: Name,
        anchor_sends: bool,
        old: Option<Name>,
    },
    Steering(SteeringHold),
    /// A gesture for drawn links, in a radio world.
    Refused,
    Knife,
    View,
    /// An agent or a link of the world beside the present one.
    OtherWorld,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gesture {
    hold: Hold,
    /// What the gesture asks for if it turns out to be a click rather than a drag.
    click: Option<Intent>,
    pub start: Pos2,
    pub pointer: Pos2,
    is_drag: bool,
}

/// What releasing the button now would do.
pub struct Prospect {
    pub headline: String,
    pub edits: Vec<Edit>,
}

impl Gesture {
    pub fn press(tool: Tool, surface: Surface<'_>, point: Pos2) -> Self {
        let (grip, name) = (surface.grip(point), |agent| surface.network.name(agent).clone());
        let centres = &surface.geometry.centres;
        let hold = match (tool, grip) {
            (Tool::Cut, _) | (Tool::Link, Grip::Body(_)) | (_, Grip::Link { .. }) if surface.radio.is_some() => {
                Hold::Refused
            }
            (_, Grip::Body(agent)) if surface.radio.is_some() => {
                Hold::Steering(SteeringHold::Agent(name(agent), centres[agent] - point))
            }
            (_, Grip::Radio(RadioGrip::Edge(agent))) => Hold::Steering(SteeringHold::Range(name(agent))),
            (_, Grip::Radio(RadioGrip::Corner(agent, corner))) => {
                Hold::Steering(SteeringHold::Corner(name(agent), corner, surface.geometry.screen_from(corner) - point))
            }
            (Tool::Cut, _) => Hold::Knife,
            (Tool::Link, Grip::Body(agent)) | (_, Grip::Rim(agent)) => {
                Hold::Link { anchor: name(agent), anchor_sends: true, old: None }
            }
            (_, Grip::Body(agent)) => Hold::Agent(name(agent), centres[agent] - point),
            (_, Grip::Link { link: (sender, receiver), at_head }) => {
                let (anchor, old) = if at_head { (sender, receiver) } else { (receiver, sender) };
                Hold::Link { anchor: name(anchor), anchor_sends: at_head, old: Some(name(old)) }
            }
            (_, Grip::Background) => Hold::View,
        };
        // A link that lies along a circle's edge must still be selectable.
        let link_under = Some(surface.agent_or_link_at(point)).filter(|under| matches!(under, Grip::Link { .. }));
        let clicked = if matches!(grip, Grip::Radio(_)) { link_under.unwrap_or(grip) } else { grip };
        let click = match (tool, clicked) {
            (Tool::Cut, Grip::Link { link, .. }) => Some(Intent::Edit(vec![surface.cut(link)])),
            (Tool::Legitimate | Tool::Malicious, Grip::Background | Grip::Link { .. } | Grip::Radio(_)) => Intent::add(
                surface.network,
                tool == Tool::Legitimate,
                surface.geometry.transform.scene_from_screen(point),
            ),
            _ => Some(Intent::Select(surface.selection(clicked))),
        };
        Self { hold, click, start: point, pointer: point, is_drag: false }
    }

    /// A drag that can only move the view.
    pub fn pan(point: Pos2) -> Self {
        Self { hold: Hold::View, click: None, start: point, pointer: point, is_drag: false }
    }

    /// The other world can be looked at, but not changed.
    pub fn press_other_world(surface: Surface<'_>, point: Pos2) -> Self {
        let grip = surface.grip(point);
        let hold = if grip == Grip::Background { Hold::View } else { Hold::OtherWorld };
        Self { hold, click: Some(Intent::Select(surface.selection(grip))), ..Self::pan(point) }
    }

    pub fn with_click(self, click: Intent) -> Self {
        Self { click: Some(click), ..self }
    }

    /// Follows the pointer. Returns how far the view is to move.
    pub fn move_to(&mut self, point: Pos2) -> Vec2 {
        let slack =
            if matches!(self.hold, Hold::Link { old: Some(_), .. } | Hold::Refused) { LINK_SLACK } else { CLICK_SLACK };
        self.is_drag |= point.distance(self.start) > slack;
        let moved = if self.is_drag { point - std::mem::replace(&mut self.pointer, point) } else { Vec2::ZERO };
        if self.hold == Hold::View { moved } else { Vec2::ZERO }
    }

    /// The agent being carried, and where the pointer has it on the screen.
    pub fn carried(&self, network: &Network) -> Option<(AgentIndex, Pos2)> {
        let Hold::Agent(name, offset) = &self.hold else { return None };
        Some((network.find(name).filter(|_| self.is_drag)?, self.pointer + *offset))
    }

    pub fn is_pan(&self) -> bool {
        self.hold == Hold::View
    }

    pub fn is_slicing(&self) -> bool {
        self.is_drag && self.hold == Hold::Knife
    }

    /// The link in mid-drag, and the one that it was taken from.
    pub fn link_drag(&self, surface: Surface<'_>) -> Option<(LinkDrag, Option<Link>)> {
        let Surface { network, geometry, radio: _ } = surface;
        if let Some((anchor, _)) = self.carried(network) {
            // An agent that is held over another stands for a new link to that one. The slack is small enough that, in
            // a crowd, the agent can still be dropped in the middle of a gap.
            let slack = (0.3 * (geometry.spacing - 2.0 * geometry.radius)).clamp(0.0, 0.5 * geometry.radius + 4.0);
            let over = geometry.agent_near(self.pointer, slack, Some(anchor))?;
            return Some((LinkDrag { anchor, anchor_sends: true, pointer: self.pointer, over: Some(over) }, None));
        }
        let Hold::Link { anchor, anchor_sends, old } = &self.hold else { return None };
        let anchor = network.find(anchor).filter(|_| self.is_drag)?;
        let held = match old {
            Some(old) => {
                Some(directed(anchor, network.find(old)?, *anchor_sends)).filter(|&link| network.has_link(link))
            }
            None => None,
        };
        // A new link snaps to agents from farther away. An existing link snaps less, since it is cut by a drop on empty
        // space.
        let slack = if old.is_some() { (0.6 * geometry.radius).max(6.0) } else { geometry.radius.max(14.0) };
        let over = geometry.agent_at(self.pointer, slack).filter(|&agent| agent != anchor);
        (old.is_some() == held.is_some())
            .then_some((LinkDrag { anchor, anchor_sends: *anchor_sends, pointer: self.pointer, over }, held))
    }

    pub fn prospect(&self, surface: Surface<'_>) -> Option<Prospect> {
        let geometry = surface.geometry;
        if self.is_drag && self.hold == Hold::OtherWorld {
            let headline = "This world stays as it is, to compare with. Shift+D edits it instead.".into();
            return Some(Prospect { headline, edits: Vec::new() });
        } else if self.is_drag && self.hold == Hold::Refused {
            let headline = "Here links come from places and ranges. Drag an agent, or its circle.".into();
            return Some(Prospect { headline, edits: Vec::new() });
        } else if self.is_drag
            && let Hold::Steering(hold) = &self.hold
        {
            let (edit, headline) = hold.edit(surface.radio?, geometry, self.pointer)?;
            return Some(Prospect { headline, edits: vec![edit] });
        }
        // A drop outside the canvas cancels the gesture.
        if !geometry.viewport.contains(self.pointer) {
            return None;
        } else if self.is_slicing() {
            let edits: Vec<_> = geometry.links_across(self.start, self.pointer).map(|link| surface.cut(link)).collect();
            return (!edits.is_empty())
                .then(|| Prospect { headline: format!("Release to cut {}", count(edits.len(), "link")), edits });
        }
        let (drag, held) = self.link_drag(surface)?;
        let new = drag.over.map(|over| directed(drag.anchor, over, drag.anchor_sends));
        if new.is_none() && geometry.agent_at(self.pointer, 0.0).is_some() {
            return None;
        }
        surface.prospect_of_link("Release", new, held)
    }

    pub fn release(self, surface: Surface<'_>) -> Option<Intent> {
        if !self.is_drag {
            return self.click;
        } else if self.hold == Hold::Refused {
            return Some(Intent::RefusedLink);
        } else if let Some((agent, at)) = self.carried(surface.network).filter(|_| self.link_drag(surface).is_none()) {
            let place = surface.geometry.transform.scene_from_screen(surface.geometry.viewport.clamp(at));
            return Some(Intent::Move(surface.network.name(agent).clone(), place));
        }
        self.prospect(surface).map(|prospect| prospect.edits).filter(|edits| !edits.is_empty()).map(Intent::Edit)
    }

    /// What the pointer can do next, in a few words.
    pub fn hint(gesture: Option<&Self>, tool: Tool, grip: Grip, has_radio: bool) -> &'static str {
        match (gesture.filter(|it| it.is_drag).map(|it| &it.hold), tool, grip) {
            (Some(Hold::Link { old: Some(_), .. }), ..) => {
                "Drop on an agent to rewire, or on nothing to cut · Esc cancels"
            }
            (Some(Hold::Link { .. }), ..) => "Drop on the receiver · Esc cancels",
            (Some(Hold::Agent(..)), ..) => "Drop on an agent to link, or on nothing to move · Esc cancels",
            (Some(Hold::Knife | Hold::Steering(_) | Hold::Refused), ..) => "Esc cancels",
            (_, Tool::Link | Tool::Cut, _) if has_radio => "Here links come from places and ranges",
            (_, Tool::Link, _) => "Drag from a sender to a receiver",
            (_, Tool::Cut, _) => "Click a link, or slice across several",
            (_, Tool::Legitimate | Tool::Malicious, _) => "Click where the new agent goes",
            (_, _, Grip::Radio(RadioGrip::Edge(_))) => "Drag to change the range",
            (_, _, Grip::Radio(RadioGrip::Corner(..))) => "Drag to move this corner",
            (_, _, Grip::Body(_)) if has_radio => "Drag to move · Right-click for a route",
            (_, _, Grip::Link { .. }) if has_radio => "Click to see when this link exists",
            (_, _, Grip::Background) if has_radio => "Drag an agent, and links come and go",
            (_, _, Grip::Body(_)) => "Drag to move, or onto another to link · Double-click to rename",
            (_, _, Grip::Rim(_)) => "Drag to make a link",
            (_, _, Grip::Link { .. }) => "Drag this end to rewire or cut the link",
            (_, _, Grip::Background) => "Drag one agent onto another to make a link",
        }
    }
}

fn directed(anchor: AgentIndex, other: AgentIndex, anchor_sends: bool) -> Link {
    if anchor_sends { (anchor, other) } else { (other, anchor) }
}
