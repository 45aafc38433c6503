//! The whole composition that a video, a snapshot and presenter mode show.

use emath::{Align2, Rect, pos2, vec2};

use crate::analysis::Forecast;
use crate::network::AgentIndex;
use crate::picture::{
    AlgorithmTargets, CanvasLayout, EstimatePlots, Geometry, Legend, Matrix, MatrixWindow, Pen, Picture, Plot, Shape,
    ShownWorld, Split, TextStyle, Theme, algorithm_width, draw_algorithm, figures, why,
};
use crate::protocol::agreement::Method;
use crate::scene::{Extra, Setup};
use crate::simulation::{AgreementRound, LinkLog, RoundState, Trace};
use crate::words::{grouped, list};

const MARGIN: f32 = 16.0;
/// Room for "Round 1,000" and a margin.
const ROUND_WIDTH: f32 = 124.0;

pub struct Slide<'a> {
    pub world: ShownWorld<'a>,
    pub setup: &'a Setup,
    pub forecast: Option<&'a Forecast>,
    /// This is none while the truth is hidden.
    pub plot: Option<Plot<'a>>,
    /// None where no room is kept for captions.
    pub caption: Option<&'a str>,
    pub split: Option<&'a Split>,
    /// The sources of the selected opinion.
    pub trace: Option<&'a Trace>,
    /// The past of the link whose evidence is charted.
    pub link_log: Option<&'a LinkLog>,
    /// Whether anything may stand beside the network. If not, there is only the network and its legend.
    pub has_side: bool,
}

/// What stands beside the network. The first that applies has all the room.
enum SideContent {
    Algorithm,
    /// Observer, subject.
    Why(AgentIndex, AgentIndex),
    Estimates,
    Extras(Vec<Extra>),
}

/// What can be clicked beside the network.
#[derive(Default)]
pub struct SlideTargets {
    pub algorithm: AlgorithmTargets,
    pub methods: Vec<(Method, Rect)>,
}

/// How the space is shared out.
pub struct Regions {
    pub canvas: CanvasLayout,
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

    fn side(&self) -> Option<SideContent> {
        let view = self.world.view;
        let network = self.world.network();
        if !self.has_side {
            return None;
        } else if self.world.followed.is_some() {
            return Some(SideContent::Algorithm);
        } else if let Some((observer, subject)) = view.explained(network) {
            return Some(SideContent::Why(observer, subject));
        } else if self.world.agreement().is_some() {
            return Some(SideContent::Estimates);
        }
        let has_link = view.selection.link(network).is_some();
        let wanted = |&extra: &Extra| view.shows(extra) && (extra != Extra::Evidence || has_link);
        let extras: Vec<_> =
            [Extra::Distributions, Extra::Evidence, Extra::Matrix].into_iter().filter(wanted).collect();
        (!extras.is_empty()).then_some(SideContent::Extras(extras))
    }

    /// Returns the size of what stands beside the network. A wide slide uses the width, and an upright one the height.
    fn side_size(&self, side: &SideContent, whole: Rect) -> emath::Vec2 {
        match side {
            SideContent::Algorithm => {
                let width = algorithm_width(self.world.network().len()) + 20.0;
                vec2(width.max(0.48 * whole.width()).min(0.56 * whole.width()), 0.44 * whole.height())
            }
            SideContent::Why(..) => vec2((0.42 * whole.width()).min(380.0), 0.3 * whole.height()),
            SideContent::Estimates if whole.width() > whole.height() => {
                vec2(0.53 * whole.width(), 0.33 * whole.height())
            }
            SideContent::Estimates => {
                vec2(whole.width(), if self.split.is_some() { 0.3 } else { 0.45 } * whole.height())
            }
            SideContent::Extras(_) => vec2((0.33 * whole.width()).min(400.0), 0.26 * whole.height()),
        }
    }

    pub fn regions(&self, whole: Rect) -> Regions {
        self.regions_above(whole, 0.0)
    }

