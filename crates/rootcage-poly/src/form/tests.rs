use malachite::Rational;
use num_complex::Complex64;
use pulp::Arch;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor};

use super::code::Code;
use super::taylor::{self, Series};
use super::*;

fn below(g: &mut Gen, bound: usize) -> usize {
    *g.choose(&Vec::from_iter(0..bound)).unwrap()
}

fn fraction(g: &mut Gen) -> Rational {
    let scale = *g.choose(&[0, 0, 0, 0, -70, 90, -400, 1500]).unwrap();
    Rational::from_signeds(below(g, 19) as i64 - 9, 1 + below(g, 7) as i64) << scale
}

/// A random program, and its result multiplied out.
fn twins(g: &mut Gen) -> (Program, Id, ExactPoly) {
    let mut program = Program::default();
    let mut values = vec![(Program::X, ExactPoly::from_integers([0, 1]))];
    while values.len() < 14 {
        let [(a, p), (b, q), (c, r)] = [(); 3].map(|()| g.choose(&values).unwrap().clone());
        let (last, s) = values[values.len() - 1].clone();
        let next = match below(g, 6) {
            0 | 1 => {
                let im = if bool::arbitrary(g) { fraction(g) } else { 0.into() };
                let re = fraction(g);
                (
                    program.constant((re.clone(), im.clone())),
                    ExactPoly::from_rationals(&[re], &[im]),
                )
            }
            2 => (program.add(last, b), s.add(&q)),
            3 => (program.mul(last, b), s.mul(&q)),
            4 => (program.pow(a, 3), p.pow(3)),
            _ => (program.three_term([a, b], [last, c]), p.mul(&s).add(&q.mul(&r))),
        };
        if program.degree(next.0) <= 24 && next.1.bit_size() < 20_000 {
            values.push(next);
        }
    }
    let (result, exact) = values.pop().unwrap();
    (program, result, exact)
}

fn point(g: &mut Gen) -> ComplexDyadic {
    let scale = *g.choose(&[0, 0, 0, -3, 40, -700, 2000]).unwrap();
    let [re, im] = [(); 2].map(|()| match below(g, 4) {
        0 => Dyadic::from(below(g, 3) as i64),
        1 => Dyadic::new(i128::arbitrary(g).into(), -126),
        _ => Dyadic::new(i64::arbitrary(g).into(), -62),
    });
    ComplexDyadic::new(re, im).mul_pow2(scale)
}

fn holds(ball: &ComplexBall, exact: &ExactPoly, z: &ComplexDyadic) -> bool {
    let (re, im) = exact.evaluate(&z.re.to_rational(), &z.im.to_rational());
    ball.contains(&re, &im)
}

#[test]
fn every_arithmetic_encloses_the_exact_value() {
    let (g, mut sharp) = (&mut Gen::from_size_and_seed(100, 16), 0);
    for _ in 0..150 {
        let (program, result, exact) = twins(g);
        let points: Vec<ComplexDyadic> = (0..5).map(|_| point(g)).collect();
        for code in [false, true].map(|steady| Code::new(&program, result, steady)) {
            for arch in [Arch::Scalar, Arch::new()] {
                let balls = lanes::values(arch, &code, &lanes::pack(&code), points.iter());
                for (ball, z) in balls.iter().zip(&points) {
                    // Past this, comparing with exact rationals takes too long.
                    if ball.rad.log2().abs() < 1e5 {
                        assert!(holds(ball, &exact, z));
                        sharp += usize::from(ball.rad.mul_pow2(90) < ball.mag());
                    }
                }
            }
            for bits in [2, 10, 200] {
                let x =
                    Series { order: 0, terms: vec![points[0].clone().into(), ComplexBall::ONE] };
                let terms = taylor::expand(&code, &code.constants_to(bits), x, 3, bits).terms;
                let slope = exact.derivative();
                assert!(
                    holds(&terms[0], &exact, &points[0]) && holds(&terms[1], &slope, &points[0])
                );
                assert!(holds(&terms[2].mul_pow2(1), &slope.derivative(), &points[0]));
            }
        }
    }
    assert!(sharp > 1500, "{sharp}");
}

