//! Two worlds side by side, each under a heading. They share the camera, the places and the way of looking.

use std::sync::Arc;

use emath::{Pos2, Rect, pos2, vec2};

use crate::analysis::Overview;
use crate::picture::charts::estimate_plots::outcome_style;
use crate::picture::{Geometry, Hand, Picture, ShownWorld, Slide, TextStyle};
use crate::scene::{Comparison, Differing, Extra, Placement, Sides};
use crate::simulation::{Ending, RoundState};

const TITLE_ROW: f32 = 25.0;
const ROW: f32 = 19.0;
/// In a narrower heading, the count of wrong opinions has a row of its own.
const ONE_ROW_FROM: f32 = 400.0;

/// The other world in the present one's round, and what is said of both.
pub struct Split {
    pub comparison: Comparison,
    /// The present world's placement, which also places the other world's agents.
    pub placement: Placement,
    pub state: Arc<RoundState>,
    /// None where the forecast is withheld, or not known yet.
    pub overviews: Sides<Option<Arc<Overview>>>,
    /// See [`crate::scene::difference::titles`].
    pub titles: Arc<Sides<String>>,
    /// None where it is withheld, or not known yet.
    pub endings: Sides<Option<Ending>>,
    pub differing: Arc<Sides<Differing>>,
}

/// What stands above one world.
struct Heading<'a> {
    name: Option<&'a str>,
    difference: &'a str,
    ending: Option<&'a Ending>,
    state: &'a RoundState,
    overview: Option<&'a Overview>,
}

impl Split {
    /// What the plot calls the two curves.
    pub(in crate::picture) fn curve_names(&self) -> Sides<String> {
        let names = &self.comparison.names;
        let name = |own: &Option<String>, title: &String| match own {
            Some(own) if names.present != names.other => own.clone(),
            _ => title.clone(),
        };
        Sides { present: name(&names.present, &self.titles.present), other: name(&names.other, &self.titles.other) }
    }

    pub(in crate::picture) fn heading_height(&self, world: &ShownWorld<'_>, width: f32) -> f32 {
        let has_task = world.state.agreement().or(self.state.agreement()).is_some();
        let rows =
            1 + u8::from(has_task) + u8::from(width < ONE_ROW_FROM) + u8::from(world.view.shows(Extra::Assumptions));
        TITLE_ROW + ROW * f32::from(rows)
    }

    /// Returns the other world, looked at in the same way as `present`.
    pub fn other_world<'a>(&'a self, present: &ShownWorld<'a>) -> ShownWorld<'a> {
        ShownWorld {
            state: &self.state,
            marks: present.marks_beside,
            marks_beside: present.marks,
            hand: Hand::default(),
            ..*present
        }
    }

    /// Returns the other world's geometry. An agent that both worlds have stands where the present world draws it, so
    /// that it moves along with a drag.
    pub fn geometry(&self, present: &ShownWorld<'_>, drawn: &Geometry, viewport: Rect) -> Geometry {
        let place = |name: &str| match present.network().find(name) {
            Some(namesake) => drawn.transform.scene_from_screen(drawn.centres[namesake]),
            None => self.comparison.place_of(name, &self.placement).unwrap_or_default(),
        };
        let places: Vec<Pos2> = self.state.network().agents().map(|agent| place(&agent.name)).collect();
        let transform = drawn.transform.shifted(viewport.center() - drawn.viewport.center());
        self.other_world(present).geometry(&places, transform, viewport)
    }

    /// Draws the heading of each world. A title ends before the area that is `taken`.
    pub(in crate::picture) fn draw_headings(
        &self,
        picture: &mut Picture,
        world: &ShownWorld<'_>,
        rects: &Sides<Rect>,
        taken: Rect,
    ) {
        let present = Heading {
            name: self.comparison.names.present.as_deref(),
            difference: &self.titles.present,
            ending: self.endings.present.as_ref(),
            state: world.state,
            overview: self.overviews.present.as_deref(),
        };
        let other = Heading {
            name: self.comparison.names.other.as_deref(),
            difference: &self.titles.other,
            ending: self.endings.other.as_ref(),
            state: &self.state,
            overview: self.overviews.other.as_deref(),
        };
        let assumption = assumption_to_show(&present, &other).filter(|_| world.view.shows(Extra::Assumptions));
        for (heading, rect) in [(present, rects.present), (other, rects.other)] {
            let right = if taken.intersects(rect.shrink(2.0)) { taken.left() - 10.0 } else { rect.right() };
            heading.draw_title(picture, world, rect.with_max_x(right));
            heading.draw_rows(picture, world, rect, assumption);
        }
    }
}

/// Which of the three findings to show: one that holds in only one world, or else one that fails.
fn assumption_to_show(present: &Heading<'_>, other: &Heading<'_>) -> Option<usize> {
    let (ours, theirs) = (present.assumptions_holding()?, other.assumptions_holding()?);
    (0..3).find(|&index| ours[index] != theirs[index]).or_else(|| ours.iter().position(|holds| !holds))
}

impl Heading<'_> {
    fn assumptions_holding(&self) -> Option<[bool; 3]> {
        Some(self.overview?.forecast.assumptions.findings(self.state.network()).map(|finding| finding.holds))
    }

    /// A name comes first, and the difference follows it where there is room.
    fn draw_title(&self, picture: &mut Picture, world: &ShownWorld<'_>, rect: Rect) {
        let left = pos2(rect.left(), rect.top() + 0.5 * TITLE_ROW);
        let style = TextStyle::bold(17.0, world.theme.text);
        let written = picture.text_within(left, style, self.name.unwrap_or(self.difference), rect.width());
        let room = rect.right() - written.right() - 10.0;
        let style = TextStyle::new(13.5, world.theme.muted);
        if self.name.is_some() && 0.8 * style.width(self.difference) < room {
            picture.text_within(written.right_center() + vec2(10.0, 1.0), style, self.difference, room);
        }
    }

    fn draw_rows(&self, picture: &mut Picture, world: &ShownWorld<'_>, rect: Rect, assumption: Option<usize>) {
        let theme = world.theme;
        let first_row = pos2(rect.left(), rect.top() + TITLE_ROW + 0.5 * ROW);
        let mut left = first_row;
        let score = Slide::score(self.state);
        let score_style = TextStyle::new(13.0, theme.muted);
        if let Some(ending) = self.ending {
            let style = TextStyle::new(14.0, if ending.is_good() { theme.verdict_text(true) } else { theme.attention });
            if rect.width() < ONE_ROW_FROM {
                picture.text_within(left, style, &ending.sentence(), rect.width());
                left.y += ROW;
            } else {
                let room = rect.width() - score_style.width(&score) - 14.0;
                left.x = picture.text_within(left, style, &ending.sentence(), room).right() + 14.0;
            }
        }
        picture.text_within(left, score_style, &score, rect.right() - left.x + 1.0);

        if let Some(task) = self.state.agreement() {
            left.y += ROW;
            let method = world.view.method;
            let text = format!("{} · {}", task.outcome(method), method.label());
            picture.text_within(
                pos2(rect.left(), left.y),
                outcome_style(task, method, theme, 14.0),
                &text,
                rect.width(),
            );
        }

        let Some((overview, index)) = self.overview.zip(assumption) else { return };
        let finding = &overview.forecast.assumptions.findings(self.state.network())[index];
        let (mark, colour) = if finding.holds { ("✓", theme.muted) } else { ("✗", theme.attention) };
        let text = format!("{mark} {} {}", finding.number, finding.text);
        picture.text_within(pos2(rect.left(), left.y + ROW), TextStyle::new(13.0, colour), &text, rect.width());
    }
}
