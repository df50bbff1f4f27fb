use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use quickcheck::{Arbitrary, Gen, QuickCheck};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor};
use rootcage_poly::radii::Annulus;
use rootcage_poly::{ExactPoly, FnOracle, families};

use super::range::Range;
use super::rings::Rings;
use super::*;

type Point = (Rational, Rational);
type Property = fn(Vec<(i8, i8)>, bool, i8);

/// Roots on a lattice of sixths, so that many are on the edges of boxes or at the three centres.
fn lattice(seeds: &[(i8, i8)], mirrored: bool, shift: i64) -> Vec<Point> {
    let part = |n: i8| Rational::from_signeds(n, 6) << shift;
    let mut roots: Vec<Point> =
        seeds.iter().map(|(a, b)| (part(a % 13), part(b % 3 * 3))).collect();
    if mirrored {
        let above = roots.iter().filter(|root| root.1 != 0u32);
        roots.extend(above.map(|(re, im)| (re.clone(), -im)).collect::<Vec<_>>());
    }
    roots
}

fn shift(scale: i8) -> i64 {
    [0, 0, 0, 5, 240, 2000, -530, -2000][scale as usize % 8]
}

fn is_near(x: &Rational, centre: &Dyadic, reach: &Dyadic) -> bool {
    (x - centre.to_rational()).abs() <= reach.to_rational()
}

fn check(property: Property) {
    QuickCheck::new().rng(Gen::from_size_and_seed(9, 2)).tests(60).quickcheck(property);
}

#[test]
fn verdicts_on_boxes_are_true() {
    check(|seeds, mirrored, scale| {
        let roots = lattice(&seeds, mirrored, shift(scale));
        let filter = BoxFilter::new(&ExactPoly::from_roots(&roots), &Monitor::default()).unwrap();
        for (level, n) in [0, 2, 3, 9].into_iter().flat_map(|k| (0..17 * 9).map(move |n| (k, n))) {
            let part = |n: i64| Dyadic::from(n).mul_pow2(shift(scale) - 2);
            let centre = ComplexDyadic::new(part(n % 17 - 8), part(n / 17 - 4));
            let half = Dyadic::pow2(shift(scale) - level);
            let holds_root = |reach: &Dyadic| {
                let mut roots = roots.iter();
                roots.any(|(x, y)| is_near(x, &centre.re, reach) && is_near(y, &centre.im, reach))
            };
            let inside = roots
                .iter()
                .filter(|(x, y)| is_near(x, &centre.re, &half) && is_near(y, &centre.im, &half));
            assert!(
                filter.count(&centre, &half).is_none_or(|count| count == inside.clone().count())
            );
            for (x, y) in inside {
                let has_root = |Patch { low, high }| -> bool {
                    let spans = |lo: &Dyadic, hi: &Dyadic, part| {
                        (lo.to_rational()..=hi.to_rational()).contains(part)
                    };
                    spans(&low.re, &high.re, x) && spans(&low.im, &high.im, y)
                };
                assert!(filter.patches(&centre, &half).any(has_root));
            }
            match filter.test(&centre, &half) {
                Verdict::NoRoot => assert!(!holds_root(&half)),
                Verdict::RootNearby => assert!(holds_root(&half.mul_pow2(1))),
                Verdict::Unknown => {}
            }
        }
    });
}

