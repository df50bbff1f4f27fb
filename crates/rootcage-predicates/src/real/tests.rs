//! The predicates against known roots, from exact coefficients and from the rims of wide balls.

use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, Counter, Mag, Monitor, RealBall};
use rootcage_poly::{ExactPoly, FnOracle, Oracle, families};

use super::ostrowski::{Discs, admissible, contract, growth, holds_cluster, inclusion_radius};
use super::*;

fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::from_signeds(numerator, denominator)
}

fn with_roots(roots: &[Rational]) -> ExactPoly {
    ExactPoly::from_roots(&Vec::from_iter(roots.iter().map(|x| (x.clone(), ratio(0, 1)))))
}

/// Fixed balls with the dyadic coefficients of `poly` on their rims: each midpoint is off by its
/// share of the coefficient.
fn off_centre(poly: &ExactPoly, mut share: impl FnMut(usize) -> f64) -> impl Oracle + 'static {
    let shift = |(k, ball): (usize, ComplexBall)| {
        let offset = &ball.mid.re * &Dyadic::from_f64(share(k)).unwrap();
        ComplexBall::new((&ball.mid.re + &offset).into(), offset.mag())
    };
    let balls = Vec::from_iter(poly.to_balls(999).coefficients.into_iter().enumerate().map(shift));
    FnOracle::new(poly.degree(), move |_| balls.clone()).real()
}

fn inside(roots: &[Rational], interval: &Interval) -> usize {
    let (lo, hi) = interval.to_rationals();
    roots.iter().filter(|&root| lo < *root && *root < hi).count()
}

#[test]
fn what_the_predicates_claim_is_true() {
    let (random, monitor) = (&mut Gen::from_size_and_seed(100, 1), Monitor::default());
    let mut draw = |limit: u32| i64::from(u32::arbitrary(random) % limit);
    for round in 0..400 {
        let mut roots = Vec::from_iter((0..=draw(4)).map(|_| ratio(draw(33) - 16, 8)));
        roots.sort();
        roots.dedup();
        let factor = ExactPoly::from_integers([[1, 0, 0], [-1, 1, -1]][round % 2]);
        let poly = with_roots(&roots).mul(&factor);
        let wide = off_centre(&poly, |_| [0.0, 0.0, -0.375, -0.125, 0.5, 2.0][draw(6) as usize]);
        let mut sturm = Sturm::new(&poly, &monitor).unwrap();
        for _ in 0..10 {
            let (lo, width) = (draw(33) - 20, 1 + draw(24));
            let [lo, hi] = [lo, lo + width].map(|end| Dyadic::from(end).mul_pow2(-3));
            let interval = Interval { lo, hi };
            let count = inside(&roots, &interval);
            let line = &mut Line::new(&poly, &monitor).unwrap();
            assert_eq!(sturm.excludes(line, &interval), Ok(count == 0));
            assert_eq!(sturm.includes(line, &interval), Ok(count <= 1));
            for oracle in [&poly as &dyn Oracle, &wide] {
                let line = &mut Line::new(oracle, &monitor).unwrap();
                let both: [&mut dyn Predicates; 2] =
                    [&mut Eval::default(), &mut Descartes::default()];
                for predicates in both {
                    assert!(predicates.excludes(line, &interval) != Ok(true) || count == 0);
                    assert!(predicates.includes(line, &interval) != Ok(true) || count <= 1);
                }
            }
        }
    }
}

#[test]
fn eval_allows_for_every_member_of_a_higher_coefficient() {
    // (x + 1/4)(x + 3/4)(x + 64) has two roots where its midpoints, without x^2, have one.
    let (poly, monitor) =
        (with_roots(&[ratio(-1, 4), ratio(-3, 4), ratio(-64, 1)]), Monitor::default());
    let wide = off_centre(&poly, |k| if k == 2 { -1.0 } else { 0.0 });
    let interval = Interval { lo: Dyadic::from(-1), hi: Dyadic::ONE };
    let line = &mut Line::new(&wide, &monitor).unwrap();
    assert_eq!(Eval::default().includes(line, &interval), Ok(false));
}

