//! Marks the links whose loss would break Assumption 1.

use ecolor::Color32;

use super::MarkedNetwork;
use crate::analysis;
use crate::compose::Question;
use crate::network::{Fingerprint, Link};
use crate::picture::{Geometry, Mark, Picture, ShownWorld, Symbol, Theme};
use crate::progress::Progress;
use crate::words::count;

const MOST_DRAWN: usize = 500;
const MOST_NAMED: usize = 12;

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

    fn in_words(&self, world: &ShownWorld<'_>) -> String {
        let ends = |&(sender, receiver): &Link| format!("{} to {}", world.called(sender), world.called(receiver));
        let named: Vec<String> = self.0.iter().take(MOST_NAMED).map(ends).collect();
        match self.0.len() {
            0 => "No link is critical.".into(),
            1..=MOST_NAMED => format!("Critical links: {}.", named.join(", ")),
            all => format!("{}, among them {}.", count(all, "critical link"), named.join(", ")),
        }
    }
}
