//! The charts beside or under a slide's network: which there are, and how they share their room.
//!
//! Where not all fit, the less important are left out, so that none is squeezed.

use emath::{Align2, Rect, Vec2, vec2};

use crate::network::AgentIndex;
use crate::picture::shapes::sheet::enlarged;
use crate::picture::{
    EstimatePlots, EstimateSum, Matrix, MatrixWindow, Picture, ShownWorld, Slide, SlideTargets, TextStyle,
    algorithm_width, draw_algorithm, figures, why,
};
use crate::scene::Extra;

/// Between a chart and the edge of its room.
const PADDING: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::picture) enum Chart {
    Algorithm,
    Why { observer: AgentIndex, subject: AgentIndex },
    Estimates,
    Sum,
    Evidence,
    Distributions,
    Matrix,
    Plot,
}

/// The sizes of a chart with its padding, in points.
struct Extent {
    least: Vec2,
    /// The width that it gets beside the network, and the height that it gets under it, if there is that much room.
    wanted: Vec2,
    /// It would look stretched if it were higher.
    most_height: f32,
}

/// The room of all charts together, and that of each.
pub(super) struct ChartPlaces {
    pub panel: Rect,
    pub charts: Vec<(Chart, Rect)>,
}

impl Slide<'_> {
    /// Returns the charts that the view asks for, the most important first. Selecting an agent or a link never
    /// changes them.
    pub(in crate::picture) fn charts(&self) -> Vec<Chart> {
        let view = self.world.view;
        // Guesses at a round are made and marked on the plot, so it must not be the chart that is left out.
        let needs_plot = self.question.is_some_and(|question| question.is_about_a_round());
        // A followed round has no plot: it needs the room, and the plot would tell how the round ends.
        if self.world.followed.is_some() {
            return vec![Chart::Algorithm];
        } else if let Some((observer, subject)) = view.explained(self.world.network()) {
            return vec![Chart::Why { observer, subject }];
        } else if self.question.is_some_and(|question| question.awaits_a_round()) {
            return vec![Chart::Plot];
        } else if self.world.agreement().is_some() && !needs_plot {
            // Under two worlds there is no room for a sum.
            let sum = (view.shows_alone_or_as_detail(Extra::Sum) && self.split.is_none()).then_some(Chart::Sum);
            return view.shows(Extra::Plot).then_some(Chart::Estimates).into_iter().chain(sum).collect();
        }
        let mut extras = [
            (Extra::Evidence, Chart::Evidence),
            (Extra::Matrix, Chart::Matrix),
            (Extra::Distributions, Chart::Distributions),
            (Extra::Plot, Chart::Plot),
        ];
        if needs_plot {
            extras.rotate_right(1);
        }
        extras
            .into_iter()
            .filter(|&(extra, _)| view.shows(extra) || (needs_plot && extra == Extra::Plot))
            .map(|(_, chart)| chart)
            .collect()
    }

    fn extent(&self, chart: Chart) -> Extent {
        let algorithm = algorithm_width(self.world.network().len()) + 2.0 * PADDING + 1.0;
        let (least, wanted, most_height) = match chart {
            Chart::Algorithm => (vec2(220.0, 130.0), vec2(algorithm, 270.0), f32::INFINITY),
            Chart::Why { .. } => (vec2(210.0, 130.0), vec2(300.0, 250.0), f32::INFINITY),
            Chart::Estimates if self.world.view.shows_details() && self.split.is_none() => {
                (vec2(220.0, 200.0), vec2(360.0, 290.0), 600.0)
            }
            Chart::Estimates => (vec2(220.0, 110.0), vec2(300.0, 210.0), 380.0),
            Chart::Sum => (vec2(200.0, 100.0), vec2(300.0, 130.0), 200.0),
            Chart::Evidence => (vec2(210.0, 170.0), vec2(300.0, 230.0), 380.0),
            Chart::Distributions => (vec2(210.0, 110.0), vec2(300.0, 160.0), 220.0),
            Chart::Matrix => (vec2(200.0, 150.0), vec2(280.0, 220.0), 380.0),
            Chart::Plot if self.setup.has_radio() => (vec2(220.0, 96.0), vec2(280.0, 110.0), 250.0),
            Chart::Plot => (vec2(180.0, 84.0), vec2(220.0, 96.0), 250.0),
        };
        let scale = self.world.text_scale;
        Extent { least: least * scale, wanted: wanted * scale, most_height: most_height * scale }
    }

    /// Takes the charts' room from the right of `rest`, or from its bottom.
    pub(super) fn place_charts(&self, rest: &mut Rect) -> Option<ChartPlaces> {
        let mut charts = if self.has_charts { self.charts() } else { Vec::new() };
        let first = self.extent(*charts.first()?);
        // The plot is as good low and wide, so it stands beside the network only where width is to spare.
        // That of a radio world needs more width, for the strip of a link's contacts.
        let wide_from = match charts[..] {
            [Chart::Plot] if self.setup.has_radio() => 2.6,
            [Chart::Plot] => 1.9,
            _ => 1.2,
        };
        let largest_share = match charts[0] {
            Chart::Algorithm => 0.62,
            Chart::Plot | Chart::Estimates if self.split.is_some() => 0.36,
            _ => 0.55,
        };
        let room = rest.size();
        let fits_beside = first.least.x <= largest_share * room.x;
        let is_beside = self.split.is_none() && rest.aspect_ratio() > wide_from && fits_beside;
        // `across` is the axis along which room is taken from the network, and `along` the one that charts share.
        let (across, along) = if is_beside { (0, 1) } else { (1, 0) };
        let mut used = 0.0;
        let mut kept = Vec::new();
        for chart in charts.drain(..) {
            let least = self.extent(chart).least;
            if least[across] <= largest_share * room[across] && used + least[along] <= room[along] {
                used += least[along];
                kept.push(chart);
            }
        }
        let wanted = kept.iter().map(|&chart| self.extent(chart).wanted[across]).reduce(f32::max)?;

        let mut panel = *rest;
        rest.max[across] -= wanted.min(largest_share * room[across]);
        panel.min[across] = rest.max[across];
        let mut rect = panel;
        rect.max[along] = panel.min[along];
        let mut places = Vec::new();
        for chart in kept {
            let extent = self.extent(chart);
            rect.min[along] = rect.max[along];
            rect.max[along] += room[along] * extent.least[along] / used;
            let size = rect.size().min(vec2(f32::INFINITY, extent.most_height));
            places.push((chart, Rect::from_center_size(rect.center(), size).shrink(PADDING * self.world.text_scale)));
        }
        Some(ChartPlaces { panel, charts: places })
    }

    pub(super) fn draw_chart(&self, picture: &mut Picture, chart: Chart, rect: Rect, targets: &mut SlideTargets) {
        let world = &self.world;
        let (theme, scale) = (world.theme, world.text_scale);
        match (chart, &self.plot) {
            (Chart::Algorithm, _) => {
                targets.algorithm = draw_algorithm(picture, rect, world, world.view.shows_details())
            }
            (Chart::Plot, Some(plot)) => plot.draw(picture, rect, theme),
            (Chart::Estimates, Some(plot)) => {
                let plots =
                    EstimatePlots { world, plot, shows_all_methods: world.view.shows_details(), has_sum: false };
                // Four plots fit only in smaller text.
                let scale = if plots.shows_all_methods { 1.0 } else { scale };
                let (methods, moved) = enlarged(picture, rect, scale, |picture, rect| plots.draw(picture, rect));
                targets.methods = methods.into_iter().map(|(method, rect)| (method, moved * rect)).collect();
            }
            (Chart::Plot | Chart::Estimates, None) => {}
            (Chart::Sum, _) => {
                let rect = rect.shrink2(vec2(PADDING, 0.0));
                EstimateSum::sheet(world, rect.width() / scale).fit_into(picture, rect, scale);
            }
            (Chart::Why { observer, subject }, _) => {
                enlarged(picture, rect, scale, |picture, rect| {
                    why::draw(picture, rect.shrink(4.0), world, (observer, subject), self.trace, self.link_log);
                });
            }
            (Chart::Evidence, _) => {
                enlarged(picture, rect, scale, |picture, rect| {
                    self.draw_evidence(picture, rect.shrink2(vec2(5.0, 0.0)))
                });
            }
            (Chart::Distributions, _) => {
                let model = &self.setup.rules.observations;
                enlarged(picture, rect, scale, |picture, rect| {
                    figures::distributions(picture, rect.shrink2(vec2(5.0, 0.0)), theme, model)
                });
            }
            (Chart::Matrix, _) => {
                enlarged(picture, rect, scale, |picture, rect| self.draw_matrix(picture, rect));
            }
        }
    }

    /// The chart keeps its room while no link is chosen, so that a click does not move the network.
    fn draw_evidence(&self, picture: &mut Picture, rect: Rect) {
        let world: &ShownWorld<'_> = &self.world;
        match (world.view.charted_link(world.state), self.link_log) {
            (Some(link), Some(log)) => {
                figures::evidence(picture, rect, world, link, log);
            }
            (Some(_), None) => {}
            (None, _) => {
                picture.paragraph(rect, TextStyle::new(13.0, world.theme.muted), "Select a link to see its evidence.");
            }
        }
    }

    fn draw_matrix(&self, picture: &mut Picture, rect: Rect) {
        const KEY_HEIGHT: f32 = 68.0;
        let theme = self.world.theme;
        let style = TextStyle::new(12.5, theme.muted);
        let matrix = Matrix::new(self.world.state, MatrixWindow::default(), rect.with_min_y(rect.top() + 22.0));
        matrix.draw(picture, theme, self.forecast);
        let key = rect.with_min_y(matrix.grid.bottom() + 8.0);
        if self.world.view.shows_details() && key.height() >= KEY_HEIGHT {
            picture.paragraph(key.with_max_y(key.top() + KEY_HEIGHT), style, Matrix::KEY);
        } else {
            picture.text(rect.left_top(), Align2::LEFT_TOP, style, "What each row thinks of each column");
        }
    }
}
