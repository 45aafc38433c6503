//! A composed frame, and the pieces that a layout takes from it.

use std::ops::Deref;
use std::sync::Arc;

use emath::{Pos2, Rect};

use super::{Moment, Secrets};
use crate::analysis::{Forecast, Overview, Spread};
use crate::error::Result;
use crate::network::{Edit, Network};
use crate::picture::{
    ComparedRuns, ContactStrip, Disguise, Followed, Geometry, Hand, HeldFleet, Mark, Marks, Picture, Plot, ShownWorld,
    Slide, Split, Theme,
};
use crate::scene::{Extra, Measure};
use crate::simulation::{History, LOOK_AHEAD, LinkLog, Milestones, RoundState, Trace};
use crate::words::grouped;

/// All that is shown at one moment, before it is laid out. It gives access to that moment's fields too.
pub struct Frame {
    pub moment: Moment,
    pub theme: &'static Theme,
    pub state: Arc<RoundState>,
    /// The figures of the rounds that are drawn.
    pub history: History,
    /// The milestones as they stand at the moment's horizon.
    pub(super) milestones: Milestones,
    pub secrets: Secrets,
    /// This is none unless the truth is hidden.
    pub disguise: Option<Disguise>,
    pub followed: Option<Followed>,
    /// This is none unless another world stands beside the present one.
    pub split: Option<Split>,
    /// The other curves on the plot.
    pub compared: ComparedRuns,
    /// The round from which all is learned in the world beside the present one, even if the plot ends sooner.
    pub learned_beside: Option<u32>,
    pub preview: Option<Preview>,
    /// The sources of the selected opinion, if they are asked for.
    pub trace: Option<Arc<Result<Trace>>>,
    pub link_log: Option<Arc<LinkLog>>,
    pub(super) contacts: Option<ContactStrip>,
    /// This is none unless a gesture, the user's or a script's, holds a place, a range or a route.
    pub(super) held_fleet: Option<HeldFleet>,
    pub(super) findings: Findings,
    pub(super) findings_beside: Findings,
}

/// What the analysis has found in one world, less what is secret.
#[derive(Default)]
pub(super) struct Findings {
    pub overview: Option<Arc<Overview>>,
    pub spread: Option<Arc<Spread>>,
    pub marks: Vec<Arc<dyn Mark>>,
}

/// How the run would end after edits that are about to be made.
pub struct Preview {
    pub edits: Vec<Edit>,
    /// This is none while the window is still working it out.
    pub ending: Option<String>,
}

impl Preview {
    pub fn sentence(&self) -> &str {
        self.ending.as_deref().unwrap_or("Working out what follows…")
    }
}

impl Deref for Frame {
    type Target = Moment;

    fn deref(&self) -> &Moment {
        &self.moment
    }
}

impl Frame {
    pub fn network(&self) -> &Arc<Network> {
        self.state.network()
    }

    /// Returns the analysis of the present network, which in the window may not be there yet. Ask `secrets` before
    /// showing any of it.
    pub fn overview(&self) -> Option<&Arc<Overview>> {
        self.findings.overview.as_ref()
    }

    /// Returns what pictures may mark as going wrong.
    pub fn forecast(&self) -> Option<&Forecast> {
        self.overview().filter(|_| !self.secrets.hides_forecast).map(|overview| &overview.forecast)
    }

    /// Returns the round of the last edit, if that is still to come. This round's forecast then does not tell how the
    /// run ends.
    pub fn last_edit_to_come(&self) -> Option<u32> {
        self.scene.setup.last_edit().filter(|&round| round > self.state.round)
    }

    /// Whether this round's new opinions may be told. While it is followed, only its last phase does that.
    pub fn shows_update(&self) -> bool {
        self.shown_world().shows_update()
    }

    fn traced(&self) -> Option<&Trace> {
        self.trace.as_deref()?.as_ref().ok()
    }

