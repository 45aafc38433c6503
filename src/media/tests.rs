use std::fs;
use std::path::Path;

use proptest::prelude::*;

use super::sound::{Clip, ClipPart, Mixer, RATE, Trim, speech_in};
use super::*;
use crate::testing::{for_all, tone, write_clip, write_picture};

fn in_folder(name: &str, folder: &Path) -> Attachment {
    Attachment::new(name, vec![Source::InFolder(folder.into())])
}

fn part_of(path: &Path, trim: Trim) -> ClipPart {
    ClipPart::new(Clip::measure(path).unwrap().into(), path.into(), trim).unwrap()
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[test]
fn a_whisper_and_a_shout_come_out_equally_loud_at_any_rate() {
    let folder = tempfile::tempdir().unwrap();
    for (level, rate) in [(0.004, RATE), (0.95, RATE), (0.1, 44_100), (0.1, 16_000)] {
        let path = folder.path().join("tone.wav");
        write_clip(&path, tone(1.0, level));
        let mut samples = vec![0.0; 2 * rate as usize];
        Mixer::new([(0.5, part_of(&path, Trim::default()))], 0.0, rate).read(&mut samples).unwrap();
        let quarters: Vec<f32> = samples.chunks(rate as usize / 2).map(peak).collect();
        // A sine of −19 LUFS at this pitch has this peak.
        assert!((quarters[1] - 0.172).abs() < 0.005, "{level} at {rate}: {quarters:?}");
        assert_eq!((quarters[0], quarters[3]), (0.0, 0.0));
    }
}

#[test]
fn the_sound_from_any_time_on_is_that_part_of_the_whole_however_it_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tone.wav");
    write_clip(&path, tone(0.3, 0.5));
    let clips = [(0.1, part_of(&path, Trim::default())), (0.4, part_of(&path, Trim { from: 0.05, to: Some(0.2) }))];
    let mut whole = vec![0.0; RATE as usize];
    Mixer::new(clips.clone(), 0.0, RATE).read(&mut whole).unwrap();
    for_all(30, (0..30_000_usize, 1..9000_usize), |(first, block)| {
        let mut mixer = Mixer::new(clips.clone(), first as f64 / f64::from(RATE), RATE);
        let mut rest = vec![0.0; whole.len() - first];
        for block in rest.chunks_mut(block) {
            mixer.read(block).unwrap();
        }
        assert!(rest == whole[first..]);
    });
}

#[test]
fn silence_and_the_click_of_a_button_are_trimmed_from_speech() {
    let noise = |seconds| tone(seconds, 0.003);
    let heard = [noise(1.0), tone(0.5, 0.2), noise(0.4), tone(0.5, 0.1), noise(1.0), tone(0.02, 0.8), noise(0.1)];
    assert_eq!(speech_in(&heard.concat(), RATE), Some(Trim { from: 0.8, to: Some(2.75) }));
    assert_eq!(speech_in(&[tone(0.5, 0.2), tone(0.3, 0.05), tone(0.5, 0.2)].concat(), RATE), Some(Trim::default()));
    assert_eq!(speech_in(&tone(1.0, 0.05), RATE), None, "a hum is no speech");
    assert_eq!(speech_in(&tone(1.0, 0.001), RATE), None);
    assert_eq!(speech_in(&[], 0), None);
}

#[test]
fn a_scene_reads_only_from_its_own_folder_and_below() {
    let outside = tempfile::tempdir().unwrap();
    let folder = outside.path().join("scene");
    let secret = outside.path().join("secret.wav");
    for path in [&secret, &folder.join("voice/own.wav")] {
        write_clip(path, tone(0.1, 0.5));
    }
    assert!(in_folder("./voice/own.wav", &folder).clip().is_ok());
    let mut names = vec!["../secret.wav", "voice/../../secret.wav", "..\\secret.wav", "C:secret.wav"];
    names.push(secret.to_str().unwrap());
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(outside.path(), folder.join("up")).unwrap();
        names.push("up/secret.wav");
    }
    for name in names {
        let attachment = in_folder(name, &folder);
        let error = attachment.clip().err().unwrap().to_string();
        assert!(error.contains("folder") && error.contains("secret.wav"), "{error}");
        assert!(attachment.saved_into(&folder.join("voice")).is_err(), "{name}");
    }
}

#[test]
fn saving_never_replaces_another_file_and_copies_each_only_once() {
    let [from, to] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    write_clip(&from.path().join("voice/a.wav"), tone(0.1, 0.5));
    write_clip(&to.path().join("voice/a.wav"), tone(0.2, 0.5));
    let theirs = fs::read(to.path().join("voice/a.wav")).unwrap();
    let clip = in_folder("voice/a.wav", from.path());
    let [first, second] = [(); 2].map(|()| clip.saved_into(to.path()).unwrap());
    assert_eq!((first.name(), to.path().join("voice").read_dir().unwrap().count()), (second.name(), 2));
    assert_eq!(fs::read(to.path().join("voice/a.wav")).unwrap(), theirs);
    assert_eq!(in_folder(first.name(), to.path()).clip().unwrap().0.seconds, 0.1);

    let missing = in_folder("late.wav", from.path());
    missing.expect_in(to.path());
    write_clip(&to.path().join("late.wav"), tone(0.1, 0.5));
    assert!(missing.is_found());

    drop(from);
    assert!(clip.clip().is_ok(), "the saved copy serves once the first is gone");
}

#[test]
fn a_damaged_file_is_read_or_named_and_never_panics() {
    let folder = tempfile::tempdir().unwrap();
    write_clip(&folder.path().join("a.wav"), tone(0.02, 0.5));
    write_picture(&folder.path().join("a.png"), [1, 2, 3]);
    write_picture(&folder.path().join("a.jpg"), [1, 2, 3]);
    for extension in ["wav", "png", "jpg"] {
        let whole = fs::read(folder.path().join("a").with_extension(extension)).unwrap();
        let changes = proptest::collection::vec((0..whole.len().min(200), any::<u8>()), 0..4);
        for_all(100, (changes, 0..2 * whole.len()), |(changes, length)| {
            let mut bytes = whole.clone();
            for (place, byte) in changes {
                bytes[place] = byte;
            }
            bytes.truncate(length);
            let path = folder.path().join("damaged").with_extension(extension);
            fs::write(&path, bytes).unwrap();
            if let Err(error) = Attachment::take_in(&path, AttachmentKind::of(&path).unwrap(), folder.path()) {
                assert!(error.to_string().contains("damaged."), "{error}");
            }
        });
    }
}
