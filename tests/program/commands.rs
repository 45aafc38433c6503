//! The names, fields and exit codes that scripts rely on.

use serde_json::json;

use crate::Sandbox;

#[test]
fn every_built_in_scene_is_listed_and_runs() {
    let sandbox = Sandbox::new();
    let scenes = sandbox.json("scenes");
    assert_eq!(scenes[0], json!({"name": "welcome", "title": "Welcome", "lesson": false}));
    let files = crate::in_project("scenes").read_dir().unwrap().count();
    assert_eq!(scenes.as_array().unwrap().len(), files);
    for scene in scenes.as_array().unwrap() {
        assert_eq!(sandbox.json(&format!("run {} --rounds 5", scene["name"].as_str().unwrap()))["rounds"], 5);
    }
}

#[test]
fn a_generated_scene_meets_the_assumptions_and_follows_its_seed() {
    let sandbox = Sandbox::new();
    for (file, seed) in [("a.ron", 4), ("b.ron", 4), ("c.ron", 5)] {
        sandbox.run(&format!("generate erdos-renyi --legitimate 10 --malicious 15 --seed {seed} -o {file}"));
    }
    assert!(sandbox.read("a.ron") == sandbox.read("b.ron") && sandbox.read("a.ron") != sandbox.read("c.ron"));
    let check = sandbox.json("check a.ron");
    assert_eq!(
        [&check["agents"], &check["strongly_connected"], &check["unobserved"], &check["repair"]],
        [&json!(25), &json!(true), &json!([]), &json!([])]
    );
    assert_ne!(sandbox.json("run a.ron --rounds 9"), sandbox.json("run a.ron --rounds 9 --seed 77"));
}

#[test]
fn a_field_has_a_radio_and_no_option_of_drawn_links() {
    let sandbox = Sandbox::new();
    sandbox.run("generate field --legitimate 10 --malicious 15 --patrol -o field.ron");
    let check = sandbox.json("check field.ron");
    assert!(check["agents"] == 25 && check["unobserved"] == json!([]) && check["lap"]["rounds"].as_u64() > Some(1));
    for (options, cause) in [("field --attach 0.5", "--attach does not apply"), ("cyclic --patrol", "is for a field")] {
        let output = sandbox.output(&format!("generate {options} --legitimate 3 --malicious 3 -o refused.ron"));
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}

#[test]
fn check_judges_a_patrol_in_its_round_and_over_a_lap() {
    let sandbox = Sandbox::new();
    let [at_home, away] = [0, 22].map(|round| sandbox.json(&format!("check patrol --round {round}")));
    assert_eq!(
        [&at_home["unobserved"], &away["unobserved"], &at_home["repair"]],
        [&json!(["m1"]), &json!([]), &json!([])]
    );
    assert_eq!(away["lap"], json!({"rounds": 44, "strongly_connected": true, "unobserved": []}));
    assert!(sandbox.run("check patrol").contains("Over one lap of 44 rounds"));
}

#[test]
fn hints_that_were_measured_out_of_range_are_counted_and_left_out() {
    let sandbox = Sandbox::new();
    let heard = "round,observer,sender,alpha\n20,A,m1,0.1\n";
    sandbox.write("heard.csv", heard);
    sandbox.write("all.csv", format!("{heard}3,A,m1,0.9\n4,A,m1,0.9\n"));
    let [heard, all] =
        ["heard", "all"].map(|it| sandbox.output(&format!("run patrol --rounds 20 --observations {it}.csv")));
    assert!(all.status.success() && all.stdout == heard.stdout && heard.stderr.is_empty());
    assert!(String::from_utf8_lossy(&all.stderr).contains("2 measured hints are left out"));
}

#[test]
fn check_reports_a_broken_assumption_and_still_succeeds() {
    let sandbox = Sandbox::new();
    let expected = json!({"agents": 4, "links": 5, "strongly_connected": true, "unobserved": ["m1"], "hops_max": null,
                          "contraction_index_max": null, "repair": [["m1", "A"]]});
    assert_eq!(sandbox.json("check hidden-liar"), expected);
    assert!(sandbox.run("check hidden-liar --subjects").contains("✗ Assumption 1.2  no honest agent hears m1"));
    sandbox.bring("tests/frozen/version-1.ron");
    assert_eq!(
        [4, 5].map(|round| sandbox.json(&format!("check version-1.ron --round {round}"))["unobserved"].clone()),
        [json!(["m1"]), json!([])]
    );
}

#[test]
fn explain_gives_shares_that_add_up() {
    let explained = Sandbox::new().json("explain welcome --observer F --subject C --round 12");
    let sources = explained["sources"].as_array().unwrap();
    let total = |field| sources.iter().map(|source| source[field].as_f64().unwrap()).sum::<f64>();
    assert!(
        (total("weight") - 1.0).abs() < 1e-9
            && (total("contribution") - explained["opinion"].as_f64().unwrap()).abs() < 1e-6
    );
    assert!(sources.iter().all(|source| (source["kind"] == "initial") == source["agent"].is_null()));
}

#[test]
fn trials_are_summarised_and_listed_alike_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    let [one, three] = [1, 3].map(|threads| {
        sandbox.json(&format!(
            "trials cyclic --legitimate 6 --malicious 9 --trials 30 --threads {threads} --csv {threads}.csv"
        ))
    });
    assert_eq!((&one, sandbox.read("1.csv")), (&three, sandbox.read("3.csv")));
    assert!(
        one["converged"] == 30 && ["min", "max", "mean", "std"].iter().all(|field| one["t_max"][field].is_number())
    );
    let table = sandbox.read("1.csv");
    let row: Vec<&str> = table.lines().nth(7).unwrap().split(',').collect();
    sandbox.run(&format!("generate cyclic --legitimate 6 --malicious 9 --seed {} -o again.ron", row[1]));
    assert_eq!(sandbox.json("run again.ron")["t_max"].to_string(), row[3]);
    assert_eq!(
        sandbox.json("trials hidden-liar --trials 4 --rounds 9"),
        json!({"trials": 4, "converged": 0, "t_max": null, "rounds_run": 40})
    );
}

