//! One frame, or one chart of a study, as a PNG or SVG file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use emath::{Pos2, Rect, Vec2};

use super::{Size, Written};
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::error::{Result, ensure};
use crate::files::{self, Output};
use crate::pausable::pause;
use crate::picture::{Figure, Picture, StudyChart, TextAlternative, Theme, fonts, rasterize, to_printed_svg, to_svg};

/// The resolution of a figure that is written as PNG: 600 dots to the inch.
const DOTS_PER_MILLIMETRE: f32 = 600.0 / 25.4;

/// What a picture is laid out for.
#[derive(Clone, Copy)]
pub enum Medium {
    Screen(Size, &'static Theme),
    Print(Figure),
}

/// A single picture whose destination and size are known to be good.
pub struct Snapshot {
    path: PathBuf,
    output: Output,
    is_svg: bool,
    medium: Medium,
}

impl Snapshot {
    pub fn plan(path: &Path, medium: Medium) -> Result<Self> {
        let extension = files::extension(path);
        ensure(extension == "svg" || extension == "png", || "A picture is written as .png or .svg.")
            .map_err(|error| error.in_file(path))?;
        let medium = match medium {
            Medium::Screen(size, theme) => Medium::Screen(size.checked()?, theme),
            Medium::Print(figure) => Medium::Print(figure.checked()?),
        };
        Ok(Self { path: path.into(), medium, output: Output::create(path)?, is_svg: extension == "svg" })
    }

    pub fn theme(&self) -> &'static Theme {
        match self.medium {
            Medium::Screen(_, theme) => theme,
            Medium::Print(_) => Figure::theme(),
        }
    }

    pub async fn render(self, mut moment: Moment, part: Part) -> Result<Written> {
        if let Medium::Print(figure) = self.medium {
            part.check_fits(figure)?;
        }
        // The window may still be laying out a large network.
        let scene = Arc::make_mut(&mut moment.scene);
        scene.placement.complete(&scene.setup).await;
        scene.setup.check_link_limit(0..=moment.round).await?;
        let past_data = moment.scene.setup.rules.warning_past_data(moment.round);
        let frame = ResultsAtOnce::default().compose(moment.for_picture_of(part), self.theme()).await;
        let (picture, size) = match self.medium {
            Medium::Screen(size, _) => (frame.picture(size.points(), part), size.points()),
            Medium::Print(figure) => frame.figure(figure, part),
        };
        self.write(&picture, &frame.description(part), size, past_data.into_iter().collect()).await
    }

    pub async fn render_chart(self, mut chart: StudyChart<'_>) -> Result<Written> {
        let (picture, size) = match self.medium {
            Medium::Screen(size, theme) => {
                let whole = Rect::from_min_size(Pos2::ZERO, size.points());
                let mut picture = Picture::default();
                picture.fill(whole, 0.0, theme.canvas);
                chart.draw(&mut picture, whole.shrink(20.0), theme);
                (picture, whole.size())
            }
            Medium::Print(figure) => {
                if figure.is_logarithmic {
                    chart.make_logarithmic();
                }
                figure.lay_out(
                    |width| chart.height_for(width),
                    |picture, rect| chart.draw(picture, rect, Figure::theme()),
                )
            }
        };
        self.write(&picture, &chart.description(), size, Vec::new()).await
    }

    /// `extent` is the picture's size in its own units.
    async fn write(
        self,
        picture: &Picture,
        words: &TextAlternative,
        extent: Vec2,
        mut warnings: Vec<String>,
    ) -> Result<Written> {
        if !self.is_svg {
            warnings.extend(fonts::missing_letters(picture.texts().map(|(text, _)| text)));
        }
        let bytes = match (self.medium, self.is_svg) {
            (Medium::Screen(size, _), true) => to_svg(picture, words, size.pixels(), size.scale()).into_bytes(),
            (Medium::Print(figure), true) => to_printed_svg(picture, words, extent, figure.millimetres).into_bytes(),
            (Medium::Screen(size, _), false) => {
                let pixels = rasterize(picture, size.pixels(), size.scale()).await?;
                pause().await;
                pixels.to_png()?
            }
            (Medium::Print(figure), false) => {
                let scale = DOTS_PER_MILLIMETRE * figure.millimetres / extent.x;
                let pixels = rasterize(picture, [extent.x, extent.y].map(|side| (scale * side) as u32), scale).await?;
                pause().await;
                pixels.to_printed_png(figure.millimetres)?
            }
        };
        self.output.fill(bytes)?;
        Ok(Written { summary: format!("Wrote {}.", self.path.display()), warnings })
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;

    use super::*;
    use crate::pausable::resume;
    use crate::picture::ThemeName;
    use crate::scene::{Extra, PinnedRun, builtin};
    use crate::view::{View, ViewChange};

    /// Work pauses once in each round that it runs, and a few times for a network of four.
    fn pauses_for(part: Part, shown: Extra, round: u32) -> usize {
        let folder = tempfile::tempdir().unwrap();
        let snapshot = Snapshot::plan(
            &folder.path().join("picture.svg"),
            Medium::Screen(Size::new(640, 360), ThemeName::Dark.theme()),
        )
        .unwrap();
        let mut scene = builtin::scene("hidden-liar").unwrap();
        scene.pinned_runs.push(PinnedRun { name: "Pinned".into(), world: Arc::new(scene.world()) });
        let moment = Moment::still(Arc::new(scene), View::default().with([ViewChange::Show(shown)]), round);
        let mut work = pin!(snapshot.render(moment, part));
        std::iter::repeat_with(|| resume(work.as_mut())).take_while(Option::is_none).count()
    }

    #[test]
    fn a_picture_runs_only_the_rounds_that_it_shows() {
        let least = pauses_for(Part::Network, Extra::Milestones, 0);
        assert!(least < Moment::SHORTEST_PLOT as usize, "{least}");
        assert_eq!(pauses_for(Part::Matrix, Extra::Milestones, 50), least + 50);
        // The plot has the curve of the pinned run too, and its milestones look ahead.
        assert_eq!(pauses_for(Part::Whole, Extra::Plot, 50), least + 50 + 51);
        assert_eq!(pauses_for(Part::Plot, Extra::Milestones, 50), least + 250 + 51);
    }
}
