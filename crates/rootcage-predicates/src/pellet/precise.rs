//! Local models at any precision.

use malachite::base::num::logic::traits::SignificantBits;
use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop, UNIT_ROUNDOFF};
use rootcage_poly::BallPoly;
use rootcage_poly::transform::{graeffe, local_expansion};

use super::doubles::Doubles;

/// A polynomial in `w` with exact coefficients, within `error` in the 1-norm of a positive multiple
/// of the true expansion.
pub(super) struct Precise {
    poly: BallPoly,
    error: Mag,
}

impl Precise {
    /// The model of `p(centre + 2^exponent w)`, to `precision` bits of the largest term of `p` there.
    pub(super) fn new(
        poly: &BallPoly,
        centre: &ComplexDyadic,
        exponent: i64,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Precise, Stop> {
        let growth = centre.mag() + Mag::pow2(exponent);
        let horner = |size: fn(&ComplexBall) -> Mag| -> Mag {
            poly.coefficients.iter().rev().fold(Mag::ZERO, |sum, c| sum * growth + size(c))
        };
        let aim = horner(ComplexBall::mag).mul_pow2(-(precision as i64)).max(horner(|c| c.rad));
        expand(poly, centre, exponent, aim, monitor)
    }

    /// The model in `offset + 2^exponent w`, where `|offset| + 2^exponent` is at most 1, so that the
    /// old error does not grow.
    pub(super) fn shifted(
        &self,
        offset: &ComplexDyadic,
        exponent: i64,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Precise, Stop> {
        let aim = self.norm().mul_pow2(-(precision as i64)).max(self.error);
        let mut model = expand(&self.poly, offset, exponent, aim, monitor)?;
        model.error += self.error;
        Ok(model)
    }

    fn norm(&self) -> Mag {
        self.poly.mags().into_iter().sum()
    }

    /// The precision that the error leaves meaningful, and some more.
    pub(super) fn precision(&self) -> u64 {
        self.norm().exponent().saturating_sub(self.error.exponent()).clamp(0, 1 << 40) as u64 + 24
    }

    /// Moves the radii, and the bits and terms far below the error, into the error.
    fn from_balls(balls: Vec<ComplexBall>, error: Mag) -> Precise {
        let mut error = error + balls.iter().map(|ball| ball.rad).sum();
        let unit = error.exponent().saturating_sub(balls.len().significant_bits() as i64 + 4);
        let mut coefficients: Vec<ComplexBall> = Vec::with_capacity(balls.len());
        for ball in balls {
            let (mid, moved) = ball.mid.round_to_unit(unit);
            error += moved;
            coefficients.push(mid.into());
        }
        coefficients
            .truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |last| last + 1));
        Precise { poly: BallPoly::new(coefficients), error }
    }

    pub(super) fn coefficient(&self, j: usize) -> ComplexBall {
        ComplexBall::new(
            self.poly.coefficients.get(j).map_or(ComplexDyadic::ZERO, |c| c.mid.clone()),
            self.error,
        )
    }

    /// The model in `ratio w`, for a ratio of at most 1.
    pub(super) fn scaled(&self, ratio: &Dyadic) -> Precise {
        let (precision, ratio) =
            (self.precision(), ComplexBall::from(ComplexDyadic::from(ratio.clone())));
        let powers = std::iter::successors(Some(ComplexBall::ONE), |power| {
            Some(power.mul(&ratio, precision))
        });
        Precise::from_balls(
            self.poly
                .coefficients
                .iter()
                .zip(powers)
                .map(|(c, power)| c.mul(&power, precision))
                .collect(),
            self.error,
        )
    }

    pub(super) fn to_doubles(&self) -> Doubles {
        let norm = self.norm();
        let shift = (norm + self.error).exponent().saturating_neg();
        let (re, im) = self
            .poly
            .coefficients
            .iter()
            .map(|c| c.mid.to_complex64_scaled(shift))
            .map(|c| (c.re, c.im))
            .unzip();
        Doubles::new(
            re,
            im,
            (self.error + norm * Mag::from_f64(UNIT_ROUNDOFF)).mul_pow2(shift).to_f64(),
        )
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
            let doubles = self.to_doubles();
            let answer = doubles.count(arch, left);
            if answer.is_some() || left == 0 || !doubles.is_sharp() {
                return Ok(answer);
            }
            // An error E on a norm S becomes 2SE + E^2. Scaling keeps the exponents from doubling.
            let (norm, squared) = (self.norm(), graeffe(&self.poly, self.precision()).coefficients);
            let (error, shift) =
                ((norm.mul_pow2(1) + self.error) * self.error, -2 * norm.exponent());
            self = Precise::from_balls(
                squared.iter().map(|c| c.mul_pow2(shift)).collect(),
                error.mul_pow2(shift),
            );
        }
        Ok(None)
    }
}

fn expand(
    poly: &BallPoly,
    centre: &ComplexDyadic,
    exponent: i64,
    aim: Mag,
    monitor: &Monitor,
) -> Result<Precise, Stop> {
    let (terms, error) = local_expansion(poly, centre, exponent, aim, monitor)?;
    Ok(Precise::from_balls(
        terms.into_iter().map(ComplexBall::from).collect(),
        error.max(aim.mul_pow2(-4)),
    ))
}
