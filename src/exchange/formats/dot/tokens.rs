//! The words and marks of the DOT language.

use crate::error::{Error, Result};
use crate::words::quoted;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Token {
    Id(String),
    /// The text inside `<…>`.
    Html(String),
    Keyword(&'static str),
    /// True for `->`, false for `--`.
    Edge(bool),
    Mark(char),
    #[default]
    End,
}

impl std::fmt::Display for Token {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&match self {
            Self::Id(text) | Self::Html(text) => quoted(text),
            Self::Keyword(word) => quoted(word),
            Self::Edge(directed) => quoted(if *directed { "->" } else { "--" }),
            Self::Mark(mark) => quoted(&mark.to_string()),
            Self::End => "the end of the file".into(),
        })
    }
}

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Default)]
pub struct Tokens<'a> {
    pub rest: &'a str,
    /// The comments that have been passed over.
    pub comments: Vec<&'a str>,
}

impl Tokens<'_> {
    fn skip_space(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            let (comment, rest) = if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.split_once('\n').unwrap_or((self.rest, ""))
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                comment.split_once("*/").ok_or_else(|| Error::new("A comment opens and never closes."))?
            } else {
                return Ok(());
            };
            self.comments.push(comment);
            self.rest = rest;
        }
    }

    fn take(&mut self, bytes: usize) -> &str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    pub fn read(&mut self) -> Result<Token> {
        self.skip_space()?;
        let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace());
        let Some(first) = self.rest.chars().next() else { return Ok(Token::End) };
        Ok(match first {
            '"' => Token::Id(self.joined_strings()?),
            '<' => self.html()?,
            '-' if self.rest[1..].starts_with(['>', '-']) => Token::Edge(self.take(2) == "->"),
            '-' | '.' | '0'..='9' => {
                let end =
                    self.rest[1..].find(|c: char| !c.is_ascii_digit() && c != '.').map_or(self.rest.len(), |it| it + 1);
                if self.rest[end..].starts_with(is_letter) {
                    // Graphviz splits such a word in two, with a warning.
                    return Err(Error::new("A name that begins with a digit must be in quotes."));
                }
                Token::Id(self.take(end).into())
            }
            _ if is_letter(first) => {
                let word = self.take(self.rest.find(|c| !is_letter(c)).unwrap_or(self.rest.len()));
                let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
                keyword.map_or_else(|| Token::Id(word.into()), Token::Keyword)
            }
            _ => {
                self.take(first.len_utf8());
                Token::Mark(first)
            }
        })
    }

    /// Reads a quoted string, and joins to it any that follow after a plus sign, as in `"a" + "b"`.
    fn joined_strings(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            let mut characters =
                self.rest.strip_prefix('"').ok_or_else(|| Error::new("Only a quote can follow +."))?.chars();
            let mut next = || characters.next().ok_or_else(|| Error::new("A quote opens and never closes."));
            loop {
                match next()? {
                    '"' => break,
                    '\\' => match next()? {
                        '"' => text.push('"'),
                        '\n' => {}
                        other => text.extend(['\\', other]),
                    },
                    other => text.push(other),
                }
            }
            self.rest = characters.as_str();
            self.skip_space()?;
            let Some(rest) = self.rest.strip_prefix('+') else { return Ok(text) };
            self.rest = rest;
            self.skip_space()?;
        }
    }

    fn html(&mut self) -> Result<Token> {
        let mut depth = 0usize;
        for (end, byte) in self.rest.bytes().enumerate() {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            if depth == 0 {
                return Ok(Token::Html(self.take(end + 1)[1..end].into()));
            }
        }
        Err(Error::new("A < opens and never closes."))
    }
}
