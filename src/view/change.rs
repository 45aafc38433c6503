//! The ways in which a view can change.

use std::sync::Arc;

use strum::{EnumDiscriminants, VariantArray};

use super::{Following, Ghost, Selection, View};
use crate::experiment::Ranking;
use crate::protocol::Name;
use crate::protocol::agreement::Method;
use crate::scene::{Colouring, Comparison, Extra, Framing, Measure, PinnedRun, Scene};

/// Each change gives one part of the [`View`] a new value, whatever that part was before.
#[derive(Clone, Debug, PartialEq, EnumDiscriminants)]
#[strum_discriminants(name(ViewChangeKind), derive(VariantArray), cfg_attr(not(test), allow(dead_code)))]
pub enum ViewChange {
    Camera(Framing),
    Select(Selection),
    KeepTopic(Selection),
    ColourBy(Colouring),
    Highlight(Vec<Name>),
    Show(Extra),
    Hide(Extra),
    OnlyKnownTo(Option<Name>),
    Follow(Option<Following>),
    EstimatesOf(Method),
    Beside(Option<Comparison>),
    Ranking(Option<Arc<Ranking>>),
    PlotOf(Measure),
    PlotAhead(Option<u32>),
    Ghost(Option<Ghost>),
    PinnedRuns(Option<Vec<PinnedRun>>),
}

impl ViewChange {
    pub fn switch(extra: Extra, is_shown: bool) -> Self {
        if is_shown { Self::Show(extra) } else { Self::Hide(extra) }
    }

    /// Returns the changes that select this, and make it the topic in place of any that was kept.
    pub fn turn_to(selection: Selection) -> [Self; 2] {
        [Self::KeepTopic(Selection::Nothing), Self::Select(selection)]
    }

    fn rename(&mut self, old: &Name, new: &Name) {
        let rename = |name: &mut Name| {
            if name == old {
                name.clone_from(new);
            }
        };
        // A world that has the new name already has another agent of that name, and stays as it is.
        let rename_in = |world: &mut Arc<Scene>| drop(Arc::make_mut(world).rename_in_run(old, new));
        match self {
            Self::OnlyKnownTo(Some(name)) | Self::Follow(Some(Following { agent: name, .. })) => rename(name),
            Self::Select(selection) | Self::KeepTopic(selection) => {
                for name in selection.names_mut() {
                    rename(name);
                }
            }
            Self::Highlight(names) | Self::Camera(Framing::On(names)) => {
                for name in names {
                    rename(name);
                }
            }
            Self::Beside(Some(Comparison { world, .. })) | Self::Ghost(Some(Ghost(world))) => rename_in(world),
            // A ranking holds the old name in its edits and its sentences.
            Self::Ranking(ranking) => *ranking = None,
            // Only the curves of these runs are shown, and a curve has no names.
            Self::PinnedRuns(_) => {}
            Self::Camera(Framing::Fit | Framing::Area(..) | Framing::HiddenArea(..))
            | Self::ColourBy(_)
            | Self::Show(_)
            | Self::Hide(_)
            | Self::OnlyKnownTo(None)
            | Self::Follow(None)
            | Self::EstimatesOf(_)
            | Self::Beside(None)
            | Self::PlotOf(_)
            | Self::PlotAhead(_)
            | Self::Ghost(None) => {}
        }
    }
}

/// Returns whether the value is another than before.
fn set<T: PartialEq>(part: &mut T, value: T) -> bool {
    let is_new = *part != value;
    *part = value;
    is_new
}

