//! Each error term of root squaring, on input that needs it.

use malachite::base::num::arithmetic::traits::Pow;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic};

use super::columns::Columns;
use super::squaring::FAR;
use super::sums::{Bounds, Plan, block_sums, plan};
use super::terms::{Term, Terms};
use super::*;

fn exact(mag: Mag) -> Dyadic {
    Dyadic::from_mag(mag).unwrap()
}

fn ball(mid: f64, rad: f64) -> ComplexBall {
    ComplexBall::new(Dyadic::from_f64(mid).unwrap().into(), Mag::from_f64(rad))
}

/// Whether term `k` holds `value`, and its size bounds it.
fn holds(terms: &Terms, k: usize, value: &ComplexDyadic) -> bool {
    let term = terms.list[k];
    let value = value.mul_pow2(-term.frame as i64);
    let miss = &value - &ComplexDyadic::new(terms.part(k, 0), terms.part(k, 1));
    let is_within = |z: &ComplexDyadic, bound: Mag| z.norm_sqr() <= &exact(bound) * &exact(bound);
    is_within(&miss, term.rad) && is_within(&value, term.size)
}

/// The sum of `(-1)^k a_k a_(2j-k)`.
fn exact_sum(values: &[ComplexDyadic], j: usize) -> ComplexDyadic {
    let most = j.min(values.len() - 1 - j);
    (j - most..=j + most).fold(ComplexDyadic::ZERO, |sum, k| {
        let product = &values[k] * &values[2 * j - k];
        if k % 2 == 0 { &sum + &product } else { &sum - &product }
    })
}

#[test]
fn both_kernels_enclose_the_sums_of_members_on_the_rim() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for round in 0..360usize {
        let (length, precision) = ([2, 7, 45][round % 3], [3, 60, 200, 900][round / 3 % 4]);
        let (bend, is_real) = ([0, 1, 40][round / 12 % 3], round / 36 % 2 == 0);
        let rad = [Mag::ZERO, Mag::pow2(-9), Mag::pow2(-150)][round / 72 % 3];
        // With even powers alone, all positive, nothing cancels and the bounds are nearly reached.
        let is_aligned = round >= 216;
        let (mut balls, mut members) = (Vec::new(), Vec::new());
        for k in 0..length {
            let mut part = || {
                let words = (0..15).map(|_| Integer::from(u64::arbitrary(random)));
                let size =
                    Dyadic::new(words.fold(Integer::from(1), |all, word| (all << 64) + word), -960);
                if !is_aligned && bool::arbitrary(random) { -size } else { size }
            };
            let mid = ComplexDyadic::new(part(), if is_real { Dyadic::ZERO } else { part() });
            let is_zero = is_aligned && k % 2 == 1 && k + 1 < length;
            let ball = if is_zero { ComplexBall::ZERO } else { ComplexBall::new(mid, rad) };
            let ball = ball.mul_pow2(77 * k - bend * k * k / 2);
            members.push(&ball.mid + &exact(ball.rad).into());
            balls.push(ball);
        }
        let factors = Iterate::new(&balls, precision).unwrap().terms;
        let bounds: Vec<Bounds> = factors.list.iter().map(Bounds::new).collect();
        let plans: Vec<Plan> =
            (0..balls.len()).map(|j| plan(&bounds, j, precision as i64)).collect();
        let [mut single, mut block] = [(); 2].map(|()| Terms::new(precision, is_real));
        let mut columns = Columns::new(&factors);
        plans.iter().enumerate().for_each(|(j, plan)| columns.sum(j, plan, &mut single));
        for range in [0..1, 1..balls.len()] {
            block_sums(&factors, &plans, range, &mut block);
        }
        for (j, member) in members.iter().enumerate() {
            assert!(
                holds(&factors, j, member) && factors.list[j].size <= Mag::ONE,
                "round {round}"
            );
            let sum = exact_sum(&members, j);
            assert!(holds(&single, j, &sum) && holds(&block, j, &sum), "round {round}, term {j}");
            let sharp = rad.max(Mag::pow2(-(precision as i64))).mul_pow2(10);
            assert!(single.list[j].rad.max(block.list[j].rad) <= sharp, "round {round}, term {j}");
        }
    }
}

