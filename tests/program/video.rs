//! Videos and pictures, decoded by ffmpeg.

use std::process::Command;

use crate::{Sandbox, tool};

const SCENE: &str = r#"Scene(
    agents: [(name: "a"), (name: "b"), (name: "m", role: Malicious(Invert))],
    links: [("a", "b"), ("b", "a")],
    script: [Hide(Plot), Pause(1), Caption("Now <m> is exposed"), Edit(AddLink("m", "a")), Caption(""), Speed(10), PlayTo(18)],
)"#;
const SIZE: (usize, usize) = (480, 270);

fn frames(sandbox: &Sandbox, file: &str) -> Vec<Vec<u8>> {
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-xerror", "-i"]).arg(sandbox.path(file)).args([
        "-fps_mode",
        "passthrough",
        "-sws_flags",
        "accurate_rnd+full_chroma_int",
    ]);
    tool(ffmpeg.args(["-f", "rawvideo", "-pix_fmt", "rgb24", "-"])).chunks(3 * SIZE.0 * SIZE.1).map(Vec::from).collect()
}

fn probe(sandbox: &Sandbox, file: &str, entries: &str) -> String {
    let mut ffprobe = Command::new("ffprobe");
    String::from_utf8(tool(
        ffprobe.args(["-v", "error", "-of", "csv=p=0", "-show_entries", entries]).arg(sandbox.path(file)),
    ))
    .unwrap()
    .trim()
    .into()
}

fn is_trust_blue(pixel: &[u8]) -> bool {
    pixel.iter().zip([0x4d, 0xa3, 0xff]).all(|(ours, blue)| ours.abs_diff(blue) <= 6)
}

#[test]
fn every_format_has_the_same_frames_length_colours_and_caption() {
    let sandbox = Sandbox::new();
    sandbox.write("scene.ron", SCENE);
    let videos = if cfg!(feature = "mp4") { &["v.gif", "v.mp4"][..] } else { &["v.gif"] };
    for output in videos.iter().chain(&["frames/"]) {
        sandbox.run(&format!("record scene.ron -o {output} --size {}x{} --fps 10", SIZE.0, SIZE.1));
    }
    // A pause of 1 s, a drag of 2.2 s, 1.8 s of play, and the closing hold of 1 s.
    let reference = frames(&sandbox, "frames/frame-%06d.png");
    assert_eq!(reference.len(), 60);
    let blue = |frame: &[u8]| frame.chunks(3).filter(|pixel| is_trust_blue(pixel)).count();
    assert!(blue(&reference[0]) > 1000, "the first frame has the agents");
    for video in videos {
        let frames = frames(&sandbox, video);
        assert_eq!(frames.len(), 60, "{video}");
        assert!((probe(&sandbox, video, "format=duration").parse::<f64>().unwrap() - 6.0).abs() < 0.02, "{video}");
        for (index, (ours, png)) in frames.iter().zip(&reference).enumerate() {
            let difference =
                ours.iter().zip(png).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / png.len() as f64;
            assert!(difference < 2.0 && blue(ours) > blue(png) / 2, "{video}, frame {index}: {difference}");
            let has_caption = ours[3 * SIZE.0 * (SIZE.1 - 28)..].iter().filter(|&&value| value > 150).count() > 50;
            assert_eq!(has_caption, (10..32).contains(&index), "{video}, frame {index}");
        }
    }
    assert_eq!(sandbox.read("v.srt"), "1\n00:00:01,000 --> 00:00:03,200\nNow <\u{2060}m> is exposed\n\n");
    assert_eq!(sandbox.read("frames/captions.srt"), sandbox.read("v.srt"));
    assert!(std::fs::read(sandbox.path("v.gif")).unwrap().windows(11).any(|bytes| bytes == b"NETSCAPE2.0"), "it loops");
}

#[cfg(feature = "mp4")]
#[test]
fn an_mp4_is_h264_in_yuv420p_of_even_size_and_the_same_on_every_run() {
    let sandbox = Sandbox::new();
    let record =
        |file| sandbox.output(&format!("record welcome -o {file} --size 181x321 --fps 20 --rounds 12 --speed 6"));
    assert_eq!(
        String::from_utf8_lossy(&record("a.mp4").stderr),
        "A video's sides must be even, so 181x321 became 180x320.\n"
    );
    record("b.mp4");
    assert_eq!(std::fs::read(sandbox.path("a.mp4")).unwrap(), std::fs::read(sandbox.path("b.mp4")).unwrap());
    assert_eq!(
        probe(&sandbox, "a.mp4", "stream=codec_name,width,height,pix_fmt,color_space,nb_frames"),
        "h264,180,320,yuv420p,bt709,60"
    );
    sandbox.run("record welcome -o 4k.mp4 --size 2160x3840 --fps 1 --rounds 1 --speed 1");
    assert_eq!(probe(&sandbox, "4k.mp4", "stream=width,height,nb_frames"), "2160,3840,2");
}

