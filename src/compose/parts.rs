//! A frame, or one part of it, as a picture that fills a page.

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use super::{Frame, Moment};
use crate::picture::{
    EstimatePlots, Geometry, Matrix, MatrixWindow, Picture, Plot, Regions, ScreenTransform, ShownWorld, Slide,
    TextStyle,
};
use crate::scene::Extra;
use crate::view::{Selection, ViewChange};

/// What a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    /// The network with its legend, its caption and its charts.
    #[default]
    Whole,
    Network,
    Plot,
    Matrix,
    /// The four plots of agreeing on a value.
    Estimates,
}

impl Part {
    /// Returns why there is no picture of this part while the truth is hidden, if that is so.
    pub fn spoils_hidden_truth(self) -> Option<&'static str> {
        match self {
            Self::Whole | Self::Network => None,
            Self::Plot => Some("The plot would give the truth away."),
            Self::Matrix => Some("The matrix would give the truth away."),
            Self::Estimates => Some("The estimates would give the truth away."),
        }
    }
}

impl Moment {
    /// Returns this moment for a picture of `part` alone, so that no work is done for a plot that it lacks.
    pub fn for_picture_of(self, part: Part) -> Self {
        let asks_for_a_round = self.question.as_ref().is_some_and(|question| question.is_about_a_round());
        let has_plot = match part {
            Part::Whole => (self.view.shows(Extra::Plot) || asks_for_a_round) && self.view.following.is_none(),
            Part::Plot | Part::Estimates => true,
            Part::Network | Part::Matrix => false,
        };
        Self { has_plot, ..self }
    }
}

impl Frame {
    /// `size` is in points.
    pub fn picture(&self, size: Vec2, part: Part) -> Picture {
        let whole = Rect::from_min_size(Pos2::ZERO, size);
        let mut picture = Picture::default();
        picture.fill(whole, 0.0, self.theme.canvas);
        match (part, self.plot()) {
            (Part::Whole, _) => self.draw_slide(&mut picture, whole, &self.slide(Slide::FOR_A_ROOM)),
            (Part::Network, _) => self.draw_network_alone(&mut picture, whole, Slide::FOR_A_ROOM),
            (Part::Plot, Some(plot)) => {
                Plot { background: self.theme.canvas, ..plot }.draw(&mut picture, whole.shrink(20.0), self.theme);
            }
            (Part::Estimates, Some(plot)) => {
                let has_sum = matches!(self.view.selection, Selection::Agent(_));
                let plots = EstimatePlots { world: &self.shown_world(), plot: &plot, shows_all_methods: true, has_sum };
                plots.draw(&mut picture, whole.shrink(12.0));
            }
            (Part::Matrix, _) if self.disguise.is_none() => self.draw_matrix(&mut picture, whole),
            (Part::Plot | Part::Estimates | Part::Matrix, _) => self.draw_why_hidden(&mut picture, whole, part),
        }
        picture
    }

    /// Says, in the place of this part, that it would give the hidden truth away.
    pub fn draw_why_hidden(&self, picture: &mut Picture, rect: Rect, part: Part) {
        if let Some(reason) = part.spoils_hidden_truth() {
            picture.paragraph(rect, TextStyle::new(13.5, self.theme.muted), reason);
        }
    }

    /// Returns where the present world's agents and links lie on the slide.
    pub fn geometry(&self, slide: &Slide<'_>, regions: &Regions) -> Geometry {
        let mut places = self.scene.placement.places(self.network());
        self.displace(&mut places);
        let transform = ScreenTransform::fit(self.area, regions.canvas.camera_room());
        slide.world.geometry(&places, transform, regions.canvas.present)
    }

    pub(super) fn draw_slide(&self, picture: &mut Picture, whole: Rect, slide: &Slide<'_>) {
        let regions = slide.regions(whole);
        let geometry = self.geometry(slide, &regions);
        let other =
            slide.split.zip(regions.canvas.other).map(|(split, rect)| split.geometry(&slide.world, &geometry, rect));
        if let Some(bitmap) = &self.bitmap {
            slide.draw_with_bitmap(picture, whole, &regions, bitmap);
        } else {
            slide.draw(picture, &regions, &geometry, other.as_ref());
            self.draw_demonstration(picture, &slide.world, &geometry);
        }
        self.annotations.draw(picture, whole, geometry.transform, self.theme);
        self.draw_title_card(picture, whole);
    }

    pub(super) fn draw_network_alone(&self, picture: &mut Picture, whole: Rect, text_scale: f32) {
        let charts = self.view.extras.iter().copied().filter(|&extra| !extra.is_mark());
        let view = &self.view.clone().with(charts.map(ViewChange::Hide));
        let slide = self.slide(text_scale);
        let world = ShownWorld { view, ..slide.world };
        self.draw_slide(picture, whole, &Slide { world, caption: None, has_charts: false, ..slide });
    }

    fn draw_matrix(&self, picture: &mut Picture, whole: Rect) {
        let theme = self.theme;
        let heading = format!("Who thinks what of whom, round {}", self.state.round);
        picture.text(
            whole.center_top() + vec2(0.0, 14.0),
            Align2::CENTER_TOP,
            TextStyle::bold(18.0, theme.text),
            heading,
        );
        let matrix = Matrix::new(&self.state, MatrixWindow::default(), whole.shrink2(vec2(20.0, 50.0)));
        matrix.draw(picture, theme, self.forecast());
        let key = whole.with_min_y(whole.bottom() - 44.0).shrink(4.0);
        picture.paragraph(key, TextStyle::new(13.0, theme.muted), Matrix::KEY);
    }
}
