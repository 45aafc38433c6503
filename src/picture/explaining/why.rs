//! "Why is E's opinion of m1 0.71?" on a slide: this round's sum, and the trace to its sources.

use ecolor::Color32;
use emath::{Align2, Rect, vec2};

use crate::network::AgentIndex;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::{Picture, ShownWorld, TextStyle, explanation, figures};
use crate::simulation::{Basis, LinkLog, Trace};
use crate::words::{count, two_places};

const MOST_ROWS: usize = 8;

pub fn draw(
    picture: &mut Picture,
    rect: Rect,
    world: &ShownWorld<'_>,
    (observer, subject): (AgentIndex, AgentIndex),
    trace: Option<&Trace>,
    link_log: Option<&LinkLog>,
) {
    let with_rows = |rows| written_out(world, (observer, subject), trace, rect.width(), rows);
    let fitting = (2..=MOST_ROWS).rev().map(with_rows).find(|sheet| sheet.top <= rect.height());
    // Where both do not fit, the sources take the place of this round's sum, since they were asked for later.
    let sheet = fitting.unwrap_or_else(|| {
        let Some(trace) = trace else { return with_rows(2) };
        let mut sheet = Sheet::new(world.theme, rect.width());
        ask(&mut sheet, world, observer, subject);
        sources(&mut sheet, trace, 3);
        sheet
    });
    let below = rect.with_min_y(rect.top() + sheet.top + 12.0);
    sheet.fit_into(picture, rect, 1.0);
    // A verdict has no terms to list, but the evidence that led to it.
    if let Some(log) = link_log.filter(|_| below.height() >= 150.0) {
        figures::evidence(picture, below, world, (subject, observer), log);
    }
}

/// Returns the same explanation, row by row.
pub fn in_words(world: &ShownWorld<'_>, opinion: (AgentIndex, AgentIndex), trace: Option<&Trace>) -> Vec<String> {
    written_out(world, opinion, trace, Sheet::UNWRAPPED, MOST_ROWS).rows_in_words()
}

fn written_out(
    world: &ShownWorld<'_>,
    (observer, subject): (AgentIndex, AgentIndex),
    trace: Option<&Trace>,
    width: f32,
    rows: usize,
) -> Sheet {
    let mut sheet = Sheet::new(world.theme, width);
    this_round(&mut sheet, world, observer, subject, rows);
    if let Some(trace) = trace {
        sources(&mut sheet, trace, rows);
    }
    sheet
}

fn ask(sheet: &mut Sheet, world: &ShownWorld<'_>, observer: AgentIndex, subject: AgentIndex) {
    let opinion = world.state.opinion(observer, subject).unwrap_or_default();
    let question = explanation::question(&world.short_name(observer), &world.short_name(subject), opinion);
    sheet.write(0.0, 0.0, TextStyle::bold(15.5, world.theme.text), &question);
}

fn this_round(sheet: &mut Sheet, world: &ShownWorld<'_>, observer: AgentIndex, subject: AgentIndex, rows: usize) {
    let theme = world.theme;
    let who = world.short_name(observer);
    let whom = world.short_name(subject);
    let opinion = world.state.opinion(observer, subject).unwrap_or_default();
    let basis = world.state.basis(observer, subject);
    ask(sheet, world, observer, subject);
    sheet.top += 3.0;
    sheet.write(0.0, 0.0, TextStyle::new(13.5, theme.muted), &explanation::reason(&who, &whom, &basis));
    let Basis::Hearsay(terms) = basis else { return };
    sheet.top += 5.0;
    for &(sender, said) in terms.iter().take(rows) {
        let name = format!("{} {}", world.short_name(sender), if sender == observer { "itself" } else { "said" });
        bar(sheet, &name, said, theme.belief(said), &two_places(said));
    }
    if terms.len() > rows {
        sheet.write(
            0.0,
            0.0,
            TextStyle::new(12.5, theme.muted),
            &format!("and {}", count(terms.len() - rows, "other")),
        );
    }
    sheet.top += 3.0;
    sheet.write_sum(0.0, 16.0, &explanation::mean_written_out(&terms, rows.min(4), opinion));
}

fn sources(sheet: &mut Sheet, trace: &Trace, rows: usize) {
    let theme = sheet.theme;
    sheet.top += 12.0;
    sheet.write(0.0, 0.0, TextStyle::bold(15.0, theme.text), "Where it comes from");
    sheet.write(0.0, 0.0, TextStyle::new(13.5, theme.muted), "Each source's share, times what it said.");
    sheet.top += 4.0;
    for share in explanation::source_shares(trace, rows) {
        bar(
            sheet,
            &share.name,
            share.weight,
            theme.belief(share.said),
            &format!("{} × {}", share.percent, two_places(share.said)),
        );
    }
    if let Some(others) = explanation::other_sources(trace, rows) {
        sheet.write(0.0, 0.0, TextStyle::new(12.5, theme.muted), &others);
    }
    sheet.top += 3.0;
    sheet.write_sum(0.0, 13.5, &explanation::sources_added_up(trace));
}

/// A name, a bar filled to `share`, and a figure.
fn bar(sheet: &mut Sheet, name: &str, share: f32, colour: Color32, figure: &str) {
    let style = TextStyle::new(13.5, sheet.theme.text);
    let row = sheet.row(0.0, 21.0);
    let named = sheet.picture.text(row.left_center(), Align2::LEFT_CENTER, style, name);
    sheet.picture.text(row.right_center(), Align2::RIGHT_CENTER, style, figure);
    let left = (0.3 * row.width()).max(named.right() + 8.0);
    let track = row.with_min_x(left).with_max_x(row.right() - 92.0).shrink2(vec2(0.0, 4.5));
    sheet.picture.fill(track, 4.0, sheet.theme.control);
    sheet.picture.fill(track.with_max_x(track.left() + (track.width() * share).max(3.0)), 4.0, colour);
}
