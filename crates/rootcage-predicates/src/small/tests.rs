use pulp::Scalar;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::lanes::{ComplexLanes, Lanes};

use super::*;

pub(super) fn lanes(value: f64) -> Lanes<Scalar> {
    Lanes::splat(Scalar, value)
}

/// Distinct positive roots, and the exact coefficients of the polynomial that has them.
fn with_roots(draws: &[u8]) -> (Vec<f64>, Vec<Lanes<Scalar>>) {
    let mut roots: Vec<f64> = draws.iter().take(7).map(|k| f64::from(k % 64 + 1) / 8.0).collect();
    roots.push(2.125);
    roots.sort_by(f64::total_cmp);
    roots.dedup();
    let times = |row: Vec<f64>, root: &f64| -> Vec<f64> {
        let at = |k: usize| row.get(k).copied().unwrap_or(0.0);
        (0..=row.len()).map(|k| at(k.wrapping_sub(1)) - root * at(k)).collect()
    };
    let row = roots.iter().fold(vec![1.0], times);
    (roots, row.into_iter().map(lanes).collect())
}

fn check(property: fn(Vec<u8>, u8)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(10, 17)).tests(3000).quickcheck(property);
}

#[test]
fn poor_nodes_prove_only_true_discs() {
    check(|draws, bits| {
        let ((roots, row), offset) = (with_roots(&draws), 0.5f64.powi((bits % 56).into()));
        let high: Vec<_> = row.iter().map(|&re| ComplexLanes { re, im: lanes(0.0) }).collect();
        let mut proof = Discs::<Scalar, 9>::new(Scalar);
        proof.load(&high, &[ComplexLanes::zero(Scalar); 9], lanes(4.0));
        let node = |root: &f64| ComplexLanes {
            re: lanes((root + offset * (root * 40.0).cos()) / 4.0),
            im: lanes(offset * (root * 90.0).sin() / 4.0),
        };
        let proved = proof.prove(&mut roots.iter().map(node).collect::<Vec<_>>(), 1.0).any();
        assert!(proved || offset > 1e-4);
        for disc in proof.discs().iter().take(roots.len()).filter(|_| proved) {
            let distance = |root: f64| (disc.high.lane(0) - root + disc.low.lane(0)).norm();
            let count =
                |radius: Lanes<Scalar>| roots.iter().filter(|r| distance(**r) <= radius.1).count();
            assert_eq!([count(disc.radius), count(disc.clearance)], [1, 1]);
        }
    });
}

#[test]
fn a_poor_point_proves_only_a_true_interval() {
    check(|draws, bits| {
        let ((roots, row), offset) = (with_roots(&draws), 0.5f64.powi((bits % 56).into()));
        let found = simple_root(&row, &[lanes(0.0); 9], lanes(2.125 + 0.77 * offset));
        let is_near = |root: &f64| (found.high.1 - root + found.low.1).abs() < found.radius.1;
        assert!(if found.proved.any() { roots.iter().any(is_near) } else { offset > 1e-12 });
    });
}

#[test]
fn signs_claim_only_what_is_true_however_near_an_end_is_to_a_root() {
    check(|draws, bits| {
        let ((roots, row), offset) = (with_roots(&draws), 0.5f64.powi((bits % 56).into()));
        let (below, above) = (2.125 - offset, 2.125 + 0.69 * offset);
        for [lo, hi] in [[0.0, below], [below, above], [above, 3.3], [below, f64::INFINITY]] {
            let signs = descartes::<Scalar, 9>(&row, lanes(lo), lanes(hi));
            let count = roots.iter().filter(|root| (lo..=hi).contains(*root)).count();
            assert!(!signs.no_root.any() || count == 0);
            assert!(!signs.one_root.any() || count == 1);
            assert!(
                signs.one_root.any()
                    || lo != below
                    || hi != above
                    || !(1e-5..1e-2).contains(&offset)
            );
        }
    });
}

#[test]
fn a_zero_that_rounding_made_is_no_exact_root() {
    assert!(is_exact_root([2.0, -3.0, 1.0].into_iter(), 0.5));
    assert!(!is_exact_root([3.0, -1.0].into_iter(), 1.0 / 3.0));
    assert!(!is_exact_root([1.0, 1e-30, -1.0].into_iter(), 1.0));
    assert!(!is_exact_root([1e-30, 1.0, -1.0].into_iter(), 1.0));
    assert!(!is_exact_root([1e-200, 0.0].into_iter(), 1e-200));
}
