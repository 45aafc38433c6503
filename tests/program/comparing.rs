//! The rules for judging senders, trials against other scenes, and figures for print.

use crate::{Sandbox, in_project};

/// Writes the specification's ring with this liar and this rule.
fn write_ring(sandbox: &Sandbox, name: &str, attack: &str, rule: &str) {
    let ring = std::fs::read_to_string(in_project("scenes/sleeper.ron")).unwrap();
    let ring = ring.replace("Sleeper(200)", attack).replace("seed: 18,", &format!("verdicts: {rule},"));
    sandbox.write(name, &ring);
}

#[test]
fn the_medians_lie_within_the_quartiles_of_the_independent_implementation() {
    const NEVER: u32 = u32::MAX;
    let sandbox = Sandbox::new();
    for (attack, quartiles) in [
        ("Invert", [9..=19, 11..=49, 7..=18]),
        ("Sleeper(200)", [392..=441, 226..=248, 271..=316]),
        ("Intermittent(0.3)", [NEVER..=NEVER, NEVER..=NEVER, 171..=624]),
    ] {
        for (rule, quartiles) in ["Sum", "Forgetting(0.97)", "Relative(0.12)"].into_iter().zip(quartiles) {
            write_ring(&sandbox, "ring.ron", attack, rule);
            sandbox.run("trials ring.ron --whole --trials 1000 --csv trials.csv");
            let time = |row: &str| row.rsplit_once(',').unwrap().1.parse().unwrap_or(NEVER);
            let mut times: Vec<u32> = sandbox.read("trials.csv").lines().skip(1).map(time).collect();
            times.sort_unstable();
            assert!(quartiles.contains(&times[500]), "{attack} under {rule}: {}", times[500]);
        }
    }
    write_ring(&sandbox, "ring.ron", "Invert", "Forgetting(0.9)");
    let share = sandbox.json("trials ring.ron --whole --trials 200")["late_wrong_share"].as_f64().unwrap();
    assert!((0.20..0.24).contains(&share), "{share}");
}

#[test]
fn a_difference_is_the_other_scenes_time_less_the_first_ones_over_the_pairs_that_have_both() {
    let sandbox = Sandbox::new();
    write_ring(&sandbox, "fading.ron", "Sleeper(200)", "Forgetting(0.99)");
    let all = sandbox.json("trials sleeper --against fading.ron --against hidden-liar --trials 50 --csv all.csv");
    let [fading, hidden] = [0, 1].map(|index| &all["against"][index]);
    let difference = &fading["right_from_difference"];
    let [mean, low, high] = ["mean", "low", "high"].map(|field| difference[field].as_f64().unwrap());
    let by_means = fading["right_from"]["mean"].as_f64().unwrap() - all["right_from"]["mean"].as_f64().unwrap();
    assert!((mean - by_means).abs() < 1e-9 && low < mean && mean < high && high < 0.0, "{difference}");
    assert_eq!((&fading["name"], &difference["pairs"]), (&"fading.ron".into(), &50.into()));
    assert_eq!(hidden["difference"], serde_json::json!({"pairs": 0, "mean": null, "low": null, "high": null}));
    assert_eq!(sandbox.read("all.csv").lines().count(), 151);
}

#[test]
fn nothing_is_called_guaranteed_or_learned_without_a_caveat_under_a_rule_that_relapses() {
    let sandbox = Sandbox::new();
    write_ring(&sandbox, "a;=2+2.ron", "Invert", "Forgetting(0.9)");
    assert!(!sandbox.run("check a;=2+2.ron --subjects").to_lowercase().contains("guaranteed"));
    assert!(sandbox.json("check a;=2+2.ron")["unproven"].is_string());
    let said = sandbox.run("trials sleeper --against a;=2+2.ron --trials 20 --csv all.csv");
    assert!(said.contains("wrong opinions came back late"), "{said}");
    assert!(sandbox.read("all.csv").ends_with(",\"a;=2+2.ron\"\n"));
}

#[test]
fn a_parameter_out_of_range_is_refused_with_its_line_and_its_meaning() {
    let sandbox = Sandbox::new();
    for (rule, words) in [("Forgetting(1.5)", "at most 1"), ("Relative(0)", "above 0")] {
        write_ring(&sandbox, "ring.ron", "Invert", rule);
        sandbox.refuses("run ring.ron", 1, words);
        sandbox.refuses("run ring.ron", 1, "line 5");
    }
    sandbox.refuses("trials cyclic --against sleeper", 1, "compares scenes");
    sandbox.refuses("snapshot sleeper --figure 5 -o figure.svg", 1, "60 to 300 mm");
}

/// Returns the numbers that follow each occurrence of `before`.
fn numbers_after<'a>(text: &'a str, before: &'a str) -> impl Iterator<Item = f64> + 'a {
    text.split(before).skip(1).map(|rest| rest.split(['"', ' ']).next().unwrap().parse().unwrap())
}

#[test]
fn a_figure_states_its_width_and_has_no_text_under_seven_points() {
    let sandbox = Sandbox::new();
    let parts = ["whole", "network", "plot", "plot --log", "matrix", "estimates", "whole --follow A"];
    for part in parts.into_iter().chain(["whole --beside hidden-liar"]) {
        for (scene, width) in [("welcome", 89.0), ("welcome", 180.0), ("cyclic-6-9", 60.0)] {
            let command = format!("snapshot {scene} --round 40 --figure {width} --part {part} -o figure.svg");
            if part == "estimates" && width < 89.0 {
                sandbox.refuses(&command, 1, "at least 89 mm");
                continue;
            }
            sandbox.run(&command);
            let svg = sandbox.read("figure.svg");
            assert!(svg.contains(&format!(" width=\"{width}mm\"")));
            let points_per_unit = width * 72.0 / 25.4 / numbers_after(&svg, "viewBox=\"0 0 ").next().unwrap();
            let least = numbers_after(&svg, "font-size=\"").fold(f64::INFINITY, f64::min) * points_per_unit;
            assert!((7.0..9.0).contains(&least), "{scene}, {part}, {width}: {least}");
        }
    }
}
