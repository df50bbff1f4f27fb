//! Graeffe steps on a local model that doubles cannot hold.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::ShrRound;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use pulp::Arch;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::transform::exact_graeffe;

use super::doubles::Doubles;
use super::precise::Precise;

/// A polynomial in `w` with Gaussian integer coefficients, within `error` in the 1-norm of a
/// positive multiple of the true one.
pub(super) struct Integers {
    poly: ExactPoly,
    error: Mag,
}

/// The place of the last bit worth keeping in `length` coefficients with this error between them.
fn last_place(error: Mag, length: usize) -> i64 {
    error.exponent().saturating_sub(length.significant_bits() as i64 + 4)
}

impl Integers {
    /// The model in `ratio w`, for a ratio of at most 1.
    ///
    /// Power `j` is too small by under `j` of its own units, which are so fine that this moves a part
    /// by under one of the result's. Cutting the part before and after moves it by under two more,
    /// so a coefficient errs by under `3√2 < 5` units.
    pub(super) fn scaled(model: &Precise, ratio: &Dyadic) -> Integers {
        let length = model.length();
        let unit = last_place(model.error(), length);
        let bits = model.norm().exponent().saturating_sub(unit).max(0) as u64
            + length.significant_bits()
            + 2;
        let mut power = Integer::ONE << bits;
        let (mut re, mut im): (Vec<Integer>, Vec<Integer>) = (Vec::new(), Vec::new());
        for term in model.terms() {
            for (list, part) in [(&mut re, &term.re), (&mut im, &term.im)] {
                list.push((part.floor_scaled(unit) * &power).shr_round(bits, Nearest).0);
            }
            power = (power * ratio.mantissa()) << ratio.exponent();
        }
        let error = model.error().mul_pow2(-unit) + Mag::from_f64(5.0 * length as f64);
        Integers { poly: ExactPoly::from_gaussian_integers(re, im), error }
    }

    /// As [`Doubles::count`]. Graeffe steps cancel most at first, so doubles take over once they can.
    pub(super) fn count(
        mut self,
        arch: Arch,
        steps: u32,
        monitor: &Monitor,
    ) -> Result<Option<Option<usize>>, Stop> {
        for left in (0..=steps).rev() {
            monitor.check()?;
            let pairs = self.poly.re().iter().zip(self.poly.im());
            let terms: Vec<ComplexDyadic> = pairs
                .map(|(re, im)| ComplexDyadic::new(re.clone().into(), im.clone().into()))
                .collect();
            let norm = terms.iter().map(ComplexDyadic::mag).sum();
            let doubles = Doubles::rounded(terms.iter(), norm, self.error);
            let answer = doubles.count(arch, left);
            if answer.is_some() || left == 0 || !doubles.is_sharp() {
                return Ok(answer);
            }
            self = self.graeffe(norm);
        }
        Ok(None)
    }

    /// An error `E` on a norm `S` becomes `2SE + E^2`. Rounding moves a coefficient by under a unit.
    fn graeffe(&self, norm: Mag) -> Integers {
        let squared = exact_graeffe(&self.poly);
        let (error, length) = ((norm.mul_pow2(1) + self.error) * self.error, squared.re().len());
        let cut = last_place(error, length).max(0);
        let [re, im] = [squared.re(), squared.im()]
            .map(|part| part.iter().map(|c| c.shr_round(cut, Nearest).0).collect());
        let error = error.mul_pow2(-cut) + Mag::from_f64(length as f64);
        Integers { poly: ExactPoly::from_gaussian_integers(re, im), error }
    }
}

#[cfg(test)]
mod tests;
