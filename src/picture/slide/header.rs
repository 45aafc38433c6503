//! The top of a slide: whose opinions of whom it shows, the round, and the assumptions.

use emath::{Align2, Rect, pos2, vec2};

use crate::analysis::Finding;
use crate::network::radio::Lap;
use crate::picture::{Picture, Slide, TextStyle};
use crate::scene::Extra;
use crate::words::{grouped, list};

const HEADING_ROW: f32 = 31.0;
const FINDING_ROW: f32 = 17.0;

impl Slide<'_> {
    /// Two worlds speak of the assumptions in their own headings.
    fn finding_rows(&self) -> u8 {
        match self.world.view {
            view if self.split.is_some() || !view.shows(Extra::Assumptions) => 0,
            view if view.shows_details() => 3,
            _ => 1,
        }
    }

    pub(super) fn header_height(&self) -> f32 {
        (HEADING_ROW + FINDING_ROW * f32::from(self.finding_rows())) * self.world.text_scale
    }

    /// Returns the part of the heading's row that is left free.
    pub(super) fn draw_header(&self, picture: &mut Picture, rect: Rect, has_plot: bool) -> Rect {
        let (theme, scale) = (self.world.theme, self.world.text_scale);
        let mut free = rect.with_max_y(rect.top() + HEADING_ROW * scale);
        let middle = free.center().y + 2.0 * scale;
        let heading_style = TextStyle::bold(16.0 * scale, theme.text);
        let heading = self.world.heading();
        if self.tells_round {
            let round = self.round_in_words();
            let style = TextStyle::new(14.5 * scale, theme.muted);
            free.max.x = picture.text(pos2(free.right(), middle), Align2::RIGHT_CENTER, style, round).left() - 14.0;
        }
        free.min.x =
            picture.text_within(pos2(free.left(), middle), heading_style, &heading, free.width()).right() + 14.0;
        let style = TextStyle::new(12.5 * scale, theme.muted);
        if let Some(score) = self.score_in_header(has_plot).filter(|score| style.width(score) <= free.width()) {
            free.max.x = picture.text(pos2(free.right(), middle), Align2::RIGHT_CENTER, style, score).left() - 14.0;
        }
        self.draw_findings(picture, rect.with_min_y(free.bottom()));
        free
    }

    pub(in crate::picture) fn round_in_words(&self) -> String {
        let round = format!("Round {}", grouped(self.world.state.round));
        match self.world.followed {
            Some(_) if self.world.disguise.is_some() => format!("{round}, following you"),
            Some(followed) => format!("{round}, following {}", self.world.short_name(followed.agent)),
            None => round,
        }
    }

    fn score_in_header(&self, has_plot: bool) -> Option<String> {
        let is_about_opinions = self.world.view.shows_the_whole_run() && self.world.agreement().is_none();
        let is_on_plot = has_plot && self.plot.as_ref().is_some_and(|plot| plot.score.is_some());
        let is_wanted = self.tells_round && self.tells_score && self.split.is_none();
        (is_wanted && is_about_opinions && !is_on_plot).then(|| Self::score(self.world.state))
    }

    fn draw_findings(&self, picture: &mut Picture, rect: Rect) {
        let Some(assumptions) = self.world.marks.assumptions.filter(|_| self.finding_rows() > 0) else { return };
        let (theme, scale) = (self.world.theme, self.world.text_scale);
        let findings = assumptions.findings(self.world.network());
        let lines = if self.world.view.shows_details() {
            findings.iter().map(|finding| (finding.holds, finding.sentence())).collect()
        } else {
            vec![in_one_line(&findings, assumptions.lap)]
        };
        for (row, (holds, line)) in lines.into_iter().enumerate() {
            let left = rect.left_top() + vec2(0.0, FINDING_ROW * scale * (row as f32 + 0.4));
            let style = TextStyle::new(13.5 * scale, if holds { theme.muted } else { theme.attention });
            picture.text_within(left, style, &line, rect.width());
        }
    }
}

/// Returns whether all assumptions hold, with a line that names those that fail, or else all.
pub(in crate::picture) fn in_one_line(findings: &[Finding], lap: Option<Lap>) -> (bool, String) {
    let when = lap.map_or(String::new(), |lap| format!(" over {}", lap.in_words()));
    let failing: Vec<_> = findings.iter().filter(|finding| !finding.holds).collect();
    match failing[..] {
        [] => (true, format!("Assumptions {} hold{when}", list(findings.iter().map(|finding| finding.number), 3))),
        [only] => (false, only.sentence()),
        _ => (false, format!("Assumptions {} fail{when}", list(failing.iter().map(|finding| finding.number), 3))),
    }
}
