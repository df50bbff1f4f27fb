//! Every operation encloses the exact rational result.

use malachite::{Integer, Rational};
use num_complex::Complex64;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use crate::*;

fn check(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(3000).quickcheck(property);
}

#[derive(Clone, Debug)]
struct Number(Dyadic);

impl Arbitrary for Number {
    fn arbitrary(g: &mut Gen) -> Number {
        let mantissa = Integer::from(i128::arbitrary(g) >> (u8::arbitrary(g) % 128));
        // Some exponents reach past the range of doubles, both ways.
        let exponent = i64::from(i8::arbitrary(g)) * *g.choose(&[0, 0, 1, 5, 9]).unwrap();
        Number(Dyadic::new(mantissa, exponent))
    }
}

/// A disc, and an exact point on its rim, where a bad bound shows first.
#[derive(Clone, Debug)]
struct Sample(ComplexBall, (Rational, Rational));

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Sample {
        let mid = ComplexDyadic::new(Number::arbitrary(g).0, Number::arbitrary(g).0);
        let rad = *g
            .choose(&[Mag::ZERO, mid.mag().mul_pow2(-3), mid.mag().mul_pow2(-60), Mag::ONE])
            .unwrap();
        let (x, y) = *g.choose(&[(5, 0), (-5, 0), (0, 5), (3, -4), (-4, -3), (4, 3)]).unwrap();
        let fifth = exact(rad) / Rational::from(5);
        let point = (
            mid.re.to_rational() + &fifth * Rational::from(x),
            mid.im.to_rational() + fifth * Rational::from(y),
        );
        Sample(ComplexBall::new(mid, rad), point)
    }
}

fn exact(mag: Mag) -> Rational {
    Dyadic::from_mag(mag).unwrap().to_rational()
}

fn times((a, b): &(Rational, Rational), (c, d): &(Rational, Rational)) -> (Rational, Rational) {
    (a * c - b * d, a * d + b * c)
}

fn holds(ball: ComplexBall, (re, im): (Rational, Rational)) -> bool {
    ball.contains(&re, &im)
}

#[test]
fn magnitudes_round_the_right_way() {
    fn property(a: Number, b: Number) -> bool {
        let (m, n, size) = (a.0.mag(), b.0.mag(), a.0.abs().to_rational());
        let (x, y) = (exact(m), exact(n));
        let between =
            |low: Mag, value: Rational, high: Mag| exact(low) <= value && value <= exact(high);
        let square = |mag: Mag| exact(mag) * exact(mag);
        between(a.0.mag_down(), size, m)
            && between(m.add_down(n), &x + &y, m + n)
            && between(m.mul_down(n), &x * &y, m * n)
            && between(m.pow_down(3), &x * &x * &x, m.pow(3))
            && between(m.sub_down(n), (&x - &y).max(Rational::from(0)), m)
            && (n.is_zero() || between(m.div_down(n), &x / &y, m / n))
            && (square(m.sqrt_down())..=square(m.sqrt())).contains(&x)
            && (square(m.hypot_down(n))..=square(m.hypot(n))).contains(&(&x * &x + &y * &y))
            && (Mag::from_f64(m.to_f64_down())..=Mag::from_f64(m.to_f64())).contains(&m)
            && m.cmp(&n) == x.cmp(&y)
    }
    check(property as fn(_, _) -> bool);
}

#[test]
fn exponents_saturate_instead_of_overflowing() {
    let (huge, tiny) = (Mag::pow2(Mag::MAX_EXPONENT), Mag::pow2(-Mag::MAX_EXPONENT));
    assert_eq!((huge * huge, huge.mul_down(huge)), (Mag::INFINITY, huge));
    assert_eq!((tiny * tiny, tiny.mul_down(tiny)), (tiny, Mag::ZERO));
    assert_eq!(Mag::from_f64(f64::NAN), Mag::INFINITY);
    assert!(!ComplexBall::from(3).pow(u64::MAX, 30).rad.is_finite());
    assert!(ComplexBall::ONE.mul_pow2(-5).pow(u64::MAX, 30).may_be_zero());
}

#[test]
fn dyadics_are_exact() {
    fn property(Number(a): Number, Number(b): Number, double: f64) -> bool {
        let (x, y) = (a.to_rational(), b.to_rational());
        (&a + &b).to_rational() == &x + &y
            && (&a - &b).to_rational() == &x - &y
            && (&a * &b).to_rational() == &x * &y
            && a.cmp(&b) == x.cmp(&y)
            && Dyadic::from_f64(double).map(|d| d.to_f64()) == double.is_finite().then_some(double)
    }
    check(property as fn(_, _, _) -> bool);
}

