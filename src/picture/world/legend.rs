//! The key to the network's colours, shapes and marks. It is one row, unless the details are asked for. Then
//! whatever moves or is ringed is in it.

use ecolor::Color32;
use emath::{Align2, Pos2, Rect, TSTransform, Vec2, pos2, vec2};

use super::shown_world::Viewpoint;
use super::strips::Strip;
use crate::picture::{Pen, Picture, Shape, ShownWorld, TextStyle, Theme};
use crate::scene::{Differing, Ranked};
use crate::words::count;

const ROW: f32 = 20.0;
const SIZE: f32 = 12.5;
const GAP: f32 = 15.0;
/// The scale takes about this much of a row, with its two words and a gap.
const SCALE_WIDTH: f32 = 180.0;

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
    /// A link on which no evidence is kept.
    Inert,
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
            Self::Verdict(_) | Self::Inert | Self::Halo(_) | Self::Proposed => 28.0,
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
            Self::Inert => picture.arrow(link, Pen::new(1.3, theme.inert), 7.0),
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

fn scale(world: &ShownWorld<'_>) -> Vec<Item> {
    match world.viewpoint() {
        Viewpoint::Nobody => Vec::new(),
        _ => vec![(Symbol::None, "Distrust".into()), (Symbol::Scale, "Trust".into())],
    }
}

/// The scale, and then the marks that this picture has beyond the usual ones. The shapes follow if there is
/// room for both, and so do the links in a picture that has nothing else to explain.
fn brief_items(world: &ShownWorld<'_>, width: f32) -> Vec<Item> {
    let mut items = scale(world);
    let unusual = unusual_items(world, width);
    let is_plain = unusual.is_empty() && !matches!(world.viewpoint(), Viewpoint::Of(_));
    items.extend(unusual);
    items.extend(range_item(world));
    let shapes = [(Symbol::Circle, "Honest".into()), (Symbol::Diamond, "Liar".into())];
    let links = [(Symbol::Verdict(true), "Believed".into()), (Symbol::Verdict(false), "Ignored".into())];
    for (pair, is_wanted) in [(shapes, world.disguise.is_none()), (links, is_plain)] {
        let longer = [&items[..], &pair].concat();
        if is_wanted && into_rows(longer.clone(), width).len() == 1 {
            items = longer;
        }
    }
    items
}

/// A radio world always has this entry, so that the legend holds still as the pointer makes circles come and go.
fn range_item(world: &ShownWorld<'_>) -> Option<Item> {
    world
        .fleet()
        .filter(|_| world.followed.is_none())
        .map(|_| (Symbol::Ring(Pen::new(1.2, world.theme.muted)), "Radio range".into()))
}

/// What is nearly always in the picture, with the paper's terms.
fn standing_items(world: &ShownWorld<'_>) -> Vec<Item> {
    let mut items = scale(world);
    if world.disguise.is_none() {
        items.extend([(Symbol::Circle, "Honest (legitimate)".into()), (Symbol::Diamond, "Liar (malicious)".into())]);
        match world.viewpoint() {
            Viewpoint::All => items.push((Symbol::Arc(0.7), "Share who misjudge it".into())),
            Viewpoint::By(agent) => items.push((Symbol::Arc(1.0), format!("Misjudged by {}", world.short_name(agent)))),
            Viewpoint::Of(agent) => items.push((Symbol::Arc(1.0), format!("Wrong about {}", world.short_name(agent)))),
            Viewpoint::Nobody => return items,
        }
    }
    items.extend(range_item(world));
    items.push((Symbol::Verdict(true), "Believed (trusted in-neighbour)".into()));
    items.push((Symbol::Verdict(false), "Ignored".into()));
    if world.disguise.is_none() {
        items.push((Symbol::Inert, "Into a liar".into()));
    }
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
    if matches!(world.viewpoint(), Viewpoint::By(_)) && world.followed.is_none() {
        items.push((Symbol::None, "in, out: trusted neighbours".into()));
    }
    if world.disguise.is_none() {
        if !world.view.highlight.is_empty() {
            items.push((Symbol::Glow, "Pointed out".into()));
        }
        let other = ShownWorld { marks: world.marks_beside, ..*world };
        if world.ringed_offenders().chain(other.ringed_offenders()).next().is_some() {
            items.push((Symbol::Ring(Pen::new(1.5, theme.attention).dashed(2.5, 2.5)), "Breaks an assumption".into()));
        }
    }
    items.extend(unusual_items(world, width));
    items
}

