//! Asks the user for a path: in the system's dialog, or in ours where there is none.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Context, Key};

use super::missing_program::MissingProgramDialog;
use super::open_file::OpenFile;
use super::path_dialog::PathDialog;
use super::reading::ReadFile;
use super::requests::{AskForPath, Attempt, Loss, PathChosen, PathRefused, Pending, Purpose};
use crate::app::action::Actions;
use crate::app::authoring::attaching::{AskForAttachment, TakeInFile};
use crate::app::command::Command;
use crate::app::dialog::{Dialog, DialogState};
use crate::app::document::OpenDocument;
use crate::app::experiments::{AskForWorld, Experiments};
use crate::app::page_program;
use crate::app::platform::system_dialog::{self, Choice, Request, SystemDialog, Wanted};
use crate::app::platform::{ABILITIES, Job, Workers, paths};
use crate::app::record::{AskToExport, Export};
use crate::app::settings::Settings;
use crate::app::ui::modal::{default_button, modal};
use crate::error::Error;
use crate::media::AttachmentKind;
use crate::words::file_stem_of;

/// The path that was last chosen for anything.
#[derive(Resource, Default)]
struct LastPath(Option<PathBuf>);

pub fn plugin(app: &mut App) {
    app.init_resource::<LastPath>()
        .add_observer(run_command)
        .add_observer(ask_for_export)
        .add_observer(ask_for_world)
        .add_observer(ask_for_attachment)
        .add_observer(ask)
        .add_observer(do_without_system_dialog)
        .add_observer(use_path)
        .add_observer(refuse_path);
}

fn run_command(command: On<Command>, mut actions: Actions) {
    match *command {
        Command::Open => actions.send(AskForPath(Purpose::Open)),
        Command::SaveAs => actions.send(AskForPath(Purpose::Save { then: None })),
        Command::LoadObservations => actions.send(AskForPath(Purpose::Observations)),
        _ => {}
    }
}

fn ask_for_export(request: On<AskToExport>, settings: Res<Settings>, mut actions: Actions) {
    if request.0 == Export::InteractivePage
        && let Some(cause) = page_program::why_missing(&settings)
    {
        return actions.open_dialog(MissingProgramDialog(cause));
    }
    actions.send(AskForPath(Purpose::Export(request.0)));
}

fn ask_for_world(_: On<AskForWorld>, mut actions: Actions) {
    actions.send(AskForPath(Purpose::OtherWorld));
}

fn ask_for_attachment(request: On<AskForAttachment>, mut actions: Actions) {
    actions.send(AskForPath(Purpose::Attachment(request.0, request.1.clone())));
}

fn ask(
    request: On<AskForPath>,
    (file, document): (Res<OpenFile>, Res<OpenDocument>),
    experiments: Res<Experiments>,
    known: KnownFolders,
    system: Res<SystemDialog>,
    workers: Res<Workers>,
    mut actions: Actions,
) {
    let purpose = request.0.clone();
    let folder = known.usual(&file);
    let own_name = match purpose {
        Purpose::Export(export) if export.is_of_study() => experiments.name_of_shown(document.scene()),
        _ => None,
    };
    let stem = own_name.map_or_else(|| usual_stem(&file, &document.scene().title), |name| stem_of_title(&name));
    let name = purpose.ending().map(|ending| stem + &ending).unwrap_or_default();
    let suggestion = folder.join(&name);
    if system.is_available {
        let job = Some(system_dialog::ask(system_request(&purpose, folder, name), &workers));
        actions.open_dialog(WaitForSystem { purpose, suggestion, job });
    } else {
        actions.open_dialog(PathDialog::new(purpose, &suggestion, None));
    }
}

#[derive(SystemParam)]
struct KnownFolders<'w> {
    last: Res<'w, LastPath>,
    settings: Res<'w, Settings>,
}

impl KnownFolders<'_> {
    fn usual(&self, file: &OpenFile) -> PathBuf {
        let mut files = file.path.iter().chain(&self.last.0).chain(&self.settings.recent);
        let near = files.find_map(|path| path.parent().filter(|folder| paths::is_folder(folder)));
        near.map(Path::to_owned).or_else(paths::starting_folder).unwrap_or_default()
    }
}

/// The name of the scene's file, or one made of its title.
fn usual_stem(file: &OpenFile, title: &str) -> String {
    if let Some(stem) = file.path.as_ref().and_then(|path| path.file_stem()) {
        return stem.to_string_lossy().into_owned();
    }
    stem_of_title(title)
}

fn stem_of_title(title: &str) -> String {
    file_stem_of(title).unwrap_or("scene".into())
}

