//! Exact changes that leave an easier polynomial. Complex and real solves share them.

pub(crate) mod centre;
pub(crate) mod powers;
pub(crate) mod rational;
#[cfg(test)]
mod tests;
