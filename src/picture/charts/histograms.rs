//! How many trials took each number of rounds, for one batch or for several on one scale.

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, pos2, vec2};

use super::axes::{Axes, round_step, round_up, titled};
use crate::experiment::{Summary, Timing, Trial, median};
use crate::files::table::{csv_of, text_cell};
use crate::picture::{Pen, Picture, TextAlternative, TextStyle, Theme};
use crate::words::{count, grouped, shorten};

const LABEL_ROW: f32 = 18.0;

pub struct Histograms<'a> {
    /// From the top down.
    pub batches: Vec<HistogramRow<'a>>,
    pub timing: Timing,
    /// A round to mark, with its label.
    pub marked: Option<(u32, String)>,
    pub is_logarithmic: bool,
}

pub struct HistogramRow<'a> {
    pub label: &'a str,
    pub trials: &'a [Trial],
    pub colour: Color32,
}

#[derive(Clone, Copy, Default)]
struct Bin<'a> {
    count: u32,
    slowest: Option<&'a Trial>,
}

/// The histograms as they were drawn, to find the bar under the pointer.
pub struct DrawnHistograms<'a> {
    bin_width: u32,
    rows: Vec<(Axes, Vec<Bin<'a>>)>,
}

impl<'a> Histograms<'a> {
    pub fn description(&self) -> TextAlternative {
        let in_words = |row: &HistogramRow<'_>| {
            let spread = match (Summary::of(row.trials, self.timing), median(row.trials, self.timing)) {
                (Some(all), Some(median)) => format!("from {} to {}, with the median {median}", all.min, all.max),
                (Some(all), None) => format!("from {} up, and most never finish", all.min),
                (None, _) => "no trial finishes".into(),
            };
            format!("{}, {}: {spread}.", row.label, count(row.trials.len(), "trial"))
        };
        let summary = format!("A histogram. Across: {}.", self.timing.title().concat());
        TextAlternative { summary, details: self.batches.iter().map(in_words).collect() }
    }

    pub fn least_height(&self) -> f32 {
        66.0 + 62.0 * self.batches.len() as f32
    }

    /// Returns the end of the axis, and the width of a bin.
    fn scale(&self) -> (f64, u32) {
        let times = self.batches.iter().flat_map(|batch| batch.trials).filter_map(|trial| self.timing.of(trial));
        let slowest = times.chain(self.marked.iter().map(|(round, _)| *round)).max().unwrap_or(0);
        let end = round_up(f64::from(slowest).max(20.0));
        (end, round_step(end / 110.0).max(1.0) as u32)
    }

    fn bins(&self, trials: &'a [Trial], (end, bin_width): (f64, u32)) -> Vec<Bin<'a>> {
        let mut bins = vec![Bin::default(); (end as u32).div_ceil(bin_width) as usize];
        for trial in trials {
            let Some(time) = self.timing.of(trial) else { continue };
            // The last bin also has the axis's end, so that one trial there does not stretch the axis by half.
            let last = bins.len() - 1;
            let bin = &mut bins[last.min((time / bin_width) as usize)];
            if bin.slowest.is_none_or(|slowest| self.timing.of(slowest) < Some(time)) {
                bin.slowest = Some(trial);
            }
            bin.count += 1;
        }
        bins
    }

    pub fn draw(&self, picture: &mut Picture, rect: Rect, theme: &Theme) -> DrawnHistograms<'a> {
        let (end, bin_width) = self.scale();
        let all_bins: Vec<_> = self.batches.iter().map(|batch| self.bins(batch.trials, (end, bin_width))).collect();
        let tallest = all_bins.iter().flatten().map(|bin| bin.count).fold(10, u32::max).into();
        let room = titled(picture, rect, theme, [self.timing.title(), &["Number of trials"]]);
        let whole = Axes::new(room, (0.0, end), (0.0, round_up(tallest)));
        whole.draw_x(picture, theme);
        let row_height = whole.inner.height() / self.batches.len().max(1) as f32;
        let mut rows = Vec::new();
        for (row, (&HistogramRow { label, trials, colour }, bins)) in self.batches.iter().zip(all_bins).enumerate() {
            let top = whole.inner.top() + row_height * row as f32;
            let mut inner = Rect::from_x_y_ranges(whole.inner.x_range(), top..=top + row_height);
            if self.batches.len() > 1 || self.timing.unfinished(trials) > 0 {
                self.name_row(picture, inner, theme, label, trials);
                inner.min.y = (top + LABEL_ROW + 5.0).min(inner.bottom() - 1.0);
            }
            let axes = Axes { inner, ..whole };
            let axes = if self.is_logarithmic { axes.logarithmic(0.5, tallest, 9) } else { axes };
            axes.draw_y(picture, theme);
            for (index, bin) in (0..).zip(&bins).filter(|(_, bin)| bin.count > 0) {
                let top = axes.at((index * bin_width).into(), bin.count.into());
                let foot = axes.at(((index + 1) * bin_width).into(), 0.0);
                // A lone slow trial must stay in sight beside a tall peak.
                let bar = Rect::from_min_max(Pos2 { y: top.y.min(foot.y - 2.5), ..top }, foot - vec2(0.5, 0.0));
                picture.fill(bar, 0.0, colour);
            }
            rows.push((axes, bins));
        }
        if let (Some((round, label)), Some((axes, _))) = (&self.marked, rows.first()) {
            let round = f64::from(*round);
            axes.upright(picture, round, Pen::new(1.5, theme.text).dashed(4.0, 3.0));
            let align = if round > 0.6 * end { Align2::RIGHT_TOP } else { Align2::LEFT_TOP };
            let at = axes.at(round, axes.y.1) - align.to_sign() * 3.0;
            picture.tag(at, align, TextStyle::new(12.5, theme.text), label, theme.panel);
        }
        DrawnHistograms { bin_width, rows }
    }

    /// Trials that did not finish have no bar, so they are counted beside the name.
    fn name_row(&self, picture: &mut Picture, row: Rect, theme: &Theme, label: &str, trials: &[Trial]) {
        let y = row.top() + 0.5 * LABEL_ROW + 5.0;
        let mut right = row.right() + 4.0;
        if let unfinished @ 1.. = self.timing.unfinished(trials) {
            let words = format!("{} did not finish", grouped(unfinished));
            right =
                picture.text(pos2(right, y), Align2::RIGHT_CENTER, TextStyle::new(12.0, theme.attention), words).left()
                    - 8.0;
        }
        if let Some(median) = median(trials, self.timing) {
            let words = format!("median {}", grouped(median));
            right = picture.text(pos2(right, y), Align2::RIGHT_CENTER, TextStyle::new(12.0, theme.muted), words).left();
        }
        let style = TextStyle::bold(12.0, theme.text);
        let mut label = shorten(label, 120);
        // The middle gives way, since the end may be all that tells two batches apart.
        while style.width(&label) > right - row.left() - 6.0 && label.chars().count() > 8 {
            let letters: Vec<char> = label.chars().filter(|&letter| letter != '…').collect();
            let cut = letters.len() / 3;
            label = letters[..cut].iter().chain(&['…']).chain(&letters[cut + 2..]).collect();
        }
        picture.text(pos2(row.left(), y), Align2::LEFT_CENTER, style, label);
    }

    /// Returns one row for each bar. A last row without rounds counts a batch's trials that did not finish.
    pub fn csv(&self) -> String {
        let (end, bin_width) = self.scale();
        let mut rows = Vec::new();
        for &HistogramRow { label, trials, .. } in &self.batches {
            for (index, bin) in (0..).zip(self.bins(trials, (end, bin_width))) {
                let next = (index + 1) * bin_width;
                let to_round = if next >= end as u32 { end as u32 } else { next - 1 };
                let figures = [index * bin_width, to_round, bin.count].map(|it| it.to_string());
                rows.push([&[text_cell(label)][..], &figures].concat());
            }
            rows.push(vec![text_cell(label), String::new(), String::new(), self.timing.unfinished(trials).to_string()]);
        }
        csv_of(&["batch", "from_round", "to_round", "trials"], rows)
    }
}

impl<'a> DrawnHistograms<'a> {
    /// Returns the row under `point`, and the slowest trial of the bar there.
    pub fn trial_at(&self, point: Pos2) -> Option<(usize, &'a Trial)> {
        let row = self.rows.iter().position(|(axes, _)| axes.inner.expand(4.0).contains(point))?;
        let (axes, bins) = &self.rows[row];
        Some((row, bins.get(axes.x_at(point.x) as usize / self.bin_width as usize)?.slowest?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trial_that_ends_in_the_last_round_is_in_the_last_bar() {
        let trials = [Some(3), Some(1000), None].map(|right_from| Trial { right_from, ..Trial::default() });
        let batches = vec![HistogramRow { label: "A", trials: &trials, colour: Color32::BLACK }];
        let table = Histograms { batches, timing: Timing::RightFrom, marked: None, is_logarithmic: false }.csv();
        assert!(table.contains("\nA,0,9,1\n") && table.ends_with("\nA,990,1000,1\nA,,,1\n"), "{table}");
    }
}
