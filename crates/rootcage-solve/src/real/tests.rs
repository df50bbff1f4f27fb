use malachite::base::num::arithmetic::traits::{Abs, Pow};
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, Counter, Mag};
use rootcage_poly::FnOracle;
use rootcage_poly::families::{chebyshev, mignotte};

use super::*;
use crate::RealAlgorithm::*;
use crate::testing::ratio;

const ALL: [RealAlgorithm; 6] = [Descartes, Sturm, Eval, Auto, Risolate, RisolateRadii];

fn request(algorithm: RealAlgorithm, digits: u64) -> Request {
    Request { algorithm, ..Request::new(digits) }
}

fn with_real_roots(roots: &[Rational]) -> ExactPoly {
    ExactPoly::from_roots(&roots.iter().map(|x| (x.clone(), Rational::ZERO)).collect::<Vec<_>>())
}

/// Checks the whole contract, except that the intervals hold roots.
fn solved(oracle: &dyn Oracle, request: &Request) -> Vec<RealRoot> {
    let outcome = solve(oracle, request, &Monitor::default());
    assert_eq!((outcome.stop, outcome.unresolved.len()), (None, 0), "{request:?}");
    assert!(outcome.found.windows(2).all(|pair| pair[0].hi < pair[1].lo), "{request:?}");
    for RealRoot { lo, hi, .. } in &outcome.found {
        assert!(lo <= hi && request.holds(lo) && request.holds(hi), "{request:?}");
        let scaled = (hi - lo) * Rational::from(10).pow(request.digits);
        assert!(request.digits == 0 || scaled <= lo.abs().min(hi.abs()), "{request:?}");
    }
    outcome.found
}

fn assert_finds(oracle: &dyn Oracle, request: &Request, roots: &[Rational]) {
    let mut roots: Vec<&Rational> = roots.iter().filter(|root| request.holds(root)).collect();
    roots.sort();
    let found = solved(oracle, request);
    assert_eq!(found.len(), roots.chunk_by(|a, b| a == b).count(), "{request:?} {roots:?}");
    for (found, equal) in found.iter().zip(roots.chunk_by(|a, b| a == b)) {
        assert!(found.lo <= *equal[0] && *equal[0] <= found.hi, "{request:?} {roots:?}");
        assert_eq!(found.multiplicity, equal.len());
    }
}

#[test]
fn refinement_is_the_same_on_any_number_of_threads() {
    // Large enough for several tasks. The wide denominators keep the roots from being found exactly.
    let roots: Vec<Rational> =
        (-20..20).map(|k| ratio(2 * k + 1, 3) + ratio(1, 99 + k).pow(50u64)).collect();
    let (poly, request) = (with_real_roots(&roots), request(Auto, 700));
    assert_finds(&poly, &request, &roots);
    let [one, three] = [1, 3].map(|threads| {
        rootcage_ball::parallel::in_pool(Some(threads), || solved(&poly, &request)).unwrap()
    });
    assert!(one == three && one.iter().all(|root| root.lo < root.hi));
}

#[test]
fn every_algorithm_finds_known_roots() {
    for seed in 0..60 {
        let source = &mut Gen::from_size_and_seed(100, seed);
        let mut draw = |limit: u32| i64::from(u32::arbitrary(source) % limit);
        let (mut roots, mut others) = (Vec::new(), Vec::new());
        for _ in 0..=draw(5) {
            let root = ratio(draw(41) - 20, 1 + draw(8)) << ((draw(5) / 4) * (draw(200) - 100));
            let gap = ratio(1, 1 + draw(3)) >> draw(120);
            match draw(5) {
                0 => roots.push(root.clone()),
                1 => roots.extend([&root + &gap, &root - &gap * &gap]),
                2 => others.extend([(root.clone(), gap.clone()), (root.clone(), -gap)]),
                3 if seed % 4 == 0 => others.push((root.clone(), gap)),
                _ => {}
            }
            roots.push(root);
        }
        let poly = with_real_roots(&roots).mul(&ExactPoly::from_roots(&others));
        let mut end = || (draw(3) == 0).then(|| roots[draw(roots.len() as u32) as usize].clone());
        let (lo, hi, digits) = (end(), end(), [0, 1, 30][seed as usize % 3]);
        for algorithm in ALL {
            let (lo, hi, newton) = (lo.clone(), hi.clone(), seed % 5 != 0);
            assert_finds(&poly, &Request { lo, hi, newton, ..request(algorithm, digits) }, &roots);
        }
    }
}

#[test]
fn algorithms_agree_on_random_coefficients() {
    for seed in 0..40 {
        let source = &mut Gen::from_size_and_seed(100, seed);
        let mut draw = |_| i64::from(i8::arbitrary(source)) * i64::from(u8::arbitrary(source) % 3);
        let poly = ExactPoly::from_integers((0..2 + seed % 24).map(&mut draw).chain([3]));
        let reference = solved(&poly, &request(Sturm, 20));
        for algorithm in ALL {
            let found = solved(&poly, &request(algorithm, 20));
            assert_eq!(found.len(), reference.len(), "{algorithm:?} {seed}");
            for (a, b) in found.iter().zip(&reference) {
                let sign =
                    |x| poly.evaluate(x, &Rational::ZERO).0.partial_cmp(&0u32).unwrap() as i8;
                assert!(a.lo <= b.hi && b.lo <= a.hi && a.multiplicity == b.multiplicity);
                assert!(a.multiplicity % 2 == 0 || sign(&a.lo) * sign(&a.hi) <= 0);
            }
        }
    }
}

