//! While the agents agree on a value: each one's reading and estimate beside it, and each liar's claim.

use emath::{Align2, Rect};

use super::labels::Labels;
use crate::network::AgentIndex;
use crate::picture::{Geometry, Picture, ShownWorld, TextStyle};
use crate::simulation::AgreementRound;
use crate::words::tenths;

/// With less spacing, or more agents in view, only the selected ones have a tag.
const LEAST_SPACING: f32 = 44.0;
const MOST_TAGS: usize = 60;

pub struct ValueTag {
    pub agent: AgentIndex,
    pub rect: Rect,
    text: String,
    style: TextStyle,
}

impl<'a> ShownWorld<'a> {
    /// Returns this round of agreeing on a value. Returns none while that task is off, while an agent is followed, and
    /// while the truth is hidden.
    pub fn agreement(&self) -> Option<AgreementRound<'a>> {
        self.state.agreement().filter(|_| self.view.shows_the_whole_run())
    }

    /// Returns the tags of readings, estimates and claims. They are placed without regard to other labels, so the
    /// places are the same for drawing and for pointing.
    pub fn value_tags(&self, geometry: &Geometry) -> Vec<ValueTag> {
        let Some(task) = self.agreement() else { return Vec::new() };
        let in_view = (0..geometry.centres.len()).filter(|&agent| geometry.viewport.contains(geometry.centres[agent]));
        let mut agents: Vec<AgentIndex> = in_view.collect();
        if geometry.spacing < LEAST_SPACING || agents.len() > MOST_TAGS {
            agents = self.selected();
            agents.dedup();
        }
        // Where room is short, the estimates matter more than the claims.
        agents.sort_by_key(|&agent| !self.network().is_legitimate(agent));

        let size = (0.62 * geometry.radius).clamp(11.5, 15.0);
        let mut labels = Labels::new(geometry, Vec::new());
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
                    let claim = format!("claims {}", tenths(task.settings().claim));
                    let text = if task.is_claiming(agent) { claim.clone() } else { "silent".into() };
                    let is_heard = self.network().receivers(agent).any(|it| self.network().is_legitimate(it));
                    (text, claim, if is_heard { self.theme.verdict_text(false) } else { self.theme.muted })
                }
            };
            let style = TextStyle::new(size, colour);
            if let Some(rect) = labels.claim_beside(agent, Picture::tag_size(style, &widest), 3.0) {
                tags.push(ValueTag { agent, rect, text, style });
            }
        }
        tags
    }

    pub(in crate::picture) fn draw_value_tags(&self, picture: &mut Picture, tags: &[ValueTag]) {
        for tag in tags {
            picture.tag(
                tag.rect.center(),
                Align2::CENTER_CENTER,
                tag.style,
                &tag.text,
                self.theme.canvas.gamma_multiply(0.8),
            );
        }
    }
}
