//! What the forms and the results ask for.

use std::sync::Arc;

use bevy::prelude::Event;

use crate::experiment::{AgreementStudy, Study, Trial};

#[derive(Clone, Copy, PartialEq)]
pub enum ChartKind {
    Sweep,
    Histogram,
    Bounds,
    Error,
}

/// All but the first three are meant for the study that is showing.
#[derive(Event)]
pub enum StudyAction {
    Start(Arc<Study>, ChartKind),
    StartAgreement(AgreementStudy),
    /// Shows the study with this index.
    Show(usize),
    /// Shows this chart, of the arm with this index.
    Choose(ChartKind, usize),
    /// The trials so far stay.
    Cancel,
    Dismiss,
}

/// Puts the very run of a trial on the canvas.
#[derive(Event)]
pub struct OpenTrial {
    pub arm: usize,
    pub trial: Trial,
}
