//! Distinct points, laid out for their pairwise differences.

use rootcage_ball::lanes::WIDEST;
use rootcage_ball::{ComplexDyadic, Dyadic, WideComplex};

/// Nodes in the SIMD arrays have no bit more than this many places from the common scale.
const RANGE: i64 = 110;

/// Pairwise distinct points. Those that doubles hold exactly at one common scale are also kept in
/// arrays for SIMD; the rest, the outliers, are handled one by one.
pub struct Nodes {
    points: Vec<ComplexDyadic>,
    wide: Vec<WideComplex>,
    /// Whether `wide` is the point itself.
    short: Vec<bool>,
    scale: i64,
    re: Vec<f64>,
    im: Vec<f64>,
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
        let padded = points.len().next_multiple_of(WIDEST);
        let (mut re, mut im) = (vec![f64::NAN; padded], vec![f64::NAN; padded]);
        let (mut short, mut outliers): (Vec<bool>, Vec<usize>) = (Vec::new(), Vec::new());
        for (k, point) in points.iter().enumerate() {
            let parts = || [&point.re, &point.im].into_iter().filter(|part| !part.is_zero());
            short.push(
                parts().all(|part| part.bits() <= 53 && part.exponent() > wide[k].exponent() - 900),
            );
            if short[k]
                && parts()
                    .all(|part| part.top() <= scale + RANGE && part.exponent() >= scale - RANGE)
            {
                let scaled = wide[k].to_complex64_scaled(-scale);
                (re[k], im[k]) = (scaled.re, scaled.im);
            } else {
                outliers.push(k);
            }
        }
        Nodes { points, wide, short, scale, re, im, outliers }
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
        let rough = self.wide[i] - self.wide[j];
        // A long point is off by 2^-52 of its modulus, which is under √8 times 2^exponent. So while
        // at most one bit cancels, the two move the difference by under 12 * 2^-52 of itself.
        let cancelled = self.wide[i].exponent().max(self.wide[j].exponent()) - rough.exponent();
        if self.short[i] && self.short[j] || cancelled <= 1 {
            return rough;
        }
        WideComplex::from_dyadic(&(&self.points[i] - &self.points[j]))
    }

    /// The arrays of real and imaginary parts and the exponent `s` of their unit `2^s`. Outliers and
    /// the padding are NaN.
    #[doc(hidden)]
    pub fn arrays(&self) -> (&[f64], &[f64], i64) {
        (&self.re, &self.im, self.scale)
    }

    /// The nodes that are not in the arrays.
    #[doc(hidden)]
    pub fn outliers(&self) -> &[usize] {
        &self.outliers
    }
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
            let parts = [&point.re, &point.im].into_iter().filter(|part| !part.is_zero());
            let unit = parts.map(|part| part.exponent().min(part.top() - 50)).min().unwrap_or(-50);
            let nudge = ComplexDyadic::new(Dyadic::from(k), Dyadic::from(k * k % 61 - 30));
            *point = &*point + &nudge.mul_pow2(unit);
        }
    }
}
