//! Bytes to text, for every reader: any common encoding in, `\n` line ends out.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, ensure};
use crate::limits::MAX_FILE_BYTES;

pub fn read_text(path: &Path) -> Result<String> {
    read_bytes(path).and_then(|bytes| decode(&bytes)).map_err(|error| error.in_file(path))
}

/// The line, from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let too_large = || format!("The file is larger than the limit of {} MiB.", MAX_FILE_BYTES >> 20);
    ensure(!path.is_dir(), || "This is a folder, not a file.")?;
    let file = File::open(path).map_err(|error| Error::new(format!("Cannot open the file: {error}")))?;
    let length = file.metadata()?.len();
    ensure(length <= MAX_FILE_BYTES, too_large)?;
    let mut bytes = Vec::with_capacity(length as usize);
    // A pipe has no length to ask for.
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    ensure(bytes.len() as u64 <= MAX_FILE_BYTES, too_large)?;
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> Result<String> {
    ensure(!bytes.starts_with(b"PK\x03\x04"), || "This is a zip archive or a workbook. Unpack it, or save it as CSV.")?;
    ensure(!bytes.starts_with(b"\x1f\x8b"), || "This file is compressed with gzip. Unpack it first.")?;
    ensure(
        !bytes.starts_with(b"\xff\xfe\0\0") && !bytes.starts_with(b"\0\0\xfe\xff"),
        || "This file is in UTF-32. Save it as UTF-8.",
    )?;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = unify_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']));
    if damaged {
        let line = line_at(&text, text.find('\u{fffd}').unwrap_or(0));
        return Err(Error::at(line, format!("The text is not valid {}. Save it again as UTF-8.", encoding.name())));
    }
    ensure(!text.contains('\0'), || "This is not a text file.")?;
    Ok(text)
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(512)];
    let zeros_from = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros_from(1) * 8 > start.len() {
        UTF_16LE
    } else if zeros_from(0) * 8 > start.len() {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if let Some(declared) = declared_xml_encoding(start) {
        declared
    } else if is_mostly_utf8(bytes) {
        // Reported as damaged: reading it as a code page would garble the names that are fine.
        UTF_8
    } else {
        WINDOWS_1252
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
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
            assert_eq!(decode(&bytes).unwrap(), "Zoë €\nb\n");
        }
    }

    #[test]
    fn a_declared_code_page_is_used() {
        assert!(decode(b"<?xml version='1.0' encoding='windows-1251'?>\xc0").unwrap().ends_with('А'));
    }

    #[test]
    fn damage_is_named_with_its_line() {
        let error = decode(b"Zo\xc3\xab\nRen\xe9").unwrap_err().to_string();
        assert!(error.starts_with("line 2: The text is not valid UTF-8"), "{error}");
    }
}
