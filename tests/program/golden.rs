//! Results that are known from elsewhere, or frozen.

use std::collections::BTreeMap;

use crate::{Sandbox, in_project};

/// Asserts that the command gives the metrics that are frozen under this name.
fn assert_frozen_metrics(sandbox: &Sandbox, command: &str, name: &str) {
    sandbox.run(&format!("{command} --metrics metrics.csv"));
    let expected = std::fs::read_to_string(in_project(&format!("tests/frozen/{name}.metrics.csv"))).unwrap();
    assert!(sandbox.read("metrics.csv").lines().eq(expected.lines()), "{name}");
}

/// By all that stands before the last cell.
fn last_cells(table: &str) -> BTreeMap<&str, f64> {
    table
        .lines()
        .skip(1)
        .map(|row| row.rsplit_once(',').unwrap())
        .map(|(key, opinion)| (key, opinion.parse().unwrap()))
        .collect()
}

/// Compares `ours.csv` with the case's own opinions.
fn assert_same_opinions(sandbox: &Sandbox, case: &str) {
    let tables = [sandbox.read("ours.csv"), sandbox.read(&format!("{case}.opinions.csv"))];
    let (ours, theirs) = (last_cells(&tables[0]), last_cells(&tables[1]));
    assert!(ours.keys().eq(theirs.keys()), "{case}");
    for (key, opinion) in ours {
        assert!((opinion - theirs[key]).abs() < 1e-5, "{case}: {key}: {opinion} against {}", theirs[key]);
    }
}

#[test]
fn runs_and_checks_match_the_independent_implementation() {
    for case in ["ring", "broken-ring", "edits", "hidden-liar", "hidden-liar-from-zero"] {
        let sandbox = Sandbox::new();
        for ending in ["ron", "json", "observations.csv", "opinions.csv"] {
            sandbox.bring(&format!("tests/golden/{case}.{ending}"));
        }
        let expected: serde_json::Value = serde_json::from_str(&sandbox.read(&format!("{case}.json"))).unwrap();
        let run = sandbox
            .json(&format!("run {case}.ron --rounds 50 --observations {case}.observations.csv --opinions ours.csv"));
        for field in ["rounds", "t_f", "t_max", "wrong"] {
            assert_eq!(run[field], expected["run"][field], "{case}: {field}");
        }
        assert!((run["mse"].as_f64().unwrap() - expected["run"]["mse"].as_f64().unwrap()).abs() < 1e-6);

        assert_same_opinions(&sandbox, case);

        let check = sandbox.json(&format!("check {case}.ron --subjects"));
        for (field, value) in expected["check"].as_object().unwrap() {
            assert_eq!(&check[field], value, "{case}: {field}");
        }
    }
}

#[test]
fn the_other_rules_match_the_independent_implementation() {
    for case in ["forgetting", "relative"] {
        let sandbox = Sandbox::new();
        for ending in ["ron", "observations.csv", "opinions.csv"] {
            sandbox.bring(&format!("tests/golden/verdicts/{case}.{ending}"));
        }
        sandbox.run(&format!("run {case}.ron --rounds 100 --observations {case}.observations.csv --opinions ours.csv"));
        assert_same_opinions(&sandbox, case);
    }
}

#[test]
fn radio_worlds_match_the_independent_implementation() {
    for case in ["patrol", "patrol-forgetful", "edits"] {
        let sandbox = Sandbox::new();
        for ending in ["ron", "observations.csv", "opinions.csv"] {
            sandbox.bring(&format!("tests/golden/radio/{case}.{ending}"));
        }
        sandbox.run(&format!("run {case}.ron --rounds 100 --observations {case}.observations.csv --opinions ours.csv"));
        assert_same_opinions(&sandbox, case);
    }
}

#[test]
fn a_radio_world_replays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/radio.ron");
    assert_frozen_metrics(&sandbox, "run radio.ron --rounds 60", "radio");
    let output = sandbox.output("handout radio.ron -o radio.html");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert!(
        ["Range 150", "A hears m1", "With drawn links"].iter().all(|label| sandbox.read("radio.html").contains(label))
    );
}

#[test]
fn a_version_1_scene_replays_as_it_always_has() {
    let scene = std::fs::read_to_string(in_project("tests/frozen/version-1.ron")).unwrap();
    let uniform = "legitimate: Uniform(0.35, 0.75), malicious: Uniform(0.25, 0.65)";
    let sandbox = Sandbox::new();
    for (name, models) in [
        ("beta-normal", "legitimate: Beta(5.5, 4.5), malicious: Normal(0.45, 0.2)"),
        ("bernoulli-beta", "legitimate: Bernoulli(0.7), malicious: Beta(0.5, 0.8)"),
        ("version-1", uniform),
    ] {
        sandbox.write("scene.ron", scene.replace(uniform, models));
        assert_frozen_metrics(&sandbox, "run scene.ron --rounds 40", name);
    }
    sandbox.run("record scene.ron -o scene.gif --size 64x36 --fps 2");
    assert!(sandbox.read("scene.srt").contains("Three"));
}

