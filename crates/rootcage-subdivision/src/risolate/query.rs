//! The closed interval that is searched.

use std::cmp::Ordering;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Floor};
use malachite::base::num::basic::traits::One;
use rootcage_ball::{Dyadic, Monitor, RealBall, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::algebra::is_root;
use rootcage_predicates::RealRoot;

use super::component::{Component, SLOWEST};

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) lo: Option<&'a Rational>,
    pub(super) hi: Option<&'a Rational>,
}

impl Query<'_> {
    fn meet(&self, lo: Rational, hi: Rational) -> Option<(Rational, Rational)> {
        let lo = self.lo.filter(|end| **end > lo).cloned().unwrap_or(lo);
        let hi = self.hi.filter(|end| **end < hi).cloned().unwrap_or(hi);
        (lo <= hi).then_some((lo, hi))
    }

    /// The part of a component within the query.
    pub(super) fn clamp(&self, component: &Component) -> Option<(Rational, Rational)> {
        self.meet(component.lo.to_rational(), component.hi().to_rational())
    }

    pub(super) fn misses(&self, centre: &Dyadic, half_width: &Dyadic) -> bool {
        self.lo.is_some_and(|lo| (centre + half_width).to_rational() < *lo)
            || self.hi.is_some_and(|hi| (centre - half_width).to_rational() > *hi)
    }

    /// A few segments that cover the query as far as `2^bound` from 0.
    pub(super) fn first_component(&self, bound: i64) -> Option<Component> {
        let reach = Rational::ONE << bound;
        let (lo, hi) = self.meet(-&reach, reach.clone())?;
        let width = if lo == hi { reach } else { &hi - &lo };
        let level = width.floor_log_base_2_abs() - 1;
        // The width is under 4 segments, and the ends move out by under one each.
        let (first, last) = ((lo >> level).floor(), (hi >> level).ceiling());
        let length = usize::try_from(&(last - &first)).ok()?.max(1);
        Some(Component::new(Dyadic::new(first, level), level, length, SLOWEST))
    }

    /// The part of `root` within the query, if the root is there. Unless `root` is a point,
    /// `witness` must have a simple root there and no other in the interval.
    pub(super) fn restrict(
        &self,
        root: RealRoot,
        witness: &dyn Oracle,
        monitor: &Monitor,
    ) -> Result<Option<RealRoot>, Stop> {
        let Some((lo, hi)) = self.meet(root.lo.clone(), root.hi.clone()) else { return Ok(None) };
        if lo == root.lo && hi == root.hi {
            return Ok(Some(root));
        }
        let ends = match (sign_at(witness, &lo, monitor)?, sign_at(witness, &hi, monitor)?) {
            (Ordering::Equal, _) => Some((lo.clone(), lo)),
            (_, Ordering::Equal) => Some((hi.clone(), hi)),
            (below, above) => (below != above).then_some((lo, hi)),
        };
        Ok(ends.map(|(lo, hi)| RealRoot { lo, hi, ..root }))
    }
}

/// The sign of a real polynomial.
pub(super) fn sign_at(
    oracle: &dyn Oracle,
    point: &Rational,
    monitor: &Monitor,
) -> Result<Ordering, Stop> {
    if oracle.exact().is_some_and(|exact| is_root(exact, point)) {
        return Ok(Ordering::Equal);
    }
    monitor.climb(64, |precision| {
        let point = RealBall::from_rational(point, precision).into();
        Ok(oracle.try_approximate(precision, monitor)?.evaluate(&point, precision).re().sign())
    })
}
