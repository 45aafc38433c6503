//! Where a script's seconds, pages, captions, clips and steps lie on the strip, and how they look.

use std::collections::HashSet;
use std::ops::Range;

use bevy_egui::egui::{Align2, Color32, Rangef, Rect, pos2, vec2};

use super::step_words::{in_words, opening_words};
use crate::picture::{Pen, Picture, Shape, TextStyle, Theme};
use crate::scene::Step;
use crate::show::{Show, Utterance};
use crate::words::clock_time;

/// The width that is kept for the names of the lanes.
const GUTTER: f32 = 62.0;
const RULER: f32 = 24.0;
const PAGES: f32 = 20.0;
const CAPTIONS: f32 = 26.0;
const VOICE: f32 = 34.0;
const STEPS: f32 = 30.0;
/// The height of the lane for steps that take no time, which are drawn as dots.
const DOTS: f32 = 16.0;
/// The space on each side of the words in a block.
const MARGIN: f32 = 5.0;

pub struct Strip<'a> {
    show: &'a Show,
    rect: Rect,
    in_view: Range<f64>,
    /// This holds only the blocks that are in view.
    pub blocks: Vec<Block>,
}

pub struct Block {
    pub step: usize,
    pub rect: Rect,
    is_dot: bool,
}

fn has_pages(show: &Show) -> bool {
    show.steps.contains(&Step::Wait)
}

fn voice_height(show: &Show) -> f32 {
    if show.has_voice() { VOICE } else { 0.0 }
}

impl<'a> Strip<'a> {
    pub fn height(show: &Show) -> f32 {
        RULER + if has_pages(show) { PAGES } else { 0.0 } + CAPTIONS + voice_height(show) + STEPS + DOTS
    }

    pub fn new(show: &'a Show, rect: Rect, in_view: Range<f64>) -> Self {
        let mut strip = Self { show, rect, in_view, blocks: Vec::new() };
        let mut last_dot = f32::NEG_INFINITY;
        for (step, what) in show.steps.iter().enumerate() {
            let times = show.times_of(step);
            if times.end < strip.in_view.start || times.start > strip.in_view.end {
                continue;
            }
            let is_dot = times.is_empty();
            let rect = if is_dot {
                // Dots with the same time stand side by side, but at most 40 points from where that time lies.
                let x = strip.x_of(times.start);
                last_dot = x.max(last_dot + 10.0).min(x + 40.0);
                Rect::from_center_size(pos2(last_dot, rect.bottom() - DOTS / 2.0), vec2(8.0, 8.0))
            } else {
                match what {
                    Step::Caption(_) => strip.span(times, strip.caption_lane()),
                    Step::Say(..) => strip.span(times, strip.voice_lane()),
                    _ => strip.span(times, strip.step_lane()),
                }
            };
            strip.blocks.push(Block { step, rect, is_dot });
        }
        strip
    }

    fn across(&self) -> Rangef {
        Rangef::new(self.rect.left() + GUTTER, (self.rect.right() - 6.0).max(self.rect.left() + GUTTER + 1.0))
    }

    fn step_lane(&self) -> Rangef {
        Rangef::new(self.rect.bottom() - DOTS - STEPS, self.rect.bottom() - DOTS)
    }

    fn voice_lane(&self) -> Rangef {
        Rangef::new(self.step_lane().min - VOICE, self.step_lane().min - 3.0)
    }

    fn caption_lane(&self) -> Rangef {
        let next_lane = self.step_lane().min - voice_height(self.show);
        Rangef::new(next_lane - CAPTIONS, next_lane - 3.0)
    }

    pub fn x_of(&self, time: f64) -> f32 {
        let share = (time - self.in_view.start) / (self.in_view.end - self.in_view.start);
        self.across().min + share as f32 * self.across().span()
    }

    pub fn time_at(&self, x: f32) -> f64 {
        let share = f64::from((x - self.across().min) / self.across().span());
        self.in_view.start + share * (self.in_view.end - self.in_view.start)
    }

