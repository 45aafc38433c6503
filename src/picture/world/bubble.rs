//! A speech bubble beside an agent. Its tail says whose it is, wherever there was room for it.

use emath::{Rect, Vec2};

use super::labels::Labels;
use crate::network::AgentIndex;
use crate::picture::{Geometry, Picture, Shape, Theme};

/// A bubble stands this much farther from its agent than a label does, so that its tail shows.
const TAIL: f32 = 2.0;

#[derive(Clone, Copy)]
pub struct Bubble {
    pub agent: AgentIndex,
    pub rect: Rect,
}

impl Bubble {
    /// Returns none if there is no room beside the agent.
    pub(super) fn claim(labels: &mut Labels<'_>, agent: AgentIndex, size: Vec2) -> Option<Self> {
        Some(Self { agent, rect: labels.claim_beside(agent, size, TAIL)? })
    }

    /// Draws it empty.
    pub(super) fn draw(&self, picture: &mut Picture, theme: &Theme, geometry: &Geometry) {
        let corner = 0.4 * self.rect.height();
        let centre = geometry.centres[self.agent];
        let root = self.rect.shrink(corner).clamp(centre);
        let way = (root - centre).normalized();
        let tip = centre + way * (geometry.edge(self.agent, root) + 1.0);
        let wing = way.rot90() * 0.6 * corner;
        picture.add(Shape::Polygon { points: vec![tip, root - wing, root + wing], fill: theme.muted });
        picture.fill(self.rect, corner, theme.control);
    }
}
