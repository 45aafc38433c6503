//! Every page of every lesson must read from the back row of a room.

use emath::{Pos2, Rect, Vec2};

use crate::compose::{Frame, Moment, Part, ResultsAtOnce};
use crate::pausable::AtOnce;
use crate::picture::{Geometry, Picture, Regions, Shape, Slide, ThemeName, line_crosses};
use crate::scene::builtin::{self, Category};
use crate::show::Show;
use crate::video::Size;

const SIZES: [Size; 2] = [Size::new(1280, 720), Size::new(1024, 768)];

/// A composed slide. Its caption is blank, and keeps its room.
struct Measured {
    frame: Frame,
    size: Vec2,
    picture: Picture,
    regions: Regions,
    geometry: Geometry,
}

impl Measured {
    fn of(moment: Moment, size: Size, results: &mut ResultsAtOnce) -> Self {
        let moment = Moment { caption: Some("".into()), ..moment };
        let frame = results.compose(moment, ThemeName::Dark.theme()).at_once();
        let size = size.points();
        let slide = frame.slide(Slide::FOR_A_ROOM);
        let regions = slide.regions(Rect::from_min_size(Pos2::ZERO, size));
        let geometry = frame.geometry(&slide, &regions);
        Self { picture: frame.picture(size, Part::Whole), frame, size, regions, geometry }
    }

    /// Returns the words on a question's card, or those off it. A number is no word, and neither is a label that is only
    /// an agent's name.
    fn words(&self, are_on_card: bool) -> Vec<&str> {
        let is_on_card = |rect: Rect| self.regions.question().is_some_and(|card| card.contains(rect.center()));
        let lines = self.picture.texts().filter(|(_, rect)| is_on_card(*rect) == are_on_card).map(|(line, _)| line);
        let prose = lines.filter(|line| self.frame.network().find(line).is_none());
        prose.flat_map(str::split_whitespace).filter(|word| word.contains(char::is_alphabetic)).collect()
    }

    fn is_on_an_agent(&self, rect: Rect, except: Option<usize>) -> bool {
        let mut others = (0..self.geometry.centres.len()).filter(|&agent| Some(agent) != except);
        others.any(|agent| {
            let centre = self.geometry.centres[agent];
            rect.distance_to_pos(centre) < self.geometry.edge(agent, rect.clamp(centre))
        })
    }

    /// Any line counts as a curve: a link, a ring, or one of a chart. Only the faint lines of a grid do not.
    fn is_on_a_curve(&self, rect: Rect) -> bool {
        let mut in_sight = rect;
        let mut is_crossed = false;
        for shape in &self.picture.shapes {
            match shape {
                Shape::Clip(clip) => in_sight = clip.map_or(rect, |clip| clip.intersect(rect)),
                Shape::Line { points, pen } if pen.colour != self.frame.theme.grid && in_sight.is_positive() => {
                    is_crossed |= line_crosses(points, in_sight);
                }
                // An agent covers the route that it stands on.
                Shape::Disc { centre, radius, fill } if fill.is_opaque() => {
                    is_crossed &= centre.distance(rect.center()) + rect.size().length() / 2.0 > *radius;
                }
                _ => {}
            }
        }
        is_crossed
    }

