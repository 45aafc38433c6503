//! Sorts boxes as a page is read: rows from the top, and within a row from the left.

use bevy_egui::egui::Rect;

/// Boxes that overlap by less than this still count as apart.
const SLACK: f32 = 2.0;
const ACROSS: usize = 0;
const DOWN: usize = 1;

/// Cuts the boxes apart along the gaps between them, again and again. Boxes that no gap separates keep their order.
pub fn sorted<T: Copy>(boxes: Vec<(T, Rect)>) -> Vec<T> {
    for axis in [DOWN, ACROSS] {
        let bands = bands_along(axis, &boxes);
        if bands.len() > 1 {
            return bands.into_iter().flat_map(sorted).collect();
        }
    }
    boxes.into_iter().map(|(item, _)| item).collect()
}

/// Groups the boxes whose extents along this axis touch, directly or through others.
fn bands_along<T: Copy>(axis: usize, boxes: &[(T, Rect)]) -> Vec<Vec<(T, Rect)>> {
    let mut rects: Vec<Rect> = boxes.iter().map(|&(_, rect)| rect).collect();
    rects.sort_by(|a, b| a.min[axis].total_cmp(&b.min[axis]));
    let mut starts: Vec<f32> = Vec::new();
    let mut end = f32::NEG_INFINITY;
    for rect in rects {
        if rect.min[axis] >= end - SLACK && starts.last() != Some(&rect.min[axis]) {
            starts.push(rect.min[axis]);
        }
        end = end.max(rect.max[axis]);
    }
    let mut bands = vec![Vec::new(); starts.len().max(1)];
    for &(item, rect) in boxes {
        bands[starts.partition_point(|&start| start <= rect.min[axis]).saturating_sub(1)].push((item, rect));
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_is_read_to_its_end_before_the_panel_beside_it() {
        let named = |name, x: [f32; 2], y: [f32; 2]| (name, Rect::from_x_y_ranges(x[0]..=x[1], y[0]..=y[1]));
        let boxes = vec![
            named("side", [80.0, 100.0], [10.0, 100.0]),
            named("next", [60.0, 80.0], [90.0, 100.0]),
            named("previous", [40.0, 60.0], [91.0, 99.0]),
            named("canvas", [0.0, 80.0], [10.0, 90.0]),
            named("tool", [0.0, 10.0], [10.0, 20.0]),
            named("menus", [0.0, 100.0], [0.0, 10.0]),
        ];
        assert_eq!(sorted(boxes), ["menus", "canvas", "tool", "previous", "next", "side"]);
    }
}
