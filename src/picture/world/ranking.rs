//! The best few edits of a ranking: a card for each above the network, and its number where it would be made.

use emath::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use super::labels::Labels;
use crate::experiment::Ranking;
use crate::network::Edit;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::{Arrow, Geometry, Pen, Picture, ShownWorld, TextStyle, Theme, text};
use crate::scene::Ranked;

const BADGE_RADIUS: f32 = 10.0;
const CARD_HEIGHT: f32 = 40.0;
const GAP: f32 = 6.0;

/// The question, what was found, and the cards.
pub(in crate::picture) struct RankingHeading {
    pub sheet: Sheet,
    pub cards: Vec<(Edit, Rect)>,
}

impl RankingHeading {
    /// Leaves out the later cards and sentences for which there is no room.
    pub fn new(ranking: &Ranking, theme: &'static Theme, room: Vec2) -> Self {
        let mut sheet = Sheet::new(theme, room.x.max(40.0));
        sheet.write(0.0, 0.0, TextStyle::bold(16.0, theme.text), &ranking.question());
        let (bold, plain) = (TextStyle::bold(13.0, theme.text), TextStyle::new(13.0, theme.attention));
        let mut cards = Vec::new();
        let mut corner = pos2(0.0, sheet.top + GAP);
        for (index, ranked) in ranking.best.iter().enumerate() {
            let (edit, effect) = (ranked.edit.to_string(), ranking.effect(&ranked.sample));
            let indent = 2.0 * (BADGE_RADIUS + GAP);
            let text_width = bold.width(&edit).max(plain.width(&effect)).min(sheet.width - indent - GAP) + 1.0;
            let size = vec2(indent + text_width + GAP, CARD_HEIGHT);
            if index > 0 && corner.x + size.x > sheet.width {
                corner = pos2(0.0, corner.y + CARD_HEIGHT + GAP);
            }
            let card = Rect::from_min_size(corner, size);
            if index > 0 && card.bottom() + GAP > room.y {
                break;
            }
            let picture = &mut sheet.picture;
            picture.card(card, 6.0, theme.panel, theme.control_hovered);
            badge(picture, theme, card.left_center() + vec2(0.5 * indent, 0.0), index);
            picture.text_within(corner + vec2(indent, 12.0), bold, &edit, text_width);
            picture.text_within(corner + vec2(indent, 28.0), plain, &effect, text_width);
            cards.push((ranked.edit.clone(), card));
            corner.x = card.right() + GAP;
            sheet.top = card.bottom() + GAP;
        }
        for (style, sentence) in [
            (TextStyle::new(13.0, theme.text), ranking.verdict()),
            (TextStyle::new(12.0, theme.muted), ranking.method()),
        ] {
            if sheet.top + text::wrap(&sentence, style, sheet.width).len() as f32 * style.line_height() <= room.y {
                sheet.write(0.0, 0.0, style, &sentence);
            }
        }
        Self { sheet, cards }
    }
}

fn badge(picture: &mut Picture, theme: &Theme, centre: Pos2, index: usize) {
    picture.disc(centre, BADGE_RADIUS, theme.badge);
    picture.text(centre, Align2::CENTER_CENTER, TextStyle::bold(13.0, theme.ink), (index + 1).to_string());
}

/// One edit on the network.
pub struct RankedMark {
    pub edit: Edit,
    pub arrow: Arrow,
    index: usize,
    pub(in crate::picture) badge: Rect,
}

impl RankedMark {
    /// Returns whether the point is on the mark's number, or on the arrow of a new link. An existing link does not
    /// count, so that it can still be dragged.
    pub fn is_at(&self, point: Pos2, geometry: &Geometry) -> bool {
        let is_free = || geometry.link_at(point).is_none() && geometry.agent_at(point, 8.0).is_none();
        self.badge.expand(2.0).contains(point) || (self.arrow.distance(point) <= 8.0 && is_free())
    }
}

impl ShownWorld<'_> {
    /// Returns the marks of the ranking's best edits. Their numbers are placed without regard to other labels, so the
    /// places are the same for drawing and for pointing.
    pub fn ranked_marks(&self, geometry: &Geometry) -> Vec<RankedMark> {
        let Some(ranking) = self.marks.ranking else { return Vec::new() };
        let network = self.network();
        let mut labels = Labels::new(geometry, Vec::new());
        let mut marks = Vec::new();
        for (index, ranked) in ranking.best.iter().enumerate() {
            let Some((sender, receiver)) = network.find(&ranked.sender).zip(network.find(&ranked.receiver)) else {
                continue;
            };
            let drawn = geometry.arrows.iter().find(|arrow| arrow.link == (sender, receiver)).copied();
            let arrow =
                drawn.unwrap_or_else(|| geometry.arrow((sender, receiver), network.has_link((receiver, sender))));
            let size = Vec2::splat(2.0 * BADGE_RADIUS);
            let on_the_link = labels.claim_on(&arrow, size).filter(|rect| arrow.distance(rect.center()) < 1.0);
            let badge = on_the_link.unwrap_or(Rect::from_center_size(arrow.at(0.5), size));
            marks.push(RankedMark { edit: ranked.edit.clone(), arrow, index, badge });
        }
        marks
    }

    pub(in crate::picture) fn draw_ranked_links(
        &self,
        picture: &mut Picture,
        geometry: &Geometry,
        marks: &[RankedMark],
    ) {
        let is_cut = self.marks.ranking.is_some_and(|ranking| ranking.ranked == Ranked::Cuts);
        for mark in marks {
            if is_cut {
                let width = (0.5 * geometry.radius).clamp(5.0, 11.0);
                picture.line(mark.arrow.points(), Pen::new(width, self.theme.badge.gamma_multiply(0.4)));
            } else {
                let pen = Pen::new(2.0, self.theme.attention).dashed(2.5, 4.5);
                picture.arrow(mark.arrow.points(), pen, geometry.head_size().max(8.0));
            }
        }
    }

    pub(in crate::picture) fn draw_ranked_numbers(&self, picture: &mut Picture, marks: &[RankedMark]) {
        for mark in marks {
            badge(picture, self.theme, mark.badge.center(), mark.index);
        }
    }
}
