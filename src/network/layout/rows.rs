//! Rows for agents with no links, under or beside the rest.

use emath::{Pos2, Rect, Vec2, pos2, vec2};

use super::occupancy::Occupancy;
use super::{SPACING, STRETCH, bounds};
use crate::network::AgentIndex;

/// The gap between the rows and the rest of the network. It is wider than the gap between neighbours, so that the rows
/// read as a group.
const MARGIN: f32 = 1.2 * SPACING;

#[derive(Clone, Copy)]
struct Grid {
    first: Pos2,
    /// From one cell of a line to the next, along the side of the network.
    along: Vec2,
    /// From one line to the next, away from the network.
    outwards: Vec2,
    line_length: usize,
}

impl Grid {
    fn under(area: Rect, line_length: usize) -> Self {
        let first = pos2(area.center().x - half_span(line_length), area.bottom() + MARGIN);
        Self { first, along: vec2(SPACING, 0.0), outwards: vec2(0.0, SPACING), line_length }
    }

    /// Returns a grid to the left of `area`, because the picture writes the round in its top right corner.
    fn beside(area: Rect, line_length: usize) -> Self {
        let first = pos2(area.left() - MARGIN, area.center().y - half_span(line_length));
        Self { first, along: vec2(0.0, SPACING), outwards: vec2(-SPACING, 0.0), line_length }
    }

    fn cell(&self, index: usize) -> Pos2 {
        self.first + self.along * (index % self.line_length) as f32 + self.outwards * (index / self.line_length) as f32
    }

    /// How far a screen must zoom out to show both `area` and the first `count` cells.
    fn view_size(&self, area: Rect, count: usize) -> f32 {
        let cells = Rect::from_points(&[self.first, self.cell(self.line_length - 1), self.cell(count - 1)]);
        ((area.union(cells).size() + Vec2::splat(SPACING)) / STRETCH).max_elem()
    }
}

fn half_span(cells: usize) -> f32 {
    (cells - 1) as f32 * SPACING / 2.0
}

/// Gives `agents` places in rows, on the side and of the length that leave the view largest.
pub fn place(agents: &[AgentIndex], places: &mut [Option<Pos2>], is_linked: impl Fn(AgentIndex) -> bool) {
    if agents.is_empty() {
        return;
    }
    // Earlier rows do not count as part of the network, so that later agents join them.
    let linked = (0..places.len()).filter(|&agent| is_linked(agent)).filter_map(|agent| places[agent]);
    let area = bounds(linked).or_else(|| bounds(places.iter().flatten().copied()));
    let count = agents.len();
    let grid = match area {
        Some(area) => best_grid(area, count),
        None => Grid::under(Rect::ZERO, (count as f32 * STRETCH.x / STRETCH.y).sqrt().round() as usize),
    };
    let occupancy = Occupancy::of(places);
    let free_cells = (0..).map(|index| grid.cell(index)).filter(|&cell| occupancy.is_free(cell));
    let mut cells: Vec<Pos2> = free_cells.take(count).collect();
    // The agents take the cells in reading order.
    cells.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x)));
    for (&agent, cell) in agents.iter().zip(cells) {
        places[agent] = Some(cell);
    }
}

fn best_grid(area: Rect, count: usize) -> Grid {
    let mut best = Grid::under(area, count);
    for lines in 1..=count {
        // Lines of equal length, as far as the count allows.
        let line_length = count.div_ceil(lines);
        for grid in [Grid::under(area, line_length), Grid::beside(area, line_length)] {
            if grid.view_size(area, count) < best.view_size(area, count) {
                best = grid;
            }
        }
    }
    best
}
