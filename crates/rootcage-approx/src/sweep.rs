//! The order in which a simultaneous iteration updates its points.

use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};

/// From this many points on, a row is long enough to share a block of them among threads.
pub(crate) const PARALLEL_POINTS: usize = 200;
const BLOCK: usize = 128;
/// Pairs of points that are worth a task of their own.
const PAIRS_PER_TASK: usize = 1500;

/// Updates each of `open` once, and keeps those for which `apply` says to go on. An update sees all
/// earlier blocks, and blocks depend only on `points`, so the result is the same on any threads.
pub(crate) fn sweep<State: Sync, Update: Send>(
    state: &mut State,
    points: usize,
    open: &mut Vec<usize>,
    monitor: &Monitor,
    compute: impl Fn(&State, usize) -> Update + Sync,
    apply: impl Fn(&mut State, usize, Update) -> bool,
) -> Result<(), Stop> {
    if points < PARALLEL_POINTS {
        monitor.check()?;
        open.retain(|&i| {
            let update = compute(state, i);
            apply(state, i, update)
        });
        return Ok(());
    }
    let all = std::mem::take(open);
    // Neighbours pull hardest on each other, so they go to different blocks.
    let blocks = all.len().div_ceil(BLOCK);
    for first in 0..blocks {
        monitor.check()?;
        let block: Vec<usize> = all[first..].iter().step_by(blocks).copied().collect();
        let updates: Vec<Update> = block
            .par_iter()
            .with_min_len(1 + PAIRS_PER_TASK / points)
            .map(|&i| compute(state, i))
            .collect();
        open.extend(
            block
                .into_iter()
                .zip(updates)
                .filter_map(|(i, update)| apply(state, i, update).then_some(i)),
        );
    }
    open.sort_unstable();
    Ok(())
}
