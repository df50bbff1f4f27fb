//! A binary tree of discs over a cloud. Each cell is cut across the middle of its points' longer
//! side, so the tree follows lines, clusters and any mix of scales.

use std::ops::Range;

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{ComplexLanes, Lanes};
use rootcage_ball::{Monitor, Stop};

use super::cloud::{Cloud, Point};
use super::pack::{Gaps, Packs};

/// A cell with more points is cut.
const LEAF_POINTS: usize = 64;
/// So is one with more than this many around it, which it would take pair by pair. That happens
/// where moduli span decades: a ring about all smaller points is far from none of them.
const CROWD: usize = 1500;
/// This share of a distance exceeds the few dozen roundings that any one has been through.
pub(super) const SLACK: f64 = 1e-12;
/// Series are scaled by the radius, so a lone point needs one too.
const LEAST_RADIUS: f64 = 1e-75;

/// A disc about `anchor + shift`. The anchor is one of its points, so a cell keeps its accuracy
/// however small it is.
pub(super) struct Cell {
    start: usize,
    end: usize,
    pub anchor: Point,
    pub shift: Complex64,
    /// Its points, with and without their offsets, are within `1 - SLACK / 2` of this.
    pub radius: f64,
    pub parent: Option<usize>,
    pub children: Option<[usize; 2]>,
}

impl Cell {
    /// Where its points are in the sorted cloud.
    pub fn slots(&self) -> Range<usize> {
        self.start..self.end
    }

    /// From the centre to a place. The error is under `4u` of the result plus `3u` of the radius.
    #[inline]
    pub fn to(&self, at: Point) -> Complex64 {
        at.minus(self.anchor) - self.shift
    }

    /// From the centre of `other` to this one. If that is at least twice the sum of the radii, the
    /// anchors are at most 3/2 of it apart, and it errs by under `(9/2 + 1/2 + 1) u < 8u` of itself.
    #[inline]
    pub fn minus(&self, other: &Cell) -> Complex64 {
        self.anchor.minus(other.anchor) + (self.shift - other.shift)
    }

    /// A lower bound on the distance from a place to its points. It may be negative.
    #[inline]
    pub fn distance_down(&self, at: Point) -> f64 {
        self.to(at).norm_sqr().sqrt() * (1.0 - SLACK) - self.radius
    }
}

pub(super) struct Tree {
    /// A parent comes before its children.
    pub cells: Vec<Cell>,
    /// The index in the cloud of the point in each slot. Holes have none.
    pub order: Vec<usize>,
    pub sorted: Cloud,
}

/// A rough place, which only steers the cuts, and the index of its point.
type Item = ([f64; 2], usize);

impl Tree {
    pub fn new(arch: Arch, cloud: &Cloud, monitor: &Monitor) -> Result<Tree, Stop> {
        let item = |i: usize| -> Item { ([cloud.place(i).re, cloud.place(i).im], i) };
        let items: Vec<Item> = (0..cloud.len()).filter(|&i| cloud.holds(i)).map(item).collect();
        let mut builder = Builder { cloud, items, cells: Vec::new(), cuts: Vec::new() };
        let all = 0..builder.items.len();
        let mut pending = Vec::from_iter((!all.is_empty()).then(|| builder.add(all, None)));
        let mut leaves: Vec<usize> = Vec::new();
        while let Some(index) = pending.pop() {
            monitor.check()?;
            if builder.cells[index].slots().len() > LEAF_POINTS {
                pending.extend(builder.divide(index).into_iter().flatten());
            } else if cloud.len() > CROWD {
                leaves.push(index);
            }
        }
        while let Some(index) = leaves.pop() {
            if builder.crowd(&builder.cells[index], 0) > CROWD {
                leaves.extend(builder.divide(index).into_iter().flatten());
            }
        }
        let Builder { items, mut cells, .. } = builder;
        let order: Vec<usize> = items.into_iter().map(|item| item.1).collect();
        let sorted = cloud.select(&order);
        arch.dispatch(Radii { cells: &mut cells, sorted: &sorted });
        Ok(Tree { cells, order, sorted })
    }

    /// A cell, its parent, and so on up to the root.
    pub fn lineage(&self, cell: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(cell), |&cell| self.cells[cell].parent)
    }

    /// The nearest of the slots that `counts`, but for rounding: no other is nearer by `SLACK / 2`.
    pub fn nearest(&self, at: Point, counts: impl Fn(usize) -> bool) -> Option<usize> {
        let (mut best, mut least): (Option<usize>, f64) = (None, f64::INFINITY);
        let mut pending: Vec<(usize, f64)> = Vec::with_capacity(32);
        pending.extend(self.cells.first().map(|_| (0, 0.0)));
        while let Some((index, bound)) = pending.pop() {
            match self.cells[index].children {
                _ if bound > 0.0 && bound * bound >= least => {}
                Some(children) => {
                    let [a, b] = children.map(|child| (child, self.cells[child].distance_down(at)));
                    pending.extend(if a.1 < b.1 { [b, a] } else { [a, b] });
                }
                None => {
                    for slot in self.cells[index].slots() {
                        let square = at.minus(self.sorted.point(slot)).norm_sqr();
                        if square < least && counts(slot) {
                            (best, least) = (Some(slot), square);
                        }
                    }
                }
            }
        }
        best
    }

    /// For each cell, the values of its slots joined into one.
    pub fn totals(&self, value: impl Fn(usize) -> f64, join: fn(f64, f64) -> f64) -> Vec<f64> {
        let mut totals = vec![0.0; self.cells.len()];
        for (index, cell) in self.cells.iter().enumerate().rev() {
            totals[index] = match cell.children {
                Some([first, second]) => join(totals[first], totals[second]),
                None => cell.slots().map(&value).reduce(join).unwrap_or(0.0),
            };
        }
        totals
    }
}

