//! Fast uncertified approximations of polynomial roots.
//!
//! Nothing here proves anything: these are proposals for a certificate to check.

mod aberth;
pub mod grid;
mod ratios;
mod rescue;
mod restart;
mod secular;
mod series;
#[doc(hidden)]
pub mod small;
mod spread;
mod start;
mod swarm;
mod sweep;
#[cfg(test)]
mod tests;

pub use aberth::{aberth, aberth_in_doubles};
pub use ratios::{Ratios, aberth_on_ratios, spread_on_ratios};
pub use rescue::rescue;
pub use restart::restart;
pub use secular::secular_round;
pub use series::root_near_unit_disc;
pub use start::starting_points;
