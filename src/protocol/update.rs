//! How a legitimate agent forms its opinions, from its verdicts and the messages that reach it.

use super::evidence::is_trusted;
use super::{Column, Evidence, EvidenceRule};

/// An agent's opinion of itself.
pub const OWN_OPINION: f32 = 1.0;
pub(super) const TRUSTED_FROM: f32 = 0.5;

/// Whether an agent trusts one of whom it has this opinion.
#[inline(always)]
pub fn trusts(opinion: f32) -> bool {
    opinion >= TRUSTED_FROM
}

/// An agent's opinion of one that it observes is its verdict.
#[inline(always)]
pub fn opinion_of_sender(is_trusted: bool) -> f32 {
    is_trusted.into()
}

/// Which part of the update decides one opinion. [`super::Update`] applies them to whole rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateCase {
    Initial,
    Itself,
    /// The verdict on the link at this position among the senders.
    Verdict(usize),
    /// The mean of what the agent itself and its trusted senders sent.
    Mean,
}

impl UpdateCase {
    /// Returns the case that decides `observer`'s opinion of `subject`. `senders` must list the observer's senders in
    /// ascending order.
    pub fn deciding(round: u32, observer: Column, senders: &[Column], subject: Column) -> Self {
        if round == 0 {
            Self::Initial
        } else if observer == subject {
            Self::Itself
        } else {
            senders.binary_search(&subject).map_or(Self::Mean, Self::Verdict)
        }
    }
}

/// One agent's verdicts on its senders, and whom it therefore listens to.
#[derive(Default)]
pub struct Verdicts {
    by_link: Vec<bool>,
    heard: Vec<Column>,
}

impl Verdicts {
    pub fn judge(&mut self, observer: Column, senders: &[Column], evidence: &Evidence, rule: EvidenceRule) {
        if rule.compares_senders() {
            let yardstick = rule.yardstick(evidence.tallies());
            self.adopt(observer, senders, evidence.tallies().map(|tally| rule.verdict(tally, yardstick).is_believed));
        } else {
            self.adopt(observer, senders, evidence.beta().iter().map(|&beta| is_trusted(beta)));
        }
    }

    #[inline]
    fn adopt(&mut self, observer: Column, senders: &[Column], believed: impl Iterator<Item = bool>) {
        self.by_link.resize(senders.len(), true);
        self.heard.resize(senders.len() + 1, 0);
        self.heard[0] = observer;
        let mut count = 1;
        // This loop has no branches, because verdicts are too noisy for the processor to predict.
        for ((verdict, is_believed), &sender) in self.by_link.iter_mut().zip(believed).zip(senders) {
            *verdict = is_believed;
            self.heard[count] = sender;
            count += usize::from(*verdict);
        }
        self.heard.truncate(count);
    }

    pub fn by_link(&self) -> &[bool] {
        &self.by_link
    }

    /// The agent itself, and then its trusted senders.
    pub(super) fn heard(&self) -> &[Column] {
        &self.heard
    }
}
