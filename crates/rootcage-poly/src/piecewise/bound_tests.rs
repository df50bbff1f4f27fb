//! Error terms and guards that ordinary polynomials do not reach.

use std::f64::consts::{LN_2, LOG2_E, PI};

use malachite::Integer;
use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::{ComplexBall, Dyadic, Mag, Monitor, WideComplex};

use super::fft::{Grid, Row};
use super::pair::Pair;
use super::tests::{BITS, ball, exp, of_pair, polar, series_at, terms_of};
use super::window::{Window, exp2_up};
use super::*;
use crate::{BallPoly, ExactPoly, FnOracle};

fn ring(log2_radius: f64, squares: u32) -> Ring {
    Ring { log2_radius, squares, middle: 0, bits: 60.0 }
}

/// `x^degree - 1`.
fn binomial(degree: usize) -> Terms {
    terms_of(&ExactPoly::from_integers([vec![-1], vec![0; degree - 1], vec![1]].concat())).unwrap()
}

fn with_first_model(terms: &Terms, ring: &Ring, check: impl Fn(&Model) + Sync) {
    let each = |model: &Model, seen: &mut Vec<()>| {
        check(model);
        seen.push(());
    };
    let seen = terms.visit(ring, &[0], &mut Workspace::default(), &Monitor::default(), each);
    assert_eq!(seen.unwrap().len(), 1);
}

#[test]
fn a_row_allows_for_many_terms_that_are_each_rounded_away() {
    let (grid, mut row, count) = (Grid::new(&[1.0; TERMS]), Row::ZERO, 1 << 19);
    let (first, tiny) = (Pair::sum(0.5.into(), 4e-16.into()), 2.4e-32);
    grid.add_term(&mut row, first, 1.0);
    vectorised(
        Arch::new(),
        #[inline(always)]
        || {
            for _ in 0..count {
                grid.add_term(&mut row, Complex64::from(tiny).into(), 1.0);
            }
        },
    );
    let exact = of_pair(first).add(&ball(tiny * count as f64), BITS);
    let (high, low) = row.parts(0);
    let error = of_pair(Pair { high, low }).sub(&exact, BITS).mag().to_f64();
    assert!(error <= grid.error(0, count + 1, 1));
}

#[test]
fn a_value_at_a_triple_root_allows_for_its_roundings() {
    let (terms, ring) =
        (terms_of(&ExactPoly::from_integers([-1, 3, -3, 1])).unwrap(), ring(0.3, 8));
    with_first_model(&terms, &ring, |model| {
        let w = Complex64::from(-0.3 * LN_2 / ring.unit());
        let (value, error) = model.value(w);
        assert!(series_at(model, w).sub(&ball(value), BITS).mag().to_f64() <= error);
    });
}

#[test]
fn a_place_holds_the_small_disc_and_lies_in_the_large_one() {
    let ring = ring(0.3, 8);
    with_first_model(&binomial(1), &ring, |model| {
        for (radius, bits) in [(0.5, 90), (0.001, 90), (0.01, 10), (0.01, 12)] {
            let place = model.place(Complex64::ZERO, Complex64::ZERO, radius, radius, bits);
            for w in [-radius, radius] {
                let z = polar(0.3, 0.0).mul(&exp(&ball(w).mul(&ball(ring.unit()), BITS)), BITS);
                let distance = z.sub(&place.centre.clone().into(), BITS);
                assert!(place.clearance <= distance.mag_down() && distance.mag() <= place.radius);
            }
        }
    });
}

#[test]
fn rings_leave_no_gap_and_reach_the_roots_farthest_from_the_polygon() {
    // It has a root within 10^-28 of 383/128.
    let outward = [vec![-255; 60], vec![128]].concat();
    let inward = Vec::from_iter(outward.iter().rev().copied());
    for (coefficients, root) in [(outward, 383.0 / 128.0), (inward, 128.0 / 383.0)] {
        let terms = terms_of(&ExactPoly::from_integers(coefficients)).unwrap();
        let radii = Vec::from_iter(terms.rings(60).iter().map(Ring::radii));
        let root = Mag::from_f64(root);
        assert!(radii.windows(2).all(|pair| pair[1][0] < pair[0][1]));
        assert!(radii.iter().any(|&[inner, outer]| inner < root && root < outer));
        assert!(terms.clearance_of_zero() < root);
    }
}

