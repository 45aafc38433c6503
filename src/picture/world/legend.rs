//! The key to the network's colours, shapes and marks. Whatever moves or is ringed is in it.

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, Vec2, pos2, vec2};

use super::shown_world::Viewpoint;
use super::strips::Strip;
use crate::picture::{Pen, Picture, Shape, ShownWorld, TextStyle, Theme};
use crate::protocol::agreement::Method;
use crate::scene::{Differing, Ranked};
use crate::words::count;

const ROW: f32 = 20.0;
const SIZE: f32 = 12.5;
const GAP: f32 = 15.0;

/// What stands before the words of an entry.
#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    None,
    Scale,
    Circle,
    Diamond,
    /// This share of a ring.
    Arc(f32),
    Verdict(bool),
    Message,
    Ring(Pen),
    Glow,
    Halo(Color32),
    Proposed,
    Strip,
}

impl Symbol {
    fn width(self) -> f32 {
        match self {
            Self::None => 0.0,
            Self::Scale => 76.0,
            Self::Verdict(_) | Self::Halo(_) | Self::Proposed => 28.0,
            Self::Message => 14.0,
            Self::Strip => 42.0,
            _ => 18.0,
        }
    }

    fn draw(self, picture: &mut Picture, theme: &Theme, left: Pos2) {
        let centre = left + vec2(6.5, 0.0);
        let link = vec![left, left + vec2(23.0, 0.0)];
        match self {
            Self::None => {}
            Self::Scale => {
                let tile = |step: u8| {
                    let rect = Rect::from_min_size(left + vec2(2.0 * f32::from(step), -4.5), vec2(2.0, 9.0));
                    (rect, theme.belief(f32::from(step) / 34.0))
                };
                picture.add(Shape::Tiles((0..35).map(tile).collect()));
            }
            Self::Circle => picture.disc(centre, 5.0, theme.muted),
            Self::Diamond => picture.diamond(centre, 6.4, theme.muted),
            Self::Arc(share) => picture.arc(centre, 5.5, share, Pen::new(1.9, theme.arc)),
            Self::Verdict(true) => picture.arrow(link, Pen::new(2.0, theme.trust), 7.0),
            Self::Verdict(false) => picture.arrow(link, Pen::new(2.0, theme.distrust).dashed(4.0, 3.0), 7.0),
            Self::Message => picture.disc(left + vec2(4.5, 0.0), 3.5, theme.text),
            Self::Ring(pen) => picture.ring(centre, 5.5, pen),
            Self::Glow => picture.disc(centre, 7.0, theme.text.gamma_multiply(0.25)),
            Self::Halo(colour) => picture.line(link, Pen::new(8.0, colour)),
            Self::Proposed => picture.arrow(link, Pen::new(2.0, theme.attention).dashed(2.5, 3.0), 7.0),
            Self::Strip => {
                let strip = Strip { opinions: vec![1.0, 0.3, 0.8, 0.0], cell: Vec2::splat(8.0), is_struck_out: false };
                strip.draw(picture, theme, left + vec2(18.0, 0.0));
            }
        }
    }
}

type Item = (Symbol, String);

/// What is nearly always in the picture.
fn standing_items(world: &ShownWorld<'_>) -> Vec<Item> {
    let mut items = vec![(Symbol::None, "Distrust".into()), (Symbol::Scale, "Trust".into())];
    if world.disguise.is_none() {
        items.extend([(Symbol::Circle, "Legitimate".into()), (Symbol::Diamond, "Malicious".into())]);
        items.push(match world.viewpoint() {
            Viewpoint::All => (Symbol::Arc(0.7), "Share who misjudge it".into()),
            Viewpoint::By(observer) => (Symbol::Arc(1.0), format!("Misjudged by {}", world.short_name(observer))),
            Viewpoint::Of(subject) => (Symbol::Arc(1.0), format!("Wrong about {}", world.short_name(subject))),
        });
    }
    items.extend([(Symbol::Verdict(true), "Believed".into()), (Symbol::Verdict(false), "Ignored".into())]);
    if world.followed.is_none() {
        items.push((Symbol::Message, "Message".into()));
    }
    items
}

/// What comes and goes with the selection, the script and the analysis.
fn passing_items(world: &ShownWorld<'_>, width: f32) -> Vec<Item> {
    let theme = world.theme;
    let mut items = Vec::new();
    if world.followed.is_some() {
        items.push((Symbol::Ring(Pen::new(1.8, theme.text)), "Followed".into()));
    } else if world.disguise.is_none() && !world.selected().is_empty() {
        items.push((Symbol::Ring(Pen::new(1.8, theme.text)), "Selected".into()));
    }
    if world.selected_beside_followed().is_some() {
        items.push((Symbol::Ring(Pen::new(1.8, theme.muted).dashed(2.0, 2.0)), "Selected".into()));
    }
    if world.agreement().is_some() {
        // The links still show verdicts, which would seem to be what the estimates go by.
        let uses_trust = matches!(world.view.method, Method::Trusted | Method::Ledger);
        let words = if uses_trust { "Reading → estimate" } else { "Reading → estimate, made without trust" };
        items.push((Symbol::None, words.into()));
    }
    let subjects = world.strip_subjects();
    if (1..world.network().len()).contains(&subjects.len()) {
        items.push((Symbol::Strip, format!("Opinions about {}", count(subjects.len(), "agent"))));
    } else if !subjects.is_empty() {
        items.push((Symbol::Strip, strip_key(&world.labels(&subjects, 4), width - Symbol::Strip.width())));
    }
    match world.viewpoint() {
        Viewpoint::By(_) if world.followed.is_none() => {
            items.push((Symbol::None, "in, out: trusted neighbours".into()))
        }
        Viewpoint::Of(subject) if world.marks.spread.is_some() => {
            items.push((
                Symbol::Ring(Pen::new(1.8, theme.series[2])),
                format!("Observes {}", world.short_name(subject)),
            ));
        }
        _ => {}
    }
    if world.disguise.is_none() {
        items.extend(marks(world).into_iter().map(|(symbol, text)| (symbol, text.into())));
    }
    items
}

