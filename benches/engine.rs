//! `cargo bench --features bench`. What it measures is described in docs/performance.md.

fn main() {
    trustscope::benchmarks::run(env!("CARGO_BIN_EXE_trustscope").as_ref());
}
