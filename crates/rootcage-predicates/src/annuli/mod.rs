//! What annuli covers of the roots prove about segments and boxes, without a Taylor shift.
//!
//! These are the first steps of Algorithms 3 to 5 of Imbach and Pan. Where they give `Unknown`,
//! the caller takes the last step, a Pellet test.

mod boxes;
mod crossings;
mod range;
mod rings;
mod segments;
#[cfg(test)]
mod tests;

pub use boxes::{BoxFilter, Patch};
pub use segments::{SegmentCount, SegmentFilter};

/// The answer to an exclusion test on a closed segment or box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It holds no root.
    NoRoot,
    /// There is a root within twice its width, about the same centre.
    RootNearby,
    /// The annuli prove neither.
    Unknown,
}
