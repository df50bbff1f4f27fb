use malachite::Rational;
use pulp::Arch;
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

#[test]
fn modular_kernels_match_integer_arithmetic_on_every_path() {
    let field = Field::LARGEST;
    let prime = i64::from(field.prime);
    let plain =
        |poly: &[f64]| poly.iter().map(|&c| (c as i64).rem_euclid(prime)).collect::<Vec<_>>();
    for (seed, arch) in (0..60).zip([Arch::Scalar, Arch::new()].into_iter().cycle()) {
        let source = &mut Gen::from_size_and_seed(100, seed);
        // Half of the residues are as large as they can be.
        let mut draw = || match u32::arbitrary(source) {
            k if k % 2 == 0 => (prime / 2 + 1) as f64 * if k % 4 == 0 { 1.0 } else { -1.0 },
            k => field.reduce(k.into()),
        };
        let a: Vec<f64> = (0..seed + seed % 7 + 2).map(|_| draw()).collect();
        let b: Vec<f64> = (0..=seed).map(|_| draw()).chain([1.0]).collect();
        let points: field::Batch = std::array::from_fn(|_| draw());
        let horner = |x: i64| plain(&a).iter().rev().fold(0, |sum, c| (sum * x + c) % prime);
        let expected: Vec<i64> = plain(&points).into_iter().map(horner).collect();
        assert_eq!(plain(&field.evaluate_batch(arch, &a, points)), expected);

        let mut expected = plain(&a);
        while expected.len() >= b.len() {
            let top = expected.pop().unwrap();
            for (x, y) in expected.iter_mut().rev().zip(plain(&b).iter().rev().skip(1)) {
                *x = (*x - top * y).rem_euclid(prime);
            }
        }
        let mut remainder = a;
        field.divide(arch, &mut remainder, &b);
        assert_eq!(plain(&remainder), expected);
    }
}

#[test]
fn many_integer_roots_leave_the_exact_quotient() {
    let prime = i64::from(Field::LARGEST.prime);
    for (count, impostor) in [(1, false), (63, true), (64, false), (65, true), (200, false)] {
        let mut roots: Vec<i64> = (1..=count).map(|k| if k % 3 == 0 { -k } else { k }).collect();
        // With the constant `prime - 1`, this vanishes at 1 modulo the prime only.
        let constant = if impostor { prime - 1 } else { 7 };
        roots.retain(|&root| !impostor || root != 1);
        let other = ExactPoly::from_integers([vec![constant], vec![0; 69], vec![1]].concat());
        let pairs: Vec<_> = roots.iter().map(|&root| (ratio(root, 1), ratio(0, 1))).collect();
        let poly = ExactPoly::from_roots(&pairs).mul(&other);
        assert_eq!(split_integer_roots(&poly, &Monitor::default()).unwrap(), (roots, other));
    }
}

#[test]
fn a_multiple_of_the_prime_keeps_only_its_true_roots() {
    let prime = i64::from(Field::LARGEST.prime);
    let poly = ExactPoly::from_integers([-6 * prime, prime, prime]);
    let expected = (vec![2, -3], ExactPoly::from_integers([prime]));
    assert_eq!(split_integer_roots(&poly, &Monitor::default()).unwrap(), expected);
    assert!(!is_root(&poly, &ratio(0, 1)));
    assert!(is_root(&ExactPoly::from_integers([0]), &ratio(3, 7)));
}
