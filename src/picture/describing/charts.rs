//! A slide's charts in words.

use strum::VariantArray;

use super::agents::SMALL_NETWORK;
use crate::picture::explaining::{algorithm, why};
use crate::picture::slide::charts::Chart;
use crate::picture::{EstimateSum, Sheet, ShownWorld, Slide, distributions_in_words};
use crate::protocol::agreement::Method;
use crate::words::{count, two_places};

impl Slide<'_> {
    /// Returns the followed phase, or the sum of the opinion that was asked about, row by row.
    pub fn explanation_in_words(&self) -> Vec<String> {
        match self.charts().first() {
            Some(Chart::Algorithm) => algorithm::in_words(&self.world),
            Some(&Chart::Why { observer, subject }) => why::in_words(&self.world, (observer, subject), self.trace),
            _ => Vec::new(),
        }
    }

    /// Returns what the charts show, beside [`Self::explanation_in_words`].
    pub fn charts_in_words(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for chart in self.charts() {
            match chart {
                Chart::Algorithm | Chart::Why { .. } => {}
                Chart::Plot => lines.extend(self.plot.iter().flat_map(|plot| plot.in_words(self.world.theme))),
                Chart::Estimates if self.world.view.shows_details() => lines.extend(self.world.estimates_in_words()),
                // The summary has the outcome of the one method that is shown.
                Chart::Estimates => {}
                Chart::Sum => {
                    lines.extend(EstimateSum::sheet(&self.world, Sheet::UNWRAPPED).rows_in_words());
                }
                Chart::Evidence => lines.extend(self.evidence_in_words()),
                Chart::Distributions => lines.push(distributions_in_words(&self.setup.rules.observations)),
                Chart::Matrix => lines.extend(self.world.matrix_in_words()),
            }
        }
        lines
    }

    fn evidence_in_words(&self) -> Option<String> {
        let link = self.world.link_in_words(self.world.view.charted_link(self.world.state)?);
        let hints: Vec<f64> = self.link_log?.entries.iter().filter_map(|entry| entry.alpha).collect();
        let Some(&last) = hints.last() else { return Some(link) };
        let mean = hints.iter().sum::<f64>() / hints.len() as f64;
        let number = count(hints.len(), "hint");
        Some(format!("{link} {number} so far, with the mean {}. The last was {}.", two_places(mean), two_places(last)))
    }
}

impl ShownWorld<'_> {
    /// Returns a line for each row of a small network's matrix.
    pub fn matrix_in_words(&self) -> Vec<String> {
        let network = self.network();
        if network.len() > SMALL_NETWORK {
            return vec![format!("A matrix of {}.", count(self.state.opinion_count(), "opinion"))];
        }
        let row = |observer| {
            let cell =
                |subject| format!("{} {}", self.called(subject), two_places(self.written_opinion(observer, subject)));
            let cells: Vec<String> = self.agents_in_reading_order().into_iter().map(cell).collect();
            format!("What {} thinks: {}.", self.called(observer), cells.join(", "))
        };
        network.legitimate().map(row).collect()
    }

    /// Returns a line on each method of agreeing on a value.
    pub fn estimates_in_words(&self) -> Vec<String> {
        let Some(task) = self.agreement() else { return Vec::new() };
        Method::VARIANTS.iter().map(|&method| format!("{}: {}.", method.label(), task.outcome(method))).collect()
    }
}