#[test]
fn eval_allows_for_the_slope_of_the_error() {
    // With d = 2^-24, x^8 - 8 (1 - d) x + 7 - 8d + d^2 / 4 has two roots just below 1.
    let mut coefficients = vec![ratio(0, 1); 9];
    coefficients[0] = ratio(7, 1) - ratio(1, 1 << 21) + ratio(1, 1 << 50);
    (coefficients[1], coefficients[8]) = (ratio(1, 1 << 21) - ratio(8, 1), ratio(1, 1));
    let (poly, monitor) = (ExactPoly::from_rationals(&coefficients, &[]), Monitor::default());
    let wide = off_centre(&poly, |k| if k == 8 { -1e-6 } else { 0.0 });
    let interval = Interval { lo: Dyadic::from(-1), hi: Dyadic::ONE };
    let line = &mut Line::new(&wide, &monitor).unwrap();
    assert_eq!(Eval::default().includes(line, &interval), Ok(false));
}

#[test]
fn narrowing_keeps_the_root_of_every_member() {
    let (root, monitor) = ([ratio(11, 8)], Monitor::default().with_precision_limit(500));
    for share in [-0.01, 0.003, 1e-9] {
        let wide = off_centre(&with_roots(&root), |k| if k == 0 { share } else { 0.0 });
        let mut interval = Interval { lo: Dyadic::ONE, hi: Dyadic::from(2) };
        let mut line = Line::new(&wide, &monitor).unwrap();
        let stopped = line.narrow(&mut interval, |_| Mag::ZERO, |_| false);
        assert_eq!((stopped, inside(&root, &interval)), (Err(Stop::PrecisionLimit), 1));
    }
}

#[test]
fn an_enclosure_lies_between_the_ends_and_holds_the_root() {
    let monitor = Monitor::default();
    for (denominator, closeness) in (3..40).step_by(2).flat_map(|d| [(d, 9u32), (d, 400)]) {
        let (lo, hi) = (ratio(1, denominator), ratio(2, denominator));
        let root = [&lo + (ratio(1, 1) >> closeness)];
        let poly = with_roots(&root);
        let interval = Line::new(&poly, &monitor).unwrap().enclose(&lo, &hi).unwrap();
        let (inner_lo, inner_hi) = interval.to_rationals();
        assert!(lo <= inner_lo && inner_hi <= hi && inside(&root, &interval) == 1);
    }
}

#[test]
fn ostrowski_discs_allow_for_the_sum_of_all_terms() {
    // With t = 2^-30, x^6 - t x^5 - t^2 x^4 - ... changes sign near 2t, and 1 - x - x^2 - ... near
    // 1/2, though the diagram's radii are t and 1. The wide ball overstates the x^6 term.
    let lower = (0..6u32).map(|k| ratio(-1, 1) >> (30 * (6 - k)));
    let coefficients = Vec::from_iter(lower.chain([1, -1, -1, -1, -1, -1].map(Rational::from)));
    let (poly, monitor) = (ExactPoly::from_rationals(&coefficients, &[]), Monitor::default());
    let is_positive = |radius: Mag| {
        poly.evaluate(&Dyadic::from_mag(radius).unwrap().to_rational(), &ratio(0, 1)).0 > 0u32
    };
    for share in [0.0, 100.0] {
        let wide = off_centre(&poly, |k| if k == 6 { share } else { 0.0 });
        let line = &mut Line::new(&wide, &monitor).unwrap();
        let (discs, terms) = admissible(line, &Dyadic::ZERO, Mag::pow2(-4)).unwrap().unwrap();
        assert!(discs.size == 6 && is_positive(discs.inner) && is_positive(discs.outer));
        assert!(is_positive(inclusion_radius(&terms[..=6])));
        let wider = admissible(line, &Dyadic::ZERO, Mag::ONE).unwrap();
        assert!(wider.is_none_or(|(discs, _)| discs.outer > Mag::ONE));
    }
}

#[test]
fn small_lower_terms_alone_do_not_show_the_cluster() {
    let monitor = Monitor::default();
    // Each has two roots within 0.9 of 0, and no other within 0.99.
    let discs = Discs { size: 2, inner: Mag::from_f64(0.91), outer: Mag::from_f64(0.99) };
    let holds = |roots: &[Rational], centre: Dyadic| {
        let poly = with_roots(roots);
        let line = &mut Line::new(&poly, &monitor).unwrap();
        let inner = inclusion_radius(&line.taylor(&centre, Mag::ONE, 8).unwrap()[..=2]);
        assert!(inner < Mag::pow2(-2));
        holds_cluster(line, (&centre, inner), (&Dyadic::ZERO, discs)).unwrap()
    };
    let two_pairs = [-1, 1, 8999, 9001].map(|k| ratio(k, 1000));
    assert!(holds(&two_pairs, Dyadic::ZERO) && !holds(&two_pairs, 9.into()));
    let crowded = [vec![ratio(9, 10); 2], vec![ratio(-1, 1); 40]].concat();
    assert!(!holds(&crowded, Dyadic::ZERO));
}

