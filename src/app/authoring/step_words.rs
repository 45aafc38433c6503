//! Each step of a script in a few words.

use crate::network::Edit;
use crate::picture::text::plain;
use crate::protocol::Name;
use crate::scene::{Changes, Colouring, Framing, Measure, Ranked, Selection, Spot, Step};
use crate::words::{count, grouped, list, short, shorten, tenths};

pub const COLOURINGS: [(Colouring, &str); 3] = [
    (Colouring::All, "What all think"),
    (Colouring::BySelected, "What the selected thinks"),
    (Colouring::OfSelected, "What each thinks of the selected"),
];

pub const MEASURES: [(Measure, &str); 2] = [(Measure::Error, "Error"), (Measure::WrongOpinions, "Wrong opinions")];

fn label<T: PartialEq>(options: &[(T, &str)], chosen: &T) -> String {
    options.iter().find(|(option, _)| option == chosen).map_or_else(String::new, |(_, label)| label.to_lowercase())
}

/// Returns the text on one line, shortened to `most` characters.
pub fn opening_words(text: &str, most: usize) -> String {
    shorten(&plain(text).split_whitespace().collect::<Vec<_>>().join(" "), most)
}

pub fn in_words(step: &Step) -> String {
    match step {
        Step::Caption(text) if text.trim().is_empty() => "End the caption".into(),
        Step::Caption(text) => format!("Caption: {}", opening_words(text, 80)),
        Step::Title(heading, ..) => format!("Title: {}", opening_words(heading, 60)),
        Step::Say(clip, _) => format!("Voice: {}", shorten(&clip.label(), 60)),
        Step::Picture(picture, _) => format!("Picture: {}", shorten(&picture.label(), 60)),
        Step::PlayTo(round) => format!("Play to round {}", grouped(round)),
        Step::PlayUntilLearned => "Play until all is learned".into(),
        Step::Play(seconds) => format!("Play for {} s", tenths(*seconds)),
        Step::Pause(seconds) => format!("Pause for {} s", tenths(*seconds)),
        Step::Ask(prediction) => format!("Ask: {}", opening_words(&prediction.question, 80)),
        Step::Resolve => "Show the question's answer".into(),
        Step::Notes(text) => format!("Notes: {}", opening_words(text, 80)),
        Step::Point(Spot::Laser, _) => "Point with the laser".into(),
        Step::Point(Spot::Spotlight, _) => "Point with the spotlight".into(),
        Step::Draw(_) => "Draw with the pen".into(),
        Step::Erase(strokes) => format!("Erase {}", count(*strokes, "stroke")),
        Step::Wait => "End of a page".into(),
        Step::Answer(true) => "This page gives an answer".into(),
        Step::Answer(false) => "This page gives no answer".into(),
        Step::Rewind(round) => format!("Go to round {}", grouped(round)),
        Step::Jump(round) => format!("Jump to round {}", grouped(round)),
        Step::Speed(speed) => format!("Speed: {} rounds/s", tenths(*speed)),
        Step::ColourBy(colouring) => format!("Colour by {}", label(&COLOURINGS, colouring)),
        Step::Select(name) => format!("Select {}", short(name)),
        Step::SelectLink(sender, receiver) => format!("Select {} → {}", short(sender), short(receiver)),
        Step::SelectOpinion(observer, subject) => {
            format!("Explain {}'s opinion of {}", short(observer), short(subject))
        }
        Step::Deselect => "Select nothing".into(),
        Step::Topic(Selection::Nothing) => "Be about what is selected".into(),
        Step::Topic(Selection::Agent(name)) => format!("Stay about {}", short(name)),
        Step::Topic(Selection::Link(sender, receiver)) => format!("Stay about {} → {}", short(sender), short(receiver)),
        Step::Topic(Selection::Opinion(observer, subject)) => {
            format!("Stay about {}'s opinion of {}", short(observer), short(subject))
        }
        Step::Follow(name, phase) => format!("Follow {}: {phase:?}", short(name)),
        Step::StopFollowing => "Stop following".into(),
        Step::PlotOf(measure) => format!("Plot the {}", label(&MEASURES, measure)),
        Step::EstimatesOf(method) => format!("Show \"{}\"", method.label()),
        Step::Highlight(names) if names.is_empty() => "Point out nobody".into(),
        Step::Highlight(names) => format!("Point out {}", list(names, 3)),
        Step::Camera(Framing::Fit) => "Camera on the whole network".into(),
        Step::Camera(Framing::On(names)) => format!("Camera on {}", list(names, 3)),
        Step::Camera(Framing::Area(..) | Framing::HiddenArea(..)) => "Camera on an area".into(),
        Step::Show(extra) => format!("Show the {}", extra.label().to_lowercase()),
        Step::Hide(extra) => format!("Hide the {}", extra.label().to_lowercase()),
        Step::HideTruth(name) => format!("Show only what {} knows", short(name)),
        Step::Reveal => "Reveal the truth".into(),
        Step::Edits(edits, _) if edits.is_empty() => "No edit".into(),
        Step::Edit(..) | Step::Edits(..) => Edit::describe_all(step.edits()),
        Step::TakeBack(edits) if edits.is_empty() => "Undo nothing".into(),
        Step::TakeBack(edits) => format!("Undo: {}", Edit::describe_all(edits)),
        Step::Rename(old, new) => format!("Rename {} to {}", short(old), short(new)),
        Step::Move(name, _, _) => format!("Move {}", short(name)),
        Step::Place(name, _) => format!("Place {}", short(name)),
        Step::Set(changes) => what_is_set(changes).into(),
        Step::Compare(_) => "Show two worlds side by side".into(),
        Step::StopComparing => "Show one world".into(),
        Step::Rank(Ranked::Links, _) => "Show the best links".into(),
        Step::Rank(Ranked::Cuts, _) => "Show the worst cuts".into(),
        Step::StopRanking => "Put the ranking away".into(),
        Step::PlotAhead(round) => format!("Plot ahead to round {}", grouped(round)),
        Step::StopPlottingAhead => "Plot only up to the playhead".into(),
        Step::ShowGhost(_) => "Plot the run from before a change".into(),
        Step::HideGhost => "Clear the ghost".into(),
        Step::ShowPinned(None) => "Plot the scene's pinned runs".into(),
        Step::ShowPinned(Some(runs)) if runs.is_empty() => "Plot no pinned run".into(),
        Step::ShowPinned(Some(runs)) => {
            let names: Vec<Name> = runs.iter().map(|run| run.name.as_str().into()).collect();
            format!("Plot {}", list(&names, 3))
        }
    }
}

