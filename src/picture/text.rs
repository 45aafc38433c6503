//! Fonts, and the glyphs and widths of lines of text.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::{LazyLock, Mutex, PoisonError};

use harfrust::{ShapeOptions, ShaperData, UnicodeBuffer};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::Type;

pub const REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");
const CACHED_LINES: usize = 20_000;

/// Lives as long as the program.
pub struct Face {
    pub bytes: &'static [u8],
    pub index: u32,
    font: FontRef<'static>,
    shaping: ShaperData,
}

impl Face {
    fn load(bytes: &'static [u8], index: u32) -> Option<&'static Self> {
        let font = FontRef::from_index(bytes, index).ok()?;
        Some(Box::leak(Box::new(Self { bytes, index, shaping: ShaperData::new(&font), font })))
    }

    fn has(&self, character: char) -> bool {
        self.font.charmap().map(character).is_some()
    }
}

static INTER: LazyLock<[&Face; 2]> =
    LazyLock::new(|| [REGULAR, BOLD].map(|bytes| Face::load(bytes, 0).expect("the embedded font is valid")));

/// The system's fonts, which are searched only once a character turns up that Inter lacks.
struct Fallbacks {
    installed: fontdb::Database,
    loaded: Vec<&'static Face>,
    /// Blocks of 128 characters in which a search has failed.
    hopeless: Vec<u32>,
}

static FALLBACKS: Mutex<Option<Fallbacks>> = Mutex::new(None);

impl Fallbacks {
    fn find(&mut self, character: char) -> Option<&'static Face> {
        let block = u32::from(character) / 128;
        if let Some(known) = self.loaded.iter().find(|face| face.has(character)) {
            return Some(known);
        } else if self.hopeless.contains(&block) {
            return None;
        }
        let mut faces: Vec<_> = self.installed.faces().collect();
        faces.sort_by_key(|it| {
            (
                it.style != fontdb::Style::Normal,
                it.weight.0.abs_diff(400),
                !it.post_script_name.contains("Sans"),
                &it.post_script_name,
            )
        });
        let copy_if_it_has = |bytes: &[u8], index| {
            let font = FontRef::from_index(bytes, index).ok()?;
            font.outline_glyphs().get(font.charmap().map(character)?)?;
            Face::load(bytes.to_vec().leak(), index)
        };
        let found = faces.iter().find_map(|face| self.installed.with_face_data(face.id, copy_if_it_has).flatten());
        match found {
            Some(face) => self.loaded.push(face),
            None => self.hopeless.push(block),
        }
        found
    }
}

/// Whether the built-in font has the character.
pub fn is_embedded(character: char) -> bool {
    character.is_ascii() || character.is_control() || INTER[0].has(character)
}

/// The installed font that stands in for a character that Inter lacks.
pub fn fallback_for(character: char) -> Option<&'static Face> {
    if is_embedded(character) {
        return None;
    }
    let mut fallbacks = FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner);
    let search = || {
        let mut installed = fontdb::Database::new();
        installed.load_system_fonts();
        Fallbacks { installed, loaded: Vec::new(), hopeless: Vec::new() }
    };
    fallbacks.get_or_insert_with(search).find(character)
}

struct Glyph {
    face: &'static Face,
    id: GlyphId,
    x: f32,
    y: f32,
}

/// A line of text at size 1.
pub struct Shaped {
    pub width: f32,
    glyphs: Vec<Glyph>,
    outline: std::cell::OnceCell<Option<tiny_skia::Path>>,
}

pub fn shaped(line: &str, bold: bool) -> Rc<Shaped> {
    thread_local! {
        static CACHE: RefCell<[HashMap<String, Rc<Shaped>>; 2]> = RefCell::default();
    }
    CACHE.with_borrow_mut(|caches| {
        let cache = &mut caches[usize::from(bold)];
        if let Some(known) = cache.get(line) {
            return known.clone();
        } else if cache.len() > CACHED_LINES {
            cache.clear();
        }
        cache.entry(line.into()).or_insert(Rc::new(Shaped::new(line, INTER[usize::from(bold)]))).clone()
    })
}

