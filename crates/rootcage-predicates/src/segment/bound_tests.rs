//! Poor layouts and wide balls, where one term of a bound stands alone.

use malachite::{Integer, Rational};
use rootcage_ball::{Mag, Monitor, RealBall};
use rootcage_poly::ExactPoly;

use super::model::{binomial_step, size_down, size_of};
use super::tests::{assert_bounds, dyadic, terms};
use super::*;

fn model(coefficients: impl IntoIterator<Item = i64>, error: Mag) -> Model {
    let coefficients = coefficients.into_iter().map(Integer::from).collect();
    Model { coefficients, unit: 0, error, power: 0 }
}

fn balls<const N: usize>(coefficients: [(i64, f64); N]) -> Terms {
    Terms::new(coefficients.map(|(mid, rad)| RealBall::new(mid.into(), Mag::from_f64(rad))))
}

#[test]
fn sizes_and_binomials_in_doubles_are_bounds() {
    for (bits, offset) in [60u32, 100, 200].into_iter().flat_map(|bits| [(bits, 1), (bits, -1)]) {
        let value = (Integer::from(1) << bits) + Integer::from(offset);
        let [least, most] = [size_down, size_of].map(|size| Dyadic::from_mag(size(&value, 0)));
        assert!((least..=most).contains(&Some(value.into())));
    }
    assert!((0..40).all(|i| Rational::from_unsigneds(40 - i, i + 1) <= binomial_step(41, i)));
}

#[test]
fn any_layout_gives_a_true_bound() {
    let (poly, monitor) = (ExactPoly::from_integers([1; 30]), Monitor::default());
    let terms = terms(&poly, 99);
    for (near, width) in [(1, 1), (1, 99), (16, 1), (16, 16), (99, 9)] {
        let segment = Segment { near: dyadic(near, 4), width: dyadic(width, 4) };
        let mut layout = terms.layout(&segment, &[Sample { place: 0.0, size: 0.0 }], 200);
        for kept in [0..30, 0..9, 20..30, 29..30] {
            for (count, reach) in [(1, -2.0), (2, 0.0), (3, 2.5), (30, 1.0)] {
                (layout.count, layout.reach) = (kept.len().min(count), reach);
                layout.kept = kept.clone();
                assert_bounds(&poly, &segment, &terms.model(&segment, &layout, &monitor).unwrap());
            }
        }
    }
}

#[test]
fn the_radius_of_the_lowest_term_grows_along_the_segment() {
    let (terms, segment) =
        (balls([(0, 0.0), (0, 0.0), (2, 1.0)]), Segment::between(&1.into(), &4.into()));
    let model = expand::expand(&terms.0, 0, &segment, 3, -50.0, &Monitor::default()).unwrap();
    assert_bounds(&ExactPoly::from_integers([0, 0, 3]), &segment, &model);
}

#[test]
fn the_error_counts_in_a_coefficient_as_often_as_its_binomial() {
    // The sum of all t^i (1 - t)^(20 - i) is 21 / 2^20 in the middle, which is below the error.
    let [t, rest] = [[0, 1], [1, -1]].map(ExactPoly::from_integers);
    let sum = (1..=20).fold(rest.pow(20), |sum, i| sum.add(&t.pow(i).mul(&rest.pow(20 - i))));
    let model = Model { coefficients: sum.re().to_vec(), ..model([], Mag::pow2(-8)) };
    assert_eq!(model.census(&Monitor::default()), Ok(Census::Unknown(0)));
}

#[test]
fn roundings_in_doubles_add_up() {
    // Doubles lose each 127, and so take the value at 1 for negative.
    let coefficients = [1 << 60].into_iter().chain([127; 40]).chain([-(1 << 60) - 2560]);
    assert_eq!(model(coefficients, Mag::ZERO).census(&Monitor::default()), Ok(Census::None));
}

#[test]
fn the_radius_of_a_cluster_allows_for_the_error_and_the_higher_terms() {
    // Less its error, this has roots near ±2^-10.
    assert!(model([1, 0, 1 << 60], Mag::pow2(40)).cluster_radius(2) >= Some(-10));
    // This is negative at 1/16 and positive at 1, though its lower terms alone allow no such root.
    let lower = (0..6).map(|j| -99 << (5 * j));
    let model = model(lower.chain([100 << 30, -90 << 30]), Mag::ZERO);
    assert!(model.cluster_radius(6).is_none_or(|exponent| exponent > -4));
}

#[test]
fn what_terms_prove_holds_for_every_member() {
    let (one, two) = (Dyadic::ONE, Dyadic::from(2));
    assert!(balls([(0, 1.0), (0, 1.0)]).may_change_sign(&one));
    // Among the members are x - 256, 1 - x and 8 - 5x.
    assert!(balls([(-256, 0.0), (256, 255.0)]).root_bounds().unwrap()[1] > 8);
    assert!(!balls([(8, 7.0), (-1, 0.0)]).exclude(&one, &two));
    assert!(!balls([(8, 0.0), (0, 5.0)]).exclude(&one, &two));
}
