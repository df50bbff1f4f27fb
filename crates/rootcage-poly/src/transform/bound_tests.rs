//! Error terms that random polynomials do not reach.

use rootcage_ball::{ComplexDyadic, Monitor};

use super::*;

#[test]
fn an_unknown_coefficient_spreads_through_a_long_product() {
    let known = BallPoly::new(vec![ComplexBall::ONE; 2 * SCHOOLBOOK_LENGTH]);
    let mut unknown = known.clone();
    unknown.coefficients[0] = ComplexBall::UNKNOWN;
    assert!(!product(&unknown, &known, 53).coefficients[1].rad.is_finite());
}

#[test]
fn an_expansion_answers_for_a_term_it_drops() {
    // The long centre calls for big integers, and the short one for digits.
    for centre in [Dyadic::pow2(-99), Dyadic::ZERO].map(ComplexDyadic::from) {
        for bits in 0..12 {
            let part = Dyadic::from(255).mul_pow2(-8 - bits);
            let constant = ComplexDyadic::new(part.clone(), part);
            let poly = BallPoly::new(vec![constant.clone().into()]);
            let (terms, error) =
                local_expansion(&poly, &centre, 0, Mag::ONE, &Monitor::default()).unwrap();
            assert!((&terms.first().cloned().unwrap_or_default() - &constant).mag() <= error);
        }
    }
}

#[test]
fn an_expansion_allows_for_floors_that_each_lose_a_whole_unit() {
    // Both coefficients are just below a multiple of every unit, and so are their products.
    let diagonal = |part: Dyadic| ComplexDyadic::new(part.clone(), part);
    let constant = diagonal(-Dyadic::pow2(-300));
    let slope = &diagonal(Dyadic::pow2(99)) + &constant;
    let centre = ComplexDyadic::from(&Dyadic::ONE + &Dyadic::pow2(-40));
    let poly = BallPoly::new(vec![constant.clone().into(), slope.clone().into()]);
    let (terms, error) =
        local_expansion(&poly, &centre, -40, Mag::ONE, &Monitor::default()).unwrap();
    let exact = [&constant + &(&slope * &centre), slope.mul_pow2(-40)];
    assert!((&terms[0] - &exact[0]).mag() + (&terms[1] - &exact[1]).mag() <= error);
}
