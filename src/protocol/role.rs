//! What an agent really is, and what the malicious ones send.

// The compiler must point to every place that a new attack has to visit.
#![deny(clippy::wildcard_enum_match_arm)]

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Stream;
use crate::error::{Result, ensure};
use crate::words;

/// An agent's name, which no other agent of its network has.
pub type Name = Arc<str>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Role {
    #[default]
    Legitimate,
    Malicious(Attack),
}

impl Role {
    pub fn is_legitimate(&self) -> bool {
        matches!(self, Self::Legitimate)
    }

    pub fn attack(&self) -> Option<&Attack> {
        match self {
            Self::Legitimate => None,
            Self::Malicious(attack) => Some(attack),
        }
    }

    /// Returns the round in which a sleeper begins to attack, and none for any other role.
    pub fn waking(&self) -> Option<u32> {
        if let Self::Malicious(Attack::Sleeper(round)) = *self { Some(round) } else { None }
    }

    /// Whether this round's observations of the agent come from the legitimate distribution.
    pub fn looks_legitimate(&self, luck: Stream, round: u32) -> bool {
        self.attack().is_none_or(|attack| !attack.is_active(luck, round))
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Legitimate => out.write_str("honest"),
            Self::Malicious(attack) => write!(out, "a liar ({})", attack.label()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Attack {
    /// The paper's attack: the opposite of the truth about everybody.
    #[default]
    Invert,
    Praise,
    Smear,
    Random,
    /// The liar tells the truth, except that it sends 0 about this agent.
    Frame(Name),
    /// The liar tells the truth, except that it sends 1 about these accomplices.
    Shield(Vec<Name>),
    /// Looks legitimate and tells the truth before this round, and inverts from then on.
    Sleeper(u32),
    /// Inverts in each round with this probability; otherwise looks legitimate and tells the truth.
    Intermittent(f64),
}

/// The agent that a lie is about.
#[derive(Clone, Copy)]
pub struct LieSubject<'a> {
    pub name: &'a str,
    pub identity: Stream,
    /// 1 if it is legitimate, and 0 if not.
    pub truth: f32,
}

impl Attack {
    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Intermittent(probability) => ensure((0.0..=1.0).contains(probability), || {
                format!("The probability of an Intermittent attack must lie in [0, 1], not {probability}.")
            }),
            Self::Invert
            | Self::Praise
            | Self::Smear
            | Self::Random
            | Self::Frame(_)
            | Self::Shield(_)
            | Self::Sleeper(_) => Ok(()),
        }
    }

    /// Whether it attacks in this round. `luck` is the attacker's own stream.
    pub fn is_active(&self, luck: Stream, round: u32) -> bool {
        match *self {
            Self::Sleeper(wakes) => round >= wakes,
            Self::Intermittent(probability) => luck.unit(round) < probability,
            Self::Invert | Self::Praise | Self::Smear | Self::Random | Self::Frame(_) | Self::Shield(_) => true,
        }
    }

    /// The share of rounds in which it attacks, in the long run.
    pub fn activity(&self) -> f64 {
        match *self {
            Self::Intermittent(probability) => probability,
            Self::Invert
            | Self::Praise
            | Self::Smear
            | Self::Random
            | Self::Frame(_)
            | Self::Shield(_)
            | Self::Sleeper(_) => 1.0,
        }
    }

    /// Whether the hints about it are drawn in the same way in every round, as the paper's bounds need.
    pub fn keeps_one_distribution(&self) -> bool {
        match *self {
            Self::Sleeper(wakes) => wakes == 0,
            Self::Invert
            | Self::Praise
            | Self::Smear
            | Self::Random
            | Self::Frame(_)
            | Self::Shield(_)
            | Self::Intermittent(_) => true,
        }
    }

    /// Whether its looks or its message depend on the round.
    pub fn varies(&self) -> bool {
        match self {
            Self::Random | Self::Sleeper(_) | Self::Intermittent(_) => true,
            Self::Invert | Self::Praise | Self::Smear | Self::Frame(_) | Self::Shield(_) => false,
        }
    }

