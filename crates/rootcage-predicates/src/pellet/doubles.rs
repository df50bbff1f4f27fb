//! Local models in hardware doubles.

use std::cmp::Ordering;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::{
    ComplexBall, ComplexDyadic, DoubleBall, Mag, UNIT_ROUNDOFF, scale_by_power_of_two,
};

use super::soft::soft_order;

/// Exceeds all that one operation on a model of norm near 1 loses to underflow.
const UNDERFLOW: f64 = 1e-280;
/// Exceeds the relative rounding error of a bound summed over up to 2^30 terms.
const OUTWARD: f64 = 1.0 + 1e-6;

/// A polynomial in `w` that is within `error`, in the 1-norm of the coefficients, of a positive
/// multiple of the true expansion. Its norm and error together are near 1.
pub(super) struct Doubles {
    re: Vec<f64>,
    im: Vec<f64>,
    /// The moduli of the coefficients, each within 3 roundings and an underflow of 1e-150.
    sizes: Vec<f64>,
    error: f64,
}

impl Doubles {
    /// Normalises the scale, and moves trailing terms that do not matter into the error.
    pub(super) fn new(mut re: Vec<f64>, mut im: Vec<f64>, error: f64) -> Doubles {
        let mut error = error * OUTWARD + UNDERFLOW;
        let total = re.iter().chain(&im).map(|x| x.abs()).sum::<f64>() + error;
        if !total.is_finite() {
            return Doubles {
                re: Vec::new(),
                im: Vec::new(),
                sizes: Vec::new(),
                error: f64::INFINITY,
            };
        }
        let (negligible, factor) =
            (error / 8.0, scale_by_power_of_two(1.0, -Mag::from_f64(total).exponent()));
        let mut cut: f64 = 0.0;
        while let Some(size) = re.last().zip(im.last()).map(|(a, b)| a.abs() + b.abs())
            && cut + size <= negligible
        {
            cut += size;
            re.pop();
            im.pop();
        }
        // The last summand pays for squares that underflow in `sizes`.
        error = (error + cut) * OUTWARD * factor + 1e-130;
        re.iter_mut().chain(&mut im).for_each(|x| *x *= factor);
        let sizes = re.iter().zip(&im).map(|(a, b)| (a * a + b * b).sqrt()).collect();
        Doubles { re, im, sizes, error }
    }

