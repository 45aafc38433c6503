//! Which way an edge goes, and the arrows and words by which files say so.

use super::unused::plain_words;

/// These words say that an edge goes both ways. Each may go on with an ending, as "non orientées" does.
const UNDIRECTED: &str = "undirected,un directed,nondirected,non directed,not directed,bidirect,bi direct,both ways,\
    both directions,ungerichtet,non orient,non dirig,no dirigid,não dirigid,não direcionad,ongericht,nieskierowan,\
    неориентир,ненаправлен,无向,無向";
/// These say the same on their own. Within a sentence, they may as well speak of mutual aid or of two-way radios.
const MUTUAL: &str = "mutual,reciprocal,symmetric,two way";
const DIRECTED: &str = "directed,unidirect,one way,forward,gerichtet,orienté,orientat,dirigé,dirigid,direcionad,\
    gericht,skierowan,ориентир,направлен,有向";
/// A sentence with one of these words may deny that the edges are undirected, or speak of some other edges.
const HEDGES: &str = "not,non,never,false,t,directed,was,were,from,originally,version,converted,if,or,some,most,\
    except,but,only,see,should,can,may";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forwards,
    Backwards,
    Both,
}

impl Direction {
    pub fn of(is_directed: bool) -> Self {
        if is_directed { Self::Forwards } else { Self::Both }
    }

    /// Returns the direction of an edge that is drawn so. One without any arrowhead goes both ways.
    pub fn of_arrowheads(at_source: bool, at_target: bool) -> Self {
        match (at_source, at_target) {
            (false, true) => Self::Forwards,
            (true, false) => Self::Backwards,
            (true, true) | (false, false) => Self::Both,
        }
    }

    pub fn of_arrow(text: &str) -> Option<Self> {
        match crate::files::table::unguard(text) {
            "->" | "-->" | "=>" | ">" | "→" | "⇒" => Some(Self::Forwards),
            "<-" | "<--" | "<=" | "<" | "←" | "⇐" => Some(Self::Backwards),
            "--" | "<->" | "<-->" | "<=>" | "-" | "↔" | "⇔" | "—" => Some(Self::Both),
            _ => None,
        }
    }

    /// Reads a text that says a direction and nothing else, such as "Undirected".
    pub fn of_word(text: &str) -> Option<Self> {
        let words = plain_words(text);
        let is_one_of = |phrases: &str| {
            phrases.split(',').any(|phrase| words.strip_prefix(phrase).is_some_and(|ending| !ending.contains(' ')))
        };
        if is_one_of(UNDIRECTED) || is_one_of(MUTUAL) || words == "both" {
            Some(Self::Both)
        } else {
            is_one_of(DIRECTED).then_some(Self::Forwards)
        }
    }

    /// Returns the direction that an attribute gives, as `type=undirected` and `isDirect=false` do. `usual` is the
    /// direction that the edge has without it.
    pub fn said_by(attribute: &str, value: &str, usual: Self) -> Option<Self> {
        let key = plain_words(attribute).replace(' ', "");
        match key.strip_prefix("is").unwrap_or(&key) {
            "direction" | "dir" | "arrow" | "arrows" | "type" | "edgetype" | "linktype" | "kind" => {
                Self::of_arrow(value).or_else(|| Self::of_word(value))
            }
            // "direct" alone may speak of flights, so it counts only in Graph Online's `isDirect`.
            word if matches!(word, "directed" | "directional" | "oneway") || key == "isdirect" => {
                yes_or_no(value).map(Self::of).or_else(|| Self::of_word(value))
            }
            "undirected" | "bidirectional" | "mutual" | "reciprocal" | "symmetric" | "twoway" | "both" | "bothways" => {
                yes_or_no(value).map(|is_both| if is_both { Self::Both } else { usual })
            }
            _ => None,
        }
    }
}

pub fn yes_or_no(value: &str) -> Option<bool> {
    match value.trim().to_lowercase().as_str() {
        "1" | "1.0" | "true" | "t" | "yes" | "y" => Some(true),
        "0" | "0.0" | "false" | "f" | "no" | "n" => Some(false),
        _ => None,
    }
}

fn mentions(words: &str, phrases: &str) -> bool {
    let begins_a_word = |at: usize| !words[..at].ends_with(|letter: char| letter.is_ascii_alphabetic());
    phrases.split(',').any(|phrase| words.match_indices(phrase).any(|(at, _)| begins_a_word(at)))
}

/// Returns whether a text suggests that edges do not simply lead from their first end to their second.
pub fn speaks_of_direction(text: &str) -> bool {
    let words = plain_words(text);
    [UNDIRECTED, MUTUAL, "directed false,directed no,directed 0,revers"].iter().any(|it| mentions(&words, it))
        || ["<->", "↔", ".Graph(", "= graph("].iter().any(|mark| text.contains(mark))
}

/// Returns whether a comment or a title leaves no doubt that all edges go both ways. KONECT's files begin with `% sym`.
pub fn says_all_undirected(line: &str) -> bool {
    let words = plain_words(line);
    let by_attribute =
        line.split_once([':', '=']).and_then(|(key, value)| Direction::said_by(key, value, Direction::Forwards));
    let is_hedged = line.contains('?')
        || words.ends_with(" no")
        || words.contains("no un")
        || words.split(' ').any(|word| HEDGES.split(',').any(|hedge| hedge == word));
    match by_attribute.or_else(|| Direction::of_word(line)) {
        Some(direction) => direction == Direction::Both && !line.contains('?'),
        None => words.split(' ').next() == Some("sym") || (mentions(&words, UNDIRECTED) && !is_hedged),
    }
}
