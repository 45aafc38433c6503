//! Speaking captions, dropping clips and pictures, and that none of them is ever lost.

use std::fs;
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use super::round_trips::Session;
use super::*;
use crate::app::platform::sound::{Devices, Loudspeaker, Microphone};
use crate::app::platform::{Sound, Storage};
use crate::error::Result;
use crate::media::sound::RATE;
use crate::scene::{Step, builtin};
use crate::testing::{tone, write_clip, write_picture, write_spoken_scene};

const ON_VOICE: f32 = 64.0;
const ON_CAPTIONS: f32 = 60.0;

/// A room in which each sentence is a second longer than the one before, and has a second of silence on both sides.
#[derive(Clone, Default)]
struct Room {
    sentences: Arc<Mutex<u32>>,
    played: Arc<Mutex<Vec<f32>>>,
}

struct Sentence(Vec<f32>);

impl Devices for Room {
    fn loudspeaker(&self) -> Result<Box<dyn Loudspeaker>> {
        Ok(Box::new(self.clone()))
    }

    fn microphone(&self) -> Result<Box<dyn Microphone>> {
        let mut sentences = self.sentences.lock().unwrap();
        *sentences += 1;
        Ok(Box::new(Sentence([tone(1.0, 0.0), tone((*sentences).into(), 0.3), tone(1.0, 0.0)].concat())))
    }
}

impl Loudspeaker for Room {
    fn rate(&self) -> u32 {
        RATE
    }

    fn write(&mut self, samples: &[f32]) -> Result<()> {
        self.played.lock().unwrap().extend(samples);
        Ok(())
    }
}

impl Microphone for Sentence {
    fn rate(&self) -> u32 {
        RATE
    }

    fn read(&mut self) -> Result<Vec<f32>> {
        std::thread::sleep(Duration::from_millis(2));
        Ok(std::mem::take(&mut self.0))
    }
}

impl Room {
    /// Returns for how many whole seconds the loudspeaker has sounded.
    fn seconds_sounded(&self) -> usize {
        let played = self.played.lock().unwrap();
        let hundredths = played.chunks(RATE as usize / 100).filter(|it| it.iter().any(|sample| sample.abs() > 0.05));
        hundredths.count() / 100
    }
}

impl Window {
    pub(super) fn with_microphone(&mut self) {
        *self.get_mut::<Sound>() = Sound(Some(Arc::new(Room::default())));
    }

    fn clip_seconds(&self) -> Vec<f64> {
        let seconds = |times: &std::ops::Range<f64>| (100.0 * (times.end - times.start)).round() / 100.0;
        let show = self.script();
        show.check_attachments().unwrap();
        show.voice.iter().map(|utterance| seconds(&utterance.times)).collect()
    }

    fn open_editor(&mut self) {
        self.run(Command::EditScript);
        self.settle();
    }
}

fn editing_three_captions() -> (Session, Room) {
    let captions = ["One", "Two", "Three"].map(|text| [Step::Caption(text.into()), Step::Pause(1.0)]);
    let scene = Scene { script: captions.concat().into(), ..builtin::scene("hidden-liar").unwrap() };
    let loaded = LoadedScene::new(scene, crate::app::document::SceneSource::Nowhere);
    let mut session = Session::at_home(loaded.into(), tempfile::tempdir().unwrap());
    let room = Room::default();
    *session.window.get_mut::<Sound>() = Sound(Some(Arc::new(room.clone())));
    session.window.open_editor();
    (session, room)
}

#[test]
fn captions_are_spoken_in_turn_and_a_retake_is_undone() {
    let (Session { mut window, home: _home }, room) = editing_three_captions();
    for label in ["Speak all", "Done"] {
        window.click(label);
    }
    window.until(|_| room.seconds_sounded() == 1);
    for label in ["Next caption", "Done", "Next caption", "Cancel"] {
        window.click(label);
    }
    // Each keeps a margin of 0.55 s of its two seconds of silence.
    assert_eq!(window.clip_seconds(), [1.55, 2.55]);

    window.until(|_| *room.sentences.lock().unwrap() == 3);
    for label in ["Caption: One", "Speak again", "Done", "Close"] {
        window.click(label);
    }
    assert_eq!(window.clip_seconds(), [4.55, 2.55]);
    window.control(Key::Z);
    assert_eq!(window.clip_seconds(), [1.55, 2.55]);
}