#[test]
fn degree_and_zeros_are_those_of_the_coefficients() {
    let (g, mut told) = (&mut Gen::from_size_and_seed(100, 17), 0);
    for _ in 0..300 {
        let (mut program, result, exact) = twins(g);
        let Some((valued, zeros)) = Valued::of_program(&mut program, result) else { continue };
        assert_eq!((valued.degree() + zeros, zeros), (exact.degree(), exact.split_zero_roots().0));
        let (re, im) = exact.coefficient(exact.degree());
        assert!(valued.evaluator().unwrap().leading().contains(&re, &im));
        told += 1;
    }
    assert!(told > 40, "{told}");
}

/// Plain balls would lose a bit at each of these steps.
#[test]
fn a_three_term_recurrence_keeps_its_bits() {
    let mut program = Program::default();
    let weights = [program.add(Program::X, Program::X), program.neg(Program::ONE)];
    let mut terms = [Program::X, Program::ONE];
    for _ in 1..1000 {
        terms = [program.three_term(weights, terms), terms[0]];
    }
    let (valued, _) = Valued::of_program(&mut program, terms[0]).unwrap();
    let (x, monitor) = (Complex64::from(0.7), Monitor::default().with_precision_limit(100));
    let (z, mut form) = (ComplexDyadic::from_complex64(x).unwrap(), valued.evaluator().unwrap());
    let value = form.sample(0, &[(&z, Mag::pow2(-70))], &monitor).unwrap().remove(0);
    let angle = 1000.0 * x.re.acos();
    assert!(value.rad < Mag::pow2(-70) && (value.mid.re.to_f64() - angle.cos()).abs() < 1e-11);
    let ratio = form.ratios(&[x], &monitor).unwrap().unwrap()[0];
    assert!((ratio.re / (1000.0 * angle.tan() / 0.51f64.sqrt()) - 1.0).abs() < 1e-9);
}

#[test]
fn operations_on_discs_hold_the_members_on_their_rims() {
    let mut program = Program::default();
    let [a, b] = [2, 3].map(|name| program.constant((0.into(), name.into())));
    let results = [program.add(a, b), program.mul(a, b), program.reciprocal(a)];
    let codes = results.map(|result| Code::new(&program, result, false));
    let g = &mut Gen::from_size_and_seed(100, 18);
    for _ in 0..400 {
        // Each disc is on the positive axis, and comes with its two ends.
        let [(p, [least, x]), (q, [_, y])] = [(); 2].map(|()| {
            let mid = Dyadic::from(1 + below(g, 999) as i64);
            let rad = mid.mag() * Mag::from_f64(*g.choose(&[0.0, 1e-9, 0.3, 0.45, 1.7]).unwrap());
            let (centre, reach) = (mid.to_rational(), Dyadic::from_mag(rad).unwrap().to_rational());
            let disc = lanes::Packed::new(&ComplexBall::new(mid.into(), rad));
            (disc, [&centre - &reach, centre + reach])
        });
        let near_zero = least.max(Rational::from(1) >> 99u32);
        for (code, member) in codes.iter().zip([&x + &y, x * y, Rational::from(1) / near_zero]) {
            for arch in [Arch::Scalar, Arch::new()] {
                let balls = lanes::values(arch, code, &[p, q], [&ComplexDyadic::ONE].into_iter());
                assert!(balls[0].contains(&member, &0.into()));
            }
        }
    }
}

#[test]
fn exponents_beyond_whole_doubles_are_not_rounded() {
    for (exponent, power) in [((1 << 53) + 1, 1), ((1 << 49) + 1, 31)] {
        let mut program = Program::default();
        let result = program.pow(Program::X, power as u64);
        let (code, x) = (Code::new(&program, result, false), ComplexDyadic::ONE.mul_pow2(exponent));
        let value = lanes::values(Arch::new(), &code, &[], [&x].into_iter()).remove(0);
        assert!(value.mul_pow2(-exponent * power).sub(&ComplexBall::ONE, 64).may_be_zero());
    }
}