#[cfg(feature = "mp4")]
#[test]
fn an_mp4_that_stands_still_now_and_then_shows_every_frame_and_has_a_key_frame_every_four_seconds() {
    let sandbox = Sandbox::new();
    let script = "Pause(1.5), PlayTo(3), Pause(5), Camera(On([\"a\"])), Pause(2), Title(\"End\", \"\", 1.5)";
    sandbox.write("scene.ron", SCENE.replace("Hide(Plot), Pause(1)", script).replace("PlayTo(18)", "Pause(1)"));
    for output in ["v.mp4", "frames/"] {
        sandbox.run(&format!("record scene.ron -o {output} --size {}x{} --fps 10", SIZE.0, SIZE.1));
    }
    let (decoded, reference) = (frames(&sandbox, "v.mp4"), frames(&sandbox, "frames/frame-%06d.png"));
    assert_eq!(decoded.len(), reference.len());
    for (index, (ours, png)) in decoded.iter().zip(&reference).enumerate() {
        let far_off = ours.iter().zip(png).filter(|(a, b)| a.abs_diff(**b) > 80).count();
        assert!(far_off < 100, "frame {index}: {far_off}");
    }
    let flags = probe(&sandbox, "v.mp4", "packet=flags");
    let keys: Vec<usize> = flags.lines().zip(0..).filter(|(flags, _)| flags.starts_with('K')).map(|it| it.1).collect();
    assert_eq!(keys, [0, 40, 80, 120]);
}

#[cfg(unix)]
#[test]
fn an_interrupted_export_leaves_the_old_file_and_nothing_else() {
    use std::io::Read;

    let sandbox = Sandbox::new();
    sandbox.write("v.gif", "old");
    let mut record = sandbox.command("record welcome -o v.gif --size 641x360 --rounds 5000 --speed 1");
    let mut child = record.stderr(std::process::Stdio::piped()).spawn().unwrap();
    // The notice on the odd size says that rendering has begun.
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    tool(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]));
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!((sandbox.files(""), sandbox.read("v.gif")), (vec!["v.gif".to_owned()], "old".to_owned()));
}

#[cfg(unix)]
#[test]
fn a_shutdown_or_a_closed_terminal_leaves_no_unfinished_file() {
    use std::os::unix::process::ExitStatusExt;

    let sandbox = Sandbox::new();
    sandbox.run("generate cyclic --legitimate 400 --malicious 400 -o large.ron");
    for command in [
        "record welcome -o v.gif --rounds 5000 --speed 1",
        "record welcome -o frames/ --rounds 5000 --speed 1",
        "run large.ron --rounds 1000000 --metrics m.csv",
        "snapshot large.ron --round 1000000 -o p.png",
    ] {
        for (name, number) in [("TERM", 15), ("HUP", 1)] {
            let mut program = sandbox.command(command);
            // The tests themselves may run under `nohup`.
            let mut child = with_default_signals(&mut program).spawn().unwrap();
            while sandbox.files("").len() == 1 {
                assert!(child.try_wait().unwrap().is_none(), "{command} has ended by itself");
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            tool(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]));
            assert_eq!(child.wait().unwrap().signal(), Some(number), "{command}");
            assert_eq!(sandbox.files(""), ["large.ron"], "{command}");
        }
    }
}

#[cfg(unix)]
fn with_default_signals(command: &mut Command) -> &mut Command {
    use std::os::unix::process::CommandExt;

    // SAFETY: `signal` may be called between a fork and an exec.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGHUP, libc::SIG_DFL);
            Ok(())
        })
    }
}

