//! Which way an edge goes, and the arrows and words by which files say so.

use crate::words::plain_words;

/// These say that an edge goes both ways. A star stands for any ending.
const UNDIRECTED: &str = "undirected,nondirected,bidirect*,bi direct*,both ways,both directions,ungerichtet*,\
    non orient*,non dirig*,no dirigid*,não dirigid*,não direcionad*,nieskierowan*,неориентир*,ненаправлен*,无向*,無向*";
/// These say the same on their own. Within a sentence, they may as well speak of mutual aid or of two-way radios.
const MUTUAL: &str = "mutual,reciprocal,symmetric,two way";
const DIRECTED: &str = "directed,unidirect*,one way,forward,gericht*,orienté*,orientat*,dirigé*,dirigid*,direcionad*,\
    skierowan*,ориентир*,направлен*,有向*";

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
    pub fn of_arrowheads([at_source, at_target]: [bool; 2]) -> Self {
        if at_source && !at_target { Self::Backwards } else { Self::of(at_target && !at_source) }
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
        let words = without_negations(text);
        let is_phrase = |phrase: &str| match phrase.strip_suffix('*') {
            Some(stem) => words.strip_prefix(stem).is_some_and(|ending| !ending.contains(' ')),
            None => words == phrase,
        };
        let is_one_of = |phrases: &str| phrases.split(',').any(is_phrase);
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
            "direction" | "dir" | "arrow" | "arrows" => Self::of_arrow(value).or_else(|| Self::of_word(value)),
            // A type of one mark is likelier a sign than an arrow.
            "type" | "edgetype" | "linktype" | "kind" => {
                Self::of_arrow(value).filter(|_| value.len() > 1).or_else(|| Self::of_word(value))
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
        "1" | "1.0" | "true" | "t" | "yes" | "y" | "x" => Some(true),
        "0" | "0.0" | "false" | "f" | "no" | "n" => Some(false),
        _ => None,
    }
}

/// Returns the text's plain words, in which "not directed" and "directed: false" have become "undirected", and so on.
fn without_negations(text: &str) -> String {
    let words = plain_words(text);
    if !words.contains(' ') {
        return words;
    }
    let mut words = format!(" {words} ");
    for (word, opposite) in [("undirected", " directed "), ("directed", " undirected ")] {
        for negated in [" not ? ", " non ? ", " un ? ", " ? false ", " ? 0 "] {
            words = words.replace(&negated.replace('?', word), opposite);
        }
        words = words.strip_suffix(&format!(" {word} no ")).map_or(words.clone(), |start| format!("{start}{opposite}"));
    }
    words.trim().into()
}

fn mentions(words: &str, phrases: &str) -> bool {
    let padded = format!(" {words} ");
    phrases.split(',').any(|phrase| padded.contains(&format!(" {phrase} ").replace("* ", "")))
}

/// Returns whether a text suggests that edges do not simply lead from their first end to their second.
pub fn speaks_of_direction(text: &str) -> bool {
    let words = without_negations(text);
    [UNDIRECTED, MUTUAL, "revers*"].iter().any(|phrases| mentions(&words, phrases))
        || ["<->", "↔", "无向", "無向", "% sym", ".Graph(", "= graph("].iter().any(|mark| text.contains(mark))
}

/// Returns the one of a table's comments and titles that leaves no doubt that all edges go both ways, if there is one.
pub fn line_saying_undirected(lines: &[String]) -> Option<&String> {
    const FILLERS: &str = "a an the this all is are go graph network edge edges link links ties list type true yes 1 \
        simple weighted unweighted with without weights both ways directions";
    const HEDGES: &str = "not no never was were from to version if some most";
    let says_so = |clause: &str| {
        let words = without_negations(clause);
        let is_among = |word: &str, list: &str| list.split(' ').any(|it| it == word);
        // A longer clause, such as "undirected edges are listed twice", may say something else about such edges.
        let is_short = words.split(' ').filter(|word| !is_among(word, FILLERS)).count() <= 2;
        let is_hedged = clause.contains('?') || words.split(' ').any(|word| is_among(word, HEDGES));
        // KONECT's files begin with "% sym".
        clause.starts_with("% sym") || words == "symmetric" || (mentions(&words, UNDIRECTED) && is_short && !is_hedged)
    };
    let is_denied = lines.iter().any(|line| mentions(&without_negations(line), "directed"));
    lines.iter().find(|line| !is_denied && (says_so(line) || line.split([',', ';', ':', '(', '.']).any(says_so)))
}
