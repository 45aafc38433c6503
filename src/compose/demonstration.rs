//! Shows an edit of a script as the gesture that a user would make for it.

use emath::{Pos2, Vec2};

use super::demonstrated_steering::Steering;
use crate::network::{Edit, Link, Network};
use crate::picture::{Geometry, LinkDrag, Pen, Picture, ShownWorld, callout, ease, pointer};
use crate::protocol::Name;
use crate::scene::Scene;

#[derive(Clone, Debug, PartialEq)]
enum ShownGesture {
    /// The loose end goes from one agent to another. With no `from` the link is new, and with no `to` it is cut.
    Drag {
        anchor: Name,
        anchor_sends: bool,
        from: Option<Name>,
        to: Option<Name>,
    },
    /// A click at a place in the scene.
    Tap(Pos2),
    Move(Name, Pos2),
    Steer(Steering),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Demonstration {
    gesture: ShownGesture,
    /// The lines of the note: what is being done, and what it will break or mend.
    note: Vec<String>,
    /// If a link, a range or a route is dragged, these are the edits that the drop makes.
    dropped: Option<Vec<Edit>>,
}

/// The shares of a drag's time at which the pointer sets out, and for which it travels.
const SETS_OUT: f32 = 0.08;
const TRAVELS: f32 = 0.42;

/// Returns how much of its way the pointer has come, from 0 to 1.
fn travelled(progress: f32) -> f32 {
    ease((progress - SETS_OUT) / TRAVELS)
}

impl Demonstration {
    pub const DRAG_SECONDS: f64 = 2.2;
    pub const TAP_SECONDS: f64 = 1.1;
    pub const MOVE_SECONDS: f64 = 0.7;

    /// Returns none if there are no edits.
    pub async fn of_edits(edits: &[Edit], before: &Scene, after: &Scene, round: u32) -> Option<Self> {
        let mut note = vec![Edit::describe_all(edits)];
        let steering = || {
            let [edit] = edits else { return None };
            Steering::of(edit, &before.setup.fleet_at(round)?, round).map(ShownGesture::Steer)
        };
        let gesture = Self::drag_for(edits).or_else(steering).or_else(|| {
            let first = edits.first()?;
            let names = first.newcomer().map_or_else(|| first.mentions(), |agent| vec![&agent.name]);
            let places: Vec<Pos2> = names
                .into_iter()
                .filter_map(|name| after.place_of(name, round).or_else(|| before.place_of(name, round)))
                .collect();
            Some(ShownGesture::Tap(places.first().zip(places.last()).map_or(Pos2::ZERO, |(a, b)| a.lerp(*b, 0.5))))
        })?;
        let dropped = matches!(gesture, ShownGesture::Drag { .. } | ShownGesture::Steer(_)).then(|| edits.to_vec());
        if dropped.is_some() {
            let was = before.setup.overview_at(round).await.forecast;
            let will = after.setup.overview_at(round).await.forecast;
            note.extend(was.consequences(&will).into_iter().take(1));
        }
        Some(Self { gesture, note, dropped })
    }

    fn drag_for(edits: &[Edit]) -> Option<ShownGesture> {
        let drag = |anchor: &Name, anchor_sends, from: Option<&Name>, to: Option<&Name>| {
            Some(ShownGesture::Drag { anchor: anchor.clone(), anchor_sends, from: from.cloned(), to: to.cloned() })
        };
        match edits {
            [Edit::AddLink(sender, receiver)] => drag(sender, true, None, Some(receiver)),
            [Edit::RemoveLink(sender, receiver)] => drag(sender, true, Some(receiver), None),
            [Edit::RemoveLink(a, b), Edit::AddLink(c, d)] if a == c => drag(a, true, Some(b), Some(d)),
            [Edit::RemoveLink(a, b), Edit::AddLink(c, d)] if b == d => drag(b, false, Some(a), Some(c)),
            _ => None,
        }
    }

    pub fn seconds_for(edits: &[Edit]) -> f64 {
        let steers = matches!(edits, [edit] if edit.robot_name().is_some());
        if steers || Self::drag_for(edits).is_some() { Self::DRAG_SECONDS } else { Self::TAP_SECONDS }
    }

    pub fn of_move(name: &Name, to: Pos2) -> Self {
        Self { gesture: ShownGesture::Move(name.clone(), to), note: Vec::new(), dropped: None }
    }

    /// Returns how far the gesture has come after `elapsed` of its `seconds`, from 0 to 1. A gesture with a note spends
    /// all the time that it has beyond the usual on showing that note.
    pub fn progress(&self, elapsed: f64, seconds: f64) -> f32 {
        let moving = if self.note.is_empty() { seconds } else { seconds.min(self.seconds()) };
        (elapsed / moving.max(1e-9)).min(1.0) as f32
    }