#[test]
fn right_from_stays_where_t_max_follows_a_late_edit() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "late.ron",
        r#"Scene(agents: [(name: "a"), (name: "b"), (name: "m", role: Malicious(Invert))],
            links: [("a", "b"), ("b", "a"), ("m", "a")],
            events: [(round: 200, edit: SetRole("m", Malicious(Smear)))])"#,
    );
    let whole = sandbox.json("trials late.ron --trials 20 --rounds 300 --whole --csv whole.csv");
    let stopped = sandbox.json("trials late.ron --trials 20 --rounds 300");
    assert!(stopped.get("right_from").is_none() && stopped["t_max"] == whole["t_max"]);
    assert!(whole["t_max"]["min"] == 200 && whole["rounds_run"] == 20 * 301 && whole["right_from"]["count"] == 20);
    assert!(whole["right_from"]["max"].as_u64().unwrap() < 200);

    let table = sandbox.read("whole.csv");
    assert!(table.starts_with("trial,seed,t_f,t_max,rounds_run,right_from\n"));
    let row: Vec<&str> = table.lines().nth(7).unwrap().split(',').collect();
    assert_eq!(sandbox.json(&format!("run late.ron --rounds 300 --seed {}", row[1]))["right_from"].to_string(), row[5]);
    assert_eq!(sandbox.json("run hidden-liar").get("right_from"), Some(&json!(null)));
    assert_eq!(
        sandbox.json("trials hidden-liar --trials 4 --rounds 9 --whole")["right_from"],
        json!({"count": 0, "min": null, "max": null, "mean": null, "std": null})
    );
}

#[test]
fn check_tells_what_a_later_edit_does_to_the_guarantee() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "late.ron",
        r#"Scene(agents: [(name: "a")], events: [(round: 40, edit: AddAgent((name: "m", role: Malicious(Invert))))])"#,
    );
    let text = String::from_utf8(sandbox.output("check late.ron").stdout).unwrap();
    assert!(text.contains("After the last edit, in round 40: 1 of 2 opinions may never be learned."), "{text}");
}

