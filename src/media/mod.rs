//! The clips and pictures that a script names: where their files are, and what is in them.

mod attachment;
mod bitmap;
mod copying;
pub mod sound;
#[cfg(test)]
mod tests;

pub use attachment::{Attachment, AttachmentKind, Source};
pub use bitmap::Bitmap;
