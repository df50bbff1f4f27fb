//! Answers as exact decimals, and their text, JSON, CSV and SVG.

mod report;
mod round;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub use report::{
    OrderReport, SharedRoot, SignReport, SignedRoot, Count, Disc, Interval, RadiiReport, RealReport, Ring, RootsReport, Span, Stats, Status,
    Stopped, Tile, TreeNode, TreeReport,
};
pub use svg::{Plot, Shape};
pub use text::Report;
