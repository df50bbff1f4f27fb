//! One pass over the rings: solve each square, and split those whose series are not good enough.

use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};

use rootcage_approx::root_near_unit_disc;
use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, Stop, WideComplex};
use rootcage_poly::piecewise::{Model, Ring, Terms, Workspace};
use rootcage_predicates::Cluster;
use rootcage_predicates::series::Deflation;

use super::area::Area;
use crate::goal::Goal;
use crate::tuning::*;

/// What squares gave. Each root in them is in a cluster, or in the disc around an open square. Roots
/// near an edge are found twice. For real coefficients, the mirror images are left out of both lists.
#[derive(Default)]
pub(super) struct Harvest {
    pub(super) found: Vec<Cluster>,
    pub(super) open: Vec<(WideComplex, Mag)>,
    pub(super) stop: Option<Stop>,
}

impl Harvest {
    fn absorb(&mut self, mut other: Harvest) {
        self.found.append(&mut other.found);
        self.open.append(&mut other.open);
        self.stop = self.stop.or(other.stop);
    }
}

enum Finding {
    Roots(Cluster),
    Split(u32),
    Open(u32),
}

pub(super) struct Pass<'a> {
    terms: &'a Terms,
    rings: Vec<Ring>,
    is_real: bool,
    goal: Goal,
    monitor: &'a Monitor,
    /// Roots found so far, only to report progress.
    done: AtomicUsize,
}

/// The bits that the pass aims at for a root of this modulus. Where it cannot reach the goal, it aims
/// at a start for Newton's method.
fn bits_for(goal: Goal, modulus: Mag) -> u64 {
    let relative = goal.relative.max(goal.absolute / modulus).min(goal.widest / modulus);
    let bits = relative.exponent().min(0).unsigned_abs();
    if bits > MOST_PIECEWISE_BITS { NEWTON_START_BITS } else { bits.max(LEAST_PIECEWISE_BITS) }
}

