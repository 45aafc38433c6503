//! The report's sections. Every statement about our results is worked out from them.

use super::{Report, Results, paper};
use crate::analysis::{LegitimateSubgraph, Reach};
use crate::error::{Error, Result};
use crate::experiment::{ErrorBand, Summary, Timing, Trial, mean_curve};
use crate::pausable::AtOnce;
use crate::picture::{HistogramRow, Histograms, error_curves};
use crate::simulation::Simulation;

fn summary(trials: &[Trial]) -> Result<Summary> {
    Summary::of(trials, Timing::TMax).ok_or_else(|| Error::new("No trial of a study finished."))
}

fn mean_with_margin(summary: &Summary) -> String {
    format!("{:.1} ± {:.1}", summary.mean, summary.margin())
}

fn finished(trials: &[Trial]) -> String {
    format!("{} of {}", trials.iter().filter(|trial| trial.t_max.is_some()).count(), trials.len())
}

/// The least and the greatest of the middle 95%.
fn middle(mut values: Vec<u32>) -> (u32, u32) {
    values.sort_unstable();
    let skipped = values.len() / 40;
    (values.get(skipped).copied().unwrap_or(0), values.iter().rev().nth(skipped).copied().unwrap_or(0))
}

impl Report {
    pub(super) fn introduce(&mut self, seed: u64) {
        self.say("# The paper's numerical studies, run again");
        self.say(format!(
            "The studies of *Learning Trust Over Directed Graphs in Multiagent Systems* (Akgün, Dayı, Gil and Nedić), as \
             `trustscope reproduce --seed {seed}` runs them. Every trial has a fresh network and fresh observations, and gives \
             up after round 1,000. A ± is half the width of a mean's 95% confidence interval."
        ));
        self.say("The paper does not say how likely a liar is to send to each legitimate agent (`attach`) in its tables. We use 0.2.");
    }

    fn curves(&mut self, name: &str, title: &str, curves: &[(&str, Vec<ErrorBand>)], bands: bool) -> Result<()> {
        self.figure(name, title, |picture, rect, theme| error_curves(theme, curves, bands).draw(picture, rect, theme));
        let rows = curves.iter().flat_map(|(label, rounds)| {
            rounds.iter().enumerate().map(move |(round, it)| (label, round, it.mean, it.least, it.most))
        });
        self.csv(name, "setup,round,mse,error_min,error_max", rows)
    }

    pub(super) fn sizes(&mut self, results: &Results) -> Result<()> {
        self.say("## Three sizes, two topologies");
        self.say("Each plot shows one run of each topology, as the paper's do: the first trial.");
        for (pair, legitimate) in results.chunks(2).zip([20, 40, 80]) {
            let (malicious, shown) = (legitimate * 3 / 2, 50 + legitimate * 5 / 2 + 1);
            let curves: Vec<_> =
                pair.iter().map(|(arm, trials)| (&*arm.label, trials[0].curve[..shown].to_vec())).collect();
            self.curves(
                &format!("mse-{legitimate}-{malicious}"),
                &format!("{legitimate} legitimate and {malicious} malicious agents"),
                &curves,
                true,
            )?;
        }
        let (mut rows, mut data, mut unusual) = (Vec::new(), Vec::new(), Vec::new());
        for ((arm, trials), (paper_t_max, paper_index)) in results.iter().zip(paper::SINGLE_RUNS) {
            let hops = |trial: &Trial| {
                Ok(Reach::hops(&LegitimateSubgraph::of(&arm.batch.scene(trial.seed)?.setup.start))
                    .at_once()
                    .unwrap_or(0))
            };
            let (fewest, most) = middle(trials.iter().map(hops).collect::<Result<_>>()?);
            let (ours, (low, high)) =
                (summary(trials)?, middle(trials.iter().filter_map(|trial| trial.t_max).collect()));
            let range = |low: u32, high: u32| if low == high { low.to_string() } else { format!("{low} to {high}") };
            let indices = (fewest.saturating_sub(1), most.saturating_sub(1));
            if !(low..=high).contains(&paper_t_max) {
                unusual.push(format!("t_max for {}", arm.label));
            }
            if !(fewest..=most).contains(&paper_index) {
                unusual.push(format!("the index for {}", arm.label));
            }
            rows.push(vec![
                arm.label.clone(),
                paper_t_max.to_string(),
                mean_with_margin(&ours),
                range(low, high),
                finished(trials),
                paper_index.to_string(),
                range(fewest, most),
                range(indices.0, indices.1),
            ]);
            data.push((
                &arm.label,
                paper_t_max,
                ours.mean,
                ours.margin(),
                low,
                high,
                trials.len(),
                ours.finished,
                paper_index,
                fewest,
                most,
                indices,
            ));
        }
        self.table(
            &[
                "Setup",
                "Paper's t_max (one run)",
                "Our mean",
                "95% of our runs",
                "Finished",
                "Paper's index",
                "Our hops",
                "Our contraction index",
            ],
            rows,
        );
        self.say(
            "**Where they differ.** What the paper tabulates as the contraction index is the number of hops, which is one more \
             than its own definition gives. Both are shown, for 95% of our networks.",
        );
        self.say(match unusual.is_empty() {
            true => "Read that way, each of the paper's figures lies within the range of 95% of our runs.".into(),
            false => format!(
                "Read that way, these of the paper's figures lie outside the range of 95% of our runs: {}.",
                unusual.join("; ")
            ),
        });
        let headings = "setup,paper_t_max,t_max_mean,t_max_margin,t_max_low,t_max_high,trials,converged,paper_index,\
                        hops_low,hops_high,contraction_index_low,contraction_index_high";
        self.csv("t_max-and-contraction", headings, data)
    }

