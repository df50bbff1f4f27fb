//! A better origin. About the centre of its roots, a polynomial cancels less, and may show that it
//! is sparse or one in `x^k`. All this only chooses; the move itself is exact.

use malachite::base::num::arithmetic::traits::{BinomialCoefficient, DivisibleBy, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::rational::rational::conversion::traits::Convergents;
use malachite::{Integer, Rational};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::eval::Sampler;
use rootcage_poly::limits::TOTAL_BITS;
use rootcage_poly::{ExactPoly, NewtonPolygon};

use crate::tuning::*;

/// A short rational that is worth moving the origin to. 0 must be no root.
pub(crate) fn find(poly: &ExactPoly, monitor: &Monitor) -> Result<Option<Rational>, Stop> {
    let (degree, bit_size) = (poly.degree(), poly.bit_size());
    // Away from the roots' centre, coefficients are about a bit longer for each root.
    if degree < LEAST_CENTRED_DEGREE || 4 * bit_size < degree as u64 || !poly.is_real() {
        return Ok(None);
    }
    let a = poly.re();
    let fits = |centre: &Rational| -> bool {
        let bits = bit_size + degree as u64 * centre.significant_bits();
        *centre != 0u32 && bits <= 4 * TOTAL_BITS / degree as u64
    };
    let mean_of =
        |roots: usize| Rational::from_integers(-&a[roots - 1], &a[roots] * Integer::from(roots));
    let mean = mean_of(degree);
    if fits(&mean) && has_gaps_about(poly, &mean) {
        return Ok(Some(mean));
    }
    let polygon = NewtonPolygon::from_logs(a.iter().map(log2_of));
    let bulk = Bulk::of(&polygon);
    let mean = if bulk.end == degree { mean } else { mean_of(bulk.end) };
    let sway = |log2_radius: f64| log2_radius + MEAN_SWAY_BITS - (bulk.end as f64).log2();
    if mean == 0u32 || (mean.floor_log_base_2_abs() as f64) < sway(bulk.log2_radius) {
        return Ok(None);
    }
    let mut probe =
        Probe { sampler: Sampler::new(poly, monitor)?, polygon, bulk, bits: 64, monitor };
    let mut view = probe.about(&mean, 0)?;
    if !view.is_worthwhile(&bulk) {
        return Ok(None);
    }
    // The roots may be nearer to their mean than the point that stood for it.
    let size = mean.floor_log_base_2_abs() as f64;
    while view.log2_radius < size - view.bits as f64 + 16.0
        && view.bits < bit_size / degree as u64 * 2 + 64
    {
        view = probe.about(&mean, 2 * view.bits)?;
    }
    // A true shift by u/v leaves nearly v^d in the leading coefficient.
    let is_natural = |centre: &Rational| -> bool {
        let (leading, v) = (a[degree].unsigned_abs_ref(), centre.denominator_ref());
        (v.significant_bits() - 1) * degree as u64 / 2 <= leading.significant_bits()
            && leading.divisible_by(v.pow(degree as u64 / 2))
    };
    let natural = (&mean).convergents().take(64).filter(is_natural).last();
    let sway = Rational::from(1) << sway(view.log2_radius) as i64;
    let simplest = Rational::simplest_rational_in_open_interval(&(&mean - &sway), &(&mean + &sway));
    let Some(natural) = natural.filter(|natural| *natural != simplest && fits(natural)) else {
        return Ok(Some(simplest).filter(fits));
    };
    let is_as_good = probe.about(&natural, view.bits)?.after < view.after + CENTRING_BITS;
    Ok(Some(if is_as_good { natural } else { simplest }).filter(fits))
}

/// Of the absolute value, in doubles.
pub(crate) fn log2_of(value: &Integer) -> f64 {
    let limbs = value.unsigned_abs_ref().as_limbs_asc();
    let below = limbs.len().saturating_sub(2);
    let leading =
        limbs[below..].iter().rev().fold(0.0, |sum, &limb| sum * 2f64.powi(64) + limb as f64);
    leading.log2() + 64.0 * below as f64
}

/// Whether another of the leading coefficients vanishes about the mean of the roots, as it does if
/// they are symmetric or the polynomial is sparse there.
fn has_gaps_about(poly: &ExactPoly, mean: &Rational) -> bool {
    let degree = poly.degree();
    let coefficient = |j: usize| -> Rational {
        (0..=j).fold(Rational::ZERO, |sum, i| {
            let ways =
                Integer::binomial_coefficient(Integer::from(degree - i), Integer::from(j - i));
            sum * mean + Rational::from(&poly.re()[degree - i] * ways)
        })
    };
    mean.denominator_ref().significant_bits() <= 256 && (2..=3).any(|j| coefficient(j) == 0u32)
}

/// The roots up to the largest set whose moduli have no wide gap, by the Newton polygon. A few far
/// roots would spoil the mean of the others.
#[derive(Clone, Copy)]
struct Bulk {
    /// How many they are.
    end: usize,
    /// The binary logarithm of the coefficient of `x^end`.
    log2_leading: f64,
    /// The mean of the binary logarithms of their moduli.
    log2_radius: f64,
}

impl Bulk {
    fn of(polygon: &NewtonPolygon) -> Bulk {
        let edges = Vec::from_iter(polygon.edges());
        let groups = edges.chunk_by(|a, b| b.log2_radius - a.log2_radius < OUTLIER_GAP_BITS);
        let spans = groups.map(|group| (group[group.len() - 1].end, group[0].start));
        let (end, _) = spans.max_by_key(|(end, start)| end - start).unwrap_or((1, 0));
        let height =
            |power: usize| polygon.vertices().iter().find(|v| v.0 == power).map_or(0.0, |v| v.1);
        Bulk { end, log2_leading: height(end), log2_radius: (height(0) - height(end)) / end as f64 }
    }
}

/// The circle about a centre whose radius is the roots' geometric mean distance from it.
struct View {
    /// Of the point that stood for the centre.
    bits: u64,
    log2_radius: f64,
    /// The bits by which the terms on it exceed the value at the centre, about 0.
    before: f64,
    /// And about the centre.
    after: f64,
}

impl View {
    /// Roots that are far nearer to 0 than to the centre would become a cluster.
    fn is_worthwhile(&self, bulk: &Bulk) -> bool {
        self.before > CENTRING_RATIO * self.after + CENTRING_BITS
            && self.log2_radius < bulk.log2_radius + 2.0
    }
}

struct Probe<'a> {
    sampler: Sampler<'a>,
    polygon: NewtonPolygon,
    bulk: Bulk,
    /// The precision that the last value needed.
    bits: u64,
    monitor: &'a Monitor,
}

