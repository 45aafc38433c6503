//! What a change of the scene amounts to.

use std::collections::HashSet;

use crate::network::Edit;
use crate::scene::{Rules, Scene, Setup, Step};

/// Returns whether the two scenes have the same network and run, and differ in the names of agents. This is told from
/// the scenes alone, so that it holds for undo and redo too: a renamed agent keeps its old name as the name of its
/// luck.
pub fn is_renaming(before: &Scene, after: &Scene) -> bool {
    let luck_names = |setup: &Setup| setup.all_names().map(|name| setup.rules.luck_names.of(name)).collect::<Vec<_>>();
    before.setup.rules.luck_names != after.setup.rules.luck_names
        && before.setup.start.links().eq(after.setup.start.links())
        && before.setup.events.len() == after.setup.events.len()
        && before.script.len() == after.script.len()
        && luck_names(&before.setup) == luck_names(&after.setup)
}

/// How many more edits can no longer be made.
pub fn newly_suspended(before: &Scene, after: &Scene) -> usize {
    let suspended = |scene: &Scene| scene.setup.events.iter().filter(|event| event.suspended).count();
    suspended(after).saturating_sub(suspended(before))
}

/// What a change of the scene has taken away, in words.
pub fn dropped_by(before: &Scene, after: &Scene) -> Option<String> {
    // Captions are typed and removed one by one, and the opening `Set` is the program's own.
    let is_action = |step: &&Step| !matches!(step, Step::Caption(_) | Step::Set(_));
    let keeps_script =
        !after.script.is_empty() && before.script.iter().filter(is_action).eq(after.script.iter().filter(is_action));
    // The rules that are left out here are a few numbers, which are quickly typed again.
    let Rules {
        seed: _,
        initial_opinion: _,
        observations: _,
        evidence_rule: _,
        measurements,
        agreement,
        luck_names: _,
        radio,
    } = &before.setup.rules;
    let has_own_agreement = agreement.as_ref().is_some_and(|agreement| *agreement != Default::default());
    let parts = [
        (!before.script.is_empty() && !keeps_script, "the script"),
        (before.puzzle.is_some() && after.puzzle.is_none(), "the puzzle"),
        (measurements.is_some() && *measurements != after.setup.rules.measurements, "the measurements"),
        (before.pinned_runs.len() > after.pinned_runs.len(), "a pinned run"),
        (has_own_agreement && after.setup.rules.agreement.is_none(), "the settings for agreeing"),
        (after.setup.rules.agreement.is_some() && reading_count(after) < reading_count(before), "readings"),
        (radio.is_some() && !after.setup.has_radio(), "the ranges and routes"),
        (loses_edits(before, after), "edits from the timeline"),
    ];
    let dropped: Vec<&str> = parts.into_iter().filter(|(is_dropped, _)| *is_dropped).map(|(_, part)| part).collect();
    (!dropped.is_empty()).then(|| dropped.join(" and "))
}

fn reading_count(scene: &Scene) -> usize {
    scene.setup.rules.agreement.as_ref().map_or(0, |agreement| agreement.readings.len())
}

fn loses_edits(before: &Scene, after: &Scene) -> bool {
    let edits = |scene: &Scene| -> HashSet<String> {
        let words = |edit: &Edit| match edit {
            // Tuning an attack or a range replaces the edit that set it.
            Edit::SetRole(name, _) => format!("role of {name}"),
            Edit::SetRange(name, _) => format!("range of {name}"),
            other => format!("{other:?}"),
        };
        scene.setup.events.iter().map(|event| words(&event.edit)).collect()
    };
    !after.setup.events.starts_with(&before.setup.events) && !edits(before).is_subset(&edits(after))
}