#[test]
fn a_square_is_found_from_its_corners_whatever_the_rounding_of_its_ring() {
    let finest = std::iter::successors(Some(ring(0.3, 8)), |ring| Some(ring.halves()?[0]));
    for ring in [ring(0.3, 8), finest.take(26).last().unwrap()] {
        let count = f64::from(ring.squares());
        // Each halving rounds the radius, by under 2^-34 in all.
        let outer = ring.log2_radius + PI * LOG2_E / count + 0.5f64.powi(34);
        assert!(outer < ring.log2_radius + ring.reach());
        for k in 1..8 {
            let corner = polar(outer, f64::from(k) / count);
            let overlap = |centre: WideComplex, radius: Mag| {
                let distance = corner.sub(&centre.to_dyadic().unwrap().into(), BITS).mag_down();
                if distance > radius { Overlap::Outside } else { Overlap::Partly }
            };
            let found = ring.squares_in(&overlap);
            assert!(found.contains(&(2 * k - 1)) && found.contains(&(2 * k + 1)));
        }
    }
}

#[test]
fn a_term_holds_a_coefficient_that_is_too_long_for_it() {
    let long = (Integer::from(1) << 200u32) / Integer::from(7);
    let terms = terms_of(&ExactPoly::from_integers([long.clone(), 1.into()])).unwrap();
    let term = &terms.terms[0];
    let held = ComplexBall { rad: Mag::from_f64(term.radius), ..of_pair(term.value) };
    assert!(held.mul_pow2(term.height).contains(&long.into(), &0.into()));
}

#[test]
fn what_the_bounds_do_not_cover_has_no_terms() {
    let (one, huge) = (ComplexBall::ONE, ComplexBall::ONE.mul_pow2(1 << 45));
    for balls in [
        vec![huge.clone(), huge],
        vec![one.mul_pow2(40_000), one.clone()],
        vec![ComplexBall::new(Dyadic::ONE.into(), Mag::pow2(-2)), one.clone()],
        vec![one.clone(), one, ComplexBall::ZERO],
    ] {
        assert!(terms_of(&FnOracle::new(balls.len() - 1, |_| balls.clone())).is_none());
    }
    assert!(terms_of(&FnOracle::new(1 << 24, |_| unreachable!())).is_none());
}

#[test]
fn the_bound_on_a_power_of_two_allows_for_a_rounded_exponent() {
    for x in (-200..200).map(|k| f64::from(k) / 64.0) {
        assert!((x + 1.0 / 1024.0).exp2() < exp2_up(x) && exp2_up(x) < 1.07 * x.exp2());
    }
}

#[test]
fn a_window_bounds_the_sum_of_the_terms_it_leaves_out() {
    let terms = terms_of(&ExactPoly::from_integers([1; 3000])).unwrap();
    let ring = Ring { bits: 8.0, ..ring(-0.02, 4096) };
    let window = Window::new(&terms, &ring);
    let at_one = |j: usize| ((ring.log2_radius * LN_2 + ring.unit()) * j as f64).exp();
    let left_out: f64 = (window.terms.len()..3000).map(at_one).sum();
    assert!(0.0 < left_out && left_out <= window.sums().unknown * (window.scale as f64).exp2());
}

#[test]
fn a_term_far_from_the_middle_is_bounded_whole_or_not_at_all() {
    // At w = 1 the term is 2^-80 exp(50), and its first 32 terms are under 1% of that.
    let (terms, near) = (binomial(80), ring(-1.0, 8));
    let window = Window::new(&terms, &near);
    assert!(window.sums().tail >= 0.99 * 50f64.exp() * (-80.0 - window.scale as f64).exp2());
    for degree in [480, 2000] {
        let unknown = Window::new(&binomial(degree), &ring(-0.6, 8)).sums().unknown;
        assert_eq!(unknown, f64::INFINITY);
    }
}

#[test]
fn a_ring_with_a_root_on_its_edge_is_not_called_free() {
    let wide =
        BallPoly::new(vec![ball(-1.25), ComplexBall { rad: Mag::new(0.12, 0), ..ball(1.0) }]);
    let geometric = ExactPoly::from_integers([vec![-128], vec![255; 60]].concat());
    let sparse = ExactPoly::from_integers([vec![-255], vec![0; 18], vec![128, 127]].concat());
    for (terms, root) in [
        (terms_of(&ExactPoly::from_integers([-11, 8])).unwrap(), 11.0 / 8.0),
        (terms_of(&wide).unwrap(), 1.25 / 0.88),
        (terms_of(&geometric).unwrap(), 128.0 / 383.0),
        (terms_of(&sparse).unwrap(), 1.0f64),
    ] {
        for (squares, side) in [(8, -0.999), (8, 0.999), (4096, -0.999), (4096, 0.999)] {
            let log2_radius = root.log2() + side * ring(0.0, squares).reach();
            for (middle, bits) in [(0, 60.0), (0, -6.0), (terms.degree() - 1, 0.0)] {
                let ring = Ring { log2_radius, squares, middle, bits };
                assert!(!Window::new(&terms, &ring).is_root_free(), "{ring:?}");
            }
        }
    }
}
