//! Shortens names so that they still differ from each other.

use std::collections::{BTreeMap, HashMap, HashSet};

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
    if all > MOST_COMPARED || (0..all).all(|agent| stays_whole(name(agent), most)) {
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

/// One label for each name, of about `most` characters unless so few cannot tell them apart.
///
/// Names that differ only in the number at their end are a *family*, and are all shortened in the same way.
fn distinct(names: &[&str], most: usize) -> Vec<String> {
    let whole: Vec<Option<String>> =
        names.iter().map(|name| stays_whole(name, most).then(|| shorten(name, most.max(6)))).collect();
    if !whole.contains(&None) {
        return whole.into_iter().flatten().collect();
    }
    let mut families: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, name) in names.iter().enumerate() {
        families.entry(split_number(name).0).or_default().push(index);
    }
    let mut labelling = Labelling {
        names,
        waiting: families.into_values().filter(|family| family.iter().any(|&it| whole[it].is_none())).collect(),
        taken: whole.iter().flatten().cloned().collect(),
        labels: whole,
    };
    let stems = without_shared_beginnings(names);
    // A slightly longer label says more than the numbering that is the last resort.
    for most in most..=most + 2 {
        for stems in [&stems[..], names] {
            for way in [cut_at_the_end, initials, beginning_and_number, beginning, both_ends] {
                labelling.try_way(|index| way(stems[index], most));
            }
        }
    }
    let numbered = |index: usize| format!("{}#{}", beginning(names[index], 1).unwrap_or_default(), index + 1);
    labelling.labels.into_iter().enumerate().map(|(index, label)| label.unwrap_or_else(|| numbered(index))).collect()
}

/// The labels that have been given so far.
struct Labelling<'a> {
    names: &'a [&'a str],
    labels: Vec<Option<String>>,
    /// The families that have yet to be shortened, as indices of their names.
    waiting: Vec<Vec<usize>>,
    taken: HashSet<String>,
}

impl Labelling<'_> {
    /// Shortens each waiting family for which this way gives consistent labels that no other name has or would get.
    fn try_way(&mut self, way: impl Fn(usize) -> Option<String>) {
        let families = std::mem::take(&mut self.waiting);
        let proposals: Vec<Vec<String>> =
            families.iter().map(|family| family.iter().filter_map(|&index| way(index)).collect()).collect();
        let mut uses: HashMap<&String, usize> = HashMap::new();
        for label in proposals.iter().flatten() {
            *uses.entry(label).or_default() += 1;
        }
        for (family, labels) in families.into_iter().zip(&proposals) {
            let is_free = |(&index, label): (&usize, &String)| {
                uses[label] == 1 && (!self.taken.contains(label) || self.names[index] == label)
            };
            if self.are_consistent(&family, labels) && family.iter().zip(labels).all(is_free) {
                for (&index, label) in family.iter().zip(labels) {
                    self.labels[index] = Some(label.clone());
                    self.taken.insert(label.clone());
                }
            } else {
                self.waiting.push(family);
            }
        }
    }

    /// Returns whether every name of the family has a label, and the labels differ only as the names do.
    fn are_consistent(&self, family: &[usize], labels: &[String]) -> bool {
        let heads: HashSet<Option<&str>> =
            family.iter().zip(labels).map(|(&it, label)| label.strip_suffix(split_number(self.names[it]).1)).collect();
        labels.len() == family.len() && (family.len() == 1 || heads.len() == 1 && !heads.contains(&None))
    }
}

/// Splits `uav12` into `uav` and `12`. Only the last four digits count, so that a serial number can be shortened too.
fn split_number(name: &str) -> (&str, &str) {
    let digits = name.bytes().rev().take(4).take_while(u8::is_ascii_digit).count();
    name.split_at(name.len() - digits)
}

fn is_separator(character: char) -> bool {
    !character.is_alphanumeric()
}