impl View {
    /// Returns whether the view is another than before.
    pub fn apply(&mut self, change: ViewChange) -> bool {
        match change {
            ViewChange::Camera(framing) => set(&mut self.framing, framing),
            ViewChange::Select(selection) => set(&mut self.selection, selection),
            ViewChange::KeepTopic(topic) => set(&mut self.kept_topic, topic),
            ViewChange::ColourBy(colouring) => set(&mut self.colouring, colouring),
            ViewChange::Highlight(names) => set(&mut self.highlight, names),
            ViewChange::Show(extra) => self.extras.insert(extra),
            ViewChange::Hide(extra) => self.extras.remove(&extra),
            ViewChange::OnlyKnownTo(agent) => set(&mut self.only_known_to, agent),
            ViewChange::Follow(following) => set(&mut self.following, following),
            ViewChange::EstimatesOf(method) => set(&mut self.method, method),
            ViewChange::Beside(comparison) => set(&mut self.beside, comparison),
            ViewChange::Ranking(ranking) => set(&mut self.ranking, ranking),
            ViewChange::PlotOf(measure) => set(&mut self.measure, measure),
            ViewChange::PlotAhead(round) => set(&mut self.plot_ahead, round),
            ViewChange::Ghost(ghost) => set(&mut self.ghost, ghost),
            ViewChange::PinnedRuns(runs) => set(&mut self.pinned_runs, runs),
        }
    }

    pub fn with(mut self, changes: impl IntoIterator<Item = ViewChange>) -> Self {
        for change in changes {
            self.apply(change);
        }
        self
    }

    /// Returns the changes that turn any view into this one.
    pub fn as_changes(&self) -> Vec<ViewChange> {
        let Self {
            framing,
            selection,
            kept_topic,
            colouring,
            highlight,
            extras,
            only_known_to,
            following,
            method,
            beside,
            ranking,
            measure,
            plot_ahead,
            ghost,
            pinned_runs,
        } = self.clone();
        let mut changes = vec![
            ViewChange::Camera(framing),
            ViewChange::Select(selection),
            ViewChange::KeepTopic(kept_topic),
            ViewChange::ColourBy(colouring),
            ViewChange::PlotOf(measure),
            ViewChange::EstimatesOf(method),
            ViewChange::Follow(following),
            ViewChange::Beside(beside),
            ViewChange::Ranking(ranking),
            ViewChange::Highlight(highlight),
            ViewChange::OnlyKnownTo(only_known_to),
            ViewChange::PlotAhead(plot_ahead),
            ViewChange::Ghost(ghost),
            ViewChange::PinnedRuns(pinned_runs),
        ];
        changes.extend(Extra::VARIANTS.iter().map(|&extra| ViewChange::switch(extra, extras.contains(&extra))));
        changes
    }

    /// Returns the fewest changes that turn this view into `other`.
    pub fn changes_to(&self, other: &Self) -> Vec<ViewChange> {
        let mut view = self.clone();
        let mut needed = Vec::new();
        for change in other.as_changes() {
            if view.apply(change.clone()) {
                needed.push(change);
            }
        }
        needed
    }

    /// Returns the changes that keep this view on the same agents after one of them is renamed.
    pub fn changes_after_renaming(&self, old: &Name, new: &Name) -> Vec<ViewChange> {
        let mut changes = self.as_changes();
        for change in &mut changes {
            change.rename(old, new);
        }
        changes
    }

    /// Returns the changes that keep this view true after the scene has changed: a ranking was of the earlier run, and
    /// the world beside this one takes on the new rules that the two had shared.
    pub fn changes_after(&self, before: &Scene, after: &Scene) -> Vec<ViewChange> {
        if before.has_same_run(after) {
            return Vec::new();
        }
        let mut beside = self.beside.clone();
        if let Some(comparison) = &mut beside {
            comparison.share_rules(before, after);
        }
        vec![ViewChange::Ranking(None), ViewChange::Beside(beside)]
    }

    /// Changes the view as a script does by itself when one of its steps changes the scene.
    pub fn follow_script(&mut self, before: &Arc<Scene>, after: &Scene) {
        for change in self.changes_after(before, after) {
            self.apply(change);
        }
        if self.plot_ahead.is_some() && !before.has_same_run(after) {
            self.apply(ViewChange::Ghost(Some(Ghost(before.clone()))));
        }
    }
}