#[test]
fn a_click_beside_the_dialog_costs_no_sentence() {
    let (Session { mut window, home: _home }, _) = editing_three_captions();
    window.click("Speak all");
    window.click_at(Pos2::new(20.0, 300.0));
    window.key(Key::Enter);
    assert_eq!(window.clip_seconds(), [1.55]);
}

#[test]
fn a_voice_comes_back_after_a_crash_and_goes_along_with_save_as_but_not_with_a_link() {
    let (mut session, _) = editing_three_captions();
    for label in ["Speak all", "Done", "Close"] {
        session.window.click(label);
    }
    let mut recovered = session.killed_and_recovered().unwrap();
    recovered.window.open_editor();
    assert_eq!(recovered.window.clip_seconds(), [1.55]);

    let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let mut opened = recovered.saved_and_opened(&first.path().join("talk.ron"));
    drop((session, recovered));
    let mut opened_again = opened.saved_and_opened(&second.path().join("talk.ron"));
    drop(first);
    assert!(!opened_again.linked().unwrap().window.scene().has_voice());
    assert!(opened_again.window.says("It leaves out 1 clip"));
    opened_again.window.open_editor();
    assert_eq!(opened_again.window.clip_seconds(), [1.55]);
}

#[test]
fn an_interactive_page_carries_the_pictures_and_no_clip() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = Session::open(write_spoken_scene(folder.path()));
    let page = session.exported_and_opened().unwrap();
    drop(folder);
    let scene = page.window.scene();
    assert_eq!(Vec::from_iter(scene.attachments().map(|(picture, _)| picture.bitmap().is_ok())), [true, true]);
}

#[test]
fn dropped_clips_go_to_the_caption_under_the_pointer_and_the_next_ones() {
    let (Session { mut window, home }, _) = editing_three_captions();
    let [ninth, tenth, eleventh] =
        ["9", "10", "11"].map(|number| home.path().join(format!("part 1, take {number}.wav")));
    for (path, seconds) in [(&ninth, 2.0), (&tenth, 3.0), (&eleventh, 4.0)] {
        write_clip(path, tone(seconds, 0.5));
    }
    window.send(Event::PointerMoved(window.on_strip(1.5, ON_CAPTIONS)));
    window.drop_files(&[&tenth, &eleventh, &ninth]);
    assert_eq!((window.clip_seconds(), window.script().voice[0].times.start), (vec![2.0, 3.0], 1.0));
    assert!(window.says("no caption here for part 1, take 11.wav"));

    fs::write(&ninth, "no sound").unwrap();
    window.drop_files(&[&ninth]);
    assert!(window.says("take 9.wav:"));
    assert_eq!(window.clip_seconds(), [2.0, 3.0], "the scene has its own copy");
}

#[test]
fn a_dropped_picture_goes_on_a_title_or_else_on_a_page_of_its_own() {
    let (Session { mut window, home }, _) = editing_three_captions();
    let logo = home.path().join("logo.png");
    write_picture(&logo, [9, 9, 9]);
    window.drop_files(&[&logo]);
    assert!(
        window.script().at(0.1).moment().bitmap.is_some() && window.script().at(0.1).caption() == Some("One".into())
    );
    let [second, third] = ["robot 2.png", "robot 3.jpg"].map(|name| home.path().join(name));
    for path in [&second, &third] {
        write_picture(path, [9, 9, 9]);
    }
    window.drop_files(&[&second, &third]);
    let names = Vec::from_iter(window.scene().attachments().map(|(picture, _)| picture.file_name()[..7].to_owned()));
    assert!(names[0].starts_with("logo") && names[1..] == ["robot-2", "robot-3"], "{names:?}");
    window.click("+ Title");
    window.send(Event::PointerGone);
    window.drop_files(&[&logo]);
    assert!(window.script().steps.iter().any(|step| matches!(step, Step::Title(.., Some(_)))));

    window.run(Command::EditScript);
    window.drop_files(&[&logo]);
    assert!(window.says("Edit the script, and drop them there"));
}

