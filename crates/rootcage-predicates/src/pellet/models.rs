//! The choice of a model for a disc: where it is shifted from, and at what precision.

use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Stop};

use super::Pellet;
use super::doubles::Doubles;
use super::global::FIRST_PRECISION;
use super::near::Near;
use super::precise::Precise;
use super::survey::{self, Survey};

/// A model that is kept aims this many bits below what its own test needs, to serve smaller discs.
pub(super) const RESERVE: i64 = 60;
/// Values at a centre of more bits than this, down to the radius, cost as much as a model does.
const SURVEY_BITS: i64 = 200;

/// A disc of radius at most `2^exponent`, and more than half of that.
pub(super) struct Disc<'a> {
    pub(super) centre: &'a ComplexDyadic,
    pub(super) radius: &'a Dyadic,
    pub(super) exponent: i64,
}

impl<'a> Disc<'a> {
    pub(super) fn new(centre: &'a ComplexDyadic, radius: &'a Dyadic) -> Disc<'a> {
        Disc { centre, radius, exponent: radius.top() - i64::from(radius.bits() == 1) }
    }

    /// The precise models around the disc, each with the centre and the exponent in its frame.
    pub(super) fn anchors(
        &'a self,
        near: &'a Near,
    ) -> impl Iterator<Item = (&'a Precise, ComplexDyadic, i64)> {
        near.around(self.centre, self.exponent).filter_map(|(local, offset)| {
            Some((local.precise.as_ref()?, offset, self.exponent - local.exponent))
        })
    }
}

impl Pellet<'_> {
    /// The model in doubles that the smallest disc around this one gives.
    pub(super) fn inherited(&self, near: &Near, disc: &Disc) -> Option<Doubles> {
        let (local, offset) = near.around(disc.centre, disc.exponent).next()?;
        Some(local.doubles.shifted(self.arch, &offset, disc.exponent - local.exponent))
    }

    /// The number of terms of the polynomial that a model of this disc would be shifted from.
    pub(super) fn source_length(&self, near: &Near, disc: &Disc) -> usize {
        let nearest = disc.anchors(near).next();
        nearest.map_or(self.global.oracle.degree() + 1, |(model, ..)| model.length())
    }

    /// Values on the rim, from the nearest precise model or else from the polynomial.
    pub(super) fn survey(&self, near: &Near, disc: &Disc) -> Result<Option<Survey>, Stop> {
        let (oracle, centre) = (self.global.oracle, disc.centre);
        let ends = centre.nonzero_parts().flat_map(|part| [part.top(), part.exponent()]);
        if ends.map(|place| (place - disc.exponent).abs()).max() > Some(SURVEY_BITS) {
            return Ok(None);
        }
        // Where each term changes little over the disc, so does their sum, but for a few roots.
        let degree = Mag::from_f64(oracle.degree() as f64);
        let wide = disc.radius.mag() * degree > centre.mag().mul_pow2(1);
        let mirrored = self.real && centre.im.is_zero();
        let layout = (if wide { survey::FULL } else { 2 }, mirrored);
        if let Some((model, offset, exponent)) = disc.anchors(near).next() {
            let radius = disc.radius.mul_pow2(exponent - disc.exponent);
            let found = Survey::take(&offset, &radius, layout, |point, _| Ok(model.value(point)))?;
            if found.is_some() {
                return Ok(found);
            }
        }
        // Beyond this, a point is likely a root itself or the coefficients are too coarse.
        let most = self.monitor.precision_limit().min(8 * oracle.degree() as u64 + 1024);
        let mut precision = most.min(FIRST_PRECISION - 16);
        Survey::take(centre, disc.radius, layout, |point, insist| -> Result<ComplexBall, Stop> {
            loop {
                let value = self.global.value(point, self.monitor.use_precision(precision)?)?;
                if !insist || survey::is_resolved(&value) || precision == most {
                    return Ok(value);
                }
                precision = most.min(2 * precision);
            }
        })
    }

    /// Puts a question to ever better models of a disc, until one answers. The first has an error
    /// near `needed`, if that is known, or up to `reserve` bits less.
    pub(super) fn ask<T>(
        &self,
        near: &Near,
        disc: &Disc,
        (needed, reserve): (Option<Mag>, i64),
        question: impl Fn(&Precise) -> Result<Option<T>, Stop>,
    ) -> Result<(T, Precise), Stop> {
        let mut step = FIRST_PRECISION as i64;
        let mut needed = needed.unwrap_or_else(|| {
            let reach = disc.centre.mag() + disc.radius.mag();
            let nearest = disc.anchors(near).next().map(|(model, ..)| model.norm() + model.error());
            nearest.unwrap_or_else(|| self.global.largest_term(reach)).mul_pow2(-step)
        });
        loop {
            let aim = needed.mul_pow2(-reserve);
            let (model, is_last) = match disc.anchors(near).find(|(m, ..)| m.error() <= needed) {
                Some((anchor, offset, exponent)) => {
                    (anchor.shifted(&offset, exponent, aim, self.monitor)?, false)
                }
                None => self.global.model(disc.centre, disc.exponent, aim)?,
            };
            // A model of unbounded coefficients answers nothing.
            if model.error().is_finite()
                && let Some(answer) = question(&model)?
            {
                return Ok((answer, model));
            } else if is_last {
                return Err(Stop::PrecisionLimit);
            }
            needed = needed.min(model.error()).mul_pow2(-step);
            step = step.saturating_mul(2);
        }
    }
}
