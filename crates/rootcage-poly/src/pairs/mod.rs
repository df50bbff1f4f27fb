//! Sums and products over all pairs of points. It serves the rootcage crates, and is not a stable
//! interface. `docs/pairs.md` describes the method.
//!
//! A [`Cloud`] holds the points, and a [`Sum`] says what a pair adds. [`Cloud::row`] takes every
//! pair of one point. [`Cloud::rows`] serves many points, and where that is less work it takes only
//! near pairs one by one, and the others from series on a tree.

#[cfg(test)]
mod bound_tests;
mod cloud;
mod lists;
mod neighbours;
mod nodes;
mod pack;
mod product;
mod repulsion;
mod secular;
mod series;
#[cfg(test)]
mod tests;
mod tree;

use std::marker::PhantomData;

use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};

pub use cloud::{Cloud, Point};
use lists::{Leaf, Lists};
pub use neighbours::{Neighbours, nearest_gaps};
pub use nodes::Nodes;
pub use product::{Differences, differences};
pub use repulsion::Repulsion;
pub use secular::{SecularSums, cauchy_sums};
use tree::Tree;

/// Pairs that are worth a task of their own.
const PAIRS_PER_TASK: usize = 20_000;

/// What the other points of a cloud add up to at one of them.
pub trait Sum: Copy + Send {
    /// What a tree costs for each point, and then for each row, in units of one pair's work.
    const TREE_WORK: [usize; 2];
    /// The series for the far pairs.
    type Far: Sync;

    /// The sum over the points of `cloud` that are not at the place of `at`.
    fn near<S: Simd>(simd: S, cloud: &Cloud, at: Point) -> Self;

    /// Prepares the far pairs.
    fn expand(lists: &Lists) -> Result<Self::Far, Stop>;

    /// Adds the far pairs to the sum of each wanted point of a leaf.
    fn add_far(far: &Self::Far, leaf: &Leaf, sums: &mut [Self]);
}

struct Row<'a, K>(&'a Cloud, Point, PhantomData<K>);

impl<K: Sum> WithSimd for Row<'_, K> {
    type Output = K;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> K {
        K::near(simd, self.0, self.1)
    }
}

impl Cloud {
    /// The sum at one point, pair by pair.
    #[inline]
    pub fn row<K: Sum>(&self, arch: Arch, at: Point) -> K {
        arch.dispatch(Row(self, at, PhantomData))
    }

    /// Whether a tree is less work for this many rows.
    pub fn favours_tree<K: Sum>(&self, rows: usize) -> bool {
        let [for_point, for_row] = K::TREE_WORK;
        rows.saturating_mul(self.len().saturating_sub(for_row)) > self.len() * for_point
    }

    /// The sum at each of the `wanted` points, which are distinct and not holes.
    pub fn rows<K: Sum>(
        &self,
        arch: Arch,
        wanted: &[usize],
        monitor: &Monitor,
    ) -> Result<Vec<K>, Stop> {
        if self.favours_tree::<K>(wanted.len())
            && let Some(sums) = self.rows_by_tree(arch, wanted, monitor)?
        {
            monitor.ran("multipole");
            return Ok(sums);
        }
        let row = |&i: &usize| monitor.check().map(|()| self.row(arch, self.point(i)));
        if wanted.len().saturating_mul(self.len()) < 2 * PAIRS_PER_TASK {
            return wanted.iter().map(row).collect();
        }
        wanted.par_iter().with_min_len(1 + PAIRS_PER_TASK / self.len()).map(row).collect()
    }

    /// `None` if too many pairs are near.
    fn rows_by_tree<K: Sum>(
        &self,
        arch: Arch,
        wanted: &[usize],
        monitor: &Monitor,
    ) -> Result<Option<Vec<K>>, Stop> {
        let tree = Tree::new(arch, self, monitor)?;
        let mut ranks: Vec<Option<usize>> = vec![None; self.len()];
        wanted.iter().enumerate().for_each(|(rank, &i)| ranks[i] = Some(rank));
        let ranks: Vec<Option<usize>> = tree.order.iter().map(|&i| ranks[i]).collect();
        let Some(lists) = Lists::new(arch, &tree, &ranks, monitor) else { return Ok(None) };
        let far = K::expand(&lists)?;
        let at_leaf = |near: &mut Cloud, &cell: &usize| -> Result<Vec<(usize, K)>, Stop> {
            monitor.check()?;
            lists.gather_near(cell, near);
            let (ranks, points): (Vec<usize>, Vec<Point>) = (tree.cells[cell].slots())
                .filter_map(|slot| Some((ranks[slot]?, tree.sorted.point(slot))))
                .unzip();
            let mut sums: Vec<K> = points.iter().map(|&at| near.row(arch, at)).collect();
            K::add_far(&far, &Leaf::new(&lists, cell, &points), &mut sums);
            Ok(ranks.into_iter().zip(sums).collect())
        };
        let parts: Result<Vec<Vec<(usize, K)>>, Stop> =
            lists.leaves.par_iter().map_init(Cloud::default, at_leaf).collect();
        let mut sums: Vec<Option<K>> = vec![None; wanted.len()];
        parts?.into_iter().flatten().for_each(|(rank, sum)| sums[rank] = Some(sum));
        Ok(sums.into_iter().collect())
    }
}
