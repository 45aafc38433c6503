//! The whole composition: a heading, the network with its legend, charts and a caption.
//!
//! Videos, pictures, presenter mode and the window's canvas all lay themselves out by it.

use std::sync::Arc;

use crate::media::Bitmap;
use emath::{Rect, vec2};

use super::charts::{Chart, ChartPlaces};
use super::question::PlacedQuestion;
use crate::analysis::Forecast;
use crate::picture::{AlgorithmTargets, CanvasLayout, Geometry, Legend, Picture, Plot, ShownWorld, Split, TextStyle};
use crate::protocol::agreement::Method;
use crate::scene::Setup;
use crate::simulation::{LinkLog, RoundState, Trace};
use crate::view::ShownQuestion;
use crate::words::{grouped, list};

const MARGIN: f32 = 16.0;
/// The legend is left out where it would leave the network less than this.
const LEAST_NETWORK_HEIGHT: f32 = 130.0;

#[derive(Clone)]
pub struct Slide<'a> {
    pub world: ShownWorld<'a>,
    pub setup: &'a Setup,
    pub forecast: Option<&'a Forecast>,
    /// This is none while the truth is hidden.
    pub plot: Option<Plot<'a>>,
    /// None where no room is kept for captions.
    pub caption: Option<&'a str>,
    pub question: Option<&'a ShownQuestion>,
    pub split: Option<&'a Split>,
    /// The sources of the selected opinion.
    pub trace: Option<&'a Trace>,
    /// The past of the link whose evidence is charted.
    pub link_log: Option<&'a LinkLog>,
    /// Whether the charts that the view asks for are drawn. If not, there is only the network with its words.
    pub has_charts: bool,
    /// This is false where the transport tells the round and the score.
    pub tells_round: bool,
    /// Whether the headings count the wrong opinions. A lesson leaves that to its plot.
    pub tells_score: bool,
    /// A notice may take the legend's place for a while.
    pub has_legend: bool,
}

/// What can be clicked on a slide, beside the network.
#[derive(Default)]
pub struct SlideTargets {
    pub algorithm: AlgorithmTargets,
    pub methods: Vec<(Method, Rect)>,
    /// The part of the heading's row that is left free, for a hint.
    pub beside_heading: Option<Rect>,
}

/// How the space is shared out.
pub struct Regions {
    pub canvas: CanvasLayout,
    header: Rect,
    pub legend: Rect,
    charts: Option<ChartPlaces>,
    #[cfg(test)]
    pub leaves_out_a_chart: bool,
    question: Option<PlacedQuestion>,
    caption: Option<Rect>,
}

impl Regions {
    #[cfg(test)]
    pub fn has_chart_besides_the_plot(&self) -> bool {
        self.charts.iter().flat_map(|places| &places.charts).any(|(chart, _)| *chart != Chart::Plot)
    }

    #[cfg(test)]
    pub fn chart_count(&self) -> usize {
        self.charts.as_ref().map_or(0, |places| places.charts.len())
    }

    /// Notices take the legend's place, and the foot of a question's card if that stands beside the network.
    pub fn room_for_notices(&self) -> Rect {
        let card_beside = self.question().filter(|card| card.left() >= self.legend.right());
        card_beside.map_or(self.legend, |card| self.legend.with_max_x(card.right()))
    }

    pub fn question(&self) -> Option<Rect> {
        self.question.as_ref().map(|question| question.panel)
    }

    /// Returns where the line ends on which a question's card counts the hands.
    pub fn end_of_hand_count(&self) -> Option<emath::Pos2> {
        self.question.as_ref().map(|question| question.status_end)
    }

    /// Returns the box of each of a question's choices, with its number.
    pub fn choices(&self) -> &[(usize, Rect)] {
        self.question.as_ref().map_or(&[], |question| &question.choices)
    }

    pub fn plot(&self) -> Option<Rect> {
        self.charts.as_ref()?.charts.iter().find(|(chart, _)| *chart == Chart::Plot).map(|&(_, rect)| rect)
    }
}

