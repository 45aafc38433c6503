//! The real window under Xvfb, driven by real pointer and key events.

use std::collections::HashMap;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::time::Duration;

use serde_json::json;

use crate::desktop::{Desktop, Manager, point, wait_for};
use crate::tool;

/// The variables that tell where the drivers are listed.
const VULKAN_DRIVERS: [&str; 2] = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"];
const OPENGL_DRIVERS: &str = "__EGL_VENDOR_LIBRARY_FILENAMES";

/// How often each gesture is tried. The variable makes it a longer trial.
fn tries(usual: u32) -> u32 {
    std::env::var("TRUSTSCOPE_HAND_TRIES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn every_click_lands_after_a_rest_however_long_it_is_held() {
    for manager in [Manager::None, Manager::Openbox] {
        let mut desktop = Desktop::with(manager);
        desktop.start("hidden-liar --paused");
        let [x, y] = point(&desktop.status()["buttons"]["Step"]);
        for (round, hold) in (1..=tries(4)).zip([0.15, 0.06, 1.2, 0.3].into_iter().cycle()) {
            desktop.click_at([x + f64::from(round % 5) * 3.0, y - f64::from(round % 3) * 4.0], hold);
            desktop.until(&format!("round {round} under {manager:?}"), |status| status["round"] == round);
        }
    }
}

#[test]
fn every_sloppy_drag_makes_its_link() {
    for manager in [Manager::None, Manager::Openbox] {
        let mut desktop = Desktop::with(manager);
        desktop.start("hidden-liar --paused");
        for attempt in 0..tries(5) {
            let status = desktop.status();
            let radius = status["radius"].as_f64().unwrap();
            let beside = |name: &str, radii: f64, angle: f64| {
                let [x, y] = point(&status["agents"][name]["at"]);
                [x + radii * radius * angle.cos(), y + radii * radius * angle.sin()]
            };
            // From m1's middle out to its yellow ring, to anywhere up to 10 pixels beside A.
            let angle = 2.4 * f64::from(attempt);
            desktop.drag(
                beside("m1", 0.425 * f64::from(attempt % 5), angle),
                beside("A", 0.43 * f64::from(attempt % 4), -angle),
            );
            desktop.until("the link", |status| status["edits"] == json!([[0, "Link m1 → A"]]));
            desktop.until("m1 to be back", |now| now["agents"]["m1"]["at"] == status["agents"]["m1"]["at"]);
            desktop.xdotool("key ctrl+z");
            desktop.until("the undo", |status| status["edits"] == json!([]));
        }
    }
}

#[test]
fn a_presentation_goes_on_when_its_screen_is_unplugged() {
    for manager in [Manager::None, Manager::Openbox] {
        let mut desktop = Desktop::with(manager);
        desktop.start("lesson-4");
        desktop.move_to([500.0, 300.0]);
        desktop.xdotool("key F5");
        desktop.until("presenter mode", |status| status["presenting"] == true);
        desktop.on_display("xrandr", "--fb 1280x720 --output screen --off");
        // This makes winit read the screens again. It watches its own window for that, and not the root.
        let window = desktop.xdotool("search --onlyvisible --class trustscope");
        let change = format!("-id {} -f RESOURCE_MANAGER 8s -set RESOURCE_MANAGER Xft.dpi:96", window.trim());
        desktop.on_display("xprop", &change);
        desktop.xdotool("sleep 1 key Right");
        desktop.until("the next page", |status| status["page"] == 2 && status["waiting"] == true);
        desktop.xdotool("key Left");
        desktop.until("the page before", |status| status["page"] == 1);
    }
}

#[test]
fn with_two_screens_the_lecturer_has_the_notes_and_they_can_be_swapped_or_unplugged() {
    let mut desktop = Desktop::on_screen("2048x768x24", Manager::None);
    desktop.on_display("xrandr", "--setmonitor *left 1024/270x768/200+0+0 screen");
    desktop.on_display("xrandr", "--setmonitor right 1024/270x768/200+1024+0 none");
    desktop.manage();
    desktop.start("lesson-4");
    // Each is the left edge of a window, if it is open.
    let wait_for_places = |slide: Option<&str>, notes: Option<&str>| {
        wait_for("the windows' places", || {
            let listed = Command::new("wmctrl").arg("-lG").env("DISPLAY", &desktop.display).output().unwrap();
            let windows = String::from_utf8(listed.stdout).unwrap();
            let left_of = |title| windows.lines().find(|line| line.contains(title))?.split_whitespace().nth(2);
            (left_of("hidden liar"), left_of("Notes")) == (slide, notes)
        });
    };
    desktop.move_to([500.0, 300.0]);
    desktop.xdotool("key F5");
    wait_for_places(Some("1024"), Some("0"));
    desktop.xdotool("sleep 2 key 2 2 Return 7");
    desktop.until("the vote", |status| status["hands"] == json!([22, 7]));
    desktop.xdotool(
        "key z z z sleep 1 mousemove 150 120 sleep 1 mousedown 1 sleep 0.2 mousemove 200 150 sleep 0.2 mouseup 1",
    );
    desktop.until("the stroke on the small slide", |status| status["strokes"] == 1);
    desktop.xdotool("key shift+j");
    wait_for_places(Some("0"), Some("1024"));
    desktop.xdotool("key shift+j");
    wait_for_places(Some("1024"), Some("0"));
    desktop.on_display("xrandr", "--delmonitor right");
    wait_for_places(Some("0"), None);
    let status = desktop.status();
    assert!(status["hands"] == json!([22, 7]) && status["strokes"] == 1 && status["presenting"] == true, "{status}");
}

#[test]
fn ctrl_c_ends_a_sleeping_window_and_leaves_its_work_recoverable() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.link("m1", "A");
    desktop.xdotool("sleep 2");
    let process = desktop.program.as_ref().unwrap().0.id();
    tool(Command::new("sh").args(["-c", &format!("kill -INT {process}")]));
    assert_eq!(desktop.exit_code(), Some(130));
    desktop.start("--paused");
    desktop.click("Recover");
    desktop.until("the work", |status| status["edits"] == json!([[0, "Link m1 → A"]]));
}

