use malachite::base::num::arithmetic::traits::Pow;
use rootcage_poly::ExactPoly;

use super::*;
use crate::RealAlgorithm;
use crate::testing::{on_axis, ratio, tiny};

#[test]
fn the_ends_around_a_root_have_powers_near_the_number_on_both_sides() {
    for (power, bits) in [(2, 1), (3, 30), (100, 9), (1001, 200)] {
        let value = ratio(22, 7);
        let ((lo, hi), reach) = (around_root(&value, power, bits), &value >> bits);
        let [lo, hi] = [lo, hi].map(|end| end.pow(power as u64));
        assert!(&value - &reach <= lo && lo < value && value < hi && hi <= value + reach);
    }
}

#[test]
fn the_image_of_a_range_is_wider_than_it_need_be() {
    let [lo, hi] = image(&Interval { lo: 1.into(), hi: 2.into() }, 2).map(Option::unwrap);
    assert!(lo < ratio(1, 1) - tiny(21) && hi > ratio(4, 1) + tiny(19));
}

#[test]
fn moved_ends_reach_no_other_interval_and_no_root_that_was_not_sought() {
    let range = Interval { lo: 1.into(), hi: 2.into() };
    for (bits, algorithm) in (1..70).zip([RealAlgorithm::Auto, RealAlgorithm::Sturm].repeat(35)) {
        let first = ratio(1, 1) + tiny(30) / ratio(3, 1);
        let roots = [ratio(1, 1) - tiny(19), first.clone(), first + tiny(bits) / ratio(7, 1)];
        let squares = on_axis(&roots.each_ref().map(|root| root * root));
        let powers = Powers { power: 2, inner: Box::new(ExactPoly::from_roots(&squares)) };
        let request = Request { algorithm, ..Request::new(0) };
        let mut found = isolate(&powers, &range, &request, &Monitor::default()).found;
        found.retain(|root| root.hi >= 1u32);
        let [a, b] = &found[..] else { panic!("{found:?}") };
        assert!([&roots[0], &a.lo, &roots[1], &a.hi, &b.lo, &roots[2], &b.hi].is_sorted());
    }
}