/// Clusters that hold all roots of the square, if they can be proved.
fn solve_square(mut deflation: Deflation, bits: u64) -> Option<Vec<Cluster>> {
    for _ in 0..MOST_ROOTS_NEAR_A_SQUARE {
        let Some(quotient) = deflation.open_quotient() else { break };
        deflation.divide(root_near_unit_disc(quotient)?);
    }
    deflation.clusters(bits + CENTRE_SPARE_BITS)
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        terms: &'a Terms,
        is_real: bool,
        goal: Goal,
        monitor: &'a Monitor,
    ) -> Pass<'a> {
        let rings = terms.rings(bits_for(goal, Mag::ONE) + SERIES_SPARE_BITS);
        Pass { terms, rings, is_real, goal, monitor, done: AtomicUsize::new(0) }
    }

    /// Whether nearly all of a few squares, spread as the roots are, have simple roots that stand out
    /// from the rounding, and most of those need no Newton step, which costs more than iterating.
    /// It costs `O(d)`.
    pub(super) fn seems_to_suit(&self) -> Result<bool, Stop> {
        let (zeros, failures) = (self.terms.zeros(), AtomicUsize::new(0));
        let (bits, balance) = (bits_for(self.goal, Mag::ONE).min(PROBED_BITS), AtomicIsize::new(0));
        let suits = || failures.load(Relaxed) <= MOST_FAILED_PROBES;
        let try_ring = |probe: usize| -> Result<(), Stop> {
            let rank = zeros + (self.terms.degree() - zeros) * (2 * probe + 1) / (2 * PROBED_RINGS);
            let nearest = self.rings.iter().min_by_key(|ring| ring.roots_within().abs_diff(rank));
            // Series as accurate as a split would make them.
            let Some(halves) = nearest.and_then(Ring::halves).filter(|_| suits()) else {
                return Ok(());
            };
            let fine = halves[usize::from(nearest.is_some_and(|ring| ring.roots_within() < rank))];
            let step = 2 * fine.squares() / PROBED_SQUARES.min(fine.squares());
            // Off the axes, where small patches are most likely.
            let first = (step as usize * (probe + 1) / (PROBED_RINGS + 1)) as u32 | 1;
            let squares: Vec<u32> = (first..2 * fine.squares()).step_by(step as usize).collect();
            let fails = |model: &Model, failed: &mut Vec<()>| {
                let clusters =
                    Deflation::new(model).and_then(|start| solve_square(start, PROBED_BITS));
                for root in clusters.iter().flatten() {
                    let is_sharp = root.radius.mul_pow2(bits as i64) <= root.centre.mag();
                    balance.fetch_add(if is_sharp { 1 } else { -1 }, Relaxed);
                }
                if clusters.is_none_or(|found| found.iter().any(|c| c.multiplicity > 1)) {
                    failed.push(());
                }
            };
            let space = &mut Workspace::default();
            let failed = self.terms.visit(&fine, &squares, space, self.monitor, fails)?;
            failures.fetch_add(failed.len(), Relaxed);
            Ok(())
        };
        (0..PROBED_RINGS).into_par_iter().try_for_each(try_ring)?;
        Ok(suits() && balance.into_inner() >= 0)
    }

    /// Long rings take turns with one workspace and share out their own work. Short ones run side by side.
    pub(super) fn run(&self, area: &Area) -> Harvest {
        let (mut long, short): (Vec<&Ring>, Vec<&Ring>) =
            self.rings.iter().partition(|ring| ring.squares() >= LONG_RING);
        // The longest have most roots, so a timeout leaves most.
        long.sort_by_key(|ring| std::cmp::Reverse(ring.squares()));
        // One open square makes the pass over a region useless.
        let is_useless = AtomicBool::new(false);
        let whole = |space: &mut Workspace, ring: &&Ring| -> Harvest {
            let mut harvest = Harvest::default();
            if is_useless.load(Relaxed) {
                return harvest;
            }
            let solved = self.monitor.check().and_then(|()| {
                self.solve(ring, area.squares(ring), MOST_SPLITS, space, &mut harvest)
            });
            is_useless.fetch_or(!area.is_plane() && !harvest.open.is_empty(), Relaxed);
            Harvest { stop: solved.err(), ..harvest }
        };
        let (mut all, mut space) = (Harvest::default(), Workspace::default());
        long.iter().for_each(|ring| all.absorb(whole(&mut space, ring)));
        let parts: Vec<Harvest> = short.par_iter().map_init(Workspace::default, whole).collect();
        parts.into_iter().for_each(|part| all.absorb(part));
        all
    }

    fn solve(
        &self,
        ring: &Ring,
        mut squares: Vec<u32>,
        splits: usize,
        space: &mut Workspace,
        harvest: &mut Harvest,
    ) -> Result<(), Stop> {
        if squares.is_empty() {
            return Ok(());
        }
        if self.is_real {
            // Of two mirror images, one has a number that is 1 modulo 4. Those are evenly spaced.
            squares.iter_mut().filter(|n| **n % 4 == 3).for_each(|n| *n = 2 * ring.squares() - *n);
        }
        let (halves, outer) = (ring.halves().filter(|_| splits > 0), ring.radii()[1]);
        let bits = bits_for(self.goal, outer);
        let is_good = |cluster: &Cluster| -> bool {
            let enough = cluster.centre.mag().mul_pow2(-(bits as i64));
            cluster.multiplicity == 1 && cluster.radius <= enough.max(self.goal.radius(cluster))
        };
        let examine = |model: &Model, findings: &mut Vec<Finding>| {
            let start = Deflation::new(model);
            let is_lost = start.is_none();
            let clusters = start.and_then(|start| solve_square(start, bits));
            let can_gain = halves.is_some() && model.error(1.0) > 2.0 * model.noise();
            match clusters {
                Some(found) if !can_gain || found.iter().all(is_good) => {
                    findings.extend(found.into_iter().map(Finding::Roots));
                }
                _ if can_gain || halves.is_some() && !is_lost => {
                    findings.push(Finding::Split(model.square()));
                }
                _ => findings.push(Finding::Open(model.square())),
            }
        };
        let (mut quarters, before): (Vec<u32>, usize) = (Vec::new(), harvest.found.len());
        for finding in self.terms.visit(ring, &squares, space, self.monitor, examine)? {
            match finding {
                Finding::Roots(cluster) => harvest.found.push(cluster),
                Finding::Split(n) => {
                    quarters.extend([2 * n + 1, (2 * n).wrapping_sub(1) % (4 * ring.squares())]);
                }
                Finding::Open(n) => harvest.open.push(ring.disc_around(n)),
            }
        }
        let fresh = (harvest.found.len() - before) << usize::from(self.is_real);
        let (done, degree) = (self.done.fetch_add(fresh, Relaxed) + fresh, self.terms.degree());
        self.monitor.report(done.min(degree), degree);
        let mut halves = halves.iter().flatten();
        halves.try_for_each(|half| self.solve(half, quarters.clone(), splits - 1, space, harvest))
    }
}
