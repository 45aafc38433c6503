//! The update of whole rows, in vector instructions. Nearly all of a large round is spent here.

use std::ops::Range;

use bytemuck::Zeroable;
use pulp::{Simd, WithSimd};

use super::row::{LANES, Line};
use super::simd::prefetch;
use super::{Column, OWN_OPINION, Row, SimdLevel, Verdicts, opinion_of_sender};

/// Smaller opinions become 0. Their squares would be subnormal, which processors handle very slowly.
const NEGLIGIBLE: f32 = 1e-18;
/// The number of cache lines in a strip, which is the slice of every message that is averaged in one go. A core's own
/// cache holds a strip this wide of a few thousand messages.
const STRIP: usize = 2;
/// The least width, in cache lines, of a part that [`Update::split_columns`] makes. Each part goes through all links
/// once more, and a narrower part would not be worth that work.
const NARROWEST_PART: usize = 8;

/// One agent's update in any round but the first: of all its opinions, or of some neighbouring columns.
pub struct Update<'a> {
    opinions: &'a mut [Line],
    /// Where `opinions` begins in the whole row.
    first_line: usize,
    senders: &'a [Column],
    verdicts: &'a [bool],
    heard: &'a [Column],
}

impl<'a> Update<'a> {
    /// Prepares an update that will overwrite `opinions` with one opinion for each of the `agents`.
    #[inline]
    pub fn new(opinions: &'a mut Row, agents: usize, senders: &'a [Column], verdicts: &'a Verdicts) -> Self {
        let opinions = opinions.lines_to_overwrite(agents);
        Self { opinions, first_line: 0, senders, verdicts: verdicts.by_link(), heard: verdicts.heard() }
    }

    /// Runs the updates one agent after another, which suits networks whose messages all fit in the processor's cache.
    /// `messages` is indexed by the sender's column.
    pub fn run_by_agent(updates: &mut [Self], messages: &[Row], simd: SimdLevel) {
        simd.run(ByAgent { updates, messages });
    }

    /// Gives the same as [`Self::run_by_agent`], sooner in large networks. All updates must be of the same columns.
    pub fn run_by_strip(updates: &mut [Self], messages: &[Row], simd: SimdLevel) {
        simd.run(ByStrip { updates, messages });
    }

    /// Divides the columns into `count` parts, of which the last may be empty. No part needs another.
    pub fn split_columns(updates: Vec<Self>, count: usize) -> Vec<Vec<Self>> {
        let mut parts: Vec<Vec<Self>> = (0..count).map(|_| Vec::with_capacity(updates.len())).collect();
        for update in updates {
            let width = update.opinions.len().div_ceil(count).max(NARROWEST_PART);
            for (index, opinions) in update.opinions.chunks_mut(width).enumerate() {
                parts[index].push(Self { opinions, first_line: update.first_line + index * width, ..update });
            }
        }
        parts
    }

    /// Overwrites the means for the agent itself and for its senders, which the agent knows at first hand.
    #[inline(always)]
    fn write_verdicts(&mut self) {
        let opinions: &mut [f32] = bytemuck::cast_slice_mut(self.opinions);
        let mut write = |column: Column, opinion: f32| {
            if let Some(slot) = opinions.get_mut((column as usize).wrapping_sub(self.first_line * LANES)) {
                *slot = opinion;
            }
        };
        for (&sender, &verdict) in self.senders.iter().zip(self.verdicts) {
            write(sender, opinion_of_sender(verdict));
        }
        write(self.heard[0], OWN_OPINION);
    }
}

struct ByAgent<'a, 'b> {
    updates: &'a mut [Update<'b>],
    messages: &'a [Row],
}

impl WithSimd for ByAgent<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let messages: Vec<&[Line]> = self.messages.iter().map(Row::lines).collect();
        for update in self.updates {
            assert_eq!(update.first_line, 0, "only whole rows are updated by agent");
            average(simd, update.opinions, update.heard, |sender| messages[sender]);
            update.write_verdicts();
        }
    }
}

struct ByStrip<'a, 'b> {
    updates: &'a mut [Update<'b>],
    messages: &'a [Row],
}

impl WithSimd for ByStrip<'_, '_> {
    type Output = ();