/// Names the largest of the changes.
fn what_is_set(changes: &Changes) -> &'static str {
    let Changes {
        seed,
        initial_opinion,
        observations,
        evidence_rule,
        luck_names,
        measurements,
        agreement,
        no_agreement,
        radio,
        no_radio,
        agents,
        links,
        events,
        without_edits,
        more_events,
        positions,
    } = changes;
    let parts = [
        (agents.is_some() || links.is_some(), "Replace the network"),
        (radio.is_some(), "Set the radio"),
        (*no_radio, "Switch the radio off"),
        (events.is_some(), "Replace the edits"),
        (!without_edits.is_empty() || !more_events.is_empty(), "Change the edits"),
        (seed.is_some(), "Change the seed"),
        (initial_opinion.is_some(), "Change the initial opinion"),
        (observations.is_some() || measurements.is_some(), "Change the hints"),
        (evidence_rule.is_some(), "Change the rule"),
        (agreement.is_some(), "Agree on a value"),
        (*no_agreement, "Stop agreeing on a value"),
        (luck_names.is_some(), "Change whose luck an agent has"),
        (!positions.is_empty(), "Place agents"),
    ];
    parts.into_iter().find(|(is_changed, _)| *is_changed).map_or("Change nothing", |(_, words)| words)
}
