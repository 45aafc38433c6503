//! Asks the user for a path: in the system's dialog, or in ours where there is none.

use std::path::{Path, PathBuf};

use super::safeguard::{Attempt, Loss, Pending};
use super::{Dialog, Export, Studio};
use crate::app::system_dialog::{self, Choice, Request, Wanted};
use crate::error::Error;

/// What a path is being asked for.
pub enum Purpose {
    Open,
    Observations,
    /// With what waits for the scene to be saved.
    Save(Option<Box<Attempt>>),
    Export(Export),
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a scene or a network",
            Self::Observations => "Load measured observations",
            Self::Save(_) => "Save the scene",
            Self::Export(_) => "Export to a file",
        }
    }

    /// What follows the scene's name in the suggested file name. None where a file is to be read.
    fn ending(&self) -> Option<String> {
        match self {
            Self::Open | Self::Observations => None,
            Self::Save(_) => Some(".ron".into()),
            Self::Export(export) => Some(export.ending()),
        }
    }

    /// None where a file is to be read, or a folder written.
    fn extension(&self) -> Option<String> {
        Some(self.ending()?.rsplit_once('.')?.1.into())
    }

    /// Adds the usual extension to a name that has none.
    pub fn complete(&self, path: PathBuf) -> PathBuf {
        let names_a_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        match self.extension() {
            Some(extension) if path.extension().is_none() && !names_a_folder => path.with_extension(extension),
            _ => path,
        }
    }

    fn request(&self, folder: PathBuf, name: String) -> Request {
        const TABLES: &[&str] = &["csv", "tsv", "txt"];
        const NETWORKS: &[&str] = &["edges", "edgelist", "graphml", "xml", "dot", "gv", "gml", "net", "paj"];
        let filter =
            |name: &str, extensions: &[&str]| (name.to_owned(), extensions.iter().map(|&it| it.to_owned()).collect());
        let everything = filter("All files", &["*"]);
        let (wanted, filters) = match (self, self.extension()) {
            (Self::Open, _) => {
                let readable = filter("Scenes and networks", &[&["ron"], TABLES, NETWORKS].concat());
                (Wanted::ExistingFile, vec![readable, filter("Scenes", &["ron"]), everything])
            }
            (Self::Observations, _) => (Wanted::ExistingFile, vec![filter("Tables", TABLES), everything]),
            (Self::Save(_), _) => (Wanted::NewFile(name), vec![filter("Scenes", &["ron"])]),
            (Self::Export(_), Some(extension)) => {
                (Wanted::NewFile(name), vec![filter(&format!("{} files", extension.to_uppercase()), &[&extension])])
            }
            (Self::Export(_), None) => (Wanted::Folder, Vec::new()),
        };
        Request { title: self.title(), folder, wanted, filters }
    }
}

impl Studio {
    pub fn ask_for_path(&mut self, purpose: Purpose) {
        let folder = self.usual_folder();
        let name = purpose.ending().map(|ending| self.usual_stem() + &ending).unwrap_or_default();
        let text = folder.join(&name).to_string_lossy().into_owned();
        self.dialog = Some(if self.has_system_dialog {
            let job = Some(system_dialog::ask(purpose.request(folder, name), &self.workers));
            Dialog::SystemPath { purpose, text, job }
        } else {
            Dialog::Path { purpose, text, error: None }
        });
    }

    fn usual_folder(&self) -> PathBuf {
        let mut files = self.path.iter().chain(&self.settings.recent);
        let near = files.find_map(|path| path.parent().filter(|folder| folder.is_dir()));
        near.map(Path::to_owned).or_else(|| std::env::current_dir().ok()).unwrap_or_default()
    }

    /// The name of the scene's file, or one made of its title.
    fn usual_stem(&self) -> String {
        if let Some(stem) = self.path.as_ref().and_then(|path| path.file_stem()) {
            return stem.to_string_lossy().into_owned();
        }
        let title = self.scene().title.to_lowercase();
        let words: Vec<_> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
        if words.is_empty() { "scene".into() } else { words.join("-").chars().take(50).collect() }
    }

    /// Acts on what came of the system's dialog. `text` is the suggestion for ours.
    pub fn use_choice(&mut self, purpose: Purpose, text: String, choice: Choice) {
        match choice {
            Choice::Cancelled => {}
            Choice::NoDialog => {
                self.has_system_dialog = false;
                self.dialog = Some(Dialog::Path { purpose, text, error: None });
            }
            // The system has asked about replacing the very file that was named.
            Choice::Path(path) => {
                let completed = purpose.complete(path.clone());
                self.use_path(purpose, completed, vec![Loss::ExistingFile(path)]);
            }
        }
    }

    /// Does what the path was asked for.
    pub fn use_path(&mut self, purpose: Purpose, path: PathBuf, accepted: Vec<Loss>) {
        match purpose {
            Purpose::Open | Purpose::Observations if !path.exists() => {
                self.refuse_path(purpose, &path, Error::new("There is no such file.").in_file(&path));
            }
            Purpose::Open => self.open_path(path),
            Purpose::Observations => self.load_observations(path),
            Purpose::Save(then) => self.attempt(Attempt { pending: Pending::Save(path, then), accepted }),
            Purpose::Export(export) => self.attempt(Attempt { pending: Pending::Export(export, path), accepted }),
        }
    }

    /// Our own dialog comes back with the cause, so that the path can be corrected.
    pub(super) fn refuse_path(&mut self, purpose: Purpose, path: &Path, error: Error) {
        if self.has_system_dialog {
            self.report(&error);
        } else {
            self.dialog = Some(Dialog::Path { purpose, text: path.to_string_lossy().into_owned(), error: Some(error) });
        }
    }
}
