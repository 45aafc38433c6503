//! The RON form of a scene, version 1.

use std::collections::HashSet;
use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use ron::value::RawValue;
use serde::de::{self, Deserializer};
use serde::{Deserialize, Serialize};

use super::pinned::SavedPinnedRun;
use super::{
    Agreement, Bookmark, Event, Goal, LuckNames, MOST_PINNED_IN_A_SCENE, Measurements, Placement, Places, Puzzle,
    Rules, Scene, Setup, Step,
};
use crate::error::{Error, Result};
use crate::files::{bounded, line_at};
use crate::limits::{MAX_AGENTS, MAX_LINKS, MAX_NESTING};
use crate::network::radio::Radio;
use crate::network::{Agent, EditError, Flaw, Network};
use crate::pausable::AtOnce;
use crate::protocol::{EvidenceRule, Name, ObservationModel, Role};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Scene", deny_unknown_fields)]
struct SceneFile {
    #[serde(default = "current_version", deserialize_with = "known_version")]
    version: u32,
    #[serde(default)]
    title: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    description: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    lesson: bool,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    next: String,
    #[serde(default = "default_seed")]
    seed: u64,
    #[serde(default = "full_trust")]
    initial_opinion: f32,
    #[serde(default, skip_serializing_if = "is_default")]
    observations: ObservationModel,
    #[serde(default, skip_serializing_if = "is_default")]
    verdicts: EvidenceRule,
    #[serde(deserialize_with = "bounded::<_, _, MAX_AGENTS>")]
    agents: Vec<Agent>,
    #[serde(default, skip_serializing_if = "LuckNames::is_empty")]
    luck_names: LuckNames,
    #[serde(default, deserialize_with = "bounded::<_, _, MAX_LINKS>")]
    links: Vec<(Name, Name)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    radio: Option<Arc<Radio>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    events: Vec<Arc<Event>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    agreement: Option<Arc<Agreement>>,
    #[serde(default, skip_serializing_if = "is_default")]
    positions: Arc<Places>,
    #[serde(default, skip_serializing_if = "is_default")]
    layout: Arc<Places>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    puzzle: Option<Puzzle>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pinned: Vec<SavedPinnedRun>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    script_edited: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    script: Arc<Vec<Step>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    measurements: Option<Arc<Measurements>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bookmark: Option<Box<Bookmark>>,
}

fn current_version() -> u32 {
    VERSION
}

fn default_seed() -> u64 {
    Rules::DEFAULT_SEED
}

fn full_trust() -> f32 {
    1.0
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Reads the version and checks it at once, so that a newer file is refused for its version and not for a later field.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        0 => Err(de::Error::custom("There is no scene version 0; versions begin at 1")),
        newer => Err(de::Error::custom(format!(
            "The scene has version {newer}, which is newer than this program's {VERSION}. Update trustscope"
        ))),
    }
}

pub(super) fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME).with_recursion_limit(MAX_NESTING)
}

/// Where in the file a mistake lies.
#[derive(Clone, Copy)]
enum FilePart {
    Field(&'static str),
    Agent(usize),
    Link(usize),
    Event(usize),
    Step(usize),
    Pinned(usize),
}

impl FilePart {
    /// Returns the line on which this part stands. It parses the text a second time, which happens only after a
    /// mistake.
    fn line(self, text: &str) -> Option<usize> {
        #[derive(Default, Deserialize)]
        #[serde(rename = "Scene", default)]
        struct Outline<'a> {
            #[serde(borrow)]
            agents: Vec<&'a RawValue>,
            links: Vec<&'a RawValue>,
            events: Vec<&'a RawValue>,
            script: Vec<&'a RawValue>,
            pinned: Vec<&'a RawValue>,
        }
        let outline = || options().from_str::<Outline<'_>>(text).ok();
        let item = match self {
            Self::Field(name) => return text.find(&format!("{name}:")).map(|offset| line_at(text, offset)),
            Self::Agent(index) => *outline()?.agents.get(index)?,
            Self::Link(index) => *outline()?.links.get(index)?,
            Self::Event(index) => *outline()?.events.get(index)?,
            Self::Step(index) => *outline()?.script.get(index)?,
            Self::Pinned(index) => *outline()?.pinned.get(index)?,
        };
        Some(line_at(text, item.trim().get_ron().as_ptr().addr().checked_sub(text.as_ptr().addr())?))
    }
}

type Checked<T> = Result<T, (FilePart, Error)>;

fn within<T>(part: FilePart, outcome: Result<T, impl Into<Error>>) -> Checked<T> {
    outcome.map_err(|error| (part, error.into()))
}

