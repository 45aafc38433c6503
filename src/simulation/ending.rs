//! How a run ends, in plain words.

use super::RoundState;
use crate::analysis::Forecast;
use crate::network::AgentIndex;
use crate::protocol::Name;
use crate::words::{count, grouped, list};

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// No opinion is wrong from this round on, as far as the run was followed.
    Learned(u32),
    /// All was learned from this round, which is before the last edit, and that edit made no opinion wrong.
    StaysLearned(u32),
    /// All was learned before the last edit, which then made some opinions wrong until this round.
    LearnedAgain(u32),
    /// Opinions of these agents have no guarantee, and are still wrong long after the last edit.
    Never {
        subjects: Vec<Name>,
        /// Whether they are all liars whom everybody trusts.
        fool_everybody: bool,
    },
    /// The run was followed only this far.
    Open { round: u32, wrong: u32 },
}

impl Ending {
    /// Returns the ending of a run that has not learned everything, although it has had all the time that it should
    /// need.
    pub(super) fn of_unlearned(state: &RoundState, forecast: &Forecast) -> Self {
        let network = state.network();
        let stays_wrong = |&subject: &AgentIndex| {
            network.legitimate().any(|agent| state.is_wrong(agent, subject) && !forecast.is_guaranteed(agent, subject))
        };
        let subjects: Vec<AgentIndex> = forecast.subjects_at_risk().filter(stays_wrong).collect();
        // Where verdicts keep changing, no opinion is sure to stay wrong.
        if subjects.is_empty() || !forecast.assumptions.verdicts_settle() {
            return Self::Open { round: state.round, wrong: state.metrics.wrong };
        }
        let fools_everybody = |&subject: &AgentIndex| {
            !network.is_legitimate(subject) && state.misjudged_by(subject) as usize == state.legitimate_count()
        };
        Self::Never {
            fool_everybody: subjects.iter().all(fools_everybody),
            subjects: network.names(&subjects).cloned().collect(),
        }
    }

    pub fn is_good(&self) -> bool {
        self.right_from().is_some() || matches!(self, Self::Open { wrong: 0, .. })
    }

    /// Returns the round from which all is learned, if it is.
    pub fn right_from(&self) -> Option<u32> {
        match *self {
            Self::Learned(round) | Self::StaysLearned(round) | Self::LearnedAgain(round) => Some(round),
            Self::Never { .. } | Self::Open { .. } => None,
        }
    }

    /// Returns this ending without what it says of the run's last edit.
    pub fn regardless_of_last_edit(self) -> Self {
        self.right_from().map_or(self, Self::Learned)
    }

    pub fn sentence(&self) -> String {
        match self {
            Self::Learned(round) => format!("All learned from round {}", grouped(round)),
            Self::StaysLearned(round) => format!("All learned from round {}, and stays so", grouped(round)),
            Self::LearnedAgain(round) => format!("Unsettled, and all learned again from round {}", grouped(round)),
            Self::Never { subjects, fool_everybody } if subjects.len() > 3 => match fool_everybody {
                true => format!("{} are never found out", count(subjects.len(), "liar")),
                false => format!("Some never learn about {}", count(subjects.len(), "agent")),
            },
            Self::Never { subjects, fool_everybody: true } => {
                format!("{} {} never found out", list(subjects, 3), if subjects.len() == 1 { "is" } else { "are" })
            }
            Self::Never { subjects, .. } => format!("Some never learn about {}", list(subjects, 3)),
            Self::Open { round, wrong: 0 } => format!("Nothing is wrong in round {}", grouped(round)),
            Self::Open { round, wrong } => {
                format!("{} still wrong in round {}", count(*wrong as usize, "opinion"), grouped(round))
            }
        }
    }

    /// Returns a sentence that contrasts this ending with `present`, such as "All learned from round 38, instead of
    /// never".
    pub fn instead_of(&self, present: &Self) -> String {
        let sentence = self.sentence();
        match (self, present) {
            (Self::StaysLearned(_) | Self::LearnedAgain(_), _) => sentence,
            _ if self == present => format!("{sentence}, just as without this"),
            (Self::Learned(_), Self::Learned(round)) => format!("{sentence}, instead of {}", grouped(round)),
            (Self::Learned(_), Self::Never { .. }) => format!("{sentence}, instead of never"),
            (Self::Open { round, .. }, Self::Open { round: then, wrong }) if round == then => {
                format!("{sentence}, instead of {}", grouped(wrong))
            }
            (_, Self::Learned(round)) => format!("{sentence}, instead of all learned from round {}", grouped(round)),
            _ => format!("{sentence}. Without this: {}", present.sentence()),
        }
    }
}
