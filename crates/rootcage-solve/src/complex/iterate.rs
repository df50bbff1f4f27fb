//! Propose and prove: the default method for all roots. `docs/default-method.md` says why it is right.
//!
//! A node is the present guess at one root. Each round evaluates the polynomial at the nodes,
//! proves what their Weierstrass corrections allow, and moves them.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use rootcage_approx::{rescue, restart, secular_round, starting_points};
use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::{Evaluate, evaluator};
use rootcage_predicates::Cluster;
use rootcage_predicates::gershgorin::{Certificate, Corrections, Group, Nodes, Products};
use rootcage_predicates::newton::newton_steps;
use rootcage_predicates::pair::{is_tight_pair, is_very_tight_pair, split_pairs};

use super::conjugates::{mark_real, mirror, side};
use super::root_count;
use crate::goal::Goal;
use crate::tuning::*;

/// Leaves in `proved` the clusters of the last certificate, which may miss roots or be wider than
/// the goal. Fails at the precision limit if the coefficients are too coarse to go on. `start` is
/// used if it has a point for each root.
pub(super) fn iterate(
    oracle: &dyn Oracle,
    start: &[ComplexDyadic],
    goal: Goal,
    proved: &mut Vec<Cluster>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let degree = oracle.degree();
    let form = evaluator(oracle, monitor)?;
    let nodes = Nodes::new(starting_points(&*form, start, monitor)?);
    let mut iteration = Iteration {
        form,
        is_real: oracle.is_real(),
        goal,
        monitor,
        nodes,
        values: vec![ComplexBall::UNKNOWN; degree],
        restarted_at: vec![Mag::INFINITY; degree],
        is_eager: true,
        pace: Pace { degree, rounds: 0, fewest_unsettled: usize::MAX, idle: 0, coarse_rounds: 0 },
    };
    while !iteration.round(proved)? {}
    Ok(())
}

struct Iteration<'a> {
    form: Box<dyn Evaluate + 'a>,
    is_real: bool,
    goal: Goal,
    monitor: &'a Monitor,
    nodes: Nodes,
    /// The value at each node; unknown once the node has moved.
    values: Vec<ComplexBall>,
    /// The radius of each node's cluster at its last restart.
    restarted_at: Vec<Mag>,
    pace: Pace,
    /// Whether pairs leave the iteration as soon as they might be split.
    is_eager: bool,
}

