//! One polynomial, taken as it is: propose and prove where that applies, then subdivide for the rest.

use malachite::Rational;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::eval::evaluator;
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::{Cluster, Outcome, Square};
use rootcage_subdivision::clustering::Clustering;

use super::factors::may_meet;
use super::iterate::{iterate, narrow};
use super::piecewise::Survey;
use super::{Request, grid, reduced, root_count};
use crate::Algorithm;
use crate::goal::Goal;
use crate::plan::{self, Proposal};

/// A request, as each step hands it on.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub goal: Goal,
    pub region: Option<&'a Square>,
    pub algorithm: Algorithm,
    pub start: &'a [ComplexDyadic],
    /// Whether the origin has been moved already.
    pub is_centred: bool,
    pub monitor: &'a Monitor,
}

impl<'a> Search<'a> {
    /// For all roots, by the default method and from no given points.
    pub fn new(goal: Goal, monitor: &'a Monitor) -> Search<'a> {
        let algorithm = Algorithm::Auto;
        Search { goal, region: None, algorithm, start: &[], is_centred: false, monitor }
    }

    pub fn run(self, oracle: &dyn Oracle) -> Outcome<Cluster, Square> {
        self.go_on_from(Survey::of(oracle, self), oracle)
    }

    /// Finishes the piecewise method's survey, if there is one that leaves little over.
    pub fn go_on_from(
        self,
        survey: Option<Survey>,
        oracle: &dyn Oracle,
    ) -> Outcome<Cluster, Square> {
        if let Some(outcome) = survey.and_then(|survey| survey.finish(oracle, self)) {
            return outcome;
        }
        let mut proved: Vec<Cluster> = Vec::new();
        let proposed = self.propose_and_prove(oracle, &mut proved);
        if let Some(square) = self.region {
            let widest = widest_in(square);
            proved.retain(|cluster| cluster.radius <= widest && may_meet(cluster, square));
        }
        match proposed.and_then(|()| self.fall_back(oracle, &mut proved)) {
            Ok(mut rest) => {
                rest.found.append(&mut proved);
                rest
            }
            Err(stop) => self.stopped(oracle, proved, stop),
        }
    }

    fn propose_and_prove(self, oracle: &dyn Oracle, proved: &mut Vec<Cluster>) -> Result<(), Stop> {
        let Search { goal, start, monitor, .. } = self;
        match plan::proposal(self.algorithm, self.region) {
            Proposal::Iteration if start.is_empty() && reduced::solve(self, oracle, proved)? => {
                Ok(())
            }
            Proposal::Iteration => iterate(oracle, start, goal, proved, monitor),
            Proposal::Grid => {
                monitor.ran(self.algorithm.name());
                *proved = grid::certified(oracle, monitor)?;
                narrow(proved, goal, false, &mut *evaluator(oracle, monitor)?, monitor)
            }
            Proposal::Nothing => Ok(()),
        }
    }

    /// Keeps the clusters that meet the goal, and finds the other roots by subdivision, which
    /// always finishes.
    fn fall_back(
        self,
        oracle: &dyn Oracle,
        proved: &mut Vec<Cluster>,
    ) -> Result<Outcome<Cluster, Square>, Stop> {
        proved.retain(|cluster| self.goal.is_met(cluster));
        if root_count(proved.iter()) == oracle.degree() {
            return Ok(Outcome::complete(Vec::new()));
        }
        let with_radii = self.algorithm == Algorithm::CclusterRadii;
        self.monitor.ran(if with_radii { self.algorithm } else { Algorithm::Ccluster }.name());
        let target = |cluster: &Cluster| self.goal.target(cluster);
        let clustering = Clustering::new(oracle, &target).within(self.region).skipping(proved);
        clustering.with_radii(with_radii).run(self.monitor)
    }

    /// Unless `found` has all roots, the whole region is left open. There is no such region if the
    /// leading coefficient may be zero.
    pub fn stopped(
        self,
        oracle: &dyn Oracle,
        found: Vec<Cluster>,
        stop: Stop,
    ) -> Outcome<Cluster, Square> {
        let everything = || -> Option<Square> {
            // The run's own monitor has stopped, and a bound needs few bits.
            let monitor = Monitor::default().with_precision_limit(1 << 12);
            let width = Rational::from(2) << root_bound(oracle, &monitor).ok()?;
            Some(Square { re: Rational::from(0), im: Rational::from(0), width })
        };
        let is_open = root_count(found.iter()) < oracle.degree();
        let unresolved = is_open.then(|| self.region.cloned().or_else(everything)).flatten();
        Outcome { found, unresolved: Vec::from_iter(unresolved), stop: Some(stop) }
    }
}

/// A disc of this radius that meets the box lies in the box of twice the width.
pub(super) fn widest_in(square: &Square) -> Mag {
    RealBall::from_rational(&square.width, 30).mag_down().mul_pow2(-3)
}

/// The boxes that subdivision tests for a request, widest first, down to clusters of about a
/// thousandth of the first box. A stop cuts the list short.
pub fn boxes(oracle: &dyn Oracle, request: &Request, monitor: &Monitor) -> Vec<Square> {
    const VISIBLE_BITS: i64 = 10;
    let scale = match &request.region {
        Some(square) => Ok(square.width.floor_log_base_2_abs()),
        None => root_bound(oracle, monitor),
    };
    let Ok(scale) = scale else { return Vec::new() };
    let (sender, receiver) = std::sync::mpsc::channel();
    let observer = |square| _ = sender.send(square);
    let target = |_: &Cluster| Mag::pow2(scale - VISIBLE_BITS);
    let clustering = Clustering::new(oracle, &target).within(request.region.as_ref());
    let with_radii = request.algorithm == Algorithm::CclusterRadii;
    _ = clustering.with_radii(with_radii).observed(&observer).run(monitor);
    let mut boxes: Vec<Square> = receiver.try_iter().collect();
    boxes.sort_by(|a, b| (&b.width, &a.re, &a.im).cmp(&(&a.width, &b.re, &b.im)));
    boxes
}
