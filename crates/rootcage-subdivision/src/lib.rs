//! Certified root clustering and real root isolation by subdivision.

pub mod clustering;
pub mod isolate;
pub mod risolate;
pub mod tree;
