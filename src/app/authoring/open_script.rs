//! The open scene's script as a show, kept up to date while it is being edited, and changes of it.

use std::ops::Range;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::Event::WindowFocused;

use crate::app::action::Actions;
use crate::app::document::OpenDocument;
use crate::app::frame::{Egui, FrameSet, WindowFrame};
use crate::app::notices::WayBack;
use crate::app::platform::{Job, Workers};
use crate::app::present::ScriptAction;
use crate::app::scene_state::InitSceneResource;
use crate::app::workspace::Workspace;
use crate::error::Result;
use crate::progress::Progress;
use crate::scene::{Changes, Revision, Scene};
use crate::show::{EditedScript, ScriptEdit, Show, Stage};

pub fn plugin(app: &mut App) {
    app.init_scene_resource::<OpenScript>()
        .add_observer(edit)
        .add_observer(put_in_document)
        .add_observer(cancel)
        .add_systems(WindowFrame, refresh_show.in_set(FrameSet::View));
}

#[derive(Resource, Default)]
pub struct OpenScript {
    /// The compiled script. While `compiling` is under way, this is still the show of an earlier scene.
    pub show: Option<Arc<Show>>,
    /// The scene that was last compiled, or is being compiled.
    asked_for: Option<Arc<Scene>>,
    compiling: Option<Job<Result<Show>>>,
    tidying: Option<Job<Result<EditedScript>>>,
    /// The state of the document whose script is being tidied up.
    tidying_from: Option<Revision>,
    /// Some typing that has come while the show was out of date.
    waiting: Option<ScriptEdit>,
    /// The scene that the canvas had at the last change of the script, if the script had produced its run and its
    /// places. The changed script may no longer produce that scene, but it still does not count as the user's work.
    last_staged: Option<Arc<Scene>>,
}

impl OpenScript {
    /// None until the show is that of this scene.
    pub(super) fn current(&mut self, scene: &Arc<Scene>, workers: &Workers) -> Option<Arc<Show>> {
        if !self.asked_for.as_ref().is_some_and(|asked| Arc::ptr_eq(asked, scene)) {
            self.asked_for = Some(scene.clone());
            self.compiling = None;
            match Show::for_editor_if_quick(scene, self.show.as_deref()) {
                Some(show) => self.show = Some(Arc::new(show)),
                None => {
                    let scene = scene.clone();
                    let earlier = self.show.clone();
                    let compile =
                        async move |progress: &Progress| Show::for_editor(&scene, earlier.as_deref(), progress).await;
                    self.compiling = Some(workers.spawn("Preparing the script", compile));
                }
            }
        } else if self.compiling.is_some() {
            let finished = Job::finished(&mut self.compiling);
            if self.compiling.is_none() {
                // After a failure no show is kept, since an edit of the earlier show would take back later work.
                self.show = finished.and_then(Result::ok).map(Arc::new);
            }
        }
        self.show.clone().filter(|_| self.compiling.is_none())
    }

    /// Returns whether the canvas holds no work of the user's: the script produces this scene, or did so before the
    /// script was changed.
    pub fn has_staged(&self, scene: &Scene) -> bool {
        let is_same = |staged: &Scene| Changes::are_none_between(staged, scene);
        self.last_staged.as_deref().is_some_and(is_same)
            || self.show.as_ref().is_some_and(|show| show.scenes().any(is_same))
    }

    pub(super) fn visit(&self, show: &Arc<Show>, stage: &Stage, scene: &Scene) -> ScriptAction {
        ScriptAction::Visit { show: show.clone(), stage: Box::new(stage.clone()), keeps_edits: !self.has_staged(scene) }
    }

    pub fn is_compiling(&self) -> bool {
        self.compiling.is_some()
    }

    /// Returns what a worker is doing with the script, and how far it has come.
    pub fn work_under_way(&self) -> Option<(&'static str, f32)> {
        let tidying = self.tidying.as_ref().map(|job| ("Tidying up", job.progress.fraction()));
        tidying.or(self.compiling.as_ref().map(|job| ("Preparing the script", job.progress.fraction())))
    }
}

#[derive(Event)]
pub struct ChangeScript(pub ScriptEdit);

/// Stops the work on the script that is under way.
#[derive(Event)]
pub struct CancelScriptWork;

