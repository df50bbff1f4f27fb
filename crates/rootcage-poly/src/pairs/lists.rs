//! Which cells act on which: through a series if they are far apart, and else pair by pair.

use std::ops::Range;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::Monitor;

use super::cloud::{Cloud, Column, Point};
use super::tree::{Cell, SLACK, Tree};

/// Cells are far apart if their radii sum to at most this share of the distance of their centres.
/// The slack keeps the true share at most 1/2, however it was rounded.
const FAR_RATIO: f64 = 0.5 - SLACK;
/// With more near leaves than this for each cell, the discs overlap too much for a tree to help.
const MOST_NEAR_LEAVES: usize = 400;

/// A cell that is far from another.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub source: usize,
    /// From the source's centre to the other's.
    pub gap: Complex64,
    /// The sum of their radii over that distance.
    pub ratio: f64,
}

/// For a wanted point, each point of the tree is in exactly one of these: a near leaf of its leaf,
/// or a far cell of its leaf or of a cell above it.
pub struct Lists<'a> {
    pub(super) arch: Arch,
    pub(super) tree: &'a Tree,
    pub(super) monitor: &'a Monitor,
    /// The far cells of each cell, by falling ratio.
    pub(super) far: Vec<Vec<Link>>,
    /// What is not far: near leaves for a leaf, and for another cell what its children inherit.
    near: Vec<Vec<usize>>,
    /// The leaves that have a wanted point.
    pub(super) leaves: Vec<usize>,
}

impl<'a> Lists<'a> {
    /// The slots that have a rank are wanted. `None` if too many pairs are near.
    pub(super) fn new(
        arch: Arch,
        tree: &'a Tree,
        ranks: &[Option<usize>],
        monitor: &'a Monitor,
    ) -> Option<Lists<'a>> {
        let cells = &tree.cells;
        let wanted = tree.totals(|slot| f64::from(ranks[slot].is_some()), f64::max);
        let (far, near) = (vec![Vec::new(); cells.len()], vec![Vec::new(); cells.len()]);
        let mut lists = Lists { arch, tree, monitor, far, near, leaves: Vec::new() };
        let (mut pending, mut budget) = (Vec::<usize>::new(), MOST_NEAR_LEAVES * cells.len());
        for (index, cell) in cells.iter().enumerate().filter(|(index, _)| wanted[*index] > 0.0) {
            pending.extend(cell.parent.map_or(&[0][..], |parent| &lists.near[parent]));
            while let Some(source) = pending.pop() {
                let other = &cells[source];
                let gap = cell.minus(other);
                let ratio = (cell.radius + other.radius) / gap.norm_sqr().sqrt();
                let is_next_to_open = cell.children.is_none() || other.radius > cell.radius;
                match other.children {
                    _ if ratio <= FAR_RATIO => lists.far[index].push(Link { source, gap, ratio }),
                    Some(children) if is_next_to_open => pending.extend(children),
                    _ => lists.near[index].push(source),
                }
            }
            budget = budget.checked_sub(lists.near[index].len())?;
            lists.far[index].sort_by(|a, b| b.ratio.total_cmp(&a.ratio));
            lists.leaves.extend(cell.children.is_none().then_some(index));
        }
        Some(lists)
    }

    /// Fills `near` with the points that are near a leaf.
    pub(super) fn gather_near(&self, leaf: usize, near: &mut Cloud) {
        let slots = |&cell: &usize| self.tree.cells[cell].slots();
        let ranges: Vec<Range<usize>> = self.near[leaf].iter().map(slots).collect();
        near.refill(&self.tree.sorted, &ranges);
    }

    /// For each cell, `add` folded over its far cells and those of the cells above it.
    pub(super) fn fold<T: Copy>(&self, start: T, add: impl Fn(T, &Cell, &Link) -> T) -> Vec<T> {
        let mut totals: Vec<T> = Vec::with_capacity(self.far.len());
        for (cell, links) in self.tree.cells.iter().zip(&self.far) {
            let above = cell.parent.map_or(start, |parent| totals[parent]);
            totals.push(links.iter().fold(above, |total, link| add(total, cell, link)));
        }
        totals
    }
}

/// The wanted points of a leaf.
pub struct Leaf<'a> {
    pub(super) lists: &'a Lists<'a>,
    pub(super) cell: usize,
    pub(super) count: usize,
    /// From the leaf's anchor to each, with its offset.
    pub(super) places: Column,
}

impl<'a> Leaf<'a> {
    pub(super) fn new(lists: &'a Lists, cell: usize, points: &[Point]) -> Leaf<'a> {
        let anchor = lists.tree.cells[cell].anchor;
        let places = Column::new(points.iter().map(|at| at.minus(anchor) + at.offset), 0.0);
        Leaf { lists, cell, count: points.len(), places }
    }
}
