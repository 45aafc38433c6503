//! While the agents agree on a value: each one's reading and estimate beside it, and each liar's claim.

use emath::{Align2, vec2};

use super::bubble::Bubble;
use super::labels::Labels;
use crate::network::AgentIndex;
use crate::picture::{Geometry, Picture, ShownWorld, TextStyle};
use crate::simulation::AgreementRound;
use crate::words::tenths;

/// With less spacing, or more agents in view, only the selected ones have a tag.
const LEAST_SPACING: f32 = 44.0;
const MOST_TAGS: usize = 60;
const MOST_CLAIMS: usize = 3;

pub struct ValueTag {
    pub bubble: Bubble,
    text: String,
    style: TextStyle,
}

impl<'a> ShownWorld<'a> {
    /// Returns this round of agreeing on a value. Returns none while that task is off, while an agent is followed, and
    /// while the truth is hidden.
    pub fn agreement(&self) -> Option<AgreementRound<'a>> {
        self.state.agreement().filter(|_| self.view.shows_the_whole_run())
    }

    /// Returns the tags of readings, estimates and claims. They are placed before all other labels but the numbers of
    /// a ranking, so the places are the same for drawing and for pointing.
    pub fn value_tags(&self, geometry: &Geometry) -> Vec<ValueTag> {
        let Some(task) = self.agreement() else { return Vec::new() };
        let in_view = (0..geometry.centres.len()).filter(|&agent| geometry.uncovered.contains(geometry.centres[agent]));
        let mut agents: Vec<AgentIndex> = in_view.collect();
        if geometry.spacing < LEAST_SPACING || agents.len() > MOST_TAGS {
            agents = self.selected();
            agents.dedup();
        }
        // A liar that no honest agent hears claims nothing to anybody.
        let network = self.network();
        let is_heard = |agent| network.receivers(agent).any(|receiver| network.is_legitimate(receiver));
        agents.retain(|&agent| network.is_legitimate(agent) || is_heard(agent));
        // All liars make the same claim, so one of many says it for the rest.
        let liars: Vec<AgentIndex> = agents.iter().copied().filter(|&agent| !network.is_legitimate(agent)).collect();
        let spokesman = liars.first().copied().filter(|_| liars.len() > MOST_CLAIMS);
        if spokesman.is_some() {
            agents.retain(|&agent| !liars[1..].contains(&agent) || self.selected().contains(&agent));
        }
        // Where room is short, the estimates matter more than the claims.
        agents.sort_by_key(|&agent| !self.network().is_legitimate(agent));

        let size = self.text_size(0.62 * geometry.radius, 14.0);
        let badges = self.ranked_marks(geometry).iter().map(|mark| mark.badge).collect();
        let mut labels = Labels::new(geometry, badges);
        let mut tags = Vec::new();
        for agent in agents {
            let (text, widest, colour) = match task.reading(agent).zip(task.estimate(agent, self.view.method)) {
                Some((reading, estimate)) => {
                    let with = |estimate: &str| format!("{} → {estimate}", tenths(reading));
                    // The tag's size does not depend on the estimate, or the tag would jump about as the estimate
                    // changes.
                    (with(&format!("{estimate:.1}")), with("00.0"), self.theme.text)
                }
                None => {
                    let who = if Some(agent) == spokesman { "liars claim" } else { "claims" };
                    let claim = format!("{who} {}", tenths(task.settings().claim));
                    let text = if task.is_claiming(agent) { claim.clone() } else { "silent".into() };
                    (text, claim, self.theme.verdict_text(false))
                }
            };
            let style = TextStyle::new(size, colour);
            let extent = Picture::tag_size(style, &widest) + vec2(2.0, 0.0);
            if let Some(bubble) = Bubble::claim(&mut labels, agent, extent) {
                tags.push(ValueTag { bubble, text, style });
            }
        }
        tags
    }

    pub(super) fn draw_value_tags(&self, picture: &mut Picture, geometry: &Geometry, tags: &[ValueTag]) {
        for tag in tags {
            tag.bubble.draw(picture, self.theme, geometry);
            picture.text(tag.bubble.rect.center(), Align2::CENTER_CENTER, tag.style, &tag.text);
        }
    }
}
