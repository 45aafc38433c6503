//! Shares the network's room among what may stand in it: a ranking's heading, and one world or two.

use emath::{Pos2, Rect, Vec2, vec2};

use crate::network::Edit;
use crate::picture::world::ranking::RankingHeading;
use crate::picture::{Geometry, Pen, Picture, Slide, Split};
use crate::scene::Sides;

/// Between a heading and the edge of its world's room.
const MARGIN: f32 = 16.0;
/// Most networks are about this much wider than high.
const USUAL_SHAPE: Vec2 = vec2(1.5, 1.0);
/// In less room, a network cannot be made out.
const LEAST_WORLD: Vec2 = vec2(150.0, 90.0);

pub struct CanvasLayout {
    pub whole: Rect,
    pub present: Rect,
    /// This is none without a world beside the present one, and where there is room for only one.
    pub other: Option<Rect>,
    /// Each edit of the ranking, with the place of its card.
    pub cards: Vec<(Edit, Rect)>,
    ranking: Picture,
    headings: Sides<Option<Rect>>,
    divider: Vec<Pos2>,
}

impl CanvasLayout {
    pub fn new(mut area: Rect, slide: &Slide<'_>) -> Self {
        let world = &slide.world;
        // In a tiny window the margins may leave less than nothing, and no point can be clamped to such a rectangle.
        area.max = area.max.max(area.min);
        let mut layout = Self {
            whole: area,
            present: area,
            other: None,
            cards: Vec::new(),
            ranking: Picture::default(),
            headings: Sides::default(),
            divider: Vec::new(),
        };
        if let Some(ranking) = world.marks.ranking {
            let room = area.shrink2(vec2(MARGIN, 0.0)).with_max_y(area.top() + 0.45 * area.height());
            let RankingHeading { sheet, cards } =
                RankingHeading::new(ranking, world.theme, room.size() / world.text_scale);
            let height = sheet.top;
            let placed = sheet.fit_into(&mut layout.ranking, room, world.text_scale);
            layout.cards = cards.into_iter().map(|(edit, card)| (edit, placed * card)).collect();
            layout.present.min.y = (area.top() + height * placed.scaling).min(area.bottom());
        }
        if let Some(split) = slide.split {
            layout.share_between_worlds(Split::heading_height(slide), split.comparison.other_goes_first);
        }
        layout
    }

    /// Puts the two worlds side by side or one above the other, whichever makes them larger.
    fn share_between_worlds(&mut self, heading_height: f32, other_goes_first: bool) {
        let area = self.present;
        let under_heading = |half: Rect| half.with_min_y((half.top() + heading_height).min(half.bottom()));
        let heading = |half: Rect| Some(half.shrink2(vec2(MARGIN, 0.0)));
        let side_by_side = area.split_left_right_at_fraction(0.5);
        let stacked = area.split_top_bottom_at_fraction(0.5);
        let zoom = |(half, _): (Rect, Rect)| (under_heading(half).size() / USUAL_SHAPE).min_elem();
        let is_stacked = zoom(stacked) > zoom(side_by_side);
        let (first, second) = if is_stacked { stacked } else { side_by_side };
        if (under_heading(first).size() - LEAST_WORLD).min_elem() < 0.0 {
            self.present = under_heading(area);
            self.headings.present = heading(area);
            return;
        }
        self.divider = if is_stacked {
            vec![second.left_top() + vec2(MARGIN, 0.0), second.right_top() - vec2(MARGIN, 0.0)]
        } else {
            vec![second.left_top() + vec2(0.0, 6.0), second.left_bottom() - vec2(0.0, 6.0)]
        };
        let (other, present) = if other_goes_first { (first, second) } else { (second, first) };
        self.present = under_heading(present);
        self.other = Some(under_heading(other));
        self.headings = Sides { present: heading(present), other: heading(other) };
    }

    /// Returns the room into which the camera's area is fitted. Agents keep a least size, so in a small picture the
    /// area's own margin is not enough for them.
    pub fn camera_room(&self) -> Rect {
        let margin = ((240.0 - self.present.size().min_elem()) / 12.0).clamp(0.0, 0.1 * self.present.size().min_elem());
        self.present.shrink(margin)
    }

    /// Draws all but the present world.
    pub(super) fn draw(&self, picture: &mut Picture, slide: &Slide<'_>, other: Option<&Geometry>) {
        picture.shapes.extend_from_slice(&self.ranking.shapes);
        let Some(split) = slide.split else { return };
        if let Some(other) = other {
            split.other_world(&slide.world).draw(picture, other);
        }
        picture.line(self.divider.iter().copied(), Pen::new(1.0, slide.world.theme.grid));
        split.draw_headings(picture, slide, &self.headings);
    }
}
