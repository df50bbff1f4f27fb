use malachite::Rational;
use quickcheck::{Arbitrary, Gen};

use super::*;

fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

#[test]
fn factors_and_gcds_match_known_roots() {
    let monitor = Monitor::default();
    for seed in 0..60 {
        let source = &mut Gen::from_size_and_seed(100, seed);
        let mut draw = |limit: u32| i64::from(u32::arbitrary(source) % limit);
        let (mut poly, mut repeated) =
            (ExactPoly::from_integers([-6]), ExactPoly::from_integers([1]));
        let mut expected = Vec::new();
        for multiplicity in 1..6 {
            // The residue modulo 64 keeps all roots distinct.
            let roots: Vec<_> = (0..draw(6))
                .map(|k| {
                    let re = ratio(64 * (draw(1 << 20) - 999) + 8 * multiplicity + k, 21);
                    (re, ratio(draw(9) * (seed as i64 % 2), 5))
                })
                .collect();
            let factor = ExactPoly::from_roots(&roots);
            poly = poly.mul(&factor.pow(multiplicity as u64));
            repeated = repeated.mul(&factor.pow(multiplicity as u64 - 1));
            if !roots.is_empty() {
                expected.push((normalised(&factor), multiplicity as usize));
            }
        }
        let found = square_free(&poly, &monitor).unwrap();
        let found: Vec<_> = found.iter().map(|(factor, k)| (normalised(factor), *k)).collect();
        assert_eq!(found, expected);
        assert_eq!(gcd(&poly, &poly.derivative(), &monitor).unwrap(), normalised(&repeated));
    }
}

#[test]
fn unlucky_primes_do_not_change_the_answer() {
    let primes: Vec<i64> = Field::all().take(2).map(|field| field.prime.into()).collect();
    let product = primes[0] * primes[1];
    for coefficients in [[0, -product, 1], [-1, 0, product]] {
        let poly = ExactPoly::from_integers(coefficients);
        assert_eq!(square_free(&poly, &Monitor::default()).unwrap(), [(poly.clone(), 1)]);
        assert_eq!(square_free(&poly.pow(3), &Monitor::default()).unwrap(), [(poly, 3)]);
    }
}

#[test]
fn rational_roots_are_exact() {
    let roots = [ratio(1, 3), ratio(-2, 1), ratio(5, 1), ratio(0, 1)];
    let poly = ExactPoly::from_roots(&roots.clone().map(|root| (root, ratio(0, 1))));
    assert!(roots.iter().all(|root| is_root(&poly, root)));
    assert!(!is_root(&poly, &ratio(5 + i64::from(Field::LARGEST.prime), 1)));
    let (integers, rest) = split_integer_roots(&poly, &Monitor::default()).unwrap();
    assert_eq!((integers, rest), (vec![-2, 5], ExactPoly::from_integers([0, -1, 3])));
}

#[test]
fn what_holds_modulo_a_prime_is_checked_exactly() {
    let (prime, monitor) = (i64::from(Field::LARGEST.prime), Monitor::default());
    assert!(is_root(&ExactPoly::from_integers([-1, prime]), &ratio(1, prime)));
    let poly = ExactPoly::from_integers([prime - 1, 0, 1]);
    assert_eq!(split_integer_roots(&poly, &monitor).unwrap(), (Vec::new(), poly));
    let (square, stranger) =
        (ExactPoly::from_integers([0, 0, 1]), ExactPoly::from_integers([1, 2]));
    assert_eq!(euclid::divide(&square, &stranger, &monitor), Ok(None));
}
