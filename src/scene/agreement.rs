//! The settings of the task in which agents agree on a value.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{self, Deserializer, MapAccess};
use serde::{Deserialize, Serialize};

use super::Setup;
use crate::error::{Error, Result, ensure};
use crate::protocol::Name;
use crate::protocol::agreement::{VALUES, drawn_reading};
use crate::words::quoted;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Agreement {
    /// The agents' readings, by name. An agent that is not listed gets a random reading.
    #[serde(deserialize_with = "read_readings")]
    pub readings: BTreeMap<Name, f64>,
    /// What every liar says.
    #[serde(deserialize_with = "read_claim")]
    pub claim: f64,
    pub start: u32,
    /// How many values W-MSR drops at either end.
    pub trim: u32,
}

impl Default for Agreement {
    fn default() -> Self {
        Self { readings: BTreeMap::new(), claim: 100.0, start: 0, trim: 1 }
    }
}

const CLAIM: &str = "The claim";

fn reading_of(name: &str) -> String {
    format!("The reading of {}", quoted(name))
}

fn must_be_a_value(what: &str) -> String {
    format!("{what} must be a number from {} to {}", VALUES.start(), VALUES.end())
}

impl Agreement {
    pub fn first_round(&self) -> u32 {
        self.start.max(1)
    }

    pub fn reading(&self, name: &Name, setup: &Setup) -> f64 {
        self.readings.get(name).copied().unwrap_or_else(|| drawn_reading(setup.luck_of(setup.identity(name))))
    }

    pub fn validate(&self) -> Result<()> {
        let check = |value: f64, what: &dyn Fn() -> String| {
            ensure(VALUES.contains(&value), || format!("{}, not {value}.", must_be_a_value(&what())))
        };
        for (name, &reading) in &self.readings {
            check(reading, &|| reading_of(name))?;
        }
        check(self.claim, &|| CLAIM.into())?;
        Setup::check_round(self.start)
    }

    /// Parses a number that the user has typed, and makes it the reading of `agent`, or the claim if `agent` is `None`.
    pub fn set_typed(&mut self, agent: Option<&Name>, typed: &str) -> Result<()> {
        let what = agent.map_or(CLAIM.into(), |name| reading_of(name));
        let value = crate::files::table::parse_number(typed.trim()).filter(|value| VALUES.contains(value));
        let value = value.ok_or_else(|| Error::new(format!("{}, not {}.", must_be_a_value(&what), quoted(typed))))?;
        match agent {
            Some(name) => drop(self.readings.insert(name.clone(), value)),
            None => self.claim = value,
        }
        Ok(())
    }
}

/// Reads the readings by name. The default parser would not say whose reading is not a number, nor notice a reading
/// that is given twice.
fn read_readings<'de, D: Deserializer<'de>>(from: D) -> Result<BTreeMap<Name, f64>, D::Error> {
    struct Readings;
    impl<'de> de::Visitor<'de> for Readings {
        type Value = BTreeMap<Name, f64>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("readings by name")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut readings = BTreeMap::new();
            while let Some(name) = entries.next_key::<Name>()? {
                let value = entries.next_value().map_err(|_| de::Error::custom(must_be_a_value(&reading_of(&name))))?;
                if readings.insert(name.clone(), value).is_some() {
                    return Err(de::Error::custom(format!("{} is given twice", reading_of(&name))));
                }
            }
            Ok(readings)
        }
    }
    from.deserialize_map(Readings)
}

fn read_claim<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
    f64::deserialize(from).map_err(|_| de::Error::custom(must_be_a_value(CLAIM)))
}
