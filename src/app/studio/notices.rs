//! Short messages above the canvas, some of them with a way back.

use super::Studio;
use crate::app::command::Command;
use crate::error::Error;
use crate::scene::Revision;

/// How long a notice stays, in seconds, unless it waits to be dismissed.
const TO_READ: f64 = 6.0;
const TO_DECIDE: f64 = 15.0;
const MOST_SHOWN: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WayBack {
    /// Takes back the change that led to this revision.
    Undo(Revision),
    /// Returns to the work that was put aside under this key.
    BringBack(u64),
}

impl WayBack {
    pub fn label(self) -> &'static str {
        match self {
            Self::Undo(_) => "Undo",
            Self::BringBack(_) => "Bring back",
        }
    }
}

pub struct Notice {
    pub text: String,
    /// None for an error or a warning, which stays until it is dismissed.
    pub until: Option<f64>,
    pub way_back: Option<WayBack>,
}

impl Studio {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.post(text.into(), Some(TO_READ), None);
    }

    pub fn offer(&mut self, text: String, way_back: WayBack) {
        self.post(text, Some(TO_DECIDE), Some(way_back));
    }

    pub fn warn(&mut self, text: String) {
        self.post(text, None, None);
    }

    pub fn report(&mut self, error: &Error) {
        self.warn(error.to_string());
    }

    fn post(&mut self, text: String, seconds: Option<f64>, way_back: Option<WayBack>) {
        self.notices.retain(|other| other.text != text);
        if self.notices.len() >= MOST_SHOWN {
            // A warning makes way only where nothing else can.
            let oldest_passing = self.notices.iter().position(|notice| notice.until.is_some());
            self.notices.remove(oldest_passing.unwrap_or(0));
        }
        self.notices.push(Notice { text, until: seconds.map(|seconds| self.now + seconds), way_back });
        if let Some(seconds) = seconds {
            self.workers.wake_after(seconds + 0.1);
        }
    }

    pub(super) fn drop_stale_notices(&mut self) {
        self.notices.retain(|notice| {
            let leads_somewhere = match notice.way_back {
                Some(WayBack::Undo(revision)) => revision == self.document.revision(),
                Some(WayBack::BringBack(key)) => self.set_aside.iter().any(|work| work.key == key),
                None => true,
            };
            leads_somewhere && notice.until.is_none_or(|until| self.now < until)
        });
    }

    pub fn go_back(&mut self, way_back: WayBack) {
        match way_back {
            WayBack::Undo(_) => self.run(Command::Undo),
            WayBack::BringBack(key) => self.bring_back(key),
        }
    }
}
