//! What each honest agent thinks of one subject. The colour belongs to the one who is judged, so each agent carries
//! a small copy of the subject in that colour, with the number.

use emath::{Align2, Vec2, pos2, vec2};

use super::bubble::Bubble;
use super::geometry::DIAMOND;
use super::labels::Labels;
use super::shown_world::Viewpoint;
use crate::network::AgentIndex;
use crate::picture::shapes::sheet::SMALLEST_TEXT;
use crate::picture::{Picture, ShownWorld, TextStyle};
use crate::words::two_places;

/// With more honest agents in view, their rims show their opinions.
const MOST_TAGS: usize = 24;
const PADDING: f32 = 3.0;

/// The measures of a tag, before the text scale is applied.
#[derive(Clone, Copy)]
struct TagSize {
    /// How far the copy of the subject reaches from its centre.
    reach: f32,
    number: f32,
}

/// Large tags are taken if there are only a few, their copies are no larger than the agents, and none hides a link.
const LARGE: TagSize = TagSize { reach: 15.0, number: 16.0 };
const SMALL: TagSize = TagSize { reach: 6.5, number: 12.5 };
const FEW_TAGS: usize = 8;

pub(super) struct OpinionTags {
    subject: AgentIndex,
    size: TagSize,
    bubbles: Vec<Bubble>,
}

impl ShownWorld<'_> {
    /// Takes places for the tags. Returns none if the view is not of one subject, or if some agent would have no room.
    pub(super) fn claim_opinion_tags(&self, labels: &mut Labels<'_>) -> Option<OpinionTags> {
        let Viewpoint::Of(subject) = self.viewpoint() else { return None };
        let geometry = labels.geometry;
        let is_judge_in_view =
            |&agent: &AgentIndex| agent != subject && geometry.uncovered.contains(geometry.centres[agent]);
        let judges: Vec<_> = self.network().legitimate().filter(is_judge_in_view).take(MOST_TAGS + 1).collect();
        if judges.len() > MOST_TAGS || !geometry.is_sparse() {
            return None;
        }
        let is_few = judges.len() <= FEW_TAGS;
        let taken_before = labels.taken.len();
        for (size, is_large) in [(LARGE, true), (SMALL, false)] {
            if is_large && (!is_few || geometry.radius < LARGE.reach * self.text_scale) {
                continue;
            }
            let mut bubbles = Vec::new();
            for &judge in &judges {
                bubbles.extend(Bubble::claim(labels, judge, self.tag_extent(size)));
            }
            // A few small tags may hide links, since their numbers matter more. Among many, rims are clearer then.
            let may_hide_links = is_few && !is_large;
            let is_in_the_way = !may_hide_links && bubbles.iter().any(|bubble| labels.hides_link(bubble.rect));
            if bubbles.len() == judges.len() && !is_in_the_way {
                return Some(OpinionTags { subject, size, bubbles });
            }
            labels.taken.truncate(taken_before);
        }
        None
    }

    fn number_style(&self, size: TagSize) -> TextStyle {
        TextStyle::bold(size.number * self.text_scale, self.theme.text)
    }

    /// The extent does not depend on the opinion, or the tag would jump about as the opinion changes.
    fn tag_extent(&self, size: TagSize) -> Vec2 {
        let number = self.number_style(size);
        let copy = 2.0 * size.reach * self.text_scale;
        vec2(copy + number.width("0.00") + 5.0 * PADDING, copy.max(number.size) + 2.0 * PADDING)
    }

    pub(super) fn draw_opinion_tags(&self, picture: &mut Picture, labels: &Labels<'_>, tags: &OpinionTags) {
        let reach = tags.size.reach * self.text_scale;
        let name = self.short_name(tags.subject);
        let name_style = TextStyle::bold(SMALLEST_TEXT * self.text_scale, self.theme.ink);
        let has_room_for_name = name_style.width(&name).max(name_style.size) <= 1.35 * reach;
        for bubble in &tags.bubbles {
            bubble.draw(picture, self.theme, labels.geometry);
            let opinion = self.shown_opinion(bubble.agent, tags.subject);
            let copy = bubble.rect.left_center() + vec2(1.5 * PADDING + reach, 0.0);
            if labels.geometry.is_diamond(tags.subject) {
                picture.diamond(copy, reach, self.theme.belief(opinion));
            } else {
                picture.disc(copy, 1.1 * reach / DIAMOND, self.theme.belief(opinion));
            }
            if has_room_for_name {
                picture.text(copy, Align2::CENTER_CENTER, name_style, &name);
            }
            let left = pos2(copy.x + reach + PADDING, copy.y);
            let number = two_places(self.written_opinion(bubble.agent, tags.subject));
            picture.text(left, Align2::LEFT_CENTER, self.number_style(tags.size), number);
        }
    }
}
