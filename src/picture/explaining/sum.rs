//! Writes every sum that is shown, so that whoever checks one on paper is never told that a near miss is equal.

/// No figure in a sum has more decimals than this.
const MOST_DECIMALS: usize = 8;
const ONE: i128 = 10_i128.pow(MOST_DECIMALS as u32);

pub struct Term {
    /// The number as it is shown.
    pub figure: String,
    /// What follows the number, such as "from A". It may be empty.
    pub words: String,
}

impl Term {
    pub fn new(figure: String, words: impl Into<String>) -> Self {
        Self { figure, words: words.into() }
    }
}

/// Terms that are added up, and perhaps divided. All its numbers are text, rounded as the reader sees them.
pub struct Sum {
    pub terms: Vec<Term>,
    pub divisor: Option<String>,
    pub result: String,
}

impl Sum {
    /// Returns whether the figures, as they are shown, give exactly the result.
    pub fn is_exact(&self) -> bool {
        let both_sides = || {
            let mut total: i128 = 0;
            for term in &self.terms {
                total = total.checked_add(in_least_units(&term.figure)?)?;
            }
            let divisor = self.divisor.as_deref().map_or(Some(ONE), in_least_units).filter(|&it| it != 0)?;
            Some((total.checked_mul(ONE)?, in_least_units(&self.result)?.checked_mul(divisor)?))
        };
        both_sides().is_some_and(|(left, right)| left == right)
    }

    /// `(0.83 + 0.75) / 2 = 0.79`, or with ≈ if that is not exact.
    pub fn written(&self) -> String {
        self.written_with(" ")
    }

    /// Like [`Self::written`], but a line that wraps can end only before a plus or a minus.
    pub fn written_to_wrap(&self) -> String {
        self.written_with("\u{a0}")
    }

    fn written_with(&self, space: &str) -> String {
        let mut parts = Vec::new();
        for Term { figure, words } in &self.terms {
            let sign = match (parts.is_empty(), is_negative(figure)) {
                (true, false) => "",
                (true, true) => "−",
                (false, false) => "+ ",
                (false, true) => "− ",
            };
            parts.push(format!("{sign}{} {words}", without_sign(figure)).trim_end().replace(' ', space));
        }
        let terms = parts.join(" ");
        let left = match &self.divisor {
            Some(divisor) if parts.len() == 1 && self.terms[0].words.is_empty() => {
                format!("{terms}{space}/{space}{divisor}")
            }
            Some(divisor) => format!("({terms}){space}/{space}{divisor}"),
            None => terms,
        };
        let relation = if self.is_exact() { '=' } else { '≈' };
        format!("{left}{space}{relation}{space}{}", self.result.replace('-', "−"))
    }
}

fn is_negative(figure: &str) -> bool {
    figure.starts_with(['-', '−'])
}

fn without_sign(figure: &str) -> &str {
    figure.trim_start_matches(['+', '-', '−'])
}

/// Reads a figure as a whole number of the last of `MOST_DECIMALS` decimals. Returns none if it is too long for that.
fn in_least_units(figure: &str) -> Option<i128> {
    let digits = without_sign(figure);
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    if decimals.len() > MOST_DECIMALS {
        return None;
    }
    let size: i128 = format!("{whole}{decimals:0<MOST_DECIMALS$}").parse().ok()?;
    Some(if is_negative(figure) { -size } else { size })
}

/// Rounds the shares of a whole to percentages that make 100. The largest remainders are the ones that are rounded up.
pub fn whole_percents(shares: &[f64]) -> Vec<u32> {
    let mut percents: Vec<u32> = shares.iter().map(|share| (100.0 * share) as u32).collect();
    let remainder = |index: usize| (100.0 * shares[index]).fract();
    let mut by_remainder: Vec<usize> = (0..shares.len()).collect();
    by_remainder.sort_by(|&a, &b| remainder(b).total_cmp(&remainder(a)));
    let missing = 100_u32.saturating_sub(percents.iter().sum());
    for index in by_remainder.into_iter().take(missing as usize) {
        percents[index] += 1;
    }
    percents
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(figures: &[&str], divisor: Option<&str>, result: &str) -> String {
        let terms = figures.iter().map(|&figure| Term::new(figure.into(), "")).collect();
        Sum { terms, divisor: divisor.map(String::from), result: result.into() }.written()
    }

    #[test]
    fn a_sum_is_equal_only_if_it_is_so_on_paper() {
        assert_eq!(written(&["0.19", "0.00", "0.07"], None, "0.25"), "0.19 + 0.00 + 0.07 ≈ 0.25");
        assert_eq!(written(&["0.10", "0.20"], None, "0.30"), "0.10 + 0.20 = 0.30");
        assert_eq!(written(&["90", "25", "50"], Some("3"), "55.0"), "(90 + 25 + 50) / 3 = 55.0");
        assert_eq!(written(&["0.83", "0.76"], Some("2"), "0.80"), "(0.83 + 0.76) / 2 ≈ 0.80");
        assert_eq!(written(&["-5", "−2.5", "+1"], None, "-6.5"), "−5 − 2.5 + 1 = −6.5");
        assert_eq!(written(&["0.0300"], Some("0.00150"), "20.0"), "0.0300 / 0.00150 = 20.0");
        assert_eq!(written(&["0.0"], Some("0.0"), "3.0"), "0.0 / 0.0 ≈ 3.0");
        let huge = "9".repeat(60);
        assert!(written(&[&huge, "1"], Some("2"), &huge).contains('≈'));
    }

    #[test]
    fn percentages_make_100() {
        assert_eq!(whole_percents(&[0.334, 0.333, 0.333]), [34, 33, 33]);
        assert_eq!(whole_percents(&[0.986, 0.007, 0.007]), [98, 1, 1]);
        assert_eq!(whole_percents(&[0.71, 0.29, 1e-9]), [71, 29, 0]);
    }
}