#[test]
fn real_balls_enclose() {
    fn property(Sample(a, (x, _)): Sample, Sample(b, (y, _)): Sample, bits: u8) -> bool {
        let (a, b, precision) = (a.re(), b.re(), u64::from(bits % 70));
        a.add(&b, precision).contains(&(&x + &y))
            && a.sub(&b, precision).contains(&(&x - &y))
            && a.mul(&b, precision).contains(&(&x * &y))
            && (y == 0 || a.div(&b, precision).contains(&(&x / &y)))
            && RealBall::from_rational(&x, precision).contains(&x)
            && a.sign().is_none_or(|sign| sign == x.cmp(&Rational::from(0)))
    }
    check(property as fn(_, _, _) -> bool);
}

#[test]
fn complex_balls_enclose() {
    fn property(Sample(a, x): Sample, Sample(b, y): Sample, bits: u8) -> bool {
        let (precision, norm) = (u64::from(bits % 70), &y.0 * &y.0 + &y.1 * &y.1);
        holds(a.add(&b, precision), (&x.0 + &y.0, &x.1 + &y.1))
            && holds(a.sub(&b, precision), (&x.0 - &y.0, &x.1 - &y.1))
            && holds(a.mul(&b, precision), times(&x, &y))
            && holds(a.pow(3, precision), times(&x, &times(&x, &x)))
            && (norm == 0 || holds(a.div(&b, precision), times(&x, &(&y.0 / &norm, -&y.1 / &norm))))
            && (exact(b.mag_down()) * exact(b.mag_down())..=exact(b.mag()) * exact(b.mag()))
                .contains(&norm)
            && holds(a.round(precision), x)
    }
    check(property as fn(_, _, _) -> bool);
}

#[test]
fn double_balls_enclose_through_underflow_and_overflow() {
    fn property(Sample(a, x): Sample, Sample(b, y): Sample) -> bool {
        let (a, b) = (DoubleBall::from_ball(&a, 0), DoubleBall::from_ball(&b, 0));
        // Exact operands leave only the rounding of the operation itself.
        let (c, d) = (DoubleBall::new(a.mid(), 0.0), DoubleBall::new(b.mid(), 0.0));
        let (u, v) = (c.to_ball().mid, d.to_ball().mid);
        let rational = |z: ComplexDyadic| (z.re.to_rational(), z.im.to_rational());
        holds((a - b).to_ball(), (&x.0 - &y.0, &x.1 - &y.1))
            && holds((a * b).to_ball(), times(&x, &y))
            && holds((c + d).to_ball(), rational(&u + &v))
            && holds((c * d).to_ball(), rational(&u * &v))
    }
    check(property as fn(_, _) -> bool);
    assert_eq!(DoubleBall::new(Complex64::new(f64::NAN, 0.0), 0.0), DoubleBall::UNKNOWN);
}

#[test]
fn wide_numbers_err_no_more_than_they_say() {
    fn property(Sample(a, _): Sample, Sample(b, _): Sample) -> bool {
        let (v, w) = (WideComplex::from_dyadic(&a.mid), WideComplex::from_dyadic(&b.mid));
        let (x, y) = (v.to_dyadic().unwrap(), w.to_dyadic().unwrap());
        let close = |near: &ComplexDyadic, exact: &ComplexDyadic, bits: i64| {
            (near - exact).mag() <= exact.mag().mul_pow2(-bits)
        };
        close(&x, &a.mid, 52)
            && close(&(v - w).to_dyadic().unwrap(), &(&x - &y), 50)
            && close(&(v * w).to_dyadic().unwrap(), &(&x * &y), 50)
            && (w.is_zero() || close(&(&(v / w).to_dyadic().unwrap() * &y), &x, 49))
    }
    check(property as fn(_, _) -> bool);
}

#[test]
fn the_ladder_tries_the_limit_and_then_stops() {
    let (monitor, mut rungs) = (Monitor::default().with_precision_limit(300), Vec::new());
    let outcome = monitor.climb(53, |bits| {
        rungs.push(bits);
        Ok(None::<()>)
    });
    assert_eq!(
        (outcome, rungs, monitor.max_precision()),
        (Err(Stop::PrecisionLimit), vec![53, 106, 212, 300], 300)
    );
}

