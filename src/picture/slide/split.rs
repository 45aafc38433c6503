//! Two worlds side by side, each under a heading. They share the camera, the places and the way of looking.

use std::sync::Arc;

use emath::{Align2, Pos2, Rect, pos2, vec2};

use crate::analysis::Overview;
use crate::picture::charts::estimate_plots::outcome_style;
use crate::picture::{Geometry, Hand, Picture, ShownWorld, Slide, TextStyle};
use crate::scene::{Comparison, Differing, Extra, Placement, Sides};
use crate::simulation::{Ending, RoundState};

const TITLE_ROW: f32 = 22.0;
const ROW: f32 = 18.0;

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

    /// A heading has a title and one row. The score may need a second.
    pub(super) fn heading_height(slide: &Slide<'_>) -> f32 {
        let rows = if slide.tells_score { 2.0 } else { 1.0 };
        (2.0 + TITLE_ROW + ROW * rows) * slide.world.text_scale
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
    /// that it moves along with a drag. A radio world has places of its own.
    pub fn geometry(&self, present: &ShownWorld<'_>, drawn: &Geometry, viewport: Rect) -> Geometry {
        let place = |name: &str| match present.network().find(name).filter(|_| present.fleet().is_none()) {
            Some(namesake) => drawn.transform.scene_from_screen(drawn.centres[namesake]),
            None => self.comparison.place_of(name, &self.placement).unwrap_or_default(),
        };
        let places: Vec<Pos2> = self.state.network().agents().map(|agent| place(&agent.name)).collect();
        let transform = drawn.transform.shifted(viewport.center() - drawn.viewport.center());
        self.other_world(present).geometry(&places, transform, viewport)
    }

    pub(super) fn draw_headings(&self, picture: &mut Picture, slide: &Slide<'_>, rects: &Sides<Option<Rect>>) {
        let world = &slide.world;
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
            if let Some(rect) = rect {
                heading.draw_title(picture, world, rect);
                heading.draw_facts(picture, slide, rect, assumption);
            }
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
        let scale = world.text_scale;
        let left = pos2(rect.left(), rect.top() + (2.0 + 0.5 * TITLE_ROW) * scale);
        let style = TextStyle::bold(15.0 * scale, world.theme.text);
        let written = picture.text_within(left, style, self.name.unwrap_or(self.difference), rect.width());
        let style = TextStyle::new(12.5 * scale, world.theme.muted);
        if self.name.is_some() && written.right() + 10.0 + style.width(self.difference) < rect.right() {
            picture.text(written.right_center() + vec2(10.0, 1.0), Align2::LEFT_CENTER, style, self.difference);
        }
    }

    /// Returns what is said of this world, the most important first. Without the details, only one outcome is told.
    fn facts(&self, slide: &Slide<'_>, assumption: Option<usize>) -> Vec<(TextStyle, String)> {
        let ShownWorld { theme, view, text_scale, .. } = slide.world;
        let aside = TextStyle::new(12.0 * text_scale, theme.muted);
        let mut facts = Vec::new();
        if let Some(task) = self.state.agreement() {
            facts.push((outcome_style(task, view.method, theme, 14.0 * text_scale), task.outcome(view.method)));
        }
        if let Some(ending) = self.ending.filter(|_| facts.is_empty() || view.shows_details()) {
            let colour = if ending.is_good() { theme.verdict_text(true) } else { theme.attention };
            facts.push((TextStyle::new(14.0 * text_scale, colour), ending.sentence()));
        }
        if facts.is_empty() {
            let colour = if self.state.metrics.wrong > 0 { theme.attention } else { theme.verdict_text(true) };
            facts.push((TextStyle::new(14.0 * text_scale, colour), Slide::score(self.state)));
        } else if slide.tells_score {
            facts.push((aside, Slide::score(self.state)));
        }
        if let Some((overview, index)) = self.overview.zip(assumption) {
            let finding = &overview.forecast.assumptions.findings(self.state.network())[index];
            let verb = if finding.holds { "holds" } else { "fails" };
            facts.push((aside, format!("Assumption {} {verb}", finding.number)));
        }
        facts
    }

    /// Writes the facts one after the other, and leaves out those for which there is no room.
    fn draw_facts(&self, picture: &mut Picture, slide: &Slide<'_>, rect: Rect, assumption: Option<usize>) {
        let scale = slide.world.text_scale;
        let mut left = pos2(rect.left(), rect.top() + (2.0 + TITLE_ROW + 0.5 * ROW) * scale);
        let mut has_another_row = slide.tells_score;
        for (index, (style, fact)) in self.facts(slide, assumption).into_iter().enumerate() {
            if index > 0 && left.x + style.width(&fact) > rect.right() {
                if !has_another_row {
                    continue;
                }
                has_another_row = false;
                left = pos2(rect.left(), left.y + ROW * scale);
            }
            left.x = picture.text_within(left, style, &fact, rect.right() - left.x + 1.0).right() + 12.0 * scale;
        }
    }
}
