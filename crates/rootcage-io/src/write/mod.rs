//! Answers as exact decimals, and their text, JSON, CSV and SVG.

mod construct;
mod places;
mod report;
mod round;
#[cfg(feature = "plot")]
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use report::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport, Ring,
    RootsReport, SharedRoot, SignReport, SignedRoot, Span, Stats, Status, Stopped, Tile, TreeNode,
    TreeReport, Verdict,
};
#[cfg(feature = "plot")]
pub use svg::{Plot, Scale, Shape};
pub use text::Report;
