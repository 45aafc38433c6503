//! Judges an attempt at a puzzle.

use std::collections::HashSet;

use crate::limits::MAX_ROUNDS;
use crate::network::{Edit, Network};
use crate::pausable::pause;
use crate::progress::Progress;
use crate::protocol::{Name, Role};
use crate::scene::{Allowed, Goal, Puzzle, Setup};
use crate::simulation::{Simulation, learned_from};
use crate::words::{count, grouped, short};

/// A run is watched for this many rounds after its last edit.
const WATCHED_ROUNDS: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Open,
    Solved,
    /// The attempt breaks one of the puzzle's conditions, such as its budget.
    Foul,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PuzzleStanding {
    pub outcome: Outcome,
    pub edits_used: usize,
    pub reason: String,
}

/// How many edits of each kind an attempt has taken.
#[derive(Default)]
struct EditCounts {
    links: usize,
    cuts: usize,
    /// The agents that were moved. Each counts once, so that its place can be corrected.
    moved: HashSet<Name>,
    /// The liars that were given another attack, each once.
    changed_liars: HashSet<Name>,
    others: usize,
}

impl EditCounts {
    /// Every edit counts, even one that a later round reverses: it has had its effect on the run by then.
    fn on(given: &Setup, attempt: &Setup) -> Self {
        let links = |network: &Network| network.named_links().collect::<HashSet<_>>();
        let before = links(&given.start);
        let after = links(&attempt.start);
        let mut counts = Self {
            links: after.difference(&before).count(),
            cuts: before.difference(&after).count(),
            moved: HashSet::new(),
            changed_liars: HashSet::new(),
            others: usize::from(!given.start.agents().eq(attempt.start.agents())),
        };
        let is_given_liar = |name| given.start.find(name).is_some_and(|agent| !given.start.is_legitimate(agent));
        for event in attempt.active_events() {
            match &event.edit {
                Edit::AddLink(..) => counts.links += 1,
                Edit::RemoveLink(..) => counts.cuts += 1,
                Edit::SetRoute(name, _) => {
                    counts.moved.insert(name.clone());
                }
                Edit::SetRole(name, Role::Malicious(_)) if is_given_liar(name) => {
                    counts.changed_liars.insert(name.clone());
                }
                Edit::AddAgent(_) | Edit::RemoveAgent(_) | Edit::SetRole(..) | Edit::SetRange(..) => counts.others += 1,
            }
        }
        counts
    }
}

/// Compares `attempt` with the puzzle as it was `given`.
pub async fn judge(puzzle: &Puzzle, given: &Setup, attempt: &Setup) -> PuzzleStanding {
    let network = attempt.drawn_network_at(MAX_ROUNDS);
    let counts = EditCounts::on(given, attempt);
    let (edits_used, noun) = match puzzle.allowed {
        Allowed::Cuts => (counts.cuts, "cut"),
        Allowed::Links => (counts.links, "new link"),
        Allowed::Moves => (counts.moved.len(), "moved robot"),
        Allowed::Attacks => (counts.changed_liars.len(), "changed liar"),
    };
    let all_edits = counts.cuts + counts.links + counts.moved.len() + counts.changed_liars.len() + counts.others;
    let (outcome, reason) = if !attempt.rules.give_same_opinions_as(&given.rules) {
        (Outcome::Foul, "The run's settings, such as the seed, must stay as they were.".into())
    } else if all_edits > edits_used {
        let kind = match puzzle.allowed {
            Allowed::Cuts | Allowed::Links => noun,
            Allowed::Moves => "move",
            Allowed::Attacks => "other attack",
        };
        (Outcome::Foul, format!("Only {kind}s are allowed. Undo the rest."))
    } else if edits_used > puzzle.budget {
        (Outcome::Foul, format!("That is more than {}. Undo, and try another way.", count(puzzle.budget, noun)))
    } else {
        match reached(&puzzle.goal, attempt, &network).await {
            Ok(reason) => (Outcome::Solved, reason),
            Err(reason) => (Outcome::Open, reason),
        }
    };
    PuzzleStanding { outcome, edits_used, reason }
}

