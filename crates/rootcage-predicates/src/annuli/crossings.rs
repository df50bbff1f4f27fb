//! Where the annuli about 0 cross the real line, and what values at their rims prove there.

use std::cmp::Ordering;

use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::eval::Sampler;
use rootcage_poly::radii::Annulus;
use rootcage_poly::{NewtonPolygon, Oracle};

use crate::real::sign_changes;

/// The first try for a value, in bits of the largest term: what two doubles give.
const FIRST_BITS: u64 = 72;
/// The bits to which a value is wanted.
const VALUE_BITS: i64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    OneRoot { multiplicity: usize },
    SomeRoot,
    Unknown,
}

/// Where an annulus crosses one half of the real line.
#[derive(Clone, Debug)]
pub(super) struct Crossing {
    pub(super) lo: Dyadic,
    pub(super) hi: Dyadic,
    pub(super) content: Content,
}

/// The crossings that may hold a root, disjoint and ascending, for real coefficients.
pub(super) fn crossings(
    oracle: &dyn Oracle,
    cover: &[Annulus],
    monitor: &Monitor,
) -> Result<Vec<Crossing>, Stop> {
    let (central, rings) = cover.split_at(cover.partition_point(|a| a.outer.is_zero()));
    let at_zero = |annulus: &Annulus| -> Crossing {
        let content = Content::OneRoot { multiplicity: annulus.count };
        Crossing { lo: Dyadic::ZERO, hi: Dyadic::ZERO, content }
    };
    let mut crossings: Vec<Crossing> = central.iter().map(at_zero).collect();
    let mut rims = Rims::new(oracle, rings, monitor)?;
    // The sign is constant between two annuli. An annulus has as many real roots as roots, up to
    // an even number, so the signs on one side give those on the other.
    let easy = rims.easier_side();
    let radii = rings.iter().take(1).map(|a| &a.inner).chain(rings.iter().map(|a| &a.outer));
    let values = rims.values(&radii.map(|radius| on_side(radius, easy)).collect::<Vec<_>>())?;
    let changes = |k: usize, side: Ordering| -> bool {
        (values[k].sign() != values[k + 1].sign()) ^ (side != easy && rings[k].count % 2 == 1)
    };
    for side in [easy, easy.reverse()] {
        // The number of roots here is odd just if the sign changes, and a change on the other side
        // takes one root of the annulus away (Remark 9, sharpened).
        let mut most: Vec<usize> = (0..rings.len())
            .map(|k| rings[k].count - usize::from(changes(k, side.reverse())))
            .collect();
        let open: Vec<usize> = (0..rings.len()).filter(|&k| most[k] > 1).collect();
        let points: Vec<ComplexDyadic> =
            open.iter().map(|&k| on_side(&rings[k].outer, side)).collect();
        let at_points = match side == easy {
            true => open.iter().map(|&k| values[k + 1].clone()).collect(),
            false => rims.values(&points)?,
        };
        for (&k, bound) in open.iter().zip(rims.most_real_roots(&open, &points, &at_points)?) {
            most[k] = most[k].min(bound);
        }
        for (k, Annulus { inner, outer, .. }) in rings.iter().enumerate() {
            let content = match (changes(k, side), most[k]) {
                (false, ..=1) => continue,
                (false, _) => Content::Unknown,
                (true, ..=2) => Content::OneRoot { multiplicity: 1 },
                (true, _) => Content::SomeRoot,
            };
            let (lo, hi) =
                if side.is_gt() { (inner.clone(), outer.clone()) } else { (-outer, -inner) };
            crossings.push(Crossing { lo, hi, content });
        }
    }
    crossings.sort_by(|a, b| a.lo.cmp(&b.lo));
    Ok(crossings)
}

fn on_side(radius: &Dyadic, side: Ordering) -> ComplexDyadic {
    if side.is_gt() { radius.clone() } else { -radius }.into()
}

/// Evaluation on the rims of the annuli, where no root is.
struct Rims<'a> {
    rings: &'a [Annulus],
    sampler: Sampler<'a>,
    polygon: NewtonPolygon,
    monitor: &'a Monitor,
}