#[test]
fn snapshots_come_in_both_themes_as_png_and_as_true_vectors() {
    let sandbox = Sandbox::new();
    for (theme, corner) in [("dark", [0x11, 0x15, 0x1c]), ("light", [0xff; 3])] {
        sandbox.run(&format!("snapshot welcome --round 9 --size {}x{} --theme {theme} -o p.png", SIZE.0, SIZE.1));
        assert_eq!(frames(&sandbox, "p.png")[0][..3], corner);
    }
    sandbox.run("snapshot welcome --round 9 --part network -o p.svg");
    let svg = sandbox.read("p.svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().filter(|node| node.has_tag_name("circle")).count() >= 8);
    assert!(document.descendants().any(|node| node.text() == Some("Round 9")) && !svg.contains("<image"));
}

#[test]
fn subtitles_that_were_corrected_are_kept_and_letters_without_a_font_are_named() {
    let sandbox = Sandbox::new();
    // No font has a noncharacter.
    sandbox.write("talk.ron", "Scene(agents: [(name: \"a\")], script: [Caption(\"Helo \u{fdd0}\")])");
    let record =
        || String::from_utf8(sandbox.output("record talk.ron -o talk.gif --size 32x32 --fps 1").stderr).unwrap();
    assert!(record().contains("No installed font has \u{fdd0} (U+FDD0)"));
    assert!(!record().contains("is kept as"));
    for (correction, backup) in [("Hello", "talk.srt.bak"), ("Hullo", "talk.srt.2.bak")] {
        sandbox.write("talk.srt", correction);
        assert!(record().contains(&format!("The earlier talk.srt is kept as {backup}.")));
        assert!(sandbox.read(backup) == correction && sandbox.read("talk.srt").contains("Helo"));
    }
    assert_eq!(sandbox.read("talk.srt.bak"), "Hello");
}

#[test]
fn svg_gives_the_direction_of_a_hebrew_name() {
    let sandbox = Sandbox::new();
    sandbox.write("scene.ron", "Scene(agents: [(name: \"m1 שקרן\")])");
    sandbox.run("snapshot scene.ron -o scene.svg");
    let svg = sandbox.read("scene.svg");
    let line = |text: &str| svg.lines().find(|line| line.contains(text)).unwrap();
    assert!(line(">m1 שקרן<").contains("direction=\"rtl\"") && !line(">Round 0<").contains("direction"));
}

#[test]
fn a_stretch_has_the_same_frames_as_the_whole_and_its_own_captions() {
    let sandbox = Sandbox::new();
    sandbox.write("scene.ron", SCENE);
    let record = |rest: &str| format!("record scene.ron --size 160x90 --fps 10 {rest}");
    sandbox.run(&record("-o whole/"));
    sandbox.run(&record("-o part/ --from 2.3 --to 4"));
    let frame =
        |folder: &str, index: usize| std::fs::read(sandbox.path(&format!("{folder}/frame-{index:06}.png"))).ok();
    assert!((0..17).all(|index| frame("part", index) == frame("whole", index + 23)) && frame("part", 17).is_none());
    assert!(sandbox.read("part/captions.srt").contains("00:00:00,000 --> 00:00:00,900"));
    for (options, cause) in [
        ("--from 6", "lasts only 6.00 s"),
        ("--from 3 --to 2", "2 s is not after 3 s"),
        ("--from -1", "not at -1"),
        ("--to NaN", "NaN s is not after"),
        ("--from 1.01 --to 1.02", "no frame begins"),
    ] {
        let output = sandbox.output(&record(&format!("-o bad.gif {options}")));
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}

#[test]
fn captions_arrive_whole_and_do_not_outlast_their_video() {
    const CAPTION: &str = r"if a<b and c>d then x < y > z & <i>i</i> --> {y:i} {\an8} \N";
    let sandbox = Sandbox::new();
    sandbox.write("talk.ron", format!("Scene(agents: [(name: \"a\")], script: [Caption({CAPTION:?})])"));
    sandbox.run("record talk.ron -o talk.gif --size 32x32 --fps 1");
    let read_by_ffmpeg = |file: &str, format: &str| {
        let text =
            tool(Command::new("ffmpeg").args(["-v", "error", "-i"]).arg(sandbox.path(file)).args(["-f", format, "-"]));
        String::from_utf8(text).unwrap().replace('\u{2060}', "")
    };
    assert!(read_by_ffmpeg("talk.srt", "ass").contains(CAPTION));
    assert!(read_by_ffmpeg("talk.vtt", "ass").contains("if a<b and c>d then x < y > z & <i>i</i> --> "));

    sandbox.run("record talk.ron -o talk.gif --size 32x32 --fps 1 --rounds 1");
    assert_eq!(sandbox.files(""), ["talk.gif", "talk.ron", "talk.srt.bak", "talk.vtt.bak"]);
}

#[cfg(feature = "mp4")]
#[test]
fn an_mp4_has_its_index_first_a_level_that_fits_and_a_duration_even_of_one_frame() {
    let sandbox = Sandbox::new();
    for (size, fps, level) in
        [("16x16", 1, 13), ("1920x1080", 30, 40), ("1920x1080", 120, 51), ("3840x2160", 60, 52), ("2160x3840", 120, 60)]
    {
        sandbox.run(&format!("record welcome -o v.mp4 --size {size} --fps {fps} --rounds 1 --to 0.001"));
        assert_eq!(probe(&sandbox, "v.mp4", "stream=level,r_frame_rate,nb_frames"), format!("{level},{fps}/1,1"));
        let duration: f64 = probe(&sandbox, "v.mp4", "format=duration").parse().unwrap();
        assert!((duration - 1.0 / f64::from(fps)).abs() < 0.001, "{size}: {duration}");
        let bytes = std::fs::read(sandbox.path("v.mp4")).unwrap();
        let place_of = |name: &[u8]| bytes.windows(4).position(|found| found == name).unwrap();
        assert!(place_of(b"moov") < place_of(b"mdat"));
    }
}

#[test]
fn a_handout_keeps_text_as_text_and_can_leave_out_the_answers() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lesson.ron",
        r#"Scene(title: "</title><b>", lesson: true, agents: [(name: "<i>")], script: [
            Caption("First"), Wait, Caption("Is a<b </p><script>?"), Wait, PlayTo(3), Caption("Secret"), Wait,
            Caption("Last"), Answer(false), Wait])"#,
    );
    let captions = |options: &str| {
        sandbox.run(&format!("handout lesson.ron -o h.html{options}"));
        let html = sandbox.read("h.html");
        assert!(
            html.contains("<title>&lt;/title&gt;&lt;b&gt;</title>")
                && !html.contains("src=")
                && !html.contains("href=")
        );
        let pages =
            roxmltree::Document::parse(&html[html.find("<main>").unwrap()..html.find("<nav").unwrap()]).unwrap();
        let mut ids: Vec<_> = pages.descendants().filter_map(|node| node.attribute("id")).collect();
        ids.sort_unstable();
        assert!(
            ids.windows(2).all(|pair| pair[0] != pair[1]) && pages.descendants().any(|node| node.text() == Some("<i>"))
        );
        pages
            .descendants()
            .filter(|node| node.has_tag_name("p"))
            .map(|node| node.text().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(captions(""), ["First", "Is a<b </p><script>?", "Secret", "Last"]);
    assert_eq!(captions(" --no-answers"), ["First", "Is a<b </p><script>?", "Last"]);
}

#[test]
fn a_frame_that_cannot_be_replaced_costs_no_other_and_leaves_no_stale_one() {
    let sandbox = Sandbox::new();
    sandbox.write("scene.ron", SCENE);
    sandbox.run("record scene.ron -o frames/ --size 64x36 --fps 2");
    std::fs::remove_file(sandbox.path("frames/frame-000001.png")).unwrap();
    std::fs::create_dir_all(sandbox.path("frames/frame-000001.png/in the way")).unwrap();
    std::fs::remove_file(sandbox.path("frames/captions.srt")).unwrap();
    sandbox.refuses("record scene.ron -o frames/ --size 64x36 --fps 1", 1, "kept beside it as frame-000001 (2).png");
    let is_there = |name| sandbox.path("frames").join(name).exists();
    assert!(is_there("frame-000005.png") && !is_there("frame-000008.png") && is_there("captions.srt"));
}

#[test]
fn a_handout_has_boxes_to_tick_and_the_key_and_the_notes_only_where_they_are_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/asked.ron");
    // Returns the number of boxes, and all the text outside the pictures.
    let handout = |options: &str| {
        sandbox.run(&format!("handout asked.ron -o h.html{options}"));
        let html = sandbox.read("h.html");
        let pages =
            roxmltree::Document::parse(&html[html.find("<main>").unwrap()..html.find("<nav").unwrap()]).unwrap();
        let prose =
            pages.descendants().filter(|node| node.is_text() && !node.ancestors().any(|it| it.has_tag_name("svg")));
        let boxes = pages.descendants().filter(|node| node.has_tag_name("input")).count();
        (boxes, prose.filter_map(|node| node.text()).collect::<String>())
    };
    let parts =
        ["Is a<b </div><script>?", "Why not “<b>Yes”? Tempting & wrong", "Answer: round 12", "for <the> lecturer"];
    for (options, count) in [(" --no-answers", 1), ("", 3), (" --notes", 4)] {
        let (boxes, text) = handout(options);
        assert_eq!((boxes, parts.map(|part| text.contains(part))), (2 + 3, std::array::from_fn(|part| part < count)));
    }

    sandbox.run("handout lesson-4 -o h.html --site https://example.org/t/");
    assert!(sandbox.read("h.html").contains(r#"href="https://example.org/t/#page=9&amp;scene=lesson-4""#));
    let output = sandbox.output("handout asked.ron -o h.html --site https://example.org/t/");
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("too long for a QR code"));
}