impl Slide<'_> {
    /// With this text scale, the smallest text is 1/40 of a slide's height, which the back row of a room can read.
    pub const FOR_A_ROOM: f32 = 1.27;

    /// How many pixels a point takes, so that text and layout keep their proportions at every size.
    pub fn scale_for(size: emath::Vec2) -> f32 {
        (size.min_elem() / 576.0).min(size.max_elem() / 768.0).max(1e-3)
    }

    /// "15 of 88 opinions wrong".
    pub fn count_of_wrong(state: &RoundState) -> String {
        format!("{} of {} opinions wrong", grouped(state.metrics.wrong), grouped(state.opinion_count()))
    }

    /// Like [`Self::count_of_wrong`], but it says so when all are right.
    pub fn score(state: &RoundState) -> String {
        match state.metrics.wrong {
            0 => format!("All {} opinions right", grouped(state.opinion_count())),
            _ => Self::count_of_wrong(state),
        }
    }

    /// Why the error may never reach 0, if there is a reason.
    pub fn remark(state: &RoundState, forecast: &Forecast) -> Option<String> {
        let names = forecast.subjects_at_risk().map(|subject| state.network().name(subject));
        let words = if forecast.assumptions.unproven.is_some() { "In doubt:" } else { "No guarantee about" };
        (forecast.not_guaranteed > 0).then(|| format!("{words} {}", list(names, 2)))
    }

    pub fn regions(&self, whole: Rect) -> Regions {
        let mut rest = whole;
        let caption = self.caption.map(|_| {
            let height = if whole.width() > whole.height() { 66.0 } else { 124.0 };
            rest.max.y -= height;
            whole.with_min_y(rest.bottom())
        });
        let (header, mut rest) = rest.split_top_bottom_at_y(rest.top() + self.header_height());
        let question = self.place_question(&mut rest);
        let charts = self.place_charts(&mut rest);
        let wanted = Legend::new(&self.world, rest.width() - 2.0 * MARGIN).height + 4.0;
        let legend_height = if rest.height() - wanted >= LEAST_NETWORK_HEIGHT { wanted } else { 0.0 };
        let (canvas, legend) = rest.split_top_bottom_at_y(rest.bottom() - legend_height);
        Regions {
            canvas: CanvasLayout::new(canvas, self),
            header,
            legend,
            #[cfg(test)]
            leaves_out_a_chart: charts.as_ref().map_or(0, |places| places.charts.len()) < self.charts().len(),
            charts,
            question,
            caption,
        }
    }

    /// Draws on a background in the canvas's colour. `other` is the geometry of the world beside the present one.
    pub fn draw(
        &self,
        picture: &mut Picture,
        regions: &Regions,
        geometry: &Geometry,
        other: Option<&Geometry>,
    ) -> SlideTargets {
        let theme = self.world.theme;
        self.world.draw(picture, geometry);
        regions.canvas.draw(picture, self, other);
        let beside_heading =
            self.draw_header(picture, regions.header.shrink2(vec2(MARGIN, 0.0)), regions.plot().is_some());
        if self.has_legend && regions.legend.height() > 0.0 {
            Legend::new(&self.world, regions.legend.width() - 2.0 * MARGIN)
                .draw(picture, regions.legend.left_bottom() + vec2(MARGIN, -4.0));
        }
        let mut targets = SlideTargets { beside_heading: Some(beside_heading), ..Default::default() };
        if let Some(places) = &regions.charts {
            picture.fill(places.panel.shrink(4.0), 10.0, theme.panel);
            for &(chart, rect) in &places.charts {
                self.draw_chart(picture, chart, rect, &mut targets);
            }
        }
        if let Some((question, placed)) = self.question.zip(regions.question.as_ref()) {
            self.mark_guessed_agents(picture, question, geometry);
            if let Some((plot, rect)) = self.plot.as_ref().zip(regions.plot()) {
                self.mark_guessed_rounds(picture, question, &plot.axes(rect));
            }
            placed.draw(picture);
        }
        self.draw_caption(picture, regions);
        targets
    }

    /// Draws a picture of the user's in the place of everything but the caption.
    pub fn draw_with_bitmap(&self, picture: &mut Picture, whole: Rect, regions: &Regions, bitmap: &Arc<Bitmap>) {
        picture.fill(whole, 0.0, self.world.theme.canvas);
        let room = whole.with_max_y(regions.caption.map_or(whole.bottom(), |caption| caption.top()));
        picture.bitmap(room.shrink(12.0), bitmap, 1.0);
        self.draw_caption(picture, regions);
    }

    fn draw_caption(&self, picture: &mut Picture, regions: &Regions) {
        let theme = self.world.theme;
        if let Some((rect, caption)) = regions.caption.zip(self.caption) {
            picture.fill(rect, 0.0, theme.panel);
            picture.paragraph(rect.shrink2(vec2(24.0, 4.0)), TextStyle::new(21.0, theme.text), caption);
        }
    }
}