#[test]
fn a_scene_with_the_other_rules_replays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/judging.ron");
    assert_frozen_metrics(&sandbox, "run judging.ron --rounds 60", "judging");
    let output = sandbox.output("record judging.ron -o judging.gif --size 160x90 --fps 2");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_scene_with_renamed_agents_replays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/renamed.ron");
    assert_frozen_metrics(&sandbox, "run renamed.ron --rounds 20", "renamed");
}

#[test]
fn a_script_that_follows_and_explains_plays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/followed.ron");
    sandbox.run("record followed.ron -o followed.gif --size 160x90 --fps 2");
    let subtitles = sandbox.read("followed.srt");
    assert!(subtitles.contains("00:00:03,000 --> 00:00:04,000") && subtitles.contains("Its sources"), "{subtitles}");
}

#[test]
fn a_scene_with_pinned_runs_and_comparisons_plays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/compared.ron");
    let output = sandbox.output("record compared.ron -o compared.gif --size 160x90 --fps 2");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    assert!(sandbox.read("compared.srt").contains("00:00:07,200 --> 00:00:09,200"));
    sandbox.run("snapshot compared.ron --round 20 --part plot -o plot.svg");
    assert!(["Found early", "Strangers"].iter().all(|name| sandbox.read("plot.svg").contains(name)));
}

#[test]
fn estimates_match_the_independent_implementation() {
    for case in ["ring", "edits", "late-start", "hidden-thief", "thief-found"] {
        let sandbox = Sandbox::new();
        for ending in ["ron", "json", "observations.csv", "estimates.csv"] {
            sandbox.bring(&format!("tests/golden/agreement/{case}.{ending}"));
        }
        let expected: serde_json::Value = serde_json::from_str(&sandbox.read(&format!("{case}.json"))).unwrap();
        let found = sandbox
            .json(&format!("agree {case}.ron --rounds 70 --observations {case}.observations.csv --estimates ours.csv"));
        let mut paths = vec!["/rounds".to_owned(), "/target".into()];
        for method in ["plain", "wmsr", "trusted", "ledger"] {
            paths.extend(["min", "max", "error"].map(|field| format!("/methods/{method}/{field}")));
        }
        for path in paths {
            let [ours, theirs] = [&found, &expected].map(|json| json.pointer(&path).unwrap().as_f64().unwrap());
            assert!((ours - theirs).abs() < 1e-4, "{case}{path}: {ours} against {theirs}");
        }
        let tables = [sandbox.read("ours.csv"), sandbox.read(&format!("{case}.estimates.csv"))];
        let (ours, theirs) = (last_cells(&tables[0]), last_cells(&tables[1]));
        assert!(tables[0].starts_with("round,method,agent,estimate\n") && ours.keys().eq(theirs.keys()), "{case}");
        for (key, estimate) in ours {
            assert!((estimate - theirs[key]).abs() < 1e-4, "{case}: {key}: {estimate} against {}", theirs[key]);
        }
    }
}

#[test]
fn a_scene_that_agrees_on_a_value_replays_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/agreeing.ron");
    sandbox.run("agree agreeing.ron --rounds 12 --estimates estimates.csv");
    let expected = std::fs::read_to_string(in_project("tests/frozen/agreeing.estimates.csv")).unwrap();
    assert!(sandbox.read("estimates.csv").lines().eq(expected.lines()));
    sandbox.run("record agreeing.ron -o agreeing.gif --size 160x90 --fps 2");
}

#[test]
fn a_script_from_the_editor_skips_what_it_cannot_do_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/edited.ron");
    let output = sandbox.output("record edited.ron -o edited.gif --size 160x90 --fps 2");
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("Step 4 of the script is left out")
    );
    assert!(sandbox.read("edited.srt").contains("00:00:03,965 --> 00:00:07,365\nNobody."));
    assert!(sandbox.run("handout edited.ron -o edited.html --no-answers").contains("2 pages"));
}

#[test]
fn a_script_with_topics_details_and_formulas_shows_them_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/calm.ron");
    let output = sandbox.output("handout calm.ron -o calm.html");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let labels =
        ["think of m1", "decides, for $5.", "Hints about m1", "opinion of m1", "Liar (malicious)", "thinks of B"];
    let labels_on = |page: &str| Vec::from_iter((0..labels.len()).filter(|&label| page.contains(labels[label])));
    // What is drawn comes after the picture's text alternative.
    let drawn_on = |page: &str| labels_on(page.split_once("</desc>").unwrap().1);
    let pages = Vec::from_iter(sandbox.read("calm.html").split("<section>").skip(1).map(drawn_on));
    assert_eq!(pages, [&[0, 1][..], &[0, 1, 2], &[0, 1, 3, 4], &[1, 4, 5]]);
}

#[test]
fn a_script_that_chooses_the_curves_and_marks_shows_them_as_it_always_has() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/viewed.ron");
    let output = sandbox.output("handout viewed.ron -o viewed.html");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let labels = ["Critical link", "Before the change", "Of the script", "Of the scene"];
    let labels_on = |page: &str| Vec::from_iter(labels.into_iter().filter(|label| page.contains(label)));
    let pages = Vec::from_iter(sandbox.read("viewed.html").split("<section>").skip(1).map(labels_on));
    assert_eq!(pages, [&labels[..3], &labels[3..], &[]]);
}
