//! The rows that a followed agent heard, above the row that it makes of them.

use emath::{Align2, Rangef, Rect, vec2};

use crate::network::AgentIndex;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::world::followed::Followed;
use crate::picture::{Pen, ShownWorld, TextStyle};
use crate::scene::Phase;
use crate::simulation::{Basis, Observation};
use crate::words::{grouped, two_places};

/// The table, and the text above and below it, keep this far inside the frame of the lit phase.
pub const PADDING: f32 = 12.0;
/// The width that is kept for the rows' names.
const MARGIN: f32 = 98.0;
const NARROWEST_CELL: f32 = 38.0;
const WIDEST_CELL: f32 = 54.0;
const ROW: f32 = 27.0;
const HEADING: f32 = 22.0;

pub fn width_for(columns: usize) -> f32 {
    MARGIN + NARROWEST_CELL * columns as f32
}

pub struct OpinionTable<'a> {
    world: &'a ShownWorld<'a>,
    followed: &'a Followed,
    columns: Vec<Column>,
    cell_width: f32,
}

struct Column {
    subject: AgentIndex,
    left: f32,
    /// The rule that gives its new opinion, in a word.
    rule: &'static str,
    /// Whether the rows above go into its new opinion.
    is_mean: bool,
}

impl<'a> OpinionTable<'a> {
    pub fn new(world: &'a ShownWorld<'a>, followed: &'a Followed, width: f32) -> Self {
        let subjects = followed.subjects(((width - MARGIN + 0.5) / NARROWEST_CELL) as usize);
        let cell_width = ((width - MARGIN) / subjects.len() as f32).min(WIDEST_CELL);
        let left = PADDING + width - cell_width * subjects.len() as f32;
        let column = |(place, subject)| {
            let basis = world.state.basis(followed.agent, subject);
            let rule = match basis {
                Basis::Initial => "initial",
                Basis::Itself => "itself",
                Basis::Observed(_) => "hints",
                Basis::Hearsay(_) => "mean",
            };
            Column {
                subject,
                left: left + cell_width * place as f32,
                rule,
                is_mean: matches!(basis, Basis::Hearsay(_)),
            }
        };
        Self { world, followed, columns: subjects.into_iter().enumerate().map(column).collect(), cell_width }
    }

    fn cell(&self, column: &Column, row: Rect) -> Rect {
        Rect::from_x_y_ranges(column.left..=column.left + self.cell_width, row.y_range()).shrink(1.5)
    }

    /// The headings, the agent's own row of the round before, and the senders' rows with the ignored ones last.
    /// Returns how far down the sheet the rows of cells lie.
    pub fn heard_rows(&self, sheet: &mut Sheet, senders: &[Observation]) -> Rangef {
        self.headings(sheet);
        let top = sheet.top;
        if self.world.state.round == 0 {
            return Rangef::point(top);
        }
        let agent = self.followed.agent;
        let agents: Vec<_> = senders.iter().map(|observation| observation.sender).chain([agent]).collect();
        let labels = self.world.labels(&agents, 8);
        self.heard_row(sheet, agent, &format!("{} before", labels[senders.len()]), true);
        for is_believed in [true, false] {
            for (observation, label) in senders.iter().zip(&labels).filter(|(it, _)| it.is_believed() == is_believed) {
                let name = format!("{label}{}", if is_believed { " says" } else { ", ignored" });
                self.heard_row(sheet, observation.sender, &name, is_believed);
            }
        }
        Rangef::new(top, sheet.top)
    }

    fn headings(&self, sheet: &mut Sheet) {
        let theme = sheet.theme;
        let row = sheet.row(PADDING, HEADING);
        let all = self.world.network().len();
        let corner = match self.columns.len() {
            shown if shown < all => format!("{shown} of {} agents", grouped(all)),
            _ => "Opinion of".into(),
        };
        self.row_name(sheet, row, &corner, TextStyle::new(11.5, theme.muted));
        let style = TextStyle::bold(12.5, theme.text);
        let subjects: Vec<_> = self.columns.iter().map(|column| column.subject).collect();
        let labels = self.world.labels_within(&subjects, style, self.cell_width - 3.0);
        for (column, label) in self.columns.iter().zip(labels) {
            sheet.picture.text(
                self.cell(column, row).center(),
                Align2::CENTER_CENTER,
                style.shrunk_to_fit(&label, self.cell_width - 2.0),
                label,
            );
        }
    }

