//! The radio as a scene file gives it: the settings, and the ranges and routes that the agents begin with.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserializer, MapAccess};
use serde::{Deserialize, Serialize};

use super::route::Route;
use crate::error::{Result, ensure};
use crate::protocol::Name;
use crate::words::quoted;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Radio {
    /// The range of an agent that has none of its own.
    pub range: f64,
    /// How far an agent goes in a round.
    pub speed: f64,
    /// Whether an agent keeps its evidence on a sender that has gone out of range.
    pub remember: bool,
    #[serde(deserialize_with = "by_name")]
    pub ranges: BTreeMap<Name, f64>,
    #[serde(deserialize_with = "by_name")]
    pub routes: BTreeMap<Name, Route>,
}

/// Equality is total, because a valid radio has no NaN. With `Eq`, an `Arc` skips comparing a radio with itself.
impl Eq for Radio {}

impl Default for Radio {
    fn default() -> Self {
        Self { range: 200.0, speed: 10.0, remember: true, ranges: BTreeMap::new(), routes: BTreeMap::new() }
    }
}

impl Radio {
    pub fn validate(&self) -> Result<()> {
        check_amount(self.range, || "The radio's range".into())?;
        check_amount(self.speed, || "The radio's speed".into())?;
        for (name, &range) in &self.ranges {
            Self::check_range(name, range)?;
        }
        for (name, route) in &self.routes {
            route.validate(name)?;
        }
        Ok(())
    }

    pub fn check_range(agent: &str, range: f64) -> Result<()> {
        check_amount(range, || format!("The range of {}", quoted(agent)))
    }

    /// Gives an agent the range and the route that `other` lists for it, unless this radio has a route for it.
    pub fn list_as_in(&mut self, other: &Self, agent: &Name) {
        if !self.routes.contains_key(agent) {
            self.ranges.extend(other.ranges.get(agent).map(|&range| (agent.clone(), range)));
            self.routes.extend(other.routes.get(agent).map(|route| (agent.clone(), route.clone())));
        }
    }

    /// Takes on each setting of `after` that has changed from `before`, and that this radio had shared with `before`.
    pub fn follow_shared(&mut self, before: &Self, after: &Self) {
        // Ranges and routes belong to the agents, as links do, so they are never passed on.
        let Self { range, speed, remember, ranges: _, routes: _ } = self;
        if *range == before.range {
            *range = after.range;
        }
        if *speed == before.speed {
            *speed = after.speed;
        }
        if *remember == before.remember {
            *remember = after.remember;
        }
    }
}

fn check_amount(amount: f64, what: impl FnOnce() -> String) -> Result<()> {
    ensure(amount.is_finite() && amount >= 0.0, || {
        format!("{} must be a finite number from 0 up, not {amount}.", what())
    })
}

/// Reads ranges or routes. The default parser would not say whose is at fault, nor notice one that is given twice.
fn by_name<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<BTreeMap<Name, T>, D::Error> {
    struct Entries<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Entries<T> {
        type Value = BTreeMap<Name, T>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("an entry for each name")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut values = BTreeMap::new();
            while let Some(name) = entries.next_key::<Name>()? {
                let refusal = |cause| de::Error::custom(format!("In the radio's entry for {}: {cause}", quoted(&name)));
                let value = entries.next_value().map_err(|error| refusal(error.to_string()))?;
                if values.insert(name.clone(), value).is_some() {
                    return Err(refusal("It is given twice".into()));
                }
            }
            Ok(values)
        }
    }
    from.deserialize_map(Entries(PhantomData))
}