/// Returns the text of all the recovery files. One may be replaced while they are read.
fn kept_work(desktop: &Desktop) -> String {
    let files = std::fs::read_dir(desktop.sandbox.path("data/trustscope/recovery")).into_iter().flatten().flatten();
    let finished = files.map(|file| file.path()).filter(|path| path.extension() == Some("ron".as_ref()));
    finished.filter_map(|path| std::fs::read_to_string(path).ok()).collect()
}

#[test]
fn a_recording_outlasts_a_shutdown_a_closed_terminal_and_a_kill() {
    let mut desktop = Desktop::new();
    // A shutdown sends both signals, one right after the other.
    for (signals, code) in [("TERM HUP", [Some(143), Some(129)]), ("KILL", [None; 2])] {
        desktop.start("hidden-liar --paused");
        desktop.move_to([500.0, 300.0]);
        desktop.xdotool("key F6");
        desktop.until("the recording", |status| !status["buttons"]["Stop"].is_null());
        desktop.link("m1", "A");
        desktop.until("the copy of the take", |_| kept_work(&desktop).contains(r#"Edit(AddLink("m1", "A"))"#));
        let process = desktop.program.as_ref().unwrap().0.id();
        tool(Command::new("sh").args(["-c", &format!("for name in {signals}; do kill -$name {process}; done")]));
        assert!(code.contains(&desktop.exit_code()), "{signals}");
        desktop.start("--paused");
        desktop.click("Recover");
        desktop.until("the take", |status| status["notices"].to_string().contains("Your recording is back"));
        desktop.xdotool("key ctrl+q");
        desktop.click("Discard");
        assert_eq!(desktop.exit_code(), Some(0));
    }
}

#[test]
fn the_system_s_file_dialog_comes_first_and_ours_only_where_there_is_none() {
    let mut desktop = Desktop::new();
    // It stands in for zenity: it notes its arguments, and is cancelled the first time.
    let zenity = desktop.sandbox.path("bin/zenity");
    std::fs::create_dir(desktop.sandbox.path("bin")).unwrap();
    let script = "#!/bin/sh\n[ -e asked ] && echo \"$PWD/chosen\" && exit\necho \"$@\" > asked\nexit 1\n";
    desktop.sandbox.write("bin/zenity", script);
    std::fs::set_permissions(&zenity, std::fs::Permissions::from_mode(0o755)).unwrap();
    desktop.start("hidden-liar --paused");
    desktop.move_to([500.0, 300.0]);
    desktop.xdotool("key ctrl+s");
    desktop.until("the question", |_| desktop.sandbox.path("asked").exists());
    desktop.xdotool("sleep 1");
    desktop.until("the cancel", |status| status["busy"] == false && status["buttons"]["Cancel"].is_null());
    assert!(desktop.sandbox.read("asked").contains("Scenes | *.ron"));
    desktop.xdotool("key ctrl+s");
    desktop.until("the file", |status| status["title"] == "chosen.ron - trustscope");

    std::fs::remove_file(zenity).unwrap();
    desktop.xdotool("key ctrl+o");
    desktop.until("our own dialog", |status| status["buttons"]["Open"].is_array());
}

#[test]
fn a_link_dragged_from_the_hidden_liar_exposes_it() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar");
    let status = desktop.until("some rounds", |status| status["round"].as_u64() > Some(10));
    assert_eq!((&status["assumption_1"], &status["agents"]["m1"]["reputation"]), (&json!(false), &json!(1.0)));
    desktop.link("m1", "A");
    desktop.until("the assumption to hold", |status| status["assumption_1"] == true);
    desktop.until("the liar to be distrusted", |status| status["agents"]["m1"]["reputation"].as_f64() < Some(0.05));
    assert!(desktop.xdotool("search --class trustscope getwindowname").starts_with("*The hidden liar"));
}

#[test]
fn the_window_has_the_colours_of_a_snapshot() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    wait_for_the_colours_of_a_snapshot(&desktop);
}

