//! Descartes' rule of signs on an interval of the positive axis.

use pulp::Simd;
use rootcage_ball::lanes::{Lanes, Mask};

use super::{FLOOR, U};

/// What the rule shows of the closed interval.
pub struct Signs<S: Simd> {
    /// Where it holds no root.
    pub no_root: Mask<S>,
    /// Where it holds exactly one root, which is simple and at neither end.
    pub one_root: Mask<S>,
    /// Where the signs at both ends are known. Elsewhere, splitting the interval cannot help.
    pub clear_ends: Mask<S>,
    /// Where the polynomial is negative at the lower end, if the ends are clear.
    pub starts_negative: Mask<S>,
}

/// Applies the rule from `lo` to `hi`, where `0 <= lo < hi <= ∞`. `N` is above the degree.
///
/// Shifting by `lo`, reversing, and shifting by `1 / (hi - lo)` takes the interval to the positive
/// axis. Each new coefficient is a sum of terms, and the same shifts on the moduli sum their moduli.
/// In a shift a term passes through at most `d + 1` additions and `d` products. It has at most `d`
/// factors `1 / (hi - lo)`, each off by two roundings, or by `4u` more if subnormal, and its low coefficient
/// is left out. So the error is below `(10d + 4)u` times the sum of moduli, to first order.
#[inline(always)]
pub fn descartes<S: Simd, const N: usize>(
    high: &[Lanes<S>],
    lo: Lanes<S>,
    hi: Lanes<S>,
) -> Signs<S> {
    let (degree, zero) = (high.len() - 1, lo.constant(0.0));
    let mut terms = [[zero; 2]; N];
    let terms = &mut terms[..=degree];
    for (term, &coefficient) in terms.iter_mut().zip(high) {
        *term = [coefficient, coefficient.abs() + lo.constant(FLOOR)];
    }
    // A shift by 0 changes no finite number, so skipping it changes no lane.
    if zero.below(lo).any() {
        for first in 0..degree {
            let mut carried = terms[degree];
            for term in terms[first..degree].iter_mut().rev() {
                carried = shift_step(carried, lo, term);
            }
        }
    }
    let inverse_width = lo.constant(1.0) / (hi - lo);
    for last in (1..=degree).rev() {
        let mut carried = terms[0];
        for term in &mut terms[1..=last] {
            carried = shift_step(carried, inverse_width, term);
        }
    }
    let tolerance = lo.constant((11 * degree + 4) as f64 * U);
    let starts_negative = terms[0][0].below(zero);
    let clear_ends = is_clear(terms[0], tolerance) & is_clear(terms[degree], tolerance);
    let (mut clear, mut changed, mut changed_back) =
        (clear_ends, Mask::splat(lo.0, false), Mask::splat(lo.0, false));
    let first_sign = starts_negative.select(lo.constant(-1.0), lo.constant(1.0));
    for &term in &terms[1..] {
        let differs = (term[0] * first_sign).below(zero);
        // The rule says nothing unless every sign is known.
        clear = clear & is_clear(term, tolerance);
        changed_back = changed_back | (changed & !differs);
        changed = changed | differs;
    }
    Signs {
        no_root: clear & !changed,
        one_root: clear & changed & !changed_back,
        clear_ends,
        starts_negative,
    }
}

/// One step of a Taylor shift, on a coefficient and on its sum of moduli.
#[inline(always)]
fn shift_step<S: Simd>(
    carried: [Lanes<S>; 2],
    by: Lanes<S>,
    term: &mut [Lanes<S>; 2],
) -> [Lanes<S>; 2] {
    *term = [carried[0].mul_add(by, term[0]), carried[1].mul_add(by, term[1])];
    *term
}

/// Rounding is monotone, so the sum of moduli overflows no later than the coefficient.
#[inline(always)]
fn is_clear<S: Simd>([value, moduli]: [Lanes<S>; 2], tolerance: Lanes<S>) -> Mask<S> {
    (moduli * tolerance).below(value.abs())
}
