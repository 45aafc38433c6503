//! Small charts that explain one thing: a link's evidence, the two distributions, and how fast hearsay settles.

use emath::{Align2, Rect, vec2};

use super::axes::{Axes, round_step, round_up};
use super::sender_bars::SenderBars;
use crate::network::Link;
use crate::picture::{Pen, Picture, Shape, ShownWorld, TextStyle, Theme};
use crate::protocol::{EvidenceRule, ObservationModel, Verdict, favours_trust};
use crate::simulation::{LinkLog, LoggedRound};
use crate::words::{grouped, signed, two_places};

/// Draws a heading, with its second part if that fits, and returns the room under it.
fn headed(picture: &mut Picture, rect: Rect, theme: &Theme, heading: [&str; 2], figure: &str) -> Rect {
    let (style, figure_style) = (TextStyle::new(12.5, theme.muted), TextStyle::bold(14.5, theme.text));
    let mut room = rect.width();
    if !figure.is_empty() {
        picture.text(rect.right_top() + vec2(-16.0, 8.5), Align2::RIGHT_CENTER, figure_style, figure);
        // Kept for the usual widest figure, so that the heading does not flicker as the figure changes.
        room -= figure_style.width("−00.00").max(figure_style.width(figure)) + 22.0;
    }
    let whole = heading.concat();
    let heading = if style.width(&whole) <= room { &whole } else { heading[0] };
    picture.text(rect.left_top(), Align2::LEFT_TOP, style, heading);
    rect.with_min_y(rect.top() + 19.0).with_max_y(rect.bottom() - 4.0)
}

/// The hints about a sender round by round, above what the rule makes of them.
pub fn evidence(picture: &mut Picture, rect: Rect, world: &ShownWorld<'_>, link: Link, log: &LinkLog) {
    let theme = world.theme;
    let Some(&LoggedRound { alpha, verdict }) = log.entries.last() else {
        return picture.paragraph(
            rect,
            TextStyle::new(13.0, theme.muted),
            "This link leads to a liar, which keeps no evidence.",
        );
    };
    let last = log.first_round + log.entries.len() as u32 - 1;
    let rounds = (log.first_round.into(), f64::from(log.first_round) + round_up((log.entries.len() as f64).max(20.0)));
    let entry = |round: u32| log.entries[(round - log.first_round) as usize];
    let (upper, lower) = match rect.aspect_ratio() {
        ..2.4 => rect.split_top_bottom_at_fraction(0.5),
        _ => rect.split_left_right_at_fraction(0.5),
    };

    let figure = alpha.map_or("none".into(), |alpha| format!("last {}", two_places(alpha)));
    let about = format!(" about {}", world.short_name(link.0));
    let axes = Axes::new(headed(picture, upper, theme, ["Hints", &about], &figure), rounds, (0.0, 1.0));
    axes.draw(picture, theme);
    axes.rule(picture, 0.5, Pen::new(1.0, theme.muted));
    let sampled = (log.first_round..last).step_by(log.entries.len() / 400 + 1).chain([last]);
    for (round, alpha) in sampled.filter_map(|round| Some((round, entry(round).alpha?))) {
        let radius = if round == last { 3.6 } else { (90.0 / log.entries.len() as f32).clamp(1.6, 2.6) };
        picture.disc(axes.at(round.into(), alpha), radius, theme.verdict(favours_trust(alpha)));
    }

    let meaning = match log.rule {
        EvidenceRule::Sum => ", the sum of hint − ½",
        EvidenceRule::Forgetting(_) => ", a sum that fades",
        EvidenceRule::Relative(_) => return compared_senders(picture, lower, world, link, verdict),
    };
    let reach = round_step(axes.steps(last).map(|round| entry(round).verdict.tally.beta.abs()).fold(0.5, f64::max));
    let axes = Axes::new(
        headed(picture, lower, theme, ["Evidence", meaning], &signed(verdict.tally.beta)),
        rounds,
        (-reach, reach),
    );
    axes.draw(picture, theme);
    for trusted in [true, false] {
        let column = |round: u32| {
            let verdict = entry(round).verdict;
            let end = axes.at(round.into(), if verdict.is_believed == trusted { verdict.tally.beta } else { 0.0 });
            [end.x, end.y, axes.at(0.0, 0.0).y]
        };
        picture.add(Shape::Band {
            columns: axes.steps(last).map(column).collect(),
            fill: theme.verdict(trusted).gamma_multiply(0.4),
        });
    }
    axes.rule(picture, 0.0, Pen::new(1.0, theme.muted));
    picture.line(
        axes.steps(last).map(|round| axes.at(round.into(), entry(round).verdict.tally.beta)),
        Pen::new(1.8, theme.text),
    );
    picture.disc(axes.at(last.into(), verdict.tally.beta), 3.6, theme.verdict(verdict.is_believed));
}

