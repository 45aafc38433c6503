//! A small picture of the network that an import would give.

use bevy_egui::egui::{Align2, Pos2, Sense, Ui, Vec2, vec2};

use crate::app::ui::widgets::figure;
use crate::network::Network;
use crate::pausable::AtOnce;
use crate::picture::{Pen, Picture, ScreenTransform, TextStyle, Theme, frame_around};
use crate::scene::{Placement, Scene, Setup};
use crate::words::{grouped, short};

/// More agents than this could not be told apart in the small picture, and would take long to lay out.
const MOST_AGENTS: usize = 60;
const MOST_LINKS: usize = 400;
const MOST_NAMES: usize = 20;

pub struct Thumbnail {
    network: Network,
    places: Vec<Pos2>,
    /// How many agents the whole network has, drawn or not.
    agents: usize,
}

impl Thumbnail {
    /// None where the part that would be drawn has only liars, and so is no network.
    pub fn of(scene: &Scene) -> Option<Self> {
        let whole = &scene.setup.start;
        let links = whole.links().filter(|&(sender, receiver)| sender.max(receiver) < MOST_AGENTS).take(MOST_LINKS);
        let network = Network::from_indices(whole.agents().take(MOST_AGENTS).cloned().collect(), links).ok()?;
        let mut placement: Placement = scene.placement.clone();
        placement.complete(&Setup::new(network.clone())).at_once();
        Some(Self { places: placement.places(&network), network, agents: whole.len() })
    }

    pub fn show(&self, ui: &mut Ui, theme: &Theme) {
        figure(ui, 270.0, Sense::hover(), "The network", |picture, rect, _| {
            picture.fill(rect, 8.0, theme.canvas);
            let transform = ScreenTransform::fit(frame_around(self.places.iter().copied()), rect);
            let centres: Vec<Pos2> = self.places.iter().map(|&place| transform.screen_from_scene(place)).collect();
            self.draw(picture, &centres, theme);
            if self.agents > self.network.len() {
                let words = format!("The first {} of {} agents", self.network.len(), grouped(self.agents));
                picture.tag(
                    rect.left_bottom() + vec2(6.0, -6.0),
                    Align2::LEFT_BOTTOM,
                    TextStyle::new(12.0, theme.muted),
                    &words,
                    theme.canvas,
                );
            }
        });
    }

    fn draw(&self, picture: &mut Picture, centres: &[Pos2], theme: &Theme) {
        let has_names = centres.len() <= MOST_NAMES;
        let radius = if has_names { 7.0 } else { 4.0 };
        for (sender, receiver) in self.network.links() {
            let gap = (centres[receiver] - centres[sender]).normalized() * (radius + 1.5);
            picture.arrow(
                vec![centres[sender] + gap, centres[receiver] - gap],
                Pen::new(1.2, theme.muted),
                radius + 1.0,
            );
        }
        for (agent, &centre) in centres.iter().enumerate() {
            if self.network.is_legitimate(agent) {
                picture.disc(centre, radius, theme.trust);
            } else {
                picture.diamond(centre, 1.3 * radius, theme.distrust);
            }
            if has_names {
                let style = TextStyle::new(12.0, theme.text);
                let name = short(self.network.name(agent));
                let reach = Picture::tag_size(style, &name) / 2.0 + Vec2::splat(radius);
                picture.text(centre + self.free_side(agent, centres) * reach, Align2::CENTER_CENTER, style, &name);
            }
        }
    }

    /// The direction that is farthest from the agent's links, so that its name covers no arrowhead.
    fn free_side(&self, agent: usize, centres: &[Pos2]) -> Vec2 {
        let own = self.network.links().filter(|&(sender, receiver)| sender == agent || receiver == agent);
        let others = own.map(|(sender, receiver)| if sender == agent { receiver } else { sender });
        let taken: Vec<Vec2> = others.map(|other| (centres[other] - centres[agent]).normalized()).collect();
        let crowding = |side: &Vec2| taken.iter().map(|link| link.dot(*side)).fold(-1.0, f32::max);
        let sides = [Vec2::UP, Vec2::DOWN, Vec2::RIGHT, Vec2::LEFT];
        sides.into_iter().min_by(|one, other| crowding(one).total_cmp(&crowding(other))).unwrap_or(Vec2::UP)
    }
}
