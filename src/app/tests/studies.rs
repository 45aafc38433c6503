//! The other rules in the window, trials of several worlds, sweeps, and all that is exported of them.

use std::fs;

use super::*;
use crate::app::experiments::Experiments;
use crate::app::open_and_save::ReadFile;
use crate::protocol::EvidenceRule;
use crate::scene::{Phase, builtin};
use crate::view::{Following, Selection};

impl Window {
    fn choose_rule(&mut self, label: &str) {
        self.click("Build");
        if !self.says("Add it all up") {
            self.harness.get_by_label("Rule for judging senders").click_accesskit();
            self.settle();
        }
        self.harness.get_by_label(label).click_accesskit();
        self.settle();
    }

    pub(super) fn open_experiments_with_few_trials(&mut self) {
        self.run(Command::Experiments);
        self.settle();
        self.fill("Trials", "30");
    }

    /// Goes through these controls, gives a path with this name, and returns what was written.
    fn exported_by(&mut self, labels: &[&str], name: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        for label in labels {
            self.click(label);
        }
        self.fill("Path", &folder.path().join(name).to_string_lossy());
        fs::read_to_string(folder.path().join(name)).unwrap()
    }

    fn labels_of_arms(&self) -> Vec<String> {
        let arms = &self.get::<Experiments>().shown_trials().unwrap().study.arms;
        arms.iter().map(|arm| arm.label_on_screen.clone()).collect()
    }
}

#[test]
fn a_rule_is_chosen_in_one_place_withholds_the_guarantee_and_is_undone() {
    let mut window = Window::open("sleeper");
    assert!(window.says("guaranteed to end right"));
    window.choose_rule("Let old evidence fade");
    assert!(window.says("do not cover evidence that fades") && !window.says("guaranteed"));
    window.fill("Share kept at each hint (λ)", "1.5");
    assert!(window.says("above 0 and at most 1, not 1.5"));
    assert_eq!(window.scene().setup.rules.evidence_rule, EvidenceRule::Forgetting(0.97));
    window.control(Key::Z);
    assert_eq!(window.scene().setup.rules.evidence_rule, EvidenceRule::Sum);
}

#[test]
fn comparing_is_explained_by_its_own_numbers_and_never_by_the_sign_of_a_sum() {
    let mut window = Window::open("puzzle-attacker");
    window.seek(60);
    window.act(ViewChange::Select(Selection::Opinion("A".into(), "m1".into())));
    window.settle();
    let verdict = window.state().verdict((window.agent("m1"), window.agent("A"))).unwrap();
    let mean = format!("{:.3}", 0.5 + verdict.tally.beta / 61.0);
    assert!(window.says("another sender's only begins at") && window.draws(&mean) && window.draws("Mean hint"));
    for phase in [Phase::Observe, Phase::Trust] {
        window.act(ViewChange::Follow(Some(Following { agent: "A".into(), phase })));
        window.settle();
        assert!(window.draws(&mean) && !window.draws("below 0"), "{phase:?}");
    }
}

#[test]
fn two_worlds_are_tried_on_the_same_seeds_and_their_difference_is_told() {
    let mut window = Window::open("sleeper");
    window.choose_rule("Compare the senders");
    window.run(Command::SideBySide);
    window.open_experiments_with_few_trials();
    window.click("Run trials of these worlds");
    assert_eq!(window.labels_of_arms(), ["Comparing, ξ = 0.12", "Adding up"]);
    assert!(window.says("rounds later than “Comparing, ξ = 0.12”, from"));

    let trials = window.exported_by(&["Export", "Every trial as CSV…"], "trials.csv");
    assert!(trials.starts_with("trial,seed,t_f,t_max,rounds_run,right_from,batch\n"));
    let seeds: Vec<&str> = trials.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()).collect();
    assert!(seeds.len() == 60 && seeds[..30] == seeds[30..]);
    assert_eq!(window.exported_by(&["Export", "The summaries as CSV…"], "summary.csv").lines().count(), 3);
    let chart = window.exported_by(&["File", "Export ⏵", "This chart as SVG…"], "chart.svg");
    assert!(chart.contains("Adding up") && chart.contains("Round from which all is learned"));
}

#[test]
fn another_file_is_tried_under_each_rule_and_unfinished_trials_are_counted() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("=hidden <b>.ron");
    builtin::scene("hidden-liar").unwrap().write(&path).unwrap();
    let mut window = Window::open("sleeper");
    window.open_experiments_with_few_trials();
    window.act(ReadFile::OtherWorld(path));
    window.settle();
    window.click("Under each of the three rules");
    window.click("Run trials of these worlds");
    assert_eq!(window.labels_of_arms().len(), 6);
    assert!(window.says("0 of 30 trials finished in both") && window.draws("30 did not finish"));
    assert!(window.says("the last edit or waking is in round 200 in “A ring with a sleeper”, and in round 0 in"));
    let numbers = window.exported_by(&["Export", "This chart's numbers as CSV…"], "numbers.csv");
    assert!(numbers.contains("\"'=hidden <b>, adding up\",,,30\n"), "{numbers}");
    assert!(window.exported_by(&["Export", "This chart as SVG…"], "chart.svg").contains("&lt;b&gt;"));

    window.click("Sweep one parameter");
    window.fill("Values", "0.1");
    window.click("Run the sweep");
    assert_eq!(
        window.labels_of_arms()[..2],
        ["A ring with a sleeper, adding up, ½ ± 0.1", "A ring with a sleeper, fading, λ = 0.97, ½ ± 0.1"]
    );
}

#[test]
fn a_sweep_has_a_curve_for_each_world_and_earlier_results_stay_until_they_are_dismissed() {
    let mut window = Window::open("sleeper");
    window.choose_rule("Let old evidence fade");
    window.run(Command::SideBySide);
    window.open_experiments_with_few_trials();
    window.click("Run trials of these worlds");
    window.click("Sweep one parameter");
    window.click("Parameter");
    window.click("Share of evidence kept (λ)");
    window.fill("Values", "0.99 2");
    window.click("Run the sweep");
    assert!(window.says("at most 1, not 2"));
    window.fill("Values", "0.99 0.98");
    window.click("Run the sweep");
    let labels = ["Fading, λ = 0.98", "Adding up, unchanged", "Fading, λ = 0.99", "Adding up, unchanged"];
    assert_eq!(window.labels_of_arms(), labels);
    let numbers = window.exported_by(&["Export", "This chart's numbers as CSV…"], "numbers.csv");
    let means: Vec<f64> = numbers.lines().skip(1).map(|row| row.split(',').nth(2).unwrap().parse().unwrap()).collect();
    assert!(means[0] < means[2] && means[2] == means[3], "adding up has no λ: {numbers}");

    let labels = ["Export", "This chart as a figure for print…", "Logarithmic y axis", "Export as SVG"];
    let figure = window.exported_by(&labels, "figure.svg");
    assert!(figure.contains("width=\"89mm\"") && figure.contains(">Fading<") && figure.contains(">1,000<"));

    window.click("1. Fading");
    assert_eq!(window.labels_of_arms().len(), 2);
    window.click("Dismiss these results");
    assert_eq!(window.labels_of_arms().len(), 4);
    window.click("Dismiss these results");
    assert!(window.says("One run is an anecdote"));
}