#[test]
fn columns_carry_before_they_overflow() {
    // Every digit of both parts is as large as a digit can be.
    let digits =
        (0..12).fold(Integer::from(0), |all, _| (all << 58) + Integer::from((1i64 << 57) - 1));
    let value = ComplexDyadic::new(digits.clone().into(), digits.into());
    let values: Vec<ComplexDyadic> =
        (0..1601).map(|k| if k % 2 == 0 { value.clone() } else { ComplexDyadic::ZERO }).collect();
    let balls: Vec<ComplexBall> = values.iter().cloned().map(ComplexBall::from).collect();
    let factors = Iterate::new(&balls, 700).unwrap().terms;
    let bounds: Vec<Bounds> = factors.list.iter().map(Bounds::new).collect();
    let mut sums = Terms::new(700, false);
    Columns::new(&factors).sum(800, &plan(&bounds, 800, 700), &mut sums);
    assert!(holds(&sums, 0, &exact_sum(&values, 800)));
}

#[test]
fn a_plan_bounds_the_products_it_leaves_out() {
    // A roof that falls so slowly that the first product left out is a small part of all of them.
    let (middle, height) = (2000, |k: usize| -((k.abs_diff(2000) / 128) as i64));
    let mut roof = Terms::new(1, true);
    (0..=2 * middle).for_each(|k| roof.push_ball(&ball(0.999, 0.0), height(k).into()));
    let plan = plan(&Vec::from_iter(roof.list.iter().map(Bounds::new)), middle, 1);
    let left_out = (plan.reach + 1..=middle).map(|i| Mag::pow2(1 + 2 * height(middle + i)));
    assert!(plan.reach < middle && left_out.fold(Mag::ZERO, Mag::add_down) <= plan.rad);
}

#[test]
fn a_plan_rounds_up_the_effect_of_radii_of_any_size() {
    let random = &mut Gen::from_size_and_seed(100, 2);
    let mut draw = || {
        let mantissa = 1.0 + f64::from(u32::arbitrary(random)) / 4.3e9;
        let shift = *random.choose(&[0, 1, 1, 300, 900, 2000, 4000]).unwrap();
        if shift == 0 { Mag::ZERO } else { Mag::new(mantissa, -shift) }
    };
    for _ in 0..3000 {
        let terms =
            [(); 5].map(|()| Term { frame: 0, top: 0, length: 0, size: draw(), rad: draw() });
        let products =
            terms.iter().zip(terms.iter().rev()).map(|(a, b)| &exact(a.size) * &exact(b.rad));
        let sum = products.fold(Dyadic::ZERO, |sum, product| &sum + &product);
        assert!(sum.mul_pow2(1) <= exact(plan(&terms.each_ref().map(Bounds::new), 2, 60).rad));
    }
}

#[test]
fn a_polygon_needs_both_ends_and_a_bound_on_each_term() {
    let (zero, one) = (ComplexBall::ZERO, ComplexBall::ONE);
    for (k, other) in [(0, zero.clone()), (2, zero), (1, ComplexBall::UNKNOWN)] {
        let mut balls = vec![one.clone(); 3];
        balls[k] = other;
        assert!(Iterate::new(&balls, 53).is_none());
    }
}

#[test]
fn heights_are_not_below_the_polygon() {
    let iterate = Iterate::new(&[0.5, 0.0, 0.0, 1.0].map(|mid| ball(mid, 0.0)), 53).unwrap();
    assert_eq!(Vec::from_iter(iterate.terms.list.iter().map(|term| term.frame)), [0, 1, 1, 1]);
}

#[test]
fn a_coefficient_far_under_the_polygon_is_not_taken_for_zero() {
    let tiny = ComplexDyadic::from(Dyadic::pow2(-2 * FAR)).into();
    let iterate = Iterate::new(&[ComplexBall::ONE, tiny, ComplexBall::ONE], 53);
    assert!(!iterate.unwrap().terms.list[1].rad.is_zero());
}

#[test]
fn the_slack_covers_wide_balls_and_multiple_roots() {
    let monitor = Monitor::default();
    let is_within_slack = |balls: BallPoly, log2_modulus: f64| {
        let slack = slack(balls.degree()) as f64;
        let edges = squared_edges(&balls, 0, [53; 2], &monitor).unwrap().unwrap();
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