    fn row_name(&self, sheet: &mut Sheet, row: Rect, name: &str, style: TextStyle) {
        let room = self.columns[0].left - row.left() - 5.0;
        sheet.picture.text(row.left_center(), Align2::LEFT_CENTER, style.shrunk_to_fit(name, room), name);
    }

    fn heard_row(&self, sheet: &mut Sheet, sender: AgentIndex, name: &str, is_believed: bool) {
        let theme = sheet.theme;
        let row = sheet.row(PADDING, ROW);
        self.row_name(sheet, row, name, TextStyle::new(13.0, if is_believed { theme.text } else { theme.muted }));
        for column in &self.columns {
            let said = self.world.state.sent(sender, column.subject);
            let cell = self.cell(column, row);
            if is_believed {
                // Which cells count shows only with the average, so that the class can work that out.
                opinion_cell(sheet, cell, said, column.is_mean || self.followed.phase == Phase::Send);
            } else {
                let style = TextStyle::new(12.5, theme.muted);
                sheet.picture.text(cell.center(), Align2::CENTER_CENTER, style, two_places(said));
            }
        }
    }

    /// Draws the row of the agent's new opinions, which holds only a question mark before the phase that averages.
    /// Returns each subject's whole column.
    pub fn new_row(&self, sheet: &mut Sheet, name: &str, heard: Rangef) -> Vec<(AgentIndex, Rect)> {
        let theme = sheet.theme;
        let has_words_between = sheet.top > heard.max;
        if self.world.state.round > 0 {
            let rule = sheet.row(PADDING, 9.0);
            sheet
                .picture
                .line([rule.left_center(), rule.right_center() - vec2(PADDING, 0.0)], Pen::new(1.0, theme.inert));
        }
        let row = sheet.row(PADDING, ROW);
        self.row_name(sheet, row, name, TextStyle::new(13.0, theme.text));
        let is_done = self.followed.phase == Phase::Average;
        let rules = sheet.row(PADDING, if is_done { 19.0 } else { 3.0 });
        let mut columns = Vec::new();
        for column in &self.columns {
            let cell = self.cell(column, row);
            let is_worked = column.subject == self.followed.worked_subject();
            if is_done {
                opinion_cell(
                    sheet,
                    cell,
                    self.world.state.opinion(self.followed.agent, column.subject).unwrap_or_default(),
                    true,
                );
                let style = TextStyle::new(11.5, theme.muted);
                sheet.picture.text(
                    self.cell(column, rules).center() + vec2(0.0, 2.0),
                    Align2::CENTER_CENTER,
                    style,
                    column.rule,
                );
            } else {
                sheet.picture.fill(cell, 4.0, theme.control);
                if is_worked {
                    sheet.picture.text(cell.center(), Align2::CENTER_CENTER, TextStyle::bold(14.0, theme.text), "?");
                }
            }
            let whole = cell.expand(1.5).with_min_y(heard.min);
            let pen = Pen::new(1.5, theme.text);
            if is_worked && has_words_between {
                sheet.picture.outline(whole.with_max_y(heard.max), pen);
                sheet.picture.outline(cell.expand(1.5), pen);
            } else if is_worked {
                sheet.picture.outline(whole, pen);
            }
            columns.push((column.subject, whole.with_min_y(whole.top() - HEADING)));
        }
        columns
    }
}

/// Draws the cell of one opinion, faintly unless the opinion `counts`.
fn opinion_cell(sheet: &mut Sheet, cell: Rect, opinion: f32, counts: bool) {
    let theme = sheet.theme;
    let (fill, style) = match counts {
        true => (theme.belief(opinion), TextStyle::bold(12.5, theme.ink)),
        false => (theme.belief(opinion).lerp_to_gamma(theme.card, 0.72), TextStyle::new(12.5, theme.text)),
    };
    sheet.picture.fill(cell, 4.0, fill);
    sheet.picture.text(cell.center(), Align2::CENTER_CENTER, style, two_places(opinion));
}
