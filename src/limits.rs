//! The sizes past which input is refused.

pub const MAX_AGENTS: usize = 10_000;
pub const MAX_LINKS: usize = 1_000_000;
pub const MAX_ROUNDS: u32 = 1_000_000;
pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// The most cells in a workbook, counting the empty cells between filled ones.
pub const MAX_CELLS: u64 = 8_000_000;
pub const MAX_NESTING: usize = 64;
/// The most characters in a link to a scene that the program makes. Mail and chat programs cut longer links.
pub const MAX_LINK_CHARACTERS: usize = 16_000;
/// Some chat and mail programs cut a link that is longer.
pub const SAFE_LINK_CHARACTERS: usize = 2_000;
/// The most bytes that the scene in a link may unpack to.
pub const MAX_LINKED_BYTES: usize = 1 << 20;
pub const MAX_TRIALS: u32 = 1_000_000;
/// Keeps every coordinate far from where `f32` loses whole pixels.
pub const MAX_COORDINATE: f32 = 1.0e6;
pub const MAX_ROUTE_POINTS: usize = 1000;
pub const MAX_CLIP_SECONDS: f64 = 600.0;
pub const MAX_PICTURE_PIXELS: u64 = 100_000_000;
