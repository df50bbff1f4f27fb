//! The coefficients in two doubles a part, and a concave bound on their sizes.

use num_complex::Complex64;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};

use super::pair::{Pair, ROUNDING};
use crate::Oracle;
use crate::two_doubles;

/// These keep `log2 |a_j z^j|` below `2^40` on every ring, so doubles hold it to `2^-13`.
const MAX_DEGREE: usize = 1 << 23;
const MAX_HEIGHT: u64 = 1 << 36;
const MAX_LOG2_RADIUS: f64 = 32_000.0;
/// Coefficients that are worth a task of their own.
const TERMS_PER_TASK: usize = 1024;

/// A coefficient that may be nonzero: within `radius 2^height` of `value 2^height`.
pub(super) struct Term {
    pub(super) power: usize,
    pub(super) height: i64,
    pub(super) value: Pair,
    /// A bound on `|value| + radius` but for rounding, from 1/2 to 1.
    pub(super) size: f64,
    /// It includes the cut of the midpoint to two doubles.
    pub(super) radius: f64,
}

impl Term {
    fn new(power: usize, ball: &ComplexBall) -> Option<Term> {
        let size = ball.mag();
        let height = size.exponent().checked_add(1).filter(|h| h.unsigned_abs() < MAX_HEIGHT)?;
        let [re, im] =
            [&ball.mid.re, &ball.mid.im].map(|part| two_doubles::of_dyadic(part, -height));
        let scaled = |mag: Mag| -> f64 { mag.mul_pow2(-height).to_f64() };
        Some(Term {
            power,
            height,
            value: Pair::sum(Complex64::new(re.0, im.0), Complex64::new(re.1, im.1)),
            size: scaled(size),
            radius: scaled(ball.rad) + ROUNDING,
        })
    }
}

/// A corner of the upper convex hull of the terms' powers and heights.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) power: usize,
    pub(super) height: i64,
    /// Minus the slope of the edge to its right: the `log2 |z|` at which the next corner takes over.
    pub(super) until: f64,
}

/// A polynomial laid out for piecewise models.
pub struct Terms {
    pub(super) terms: Vec<Term>,
    /// Found in exact arithmetic, so the hull bounds every `log2 |a_j|`.
    pub(super) corners: Vec<Corner>,
}

impl Terms {
    /// The bits of the coefficients that it uses.
    pub const PRECISION: u64 = 110;

    /// `None` for a single term, if a coefficient on the Newton polygon is not known to
    /// a few bits, for a degree above `2^23`, and for roots beyond about `2^±32000`.
    pub fn new(oracle: &dyn Oracle, monitor: &Monitor) -> Result<Option<Terms>, Stop> {
        let degree = oracle.degree();
        let each = |ball: &(dyn Fn(usize) -> ComplexBall + Sync)| -> Option<Vec<Term>> {
            let powers = (0..degree + 1).into_par_iter().with_min_len(TERMS_PER_TASK);
            let nonzero = powers.map(|j| (j, ball(j))).filter(|(_, ball)| !ball.is_zero());
            nonzero.map(|(j, ball)| Term::new(j, &ball)).collect()
        };
        let terms = match oracle.exact() {
            _ if !(1..=MAX_DEGREE).contains(&degree) => None,
            // The denominator changes no root.
            Some(poly) => each(&|j| {
                ComplexDyadic::new(poly.re()[j].clone().into(), poly.im()[j].clone().into()).into()
            }),
            None => {
                let balls = oracle.try_approximate(Terms::PRECISION, monitor)?.coefficients;
                each(&|j| balls.get(j).map_or(ComplexBall::UNKNOWN, Clone::clone))
            }
        };
        Ok(terms.and_then(|terms| Terms::with_hull(terms, degree)))
    }

    fn with_hull(terms: Vec<Term>, degree: usize) -> Option<Terms> {
        let mut hull: Vec<&Term> = Vec::new();
        for term in &terms {
            while let [.., a, b] = hull[..]
                && (b.height - a.height) * (term.power - a.power) as i64
                    <= (term.height - a.height) * (b.power - a.power) as i64
            {
                hull.pop();
            }
            hull.push(term);
        }
        let until = |a: &Term, b: &Term| (a.height - b.height) as f64 / (b.power - a.power) as f64;
        let usable = hull.len() > 1
            && hull.last()?.power == degree
            && hull.iter().all(|term| term.radius <= 1.0 / 16.0)
            && hull.windows(2).all(|ends| until(ends[0], ends[1]).abs() <= MAX_LOG2_RADIUS);
        let corner = |(k, term): (usize, &&Term)| -> Corner {
            let until = hull.get(k + 1).map_or(f64::INFINITY, |next| until(term, next));
            Corner { power: term.power, height: term.height, until }
        };
        let corners = hull.iter().enumerate().map(corner).collect();
        usable.then_some(Terms { terms, corners })
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.corners.last().map_or(0, |corner| corner.power)
    }

    /// The multiplicity of the root 0, which no ring holds.
    pub fn zeros(&self) -> usize {
        self.corners[0].power
    }

    /// The corner that is highest at this radius, or one within rounding of it.
    pub(super) fn peak(&self, log2_radius: f64) -> Corner {
        self.corners[self.corners.partition_point(|corner| corner.until < log2_radius)]
    }

    /// A bound on `log2 |a_j z^j|`, concave in `j`. It is rounded by under `2^-10`.
    pub(super) fn bound(&self, power: usize, log2_radius: f64) -> f64 {
        let after = self.corners.partition_point(|corner| corner.power < power);
        let left = self.corners[after.saturating_sub(1)];
        left.height as f64 - left.until * (power - left.power) as f64 + log2_radius * power as f64
    }
}

/// The terms whose powers are at least `start` and below `end`.
pub(super) fn between(terms: &[Term], start: usize, end: usize) -> &[Term] {
    let from = &terms[terms.partition_point(|term| term.power < start)..];
    &from[..from.partition_point(|term| term.power < end)]
}
