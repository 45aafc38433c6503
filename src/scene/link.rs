//! A scene in the fragment of an address, which no browser sends to a server. docs/browser.md gives the format.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::{Bookmark, Scene, Setup, builtin};
use crate::error::{Error, Result, ensure};
use crate::limits::{MAX_LINK_CHARACTERS, MAX_LINKED_BYTES};
use crate::words::{grouped, quoted};

const DAMAGED: &str = "The link is cut short or damaged. Copy all of it, or ask for the scene's file.";

#[derive(Clone, Debug, PartialEq)]
pub enum LinkedScene {
    Builtin(String),
    Packed(Box<Scene>),
    /// The scene with this number, from 1, among those inside the interactive page that the link leads to.
    Part(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct SceneLink {
    pub scene: LinkedScene,
    pub bookmark: Option<Bookmark>,
}

/// Returns the bookmark that the fields `page` and `round` stand for. A page has its own round.
fn plain_bookmark(page: Option<usize>, round: Option<u32>) -> Option<Bookmark> {
    page.map(Bookmark::at_page).or(round.map(Bookmark::at_round))
}

/// Returns the keys in the address's fragment, each with its value. The value of a flag is empty.
fn fields(address: &str) -> impl Iterator<Item = (&str, &str)> {
    let fragment = address.trim().split_once('#').map_or("", |(_, fragment)| fragment);
    fragment.split('&').map(|field| field.split_once('=').unwrap_or((field, "")))
}

fn field<'a>(address: &'a str, key: &str) -> Option<&'a str> {
    fields(address).find(|(other, _)| *other == key).map(|(_, value)| value)
}

fn names_a_scene(address: &str) -> bool {
    ["scene", "data", "part"].iter().any(|key| field(address, key).is_some())
}

/// Returns the address's fragment without these fields.
fn fields_without(address: &str, keys: &[&str]) -> String {
    let kept = fields(address).filter(|(key, _)| !key.is_empty() && !keys.contains(key));
    let written = |(key, value): (&str, &str)| if value.is_empty() { key.into() } else { format!("{key}={value}") };
    kept.map(written).collect::<Vec<String>>().join("&")
}

fn number<T: std::str::FromStr>(address: &str, key: &str) -> Result<Option<T>> {
    let parse = |value: &str| {
        value
            .parse()
            .map_err(|_| Error::new(format!("The link's {key} must be a whole number, not {}.", quoted(value))))
    };
    field(address, key).map(parse).transpose()
}

impl SceneLink {
    /// Whether links can lead to this address.
    pub fn is_site(address: &str) -> bool {
        let rest = ["https://", "http://"].iter().find_map(|scheme| address.strip_prefix(scheme));
        rest.is_some_and(|rest| !rest.is_empty() && !rest.contains(char::is_whitespace))
    }

    /// Whether this text is an address that means to name a scene, however damaged.
    pub fn is_in(text: &str) -> bool {
        let is_address = ["https://", "http://", "file://"].iter().any(|scheme| text.trim().starts_with(scheme));
        is_address && Self::says_what_to_open(text)
    }

    /// Returns whether the address, of whatever kind, names a scene, a page or a round.
    pub fn says_what_to_open(address: &str) -> bool {
        names_a_scene(address) || field(address, "page").is_some() || field(address, "round").is_some()
    }

    pub fn asks_for_embedding(address: &str) -> bool {
        field(address, "embed").is_some()
    }

    /// Returns the address without its fields.
    pub fn site_of(address: &str) -> &str {
        address.trim().split('#').next().unwrap_or_default()
    }

    /// Returns the fields that say what the address opens.
    pub fn fields_of(address: &str) -> String {
        fields_without(address, &["embed"])
    }

    /// Returns the address with other fields. That of an embedded view stays one.
    pub fn with_fields(address: &str, fields: &str) -> String {
        let site = Self::site_of(address);
        match (Self::asks_for_embedding(address), fields) {
            (false, "") => site.into(),
            (false, _) => format!("{site}#{fields}"),
            (true, "") => format!("{site}#embed"),
            (true, _) => format!("{site}#embed&{fields}"),
        }
    }

