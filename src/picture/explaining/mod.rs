//! Why an opinion or an estimate is what it is, in words and sums.

pub mod algorithm;
pub mod estimate_sum;
pub mod explanation;
pub mod opinion_table;
mod sum;
pub mod why;