impl SceneFile {
    fn into_scene(self) -> Checked<Scene> {
        within(FilePart::Field("initial_opinion"), Rules::check_initial_opinion(self.initial_opinion))?;
        within(FilePart::Field("observations"), self.observations.validate())?;
        within(FilePart::Field("verdicts"), self.verdicts.validate())?;
        if let Some(agreement) = &self.agreement {
            within(FilePart::Field("agreement"), agreement.validate())?;
        }
        if let Some(radio) = &self.radio {
            within(FilePart::Field("radio"), radio.validate())?;
        }
        if let Some(bookmark) = &self.bookmark {
            within(FilePart::Field("bookmark"), bookmark.validate())?;
        }
        for (field, places) in [("positions", &self.positions), ("layout", &self.layout)] {
            for &at in places.values() {
                within(FilePart::Field(field), Placement::check_point(at))?;
            }
        }
        let start = Network::from_names(self.agents, &self.links).map_err(|flaw| match flaw {
            Flaw::Agent(index, error) => (FilePart::Agent(index), error.into()),
            Flaw::Link(index, error) => (FilePart::Link(index), error.into()),
        })?;
        let rules = Rules {
            seed: self.seed,
            initial_opinion: self.initial_opinion,
            observations: self.observations,
            evidence_rule: self.verdicts,
            measurements: self.measurements.filter(|data| data.last_round().is_some()),
            agreement: self.agreement,
            luck_names: self.luck_names,
            radio: self.radio,
        };
        let mut setup = Setup { rules, start: Arc::new(start), events: self.events.clone().into() };
        within(FilePart::Field("radio"), setup.check_start_suits_radio())?;
        let mut in_file: Vec<usize> = (0..self.events.len()).collect();
        in_file.sort_by_key(|&index| self.events[index].round);
        for (index, event) in self.events.iter().enumerate() {
            within(FilePart::Event(index), Setup::check_round(event.round))?;
        }
        if let Some((index, error)) = setup.reconcile().into_iter().find(|(it, _)| !self.events[in_file[*it]].suspended)
        {
            let cause = format!("The edit of round {} cannot be made. {error}", setup.events[index].round);
            return Err((FilePart::Event(in_file[index]), Error::new(cause)));
        }
        within(FilePart::Field("radio"), setup.check_link_limit(0..=0).at_once())?;
        let mut scene = Scene {
            title: self.title,
            description: self.description,
            lesson: self.lesson,
            setup,
            placement: Placement { by_hand: self.positions, automatic: self.layout },
            script: self.script,
            script_edited: self.script_edited,
            next: self.next,
            puzzle: self.puzzle,
            pinned_runs: Vec::new(),
            bookmark: self.bookmark,
        };
        check_names(&scene, &self.events)?;
        for (index, pinned) in self.pinned.into_iter().enumerate() {
            if index == MOST_PINNED_IN_A_SCENE {
                let cause = format!("That is past the limit of {MOST_PINNED_IN_A_SCENE} pinned runs.");
                return Err((FilePart::Pinned(index), Error::new(cause)));
            }
            let run = within(FilePart::Pinned(index), pinned.into_run(&scene))?;
            scene.pinned_runs.push(run);
        }
        Ok(scene)
    }

    fn of(scene: &Scene) -> Self {
        let Setup { rules, start, events } = scene.setup.clone();
        let Rules { seed, initial_opinion, observations, evidence_rule, measurements, agreement, luck_names, radio } =
            rules;
        let known = known_names(scene);
        let of_known = |places: &Places| places.clone().into_iter().filter(|(name, _)| known.contains(name)).collect();
        let puzzle_fits = |puzzle: &Puzzle| !matches!(&puzzle.goal, Goal::Hide(name) if !known.contains(name));
        let placement = Placement {
            by_hand: Arc::new(of_known(&scene.placement.by_hand)),
            automatic: Arc::new(of_known(&scene.placement.automatic)),
        };
        let as_saved = Scene { placement: placement.clone(), ..scene.world() };
        Self {
            version: VERSION,
            title: scene.title.clone(),
            description: scene.description.clone(),
            lesson: scene.lesson,
            seed,
            initial_opinion,
            observations,
            verdicts: evidence_rule,
            agents: start.agents().cloned().collect(),
            luck_names,
            links: start.named_links().collect(),
            radio,
            events: events.to_vec(),
            agreement,
            positions: placement.by_hand,
            layout: placement.automatic,
            pinned: scene.pinned_runs.iter().map(|run| SavedPinnedRun::of(run, &as_saved)).collect(),
            puzzle: scene.puzzle.clone().filter(puzzle_fits),
            script: scene.script.clone(),
            script_edited: scene.script_edited,
            next: scene.next.clone(),
            measurements,
            bookmark: scene.bookmark.clone(),
        }
        .remembering_the_departed(scene, &known)
    }

