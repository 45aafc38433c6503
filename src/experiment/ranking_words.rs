//! A ranking of edits, in sentences.

use super::ranking::{Ranking, Sample};
use crate::scene::Ranked;
use crate::words::{count, grouped};

fn noun(ranking: &Ranking) -> &'static str {
    match ranking.ranked {
        Ranked::Links => "link",
        Ranked::Cuts => "cut",
    }
}

impl Ranking {
    pub fn question(&self) -> String {
        let round = grouped(self.round);
        match self.ranked {
            Ranked::Links => format!("Where would one link help most, in round {round}?"),
            Ranked::Cuts => format!("Which cut would hurt most, in round {round}?"),
        }
    }

    /// What an edit with this sample does to the time to learn, with its uncertainty.
    pub fn effect(&self, sample: &Sample) -> String {
        // A delay in rounds is given only if every run learned, because one that was given up would distort the mean.
        if sample.share_learned().mean == 1.0 && self.baseline.share_learned().mean == 1.0 {
            let delay = sample.later_than(&self.baseline);
            let way = if delay.mean > 0.0 { "later" } else { "sooner" };
            format!("{:.1} ± {:.1} rounds {way}", delay.mean.abs(), delay.margin)
        } else {
            self.outcome(sample)
        }
    }

    fn outcome(&self, sample: &Sample) -> String {
        let learned = sample.share_learned();
        if learned.mean == 1.0 {
            let time = sample.time();
            format!("all learned by round {:.1} ± {:.1}", f64::from(self.round) + time.mean, time.margin)
        } else if learned.mean > 0.0 {
            format!("all learned in {:.0} ± {:.0}% of runs", 100.0 * learned.mean, 100.0 * learned.margin)
        } else {
            let wrong = sample.wrong_at_the_end();
            format!("{:.1} ± {:.1} opinions stay wrong", wrong.mean, wrong.margin)
        }
    }

    /// Returns sentences on how the network does with no edit, and on whether the best edits differ by more than
    /// chance.
    pub fn verdict(&self) -> String {
        let noun = noun(self);
        let Some(first) = self.best.first() else { return format!("There is no {noun} that would change an opinion.") };
        let delay = first.sample.later_than(&self.baseline);
        let (verb, matters) = match self.ranked {
            Ranked::Links => ("helps", delay.mean < 0.0),
            Ranked::Cuts => ("hurts", delay.mean > 0.0),
        };
        let is_level = |other: &Sample| !other.later_than(&first.sample).is_beyond_chance();
        let level = 1 + self.best[1..].iter().take_while(|other| is_level(&other.sample)).count();
        let finding = if !matters || !delay.is_beyond_chance() {
            format!("No {noun} {verb} by more than chance.")
        } else if level > 1 {
            format!("The differences between the first {level} are within chance.")
        } else {
            "The first leads by more than chance.".into()
        };
        let baseline = match self.baseline.share_learned().mean {
            0.0 => "never all learned".into(),
            _ => self.outcome(&self.baseline),
        };
        format!("As it is: {baseline}. {finding}")
    }

    /// How many candidates were tried, and on how many seeds.
    pub fn method(&self) -> String {
        let effort = self.effort;
        let possible = count(self.possible, noun(self));
        let tried = match self.tried == self.possible {
            true => format!("Tried all {possible}"),
            false => format!("Tried the {} likeliest of {possible}", self.tried),
        };
        let seeds = match effort.first_seeds {
            0 => format!("on the same {} seeds", effort.final_seeds),
            first => format!("on {first} seeds, and the top {} on {} more", effort.finalists, effort.final_seeds),
        };
        let hints = if self.ignores_measurements { ", with drawn hints" } else { "" };
        format!("{tried} {seeds}{hints}. ± is a 95% interval.")
    }
}
