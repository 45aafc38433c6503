//! The sizes past which input is refused.

pub const MAX_AGENTS: usize = 10_000;
pub const MAX_LINKS: usize = 1_000_000;
pub const MAX_ROUNDS: u32 = 1_000_000;
pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// Of a workbook, with the empty ones between the others.
pub const MAX_CELLS: u64 = 8_000_000;
pub const MAX_NESTING: usize = 64;
/// Of a link that is made. Mail and chat programs cut longer ones.
pub const MAX_LINK_CHARACTERS: usize = 16_000;
/// What a link's scene may unpack to.
pub const MAX_LINKED_BYTES: usize = 1 << 20;
pub const MAX_TRIALS: u32 = 1_000_000;
/// Keeps every coordinate far from where `f32` loses whole pixels.
pub const MAX_COORDINATE: f32 = 1.0e6;