#[test]
fn either_end_of_a_clip_is_trimmed_on_the_strip_and_can_be_drawn_out_again() {
    let folder = tempfile::tempdir().unwrap();
    let Session { mut window, home: _home } = Session::open(write_spoken_scene(folder.path()));
    window.open_editor();
    window.click_at(window.on_strip(3.0, ON_VOICE));
    for (from, to, heard) in [(2.0, 2.5, 0.5..3.0), (4.5, 4.0, 0.5..2.5), (2.0, 0.5, 0.0..2.5), (4.5, 8.0, 0.0..3.0)] {
        window.drag(window.on_strip(from, ON_VOICE), window.on_strip(to, ON_VOICE));
        assert_eq!(window.script().voice[0].sound.as_ref().unwrap().heard, heard);
    }
}

#[test]
fn missing_files_are_named_and_marked_and_one_that_is_found_brings_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let scene = write_spoken_scene(folder.path());
    fs::rename(folder.path().join("voice"), folder.path().join("elsewhere")).unwrap();
    let Session { mut window, home: _home } = Session::open(scene);
    assert!(window.says("lacks 2 clips: voice/long.wav, voice/short.wav"));
    window.run(Command::PlayScript);
    window.until(|window| window.get::<ScriptPlayer>().playing.is_some());
    assert_eq!(window.get::<crate::app::notices::Notices>().iter().count(), 1);
    window.open_editor();
    for label in ["⚠ Voice: short.wav", "Find the file…"] {
        window.click(label);
    }
    window.fill("Path", &folder.path().join("elsewhere/short.wav").to_string_lossy());
    assert_eq!(window.clip_seconds(), [3.0, 1.0, 1.0]);
    assert!(!window.says("lacks 2 clips"));
}

#[test]
fn playing_plays_the_voice_from_the_playhead_in_the_editor_and_on_the_canvas() {
    let folder = tempfile::tempdir().unwrap();
    let scene = write_spoken_scene(folder.path());
    for (is_in_editor, seconds) in [(true, 3), (false, 5)] {
        let Session { mut window, home: _home } = Session::open(&scene);
        let room = Room::default();
        window.open_editor();
        *window.get_mut::<Sound>() = Sound(Some(Arc::new(room.clone())));
        if is_in_editor {
            window.act(crate::app::authoring::EditorAction::Seek(3.5));
            window.act(crate::app::authoring::EditorAction::PlayOrPause);
        } else {
            window.run(Command::EditScript);
            window.run(Command::PlayScript);
        }
        // The clock stands, or the picture could end before the loudspeaker's thread has had its turn.
        window.harness.input_mut().time = Some(window.get::<Clock>().now);
        window.until(|_| room.seconds_sounded() == seconds);
    }
}

#[test]
fn without_a_device_the_window_says_so_and_all_else_works() {
    let folder = tempfile::tempdir().unwrap();
    let Session { mut window, home: _home } = Session::open(write_spoken_scene(folder.path()));
    window.open_editor();
    window.click("Speak all");
    assert!(window.says("no sound devices") && window.says("Try again"));
    window.key(Key::Escape);
    window.harness.key_press(Key::Space);
    window.until(|window| window.get::<crate::app::authoring::Editor>().time > 2.5);
    assert!(window.says("The voice cannot be played"));
}

#[test]
fn an_old_take_is_removed_at_the_start_only_if_no_unsaved_work_names_it() {
    let (mut session, _) = editing_three_captions();
    for label in ["Speak all", "Done", "Speak it again", "Done", "Close"] {
        session.window.click(label);
    }
    session.recovery_files();
    let storage = session.window.get::<Storage>().clone();
    let takes = || Vec::from_iter(storage.attachment_folder().unwrap().read_dir().unwrap().flatten());
    assert_eq!(takes().len(), 2);
    for take in takes() {
        let long_ago = SystemTime::now() - Duration::from_secs(40 * 24 * 3600);
        fs::File::options().write(true).open(take.path()).unwrap().set_modified(long_ago).unwrap();
    }
    Storage::in_folders(super::open_and_save::folders(session.home.path()));
    assert_eq!(takes().len(), 1);
    assert!(session.window.scene().missing_attachments().is_none());
}
