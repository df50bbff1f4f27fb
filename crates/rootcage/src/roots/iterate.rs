//! Propose and prove: rounds of evaluation, certificate and secular iteration.

use std::cmp::Ordering;

use rootcage_approx::{aberth, restart, secular_round};
use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Sampler;
use rootcage_predicates::Cluster;
use rootcage_predicates::gershgorin::{Certificate, Corrections, Group, Nodes, Products};
use rootcage_predicates::newton::newton_steps;

use super::conjugates::{mark_real, mirror, side};
use super::goal::Goal;

/// Rounds in which no further node settles, before subdivision takes over.
const PATIENCE: usize = 60;
/// With more unsettled nodes than this, clusters are looked for only every few rounds, and
/// more rarely still while nodes keep settling.
const FEW_UNSETTLED: usize = 48;

/// Leaves in `proved` the clusters of the last certificate, which may miss roots or be wider than
/// the goal. Fails at the precision limit if the coefficients are too coarse to go on.
pub(super) fn iterate(
    oracle: &dyn Oracle,
    goal: Goal,
    proved: &mut Vec<Cluster>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let degree = oracle.degree();
    let mut sampler = Sampler::new(oracle, monitor)?;
    let mut nodes = Nodes::new(aberth(sampler.coefficients(), monitor)?);
    let mut values = vec![ComplexBall::UNKNOWN; degree];
    let (mut fewest, mut idle, mut coarse_rounds): (usize, usize, usize) = (usize::MAX, 0, 0);
    // The radius of each node's cluster at its last restart. A restart discards the round's progress,
    // so another must wait until the cluster is much narrower.
    let mut restarted_at = vec![Mag::INFINITY; degree];
    for round in 0usize.. {
        let products = Products::new(&nodes, monitor)?;
        let coarse = evaluate(&nodes, &products, &mut values, &mut sampler, monitor)?;
        let leading = sampler.coefficients().coefficients[degree].clone();
        let corrections = Corrections::new(&leading, &values, &products);
        let certificate = Certificate::new(&nodes, &products, &corrections);
        let unsettled = certificate.unsettled();
        monitor.report(degree - unsettled, degree);
        (fewest, idle) = if unsettled < fewest { (unsettled, 0) } else { (fewest, idle + 1) };
        coarse_rounds += usize::from(coarse);
        let last = idle > PATIENCE + degree / 8 || coarse_rounds > 3;
        let period = if idle > 0 { 4 } else { 16 };
        let mut groups: Vec<Group> = Vec::new();
        if last || unsettled <= FEW_UNSETTLED || round % period == period - 1 {
            groups = certificate.groups(monitor)?;
            let clusters = || groups.iter().filter_map(|group| group.cluster.as_ref());
            if !coarse || root_count(clusters()) >= root_count(proved.iter()) {
                *proved = clusters().cloned().collect();
            }
            let done = |group: &Group| {
                group.cluster.as_ref().is_some_and(|cluster| group.settled || goal.is_met(cluster))
            };
            if last || groups.iter().all(done) {
                let whole = root_count(proved.iter()) == degree;
                narrow(proved, goal, whole && oracle.is_real(), &mut sampler, monitor)?;
                let finished = whole && proved.iter().all(|cluster| goal.is_met(cluster));
                return if coarse && !finished { Err(Stop::PrecisionLimit) } else { Ok(()) };
            }
        }
        let mut points = secular_round(&nodes, &products, &corrections, monitor)?;
        for group in groups.iter().filter(|group| group.members.len() > 1 && !coarse) {
            let Some(cluster) = &group.cluster else { continue };
            if goal.is_met(cluster) {
                group.members.iter().for_each(|&i| points[i] = nodes.points()[i].clone());
            } else if cluster.radius.mul_pow2(6)
                < cluster.clearance.min(restarted_at[group.members[0]])
            {
                let size = leading.mag() * product_outside(group, &nodes, &products);
                let least = goal.target(cluster).mul_pow2(-8);
                // From a real centre, Newton's method stays real and costs a quarter.
                let mut centred = cluster.clone();
                mark_real(&mut centred, oracle.is_real());
                if let Some(fresh) = restart(&centred, size, least, &mut sampler, monitor)? {
                    for (&i, point) in group.members.iter().zip(fresh) {
                        (points[i], restarted_at[i]) = (point, cluster.radius);
                    }
                    idle = idle.saturating_sub(1);
                }
            }
        }
        let next = Nodes::new(points);
        for (value, _) in values
            .iter_mut()
            .zip(next.points().iter().zip(nodes.points()))
            .filter(|(_, (new, old))| new != old)
        {
            *value = ComplexBall::UNKNOWN;
        }
        nodes = next;
    }
    Ok(())
}

/// Takes single roots to the goal. If the clusters hold all roots of a real polynomial they are
/// `symmetric`: a mirror image needs no steps of its own, and a real root's are cheaper.
fn narrow(
    proved: &mut Vec<Cluster>,
    goal: Goal,
    symmetric: bool,
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if proved.iter().all(|cluster| goal.is_met(cluster)) {
        return Ok(());
    }
    if symmetric {
        proved.iter_mut().for_each(|cluster| mark_real(cluster, true));
        proved.retain(|cluster| side(cluster) != Some(Ordering::Less));
    }
    let steps = newton_steps(proved, &|cluster| goal.radius(cluster), sampler, monitor);
    if symmetric {
        mirror(proved, true);
    }
    steps
}

/// The product of the distances from a group to the other nodes. Times the leading coefficient, it
/// is about the Taylor coefficient there whose order is the group's size.
fn product_outside(group: &Group, nodes: &Nodes, products: &Products) -> Mag {
    let first = group.members[0];
    let inner = group.members[1..].iter().map(|&j| nodes.difference(first, j).mag());
    products.product(first).mag() / inner.fold(Mag::ONE, |product, distance| product * distance)
}

/// Renews each value that is not precise enough for its correction. Returns whether the
/// coefficients were too coarse for some node.
fn evaluate(
    nodes: &Nodes,
    products: &Products,
    values: &mut [ComplexBall],
    sampler: &mut Sampler,
    monitor: &Monitor,
) -> Result<bool, Stop> {
    let leading = sampler.coefficients().coefficients[values.len()].mag_down();
    let tolerance = |i: usize| -> Mag {
        // A correction must place its root to 70 bits, and be exact to doubles beside the next node.
        let (apart, size) = (products.nearest(i).mul_pow2(-58), nodes.wide(i).mag().mul_pow2(-70));
        let error = if size.is_zero() { apart.min(Mag::pow2(-70)) } else { apart.min(size) };
        leading * products.product(i).mag() * error
    };
    let is_stale = |i: usize, value: &ComplexBall| -> bool {
        value.rad > tolerance(i).max(value.mid.mag().mul_pow2(-54))
    };
    let stale: Vec<usize> = (0..values.len()).filter(|&i| is_stale(i, &values[i])).collect();
    let requests: Vec<(&ComplexDyadic, Mag)> =
        stale.iter().map(|&i| (&nodes.points()[i], tolerance(i))).collect();
    monitor.count(Counter::Evaluations, stale.len() as u64);
    let mut coarse = false;
    for (&i, value) in stale.iter().zip(sampler.sample(0, &requests, monitor)?) {
        coarse |= value.rad > tolerance(i).mul_pow2(8) && value.rad.mul_pow2(4) > value.mid.mag();
        values[i] = value;
    }
    Ok(coarse)
}

pub(super) fn root_count<'a>(clusters: impl Iterator<Item = &'a Cluster>) -> usize {
    clusters.map(|cluster| cluster.multiplicity).sum()
}
