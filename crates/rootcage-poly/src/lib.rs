//! Exact and ball polynomials with certified evaluation, products, shifts and root radii.

pub mod algebra;
pub mod families;
pub mod radii;
pub mod transform;
