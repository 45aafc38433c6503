//! The ink and the pointer of a script, which move along their trails while later steps go on.

use std::sync::Arc;

use crate::picture::Annotations;
use crate::scene::{Spot, Step, Trail};

#[derive(Clone, Default)]
pub struct ScriptedAnnotations {
    strokes: Vec<BegunTrail>,
    pointer: Option<(Spot, BegunTrail)>,
}

#[derive(Clone)]
struct BegunTrail {
    trail: Arc<Trail>,
    /// When it began, on the show's clock.
    since: f64,
}

impl BegunTrail {
    fn end(&self) -> f64 {
        self.since + self.trail.seconds()
    }
}

impl ScriptedAnnotations {
    pub(super) fn point(&mut self, spot: Spot, trail: &Arc<Trail>, time: f64) {
        self.pointer = Some((spot, BegunTrail { trail: trail.clone(), since: time }));
    }

    pub(super) fn draw(&mut self, trail: &Arc<Trail>, time: f64) {
        self.strokes.push(BegunTrail { trail: trail.clone(), since: time });
    }

    pub(super) fn erase(&mut self, strokes: usize) {
        self.strokes.truncate(self.strokes.len().saturating_sub(strokes));
    }

    /// Returns the time at which the last trail ends.
    pub(super) fn end(&self) -> f64 {
        self.strokes.iter().chain(self.pointer.iter().map(|(_, it)| it)).map(BegunTrail::end).fold(0.0, f64::max)
    }

    pub(super) fn at(&self, time: f64) -> Annotations {
        let pointing = self.pointer.as_ref().filter(|(_, begun)| time < begun.end());
        Annotations {
            strokes: self.strokes.iter().map(|it| it.trail.places_within(time - it.since).collect()).collect(),
            spot: pointing.and_then(|(spot, it)| Some((*spot, it.trail.places_within(time - it.since).next_back()?))),
        }
    }

    /// Returns the steps that turn this ink into the other's, in no time.
    pub(super) fn steps_to(&self, other: &Self) -> Vec<Step> {
        let (old, new) = (self.at(f64::INFINITY).strokes, other.at(f64::INFINITY).strokes);
        let shared = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let erasing = (shared < old.len()).then(|| Step::Erase(old.len() - shared));
        erasing
            .into_iter()
            .chain(new.into_iter().skip(shared).map(|it| Step::Draw(Trail::at_once(it).into())))
            .collect()
    }
}