/// Returns a sentence on why the goal is reached, or as the error on why it is not.
async fn reached(goal: &Goal, setup: &Setup, network: &Network) -> Result<String, String> {
    let assumptions = setup.last_overview().await.forecast.assumptions;
    let last_round = (setup.last_edit().unwrap_or(0) + WATCHED_ROUNDS).min(MAX_ROUNDS);
    let mut simulation = Simulation::new(setup.clone());
    let mut run = async || simulation.run_until_t_max(last_round).await;
    match goal {
        Goal::RestoreLearning => match assumptions.findings(network).into_iter().take(2).find(|finding| !finding.holds)
        {
            Some(finding) => Err(format!("{}.", finding.sentence())),
            None if setup.has_radio() => Ok("Every liar is heard, and the news can reach everybody.".into()),
            None => Ok("Assumption 1 holds again.".into()),
        },
        Goal::BeatTMax(target) => match run().await.t_max {
            Some(t_max) if t_max < *target => {
                Ok(format!("{}, which is before {target}.", t_max_in_words(setup, t_max).await))
            }
            Some(t_max) => Err(format!("{}. It must be before {target}.", t_max_in_words(setup, t_max).await)),
            None => Err(format!("Not all is learned by round {}.", grouped(last_round))),
        },
        Goal::BeBelieved(target) => {
            let lies = believed_lies(setup).await;
            let sentence = format!("Lies that are believed by round {}: {lies}.", grouped(Goal::LAST_ROUND_FOR_LIES));
            if lies >= *target { Ok(sentence) } else { Err(format!("{sentence} It takes {target}.")) }
        }
        Goal::HideLiar | Goal::Hide(_) => {
            let is_meant = |&&liar: &&usize| !matches!(goal, Goal::Hide(name) if name != network.name(liar));
            let hidden: Vec<_> = assumptions.unobserved.iter().filter(is_meant).copied().collect();
            if !assumptions.strongly_connected() {
                return Err("The honest agents must still all reach each other.".into());
            } else if hidden.is_empty() {
                return Err("No liar is hidden yet.".into());
            }
            run().await;
            let state = simulation.state();
            let fools_all = |&&liar: &&usize| state.misjudged_by(liar) as usize == network.legitimate().count();
            match hidden.iter().find(fools_all) {
                Some(&liar) => Ok(format!("Everybody trusts {} for good.", short(network.name(liar)))),
                None => Err(format!(
                    "{} was found out before it was hidden. Hide it earlier.",
                    short(network.name(hidden[0]))
                )),
            }
        }
    }
}

/// Counts, for each liar, the rounds in which it attacks while an honest receiver believes it. Round 0 has no messages.
async fn believed_lies(setup: &Setup) -> u32 {
    let mut simulation = Simulation::new(setup.clone());
    simulation.step();
    let mut lies = 0;
    for round in 1..=Goal::LAST_ROUND_FOR_LIES {
        pause().await;
        simulation.step();
        let state = simulation.state();
        let network = state.network();
        for liar in network.malicious() {
            let agent = network.agent(liar);
            let attacks = !agent.role.looks_legitimate(setup.luck_of(setup.identity(&agent.name)), round);
            let believes = |receiver| state.verdict((liar, receiver)).is_some_and(|verdict| verdict.is_believed);
            lies += u32::from(attacks && network.receivers(liar).any(believes));
        }
    }
    lies
}

/// A puzzle is judged by t_max, which may be called the round from which all is learned only where it is that round.
async fn t_max_in_words(setup: &Setup, t_max: u32) -> String {
    if learned_from(setup, 0, t_max + WATCHED_ROUNDS, &Progress::default()).await == Some(t_max) {
        format!("All is learned from round {t_max}")
    } else if setup.last_edit() == Some(t_max) {
        format!("The time counts at least to the last edit, in round {t_max}")
    } else {
        format!("The paper's estimate of when all is learned is round {t_max}")
    }
}
