use malachite::{Integer, Rational};
use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, RealBall};

use super::fft::{Grid, Roots, Row};
use super::pair::Pair;
use super::*;
use crate::families::{self, Draws};
use crate::{BallPoly, ExactPoly, Oracle};

pub(super) const BITS: u64 = 300;

pub(super) fn ball(value: impl Into<Complex64>) -> ComplexBall {
    ComplexDyadic::from_complex64(value.into()).unwrap().into()
}

pub(super) fn of_pair(pair: Pair) -> ComplexBall {
    ball(pair.high).add(&ball(pair.low), 3000)
}

/// `Σ sign^k / ((2k + 1) n^(2k + 1))`: the inverse tangent of `1/n`, or the hyperbolic one.
fn arc(n: i64, sign: i64) -> ComplexBall {
    let (mut power, mut sum) = (Rational::from_signeds(1, n), Rational::from(0));
    for k in 0..100 {
        sum += &power / Rational::from(2 * k + 1);
        power *= Rational::from_signeds(sign, n * n);
    }
    let RealBall { mid, rad } = RealBall::from_rational(&sum, BITS);
    ComplexBall::new(mid.into(), rad + Mag::pow2(-300))
}

pub(super) fn exp(x: &ComplexBall) -> ComplexBall {
    let halvings = (x.mag().exponent().max(-20) + 21) as u64;
    let small = x.mul_pow2(-(halvings as i64));
    let step = |sum: ComplexBall, k: i64| {
        sum.mul(&small, BITS).div(&k.into(), BITS).add(&ComplexBall::ONE, BITS)
    };
    let mut sum = (1..15).rev().fold(ComplexBall::ONE, step);
    sum.rad += Mag::pow2(-300);
    sum.pow(1 << halvings, BITS)
}

/// `2^log2_radius exp(2πi turn)`, with Machin's formula for π.
pub(super) fn polar(log2_radius: f64, turn: f64) -> ComplexBall {
    static CONSTANTS: std::sync::LazyLock<[ComplexBall; 2]> = std::sync::LazyLock::new(|| {
        [arc(3, 1).mul_pow2(1), arc(5, -1).mul_pow2(5).sub(&arc(239, -1).mul_pow2(3), BITS)]
    });
    let [ln_2, tau] = &*CONSTANTS;
    let angle = tau.mul(&ball(Complex64::new(0.0, turn)), BITS);
    exp(&ln_2.mul(&ball(log2_radius), BITS).add(&angle, BITS))
}

pub(super) fn terms_of(oracle: &dyn Oracle) -> Option<Terms> {
    Terms::new(oracle, &Monitor::default()).unwrap()
}

fn uniform(draws: &mut Draws) -> f64 {
    (draws.word() >> 11) as f64 / (1u64 << 52) as f64 - 1.0
}

#[test]
fn powers_of_a_centre_are_within_their_bound() {
    let mut draws = Draws::new(1);
    for k in 0..300 {
        let log2_radius = uniform(&mut draws) * [1e-6, 1.0, 30_000.0][k % 3];
        let (turns, power) = (16 << (k % 24), draws.word() >> (41 + k % 23));
        let turn = draws.word() % turns;
        let (pair, exponent) = Pair::polar(log2_radius, turn, turns, power);
        let exact = polar(log2_radius, turn as f64 / turns as f64).pow(power, BITS);
        let error = of_pair(pair).mul_pow2(exponent).sub(&exact, BITS).mag();
        assert!(error <= exact.mag_down().mul_pow2(-95), "{k}");
    }
}

#[test]
fn the_fft_is_within_its_bound_on_huge_tiny_and_aligned_terms() {
    let mut draws = Draws::new(2);
    for (length, count, spread) in [(1, 3000, 0), (2, 9, 300), (64, 200, 90), (1024, 1500, 0)] {
        let mut draw = |j: usize| -> (Pair, f64) {
            let size = Mag::pow2(-((draws.word() % (spread + 1)) as i64)).to_f64();
            let high = Complex64::new(1.5 + uniform(&mut draws), uniform(&mut draws)) * size;
            (Pair::sum(high, high * uniform(&mut draws) * 1e-16), (j as f64 - 99.0) * 5.0 / 2048.0)
        };
        let terms: Vec<(Pair, f64)> = (0..count).map(&mut draw).collect();
        let moment = |l: usize| terms.iter().map(|(a, x)| (a.high * x.powi(l as i32)).norm()).sum();
        let grid = Grid::new(&std::array::from_fn(moment));
        for arch in [Arch::new(), Arch::Scalar] {
            let mut rows = vec![Row::ZERO; length];
            for (j, &(weight, x)) in terms.iter().enumerate() {
                grid.add_term(&mut rows[j % length], weight, x);
            }
            grid.transform(arch, &mut rows, &Roots::new(length), 0, &Monitor::default()).unwrap();
            for (row, l) in [(0, 0), (0, TERMS - 1), (length - 1, 1), (length * 5 / 7, 13)] {
                let turn = f64::from((row as u32).reverse_bits()) / 2f64.powi(32);
                let term =
                    |&(a, x): &(Pair, f64)| of_pair(a).mul(&ball(x).pow(l as u64, BITS), BITS);
                let exact = BallPoly::new(terms.iter().map(term).collect())
                    .evaluate(&polar(0.0, turn), BITS);
                let (high, low) = rows[row].parts(l);
                let error = of_pair(Pair { high, low }).sub(&exact, BITS).mag().to_f64();
                let bound = grid.error(l, count, length);
                assert!(error <= bound && bound < 1e-24 * moment(l), "{length} {row} {l}");
            }
        }
    }
}

