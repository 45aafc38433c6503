//! What a sweep can vary, and how each value is put into a scene or into the recipe of a network.

use std::sync::Arc;

use strum::VariantArray;

use super::NamedWorld;
use crate::error::{Result, ensure};
use crate::limits::MAX_ROUNDS;
use crate::network::{Agent, Edit, Network, Recipe};
use crate::protocol::{Attack, Distribution, EvidenceRule, ObservationModel, Role};
use crate::scene::{Event, Rules, Setup};
use crate::words::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Parameter {
    /// The distance of both kinds' mean α from ½. The distributions keep the width that they have in the paper.
    Gap,
    ShareKept,
    BarWidth,
    Waking,
    AttackChance,
    InitialOpinion,
    Attach,
    Malicious,
    Legitimate,
}

impl Parameter {
    pub fn label(self) -> &'static str {
        match self {
            Self::Gap => "Distance of mean hint from ½",
            Self::ShareKept => "Share of evidence kept (λ)",
            Self::BarWidth => "Width of the first bar (ξ)",
            Self::Waking => "Round in which a sleeper wakes",
            Self::AttackChance => "Share of rounds with an attack",
            Self::InitialOpinion => "Initial opinion",
            Self::Attach => "Attach",
            Self::Malicious => "Liars",
            Self::Legitimate => "Honest agents",
        }
    }

    pub(super) fn title(self) -> String {
        format!("Sweep: {}", self.label())
    }

    /// Returns whether it is swept in the user's scenes. The others are swept in generated networks.
    pub fn is_of_scene(self) -> bool {
        !matches!(self, Self::Attach | Self::Malicious | Self::Legitimate)
    }

    /// Returns a sentence on what a sweep does to worlds that lack this parameter, if any can.
    pub fn scope(self) -> Option<&'static str> {
        match self {
            Self::ShareKept => Some("Worlds whose evidence fades get each value. If there is none, all let it fade."),
            Self::BarWidth => Some("Worlds that compare senders get each value. If there is none, all compare them."),
            Self::Waking => Some("Every sleeper gets each value. If there is none, every liar becomes one."),
            Self::AttackChance => {
                Some("Every intermittent liar gets each value. If there is none, every liar becomes one.")
            }
            Self::Gap | Self::InitialOpinion | Self::Attach | Self::Malicious | Self::Legitimate => None,
        }
    }

    pub fn usual_values(self) -> &'static [f64] {
        match self {
            Self::Gap => &[0.025, 0.05, 0.1, 0.2],
            Self::ShareKept => &[0.95, 0.96, 0.97, 0.98, 0.99, 1.0],
            Self::BarWidth => &[0.04, 0.08, 0.12, 0.16, 0.2],
            Self::Waking => &[50.0, 100.0, 200.0, 300.0, 400.0],
            Self::AttackChance => &[0.2, 0.4, 0.6, 0.8, 1.0],
            Self::InitialOpinion => &[0.0, 0.5, 1.0],
            Self::Attach => &[0.05, 0.1, 0.2, 0.4, 0.8],
            Self::Malicious => &[15.0, 30.0, 60.0, 120.0, 240.0],
            Self::Legitimate => &[10.0, 20.0, 40.0, 80.0],
        }
    }

    /// Returns the values from the least up, each once.
    pub(super) fn in_order(values: &[f64]) -> Result<Vec<f64>> {
        let mut values = values.to_vec();
        values.sort_by(f64::total_cmp);
        values.dedup();
        ensure((1..=8).contains(&values.len()), || "A sweep takes from 1 to 8 values.")?;
        Ok(values)
    }

    pub(super) fn label_of(self, value: f64) -> String {
        match self {
            Self::Gap => format!("½ ± {value}"),
            Self::ShareKept => format!("λ = {value}"),
            Self::BarWidth => format!("ξ = {value}"),
            Self::Waking => format!("waking in round {value}"),
            Self::AttackChance => format!("attack share {value}"),
            Self::InitialOpinion => format!("initial opinion {value}"),
            Self::Attach => format!("attach {value}"),
            Self::Malicious => count(value as usize, "liar"),
            Self::Legitimate => count(value as usize, "honest agent"),
        }
    }

    /// Like [`Self::label_of`], in the paper's terms.
    pub(super) fn label_in_report(self, value: f64) -> String {
        match self {
            Self::Malicious => format!("{value} malicious"),
            Self::Legitimate => format!("{value} legitimate"),
            _ => self.label_of(value),
        }
    }

    /// Returns the world's name without the value of this parameter, which a sweep makes untrue. A world that is named
    /// after its rule has that value from [`EvidenceRule::phrase`].
    pub(super) fn name_of_world(self, world: &NamedWorld) -> String {
        match (self, world.scene.setup.rules.evidence_rule) {
            (Self::ShareKept, EvidenceRule::Forgetting(own)) | (Self::BarWidth, EvidenceRule::Relative(own)) => {
                world.name.replace(&format!(", {}", self.label_of(own)), "")
            }
            _ => world.name.clone(),
        }
    }

    pub(super) fn set_in_recipe(self, recipe: Recipe, value: f64) -> Result<Recipe> {
        let agents = || whole_number(value, "number of agents").map(|agents| agents as usize);
        Ok(match self {
            Self::Attach => Recipe { attach: value, ..recipe },
            Self::Malicious => Recipe { malicious: agents()?, ..recipe },
            Self::Legitimate => Recipe { legitimate: agents()?, ..recipe },
            _ => recipe,
        })
    }

    /// Returns whether the setup has the rule or the attack of which this is the parameter.
    pub(super) fn is_found_in(self, setup: &Setup) -> bool {
        let later_roles = setup.events.iter().filter_map(|event| match &event.edit {
            Edit::AddAgent(Agent { role, .. }) | Edit::SetRole(_, role) => Some(role),
            _ => None,
        });
        let mut attacks = setup.start.agents().map(|agent| &agent.role).chain(later_roles).filter_map(Role::attack);
        match self {
            Self::ShareKept => matches!(setup.rules.evidence_rule, EvidenceRule::Forgetting(_)),
            Self::BarWidth => matches!(setup.rules.evidence_rule, EvidenceRule::Relative(_)),
            Self::Waking => attacks.any(|attack| matches!(attack, Attack::Sleeper(_))),
            Self::AttackChance => attacks.any(|attack| matches!(attack, Attack::Intermittent(_))),
            Self::Gap | Self::InitialOpinion | Self::Attach | Self::Malicious | Self::Legitimate => true,
        }
    }

    /// Returns the setup with this value. Unless it `is_imposed`, another rule or attack stays as it is.
    pub(super) fn set_in(self, setup: &Setup, value: f64, is_imposed: bool) -> Result<Setup> {
        let mut setup = setup.clone();
        let with_rule = |mut setup: Setup, rule: EvidenceRule| {
            rule.validate()?;
            if is_imposed || rule.is_same_kind_as(setup.rules.evidence_rule) {
                setup.rules.evidence_rule = rule;
            }
            Ok(setup)
        };
        match self {
            Self::ShareKept => return with_rule(setup, EvidenceRule::Forgetting(value)),
            Self::BarWidth => return with_rule(setup, EvidenceRule::Relative(value)),
            Self::Waking => return with_attack(setup, &Attack::Sleeper(whole_number(value, "round")?), is_imposed),
            Self::AttackChance => return with_attack(setup, &Attack::Intermittent(value), is_imposed),
            Self::Gap => {
                ensure((0.0..=0.3).contains(&value), || "The distance from ½ must lie in [0, 0.3].")?;
                let around = |mean: f64| Distribution::Uniform((mean - 0.2).max(0.0), (mean + 0.2).min(1.0));
                setup.rules.observations =
                    ObservationModel { legitimate: around(0.5 + value), malicious: around(0.5 - value) };
            }
            Self::InitialOpinion => {
                Rules::check_initial_opinion(value as f32)?;
                setup.rules.initial_opinion = value as f32;
            }
            Self::Attach | Self::Malicious | Self::Legitimate => {}
        }
        Ok(setup)
    }
}

fn whole_number(value: f64, what: &str) -> Result<u32> {
    ensure((0.0..=MAX_ROUNDS.into()).contains(&value) && value.fract() == 0.0, || format!("{value} is no {what}."))?;
    Ok(value as u32)
}

fn with_attack(mut setup: Setup, attack: &Attack, is_imposed: bool) -> Result<Setup> {
    attack.validate()?;
    let change = |role: &mut Role| {
        if let Role::Malicious(own) = role
            && (is_imposed || std::mem::discriminant(own) == std::mem::discriminant(attack))
        {
            own.clone_from(attack);
        }
    };
    let mut agents: Vec<Agent> = setup.start.agents().cloned().collect();
    for agent in &mut agents {
        change(&mut agent.role);
    }
    setup.start = Arc::new(Network::from_names(agents, &setup.start.named_links().collect::<Vec<_>>())?);
    let mut events = setup.events.to_vec();
    for event in &mut events {
        let Event { edit, .. } = Arc::make_mut(event);
        if let Edit::AddAgent(Agent { role, .. }) | Edit::SetRole(_, role) = edit {
            change(role);
        }
    }
    setup.events = events.into();
    setup.reconcile();
    Ok(setup)
}
