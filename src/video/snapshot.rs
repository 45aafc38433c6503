//! One frame as a PNG or SVG file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Size, Written};
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::error::{Result, ensure};
use crate::files::{self, Output};
use crate::pausable::pause;
use crate::picture::{Theme, fonts, rasterize, to_svg};

/// A single picture whose destination and size are known to be good.
pub struct Snapshot {
    path: PathBuf,
    output: Output,
    is_svg: bool,
    size: Size,
}

impl Snapshot {
    pub fn plan(path: &Path, size: Size) -> Result<Self> {
        let extension = files::extension(path);
        ensure(extension == "svg" || extension == "png", || "A picture is written as .png or .svg.")
            .map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.into(), size: size.checked()?, output: Output::create(path)?, is_svg: extension == "svg" })
    }

    pub async fn render(self, mut moment: Moment, part: Part, theme: &'static Theme) -> Result<Written> {
        // The window may still be laying out a large network.
        let scene = Arc::make_mut(&mut moment.scene);
        scene.placement.complete(&scene.setup).await;
        scene.setup.check_link_limit(0..=moment.round).await?;
        let mut warnings = Vec::from_iter(moment.scene.setup.rules.warning_past_data(moment.round));
        let moment = moment.for_picture_of(part);
        let picture = ResultsAtOnce::default().compose(moment, theme).await.picture(self.size.points(), part);
        if self.is_svg {
            self.output.fill(to_svg(&picture, self.size.pixels(), self.size.scale()))?;
        } else {
            warnings.extend(fonts::missing_letters(picture.texts().map(|(text, _)| text)));
            let frame = rasterize(&picture, self.size.pixels(), self.size.scale()).await?;
            pause().await;
            self.output.fill(frame.to_png()?)?;
        }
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
        let snapshot = Snapshot::plan(&folder.path().join("picture.svg"), Size::new(640, 360)).unwrap();
        let mut scene = builtin::scene("hidden-liar").unwrap();
        scene.pinned_runs.push(PinnedRun { name: "Pinned".into(), world: Arc::new(scene.world()) });
        let moment = Moment::still(Arc::new(scene), View::default().with([ViewChange::Show(shown)]), round);
        let mut work = pin!(snapshot.render(moment, part, ThemeName::Dark.theme()));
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