/// An edit has been worked out from the script that the document has now.
#[derive(Event)]
struct EditWorkedOut(ScriptEdit, Result<EditedScript>);

#[derive(Event)]
pub struct ScriptEdited {
    /// The steps that were inserted, moved or changed.
    pub touched: Range<usize>,
}

pub(super) const NOT_READY: &str = "The script is still being prepared. Try again in a moment.";

pub(super) fn refresh_show(
    mut script: ResMut<OpenScript>,
    document: Res<OpenDocument>,
    workspace: Res<Workspace>,
    (workers, egui): (Res<Workers>, Res<Egui>),
    mut actions: Actions,
) {
    // Whoever comes back from another program may have changed a clip there, or put a missing one back.
    if egui.input(|input| input.events.contains(&WindowFocused(true)))
        && document.scene().attachments().next().is_some()
    {
        script.asked_for = None;
    }
    let is_needed = workspace.shows_script_editor || workspace.shows_lesson_panel || script.is_compiling();
    if is_needed
        && script.current(document.scene(), &workers).is_some()
        && let Some(edit) = script.waiting.take()
    {
        actions.send(ChangeScript(edit));
    }
    // The tidied script would take back any change that has been made meanwhile.
    if script.tidying.is_some() && script.tidying_from != Some(document.revision()) {
        script.tidying = None;
        actions.tell("Tidying up has stopped, because the scene has changed.");
    }
    if let Some(tidied) = Job::finished(&mut script.tidying) {
        actions.send(EditWorkedOut(ScriptEdit::Tidy, tidied));
    }
}

/// A script that is not compiled cannot be edited, so cancelling that closes the editor too.
fn cancel(_: On<CancelScriptWork>, mut script: ResMut<OpenScript>, mut workspace: ResMut<Workspace>) {
    if script.tidying.is_some() {
        script.tidying = None;
    } else if script.compiling.is_some() {
        script.compiling = None;
        script.asked_for = None;
        script.waiting = None;
        workspace.shows_script_editor = false;
        workspace.shows_lesson_panel = false;
    }
}

fn edit(
    request: On<ChangeScript>,
    mut script: ResMut<OpenScript>,
    document: Res<OpenDocument>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let edit = &request.0;
    let Some(show) = script.current(document.scene(), &workers) else {
        // A waiting edit names its step by index, so it may wait only if the number of steps has not changed.
        let has_same_places = |show: &Arc<Show>| show.steps.len() + 1 == document.scene().script.len();
        if edit.is_continuous() && script.show.as_ref().is_some_and(has_same_places) {
            script.waiting = Some(edit.clone());
        } else {
            actions.tell(NOT_READY);
        }
        return;
    };
    if matches!(edit, ScriptEdit::Tidy) {
        let tidy = async move |progress: &Progress| show.tidied(progress).await;
        script.tidying = Some(workers.spawn("Tidying up", tidy));
        script.tidying_from = Some(document.revision());
    } else {
        actions.send(EditWorkedOut(edit.clone(), show.edited(edit)));
    }
}

/// The run stays as it is, so there is no change to announce to the other features.
fn put_in_document(
    worked_out: On<EditWorkedOut>,
    mut script: ResMut<OpenScript>,
    mut document: ResMut<OpenDocument>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let EditWorkedOut(edit, edited) = worked_out.event();
    let edited = match edited {
        Ok(edited) => edited,
        Err(error) => return actions.tell(error.to_string()),
    };
    if script.has_staged(document.scene()) {
        script.last_staged = Some(document.scene().clone());
    }
    let revision = document.revision();
    let mut scene = edited.in_scene(document.scene());
    scene.lesson |= matches!(edit, ScriptEdit::Pages(_)) && !scene.script.is_empty();
    if edit.is_continuous() {
        document.adjust(&edit.name(), scene);
    } else {
        document.change(edit.name(), scene);
    }
    script.current(document.scene(), &workers);
    // A script that is playing would put its own steps back.
    actions.send(ScriptAction::End);
    actions.send(ScriptEdited { touched: edited.touched.clone() });
    match edited.report.clone() {
        Some(report) if document.revision() != revision => actions.offer(report, WayBack::Undo(document.revision())),
        Some(report) => actions.tell(report),
        None => {}
    }
}
