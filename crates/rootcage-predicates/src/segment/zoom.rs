//! Jumping to a cluster of roots, which halving would approach one bit at a time.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::BinomialCoefficient;
use rootcage_ball::{Dyadic, Mag, Monitor, RealBall, Stop};

use super::expand::expand;
use super::model::{size_down, size_of};
use super::{Model, Sample, Segment, Terms};

/// A jump must gain this many bits to be worth a new model.
const LEAST_GAIN: i64 = 4;

/// A short part of a segment, outside which it is proved to have no root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Zoom {
    /// The part.
    pub segment: Segment,
    /// About the size of the polynomial at its ends.
    pub sample: Sample,
    /// Its model, if the old one had the bits for it.
    pub model: Option<Model>,
}

impl Model {
    /// Tries to show that all roots on `segment` are in one cluster of `k`, with a model on it that
    /// has `margin` bits.
    ///
    /// About a guess at its centre, let `q = Σ c_j h^j`. Where `|c_k h^k|` exceeds the other terms and
    /// the error, `f` has no root. Over that term, their sum is convex in `log |h|`, so if that holds
    /// at `|h| = r` and at 1, it holds between them.
    pub fn zoom(
        &self,
        segment: &Segment,
        k: usize,
        margin: u64,
        monitor: &Monitor,
    ) -> Result<Option<Zoom>, Stop> {
        let Some(centre) = self.centre_of_cluster(k) else { return Ok(None) };
        let terms = Terms::new(self.exact_coefficients().map(RealBall::from));
        let aim = self.error.max(Mag::pow2(self.unit)).log2() - 2.0;
        let restricted = |part: &Segment| -> Result<Model, Stop> {
            let own = expand(&terms.0, 0, part, self.coefficients.len(), aim, monitor)?;
            Ok(Model { error: own.error + self.error, power: self.power, ..own })
        };
        // The new part of its error bounds a 1-norm, so it holds for negative h too.
        let about = restricted(&Segment { near: centre.clone(), width: Dyadic::ONE })?;
        let Some(exponent) = about.cluster_radius(k) else { return Ok(None) };
        // The ends are multiples of r/8, beyond r on both sides.
        let near = centre.floor_scaled(exponent - 3) - Integer::from(8);
        let [near, width] = [near, Integer::from(17)].map(|steps| Dyadic::new(steps, exponent - 3));
        let part = Segment { near, width };
        if part.near <= Dyadic::ZERO || part.far() >= Dyadic::ONE {
            return Ok(None);
        }
        let size = size_down(&about.coefficients[k], about.unit + exponent * k as i64);
        let is_precise = size > about.error.mul_pow2(margin as i64);
        let model = is_precise.then(|| restricted(&part)).transpose()?;
        let segment = segment.part(&part);
        let place = segment.near.mag().log2();
        let sample = Sample { place, size: size.log2() + self.power as f64 * place };
        Ok(Some(Zoom { segment, sample, model }))
    }

    /// The exponent of a radius from which, up to 1, the term of degree `k` outweighs all else.
    pub(super) fn cluster_radius(&self, k: usize) -> Option<i64> {
        let chief = size_down(self.coefficients.get(k)?, self.unit);
        let mut others = Vec::from_iter(self.coefficients.iter().map(|c| size_of(c, self.unit)));
        (others[0], others[k]) = (others[0] + self.error, Mag::ZERO);
        let outweighs = |exponent: i64| -> bool {
            let scaled = others.iter().zip(-(k as i64)..).map(|(c, j)| c.mul_pow2(exponent * j));
            scaled.sum::<Mag>() < chief
        };
        if !outweighs(0) {
            return None;
        }
        let lower = others[..k].iter().zip((1..=k).rev());
        let radius =
            lower.map(|(&c, gap)| (c / chief).log2() / gap as f64).fold(f64::MIN, f64::max);
        let exponent = radius.max(-1e15).ceil() as i64 + 1;
        (radius > f64::MIN && exponent <= -LEAST_GAIN && outweighs(exponent)).then_some(exponent)
    }

    /// The root of the derivative of order `k - 1`, by Newton's method, to the bits that the model's
    /// error leaves a cluster of `k`. `None` unless the steps shrink as they do at a simple root.
    fn centre_of_cluster(&self, k: usize) -> Option<Dyadic> {
        let noise = self.error.max(Mag::pow2(self.unit));
        let room = (size_of(self.coefficients.get(k)?, self.unit) / noise).exponent();
        let wanted = room.max(0) / k as i64 + 12;
        let taylor = |(j, c): (usize, Dyadic)| -> Dyadic {
            &c * &Integer::binomial_coefficient(Integer::from(j), Integer::from(k - 1)).into()
        };
        let derivative =
            Vec::from_iter(self.exact_coefficients().enumerate().skip(k - 1).map(taylor));
        let (mut centre, mut known): (Dyadic, i64) = (Dyadic::pow2(-1), -1);
        loop {
            let bits = (4 * known.max(8)).min(wanted) as u64 + 32;
            let step = |[value, slope]: [Dyadic; 2], c: &Dyadic| -> [Dyadic; 2] {
                let slope = (&slope * &centre).add_rounded(&value, bits).0;
                [(&value * &centre).add_rounded(&c.clone().round(bits).0, bits).0, slope]
            };
            let [value, slope] = derivative.iter().rev().fold([Dyadic::ZERO, Dyadic::ZERO], step);
            let (step, error) = value.div_rounded(&slope, bits);
            let gained = if step.is_zero() { bits as i64 - 32 } else { -step.top() };
            if gained <= known || !error.is_finite() {
                return None;
            }
            centre = (&centre - &step).round_to_unit(8 - bits as i64).0;
            let reached = (2 * gained - 8).min(bits as i64 - 32);
            if reached >= wanted {
                return (Dyadic::ZERO < centre && centre < Dyadic::ONE).then_some(centre);
            }
            known = gained.min((bits as i64 - 32) / 2).max(known + 1);
        }
    }
}
