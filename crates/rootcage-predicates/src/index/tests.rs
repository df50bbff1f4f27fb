use quickcheck::{Arbitrary, Gen};
use rootcage_ball::Dyadic;

use super::*;

fn disc(centre: ComplexDyadic, radius: Mag, multiplicity: usize) -> Cluster {
    Cluster { centre, radius, clearance: radius.mul_pow2(2), multiplicity, real: None }
}

#[test]
fn no_near_disc_is_missed_at_any_scale() {
    for seed in 0..12 {
        let mut source = Gen::from_size_and_seed(100, seed);
        let mut draw = || i64::from(i8::arbitrary(&mut source));
        let mut discs = vec![disc(ComplexDyadic::ONE, Mag::ZERO, 1)];
        for _ in 0..120 {
            let scale = draw() * [0, 1, 12][seed as usize % 3];
            let step = ComplexDyadic::new(draw().into(), draw().into()).mul_pow2(scale);
            let from = &discs[draw().unsigned_abs() as usize % discs.len()].centre;
            let centre = if draw() > 0 { from + &step } else { step };
            discs.push(disc(centre, Mag::new(draw() as f64, scale - 3), 1));
        }
        let index = Index::new(&discs);
        for from in &discs {
            let mut seen = vec![false; discs.len()];
            index.near(&from.centre, from.radius, |k| {
                seen[k] = true;
                from.radius
            });
            for (other, seen) in discs.iter().zip(seen) {
                let [a, b] = [from, other].map(|c| Dyadic::from_mag(c.radius).unwrap());
                let reach = &a + &b;
                assert!(seen || (&from.centre - &other.centre).norm_sqr() > &reach * &reach);
            }
        }
    }
}

#[test]
fn a_search_looks_at_few_discs() {
    let point = |k: i64| ComplexDyadic::new((k % 100).into(), (k / 100).into()).mul_pow2(5000);
    let discs: Vec<Cluster> = (0..10_000).map(|k| disc(point(k), Mag::ONE, 1)).collect();
    let (mut visits, mut least) = (0, Mag::INFINITY);
    Index::new(&discs).near(&point(5050), least, |k| {
        visits += 1;
        if k != 5050 {
            least = least.min((&point(5050) - &discs[k].centre).mag());
        }
        least
    });
    assert_eq!(least, Mag::pow2(5000));
    assert!(visits < 30, "{visits}");
}

#[test]
fn of_discs_that_meet_the_one_with_most_roots_or_the_narrowest_stays() {
    let at =
        |re: i64, radius: f64, count| disc(Dyadic::from(re).into(), Mag::from_f64(radius), count);
    let given = [
        at(0, 2.0, 1),
        at(1, 1.0, 1),
        at(1, 1.0, 1),
        at(99, 0.1, 1),
        at(100, 2.0, 2),
        at(50, 0.0, 1),
    ];
    assert_eq!(distinct(given.to_vec()), [1, 4, 5].map(|k| given[k].clone()));
}

#[test]
fn rectangles_hold_their_discs_and_gaps_round_down() {
    let source = &mut Gen::from_size_and_seed(100, 1);
    let mut draw = |shift: i64| Dyadic::new((u64::arbitrary(source) | 1 << 63).into(), shift - 64);
    let exact = |x: f64| Dyadic::from_f64(x).unwrap();
    // The radius cancels the centre, or dwarfs it.
    for (scale, excess) in [(0, 0), (0, 30), (-537, 0)].repeat(100) {
        let centre = ComplexDyadic::new(draw(scale), -draw(scale));
        let radius = draw(scale + excess).mag();
        let (Bounds(sides), reach) =
            (Bounds::around(&centre, radius, 0), Dyadic::from_mag(radius).unwrap());
        for (part, [least, most]) in [&centre.re, &centre.im].into_iter().zip(sides) {
            assert!(exact(least) <= part - &reach && part + &reach <= exact(most));
        }
        let [x, y] = [&centre.re, &centre.im].map(Dyadic::to_f64);
        let gap = exact(Bounds([[x; 2], [y; 2]]).gap(&Bounds([[0.0; 2]; 2])).max(0.0));
        assert!(&gap * &gap <= ComplexDyadic::new(exact(x), exact(y)).norm_sqr());
    }
}

#[test]
fn the_gap_ends_just_short_of_the_nearest_disc_that_counts() {
    let discs = [2, 5, 9].map(|re| disc(Dyadic::from(re).into(), Mag::ONE, 1));
    let gap = Index::new(&discs).gap(&discs, &ComplexDyadic::ZERO, Mag::INFINITY, |k| k > 0);
    assert!((3.999..4.0).contains(&gap.to_f64()));
}
