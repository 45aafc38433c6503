//! Which spots are taken, in a grid, so that a question costs the same however many agents there are.

use std::collections::HashMap;

use emath::Pos2;

use super::{LEAST_GAP, sunflower};

pub struct Occupancy {
    /// Cells are twice the least gap across, so whatever is too near a spot lies in one of four.
    cells: HashMap<(i32, i32), Vec<Pos2>>,
    /// How far out the last search from each cell went, as an index of the sunflower. The next goes on from there.
    searched: HashMap<(i32, i32), usize>,
}

impl Occupancy {
    pub fn of(places: &[Option<Pos2>]) -> Self {
        let mut occupancy = Self { cells: HashMap::new(), searched: HashMap::new() };
        for &place in places.iter().flatten() {
            occupancy.insert(place);
        }
        occupancy
    }

    pub fn insert(&mut self, place: Pos2) {
        self.cells.entry((cell(place.x), cell(place.y))).or_default().push(place);
    }

    pub fn is_free(&self, spot: Pos2) -> bool {
        for column in cell(spot.x - LEAST_GAP)..=cell(spot.x + LEAST_GAP) {
            for row in cell(spot.y - LEAST_GAP)..=cell(spot.y + LEAST_GAP) {
                let Some(places) = self.cells.get(&(column, row)) else { continue };
                if places.iter().any(|place| place.distance_sq(spot) < LEAST_GAP * LEAST_GAP) {
                    return false;
                }
            }
        }
        true
    }

    /// Takes `wanted`, or else a free spot near it.
    pub fn take_near(&mut self, wanted: Pos2) -> Pos2 {
        let close = (0..48).map(|index| wanted + 0.3 * sunflower(index)).find(|&spot| self.is_free(spot));
        let spot = close.unwrap_or_else(|| self.search_outwards(wanted));
        self.insert(spot);
        spot
    }

    fn search_outwards(&mut self, wanted: Pos2) -> Pos2 {
        let start = (cell(wanted.x), cell(wanted.y));
        let mut index = self.searched.get(&start).copied().unwrap_or(0);
        // The strides grow, so that the search leaves a crowd quickly. The last one ends far beyond the largest crowd.
        for stride in 1..2000 {
            index += stride;
            if self.is_free(wanted + sunflower(index)) {
                break;
            }
        }
        self.searched.insert(start, index);
        wanted + sunflower(index)
    }
}

fn cell(coordinate: f32) -> i32 {
    (coordinate / (2.0 * LEAST_GAP)).floor() as i32
}