#[test]
fn without_vulkan_the_window_draws_with_opengl() {
    let mut desktop = Desktop::new();
    desktop.variables.extend(VULKAN_DRIVERS.map(|name| (name, "/missing")));
    desktop.start("hidden-liar --paused");
    wait_for_the_colours_of_a_snapshot(&desktop);
    desktop.link("m1", "A");
    desktop.until("the link", |status| status["edits"] == json!([[0, "Link m1 → A"]]));
}

#[test]
fn a_minimised_window_comes_back_to_ask_about_unsaved_work() {
    let mut desktop = Desktop::with(Manager::Openbox);
    desktop.start("hidden-liar --paused");
    desktop.link("m1", "A");
    let window = desktop.xdotool("search --onlyvisible --class trustscope");
    desktop.xdotool(&format!("windowminimize --sync {} sleep 1", window.trim()));
    desktop.on_display("wmctrl", &format!("-i -c {}", window.trim()));
    desktop.until("the window", |_| {
        desktop.on_display("xwininfo", &format!("-id {}", window.trim())).contains("IsViewable")
    });
    desktop.click("Discard");
    assert_eq!(desktop.exit_code(), Some(0));
}

/// For a window that shows hidden-liar in round 0.
pub fn wait_for_the_colours_of_a_snapshot(desktop: &Desktop) {
    desktop.sandbox.run("snapshot hidden-liar --round 0 -o still.png");
    let commonest_colours = |input: &str| {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg.current_dir(desktop.sandbox.path("")).args(input.split(' '));
        let pixels = tool(ffmpeg.args("-v error -frames:v 1 -f rawvideo -pix_fmt rgb24 -".split(' ')));
        let mut counts = HashMap::<[u8; 3], usize>::new();
        for &colour in pixels.as_chunks().0 {
            *counts.entry(colour).or_default() += 1;
        }
        let mut colours: Vec<_> = counts.keys().copied().collect();
        colours.sort_by_key(|colour| std::cmp::Reverse(counts[colour]));
        colours.truncate(6);
        colours
    };
    // The canvas, the panels and a trusted agent.
    let expected = &commonest_colours("-i still.png")[..3];
    desktop.until("the colours", |_| {
        let shown = commonest_colours(&format!("-f x11grab -video_size 1280x720 -i {}", desktop.display));
        let is_alike = |a: &[u8; 3], b: &[u8; 3]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= 1);
        expected.iter().all(|colour| shown.iter().any(|other| is_alike(colour, other)))
    });
}

