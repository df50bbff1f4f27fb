//! The real roots of `q(x^k)` from those of `q`.

use malachite::base::num::arithmetic::traits::{Abs, Floor, FloorLogBase2, FloorRoot, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Rational};
use rootcage_ball::{Dyadic, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_predicates::real::Interval;

use super::{Request, solve};

/// Isolates all real roots of `inner(x^power)`, for a square-free `inner` without a root at zero.
pub(super) fn isolate(
    inner: &ExactPoly,
    power: usize,
    request: &Request,
    monitor: &Monitor,
) -> Result<Vec<Interval>, Stop> {
    let even = power.is_multiple_of(2);
    // A digit keeps every interval away from zero, and taking roots loses none.
    let (digits, lo) = (request.digits.max(1), even.then_some(Rational::ZERO));
    let outcome = solve(inner, &Request { digits, lo, hi: None, ..request.clone() }, monitor);
    outcome.stop.map_or(Ok(()), Err)?;
    // Once the intervals are disjoint, each holds its own root and no other.
    let mut intervals = monitor.climb(digits.saturating_mul(4).saturating_add(8), |bits| {
        let mut intervals = Vec::with_capacity(outcome.found.len());
        for root in &outcome.found {
            monitor.check()?;
            let [lo, hi] = [&root.lo, &root.hi].map(|end| around_root(end, power as u64, bits));
            intervals.push(Interval { lo: lo.lo, hi: hi.hi });
        }
        Ok(intervals.windows(2).all(|pair| pair[0].hi < pair[1].lo).then_some(intervals))
    })?;
    if even {
        intervals.extend(intervals.iter().map(mirrored).collect::<Vec<_>>());
    }
    Ok(intervals)
}

fn mirrored(Interval { lo, hi }: &Interval) -> Interval {
    Interval { lo: -hi, hi: -lo }
}

/// The real root of a number that is not zero, or an open interval of about `bits` bits around it.
fn around_root(value: &Rational, power: u64, bits: u64) -> Interval {
    let size = value.abs();
    let unit = (&size).floor_log_base_2().div_euclid(power as i64) - bits as i64;
    let scaled = size >> (unit * power as i64);
    let root = (&scaled).floor().floor_root(power);
    let margin = Integer::from(u8::from((&root).pow(power) != scaled));
    let [lo, hi] = [&root - &margin, &root + &margin].map(|end| Dyadic::new(end, unit));
    if *value < 0u32 { mirrored(&Interval { lo, hi }) } else { Interval { lo, hi } }
}
