//! Draws a gesture, a route or a search while it is under way, with the note that says what its end will do.

use bevy_egui::egui::Pos2;

use super::by_keys::KeyCursor;
use super::gesture::{Prospect, Surface};
use super::pointer::ActiveGesture;
use crate::app::analysis_cache::Analysis;
use crate::app::current_frame::CurrentFrame;
use crate::network::AgentIndex;
use crate::picture::{Pen, Picture, Shape, ShownWorld, callout};

pub struct InProgress<'a> {
    pub active: &'a ActiveGesture,
    pub cursor: &'a KeyCursor,
    /// Whether the canvas has the keyboard.
    pub has_focus: bool,
    /// The agents that the keys are at, if the selection does not show that.
    pub ringed: Vec<AgentIndex>,
    pub surface: Surface<'a>,
    pub pointer: Option<Pos2>,
}

impl InProgress<'_> {
    /// Returns the lines of the note that are worth saying aloud, if there is a note.
    pub fn draw(
        &self,
        picture: &mut Picture,
        frame: &CurrentFrame,
        world: &ShownWorld<'_>,
        analysis: &mut Analysis,
    ) -> Option<Vec<String>> {
        self.draw_what_is_held(picture, frame);
        let geometry = self.surface.geometry;
        for &agent in &self.ringed {
            world.ring(picture, geometry, agent, 1.15, Pen::new(2.4, frame.theme.text).dashed(2.5, 3.0));
        }
        let mut lines = Vec::new();
        let mut ends = [geometry.uncovered.center_top(); 2];
        let mut is_future_to_come = false;
        let mut search = self.cursor.search_note(world).unwrap_or_default();
        if let Some((prospect, ends_of_gesture)) = self.route_prospect().or_else(|| self.active.prospect(self.surface))
        {
            ends = ends_of_gesture;
            lines.push(prospect.headline);
            // The headline names the agent that is found, so the search needs to show only while it finds none.
            if !prospect.edits.is_empty() {
                search.clear();
                lines.extend(analysis.consequences(frame, &prospect.edits).iter().flat_map(|it| it.iter().cloned()));
            }
            if let Some(preview) = frame.preview.as_ref().filter(|preview| preview.edits == prospect.edits) {
                lines.push(preview.sentence().into());
                is_future_to_come = preview.ending.is_none();
            }
        }
        lines.append(&mut search);
        if lines.is_empty() {
            return None;
        }
        picture.add(Shape::Clip(None));
        callout(picture, world, geometry, ends, &lines);
        lines.truncate(lines.len() - usize::from(is_future_to_come));
        Some(lines)
    }

    fn draw_what_is_held(&self, picture: &mut Picture, frame: &CurrentFrame) {
        let Self { active, surface, .. } = *self;
        if let Some((drag, _)) = active.link_drag(surface) {
            drag.draw(picture, surface.geometry, frame.theme);
        } else if let Some(knife) = active.gesture.as_ref().filter(|gesture| gesture.is_slicing()) {
            picture.line([knife.start, knife.pointer], Pen::new(2.0, frame.theme.attention).dashed(6.0, 4.0));
        } else if let Some(gesture) = &active.by_keys {
            gesture.draw(picture, frame.theme, surface);
        }
        if let Some((route, pointer)) = active.route.as_ref().zip(self.pointer).filter(|_| !self.has_focus) {
            route.draw_next_leg(picture, frame.theme, surface, pointer);
        }
    }

    /// Returns what ending the route would do, and the line that its note must keep clear of.
    fn route_prospect(&self) -> Option<(Prospect, [Pos2; 2])> {
        let route = self.active.route.as_ref()?;
        let end = route.loose_end(self.surface)?;
        let headline = if self.has_focus { route.instruction_for_keys() } else { route.instruction() };
        let prospect = Prospect { headline, edits: Vec::from_iter(route.edit(self.surface)) };
        Some((prospect, [end, self.pointer.unwrap_or(end)]))
    }
}