#[test]
fn roots_at_zero_split_points_and_ends_come_once() {
    let roots = [(0, 1), (1, 3), (1, 2), (1, 2), (1, 1), (-1, 4), (2, 1)].map(|(p, q)| ratio(p, q));
    let ends = || roots.iter().cloned().map(Some).chain([None]);
    for algorithm in ALL {
        for (lo, hi) in ends().flat_map(|lo| ends().map(move |hi| (lo.clone(), hi))) {
            assert_finds(
                &with_real_roots(&roots),
                &Request { lo, hi, ..request(algorithm, 0) },
                &roots,
            );
        }
    }
}

#[test]
fn polynomials_in_a_power_of_x() {
    for power in 2..6u64 {
        let close = ratio(3, 1) + (ratio(1, 7) >> 200u32);
        let mut roots = vec![ratio(1, 3), ratio(-2, 1), ratio(3, 1), close];
        let factor = |root: &Rational| {
            let mut coefficients = vec![Rational::ZERO; power as usize + 1];
            (coefficients[0], coefficients[power as usize]) = (-root.pow(power), ratio(1, 1));
            ExactPoly::from_rationals(&coefficients, &[])
        };
        let poly = roots.iter().map(factor).reduce(|a, b| a.mul(&b)).unwrap();
        if power % 2 == 0 {
            roots.extend(roots.clone().into_iter().map(|root| -root));
        }
        for (digits, hi) in [(0, None), (100, None), (5, Some(ratio(3, 1)))] {
            assert_finds(&poly, &Request { hi, ..request(Auto, digits) }, &roots);
        }
    }
}

#[test]
fn newton_keeps_the_tree_small_on_mignotte() {
    let nodes = |bits, newton| {
        let monitor = Monitor::default();
        let outcome =
            solve(&mignotte(32, bits), &Request { newton, ..request(Descartes, 0) }, &monitor);
        assert_eq!((outcome.found.len(), outcome.stop), (4, None));
        monitor.counted(Counter::Nodes)
    };
    let counts = [32, 64, 128, 256, 512].map(|bits| nodes(bits, true));
    assert!(counts.iter().all(|count| 2 * count <= 3 * counts[0]), "{counts:?}");
    assert!(10 * counts[4] < nodes(512, false), "{counts:?}");
}

#[test]
fn refinement_reaches_thousands_of_digits() {
    let poly = ExactPoly::from_integers([-2, 0, 1]).pow(2).mul(&chebyshev(3));
    let rough = solved(&poly, &request(Auto, 0)).pop().unwrap();
    let fine = refine(&poly, &rough, 5000, &Monitor::default()).unwrap();
    assert!(&fine.lo * &fine.lo < 2u32 && &fine.hi * &fine.hi > 2u32 && fine.multiplicity == 2);
    assert!((fine.hi - fine.lo) * Rational::from(10).pow(5000u64) < 2u32);
}

/// The polynomial known only through balls, none of them a point.
fn blurred(poly: ExactPoly) -> impl Oracle {
    let degree = poly.degree();
    let coefficients = move |precision: u64| {
        let blur = |c: ComplexBall| ComplexBall::new(c.mid, c.rad + Mag::pow2(-(precision as i64)));
        poly.to_balls(precision).coefficients.into_iter().map(blur).collect()
    };
    FnOracle::new(degree, coefficients).real()
}

#[test]
fn inexact_coefficients_are_solved_or_stop_at_the_limit() {
    let roots = [ratio(-2, 1), ratio(1, 2), ratio(1, 1), ratio(1, 1) + (ratio(1, 3) >> 90u32)];
    let double = blurred(with_real_roots(&[ratio(1, 3), ratio(1, 3), ratio(5, 1)]));
    for algorithm in [Descartes, Eval, Auto, Risolate, RisolateRadii] {
        assert_finds(&blurred(with_real_roots(&roots)), &request(algorithm, 40), &roots);
        let monitor = Monitor::default().with_precision_limit(2000);
        let outcome = solve(&double, &request(algorithm, 10), &monitor);
        assert_eq!(outcome.stop, Some(Stop::PrecisionLimit), "{algorithm:?}");
        assert!(outcome.unresolved.iter().any(|(lo, hi)| *lo <= ratio(1, 3) && ratio(1, 3) <= *hi));
        assert!(outcome.found.iter().all(|root| root.lo <= 5u32 && root.hi >= 5u32));
    }
}