    /// Returns the peak of each arm's mean error.
    fn sweep(&mut self, name: &str, title: &str, results: &Results) -> Result<Vec<f32>> {
        let curves: Vec<_> = results.iter().map(|(arm, trials)| (&*arm.label, mean_curve(trials))).collect();
        self.curves(name, title, &curves, false)?;
        // Round 0 is the initial opinion, which no liar has touched.
        let peaks: Vec<f32> =
            curves.iter().map(|(_, rounds)| rounds[1..].iter().map(|it| it.mean).fold(0.0, f32::max)).collect();
        let summaries = results.iter().map(|(_, trials)| summary(trials)).collect::<Result<Vec<_>>>()?;
        let arms = || results.iter().zip(&summaries).zip(&peaks);
        let rows = arms().map(|(((arm, trials), ours), peak)| {
            vec![arm.label.clone(), format!("{peak:.3}"), mean_with_margin(ours), finished(trials)]
        });
        self.table(&["Setup", "Peak error after round 0", "Mean t_max", "Finished"], rows);
        let rows = arms().map(|(((arm, trials), ours), peak)| {
            (&arm.label, peak, ours.mean, ours.margin(), trials.len(), ours.finished)
        });
        self.csv(&format!("{name}-t_max"), "setup,peak_mse,t_max_mean,t_max_margin,trials,converged", rows)?;
        Ok(peaks)
    }

    fn compare_trend(&mut self, claim: &str, holds: bool) {
        self.say(format!(
            "The paper gives plots only, and finds that {claim}. {}",
            if holds { "So do we." } else { "**Our peaks do not move that way at every step.**" }
        ));
    }

    pub(super) fn attach(&mut self, results: &Results) -> Result<()> {
        self.say("## More links from each liar");
        let peaks = self.sweep("attach", "Erdős–Rényi, 40 + 60: mean of 100 trials", results)?;
        self.compare_trend("liars sway opinions less as more agents observe them", peaks.is_sorted_by(|a, b| a >= b));
        Ok(())
    }

    pub(super) fn liars(&mut self, results: &Results) -> Result<()> {
        self.say("## More liars");
        let peaks = self.sweep("malicious", "Erdős–Rényi, 40 legitimate, attach 0.2: mean of 100 trials", results)?;
        self.compare_trend("more liars sway opinions more, and still lose", peaks.is_sorted());
        Ok(())
    }

