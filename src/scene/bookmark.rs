//! Where in a scene the user was, so that a file, a link and recovered work open as they were left.

use serde::{Deserialize, Serialize};

use super::file::{is_default, options};
use super::{Changes, Scene, Setup, Step};
use crate::error::{Error, Result, ensure};

/// Only the window reads this. It changes no run, no video and no handout.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Bookmark {
    /// The page of the script that was open, counted from 1. With none, no script was running.
    #[serde(skip_serializing_if = "is_default")]
    pub page: Option<usize>,
    /// The time on the script's clock, if the page had not played to its end.
    #[serde(skip_serializing_if = "is_default")]
    pub second: Option<f64>,
    /// Whether the user had changed the page, so that the scene's own network is shown in place of the page's.
    #[serde(skip_serializing_if = "is_default")]
    pub edited: bool,
    /// With none, the round is the page's own.
    #[serde(skip_serializing_if = "is_default")]
    pub round: Option<u32>,
    /// These steps lead from the page's view, or from the plain one, to what the user had chosen.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub view: Vec<Step>,
    /// These changes lead back to the rules and the network that the puzzle was given with, if the attempt has others.
    #[serde(skip_serializing_if = "is_default")]
    pub puzzle_start: Option<Changes>,
    /// Whether the panel for writing a lesson was open.
    #[serde(skip_serializing_if = "is_default")]
    pub writing: bool,
    /// The caption that was typed for a page that has not been added yet.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub next_caption: String,
}

impl Scene {
    pub fn has_attempt_at_puzzle(&self) -> bool {
        let has_other_start = self.bookmark.as_ref().is_some_and(|bookmark| bookmark.puzzle_start.is_some());
        self.puzzle.is_some() && (has_other_start || !self.setup.events.is_empty())
    }

    /// Returns a sentence on how a lesson or a puzzle will open, since its file may be meant for a class.
    /// The sentence begins with a space. Other scenes need none.
    pub fn how_it_opens(&self) -> String {
        if self.has_attempt_at_puzzle() {
            return " It opens with this attempt at the puzzle.".into();
        }
        match &self.bookmark {
            _ if !self.lesson => String::new(),
            None => " It opens at the start of the lesson.".into(),
            Some(bookmark) => match bookmark.page {
                Some(page) => format!(" It opens on page {page}."),
                None if bookmark.writing => " It opens for writing, since this page is not added yet.".into(),
                None => " It opens as it is now, outside the lesson.".into(),
            },
        }
    }
}

impl Bookmark {
    /// Leaves out the panel in which the lesson is written, for which others have no use.
    pub fn for_others(self) -> Self {
        Self { writing: false, next_caption: String::new(), ..self }
    }

    pub fn at_page(page: usize) -> Self {
        Self { page: Some(page), ..Self::default() }
    }

    pub fn at_round(round: u32) -> Self {
        Self { round: Some(round), ..Self::default() }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let Self { page: _, second, edited: _, round, view, puzzle_start, writing: _, next_caption: _ } = self;
        if let Some(second) = second {
            ensure(second.is_finite() && *second >= 0.0, || format!("A script has no second {second}."))?;
        }
        Setup::check_round(round.unwrap_or(0))?;
        for step in view {
            step.validate()?;
        }
        puzzle_start.as_ref().map_or(Ok(()), Changes::validate)
    }

    /// Returns the bookmark as RON on one line, for a link or a recovery file.
    pub fn to_line(&self) -> Result<String> {
        options().to_string(self).map_err(Error::new)
    }

    pub fn parse(line: &str) -> Result<Self> {
        let bookmark: Self = options().from_str(line).map_err(|error| Error::new(format!("{}.", error.code)))?;
        bookmark.validate()?;
        Ok(bookmark)
    }
}