    fn faults(&self) -> Vec<String> {
        let mut faults = Vec::new();
        let on_card = self.words(true);
        if on_card.len() > 45 {
            faults.push(format!("{} words on the card: {}", on_card.len(), on_card.join(" ")));
        }
        let words = self.words(false);
        if words.len() > if self.frame.followed.is_some() { 60 } else { 35 } {
            faults.push(format!("{} words: {}", words.len(), words.join(" ")));
        }
        for shape in &self.picture.shapes {
            if let Shape::Text { style, text, .. } = shape
                && style.size < self.size.y / 40.0
            {
                faults.push(format!("\"{text}\" has the size {}", style.size));
            }
        }
        if words.contains(&"rounded,") {
            faults.push("the shown digits do not give the shown result".into());
        }
        let mut legend_rows = Vec::new();
        for (index, (line, rect)) in self.picture.texts().enumerate() {
            if let Some((other, _)) = self.picture.texts().take(index).find(|(_, other)| other.intersects(rect)) {
                faults.push(format!("\"{line}\" lies on \"{other}\""));
            }
            if self.is_on_an_agent(rect, self.frame.network().find(line)) {
                faults.push(format!("\"{line}\" lies on an agent"));
            }
            // A link's number sits on that link, and must keep clear of the others.
            let has_link_numbers =
                self.frame.followed.is_some() || self.frame.view.selection.link(self.frame.network()).is_some();
            let is_link_number = has_link_numbers && self.geometry.link_at(rect.center()).is_some();
            let links = self.geometry.arrows.iter().filter(|arrow| line_crosses(&arrow.points(), rect)).count();
            if self.is_on_a_curve(rect) && !(is_link_number && links == 1) {
                faults.push(format!("\"{line}\" lies on a curve"));
            }
            if self.regions.legend.contains(rect.center()) {
                legend_rows.push(rect.center().y.round());
            }
        }
        legend_rows.dedup();
        if legend_rows.len() > 1 {
            faults.push(format!("the legend has {} rows", legend_rows.len()));
        }
        let without_card = Slide { question: None, ..self.frame.slide(Slide::FOR_A_ROOM) };
        let is_plot_alone = self.frame.question.as_ref().is_some_and(|question| question.awaits_a_round());
        if !is_plot_alone
            && without_card.regions(Rect::from_min_size(Pos2::ZERO, self.size)).chart_count()
                > self.regions.chart_count()
        {
            faults.push("the question has pushed out a chart".into());
        }
        let has_other_subject = self.frame.followed.is_some() || self.regions.has_chart_besides_the_plot();
        let share = self.regions.canvas.whole.area() / (self.size.x * self.size.y);
        // A question shares the slide with the network, which must still be large enough to reason about.
        let least_share = if self.frame.question.is_some() { 0.27 } else { 0.5 };
        if !has_other_subject && share < least_share {
            faults.push(format!("the network has {share} of the picture"));
        }
        faults
    }
}

pub(super) fn show_of(name: &str) -> Show {
    Show::of_script(&builtin::scene(name).unwrap(), None, &Default::default()).at_once().unwrap()
}

#[test]
fn every_page_of_every_lesson_keeps_to_the_budget() {
    let mut faults = Vec::new();
    for lesson in builtin::ALL.iter().filter(|scene| scene.category == Category::Lesson) {
        let show = show_of(lesson.name);
        let mut results = ResultsAtOnce::default();
        for (page, number) in show.pages().iter().zip(1..) {
            for size in SIZES {
                let slide = Measured::of(show.end_of(page).moment(), size, &mut results);
                let place = format!("{}, page {number}, {}", lesson.name, slide.size);
                faults.extend(slide.faults().into_iter().map(|fault| format!("{place}: {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_note_of_a_dragged_link_covers_no_agent_in_any_video() {
    let mut notes = 0;
    for scene in builtin::ALL.iter().filter(|it| !it.scene().unwrap().script.is_empty()) {
        let show = show_of(scene.name);
        let mut results = ResultsAtOnce::default();
        for shot in show.cues.iter().map(|cue| show.at(cue.start + 0.8 * cue.seconds)) {
            for size in SIZES.into_iter().filter(|_| shot.demonstration().is_some()) {
                let slide = Measured::of(shot.moment(), size, &mut results);
                for shape in &slide.picture.shapes {
                    if let Shape::Box { rect, fill, .. } = shape
                        && *fill == slide.frame.theme.attention
                    {
                        notes += 1;
                        assert!(!slide.is_on_an_agent(*rect, None), "{} at {}", scene.name, slide.size);
                        assert!(slide.geometry.uncovered.contains_rect(*rect), "{} at {}", scene.name, slide.size);
                    }
                }
            }
        }
    }
    assert!(notes >= 10, "only {notes} notes were drawn");
}
