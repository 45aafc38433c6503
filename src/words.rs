//! Numbers, lists and names as they appear in sentences.

/// `1234567` as `1,234,567`.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 link`, `2 links`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Returns the phrase with its first letter in upper case.
pub fn capitalised(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Returns the text's words in lower case, with one space between them and no other marks.
pub fn plain_words(text: &str) -> String {
    let text = text.to_lowercase();
    text.split(|mark: char| !mark.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Users' text on one line of at most `most` characters.
pub fn shorten(text: &str, most: usize) -> String {
    let mut kept: Vec<char> = text.chars().take(most + 1).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if kept.len() > most {
        kept.truncate(most.saturating_sub(1));
        kept.push('…');
    }
    kept.into_iter().collect()
}

/// A name that fits in a sentence or on a button. It keeps its end, which is where numbered names differ.
pub fn short(name: &str) -> String {
    const HEAD: usize = 17;
    const TAIL: usize = 6;
    let length = name.chars().count();
    if length <= HEAD + 1 + TAIL {
        return shorten(name, length);
    }
    let tail: String = name.chars().skip(length - TAIL).collect();
    shorten(name, HEAD + 1) + &shorten(&tail, TAIL)
}

/// Users' text in a message, between quotes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shorten(text, 60))
}

/// `a`, `a and b`, `a, b, c and 4 more`.
pub fn list<S: AsRef<str>>(names: impl IntoIterator<Item = S>, most: usize) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(most).map(|name| short(name.as_ref())).collect();
    match names.count() {
        0 => {}
        rest => shown.push(format!("{} more", grouped(rest))),
    }
    match shown.pop() {
        None => "nobody".into(),
        Some(last) if shown.is_empty() => last,
        Some(last) => format!("{} and {last}", shown.join(", ")),
    }
}

/// A figure that may be missing, or the word that stands for it.
pub fn figure_or(figure: Option<impl ToString>, missing: &str) -> String {
    figure.map_or_else(|| missing.into(), grouped)
}

/// Writes a number to one decimal, unless that decimal is 0: `36.5`, but `90`.
pub fn tenths(number: f64) -> String {
    format!("{number:.1}").trim_end_matches(".0").into()
}

/// Like [`tenths`], for a number of any size. One that would take many digits is written as `1e30`.
pub fn amount(number: f64) -> String {
    if number < 1e9 { tenths(number) } else { format!("{number:.0e}") }
}

/// Writes a place of the scene in whole units: `150, −105`.
pub fn coordinates(x: f32, y: f32) -> String {
    format!("{}, {}", x.round() as i64, y.round() as i64).replace('-', "−")
}

/// "1:03.2" for 63.2 seconds.
pub fn clock_time(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}.{}", minutes_and_seconds(tenths / 10), tenths % 10)
}

/// Returns "1:05" for 65 seconds.
pub fn minutes_and_seconds(seconds: u64) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

/// Writes a number to two decimals. A half is rounded away from 0, as on paper, where `format!` would round 0.625 to
/// the even 0.62.
pub fn two_places(number: impl Into<f64>) -> String {
    format!("{:.2}", to_hundredths(number.into()))
}

pub fn three_places(number: f64) -> String {
    format!("{number:.3}").replace('-', "−")
}

fn to_hundredths(number: f64) -> f64 {
    (number * 100.0).round() / 100.0
}

/// `+0.25`, `−1.50`.
pub fn signed(number: f64) -> String {
    format!("{:+.2}", to_hundredths(number)).replace('-', "−")
}

/// `-12` as `⁻¹²`.
pub fn superscript(exponent: i64) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    exponent.to_string().chars().map(|c| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize])).collect()
}

/// The candidate that a mistyped name was most likely meant to be, as a sentence to append.
pub fn suggestion<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&typed.to_lowercase(), &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or_else(String::new, |(_, candidate)| format!(" Did you mean {}?", quoted(candidate)))
}

/// Returns how many seconds a caption takes to read.
pub fn reading_seconds(caption: &str) -> f64 {
    const CHARACTERS_A_SECOND: f64 = 17.0;
    (caption.chars().count() as f64 / CHARACTERS_A_SECOND).min(20.0)
}

/// Returns the first few words of a text as a file's name without its ending, or none if the text has no words.
pub fn file_stem_of(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(6).collect();
    (!words.is_empty()).then(|| words.join("-").chars().take(50).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sentences_read_naturally() {
        assert_eq!(count(1, "link"), "1 link");
        assert_eq!(count(1_234_567, "link"), "1,234,567 links");
        assert_eq!(list(["a", "b", "c"], 3), "a, b and c");
        assert_eq!(list(["a", "b", "c", "d"], 2), "a, b and 2 more");
        assert_eq!(shorten("東京\n都庁前", 4), "東京 …");
        assert_eq!(short("warehouse-robot-north-01"), "warehouse-robot-north-01");
        assert_eq!(short("warehouse-north-delivery-robot-01"), "warehouse-north-d…bot-01");
        assert_eq!(superscript(-40), "⁻⁴⁰");
        assert_eq!([two_places(0.625), two_places(0.624), signed(-0.125)], ["0.63", "0.62", "−0.13"]);
    }
}
