use quickcheck::Gen;

use super::super::bound_tests::*;
use super::*;

impl Integers {
    fn terms(&self) -> Terms {
        let pairs = self.poly.re().iter().zip(self.poly.im());
        pairs.map(|(re, im)| ComplexDyadic::new(re.clone().into(), im.clone().into())).collect()
    }
}

#[test]
fn every_step_bounds_its_error() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for round in 0..120 {
        let terms = draw(random, 1 + round % 5, 0, round % 2 == 0);
        let model = precise(&terms, Mag::pow2([-3, -20, -70][round as usize % 3]));
        let ratio = Dyadic::from(200 - round).mul_pow2(-8);
        let truth = on_rim(&model.terms().cloned().collect(), model.error());
        let scaled = Integers::scaled(&model, &ratio);
        let terms = scaled.terms();
        assert!(is_model_of(&terms, scaled.error, &substituted(&truth, &real(0.0), &ratio)));
        let next = scaled.graeffe(terms.iter().map(ComplexDyadic::mag).sum());
        assert!(is_model_of(&next.terms(), next.error, &squared(&on_rim(&terms, scaled.error))));
    }
}
