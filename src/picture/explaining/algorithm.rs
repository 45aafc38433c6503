//! The algorithm beside the picture: four phases, with the running one lit and its numbers written out.

use emath::{Align2, Pos2, Rect, pos2, vec2};
use strum::VariantArray;

use super::opinion_table::{self, OpinionTable, PADDING};
use super::sum::{Sum, Term};
use crate::network::AgentIndex;
use crate::picture::charts::sender_bars::SenderBars;
use crate::picture::shapes::sheet::Sheet;
use crate::picture::world::followed::Followed;
use crate::picture::{Picture, ShownWorld, TextStyle, explanation};
use crate::protocol::{EvidenceRule, Verdict, evidence_in};
use crate::scene::Phase;
use crate::simulation::{Basis, Observation};
use crate::words::{count, grouped, list, signed, two_places};

/// Where the text under a phase's number begins.
const INDENT: f32 = PADDING + 29.0;
const TEXT: f32 = 13.0;
const NOTHING_TO_SEND: &str = "In round 0, nobody has an opinion to pass on yet.";

/// What can be clicked, where it was drawn.
#[derive(Default)]
pub struct AlgorithmTargets {
    pub phases: Vec<(Phase, Rect)>,
    /// The table's columns, by their subjects.
    pub subjects: Vec<(AgentIndex, Rect)>,
}

/// How much there is room for.
#[derive(Clone, Copy)]
struct Room {
    senders: usize,
    /// How many senders the phases that are not lit may list. With none, those phases are only tabs.
    in_other_phases: Option<usize>,
    /// Whether the lit phase states its rule, and the reason for its sum.
    has_sentences: bool,
}

impl Room {
    const LEAST: Self = Self { senders: 1, in_other_phases: None, has_sentences: false };

    /// Returns the amounts of room to try, from the most to the least.
    fn choices(shows_other_phases: bool) -> Vec<Self> {
        let mut rooms = Vec::new();
        if shows_other_phases {
            for (senders, others) in [(10, 4), (8, 4), (6, 3), (5, 3), (4, 3), (4, 2), (3, 2)] {
                rooms.push(Self { senders, in_other_phases: Some(others), has_sentences: true });
            }
        }
        for senders in [8, 6, 5, 4, 3, 2] {
            rooms.push(Self { senders, in_other_phases: None, has_sentences: true });
        }
        rooms.push(Self { senders: 2, ..Self::LEAST });
        rooms
    }
}

/// The width at which the table has a column for every agent of a small network.
pub fn algorithm_width(agents: usize) -> f32 {
    (opinion_table::width_for(agents.min(12)) + 2.0 * PADDING).max(350.0)
}

/// Unless it `shows_other_phases` with their results, only the running phase is written out, under a row of tabs.
pub fn draw_algorithm(
    picture: &mut Picture,
    rect: Rect,
    world: &ShownWorld<'_>,
    shows_other_phases: bool,
) -> AlgorithmTargets {
    let Some(followed) = world.followed else { return AlgorithmTargets::default() };
    // The text grows as far as every column still fits. In less room, columns and rows are left out.
    let by_width = rect.width() / algorithm_width(world.network().len());
    let by_height = (rect.height() / 480.0).max(world.text_scale);
    let scale = by_width.min(by_height).clamp(1.0, 1.4).min(rect.width() / 260.0).max(0.05);
    let write = |room| {
        let sheet = Sheet::new(world.theme, rect.width() / scale);
        let mut writer = Writer { sheet, world, followed, room, targets: AlgorithmTargets::default() };
        writer.all_phases();
        writer
    };
    let mut writers = Room::choices(shows_other_phases).into_iter().map(write);
    let fitting = writers.find(|writer| writer.sheet.top * scale <= rect.height());
    let Writer { sheet, targets, .. } = fitting.unwrap_or_else(|| write(Room::LEAST));
    let moved = sheet.fit_into(picture, rect, scale);
    AlgorithmTargets {
        phases: targets.phases.into_iter().map(|(phase, rect)| (phase, moved * rect)).collect(),
        subjects: targets.subjects.into_iter().map(|(subject, rect)| (subject, moved * rect)).collect(),
    }
}

/// Returns the running phase in sentences.
pub fn in_words(world: &ShownWorld<'_>) -> Vec<String> {
    let Some(followed) = world.followed else { return Vec::new() };
    let sheet = Sheet::new(world.theme, Sheet::UNWRAPPED);
    let room = Room { senders: 8, in_other_phases: None, has_sentences: true };
    let mut writer = Writer { sheet, world, followed, room, targets: AlgorithmTargets::default() };
    writer.in_sentences();
    writer.sheet.rows_in_words()
}

