//! A frame, or one part of it, as a figure for print.

use emath::{Rect, Vec2};

use super::{Frame, Part};
use crate::error::{Result, ensure};
use crate::picture::{EstimatePlots, Figure, LineChart, Matrix, MatrixWindow, Picture, Plot, Sheet, Slide, TextStyle};

impl Part {
    /// Returns whether a figure of this part has a chart whose axis can be logarithmic.
    pub fn has_line_chart(self) -> bool {
        matches!(self, Self::Whole | Self::Plot)
    }

    pub fn check_fits(self, figure: Figure) -> Result<()> {
        ensure(self.has_line_chart() || !figure.is_logarithmic, || "Only the plot can have a logarithmic axis.")?;
        ensure(
            self != Self::Estimates || figure.millimetres >= 89.0,
            || "The four plots of the estimates need a figure of at least 89 mm.",
        )
    }
}

impl Frame {
    /// Returns the picture with its size.
    pub fn figure(&self, figure: Figure, part: Part) -> (Picture, Vec2) {
        let chart = self.plot().filter(|_| self.followed.is_none() || part == Part::Plot).map(|plot| LineChart {
            decades: figure.is_logarithmic.then_some(LineChart::USUAL_DECADES),
            ..plot.as_chart(&self.scene.title, self.theme)
        });
        // Two worlds stand above each other in a column.
        let network_height = |width: f32| if self.split.is_some() { 520.0 } else { (0.75 * width).clamp(260.0, 480.0) };
        let chart_height = |width: f32| chart.as_ref().map_or(0.0, |chart| chart.height_for(width));
        let height_for = |width: f32| match part {
            Part::Whole if self.followed.is_some() => 620.0,
            Part::Whole => network_height(width) + chart_height(width),
            Part::Network => network_height(width),
            Part::Plot => chart_height(width).max(60.0),
            Part::Matrix => {
                let rows_per_column = self.state.legitimate_count() as f32 / self.network().len() as f32;
                (90.0 + rows_per_column * width).clamp(200.0, 760.0)
            }
            Part::Estimates => (1.15 * width).min(640.0),
        };
        figure.lay_out(height_for, |picture, whole| match (part, &chart, self.plot()) {
            (Part::Whole, _, _) if self.followed.is_some() => {
                self.draw_slide(picture, whole, &Slide { caption: None, question: None, ..self.slide(1.0) });
            }
            (Part::Whole, Some(chart), _) => {
                let (above, below) = whole.split_top_bottom_at_y(whole.top() + network_height(whole.width()));
                self.draw_network_alone(picture, above, 1.0);
                chart.draw(picture, below, self.theme);
            }
            (Part::Whole | Part::Network, _, _) => self.draw_network_alone(picture, whole, 1.0),
            (Part::Plot, Some(chart), _) => chart.draw(picture, whole, self.theme),
            (Part::Estimates, _, Some(plot)) => {
                let rest = self.write_above(picture, whole, "Estimates, by round");
                let plot = Plot { shows_future: false, ..plot };
                EstimatePlots { world: &self.shown_world(), plot: &plot, shows_all_methods: true, has_sum: false }
                    .draw(picture, rest);
            }
            (Part::Matrix, _, Some(_)) => {
                let words = format!("Round {}. {}", self.state.round, Matrix::KEY);
                let rest = self.write_above(picture, whole, &words);
                Matrix::new(&self.state, MatrixWindow::default(), rest).draw(picture, self.theme, self.forecast());
            }
            (Part::Plot | Part::Estimates | Part::Matrix, _, _) => self.draw_why_hidden(picture, whole, part),
        })
    }

    /// Returns the room that is left under the words.
    fn write_above(&self, picture: &mut Picture, rect: Rect, words: &str) -> Rect {
        let mut sheet = Sheet::new(self.theme, rect.width());
        sheet.write(0.0, 0.0, TextStyle::new(12.5, self.theme.text), words);
        let rest = rect.with_min_y(rect.top() + sheet.top + 6.0);
        sheet.fit_into(picture, rect, 1.0);
        rest
    }
}
