//! Proving or rejecting approximations that came from elsewhere.
//!
//! The points start a solve to more digits than they claim, and are then held against its discs.

use malachite::Rational;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_predicates::{Cluster, Outcome, Square};

use crate::Accuracy;
use crate::complex::Request;
use crate::tuning::GRACE;

/// The discs are this many digits narrower than the tolerance, so a bound is good to as many.
const SPARE_DIGITS: u64 = 8;
/// A point keeps only so many of the nearest roots, since a wide tolerance may reach them all.
const MOST_CANDIDATES: usize = 64;

/// What is proved about one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A root that no other proved point stands for is within this distance, which is within the
    /// tolerance. A multiple root counts as that many roots.
    Proved(Mag),
    /// Each root found within the tolerance went to a nearer point.
    Duplicate,
    /// No root is within the tolerance.
    Rejected,
    /// The search was stopped, or a root is too near the edge of the tolerance to tell.
    Undecided,
}

/// Points to be held against the roots, each within `10^-digits` of its own modulus.
#[derive(Clone, Debug)]
pub struct Claims {
    points: Vec<ComplexBall>,
    digits: u64,
}

impl Claims {
    /// From the real and imaginary part of each point.
    pub fn new(points: &[(Rational, Rational)], digits: u64) -> Claims {
        let bits = digits.saturating_add(SPARE_DIGITS).saturating_mul(4).saturating_add(64);
        let points = points.iter().map(|(re, im)| ComplexBall::from_rationals(re, im, bits));
        Claims { points: points.collect(), digits }
    }

    /// The solve whose outcome [`Claims::judge`] needs.
    pub fn request(&self) -> Request {
        let start = self.points.iter().map(|point| point.mid.clone()).collect();
        Request {
            start,
            ..Request::new(Accuracy::Digits(self.digits.saturating_add(SPARE_DIGITS)))
        }
    }

    /// A verdict for each point, and the stop that left some undecided, if there was one. The
    /// nearest pairs of a point and a root are matched first.
    pub fn judge(
        &self,
        roots: &Outcome<Cluster, Square>,
        monitor: &Monitor,
    ) -> (Vec<Verdict>, Option<Stop>) {
        let grace = Monitor::default().with_timeout(GRACE);
        let clock = if monitor.check().is_ok() { monitor } else { &grace };
        let mut index: Vec<(Dyadic, usize)> =
            roots.found.iter().map(|root| slant(&root.centre)).zip(0..).collect();
        index.sort();
        let spread = |root: &Cluster| root.radius / root.centre.mag_down();
        let inexact = || roots.found.iter().filter(|root| !root.radius.is_zero());
        // Discs that are wide beside their centres are few, and every point looks at them.
        let wide = Mag::ONE.div_down(Mag::from_f64(10.0).pow(self.digits + 1));
        let widest = inexact().filter(|root| spread(root) > wide).map(|root| root.radius).max();
        let (mut verdicts, mut pairs) = (Vec::new(), Vec::<(Mag, usize, usize)>::new());
        for (k, point) in self.points.iter().enumerate().take_while(|_| clock.check().is_ok()) {
            let least = point.mag_down().div_down(Mag::from_f64(10.0).pow(self.digits));
            let most = point.mag() / Mag::from_f64(10.0).pow_down(self.digits);
            // With t = `most`, a narrow disc that comes within t has a radius r <= (|z| + t + r) w
            // for w = `wide` <= 1/10, and |z| w <= t/10, so r < t. So the centre of any disc that comes
            // within t is within this sum of the rounded point, and `slant` may double that.
            let reach = (most + point.rad + most.max(widest.unwrap_or_default())).mul_pow2(1);
            let mut verdict =
                if roots.stop.is_none() { Verdict::Rejected } else { Verdict::Undecided };
            let first = pairs.len();
            for &(_, j) in within(&index, &slant(&point.mid), reach) {
                let (root, offset) = (&roots.found[j], &roots.found[j].centre - &point.mid);
                let blur = root.radius + point.rad;
                if offset.mag() + blur <= least {
                    pairs.push((offset.mag() + blur, k, j));
                } else if offset.mag_down().sub_down(blur) <= most {
                    verdict = Verdict::Undecided;
                }
            }
            if pairs.len() > first + MOST_CANDIDATES {
                pairs[first..].sort_unstable();
                pairs.truncate(first + MOST_CANDIDATES);
                verdict = Verdict::Undecided;
            }
            let is_settled = pairs.len() > first && verdict == Verdict::Rejected;
            verdicts.push(if is_settled { Verdict::Duplicate } else { verdict });
        }
        pairs.sort_unstable();
        let mut spare: Vec<usize> = roots.found.iter().map(|root| root.multiplicity).collect();
        for (error, k, j) in pairs {
            if spare[j] > 0 && !matches!(verdicts[k], Verdict::Proved(_)) {
                (verdicts[k], spare[j]) = (Verdict::Proved(error), spare[j] - 1);
            }
        }
        let stop = monitor.check().err().filter(|_| verdicts.len() < self.points.len());
        verdicts.resize(self.points.len(), Verdict::Undecided);
        (verdicts, roots.stop.or(stop))
    }
}

/// A projection that moves by under twice as much as the point, along a direction in which roots
/// seldom line up.
fn slant(point: &ComplexDyadic) -> Dyadic {
    &point.re + &(&point.im * &Dyadic::new(27.into(), -6))
}

fn within<'a>(index: &'a [(Dyadic, usize)], centre: &Dyadic, reach: Mag) -> &'a [(Dyadic, usize)] {
    let Some(reach) = Dyadic::from_mag(reach) else { return index };
    let (lo, hi) = (centre - &reach, centre + &reach);
    &index[index.partition_point(|key| key.0 < lo)..index.partition_point(|key| key.0 <= hi)]
}

#[cfg(test)]
mod tests;
