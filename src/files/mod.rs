//! Text on disk: one way to read it, one way to write it, and tables and XML text within it.

mod bounded;
mod decode;
pub mod draft;
#[cfg(target_family = "wasm")]
pub mod in_memory;
#[cfg(not(target_family = "wasm"))]
mod input;
#[cfg(not(target_family = "wasm"))]
mod output;
pub mod table;

pub use bounded::bounded;
pub use decode::{check_size, decode, decode_start, line_at, read_text};
#[cfg(target_family = "wasm")]
pub use in_memory::{Output, exists, identity, read_bytes};
#[cfg(not(target_family = "wasm"))]
pub use {
    input::{exists, identity, read_bytes},
    output::{Output, write_own_file},
};

pub fn write_file(path: &std::path::Path, contents: impl AsRef<[u8]>) -> crate::error::Result<()> {
    Output::create(path)?.fill(contents)
}

/// The lower-case extension of a path, or nothing.
pub fn extension(path: &std::path::Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// The last part of a path, for sentences.
pub fn file_name(path: &std::path::Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Users' text as XML content or as an attribute's value.
pub fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(character))),
            // XML 1.0 has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            other => escaped.push(other),
        }
    }
    escaped
}