pub(super) fn series_at(model: &Model, w: Complex64) -> ComplexBall {
    let term = |l: usize| {
        let (high, low) = model.row.parts(l);
        let factorial: Integer = (1..=l).map(Integer::from).product();
        of_pair(Pair { high, low }).div(&ComplexDyadic::from(Dyadic::from(factorial)).into(), BITS)
    };
    BallPoly::new((0..TERMS).map(term).collect()).evaluate(&ball(w), BITS)
}

/// Compares some models of `known` with the function that `poly` gives, on the edge of the unit disc
/// and at a corner of the square. Returns the largest share of a bound that an error took.
fn check_models(known: &dyn Oracle, poly: &ExactPoly, bits: u64) -> f64 {
    let (terms, balls) = (terms_of(known).unwrap(), poly.to_balls(BITS));
    let (rings, mut worst) = (terms.rings(bits), 0.0f64);
    let step = rings.len().div_ceil(7);
    for ring in rings.iter().step_by(step).flat_map(|ring| [*ring, ring.halves().unwrap()[1]]) {
        let scale = window::Window::new(&terms, &ring).scale;
        let count = ring.squares();
        let check = |model: &Model, shares: &mut Vec<f64>| {
            let n = model.square();
            if ![0, 1, count + 3].contains(&n) {
                return;
            }
            let centre = polar(ring.log2_radius, f64::from(n) / f64::from(2 * count));
            for w in [Complex64::new(0.999, 0.0), Complex64::new(-HALF_SIDE, HALF_SIDE)] {
                let v = ball(w).mul(&ball(ring.unit()), BITS);
                let z = centre.mul(&exp(&v), BITS);
                let factor = exp(&v.mul(&(-(ring.middle as i64)).into(), BITS)).mul_pow2(-scale);
                let exact = balls.evaluate(&z, BITS).mul(&factor, BITS);
                let series = series_at(model, w);
                shares.push(series.sub(&exact, BITS).mag().to_f64() / model.error(w.norm()));
                let (value, error) = model.value(w);
                assert!(series.sub(&ball(value), BITS).mag().to_f64() <= error);
                let place = model.place(w, Complex64::ZERO, 0.0, 1e-3, bits);
                assert!(z.sub(&place.centre.into(), BITS).mag() <= place.radius);
            }
        };
        for squares in [vec![0, count], (0..count).map(|k| 2 * k + 1).collect()] {
            let shares =
                terms.visit(&ring, &squares, &mut Workspace::default(), &Monitor::default(), check);
            worst = shares.unwrap().into_iter().fold(worst, f64::max);
        }
    }
    assert!(worst <= 1.0, "{worst}");
    worst
}

#[test]
fn series_are_within_their_bounds() {
    let mut draws = Draws::new(3);
    let mut shaped = |degree: u64, height: &dyn Fn(u64, u64) -> u64| {
        let [re, im] = [0; 2].map(|_| {
            (0..=degree).map(|j| draws.integer(20) << height(j, draws.word())).collect::<Vec<_>>()
        });
        ExactPoly::from_gaussian_integers(re, im)
    };
    let polys = [
        ExactPoly::from_integers([1; 300]),
        ExactPoly::from_integers((0..=700).map(|j| i32::from(j % 233 == 2 || j == 700))),
        families::wilkinson(40),
        shaped(150, &|_, word| word % 3000),
        shaped(200, &|j, _| j * (200 - j) / 40),
        shaped(60, &|j, _| 20_000 * j),
    ];
    for bits in [8, 60, 90] {
        let worst = polys.iter().map(|poly| check_models(poly, poly, bits)).fold(0.0, f64::max);
        assert!(bits == 90 || worst > 0.01, "no case comes near its bound: {worst}");
    }
}

#[test]
fn series_allow_for_the_radii_of_the_coefficients() {
    let poly = ExactPoly::from_integers([(1 << 30) + 1; 100]);
    let wide = ComplexBall::new(Dyadic::pow2(30).into(), Mag::ONE);
    assert!(check_models(&BallPoly::new(vec![wide; 100]), &poly, 60) > 0.1);
}

#[test]
fn rings_hold_roots_of_any_size_and_skip_the_gaps() {
    let exponents = [-9000, -40, -39, 0, 1, 2, 700, 30_000];
    let roots = exponents.map(|e: i64| (Rational::from(1) << e, Rational::from(0)));
    let terms = terms_of(&ExactPoly::from_roots(&roots)).unwrap();
    let rings = terms.rings(60);
    assert!(rings.len() < 100);
    for exponent in exponents {
        let holds = |ring: &&Ring| (ring.log2_radius - exponent as f64).abs() <= ring.reach();
        assert!(!window::Window::new(&terms, rings.iter().find(holds).unwrap()).is_root_free());
    }
    assert!(rings.iter().any(|ring| window::Window::new(&terms, ring).is_root_free()));
    assert!(terms_of(&ExactPoly::from_integers([0, 0, 1])).is_none());
}