fn system_request(purpose: &Purpose, folder: PathBuf, name: String) -> Request {
    const TABLES: &[&str] = &["csv", "tsv", "txt"];
    const NETWORKS: &[&str] = &[
        "xlsx", "ods", "edges", "edgelist", "adjlist", "graphml", "gexf", "xml", "json", "dot", "gv", "gml", "net",
        "paj", "mtx", "tgf",
    ];
    let filter =
        |name: &str, extensions: &[&str]| (name.to_owned(), extensions.iter().map(|&it| it.to_owned()).collect());
    let everything = filter("All files", &["*"]);
    let (wanted, filters) = match (purpose, purpose.extension()) {
        (Purpose::Open, _) => {
            let readable = filter("Scenes and networks", &[&["ron", "html", "htm"], TABLES, NETWORKS].concat());
            (Wanted::ExistingFile, vec![readable, filter("Scenes", &["ron"]), everything])
        }
        (Purpose::Observations, _) => (Wanted::ExistingFile, vec![filter("Tables", TABLES), everything]),
        (Purpose::OtherWorld, _) => (Wanted::ExistingFile, vec![filter("Scenes", &["ron", "html", "htm"])]),
        (Purpose::PageProgram, _) => (Wanted::ExistingFile, vec![filter("Web pages", &["html", "htm"])]),
        (Purpose::Attachment(kind, _), _) => {
            let name = if *kind == AttachmentKind::Clip { "Sound files" } else { "Pictures" };
            (Wanted::ExistingFile, vec![filter(name, kind.extensions()), everything])
        }
        (Purpose::Save { .. }, _) => (Wanted::NewFile(name), vec![filter("Scenes", &["ron"])]),
        (Purpose::Export(_), Some(extension)) => {
            (Wanted::NewFile(name), vec![filter(&format!("{} files", extension.to_uppercase()), &[&extension])])
        }
        (Purpose::Export(_), None) => (Wanted::Folder, Vec::new()),
    };
    Request { title: purpose.title(), folder, wanted, filters }
}

/// Holds the window still while the system's dialog is open, and is the way out if that never shows.
struct WaitForSystem {
    purpose: Purpose,
    /// The path to suggest if our own dialog has to stand in for the system's.
    suggestion: PathBuf,
    job: Option<Job<Choice>>,
}

#[derive(Event)]
struct NoSystemDialog;

impl Dialog for WaitForSystem {
    fn show(&mut self, context: &Context, _: &Workers, actions: &mut Actions) -> DialogState {
        let choice = Job::finished(&mut self.job);
        if self.job.is_none() {
            self.act_on(choice.unwrap_or(Choice::NoDialog), actions);
            return DialogState::Closed;
        }
        // Unlike in other dialogs, a click beside this one does not cancel, since people click to bring a window
        // forward.
        let mut cancels = context.input(|input| input.key_pressed(Key::Escape));
        modal(context, "The system's dialog is open", 380.0, |ui| {
            ui.label("Choose the file there. It may be behind this window.");
            ui.horizontal(|ui| {
                cancels |= default_button(ui, "Cancel", true);
                if ABILITIES.has_folders && ui.button("Type a path instead").clicked() {
                    self.open_own_dialog(actions);
                }
            });
        });
        DialogState::closed_if(cancels)
    }
}

impl WaitForSystem {
    fn act_on(&self, choice: Choice, actions: &mut Actions) {
        match choice {
            Choice::Cancelled => {}
            Choice::NoDialog => {
                actions.send(NoSystemDialog);
                self.open_own_dialog(actions);
            }
            // The system has asked about replacing the very file that was named, but not about its completed name.
            Choice::Path(named) => {
                let path = self.purpose.complete(named.clone());
                actions.send(PathChosen {
                    purpose: self.purpose.clone(),
                    path,
                    accepted: vec![Loss::ExistingFile(named)],
                });
            }
        }
    }

    fn open_own_dialog(&self, actions: &mut Actions) {
        actions.open_dialog(PathDialog::new(self.purpose.clone(), &self.suggestion, None));
    }
}

fn do_without_system_dialog(_: On<NoSystemDialog>, mut system: ResMut<SystemDialog>) {
    system.is_available = false;
}

/// Does what the path was asked for.
fn use_path(chosen: On<PathChosen>, mut last: ResMut<LastPath>, mut settings: ResMut<Settings>, mut actions: Actions) {
    let PathChosen { purpose, path, accepted } = chosen.event().clone();
    // The next file that is asked for does not belong beside the program.
    if !matches!(purpose, Purpose::PageProgram) {
        last.0 = Some(path.clone());
    }
    match purpose {
        Purpose::Open | Purpose::Observations | Purpose::OtherWorld | Purpose::Attachment(..)
            if !paths::exists(&path) =>
        {
            let error = Error::new("There is no such file.").in_file(&path);
            actions.send(PathRefused { purpose, path, error });
        }
        Purpose::Open => actions.send(ReadFile::Any(path)),
        Purpose::Observations => actions.send(ReadFile::Observations(path)),
        Purpose::OtherWorld => actions.send(ReadFile::OtherWorld(path)),
        Purpose::Attachment(kind, target) => actions.send(TakeInFile(path, kind, target)),
        Purpose::PageProgram => match page_program::choose(&path, &mut settings) {
            Ok(_) => actions.send(AskForPath(Purpose::Export(Export::InteractivePage))),
            Err(error) => actions.send(PathRefused { purpose, path, error }),
        },
        Purpose::Save { then } => actions.send(Attempt { pending: Pending::Save { path, then }, accepted }),
        Purpose::Export(export) => actions.send(Attempt { pending: Pending::Export(export, path), accepted }),
    }
}

/// Our own dialog comes back with the cause, so that the path can be corrected.
fn refuse_path(refused: On<PathRefused>, system: Res<SystemDialog>, mut actions: Actions) {
    let PathRefused { purpose, path, error } = refused.event().clone();
    if system.is_available {
        actions.report(&error);
    } else {
        actions.open_dialog(PathDialog::new(purpose, &path, Some(error)));
    }
}
