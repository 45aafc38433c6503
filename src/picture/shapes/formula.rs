//! Reads the formulas that captions and titles hold between dollar signs, in a small part of LaTeX.

use super::formula_symbols::{self as symbols, Kind};

/// A formula that is nested more deeply stays as typed, so that no caption can exhaust the stack.
const MOST_DEPTH: usize = 12;

/// A stretch of a caption or a title.
#[derive(Debug, PartialEq)]
pub enum Span {
    Prose(String),
    Formula(Vec<Node>),
}

/// A stretch of a formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Text(String),
    /// The subscript and the superscript of what comes before. Either may be empty.
    Scripts {
        below: Vec<Node>,
        above: Vec<Node>,
    },
}

/// Adds a node to a list, in which neighbouring texts become one.
pub fn append(nodes: &mut Vec<Node>, node: Node) {
    match (nodes.last_mut(), node) {
        (Some(Node::Text(last)), Node::Text(text)) => last.push_str(&text),
        (_, node) => nodes.push(node),
    }
}

/// Splits text into prose and formulas. Whatever cannot be read as a formula is prose, just as it was typed.
pub fn spans(text: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut prose = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("\\$") {
            prose.push('$');
            rest = after;
        } else if let Some((source, after)) = between_dollars(rest) {
            match parse(source) {
                Some(nodes) => spans.extend([Span::Prose(std::mem::take(&mut prose)), Span::Formula(nodes)]),
                None => prose.push_str(&rest[..rest.len() - after.len()]),
            }
            rest = after;
        } else {
            prose.push(first);
            rest = &rest[first.len_utf8()..];
        }
    }
    spans.push(Span::Prose(prose));
    spans.retain(|span| !matches!(span, Span::Prose(prose) if prose.is_empty()));
    spans
}

/// If the text begins with a formula, returns its source and the text after it. Pandoc's rule keeps prices out: the
/// dollar signs touch the formula, and no digit follows the closing one.
fn between_dollars(text: &str) -> Option<(&str, &str)> {
    let fence = if text.starts_with("$$") { "$$" } else { "$" };
    let inside = text.strip_prefix(fence)?;
    let mut characters = inside.char_indices();
    let end = loop {
        match characters.next()? {
            (at, '$') => break at,
            (_, '\\') => characters.next()?,
            other => other,
        };
    };
    let source = &inside[..end];
    let after = inside[end..].strip_prefix(fence)?;
    let is_formula = source.trim() == source
        && !source.contains(['\n', '\r'])
        && !after.starts_with(|next: char| next.is_ascii_digit());
    is_formula.then_some((source, after))
}

fn parse(source: &str) -> Option<Vec<Node>> {
    let mut parser = Parser { rest: source, depth: 0 };
    let mut row = Row::default();
    while !parser.rest.is_empty() {
        parser.item(&mut row)?;
    }
    // A formula that shows nothing is a mistake, which its author should get to see.
    (!plain_formula(&row.nodes).trim().is_empty()).then_some(row.nodes)
}

/// Collects the symbols that share a baseline, and puts spaces between them much as LaTeX does.
#[derive(Default)]
struct Row {
    nodes: Vec<Node>,
    /// The kind of each symbol so far.
    kinds: Vec<Kind>,
    is_script: bool,
    /// Whether a space was typed after the last symbol.
    has_typed_space: bool,
}

impl Row {
    fn last_kind(&self) -> Kind {
        self.kinds.last().copied().unwrap_or_default()
    }

    fn push(&mut self, kind: Kind, text: &str) {
        let last = self.last_kind();
        // The minus of a negative number stays close to it.
        let is_sign = matches!(text, "−" | "+" | "±") && !matches!(last, Kind::Operand | Kind::Closing);
        let kind = if is_sign { Kind::Opening } else { kind };
        let has_space = match (last, kind) {
            (Kind::Opening, _) | (Kind::Operator, Kind::Operator) => false,
            (Kind::Operator | Kind::Comma, _) | (_, Kind::Operator) => !self.is_script,
            (Kind::Function, Kind::Operand) | (_, Kind::Function) => true,
            (Kind::Operand | Kind::Closing, Kind::Operand) => self.has_typed_space,
            _ => false,
        };
        let space = if has_space { " " } else { "" };
        append(&mut self.nodes, Node::Text(format!("{space}{text}")));
        self.kinds.push(kind);
        self.has_typed_space = false;
    }

