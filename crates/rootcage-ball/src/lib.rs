//! Dyadic numbers, wide-exponent magnitudes, and real and complex balls.
//!
//! A ball is a midpoint and a radius. Every operation returns a ball that holds the exact result
//! for every choice of points in its operands.
//!
//! ```
//! use rootcage_ball::RealBall;
//!
//! let third = RealBall::from(1).div(&RealBall::from(3), 100);
//! let rest = third.mul(&RealBall::from(3), 100).sub(&RealBall::from(1), 100);
//! assert!(rest.contains_zero() && rest.rad.log2() < -95.0);
//! ```

mod complex_ball;
mod complex_dyadic;
mod double;
mod dyadic;
mod float_mode;
#[doc(hidden)]
pub mod lanes;
mod mag;
mod monitor;
#[doc(hidden)]
pub mod parallel;
mod real_ball;
#[cfg(test)]
mod tests;
mod wide;

pub use complex_ball::ComplexBall;
pub use complex_dyadic::ComplexDyadic;
pub use double::DoubleBall;
#[doc(hidden)]
pub use double::{UNIT_ROUNDOFF, scale_by_power_of_two};
pub use dyadic::Dyadic;
#[doc(hidden)]
pub use dyadic::signed_numerator;
#[doc(hidden)]
pub use float_mode::Mode;
pub use float_mode::in_standard_mode;
pub use mag::Mag;
pub use monitor::{Counter, Monitor, Progress, Stop};
pub use real_ball::RealBall;
pub use wide::WideComplex;
