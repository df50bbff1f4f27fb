//! Clusters of crowded known roots, where each margin of the engine is needed.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic};
use rootcage_poly::ExactPoly;

use super::*;

type Root = (Rational, Rational);

fn holds(cluster: &Cluster, reach: Mag, (re, im): &Root) -> bool {
    ComplexBall::new(cluster.centre.clone(), reach).contains(re, im)
}

#[test]
fn clusters_of_crowded_roots_are_natural_and_miss_none() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for (round, radii) in
        [false, true].into_iter().flat_map(|radii| (0..400).map(move |round| (round, radii)))
    {
        let mut part = |bits: u8| {
            Rational::from_signeds(i8::arbitrary(random), 101) >> (u8::arbitrary(random) % bits)
        };
        let mut roots: Vec<Root> = vec![(part(1), part(6))];
        for k in 0..round % 4 {
            roots.push((&roots[k].0 + part(9), &roots[k].1 + part(9)));
        }
        if round % 7 < 3 {
            roots.extend(roots.clone());
        }
        if round % 3 == 0 {
            roots.extend(Vec::from_iter(roots.iter().map(|(re, im)| (re.clone(), -im))));
        }
        let (re, im) = (&roots[0].0 + part(5), &roots[0].1 + part(5));
        let square = Square { re, im, width: part(4).abs() + Rational::from_signeds(1, 99) };
        let region = (round % 5 < 2).then_some(&square);
        let (poly, eps) = (ExactPoly::from_roots(&roots), Mag::pow2(-(round as i64 % 11)));
        let outcome = Clustering::new(&poly, &|_| eps)
            .within(region)
            .with_radii(radii)
            .run(&Monitor::default());
        let found = outcome.unwrap().found;
        for cluster in &found {
            assert!(cluster.radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= cluster.clearance);
            for reach in [cluster.radius, cluster.clearance] {
                let inside = roots.iter().filter(|root| holds(cluster, reach, root));
                assert_eq!(inside.count(), cluster.multiplicity, "round {round}");
            }
        }
        for root in &roots {
            let covers = found.iter().filter(|c| holds(c, c.radius, root)).count();
            let offset = (&root.0 - &square.re).abs().max((&root.1 - &square.im).abs());
            let within = |halvings: u32| region.is_none() || offset <= &square.width >> halvings;
            assert!(
                usize::from(within(1)) <= covers && covers <= usize::from(within(0)),
                "round {round}"
            );
        }
    }
}

#[test]
fn a_root_just_past_a_known_clearance_is_found() {
    let known = Cluster {
        centre: ComplexDyadic::ZERO,
        radius: Mag::pow2(-4),
        clearance: Mag::from_f64(1.29),
        multiplicity: 1,
        real: None,
    };
    let (poly, known) = (ExactPoly::from_integers([0, -13, 10]), [known]);
    let search = Clustering::new(&poly, &|_| Mag::pow2(-20)).skipping(&known);
    assert_eq!(search.run(&Monitor::default()).unwrap().found.len(), 1);
}

#[test]
fn a_rounded_box_holds_the_one_asked_for() {
    for n in 1..40 {
        let [re, im, width] = [7, -11, 13].map(|d| Rational::from_signeds(n, d));
        let (rect, half) = (
            Rect::around_square(&Square { re: re.clone(), im, width: width.clone() }),
            width >> 1u32,
        );
        let [low, high] = [&rect.low.re, &rect.high.re].map(Dyadic::to_rational);
        assert!(low <= &re - &half && re + half <= high);
    }
}
