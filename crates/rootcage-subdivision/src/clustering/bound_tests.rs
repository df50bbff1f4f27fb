//! Clusters of crowded known roots, where each margin of the engine is needed.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic};
use rootcage_poly::ExactPoly;

use super::annuli::Layout;
use super::component::Isolation;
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

#[test]
fn a_clearance_allows_for_the_way_from_where_it_was_proved() {
    // The roots are 1 and 2.01, and only the first is within 2 of 0.
    let (poly, monitor) = (ExactPoly::from_integers([201, -301, 100]), Monitor::default());
    let steps = Steps {
        search: &Clustering::new(&poly, &|_| Mag::ONE),
        test: &Pellet::new(&poly, &monitor),
        filter: None,
        known: Vec::new(),
        searched: Rect::around_origin(3),
        mirrored: false,
        monitor: &monitor,
    };
    let isolation = Some(Isolation { centre: ComplexDyadic::ZERO, radius: Mag::pow2(1), count: 1 });
    let component =
        Component { isolation, ..Component::single(ComplexDyadic::ONE, Dyadic::pow2(-3)) };
    let Ok(Next::Finished(cluster)) = steps.advance(&component, |_| true) else { panic!() };
    assert!(!holds(&cluster, cluster.clearance, &(Rational::from_signeds(201, 100), 0.into())));
}

/// The bounds of the boxes to which the annuli narrow a box of width 64 about 0.
fn jump(roots: &[Root], is_symmetric: bool) -> Option<Rect> {
    let filter = BoxFilter::new(&ExactPoly::from_roots(roots), &Monitor::default()).unwrap();
    let component = Component::<()>::single(ComplexDyadic::ZERO, 64.into());
    match annuli::layout(&filter, &component, is_symmetric) {
        Layout::Narrow(child) => Some(child.bounds),
        _ => None,
    }
}

#[test]
fn a_jump_loses_no_crossing_and_keeps_the_symmetry() {
    let real = |k: i64| (Rational::from_signeds(k, 1024), 0.into());
    let crowd = Vec::from_iter((1024..1044).chain([20_000]).map(real));
    assert!(jump(&crowd[..9], false).is_some() && jump(&crowd, false).is_none());
    let bounds = jump(&[(1.into(), Rational::from_signeds(1, 2))], true).unwrap();
    assert_eq!(bounds.low.im, -&bounds.high.im);
}

#[test]
fn finer_boxes_stay_inside_their_component() {
    let component = Component::<()>::single(ComplexDyadic::ZERO, 2.into());
    let corner = Rect::around(&component.bounds.high, &Dyadic::pow2(-4));
    assert!(component.bounds.contains(&component.refined(&corner, 3, &()).unwrap().bounds));
}