/// A number for each power would not fit in any memory.
#[test]
fn few_terms_are_solved_without_the_missing_ones() {
    let degree = 1 << 36;
    let terms = [(0, 1), (1, -3), (degree / 2 + 1, -1), (degree, 1)];
    let terms = terms.map(|(power, c)| (power, [c.into(), 0.into()]));
    let poly = ExactPoly::from_terms(terms.into(), 1u32.into());
    let outcome = solve(&poly, &Request::new(16), &Monitor::default());
    let [third, near_one] = &outcome.found[..] else { panic!("{outcome:?}") };
    assert!(&third.lo * Rational::from(3) < 1u32 && &third.hi * Rational::from(3) > 1u32);
    // There `x^(degree/2)` is nearly 2.
    let excess = (&near_one.lo - Rational::from(1)) << 35u32;
    assert!(
        excess > Rational::from_signeds(6931, 10_000)
            && excess < Rational::from_signeds(6932, 10_000)
    );
}

#[test]
fn signs_do_not_narrow_an_inexact_root_of_even_multiplicity() {
    let square = ExactPoly::from_integers([1, -6, 9]);
    let oracle = rootcage_poly::FnOracle::new(2, |bits| square.to_balls(bits).coefficients).real();
    let before = RealRoot { lo: ratio(1, 4), hi: ratio(1, 2), multiplicity: 2 };
    let mut roots = [before.clone()];
    assert_eq!(refine_all(&oracle, &mut roots, 9, &Monitor::default()), Err(Stop::PrecisionLimit));
    assert_eq!(roots, [before]);
}

#[test]
fn an_interval_that_meets_one_in_doubt_is_in_doubt_too() {
    let numerators: [i128; 15] = [
        -473474389440,
        1054378330192,
        9668086995488,
        -17035865441856,
        -57161129189520,
        57087526399439,
        130839202460917,
        -85624911254649,
        -140517713849595,
        56385357081704,
        61835714124520,
        -12498010501200,
        -4075471806000,
        422191840000,
        94119200000,
    ];
    let poly = ExactPoly::from_integers(numerators);
    let truth = [ratio(-6, 7), ratio(-4, 5), ratio(-2, 7), ratio(2, 7), ratio(1, 1)];
    assert!(truth.iter().all(|root| poly.evaluate(root, &0.into()).0 == 0u32));
    let request = Request { algorithm: RealAlgorithm::Sturm, ..Request::new(0) };
    let outcome = solve(&poly, &request, &Monitor::default().with_precision_limit(65));
    assert_eq!(outcome.stop, Some(Stop::PrecisionLimit));
    let held = |lo: &Rational, hi: &Rational| truth.iter().filter(|x| lo <= *x && *x <= hi).count();
    assert!(outcome.found.iter().all(|root| held(&root.lo, &root.hi) == 1), "{outcome:?}");
    let found = outcome.found.iter().map(|root| (root.lo.clone(), root.hi.clone()));
    let spans = Vec::from_iter(found.chain(outcome.unresolved.clone()));
    assert!(truth.iter().all(|x| spans.iter().any(|(lo, hi)| lo <= x && x <= hi)));
}

#[test]
fn a_precision_limit_leaves_neither_a_crawl_nor_a_heap_of_spans() {
    let one = || Rational::from(1);
    let pair = |re: Rational, im: Rational| [(re.clone(), -&im), (re, im)];
    let tiny = pair(ratio(-5, 1) >> 8000u32, ratio(2, 1) >> 8000u32);
    let huge = pair(-one() << 8000u32, ratio(4, 5) << 8000u32);
    let real = [(ratio(-1, 5), Rational::ZERO), (ratio(7, 3) >> 16000u32, Rational::ZERO)];
    for (pair, real) in [(tiny, &real[..1]), (huge, &real[..])] {
        let poly = ExactPoly::from_roots(&[&pair[..], real].concat());
        for bits in [64, 128, 300, 600] {
            let monitor = Monitor::default().with_precision_limit(bits);
            let Outcome { found, unresolved, .. } = solve(&poly, &request(Eval, 0), &monitor);
            let (nodes, spans) = (monitor.counted(Counter::Nodes), unresolved.len());
            assert!(nodes < 4000 && spans < 20, "{bits} bits: {nodes} nodes, {spans} spans");
            let found = found.into_iter().map(|root| (root.lo, root.hi));
            let told: Vec<Span> = found.chain(unresolved).collect();
            assert!(real.iter().all(|(x, _)| told.iter().any(|(lo, hi)| lo <= x && x <= hi)));
        }
    }
}

#[test]
fn a_precision_limit_ends_a_search_whose_signs_are_known_but_whose_tests_fail() {
    let near = ratio(-1281, 1024);
    let poly = with_real_roots(&[ratio(-5, 4), &near + ratio(1, 1 << 22), near]);
    for bits in 54..68 {
        let monitor = Monitor::default().with_precision_limit(bits);
        let monitor = monitor.with_timeout(std::time::Duration::from_secs(20));
        let stop = solve(&poly, &request(Eval, 16), &monitor).stop;
        assert_eq!(stop, Some(Stop::PrecisionLimit), "{bits} bits");
        assert!(monitor.counted(Counter::Nodes) < 4000, "{bits} bits");
    }
}