    /// Leaves `foot` points free at the bottom. The plot gives way first, so that the network seldom has to move.
    pub fn regions_above(&self, whole: Rect, foot: f32) -> Regions {
        let mut rest = whole.with_max_y(whole.bottom() - foot.min(0.4 * whole.height()));
        let is_wide = whole.width() > whole.height();
        let mut from_bottom = |height: f32| {
            let (upper, lower) = rest.split_top_bottom_at_y(rest.bottom() - height);
            rest = upper;
            lower
        };
        // A followed round has no plot: it needs the room, and the plot would tell how the round ends. Estimates have
        // plots of their own.
        let has_estimates = matches!(self.side(), Some(SideContent::Estimates));
        let has_plot = self.world.view.shows(Extra::Plot) && self.world.followed.is_none() && !has_estimates;
        let usual_plot = (0.2 * whole.height()).min(170.0);
        let plot = has_plot.then(|| from_bottom((usual_plot - foot).max(0.72 * usual_plot)));
        let caption = self.caption.map(|_| from_bottom(if is_wide { 68.0 } else { 104.0 }));
        let side_size = self.side().map(|side| self.side_size(&side, whole));
        let is_side_below = !is_wide || (has_estimates && self.split.is_some());
        let mut side = side_size.filter(|_| is_side_below).map(|size| from_bottom(size.y));
        if !is_side_below && let Some(size) = side_size {
            let (left, right) = rest.split_left_right_at_x(rest.right() - size.x);
            rest = left;
            side = Some(right);
        }
        let legend = Legend::new(&self.world, rest.width() - 2.0 * MARGIN).height + 6.0;
        if self.split.is_some() {
            // Each world has a heading of its own, and the round stands in line with the titles.
            let (canvas, legend) = rest.split_top_bottom_at_y(rest.bottom() - legend);
            let header =
                Rect::from_min_max(canvas.right_top() - vec2(ROUND_WIDTH, 0.0), canvas.right_top() + vec2(0.0, 32.0));
            let canvas = CanvasLayout::new(canvas, &self.world, self.split, !is_wide, header);
            return Regions { canvas, header, legend, side, caption, plot };
        }
        let findings = if self.world.view.shows(Extra::Assumptions) { 64.0 } else { 0.0 };
        let (header, rest) = rest.split_top_bottom_at_y(
            rest.top() + f32::max(38.0, findings + if rest.width() < 620.0 { 38.0 } else { 6.0 }),
        );
        let (canvas, legend) = rest.split_top_bottom_at_y(rest.bottom() - legend);
        // The camera leaves a margin around the network, which may reach into the header.
        let canvas = canvas.with_min_y(canvas.top() - if rest.width() < 620.0 { 0.0 } else { 8.0 });
        let canvas = CanvasLayout::new(canvas, &self.world, None, !is_wide, Rect::NOTHING);
        Regions { canvas, header, legend, side, caption, plot }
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
        let mut header = Picture::default();
        self.draw_header(&mut header, regions.header.shrink2(vec2(MARGIN, 0.0)));
        Legend::new(&self.world, regions.legend.width() - 2.0 * MARGIN)
            .draw(&mut header, regions.legend.left_bottom() + vec2(MARGIN, -6.0));
        self.world.draw(picture, geometry, header.texts().map(|(_, bounds)| bounds).collect());
        regions.canvas.draw(picture, &self.world, self.split, other);
        picture.shapes.append(&mut header.shapes);
        for rect in [regions.side, regions.caption, regions.plot].into_iter().flatten() {
            picture.fill(rect, 0.0, theme.panel);
        }
        let mut targets = SlideTargets::default();
        match self.side().zip(regions.side) {
            Some((SideContent::Algorithm, rect)) => {
                targets.algorithm = draw_algorithm(picture, rect.shrink(10.0), &self.world)
            }
            Some((SideContent::Estimates, rect)) => {
                // Under two worlds there is no room for a sum.
                if let Some(plot) = &self.plot {
                    let plots = EstimatePlots { world: &self.world, plot, has_sum: self.split.is_none() };
                    targets.methods = plots.draw(picture, rect.shrink2(vec2(10.0, 6.0)));
                }
            }
            Some((SideContent::Why(observer, subject), rect)) => {
                why::draw(
                    picture,
                    rect.shrink2(vec2(18.0, 12.0)),
                    &self.world,
                    (observer, subject),
                    self.trace,
                    self.link_log,
                );
            }
            Some((SideContent::Extras(extras), rect)) => self.draw_extras(picture, rect.shrink(14.0), &extras),
            None => {}
        }
        if let Some((rect, caption)) = regions.caption.zip(self.caption) {
            picture.line([rect.left_top(), rect.right_top()], Pen::new(1.0, theme.grid));
            picture.paragraph(rect.shrink2(vec2(28.0, 5.0)), TextStyle::new(21.0, theme.text), caption);
        }
        if let Some((rect, plot)) = regions.plot.zip(self.plot.as_ref()) {
            plot.draw(picture, Self::plot_within(rect), theme);
        }
        targets
    }

