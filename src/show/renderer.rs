//! Makes the picture of any instant of a show, with no window.

use std::sync::Arc;

use emath::{Align2, Pos2, Rect, Vec2, vec2};

use super::other_runs::{LatestOverview, OtherRuns};
use super::{Shot, Show, Stage};
use crate::analysis::{Forecast, Spread};
use crate::picture::{
    Disguise, EstimatePlots, Followed, Marks, Matrix, MatrixWindow, Picture, Plot, ScreenTransform, Selection,
    ShownWorld, Slide, TextStyle, Theme,
};
use crate::progress::Progress;
use crate::scene::{Colouring, Extra, Scene};
use crate::simulation::{RoundState, SeekableRun, Trace, rounds_past_the_plot};

/// What a picture shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    /// The network with its legend, captions and panels.
    #[default]
    Whole,
    Network,
    Plot,
    Matrix,
    /// The four plots of agreeing on a value.
    Estimates,
}

pub struct ShowRenderer {
    run: SeekableRun,
    theme: &'static Theme,
    /// The plot's last round.
    span: u32,
    shows_future: bool,
    has_captions: bool,
    is_lesson: bool,
    overview: LatestOverview,
    other_runs: OtherRuns,
    last_trace: Option<KnownTrace>,
}

/// A trace replays the run, and most frames show the same one as the frame before.
struct KnownTrace {
    scene: Arc<Scene>,
    selection: Selection,
    round: u32,
    trace: Option<Arc<Trace>>,
}

impl ShowRenderer {
    pub fn new(show: &Show, theme: &'static Theme) -> Self {
        let span = show.plot_end.unwrap_or(show.last_round()).max(10);
        Self {
            run: SeekableRun::new(show.cues[0].stage.scene.setup.clone()),
            theme,
            span,
            shows_future: show.plot_end.is_some(),
            has_captions: !show.captions().is_empty(),
            is_lesson: show.is_lesson,
            overview: LatestOverview::default(),
            other_runs: OtherRuns::new(span, show.hides_endings),
            last_trace: None,
        }
    }

    /// The picture then has their room too.
    pub fn without_captions(self) -> Self {
        Self { has_captions: false, ..self }
    }

    /// None unless it is asked for, and there is such an opinion in this round.
    async fn trace(&mut self, stage: &Stage, round: u32) -> Option<Arc<Trace>> {
        let options = &stage.view;
        let Selection::Opinion(observer, subject) = &options.selection else { return None };
        if !options.shows(Extra::Trace) || options.following.is_some() {
            return None;
        }
        if let Some(known) = &self.last_trace
            && Arc::ptr_eq(&known.scene, &stage.scene)
            && known.selection == options.selection
            && known.round == round
        {
            return known.trace.clone();
        }
        let trace =
            Trace::of(&stage.scene.setup, observer, subject, round, &Progress::default()).await.ok().map(Arc::new);
        let selection = options.selection.clone();
        self.last_trace = Some(KnownTrace { scene: stage.scene.clone(), selection, round, trace: trace.clone() });
        trace
    }