    fn span(&self, times: Range<f64>, lane: Rangef) -> Rect {
        let left = self.across().clamp(self.x_of(times.start));
        Rect::from_x_y_ranges(left..=(self.across().clamp(self.x_of(times.end)) - 1.5).max(left + 1.0), lane)
    }

    pub fn draw(&self, picture: &mut Picture, theme: &Theme, selection: &Range<usize>, playhead: f64) {
        let muted = TextStyle::new(12.0, theme.muted);
        self.draw_ruler(picture, theme);
        let mut lanes = vec![("Captions", self.caption_lane()), ("Steps", self.step_lane())];
        if self.show.has_voice() {
            lanes.push(("Voice", self.voice_lane()));
        }
        if has_pages(self.show) {
            let lane = Rangef::new(self.rect.top() + RULER, self.rect.top() + RULER + PAGES - 3.0);
            lanes.push(("Pages", lane));
            for (page, number) in self.show.pages().iter().zip(1..) {
                let stop = &self.show.cues[page.cue];
                let rect = self.span(self.show.start_of(page.steps.start)..stop.start + stop.seconds, lane);
                picture.fill(rect, 3.0, theme.control);
                write_in(picture, rect, muted, &number.to_string());
            }
        }
        for (name, lane) in lanes {
            picture.text(pos2(self.rect.left(), lane.center()), Align2::LEFT_CENTER, muted, name);
        }
        let closing = self.span(self.show.start_of(self.show.steps.len())..self.show.seconds(), self.step_lane());
        if closing.width() > 2.0 {
            picture.outline(closing, Pen::new(1.0, theme.inert).dashed(3.0, 3.0));
            write_in(picture, closing, muted, "End");
        }
        // A long script has several blocks to a pixel, of which only one could be seen.
        let mut drawn = HashSet::new();
        for block in &self.blocks {
            let is_selected = selection.contains(&block.step);
            let edges = [block.rect.left(), block.rect.right(), block.rect.top()].map(|edge| edge as i32);
            if drawn.insert((edges, is_selected, self.show.played[block.step].problem.is_some())) {
                self.draw_block(picture, theme, block, is_selected);
            }
        }
        if (self.in_view.start..=self.in_view.end).contains(&playhead) {
            let top = pos2(self.x_of(playhead), self.rect.top() + RULER - 4.0);
            picture.line([top, pos2(top.x, self.step_lane().max + 2.0)], Pen::new(2.0, theme.text));
            picture.add(Shape::Polygon {
                points: vec![top + vec2(-6.0, -8.0), top + vec2(6.0, -8.0), top],
                fill: theme.text,
            });
        }
    }

    fn draw_ruler(&self, picture: &mut Picture, theme: &Theme) {
        const INTERVALS: [f64; 12] = [0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0];
        let least = (self.in_view.end - self.in_view.start) * 64.0 / f64::from(self.across().span());
        let interval = INTERVALS.into_iter().find(|&it| it >= least).unwrap_or((least / 3600.0).ceil() * 3600.0);
        let lane = Rangef::new(self.rect.top(), self.rect.top() + RULER - 4.0);
        picture.fill(Rect::from_x_y_ranges(self.across(), lane), 3.0, theme.card);
        let style = TextStyle::new(11.0, theme.muted);
        for tick in (self.in_view.start / interval).ceil() as u64..=(self.in_view.end / interval) as u64 {
            let time = tick as f64 * interval;
            let x = self.x_of(time);
            picture.line([pos2(x, lane.min + 4.0), pos2(x, lane.max)], Pen::new(1.0, theme.inert));
            let label = clock_time(time).trim_end_matches(".0").to_owned();
            if x + 8.0 + style.width(&label) < self.across().max {
                picture.text(pos2(x + 8.0, lane.center()), Align2::LEFT_CENTER, style, label);
            }
        }
    }

