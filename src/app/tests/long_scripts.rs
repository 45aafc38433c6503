//! Work on a long script is left to a worker, which shows its progress and can be cancelled.

use super::*;
use crate::app::authoring::OpenScript;
use crate::app::document::SceneSource;
use crate::network::Edit;
use crate::scene::{Step, builtin};

const SLIPS: usize = 1500;

/// The workers of this window do nothing until it is left to settle.
fn with_long_script() -> Window {
    let slip = Edit::AddLink("m1".into(), "A".into());
    let mut steps = vec![Step::PlayTo(5)];
    for _ in 0..SLIPS {
        steps.extend([Step::Edit(slip.clone(), None), Step::TakeBack(vec![slip.clone()])]);
    }
    let scene = Scene { script: steps.into(), ..builtin::scene("hidden-liar").unwrap() };
    let loaded = LoadedScene::new(scene, SceneSource::Nowhere).into();
    Window::around(Headless::with_workers(loaded, None, Workers::holding()))
}

impl Window {
    /// Clicks a button, and runs some frames while the workers are held back.
    fn click_meanwhile(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.harness.run_steps(4);
    }

    fn step_count(&self) -> usize {
        self.get::<OpenScript>().show.as_ref().unwrap().steps.len()
    }
}

#[test]
fn tidying_and_its_undo_wait_for_a_worker() {
    let mut window = with_long_script();
    window.run(Command::EditScript);
    window.settle();
    window.click_meanwhile("Tidy up");
    assert!(window.says("Tidying up") && window.step_count() > SLIPS);
    window.settle();
    assert!(window.says("Dropped 1,500 undone edits") && !window.says("Tidying up"));
    assert_eq!(window.step_count(), 1);

    window.run(Command::Undo);
    window.harness.run_steps(4);
    assert!(window.says("Preparing the script") && window.step_count() == 1);
    window.settle();
    assert_eq!(window.step_count(), 1 + 2 * SLIPS);
}

#[test]
fn tidying_that_is_cancelled_or_overtaken_changes_nothing() {
    let mut window = with_long_script();
    window.run(Command::EditScript);
    window.settle();
    window.click_meanwhile("Tidy up");
    window.click_meanwhile("Cancel");
    window.settle();
    assert!(window.step_count() == 1 + 2 * SLIPS && !window.document().is_modified());

    window.click_meanwhile("Tidy up");
    window.click_meanwhile("+ Pause");
    window.settle();
    assert!(window.step_count() == 2 + 2 * SLIPS && window.says("Tidying up has stopped"));
}

#[test]
fn cancelling_the_preparation_closes_what_waits_for_it() {
    for command in [Command::EditScript, Command::WriteLesson] {
        let mut window = with_long_script();
        window.run(command);
        window.harness.run_steps(4);
        window.click_meanwhile("Cancel");
        window.settle();
        let workspace = window.get::<Workspace>();
        assert!(!workspace.shows_script_editor && !workspace.shows_lesson_panel);
        assert!(window.get::<OpenScript>().show.is_none() && !window.document().is_modified());

        window.run(command);
        window.settle();
        assert_eq!(window.step_count(), 1 + 2 * SLIPS);
    }
}