#[test]
fn verdicts_on_segments_are_true() {
    check(|seeds, _, scale| {
        let roots = lattice(&seeds, true, shift(scale));
        let poly = ExactPoly::from_roots(&roots);
        let filter = SegmentFilter::new(&poly, &Monitor::default()).unwrap().unwrap();
        for (level, n) in (-2..6).flat_map(|level| (-20..=20).map(move |n| (level, n))) {
            let centre = Dyadic::from(n).mul_pow2(shift(scale) - 3);
            let half = Dyadic::pow2(shift(scale) - level);
            let within = |k: i64| -> Vec<&Rational> {
                let real = roots.iter().filter(|root| root.1 == 0u32).map(|root| &root.0);
                real.filter(|x| is_near(x, &centre, &half.mul_pow2(k))).collect()
            };
            match filter.test(&centre, &half) {
                Verdict::NoRoot => assert!(within(0).is_empty()),
                Verdict::RootNearby => assert!(!within(1).is_empty()),
                Verdict::Unknown => {}
            }
            match filter.count(&centre, &half) {
                SegmentCount::Isolated(found) => {
                    assert_eq!(
                        found.iter().map(|r| r.multiplicity).sum::<usize>(),
                        within(0).len()
                    );
                    for root in found {
                        let held =
                            within(0).into_iter().filter(|x| (&root.lo..=&root.hi).contains(x));
                        assert_eq!(held.count(), root.multiplicity);
                    }
                }
                SegmentCount::RootNearEnd => assert!(within(1).len() > within(-1).len()),
                SegmentCount::Spread => {
                    let (least, most) = (within(0).into_iter().min(), within(0).into_iter().max());
                    assert!(most.unwrap() - least.unwrap() > half.mul_pow2(-2).to_rational());
                }
                SegmentCount::Unknown => {}
            }
        }
    });
}

#[test]
fn the_third_cover_tells_a_root_from_its_conjugate() {
    let roots: Vec<Point> =
        (1..=12).map(|k| (Rational::from(k), Rational::from(k % 3 + 2))).collect();
    let filter = BoxFilter::new(&ExactPoly::from_roots(&roots), &Monitor::default()).unwrap();
    let test = |im: i64| filter.test(&ComplexDyadic::new(1.into(), im.into()), &Dyadic::pow2(-2));
    assert_eq!([test(3), test(-3)], [Verdict::Unknown, Verdict::NoRoot]);
}

#[test]
fn slopes_never_rule_out_real_roots_that_share_an_annulus() {
    // Two or three real roots share an annulus, and a crowd just outside it pulls the slope the other way.
    let (monitor, zero) = (Monitor::default(), Rational::from(0));
    for (side, together, crowd) in [(1, 2, 0), (-1, 2, 9), (1, 3, 9), (-1, 3, 2), (1, 2, 20)] {
        for gap in 1..60 {
            let near =
                |k: i64| Rational::from(side) * (Rational::from(1) + (Rational::from(k) >> 40u32));
            let mut real: Vec<Rational> = (0..together).map(near).collect();
            let beyond =
                Rational::from_signeds(gap, 8 * (together + crowd).pow(2)) + Rational::from(1);
            real.extend((0..crowd).map(|_| &beyond * Rational::from(side)));
            let poly = ExactPoly::from_roots(&Vec::from_iter(
                real.iter().map(|x| (x.clone(), zero.clone())),
            ));
            let filter = SegmentFilter::new(&poly, &monitor).unwrap().unwrap();
            assert!(filter.hull(&side.into(), &Dyadic::pow2(-30)).is_some());
            assert!(!matches!(filter.count(&0.into(), &9.into()), SegmentCount::Isolated(_)));
        }
    }
}

#[test]
fn slopes_allow_for_every_member() {
    // One member is (x - 2)^2, whose roots are nearly as far from the outer rim as they can be.
    let ball = |mid: i64, rad| ComplexBall::new(Dyadic::from(mid).into(), Mag::from_f64(rad));
    let oracle = FnOracle::new(2, |_| vec![ball(4, 0.0), ball(-1, 3.0), ball(1, 0.0)]).real();
    let cover = [Annulus { inner: Dyadic::ONE, outer: 1000.into(), count: 2 }];
    let filter = SegmentFilter::from_cover(&oracle, &cover, &Monitor::default()).unwrap().unwrap();
    assert!(filter.hull(&2.into(), &Dyadic::ZERO).is_some());
}