fn compared_senders(picture: &mut Picture, rect: Rect, world: &ShownWorld<'_>, link: Link, logged: Verdict) {
    let (sender, receiver) = link;
    // A sender that is out of range has a verdict only in the log.
    let mut senders = vec![(sender, world.state.verdict(link).unwrap_or(logged))];
    for other in world.network().senders(receiver).filter(|&other| other != sender) {
        senders.extend(world.state.verdict((other, receiver)).map(|verdict| (other, verdict)));
    }
    let all = senders.len();
    let bars = SenderBars::fitting(senders, rect.height() - 23.0);
    let whose = match bars.0.len() {
        shown if shown < all => format!(" of {shown} of {} senders", grouped(all)),
        _ => " of each sender".into(),
    };
    let room = headed(picture, rect, world.theme, ["Mean hint", &whose], "");
    bars.draw(picture, room, world);
}

pub fn distributions_in_words(model: &ObservationModel) -> String {
    let [honest, liars] = [model.legitimate, model.malicious].map(|distribution| two_places(distribution.mean()));
    format!("Hints about honest senders have the mean {honest}, and those about liars {liars}.")
}

/// Where α comes from, for each kind of sender.
pub fn distributions(picture: &mut Picture, rect: Rect, theme: &Theme, model: &ObservationModel) {
    const BINS: usize = 100;
    let kinds = [(true, model.legitimate, "Honest"), (false, model.malicious, "Liar")];
    let shapes = kinds.map(|(_, distribution, _)| distribution.histogram(BINS));
    // Clipping piles a spike on each end, which must not flatten the rest.
    let tallest = |bins: &[f64]| bins.iter().copied().fold(0.0, f64::max);
    let inside = shapes.iter().map(|bins| tallest(&bins[1..BINS - 1])).fold(0.0, f64::max);
    let top = if inside > 0.0 { 1.25 * inside } else { 1.0 };
    let room = headed(picture, rect, theme, ["Hints", " about each kind of sender"], "");
    let axes = Axes::new(room.with_min_x(room.left() - 30.0).with_min_y(room.top() + 12.0), (0.0, 1.0), (0.0, top));
    axes.rule(picture, 0.0, Pen::new(1.0, theme.grid));
    axes.draw_x(picture, theme);
    for ((legitimate, distribution, name), bins) in kinds.into_iter().zip(shapes) {
        let edges = bins
            .iter()
            .enumerate()
            .flat_map(|(bin, &mass)| [bin, bin + 1].map(|edge| axes.at(edge as f64 / BINS as f64, mass)));
        let mut outline: Vec<_> = edges.collect();
        outline.dedup();
        let (colour, floor) = (theme.verdict(legitimate), axes.inner.bottom());
        picture.add(Shape::Band {
            columns: outline.iter().map(|it| [it.x, it.y, floor]).collect(),
            fill: colour.gamma_multiply(0.25),
        });
        let pen = Pen::new(1.6, colour);
        picture.line(outline, if legitimate { pen } else { pen.dashed(5.0, 3.0) });
        axes.upright(picture, distribution.mean(), Pen::new(1.0, colour));
        let (corner, align) = if legitimate {
            (axes.inner.right_top(), Align2::RIGHT_BOTTOM)
        } else {
            (axes.inner.left_top(), Align2::LEFT_BOTTOM)
        };
        let between = if axes.inner.width() >= 220.0 { ", mean " } else { " " };
        picture.text(
            corner,
            align,
            TextStyle::new(12.0, theme.verdict_text(legitimate)),
            format!("{name}{between}{}", two_places(distribution.mean())),
        );
    }
    axes.upright(picture, 0.5, Pen::new(1.0, theme.muted).dashed(2.0, 3.0));
}

/// ‖W^s‖∞ for s = 0, 1, 2, …, against ½.
pub fn settling(picture: &mut Picture, rect: Rect, theme: &Theme, norms: &[f64], settles: Option<u32>) {
    let last = norms.len().saturating_sub(1) as u32;
    let room = headed(picture, rect, theme, ["Old opinion left after s rounds", ", ‖Wˢ‖∞"], "");
    let axes = Axes::new(room, (0.0, last.max(2).into()), (0.0, 1.0));
    axes.draw(picture, theme);
    axes.rule(picture, 0.5, Pen::new(1.0, theme.muted).dashed(2.0, 3.0));
    let point = |s: u32| Some(axes.at(s.into(), *norms.get(s as usize)?));
    picture.line(axes.steps(last).filter_map(point), Pen::new(2.0, theme.text));
    if let Some(at) = settles.and_then(point) {
        picture.disc(at, 4.0, theme.trust);
    }
}
