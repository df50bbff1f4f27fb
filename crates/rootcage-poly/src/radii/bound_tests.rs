//! Each error term of root squaring, on input that needs it.

use malachite::base::num::arithmetic::traits::Pow;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic};

use super::sums::{Bound, FAR, Factor, graeffe_sums, plan};
use super::*;
use crate::{BallPoly, ExactPoly};

fn exact(mag: Mag) -> Dyadic {
    Dyadic::from_mag(mag).unwrap()
}

fn mag(bound: Bound) -> Mag {
    Mag::new(bound.mantissa, bound.exponent)
}

fn ball(mid: f64, rad: f64) -> ComplexBall {
    ComplexBall::new(Dyadic::from_f64(mid).unwrap().into(), Mag::from_f64(rad))
}

/// The real coefficient `(mid ± rad) 2^height`.
fn factor(mid: &Dyadic, rad: Mag, height: i64) -> Factor {
    Factor {
        re: mid.mantissa().clone(),
        im: 0.into(),
        unit: mid.exponent(),
        size: (mid.mag() + rad).into(),
        rad: rad.into(),
        height,
        is_cliff: false,
    }
}

/// The sum that `graeffe_sums` encloses, over the midpoints of the factors.
fn exact_sum(factors: &[Factor], j: usize) -> Dyadic {
    let value = |k: usize| {
        Dyadic::new(factors[k].re.clone(), factors[k].unit + factors[k].height - factors[j].height)
    };
    let most = j.min(factors.len() - 1 - j);
    (j - most..=j + most).fold(Dyadic::ZERO, |sum, k| {
        let product = &value(k) * &value(2 * j - k);
        if k % 2 == 0 { &sum + &product } else { &sum - &product }
    })
}

#[test]
fn sums_of_exact_factors_bound_what_they_cut() {
    let (short, long) = (Dyadic::from(7).mul_pow2(-2), &Dyadic::from(2) - &Dyadic::pow2(-200));
    // A few factors are summed one by one, and many in a block, which must cut the long one.
    for length in [5, 90] {
        let mid = |k: usize| if k == length / 2 { &long } else { &short };
        let factors: Vec<Factor> = (0..length).map(|k| factor(mid(k), Mag::ZERO, 0)).collect();
        let sums = graeffe_sums(&factors, 20, &Monitor::default()).unwrap();
        for (j, sum) in sums.iter().enumerate() {
            assert!(sum.re().contains(&exact_sum(&factors, j).to_rational()), "{length} {j}");
        }
    }
}

#[test]
fn a_plan_bounds_the_products_it_leaves_out() {
    // A roof that falls so slowly that the first product left out is a small part of all of them.
    let (middle, height) = (2000, |k: usize| -((k.abs_diff(2000) / 128) as i64));
    let flat: Vec<Factor> =
        (0..=2 * middle).map(|k| factor(&Dyadic::ONE, Mag::ZERO, height(k))).collect();
    let plan = plan(&flat, middle, 1);
    let left_out = (plan.reach + 1..=middle).map(|i| Mag::pow2(1 + 2 * height(middle + i)));
    assert!(plan.reach < middle && left_out.fold(Mag::ZERO, Mag::add_down) <= plan.rad);
}

#[test]
fn a_plan_bounds_what_the_radii_add() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for _ in 0..100 {
        let mut draw = || Mag::new(u64::arbitrary(random) as f64, -64);
        let factors: Vec<Factor> =
            (0..9).map(|_| factor(&exact(draw()), draw().mul_pow2(-70), 0)).collect();
        let term = |k: usize| &exact(mag(factors[k].size)) * &exact(mag(factors[8 - k].rad));
        let half = (0..9).fold(Dyadic::ZERO, |sum, k| &sum + &term(k));
        assert!(half.mul_pow2(1) <= exact(plan(&factors, 4, 100).rad));
    }
}

#[test]
fn factors_hold_their_balls_and_stay_under_the_polygon() {
    let balls = vec![ball(0.99, 0.0), ball(1.11, 0.0), ball(-1.37, 0.3), ball(1.99, 0.0)];
    let iterate = Iterate::new(BallPoly::new(balls)).unwrap();
    for (k, ball) in iterate.balls.iter().enumerate() {
        assert!(ball.mag() <= Mag::ONE);
        let factor = iterate.factor(k, 3);
        let moved = (&Dyadic::new(factor.re, factor.unit) - &ball.mid.re).abs();
        assert!(&moved + &exact(ball.rad) <= exact(mag(factor.rad)));
        assert!(&ball.mid.re.abs() + &exact(ball.rad) <= exact(mag(factor.size)));
    }
}

#[test]
fn heights_are_not_below_the_polygon() {
    let balls = [0.5, 0.0, 0.0, 1.0].map(|mid| ball(mid, 0.0));
    assert_eq!(Iterate::new(BallPoly::new(balls.into())).unwrap().heights, [0, 1, 1, 1]);
}

#[test]
fn a_coefficient_far_under_the_polygon_is_not_taken_for_zero() {
    let tiny = ComplexDyadic::from(Dyadic::pow2(-2 * FAR)).into();
    let iterate = Iterate::new(BallPoly::new(vec![ComplexBall::ONE, tiny, ComplexBall::ONE]));
    assert!(!iterate.unwrap().balls[1].is_zero());
}

#[test]
fn the_slack_covers_wide_balls_and_multiple_roots() {
    let monitor = Monitor::default();
    let is_within_slack = |balls: BallPoly, log2_modulus: f64| {
        let slack = slack(balls.degree()) as f64;
        let edges = squared_edges(Iterate::new(balls), 0, 53, &monitor).unwrap().unwrap();
        edges
            .iter()
            .all(|(log2, _)| (i64::try_from(log2).unwrap() as f64 - log2_modulus).abs() < slack)
    };
    // One member is 0.51 + 1.99x.
    let wide = BallPoly::new(vec![ball(0.76, 0.25), ball(1.99, 0.0)]);
    assert!(is_within_slack(wide, (0.51f64 / 1.99).log2()));
    assert!(is_within_slack(ExactPoly::from_integers([-1, 1]).pow(100).to_balls(200), 0.0));
}

#[test]
fn fractional_powers_are_within_one_step() {
    for steps in 1..8 {
        let ranges = (-130..130).map(|n| [n, n].map(Integer::from));
        let powers = fractional_powers(ranges, steps, &Monitor::default()).unwrap();
        let raised = |power: Dyadic| power.to_rational().pow(1u64 << steps);
        for (n, pair) in (-130i64..).zip(powers) {
            let value = Rational::from(1) << n;
            let [below, above] = pair.map(raised);
            assert!(&value >> 1u32 < below && below <= value && value < above, "{n} / 2^{steps}");
        }
    }
}

#[test]
fn a_rounded_centre_widens_the_shifted_coefficients() {
    let (poly, third) = (ExactPoly::from_integers([0, 1]), Rational::from_signeds(1, 3));
    let centred = Centred::new(&poly, (&third, &third), &Monitor::default()).unwrap();
    assert!(centred.approximate(10).coefficients[0].contains(&third, &third));
}

#[test]
fn annuli_that_touch_are_merged() {
    let annulus =
        |inner: i64, outer: i64, count| Annulus { inner: inner.into(), outer: outer.into(), count };
    assert_eq!(merge(vec![annulus(1, 2, 1), annulus(2, 3, 1)]), [annulus(1, 3, 2)]);
}
