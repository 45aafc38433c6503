//! The one kind of error that users read: a cause, and where it lies.

use std::fmt;
use std::path::Path;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
}

impl Error {
    pub fn new(cause: impl ToString) -> Self {
        Self { file: None, line: None, cause: cause.to_string() }
    }

    pub fn at(line: usize, cause: impl ToString) -> Self {
        Self::new(cause).on_line(Some(line))
    }

    /// Names the line, unless a more exact one is known already.
    pub fn on_line(mut self, line: Option<usize>) -> Self {
        self.line = self.line.or(line);
        self
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, path: &Path) -> Self {
        self.file.get_or_insert_with(|| path.display().to_string());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(out, "{file}, line {line}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, Some(line)) => write!(out, "line {line}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(error)
    }
}

/// Goes through every one of `outcomes`, even after a failure, and fails with their first causes.
pub fn all_of(outcomes: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    const MOST_CAUSES: usize = 4;
    let mut causes: Vec<_> = outcomes.into_iter().filter_map(Result::err).map(|error| error.to_string()).collect();
    if causes.len() > MOST_CAUSES {
        let others = causes.split_off(MOST_CAUSES - 1).len();
        causes.push(format!("{others} more files failed."));
    }
    ensure(causes.is_empty(), || causes.join("\n"))
}

/// Refuses with `cause` unless `condition` holds.
pub fn ensure<C: ToString>(condition: bool, cause: impl FnOnce() -> C) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::new(cause())) }
}