#[test]
fn what_is_unknown_gets_the_safe_bound() {
    for unknown in [f64::NAN, f64::INFINITY] {
        assert_eq!(Mag::new_down(unknown, 0), Mag::ZERO);
        assert_eq!(DoubleBall::new(Complex64::ONE, unknown), DoubleBall::UNKNOWN);
    }
    for special in [Mag::ZERO, Mag::INFINITY] {
        assert_eq!((special.div_down(special), special / special), (Mag::ZERO, Mag::INFINITY));
    }
    assert_eq!(Dyadic::ONE.div_rounded(&Dyadic::ZERO, 53).1, Mag::INFINITY);
}

#[test]
fn midpoints_out_of_range_move_into_the_radius() {
    let tiny = Mag::pow2(-Mag::MAX_EXPONENT);
    for (exponent, rad) in [(1 << 61, Mag::INFINITY), (-1 << 61, tiny)] {
        assert_eq!(Dyadic::pow2(exponent).round(53), (Dyadic::ZERO, rad));
    }
    for (shift, rad) in [(i64::MAX, Mag::INFINITY), (i64::MIN, tiny)] {
        let scaled = RealBall::from(12).mul_pow2(shift);
        assert_eq!(scaled, RealBall::new(Dyadic::ZERO, rad));
        assert_eq!(ComplexBall::from(12).mul_pow2(shift), scaled.into());
        assert_eq!(WideComplex::new(Complex64::ONE, shift).to_dyadic(), None);
    }
}

#[test]
#[should_panic(expected = "the exponent of a dyadic overflowed")]
fn an_exact_exponent_never_wraps() {
    let _ = Dyadic::from(4).mul_pow2(i64::MAX);
}

#[test]
fn the_lowest_bit_decides_a_tie_between_doubles() {
    let above_tie = &(&Dyadic::ONE + &Dyadic::pow2(-53)) + &Dyadic::pow2(-200);
    assert_eq!(above_tie.to_f64(), 1f64.next_up());
}

#[test]
fn maps_of_one_ball_enclose() {
    fn property(Sample(a, (x, y)): Sample, shift: i8, bits: u8) -> bool {
        let (shift, precision) = (i64::from(shift), u64::from(bits % 70));
        let (rounded, moved) = a.mid.clone().round_to_unit(shift);
        let covers_modulus = |least: Mag, most: Mag| {
            let square = |mag: Mag| exact(mag) * exact(mag);
            square(least) <= &x * &x + &y * &y
                && (!most.is_finite() || &x * &x + &y * &y <= square(most))
        };
        let double = DoubleBall::from_ball(&a, 0);
        a.im().contains(&y)
            && a.re().round(precision).contains(&x)
            && a.re().mul_pow2(shift).contains(&(&x << shift))
            && RealBall::new(Dyadic::ZERO, a.re().mag()).contains(&x)
            && covers_modulus(double.mag_down(), double.mag())
            && holds(a.conj(), (x.clone(), -&y))
            && holds(a.mul_pow2(shift), (&x << shift, &y << shift))
            && ComplexBall::new(rounded, moved)
                .contains(&a.mid.re.to_rational(), &a.mid.im.to_rational())
    }
    check(property as fn(_, _, _) -> bool);
}

#[test]
fn the_modulus_of_a_wide_number_is_enclosed() {
    fn property(re: i64, im: i64) -> bool {
        let wide = WideComplex::from(Complex64::new(re as f64, im as f64));
        let square = |mag: Mag| exact(mag) * exact(mag);
        (square(wide.mag_down())..=square(wide.mag()))
            .contains(&wide.to_dyadic().unwrap().norm_sqr().to_rational())
    }
    check(property as fn(_, _) -> bool);
}

#[test]
fn sums_and_products_in_lanes_lose_nothing() {
    struct Split(f64, f64);
    impl pulp::WithSimd for Split {
        type Output = [f64; 4];
        fn with_simd<S: pulp::Simd>(self, simd: S) -> [f64; 4] {
            let (a, b) = (lanes::Lanes::splat(simd, self.0), lanes::Lanes::splat(simd, self.1));
            let (sum, product) = (a.two_sum(b), a.two_product(b));
            [sum.0, sum.1, product.0, product.1].map(|part| part.lane(0))
        }
    }
    fn property(a: i64, b: i64, shift: i8) -> bool {
        let (a, b) = (a as f64, scale_by_power_of_two(b as f64, i64::from(shift / 2)));
        let [x, y] = [a, b].map(|value| Dyadic::from_f64(value).unwrap());
        [pulp::Arch::Scalar, pulp::Arch::new()].iter().all(|arch| {
            let [s, t, p, q] = arch.dispatch(Split(a, b)).map(|v| Dyadic::from_f64(v).unwrap());
            &s + &t == &x + &y && &p + &q == &x * &y
        })
    }
    check(property as fn(_, _, _) -> bool);
}
