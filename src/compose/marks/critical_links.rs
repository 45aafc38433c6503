//! Marks the links whose loss would break Assumption 1.

use ecolor::Color32;

use super::MarkedNetwork;
use crate::analysis;
use crate::compose::Question;
use crate::network::{Fingerprint, Link};
use crate::picture::{Geometry, Mark, Picture, ShownWorld, Symbol, Theme};
use crate::progress::Progress;

const MOST_DRAWN: usize = 500;

pub struct CriticalLinksOf(pub MarkedNetwork);

pub struct CriticalLinks(Vec<Link>);

impl Question for CriticalLinksOf {
    type Key = Fingerprint;
    type Answer = CriticalLinks;

    fn key(&self) -> Fingerprint {
        self.0.network.fingerprint()
    }

    fn is_quick(&self) -> bool {
        self.0.network.is_within(1000)
    }

    async fn answer(self, _: &Progress) -> CriticalLinks {
        CriticalLinks(analysis::critical_links(&self.0.network, &self.0.overview.subgraph).await)
    }
}

fn colour(theme: &Theme) -> Color32 {
    theme.badge.gamma_multiply(0.4)
}

impl Mark for CriticalLinks {
    fn draw(&self, picture: &mut Picture, world: &ShownWorld<'_>, geometry: &Geometry) {
        for &link in self.0.iter().take(MOST_DRAWN) {
            world.halo(picture, geometry, link, 1.0, colour(world.theme));
        }
    }

    fn legend_entry(&self, theme: &Theme) -> Option<(Symbol, &'static str)> {
        (!self.0.is_empty()).then(|| (Symbol::Halo(colour(theme)), "Critical link"))
    }
}
