//! Bounds on a formula's coefficients that need no multiplying out.

use rootcage_ball::Mag;

/// The coefficient `k` places below the highest is at most `leading * ratio^k` in modulus.
#[derive(Clone, Copy)]
pub(super) struct Envelope {
    leading: Mag,
    ratio: Mag,
}

/// A number whose `k`th power is at least `size / leading`.
fn ratio_for(size: Mag, leading: Mag, k: usize) -> Mag {
    match size / leading {
        _ if size.is_zero() => Mag::ZERO,
        quotient if quotient.is_finite() && !quotient.is_zero() => {
            Mag::pow2(quotient.exponent().div_euclid(k as i64) + 1)
        }
        _ => Mag::INFINITY,
    }
}

impl Envelope {
    /// From bounds on the coefficients, constant first.
    pub fn of(sizes: &[Mag]) -> Envelope {
        let leading = sizes.last().copied().unwrap_or(Mag::ZERO);
        let lower = sizes.iter().rev().enumerate().skip(1);
        let ratio = lower.map(|(k, &size)| ratio_for(size, leading, k)).fold(Mag::ZERO, Mag::max);
        Envelope { leading, ratio }
    }

    /// The sum over `i + j = k` of `r^i s^j` is at most `(r + s)^k`.
    pub fn times(self, other: Envelope) -> Envelope {
        Envelope { leading: self.leading * other.leading, ratio: self.ratio + other.ratio }
    }

    /// As that many products.
    pub fn pow(self, exponent: u64) -> Envelope {
        let count = Mag::from_f64(exponent as f64);
        Envelope { leading: self.leading.pow(exponent), ratio: self.ratio * count }
    }

    /// Each term comes with the gap between its degree and the sum's.
    ///
    /// Let `L` be the sum of the leading bounds without a gap, and `r` the largest of all the
    /// ratios and of `(leading / L)^(1 / gap)`. At `k` places below the highest, the terms without
    /// a gap together, and each of the `n` others, are at most `L r^k`. For `k >= 1` the total is
    /// at most `L ((n + 1) r)^k`.
    pub fn sum(terms: Vec<(usize, Envelope)>) -> Envelope {
        let leading: Mag = terms.iter().filter(|term| term.0 == 0).map(|term| term.1.leading).sum();
        let lower = terms.iter().filter(|term| term.0 > 0);
        let count = Mag::from_f64(lower.clone().count() as f64 + 1.0);
        let ratios = lower.map(|&(gap, term)| ratio_for(term.leading, leading, gap));
        let ratio = ratios.chain(terms.iter().map(|term| term.1.ratio)).fold(Mag::ZERO, Mag::max);
        Envelope { leading, ratio: ratio * count }
    }

    /// An exponent above all roots, given a lower bound on the highest coefficient.
    ///
    /// As `leading >= least`, each coefficient over the highest is at most `t^k` for
    /// `t = ratio * leading / least`. So every root is below `2t` (Fujiwara).
    pub fn root_bound(self, least: Mag) -> Option<i64> {
        let t = self.ratio * self.leading / least;
        (!least.is_zero() && !t.is_zero() && t.is_finite()).then(|| t.exponent() + 2)
    }
}
