use super::*;
use crate::network::Edit;
use crate::pausable::AtOnce;
use crate::testing::{all_setups, damaged, for_all, network_of};

fn refusal(text: &str) -> String {
    Scene::parse(text).unwrap_err().to_string()
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let with = |rest: &str| format!("Scene(\nagents: [(name: \"a\"), (name: \"b\")],\n{rest}\n)");
    for (rest, line, cause) in [
        ("links: [(\"a\", \"b\"),\n(\"a\", \"zed\")]", 4, "no agent called \"zed\""),
        ("links: [(\"a\", \"a\")]", 3, "cannot link to itself"),
        ("links: [(\"a\", \"b\"), (\"a\", \"b\")]", 3, "exists already"),
        ("sead: 3", 3, "sead"),
        ("seed: 3 4", 3, "xpected"),
        ("version: 2, novelty: 1", 3, "newer"),
        ("initial_opinion: 1.5", 3, "[0, 1]"),
        ("initial_opinion: NaN", 3, "[0, 1]"),
        ("observations: (legitimate: Uniform(0.8, 0.2))", 3, "from ≤ to"),
        ("events: [\n(round: 3, edit: RemoveLink(\"a\", \"b\"))]", 4, "no link"),
        ("events: [(round: 1000001, edit: RemoveAgent(\"a\"))]", 3, "limit of 1,000,000 rounds"),
        ("script: [Wait,\nSelect(\"c\")]", 4, "no agent called \"c\""),
        ("agreement: (readings: {\"a\": 100.5})", 3, "reading of \"a\" must be a number from 0 to 100, not 100.5"),
        ("agreement: (readings: {\"b\": NaN})", 3, "reading of \"b\" must be a number"),
        ("agreement: (readings: {\"b\": \"high\"})", 3, "reading of \"b\" must be a number"),
        ("agreement: (readings: {\"b\": 1, \"b\": 2})", 3, "reading of \"b\" is given twice"),
        ("agreement: (readings: {\"c\": 1})", 3, "no agent called \"c\""),
        ("agreement: (claim: -1)", 3, "claim must be a number from 0 to 100, not -1"),
        ("agreement: (claim: \"all\")", 3, "claim must be a number"),
        ("agreement: (start: 2000000)", 3, "limit of 1,000,000 rounds"),
        ("script: [Set((agreement: (claim: inf)))]", 3, "claim must be a number"),
        ("pinned: [(name: \"x\", changes: (links: [(\"a\", \"z\")]))]", 3, "no agent called \"z\""),
        ("script: [Speed(0)]", 3, "Speed"),
        ("positions: {\"c\": (0, 0)}", 3, "no agent called \"c\""),
    ] {
        let message = refusal(&with(rest));
        assert!(message.starts_with(&format!("line {line}: ")) && message.contains(cause), "{rest}: {message}");
    }
    assert!(refusal("Scene(agents: [(name: \"m\", role: Malicious(Invert))])").contains("at least one honest"));
    assert!(
        refusal(&format!("Scene(agents: [{}])", "(name: \"a\"),".repeat(10_001))).contains("limit of 10,000 agents")
    );
}

#[test]
fn what_is_saved_reads_back_the_same() {
    for_all(300, all_setups(), |setup| {
        let mut scene = Scene::new("A \"title\"\n", setup);
        scene.placement.complete(&scene.setup).at_once();
        let read = Scene::parse(&scene.to_ron().unwrap()).unwrap();
        assert_eq!((&read.setup, &read.title), (&scene.setup, &scene.title));
        assert!(scene.setup.all_names().all(|name| read.placement.get(name) == scene.placement.get(name)));
    });
    for scene in builtin::ALL.iter().map(|it| it.scene().unwrap()) {
        assert_eq!(Scene::parse(&scene.to_ron().unwrap()).unwrap(), scene);
    }
}

#[test]
fn a_damaged_scene_is_read_or_refused_with_a_cause() {
    for_all(600, damaged(builtin::scene("story").unwrap().to_ron().unwrap()), |text| match Scene::parse(&text) {
        Ok(scene) => assert!(Scene::parse(&scene.to_ron().unwrap()).is_ok()),
        Err(error) => assert!(error.to_string().len() > 10),
    });
}

#[test]
fn a_later_edit_that_no_longer_applies_is_kept_and_comes_back() {
    let cut = [Edit::RemoveLink("a".into(), "b".into())];
    let mut setup = Setup::new(network_of("a>b b>a"));
    setup.add_edits(20, &cut).unwrap();
    setup.add_edits(10, &cut).unwrap();
    assert_eq!(setup.events.iter().map(|event| event.suspended).collect::<Vec<_>>(), [false, true]);
    let mut setup = Scene::parse(&Scene::new("", setup).to_ron().unwrap()).unwrap().setup;
    setup.remove_events(0..1);
    assert_eq!(setup.last_edit(), Some(20));
}

