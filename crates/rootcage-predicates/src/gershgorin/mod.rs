//! The Gershgorin certificate: from `d` distinct nodes and the values there, proved discs.
//!
//! With the Weierstrass corrections `W_i = p(z_i) / (lc ∏(z_i - z_j))`, interpolation gives
//! `p(x) = lc ∏(x - z_j) (1 + Σ W_j / (x - z_j))`. So where the sum is below 1 on a circle, the
//! circle holds as many roots as nodes (Rouché).

mod certificate;
mod corrections;
mod small;
#[cfg(test)]
mod tests;

pub use certificate::{Certificate, Group};
pub use corrections::{Corrections, Products};
#[doc(inline)]
pub use rootcage_poly::pairs::Nodes;
pub use small::isolate_in_doubles;
