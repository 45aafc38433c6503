//! H.264 frames that only repeat the one before. OpenH264 takes nearly as long over those as over any other.
//!
//! Such a frame is a header and the count of blocks to skip. OpenH264 does not know of it, so the frames that follow
//! must be numbered anew. The fields are those of section 7.3.3 of the standard.

use crate::video::Size;

/// Every slice of a frame that depends on another begins so: a unit's header for such a slice, and then
/// `first_mb_in_slice`, `slice_type` and `pic_parameter_set_id`, each of which is 0 and is written as the bit 1.
const OPENING: u64 = 0x61 << 3 | 0b111;
const OPENING_BITS: u32 = 11;
const NUMBER_BITS: u32 = 15;

/// Returns whether the units of a key frame describe the stream that this module writes for.
pub fn can_repeat_in(units: &[Vec<u8>]) -> bool {
    // These say: the baseline profile, numbers of 15 bits, frames in the order of showing, and one frame of reference.
    let is_sequence = |unit: &Vec<u8>| matches!(unit[..], [0x67, 66, _, _, 0x8c, 0x68..=0x6b, ..]);
    // These say: codes of variable length, no weights, and a switch for the deblocking filter.
    const PICTURE: &[u8] = &[0x68, 0xce, 0x3c, 0x80];
    units.iter().any(is_sequence) && units.iter().any(|unit| unit == PICTURE)
}

/// Returns a whole frame as one unit. `number` counts the frames since the last key frame.
pub fn repeat(number: u32, size: Size) -> Vec<u8> {
    let blocks = u64::from(size.width.div_ceil(16) * size.height.div_ceil(16));
    let fields = [
        (OPENING, OPENING_BITS),
        (number.into(), NUMBER_BITS),
        // The list of reference frames has its usual length and order, and its usual way of being renewed.
        (0b000, 3),
        // The quantiser stays, and the deblocking filter is off.
        (0b1_010, 4),
        // The count of skipped blocks is an Exp-Golomb code, and a 1 ends the unit.
        (blocks + 1, 2 * (blocks + 1).ilog2() + 1),
        (1, 1),
    ];
    let mut bits = 0u128;
    let mut count = 0;
    for (value, length) in fields {
        bits = bits << length | u128::from(value);
        count += length;
    }
    // No field has the 22 zeros in a row that would have to be escaped.
    (bits << (128 - count)).to_be_bytes()[..count.div_ceil(8) as usize].into()
}

/// Gives a unit of OpenH264's this number, if it is the slice of a frame that depends on another.
pub fn renumber(unit: &mut [u8], number: u32) {
    const AFTER_NUMBER: u32 = 32 - OPENING_BITS - NUMBER_BITS;
    let Some(header) = unit.first_chunk_mut::<4>() else { return };
    let bits = u32::from_be_bytes(*header);
    // A 1 follows the number within its last byte, so no number makes or unmakes two zero bytes in a row.
    if u64::from(bits >> (32 - OPENING_BITS)) == OPENING {
        let others = bits & !(((1 << NUMBER_BITS) - 1) << AFTER_NUMBER);
        *header = (others | number << AFTER_NUMBER).to_be_bytes();
    }
}