#[test]
fn one_gesture_is_one_named_step_and_undo_finds_the_saved_state_again() {
    let scene = Scene::of_network("", network_of("a>b"));
    let seeded = |seed| Scene { setup: scene.setup.clone().with_seed(seed), ..scene.clone() };
    let mut document = Document::new(scene.clone());
    for seed in 2..9 {
        document.adjust("Seed", seeded(seed));
    }
    assert_eq!((document.undo_name(), document.is_modified()), (Some("Seed"), true));
    document.undo();
    assert_eq!((document.undo_name(), document.redo_name(), document.is_modified()), (None, Some("Seed"), false));
}

#[test]
fn measurements_read_alike_however_they_are_saved() {
    let setup = Setup::new(network_of("a>b m>b"));
    let clean = Measurements::parse("round,observer,sender,alpha\n0,b,a,0.5\n2,b,m,0.25\n", &setup).unwrap();
    assert_eq!((clean.alpha("b", "m", 2), clean.alpha("b", "m", 1), clean.last_round()), (Some(0.25), None, Some(2)));
    for text in [
        "0,b,a,0.5\n2,b,m,0.25",
        "Run 4\n\nAlpha;Sender;note;Observer;ROUND\n0,25;m;late;b;2\n;;;;\n0,5; a ;;\"b\";0\n",
        "# exported\nround\tobserver\tsender\talpha\n0\tb\ta\t5e-1\n2.0\tb\tm\t.25",
    ] {
        assert_eq!(Measurements::parse(text, &setup).unwrap(), clean, "{text}");
    }
    for (row, cause) in [
        ("1,b,a,1.2", "[0, 1]"),
        ("0,b,a,0.1", "twice"),
        ("1,a,b,0.5", "swapped"),
        ("1,b,x,0.5", "no agent"),
        ("1,b,a,0,5", "one number or two"),
    ] {
        let message = Measurements::parse(&format!("round,observer,sender,alpha\n0,b,a,0.5\n{row}\n"), &setup)
            .unwrap_err()
            .to_string();
        assert!(message.starts_with("line 3: ") && message.contains(cause), "{message}");
    }
    let scene =
        Scene::new("", Setup { rules: Rules { measurements: Some(Arc::new(clean)), ..setup.rules.clone() }, ..setup });
    assert_eq!(Scene::parse(&scene.to_ron().unwrap()).unwrap(), scene);
}

#[test]
fn renaming_reaches_every_field_and_can_be_reversed() {
    let original = Scene::parse(include_str!("../../tests/frozen/version-1.ron")).unwrap();
    for name in original.setup.all_names() {
        let mut scene = original.clone();
        scene.rename(name, &"fresh".into()).unwrap();
        let saved = scene.to_ron().unwrap();
        assert_eq!(saved.matches(&format!("\"{name}\"")).count(), 1, "only its luck keeps the name {name}: {saved}");
        assert!(scene.setup.identity(name) != scene.setup.identity(&"fresh".into()), "a newcomer has other luck");
        scene.rename(&"fresh".into(), name).unwrap();
        assert_eq!(scene, original);
    }
    for (refused, cause) in [("b", "already"), ("m8", "already"), (" ", "empty")] {
        assert!(original.clone().rename(&"a".into(), &refused.into()).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_large_network_that_awaits_its_layout_gets_none_by_being_compared() {
    use crate::network::{Recipe, Topology};
    let network = Recipe { malicious: 1, ..Recipe::paper(Topology::ErdosRenyi, 400) }.generate(1).unwrap();
    let scene = Scene::new("Unplaced", Setup::new(network));
    let network = &scene.setup.start;
    assert!(!scene.placement.is_complete(network));
    let other = Comparison::new(&scene, &scene, None).world;
    for (own, provisional) in other.placement.places(network).into_iter().zip(scene.placement.places(network)) {
        assert!(own.distance(provisional) < 0.1);
    }
}

#[test]
fn a_question_that_cannot_be_answered_is_refused_with_its_step() {
    let seven = r#"(text: "x"), "#.repeat(7);
    for (fields, cause) in [
        ("right: Choice(1)".into(), "has no choices"),
        (r#"choices: [(text: "a"), (text: "b")], right: Choice(3)"#.into(), "Choice(3) is not among them"),
        (r#"choices: [(text: "a")], right: Choice(0)"#.into(), "counted from 1"),
        (r#"choices: [(text: "a")], right: Round(5)"#.into(), "its right answer is not among them"),
        ("right: Agents([])".into(), "names no agent"),
        (format!("choices: [{seven}], right: Choice(1)"), "more than 6 choices"),
    ] {
        let error =
            refusal(&format!(r#"Scene(agents: [(name: "a")], script: [Wait, Ask((question: "Why?", {fields}))])"#));
        assert!(["Step 2 of the script", "Why?", cause].iter().all(|part| error.contains(part)), "{error}");
    }
}

#[test]
fn a_trail_whose_time_runs_backwards_or_is_no_number_is_refused() {
    for first in ["NaN", "-1", "2"] {
        let error = refusal(&format!(r#"Scene(agents: [(name: "a")], script: [Draw([({first}, 0, 0), (1, 5, 5)])])"#));
        assert!(error.contains("in rising order"), "{error}");
    }
}
