//! Finds how much of an M4A file's start is not to be heard.
//!
//! An AAC encoder puts one or two thousand samples in front of the sound, and the file's edit list says so. Symphonia
//! ignores that list, and the voice would come late by up to a tenth of a second.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

/// Returns none for a file of another format, or without an edit list. The boxes are those of ISO/IEC 14496-12.
pub fn lead_in_seconds(mut file: File) -> Option<f64> {
    let whole = 0..file.metadata().ok()?.len();
    if bytes_at::<4>(&mut file, 4)? != *b"ftyp" {
        return None;
    }
    let track = find_box(&mut file, whole, &[b"moov", b"trak"])?;
    let header = find_box(&mut file, track.clone(), &[b"mdia", b"mdhd"])?.start;
    let list = find_box(&mut file, track, &[b"edts", b"elst"])?.start;
    // Both boxes begin with a version, and in version 1 their times have 64 bits.
    let header_is_long = bytes_at(&mut file, header)? == [1];
    let ticks_a_second = u32::from_be_bytes(bytes_at(&mut file, header + if header_is_long { 20 } else { 12 })?);
    let first_tick = match bytes_at(&mut file, list)? {
        [1] => i64::from_be_bytes(bytes_at(&mut file, list + 16)?),
        _ => i32::from_be_bytes(bytes_at(&mut file, list + 12)?).into(),
    };
    (first_tick > 0 && ticks_a_second > 0).then(|| first_tick as f64 / f64::from(ticks_a_second))
}

/// Goes down through boxes of these kinds, and returns where the contents of the last one lie.
fn find_box(file: &mut File, mut within: Range<u64>, kinds: &[&[u8; 4]]) -> Option<Range<u64>> {
    let Some((kind, inner_kinds)) = kinds.split_first() else { return Some(within) };
    while !within.is_empty() {
        let start = within.start;
        let (length, header_length) = match u32::from_be_bytes(bytes_at(file, start)?) {
            0 => (within.end - start, 8),
            1 => (u64::from_be_bytes(bytes_at(file, start + 8)?), 16),
            length => (length.into(), 8),
        };
        let end = start.checked_add(length.max(header_length))?;
        if bytes_at(file, start + 4)? == **kind {
            return find_box(file, start + header_length..end, inner_kinds);
        }
        within.start = end;
    }
    None
}

fn bytes_at<const COUNT: usize>(file: &mut File, offset: u64) -> Option<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut bytes)).ok()?;
    Some(bytes)
}