/// Returns the legend's words for a strip of opinions. They name every cell's subject if there is room.
fn strip_key(labels: &[String], width: f32) -> String {
    let in_full = format!("Opinions about {}", labels.join(", "));
    match labels {
        [first, second, _, .., last] if TextStyle::new(SIZE, Color32::WHITE).width(&in_full) > width => {
            format!("Opinions about {first}, {second}, … {last}")
        }
        _ => in_full,
    }
}

fn marks(world: &ShownWorld<'_>) -> Vec<(Symbol, &'static str)> {
    let theme = world.theme;
    let marks = &world.marks;
    let has_offenders = [marks.assumptions, world.marks_beside.assumptions].into_iter().flatten().any(|it| {
        [&it.unobserved, &it.camouflaged, &it.unreached, &it.unheard].iter().any(|agents| !agents.is_empty())
    });
    let has_chain =
        marks.spread.is_some_and(|spread| spread.chain.len() > 1) && matches!(world.viewpoint(), Viewpoint::Of(_));
    let path = Symbol::Halo(theme.text.gamma_multiply(0.28));
    let ranked = marks.ranking.map(|ranking| ranking.ranked);
    let all = [
        (
            world.marked_differences().is_some()
                || world.marks_beside.differing.is_some_and(Differing::is_worth_marking),
            Symbol::Halo(theme.difference().gamma_multiply(0.35)),
            "In one world only",
        ),
        (ranked == Some(Ranked::Links), Symbol::Proposed, "Link to try"),
        (ranked == Some(Ranked::Cuts), Symbol::Halo(theme.badge.gamma_multiply(0.4)), "Cut to try"),
        (has_offenders, Symbol::Ring(Pen::new(1.5, theme.attention).dashed(2.5, 2.5)), "Breaks an assumption"),
        (!world.view.highlight.is_empty(), Symbol::Glow, "Pointed out"),
        (marks.flow.is_some(), path, "The opinion's path"),
        (marks.flow.is_none() && has_chain, path, "Longest chain"),
        (!world.hand.repair.is_empty(), Symbol::Proposed, "Repair"),
    ];
    let mut entries: Vec<_> =
        all.into_iter().filter(|(is_shown, ..)| *is_shown).map(|(_, symbol, text)| (symbol, text)).collect();
    for entry in
        marks.switched_on.iter().chain(world.marks_beside.switched_on).filter_map(|mark| mark.legend_entry(theme))
    {
        if !entries.contains(&entry) {
            entries.push(entry);
        }
    }
    entries
}

/// The passing items lie above the standing ones, in a row that is kept free for them. So the network does not move
/// when something is selected.
pub struct Legend {
    theme: &'static Theme,
    /// Each with its offset from the bottom left.
    entries: Vec<(Item, Vec2)>,
    /// The height does not depend on the passing items. If those need a second row, it reaches above this height.
    pub height: f32,
}

impl Legend {
    /// Flows into as many rows as `width` needs.
    pub fn new(world: &ShownWorld<'_>, width: f32) -> Self {
        let mut standing = into_rows(standing_items(world), width);
        let mut passing = passing_items(world, width);
        // A single item does not get a row of its own, which would take room from the network.
        if standing.len() > 1
            && let Some(last_row) = standing.pop_if(|row| row.len() == 1)
        {
            passing.extend(last_row.into_iter().map(|(item, _)| item));
        }
        let height = ROW * (standing.len() + 1) as f32;
        let rows = [into_rows(passing, width), standing].concat();
        let mut entries = Vec::new();
        for (from_bottom, row) in rows.into_iter().rev().enumerate() {
            entries.extend(row.into_iter().map(|(item, left)| (item, vec2(left, -ROW * (from_bottom as f32 + 0.5)))));
        }
        Self { theme: world.theme, entries, height }
    }

    pub fn draw(&self, picture: &mut Picture, bottom_left: Pos2) {
        let style = TextStyle::new(SIZE, self.theme.muted);
        for ((symbol, text), offset) in &self.entries {
            let left = bottom_left + *offset;
            symbol.draw(picture, self.theme, left);
            picture.text(pos2(left.x + symbol.width(), left.y), Align2::LEFT_CENTER, style, text);
        }
    }
}

/// Each item with where it begins in its row.
fn into_rows(items: Vec<Item>, width: f32) -> Vec<Vec<(Item, f32)>> {
    let mut rows: Vec<Vec<(Item, f32)>> = Vec::new();
    let mut right = 0.0;
    for (symbol, text) in items {
        let needed = symbol.width() + TextStyle::new(SIZE, Color32::WHITE).width(&text);
        // The scale belongs to the word before it.
        let left = right + if symbol == Symbol::Scale { 6.0 } else { GAP };
        match rows.last_mut() {
            Some(row) if left + needed <= width || symbol == Symbol::Scale => {
                row.push(((symbol, text), left));
                right = left + needed;
            }
            _ => {
                rows.push(vec![((symbol, text), 0.0)]);
                right = needed;
            }
        }
    }
    rows
}
