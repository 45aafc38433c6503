//! Finds who hears whom, by a grid, so that no sender is compared with receivers that are far away.

use std::ops::RangeInclusive;

use super::route::Point;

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

/// Who hears whom at one instant. Agents are known by their positions in the lists that [`Self::listen`] is given.
/// Keep it from round to round, since it then allocates nothing.
#[derive(Default)]
pub struct Hearing {
    across: Axis,
    down: Axis,
    /// Where each cell's receivers begin in `by_cell`, row by row, and last where those of the last cell end.
    cell_starts: Vec<u32>,
    /// Each receiver's place, with where its row begins in `senders`.
    by_cell: Vec<(Point, usize)>,
    /// A row for each agent, with a bit for each sender that it hears.
    senders: Vec<u64>,
    words_in_a_row: usize,
}

impl Hearing {
    /// Lays a grid over the places where these agents go. Its cells are about as wide as the `usual_range`.
    pub(super) fn new(agents: usize, places: &[Point], usual_range: f64) -> Self {
        let axis = |coordinate: fn(&Point) -> f64| {
            Axis::over(places.iter().map(coordinate).collect(), usual_range.max(1.0), 2.0 * (agents as f64).sqrt())
        };
        Self { across: axis(|place| place.x), down: axis(|place| place.y), ..Self::default() }
    }

    /// Finds the senders of each of the `receivers`. All other agents hear nobody.
    pub fn listen(&mut self, agents: &[(Point, RadioRange)], receivers: &[usize]) {
        self.words_in_a_row = agents.len().div_ceil(64);
        self.senders.clear();
        self.senders.resize(agents.len() * self.words_in_a_row, 0);
        self.sort_into_cells(agents, receivers);

        let cells_in_a_row = self.across.last_cell as usize + 1;
        let (senders, by_cell, cell_starts) = (&mut self.senders[..], &self.by_cell[..], &self.cell_starts[..]);
        for (sender, &(place, range)) in agents.iter().enumerate() {
            let (word, bit) = (sender / 64, sender % 64);
            let (left, right) = self.across.cells_around(place.x, range).into_inner();
            let (top, bottom) = self.down.cells_around(place.y, range).into_inner();
            for row in top..bottom + 1 {
                let first = cell_starts[row * cells_in_a_row + left] as usize;
                let end = cell_starts[row * cells_in_a_row + right + 1] as usize;
                // This loop has no branch, since the processor cannot foresee who is in range.
                for &(receiver, row_start) in &by_cell[first..end] {
                    senders[row_start + word] |= u64::from(range.reaches(place, receiver)) << bit;
                }
            }
            // An agent hears itself without a link.
            senders[sender * self.words_in_a_row + word] &= !(1 << bit);
        }
    }

    /// This is a counting sort.
    fn sort_into_cells(&mut self, agents: &[(Point, RadioRange)], receivers: &[usize]) {
        let (across, down) = (self.across, self.down);
        let cells_in_a_row = across.last_cell as usize + 1;
        let cell_of = |place: Point| down.cell_of(place.y) * cells_in_a_row + across.cell_of(place.x);
        self.cell_starts.clear();
        self.cell_starts.resize(cells_in_a_row * (down.last_cell as usize + 1) + 1, 0);
        for &receiver in receivers {
            self.cell_starts[cell_of(agents[receiver].0)] += 1;
        }
        // Each count becomes the end of its cell, and moves back to its start as the cell is filled.
        let mut end = 0;
        for count in &mut self.cell_starts {
            end += *count;
            *count = end;
        }
        self.by_cell.resize(receivers.len(), Default::default());
        for &receiver in receivers {
            let place = agents[receiver].0;
            let start = &mut self.cell_starts[cell_of(place)];
            *start -= 1;
            self.by_cell[*start as usize] = (place, receiver * self.words_in_a_row);
        }
    }

    /// Returns those whom the receiver hears, in ascending order.
    #[inline]
    pub fn senders_of(&self, receiver: usize) -> impl Iterator<Item = usize> + '_ {
        let row = &self.senders[receiver * self.words_in_a_row..][..self.words_in_a_row];
        SetBits { words: row.iter(), word: 0, next_offset: 0 }
    }

    pub fn link_count(&self) -> usize {
        self.senders.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// Gives the positions of the bits that are set.
struct SetBits<'a> {
    words: std::slice::Iter<'a, u64>,
    /// What is left of the word that was last taken.
    word: u64,
    /// The position of the next word's first bit.
    next_offset: usize,
}

impl Iterator for SetBits<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = *self.words.next()?;
            self.next_offset += 64;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.next_offset - 64 + bit)
    }
}
