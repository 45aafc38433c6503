//! A frame, or one part of it, in words.

use super::{Frame, Part};
use crate::picture::text::plain;
use crate::picture::{SlideSummary, TextAlternative};

impl Frame {
    /// Returns what matters most. A script's title card or picture covers all else, and is then told in its place.
    pub fn summary(&self) -> SlideSummary {
        let cover = match (&self.title_card, &self.bitmap) {
            (Some(card), _) => format!("Title: {}", plain(format!("{}\n{}", card.heading, card.second_line).trim())),
            (None, Some(_)) => "A picture of the author's fills the slide.".into(),
            (None, None) => return self.slide(1.0).summary(),
        };
        SlideSummary { heading: cover, ..SlideSummary::default() }
    }

    /// Returns the followed phase, or the sum of the opinion that was asked about, row by row.
    pub fn explanation_in_words(&self) -> Vec<String> {
        if self.is_covered() { Vec::new() } else { self.slide(1.0).explanation_in_words() }
    }

    /// Returns the lines of the caption, and then those of the question.
    pub fn caption_in_words(&self) -> Vec<String> {
        let caption = self.caption.iter().flat_map(|caption| caption.lines()).filter(|line| !line.trim().is_empty());
        caption.map(plain).chain(self.slide(1.0).question_in_words()).collect()
    }

    fn is_covered(&self) -> bool {
        self.title_card.is_some() || self.bitmap.is_some()
    }

    /// Returns the text alternative of [`Self::picture`] and [`Self::figure`].
    pub fn description(&self, part: Part) -> TextAlternative {
        if let Some(reason) = part.spoils_hidden_truth().filter(|_| self.disguise.is_some()) {
            return TextAlternative::in_brief(reason);
        }
        let slide = self.slide(1.0);
        let details = match part {
            Part::Whole if self.is_covered() => self.caption_in_words(),
            Part::Network if self.is_covered() => Vec::new(),
            Part::Whole => [
                self.caption_in_words(),
                slide.explanation_in_words(),
                slide.world.network_in_words(),
                slide.charts_in_words(),
            ]
            .concat(),
            Part::Network => slide.world.network_in_words(),
            Part::Plot => slide.plot.iter().flat_map(|plot| plot.in_words(self.theme)).collect(),
            Part::Matrix => slide.world.matrix_in_words(),
            Part::Estimates => slide.world.estimates_in_words(),
        };
        TextAlternative { summary: self.summary().to_string(), details }
    }
}