    fn marks_of<'a>(&self, findings: &'a Findings) -> Marks<'a> {
        let overview = findings.overview.as_ref().filter(|_| !self.secrets.hides_forecast);
        Marks {
            assumptions: overview.map(|overview| &overview.forecast.assumptions),
            rings_offenders: self.split.is_none() || self.view.shows_details(),
            spread: findings.spread.as_deref(),
            switched_on: &findings.marks,
            ..Marks::default()
        }
    }

    /// Returns the present world with all its marks. The window adds what its pointer is over to the `hand`.
    pub fn shown_world(&self) -> ShownWorld<'_> {
        let differing = self.split.as_ref().map(|split| &*split.differing);
        let demonstration = self.demonstration.as_ref().map(|(demonstration, _)| demonstration);
        ShownWorld {
            state: &self.state,
            view: &self.view,
            theme: self.theme,
            disguise: self.disguise.as_ref(),
            followed: self.followed.as_ref(),
            progress: self.progress,
            glide: self.glide(),
            marks: Marks {
                flow: self.traced().map(|trace| &trace.flow),
                ranking: self.view.shown_ranking(),
                differing: differing.map(|differing| &differing.present),
                ..self.marks_of(&self.findings)
            },
            marks_beside: Marks {
                differing: differing.map(|differing| &differing.other),
                ..self.marks_of(&self.findings_beside)
            },
            hand: Hand {
                held_link: demonstration.and_then(|gesture| gesture.held_link(self.network())),
                coming_link: demonstration.and_then(|gesture| gesture.coming_link(self.network())),
                held_fleet: self.held_fleet.as_ref(),
                ..Hand::default()
            },
            text_scale: 1.0,
        }
    }

    /// Returns none while the truth is hidden, since the plot counts wrong opinions.
    pub fn plot(&self) -> Option<Plot<'_>> {
        let plot = Plot {
            history: &self.history,
            milestones: self.milestones,
            setup: &self.scene.setup,
            compared: &self.compared,
            measure: self.view.measure,
            background: self.theme.panel,
            span: self.plot_end,
            playhead: self.playhead,
            shows_future: self.view.plot_ahead.is_some() && !self.secrets.hides_future,
            remark: self.forecast().and_then(|forecast| Slide::remark(&self.state, forecast)),
            // A heading or a note tells how the other world or the previewed run ends.
            shows_milestones: self.view.shows_alone_or_as_detail(Extra::Milestones)
                && self.split.is_none()
                && self.preview.is_none(),
            score: None,
            contacts: self.contacts.as_ref(),
            text_scale: 1.0,
        };
        self.disguise.is_none().then_some(plot)
    }

    /// Returns a sentence on how far the runs were followed, if the frame says from which round all is learned.
    pub fn how_far_checked(&self) -> Option<String> {
        let last_round = match &self.split {
            Some(split) => {
                let endings = [&split.endings.present, &split.endings.other];
                let latest = endings.into_iter().flatten().filter_map(|ending| ending.right_from()).max()?;
                latest.max(self.plot_end) + LOOK_AHEAD
            }
            None => self.plot()?.learned_from().map(|_| self.milestones.rounds - 1)?,
        };
        Some(format!("A run has no end, so \"all learned\" was checked up to round {}.", grouped(last_round)))
    }

    /// Returns the layout that the window, presenter mode, videos and handouts share, with its text at this scale.
    pub fn slide(&self, text_scale: f32) -> Slide<'_> {
        let counts_on_plot =
            self.view.shows(Extra::Plot) && self.view.measure == Measure::WrongOpinions && self.split.is_none();
        let score = counts_on_plot.then(|| Slide::count_of_wrong(&self.state));
        let is_lesson = self.page.as_ref().is_some_and(|page| page.is_lesson);
        Slide {
            world: ShownWorld { text_scale, ..self.shown_world() },
            setup: &self.scene.setup,
            forecast: self.forecast(),
            plot: self.plot().map(|plot| Plot { score, text_scale, ..plot }),
            caption: self.caption.as_deref(),
            question: self.question.as_ref(),
            split: self.split.as_ref(),
            trace: self.traced(),
            link_log: self.link_log.as_deref(),
            has_charts: true,
            tells_round: true,
            tells_score: !is_lesson || self.view.shows_details(),
            has_legend: true,
        }
    }

    /// Carries along the agent that a script is moving.
    pub fn displace(&self, places: &mut [Pos2]) {
        if let Some((demonstration, progress)) = &self.demonstration {
            demonstration.displace(self.network(), places, *progress);
        }
    }

    /// Draws the gesture that a script is showing, if there is one.
    pub fn draw_demonstration(&self, picture: &mut Picture, world: &ShownWorld<'_>, geometry: &Geometry) {
        if let Some((demonstration, progress)) = &self.demonstration {
            let future = self.preview.as_ref().map(Preview::sentence);
            demonstration.draw(picture, world, geometry, *progress, future);
        }
    }

    /// Covers `rect` with a script's title card, if there is one.
    pub fn draw_title_card(&self, picture: &mut Picture, rect: Rect) {
        if let Some(card) = &self.title_card {
            card.draw(picture, rect, self.theme);
        }
    }
}
