//! A slide in words, for those who cannot see it.
//!
//! The words are made of the same [`Slide`] as the picture, so they withhold what the picture withholds.

mod agents;
mod charts;
mod opinions;

use std::fmt;

use crate::picture::{ShownWorld, Slide};
use crate::scene::Extra;
use crate::simulation::Ending;

/// The text alternative of a picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextAlternative {
    /// What matters most, in a few sentences, however large the network is.
    pub summary: String,
    /// Each of these is about one thing: an agent, a chart, or a row of a table.
    pub details: Vec<String>,
}

impl TextAlternative {
    pub fn in_brief(summary: impl Into<String>) -> Self {
        Self { summary: summary.into(), details: Vec::new() }
    }
}

impl fmt::Display for TextAlternative {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.summary)?;
        for detail in &self.details {
            writeln!(out, "{detail}")?;
        }
        Ok(())
    }
}

/// What matters most on a slide. Its parts are kept apart, so that a listener can be told only those that have changed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SlideSummary {
    /// This names the round, or what covers the slide.
    pub heading: String,
    /// These sentences may change with every round.
    pub opinions: Vec<String>,
    /// These sentences change only with the network and its rules.
    pub assumptions: Vec<String>,
}

impl fmt::Display for SlideSummary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.heading)?;
        for sentence in self.opinions.iter().chain(&self.assumptions) {
            write!(out, " {sentence}")?;
        }
        Ok(())
    }
}

impl Slide<'_> {
    pub fn summary(&self) -> SlideSummary {
        let heading = format!("{}.", self.round_in_words());
        let Some(split) = self.split else {
            return SlideSummary {
                heading,
                opinions: self.world.opinions_in_words(self.counts_wrong_opinions()),
                assumptions: self.world.assumptions_in_words(),
            };
        };
        let names = split.curve_names();
        let mut worlds = [
            self.one_of_two_worlds(&names.present, &self.world, split.endings.present.as_ref()),
            self.one_of_two_worlds(&names.other, &split.other_world(&self.world), split.endings.other.as_ref()),
        ];
        if split.comparison.other_goes_first {
            worlds.reverse();
        }
        SlideSummary { heading, opinions: worlds.into(), assumptions: Vec::new() }
    }

    /// Returns whether the slide gives the number of wrong opinions, in its heading or on its plot.
    fn counts_wrong_opinions(&self) -> bool {
        let view = self.world.view;
        let is_on_plot = view.shows(Extra::Plot) && self.plot.as_ref().is_some_and(|plot| plot.score.is_some());
        view.shows_the_whole_run() && (self.tells_score || is_on_plot)
    }

    fn one_of_two_worlds(&self, name: &str, world: &ShownWorld<'_>, ending: Option<&Ending>) -> String {
        let mut sentences = vec![format!("World “{name}”.")];
        sentences.extend(world.opinions_in_words(true));
        sentences.extend(world.assumptions_in_words());
        sentences.extend(ending.map(|ending| format!("Outcome: {}.", ending.sentence())));
        sentences.join(" ")
    }
}
