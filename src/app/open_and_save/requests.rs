//! What the parts of this feature ask of each other, on the way from a command to a file.

use std::path::PathBuf;

use bevy::prelude::Event;

use crate::app::authoring::attaching::Target;
use crate::app::document::{LoadedScene, SceneSource};
use crate::app::record::Export;
use crate::error::Error;
use crate::media::AttachmentKind;

/// A step that undo cannot take back.
#[derive(Clone)]
pub enum Pending {
    Open(Box<LoadedScene>),
    /// Side work that is kept is offered at the next start.
    Quit {
        keeps_side_work: bool,
    },
    /// Saves the scene. `then` is an attempt that goes on once the scene is saved.
    Save {
        path: PathBuf,
        then: Option<Box<Attempt>>,
    },
    Export(Export, PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Loss {
    UnsavedChanges,
    /// Unsaved changes that include an attempt at the scene's puzzle.
    UnsavedAttempt,
    /// The scene is as it was saved, but another program has deleted or changed this file of it.
    OnlyCopy(PathBuf),
    /// The pinned runs and sets of edits that were put aside, by their labels.
    SideWork(Vec<String>),
    RunningExport,
    /// The scene's own file, which another program has written since it was read.
    ChangedFile(PathBuf),
    ExistingFile(PathBuf),
}

/// Asks the safeguard to take a step.
#[derive(Event, Clone)]
pub struct Attempt {
    pub pending: Pending,
    /// What the user has agreed to lose.
    pub accepted: Vec<Loss>,
}

impl Attempt {
    pub fn new(pending: Pending) -> Self {
        Self { pending, accepted: Vec::new() }
    }
}

/// Only the safeguard sends this, once every loss is accepted.
#[derive(Event)]
pub struct Approved(pub Pending);

/// The open scene is about to be replaced.
#[derive(Event)]
pub struct SceneClosing;

/// A scene from this source has become the open one.
#[derive(Event)]
pub struct SceneOpened(pub SceneSource);

/// Saves the scene to its own file, or if it has none, to one that the user is asked for.
#[derive(Event)]
pub struct SaveScene {
    pub then: Option<Box<Attempt>>,
}

/// What a path is being asked for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    Observations,
    /// A scene is to be chosen, for trials to compare with the open one.
    OtherWorld,
    /// The program for browsers is to be chosen, after which an interactive page is exported.
    PageProgram,
    Attachment(AttachmentKind, Target),
    Save {
        then: Option<Box<Attempt>>,
    },
    Export(Export),
}

#[derive(Event)]
pub struct AskForPath(pub Purpose);

#[derive(Event, Clone)]
pub struct PathChosen {
    pub purpose: Purpose,
    pub path: PathBuf,
    /// The system's dialog asks by itself about replacing a file.
    pub accepted: Vec<Loss>,
}

#[derive(Event, Clone)]
pub struct PathRefused {
    pub purpose: Purpose,
    pub path: PathBuf,
    pub error: Error,
}

impl Purpose {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Open => "Open a scene or a network",
            Self::Observations => "Load measured hints",
            Self::OtherWorld => "Choose a scene to compare with",
            Self::PageProgram => "Choose trustscope.html",
            Self::Attachment(_, Target::Missing(_)) => "Find the file",
            Self::Attachment(AttachmentKind::Clip, _) => "Choose a sound file",
            Self::Attachment(AttachmentKind::Picture, _) => "Choose a picture",
            Self::Save { .. } => "Save the scene",
            Self::Export(_) => "Export to a file",
        }
    }

    /// What follows the scene's name in the suggested file name. None where a file is to be read.
    pub fn ending(&self) -> Option<String> {
        match self {
            Self::Open | Self::Observations | Self::OtherWorld | Self::PageProgram | Self::Attachment(..) => None,
            Self::Save { .. } => Some(".ron".into()),
            Self::Export(export) => Some(export.ending()),
        }
    }

    /// None where a file is to be read, or a folder written.
    pub fn extension(&self) -> Option<String> {
        Some(self.ending()?.rsplit_once('.')?.1.into())
    }

    /// Adds the usual extension to a name that has none.
    pub fn complete(&self, path: PathBuf) -> PathBuf {
        let names_a_folder =
            crate::app::platform::paths::is_folder(&path) || path.to_string_lossy().ends_with(std::path::is_separator);
        match self.extension() {
            Some(extension) if path.extension().is_none() && !names_a_folder => path.with_extension(extension),
            _ => path,
        }
    }
}
