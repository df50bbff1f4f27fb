//! Low degree and few digits: one round of propose and prove, all in hardware doubles.

use num_complex::Complex64;
use rootcage_approx::aberth_in_doubles;
use rootcage_ball::{Counter, DoubleBall, Mag, Monitor};
use rootcage_poly::ExactPoly;
use rootcage_poly::eval::DoublePoly;
use rootcage_predicates::Cluster;
use rootcage_predicates::gershgorin::isolate_in_doubles;

use crate::goal::Goal;

/// Above this, the general path's set-up is a small part of its time.
const MAX_DEGREE: usize = 32;
/// The bits of two doubles.
const PRECISION: u64 = 106;

/// All roots, if they are simple and doubles take them to the goal.
pub(super) fn solve(poly: &ExactPoly, goal: Goal, monitor: &Monitor) -> Option<Vec<Cluster>> {
    let degree = poly.degree();
    let within_reach = goal.relative.max(goal.absolute) > Mag::pow2(-(PRECISION as i64));
    if degree > MAX_DEGREE || !within_reach || poly.support().next() != Some(0) {
        return None;
    }
    monitor.use_precision(PRECISION).ok()?;
    let doubles = DoublePoly::new(poly);
    let coefficients: Vec<DoubleBall> = doubles.coefficients().collect();
    let rounded: Vec<Complex64> = coefficients.iter().map(|c| c.mid()).collect();
    let nodes = aberth_in_doubles(&rounded, monitor).ok().filter(|nodes| nodes.len() == degree)?;
    monitor.count(Counter::Evaluations, degree as u64);
    let clusters = isolate_in_doubles(coefficients[degree], &nodes, &doubles.values(&nodes))?;
    clusters.iter().all(|cluster| goal.is_met(cluster)).then(|| {
        monitor.ran("small");
        monitor.report(degree, degree);
        clusters
    })
}
