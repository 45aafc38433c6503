//! An edit that is being made with the keys. Like a drag, it shows what it would do, and changes nothing until it ends.

use bevy_egui::egui::{Pos2, Vec2};

use super::{Intent, Prospect, Surface, directed};
use crate::network::radio::Point;
use crate::network::{AgentIndex, Edit, Link};
use crate::picture::{LinkDrag, Pen, Picture, Theme};
use crate::protocol::Name;
use crate::words::{amount, coordinates, short};

/// Agents are held by name, since the network may change while the run plays. Places are the scene's.
#[derive(Clone, Debug, PartialEq)]
pub enum KeyGesture {
    /// `old` is the agent that the loose end was taken from, and `over` the one that it is at now.
    Link {
        anchor: Name,
        anchor_sends: bool,
        old: Option<Name>,
        over: Option<Name>,
    },
    Cut(Name, Name),
    Move(Name, Pos2),
    Range(Name, f64),
    Add {
        is_legitimate: bool,
        place: Pos2,
    },
}

impl KeyGesture {
    /// Moves the place, or changes the range, by this step of the arrows.
    pub fn nudge(&mut self, step: Vec2) {
        match self {
            Self::Move(_, place) | Self::Add { place, .. } => *place += step,
            // Up and Right both make it larger.
            Self::Range(_, range) => *range = (*range + f64::from(step.x - step.y)).max(0.0),
            Self::Link { .. } | Self::Cut(..) => {}
        }
    }

    /// Returns where on the screen the gesture began, and where it is now. Returns none if one of its agents has left.
    pub fn ends(&self, surface: Surface<'_>) -> Option<[Pos2; 2]> {
        let centre = |name: &Name| Some(surface.geometry.centres[surface.network.find(name)?]);
        let on_screen = |place: &Pos2| surface.geometry.transform.screen_from_scene(*place);
        Some(match self {
            Self::Link { anchor, over, .. } => [centre(anchor)?, centre(over.as_ref().unwrap_or(anchor))?],
            Self::Cut(sender, receiver) => [centre(sender)?, centre(receiver)?],
            Self::Move(name, place) => [centre(name)?, on_screen(place)],
            Self::Range(name, _) => [centre(name)?; 2],
            Self::Add { place, .. } => [on_screen(place); 2],
        })
    }

    /// Returns the link that is being made, and the one that it was taken from.
    pub fn link_drag(&self, surface: Surface<'_>) -> Option<(LinkDrag, Option<Link>)> {
        let Self::Link { anchor, anchor_sends, old, over } = self else { return None };
        let find = |name: &Option<Name>| surface.network.find(name.as_ref()?);
        let anchor = surface.network.find(anchor)?;
        let held = find(old).map(|old| directed(anchor, old, *anchor_sends));
        let drag = LinkDrag { anchor, anchor_sends: *anchor_sends, pointer: self.ends(surface)?[1], over: find(over) };
        Some((drag, held.filter(|&link| surface.network.has_link(link))))
    }

    /// Returns the agent that is being moved, and where it is on the screen. A radio world draws its own.
    pub fn carried(&self, surface: Surface<'_>) -> Option<(AgentIndex, Pos2)> {
        let Self::Move(name, place) = self else { return None };
        let agent = surface.network.find(name).filter(|_| surface.radio.is_none())?;
        Some((agent, surface.geometry.transform.screen_from_scene(*place)))
    }

    /// Returns what Enter would do.
    pub fn prospect(&self, surface: Surface<'_>) -> Option<Prospect> {
        let without_edits = |headline| Some(Prospect { headline, edits: Vec::new() });
        let at = |place: &Pos2| coordinates(place.x, place.y);
        match self {
            Self::Link { anchor, anchor_sends, .. } => {
                let (drag, held) = self.link_drag(surface)?;
                let new = drag.over.map(|over| directed(drag.anchor, over, drag.anchor_sends));
                if new.is_some() && new != held {
                    return surface.prospect_of_link("Enter", new, held);
                }
                let (who, verb) = (short(anchor), if *anchor_sends { "hear" } else { "send to" });
                without_edits(format!("Who is to {verb} {who}? Type / and a name, or use the arrows"))
            }
            Self::Cut(sender, receiver) => {
                surface.prospect_of_link("Enter", None, surface.network.find_link(sender, receiver))
            }
            Self::Move(name, place) => {
                let mut edits = Vec::new();
                if let Some(radio) = surface.radio {
                    let route = radio.fleet.route_from(radio.fleet.agents().find(name)?, radio.round);
                    edits.push(Edit::SetRoute(name.clone(), route.starting_at(Point::near(*place))));
                }
                Some(Prospect { headline: format!("Enter to move {} to {}", short(name), at(place)), edits })
            }
            Self::Range(name, range) => Some(Prospect {
                headline: format!("Enter to give {} the range {}", short(name), amount(*range)),
                edits: vec![Edit::SetRange(name.clone(), *range)],
            }),
            Self::Add { is_legitimate, place } => {
                let kind = if *is_legitimate { "an honest agent" } else { "a liar" };
                without_edits(format!("Enter to add {kind} at {}", at(place)))
            }
        }
    }

    /// Returns none if there is nothing to do yet.
    pub fn finish(&self, surface: Surface<'_>) -> Option<Intent> {
        match self {
            Self::Add { is_legitimate, place } => Intent::add(surface.network, *is_legitimate, *place),
            Self::Move(name, place) if surface.radio.is_none() => Some(Intent::Move(name.clone(), *place)),
            _ => self.prospect(surface).map(|prospect| prospect.edits).filter(|it| !it.is_empty()).map(Intent::Edit),
        }
    }

    /// Draws the place of an agent that is to be added. The canvas draws all else as it does for a drag.
    pub fn draw(&self, picture: &mut Picture, theme: &Theme, surface: Surface<'_>) {
        if let Self::Add { place, .. } = self {
            let centre = surface.geometry.transform.screen_from_scene(*place);
            picture.ring(centre, surface.geometry.radius.max(6.0), Pen::new(2.4, theme.attention).dashed(3.0, 4.5));
        }
    }
}