impl Iteration<'_> {
    /// Returns whether this was the last round.
    fn round(&mut self, proved: &mut Vec<Cluster>) -> Result<bool, Stop> {
        let products = Products::new(&self.nodes, self.monitor)?;
        let is_coarse = self.evaluate(&products)?;
        let corrections = Corrections::new(&self.form.leading(), &self.values, &products);
        let groups = self.prove(&products, &corrections, is_coarse, proved)?;
        let is_done = |group: &Group| -> bool {
            group.cluster.as_ref().is_some_and(|cluster| group.settled || self.can_leave(cluster))
        };
        if self.pace.is_spent() || !groups.is_empty() && groups.iter().all(is_done) {
            self.finish(proved, is_coarse)?;
            let goal = self.goal;
            let is_left = |cluster: &Cluster| cluster.multiplicity == 2 && !goal.is_met(cluster);
            if !std::mem::take(&mut self.is_eager)
                || self.pace.is_spent()
                || !proved.iter().any(is_left)
            {
                return Ok(true);
            }
        }
        if self.pace.rounds == 1
            && !is_coarse
            && let Some(points) = rescue(
                &self.nodes,
                &products,
                &self.values,
                &groups,
                &mut *self.form,
                self.monitor,
            )?
        {
            self.move_to(points);
            return Ok(false);
        }
        self.monitor.ran("secular");
        let mut points = secular_round(&self.nodes, &products, &corrections, self.monitor)?;
        if !is_coarse {
            for group in groups.iter().filter(|group| group.members.len() > 1) {
                self.steer_cluster(group, &products, &mut points)?;
            }
        }
        self.move_to(points);
        Ok(false)
    }

    /// Whether a cluster needs no more rounds: a close pair is cheaper to finish alone.
    fn can_leave(&self, cluster: &Cluster) -> bool {
        let is_tight = if self.is_eager { is_tight_pair } else { is_very_tight_pair };
        self.goal.is_met(cluster) || is_tight(cluster, self.values.len())
    }

    /// Renews each value that is not precise enough for its correction. Returns whether the
    /// coefficients were too coarse for some node.
    fn evaluate(&mut self, products: &Products) -> Result<bool, Stop> {
        let (nodes, leading) = (&self.nodes, self.form.leading().mag_down());
        let tolerance = |i: usize| -> Mag {
            let size = nodes.wide(i).mag();
            let placed = if size.is_zero() { Mag::ONE } else { size }.mul_pow2(-CORRECTION_BITS);
            let error = placed.min(products.nearest(i).mul_pow2(-CORRECTION_GAP_BITS));
            leading * products.product(i).mag() * error
        };
        let is_stale = |&i: &usize| -> bool {
            self.values[i].rad > tolerance(i).max(self.values[i].mid.mag().mul_pow2(-VALUE_BITS))
        };
        let stale: Vec<usize> = (0..self.values.len()).filter(is_stale).collect();
        let requests: Vec<(&ComplexDyadic, Mag)> =
            stale.iter().map(|&i| (&nodes.points()[i], tolerance(i))).collect();
        self.monitor.count(Counter::Evaluations, stale.len() as u64);
        let mut is_coarse = false;
        for (&i, value) in stale.iter().zip(self.form.sample(0, &requests, self.monitor)?) {
            let is_noise = value.rad.mul_pow2(4) > value.mid.mag();
            is_coarse |= is_noise && value.rad > tolerance(i).mul_pow2(COARSE_BITS);
            self.values[i] = value;
        }
        Ok(is_coarse)
    }

    /// The groups of nodes, whose clusters replace `proved`; none if it is too early to look.
    fn prove(
        &mut self,
        products: &Products,
        corrections: &Corrections,
        is_coarse: bool,
        proved: &mut Vec<Cluster>,
    ) -> Result<Vec<Group>, Stop> {
        let certificate = Certificate::new(&self.nodes, products, corrections);
        let (degree, unsettled) = (self.values.len(), certificate.unsettled());
        self.monitor.report(degree - unsettled, degree);
        if !self.pace.is_time_to_prove(unsettled, certificate.adrift(), is_coarse) {
            return Ok(Vec::new());
        }
        let groups = certificate.groups(self.monitor)?;
        let clusters = || groups.iter().filter_map(|group| group.cluster.as_ref());
        if !is_coarse || root_count(clusters()) >= root_count(proved.iter()) {
            *proved = clusters().cloned().collect();
        }
        Ok(groups)
    }

    fn finish(&mut self, proved: &mut Vec<Cluster>, is_coarse: bool) -> Result<(), Stop> {
        let is_whole = root_count(proved.iter()) == self.values.len();
        narrow(proved, self.goal, is_whole && self.is_real, &mut *self.form, self.monitor)?;
        let is_finished = is_whole && proved.iter().all(|cluster| self.goal.is_met(cluster));
        if is_coarse && !is_finished { Err(Stop::PrecisionLimit) } else { Ok(()) }
    }

    /// Holds still the nodes of a cluster that is narrow enough. One that is not, and that stands
    /// well apart, gets new nodes at its own scale: the iteration would gain only a few bits a round.
    fn steer_cluster(
        &mut self,
        group: &Group,
        products: &Products,
        points: &mut [ComplexDyadic],
    ) -> Result<(), Stop> {
        let Some(cluster) = &group.cluster else { return Ok(()) };
        if self.can_leave(cluster) {
            group.members.iter().for_each(|&i| points[i] = self.nodes.points()[i].clone());
            return Ok(());
        }
        let room = cluster.clearance.min(self.restarted_at[group.members[0]]);
        // The first nodes already lie at the scales of the roots about 0.
        let is_about_zero = self.pace.rounds == 1 && cluster.centre.mag() <= cluster.radius;
        if is_about_zero || cluster.radius.mul_pow2(RESTART_GAIN_BITS) >= room {
            return Ok(());
        }
        let size = self.form.leading().mag() * product_outside(group, &self.nodes, products);
        let least = self.goal.target(cluster).mul_pow2(-RESTART_SPARE_BITS);
        // From a real centre, Newton's method stays real and costs a quarter.
        let mut centred = cluster.clone();
        mark_real(&mut centred, self.is_real);
        if let Some(fresh) = restart(&centred, size, least, &mut *self.form, self.monitor)? {
            self.monitor.ran("restart");
            for (&i, point) in group.members.iter().zip(fresh) {
                (points[i], self.restarted_at[i]) = (point, cluster.radius);
            }
            self.pace.idle = self.pace.idle.saturating_sub(1);
        }
        Ok(())
    }

    fn move_to(&mut self, points: Vec<ComplexDyadic>) {
        let old = std::mem::replace(&mut self.nodes, Nodes::new(points));
        for (i, value) in self.values.iter_mut().enumerate() {
            if old.points()[i] != self.nodes.points()[i] {
                *value = ComplexBall::UNKNOWN;
            }
        }
    }
}

/// Whether the rounds still gain anything.
struct Pace {
    degree: usize,
    rounds: usize,
    fewest_unsettled: usize,
    /// Rounds since a further node settled.
    idle: usize,
    coarse_rounds: usize,
}

impl Pace {
    /// Counts a round.
    fn is_time_to_prove(&mut self, unsettled: usize, adrift: usize, is_coarse: bool) -> bool {
        self.rounds += 1;
        self.coarse_rounds += usize::from(is_coarse);
        self.idle = if unsettled < self.fewest_unsettled { 0 } else { self.idle + 1 };
        self.fewest_unsettled = self.fewest_unsettled.min(unsettled);
        let period = if self.idle > 0 { PERIOD_WHILE_STALLED } else { PERIOD_WHILE_SETTLING };
        // Close pairs and lost nodes show in the first round already, and more rounds would be wasted.
        let is_due = self.rounds == 1 || self.rounds.is_multiple_of(period);
        is_due || self.is_spent() || adrift <= FEW_ADRIFT
    }

    fn is_spent(&self) -> bool {
        self.idle > PATIENCE + self.degree / ROOTS_FOR_A_ROUND
            || self.coarse_rounds > MOST_COARSE_ROUNDS
    }
}

/// Takes close pairs and single roots to the goal. If the clusters hold all roots of a real polynomial they are
/// `symmetric`: a mirror image needs no steps of its own, and a real root's are cheaper.
pub(super) fn narrow(
    proved: &mut Vec<Cluster>,
    goal: Goal,
    symmetric: bool,
    form: &mut dyn Evaluate,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if proved.iter().all(|cluster| goal.is_met(cluster)) {
        return Ok(());
    }
    monitor.ran("newton");
    if symmetric {
        proved.iter_mut().for_each(|cluster| mark_real(cluster, true));
        proved.retain(|cluster| side(cluster) != Some(Ordering::Less));
    }
    let steps = split_pairs(proved, &|cluster| goal.target(cluster), form, monitor)
        .and_then(|()| newton_steps(proved, &|cluster| goal.radius(cluster), form, monitor));
    if symmetric {
        proved.iter_mut().for_each(|cluster| mark_real(cluster, true));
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