    /// Returns an interactive page's address so that it names a scene: the page's first, unless it names another.
    pub fn within_course(address: &str) -> String {
        if names_a_scene(address) {
            return address.into();
        }
        Self::with_fields(address, format!("part=1&{}", Self::fields_of(address)).trim_end_matches('&'))
    }

    /// Returns the address for this page of its lesson, or for none. If it leads there already, it stays as it is, with
    /// its round or its bookmark.
    pub fn turned_to(address: &str, page: Option<usize>) -> String {
        if !names_a_scene(address) || number(address, "page").is_ok_and(|named| named == page) {
            return address.into();
        }
        let scene = fields_without(address, &["embed", "page", "round", "bookmark"]);
        let fields = match page {
            None => scene,
            // A packed scene stays last, as in a link that is copied.
            Some(page) if field(address, "data").is_some() => format!("page={page}&{scene}"),
            Some(page) => format!("{scene}&page={page}"),
        };
        Self::with_fields(address, &fields)
    }

    /// Reads the link in an address. Unknown fields are ignored, so that later versions can add some.
    pub fn parse(address: &str) -> Result<Self> {
        let scene = match (field(address, "data"), field(address, "scene")) {
            (Some(data), _) => LinkedScene::Packed(Box::new(unpack_scene(data)?)),
            (None, Some(name)) if builtin::find(name).is_some() => LinkedScene::Builtin(name.into()),
            (None, Some(name)) => return Err(Error::new(format!("No built-in scene is called {}.", quoted(name)))),
            (None, None) => LinkedScene::Part(number(address, "part")?.ok_or_else(|| Error::new(DAMAGED))?),
        };
        let round = number(address, "round")?;
        Setup::check_round(round.unwrap_or(0))?;
        let bookmark = match field(address, "bookmark") {
            Some(data) => Some(unpack_bookmark(data)?),
            None => plain_bookmark(number(address, "page")?, round),
        };
        Ok(Self { scene, bookmark })
    }

    /// Returns this link as an address on `site`, whose own fragment is dropped. Returns `None` if it would be too
    /// long.
    pub fn address(&self, site: &str) -> Result<Option<String>> {
        // A packed scene comes last, so that its checksum notices wherever the link is cut.
        let mut address = format!("{}#", Self::site_of(site));
        if let Some(bookmark) = &self.bookmark {
            // A site with an earlier release ignores the whole bookmark, and still finds the page or the round.
            if let Some(page) = bookmark.page {
                address += &format!("page={page}&");
            } else if let Some(round) = bookmark.round {
                address += &format!("round={round}&");
            }
            if self.bookmark != plain_bookmark(bookmark.page, bookmark.round) {
                let Some(packed) = pack(&bookmark.to_line()?)? else { return Ok(None) };
                address += &format!("bookmark={packed}&");
            }
        }
        match &self.scene {
            LinkedScene::Builtin(name) => address += &format!("scene={name}"),
            LinkedScene::Part(number) => address += &format!("part={number}"),
            LinkedScene::Packed(scene) => {
                let Some(packed) = pack(&scene.clone().without_attachments().to_ron()?)? else { return Ok(None) };
                address += &format!("data={packed}");
            }
        }
        Ok(Some(address).filter(|address| address.len() <= MAX_LINK_CHARACTERS))
    }
}

/// Returns `None` for a text that is too long to be unpacked again.
fn pack(text: &str) -> Result<Option<String>> {
    (text.len() <= MAX_LINKED_BYTES).then(|| gzip_in_base64(text)).transpose()
}

fn gzip_in_base64(text: &str) -> Result<String> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(text.as_bytes())?;
    Ok(BASE64.encode(encoder.finish()?))
}

