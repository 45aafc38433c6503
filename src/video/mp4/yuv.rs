//! A frame as brightness and colour, in BT.709. OpenH264's own conversion is BT.601, which players would misread.

use openh264::formats::YUVSlices;
use pulp::{Arch, Simd, WithSimd};

use crate::picture::Pixels;
use crate::video::Size;

// The weights of red, green and blue for the limited range, times 2¹⁶.
const LUMA: [i32; 3] = [11_966, 40_254, 4_064];
const BLUE: [i32; 3] = [-6_596, -22_188, 28_784];
const RED: [i32; 3] = [28_784, -26_145, -2_639];

/// The two planes of colour have one value for each square of four pixels.
pub struct Yuv {
    size: Size,
    luma: Vec<u8>,
    blue: Vec<u8>,
    red: Vec<u8>,
}

impl Yuv {
    pub fn new(size: Size) -> Self {
        let pixels = (size.width * size.height) as usize;
        Self { size, luma: vec![0; pixels], blue: vec![0; pixels / 4], red: vec![0; pixels / 4] }
    }

    /// Converts the rows of `frame` that differ from `previous`, which is the frame that the planes hold now.
    pub fn update(&mut self, frame: &Pixels, previous: Option<&Pixels>) {
        let width = self.size.width as usize;
        let arch = Arch::new();
        for (pair, rgba) in frame.rgba.chunks_exact(8 * width).enumerate() {
            if previous.is_none_or(|previous| previous.rgba[pair * rgba.len()..][..rgba.len()] != *rgba) {
                arch.dispatch(TwoRows {
                    rgba,
                    luma: &mut self.luma[pair * 2 * width..][..2 * width],
                    blue: &mut self.blue[pair * width / 2..][..width / 2],
                    red: &mut self.red[pair * width / 2..][..width / 2],
                });
            }
        }
    }

    pub fn planes(&self) -> YUVSlices<'_> {
        let (width, height) = (self.size.width as usize, self.size.height as usize);
        YUVSlices::new((&self.luma, &self.blue, &self.red), (width, height), (width, width / 2, width / 2))
    }
}

struct TwoRows<'a> {
    rgba: &'a [u8],
    luma: &'a mut [u8],
    blue: &'a mut [u8],
    red: &'a mut [u8],
}

#[inline(always)]
fn weigh(weights: [i32; 3], [red, green, blue]: [u32; 3]) -> i32 {
    weights[0] * red as i32 + weights[1] * green as i32 + weights[2] * blue as i32
}

/// The loops read whole pixels as numbers, which lets the compiler use the widest vectors that the processor has.
impl WithSimd for TwoRows<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for (luma, &pixel) in self.luma.iter_mut().zip(self.rgba.as_chunks::<4>().0) {
            let pixel = u32::from_le_bytes(pixel);
            *luma = (16 + ((weigh(LUMA, [pixel & 255, pixel >> 8 & 255, pixel >> 16 & 255]) + (1 << 15)) >> 16)) as u8;
        }
        let (upper, lower) = self.rgba.split_at(self.rgba.len() / 2);
        let squares = upper.as_chunks::<8>().0.iter().zip(lower.as_chunks::<8>().0);
        for ((blue, red), (&upper, &lower)) in self.blue.iter_mut().zip(self.red).zip(squares) {
            let (upper, lower) = (u64::from_le_bytes(upper), u64::from_le_bytes(lower));
            let [a, b, c, d] = [upper as u32, (upper >> 32) as u32, lower as u32, (lower >> 32) as u32];
            let sum = |shift: u32| (a >> shift & 255) + (b >> shift & 255) + (c >> shift & 255) + (d >> shift & 255);
            let sums = [sum(0), sum(8), sum(16)];
            *blue = (128 + ((weigh(BLUE, sums) + (1 << 17)) >> 18)) as u8;
            *red = (128 + ((weigh(RED, sums) + (1 << 17)) >> 18)) as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::Stream;

    #[test]
    fn the_planes_follow_the_formulas_of_bt709_when_some_rows_change() {
        let (width, height) = (70, 8);
        let mut yuv = Yuv::new(Size::new(width as u32, height as u32));
        let noise = |index: usize| Stream::new(1).bits(index as _) as u8;
        let first = Pixels { width: 70, height: 8, rgba: (0..4 * width * height).map(noise).collect() };
        let mut second = first.clone();
        second.rgba[4 * width * 3..4 * width * 5].reverse();
        yuv.update(&first, None);
        yuv.update(&second, Some(&first));

        let channel = |pixel: usize, index: usize| f64::from(second.rgba[4 * pixel + index]) / 255.0;
        let luma = |pixel| 0.2126 * channel(pixel, 0) + 0.7152 * channel(pixel, 1) + 0.0722 * channel(pixel, 2);
        let is_near = |ours: u8, exact: f64| (f64::from(ours) - exact).abs() < 0.51;
        for pixel in 0..width * height {
            assert!(is_near(yuv.luma[pixel], 16.0 + 219.0 * luma(pixel)));
        }
        for square in 0..width * height / 4 {
            let corner = square / (width / 2) * 2 * width + square % (width / 2) * 2;
            let pixels = [corner, corner + 1, corner + width, corner + width + 1];
            let excess = |index| pixels.map(|pixel| channel(pixel, index) - luma(pixel)).iter().sum::<f64>() / 4.0;
            assert!(is_near(yuv.blue[square], 128.0 + 224.0 * excess(2) / 1.8556));
            assert!(is_near(yuv.red[square], 128.0 + 224.0 * excess(0) / 1.5748));
        }
    }
}
