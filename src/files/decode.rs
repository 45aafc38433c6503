//! Bytes to text, for every reader: any common encoding in, `\n` line ends out.

use std::collections::BTreeSet;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::read_bytes;
use crate::error::{Error, Result, ensure};
use crate::limits::MAX_FILE_BYTES;

pub struct Decoded {
    pub text: String,
    /// The name of the text's encoding, if that was not a Unicode one.
    pub code_page: Option<&'static str>,
}

pub fn read_text(path: &Path) -> Result<String> {
    let decoded = read_bytes(path).and_then(|bytes| decode(&bytes, None));
    decoded.map(|decoded| decoded.text).map_err(|error| error.in_file(path))
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

pub fn check_size(bytes: u64) -> Result<()> {
    ensure(bytes <= MAX_FILE_BYTES, || format!("The file is larger than the limit of {} MiB.", MAX_FILE_BYTES >> 20))
}

/// Decodes just enough of a file to tell its format. Letters beyond ASCII may come out wrong.
pub fn decode_start(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(1 << 16)];
    unify_line_ends(&wide_encoding(start).unwrap_or(UTF_8).decode(start).0)
}

/// Decodes a file's bytes. `encoding` is the name of an encoding that the user has given. Without one, it is guessed.
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<Decoded> {
    ensure(
        !bytes.starts_with(b"\xd0\xcf\x11\xe0"),
        || "This is an old Office file, or one with a password. Save it as .xlsx or CSV.",
    )?;
    ensure(!bytes.starts_with(b"PK\x03\x04"), || "This is a zip archive or a workbook. Unpack it, or save it as CSV.")?;
    ensure(!bytes.starts_with(b"\x1f\x8b"), || "This file is compressed with gzip. Unpack it first.")?;
    ensure(
        !bytes.starts_with(b"\xff\xfe\0\0") && !bytes.starts_with(b"\0\0\xfe\xff"),
        || "This file is in UTF-32. Save it as UTF-8.",
    )?;
    let (encoding, mark) = match (Encoding::for_bom(bytes), encoding.map(encoding_named).transpose()?) {
        (Some(marked), _) => marked,
        (None, Some(named)) => (named, 0),
        (None, None) => (guess_encoding(bytes), 0),
    };
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = unify_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']));
    if damaged {
        let line = line_at(&text, text.find('\u{fffd}').unwrap_or(0));
        return Err(Error::at(
            line,
            format!("The text is not valid {}. Name its encoding, or save it again as UTF-8.", encoding.name()),
        ));
    }
    ensure(!text.contains('\0'), || "This is not a text file.")?;
    Ok(Decoded { text, code_page: (encoding.output_encoding() != UTF_8).then(|| encoding.name()) })
}

/// Finds an encoding by its name on the web, or by the name that Python or Windows has for it.
fn encoding_named(name: &str) -> Result<&'static Encoding> {
    let plain = name.trim().to_lowercase();
    let label = match plain.replace('_', "-").as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "latin-1" => "latin1",
        "latin-2" => "latin2",
        "mac-roman" | "macroman" => "macintosh",
        "utf-8-sig" => "utf-8",
        _ => &plain,
    };
    let found =
        [label, &label.replace('_', "-")].into_iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
    found.ok_or_else(|| {
        Error::new(format!(
            "The encoding {} is unknown. Examples are utf-8, windows-1251, gbk and shift_jis.",
            crate::words::quoted(name)
        ))
    })
}

/// Recognises UTF-16 that has no byte order mark, by its many zero bytes.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let has_zeros_from =
        |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 8 > start.len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(first, _)| has_zeros_from(first)).map(|(_, encoding)| encoding)
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some(wide) = wide_encoding(bytes) {
        return wide;
    } else if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    } else if let Some(declared) = declared_xml_encoding(&bytes[..bytes.len().min(512)]) {
        return declared;
    }
    const ENOUGH_LINES: usize = 2000;
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let lines: Vec<&[u8]> = lines.take(ENOUGH_LINES).collect();
    if 2 * lines.iter().filter(|line| std::str::from_utf8(line).is_ok()).count() >= lines.len() {
        // Text that is mostly UTF-8 is reported as damaged UTF-8. Reading it as a code page would garble the names that
        // are fine.
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in &lines {
        detector.feed(line, false);
        detector.feed(b"\n", false);
    }
    let detected = detector.guess(None, Utf8Detection::Deny);
    if detected.is_single_byte() && has_few_western_letters(&lines) { WINDOWS_1252 } else { detected }
}

/// Returns whether the text has at most two distinct bytes beyond ASCII, all of them Western letters, as in Loïc. That
/// tells the detector too little to choose a rarer code page.
fn has_few_western_letters(lines: &[&[u8]]) -> bool {
    let beyond_ascii: BTreeSet<u8> = lines.iter().copied().flatten().copied().filter(|byte| !byte.is_ascii()).collect();
    beyond_ascii.len() <= 2 && beyond_ascii.iter().all(|&byte| byte >= 0xc0)
}

fn declared_xml_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(start);
    let declaration = start.strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split("encoding").nth(1)?.split(['"', '\'']).nth(1)?;
    // Editors change the bytes and leave the declaration, so a claim of Unicode proves nothing here.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn unify_line_ends(text: &str) -> String {
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_common_encoding_gives_the_same_text() {
        let windows = "Zoë €\r\nb\r\n";
        let utf16 = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        for bytes in [
            format!("\u{feff}{windows}").into_bytes(),
            utf16(u16::to_le_bytes, &format!("\u{feff}{windows}")),
            utf16(u16::to_le_bytes, windows),
            utf16(u16::to_be_bytes, windows),
            b"Zo\xeb \x80\r\r\nb\r".to_vec(),
        ] {
            assert_eq!(decode(&bytes, None).unwrap().text, "Zoë €\nb\n");
        }
    }

    #[test]
    fn one_accent_stays_western() {
        assert_eq!(decode(b"Lo\xefc,Ann\nBo,Lo\xefc\n", None).unwrap().code_page, Some("windows-1252"));
    }

    #[test]
    fn a_declared_code_page_is_used() {
        assert!(decode(b"<?xml version='1.0' encoding='windows-1251'?>\xc0", None).unwrap().text.ends_with('А'));
    }

    #[test]
    fn damage_is_named_with_its_line() {
        let error = decode(b"Zo\xc3\xab\nRen\xe9", None).map(|decoded| decoded.text).unwrap_err().to_string();
        assert!(error.starts_with("line 2: The text is not valid UTF-8"), "{error}");
    }
}