#[test]
fn growth_is_proved_where_logarithms_lose_their_digits() {
    let term = RealBall::from(3).mul_pow2(1 << 55);
    assert!(growth(Mag::ONE, [&term].into_iter()) >= term.mag());
}

#[test]
fn descartes_sees_two_roots_below_its_fixed_point() {
    let roots = [90u32, 110].map(|bits| ratio(1, 1) - (ratio(1, 1) >> bits));
    let (interval, monitor) = (Interval { lo: Dyadic::ZERO, hi: Dyadic::ONE }, Monitor::default());
    for denominator in 3..30 {
        let poly =
            with_roots(&roots).mul(&ExactPoly::from_rationals(&[ratio(1, denominator)], &[]));
        let line = &mut Line::new(&poly, &monitor).unwrap();
        assert_eq!(Descartes::default().includes(line, &interval), Ok(false));
    }
}

#[test]
fn taylor_terms_that_do_not_matter_are_still_enclosed() {
    let (poly, monitor) = (ExactPoly::from_integers([0, 0, 0, 1]), Monitor::default());
    let terms = Line::new(&poly, &monitor).unwrap().taylor(&2.into(), Mag::pow2(-20), 8).unwrap();
    assert!(terms.iter().zip([8, 12, 6, 1]).all(|(term, exact)| term.contains(&exact.into())));
}

#[test]
fn an_expansion_allows_for_the_rounding_of_a_long_point() {
    let (poly, monitor) = (ExactPoly::from_integers([0, 1]), Monitor::default());
    let point = &Dyadic::ONE + &Dyadic::pow2(-999);
    let shifted = Line::new(&poly, &monitor).unwrap().shifted(&point, 8).unwrap();
    assert!(shifted.coefficients[0].re().contains(&point.to_rational()));
}

#[test]
fn the_glance_at_an_interval_misses_no_contraction_and_spares_the_other_diagrams() {
    let (mut contracted, mut diagrams) = (0, 0);
    for (size, spread) in [2, 3, 5, 14].into_iter().flat_map(|k| [3u32, 6, 9, 40].map(|s| (k, s))) {
        for (far, lo) in
            [5u32, 19, 30].into_iter().flat_map(|far| [-9, -4, -1, 0, 3].map(|lo| (far, lo)))
        {
            let mut roots = Vec::from_iter(
                (0..size).map(|k| ratio(1, 3) + (ratio(k * k, size * size) >> spread)),
            );
            roots.push(ratio(7, 5) << far);
            let (poly, monitor) = (with_roots(&roots), Monitor::default());
            let line = &mut Line::new(&poly, &monitor).unwrap();
            let interval = Interval { lo: lo.into(), hi: (lo + 1).into() };
            let found = newton_incl_exc(line, &interval).unwrap().is_some();
            diagrams += if far == 5 { monitor.counted(Counter::CountingTests) } else { 0 };
            assert_eq!(
                found,
                contract(line, &interval).unwrap().is_some(),
                "{size} {spread} {far} {lo}"
            );
            contracted += usize::from(found);
        }
    }
    assert!(contracted > 50 && diagrams < 20, "{contracted} {diagrams}");
}

#[test]
fn short_models_of_a_long_polynomial_decide_and_tell_the_truth() {
    let (poly, monitor) = (families::wilkinson(150), Monitor::default());
    let line = &mut Line::new(&poly, &monitor).unwrap();
    // In 64ths, each inside the last or beside it, as in a search; with the number of roots.
    let path = [
        (4000, 4700, 11),
        (4400, 4560, 3),
        (4470, 4490, 1),
        (4479, 4481, 1),
        (4480, 4481, 0),
        (4510, 4511, 0),
    ];
    for (lo, hi, count) in path {
        let interval =
            Interval { lo: Dyadic::from(lo).mul_pow2(-6), hi: Dyadic::from(hi).mul_pow2(-6) };
        let mut descartes = Descartes::default();
        assert_eq!(descartes.excludes(line, &interval), Ok(count == 0));
        assert_eq!(descartes.includes(line, &interval), Ok(count <= 1));
        assert_eq!(Eval::default().excludes(line, &interval), Ok(lo == 4510));
        assert!(
            Eval::default().includes(line, &interval) == Ok(count <= 1)
                || [4470, 4510].contains(&lo)
        );
    }
}
