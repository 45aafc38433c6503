//! Who thinks what of whom: rows judge columns.

use std::collections::BTreeMap;
use std::ops::Range;

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use crate::analysis::Forecast;
use crate::network::{AgentIndex, Network};
use crate::picture::{Pen, Picture, Shape, TextStyle, Theme, short_names};
use crate::simulation::RoundState;
use crate::words::shorten;

/// Where cells would be smaller than this, one block stands for several.
const LEAST_CELL: f32 = 3.0;
const MOST_BLOCKS: f32 = 110.0;
/// A block is coloured from at most this many rows and as many columns.
const SAMPLES: usize = 3;
/// Labels shrink as far as this size before any name is shortened.
const LEAST_LABEL_SIZE: f32 = 9.5;
/// The space between a row's label and its first cell.
const LABEL_GAP: f32 = 4.0;

/// The part of the matrix in view, in shares of the whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MatrixWindow {
    centre: Vec2,
    size: f32,
}

impl Default for MatrixWindow {
    fn default() -> Self {
        Self { centre: Vec2::splat(0.5), size: 1.0 }
    }
}

impl MatrixWindow {
    /// `about` and `by` are in shares of what is in view.
    pub fn zoom(&mut self, factor: f32, about: Vec2, agents: usize) {
        let size = (self.size / factor).clamp((10.0 / agents as f32).min(1.0), 1.0);
        self.centre += (about - Vec2::splat(0.5)) * (self.size - size);
        self.size = size;
        self.pan(Vec2::ZERO);
    }

    pub fn pan(&mut self, by: Vec2) {
        self.centre =
            (self.centre - by * self.size).clamp(Vec2::splat(self.size / 2.0), Vec2::splat(1.0 - self.size / 2.0));
    }

    fn part(&self, axis: usize, all: Vec<AgentIndex>) -> Vec<AgentIndex> {
        let length = ((self.size * all.len() as f32).ceil() as usize).clamp(1, all.len());
        let start =
            (((self.centre[axis] - self.size / 2.0) * all.len() as f32).round() as usize).min(all.len() - length);
        all[start..start + length].into()
    }
}

/// The names along the sides. An agent has one label, as a row and as a column, so it must fit both.
struct Labels {
    size: f32,
    of_agent: BTreeMap<AgentIndex, String>,
}

impl Labels {
    /// Chooses the longest labels that fit, and the largest size up to `largest` at which they do. `side` gives the
    /// side of a cell if the labels take a certain margin.
    fn fitting(network: &Network, mut agents: Vec<AgentIndex>, largest: f32, side: impl Fn(Vec2) -> f32) -> Self {
        agents.sort_unstable();
        agents.dedup();
        let least = largest.min(LEAST_LABEL_SIZE);
        let of = |texts: Vec<String>| Self { size: least, of_agent: agents.iter().copied().zip(texts).collect() };
        let fit = |labels: &Self| labels.widest() + labels.size / 4.0 <= side(labels.margin());
        let mut labels = of(agents.iter().map(|&agent| shorten(network.name(agent), 40)).collect());
        for most in [8, 6, 5, 4, 3] {
            if !fit(&labels) {
                labels = of(short_names::of_agents(&agents, network.len(), |agent| network.name(agent), most));
            }
        }
        labels.size = largest;
        while labels.size > least && !fit(&labels) {
            labels.size -= 0.5;
        }
        labels
    }

    fn widest(&self) -> f32 {
        let style = TextStyle::new(self.size, Color32::PLACEHOLDER);
        self.of_agent.values().map(|label| style.width(label)).fold(1.0, f32::max)
    }

    /// Returns the room that the labels take to the left of the cells and above them.
    fn margin(&self) -> Vec2 {
        vec2((2.4 * self.size).max(self.widest() + LABEL_GAP), 1.7 * self.size)
    }
}

pub struct Matrix<'a> {
    state: &'a RoundState,
    rows: Vec<AgentIndex>,
    columns: Vec<AgentIndex>,
    pub grid: Rect,
    cell: Vec2,
    /// None if the cells are too small to be labelled.
    labels: Option<Labels>,
}

impl<'a> Matrix<'a> {
    pub const KEY: &'static str = "Rows judge columns. A dot marks a sender that is heard directly, yellow a wrong \
                                   opinion, and hatching what may never be learned.";

    /// Lays it out from the top of `rect`. The columns of honest agents come first.
    pub fn new(state: &'a RoundState, window: MatrixWindow, rect: Rect) -> Self {
        let network = state.network();
        let rows = window.part(1, network.legitimate().collect());
        let columns = window.part(0, network.legitimate().chain(network.malicious()).collect());
        let counts = vec2(columns.len() as f32, rows.len() as f32);
        let side = |margin: Vec2| ((rect.size() - margin) / counts).min_elem().min(64.0);
        let usual_side = side(vec2(26.0, 18.0));
        let labels = (usual_side >= 13.0).then(|| {
            let largest = (0.45 * usual_side).clamp(8.0, 15.0).round();
            Labels::fitting(network, [&columns[..], &rows].concat(), largest, side)
        });
        let margin = labels.as_ref().map_or(vec2(0.0, 24.0), Labels::margin);
        let cell = match labels {
            Some(_) => Vec2::splat(side(margin).max(1.0)),
            None => ((rect.size() - margin) / counts).min(Vec2::splat(13.0)).max(Vec2::splat(1e-3)),
        };
        let left = rect.left() + margin.x + (rect.width() - margin.x - cell.x * counts.x) / 2.0;
        Self {
            state,
            rows,
            columns,
            grid: Rect::from_min_size(pos2(left, rect.top() + margin.y), cell * counts),
            cell,
            labels,
        }
    }