    /// Adds the symbols of another row as one operand.
    fn push_row(&mut self, other: Self, in_brackets: bool) {
        self.push(Kind::Operand, if in_brackets { "(" } else { "" });
        for node in other.nodes {
            append(&mut self.nodes, node);
        }
        if in_brackets {
            append(&mut self.nodes, Node::Text(")".into()));
        }
    }

    /// Returns none if the last symbol already has such a script.
    fn attach(&mut self, script: Vec<Node>, is_below: bool) -> Option<()> {
        if !matches!(self.nodes.last(), Some(Node::Scripts { .. })) {
            self.nodes.push(Node::Scripts { below: Vec::new(), above: Vec::new() });
        }
        let Some(Node::Scripts { below, above }) = self.nodes.last_mut() else { return None };
        let place = if is_below { below } else { above };
        if !place.is_empty() {
            return None;
        }
        *place = script;
        self.has_typed_space = false;
        Some(())
    }
}

/// Each method that reads returns none if the source is not a formula that we know how to show.
struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    fn take_character(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.take(character.len_utf8());
        Some(character)
    }

    /// Reads what follows a backslash: a word, or one other character.
    fn take_command(&mut self) -> Option<&'a str> {
        let letters = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        Some(self.take(letters.max(self.rest.chars().next()?.len_utf8())))
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start();
    }

    /// Reads one character, command or group. All recursion passes through here, where its depth is limited.
    fn item(&mut self, row: &mut Row) -> Option<()> {
        if self.depth == MOST_DEPTH {
            return None;
        }
        self.depth += 1;
        match self.take_character()? {
            '{' => {
                while !self.rest.starts_with('}') {
                    self.item(row)?;
                }
                self.take(1);
            }
            '}' => return None,
            '\\' => self.command(row)?,
            mark @ ('_' | '^') => row.attach(self.argument(true)?.nodes, mark == '_')?,
            '-' => row.push(Kind::Operator, "−"),
            '\'' => row.push(Kind::Closing, "′"),
            '~' => row.push(Kind::Opening, " "),
            space if space.is_whitespace() => row.has_typed_space = true,
            other => row.push(symbols::kind_of(other), &other.to_string()),
        }
        self.depth -= 1;
        Some(())
    }

    fn argument(&mut self, is_script: bool) -> Option<Row> {
        let mut row = Row { is_script, ..Row::default() };
        self.skip_spaces();
        self.item(&mut row)?;
        Some(row)
    }

    fn command(&mut self, row: &mut Row) -> Option<()> {
        match self.take_command()? {
            // There is only one typeface, and brackets have only one size.
            "mathcal" | "mathbb" | "mathbf" | "mathrm" | "mathit" | "mathsf" | "mathtt" | "boldsymbol" | "bm"
            | "operatorname" => {
                self.skip_spaces();
                self.item(row)?;
            }
            "rm" | "bf" | "it" | "cal" | "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "limits"
            | "displaystyle" | "!" => self.skip_spaces(),
            "text" | "textrm" | "textbf" | "textit" | "texttt" | "mbox" => row.push(Kind::Operand, self.words()?),
            "," | ":" | ";" => row.push(Kind::Opening, "\u{2009}"),
            " " => row.push(Kind::Opening, " "),
            "quad" | "qquad" => row.push(Kind::Opening, "\u{2003}"),
            "hat" | "widehat" => self.accent(row, '\u{302}')?,
            "tilde" | "widetilde" => self.accent(row, '\u{303}')?,
            "bar" | "overline" => self.accent(row, '\u{304}')?,
            "frac" | "tfrac" | "dfrac" => self.fraction(row)?,
            "sqrt" if !self.rest.starts_with('[') => {
                let radicand = self.argument(row.is_script)?;
                let in_brackets = radicand.kinds.len() > 1 || self.is_before_factor();
                row.push(Kind::Operand, "√");
                row.push_row(radicand, in_brackets);
            }
            "not" => match plain_formula(&self.argument(true)?.nodes).as_str() {
                "∈" => row.push(Kind::Operator, "∉"),
                "=" => row.push(Kind::Operator, "≠"),
                _ => return None,
            },
            command => {
                let (kind, text) = symbols::of_command(command)?;
                row.push(kind, text);
                // The space in `\Delta t` only ends the command.
                self.skip_spaces();
            }
        }
        Some(())
    }

    /// Reads the argument of `\text`, whose spaces and hyphens stay as they are.
    fn words(&mut self) -> Option<&'a str> {
        let (words, rest) = self.rest.trim_start().strip_prefix('{')?.split_once('}')?;
        self.rest = rest;
        (!words.contains(['{', '\\'])).then_some(words)
    }

    /// Reads one letter, which may have scripts, and puts a combining mark on it.
    fn accent(&mut self, row: &mut Row, mark: char) -> Option<()> {
        let mut accented = self.argument(row.is_script)?;
        match accented.nodes.first_mut() {
            Some(Node::Text(letter)) if letter.chars().count() == 1 => letter.push(mark),
            _ => return None,
        }
        row.push_row(accented, false);
        Some(())
    }

    /// Writes a fraction on one line, with brackets wherever it could be misread without them.
    fn fraction(&mut self, row: &mut Row) -> Option<()> {
        let numerator = self.argument(row.is_script)?;
        let denominator = self.argument(row.is_script)?;
        let divisor = plain_formula(&denominator.nodes);
        if plain_formula(&numerator.nodes) == "1" && divisor == "2" {
            row.push(Kind::Operand, "½");
            return Some(());
        }
        let is_sum = numerator.kinds.iter().any(|kind| matches!(kind, Kind::Operator | Kind::Function));
        let is_product = denominator.kinds.len() > 1 && !divisor.bytes().all(|byte| byte.is_ascii_digit());
        let is_factor = matches!(row.last_kind(), Kind::Operand | Kind::Closing) || self.is_before_factor();
        let follows_slash = matches!(row.nodes.last(), Some(Node::Text(text)) if text.ends_with('/'));
        let mut fraction = Row::default();
        fraction.push_row(numerator, is_sum);
        fraction.push(Kind::Opening, "/");
        fraction.push_row(denominator, is_product);
        // A fraction counts as several symbols, so that another fraction or a root puts it in brackets.
        row.push_row(fraction, is_factor || follows_slash);
        row.kinds.push(Kind::Operand);
        Some(())
    }

    /// Returns whether the next symbol multiplies what was just read, or is its script.
    fn is_before_factor(&self) -> bool {
        let mut ahead = Self { rest: self.rest.trim_start(), depth: self.depth };
        let kind = match ahead.take_character() {
            None | Some('}') => return false,
            Some('\\') => match ahead.take_command() {
                Some("right") => return false,
                command => command.and_then(symbols::of_command).map_or(Kind::Operand, |symbol| symbol.0),
            },
            Some(other) => symbols::kind_of(other),
        };
        matches!(kind, Kind::Opening | Kind::Operand | Kind::Function)
    }
}

