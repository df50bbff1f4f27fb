//! Benchmark tables and races.

fn main() {}