    /// From exact terms whose moduli sum to at most `norm`, each moved by one rounding.
    pub(super) fn rounded<'a>(
        terms: impl Iterator<Item = &'a ComplexDyadic>,
        norm: Mag,
        error: Mag,
    ) -> Doubles {
        let shift = (norm + error).exponent().saturating_neg();
        let (re, im) = terms.map(|c| c.to_complex64_scaled(shift)).map(|c| (c.re, c.im)).unzip();
        Doubles::new(re, im, (error + norm * Mag::from_f64(UNIT_ROUNDOFF)).mul_pow2(shift).to_f64())
    }

    fn norm(&self) -> f64 {
        self.sizes.iter().sum::<f64>() * OUTWARD
    }

    pub(super) fn coefficient(&self, j: usize) -> ComplexBall {
        let mid = self.re.get(j).map_or(Complex64::ZERO, |&re| Complex64::new(re, self.im[j]));
        DoubleBall::new(mid, self.error).to_ball()
    }

    /// The model in `offset + 2^exponent w`, where `g = |offset| + 2^exponent` is at most 1.
    ///
    /// Substitution does not raise the 1-norm of the old error. A step of Horner's rule turns a norm
    /// `M` into at most `gM + |a|`; rounding the offset, and four operations on each part, err by
    /// under 12u of that.
    pub(super) fn shifted(&self, arch: Arch, offset: &ComplexDyadic, exponent: i64) -> Doubles {
        let (Complex64 { re: x, im: y }, s) =
            (offset.to_complex64_scaled(0), scale_by_power_of_two(1.0, exponent));
        let growth = (offset.mag() + Mag::pow2(exponent)).to_f64();
        let length = self.re.len();
        // Slot 0 stays zero, so that every term has one below it.
        let [mut re, mut im, mut next_re, mut next_im] = [(); 4].map(|()| vec![0.0; length + 1]);
        let (mut majorant, mut rounding): (f64, f64) = (0.0, 0.0);
        vectorised(
            arch,
            #[inline(always)]
            || {
                for (used, k) in (1..=length).zip((0..length).rev()) {
                    let (a, b, below_a, below_b) =
                        (&re[1..=used], &im[1..=used], &re[..used], &im[..used]);
                    let (out_a, out_b) = (&mut next_re[1..=used], &mut next_im[1..=used]);
                    for j in 0..used {
                        out_a[j] = a[j] * x - b[j] * y + below_a[j] * s;
                        out_b[j] = a[j] * y + b[j] * x + below_b[j] * s;
                    }
                    out_a[0] += self.re[k];
                    out_b[0] += self.im[k];
                    std::mem::swap(&mut re, &mut next_re);
                    std::mem::swap(&mut im, &mut next_im);
                    majorant = majorant * growth + self.sizes[k];
                    rounding = rounding * growth + 12.0 * UNIT_ROUNDOFF * majorant;
                }
            },
        );
        Doubles::new(re.split_off(1), im.split_off(1), self.error + rounding)
    }

    /// The model in `ratio w`, for a ratio of at most 1 that is within one rounding of the true one.
    /// Term `j` errs by `2j + 1` roundings.
    pub(super) fn scaled(&self, ratio: f64) -> Doubles {
        let (mut re, mut im) = (self.re.clone(), self.im.clone());
        let (mut power, mut rounding): (f64, f64) = (1.0, 0.0);
        for (j, (a, b)) in re.iter_mut().zip(&mut im).enumerate() {
            (*a, *b) = (*a * power, *b * power);
            rounding += self.sizes[j] * power * (2 * j + 2) as f64 * UNIT_ROUNDOFF;
            power *= ratio;
        }
        Doubles::new(re, im, self.error + rounding)
    }

    /// The model of `f(w) f(-w)` in `w^2`. The 1-norm is submultiplicative, so an error `E` on a norm
    /// `S` becomes `2SE + E^2`. A part of a coefficient sums at most `m` complex products, in under
    /// `m + 3` roundings each, which adds under `2 (m + 3) u S^2`.
    fn graeffe(&self, arch: Arch) -> Doubles {
        let length = self.re.len();
        let (mut re, mut im) = (vec![0.0; length], vec![0.0; length]);
        for (parity, sign) in [(0, 1.0), (1, -1.0)] {
            let [a, b] = [&self.re, &self.im]
                .map(|part| part.iter().skip(parity).step_by(2).copied().collect::<Vec<f64>>());
            vectorised(
                arch,
                #[inline(always)]
                || {
                    for i in 0..a.len() {
                        let (x, y, place) = (sign * a[i], sign * b[i], 2 * i + parity);
                        re[place] += x * a[i] - y * b[i];
                        im[place] += 2.0 * x * b[i];
                        let sums = re[place + 1..].iter_mut().zip(&mut im[place + 1..]);
                        for ((sum_re, sum_im), (u, v)) in
                            sums.zip(a[i + 1..].iter().zip(&b[i + 1..]))
                        {
                            *sum_re += 2.0 * x * u - 2.0 * y * v;
                            *sum_im += 2.0 * x * v + 2.0 * y * u;
                        }
                    }
                },
            );
        }
        let norm = self.norm();
        let rounding = 2.0 * (length + 3) as f64 * UNIT_ROUNDOFF * norm * norm;
        Doubles::new(re, im, (2.0 * norm + self.error) * self.error + rounding)
    }

    /// Whether the error is small enough beside the norm for a soft comparison.
    pub(super) fn is_sharp(&self) -> bool {
        self.error * 32.0 < self.norm()
    }

    /// Pellet's test on the unit disc after each of up to `steps` Graeffe steps: `Some(Some(k))` for
    /// `k` roots, `Some(None)` if it fails softly after the last, and `None` if the model is too coarse.
    pub(super) fn count(&self, arch: Arch, steps: u32) -> Option<Option<usize>> {
        if !self.is_sharp() {
            return None;
        }
        let (k, &largest) = self.sizes.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1))?;
        let rest: f64 = self.sizes[..k].iter().chain(&self.sizes[k + 1..]).sum();
        let bounds = |value: f64| -> (Mag, Mag) {
            let spread = Mag::from_f64(self.error) + Mag::from_f64(value * (OUTWARD - 1.0));
            (Mag::from_f64(value).sub_down(spread), Mag::from_f64(value) + spread)
        };
        match soft_order(bounds(largest), bounds(rest)) {
            Some(Ordering::Greater) => Some(Some(k)),
            order if steps == 0 => order.map(|_| None),
            _ => self.graeffe(arch).count(arch, steps - 1),
        }
    }
}

#[cfg(test)]
mod tests;
