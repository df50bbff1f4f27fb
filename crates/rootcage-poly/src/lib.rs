//! Exact and ball polynomials with certified evaluation, products, shifts and root radii.

pub mod algebra;
pub mod families;
#[doc(hidden)]
pub mod form;
pub mod limits;
#[doc(hidden)]
pub mod pairs;
pub mod piecewise;
pub mod radii;
pub mod transform;

mod ball_poly;
pub mod eval;
mod exact;
mod oracle;
mod polygon;
#[cfg(test)]
mod tests;
mod two_doubles;

pub use ball_poly::BallPoly;
pub use exact::ExactPoly;
#[doc(hidden)]
pub use exact::twos;
pub use oracle::{FnOracle, Oracle};
pub use polygon::{Edge, NewtonPolygon, root_bound};
