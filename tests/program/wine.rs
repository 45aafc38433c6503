//! The Windows download under Wine. `scripts/check-platforms` builds it, and says where it is by two variables.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::desktop::{Desktop, Manager, Process, point, wait_for};
use crate::window::wait_for_the_colours_of_a_snapshot;
use crate::{OWN_BUILD, Sandbox, in_project, tool};

fn in_download(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("TRUSTSCOPE_TEST_DOWNLOAD").expect("run this by scripts/check-platforms")).join(name)
}

fn on_windows() -> Sandbox {
    let sandbox = Sandbox::new();
    assert!(sandbox.program.as_os_str() != OWN_BUILD, "run this by scripts/check-platforms");
    sandbox
}

/// Through this, a program runs on a desktop of Wine's. winit needs that, as it rejects Xvfb's display mode.
const ON_A_DESKTOP: [&str; 2] = ["explorer", "/desktop=room,1280x720"];
/// Through this, a program has nowhere to print, as after a double click.
const WITHOUT_TERMINAL: [&str; 2] = ["start", "/unix"];

fn start(desktop: &mut Desktop, through: [&str; 2], arguments: &str) {
    // Wine keeps to the display that it first had, which for the commands was none.
    Command::new("wineserver").arg("--kill").status().unwrap();
    tool(Command::new("wineserver").arg("--wait"));
    let mut wine = Command::new("wine");
    wine.args(through).arg(in_download("trustscope.exe")).args(arguments.split(' '));
    wine.current_dir(desktop.sandbox.path("")).env("DISPLAY", &desktop.display).env("TRUSTSCOPE_STATUS", "status.json");
    wine.envs(desktop.variables.clone());
    desktop.program = Some(Process(wine.spawn().unwrap()));
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn the_programs_have_the_right_kind_and_need_only_the_libraries_of_windows() {
    let system = PathBuf::from(std::env::var_os("WINEPREFIX").unwrap()).join("drive_c/windows/system32");
    for (program, kind) in [("trustscope.exe", "(Windows GUI)"), ("trustscope.com", "(Windows CUI)")] {
        let headers = tool(Command::new("x86_64-w64-mingw32-objdump").arg("-p").arg(in_download(program)));
        let headers = String::from_utf8_lossy(&headers);
        assert!(headers.contains(kind), "{program}");
        let libraries: Vec<_> = headers.lines().filter_map(|line| line.trim().strip_prefix("DLL Name: ")).collect();
        assert!(!libraries.is_empty(), "{program}");
        for library in libraries {
            let library = library.to_lowercase();
            assert!(library.starts_with("api-ms-win-") || system.join(&library).is_file(), "{program}: {library}");
        }
    }
    // An icon file ends with one of its pictures, which the program holds as it is.
    let icon = std::fs::read(in_project("assets/icon/trustscope.ico")).unwrap();
    let picture = &icon[icon.len() - 200..];
    assert!(std::fs::read(in_download("trustscope.exe")).unwrap().windows(picture.len()).any(|bytes| bytes == picture));
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn commands_print_and_give_their_exit_codes() {
    let sandbox = on_windows();
    assert!(sandbox.run("scenes").contains("hidden-liar"));
    sandbox.refuses("run missing.ron", 1, "missing.ron");
    sandbox.refuses("run --no-such-option", 2, "--no-such-option");
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn every_scene_and_model_gives_the_same_files_as_on_linux() {
    let systems = [on_windows(), Sandbox::running(OWN_BUILD)];
    let built_in = systems[1].json("scenes");
    let mut scenes: Vec<_> = built_in.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    scenes.extend(["beta.ron", "normal.ron"]);

    let frozen = std::fs::read_to_string(in_project("tests/frozen/version-1.ron")).unwrap();
    let with_models = |legitimate, malicious| {
        frozen.replace("Uniform(0.35, 0.75)", legitimate).replace("Uniform(0.25, 0.65)", malicious)
    };
    for sandbox in &systems {
        sandbox.write("beta.ron", with_models("Beta(5.5, 4.5)", "Beta(0.5, 0.8)"));
        sandbox.write("normal.ron", with_models("Normal(0.55, 0.3)", "Normal(0.45, 0.2)"));
    }
    for scene in scenes {
        let [windows, linux] = systems.each_ref().map(|sandbox| {
            let summary = sandbox.run(&format!("run {scene} --rounds 60 --opinions opinions.csv --json"));
            (summary, sandbox.read("opinions.csv"))
        });
        assert!(windows == linux, "{scene}");
    }
    let [windows, linux] = systems.each_ref().map(|sandbox| {
        sandbox.run("generate erdos-renyi --legitimate 40 --malicious 60 --seed 7 -o drawn.ron");
        sandbox.run("run drawn.ron --json")
    });
    assert_eq!(windows, linux);
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn a_file_is_replaced_under_a_path_with_spaces_and_other_alphabets() {
    let sandbox = on_windows();
    std::fs::create_dir(sandbox.path("Мои лекции")).unwrap();
    let path = "Мои лекции/信頼 λ.ron";
    sandbox.write(path, "old");
    tool(sandbox.command("generate cyclic --legitimate 6 --malicious 2 -o").arg(path.replace('/', "\\")));
    let check = tool(sandbox.command("check --json").arg(path));
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&check).unwrap()["strongly_connected"], true);
    assert_eq!(sandbox.files("Мои лекции"), ["信頼 λ.ron"]);
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn a_video_decodes_and_is_kept_even_while_its_namesake_is_held_open() {
    let sandbox = on_windows();
    let record = "record lesson-1 -o talk.mp4 --size 320x180 --fps 2";
    let decode = |name| {
        tool(
            Command::new("ffmpeg")
                .args(["-v", "error", "-xerror", "-i"])
                .arg(sandbox.path(name))
                .args(["-f", "md5", "-"]),
        )
    };
    // It stands in for a player: it has the file open until it reads a line.
    let mut holder = Command::new("wine");
    holder.args(["cmd", "/c", "set /p line= > talk.mp4"]).current_dir(sandbox.path("")).env_remove("DISPLAY");
    let mut holder = Process(holder.stdin(Stdio::piped()).spawn().unwrap());
    wait_for("the file to be opened", || sandbox.path("talk.mp4").exists());
    sandbox.refuses(record, 1, "another program has it open");
    assert_eq!(sandbox.files(""), ["talk (2).mp4", "talk (2).srt", "talk (2).vtt", "talk.mp4"]);

    holder.0.stdin.take().unwrap().write_all(b"\r\n").unwrap();
    holder.0.wait().unwrap();
    sandbox.run(record);
    assert_eq!(decode("talk.mp4"), decode("talk (2).mp4"));
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn the_window_takes_a_rested_click_and_a_drag() {
    let mut desktop = Desktop::new();
    start(&mut desktop, ON_A_DESKTOP, "hidden-liar --paused");
    desktop.wait_for_first_picture();
    let step = point(&desktop.status()["buttons"]["Step"]);
    desktop.click_at(step, 0.15);
    desktop.until("the next round", |status| status["round"] == 1);
    desktop.link("m1", "A");
    desktop.until("the link", |status| status["edits"] == json!([[1, "Link m1 → A"]]));
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn where_direct3d_fails_the_window_draws_with_opengl() {
    let mut desktop = Desktop::new();
    desktop.variables.push(("WGPU_BACKEND", "dx12,gl"));
    start(&mut desktop, ON_A_DESKTOP, "hidden-liar --paused");
    desktop.wait_for_first_picture();
    wait_for_the_colours_of_a_snapshot(&desktop);
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn a_back_end_that_opens_but_cannot_draw_is_replaced_and_leaves_no_window() {
    // Mesa's Vulkan has no format for a screen of 16 bits, which shows only at the first picture.
    let mut desktop = Desktop::on_screen("1280x720x16", Manager::None);
    start(&mut desktop, ON_A_DESKTOP, "hidden-liar");
    desktop.until("some rounds", |status| status["round"].as_u64() > Some(5));
    let count = |search| desktop.xdotool(search).lines().count();
    assert_eq!([count("search --name hidden"), count("search --onlyvisible --name hidden")], [2, 1]);
}

#[test]
#[ignore = "needs the Windows download; scripts/check-platforms runs it"]
fn without_a_terminal_an_error_at_the_start_opens_a_message_box() {
    let mut desktop = Desktop::new();
    start(&mut desktop, WITHOUT_TERMINAL, "missing.ron");
    // The main window never opens for a missing file, so this can only be the box.
    wait_for("the box", || desktop.on_display("xwininfo", "-root -tree").contains("\"trustscope\": "));
}
