//! A Legendre series as a Chebyshev series, in pairs of doubles.
//!
//! With `t = (w + 1/w) / 2` and `g_j = binomial(2j, j) / 4^j`, `P_n(t) = Σ g_j g_(n-j) w^(n-2j)`. No
//! weight is negative, so little is lost.

use malachite::Rational;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::{
    ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, RealBall, Stop, UNIT_ROUNDOFF,
};

use super::{Chebyshev, Factor, Gaussian};
use crate::two_doubles::{self, product, two_sum};
use crate::{BallPoly, ExactPoly};

/// With these bits, a million roundings stay below one of a pair of doubles.
const BITS: u64 = 140;
/// More than a sum loses to underflow, since no factor of a term exceeds 1.
const FLOOR: f64 = 1e-290;

const PARTS: [fn(&ComplexDyadic) -> &Dyadic; 2] = [|c| &c.re, |c| &c.im];

/// `Σ c_n P_n(t)`, where `t` runs from -1 to 1 over the domain.
pub struct Legendre {
    /// The pairs `n, c_n`, all scaled so that the largest is just below 1.
    terms: Vec<(usize, ComplexDyadic)>,
    /// The ends of the domain.
    pub domain: [Rational; 2],
}

/// Pairs of doubles, as the high and the low parts.
#[derive(Clone, Default)]
struct Pairs([Vec<f64>; 2]);

impl Legendre {
    /// From the pairs `n, c_n`, ascending. `None` if all are zero.
    pub fn new(terms: Vec<(usize, Gaussian)>, domain: [Rational; 2]) -> Option<Legendre> {
        let rounded =
            |(n, (re, im)): (usize, Gaussian)| (n, ComplexBall::from_rationals(&re, &im, BITS).mid);
        let mut terms = Vec::from_iter(terms.into_iter().map(rounded));
        terms.retain(|(_, c)| !c.is_zero());
        let top = terms.iter().map(|(_, c)| c.mag().exponent()).max()? + 1;
        terms.iter_mut().for_each(|(_, c)| *c = c.mul_pow2(-top));
        Some(Legendre { terms, domain })
    }

    /// Whether all its coefficients are real.
    pub fn is_real(&self) -> bool {
        self.terms.iter().all(|(_, c)| c.im.is_zero())
    }

    /// Balls around the coefficients of a positive multiple of `w^degree` times the series.
    pub fn palindrome(&self, monitor: &Monitor) -> Result<BallPoly, Stop> {
        self.palindrome_on(Arch::new(), monitor)
    }

    pub(super) fn palindrome_on(&self, arch: Arch, monitor: &Monitor) -> Result<BallPoly, Stop> {
        let degree = self.terms.last().map_or(0, |term| term.0);
        let weights = weights(degree);
        let [re, im] = PARTS.map(|part| {
            let terms = self.terms.iter().map(|(n, c)| (*n, part(c)));
            convert(arch, terms.filter(|(_, c)| !c.is_zero()), &weights, monitor)
        });
        let half =
            Vec::from_iter(re?.into_iter().zip(im?).map(|(re, im)| {
                ComplexBall::new(ComplexDyadic::new(re.mid, im.mid), re.rad + im.rad)
            }));
        Ok(BallPoly::new(half.iter().rev().chain(&half[1..]).cloned().collect()))
    }

    /// The factors of the Chebyshev series with the centres of `palindrome`. They only propose.
    pub fn stand_in(&self, palindrome: &BallPoly) -> Vec<(Factor, usize)> {
        let half = &palindrome.coefficients[palindrome.degree() / 2..];
        let [re, im] = PARTS.map(|part| {
            let value = |(k, c): (usize, &ComplexBall)| {
                part(&c.mid).clone().round(53).0.to_rational() >> u32::from(k == 0)
            };
            Vec::from_iter(half.iter().enumerate().map(value))
        });
        Chebyshev::factors(&ExactPoly::from_rationals(&re, &im), false, &self.domain)
    }
}

/// `g_0` to `g_degree`.
fn weights(degree: usize) -> Pairs {
    let (mut weight, mut pairs) = (RealBall::from(Dyadic::ONE), Pairs::default());
    for j in 0..=degree as i64 {
        let (high, low) = two_doubles::of_dyadic(&weight.mid, 0);
        pairs.0[0].push(high);
        pairs.0[1].push(low);
        let [above, below] = [2 * j + 1, 2 * j + 2].map(|k| RealBall::from(Dyadic::from(k)));
        weight = weight.mul(&above, BITS).div(&below, BITS);
    }
    pairs
}

/// Balls around the coefficients of `w^0` to `w^degree`, for real `c_n`.
///
/// Each of a term's three factors errs by `2u^2` of itself. The first product adds `6u^2` and leaves a
/// low part of `3u`, so the second adds `12u^2` and leaves `5u`. Adding it to a sum of terms whose
/// sizes add up to `S` errs by `10u^2` of the term and by `3u^2 S`. So `m` terms err by `(34 + 3m) u^2 S`,
/// and `(40 + 4m) u^2 S` also covers the rounding of `S`.
fn convert<'a>(
    arch: Arch,
    terms: impl Iterator<Item = (usize, &'a Dyadic)>,
    weights: &Pairs,
    monitor: &Monitor,
) -> Result<Vec<RealBall>, Stop> {
    let degree = weights.0[0].len() - 1;
    let backwards = weights.0.each_ref().map(|part| Vec::from_iter(part.iter().rev().copied()));
    // For the even and for the odd powers: the high parts, the low parts and the sizes.
    let mut sums: [[Vec<f64>; 3]; 2] =
        [(); 2].map(|()| [(); 3].map(|()| vec![0.0; degree / 2 + 1]));
    let mut counts = [0.0; 2];
    for (n, c) in terms {
        monitor.check()?;
        let (c, length) = (two_doubles::of_dyadic(c, 0), n / 2 + 1);
        let [high, low, size] = sums[n % 2].each_mut().map(|part| &mut part[..length]);
        let inner = backwards.each_ref().map(|part| &part[degree - n / 2..][..length]);
        let outer = weights.0.each_ref().map(|part| &part[n - n / 2..][..length]);
        counts[n % 2] += 1.0;
        vectorised(
            arch,
            #[inline(always)]
            || {
                for k in 0..length {
                    let weight = product((inner[0][k], inner[1][k]), (outer[0][k], outer[1][k]));
                    let term = product(weight, c);
                    let (sum, error) = two_sum(high[k], term.0);
                    (high[k], low[k]) = two_sum(sum, low[k] + (error + term.1));
                    size[k] += term.0.abs();
                }
            },
        );
    }
    let ball = |power: usize| -> RealBall {
        let [high, low, size] = sums[power % 2].each_ref().map(|part| part[power / 2]);
        let [high, low] = [high, low].map(|x| Dyadic::from_f64(x).expect("no sum overflows"));
        let share = (40.0 + 4.0 * counts[power % 2]) * UNIT_ROUNDOFF * UNIT_ROUNDOFF;
        let floor = if counts[power % 2] > 0.0 { FLOOR } else { 0.0 };
        RealBall::new(&high + &low, Mag::from_f64(share * size + floor))
    };
    Ok((0..=degree).map(ball).collect())
}
