//! Shortens names so that they still differ from each other.

use std::collections::{HashMap, HashSet};

use crate::network::AgentIndex;
use crate::picture::TextStyle;
use crate::words::shorten;

/// In a network up to this size an agent has the same label wherever it shows. In a larger one, that would be too slow.
const MOST_COMPARED: usize = 300;

/// Labels for some of a network's `all` agents.
pub fn of_agents<'a>(
    agents: &[AgentIndex],
    all: usize,
    name: impl Fn(AgentIndex) -> &'a str,
    most: usize,
) -> Vec<String> {
    let are_short = agents.iter().all(|&agent| stays_whole(name(agent), most));
    if are_short || all > MOST_COMPARED {
        return distinct(&agents.iter().map(|&agent| name(agent)).collect::<Vec<_>>(), most);
    }
    let labels = distinct(&(0..all).map(name).collect::<Vec<_>>(), most);
    agents.iter().map(|&agent| labels[agent].clone()).collect()
}

/// Returns whether a name is too short to be cut. A piece of a short name, such as `41` of `m41` or of `1041`, would
/// pass for another agent's name.
fn stays_whole(name: &str, most: usize) -> bool {
    let is_numbered = name.chars().skip(1).all(|letter| letter.is_ascii_digit());
    name.chars().nth(most.max(if is_numbered { 6 } else { 3 })).is_none()
}

/// The longest labels that all fit into this width, or else the shortest. `of_length` gives those of at most so many
/// characters.
pub fn within(style: TextStyle, width: f32, of_length: impl Fn(usize) -> Vec<String>) -> Vec<String> {
    let all_fit = |labels: &Vec<String>| labels.iter().all(|label| style.width(label) <= width);
    [8, 6, 5, 4].into_iter().map(&of_length).find(all_fit).unwrap_or_else(|| of_length(3))
}

/// One label for each name, of at most `most` characters unless so few cannot tell them apart.
fn distinct(names: &[&str], most: usize) -> Vec<String> {
    let fits = |name: &str| name.chars().nth(most).is_none();
    let mut labels: Vec<Option<String>> =
        names.iter().map(|name| stays_whole(name, most).then(|| shorten(name, most.max(6)))).collect();
    if labels.contains(&None) {
        let stems = without_shared_beginnings(names);
        let mut taken: HashSet<String> = labels.iter().flatten().cloned().collect();
        for way in [cut_at_the_end, initials, beginning, both_ends, ending] {
            let proposals: Vec<Option<String>> = stems
                .iter()
                .zip(&labels)
                .map(|(stem, label)| if label.is_none() { way(stem, most).filter(|it| fits(it)) } else { None })
                .collect();
            adopt_the_unique(proposals, &mut labels, &mut taken);
        }
    }
    let numbered = |index: usize| format!("{}#{}", beginning(names[index], 1).unwrap_or_default(), index + 1);
    labels.into_iter().enumerate().map(|(index, label)| label.unwrap_or_else(|| numbered(index))).collect()
}

fn adopt_the_unique(proposals: Vec<Option<String>>, labels: &mut [Option<String>], taken: &mut HashSet<String>) {
    let mut uses: HashMap<&String, usize> = HashMap::new();
    for proposal in proposals.iter().flatten() {
        *uses.entry(proposal).or_default() += 1;
    }
    for (proposal, label) in proposals.iter().zip(labels) {
        if let Some(proposal) = proposal
            && uses[proposal] == 1
            && taken.insert(proposal.clone())
        {
            *label = Some(proposal.clone());
        }
    }
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

/// Names that begin with the same word lose all the whole words that they share, which tell a reader nothing.
fn without_shared_beginnings<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let words = |name: &'a str| name.split_inclusive(is_separator);
    let mut families: HashMap<&str, Vec<&'a str>> = HashMap::new();
    for name in names {
        families.entry(words(name).next().unwrap_or_default()).or_default().push(name);
    }
    let shared_bytes = |family: &[&'a str]| {
        let mut shared = 0;
        for word in words(family[0]) {
            let goes_on = |name: &&str| name[shared..].strip_prefix(word).is_some_and(|rest| !rest.is_empty());
            if family.len() < 2 || !family.iter().all(goes_on) {
                break;
            }
            shared += word.len();
        }
        shared
    };
    let shared: HashMap<&str, usize> = families.iter().map(|(first, family)| (*first, shared_bytes(family))).collect();
    names.iter().map(|name| &name[shared[words(name).next().unwrap_or_default()]..]).collect()
}

/// Returns the stem whole if it fits, and otherwise cut off with an ellipsis. Returns none if it must be cut to fewer
/// than six characters, where the ellipsis would take too much of the room.
fn cut_at_the_end(stem: &str, most: usize) -> Option<String> {
    (most >= 6 || stem.chars().count() <= most).then(|| shorten(stem, most))
}

/// `north-01` as `n01`.
fn initials(stem: &str, _: usize) -> Option<String> {
    let words: Vec<&str> = stem.split(is_separator).filter(|word| !word.is_empty()).collect();
    let initial = |word: &&str| -> String {
        let letters = word.chars().enumerate().filter(|(place, letter)| *place == 0 || letter.is_numeric());
        letters.map(|(_, letter)| letter).collect()
    };
    Some(words.iter().map(initial).collect::<String>()).filter(|initials| initials.chars().count() > 1)
}

fn beginning(stem: &str, most: usize) -> Option<String> {
    Some(shorten(&stem.chars().take(most).collect::<String>(), most))
}

fn both_ends(stem: &str, most: usize) -> Option<String> {
    let head = most.checked_sub(1)? / 2;
    (head > 0).then(|| format!("{}…{}", beginning(stem, head).unwrap_or_default(), last(stem, most - 1 - head)))
}

fn ending(stem: &str, most: usize) -> Option<String> {
    Some(last(stem, most))
}

fn last(text: &str, count: usize) -> String {
    shorten(&text.chars().skip(text.chars().count().saturating_sub(count)).collect::<String>(), count)
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::testing::for_all;

    #[test]
    fn a_label_keeps_what_tells_its_name_apart() {
        let names =
            ["warehouse-robot-north-01", "warehouse-robot-north-02", "warehouse-robot-south-01", "David", "Daniel"];
        assert_eq!(distinct(&names, 14), ["north-01", "north-02", "south-01", "David", "Daniel"]);
        assert_eq!(distinct(&names, 3), ["n01", "n02", "s01", "Dav", "Dan"]);
        assert_eq!(distinct(&["m10", "m41", "41", "m1041"], 3), ["m10", "m41", "41", "m1041"]);
        assert_eq!(distinct(&["Alexandria-the-Great", "Bob"], 8), ["Alexand…", "Bob"]);
        assert_eq!(distinct(&["measurement_station1", "measurement_station2"], 14), ["station1", "station2"]);
    }

    #[test]
    fn different_names_never_share_a_label() {
        let names = proptest::collection::btree_set("[ab1é東 -]{1,12}", 1..20);
        for_all(500, (names, 2..10usize), |(names, most)| {
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            let labels = distinct(&names, most);
            assert_eq!(labels.iter().collect::<HashSet<_>>().len(), names.len(), "{labels:?}");
            assert!(labels.iter().all(|label| stays_whole(label, most) || label.contains('#')), "{labels:?}");
        });
    }
}
