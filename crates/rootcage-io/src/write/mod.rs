//! Answers as exact decimals, and their text, JSON, CSV and SVG.

mod construct;
mod report;
mod round;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use report::{
    Count, Disc, Interval, OrderReport, RadiiReport, RealReport, Ring, RootsReport, SharedRoot,
    SignReport, SignedRoot, Span, Stats, Status, Stopped, Tile, TreeNode, TreeReport,
};
pub use svg::{Plot, Shape};
pub use text::Report;