    pub(super) fn hidden_liar(&mut self, results: &Results) -> Result<()> {
        self.say("## Ten trials without Assumption 1.2");
        self.say("Two legitimate agents hear each other and the liar m2. Nobody legitimate observes the liar m1.");
        let curves: Vec<_> = results.iter().map(|(arm, trials)| (&*arm.label, mean_curve(trials))).collect();
        self.curves("hidden-liar", "Without Assumption 1.2: mean of 10 trials", &curves, true)?;
        let (mut rows, mut data) = (Vec::new(), Vec::new());
        for (arm, trials) in results {
            let mut opinions = Vec::new();
            for trial in trials {
                let state = Simulation::run(&arm.batch.scene(trial.seed)?.setup, arm.batch.rounds);
                let hidden = state.network().require("m1")?;
                opinions.push((
                    state.reputation(hidden),
                    state.misjudged_by(hidden),
                    state.metrics.wrong - state.misjudged_by(hidden),
                ));
                data.push((&arm.label, trial.index + 1, trial.seed, opinions[opinions.len() - 1]));
            }
            let (least, most) =
                opinions.iter().fold((1.0f32, 0.0f32), |(least, most), it| (least.min(it.0), most.max(it.0)));
            let share = |holds: fn(&&(f32, u32, u32)) -> bool| {
                format!("{} of {}", opinions.iter().filter(holds).count(), trials.len())
            };
            rows.push(vec![
                arm.label.clone(),
                share(|it| it.1 > 0),
                share(|it| it.2 == 0),
                format!("{least:.2} to {most:.2}"),
            ]);
        }
        rows.push(["The paper", "10 of 10", "10 of 10", "not given"].map(String::from).into());
        self.table(&["Setup", "m1 still trusted in round 1,000", "All others learned", "Final opinion of m1"], rows);
        self.say(
            "**Where they differ.** The paper blames what m2 says before it is found out. From the initial opinion 1 there is \
             nothing to blame: the opinion of m1 never moves. From 0 that effect shows, and chance decides how much is frozen in.",
        );
        self.csv("hidden-liar-trials", "setup,trial,seed,opinion_of_m1,wrong_about_m1,wrong_about_others", data)
    }

    pub(super) fn aggregate(&mut self, results: &Results) -> Result<()> {
        self.say("## 500 trials of 40 + 60");
        let (mut rows, mut data, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
        for (((arm, trials), theirs), name) in results.iter().zip(&paper::AGGREGATES).zip(["cyclic", "erdos-renyi"]) {
            let ours = summary(trials)?;
            let their_margin = 1.96 * theirs.std / paper::AGGREGATE_TRIALS.sqrt();
            let label = format!("The paper's mean, {}", theirs.mean);
            let marked = Some((theirs.mean.round() as u32, label));
            self.figure(&format!("t_max-{name}"), &arm.label, |picture, rect, theme| {
                let batches = vec![HistogramRow { label: &arm.label, trials, colour: theme.trust }];
                Histograms { batches, timing: Timing::TMax, marked, is_logarithmic: false }.draw(picture, rect, theme);
            });
            let each = trials.iter().map(|trial| (trial.index + 1, trial.seed, trial.t_f, trial.t_max));
            self.csv(&format!("trials-{name}"), "trial,seed,t_f,t_max", each)?;
            let row = |whose: &str, min: u32, max: u32, mean: String, std: f64, finished: String| {
                vec![
                    format!("{}, {whose}", arm.label),
                    min.to_string(),
                    max.to_string(),
                    mean,
                    format!("{std:.2}"),
                    finished,
                ]
            };
            rows.push(row(
                "paper",
                theirs.min,
                theirs.max,
                format!("{} ± {their_margin:.1}", theirs.mean),
                theirs.std,
                "not given".into(),
            ));
            rows.push(row("ours", ours.min, ours.max, mean_with_margin(&ours), ours.std, finished(trials)));
            data.push((
                name,
                trials.len(),
                ours.finished,
                ours.min,
                ours.max,
                ours.mean,
                ours.margin(),
                ours.std,
                (theirs.min, theirs.max, theirs.mean, theirs.std),
            ));
            let (gap, chance) = (ours.mean - theirs.mean, ours.margin().hypot(their_margin));
            let verdict = if gap.abs() <= chance { "within" } else { "**beyond**" };
            remarks.push(format!(
                "- {}: our mean is {gap:+.1} rounds from the paper's, {verdict} the ±{chance:.1} that chance allows.",
                arm.label
            ));
        }
        self.table(&["Setup", "Min", "Max", "Mean", "Std", "Finished"], rows);
        self.say(remarks.join("\n"));
        self.say("The tail of t_max is heavy, most of all on Erdős–Rényi networks, so the maximum and the standard deviation change much from seed to seed.");
        self.csv(
            "aggregate",
            "topology,trials,converged,min,max,mean,margin,std,paper_min,paper_max,paper_mean,paper_std",
            data,
        )
    }
}