#[test]
fn reproduce_writes_every_file_that_its_report_links_to() {
    let sandbox = Sandbox::new();
    sandbox.run("reproduce -o out");
    let report = sandbox.read("out/report.md");
    let mut linked: Vec<_> =
        report.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).chain(["report.md"]).collect();
    linked.sort_unstable();
    assert_eq!(linked, sandbox.files("out"));
    assert!(report.contains("112.8") && report.contains("58.2") && !report.contains("NaN"));
    for file in linked {
        let text = sandbox.read(&format!("out/{file}"));
        assert!(!file.ends_with(".svg") || roxmltree::Document::parse(&text).is_ok(), "{file}");
        assert!(
            !file.ends_with(".csv") || csv::Reader::from_reader(text.as_bytes()).records().all(|row| row.is_ok()),
            "{file}"
        );
    }
}

#[test]
fn a_scene_from_a_windows_editor_loads() {
    let sandbox = Sandbox::new();
    let text = "Scene(\r\nagents: [(name: \"a\"), (name: \"Zoë\", role: Malicious(Smear))],\r\n)\r\n";
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, text.chars().map(|c| c as u8).collect()] {
        sandbox.write("scene.ron", bytes);
        assert_eq!(sandbox.json("check scene.ron")["unobserved"], json!(["Zoë"]));
    }
}

