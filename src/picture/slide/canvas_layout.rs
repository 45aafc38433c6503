//! Shares the network's room among what may stand in it: a ranking's heading, and one world or two.

use emath::{Pos2, Rect, vec2};

use crate::network::Edit;
use crate::picture::world::ranking::RankingHeading;
use crate::picture::{Geometry, Pen, Picture, ShownWorld, Split};
use crate::scene::Sides;

/// Between a heading and the edge of its world's room.
const MARGIN: f32 = 16.0;

pub struct CanvasLayout {
    pub whole: Rect,
    pub present: Rect,
    pub other: Option<Rect>,
    /// Each edit of the ranking, with the place of its card.
    pub cards: Vec<(Edit, Rect)>,
    ranking: Picture,
    headings: Option<Sides<Rect>>,
    divider: Vec<Pos2>,
    /// An area in the top right corner that something else takes, and that headings must keep clear of.
    taken: Rect,
}

impl CanvasLayout {
    /// Two worlds are stacked where the window or the video `is_upright`.
    pub fn new(mut area: Rect, world: &ShownWorld<'_>, split: Option<&Split>, is_upright: bool, taken: Rect) -> Self {
        // In a tiny window the margins may leave less than nothing, and no point can be clamped to such a rectangle.
        area.max = area.max.max(area.min);
        let mut layout = Self {
            whole: area,
            present: area,
            other: None,
            cards: Vec::new(),
            ranking: Picture::default(),
            headings: None,
            divider: Vec::new(),
            taken,
        };
        if let Some(ranking) = world.marks.ranking {
            let right = if taken.intersects(area.shrink(2.0)) { taken.left() } else { area.right() } - MARGIN;
            let corner = area.min + vec2(MARGIN, 6.0);
            let RankingHeading { sheet, cards } = RankingHeading::new(ranking, world.theme, right - corner.x);
            let height = sheet.top.min(0.4 * area.height());
            let placed =
                sheet.fit_into(&mut layout.ranking, Rect::from_min_size(corner, vec2(right - corner.x, height)), 1.0);
            layout.cards = cards.into_iter().map(|(edit, card)| (edit, placed * card)).collect();
            area.min.y = (corner.y + height).min(area.bottom());
            layout.present = area;
        }
        let Some(split) = split else { return layout };
        let (first, second) =
            if is_upright { area.split_top_bottom_at_fraction(0.5) } else { area.split_left_right_at_fraction(0.5) };
        layout.divider = if is_upright {
            vec![second.left_top() + vec2(MARGIN, 0.0), second.right_top() - vec2(MARGIN, 0.0)]
        } else {
            vec![second.left_top() + vec2(0.0, 10.0), second.left_bottom() - vec2(0.0, 6.0)]
        };
        let (other, present) = if split.comparison.other_goes_first { (first, second) } else { (second, first) };
        let [(present_heading, present), (other_heading, other)] = [present, other].map(|half| {
            let height = 8.0 + split.heading_height(world, half.width() - 2.0 * MARGIN);
            let (heading, below) = half.split_top_bottom_at_y(half.top() + height.min(0.5 * half.height()));
            (heading.shrink2(vec2(MARGIN, 0.0)).with_min_y(half.top() + 8.0), below)
        });
        Self {
            present,
            other: Some(other),
            headings: Some(Sides { present: present_heading, other: other_heading }),
            ..layout
        }
    }

    pub fn has_headings(&self) -> bool {
        self.present != self.whole
    }

    /// Draws all but the present world.
    pub fn draw(&self, picture: &mut Picture, world: &ShownWorld<'_>, split: Option<&Split>, other: Option<&Geometry>) {
        picture.shapes.extend_from_slice(&self.ranking.shapes);
        let (Some(split), Some(other), Some(headings)) = (split, other, &self.headings) else { return };
        split.other_world(world).draw(picture, other, Vec::new());
        picture.line(self.divider.iter().copied(), Pen::new(1.0, world.theme.grid));
        split.draw_headings(picture, world, headings, self.taken);
    }
}
