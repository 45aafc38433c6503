//! Normal and Beta draws that are the same, to the bit, on every system.
//!
//! `rand_distr` calls the system's `exp` and `ln`, whose last bit varies, and `libm`'s do not. Saved scenes were drawn
//! by `rand_distr`, so these must use its methods, and take their random numbers in its order.

use std::sync::LazyLock;

use libm::{exp, log};
use rand::distr::Open01;
use rand::{Rng, RngExt};

const LAYERS: usize = 256;
/// Where the lowest layer's rectangle ends, and its tail begins.
const TAIL_START: f64 = 3.654_152_885_361_009;
const LAYER_AREA: f64 = 0.004_928_673_233_99;

/// Layers of equal area that cover half of the bell curve. Layer i is `widths[i]` wide.
struct Ziggurat {
    widths: [f64; LAYERS + 1],
    /// The curve's height at each width.
    heights: [f64; LAYERS + 1],
}

static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    let mut widths = [0.0; LAYERS + 1];
    widths[0] = LAYER_AREA / bell(TAIL_START);
    widths[1] = TAIL_START;
    for layer in 2..LAYERS {
        let below = widths[layer - 1];
        widths[layer] = (-2.0 * log(LAYER_AREA / below + bell(below))).sqrt();
    }
    Ziggurat { widths, heights: widths.map(bell) }
});

fn bell(x: f64) -> f64 {
    exp(-x * x / 2.0)
}

/// Mean 0 and deviation 1, by Marsaglia and Tsang's ziggurat.
pub fn standard_normal(luck: &mut impl Rng) -> f64 {
    let Ziggurat { widths, heights } = &*ZIGGURAT;
    loop {
        // The lowest 8 bits choose a layer, and the highest 52 a place in [−1, 1) across it.
        let bits = luck.next_u64();
        let layer = (bits % LAYERS as u64) as usize;
        let across = f64::from_bits(2.0f64.to_bits() | bits >> 12) - 3.0;
        let x = across * widths[layer];
        if x.abs() < widths[layer + 1] {
            return x;
        }
        if layer == 0 {
            return normal_tail(luck).copysign(across);
        }
        let height = heights[layer + 1] + (heights[layer] - heights[layer + 1]) * luck.random::<f64>();
        if height < bell(x) {
            return x;
        }
    }
}

fn normal_tail(luck: &mut impl Rng) -> f64 {
    loop {
        let beyond = -log(luck.sample(Open01)) / TAIL_START;
        if -2.0 * log(luck.sample(Open01)) >= beyond * beyond {
            return TAIL_START + beyond;
        }
    }
}

/// Draws from Beta(a, b) by Cheng's rejection methods. Each method draws the odds of one shape against the other, from
/// a log-logistic proposal.
pub fn beta(a: f64, b: f64, luck: &mut impl Rng) -> f64 {
    let (small, large) = (a.min(b), a.max(b));
    let (odds, are_for_a) =
        if small > 1.0 { (cheng_bb(small, large, luck), a < b) } else { (cheng_bc(large, small, luck), a >= b) };
    if !are_for_a {
        a / (a + odds)
    } else if odds.is_infinite() {
        1.0
    } else {
        odds / (b + odds)
    }
}

/// A candidate draw, which either of Cheng's methods accepts or rejects.
struct Proposal {
    first: f64,
    second: f64,
    /// The logarithm of the factor by which the odds differ from their shape.
    shift: f64,
}

impl Proposal {
    fn draw(spread: f64, luck: &mut impl Rng) -> Self {
        let first: f64 = luck.sample(Open01);
        let second = luck.sample(Open01);
        Self { first, second, shift: spread * log(first / (1.0 - first)) }
    }

    /// Returns the least ratio of the target density to the proposal density at which this proposal is accepted.
    fn threshold(&self) -> f64 {
        self.first * self.first * self.second
    }
}

/// Draws the odds by Cheng's method BB, for 1 < `own` ≤ `other`. The method's two quick acceptances are left out, since
/// the full test implies them.
fn cheng_bb(own: f64, other: f64, luck: &mut impl Rng) -> f64 {
    let sum = own + other;
    let spread = ((sum - 2.0) / (2.0 * own * other - sum)).sqrt();
    loop {
        let proposal = Proposal::draw(spread, luck);
        let odds = own * exp(proposal.shift);
        let log_likelihood = (own + 1.0 / spread) * proposal.shift - log(4.0) + sum * log(sum / (other + odds));
        if log_likelihood >= log(proposal.threshold()) {
            return odds;
        }
    }
}

/// Draws the odds by Cheng's method BC, for `other` ≤ 1 and `other` ≤ `own`. The method's quick tests are kept, since
/// they decide even where the odds overflow.
fn cheng_bc(own: f64, other: f64, luck: &mut impl Rng) -> f64 {
    let sum = own + other;
    let spread = 1.0 / other;
    let excess = 1.0 + own - other;
    let low_bound = excess * (1.0 / 72.0 + other / 24.0) / (own * spread - 7.0 / 9.0);
    let high_bound = 0.25 + (0.5 + 0.25 / excess) * other;
    loop {
        let proposal = Proposal::draw(spread, luck);
        let Proposal { first, second, shift } = proposal;
        let threshold = proposal.threshold();
        let is_high = first >= 0.5;
        let is_hopeless =
            if is_high { threshold >= high_bound } else { 0.25 * second + threshold - first * second >= low_bound };
        if is_hopeless {
            continue;
        }
        let odds = own * exp(shift);
        let is_certain = is_high && threshold <= 0.25;
        if is_certain || sum * (log(sum / (other + odds)) + shift) - log(4.0) >= log(threshold) {
            return odds;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand_distr::{Beta, Distribution, StandardNormal};

    use super::*;
    use crate::protocol::Stream;

    const SHAPES: [f64; 9] = [0.01, 0.1, 0.5, 0.8, 1.0, 1.001, 4.5, 5.5, 1000.0];

    #[test]
    fn normal_draws_are_those_of_saved_scenes_but_for_rounding() {
        let mut in_the_tail = 0;
        for round in 0..400_000 {
            let luck = || Stream::new(1).generator(round);
            let (ours, saved): (f64, f64) = (standard_normal(&mut luck()), StandardNormal.sample(&mut luck()));
            assert!((ours - saved).abs() < 1e-12, "round {round}: {ours} against {saved}");
            in_the_tail += usize::from(ours.abs() > TAIL_START);
        }
        assert!(in_the_tail > 50);
    }

    #[test]
    fn beta_draws_are_those_of_saved_scenes_but_for_rounding() {
        for a in SHAPES {
            for b in SHAPES {
                for round in 0..10_000 {
                    let luck = || Stream::new(2).generator(round);
                    let (ours, saved) = (beta(a, b, &mut luck()), Beta::new(a, b).unwrap().sample(&mut luck()));
                    assert!((ours - saved).abs() < 1e-12, "Beta({a}, {b}), round {round}: {ours} against {saved}");
                }
            }
        }
    }

    #[test]
    fn every_bit_of_the_draws_is_fixed() {
        let mut luck = Stream::new(3).generator(0);
        let mut hash = 0u64;
        for draw in 0..100_000 {
            let (a, b) = (SHAPES[draw % SHAPES.len()], SHAPES[draw / SHAPES.len() % SHAPES.len()]);
            for value in [standard_normal(&mut luck), beta(a, b, &mut luck)] {
                hash = (hash ^ value.to_bits()).wrapping_mul(0x100_0000_01b3).rotate_left(29);
            }
        }
        assert_eq!(hash, 2_349_185_644_390_317_668);
    }
}
