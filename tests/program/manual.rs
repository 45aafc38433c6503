//! The commands, scenes and links in the README and in docs/ are run and followed.

use std::path::PathBuf;

use crate::{Sandbox, in_project};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = in_project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    docs.chain([in_project("README.md")])
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap().replace('\r', "")))
        .collect()
}

/// A block whose first line is a comment with a file's name is that file, for the commands that follow on the page.
#[test]
fn every_example_works() {
    let (mut commands, mut scenes) = (0, 0);
    for (_, page) in pages() {
        let sandbox = Sandbox::new();
        std::fs::create_dir_all(sandbox.path("docs/images")).unwrap();
        // The real program for browsers takes twenty minutes to build, so a page without one stands in.
        std::fs::create_dir(sandbox.path("dist")).unwrap();
        std::fs::copy(in_project("tests/frozen/course.html"), sandbox.path("dist/trustscope.html")).unwrap();
        for (language, block) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
            if language == "sh" {
                for arguments in block.lines().filter_map(|line| line.split(" #").next()?.strip_prefix("trustscope ")) {
                    let first = arguments.split(' ').next().unwrap();
                    let opens_window = !sandbox.run("--help").contains(&format!("\n  {first} "));
                    sandbox.run(&if opens_window { format!("check {first}") } else { arguments.into() });
                    commands += 1;
                }
            } else if language == "ron" || language == "csv" {
                let name = block.lines().next().unwrap().trim_start_matches(['/', '#', ' ']);
                sandbox.write(name, block);
                if language == "ron" {
                    sandbox.run(&format!("record {name} -o check.gif --size 32x32 --fps 1"));
                    scenes += 1;
                }
            }
        }
    }
    assert!(commands >= 15 && scenes >= 3, "{commands} commands and {scenes} scenes");
}

#[test]
fn every_link_leads_to_a_file_and_the_opening_gif_is_small() {
    for (path, page) in pages() {
        for target in
            page.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()).filter(|it| !it.contains("://"))
        {
            assert!(path.parent().unwrap().join(target).exists(), "{}: {target}", path.display());
        }
    }
    assert!(in_project("docs/images/story.gif").metadata().unwrap().len() < 3_000_000);
}