/// A tree whose radii are still rough.
struct Builder<'a> {
    cloud: &'a Cloud,
    items: Vec<Item>,
    cells: Vec<Cell>,
    /// For each cell, the axis and the place of its cut.
    cuts: Vec<(usize, f64)>,
}

impl Builder<'_> {
    fn add(&mut self, Range { start, end }: Range<usize>, parent: Option<usize>) -> usize {
        let own = &mut self.items[start..end];
        let anchor = self.cloud.point(own[0].1);
        let (mut middle, mut sides) = bounds(own);
        if sides[0].max(sides[1]) < SLACK * (middle[0].abs() + middle[1].abs()) {
            // The rough places no longer tell these points apart.
            for (rough, i) in own.iter_mut() {
                let gap = self.cloud.point(*i).minus(anchor);
                *rough = [gap.re, gap.im];
            }
            (middle, sides) = bounds(own);
        }
        let shift = Complex64::new(middle[0] - own[0].0[0], middle[1] - own[0].0[1]);
        let radius = Complex64::new(sides[0], sides[1]).norm_sqr().sqrt() / 2.0;
        self.cells.push(Cell { start, end, anchor, shift, radius, parent, children: None });
        let axis = usize::from(sides[1] > sides[0]);
        self.cuts.push((axis, middle[axis]));
        self.cells.len() - 1
    }

    /// Gives a cell its children, unless its points are all at one place.
    fn divide(&mut self, index: usize) -> Option<[usize; 2]> {
        let (Range { start, end }, (axis, middle)) = (self.cells[index].slots(), self.cuts[index]);
        let border = start + cut(&mut self.items[start..end], axis, middle);
        if start < border && border < end {
            let children = [start..border, border..end].map(|slots| self.add(slots, Some(index)));
            self.cells[index].children = Some(children);
        }
        self.cells[index].children
    }

    /// About how many points of a cell are within twice the radius of `leaf`.
    fn crowd(&self, leaf: &Cell, index: usize) -> usize {
        let cell = &self.cells[index];
        match cell.children {
            _ if leaf.minus(cell).norm_sqr() > (2.0 * leaf.radius + cell.radius).powi(2) => 0,
            Some([first, second]) if 4.0 * cell.radius > leaf.radius => {
                self.crowd(leaf, first) + self.crowd(leaf, second)
            }
            _ => cell.slots().len(),
        }
    }
}

/// The middle and the sides of the box around some items.
fn bounds(items: &[Item]) -> ([f64; 2], [f64; 2]) {
    let (mut least, mut most) = (items[0].0, items[0].0);
    for (place, _) in items {
        for axis in 0..2 {
            least[axis] = if place[axis] < least[axis] { place[axis] } else { least[axis] };
            most[axis] = if place[axis] > most[axis] { place[axis] } else { most[axis] };
        }
    }
    ([0, 1].map(|axis| (least[axis] + most[axis]) / 2.0), [0, 1].map(|a| most[a] - least[a]))
}

/// Moves the items below `middle` to the front, without a branch, and counts them.
fn cut(items: &mut [Item], axis: usize, middle: f64) -> usize {
    let mut below = 0;
    for k in 0..items.len() {
        let is_below = items[k].0[axis] < middle;
        items.swap(below, k);
        below += usize::from(is_below);
    }
    below
}

/// Measures each cell from its own points.
struct Radii<'a> {
    cells: &'a mut [Cell],
    sorted: &'a Cloud,
}

impl WithSimd for Radii<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Radii { cells, sorted } = self;
        for cell in cells {
            let (count, shift) = (cell.slots().len(), ComplexLanes::splat(simd, cell.shift));
            let vectors = count.div_ceil(S::F64_LANES);
            let gaps = Gaps::new(simd, cell.anchor, sorted, cell.start, vectors);
            let mut negated = Lanes::splat(simd, 0.0);
            for k in 0..vectors {
                let (inward, left) = (gaps.get(k) + shift, count - k * S::F64_LANES);
                negated = negated.min(-inward.first(left).norm_sqr());
                if sorted.offsets.is_used() {
                    let offsets = Packs::new(simd, &sorted.offsets, cell.start, vectors);
                    negated = negated.min(-(inward - offsets.get(k)).first(left).norm_sqr());
                }
            }
            let square = (0..S::F64_LANES).map(|lane| -negated.lane(lane)).fold(0.0, f64::max);
            cell.radius = (square.sqrt() * (1.0 + SLACK)).max(LEAST_RADIUS);
        }
    }
}