#[test]
fn bad_input_is_refused_with_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.ron", "Scene(\nagents: [(name: \"a\")],\nlinks: [(\"a\", \"b\")])");
    sandbox.write("net.csv", "a,b\n");
    std::fs::File::create(sandbox.path("huge.csv")).unwrap().set_len(257 << 20).unwrap();
    for (arguments, code, cause) in [
        ("run bad.ron", 1, "bad.ron, line 3: There is no agent called \"b\""),
        ("bad.ron", 1, "bad.ron, line 3"),
        ("run welcom", 1, "Did you mean \"welcome\"?"),
        ("run welcome --rounds 99999999999", 1, "limit of 1,000,000 rounds"),
        ("run welcome --rounds many", 2, "whole number"),
        ("run welcome --opinions x.csv --metrics x.csv", 1, "named twice"),
        ("run welcome --metrics no/x.csv", 1, "does not exist"),
        ("generate cyclic --legitimate 9000 --malicious 9000 -o x.ron", 1, "limit of 10,000 agents"),
        ("generate cyclic --legitimate 5000 --malicious 5000 -o x.ron", 1, "limit of 1,000,000 links"),
        ("generate cyclic --legitimate 3 --malicious 3 --attach 0 -o x.ron", 1, "attach"),
        ("generate star --legitimate 3 --malicious 3 -o x.ron", 2, "erdos-renyi"),
        ("explain welcome --observer m1 --subject A --round 3", 1, "only honest agents have opinions"),
        ("trials cyclic --trials 0", 1, "number of trials"),
        ("import huge.csv -o x.ron", 1, "limit of 256 MiB"),
        ("import net.csv -o net.csv", 1, "named twice"),
        ("import net.csv -o x.ron --malicious z", 1, "no agent called \"z\""),
        ("record welcome -o x.avi", 1, ".mp4 or .gif"),
        ("record welcome -o no/x.gif", 1, "does not exist"),
        ("record welcome -o x.gif --size 9000x9000", 1, "limit of 3840x2160"),
        ("record welcome -o x.gif --speed 0", 1, "Speed"),
        ("snapshot welcome -o x.jpg", 1, ".png or .svg"),
    ] {
        sandbox.refuses(arguments, code, cause);
    }
    assert_eq!(sandbox.files(""), ["bad.ron", "huge.csv", "net.csv"]);
}

#[test]
fn a_snapshot_follows_an_agent_or_says_why_it_cannot() {
    let sandbox = Sandbox::new();
    for (phase, figure) in [("observe", "hint 0.41"), ("trust", "−0.56"), ("send", "D says"), ("average", ">0.75<")] {
        sandbox.run(&format!("snapshot lesson-by-hand --round 3 --follow A --phase {phase} -o phase.svg"));
        assert!(sandbox.read("phase.svg").contains(figure), "{phase}");
    }
    sandbox.refuses("snapshot welcome --follow m1 -o no.svg", 1, "\"m1\" is malicious in round 0");
    sandbox.refuses("snapshot welcome --follow a -o no.svg", 1, "Did you mean \"A\"?");
    sandbox.refuses("snapshot welcome --follow A --part plot -o no.svg", 1, "must be whole or network");
    sandbox.refuses("snapshot welcome --phase trust -o no.svg", 2, "--follow");
    assert_eq!(sandbox.files("."), ["phase.svg"]);
}

#[test]
fn beside_shows_each_scene_under_its_title_with_its_own_count() {
    let sandbox = Sandbox::new();
    sandbox.run("snapshot hidden-liar --beside welcome --round 9 -o both.svg");
    let picture = sandbox.read("both.svg");
    for (scene, title) in [("hidden-liar", "The hidden liar"), ("welcome", "Welcome")] {
        let wrong = &sandbox.json(&format!("run {scene} --rounds 9"))["wrong"];
        assert!(picture.contains(title) && picture.contains(&format!(">{wrong} of ")), "{scene}");
    }
    sandbox.run("record hidden-liar --beside story --rounds 4 --size 90x160 --fps 2 -o both.gif");
    sandbox.refuses("snapshot welcome --beside nowhere -o x.svg", 1, "nowhere");
    sandbox.refuses("snapshot welcome --beside story --part matrix -o x.svg", 1, "one scene");
}

#[test]
fn describe_says_what_matters_first_stays_short_and_is_the_text_alternative_of_pictures() {
    let sandbox = Sandbox::new();
    let stdout = |arguments: &str| String::from_utf8(sandbox.output(arguments).stdout).unwrap();
    let words = stdout("describe hidden-liar --round 30");
    let summary = "Round 30. 2 of 8 opinions are wrong: A and B trust m1, whom no honest agent hears. \
                   Assumption 1.2 fails: no honest agent hears m1.";
    assert_eq!(words.lines().next(), Some(summary));
    assert!(words.contains("\nm2, a liar. Hears m1. Sends to A and B. Mean opinion of it: 0.00.\n"), "{words}");
    for round in [0, 12, 300] {
        let words = stdout(&format!("describe cyclic-40-60 --round {round}"));
        assert!(words.starts_with(&format!("Round {round}. ")) && words.split_whitespace().count() < 200, "{words}");
    }

    let marked_up = r#"Scene(agents: [(name: "<b>&"), (name: "</desc>", role: Malicious(Invert))])"#;
    sandbox.write("names.ron", marked_up);
    for scene in ["hidden-liar", "names.ron"] {
        assert!(sandbox.output(&format!("snapshot {scene} --round 30 -o {scene}.svg")).status.success());
        let svg = sandbox.read(&format!("{scene}.svg"));
        let document = roxmltree::Document::parse(&svg).unwrap();
        let text_of = |tag| document.root_element().children().find(|it| it.has_tag_name(tag)).unwrap().text().unwrap();
        assert_eq!(
            format!("{}\n{}\n", text_of("title"), text_of("desc")),
            stdout(&format!("describe {scene} --round 30"))
        );
    }

    assert!(sandbox.output("handout lesson-4 -o handout.html").status.success());
    let handout = sandbox.read("handout.html");
    let pages: Vec<&str> = handout.split("<section>").skip(1).collect();
    assert!(pages[0].contains("<title>Round 0. Not all opinions are right: A and B trust m1 and m2.</title>"));
    assert!(pages.iter().all(|page| page.contains("role=\"img\"") && page.contains("<title>Round ")));
    assert_eq!(sandbox.output("describe hidden-liar --round 2000000").status.code(), Some(1));
}