/// Returns the text with its formulas in plain characters, for subtitles, labels and the titles of windows.
pub fn plain(text: &str) -> String {
    let of_span = |span| match span {
        Span::Prose(prose) => prose,
        Span::Formula(nodes) => plain_formula(&nodes),
    };
    spans(text).into_iter().map(of_span).collect()
}

fn plain_formula(nodes: &[Node]) -> String {
    let mut line = String::new();
    for (index, node) in nodes.iter().enumerate() {
        match node {
            Node::Text(text) => line.push_str(text),
            Node::Scripts { below, above } => {
                let scripts = plain_script('_', below, symbols::as_subscript)
                    + &plain_script('^', above, symbols::as_superscript);
                line.push_str(&scripts);
                // Without a space, the next letter would pass for a part of the script.
                if scripts.ends_with(|last: char| last.is_alphanumeric())
                    && scripts.contains(['_', '^'])
                    && matches!(nodes.get(index + 1), Some(Node::Text(next)) if next.starts_with(char::is_alphanumeric))
                {
                    line.push(' ');
                }
            }
        }
    }
    line
}

/// Writes a script in Unicode's small characters if it has them all, and otherwise after its mark, as in `T_max`.
fn plain_script(mark: char, nodes: &[Node], small: fn(char) -> Option<char>) -> String {
    let text = plain_formula(nodes);
    let is_in_brackets = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
    match text.chars().map(small).collect::<Option<String>>() {
        Some(small) => small,
        None if is_in_brackets || text.chars().count() == 1 || text.chars().all(char::is_alphanumeric) => {
            format!("{mark}{text}")
        }
        None => format!("{mark}({text})"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_symbol_has_both_of_its_scripts_in_either_order() {
        let text = |text: &str| Node::Text(text.into());
        let scripts = Node::Scripts { below: vec![text("ij")], above: vec![text("(t)")] };
        let expected = [Span::Prose("So ".into()), Span::Formula(vec![text("β"), scripts])];
        assert_eq!(spans(r"So $\beta_{ij}^{(t)}$"), expected);
        assert_eq!(spans(r"So $\beta^{(t)} _ {ij}$"), expected);
        assert_eq!(spans(r"So $\beta_\mathrm{ij}^{(t)}$"), expected);
    }

    #[test]
    fn the_papers_formulas_read_well_in_plain_characters() {
        for (typed, expected) in [
            (r"$o_{ij}(t)$, $\beta$ and $T_{max}$", "oᵢⱼ(t), β and T_max"),
            (r"$x^2$ $$x^{-1}$$ $\beta_{ij}^{(t)}$", "x² x⁻¹ βᵢⱼ^(t)"),
            (r"$o_{ij}(t+1)\ge\frac{1}{2}$", "oᵢⱼ(t + 1) ≥ ½"),
            (r"$q \not\in \mathcal{N}_i^{\rm in}$", "q ∉ Nᵢ^in"),
            (r"$\sum_{k \in N} w_{ik}o_{kq}$", "∑_(k∈N) w_ik o_kq"),
            (r"$\Delta_{\mathcal{C}_q} \to -\infty$", "Δ_(C_q) → −∞"),
            (r"$\max\{0,\Delta t\}\cdot 2\log n$", "max{0, Δt} · 2 log n"),
            (r"$\alpha\,\text{is well-known}$", "α\u{2009}is well-known"),
            (r"$\hat{o}_i := \overline W$", "o\u{302}ᵢ := W\u{304}"),
            (r"\$5 or $\$6$", "$5 or $6"),
        ] {
            assert_eq!(plain(typed), expected);
        }
    }

    #[test]
    fn fractions_and_roots_keep_their_meaning_on_one_line() {
        for (typed, expected) in [
            (r"$\frac{1}{10} \le \frac{a+b}{2n}$", "1/10 ≤ (a + b)/(2n)"),
            (r"$\frac13 x + 2\frac{1}{3} + \frac{a}{b}^2$", "(1/3) x + 2(1/3) + (a/b)²"),
            (r"$\frac{1}{\frac{a}{b}} = 1/\frac{a}{b}$", "1/(a/b) = 1/(a/b)"),
            (r"$\sqrt{n} + \sqrt{n+1} + \sqrt{2}x$", "√n + √(n + 1) + √(2)x"),
        ] {
            assert_eq!(plain(typed), expected);
        }
    }

    #[test]
    fn prices_and_mistakes_stay_as_typed() {
        let prices = ["$", "$$", "$$$$", "costs $5 or $10", "$5-$10", "$ x$", "$x $", "5$ or 6$", "$a\nb$", r"a\b_c"];
        let mistakes = [r"$\nope$", "$x_{i$", "$x}$", "$x_$", "$x_i_j$", r"$\frac{1}$", "${}$", r"$\sqrt[3]{x}$"];
        for typed in prices.into_iter().chain(mistakes) {
            assert_eq!(spans(typed), [Span::Prose(typed.into())]);
        }
        assert_eq!(plain(r"$5 buys $\nope$ and $\beta$"), r"$5 buys $\nope$ and β");
    }

    #[test]
    fn endless_nesting_stays_as_typed() {
        for opening in ["{", "x_{", "^", r"\frac", r"\hat", r"\not", r"\sqrt"] {
            let typed = format!("${}x$", opening.repeat(100_000));
            assert!(plain(&typed) == typed, "{opening}");
        }
    }
}