    /// Returns how long the gesture takes, unless its step says otherwise.
    pub fn seconds(&self) -> f64 {
        match self.gesture {
            ShownGesture::Drag { .. } | ShownGesture::Steer(_) => Self::DRAG_SECONDS,
            ShownGesture::Tap(_) => Self::TAP_SECONDS,
            ShownGesture::Move(..) => Self::MOVE_SECONDS,
        }
    }

    /// Returns the drop's edits while what is dragged hovers where it will be dropped.
    pub fn previewed(&self, progress: f32) -> Option<&[Edit]> {
        self.dropped.as_deref().filter(|_| progress >= SETS_OUT + TRAVELS)
    }

    /// Returns the edit of a range or a route, as far as the pointer has made it.
    pub fn steering_so_far(&self, progress: f32) -> Option<Edit> {
        let ShownGesture::Steer(steering) = &self.gesture else { return None };
        Some(steering.so_far(travelled(progress).into()).0)
    }

    /// Returns the link that the gesture has picked up.
    pub fn held_link(&self, network: &Network) -> Option<Link> {
        let ShownGesture::Drag { anchor, anchor_sends, from: Some(from), .. } = &self.gesture else { return None };
        if *anchor_sends { network.find_link(anchor, from) } else { network.find_link(from, anchor) }
    }

    /// Returns the link that the drop will make.
    pub fn coming_link(&self, network: &Network) -> Option<Link> {
        let ShownGesture::Drag { anchor, anchor_sends, to: Some(to), .. } = &self.gesture else { return None };
        let (anchor, to) = network.find(anchor).zip(network.find(to))?;
        Some(if *anchor_sends { (anchor, to) } else { (to, anchor) })
    }

    /// Carries along the agent that is being moved.
    pub fn displace(&self, network: &Network, places: &mut [Pos2], progress: f32) {
        if let ShownGesture::Move(name, to) = &self.gesture
            && let Some(agent) = network.find(name)
        {
            places[agent] = places[agent].lerp(*to, ease(progress));
        }
    }

    /// `future` tells how the run will end after the drop, unless that is withheld.
    pub fn draw(
        &self,
        picture: &mut Picture,
        world: &ShownWorld<'_>,
        geometry: &Geometry,
        progress: f32,
        future: Option<&str>,
    ) {
        // The gesture's note and the places that it points at would give the truth away.
        if world.disguise.is_some() {
            return;
        }
        let (network, theme) = (world.network(), world.theme);
        let find = |name: &Option<Name>| network.find(name.as_ref()?);
        let (tip, shows_note) = match &self.gesture {
            ShownGesture::Move(name, _) => {
                (network.find(name).map_or(Pos2::ZERO, |agent| geometry.centres[agent]), false)
            }
            ShownGesture::Steer(steering) => {
                let (_, tip) = steering.so_far(travelled(progress).into());
                (geometry.screen_from(tip), travelled(progress) == 1.0)
            }
            ShownGesture::Tap(place) => {
                let (at, ripple) = (geometry.transform.screen_from_scene(*place), ease(progress / 0.8));
                picture.ring(at, geometry.radius * (0.4 + 1.3 * ripple), Pen::new(2.0, theme.attention));
                (at, true)
            }
            ShownGesture::Drag { anchor, anchor_sends, from, to } => {
                let Some(anchor) = network.find(anchor) else { return };
                let (home, to) = (geometry.centres[anchor], find(to));
                let start = match (find(from), to) {
                    (Some(from), _) => geometry.rim(from, home),
                    (None, to) => geometry.rim(anchor, to.map_or(home + Vec2::X, |to| geometry.centres[to])),
                };
                let aside = || home.lerp(start, 0.65) + (start - home).normalized().rot90() * 2.6 * geometry.radius;
                let travelled = travelled(progress);
                let pointer = start.lerp(to.map_or_else(aside, |to| geometry.rim(to, home)), travelled);
                LinkDrag { anchor, anchor_sends: *anchor_sends, pointer, over: to.filter(|_| travelled == 1.0) }
                    .draw(picture, geometry, theme);
                (pointer, travelled == 1.0)
            }
        };
        if shows_note {
            // What the edit breaks or mends is a forecast, which a lesson may be keeping back.
            let mut lines = if world.marks.assumptions.is_some() { self.note.clone() } else { self.note[..1].into() };
            lines.extend(future.map(String::from));
            let anchor =
                if let ShownGesture::Drag { anchor, .. } = &self.gesture { network.find(anchor) } else { None };
            let start = anchor.map_or(tip, |agent| geometry.centres[agent]);
            callout(picture, world, geometry, [start, tip], &lines);
        }
        pointer(picture, theme, tip);
    }
}
