//! Sturm's theorem, on the subresultant sequence.

use std::cmp::Ordering;
use std::collections::HashMap;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, DivExact, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::is_root;
use rootcage_poly::eval::Evaluator;

use super::descartes::sign_changes;
use super::{Interval, Line, Predicates};

/// Counts the roots in an interval exactly, from the sign changes of a Sturm sequence at its ends.
pub struct Sturm {
    sequence: Vec<(ExactPoly, Evaluator)>,
    /// For each point seen, the sign changes there, and whether it is a root.
    seen: HashMap<Dyadic, (usize, bool)>,
}

impl Sturm {
    /// The predicates for one square-free polynomial with real coefficients.
    pub fn new(poly: &ExactPoly, monitor: &Monitor) -> Result<Sturm, Stop> {
        let first = poly.primitive();
        let mut members = vec![first.re().to_vec(), first.derivative().re().to_vec()];
        // Collins's divisors g h^gap, without their signs, so that every member is a positive
        // multiple of Sturm's.
        let (mut g, mut h) = (Integer::ONE, Integer::ONE);
        while let [.., a, b] = &members[..]
            && b.len() > 1
        {
            let gap = (a.len() - b.len()) as u64;
            let divisor = -(&g * (&h).pow(gap));
            let remainder = pseudo_remainder(a.clone(), b, monitor)?;
            g = (&b[b.len() - 1]).abs();
            h = (&g).pow(gap).div_exact(h.pow(gap - 1));
            members.push(remainder.into_iter().map(|c| c.div_exact(&divisor)).collect());
        }
        let prepare = |member: Vec<Integer>| {
            let member = ExactPoly::from_integers(member);
            let evaluator = Evaluator::new(&member.to_balls(member.bit_size() + 1));
            (member, evaluator)
        };
        Ok(Sturm { sequence: members.into_iter().map(prepare).collect(), seen: HashMap::new() })
    }

    fn changes_at(&mut self, point: &Dyadic, monitor: &Monitor) -> Result<(usize, bool), Stop> {
        if let Some(&known) = self.seen.get(point) {
            return Ok(known);
        }
        let sign = |(member, evaluator): &(ExactPoly, Evaluator)| {
            monitor.climb(128, |precision| {
                let zero = || is_root(member, &point.to_rational()).then_some(Ordering::Equal);
                Ok(evaluator.at_real(point, precision).sign().or_else(zero))
            })
        };
        let signs = self.sequence.iter().map(sign).collect::<Result<Vec<Ordering>, Stop>>()?;
        let known = (sign_changes(signs.iter().copied()), signs[0].is_eq());
        self.seen.insert(point.clone(), known);
        Ok(known)
    }

    /// The changes fall by the number of roots in `(lo, hi]`.
    fn roots_in(&mut self, interval: &Interval, monitor: &Monitor) -> Result<usize, Stop> {
        let (before, _) = self.changes_at(&interval.lo, monitor)?;
        let (after, root_at_end) = self.changes_at(&interval.hi, monitor)?;
        before.checked_sub(after + usize::from(root_at_end)).ok_or(Stop::PrecisionLimit)
    }
}

impl Predicates for Sturm {
    fn excludes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        Ok(self.roots_in(interval, line.monitor())? == 0)
    }

    fn includes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        Ok(self.roots_in(interval, line.monitor())? <= 1)
    }
}

/// The remainder of `|lc(b)|^(deg a - deg b + 1) a` by `b`, without leading zeros.
fn pseudo_remainder(
    mut a: Vec<Integer>,
    b: &[Integer],
    monitor: &Monitor,
) -> Result<Vec<Integer>, Stop> {
    let (lower, leading) = (&b[..b.len() - 1], &b[b.len() - 1]);
    let scale = leading.abs();
    while a.len() >= b.len() {
        monitor.check()?;
        let top = a.pop().unwrap_or(Integer::ZERO);
        let factor = if *leading < 0u32 { -top } else { top };
        a.iter_mut().for_each(|c| *c *= &scale);
        a.iter_mut().rev().zip(lower.iter().rev()).for_each(|(c, d)| *c -= &factor * d);
    }
    a.truncate(a.iter().rposition(|c| *c != 0u32).map_or(0, |k| k + 1));
    Ok(a)
}
