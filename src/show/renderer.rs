//! Makes the pictures of a show, with no window.

use emath::Vec2;

use super::Shot;
use crate::compose::{Frame, Part, ResultsAtOnce};
use crate::picture::{Picture, Theme};

/// Keep one for all the frames of a show, since it remembers the run.
pub struct ShowRenderer {
    theme: &'static Theme,
    shows_captions: bool,
    results: ResultsAtOnce,
}

impl ShowRenderer {
    pub fn new(theme: &'static Theme) -> Self {
        Self { theme, shows_captions: true, results: ResultsAtOnce::default() }
    }

    /// Leaves out the captions and the questions, and gives their room to the rest of the picture.
    pub fn without_captions(self) -> Self {
        Self { shows_captions: false, ..self }
    }

    /// `size` is in points.
    pub async fn picture(&mut self, shot: Shot<'_>, size: Vec2, part: Part) -> Picture {
        self.frame(shot, part).await.picture(size, part)
    }

    /// Returns the frame from which a picture of this part is drawn.
    pub async fn frame(&mut self, shot: Shot<'_>, part: Part) -> Frame {
        let mut moment = shot.moment().for_picture_of(part);
        if !self.shows_captions {
            moment.caption = None;
            moment.question = None;
        }
        self.results.compose(moment, self.theme).await
    }
}