/// Names that begin with the same word lose all the whole words that they share, which tell a reader nothing.
/// They keep the word before a bare number.
fn without_shared_beginnings<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let words = |name: &'a str| name.split_inclusive(is_separator);
    let mut families: HashMap<&str, Vec<&'a str>> = HashMap::new();
    for name in names {
        families.entry(words(name).next().unwrap_or_default()).or_default().push(name);
    }
    let shared_bytes = |family: &[&'a str]| {
        let mut shared = 0;
        for word in words(family[0]) {
            let goes_on =
                |name: &&str| name[shared..].strip_prefix(word).is_some_and(|rest| rest.contains(char::is_alphabetic));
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
fn initials(stem: &str, most: usize) -> Option<String> {
    let words: Vec<&str> = stem.split(is_separator).filter(|word| !word.is_empty()).collect();
    let initial = |word: &&str| -> String {
        let letters = word.chars().enumerate().filter(|(place, letter)| *place == 0 || letter.is_numeric());
        letters.map(|(_, letter)| letter).collect()
    };
    Some(words.iter().map(initial).collect::<String>())
        .filter(|initials| (2..=most).contains(&initials.chars().count()))
}

/// Shortens `uav1` to `ua1`. A longer number makes a longer label, so that `uav12` begins in the same way.
fn beginning_and_number(stem: &str, most: usize) -> Option<String> {
    let (head, number) = split_number(stem);
    let head = beginning(head, most.saturating_sub(1))?;
    let head = head.trim_end_matches(is_separator);
    // Digits before the number would pass for a part of it.
    (head.ends_with(char::is_alphabetic) && !number.is_empty()).then(|| format!("{head}{number}"))
}

fn beginning(stem: &str, most: usize) -> Option<String> {
    Some(shorten(&stem.chars().take(most).collect::<String>(), most))
}

/// Keeps the stem's number whole, if it has one.
fn both_ends(stem: &str, most: usize) -> Option<String> {
    let head = most.checked_sub(1)? / 2;
    let number = split_number(stem).1;
    let tail = if number.is_empty() { last(stem, most - 1 - head) } else { number.into() };
    let is_shorter = head + tail.chars().count() < stem.chars().count();
    (head > 0 && is_shorter).then(|| format!("{}…{tail}", beginning(stem, head).unwrap_or_default()))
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
    fn a_family_is_shortened_in_one_way_and_keeps_its_first_letter() {
        for (names, most, expected) in [
            ("uav1 uav2 uav3 uav4 ugv1 ugv2 ugv3", 3, "ua1 ua2 ua3 ua4 ug1 ug2 ug3"),
            ("uav-1 uav-2 uav-12 ugv-1 ugv-2", 3, "ua1 ua2 ua12 ug1 ug2"),
            ("uav1 uav2 uas1 uas2", 3, "uav1 uav2 uas1 uas2"),
            ("station9 station10 Bob", 8, "s9 s10 Bob"),
            ("left-arm-1 left-arm-2 right-arm-1 right-arm-2", 3, "la1 la2 ra1 ra2"),
            ("20240001 20240002", 5, "20…0001 20…0002"),
        ] {
            assert_eq!(distinct(&names.split(' ').collect::<Vec<_>>(), most).join(" "), expected);
        }
        for_all(500, (proptest::collection::btree_set("[uav]{1,6}[12]{0,2}", 1..20), 3..8usize), |(names, most)| {
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            for (name, label) in names.iter().zip(distinct(&names, most)) {
                assert!(label.starts_with(&name[..1]), "{name} became {label}");
            }
        });
    }

    #[test]
    fn different_names_never_share_a_label() {
        let names = proptest::collection::btree_set("[ab1é東 -]{1,12}", 1..20);
        for_all(500, (names, 2..10usize), |(names, most)| {
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            let labels = distinct(&names, most);
            assert_eq!(labels.iter().collect::<HashSet<_>>().len(), names.len(), "{labels:?}");
            assert!(labels.iter().all(|label| label.chars().count() <= most + 5), "{labels:?}");
        });
    }
}
