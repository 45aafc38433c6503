//! How a legitimate agent forms its opinions, from its verdicts and the messages that reach it.

use pulp::{Simd, WithSimd};

use super::row::{LANES, Line};
use super::{Column, Evidence, Row, SimdLevel, is_trusted};

/// An agent's opinion of itself.
pub const OWN_OPINION: f32 = 1.0;
pub(super) const TRUSTED_FROM: f32 = 0.5;
/// Smaller opinions become 0. Their squares would be subnormal, which processors handle very slowly.
const NEGLIGIBLE: f32 = 1e-18;
/// This many columns of a thousand rows fit in the cache that cores share. Strips narrow enough for a core's own cache
/// measure slower, since long runs are what the processor fetches ahead.
const STRIP: usize = 2048;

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

/// Which part of the update decides one opinion. [`Update`] applies them to whole rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Initial,
    Itself,
    /// The verdict on the link at this position among the senders.
    Verdict(usize),
    /// The mean of what the agent itself and its trusted senders sent.
    Mean,
}

impl Rule {
    /// `senders` are the observer's, in ascending order.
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
    /// The agent itself, and then its trusted senders.
    heard: Vec<Column>,
}

impl Verdicts {
    pub fn judge(&mut self, observer: Column, senders: &[Column], evidence: &Evidence) {
        self.by_link.resize(senders.len(), true);
        self.heard.resize(senders.len() + 1, 0);
        self.heard[0] = observer;
        let mut count = 1;
        // Without branches, which verdicts this noisy would defeat.
        for ((verdict, &beta), &sender) in self.by_link.iter_mut().zip(evidence.beta()).zip(senders) {
            *verdict = is_trusted(beta);
            self.heard[count] = sender;
            count += usize::from(*verdict);
        }
        self.heard.truncate(count);
    }

    pub fn by_link(&self) -> &[bool] {
        &self.by_link
    }
}

/// One agent's update, in any round but the first.
pub struct Update<'a> {
    opinions: &'a mut [Line],
    senders: &'a [Column],
    verdicts: &'a Verdicts,
}

impl<'a> Update<'a> {
    /// It will overwrite `opinions` with one of each of the `agents`.
    #[inline]
    pub fn new(opinions: &'a mut Row, agents: usize, senders: &'a [Column], verdicts: &'a Verdicts) -> Self {
        Self { opinions: opinions.lines_to_overwrite(agents), senders, verdicts }
    }

    /// `messages` are by the sender's column.
    pub fn run_all(updates: &mut [Self], messages: &[Row], simd: SimdLevel) {
        simd.run(RunAll { updates, messages });
    }

    /// Sets these lines of the opinions to the mean of what was heard.
    #[inline(always)]
    fn average<S: Simd>(&mut self, simd: S, messages: &[Row], lines: std::ops::Range<usize>) {
        let vectors_in_line = size_of::<Line>() / size_of::<S::f32s>();
        let mut done = lines.start * vectors_in_line;
        let end = lines.end * vectors_in_line;
        while done < end {
            done += match end - done {
                1 => self.average_tile::<S, 1>(simd, messages, done),
                2 => self.average_tile::<S, 2>(simd, messages, done),
                3 => self.average_tile::<S, 3>(simd, messages, done),
                4 => self.average_tile::<S, 4>(simd, messages, done),
                5 => self.average_tile::<S, 5>(simd, messages, done),
                6 => self.average_tile::<S, 6>(simd, messages, done),
                7 => self.average_tile::<S, 7>(simd, messages, done),
                _ => self.average_tile::<S, 8>(simd, messages, done),
            };
        }
    }

    /// Averages `WIDTH` vectors from `start` on, with the sums held in registers. Returns how many it did.
    #[inline(always)]
    fn average_tile<S: Simd, const WIDTH: usize>(&mut self, simd: S, messages: &[Row], start: usize) -> usize {
        let zero = simd.splat_f32s(0.0);
        let mut sums = [zero; WIDTH];
        for &sender in &self.verdicts.heard {
            let message = &messages[sender as usize].vectors::<S>()[start..start + WIDTH];
            for index in 0..WIDTH {
                sums[index] = simd.add_f32s(sums[index], message[index]);
            }
        }
        let count = simd.splat_f32s(self.verdicts.heard.len() as f32);
        let out: &mut [S::f32s] = &mut bytemuck::cast_slice_mut(self.opinions)[start..start + WIDTH];
        for index in 0..WIDTH {
            // A true division: a product with the reciprocal can miss a tie at exactly ½.
            let mean = simd.div_f32s(sums[index], count);
            out[index] = simd.select_f32s(simd.less_than_f32s(mean, simd.splat_f32s(NEGLIGIBLE)), zero, mean);
        }
        WIDTH
    }

    /// What the agent knows at first hand takes the place of the mean.
    #[inline(always)]
    fn write_verdicts(&mut self) {
        let opinions: &mut [f32] = bytemuck::cast_slice_mut(self.opinions);
        for (&sender, &verdict) in self.senders.iter().zip(&self.verdicts.by_link) {
            opinions[sender as usize] = opinion_of_sender(verdict);
        }
        opinions[self.verdicts.heard[0] as usize] = OWN_OPINION;
    }
}

struct RunAll<'a, 'b> {
    updates: &'a mut [Update<'b>],
    messages: &'a [Row],
}

impl WithSimd for RunAll<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let lines = self.messages.len().div_ceil(LANES);
        // A large round is quicker strip by strip than agent by agent, since many agents read the same messages.
        for start in (0..lines).step_by(STRIP / LANES) {
            let end = lines.min(start + STRIP / LANES);
            for update in &mut *self.updates {
                update.average(simd, self.messages, start..end);
                if end == lines {
                    update.write_verdicts();
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The new opinions of the agent in column 0, which trusts the `senders` that follow it.
    fn updated(messages: &[Row], senders: Column, simd: SimdLevel) -> Row {
        let senders: Vec<Column> = (1..=senders).collect();
        let mut verdicts = Verdicts::default();
        verdicts.judge(0, &senders, &Evidence::new(senders.iter().map(|_| 0.0)));
        let mut opinions = Row::filled(messages.len(), -1.0);
        Update::run_all(&mut [Update::new(&mut opinions, messages.len(), &senders, &verdicts)], messages, simd);
        opinions
    }

    #[test]
    fn a_tie_is_exactly_one_half_for_any_number_of_senders() {
        let messages: Vec<Row> = (0..403).map(|sender| Row::filled(403, (sender % 2) as f32)).collect();
        for pairs in 1..200 {
            assert_eq!(updated(&messages, 2 * pairs - 1, SimdLevel::best())[400..], [0.5; 3]);
        }
    }

    #[test]
    fn the_strips_of_a_long_row_cover_every_column() {
        let len = 2 * STRIP + 37;
        let mut messages = vec![Row::from_fn(len, |column| column as f32); len];
        messages[1] = Row::from_fn(len, |column| 3.0 * column as f32);
        let expected = Row::from_fn(len, |column| if column < 2 { 1.0 } else { 2.0 * column as f32 });
        for simd in SimdLevel::all() {
            assert_eq!(updated(&messages, 1, simd), expected);
        }
    }

    #[test]
    fn vanishing_opinions_reach_zero_without_turning_subnormal() {
        let mut messages = [1.0, 0.0, 0.0].map(|opinion| Row::filled(3, opinion));
        for _ in 0..100 {
            messages[0] = updated(&messages, 1, SimdLevel::best());
            assert!(!(messages[0][2] * messages[0][2]).is_subnormal());
        }
        assert_eq!(messages[0][2], 0.0);
    }
}