    /// `size` is in points.
    pub async fn picture(&mut self, shot: Shot<'_>, size: Vec2, part: Part) -> Picture {
        let (stage, theme, span) = (&shot.cue.stage, self.theme, self.span);
        let (scene, setup) = (&stage.scene, &stage.scene.setup);
        let (round, round_progress) = shot.round_and_progress();
        let trace = self.trace(stage, round).await;
        self.run.set_setup(setup);
        let state = self.run.seek(round, span + rounds_past_the_plot(setup.start.len())).await;
        let (history, network) = (self.run.history().clone(), state.network());
        let caption = (self.has_captions && part == Part::Whole).then_some(&*stage.caption);
        let shows_forecast = stage.view.shows_forecast(self.is_lesson);
        let overview = self.overview.of(network, setup.rules.observations).await;
        let forecast = shows_forecast.then_some(&overview.forecast);
        let split = self.other_runs.split(stage, &state, shows_forecast.then(|| overview.clone())).await;
        let mut compared = self.other_runs.curves(stage, split.as_ref()).await;
        let mut future = None;
        if !self.is_lesson
            && scene.puzzle.is_none()
            && let Some(edits) = shot.act().and_then(|(demonstration, progress)| demonstration.previewed(progress))
        {
            future = self.other_runs.preview(stage, edits, &mut compared).await;
        }

        let whole = Rect::from_min_size(Pos2::ZERO, size);
        let mut picture = Picture::default();
        picture.fill(whole, 0.0, theme.canvas);
        let remark = forecast.and_then(|forecast| Slide::remark(&state, forecast));
        let plot = Plot {
            history: &history,
            setup,
            compared: &compared,
            measure: stage.view.measure,
            background: if part == Part::Plot { theme.canvas } else { theme.panel },
            span,
            playhead: shot.position(),
            shows_future: self.shows_future,
            remark,
        };
        match part {
            Part::Plot => {
                plot.draw(&mut picture, whole.shrink(20.0), theme);
                return picture;
            }
            Part::Matrix => {
                draw_matrix(&mut picture, whole, theme, &state, forecast);
                return picture;
            }
            Part::Whole | Part::Network | Part::Estimates => {}
        }

        let mut options = stage.view.clone();
        options.extras.retain(|&panel| part == Part::Whole || panel == Extra::Strips);
        let subject = options.selection.subject(network).filter(|_| options.colouring == Colouring::OfSelected);
        let spread = subject.map(|subject| Spread::of(&overview.subgraph, subject));
        let marks = Marks {
            ranking: options.shown_ranking(),
            assumptions: forecast.map(|forecast| &forecast.assumptions),
            spread: spread.as_ref().map(|spread| (&spread.subject, &spread.chain[..])),
            flow: trace.as_ref().map(|trace| &trace.flow),
            held_link: shot.act().and_then(|(demonstration, _)| demonstration.held_link(network)),
            coming_link: shot.act().and_then(|(demonstration, _)| demonstration.coming_link(network)),
            ..Marks::default()
        };
        let disguise = Disguise::of(&options, network, setup.rules.seed);
        let followed = Followed::of(&options, setup, &state, disguise.as_ref());
        let world = ShownWorld {
            state: &state,
            view: &options,
            theme,
            disguise: disguise.as_ref(),
            followed: followed.as_ref(),
            progress: round_progress,
            marks: split.as_ref().map_or(marks, |split| split.mark(marks)),
        };
        if part == Part::Estimates {
            EstimatePlots { world: &world, plot: &plot, has_sum: true }.draw(&mut picture, whole.shrink(12.0));
            return picture;
        }
        let slide = Slide {
            world,
            setup,
            forecast,
            plot: &plot,
            caption,
            split: split.as_ref(),
            trace: trace.as_deref(),
            has_side: part == Part::Whole,
        };
        let mut places = scene.placement.places(network);
        if let Some((demonstration, progress)) = shot.act() {
            demonstration.displace(network, &mut places, progress);
        }
        let regions = slide.regions(whole);
        let transform = ScreenTransform::fit(stage.camera.at(shot.cue.start + shot.elapsed), regions.canvas.present);
        let geometry = world.geometry(&places, transform, regions.canvas.present);
        let other =
            split.as_ref().zip(regions.canvas.other).map(|(split, rect)| split.geometry(&world, &geometry, rect));
        slide.draw(&mut picture, &regions, &geometry, other.as_ref());
        if let Some((demonstration, progress)) = shot.act() {
            demonstration.draw(&mut picture, &world, &geometry, progress, future.as_deref());
        }
        if let Some((lines, opacity)) = shot.title() {
            Slide::title_card(&mut picture, whole, theme, lines, opacity);
        }
        picture
    }
}

fn draw_matrix(picture: &mut Picture, whole: Rect, theme: &Theme, state: &RoundState, forecast: Option<&Forecast>) {
    let heading = format!("Who thinks what of whom, round {}", state.round);
    picture.text(whole.center_top() + vec2(0.0, 14.0), Align2::CENTER_TOP, TextStyle::bold(18.0, theme.text), heading);
    Matrix::new(state, MatrixWindow::default(), whole.shrink2(vec2(20.0, 50.0))).draw(picture, theme, forecast);
    let key = whole.with_min_y(whole.bottom() - 44.0).shrink(4.0);
    picture.paragraph(key, TextStyle::new(13.0, theme.muted), Matrix::KEY);
}