impl Probe<'_> {
    /// The view from a point that has about `bits` bits of `centre`, and is not so short as to be a root.
    fn about(&mut self, centre: &Rational, bits: u64) -> Result<View, Stop> {
        let bits = bits.max(32);
        let centre = Dyadic::from_rational(centre, bits).0;
        let centre = &centre + &Dyadic::new(45.into(), centre.top() - bits as i64 - 6);
        let value = self.size_at(&centre.clone().into())?;
        let log2_radius = (value - self.bulk.log2_leading) / self.bulk.end as f64;
        let radius = Mag::new(log2_radius.rem_euclid(1.0).exp2(), log2_radius.floor() as i64);
        let step = Dyadic::from_mag(radius).unwrap_or_default().round(24).0;
        let mut highest = value;
        for (re, im) in [
            (&centre + &step, Dyadic::ZERO),
            (&centre - &step, Dyadic::ZERO),
            (centre.clone(), step),
        ] {
            highest = highest.max(self.size_at(&ComplexDyadic::new(re, im))?);
        }
        let before = self.polygon.largest_term((centre.mag() + radius).log2()) - value;
        Ok(View { bits, log2_radius, before, after: highest - value })
    }

    /// The binary logarithm of `|p(point)|`, or of a bound on it at a root.
    fn size_at(&mut self, point: &ComplexDyadic) -> Result<f64, Stop> {
        let largest = self.polygon.largest_term(point.mag().log2());
        let most = 64 + self.bulk.end as u64 * (8 + point.re.bits());
        self.monitor.climb(self.bits, |bits| {
            let tolerance = Mag::pow2(largest as i64 - bits as i64);
            let value = self.sampler.sample(0, &[(point, tolerance)], self.monitor)?.remove(0);
            self.bits = bits;
            Ok((!value.may_be_zero() || bits > most).then(|| value.mag().max(tolerance).log2()))
        })
    }
}