fn title_and_rule(phase: Phase, evidence_rule: EvidenceRule) -> (&'static str, &'static str) {
    match phase {
        Phase::Observe => match evidence_rule {
            EvidenceRule::Sum => ("Observe", "Add each sender's hint, less ½, to the evidence on it."),
            EvidenceRule::Forgetting(_) => {
                ("Observe", "Let the evidence fade by λ, and add each sender's hint, less ½.")
            }
            EvidenceRule::Relative(_) => ("Observe", "Keep the mean of all hints about each sender."),
        },
        Phase::Trust => match evidence_rule {
            EvidenceRule::Sum | EvidenceRule::Forgetting(_) => {
                ("Trust", "Believe a sender unless the evidence on it is below 0.")
            }
            EvidenceRule::Relative(_) => ("Trust", "Believe a sender unless its bar lies wholly below another's."),
        },
        Phase::Send => ("Send", "Last round's opinions go out along the links."),
        Phase::Average => ("Average", "Senders get 1 or 0, and others a mean of the opinions."),
    }
}

/// Returns whether the rounded figures add up, both from the hint to what is added, and from that to the evidence.
fn adds_up_when_rounded(observation: &Observation) -> bool {
    let Some(alpha) = observation.alpha else { return true };
    let adds_up = |figures: [f64; 2], result: f64| {
        let terms = figures.into_iter().map(|figure| Term::new(signed(figure), "")).collect();
        Sum { terms, divisor: None, result: signed(result) }.is_exact()
    };
    let added = evidence_in(alpha);
    adds_up([alpha, -0.5], added) && adds_up([observation.before.tally.beta, added], observation.after.tally.beta)
}

struct Writer<'a> {
    sheet: Sheet,
    world: &'a ShownWorld<'a>,
    followed: &'a Followed,
    room: Room,
    targets: AlgorithmTargets,
}

