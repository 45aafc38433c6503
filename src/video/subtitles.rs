//! A video's captions as SubRip and WebVTT files beside it.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{self, Output};
use crate::picture::text::plain;
use crate::show::Show;

const EXTENSIONS: [&str; 2] = ["srt", "vtt"];

/// One subtitle. Its times are in milliseconds from the start of the video.
struct Entry {
    times: Range<u64>,
    text: String,
}

pub struct Subtitles {
    /// The path of the subtitle files, whose extension is replaced by `srt` and `vtt`.
    path: PathBuf,
    entries: Vec<Entry>,
}

impl Subtitles {
    /// Collects the subtitles for a video of these `seconds` of the show.
    pub fn of(show: &Show, seconds: Range<f64>, path: PathBuf) -> Self {
        let in_video = |time: f64| ((time.clamp(seconds.start, seconds.end) - seconds.start) * 1000.0).round() as u64;
        let mut entries = Vec::new();
        for (start, end, text) in show.subtitles() {
            let times = in_video(start)..in_video(end);
            let text = fit_for_players(&plain(&text));
            if !times.is_empty() && !text.is_empty() {
                entries.push(Entry { times, text });
            }
        }
        Self { path, entries }
    }

    pub fn beside(self, video: PathBuf) -> Self {
        Self { path: video, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Fails if the subtitle files cannot be written, so that no video is rendered in vain.
    pub fn check_writable(&self) -> Result<()> {
        for extension in EXTENSIONS.iter().filter(|_| !self.is_empty()) {
            Output::create(&self.path.with_extension(extension))?;
        }
        Ok(())
    }

    /// Writes both subtitle files or, if there are no captions, removes them. Returns a sentence on each earlier file
    /// that was kept as a backup.
    pub fn write(&self) -> Result<Vec<String>> {
        let mut notices = Vec::new();
        for (extension, contents) in EXTENSIONS.into_iter().zip([self.to_subrip(), self.to_webvtt()]) {
            let path = self.path.with_extension(extension);
            let contents = (!self.is_empty()).then_some(contents);
            notices.extend(back_up(&path, contents.as_deref())?);
            match contents {
                Some(contents) => files::write_file(&path, contents)?,
                None if path.is_file() => fs::remove_file(&path).map_err(|error| Error::from(error).in_file(&path))?,
                None => {}
            }
        }
        Ok(notices)
    }

    fn to_subrip(&self) -> String {
        let mut file = String::new();
        for (entry, number) in self.entries.iter().zip(1..) {
            // SubRip has no escapes. An invisible word joiner keeps players from seeing a tag, a style or a time.
            let text = entry.text.replace('<', "<\u{2060}").replace('{', "{\u{2060}").replace('\\', "\\\u{2060}");
            file += &format!("{number}\n{}\n{}\n\n", entry.timing(','), text.replace("-->", "--\u{2060}>"));
        }
        file
    }

    fn to_webvtt(&self) -> String {
        let mut file = String::from("WEBVTT\n\n");
        for entry in &self.entries {
            let text = entry.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            file += &format!("{}\n{text}\n\n", entry.timing('.'));
        }
        file
    }
}

impl Entry {
    fn timing(&self, decimal_mark: char) -> String {
        let stamp = |ms: u64| {
            format!("{:02}:{:02}:{:02}{decimal_mark}{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
        };
        format!("{} --> {}", stamp(self.times.start), stamp(self.times.end))
    }
}

/// Returns a caption without what would end an entry or a file early. A blank line ends an entry, and at a NUL or
/// another control character, some players give up on the whole file.
fn fit_for_players(caption: &str) -> String {
    let is_unfit = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let lines = caption.split(['\n', '\r', '\u{2028}', '\u{2029}']).map(|line| line.replace(is_unfit, " "));
    lines.filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
}

/// Copies an existing subtitle file to a backup, unless it equals `new`. It may have been corrected by hand, and the
/// user did not name it as an output. Returns a sentence that says where the backup is.
fn back_up(path: &Path, new: Option<&str>) -> Result<Option<String>> {
    if !path.is_file() {
        return Ok(None);
    }
    let old = fs::read(path).map_err(|error| Error::from(error).in_file(path))?;
    if new.is_some_and(|new| new.as_bytes() == old) {
        return Ok(None);
    }
    let backup = backup_path(path, &old);
    Output::create(&backup)?.fill(old)?;
    Ok(Some(format!("The earlier {} is kept as {}.", files::file_name(path), files::file_name(&backup))))
}

/// The first of talk.srt.bak, talk.srt.2.bak and so on that is free, or holds these very contents.
fn backup_path(path: &Path, contents: &[u8]) -> PathBuf {
    let mut backup = path.with_added_extension("bak");
    let mut number = 1;
    while backup.exists() && !fs::read(&backup).is_ok_and(|kept| kept == contents) {
        number += 1;
        backup = path.with_added_extension(format!("{number}.bak"));
    }
    backup
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pausable::AtOnce;
    use crate::scene::{Scene, Step, builtin};

    #[test]
    fn no_control_character_and_no_empty_entry_reaches_the_subtitles() {
        let captions = ["one\0two\u{1a}three\n\0\nfour\u{85}five", "\0\u{1b}", "last"];
        let script: Vec<Step> =
            captions.into_iter().flat_map(|it| [Step::Caption(it.into()), Step::Pause(2.0)]).collect();
        let scene = Scene { script: script.into(), ..builtin::scene("hidden-liar").unwrap() };
        let show = Show::of_script(&scene, None, &Default::default()).at_once().unwrap();
        let subtitles = Subtitles::of(&show, 0.0..show.seconds(), PathBuf::new());
        for file in [subtitles.to_subrip(), subtitles.to_webvtt()] {
            assert!(file.chars().all(|letter| letter == '\n' || !letter.is_control()), "{file:?}");
            assert!(file.contains("\none two three\nfour five\n\n") && file.contains("\nlast\n"), "{file:?}");
            assert_eq!(file.matches(" --> ").count(), 2);
        }
    }
}
