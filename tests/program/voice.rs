//! Videos with a voice. ffmpeg makes the clips, and decodes the result.

use std::ops::Range;
use std::process::Command;

use crate::{Sandbox, tool};

const RATE: usize = 48_000;

impl Sandbox {
    fn ffmpeg(&self, arguments: &str) -> Vec<u8> {
        tool(Command::new("ffmpeg").args(["-v", "error", "-y"]).args(arguments.split(' ')).current_dir(self.path("")))
    }

    /// `output` is a file's name, after any options for it.
    fn write_tone(&self, seconds: f64, output: &str) {
        self.ffmpeg(&format!("-f lavfi -i sine=frequency=440:duration={seconds} {output}"));
    }

    fn write_script(&self, steps: &str) {
        let network = r#"agents: [(name: "a"), (name: "b")], links: [("a", "b"), ("b", "a")]"#;
        self.write("scene.ron", format!("Scene({network}, script: [{steps}])"));
    }

    fn samples(&self, file: &str) -> Vec<f32> {
        let bytes = self.ffmpeg(&format!("-xerror -i {file} -vn -f f32le -"));
        bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
    }
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// Returns the seconds in which there is a tone, to a 200th.
fn tones(samples: &[f32]) -> Vec<Range<f64>> {
    let mut tones: Vec<Range<f64>> = Vec::new();
    for (index, _) in samples.chunks(RATE / 200).enumerate().filter(|(_, window)| peak(window) > 0.08) {
        let (start, end) = (index as f64 / 200.0, (index + 1) as f64 / 200.0);
        match tones.last_mut() {
            Some(tone) if tone.end == start => tone.end = end,
            _ => tones.push(start..end),
        }
    }
    tones
}

/// A frame of the usual 30 a second lasts 0.033 s.
#[track_caller]
fn assert_tones(samples: &[f32], wanted: &[(f64, f64)]) {
    let found = tones(samples);
    let is_near = |(tone, (start, end)): (&Range<f64>, &(f64, f64))| {
        (tone.start - start).abs().max((tone.end - end).abs()) < 0.016
    };
    assert!(found.len() == wanted.len() && found.iter().zip(wanted).all(is_near), "{found:?} against {wanted:?}");
}

#[test]
fn every_kind_of_clip_begins_on_time_at_one_loudness() {
    let sandbox = Sandbox::new();
    for (options, name) in [
        ("-ar 8000 -c:a pcm_u8", "a.wav"),
        ("-ar 96000 -ac 2 -af volume=0.05 -c:a pcm_s24le", "b.WAV"),
        ("-ar 44100 -ac 2 -af volume=6", "c.mp3"),
        ("-ar 44100", "d.m4a"),
        ("-ar 48000 -ac 2 -c:a alac", "e.m4a"),
        ("-ar 22050", "f.flac"),
        ("-ar 32000 -ac 2 -c:a libvorbis", "g.ogg"),
    ] {
        sandbox.write_tone(0.5, &format!("{options} {name}"));
        sandbox.write_script(&format!(r#"Pause(0.3), Say("{name}")"#));
        sandbox.run("record scene.ron -o frames/ --size 64x36 --fps 2");
        let samples = sandbox.samples("frames/frames.wav");
        assert_tones(&samples, &[(0.3, 0.8)]);
        assert!((peak(&samples[RATE / 2..RATE * 6 / 10]) - 0.172).abs() < 0.012, "{name}");
        let frames = sandbox.files("frames").iter().filter(|name| name.ends_with(".png")).count();
        assert_eq!(samples.len(), frames * RATE / 2);
    }
    let gif = sandbox.output("record scene.ron -o v.gif --size 64x36");
    assert!(gif.status.success() && String::from_utf8_lossy(&gif.stderr).contains("A GIF is silent"));
}

#[cfg(feature = "mp4")]
#[test]
fn tones_are_at_their_times_from_the_first_second_to_the_thirtieth_minute_and_in_any_stretch() {
    let sandbox = Sandbox::new();
    sandbox.write_tone(1.0, "a.wav");
    sandbox.write_script(
        r#"Pause(0.25), Caption("One"), Say("a.wav"), Pause(2), Caption("Two"), Say("a.wav", (from: 0.25, to: 0.75)),
        Pause(1797.123), Caption("Three"), Say("a.wav")"#,
    );
    sandbox.run("record scene.ron -o whole.mp4 --size 64x36 --fps 1");
    assert_tones(&sandbox.samples("whole.mp4"), &[(0.25, 1.25), (2.25, 2.75), (1799.373, 1800.373)]);
    assert!(sandbox.read("whole.srt").contains("00:29:59,373 --> 00:30:00,373\nThree"));

    sandbox.run("record scene.ron -o start.mp4 --size 64x36 --from 0.5 --to 2.5");
    assert_tones(&sandbox.samples("start.mp4"), &[(0.0, 0.75), (1.75, 2.0)]);
    sandbox.run("record scene.ron -o end.mp4 --size 64x36 --from 1799");
    assert_tones(&sandbox.samples("end.mp4"), &[(0.373, 1.373)]);
}

#[cfg(feature = "mp4")]
#[test]
fn the_seams_between_the_pieces_of_a_long_sound_cannot_be_heard() {
    let sandbox = Sandbox::new();
    sandbox.ffmpeg("-f lavfi -i aevalsrc=0.3*sin(2000*t+90*sin(7*t))*(0.7+0.3*sin(9*t)):d=22 a.wav");
    sandbox.write_script(r#"Pause(0.1), Say("a.wav")"#);
    for output in ["v.mp4", "frames/"] {
        sandbox.run(&format!("record scene.ron -o {output} --size 64x36 --fps 1"));
    }
    let exact = sandbox.samples("frames/frames.wav");
    let error: Vec<f32> = sandbox.samples("v.mp4").iter().zip(&exact).map(|(coded, exact)| coded - exact).collect();
    // A piece that was out of place by a packet would be wrong by more than the whole signal.
    let error = &error[RATE..21 * RATE];
    assert!(peak(error) < peak(&exact) / 4.0, "{} of {}", peak(error), peak(&exact));
}

#[test]
fn a_clip_or_a_picture_that_cannot_be_used_is_named_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("text.mp3", "This is no sound.");
    sandbox.write("text.png", "This is no picture.");
    sandbox.write_tone(601.0, "-ar 8000 long.flac");
    sandbox.write_tone(0.1, "-c:a libopus opus.ogg");
    for (step, cause) in [
        (r#"Say("voice/gone.wav")"#, "voice/gone.wav: The file is missing"),
        (r#"Say("text.mp3")"#, "text.mp3: "),
        (r#"Say("long.flac")"#, "long.flac: The clip lasts longer than the limit of 10 minutes"),
        (r#"Say("opus.ogg")"#, "Opus"),
        (r#"Say("../a.wav")"#, "only from its own folder"),
        (r#"Picture("text.png", 1)"#, "text.png: This is neither a PNG nor a JPEG"),
        (r#"Title("A", "", 1, "gone.jpg")"#, "gone.jpg: The file is missing"),
    ] {
        sandbox.write_script(step);
        let before = sandbox.files("");
        sandbox.refuses("record scene.ron -o frames/", 1, cause);
        assert_eq!(sandbox.files(""), before);
    }
}

#[test]
fn the_frozen_scene_shows_its_pictures_and_speaks_at_its_times() {
    let sandbox = Sandbox::new();
    sandbox.bring("tests/frozen/spoken.ron");
    for folder in ["voice", "pictures"] {
        std::fs::create_dir(sandbox.path(folder)).unwrap();
    }
    sandbox.write_tone(3.0, "voice/long.wav");
    sandbox.write_tone(1.0, "voice/short.wav");
    sandbox.ffmpeg("-f lavfi -i color=red:300x200 -frames:v 1 pictures/logo.png");
    sandbox.ffmpeg("-f lavfi -i color=lime:300x200 -frames:v 1 pictures/robots.jpg");
    sandbox.run("record spoken.ron -o frames/ --size 320x180 --fps 1");
    assert_tones(&sandbox.samples("frames/frames.wav"), &[(2.0, 6.0), (9.0, 10.0)]);
    for (second, wanted) in [(1, [true, false]), (3, [false, false]), (10, [false, true])] {
        let pixels = sandbox.ffmpeg(&format!("-i frames/frame-{second:06}.png -f rawvideo -pix_fmt rgb24 -"));
        let is_shown = |on: usize| pixels.chunks(3).filter(|it| it[on] > 240 && it[1 - on] < 15).count() > 1000;
        assert_eq!([0, 1].map(is_shown), wanted, "at {second} s");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_caption_is_spoken_through_a_null_source_and_heard_back() {
    use crate::desktop::{Desktop, Process, wait_for};

    let mut desktop = Desktop::new();
    let folder = desktop.sandbox.path("");
    let pulse = |program: &str, arguments: &str| {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&folder).env_remove("PULSE_SERVER");
        command.env("XDG_RUNTIME_DIR", &folder).env("HOME", &folder).stderr(std::process::Stdio::null());
        command
    };
    desktop.sandbox.write_tone(1.0, "a.wav");
    desktop.sandbox.write_script(r#"Caption("One"), Pause(0.1)"#);
    desktop.start("scene.ron --paused");
    for label in ["Record…", "Edit the script", "Speak all"] {
        desktop.click(label);
    }
    desktop.until("the lack of a microphone", |status| status["buttons"]["Try again"].is_array());

    desktop.sandbox.write(
        "server.pa",
        "load-module module-native-protocol-unix\n\
         load-module module-null-sink sink_name=mouth norewinds=1\nset-default-source mouth.monitor\n\
         load-module module-null-sink sink_name=ear norewinds=1\nset-default-sink ear\n",
    );
    let server = pulse("pulseaudio", "-n --file=server.pa --daemonize=no --exit-idle-time=-1 --disable-shm").spawn();
    let _server = Process(server.expect("pulseaudio is needed; scripts/test installs it"));
    wait_for("the sound server", || pulse("pactl", "info").output().is_ok_and(|output| output.status.success()));
    let listen = "--device=ear.monitor --raw --format=float32le --channels=1 --rate=48000 --latency-msec=20 ear.raw";
    let _ear = Process(pulse("parecord", listen).spawn().unwrap());

    desktop.click("Try again");
    wait_for("the microphone", || {
        String::from_utf8_lossy(&tool(&mut pulse("pactl", "list source-outputs"))).contains("trustscope")
    });
    tool(&mut pulse("paplay", "--device=mouth a.wav"));
    desktop.click("Done");
    wait_for("the take to be heard back", || {
        let bytes = std::fs::read(desktop.sandbox.path("ear.raw")).unwrap_or_default();
        let samples: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        tones(&samples).iter().map(|tone| tone.end - tone.start).sum::<f64>() > 0.8
    });
    desktop.xdotool("key Return sleep 0.5 key ctrl+s");
    wait_for("the save", || desktop.sandbox.read("scene.ron").contains("Say(\"voice/one-"));

    desktop.sandbox.run("record scene.ron -o frames/ --size 64x36 --fps 2");
    let found = tones(&desktop.sandbox.samples("frames/frames.wav"));
    let seconds: f64 = found.iter().map(|tone| tone.end - tone.start).sum();
    assert!(found[0].start < 0.25 && (0.8..1.1).contains(&seconds), "{found:?}");
}