#[test]
fn an_annulus_is_credited_with_no_more_real_roots_than_it_has() {
    // The roots are 0, 2 and 2 ± i/16.
    let poly =
        ExactPoly::from_integers([0, -2, 1]).mul(&ExactPoly::from_integers([1025, -1024, 256]));
    let cover = [(0, 0, 1), (1, 9, 3)].map(|(inner, outer, count): (i64, i64, _)| Annulus {
        inner: inner.into(),
        outer: outer.into(),
        count,
    });
    let filter = SegmentFilter::from_cover(&poly, &cover, &Monitor::default()).unwrap().unwrap();
    assert_eq!(cover.map(|annulus| filter.real_roots_in(&annulus)), [1, 1]);
}

#[test]
fn slopes_settle_annuli_that_real_and_other_roots_share() {
    let filter = SegmentFilter::new(&families::grid(5), &Monitor::default()).unwrap().unwrap();
    let SegmentCount::Isolated(roots) = filter.count(&0.into(), &9.into()) else {
        panic!("not settled")
    };
    assert!(
        roots.len() == 11 && roots.iter().zip(-5..).all(|(root, x)| root.lo <= x && root.hi >= x)
    );
}

#[test]
fn a_box_off_the_line_ignores_a_lone_root_only_for_real_coefficients() {
    let test = |roots: &[(i64, i64)]| {
        let poly = ExactPoly::from_roots(&Vec::from_iter(
            roots.iter().map(|&(x, y)| (x.into(), y.into())),
        ));
        let filter = BoxFilter::new(&poly, &Monitor::default()).unwrap();
        filter.test(&ComplexDyadic::new(3.into(), 1.into()), &Dyadic::from(63).mul_pow2(-6))
    };
    assert_eq!(
        [test(&[(3, 0), (7, 0)]), test(&[(3, 1), (7, 0)])],
        [Verdict::NoRoot, Verdict::Unknown]
    );
}

fn holds(range: Range, value: &Dyadic) -> bool {
    Dyadic::from_f64(range.lo).is_none_or(|lo| lo <= *value)
        && Dyadic::from_f64(range.hi).is_none_or(|hi| *value <= hi)
}

#[test]
fn ranges_enclose_through_underflow_and_overflow() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for shift in [0, -560, -1110, 480].repeat(100) {
        let [long, other] = [(); 2].map(|()| Dyadic::from(i64::arbitrary(random)).mul_pow2(shift));
        assert!(holds(Range::between(&long, &long), &long));
        let [a, b] = [long, other].map(|value| Range { lo: value.to_f64(), hi: value.to_f64() });
        let [x, y] = [a, b].map(|range| Dyadic::from_f64(range.lo).unwrap());
        assert!(holds(a.sub(b), &(&x - &y)) && holds(a.square(), &(&x * &x)));
        assert!(holds(a.scale(0.5), &x.mul_pow2(-1)));
        if let Some(root) = a.sqrt() {
            let [lo, hi] = [root.lo.max(0.0), root.hi].map(|end| Dyadic::from_f64(end).unwrap());
            assert!(&lo * &lo <= x && x <= &hi * &hi);
        }
    }
}

#[test]
fn a_thin_ring_meets_a_point_on_it() {
    let random = &mut Gen::from_size_and_seed(100, 2);
    for dropped in [0, 14].repeat(100) {
        let unit = Dyadic::from(i64::arbitrary(random) >> dropped).abs();
        let [re, im, radius] = [3, 4, 5].map(|side| &unit * &side.into());
        let annulus = Annulus { inner: radius.clone(), outer: radius.clone(), count: 1 };
        let rings = Rings::new(ComplexDyadic::ZERO, Some(&[annulus]));
        let meeting = rings.meeting_box(&ComplexDyadic::new(re, im), &Dyadic::ZERO);
        assert!(matches!(meeting, [ring] if holds(ring.squared, &(&radius * &radius))));
    }
}
