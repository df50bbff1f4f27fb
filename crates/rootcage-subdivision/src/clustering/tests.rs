//! What only the engine shows. The facade tests it against known roots.

use malachite::Rational;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic};
use rootcage_poly::{ExactPoly, families};

use super::*;

fn run(poly: &ExactPoly, radii: bool, eps: Mag) -> (Vec<Cluster>, Monitor) {
    let monitor = Monitor::default();
    let outcome = Clustering::new(poly, &|_| eps).with_radii(radii).run(&monitor).unwrap();
    assert_eq!(
        outcome.found.iter().map(|cluster| cluster.multiplicity).sum::<usize>(),
        poly.degree()
    );
    (outcome.found, monitor)
}

#[test]
fn root_radii_leave_at_most_35_percent_of_the_exclusion_tests() {
    for name in ["bernoulli:128", "random:128:128", "grid:6"] {
        let poly = families::from_name(name).unwrap();
        let [plain, guided] = [false, true]
            .map(|radii| run(&poly, radii, Mag::pow2(-53)).1.counted(Counter::ExclusionTests));
        assert!(guided * 100 <= plain * 35, "{name}: {guided} of {plain}");
    }
}

#[test]
fn root_radii_leave_no_test_where_all_roots_are_real_and_apart() {
    let (_, monitor) = run(&families::wilkinson(60), true, Mag::pow2(-53));
    assert_eq!(monitor.counted(Counter::ExclusionTests), 0);
    assert!(monitor.counted(Counter::CountingTests) < 10);
}

#[test]
fn jumps_keep_every_root_of_complex_and_of_real_coefficients() {
    for (seed, is_real) in (1..9i64).flat_map(|seed| [(seed, false), (seed, true)]) {
        let part = |k: i64| Rational::from_signeds(k * k * seed % 41 - 20, 1 + seed % 4);
        let mut roots =
            Vec::from_iter((0..14).map(|k| (part(k), part(k + 17) * Rational::from(k % 3))));
        if is_real {
            let off_line = roots.iter().filter(|(_, im)| *im != 0u32);
            roots.extend(Vec::from_iter(off_line.map(|(re, im)| (re.clone(), -im))));
        }
        let (found, _) = run(&ExactPoly::from_roots(&roots), true, Mag::pow2(-40));
        let roots = KnownRoots(roots);
        for Cluster { centre, radius, clearance, multiplicity, .. } in &found {
            assert_eq!([*radius, *clearance].map(|r| roots.within(centre, r)), [*multiplicity; 2]);
        }
    }
}

#[test]
fn newton_steps_reach_a_triple_root_quadratically() {
    let (found, monitor) = run(
        &ExactPoly::from_integers([-1, 3]).pow(3).mul(&ExactPoly::from_integers([2, 1])),
        false,
        Mag::pow2(-5000),
    );
    assert_eq!(found.len(), 2);
    assert!(monitor.counted(Counter::Nodes) < 100);
}

#[test]
fn known_clusters_are_skipped() {
    let poly = ExactPoly::from_integers([-1, 0, 1]);
    let centre = ComplexDyadic::from(Dyadic::ONE);
    let known = [Cluster {
        centre,
        radius: Mag::pow2(-4),
        clearance: Mag::pow2(-1),
        multiplicity: 1,
        real: None,
    }];
    let found = Clustering::new(&poly, &|_| Mag::pow2(-20))
        .skipping(&known)
        .run(&Monitor::default())
        .unwrap()
        .found;
    let [only] = &found[..] else { panic!("{found:?}") };
    assert!(ComplexBall::new(only.centre.clone(), only.radius).contains(&(-1).into(), &0.into()));
}

#[test]
fn a_cluster_at_the_precision_limit_leaves_the_other_roots_proved() {
    // A fivefold root needs five times the bits of the pair at ±i.
    let poly = ExactPoly::from_integers([-7, 3]).pow(5).mul(&ExactPoly::from_integers([1, 0, 1]));
    let monitor = Monitor::default().with_precision_limit(300);
    let outcome = Clustering::new(&poly, &|_| Mag::pow2(-200)).run(&monitor).unwrap();
    assert_eq!((outcome.stop, outcome.found.len()), (Some(Stop::PrecisionLimit), 2));
    assert_eq!(outcome.found[0], outcome.found[1].conj());
    let [Square { re, width, .. }] = &outcome.unresolved[..] else { panic!("{outcome:?}") };
    assert!((re - width..=re + width).contains(&Rational::from_signeds(7, 3)));
}

#[test]
fn a_stopped_mirrored_search_leaves_both_halves_open() {
    let poly = ExactPoly::from_integers([10, 0, 9]).pow(5);
    let monitor = Monitor::default().with_precision_limit(200);
    let outcome = Clustering::new(&poly, &|_| Mag::pow2(-200)).run(&monitor).unwrap();
    let [above, below] = &outcome.unresolved[..] else { panic!("{outcome:?}") };
    assert!(above.im > 1 && above.im == -&below.im && outcome.found.is_empty());
}

/// Counts by looking at the roots themselves, and gives up wherever a test may.
struct KnownRoots(Vec<(Rational, Rational)>);

impl KnownRoots {
    fn within(&self, centre: &ComplexDyadic, radius: Mag) -> usize {
        let disc = ComplexBall::new(centre.clone(), radius);
        self.0.iter().filter(|(re, im)| disc.contains(re, im)).count()
    }
}

impl DiscTest for KnownRoots {
    type Memory = ();

    fn count(&self, _: &mut (), at: &ComplexDyadic, r: &Dyadic) -> Result<Option<usize>, Stop> {
        let [inner, outer] = [0.95, 1.33].map(|k| self.within(at, r.mag() * Mag::from_f64(k)));
        Ok((inner == outer).then_some(inner))
    }
}

#[test]
fn another_disc_test_gets_the_same_clusters_and_newton_steps() {
    let thirds =
        |(re, im): (i64, i64)| (Rational::from_signeds(re, 3), Rational::from_signeds(im, 3));
    let roots = KnownRoots([(1, 2), (1, 2), (1, 2), (-7, 0), (0, 0), (5, -4)].map(thirds).into());
    let (poly, monitor) = (ExactPoly::from_roots(&roots.0), Monitor::default());
    let outcome = Clustering::new(&poly, &|_| Mag::pow2(-2000)).run_with(&roots, &monitor).unwrap();
    assert_eq!((outcome.stop, outcome.found.len()), (None, 4));
    for Cluster { centre, radius, clearance, multiplicity, .. } in &outcome.found {
        assert!(*radius <= Mag::pow2(-2000));
        assert_eq!([*radius, *clearance].map(|r| roots.within(centre, r)), [*multiplicity; 2]);
    }
    // Pellet's tests count themselves, and bisection alone would take 2000 nodes.
    assert_eq!(monitor.counted(Counter::ExclusionTests), 0);
    assert!(monitor.counted(Counter::Nodes) < 200);
}
