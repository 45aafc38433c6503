//! The built-in font, and the installed ones that stand in for letters that it lacks.

use std::collections::{BTreeSet, HashMap};
use std::sync::{LazyLock, Mutex, PoisonError};

use harfrust::ShaperData;
use skrifa::{FontRef, MetadataProvider};

use super::bidi;
use crate::words::list;

pub const REGULAR: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.otf");
pub const BOLD: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.otf");
/// A search opens every installed font, so each looks for this many neighbouring characters at once.
const BLOCK: u32 = 128;

/// Lives as long as the program.
pub struct Face {
    pub bytes: &'static [u8],
    pub index: u32,
    pub(in crate::picture) font: FontRef<'static>,
    pub(in crate::picture) shaping: ShaperData,
}

impl Face {
    pub(in crate::picture) fn inter(bold: bool) -> &'static Self {
        static INTER: LazyLock<[&Face; 2]> =
            LazyLock::new(|| [REGULAR, BOLD].map(|bytes| Face::load(bytes, 0).expect("the embedded font is valid")));
        INTER[usize::from(bold)]
    }

    fn load(bytes: &'static [u8], index: u32) -> Option<&'static Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        Some(Box::leak(Box::new(Self { bytes, index, shaping: ShaperData::new(&font), font })))
    }

    fn has(&self, character: char) -> bool {
        self.font.charmap().map(character).is_some()
    }
}

/// The system's fonts, which are searched only once a character turns up that Inter lacks.
struct Fallbacks {
    installed: fontdb::Database,
    loaded: Vec<&'static Face>,
    /// For each block that was searched, the best font for each of its characters that any font has.
    searched: HashMap<u32, HashMap<char, fontdb::ID>>,
}

static FALLBACKS: LazyLock<Mutex<Fallbacks>> = LazyLock::new(|| {
    let mut installed = fontdb::Database::new();
    installed.load_system_fonts();
    Mutex::new(Fallbacks { installed, loaded: Vec::new(), searched: HashMap::new() })
});

impl Fallbacks {
    fn find(&mut self, character: char) -> Option<&'static Face> {
        if let Some(known) = self.loaded.iter().find(|face| face.has(character)) {
            return Some(known);
        }
        let block = u32::from(character) / BLOCK;
        let best = self.searched.entry(block).or_insert_with(|| search(&self.installed, block));
        let copy = |bytes: &[u8], index| Face::load(bytes.to_vec().leak(), index);
        let face = self.installed.with_face_data(*best.get(&character)?, copy)??;
        self.loaded.push(face);
        Some(face)
    }
}

fn search(installed: &fontdb::Database, block: u32) -> HashMap<char, fontdb::ID> {
    let mut faces: Vec<_> = installed.faces().collect();
    faces.sort_by_key(|face| {
        let is_slanted = face.style != fontdb::Style::Normal;
        let has_serifs = !face.post_script_name.contains("Sans");
        (is_slanted, face.weight.0.abs_diff(400), has_serifs, face.monospaced, &face.post_script_name)
    });
    let mut best = HashMap::new();
    for face in faces {
        installed.with_face_data(face.id, |bytes, index| {
            let Ok(font) = FontRef::from_index(bytes, index) else { return };
            let glyphs = font.charmap();
            let outlines = font.outline_glyphs();
            for character in (block * BLOCK..(block + 1) * BLOCK).filter_map(char::from_u32) {
                if glyphs.map(character).and_then(|glyph| outlines.get(glyph)).is_some() {
                    best.entry(character).or_insert(face.id);
                }
            }
        });
    }
    best
}

/// Whether the built-in font has the character, or it needs no glyph.
pub fn is_embedded(character: char) -> bool {
    character.is_ascii() || character.is_control() || bidi::is_invisible(character) || Face::inter(false).has(character)
}

/// The installed font that stands in for a character that Inter lacks.
pub fn fallback_for(character: char) -> Option<&'static Face> {
    if is_embedded(character) {
        return None;
    }
    FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner).find(character)
}

/// A warning that names the letters which no font has, if there are any.
pub fn missing_letters<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let foreign: BTreeSet<char> = texts.into_iter().flat_map(str::chars).filter(|&it| !is_embedded(it)).collect();
    let missing = foreign.into_iter().filter(|&character| fallback_for(character).is_none());
    let named: Vec<String> = missing.map(|character| format!("{character} (U+{:04X})", u32::from(character))).collect();
    if named.is_empty() {
        return None;
    }
    if cfg!(target_family = "wasm") {
        return Some(format!("A page cannot use your fonts, so it may show boxes for {}.", list(named, 4)));
    }
    Some(format!(
        "No installed font has {}, so videos and PNG pictures show boxes there. Install a font that does, such as \
         one of the Noto family, and start trustscope again.",
        list(named, 4)
    ))
}
