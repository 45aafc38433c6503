//! Other runs on the plot.

use super::axes::series_pen;
use crate::picture::{Pen, Split, Theme};
use crate::simulation::History;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RunKind {
    /// The run from before the last change.
    Ghost,
    /// The pinned run with this index.
    Pinned(usize),
    /// The world that stands beside the present one.
    Beside,
    /// What a drop in this round would give.
    Preview(u32),
}

#[derive(Clone)]
pub struct ComparedRun {
    pub name: String,
    pub history: History,
    pub kind: RunKind,
}

#[derive(Clone, Default)]
pub struct ComparedRuns {
    pub runs: Vec<ComparedRun>,
    /// The name of the present world's curve, while another world stands beside it.
    pub name_of_present: Option<String>,
}

impl ComparedRuns {
    /// Adds the curve of the world beside the present one, and names both worlds' curves.
    pub fn add_world(&mut self, split: &Split, history: History) {
        let names = split.curve_names();
        self.name_of_present = Some(names.present);
        self.runs.push(ComparedRun { name: names.other, history, kind: RunKind::Beside });
    }
}

impl ComparedRun {
    pub fn ghost(history: History) -> Self {
        Self { name: "Before the change".into(), history, kind: RunKind::Ghost }
    }

    pub fn preview(history: History, round: u32) -> Self {
        Self { name: "With this change".into(), history, kind: RunKind::Preview(round) }
    }

    pub(in crate::picture) fn pen(&self, theme: &Theme) -> Pen {
        match self.kind {
            RunKind::Ghost => Pen::new(1.5, theme.muted).dashed(4.0, 4.0),
            RunKind::Pinned(index) => Pen { width: 1.7, ..series_pen(&[2, 4, 1, 0].map(|it| theme.series[it]), index) },
            RunKind::Beside => Pen::new(2.2, theme.difference()).dashed(7.0, 5.0),
            RunKind::Preview(_) => Pen::new(2.4, theme.attention).dashed(3.0, 4.0),
        }
    }
}
