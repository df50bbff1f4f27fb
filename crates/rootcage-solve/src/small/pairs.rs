//! Many exact polynomials at once, each known to twice the precision of doubles.

use std::ops::Range;

use malachite::Rational;
use rootcage_ball::Monitor;
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::is_root;
use rootcage_predicates::{Cluster, RealRoot};

use super::MAX_DEGREE;
use super::balls::{DiscGoal, IntervalGoal};
use super::exact::PRECISION;
use super::table::{Group, Table, Width};
use crate::goal::Goal;
use crate::{Algorithm, complex, real};

/// Real polynomials whose coefficients are each within `16u² |high|` of a sum `high + low`, where
/// `|low| <= 2u |high|`.
pub struct PairRows<'a> {
    coefficients: &'a [[f64; 2]],
    spans: &'a [Range<usize>],
}

impl<'a> PairRows<'a> {
    /// Each span goes from a constant term to a leading coefficient.
    pub fn new(coefficients: &'a [[f64; 2]], spans: &'a [Range<usize>]) -> PairRows<'a> {
        PairRows { coefficients, spans }
    }

    /// An answer as of [`complex::solve`], though not in order, for each row that the kernels settle.
    pub fn clusters(
        &self,
        request: &complex::Request,
        monitor: &Monitor,
    ) -> Vec<Option<Vec<Cluster>>> {
        let mut found = vec![None; self.spans.len()];
        // The goal is the same for every exact polynomial.
        let goal =
            DiscGoal::new(Goal::new(&ExactPoly::from_integers([1]), &request.accuracy, monitor));
        let is_free = request.algorithm == Algorithm::Auto && request.region.is_none();
        if let Some(goal) = goal.filter(|_| is_free) {
            self.for_groups(monitor, |group, zeros, rows| {
                goal.solve(group, zeros, |member, clusters| found[rows[member]] = Some(clusters));
            });
        }
        found
    }

    /// An answer as of [`real::solve`] for each row that the kernels settle. `exact` gives a row
    /// exactly, when a root seems to be a short number.
    pub fn real_roots(
        &self,
        request: &real::Request,
        exact: &dyn Fn(usize) -> ExactPoly,
        monitor: &Monitor,
    ) -> Vec<Option<Vec<RealRoot>>> {
        let mut found = vec![None; self.spans.len()];
        if let Some(goal) = IntervalGoal::new(request) {
            self.for_groups(monitor, |group, zeros, rows| {
                let is_root =
                    |member: usize, point: &Rational| is_root(&exact(rows[member]), point);
                goal.solve(group, zeros, is_root, |member, roots| {
                    found[rows[member]] = Some(roots)
                });
            });
        }
        found
    }

    /// Gives `solve` the rows of each shape, with their number of roots at 0 and their indices.
    fn for_groups(&self, monitor: &Monitor, mut solve: impl FnMut(Group, usize, &[usize])) {
        let shape = |(row, span): (usize, &Range<usize>)| {
            let zeros = self.coefficients[span.clone()].iter().position(|pair| pair[0] != 0.0)?;
            let degree = span.len() - 1 - zeros;
            (1..=MAX_DEGREE).contains(&degree).then_some(((zeros, degree), row))
        };
        let mut shapes: Vec<((usize, usize), usize)> =
            self.spans.iter().enumerate().filter_map(shape).collect();
        shapes.sort_unstable();
        let table = Table {
            values: self.coefficients.as_flattened(),
            step: 2,
            imaginary: None,
            low: Some(1),
        };
        for alike in shapes.chunk_by(|a, b| a.0 == b.0) {
            if monitor.use_precision(PRECISION).is_ok() {
                let (zeros, degree) = alike[0].0;
                let rows: Vec<usize> = alike.iter().map(|shape| shape.1).collect();
                let starts: Vec<usize> =
                    rows.iter().map(|&row| 2 * (self.spans[row].start + zeros)).collect();
                solve(
                    Group { table, degree, starts: &starts, width: Width::default() },
                    zeros,
                    &rows,
                );
            }
        }
    }
}
