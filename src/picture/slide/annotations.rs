//! What a presenter puts on top of a slide: strokes of ink, and a laser dot or a spotlight.

use ecolor::Color32;
use emath::{Pos2, Rect};

use crate::picture::{Pen, Picture, ScreenTransform, Shape, Theme};
use crate::scene::Spot;

/// All places are in the scene, so that they stick to the network as the camera moves.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Annotations {
    pub strokes: Vec<Vec<Pos2>>,
    pub spot: Option<(Spot, Pos2)>,
}

impl Annotations {
    /// They may lie anywhere on the `slide`, on its charts too.
    pub fn draw(&self, picture: &mut Picture, slide: Rect, transform: ScreenTransform, theme: &Theme) {
        const PEN_WIDTH: f32 = 3.5;
        if self.strokes.is_empty() && self.spot.is_none() {
            return;
        }
        picture.add(Shape::Clip(Some(slide)));
        for stroke in &self.strokes {
            let points: Vec<Pos2> = stroke.iter().map(|&place| transform.screen_from_scene(place)).collect();
            // The discs round the ends, and make a dot of a single click.
            for &end in points.first().into_iter().chain(points.last()) {
                picture.disc(end, PEN_WIDTH / 2.0, theme.arc);
            }
            picture.line(points, Pen::new(PEN_WIDTH, theme.arc));
        }
        match self.spot.map(|(spot, place)| (spot, transform.screen_from_scene(place))) {
            Some((Spot::Laser, at)) => {
                let red = Color32::from_rgb(0xff, 0x2d, 0x55);
                picture.disc(at, 13.0, red.gamma_multiply(0.3));
                picture.disc(at, 7.0, red);
                picture.disc(at, 2.5, Color32::WHITE);
            }
            Some((Spot::Spotlight, at)) => dim_all_but_a_circle(picture, slide, at),
            None => {}
        }
        picture.add(Shape::Clip(None));
    }
}

fn dim_all_but_a_circle(picture: &mut Picture, slide: Rect, centre: Pos2) {
    const STEPS: u8 = 48;
    let radius = 0.17 * slide.size().min_elem();
    let cover = slide.union(Rect::from_pos(centre).expand(radius));
    // Each is an x, with how far the circle reaches up and down there.
    let mut reaches = vec![(cover.left(), 0.0)];
    for step in 0..=STEPS {
        let (sine, cosine) = (std::f32::consts::PI * f32::from(step) / f32::from(STEPS)).sin_cos();
        reaches.push((centre.x - radius * cosine, radius * sine));
    }
    reaches.push((cover.right(), 0.0));
    // One band goes over the circle and comes back under it, since two would meet in a seam.
    let over = reaches.iter().map(|&(x, reach)| [x, cover.top(), centre.y - reach]);
    let under = reaches.iter().rev().map(|&(x, reach)| [x, cover.bottom(), centre.y + reach]);
    picture.add(Shape::Band { columns: over.chain(under).collect(), fill: Color32::from_black_alpha(165) });
}
