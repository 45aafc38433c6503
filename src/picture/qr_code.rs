//! An address as a QR code.

use ecolor::Color32;
use emath::{Rect, vec2};
use qrcodegen::{QrCodeEcc, QrSegment, Version};

use super::{Picture, Shape};

/// A code of this version has 41 modules a side, and holds 134 bytes. Finer ones were not always read
/// back from a picture of 320 by 180 pixels, which stands in for a phone at a distance.
const LARGEST_VERSION: u8 = 6;
/// The standard asks for a white margin of this many modules.
const MARGIN: i32 = 4;

pub struct QrCode(qrcodegen::QrCode);

impl QrCode {
    /// Returns none if the address is too long for a code that scans from a seat.
    pub fn of(address: &str) -> Option<Self> {
        let segments = QrSegment::make_segments(address);
        let largest = Version::new(LARGEST_VERSION);
        qrcodegen::QrCode::encode_segments_advanced(&segments, QrCodeEcc::Low, Version::MIN, largest, None, true)
            .ok()
            .map(Self)
    }

    /// Draws it in the middle of `room`, as large as fits. It is black on white in either theme, as scanners expect.
    pub fn draw(&self, picture: &mut Picture, room: Rect) {
        let Self(code) = self;
        let square = Rect::from_center_size(room.center(), emath::Vec2::splat(room.size().min_elem()));
        let module = square.width() / (code.size() + 2 * MARGIN) as f32;
        let corner = |x: i32, y: i32| square.min + vec2((x + MARGIN) as f32, (y + MARGIN) as f32) * module;
        let mut tiles = Vec::new();
        for y in 0..code.size() {
            let mut x = 0;
            while x < code.size() {
                let dark = (x..code.size()).take_while(|&x| code.get_module(x, y)).count() as i32;
                if dark > 0 {
                    tiles.push((Rect::from_min_max(corner(x, y), corner(x + dark, y + 1)), Color32::BLACK));
                }
                x += dark + 1;
            }
        }
        picture.fill(square, 0.0, Color32::WHITE);
        picture.add(Shape::Tiles(tiles));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pausable::AtOnce;
    use crate::picture::rasterize;

    #[test]
    fn the_longest_address_is_read_back_from_a_quarter_of_a_small_screen() {
        let address = format!("https://example.org/{}", "é/x/y".repeat(19));
        assert!(address.len() == 134 && QrCode::of(&format!("{address}x")).is_none());
        let mut picture = Picture::default();
        QrCode::of(&address)
            .unwrap()
            .draw(&mut picture, Rect::from_min_size(emath::pos2(0.0, 50.0), vec2(1280.0, 620.0)));
        let pixels = rasterize(&picture, [320, 180], 0.25).at_once().unwrap();
        let grey: Vec<u8> = pixels.rgba.iter().step_by(4).copied().collect();
        let code = quircs::Quirc::default().identify(320, 180, &grey).next().unwrap().unwrap();
        assert_eq!(code.decode().unwrap().payload, address.as_bytes());
    }
}
