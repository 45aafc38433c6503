//! What the readers of XML share. It is read as a stream, and a file that defines entities of its own is refused.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::graph::check_nesting;
use crate::error::{Error, Result, ensure};
use crate::files::line_at;

pub trait XmlParser {
    /// Handles the start of an element. `offset` is where in the text the element begins.
    fn start(&mut self, element: &BytesStart<'_>, offset: usize) -> Result<()>;
    fn end(&mut self);
    fn text(&mut self, text: &str);
}

pub fn parse(text: &str, parser: &mut impl XmlParser) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0;
    loop {
        let offset = reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(event) => take(event, offset, &mut depth, parser),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| error.on_line(Some(line_at(text, offset))))?;
    }
}

fn take(event: Event<'_>, offset: usize, depth: &mut usize, parser: &mut impl XmlParser) -> Result<()> {
    match event {
        Event::Start(element) => {
            *depth += 1;
            check_nesting(*depth)?;
            parser.start(&element, offset)?;
        }
        Event::End(_) => {
            *depth = depth.saturating_sub(1);
            parser.end();
        }
        Event::Text(text) => parser.text(&text),
        Event::CData(text) => parser.text(&text),
        Event::GeneralRef(name) => {
            parser.text(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(malformed)?)
        }
        Event::DocType(declarations) => ensure(
            !declarations.contains("<!ENTITY"),
            || "The file defines XML entities. These are refused, since they can expand without limit.",
        )?,
        Event::Eof => return Err(Error::new("The file ends before its elements are closed. Was it cut short?")),
        _ => {}
    }
    Ok(())
}

pub fn malformed(error: impl std::fmt::Display) -> Error {
    Error::new(format!("The XML is not well formed: {}.", crate::words::shorten(&error.to_string(), 200)))
}

pub fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    let Some(found) = element.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?.into_owned()))
}

pub fn required(element: &BytesStart<'_>, name: &str) -> Result<String> {
    attribute(element, name)?
        .ok_or_else(|| Error::new(format!("<{}> has no {name}.", element.local_name().into_inner())))
}