    fn draw_block(&self, picture: &mut Picture, theme: &Theme, block: &Block, is_selected: bool) {
        let step = &self.show.steps[block.step];
        let has_problem = self.show.played[block.step].problem.is_some();
        let colour = if has_problem { theme.attention } else { colour_of(step, theme) };
        if block.is_dot {
            if is_selected {
                picture.ring(block.rect.center(), 6.0, Pen::new(1.5, theme.text));
            }
            if has_problem {
                picture.text(block.rect.center(), Align2::CENTER_CENTER, TextStyle::bold(12.0, colour), "⚠");
            } else {
                picture.disc(block.rect.center(), 3.5, colour);
            }
            return;
        }
        picture.fill(block.rect, 4.0, theme.panel.lerp_to_gamma(colour, if is_selected { 0.42 } else { 0.28 }));
        if is_selected {
            picture.outline(block.rect, Pen::new(1.5, theme.text));
        }
        if let Some(utterance) = self.show.utterance_of(block.step).filter(|it| it.sound.is_some()) {
            return self.draw_waveform(picture, block.rect, utterance, colour);
        }
        // Measuring the words of thousands of blocks would hold up the frame, and none fit into so narrow a one.
        if block.rect.width() <= 2.0 * MARGIN {
            return;
        }
        let words = match step {
            Step::Caption(text) => opening_words(text, 200),
            Step::Wait => "Wait".into(),
            Step::Pause(_) => "Pause".into(),
            Step::Say(clip, _) => format!("⚠ {}", clip.label()),
            other => in_words(other),
        };
        write_in(picture, block.rect, TextStyle::new(12.5, theme.text), &words);
    }

    fn draw_waveform(&self, picture: &mut Picture, rect: Rect, utterance: &Utterance, colour: Color32) {
        const BAR: f32 = 2.0;
        let Some(part) = &utterance.sound else { return };
        let in_clip = |x: f32| part.heard.start + self.time_at(x) - utterance.times.start;
        for bar in 0..(rect.width() / BAR) as usize {
            let left = rect.left() + bar as f32 * BAR;
            // The root lets quiet sounds show too, such as a breath that is to be trimmed away.
            let height = part.clip.peak(in_clip(left)..in_clip(left + BAR)).sqrt() * (rect.height() - 4.0);
            let centre = pos2(left + BAR / 2.0, rect.center().y);
            picture.fill(Rect::from_center_size(centre, vec2(0.7 * BAR, height.max(1.0))), 0.0, colour);
        }
    }

    /// Where a dragged step, or its end, would land.
    pub fn draw_drop(&self, picture: &mut Picture, theme: &Theme, time: f64) {
        let x = self.across().clamp(self.x_of(time));
        picture.line([pos2(x, self.rect.top()), pos2(x, self.rect.bottom())], Pen::new(2.5, theme.attention));
    }
}

/// Writes the words into `rect`, or writes nothing if only a letter or two would fit.
fn write_in(picture: &mut Picture, rect: Rect, style: TextStyle, words: &str) {
    let room = rect.width() - 2.0 * MARGIN;
    if room >= style.width(words).min(34.0) {
        picture.text_within(rect.left_center() + vec2(MARGIN, 0.0), style, words, room);
    }
}

fn colour_of(step: &Step, theme: &Theme) -> Color32 {
    match step {
        Step::Caption(_) | Step::Title(..) | Step::Picture(..) => theme.series[2],
        Step::Say(..) => theme.series[4],
        Step::PlayTo(_) | Step::PlayUntilLearned | Step::Play(_) | Step::Rewind(_) | Step::Jump(_) | Step::Speed(_) => {
            theme.series[0]
        }
        Step::Edit(..)
        | Step::Edits(..)
        | Step::TakeBack(_)
        | Step::Rename(..)
        | Step::Move(..)
        | Step::Place(..)
        | Step::Set(_) => theme.series[3],
        _ => theme.muted,
    }
}
