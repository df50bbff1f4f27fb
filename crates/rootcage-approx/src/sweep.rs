//! The order in which a simultaneous iteration updates its points.

use pulp::Arch;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::pairs::{Cloud, Sum};

/// From this many points on, a row is long enough to share a block of them among threads.
pub(crate) const PARALLEL_POINTS: usize = 200;
const BLOCK: usize = 128;
/// Pairs of points that are worth a task of their own.
const PAIRS_PER_TASK: usize = 1500;

/// Updates each of `open` once, and keeps those for which `apply` says to go on. `compute` gets the
/// point's sum over the cloud, unless it is a hole there.
///
/// An update sees all earlier blocks. Blocks depend only on the numbers of points, so the result is
/// the same on any threads. Where the sums come from a tree, all points are one block.
pub(crate) fn sweep<State: AsRef<Cloud> + Sync, K: Sum + Sync, Update: Send>(
    arch: Arch,
    state: &mut State,
    open: &mut Vec<usize>,
    monitor: &Monitor,
    compute: impl Fn(&State, usize, Option<K>) -> Update + Sync,
    mut apply: impl FnMut(&mut State, usize, Update) -> bool,
) -> Result<(), Stop> {
    let points = state.as_ref().len();
    let by_pairs = |state: &State, i: usize| -> Update {
        let cloud = state.as_ref();
        compute(state, i, cloud.holds(i).then(|| cloud.row(arch, cloud.point(i))))
    };
    if points < PARALLEL_POINTS {
        monitor.check()?;
        open.retain(|&i| {
            let update = by_pairs(state, i);
            apply(state, i, update)
        });
        return Ok(());
    }
    let mut rest = std::mem::take(open);
    let mut apply_all = |state: &mut State, block: Vec<usize>, updates: Vec<Update>| {
        let pairs = block.into_iter().zip(updates);
        open.extend(pairs.filter_map(|(i, update)| apply(state, i, update).then_some(i)));
    };
    if state.as_ref().favours_tree::<K>(rest.len()) {
        let held: Vec<usize> = rest.extract_if(.., |i| state.as_ref().holds(*i)).collect();
        let rows: Vec<K> = state.as_ref().rows(arch, &held, monitor)?;
        let update =
            |(&i, &row): (&usize, &K)| monitor.check().map(|()| compute(state, i, Some(row)));
        let updates: Result<Vec<Update>, Stop> =
            held.par_iter().zip(rows.par_iter()).with_min_len(BLOCK).map(update).collect();
        apply_all(state, held, updates?);
    }
    // Neighbours pull hardest on each other, so they go to different blocks.
    let blocks = rest.len().div_ceil(BLOCK);
    for first in 0..blocks {
        monitor.check()?;
        let block: Vec<usize> = rest[first..].iter().step_by(blocks).copied().collect();
        let tasks = block.par_iter().with_min_len(1 + PAIRS_PER_TASK / points);
        let updates: Vec<Update> = tasks.map(|&i| by_pairs(state, i)).collect();
        apply_all(state, block, updates);
    }
    open.sort_unstable();
    Ok(())
}
