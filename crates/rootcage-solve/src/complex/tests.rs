//! Polynomials built from known roots give those roots back, by every algorithm.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use quickcheck::{Arbitrary, Gen, QuickCheck};
use rootcage_ball::{ComplexBall, Dyadic, Mag, Stop};
use rootcage_poly::eval::Evaluate;
use rootcage_poly::{BallPoly, ExactPoly, FnOracle};

use super::*;
use crate::plan::is_local;

type Root = (Rational, Rational);

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Ccluster, Algorithm::CclusterRadii, Algorithm::RadiiGrid];

/// Roots on dyadic points and thirds, repeated, clustered, and at huge and tiny scales.
#[derive(Clone, Debug)]
struct Roots(Vec<Root>);

impl Arbitrary for Roots {
    fn arbitrary(g: &mut Gen) -> Roots {
        let part = |g: &mut Gen| {
            Rational::from_signeds(i8::arbitrary(g) % 5, *g.choose(&[1, 2, 3]).unwrap())
        };
        let mut roots: Vec<Root> = Vec::new();
        for _ in 0..=u8::arbitrary(g) % 5 {
            let (re, im) = (part(g), if bool::arbitrary(g) { part(g) } else { 0.into() });
            let shift = *g.choose(&[20i64, 70, 300, 1200]).unwrap();
            roots.push(match (u8::arbitrary(g) % 9, roots.last().cloned()) {
                (0, Some(last)) => last,
                (1 | 2, Some(last)) => (last.0 + (re >> shift), last.1 + (im >> shift)),
                (3, _) => (re << shift, im << shift),
                (4, _) => (re >> shift, im >> shift),
                _ => (re, im),
            });
        }
        if bool::arbitrary(g) {
            roots.extend(Vec::from_iter(
                roots.iter().filter(|root| root.1 != 0).map(|(re, im)| (re.clone(), -im)),
            ));
        }
        Roots(roots)
    }
}

fn within(cluster: &Cluster, radius: Mag, root: &Root) -> bool {
    ComplexBall::new(cluster.centre.clone(), radius).contains(&root.0, &root.1)
}

fn verify(roots: &[Root], oracle: &dyn Oracle, request: &Request) {
    let monitor = Monitor::default();
    let outcome = solve(oracle, request, &monitor);
    // Subdivision would mend a broken proposal, and hide it.
    let proposes = request.algorithm == Algorithm::Auto && request.region.is_none();
    assert!(!proposes || !monitor.methods().contains(&"ccluster"), "{roots:?} {request:?}");
    assert_eq!((outcome.stop, outcome.unresolved.len()), (None, 0), "{request:?}");
    let in_box = |(re, im): &Root, halves: u32| {
        request.region.as_ref().is_none_or(|s| {
            (re - &s.re).abs().max((im - &s.im).abs())
                <= &s.width * Rational::from_unsigneds(halves, 2)
        })
    };
    for root in roots {
        let covers =
            outcome.found.iter().filter(|cluster| within(cluster, cluster.radius, root)).count();
        assert!(
            covers <= usize::from(in_box(root, 2)) && covers >= usize::from(in_box(root, 1)),
            "{request:?}"
        );
    }
    for cluster in &outcome.found {
        let held =
            Vec::from_iter(roots.iter().filter(|root| within(cluster, cluster.radius, root)));
        assert_eq!(held.len(), cluster.multiplicity, "{request:?}");
        assert_eq!(
            roots.iter().filter(|root| within(cluster, cluster.clearance, root)).count(),
            held.len(),
            "{request:?}"
        );
        assert!(
            cluster.radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= cluster.clearance,
            "{request:?}"
        );
        assert!(
            cluster.real.is_none_or(|real| held.iter().all(|root| (root.1 == 0) == real)),
            "{request:?}"
        );
        match &request.accuracy {
            Accuracy::Eps(eps) => {
                assert!(Dyadic::from_mag(cluster.radius).unwrap().to_rational() <= *eps)
            }
            Accuracy::Digits(digits) if oracle.exact().is_some() => {
                assert!(
                    cluster.radius * Mag::from_f64(10.0).pow(*digits) <= cluster.centre.mag_down()
                );
                assert!(held.iter().all(|root| *root == held[0]), "{request:?}");
                assert!(!oracle.is_real() || cluster.real.is_some(), "{request:?}");
                assert!(
                    !oracle.is_real()
                        || request.region.is_some()
                        || outcome.found.contains(&cluster.conj())
                );
            }
            Accuracy::Digits(_) => {}
        }
    }
}

#[test]
fn every_algorithm_returns_the_known_roots() {
    fn property(Roots(roots): Roots, level: u8, boxed: bool) {
        let p = ExactPoly::from_roots(&roots);
        let accuracy = match level % 6 {
            level @ 0..3 => Accuracy::Digits([1, 16, 60][usize::from(level)]),
            level => Accuracy::Eps(Rational::from(1) >> [0, 53, 200][usize::from(level - 3)]),
        };
        // Its edges pass through points that roots are drawn from.
        let region = boxed.then(|| Square {
            re: Rational::from_signeds(1, 3),
            im: 1.into(),
            width: 2.into(),
        });
        for algorithm in ALGORITHMS {
            verify(
                &roots,
                &p,
                &Request {
                    accuracy: accuracy.clone(),
                    region: region.clone(),
                    algorithm,
                    start: vec![],
                },
            );
        }
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(120)
        .quickcheck(property as fn(_, _, _));
}

#[test]
fn oracles_get_natural_clusters() {
    fn property(Roots(roots): Roots, eps: bool) {
        let p = ExactPoly::from_roots(&roots);
        let oracle = FnOracle::new(p.degree(), |bits| p.to_balls(bits).coefficients);
        let accuracy =
            if eps { Accuracy::Eps(Rational::from(1) >> 90u32) } else { Accuracy::Digits(25) };
        for algorithm in [Algorithm::Auto, Algorithm::Ccluster] {
            verify(
                &roots,
                &oracle,
                &Request { accuracy: accuracy.clone(), region: None, algorithm, start: vec![] },
            );
        }
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 2))
        .tests(80)
        .quickcheck(property as fn(_, _));
}