impl<'a> Rims<'a> {
    fn new(
        oracle: &'a dyn Oracle,
        rings: &'a [Annulus],
        monitor: &'a Monitor,
    ) -> Result<Rims<'a>, Stop> {
        let sampler = Sampler::new(oracle, monitor)?;
        let polygon = NewtonPolygon::new(&sampler.coefficients().mags());
        Ok(Rims { rings, sampler, polygon, monitor })
    }

    /// The half of the line on which the terms change sign less often, and so cancel less.
    fn easier_side(&self) -> Ordering {
        let signs = || self.sampler.coefficients().coefficients.iter().map(|c| c.mid.re.sign());
        let mirrored =
            signs().enumerate().map(|(k, sign)| if k % 2 == 1 { sign.reverse() } else { sign });
        if sign_changes(mirrored) < sign_changes(signs()) {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    }

    /// Values that have a sign, and a few bits if the coefficients allow.
    fn values(&mut self, points: &[ComplexDyadic]) -> Result<Vec<RealBall>, Stop> {
        let mut values = vec![RealBall::UNKNOWN; points.len()];
        let mut open: Vec<usize> = (0..points.len()).collect();
        self.monitor.climb(FIRST_BITS, |bits| {
            let request = |&k: &usize| -> (&ComplexDyadic, Mag) {
                let largest = self.polygon.largest_term(points[k].mag().log2());
                (&points[k], Mag::pow2(largest as i64 - bits as i64))
            };
            let requests: Vec<(&ComplexDyadic, Mag)> = open.iter().map(request).collect();
            let mut found = self.sampler.sample(0, &requests, self.monitor)?.into_iter();
            open.retain(|&k| {
                let value = found.next().map_or(RealBall::UNKNOWN, |value| value.re());
                let is_spent = value.sign().is_some() && value.rad.mul_pow2(1) > values[k].rad;
                values[k] = value;
                !is_spent && values[k].rad.mul_pow2(VALUE_BITS) >= values[k].mag_down()
            });
            Ok(open.is_empty().then_some(()))
        })?;
        Ok(values)
    }

    /// Bounds on the number of roots in the crossings of these annuli that end at these points.
    ///
    /// At an outer end `x > 0`, `p'/p` is the sum of the real parts of `1 / (x - z)` over all roots.
    /// A root in the crossing adds over `1 / width`, and any other of modulus below `x` adds
    /// something. One in a farther annulus takes away at most `1 / (inner - x)`.
    fn most_real_roots(
        &mut self,
        chosen: &[usize],
        points: &[ComplexDyadic],
        values: &[RealBall],
    ) -> Result<Vec<usize>, Stop> {
        let width = |k: usize| (&self.rings[k].outer - &self.rings[k].inner).mag();
        let tolerance =
            |(&k, value): (&usize, &RealBall)| (value.mag() / width(k)).mul_pow2(-VALUE_BITS);
        let requests: Vec<(&ComplexDyadic, Mag)> =
            points.iter().zip(chosen.iter().zip(values).map(tolerance)).collect();
        let slopes = self.sampler.sample(1, &requests, self.monitor)?;
        let farther: Vec<(Mag, Mag)> = self
            .rings
            .iter()
            .map(|a| (a.inner.mag_down(), Mag::from_f64(a.count as f64)))
            .collect();
        let bound = |slot: usize| -> Result<usize, Stop> {
            self.monitor.check()?;
            let (k, x) = (chosen[slot], points[slot].mag());
            let pull: Mag =
                farther[k + 1..].iter().map(|&(inner, count)| count / inner.sub_down(x)).sum();
            let quotient = slopes[slot].re().div(&values[slot], 30);
            let outward = if points[slot].re.sign().is_gt() { quotient } else { quotient.neg() };
            let pull = Dyadic::from_mag(pull).map_or(RealBall::UNKNOWN, RealBall::from);
            Ok((outward.add(&pull, 30).mag() * width(k)).to_f64() as usize)
        };
        (0..chosen.len()).map(bound).collect()
    }
}
