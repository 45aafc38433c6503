//! A video's captions as a SubRip file beside it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files::{self, Output};
use crate::show::Show;

/// Empty where there are no captions.
pub fn of(show: &Show) -> String {
    let mut subtitles = String::new();
    for (index, (start, end, text)) in show.captions().into_iter().enumerate() {
        // A blank line would end the entry, and an arrow begin another.
        let lines: Vec<_> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        let text = lines.join("\n").replace("-->", "→");
        subtitles += &format!("{}\n{} --> {}\n{text}\n\n", index + 1, stamp(start), stamp(end));
    }
    subtitles
}

fn stamp(seconds: f64) -> String {
    let ms = (seconds * 1000.0).round() as u64;
    format!("{:02}:{:02}:{:02},{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
}

/// Other subtitles that are there already may have been corrected by hand, and nobody named them as an output. So
/// they are kept in a backup. Returns a sentence that says where.
pub fn write(path: &Path, subtitles: &str) -> Result<Option<String>> {
    let mut notice = None;
    if path.is_file() {
        let old = fs::read(path).map_err(|error| Error::from(error).in_file(path))?;
        if old != subtitles.as_bytes() {
            let backup = backup_path(path, &old);
            Output::create(&backup)?.fill(old)?;
            notice = Some(format!("The earlier {} is kept as {}.", files::file_name(path), files::file_name(&backup)));
        }
    }
    files::write_file(path, subtitles)?;
    Ok(notice)
}

/// The first of talk.srt.bak, talk.srt.2.bak and so on that is free, or holds these very contents.
fn backup_path(path: &Path, contents: &[u8]) -> PathBuf {
    let mut backup = path.with_extension("srt.bak");
    let mut number = 1;
    while backup.exists() && !fs::read(&backup).is_ok_and(|kept| kept == contents) {
        number += 1;
        backup = path.with_extension(format!("srt.{number}.bak"));
    }
    backup
}
