//! Finds who hears whom, by a grid, so that no sender is compared with receivers that are far away.

use std::ops::{Range, RangeInclusive};

use pulp::{Simd, WithSimd};

use super::route::Point;
use crate::limits::MAX_LINKS;
use crate::protocol::SimdLevel;

/// How far a sender reaches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RadioRange {
    distance: f64,
    /// The greatest number whose square root is at most `distance`. Comparing squares with it gives exactly what
    /// comparing distances would, and takes no root.
    squared: f64,
}

impl RadioRange {
    /// `distance` must be finite, and not negative.
    pub fn new(distance: f64) -> Self {
        let mut squared = distance * distance;
        while squared.next_up().sqrt() <= distance {
            squared = squared.next_up();
        }
        while squared.sqrt() > distance {
            squared = squared.next_down();
        }
        Self { distance, squared }
    }

    pub fn distance(self) -> f64 {
        self.distance
    }

    #[inline(always)]
    pub fn reaches(self, sender: Point, receiver: Point) -> bool {
        sender.squared_distance(receiver) <= self.squared
    }
}

/// Divides one axis into cells. What lies beyond either end counts as in the cell at that end.
#[derive(Clone, Copy, Default)]
struct Axis {
    start: f64,
    cells_a_unit: f64,
    last_cell: u32,
}

impl Axis {
    /// The outermost coordinates are left out, so that a few agents far away do not put all others into one cell.
    fn over(mut coordinates: Vec<f64>, narrowest_cell: f64, most_cells: f64) -> Self {
        coordinates.sort_unstable_by(f64::total_cmp);
        let outliers = coordinates.len() / 50;
        let [start, .., end] = coordinates[outliers..coordinates.len() - outliers] else { return Self::default() };
        let cells = ((end - start) / narrowest_cell).floor().clamp(1.0, most_cells);
        Self { start, cells_a_unit: cells / (end - start).max(1.0), last_cell: cells as u32 - 1 }
    }

    fn cells(self) -> usize {
        self.last_cell as usize + 1
    }

    #[inline(always)]
    fn cell_of(self, coordinate: f64) -> usize {
        (((coordinate - self.start) * self.cells_a_unit) as u32).min(self.last_cell) as usize
    }

    #[inline(always)]
    fn cells_around(self, coordinate: f64, range: RadioRange) -> RangeInclusive<usize> {
        // The margin is far more than rounding can hide within the limits of a place.
        let reach = range.distance + 1e-3;
        self.cell_of(coordinate - reach)..=self.cell_of(coordinate + reach)
    }
}

/// Who hears whom at one instant. Agents are known by their positions in the list that [`Self::listen`] is given.
/// Keep it from round to round, since it then allocates nothing.
#[derive(Default)]
pub struct Hearing {
    across: Axis,
    down: Axis,
    /// The cells, row by row.
    cells: Vec<Cell>,
    /// The places and ranges of one cell's senders.
    blocks: Vec<SenderBlock>,
    /// The senders of all receivers, and for each agent the part of them that it hears.
    senders: Vec<u32>,
    heard_by: Vec<Range<usize>>,
    is_past_limit: bool,
}

#[derive(Clone, Default)]
struct Cell {
    receivers: Vec<u32>,
    /// The agents whose circles may reach into the cell, in ascending order.
    senders: Vec<u32>,
}

impl Hearing {
    /// Lays a grid over the places where these agents go.
    pub(super) fn new(agents: usize, places: &[Point], usual_range: f64) -> Self {
        // A whole block of senders is compared about as quickly as one is sorted into its cells, so cells are large.
        let (narrowest_cell, most_cells) = (2.0 * usual_range.max(1.0), (2 * agents / BLOCK).isqrt().max(1));
        let axis = |coordinate: fn(&Point) -> f64| {
            Axis::over(places.iter().map(coordinate).collect(), narrowest_cell, most_cells as f64)
        };
        let (across, down) = (axis(|place| place.x), axis(|place| place.y));
        Self { across, down, cells: vec![Cell::default(); across.cells() * down.cells()], ..Self::default() }
    }