    pub fn plot_within(region: Rect) -> Rect {
        region.shrink2(vec2(8.0, 3.0))
    }

    fn draw_header(&self, picture: &mut Picture, rect: Rect) {
        let (state, theme) = (self.world.state, self.world.theme);
        let round = match self.world.followed {
            Some(_) if self.world.disguise.is_some() => format!("Round {}, following you", grouped(state.round)),
            Some(followed) => {
                format!("Round {}, following {}", grouped(state.round), self.world.short_name(followed.agent))
            }
            None => format!("Round {}", grouped(state.round)),
        };
        let is_narrow = rect.width() < 620.0 - 2.0 * MARGIN;
        let round = picture.text(
            pos2(rect.right(), rect.top() + 21.0),
            Align2::RIGHT_CENTER,
            TextStyle::bold(18.0, theme.text),
            round,
        );
        if self.split.is_some() {
            return;
        }
        if self.world.disguise.is_none() && self.world.followed.is_none() {
            let (at, align) = if is_narrow {
                (pos2(rect.left(), round.center().y), Align2::LEFT_CENTER)
            } else if self.world.view.shows(Extra::Assumptions) {
                (round.right_center() + vec2(0.0, 21.0), Align2::RIGHT_CENTER)
            } else {
                (round.left_center() + vec2(-16.0, 1.5), Align2::RIGHT_CENTER)
            };
            let target = |task: AgreementRound<'_>| format!("The honest readings average {:.1}", task.target());
            picture.text(
                at,
                align,
                TextStyle::new(13.5, theme.muted),
                self.world.agreement().map_or_else(|| Self::score(state), target),
            );
        }
        let Some(assumptions) = self.world.marks.assumptions.filter(|_| self.world.view.shows(Extra::Assumptions))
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

    fn draw_extras(&self, picture: &mut Picture, mut rest: Rect, extras: &[Extra]) {
        let (state, theme) = (self.world.state, self.world.theme);
        let weight = |extra: &Extra| if *extra == Extra::Distributions { 1.0 } else { 2.0 };

        for (index, extra) in extras.iter().enumerate() {
            let share = weight(extra) / extras[index..].iter().map(weight).sum::<f32>();
            let (rect, remainder) = if rest.aspect_ratio() > 1.7 {
                rest.split_left_right_at_fraction(1.0 / (extras.len() - index) as f32)
            } else {
                rest.split_top_bottom_at_fraction(share)
            };
            rest = remainder;
            match extra {
                Extra::Evidence => {
                    if let Some(log) = self.link_log {
                        figures::evidence(picture, rect, theme, log);
                    }
                }
                Extra::Matrix => {
                    picture.text(
                        rect.left_top(),
                        Align2::LEFT_TOP,
                        TextStyle::new(12.5, theme.muted),
                        "Who thinks what: rows judge columns",
                    );
                    let matrix = Matrix::new(state, MatrixWindow::default(), rect.with_min_y(rect.top() + 22.0));
                    matrix.draw(picture, theme, self.forecast);
                    let key = rect.with_min_y(matrix.grid.bottom() + 8.0);
                    if key.height() >= 52.0 {
                        picture.paragraph(
                            key.with_max_y(key.top() + 52.0),
                            TextStyle::new(12.5, theme.muted),
                            Matrix::KEY,
                        );
                    }
                }
                _ => {
                    let rect = Rect::from_center_size(rect.center(), vec2(rect.width(), rect.height().min(220.0)));
                    figures::distributions(picture, rect, theme, &self.setup.rules.observations);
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
