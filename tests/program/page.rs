//! `trustscope page`, with a stand-in for the program for browsers. scripts/check-web tries the real one.

use crate::{Sandbox, in_project};

/// Any interactive page can serve as the program for another.
const PROGRAM: &str = "tests/frozen/course.html";

#[test]
fn the_program_is_asked_for_and_then_remembered() {
    let sandbox = Sandbox::new();
    sandbox.refuses("page lesson-4 -o a.html", 1, "scripts/package web");
    assert!(!sandbox.path("a.html").exists());
    sandbox.bring(PROGRAM);
    assert!(sandbox.run("page lesson-4 -o a.html --program course.html").contains("opens at the start of the lesson"));
    sandbox.run("page lesson-4 -o b.html");
    assert_eq!(sandbox.read("a.html"), sandbox.read("b.html"));
}

#[test]
fn a_download_takes_the_program_that_lies_beside_it() {
    // A hard link is quicker than a copy, and must be on the same disk.
    let download = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let program = download.path().join(std::path::Path::new(crate::OWN_BUILD).file_name().unwrap());
    std::fs::hard_link(crate::OWN_BUILD, &program).unwrap();
    std::fs::copy(in_project(PROGRAM), download.path().join("trustscope.html")).unwrap();
    assert!(Sandbox::running(program).run("page hidden-liar -o a.html").starts_with("Wrote a.html"));
}

#[test]
fn a_page_runs_as_the_scene_that_it_was_made_of() {
    let sandbox = Sandbox::new();
    sandbox.bring(PROGRAM);
    sandbox.bring("tests/frozen/version-1.ron");
    sandbox.run("page version-1.ron -o a.html --program course.html");
    assert_eq!(sandbox.json("run a.html --rounds 40"), sandbox.json("run version-1.ron --rounds 40"));
    assert!(sandbox.run("page course.html -o b.html").contains("a course of 2 scenes"));
}

#[test]
fn each_refusal_names_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.bring(PROGRAM);
    sandbox.run("handout lesson-1 -o handout.html");
    for (arguments, cause) in [
        ("page lesson-1 -o a.txt --program course.html", "written as .html"),
        ("page lesson-1 -o a.html --program handout.html", "not the program for browsers"),
        ("page lesson-1 -o a.html --program gone.html", "gone.html"),
        ("page lesson-1 -o course.html --program course.html", "named twice"),
        ("page handout.html -o a.html --program course.html", "holds no scene"),
    ] {
        sandbox.refuses(arguments, 1, cause);
    }
    assert_eq!(sandbox.files("."), ["course.html", "handout.html"]);
}
