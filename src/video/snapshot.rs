//! One frame as a PNG or SVG file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Size, Written};
use crate::compose::{Moment, Part, ResultsAtOnce};
use crate::error::{Error, Result, ensure};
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
        if let Some(reason) = part.spoils_hidden_truth().filter(|_| moment.view.hides_truth()) {
            return Err(Error::new(reason));
        }
        // The window may still be laying out a large network.
        let scene = Arc::make_mut(&mut moment.scene);
        scene.placement.complete(&scene.setup).await;
        let mut warnings = Vec::from_iter(moment.scene.setup.rules.warning_past_data(moment.round));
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