/// The sum of the terms `(numerator / 3) x^power`.
fn in_thirds(terms: &[(i64, u64)]) -> Option<Valued> {
    let mut program = Program::default();
    let sum = terms.iter().fold(Program::ZERO, |sum, &(numerator, power)| {
        let factor = program.real(Rational::from_signeds(numerator, 3));
        let power = program.pow(Program::X, power);
        let term = program.mul(factor, power);
        program.add(sum, term)
    });
    Some(Valued::of_program(&mut program, sum)?.0)
}

#[test]
fn a_leading_term_that_cancels_within_rounding_is_not_counted() {
    let valued = in_thirds(&[(1, 2), (2, 2), (-3, 2), (1, 1), (1, 0)]);
    assert!(valued.is_none_or(|valued| valued.degree() == 1));
}

#[test]
fn the_root_bound_of_a_program_holds_where_it_is_nearly_reached() {
    let valued = in_thirds(&[(1, 1), (-30, 0), (-30, 0)]).unwrap();
    assert!(valued.root_bound > Mag::from_f64(60.0));
}

#[test]
fn the_leading_coefficient_of_a_closure_is_enclosed_sharply_or_refused() {
    let leading = |blur: Mag| {
        closure::outline(7, &move |z, bits| {
            let factor = ComplexBall::new(ComplexDyadic::ONE, blur);
            (z.pow(7, bits).sub(&3.into(), bits).mul(&factor, bits), ComplexBall::UNKNOWN)
        })
    };
    assert!(leading(Mag::ZERO).unwrap().0.contains(&1.into(), &0.into()));
    assert!(leading(Mag::pow2(-10)).is_none());
}

#[test]
fn chebyshev_roots_at_the_ends_come_off_though_the_quotient_is_taller() {
    // T_64 - 1 has simple roots at the ends, and a double one at 0.
    let series = ExactPoly::from_integers([vec![-1], vec![0; 63], vec![1]].concat());
    let factors = Chebyshev::factors(&series, false, &[(-1).into(), 1.into()]);
    let shapes = Vec::from_iter(factors.iter().map(|(factor, power)| (factor.degree(), *power)));
    assert_eq!(shapes, [(1, 1), (1, 1), (1, 2), (60, 1)]);
}

fn gaussian(g: &mut Gen, scales: &[i64]) -> Gaussian {
    let [re, im] = [(); 2].map(|()| {
        let [above, under] = [(); 2].map(|()| 1 + 3 * below(g, 1000) as i64);
        Rational::from_signeds(above - 1500, under) << *g.choose(scales).unwrap()
    });
    (re, if below(g, 3) == 0 { im } else { 0.into() })
}