    /// Saves a place for each deleted agent that the script or an attack still names. When the file is read, that place
    /// shows that the name is not a typing mistake.
    fn remembering_the_departed(mut self, scene: &Scene, known: &HashSet<&Name>) -> Self {
        for (_, name) in mentions(scene, &scene.setup.events).filter(|(_, name)| !known.contains(name)) {
            Arc::make_mut(&mut self.layout).insert(name.clone(), scene.placement.get(name).unwrap_or_default().into());
        }
        self
    }
}

fn known_names(scene: &Scene) -> HashSet<&Name> {
    scene.setup.all_names().chain(scene.script.iter().flat_map(Step::introduces)).collect()
}

/// The names that attacks, readings, the radio and steps refer to.
fn mentions<'a>(scene: &'a Scene, events: &'a [Arc<Event>]) -> impl Iterator<Item = (FilePart, &'a Name)> {
    let targets = |part: FilePart, role: Option<&'a Role>| {
        role.and_then(Role::attack).into_iter().flat_map(|attack| attack.targets()).map(move |name| (part, name))
    };
    let agents =
        scene.setup.start.agents().enumerate().flat_map(move |(at, it)| targets(FilePart::Agent(at), Some(&it.role)));
    let events = events.iter().enumerate().flat_map(move |(at, it)| targets(FilePart::Event(at), it.edit.role()));
    let steps = scene.script.iter().enumerate();
    let readings = scene.setup.rules.agreement.iter().flat_map(|agreement| agreement.readings.keys());
    let radio = scene.setup.rules.radio.iter();
    let ranges = radio.clone().flat_map(|radio| radio.ranges.keys());
    let routes = radio.flat_map(|radio| radio.routes.keys());
    agents
        .chain(events)
        .chain(ranges.map(|name| (FilePart::Field("ranges"), name)))
        .chain(routes.map(|name| (FilePart::Field("routes"), name)))
        .chain(readings.map(|name| (FilePart::Field("readings"), name)))
        .chain(steps.flat_map(|(at, it)| it.mentions().into_iter().map(move |name| (FilePart::Step(at), name))))
}

fn check_names(scene: &Scene, events_as_written: &[Arc<Event>]) -> Checked<()> {
    let known = known_names(scene);
    let require = |part, name: &Name| {
        if known.contains(name) || scene.placement.automatic.contains_key(name) {
            return Ok(());
        }
        let what = match part {
            FilePart::Field("readings") => "A reading is for nobody. ",
            FilePart::Field("ranges") => "A range is for nobody. ",
            FilePart::Field("routes") => "A route is for nobody. ",
            _ => "",
        };
        Err((part, Error::new(format!("{what}{}", EditError::UnknownAgent(name.clone())))))
    };
    for (part, name) in mentions(scene, events_as_written) {
        require(part, name)?;
    }
    for name in scene.placement.by_hand.keys() {
        require(FilePart::Field("positions"), name)?;
    }
    if let Some(Puzzle { goal: Goal::Hide(name), .. }) = &scene.puzzle {
        require(FilePart::Field("puzzle"), name)?;
    }
    for (index, step) in scene.script.iter().enumerate() {
        let named = |error| Error::new(format!("Step {} of the script: {error}", index + 1));
        within(FilePart::Step(index), step.validate().map_err(named))?;
    }
    Ok(())
}

impl Scene {
    /// Whether an agent of any round, of the script or of a pinned run has this name, or an attack or a step refers to it.
    pub(super) fn uses_name(&self, name: &Name) -> bool {
        known_names(self).contains(name)
            || mentions(self, &self.setup.events).any(|(_, other)| other == name)
            || self.pinned_runs.iter().any(|run| run.world.uses_name(name))
    }

    pub fn parse(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            return Err(Error::new("The file is empty. A scene begins with `Scene(`."));
        }
        let file: SceneFile =
            options().from_str(text).map_err(|error| Error::at(error.span.end.line, format!("{}.", error.code)))?;
        file.into_scene().map_err(|(part, error)| error.on_line(part.line(text)))
    }

    pub fn to_ron(&self) -> Result<String> {
        let one_item_a_line = PrettyConfig::new().depth_limit(2).new_line("\n");
        let body = options().to_string_pretty(&SceneFile::of(self), one_item_a_line).map_err(Error::new)?;
        Ok(format!("Scene{body}\n"))
    }
}