impl Writer<'_> {
    fn all_phases(&mut self) {
        if let Some(edits) = &self.followed.edits {
            let style = TextStyle::new(TEXT, self.world.theme.attention);
            self.sheet.write(PADDING, PADDING, style, &format!("This round begins with an edit: {edits}"));
            self.sheet.top += 4.0;
        }
        let Some(in_other_phases) = self.room.in_other_phases else {
            self.tabs();
            return self.lit(self.followed.phase);
        };
        for &phase in Phase::VARIANTS {
            let top = self.sheet.top;
            if phase == self.followed.phase {
                self.lit(phase);
            } else {
                self.unlit(phase, in_other_phases);
            }
            self.targets.phases.push((phase, Rect::from_x_y_ranges(0.0..=self.sheet.width, top..=self.sheet.top)));
        }
    }

    /// Writes the running phase without its tables, which nobody could follow by ear. Of the opinions, it has those of
    /// the one subject whose sum is worked out.
    fn in_sentences(&mut self) {
        let Followed { agent, phase, evidence_rule, .. } = *self.followed;
        let (title, rule) = title_and_rule(phase, evidence_rule);
        self.note(&format!("Phase {} of {}: {title}. {rule}", phase as usize + 1, Phase::VARIANTS.len()));
        let senders = self.followed.senders(self.room.senders);
        match phase {
            Phase::Observe => self.observed_in_brief(self.room.senders),
            Phase::Trust => self.note(&self.verdicts_in_brief()),
            Phase::Send if self.world.state.round == 0 => self.note(NOTHING_TO_SEND),
            Phase::Send => {
                let subject = self.followed.worked_subject();
                let said = |sender| two_places(self.world.state.sent(sender, subject));
                let mut sentence = format!("About {}: {} had {}", self.name(subject), self.name(agent), said(agent));
                for observation in &senders {
                    let ignored = if observation.is_believed() { "" } else { ", which is ignored" };
                    sentence +=
                        &format!("; {} says {}{ignored}", self.name(observation.sender), said(observation.sender));
                }
                self.note(&format!("{sentence}."));
                self.count_other_senders(senders.len());
            }
            Phase::Average => self.worked_example(&senders),
        }
    }

    fn tabs(&mut self) {
        let theme = self.world.theme;
        let row = self.sheet.row(0.0, 24.0);
        let size = vec2(row.width() / Phase::VARIANTS.len() as f32, row.height());
        for (place, &phase) in Phase::VARIANTS.iter().enumerate() {
            let tab = Rect::from_min_size(row.min + vec2(size.x * place as f32, 0.0), size);
            let is_lit = phase == self.followed.phase;
            if is_lit {
                self.sheet.picture.fill(tab, 7.0, theme.trust);
            }
            let style = if is_lit { TextStyle::bold(13.5, theme.ink) } else { TextStyle::new(13.5, theme.muted) };
            let title = title_and_rule(phase, self.followed.evidence_rule).0;
            self.sheet.picture.text(tab.center(), Align2::CENTER_CENTER, style, title);
            self.targets.phases.push((phase, tab));
        }
        self.sheet.top += 4.0;
    }

    /// Text is indented under a phase's number, where there is one.
    fn indent(&self) -> f32 {
        if self.room.in_other_phases.is_some() { INDENT } else { PADDING }
    }

    fn state_rule(&mut self, phase: Phase) {
        if self.room.has_sentences {
            self.line(self.world.theme.text, title_and_rule(phase, self.followed.evidence_rule).1);
        }
    }

    fn name(&self, agent: AgentIndex) -> String {
        self.world.short_name(agent)
    }

    /// "A believes", or while the truth is hidden, "You believe".
    fn agent_does(&self, verb: &str) -> String {
        format!("{} {verb}{}", self.name(self.followed.agent), self.verb_ending())
    }

    fn verb_ending(&self) -> &'static str {
        if self.world.disguise.is_some() { "" } else { "s" }
    }

    fn line(&mut self, colour: ecolor::Color32, words: &str) {
        self.sheet.write(self.indent(), PADDING, TextStyle::new(TEXT, colour), words);
    }

    fn note(&mut self, words: &str) {
        self.line(self.world.theme.muted, words);
    }

    fn heading(&mut self, phase: Phase) {
        let theme = self.world.theme;
        let (disc, number, title) = match phase == self.followed.phase {
            true => (theme.trust, theme.ink, theme.text),
            false => (theme.control, theme.muted, theme.muted),
        };
        let row = self.sheet.row(PADDING, 25.0);
        let centre = row.left_center() + vec2(10.5, 0.0);
        let picture = &mut self.sheet.picture;
        picture.disc(centre, 10.5, disc);
        picture.text(centre, Align2::CENTER_CENTER, TextStyle::bold(12.0, number), (phase as usize + 1).to_string());
        picture.text(
            pos2(INDENT, centre.y),
            Align2::LEFT_CENTER,
            TextStyle::bold(15.5, title),
            title_and_rule(phase, self.followed.evidence_rule).0,
        );
    }

    /// Draws a phase other than the running one. A phase that is done shows its results, and one that is to come shows
    /// only its rule.
    fn unlit(&mut self, phase: Phase, most_senders: usize) {
        self.sheet.top += 3.0;
        self.heading(phase);
        match phase {
            Phase::Observe => self.observed_in_brief(most_senders),
            Phase::Trust if phase < self.followed.phase => self.note(&self.verdicts_in_brief()),
            Phase::Send | Phase::Average if self.world.state.round == 0 => self.note("From round 1 on."),
            _ => self.note(title_and_rule(phase, self.followed.evidence_rule).1),
        }
        self.sheet.top += 6.0;
    }

    fn lit(&mut self, phase: Phase) {
        let theme = self.world.theme;
        let first_shape = self.sheet.picture.shapes.len();
        let top = self.sheet.top;
        self.sheet.top += 6.0;
        if self.room.in_other_phases.is_some() {
            self.heading(phase);
        }
        match phase {
            Phase::Observe | Phase::Trust => self.evidence(phase),
            Phase::Send | Phase::Average => self.opinions(phase),
        }
        self.sheet.top += 9.0;
        // The frame's height is known only now, and it belongs underneath.
        let contents = self.sheet.picture.shapes.split_off(first_shape);
        let frame = Rect::from_x_y_ranges(0.0..=self.sheet.width, top..=self.sheet.top);
        self.sheet.picture.card(frame, 9.0, theme.card, theme.trust);
        self.sheet.picture.shapes.extend(contents);
        self.sheet.top += 2.0;
    }

    fn no_senders(&self) -> String {
        format!("{} nobody.", self.agent_does("hear"))
    }

    fn count_other_senders(&mut self, shown: usize) {
        // The senders are sorted by importance, so those that are shown come first.
        let rest = &self.followed.observations[shown..];
        let believed = rest.iter().filter(|observation| observation.is_believed()).count();
        match self.followed.phase {
            _ if rest.is_empty() => {}
            Phase::Observe => self.note(&format!("and {}", count(rest.len(), "more sender"))),
            _ => self.note(&format!("and {} more: {believed} believed, {} ignored", rest.len(), rest.len() - believed)),
        }
    }

    fn observed_in_brief(&mut self, most_senders: usize) {
        let senders = self.followed.senders(most_senders);
        if senders.is_empty() {
            self.note(&self.no_senders());
        }
        for Observation { sender, alpha, before, after } in &senders {
            let name = self.name(*sender);
            let (what, from) = explanation::deciding_figure(before);
            let (_, to) = explanation::deciding_figure(after);
            let what = if matches!(self.followed.evidence_rule, EvidenceRule::Forgetting(_)) && alpha.is_some() {
                "faded evidence"
            } else {
                what
            };
            self.note(&match alpha {
                Some(alpha) => format!("{name}: hint {}, so {what} goes {from} → {to}", two_places(*alpha)),
                None => format!("{name}: no hint, so {what} stays at {to}"),
            });
        }
        let rest = self.followed.observations.len() - senders.len();
        if rest > 0 {
            self.note(&format!("and {}", count(rest, "more sender")));
        }
        self.excuse_rounding(&senders);
    }

    fn excuse_rounding(&mut self, shown: &[Observation]) {
        if !self.followed.evidence_rule.compares_senders() && !shown.iter().all(adds_up_when_rounded) {
            let style = TextStyle::new(11.5, self.world.theme.muted);
            self.sheet.write(self.indent(), PADDING, style, "The figures are rounded, so a sum may seem 0.01 off.");
        }
    }

    fn verdicts_in_brief(&self) -> String {
        let senders = self.followed.senders(usize::MAX);
        let names = |is_believed: bool| {
            let of_kind: Vec<_> =
                senders.iter().filter(|observation| observation.is_believed() == is_believed).collect();
            match of_kind.len() {
                ..=4 => list(of_kind.iter().map(|observation| self.name(observation.sender)), 4),
                many => count(many, "sender"),
            }
        };
        format!("{} {}, and ignore{} {}.", self.agent_does("believe"), names(true), self.verb_ending(), names(false))
    }

    /// A row for each sender: how its evidence changes, or the verdict that this gives.
    fn evidence(&mut self, phase: Phase) {
        let theme = self.world.theme;
        self.state_rule(phase);
        let senders = self.followed.senders(self.room.senders);
        if senders.is_empty() {
            return self.note(&self.no_senders());
        }
        self.sheet.top += 6.0;
        let headings: &[&str] = match (self.followed.evidence_rule, phase == Phase::Observe) {
            (EvidenceRule::Sum, true) => &["Before", "Hint", "Less ½", "Evidence"],
            (EvidenceRule::Forgetting(_), true) => &["Faded", "Hint", "Less ½", "Evidence"],
            (EvidenceRule::Relative(_), true) => &["Before", "Hint", "Count", "Mean"],
            (EvidenceRule::Sum | EvidenceRule::Forgetting(_), false) => &["Evidence", "So it is"],
            (EvidenceRule::Relative(_), false) => return self.bars(senders.len()),
        };
        let small = TextStyle::new(11.5, theme.muted);
        self.table_row(18.0, small, "Sender", headings.iter().map(|heading| (small, (*heading).to_owned())).collect());
        let labels = self.world.labels(&senders.iter().map(|observation| observation.sender).collect::<Vec<_>>(), 9);
        for (observation, label) in senders.iter().zip(labels) {
            let cells =
                if phase == Phase::Observe { self.sum_cells(observation) } else { self.verdict_cells(observation) };
            self.table_row(25.0, TextStyle::bold(15.0, theme.text), &label, cells);
        }
        self.count_other_senders(senders.len());
        if phase == Phase::Observe {
            self.excuse_rounding(&senders);
        }
    }

    fn bars(&mut self, most: usize) {
        let senders = self.followed.observations.iter().map(|it| (it.sender, it.after)).collect();
        let bars = SenderBars::fitting(senders, SenderBars::height_of(most) + 1.0);
        let rect = self.sheet.row(self.indent(), SenderBars::height_of(bars.0.len()));
        bars.draw(&mut self.sheet.picture, rect, self.world);
        let rest = self.followed.observations.len() - bars.0.len();
        if rest > 0 {
            self.note(&format!("and {}", count(rest, "more sender")));
        }
        self.note(&self.verdicts_in_brief());
    }

    fn in_verdict_colour(&self, verdict: Verdict) -> TextStyle {
        TextStyle::bold(15.0, self.world.theme.verdict_text(verdict.is_believed))
    }

    fn sum_cells(&self, observation: &Observation) -> Vec<(TextStyle, String)> {
        let plain = TextStyle::new(15.0, self.world.theme.text);
        let Observation { alpha, before, after, .. } = *observation;
        let step = if self.followed.evidence_rule.compares_senders() {
            grouped(after.tally.hints)
        } else {
            alpha.map_or("–".into(), |alpha| signed(evidence_in(alpha)))
        };
        vec![
            (plain, explanation::deciding_figure(&before).1),
            (plain, alpha.map_or("none".into(), two_places)),
            (plain, step),
            (self.in_verdict_colour(after), explanation::deciding_figure(&after).1),
        ]
    }

    fn verdict_cells(&self, observation: &Observation) -> Vec<(TextStyle, String)> {
        let verdict = if observation.is_believed() { "believed" } else { "ignored" };
        let is_news = observation.changes_verdict() && self.world.state.round > 0;
        vec![
            (TextStyle::new(15.0, self.world.theme.text), signed(observation.after.tally.beta)),
            (self.in_verdict_colour(observation.after), format!("{}{verdict}", if is_news { "now " } else { "" })),
        ]
    }

    /// The cells share the width that the name leaves, and are set flush right.
    fn table_row(&mut self, height: f32, name_style: TextStyle, name: &str, cells: Vec<(TextStyle, String)>) {
        let row = self.sheet.row(self.indent(), height);
        self.sheet.picture.text(row.left_center(), Align2::LEFT_CENTER, name_style, name);
        let left = row.left() + 62.0;
        let right = row.right() - PADDING;
        // The last heading is the longest.
        let step = (right - left - 8.0) / cells.len() as f32;
        let last = cells.len() - 1;
        for (column, (style, text)) in cells.into_iter().enumerate() {
            let x = if column == last { right } else { left + step * (column + 1) as f32 };
            self.sheet.picture.text(Pos2::new(x, row.center().y), Align2::RIGHT_CENTER, style, text);
        }
    }

    fn opinions(&mut self, phase: Phase) {
        let theme = self.world.theme;
        let is_first_round = self.world.state.round == 0;
        match phase {
            Phase::Send if is_first_round => {
                return self.line(theme.text, NOTHING_TO_SEND);
            }
            Phase::Send => {
                self.state_rule(phase);
                self.sheet.top += 5.0;
            }
            _ => {}
        }
        let senders = if is_first_round { Vec::new() } else { self.followed.senders(self.room.senders) };
        let table = OpinionTable::new(self.world, self.followed, self.sheet.width - 2.0 * PADDING);
        let heard = table.heard_rows(&mut self.sheet, &senders);
        if !is_first_round {
            self.count_other_senders(senders.len());
        }
        let label = self.world.labels(&[self.followed.agent], 8).concat();
        let name = format!("{label} now think{}", self.verb_ending());
        self.targets.subjects = table.new_row(&mut self.sheet, &name, heard);
        if phase == Phase::Average {
            self.worked_example(&senders);
        }
    }

    fn worked_example(&mut self, shown: &[Observation]) {
        let theme = self.world.theme;
        let agent = self.followed.agent;
        let subject = self.followed.worked_subject();
        let whom = self.name(subject);
        let opinion = self.world.state.opinion(agent, subject).unwrap_or_default();
        let (reason, sum) = match self.world.state.basis(agent, subject) {
            Basis::Initial => ("In round 0, every opinion is the initial one:".into(), two_places(opinion)),
            Basis::Itself => ("Every agent trusts itself:".into(), two_places(opinion)),
            Basis::Observed(verdict) => (
                format!("{} {whom}, so only the evidence counts:", self.agent_does("hear")),
                format!("{}, so {}", explanation::deciding_test(&verdict), two_places(opinion)),
            ),
            Basis::Hearsay(mut terms) => {
                // In the table's order, with the terms that it leaves out last.
                let row = |sender| shown.iter().position(|observation| observation.sender == sender);
                terms.sort_by_key(|&(sender, _)| (sender != agent, row(sender).unwrap_or(usize::MAX)));
                let in_table = 1 + shown.iter().filter(|observation| observation.is_believed()).count();
                let reason = match self.world.disguise {
                    Some(_) => format!("You do not hear {whom}, so you take the mean:"),
                    None => format!("{} does not hear {whom}, so it takes the mean:", self.name(agent)),
                };
                (reason, explanation::mean_written_out(&terms, in_table.min(4), opinion))
            }
        };
        self.sheet.top += 6.0;
        if self.room.has_sentences {
            self.sheet.write(PADDING, PADDING, TextStyle::new(TEXT, theme.muted), &reason);
        }
        self.sheet.write_sum(PADDING, 17.0, &sum);
    }
}