#[test]
fn ill_conditioned_roots_need_no_subdivision() {
    let roots =
        Vec::from_iter((1..=90).map(|k| (Rational::from_signeds(k, 3), Rational::from(k / 90))));
    let (p, monitor) = (ExactPoly::from_roots(&roots), Monitor::default());
    let request = Request {
        accuracy: Accuracy::Digits(100),
        region: None,
        algorithm: Algorithm::Auto,
        start: vec![],
    };
    verify(&roots, &p, &request);
    solve(&p, &request, &monitor);
    assert_eq!(monitor.counted(rootcage_ball::Counter::Nodes), 0);
}

#[test]
fn a_stopped_search_leaves_the_roots_unresolved() {
    let (p, monitor) =
        (ExactPoly::from_integers([-50, 0, 1]), Monitor::default().with_precision_limit(200));
    let outcome = solve(
        &p,
        &Request {
            accuracy: Accuracy::Digits(500),
            region: None,
            algorithm: Algorithm::Auto,
            start: vec![],
        },
        &monitor,
    );
    assert_eq!(outcome.stop, Some(Stop::PrecisionLimit));
    assert!(outcome.found.len() == 2 || outcome.unresolved.iter().any(|square| square.width > 15));
}

#[test]
fn the_answer_is_the_same_on_any_number_of_threads() {
    let cases = [("random:1600:20", Algorithm::Auto), ("bernoulli:24", Algorithm::Ccluster)];
    for (name, algorithm) in cases {
        let p = rootcage_poly::families::from_name(name).unwrap();
        let request =
            Request { accuracy: Accuracy::Digits(16), region: None, algorithm, start: vec![] };
        let [one, three] = [1, 3].map(|threads| {
            rootcage_ball::parallel::in_pool(Some(threads), || {
                solve(&p, &request, &Monitor::default())
            })
            .unwrap()
        });
        assert!(one == three && one.found.len() == p.degree(), "{name}");
    }
}

#[test]
fn a_small_box_is_searched_alone_and_a_large_one_among_all_roots() {
    let roots = Vec::from_iter((0..80).map(|k| (Rational::from(k / 8), Rational::from(k % 8))));
    let p = ExactPoly::from_roots(&roots);
    let circle = ExactPoly::from_integers((0..=600).map(|k| i32::from(k % 300 == 0)));
    let square = |width: Rational| Square { re: 1.into(), im: 0.into(), width };
    assert!(is_local(&circle, &square(Rational::from_signeds(1, 500))));
    assert!(!is_local(&circle, &square(3.into())));
    let small = ExactPoly::from_roots(&roots[..20]);
    let narrow = square(Rational::from_signeds(1, 64));
    assert!(is_local(&p, &narrow) && !is_local(&small, &square(2.into())));
    for (roots, p, region) in [(&roots[..], &p, narrow), (&roots[..20], &small, square(2.into()))] {
        // At this eps, only the box keeps the discs narrow.
        let (accuracy, region) = (Accuracy::Eps(100.into()), Some(region));
        verify(roots, p, &Request { accuracy, region, algorithm: Algorithm::Auto, start: vec![] });
    }
}

/// A product of linear factors, which is never multiplied out.
#[derive(Clone)]
struct Product(Vec<ComplexBall>);

impl Oracle for Product {
    fn degree(&self) -> usize {
        self.0.len()
    }

    fn approximate(&self, _: u64) -> BallPoly {
        panic!("the form was multiplied out")
    }

    fn evaluator(&self) -> Option<Box<dyn Evaluate + '_>> {
        Some(Box::new(self.clone()))
    }
}

impl Evaluate for Product {
    fn degree(&self) -> usize {
        self.0.len()
    }

    fn leading(&self) -> ComplexBall {
        ComplexBall::ONE
    }

    fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        _: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        let at = |(point, _): &(&ComplexDyadic, Mag)| {
            let step = |[value, slope]: [ComplexBall; 2], root| {
                let factor = ComplexBall::from((*point).clone()).sub(root, 400);
                [value.mul(&factor, 400), slope.mul(&factor, 400).add(&value, 400)]
            };
            let both = self.0.iter().fold([ComplexBall::ONE, ComplexBall::ZERO], step);
            both.get(order).cloned().unwrap_or(ComplexBall::UNKNOWN)
        };
        Ok(requests.iter().map(at).collect())
    }

    fn slope_size(&mut self, point: &ComplexDyadic, monitor: &Monitor) -> Result<Mag, Stop> {
        Ok(self.sample(1, &[(point, Mag::ONE)], monitor)?[0].mag())
    }
}

#[test]
fn a_form_is_solved_from_its_values_alone() {
    let root = |k: i32| (Rational::from_signeds(k, 7), Rational::from_signeds(k % 3, 5));
    let roots = Vec::from_iter((1..30).map(root));
    let form = Product(roots.iter().map(|(x, y)| ComplexBall::from_rationals(x, y, 400)).collect());
    verify(&roots, &form, &Request::new(Accuracy::Eps(Rational::from(1) >> 200u32)));
}