#[test]
fn a_legendre_series_lies_in_the_balls_of_its_chebyshev_series() {
    let g = &mut Gen::from_size_and_seed(100, 18);
    let (sum, w) = (ExactPoly::from_integers([1, 0, 1]), ExactPoly::from_integers([0, 1]));
    let number = |re: Rational, im: Rational| ExactPoly::from_rationals(&[re], &[im]);
    let fraction = |a: i64, b: i64| number(Rational::from_signeds(a, b), 0.into());
    // `w^n P_n`, by Bonnet's recurrence.
    let mut members = vec![fraction(1, 1), sum.mul(&fraction(1, 2))];
    for k in 2..60 {
        let near = members[k as usize - 1].mul(&sum).mul(&fraction(2 * k - 1, 2 * k));
        members.push(near.sub(&members[k as usize - 2].mul_power(2).mul(&fraction(k - 1, k))));
    }
    for (step, scales) in [(1, &[0][..]), (59, &[0]), (2, &[0, -1100]), (7, &[-1200, 40, 0])] {
        let terms = Vec::from_iter((0..60).step_by(step).map(|n| (n, gaussian(g, scales))));
        let degree = terms[terms.len() - 1].0;
        let exact = terms.iter().fold(fraction(0, 1), |total, (n, (re, im))| {
            let term = members[*n].mul(&number(re.clone(), im.clone()));
            total.add(&term.mul(&w.pow((degree - n) as u64)))
        });
        let sizes =
            terms.iter().map(|(_, (re, im))| ComplexBall::from_rationals(re, im, 140).mag());
        let top = sizes.max().unwrap().exponent() + 1;
        let series = Legendre::new(terms, [(-1).into(), 1.into()]).unwrap();
        for arch in [Arch::Scalar, Arch::new()] {
            let balls = series.palindrome_on(arch, &Monitor::default()).unwrap().coefficients;
            assert_eq!(balls.len(), 2 * degree + 1);
            for (power, ball) in balls.iter().enumerate() {
                let (re, im) = exact.coefficient(power);
                assert!(ball.contains(&(re >> top), &(im >> top)) && ball.rad < Mag::pow2(-95));
            }
        }
    }
}

#[test]
fn a_secular_sum_encloses_the_exact_value_and_is_sharp_near_a_root() {
    let (g, mut sharp) = (&mut Gen::from_size_and_seed(100, 19), 0);
    for _ in 0..60 {
        let count = 1 + below(g, 12);
        let mut numbers = Vec::from_iter((0..2 * count).map(|_| gaussian(g, &[0, 0, -25])));
        let poles = Vec::from_iter(numbers.iter().skip(1).step_by(2).cloned());
        // The first weight puts a root at `near`, which is close to a pole half the time.
        let mut near = ComplexBall::from_rationals(&poles[0].0, &poles[0].1, 300).mid;
        near = &near
            + &ComplexDyadic::from(Dyadic::new(12345.into(), -(10 + 25 * below(g, 3) as i64)));
        let polynomial = |numbers: &[Gaussian]| {
            (0..count).fold(ExactPoly::from_roots(&poles), |p, k| {
                let others = [&poles[..k], &poles[k + 1..]].concat();
                let (re, im) = numbers[2 * k].clone();
                p.sub(&ExactPoly::from_roots(&others).mul(&ExactPoly::from_rationals(&[re], &[im])))
            })
        };
        numbers[0] = Gaussian::default();
        let [above, under] = [polynomial(&numbers), ExactPoly::from_roots(&poles[1..])].map(|p| {
            let (re, im) = p.evaluate(&near.re.to_rational(), &near.im.to_rational());
            ComplexBall::from_rationals(&re, &im, 200)
        });
        let weight = above.div(&under, 200).mid;
        numbers[0] = (weight.re.to_rational(), weight.im.to_rational());
        let exact = polynomial(&numbers);
        let Some(secular) = Secular::new(numbers.into_iter()) else { continue };
        let pole = ComplexBall::from_rationals(&poles[0].0, &poles[0].1, 104).mid;
        let points = [near, pole, point(g), point(g), point(g)];
        for arch in [Arch::Scalar, Arch::new()] {
            let balls = secular.values(arch, &points.each_ref());
            assert!(balls.iter().zip(&points).all(|(ball, z)| holds(ball, &exact, z)));
            let slope = exact.derivative().to_balls(200).evaluate(&points[0].clone().into(), 200);
            sharp += usize::from(balls[0].mag() < (slope.mag() * points[0].mag()).mul_pow2(-80));
        }
    }
    assert!(sharp > 80, "{sharp}");
}

