use quickcheck::Gen;
use rootcage_ball::Dyadic;

use super::super::bound_tests::*;
use super::*;

impl Doubles {
    fn terms(&self) -> Terms {
        (0..self.re.len()).map(|j| self.coefficient(j).mid).collect()
    }

    fn models(&self, truth: &Terms) -> bool {
        is_model_of(&self.terms(), self.coefficient(0).rad, truth)
    }
}

fn rounded(terms: &Terms, error: Mag) -> Doubles {
    Doubles::rounded(terms.iter(), terms.iter().map(ComplexDyadic::mag).sum(), error)
}

/// A model without an error, so that the next step must answer for all of its own.
fn exact(re: Vec<f64>) -> Doubles {
    let zeros = vec![0.0; re.len()];
    Doubles::new(re, zeros, 0.0)
}

#[test]
fn every_step_bounds_its_error() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for round in 0..240 {
        let terms = draw(random, 1 + round % 7, [0, 9][round as usize / 7 % 2], round % 2 == 0);
        let error = [Mag::ZERO, Mag::pow2(-12), Mag::pow2(-3)][round as usize % 3];
        let mut model = rounded(&terms, error);
        assert!(model.models(&on_rim(&terms, error)));
        assert!(norm_down(model.terms().into_iter()) <= Mag::from_f64(model.norm()));
        if error.is_zero() {
            model = Doubles::new(model.re, model.im, 0.0);
        }
        let truth = on_rim(&model.terms(), Mag::from_f64(model.error));
        let offset = draw(random, 1, 0, false).remove(0).mul_pow2(-2);
        let ratio = &Dyadic::ONE - &offset.re.abs();
        let arch = if round % 5 == 0 { Arch::Scalar } else { Arch::new() };
        let shifted = substituted(&truth, &offset, &Dyadic::pow2(-1));
        assert!(model.shifted(arch, &offset, -1).models(&shifted));
        assert!(model.scaled(ratio.to_f64()).models(&substituted(&truth, &real(0.0), &ratio)));
        assert!(model.graeffe(arch).models(&squared(&truth)));
    }
}

#[test]
fn a_shift_bounds_roundings_that_pile_up_or_underflow() {
    let power = |low: f64| exact([vec![low; 2], vec![0.0; 88], vec![1.0]].concat());
    let rounds_up = &real(1.0 - 2f64.powi(-20)) - &real(0.45 * UNIT_ROUNDOFF);
    for (model, offset, exponent) in [
        (power(0.0), rounds_up, -30),
        (power(1e-170), real(0.01), -12),
        (exact(vec![0.0, 1.0]), real(0.0), -1100),
    ] {
        let truth = substituted(&model.terms(), &offset, &Dyadic::pow2(exponent));
        let shifted = model.shifted(Arch::new(), &offset, exponent);
        // The last has lost every term, so any small enough multiple of the truth is within its error.
        assert!(shifted.models(&truth) && (exponent > -1000 || !shifted.is_sharp()));
    }
}

#[test]
fn an_overflow_leaves_no_model() {
    for broken in [f64::INFINITY, f64::NAN] {
        assert_eq!(exact(vec![1.0, broken]).error, f64::INFINITY);
    }
}

#[test]
fn terms_lost_in_a_sum_still_count() {
    // The terms after the first sum to 1, so 1 is a root, but in doubles the small ones vanish.
    let model = exact([vec![-1.0, 0.5, 0.5 - 2f64.powi(-50)], vec![2f64.powi(-55); 32]].concat());
    assert_eq!(model.count(Arch::new(), 0).flatten(), None);
    assert!(model.norm() >= 2.0 * model.sizes[0]);
}
