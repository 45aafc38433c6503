//! What the panels of one frame read. It stays as it is while their actions change the state.

use std::sync::Arc;

use bevy::prelude::Resource;

use crate::analysis::{Forecast, Overview};
use crate::network::{AgentIndex, Edit, Network};
use crate::picture::{ComparedRuns, Disguise, Followed, Marks, ShownWorld, Split, Theme, ThemeName, View};
use crate::scene::Scene;
use crate::show::{Shot, Show};
use crate::simulation::{History, RoundState};

/// Absent until the first round is computed.
#[derive(Resource)]
pub struct CurrentFrame {
    pub scene: Arc<Scene>,
    pub state: Arc<RoundState>,
    pub history: History,
    pub view: View,
    /// While the truth is hidden.
    pub disguise: Option<Disguise>,
    pub followed: Option<Followed>,
    pub theme_name: ThemeName,
    pub theme: &'static Theme,
    /// None while a large network is being analysed.
    pub overview: Option<Arc<Overview>>,
    /// How far the round's animation has come, or the followed phase's, from 0 to 1.
    pub progress: f32,
    /// Whether Space would pause.
    pub is_playing: bool,
    /// While a lesson or another script is open.
    pub script: Option<ScriptPosition>,
    pub secrets: Secrets,
    /// While another world stands beside this one.
    pub split: Option<Split>,
    /// The other curves on the plot.
    pub compared: ComparedRuns,
    pub preview: Option<Preview>,
}

/// How the run would end after edits that are about to be made.
pub struct Preview {
    pub edits: Vec<Edit>,
    /// None while it is being worked out.
    pub ending: Option<String>,
}

impl Preview {
    pub fn sentence(&self) -> &str {
        self.ending.as_deref().unwrap_or("Working out what follows…")
    }
}

impl CurrentFrame {
    pub fn network(&self) -> &Arc<Network> {
        self.state.network()
    }

    /// What the pictures may mark as going wrong.
    pub fn forecast(&self) -> Option<&Forecast> {
        if self.secrets.hides_forecast { None } else { Some(&self.overview.as_ref()?.forecast) }
    }

    /// Whether this round's new opinions may be told. While it is followed, only its last phase does that.
    pub fn shows_update(&self) -> bool {
        self.shown_world(Marks::default()).shows_update()
    }

    pub fn shot(&self) -> Option<Shot<'_>> {
        self.script.as_ref().map(ScriptPosition::shot)
    }

    pub fn shown_world<'a>(&'a self, marks: Marks<'a>) -> ShownWorld<'a> {
        let assumptions = self.forecast().map(|forecast| &forecast.assumptions);
        let marks = Marks { assumptions, ranking: self.view.shown_ranking(), ..marks };
        ShownWorld {
            state: &self.state,
            view: &self.view,
            theme: self.theme,
            disguise: self.disguise.as_ref(),
            followed: self.followed.as_ref(),
            progress: self.progress,
            marks: self.split.as_ref().map_or(marks, |split| split.mark(marks)),
        }
    }
}

#[derive(Clone)]
pub struct ScriptPosition {
    pub show: Arc<Show>,
    pub cue: usize,
    /// Seconds into that cue.
    pub elapsed: f64,
}

impl ScriptPosition {
    pub fn shot(&self) -> Shot<'_> {
        Shot { cue: &self.show.cues[self.cue], elapsed: self.elapsed }
    }
}

/// What a lesson or a puzzle keeps to itself. `present::secrets` decides, and whatever could give an answer away asks.
pub struct Secrets {
    /// How the run will go: guarantees, bounds, trials and the pages to come. With the reason to show in their place.
    pub outcome: Option<&'static str>,
    /// Which edit breaks or mends what: the repair, the critical links, rankings and what a drag will do. With the reason.
    pub solution: Option<&'static str>,
    /// The rounds after the playhead, on the plot and in the figures.
    pub hides_future: bool,
    /// The marks on offenders and doubtful opinions in the pictures.
    pub hides_forecast: bool,
    /// How two compared worlds end, until the playhead gets there.
    pub hides_endings: bool,
    /// The side panel's "Will they learn?".
    pub hides_outlook: bool,
    /// Hops tell who can learn, so while the outcome is secret, they show only for this subject of the lesson's page.
    pub page_subject: Option<AgentIndex>,
}

impl Secrets {
    pub fn hides_hops_of(&self, subject: AgentIndex) -> bool {
        self.outcome.is_some() && self.page_subject != Some(subject)
    }
}