    /// Finds the senders of each of the `receivers`. All other agents hear nobody, and so does everybody if the links
    /// would pass the limit.
    pub fn listen(&mut self, agents: &[(Point, RadioRange)], receivers: &[usize]) {
        self.sort_into_cells(agents, receivers);
        self.senders.clear();
        self.heard_by.clear();
        self.heard_by.resize(agents.len(), 0..0);
        SimdLevel::best().run(CompareWithinCells { hearing: self, agents });
        self.is_past_limit = self.senders.len() > MAX_LINKS;
        if self.is_past_limit {
            self.heard_by.fill(0..0);
        }
    }

    fn sort_into_cells(&mut self, agents: &[(Point, RadioRange)], receivers: &[usize]) {
        let (across, down) = (self.across, self.down);
        for cell in &mut self.cells {
            cell.receivers.clear();
            cell.senders.clear();
        }
        if let [only] = &mut self.cells[..] {
            only.receivers.extend(receivers.iter().map(|&receiver| receiver as u32));
            only.senders.extend(0..agents.len() as u32);
            return;
        }
        for &receiver in receivers {
            let Point { x, y } = agents[receiver].0;
            self.cells[down.cell_of(y) * across.cells() + across.cell_of(x)].receivers.push(receiver as u32);
        }
        for (&(place, range), sender) in agents.iter().zip(0..) {
            for row in down.cells_around(place.y, range) {
                for cell in &mut self.cells[row * across.cells()..][across.cells_around(place.x, range)] {
                    cell.senders.push(sender);
                }
            }
        }
    }

    /// Returns those whom the receiver hears, in ascending order.
    #[inline]
    pub fn senders_of(&self, receiver: usize) -> &[u32] {
        &self.senders[self.heard_by[receiver].clone()]
    }

    /// Whether the links that it last listened for would pass the limit on links.
    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }
}

/// This many senders are compared with a receiver at a time, by vector instructions, which gives a bit for each.
const BLOCK: usize = 64;

#[derive(Clone, Copy)]
struct SenderBlock {
    x: [f64; BLOCK],
    y: [f64; BLOCK],
    squared_range: [f64; BLOCK],
}

impl SenderBlock {
    /// Its places reach nobody.
    const EMPTY: Self = Self { x: [0.0; BLOCK], y: [0.0; BLOCK], squared_range: [-1.0; BLOCK] };

    #[inline(always)]
    fn reaching(&self, receiver: Point) -> u64 {
        let mut bits = 0;
        for lane in 0..BLOCK {
            let squared_distance = Point::new(self.x[lane], self.y[lane]).squared_distance(receiver);
            bits |= u64::from(squared_distance <= self.squared_range[lane]) << lane;
        }
        bits
    }
}

/// Compares each receiver with the senders of its cell. It stops once the links have passed the limit.
struct CompareWithinCells<'a> {
    hearing: &'a mut Hearing,
    agents: &'a [(Point, RadioRange)],
}

impl WithSimd for CompareWithinCells<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Hearing { cells, blocks, senders, heard_by, .. } = self.hearing;
        for cell in cells.iter().filter(|cell| !cell.receivers.is_empty()) {
            blocks.clear();
            blocks.resize(cell.senders.len().div_ceil(BLOCK), SenderBlock::EMPTY);
            for (block, block_senders) in blocks.iter_mut().zip(cell.senders.chunks(BLOCK)) {
                for (lane, &sender) in block_senders.iter().enumerate() {
                    let (place, range) = self.agents[sender as usize];
                    block.x[lane] = place.x;
                    block.y[lane] = place.y;
                    block.squared_range[lane] = range.squared;
                }
            }
            for &receiver in &cell.receivers {
                let first = senders.len();
                for (block, block_senders) in blocks.iter().zip(cell.senders.chunks(BLOCK)) {
                    let mut bits = block.reaching(self.agents[receiver as usize].0);
                    while bits != 0 {
                        let sender = block_senders[bits.trailing_zeros() as usize];
                        senders.push(sender);
                        // An agent hears itself without a link. Taking it out again is quicker than a branch.
                        senders.truncate(senders.len() - usize::from(sender == receiver));
                        bits &= bits - 1;
                    }
                }
                heard_by[receiver as usize] = first..senders.len();
                if senders.len() > MAX_LINKS {
                    return;
                }
            }
        }
    }
}