    /// The observer and the subject under a point.
    pub fn opinion_at(&self, point: Pos2) -> Option<(AgentIndex, AgentIndex)> {
        let cell = self.grid.contains(point).then(|| (point - self.grid.min) / self.cell)?;
        Some((*self.rows.get(cell.y as usize)?, *self.columns.get(cell.x as usize)?))
    }

    fn rect(&self, rows: Range<usize>, columns: Range<usize>) -> Rect {
        let corner = |column: usize, row: usize| self.grid.min + vec2(column as f32, row as f32) * self.cell;
        Rect::from_min_max(corner(columns.start, rows.start), corner(columns.end, rows.end))
    }

    pub fn draw(&self, picture: &mut Picture, theme: &Theme, forecast: Option<&Forecast>) {
        match &self.labels {
            Some(labels) => self.draw_cells(picture, theme, forecast, labels),
            None => self.draw_blocks(picture, theme, forecast),
        }
    }

    /// Outlines a row, a column, or the cell where both meet.
    pub fn outline(&self, picture: &mut Picture, observer: Option<AgentIndex>, subject: Option<AgentIndex>, pen: Pen) {
        let span = |all: &[AgentIndex], one: Option<AgentIndex>| match one {
            Some(one) => all.iter().position(|&agent| agent == one).map(|at| at..at + 1),
            None => Some(0..all.len()),
        };
        if let (Some(rows), Some(columns)) = (span(&self.rows, observer), span(&self.columns, subject))
            && observer.or(subject).is_some()
        {
            let rect = self.rect(rows, columns);
            picture.outline(Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(4.0))), pen);
        }
    }

    fn draw_cells(&self, picture: &mut Picture, theme: &Theme, forecast: Option<&Forecast>, labels: &Labels) {
        let (state, side) = (self.state, self.cell.x);
        let style = TextStyle::new(labels.size, theme.muted);
        let label = |agent: AgentIndex| labels.of_agent[&agent].as_str();
        // Where even the shortest labels are wider than a cell, only every second or third column has one.
        let widest = labels.widest();
        for (column, &subject) in self.columns.iter().enumerate().step_by(((widest + 1.0) / side).ceil() as usize) {
            let above = self.rect(0..1, column..column + 1).center_top() - vec2(0.0, 2.0);
            picture.text(above, Align2::CENTER_BOTTOM, style, label(subject));
        }
        for (row, &observer) in self.rows.iter().enumerate() {
            let beside = self.rect(row..row + 1, 0..1).left_center() - vec2(LABEL_GAP, 0.0);
            picture.text(beside, Align2::RIGHT_CENTER, style, label(observer));
        }
        for (row, &observer) in self.rows.iter().enumerate() {
            for (column, &subject) in self.columns.iter().enumerate() {
                let rect = self.rect(row..row + 1, column..column + 1).shrink(0.04 * side);
                picture.fill(rect, 0.12 * side, theme.belief(state.opinion(observer, subject).unwrap_or_default()));
                if forecast.is_some_and(|forecast| !forecast.is_guaranteed(observer, subject)) {
                    let at = |x, y| rect.lerp_inside(vec2(x, y));
                    for ends in
                        [[at(0.1, 0.5), at(0.5, 0.1)], [at(0.1, 0.9), at(0.9, 0.1)], [at(0.5, 0.9), at(0.9, 0.5)]]
                    {
                        picture.line(ends, Pen::new(1.1, theme.ink));
                    }
                }
                if observer == subject || state.beta((subject, observer)).is_some() {
                    picture.disc(rect.center(), 0.11 * side, theme.ink);
                }
                if state.is_wrong(observer, subject) {
                    for (reach, fill) in [(0.5, theme.ink), (0.42, theme.badge)] {
                        let corner = rect.right_top();
                        let points = vec![corner, corner + vec2(0.0, reach * side), corner - vec2(reach * side, 0.0)];
                        picture.add(Shape::Polygon { points, fill });
                    }
                }
            }
        }
    }

    fn draw_blocks(&self, picture: &mut Picture, theme: &Theme, forecast: Option<&Forecast>) {
        let state = self.state;
        let blocks = |length: usize, cell: f32| {
            let stride = (LEAST_CELL / cell).max(length as f32 / MOST_BLOCKS).ceil().max(1.0) as usize;
            (0..length).step_by(stride).map(move |start| start..(start + stride).min(length))
        };
        let sample = |all: &[AgentIndex], block: &Range<usize>| -> Vec<AgentIndex> {
            all[block.clone()].iter().copied().step_by(block.len().div_ceil(SAMPLES)).collect()
        };
        let columns: Vec<_> =
            blocks(self.columns.len(), self.cell.x).map(|block| (sample(&self.columns, &block), block)).collect();
        // Where much is wrong, large marks would hide the opinions.
        let mark = if 10 * state.metrics.wrong as usize > state.opinion_count() { 0.36 } else { 0.6 };
        let (mut tiles, mut marks) = (Vec::<(Rect, Color32)>::new(), Vec::new());
        for (down, rows) in blocks(self.rows.len(), self.cell.y).enumerate() {
            let observers = sample(&self.rows, &rows);
            for (across, (subjects, block)) in columns.iter().enumerate() {
                let pairs =
                    || observers.iter().flat_map(|&observer| subjects.iter().map(move |&subject| (observer, subject)));
                let mean = pairs().filter_map(|(observer, subject)| state.opinion(observer, subject)).sum::<f32>()
                    / pairs().count() as f32;
                let is_hatched = (down + across) % 3 == 0
                    && forecast.is_some_and(|it| pairs().any(|(i, q)| !it.is_guaranteed(i, q)));
                let colour = theme
                    .belief((mean * 24.0).round() / 24.0)
                    .lerp_to_gamma(theme.ink, if is_hatched { 0.7 } else { 0.0 });
                let rect = self.rect(rows.clone(), block.clone());
                match tiles.last_mut() {
                    Some((run, same)) if across > 0 && *same == colour => run.max.x = rect.max.x,
                    _ => tiles.push((rect, colour)),
                }
                if pairs().any(|(observer, subject)| state.is_wrong(observer, subject)) {
                    marks.push((Rect::from_center_size(rect.center(), rect.size() * mark), theme.badge));
                } else if rows.len() * block.len() == 1 && state.beta((subjects[0], observers[0])).is_some() {
                    marks.push((Rect::from_center_size(rect.center(), rect.size() * 0.36), theme.ink));
                }
            }
        }
        // This strip counts every opinion, so that no wrong one hides between the samples.
        for (_, block) in
            columns.iter().filter(|(_, block)| self.columns[block.clone()].iter().any(|&it| state.misjudged_by(it) > 0))
        {
            marks.push((
                Rect::from_x_y_ranges(
                    self.rect(0..1, block.clone()).x_range(),
                    self.grid.top() - 5.0..=self.grid.top() - 2.0,
                ),
                theme.badge,
            ));
        }
        tiles.append(&mut marks);
        picture.add(Shape::Tiles(tiles));
        let legitimate = self.columns.partition_point(|&agent| state.network().is_legitimate(agent));
        for (name, part) in [("Honest", 0..legitimate), ("Liars", legitimate..self.columns.len())] {
            let (rect, style) = (self.rect(0..1, part), TextStyle::new(11.5, theme.muted));
            if rect.width() > style.width(name) {
                picture.text(rect.center_top() - vec2(0.0, 7.0), Align2::CENTER_BOTTOM, style, name);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::ThemeName;
    use crate::scene::Setup;
    use crate::simulation::Simulation;
    use crate::testing::network_of;

    const FLEET: &str = "uav1>uav2 uav3>uav4 ugv1>ugv2 ugv3>uav1";

    /// Returns the labels of the columns, once it has checked that all labels can be read.
    fn column_labels(links: &str, width: f32) -> String {
        let state = Simulation::run(&Setup::new(network_of(links)), 1);
        let rect = Rect::from_min_size(Pos2::ZERO, vec2(width, 250.0));
        let matrix = Matrix::new(&state, MatrixWindow::default(), rect);
        let mut picture = Picture::default();
        matrix.draw(&mut picture, ThemeName::Dark.theme(), None);
        let texts: Vec<(&str, Rect)> = picture.texts().collect();
        for (index, (label, bounds)) in texts.iter().enumerate() {
            assert!(rect.expand(0.01).contains_rect(*bounds), "{label} sticks out");
            assert!(bounds.height() > LEAST_LABEL_SIZE - 0.01, "{label} is too small");
            assert!(texts[..index].iter().all(|(_, other)| !other.intersects(*bounds)), "{label} is overprinted");
        }
        let above = texts.iter().filter(|(_, bounds)| bounds.bottom() < matrix.grid.top());
        above.map(|(label, _)| *label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn names_are_whole_wherever_they_can_fit() {
        for width in [220.0, 270.0, 340.0] {
            assert_eq!(column_labels(FLEET, width), "uav1 uav2 uav3 uav4 ugv1 ugv2 ugv3");
        }
        assert_eq!(column_labels("Alexandria>Bob", 270.0), "Alexandria Bob");
    }

    #[test]
    fn names_that_cannot_fit_are_shortened_alike() {
        assert_eq!(column_labels(FLEET, 180.0), "ua1 ua2 ua3 ua4 ug1 ug2 ug3");
    }
}
