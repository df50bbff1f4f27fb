//! The `rootcage` binary.

fn main() {}
