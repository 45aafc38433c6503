//! The side panel's answers: will they learn, what is this, and why. These are panels only, with no state to keep.

pub mod bounds;
mod evidence;
pub mod hidden_truth;
pub mod inspector;
pub mod matrix;
mod opinion;
pub mod outlook;
pub mod subject;