/// The marks that no words in the picture explain.
fn unusual_items(world: &ShownWorld<'_>, width: f32) -> Vec<Item> {
    let mut items = Vec::new();
    if world.disguise.is_none() {
        items.extend(marks(world).into_iter().map(|(symbol, text)| (symbol, text.into())));
    }
    if let (Some(_), Viewpoint::Of(subject)) = (world.shown_spread(), world.viewpoint()) {
        let ring = Symbol::Ring(Pen::new(1.8, world.theme.series[2]));
        items.push((ring, format!("Hears {}", world.short_name(subject))));
    }
    if world.agreement().is_some() {
        items.push((Symbol::None, "Reading → estimate".into()));
    }
    let subjects = world.strip_subjects();
    if (1..world.network().len()).contains(&subjects.len()) {
        items.push((Symbol::Strip, format!("Opinions of {}", count(subjects.len(), "agent"))));
    } else if !subjects.is_empty() {
        items
            .push((Symbol::Strip, strip_key(&world.labels(&subjects, 4), width - SCALE_WIDTH - Symbol::Strip.width())));
    }
    items
}

/// Returns the legend's words for a strip of opinions. They name every cell's subject if there is room.
fn strip_key(labels: &[String], width: f32) -> String {
    let in_full = format!("Opinions of {}", labels.join(", "));
    match labels {
        [first, second, _, .., last] if TextStyle::new(SIZE, Color32::WHITE).width(&in_full) > width => {
            format!("Opinions of {first}, {second}, … {last}")
        }
        _ => in_full,
    }
}

fn marks(world: &ShownWorld<'_>) -> Vec<(Symbol, &'static str)> {
    let theme = world.theme;
    let marks = &world.marks;
    let has_chain = world.shown_spread().is_some_and(|spread| spread.chain.len() > 1);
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

pub struct Legend {
    theme: &'static Theme,
    text_scale: f32,
    /// Each with its offset from the bottom left, before the text scale is applied.
    entries: Vec<(Item, Vec2)>,
    /// The height does not depend on what is marked, so that the network does not move as marks come and go.
    pub height: f32,
}

impl Legend {
    pub fn new(world: &ShownWorld<'_>, width: f32) -> Self {
        let width = width / world.text_scale;
        let (rows, kept_rows) = if world.view.shows_details() {
            // One row is kept for the passing items. If they need a second, it reaches into the network's margin.
            let standing = into_rows(standing_items(world), width);
            let kept_rows = standing.len() + 1;
            ([into_rows(passing_items(world, width), width), standing].concat(), kept_rows)
        } else {
            (into_rows(brief_items(world, width), width).into_iter().take(1).collect(), 1)
        };
        let mut entries = Vec::new();
        for (from_bottom, row) in rows.into_iter().rev().enumerate() {
            entries.extend(row.into_iter().map(|(item, left)| (item, vec2(left, -ROW * (from_bottom as f32 + 0.5)))));
        }
        let text_scale = world.text_scale;
        Self { theme: world.theme, text_scale, entries, height: ROW * kept_rows as f32 * text_scale }
    }

    pub fn draw(&self, picture: &mut Picture, bottom_left: Pos2) {
        let style = TextStyle::new(SIZE, self.theme.muted);
        let mut legend = Picture::default();
        for ((symbol, text), offset) in &self.entries {
            let left = offset.to_pos2();
            symbol.draw(&mut legend, self.theme, left);
            legend.text(pos2(left.x + symbol.width(), left.y), Align2::LEFT_CENTER, style, text);
        }
        picture.place(legend, TSTransform::new(bottom_left.to_vec2(), self.text_scale));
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
