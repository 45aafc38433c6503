//! A PNG or JPEG file as pixels.

use std::fmt;
use std::io::Cursor;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use emath::{Vec2, vec2};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use crate::error::{Error, Result, ensure};
use crate::limits::MAX_PICTURE_PIXELS;

/// No video is larger, so a longer side is scaled down to this many pixels.
const LONGEST_SIDE: u32 = 3840;
/// The longest side of the copy in an SVG file, a handout or an interactive page.
const LONGEST_SIDE_IN_DOCUMENTS: u32 = 1920;

pub struct Bitmap {
    /// No other bitmap has this number.
    pub id: u64,
    /// The whole picture, and then at half the size, and so on. Drawing one at less than half its size would skip
    /// pixels, and look ragged. The colours are premultiplied by alpha.
    levels: Vec<RgbaImage>,
    format: ImageFormat,
    base64: OnceLock<String>,
}

impl Bitmap {
    pub fn decode(bytes: &[u8]) -> Result<Self> {
        static DECODED: AtomicU64 = AtomicU64::new(0);
        let Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) = image::guess_format(bytes) else {
            return Err(Error::new("This is neither a PNG nor a JPEG picture."));
        };
        let damaged = |error: ImageError| Error::new(format!("The picture cannot be read ({error})."));
        let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        ensure((1..=MAX_PICTURE_PIXELS).contains(&(u64::from(width) * u64::from(height))), || {
            format!(
                "The picture has {width}×{height} pixels, and the limit is {} million.",
                MAX_PICTURE_PIXELS / 1_000_000
            )
        })?;
        // A camera stores its pixels as the sensor lay, and notes how to turn them.
        let orientation = decoder.orientation().map_err(damaged)?;
        let mut pixels = DynamicImage::from_decoder(decoder).map_err(damaged)?.into_rgba8();
        for [red, green, blue, alpha] in pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < 255) {
            for colour in [red, green, blue] {
                *colour = ((u32::from(*colour) * u32::from(*alpha) + 127) / 255) as u8;
            }
        }
        let mut level = within(pixels.into(), LONGEST_SIDE);
        level.apply_orientation(orientation);
        let mut levels = vec![level.to_rgba8()];
        while level.width().max(level.height()) > 32 {
            level = level.thumbnail_exact(level.width().div_ceil(2), level.height().div_ceil(2));
            levels.push(level.to_rgba8());
        }
        Ok(Self { id: DECODED.fetch_add(1, Relaxed), levels, format, base64: OnceLock::new() })
    }

    /// In pixels.
    pub fn size(&self) -> Vec2 {
        vec2(self.levels[0].width() as f32, self.levels[0].height() as f32)
    }

    /// Returns the pixels that suit a drawing of this width, with no side longer than `longest_side`.
    pub fn pixels_for(&self, width: f32, longest_side: usize) -> &RgbaImage {
        let smallest = self.levels.len() - 1;
        let sharp = self.levels.iter().rposition(|level| level.width() as f32 >= width).unwrap_or(0);
        let allowed = self.levels.iter().position(|level| level.width().max(level.height()) as usize <= longest_side);
        &self.levels[sharp.max(allowed.unwrap_or(smallest))]
    }

    pub fn media_type(&self) -> &'static str {
        self.format.to_mime_type()
    }

    /// Returns a file of the picture, for a document to hold. It is written anew, so it is small, and does not tell
    /// where or when a photograph was taken.
    pub fn to_base64(&self) -> &str {
        self.base64.get_or_init(|| {
            let mut pixels = within(self.levels[0].clone().into(), LONGEST_SIDE_IN_DOCUMENTS).into_rgba8();
            for [red, green, blue, alpha] in pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < 255) {
                for colour in [red, green, blue] {
                    *colour = (u32::from(*colour) * 255 / u32::from(*alpha).max(1)).min(255) as u8;
                }
            }
            let mut file = Cursor::new(Vec::new());
            let written = match self.format {
                ImageFormat::Jpeg => JpegEncoder::new_with_quality(&mut file, 88).encode_image(&pixels),
                _ => pixels.write_to(&mut file, ImageFormat::Png),
            };
            written.expect("both formats take any picture of this size, and memory takes any file");
            BASE64.encode(file.into_inner())
        })
    }
}

fn within(image: DynamicImage, longest_side: u32) -> DynamicImage {
    if image.width().max(image.height()) <= longest_side {
        return image;
    }
    image.resize(longest_side, longest_side, image::imageops::FilterType::Triangle)
}

/// Bitmaps are told apart by identity, since frames are compared many times a second.
impl PartialEq for Bitmap {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Bitmap of {:?}", self.size())
    }
}
