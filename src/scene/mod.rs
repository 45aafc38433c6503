//! The document: a network, a seed and edits by round, with places and a script.

mod agreement;
mod attachments;
mod bookmark;
pub mod builtin;
mod changes;
mod comparison;
mod course;
pub mod difference;
mod document;
mod events;
mod extra;
mod file;
mod link;
mod luck_names;
mod measurements;
mod page_file;
mod pinned;
mod placement;
mod prediction;
mod puzzle;
mod radio;
mod rename;
mod rules;
mod script;
mod selection;
mod setup;
mod step_contents;
#[cfg(test)]
mod tests;
mod trail;

use std::path::Path;
use std::sync::Arc;

pub use agreement::Agreement;
pub use attachments::{FOLDER_LACKS, attachments_in_words};
pub use bookmark::Bookmark;
pub use changes::Changes;
pub use comparison::{Comparison, Differing, Sides};
pub use course::{Course, CoursePart, CourseScene, CourseStart};
pub use document::{Document, Revision};
pub use events::{Event, Events};
pub use extra::{Extra, ExtraKind};
pub use link::{LinkedScene, SceneLink};
pub use luck_names::LuckNames;
pub use measurements::Measurements;
pub use page_file::PageFile;
pub use pinned::{MOST_PINNED, MOST_PINNED_IN_A_SCENE, PinnedRun, SavedPinnedRun};
pub use placement::{Placement, Places};
pub use prediction::{Choice, Guess, MOST_CHOICES, Prediction, RightAnswer};
pub use puzzle::{Allowed, Goal, Puzzle};
pub use radio::TooManyLinks;
pub use rules::Rules;
pub use script::{Colouring, Framing, MAX_SECONDS, Measure, OtherWorld, Phase, Ranked, SPEEDS, Step};
pub use selection::Selection;
pub use setup::Setup;
pub use trail::{Spot, Trail};

use crate::error::{Error, Result};
use crate::files;
use crate::network::radio::Field;
use crate::network::{Network, Recipe};
use crate::pausable::AtOnce;
use crate::words::suggestion;

/// Cheap to clone: what is large is shared.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub title: String,
    pub description: String,
    /// Whether the script starts by itself when the scene is opened.
    pub lesson: bool,
    pub setup: Setup,
    pub placement: Placement,
    pub script: Arc<Vec<Step>>,
    /// Whether the script has been edited in the window. Its first step then lists the whole opening scene, and steps
    /// that can no longer be done are skipped.
    pub script_edited: bool,
    /// The scene that follows in a course: a built-in one's name, or a path from this one's folder. Empty for none.
    pub next: String,
    pub puzzle: Option<Puzzle>,
    pub pinned_runs: Vec<PinnedRun>,
    /// The window takes this out as it opens the scene, and puts a new one in as it saves. So it is no part of undo.
    pub bookmark: Option<Box<Bookmark>>,
}

impl Scene {
    pub fn new(title: impl Into<String>, setup: Setup) -> Self {
        Self {
            title: title.into(),
            description: String::new(),
            lesson: false,
            setup,
            placement: Placement::default(),
            script: Arc::default(),
            script_edited: false,
            next: String::new(),
            puzzle: None,
            pinned_runs: Vec::new(),
            bookmark: None,
        }
    }

    pub fn of_network(title: impl Into<String>, network: Network) -> Self {
        Self::new(title, Setup::new(network))
    }

    pub fn generate(recipe: &Recipe, seed: u64) -> Result<Self> {
        Ok(Self::new(recipe.to_string(), Setup::new(recipe.generate(seed)?).with_seed(seed)))
    }

    pub fn generate_field(field: &Field, seed: u64) -> Result<Self> {
        let (agents, radio) = field.generate(seed)?;
        let mut setup = Setup::new(agents).with_seed(seed);
        setup.rules.radio = Some(Arc::new(radio));
        setup.check_link_limit(0..=0).at_once()?;
        Ok(Self::new(field.to_string(), setup))
    }

    /// Returns every text in the scene that the user wrote, including names.
    pub fn texts(&self) -> Vec<&str> {
        let mut texts = vec![self.title.as_str(), &self.description];
        texts.extend(self.setup.all_names().map(|name| &**name));
        texts.extend(self.puzzle.as_ref().map(|puzzle| puzzle.hint.as_str()));
        for run in &self.pinned_runs {
            texts.push(&run.name);
            texts.extend(run.world.texts());
        }
        texts.extend(self.script.iter().flat_map(Step::texts));
        texts
    }

    pub fn read(path: &Path) -> Result<Self> {
        let scene = Self::parse(&files::read_text(path)?).map_err(|error| error.in_file(path))?;
        Ok(scene.with_attachments_beside(path))
    }

    /// Writes the scene's file, and before it the clips and pictures that its folder lacks. A browser downloads only
    /// the scene's file.
    pub fn write(&self, path: &Path) -> Result<()> {
        let output = files::Output::create(path)?;
        if cfg!(target_family = "wasm") {
            return output.fill(self.to_ron()?);
        }
        let path = std::path::absolute(path)?;
        output.fill(self.with_attachments_saved_into(path.parent().unwrap_or(&path))?.to_ron()?)
    }

    /// The built-in scene that `argument` names; none where it is a path.
    pub fn named_by(argument: &Path) -> Result<Option<Self>> {
        let name = argument.to_string_lossy();
        match builtin::find(&name) {
            Some(found) if !argument.is_file() => found.scene().map(Some),
            _ if files::exists(argument) => Ok(None),
            _ => {
                let hint = suggestion(&name, builtin::ALL.iter().map(|scene| scene.name));
                let cause = format!("There is no such file or built-in scene.{hint} `trustscope scenes` lists them.");
                Err(Error::new(cause).in_file(argument))
            }
        }
    }
}
