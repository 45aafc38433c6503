//! A script as pages: it plays from one stop to the next, and waits there.

use std::sync::Arc;

use crate::compose::OpenPage;
use crate::scene::{Changes, Document, Revision, Scene};
use crate::show::{Shot, Show};

#[derive(Clone)]
pub struct ScriptPosition {
    pub show: Arc<Show>,
    pub cue: usize,
    /// The seconds since that cue began.
    pub elapsed: f64,
}

/// Shows are told apart by identity.
impl PartialEq for ScriptPosition {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.show, &other.show) && self.cue == other.cue && self.elapsed == other.elapsed
    }
}

impl ScriptPosition {
    /// The page that is shown or being played towards, from 1.
    pub fn page(&self) -> usize {
        self.show.page_of_cue(self.cue)
    }

    pub fn shot(&self) -> Shot<'_> {
        Shot { show: &self.show, cue: &self.show.cues[self.cue], elapsed: self.elapsed }
    }
}

pub struct PlayingScript {
    pub position: ScriptPosition,
    pub(super) is_paused: bool,
    /// The presenter has asked for all that this page would withhold. It lasts until the page is turned.
    pub(super) withholds_nothing: bool,
    /// Whether its states can be had again by opening the scene, so that leaving one loses nothing.
    pub is_reproducible: bool,
    /// The state of the document as the script last left it. Any other is the user's doing.
    pub(super) own_revision: Option<Revision>,
}

impl PlayingScript {
    pub(super) fn new(show: Arc<Show>, document: &Document) -> Self {
        let is_saved = !document.is_modified();
        // A saved scene can hold edits of the user's too, which the next Save would otherwise write over.
        let is_the_scripts_own = is_saved && !show.would_replace_edits_of(document.scene());
        Self {
            position: ScriptPosition { show, cue: 0, elapsed: 0.0 },
            is_paused: false,
            withholds_nothing: false,
            is_reproducible: is_saved,
            own_revision: is_the_scripts_own.then(|| document.revision()),
        }
    }

    pub(super) fn last_cue(&self) -> usize {
        self.position.show.cues.len() - 1
    }

    fn is_stop(&self, cue: usize) -> bool {
        self.position.show.stops_at(cue)
    }

    fn stops(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.position.show.stops()
    }

    pub fn is_waiting(&self) -> bool {
        self.is_stop(self.position.cue)
    }

    pub fn is_running(&self) -> bool {
        !self.is_waiting() && !self.is_paused
    }

    pub fn is_over(&self) -> bool {
        self.position.cue == self.last_cue()
    }

    pub fn page(&self) -> usize {
        self.position.page()
    }

    pub fn page_count(&self) -> usize {
        self.stops().count()
    }

    pub fn open_page(&self) -> OpenPage {
        let page = self.position.shot().page();
        OpenPage { may_tell_outcome: page.may_tell_outcome || self.withholds_nothing, ..page }
    }

    pub fn caption(&self) -> &str {
        &self.position.shot().cue.stage.caption
    }

    /// The first cue of the next page, or the end of the page that is playing. None when the lesson is over.
    pub(super) fn next_cue(&self) -> Option<usize> {
        if self.is_over() {
            None
        } else if self.is_waiting() {
            Some(self.position.cue + 1)
        } else {
            self.stops().find(|&stop| stop > self.position.cue)
        }
    }

    /// The end of the page before. None on the first page.
    pub(super) fn previous_cue(&self) -> Option<usize> {
        self.stops().rfind(|&stop| stop < self.position.cue)
    }

    /// Whether the document holds work that the script cannot bring about again.
    pub fn was_edited(&self, document: &Document) -> bool {
        let is_same = |staged: &Scene| Changes::are_none_between(staged, document.scene());
        self.own_revision != Some(document.revision()) && !self.position.show.scenes().any(is_same)
    }
}
