//! An agent's luck, the random numbers drawn for it, depends on its name. So a renamed agent keeps its original name
//! for that purpose, as its "luck name".

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, ensure};
use crate::protocol::Name;
use crate::words::quoted;

type Names = BTreeMap<Name, Name>;

/// For each renamed agent, the name that decides its random numbers and its position in every sum.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Names", into = "Names")]
pub struct LuckNames {
    by_name: Arc<Names>,
    by_luck_name: Arc<Names>,
}

impl LuckNames {
    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// Returns the name that decides this agent's luck. No two agents share one: a newcomer that takes a renamed
    /// agent's old name gets luck of its own.
    pub fn of(&self, name: &Name) -> Name {
        if let Some(kept) = self.by_name.get(name) {
            return kept.clone();
        }
        let mut luck_name = name.clone();
        while self.by_luck_name.contains_key(&luck_name) {
            // Nobody types a NUL character, so the result cannot be another agent's name.
            luck_name = format!("{luck_name}\u{0}").into();
        }
        luck_name
    }

    pub(super) fn rename(&mut self, old: &Name, new: &Name) {
        let kept = self.of(old);
        let by_name = Arc::make_mut(&mut self.by_name);
        by_name.remove(old);
        if kept == *new {
            by_name.remove(new);
        } else {
            by_name.insert(new.clone(), kept);
        }
        self.by_luck_name = Arc::new(inverse(by_name));
    }
}

fn inverse(names: &Names) -> Names {
    names.iter().map(|(name, luck_name)| (luck_name.clone(), name.clone())).collect()
}

impl TryFrom<Names> for LuckNames {
    type Error = Error;

    fn try_from(by_name: Names) -> Result<Self> {
        let by_luck_name = inverse(&by_name);
        for (name, luck_name) in &by_name {
            let other = &by_luck_name[luck_name];
            ensure(other == name, || {
                format!("{} and {} cannot both have the luck of {}", quoted(name), quoted(other), quoted(luck_name))
            })?;
        }
        Ok(Self { by_name: Arc::new(by_name), by_luck_name: Arc::new(by_luck_name) })
    }
}

impl From<LuckNames> for Names {
    fn from(names: LuckNames) -> Self {
        Arc::unwrap_or_clone(names.by_name)
    }
}