    /// Many agents hear each message. So a narrow strip of all messages is copied side by side, where it stays in the
    /// cache while every agent averages it.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Some(first) = self.updates.first() else { return };
        let (first_line, width) = (first.first_line, first.opinions.len());
        let heard = heard_messages(self.updates, self.messages, first_line..first_line + width);
        let mut strips = vec![[Line::zeroed(); STRIP]; self.messages.len()];
        for start in (0..width).step_by(STRIP) {
            let end = width.min(start + STRIP);
            for &(sender, message) in &heard {
                // The compiler inlines a copy whose length it knows, so whole strips need no call to `memcpy`.
                match message[start..].first_chunk() {
                    Some(whole) => strips[sender] = *whole,
                    None => strips[sender][..end - start].copy_from_slice(&message[start..]),
                }
            }
            for (index, update) in self.updates.iter_mut().enumerate() {
                // The processor foresees no reads this scattered, so the next strip is fetched a message at a time.
                if let Some(next) = heard.get(index).and_then(|(_, message)| message[end..].first_chunk::<STRIP>()) {
                    for line in next {
                        prefetch(line);
                    }
                }
                // With the length known to the compiler, `average` does not choose its tiles anew for each agent.
                match update.opinions[start..].first_chunk_mut::<STRIP>() {
                    Some(whole) => average(simd, whole, update.heard, |sender| &strips[sender]),
                    None => average(simd, &mut update.opinions[start..], update.heard, |sender| &strips[sender]),
                }
            }
        }
        for update in self.updates {
            update.write_verdicts();
        }
    }
}

/// Returns the sender and the given `lines` of each message that some agent hears.
fn heard_messages<'a>(updates: &[Update<'_>], messages: &'a [Row], lines: Range<usize>) -> Vec<(usize, &'a [Line])> {
    let mut is_heard = vec![false; messages.len()];
    for update in updates {
        for &sender in update.heard {
            is_heard[sender as usize] = true;
        }
    }
    let senders = (0..messages.len()).filter(|&sender| is_heard[sender]);
    senders.map(|sender| (sender, &messages[sender].lines()[lines.clone()])).collect()
}

/// Sets `out` to the mean of the messages of those who are `heard`.
#[inline(always)]
fn average<'a, S: Simd>(simd: S, out: &mut [Line], heard: &[Column], message_of: impl Fn(usize) -> &'a [Line]) {
    let out: &mut [S::f32s] = bytemuck::cast_slice_mut(out);
    let mut done = 0;
    while done < out.len() {
        done += match out.len() - done {
            8.. => average_tile::<S, 8>(simd, out, done, heard, &message_of),
            7 => average_tile::<S, 7>(simd, out, done, heard, &message_of),
            6 => average_tile::<S, 6>(simd, out, done, heard, &message_of),
            5 => average_tile::<S, 5>(simd, out, done, heard, &message_of),
            4 => average_tile::<S, 4>(simd, out, done, heard, &message_of),
            3 => average_tile::<S, 3>(simd, out, done, heard, &message_of),
            2 => average_tile::<S, 2>(simd, out, done, heard, &message_of),
            _ => average_tile::<S, 1>(simd, out, done, heard, &message_of),
        };
    }
}

/// Averages `WIDTH` vectors from `start` on, with the sums held in registers. Returns how many it did.
#[inline(always)]
fn average_tile<'a, S: Simd, const WIDTH: usize>(
    simd: S,
    out: &mut [S::f32s],
    start: usize,
    heard: &[Column],
    message_of: &impl Fn(usize) -> &'a [Line],
) -> usize {
    let zero = simd.splat_f32s(0.0);
    let mut sums = [zero; WIDTH];
    for &sender in heard {
        let message: &[S::f32s] = &bytemuck::cast_slice(message_of(sender as usize))[start..start + WIDTH];
        for index in 0..WIDTH {
            sums[index] = simd.add_f32s(sums[index], message[index]);
        }
    }
    let count = simd.splat_f32s(heard.len() as f32);
    let out = &mut out[start..start + WIDTH];
    for index in 0..WIDTH {
        // This must be a true division, because a product with the reciprocal can miss a tie at exactly ½.
        let mean = simd.div_f32s(sums[index], count);
        out[index] = simd.select_f32s(simd.less_than_f32s(mean, simd.splat_f32s(NEGLIGIBLE)), zero, mean);
    }
    WIDTH
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::Evidence;

    /// The new opinions of the agent in column 0, which trusts the `senders` that follow it. Both ways must agree.
    fn updated(messages: &[Row], senders: Column, simd: SimdLevel) -> Row {
        let senders: Vec<Column> = (1..=senders).collect();
        let mut verdicts = Verdicts::default();
        verdicts.judge(0, &senders, &Evidence::new(senders.iter().map(|_| 0.0)), Default::default());
        let agents = messages.len();
        let mut opinions = Row::filled(agents, -1.0);
        Update::run_by_agent(&mut [Update::new(&mut opinions, agents, &senders, &verdicts)], messages, simd);
        for count in [1, 3] {
            let mut by_strip = Row::filled(agents, -1.0);
            for mut part in Update::split_columns(vec![Update::new(&mut by_strip, agents, &senders, &verdicts)], count)
            {
                Update::run_by_strip(&mut part, messages, simd);
            }
            assert_eq!(by_strip, opinions);
        }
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
        let len = 20 * STRIP * LANES + 37;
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
