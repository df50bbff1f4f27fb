//! Cheap stand-ins for a long program. They only propose its roots.

use std::collections::HashSet;

use malachite::Rational;
use num_complex::Complex64;
use rootcage_ball::{Monitor, Stop};

use super::{Chebyshev, Factor};
use crate::ExactPoly;
use crate::pairs::cauchy_sums;

/// Nearly the polynomial of a program, with its roots at 0.
#[non_exhaustive]
pub enum Guide {
    /// Factors whose roots are found fast.
    Factors(Vec<(Factor, usize)>),
    /// A secular equation, whose `p'/p` takes near-linear time.
    Secular(Secular),
}

/// `1 - Σ a / (x - b)`, times all `x - b`.
pub struct Secular {
    weights: Vec<Complex64>,
    poles: Vec<Complex64>,
    places: HashSet<[u64; 2]>,
}

fn place(z: &Complex64) -> [u64; 2] {
    [z.re + 0.0, z.im + 0.0].map(f64::to_bits)
}

impl Guide {
    /// The Chebyshev series of `Σ c_n P_n`, from the pairs `n, c_n`, rounded to doubles.
    ///
    /// `P_n(cos θ) = Σ g_j g_(n-j) cos((n - 2j) θ)` with `g_j = binomial(2j, j) / 4^j`. No term is
    /// negative, so little is lost.
    pub fn legendre(terms: &[(usize, [f64; 2])], domain: &[Rational; 2]) -> Option<Guide> {
        /// The conversion cannot be stopped, so it is kept to a fraction of a second.
        const MOST_WORK: usize = 1 << 30;
        let degree = terms.last()?.0;
        (degree.saturating_mul(terms.len()) <= MOST_WORK).then_some(())?;
        let mut g: Vec<f64> = vec![1.0];
        (1..=degree).for_each(|j| g.push(g[j - 1] * (1.0 - 0.5 / j as f64)));
        let mut sums = vec![Complex64::ZERO; degree + 1];
        for &(n, [re, im]) in terms {
            let c = Complex64::new(re, im);
            (0..=n / 2).for_each(|j| sums[n - 2 * j] += c * (g[j] * g[n - j]));
        }
        sums[0] /= 2.0;
        let exact = |part: fn(&Complex64) -> f64| -> Option<Vec<Rational>> {
            sums.iter().map(|sum| Rational::try_from(part(sum)).ok()).collect()
        };
        let series = ExactPoly::from_rationals(&exact(|z| z.re)?, &exact(|z| z.im)?);
        Some(Guide::Factors(Chebyshev::factors(&series, false, domain)))
    }

    /// From `a, b, a, b, …`, if they are of moderate size and doubles tell the poles apart.
    pub fn secular(numbers: impl Iterator<Item = [f64; 2]>) -> Option<Guide> {
        let numbers = Vec::from_iter(numbers.map(|[re, im]| Complex64::new(re, im)));
        let pairs = numbers.as_chunks::<2>().0.iter();
        let (weights, poles): (Vec<Complex64>, Vec<Complex64>) =
            pairs.map(|&[a, b]| (a, b)).unzip();
        let places: HashSet<[u64; 2]> = poles.iter().map(place).collect();
        let is_moderate =
            |z: &Complex64| z.l1_norm() == 0.0 || (1e-15..1e15).contains(&z.l1_norm());
        let suits = places.len() == poles.len()
            && poles.iter().all(is_moderate)
            && weights.iter().all(|weight| weight.l1_norm() < 1e15);
        suits.then_some(Guide::Secular(Secular { weights, poles, places }))
    }
}

impl Secular {
    /// `p'/p` for the polynomial without its `zeros` roots at 0. It is unknown at a pole.
    pub(super) fn ratios(
        &self,
        zeros: usize,
        points: &[Complex64],
        monitor: &Monitor,
    ) -> Result<Vec<Complex64>, Stop> {
        let ones = vec![Complex64::ONE; self.poles.len()];
        let sums = cauchy_sums(&self.poles, &self.weights, points, monitor)?;
        let below = cauchy_sums(&self.poles, &ones, points, monitor)?;
        let ratio = |(k, point): (usize, &Complex64)| -> Complex64 {
            let ratio =
                sums[k].slope / (1.0 - sums[k].value) + below[k].value - zeros as f64 / point;
            if self.places.contains(&place(point)) { f64::NAN.into() } else { ratio }
        };
        Ok(points.iter().enumerate().map(ratio).collect())
    }

    pub(super) fn degree(&self) -> usize {
        self.poles.len()
    }
}
