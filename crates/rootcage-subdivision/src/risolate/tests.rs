use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use malachite::base::num::basic::traits::{One, Zero};
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::Counter;
use rootcage_poly::{ExactPoly, FnOracle, families};

use super::*;

type Found = Outcome<RealRoot, (Rational, Rational)>;
type Solver = fn(&dyn Oracle, Option<&Rational>, Option<&Rational>, &Monitor) -> Found;

const SOLVERS: [Solver; 2] = [risolate, risolate_radii];

fn with_roots(real: &[Rational], pairs: &[(Rational, Rational)]) -> ExactPoly {
    let mirrored = pairs.iter().flat_map(|(re, im)| [(re.clone(), im.clone()), (re.clone(), -im)]);
    let roots: Vec<_> = real.iter().map(|x| (x.clone(), Rational::ZERO)).chain(mirrored).collect();
    ExactPoly::from_roots(&roots)
}

fn check(oracle: &dyn Oracle, real: &[Rational], lo: Option<&Rational>, hi: Option<&Rational>) {
    let is_sought = |x: &Rational| lo.is_none_or(|lo| lo <= x) && hi.is_none_or(|hi| x <= hi);
    let mut sought: Vec<&Rational> = real.iter().filter(|x| is_sought(x)).collect();
    sought.sort();
    for solve in SOLVERS {
        let Outcome { found, unresolved, stop } = solve(oracle, lo, hi, &Monitor::default());
        assert_eq!(
            (stop, unresolved.len(), found.len()),
            (None, 0, sought.chunk_by(|a, b| a == b).count())
        );
        assert!(found.windows(2).all(|pair| pair[0].hi < pair[1].lo));
        for (root, copies) in found.iter().zip(sought.chunk_by(|a, b| a == b)) {
            let x = copies[0];
            assert!(root.lo < *x && *x < root.hi || root.lo == *x && root.hi == *x);
            assert!(is_sought(&root.lo) && is_sought(&root.hi));
            assert_eq!(root.multiplicity, copies.len());
        }
    }
}

#[test]
fn known_roots_are_isolated_on_any_interval() {
    fn property(
        real: Vec<(i8, u8)>,
        pairs: Vec<(i8, u8)>,
        ends: (Option<i8>, Option<i8>),
        size: u8,
    ) {
        let shift = [0, 0, 0, 1500, -1500][size as usize % 5];
        let sixths = |n: i8| Rational::from_signeds(n % 9, 6) << shift;
        let tiny = |k: u8| Rational::ONE << (shift - [0, 3, 40, 200][k as usize % 4]);
        let nudged = |&(n, k): &(i8, u8)| if k < 170 { sixths(n) } else { sixths(n) + tiny(k) };
        let real: Vec<Rational> = real.iter().map(nudged).collect();
        let pairs: Vec<_> = pairs.iter().take(3).map(|&(n, k)| (sixths(n), tiny(k))).collect();
        let (lo, hi) = (ends.0.map(sixths), ends.1.map(sixths));
        check(&with_roots(&real, &pairs), &real, lo.as_ref(), hi.as_ref());
    }
    let property = property as fn(Vec<(i8, u8)>, Vec<(i8, u8)>, (Option<i8>, Option<i8>), u8);
    QuickCheck::new().rng(Gen::from_size_and_seed(9, 3)).tests(150).quickcheck(property);
}

#[test]
fn inexact_coefficients_give_simple_roots_and_leave_multiple_ones_open() {
    let thirds = |numerators: &[i64]| -> Vec<Rational> {
        numerators.iter().map(|&n| Rational::from_signeds(n, 3)).collect()
    };
    let simple = with_roots(&thirds(&[-7, 1, 2, 50]), &[]);
    let oracle = FnOracle::new(4, |bits| simple.to_balls(bits).coefficients).real();
    check(&oracle, &thirds(&[-7, 1, 2, 50]), None, None);
    let double = with_roots(&thirds(&[1, 1, 50]), &[]);
    let oracle = FnOracle::new(3, |bits| double.to_balls(bits).coefficients).real();
    for solve in SOLVERS {
        let outcome = solve(&oracle, None, None, &Monitor::default().with_precision_limit(1000));
        assert_eq!((outcome.found.len(), outcome.stop), (1, Some(Stop::PrecisionLimit)));
        let third = &thirds(&[1])[0];
        assert!(outcome.unresolved.iter().any(|(lo, hi)| lo <= third && third <= hi));
    }
}

#[test]
fn a_cancelled_search_leaves_all_roots_unresolved() {
    let monitor = Monitor::default().with_cancel(Arc::new(AtomicBool::new(true)));
    for solve in SOLVERS {
        let outcome = solve(&ExactPoly::from_integers([-4, 0, 1]), None, None, &monitor);
        assert_eq!(outcome.stop, Some(Stop::Cancelled));
        assert!(matches!(&outcome.unresolved[..], [(lo, hi)] if *lo <= -2 && *hi >= 2));
    }
}

#[test]
fn newton_steps_reach_a_close_pair_in_few_nodes() {
    let third = Rational::from_signeds(1, 3);
    let real = [&third + (Rational::ONE >> 4000u32), third, Rational::from(-2)];
    let monitor = Monitor::default();
    assert_eq!(risolate(&with_roots(&real, &[]), None, None, &monitor).found.len(), 3);
    assert!(monitor.counted(Counter::Nodes) < 200);
}

#[test]
fn root_radii_save_nine_tenths_of_the_exclusion_tests() {
    for poly in [families::bernoulli(128), families::wilkinson(64), families::bernoulli(191)] {
        let [plain, guided] = SOLVERS.map(|solve| {
            let monitor = Monitor::default();
            let outcome = solve(&poly, None, None, &monitor);
            assert_eq!(outcome.stop, None);
            (outcome.found.len(), monitor.counted(Counter::ExclusionTests))
        });
        assert_eq!(plain.0, guided.0);
        assert!(plain.1 > 0 && 10 * guided.1 <= plain.1, "{guided:?} against {plain:?}");
    }
}

#[test]
fn root_radii_leave_few_tests_on_shared_annuli_and_close_pairs() {
    // For Mignotte, twice the 14 tests of Table 1 and 10 more.
    let rows = [("grid:6", 13, 0), ("mignotte:64:256", 4, 38), ("mignotte:33:100", 3, 38)];
    for (name, roots, most) in rows {
        let monitor = Monitor::default();
        let outcome = risolate_radii(&families::from_name(name).unwrap(), None, None, &monitor);
        let tests =
            monitor.counted(Counter::ExclusionTests) + monitor.counted(Counter::CountingTests);
        assert!(outcome.found.len() == roots && tests <= most, "{name}: {tests} tests");
    }
}