impl Shaped {
    fn new(line: &str, preferred: &'static Face) -> Self {
        let mut runs: Vec<(&Face, String)> = Vec::new();
        for character in line.chars().map(|c| if c.is_control() { ' ' } else { c }) {
            let face = fallback_for(character).unwrap_or(preferred);
            match runs.last_mut() {
                // A space stays in its run, so that words written right to left keep their order.
                Some((last, run)) if std::ptr::eq(*last, face) || (character == ' ' && last.has(' ')) => {
                    run.push(character)
                }
                _ => runs.push((face, character.into())),
            }
        }
        let mut shaped = Self { width: 0.0, glyphs: Vec::new(), outline: Default::default() };
        for (face, run) in runs {
            let shaper = face.shaping.shaper(&face.font).build();
            let mut buffer = UnicodeBuffer::new();
            buffer.push_str(&run);
            buffer.guess_segment_properties();
            let glyphs = shaper.shape(buffer, ShapeOptions::new());
            let ems = |units: i32| units as f32 / shaper.units_per_em().max(1) as f32;
            for (info, place) in glyphs.glyph_infos().iter().zip(glyphs.glyph_positions()) {
                let (x, y) = (shaped.width + ems(place.x_offset), -ems(place.y_offset));
                shaped.glyphs.push(Glyph { face, id: GlyphId::new(info.glyph_id), x, y });
                shaped.width += ems(place.x_advance);
            }
        }
        shaped
    }

    /// With the start of the baseline at the origin. None where the line is blank.
    pub fn outline(&self) -> Option<&tiny_skia::Path> {
        let trace = || {
            let mut tracer = Tracer { path: tiny_skia::PathBuilder::new(), x: 0.0, y: 0.0 };
            for glyph in &self.glyphs {
                (tracer.x, tracer.y) = (glyph.x, glyph.y);
                let settings = DrawSettings::unhinted(Size::new(Tracer::SIZE), LocationRef::default());
                // A glyph that cannot be drawn leaves a gap.
                let _ =
                    glyph.face.font.outline_glyphs().get(glyph.id).map(|outline| outline.draw(settings, &mut tracer));
            }
            tracer.path.finish()
        };
        self.outline.get_or_init(trace).as_ref()
    }
}

struct Tracer {
    path: tiny_skia::PathBuilder,
    x: f32,
    y: f32,
}

impl Tracer {
    /// Outlines are rounded to 1/64 of a unit, so they are traced large and scaled down.
    const SIZE: f32 = 1000.0;

    fn at(&self, x: f32, y: f32) -> (f32, f32) {
        (self.x + x / Self::SIZE, self.y - y / Self::SIZE)
    }
}

impl OutlinePen for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.at(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let (control, to) = (self.at(control_x, control_y), self.at(x, y));
        self.path.quad_to(control.0, control.1, to.0, to.1);
    }

    fn curve_to(&mut self, first_x: f32, first_y: f32, second_x: f32, second_y: f32, x: f32, y: f32) {
        let (first, second, to) = (self.at(first_x, first_y), self.at(second_x, second_y), self.at(x, y));
        self.path.cubic_to(first.0, first.1, second.0, second.1, to.0, to.1);
    }

    fn close(&mut self) {
        self.path.close();
    }
}

/// Breaks text into lines no wider than `width`: between words, or inside one that is too long for any line.
pub fn wrap(text: &str, style: Type, width: f32) -> Vec<String> {
    const MOST_CHARACTERS: usize = 3000;
    let text: String = text.chars().take(MOST_CHARACTERS).collect();
    let mut lines: Vec<String> = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for word in paragraph.split_inclusive(' ') {
            let pieces: Vec<&str> =
                if style.width(word) > width { word.split_inclusive(|_| true).collect() } else { vec![word] };
            for piece in pieces {
                if used + style.width(piece.trim_end()) > width && !line.is_empty() {
                    lines.push(std::mem::take(&mut line).trim_end().into());
                    used = 0.0;
                }
                line.push_str(piece);
                used += style.width(piece);
            }
        }
        lines.push(line.trim_end().into());
    }
    lines
}
