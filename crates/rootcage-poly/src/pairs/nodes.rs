//! Distinct points, laid out for their pairwise differences.

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Dyadic, WideComplex};

use super::cloud::{Cloud, Column};

/// Nodes in the cloud have no bit more than this many places from the common scale.
const RANGE: i64 = 110;
/// Nor a part of more bits than this, so that two doubles hold it and its differences.
const LONGEST: u64 = 100;

/// Pairwise distinct points. Those that pairs of doubles hold exactly at one common scale are also
/// kept in a cloud for SIMD; the rest, the outliers, are handled one by one.
pub struct Nodes {
    points: Vec<ComplexDyadic>,
    wide: Vec<WideComplex>,
    /// Whether `wide` is the point itself.
    short: Vec<bool>,
    scale: i64,
    cloud: Cloud,
    outliers: Vec<usize>,
}

impl Nodes {
    /// Takes any points; those that repeat an earlier one are moved slightly.
    pub fn new(mut points: Vec<ComplexDyadic>) -> Nodes {
        let mut wide: Vec<WideComplex> = points.iter().map(WideComplex::from_dyadic).collect();
        if any_repeats(&wide) {
            make_distinct(&mut points);
            wide = points.iter().map(WideComplex::from_dyadic).collect();
        }
        let mut exponents: Vec<i64> =
            wide.iter().filter(|z| !z.is_zero()).map(|z| z.exponent()).collect();
        exponents.sort_unstable();
        let scale = exponents.get(exponents.len() / 2).copied().unwrap_or(0);
        let mut places = vec![Complex64::from(f64::NAN); points.len()];
        let (mut short, mut outliers): (Vec<bool>, Vec<usize>) = (Vec::new(), Vec::new());
        let mut lows: Vec<Complex64> = Vec::new();
        for (k, point) in points.iter().enumerate() {
            short.push(
                point
                    .nonzero_parts()
                    .all(|part| part.bits() <= 53 && part.exponent() > wide[k].exponent() - 900),
            );
            let in_range = |part: &Dyadic| -> bool {
                part.top() <= scale + RANGE && part.exponent() >= scale - RANGE
            };
            if !point.nonzero_parts().all(|part| in_range(part) && part.bits() <= LONGEST) {
                outliers.push(k);
            } else if short[k] {
                places[k] = wide[k].to_complex64_scaled(-scale);
            } else {
                let [re, im] = [&point.re, &point.im].map(|part| halves(part, scale));
                lows.resize(points.len(), Complex64::ZERO);
                (places[k], lows[k]) = (Complex64::new(re.0, im.0), Complex64::new(re.1, im.1));
            }
        }
        let mut cloud = Cloud::new(places.into_iter());
        if !lows.is_empty() {
            cloud.low = Column::new(lows.into_iter(), 0.0);
        }
        Nodes { points, wide, short, scale, cloud, outliers }
    }

    /// The points.
    pub fn points(&self) -> &[ComplexDyadic] {
        &self.points
    }

    /// A point to double precision.
    pub fn wide(&self, k: usize) -> WideComplex {
        self.wide[k]
    }

    /// `z_i - z_j`, off by under 2^-48 of itself.
    #[inline]
    pub fn difference(&self, i: usize, j: usize) -> WideComplex {
        if self.cloud.holds(i) && self.cloud.holds(j) {
            return WideComplex::new(self.cloud.point(i).minus(self.cloud.point(j)), self.scale);
        }
        let rough = self.wide[i] - self.wide[j];
        // A long point is off by 2^-52 of its modulus, which is under √8 times 2^exponent. So while
        // at most one bit cancels, the two move the difference by under 12 * 2^-52 of itself.
        let cancelled = self.wide[i].exponent().max(self.wide[j].exponent()) - rough.exponent();
        if self.short[i] && self.short[j] || cancelled <= 1 {
            return rough;
        }
        WideComplex::from_dyadic(&(&self.points[i] - &self.points[j]))
    }

    /// The nodes in units of `2^scale`, with holes for the outliers.
    #[doc(hidden)]
    pub fn cloud(&self) -> &Cloud {
        &self.cloud
    }

    /// The exponent of the cloud's unit.
    #[doc(hidden)]
    pub fn scale(&self) -> i64 {
        self.scale
    }

    /// The nodes that are not in the cloud.
    #[doc(hidden)]
    pub fn outliers(&self) -> &[usize] {
        &self.outliers
    }
}

/// Two doubles whose sum is exactly `part / 2^scale`.
fn halves(part: &Dyadic, scale: i64) -> (f64, f64) {
    let high = part.clone().round(53).0;
    (high.to_f64_scaled(-scale), (part - &high).to_f64_scaled(-scale))
}

/// Equal points have equal doubles, so a no is certain.
fn any_repeats(wide: &[WideComplex]) -> bool {
    let key =
        |z: &WideComplex| (z.mantissa().re.to_bits(), z.mantissa().im.to_bits(), z.exponent());
    let mut keys: Vec<(u64, u64, i64)> = wide.iter().map(key).collect();
    keys.sort_unstable();
    keys.windows(2).any(|pair| pair[0] == pair[1])
}

fn make_distinct(points: &mut [ComplexDyadic]) {
    let mut seen: std::collections::HashSet<ComplexDyadic> =
        std::collections::HashSet::with_capacity(points.len());
    for (point, k) in points.iter_mut().zip(1i64..) {
        while !seen.insert(point.clone()) {
            let parts = point.nonzero_parts();
            let unit = parts.map(|part| part.exponent().min(part.top() - 50)).min().unwrap_or(-50);
            let nudge = ComplexDyadic::new(Dyadic::from(k), Dyadic::from(k * k % 61 - 30));
            *point = &*point + &nudge.mul_pow2(unit);
        }
    }
}
