//! The polynomial `p(c + x)` for a Gaussian rational `c`, without its roots at zero.

use malachite::{Integer, Rational};
use rootcage_ball::{ComplexBall, Monitor, Stop};

use crate::algebra::shift_by_one;
use crate::transform::taylor_shift;
use crate::{BallPoly, ExactPoly, Oracle};

/// Up to this degree, additions shift to 1 or `i` faster than products of polynomials do.
const ADDITIONS_DEGREE: usize = 4096;
/// They work on whole coefficients, which pays up to about this many bits for each root.
const ADDITIONS_BITS_PER_ROOT: u64 = 16;

/// As an oracle, the polynomial whose roots have the distances from the centre as their moduli, but
/// squared so many times.
pub(super) struct Centred<'a> {
    oracle: &'a dyn Oracle,
    centre: (&'a Rational, &'a Rational),
    /// The exact shift, up to a rotation, where that is cheap. It then serves every precision.
    shifted: Option<ExactPoly>,
    roots_at_centre: usize,
    squarings: u64,
}

impl<'a> Centred<'a> {
    pub(super) fn new(
        oracle: &'a dyn Oracle,
        centre: (&'a Rational, &'a Rational),
        monitor: &Monitor,
    ) -> Result<Centred<'a>, Stop> {
        let mut centred =
            Centred { oracle, centre, shifted: None, roots_at_centre: 0, squarings: 0 };
        let is_short = |exact: &&ExactPoly| -> bool {
            exact.degree() <= ADDITIONS_DEGREE
                && exact.bit_size() <= ADDITIONS_BITS_PER_ROOT * (exact.degree() as u64 + 64)
        };
        let is_unit = |one: &Rational, zero: &Rational| *one == 1u32 && *zero == 0u32;
        if let Some(exact) = oracle.exact().filter(is_short) {
            if is_unit(centre.0, centre.1) {
                centred.shifted =
                    Some(shifted_by_one([exact.re(), exact.im()].map(Vec::from), monitor)?);
            } else if is_unit(centre.1, centre.0) {
                centred.shifted = Some(shifted_by_one(quarter_turn(exact), monitor)?);
            }
        }
        let count = match centred.shifted.as_ref().or(oracle.exact()) {
            Some(exact) if centred.shifted.is_some() || centred.is_origin() => {
                exact.support().next().unwrap_or(0)
            }
            Some(exact) => {
                let (mut derivative, mut order) = (exact.clone(), 0);
                while order < exact.degree() {
                    monitor.check()?;
                    let (re, im) = derivative.evaluate(centre.0, centre.1);
                    if re != 0u32 || im != 0u32 {
                        break;
                    }
                    (derivative, order) = (derivative.derivative(), order + 1);
                }
                order
            }
            None => {
                let balls = centred.try_approximate(256, monitor)?.coefficients;
                balls.iter().take(oracle.degree()).take_while(|c| c.is_zero()).count()
            }
        };
        centred.roots_at_centre = count;
        Ok(centred)
    }

    pub(super) fn is_origin(&self) -> bool {
        *self.centre.0 == 0u32 && *self.centre.1 == 0u32
    }

    /// The multiplicity of the centre as a root, as far as it can be proved.
    pub(super) fn roots_at_centre(&self) -> usize {
        self.roots_at_centre
    }

    /// Takes up to `most` steps that cost nothing: the roots of `q(x^2)`, squared, are those of `q`
    /// twice over. `balls` are the coefficients so far. It returns the number of steps.
    pub(super) fn square_for_free(&mut self, balls: &mut BallPoly, most: u64) -> u64 {
        let powers = balls.coefficients.iter().enumerate().filter(|(_, ball)| !ball.is_zero());
        let zeros = powers.fold(balls.degree(), |all, (k, _)| all | k).trailing_zeros();
        self.squarings = most.min(zeros.into());
        balls.coefficients = balls.coefficients.drain(..).step_by(1 << self.squarings).collect();
        self.squarings
    }
}

impl Oracle for Centred<'_> {
    fn degree(&self) -> usize {
        (self.oracle.degree() - self.roots_at_centre) >> self.squarings
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        let unknown = |_| BallPoly::unknown(self.degree());
        self.try_approximate(precision, &Monitor::default()).unwrap_or_else(unknown)
    }

    fn try_approximate(&self, precision: u64, monitor: &Monitor) -> Result<BallPoly, Stop> {
        let mut balls = match &self.shifted {
            Some(shifted) => shifted.to_balls(precision),
            None => self.oracle.try_approximate(precision, monitor)?,
        };
        if self.shifted.is_none() && !self.is_origin() {
            let centre = ComplexBall::from_rationals(self.centre.0, self.centre.1, precision);
            balls = taylor_shift(&balls, &centre, precision);
        }
        let kept = balls.coefficients.into_iter().skip(self.roots_at_centre);
        Ok(BallPoly::new(kept.step_by(1 << self.squarings).collect()))
    }
}

/// The real and imaginary numerators of `p(ix)`.
fn quarter_turn(poly: &ExactPoly) -> [Vec<Integer>; 2] {
    let turned = poly.re().iter().zip(poly.im()).enumerate().map(|(k, (re, im))| match k % 4 {
        0 => (re.clone(), im.clone()),
        1 => (-im, re.clone()),
        2 => (-re, -im),
        _ => (im.clone(), -re),
    });
    let (re, im) = turned.unzip();
    [re, im]
}

fn shifted_by_one(parts: [Vec<Integer>; 2], monitor: &Monitor) -> Result<ExactPoly, Stop> {
    let [re, im] = parts.map(|part| {
        let length = part.len();
        let terms = Vec::from_iter(part.into_iter().enumerate().filter(|(_, c)| *c != 0u32));
        shift_by_one(&terms, length, monitor)
    });
    Ok(ExactPoly::from_gaussian_integers(re?, im?))
}