#[test]
fn the_past_can_be_scrubbed_to_edited_and_restored() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.scrub(40, 10);
    desktop.link("m1", "B");
    desktop.until("the edit", |status| status["edits"] == json!([[10, "Link m1 → B"]]));
    desktop.scrub(10, 55);
    desktop.until("another future", |status| status["agents"]["m1"]["reputation"].as_f64() < Some(0.5));
    // With no delay, Ctrl goes down and up again within one frame.
    desktop.xdotool("key --delay 0 ctrl+z");
    desktop
        .until("the old future", |status| status["edits"] == json!([]) && status["agents"]["m1"]["reputation"] == 1.0);
}

#[test]
fn a_shortcut_with_shift_works_again_after_shift_was_let_go_first() {
    let mut desktop = Desktop::new();
    desktop.start("--paused");
    desktop.move_to([500.0, 300.0]);
    for _ in 0..2 {
        desktop.xdotool("keydown ctrl keydown shift keydown equal keyup shift keyup equal keyup ctrl");
    }
    let settings = desktop.sandbox.path("config/trustscope/settings.ron");
    desktop
        .until("two steps of scale", |_| std::fs::read_to_string(&settings).is_ok_and(|it| it.contains("scale: 1.5,")));
}

#[test]
fn work_survives_a_kill() {
    let mut desktop = Desktop::new();
    desktop.start("hidden-liar --paused");
    desktop.link("m1", "A");
    let is_kept = |file: std::fs::DirEntry| file.path().extension() == Some("ron".as_ref());
    desktop.until("the recovery file", |_| {
        desktop.sandbox.path("data/trustscope/recovery").read_dir().into_iter().flatten().flatten().any(is_kept)
    });
    desktop.start("--paused");
    desktop.until("the offer", |status| status["recoverable"] == 1);
    desktop.click("Recover");
    desktop.until("the work", |status| status["edits"] == json!([[0, "Link m1 → A"]]) && status["recoverable"] == 0);
}

#[test]
fn a_paused_window_stops_drawing_and_quits_cleanly() {
    let mut desktop = Desktop::new();
    desktop.start("--paused");
    desktop.until("a second with no frame", |before| {
        std::thread::sleep(Duration::from_secs(1));
        desktop.until("a status", |_| true)["frames"] == before["frames"]
    });
    desktop.xdotool("key ctrl+q");
    assert_eq!(desktop.exit_code(), Some(0));
}

#[test]
fn no_display_and_no_adapter_get_advice() {
    let desktop = Desktop::new();
    desktop.sandbox.refuses("", 1, "There is no display");
    let missing = desktop.sandbox.path("missing");
    for (variables, advice) in [
        ([&VULKAN_DRIVERS[..], &[OPENGL_DRIVERS]].concat(), "mesa-vulkan-drivers"),
        (vec!["WAYLAND_DISPLAY"], "Cannot open a window on the display (WaylandError(Connection(NoCompositor))). "),
        (vec!["WGPU_BACKEND"], "choose from: vulkan,gl"),
    ] {
        let output = desktop.command("").envs(variables.iter().map(|name| (name, &missing))).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(advice) && !message.contains("panicked"),
            "{message}"
        );
    }
}
