//! Plugs a new pair of predicates into `Newton-Isol`: Horner's rule in ball arithmetic.

use rootcage_ball::{ComplexBall, Dyadic, Monitor, Stop};
use rootcage_poly::{BallPoly, ExactPoly};
use rootcage_predicates::real::{Interval, Line, Predicates};
use rootcage_subdivision::isolate::newton_isol;

struct Horner {
    poly: ExactPoly,
    derivative: ExactPoly,
}

fn never_vanishes(poly: &ExactPoly, interval: &Interval) -> bool {
    let (middle, radius) = (interval.midpoint(), interval.width().mag().mul_pow2(-1));
    let precision = 64 + 2 * middle.bits();
    let balls: BallPoly = poly.to_balls(precision);
    !balls.evaluate(&ComplexBall::new(middle.into(), radius), precision).may_be_zero()
}

impl Predicates for Horner {
    fn excludes(&mut self, _: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        Ok(never_vanishes(&self.poly, interval))
    }

    fn includes(&mut self, _: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        Ok(never_vanishes(&self.derivative, interval))
    }
}

fn main() -> Result<(), Stop> {
    // x^5 - 4x + 2
    let poly = ExactPoly::from_integers([2, -4, 0, 0, 0, 1]);
    let monitor = Monitor::default();
    let mut line = Line::new(&poly, &monitor)?;
    let mut horner = Horner { poly: poly.clone(), derivative: poly.derivative() };
    let range = Interval { lo: Dyadic::from(-8), hi: Dyadic::from(8) };
    let outcome = newton_isol(&mut line, &mut horner, &range);
    assert_eq!(outcome.found.len(), 3);
    for interval in &outcome.found {
        let (lo, hi) = interval.to_rationals();
        println!("one root between {lo} and {hi}");
    }
    outcome.stop.map_or(Ok(()), Err)
}