fn unpack(data: &str) -> Result<String> {
    // Whitespace is removed, because mail programs break long lines.
    let data: String = data.split_whitespace().collect();
    let packed = BASE64.decode(data).map_err(|_| Error::new(DAMAGED))?;
    let mut bytes = Vec::new();
    let mut unpacked = GzDecoder::new(&packed[..]).take(MAX_LINKED_BYTES as u64 + 1);
    unpacked.read_to_end(&mut bytes).map_err(|_| Error::new(DAMAGED))?;
    ensure(bytes.len() <= MAX_LINKED_BYTES, || {
        format!("The link unpacks to more than the limit of {} bytes.", grouped(MAX_LINKED_BYTES))
    })?;
    String::from_utf8(bytes).map_err(|_| Error::new(DAMAGED))
}

fn unpack_scene(data: &str) -> Result<Scene> {
    Scene::parse(&unpack(data)?).map_err(|error| Error::new(format!("The link's scene cannot be opened: {error}")))
}

fn unpack_bookmark(data: &str) -> Result<Bookmark> {
    Bookmark::parse(&unpack(data)?).map_err(|error| Error::new(format!("The link's bookmark cannot be read: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SITE: &str = "https://example.org/course/";

    fn packed(name: &str) -> SceneLink {
        let bookmark = Bookmark { view: vec![crate::scene::Step::Select("A".into())], ..Bookmark::at_round(30) };
        SceneLink { scene: LinkedScene::Packed(Box::new(builtin::scene(name).unwrap())), bookmark: Some(bookmark) }
    }

    #[test]
    fn every_built_in_scene_comes_back_from_its_link() {
        for found in builtin::ALL {
            let named =
                SceneLink { scene: LinkedScene::Builtin(found.name.into()), bookmark: Some(Bookmark::at_page(2)) };
            for link in [named, packed(found.name)] {
                let address = link.address(&format!("{SITE}#embed")).unwrap().expect(found.name);
                assert!(SceneLink::is_in(&address) && !SceneLink::asks_for_embedding(&address));
                assert_eq!(SceneLink::parse(&address), Ok(link));
            }
        }
    }

    #[test]
    fn a_link_that_is_cut_anywhere_or_changed_in_one_letter_gives_no_other_scene() {
        let link = packed("hidden-liar");
        let address = link.address(SITE).unwrap().unwrap();
        for end in SITE.len()..address.len() {
            assert!(SceneLink::parse(&address[..end]).is_err(), "{end}");
        }
        for at in address.find("data=").unwrap()..address.len() {
            let changed = format!("{}_{}", &address[..at], &address[at + 1..]);
            assert!(SceneLink::parse(&changed).ok().is_none_or(|other| other == link), "{at}");
        }
    }

    #[test]
    fn an_address_is_turned_to_the_open_page() {
        for (fragment, page, expected) in [
            ("#page=3&scene=lesson-4", Some(4), "#scene=lesson-4&page=4"),
            ("#embed&scene=lesson-4", Some(2), "#embed&scene=lesson-4&page=2"),
            ("#page=1&bookmark=x&data=abc", Some(2), "#page=2&data=abc"),
            ("#page=1&bookmark=x&data=abc", Some(1), "#page=1&bookmark=x&data=abc"),
            ("#part=2&page=3", None, "#part=2"),
            ("#scene=hidden-liar&round=5", None, "#scene=hidden-liar&round=5"),
            ("", Some(2), ""),
        ] {
            assert_eq!(SceneLink::turned_to(&format!("{SITE}{fragment}"), page), format!("{SITE}{expected}"));
        }
    }

    #[test]
    fn each_refusal_names_its_cause() {
        let bomb = format!("data={}", gzip_in_base64(&" ".repeat(8 * MAX_LINKED_BYTES)).unwrap());
        let bad_bookmark = format!("bookmark={}&scene=welcome", gzip_in_base64("(second: NaN)").unwrap());
        for (fragment, cause) in [
            (bomb.as_str(), "limit of 1,048,576 bytes"),
            (bad_bookmark.as_str(), "no second NaN"),
            ("scene=lesson-99", "No built-in scene"),
            ("scene=welcome&round=x", "round must be a whole number"),
            ("scene=welcome&round=2000000", "1,000,000"),
        ] {
            let message = SceneLink::parse(&format!("{SITE}#{fragment}")).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
