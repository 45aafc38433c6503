//! The whole composition that a video, a snapshot and presenter mode show.

use emath::{Align2, Rect, pos2, vec2};

use super::{
    Geometry, Legend, Matrix, MatrixWindow, NetworkView, Pen, Picture, Plot, Shape, TextStyle, Theme, figures,
};
use crate::analysis::Forecast;
use crate::scene::{Panel, Setup};
use crate::simulation::{LinkLog, RoundState};
use crate::words::{grouped, list};

const MARGIN: f32 = 16.0;

pub struct Slide<'a> {
    pub view: NetworkView<'a>,
    pub setup: &'a Setup,
    pub forecast: Option<&'a Forecast>,
    /// None where the plot is not shown.
    pub plot: Option<Plot<'a>>,
    /// None where no room is kept for captions.
    pub caption: Option<&'a str>,
}

/// How the space is shared out.
pub struct Regions {
    pub canvas: Rect,
    header: Rect,
    legend: Rect,
    side: Option<Rect>,
    caption: Option<Rect>,
    pub plot: Option<Rect>,
}

impl Slide<'_> {
    /// How many pixels a point takes, so that text and layout keep their proportions at every size.
    pub fn scale_for(size: emath::Vec2) -> f32 {
        (size.min_elem() / 576.0).min(size.max_elem() / 768.0).max(1e-3)
    }

    /// "15 of 88 opinions wrong".
    pub fn score(state: &RoundState) -> String {
        match state.metrics.wrong {
            0 => format!("All {} opinions right", grouped(state.opinion_count())),
            wrong => format!("{} of {} opinions wrong", grouped(wrong), grouped(state.opinion_count())),
        }
    }

    /// Why the error may never reach 0, if there is a reason.
    pub fn remark(state: &RoundState, forecast: &Forecast) -> Option<String> {
        let names = forecast.subjects_at_risk().map(|subject| state.network().name(subject));
        (forecast.not_guaranteed > 0).then(|| format!("No guarantee about {}", list(names, 2)))
    }

    fn side_panels(&self) -> Vec<Panel> {
        let has_link = self.view.options.selection.link(self.view.network()).is_some();
        let wanted = |&panel: &Panel| self.view.options.shows(panel) && (panel != Panel::Evidence || has_link);
        [Panel::Distributions, Panel::Evidence, Panel::Matrix].into_iter().filter(wanted).collect()
    }

    pub fn regions(&self, whole: Rect) -> Regions {
        let mut rest = whole;
        let is_wide = whole.width() > whole.height();
        let mut from_bottom = |height: f32| {
            let (upper, lower) = rest.split_top_bottom_at_y(rest.bottom() - height);
            rest = upper;
            lower
        };
        let plot = self.plot.as_ref().map(|_| from_bottom((0.2 * whole.height()).min(170.0)));
        let caption = self.caption.map(|_| from_bottom(if is_wide { 68.0 } else { 104.0 }));
        let has_side = !self.side_panels().is_empty();
        let mut side = (has_side && !is_wide).then(|| from_bottom(0.26 * whole.height()));
        if has_side && is_wide {
            let (left, right) = rest.split_left_right_at_x(rest.right() - (0.33 * whole.width()).min(400.0));
            rest = left;
            side = Some(right);
        }
        let legend = Legend::new(&self.view, rest.width() - 2.0 * MARGIN).height + 8.0;
        let findings = if self.view.options.shows(Panel::Assumptions) { 64.0 } else { 0.0 };
        let (header, rest) = rest.split_top_bottom_at_y(
            rest.top() + f32::max(38.0, findings + if rest.width() < 620.0 { 38.0 } else { 6.0 }),
        );
        let (canvas, legend) = rest.split_top_bottom_at_y(rest.bottom() - legend);
        // The header's corners are all that it fills, so the network may rise into it.
        let canvas = canvas.with_min_y(canvas.top() - if rest.width() < 620.0 { 0.0 } else { 19.0 });
        Regions { canvas, header, legend, side, caption, plot }
    }

    /// Draws on a background in the canvas's colour.
    pub fn draw(&self, picture: &mut Picture, regions: &Regions, geometry: &Geometry) {
        let theme = self.view.theme;
        let mut header = Picture::default();
        self.draw_header(&mut header, regions.header.shrink2(vec2(MARGIN, 0.0)));
        self.view.draw(picture, geometry, header.texts().map(|(_, bounds)| bounds).collect());
        picture.shapes.append(&mut header.shapes);
        Legend::new(&self.view, regions.legend.width() - 2.0 * MARGIN)
            .draw(picture, regions.legend.min + vec2(MARGIN, 2.0));
        for rect in [regions.side, regions.caption, regions.plot].into_iter().flatten() {
            picture.fill(rect, 0.0, theme.panel);
        }
        if let Some(side) = regions.side {
            self.draw_side(picture, side.shrink(14.0));
        }
        if let Some((rect, caption)) = regions.caption.zip(self.caption) {
            picture.line([rect.left_top(), rect.right_top()], Pen::new(1.0, theme.grid));
            picture.paragraph(rect.shrink2(vec2(28.0, 5.0)), TextStyle::new(21.0, theme.text), caption);
        }
        if let Some((rect, plot)) = regions.plot.zip(self.plot.as_ref()) {
            plot.draw(picture, Self::plot_within(rect), theme);
        }
    }

    pub fn plot_within(region: Rect) -> Rect {
        region.shrink2(vec2(8.0, 3.0))
    }

    fn draw_header(&self, picture: &mut Picture, rect: Rect) {
        let (state, theme) = (self.view.state, self.view.theme);
        let round = format!("Round {}", grouped(state.round));
        let is_narrow = rect.width() < 620.0 - 2.0 * MARGIN;
        picture.text(
            pos2(rect.right(), rect.top() + 21.0),
            Align2::RIGHT_CENTER,
            TextStyle::bold(18.0, theme.text),
            round,
        );
        if self.view.disguise.is_none() {
            let (at, align) = match is_narrow {
                true => (pos2(rect.left(), rect.top() + 21.0), Align2::LEFT_CENTER),
                false => (pos2(rect.right(), rect.top() + 42.0), Align2::RIGHT_CENTER),
            };
            picture.text(at, align, TextStyle::new(13.5, theme.muted), Self::score(state));
        }
        let Some(assumptions) = self.view.marks.assumptions.filter(|_| self.view.options.shows(Panel::Assumptions))
        else {
            return;
        };
        for (row, finding) in assumptions.findings(state.network()).into_iter().enumerate() {
            let left = pos2(rect.left(), rect.top() + if is_narrow { 48.0 } else { 19.0 } + 20.0 * row as f32);
            let (mark, mark_colour, colour) = if finding.holds {
                ("✓", theme.trust, theme.muted)
            } else {
                ("✗", theme.attention, theme.attention)
            };
            picture.text(left, Align2::LEFT_CENTER, TextStyle::bold(13.5, mark_colour), mark);
            picture.text(
                left + vec2(19.0, 0.0),
                Align2::LEFT_CENTER,
                TextStyle::new(13.5, colour),
                format!("{} {}", finding.number, finding.text),
            );
        }
    }

    fn draw_side(&self, picture: &mut Picture, mut rest: Rect) {
        let (state, theme, selection) = (self.view.state, self.view.theme, &self.view.options.selection);
        let network = state.network();
        let weight = |panel: &Panel| if *panel == Panel::Distributions { 1.0 } else { 2.0 };
        let panels = self.side_panels();
        for (index, panel) in panels.iter().enumerate() {
            let share = weight(panel) / panels[index..].iter().map(weight).sum::<f32>();
            let (rect, remainder) = if rest.aspect_ratio() > 1.7 {
                rest.split_left_right_at_fraction(1.0 / (panels.len() - index) as f32)
            } else {
                rest.split_top_bottom_at_fraction(share)
            };
            rest = remainder;
            match (panel, selection.link(network)) {
                (Panel::Evidence, Some(link)) => {
                    let (sender, receiver) = network.link_names(link);
                    figures::evidence(picture, rect, theme, &LinkLog::of(self.setup, &sender, &receiver, state.round));
                }
                (Panel::Matrix, _) => {
                    picture.text(
                        rect.left_top(),
                        Align2::LEFT_TOP,
                        TextStyle::new(12.5, theme.muted),
                        "Who thinks what: rows judge columns",
                    );
                    Matrix::new(state, MatrixWindow::default(), rect.with_min_y(rect.top() + 22.0)).draw(
                        picture,
                        theme,
                        self.forecast,
                    );
                }
                _ => {
                    let rect = Rect::from_center_size(rect.center(), vec2(rect.width(), rect.height().min(220.0)));
                    figures::distributions(picture, rect, theme, &self.setup.observations);
                }
            }
        }
    }

    /// A title card over everything, `opacity` of the way in.
    pub fn title_card(picture: &mut Picture, rect: Rect, theme: &Theme, [heading, second]: [&str; 2], opacity: f32) {
        picture.add(Shape::Clip(None));
        picture.fill(rect, 0.0, theme.canvas.gamma_multiply(opacity));
        let part = |from: f32, to: f32| {
            Rect::from_min_max(rect.lerp_inside(vec2(0.08, from)), rect.lerp_inside(vec2(0.92, to)))
        };
        picture.paragraph(part(0.3, 0.52), TextStyle::bold(44.0, theme.text.gamma_multiply(opacity)), heading);
        picture.paragraph(part(0.52, 0.64), TextStyle::new(22.0, theme.muted.gamma_multiply(opacity)), second);
    }
}