/// Whether the coefficient of `w^power` of a Legendre series is in its ball. The largest `c_n` must be
/// from 1/2 to 1, so that the series is not scaled.
fn holds_legendre(terms: Vec<(usize, Gaussian)>, power: usize) -> bool {
    let degree = terms[terms.len() - 1].0;
    let mut g = vec![Rational::from(1)];
    (0..degree).for_each(|j| g.push(&g[j] * Rational::from_unsigneds(2 * j + 1, 2 * j + 2)));
    let reaching = terms.iter().filter(|(n, _)| *n >= power && (n - power).is_multiple_of(2));
    let (re, im) = reaching.fold(Gaussian::default(), |sum, (n, (re, im))| {
        let weight = &g[(n - power) / 2] * &g[(n + power) / 2];
        (sum.0 + re * &weight, sum.1 + im * weight)
    });
    let series = Legendre::new(terms, [(-1).into(), 1.into()]).unwrap();
    series.palindrome(&Monitor::default()).unwrap().coefficients[degree + power].contains(&re, &im)
}

#[test]
fn the_products_of_one_legendre_term_may_err_by_more_than_its_sum() {
    // Some weights of this one err by over `5u^2`.
    let c = Rational::from_signeds(1, 2) + Rational::from_signeds(133, 1999);
    for c in [(c.clone(), 0.into()), (0.into(), c)] {
        assert!((0..=200).step_by(2).all(|power| holds_legendre(vec![(200, c.clone())], power)));
    }
}

#[test]
fn many_legendre_terms_may_each_be_lost_in_the_sum() {
    // In the middle coefficient, each later term is just under half the last place of the low part.
    let first = Rational::from_signeds(1, 2) + (Rational::from(3) >> 56u32);
    let later = (1..300).map(|k| (2 * k, (Rational::from(2 * k) >> 108u32, 0.into())));
    assert!(holds_legendre([(0, (first, 0.into()))].into_iter().chain(later).collect(), 0));
}

#[test]
fn a_legendre_term_may_underflow_whole() {
    let real = |shift: u32| (Rational::from(1) >> shift, Rational::from(0));
    assert!(holds_legendre(vec![(0, real(1)), (2, real(1200))], 2));
}

/// The ball of the real secular equation with these `[a, b]` at `z`, and whether it holds the value.
fn secular_at(terms: &[[Rational; 2]], z: &Rational) -> Option<(ComplexBall, bool)> {
    let secular = Secular::new(terms.iter().flatten().map(|x| (x.clone(), 0.into())))?;
    let sum: Rational = terms.iter().map(|[a, b]| a / (z - b)).sum();
    let value = terms.iter().fold(Rational::from(1) - sum, |value, [_, b]| value * (z - b));
    let point = ComplexBall::from_rationals(z, &0.into(), 200).mid;
    let ball = secular.values(Arch::new(), &[&point]).remove(0);
    let holds = ball.contains(&value, &0.into());
    Some((ball, holds))
}

#[test]
fn the_low_part_of_a_long_secular_sum_is_rounded_too() {
    let z = Rational::from(1);
    for seed in 0..4 {
        // These terms are too small to move the high part, and the last one puts a root at `z`.
        let small =
            |k: i64| [Rational::from_signeds(29 * (k + seed), 7) >> 55u32, (1 - 3 * k).into()];
        let mut terms = Vec::from_iter((1..1000).map(small));
        let sum: Rational = terms.iter().map(|[a, b]| a / (&z - b)).sum();
        terms.push([&z - sum, 0.into()]);
        let (ball, holds) = secular_at(&terms, &z).unwrap();
        assert!(holds && ball.rad.is_finite());
    }
}

#[test]
fn a_secular_product_allows_for_the_rounding_of_a_near_pole() {
    let pole = Rational::from_signeds(1, 3);
    let z = Dyadic::from_rational(&pole, 75).0.to_rational();
    let (ball, holds) = secular_at(&[[0.into(), pole]], &z).unwrap();
    assert!(holds && !ball.may_be_zero());
}

#[test]
fn a_secular_sum_is_not_trusted_where_squares_overflow() {
    let vast = Rational::from(1) << 520u32;
    let found = secular_at(&[[vast.clone(), 1.into()]], &vast);
    assert!(found.is_none_or(|(_, holds)| holds));
}