    /// What it sends about `subject`. `luck` is the attacker's own stream.
    pub fn says(&self, luck: Stream, round: u32, subject: LieSubject<'_>) -> f32 {
        let LieSubject { name, identity, truth } = subject;
        match self {
            Self::Praise => 1.0,
            Self::Smear => 0.0,
            Self::Random => luck.with(identity).with(Stream::new(0)).unit(round) as f32,
            Self::Frame(victim) if **victim == *name => 0.0,
            Self::Shield(accomplices) if accomplices.iter().any(|accomplice| **accomplice == *name) => 1.0,
            Self::Invert => 1.0 - truth,
            Self::Sleeper(_) | Self::Intermittent(_) if self.is_active(luck, round) => 1.0 - truth,
            Self::Frame(_) | Self::Shield(_) | Self::Sleeper(_) | Self::Intermittent(_) => truth,
        }
    }

    /// The agents that it singles out.
    pub fn targets(&self) -> &[Name] {
        match self {
            Self::Frame(victim) => std::slice::from_ref(victim),
            Self::Shield(accomplices) => accomplices,
            Self::Invert | Self::Praise | Self::Smear | Self::Random | Self::Sleeper(_) | Self::Intermittent(_) => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [Name] {
        match self {
            Self::Frame(victim) => std::slice::from_mut(victim),
            Self::Shield(accomplices) => accomplices,
            Self::Invert | Self::Praise | Self::Smear | Self::Random | Self::Sleeper(_) | Self::Intermittent(_) => {
                &mut []
            }
        }
    }

    pub fn label(&self) -> &'static str {
        match self {
            Self::Invert => "Invert",
            Self::Praise => "Praise",
            Self::Smear => "Smear",
            Self::Random => "Random",
            Self::Frame(_) => "Frame",
            Self::Shield(_) => "Shield",
            Self::Sleeper(_) => "Sleeper",
            Self::Intermittent(_) => "Intermittent",
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Invert => "Says the opposite of the truth about everybody.".into(),
            Self::Praise => "Says that everybody can be trusted.".into(),
            Self::Smear => "Says that nobody can be trusted.".into(),
            Self::Random => "Sends fresh random opinions every round.".into(),
            Self::Frame(victim) => format!("Tells the truth, except that it accuses {}.", words::short(victim)),
            Self::Shield(names) => format!("Tells the truth, except that it vouches for {}.", words::list(names, 4)),
            Self::Sleeper(round) => format!("Looks and acts honest until round {round}, then inverts."),
            Self::Intermittent(probability) => {
                format!("Inverts in {:.0}% of rounds, and looks honest in the rest.", probability * 100.0)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_attack_says_what_it_promises() {
        let says = |attack: Attack, round| {
            [("a", 1.0), ("b", 1.0), ("m", 0.0), ("n", 0.0)].map(|(name, truth)| {
                attack.says(Stream::new(3), round, LieSubject { name, identity: Stream::named(name), truth })
            })
        };
        assert_eq!(says(Attack::Invert, 0), [0.0, 0.0, 1.0, 1.0]);
        assert_eq!(says(Attack::Praise, 0), [1.0; 4]);
        assert_eq!(says(Attack::Smear, 0), [0.0; 4]);
        assert_eq!(says(Attack::Frame("b".into()), 0), [1.0, 0.0, 0.0, 0.0]);
        assert_eq!(says(Attack::Shield(vec!["n".into()]), 0), [1.0, 1.0, 0.0, 1.0]);
        assert_eq!(says(Attack::Sleeper(5), 4), [1.0, 1.0, 0.0, 0.0]);
        assert_eq!(says(Attack::Sleeper(5), 5), [0.0, 0.0, 1.0, 1.0]);
        assert_ne!(says(Attack::Random, 1), says(Attack::Random, 2));
        let attacks = (0..4000).filter(|&round| says(Attack::Intermittent(0.25), round)[0] == 0.0).count();
        assert!((900..1100).contains(&attacks), "{attacks}");
    }
}
