//! How the solver builds the reports, which may gain fields.

use super::{
    CertifyReport, Count, Disc, Interval, JudgedPoint, OrderReport, RadiiReport, RealReport, Ring,
    RootsReport, SharedRoot, SignReport, SignedRoot, Span, Status, Tile, TreeNode, TreeReport,
};
use crate::Number;

macro_rules! constructors {
    ($($name:ident { $($field:ident: $kind:ty),+ })+) => {$(
        impl $name {
            #[doc(hidden)]
            pub fn new($($field: $kind),+) -> $name {
                $name { $($field),+ }
            }
        }
    )+};
}

constructors! {
    RootsReport { status: Status, isolated: bool, clusters: Vec<Disc>, unresolved: Vec<Tile> }
    RealReport { status: Status, roots: Vec<Interval>, unresolved: Vec<Span> }
    SignedRoot { root: Interval, sign: i8 }
    SignReport { status: Status, roots: Vec<SignedRoot>, unresolved: Vec<Span> }
    SharedRoot { first: Option<Interval>, second: Option<Interval> }
    OrderReport { status: Status, roots: Vec<SharedRoot>, unresolved: Vec<Span> }
    RadiiReport { status: Status, re: Number, im: Number, annuli: Vec<Ring> }
    TreeNode { disc: Disc, depth: usize, children: Vec<usize> }
    TreeReport { status: Status, nodes: Vec<TreeNode> }
    CertifyReport { status: Status, points: Vec<JudgedPoint> }
    Count { status: Status, inside: usize, boundary: usize, outside: usize, undecided: usize }
}
