//! The iterations reach known roots, on the SIMD and the scalar path.

use malachite::Rational;
use num_complex::Complex64;
use pulp::Arch;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, WideComplex};
use rootcage_poly::eval::{Evaluator, Sampler};
use rootcage_poly::{ExactPoly, NewtonPolygon};
use rootcage_predicates::Cluster;
use rootcage_predicates::gershgorin::{Corrections, Nodes, Products};

use crate::aberth::aberth_on;
use crate::secular::secular_round_on;
use crate::start::{on_circles, snap};

fn finds(roots: &[(i8, i8)], points: &[WideComplex]) -> bool {
    let near = |&(re, im): &(i8, i8)| {
        points.iter().any(|z| {
            (z.to_complex64_scaled(0) - Complex64::new(re.into(), im.into())).norm() < 1e-6
        })
    };
    points.len() == roots.len() && roots.iter().all(near)
}

#[test]
fn both_iterations_find_separated_roots() {
    fn property(mut roots: Vec<(i8, i8)>) -> bool {
        roots = roots.into_iter().map(|(re, im)| ((re / 16) | 1, im / 16)).collect();
        roots.sort_unstable();
        roots.dedup();
        let balls = ExactPoly::from_roots(&Vec::from_iter(
            roots.iter().map(|&(re, im)| (re.into(), im.into())),
        ))
        .to_balls(200);
        let (evaluator, monitor) = (Evaluator::new(&balls), Monitor::default());
        [Arch::Scalar, Arch::new()].into_iter().all(|arch| {
            let mut points = Vec::from_iter(
                on_circles(&NewtonPolygon::new(&balls.mags())).into_iter().map(snap),
            );
            for _ in 0..3 {
                let nodes = Nodes::new(points);
                let values = Vec::from_iter(nodes.points().iter().map(|z| evaluator.at(z, 200)));
                let products = Products::new(&nodes, &monitor).unwrap();
                let corrections =
                    Corrections::new(balls.coefficients.last().unwrap(), &values, &products);
                points = secular_round_on(arch, &nodes, &products, corrections.values(), &monitor)
                    .unwrap();
            }
            finds(&roots, &aberth_on(arch, &balls, &monitor).unwrap())
                && finds(&roots, &Vec::from_iter(points.iter().map(WideComplex::from_dyadic)))
        })
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(14, 3))
        .tests(200)
        .quickcheck(property as fn(_) -> bool);
}

#[test]
fn aberth_finds_roots_whose_sizes_pass_the_range_of_doubles() {
    let exact: Vec<(Rational, Rational)> = [-3000, 0, 70, 5000]
        .into_iter()
        .flat_map(|shift| [(1, 0), (-3, 2), (5, -7)].map(|(re, im)| (re, im, shift)))
        .map(|(re, im, shift)| (Rational::from(re) << shift, Rational::from(im) << shift))
        .collect();
    let balls = ExactPoly::from_roots(&exact).to_balls(64);
    for arch in [Arch::Scalar, Arch::new()] {
        let points = aberth_on(arch, &balls, &Monitor::default()).unwrap();
        assert_eq!(points.len(), exact.len());
        for (re, im) in &exact {
            let [re, im] = [re, im].map(|part| Dyadic::from_rational(part, 64).0);
            let root = WideComplex::from_dyadic(&ComplexDyadic::new(re, im));
            assert!(points.iter().any(|&z| (z - root).mag() < root.mag().mul_pow2(-45)));
        }
    }
}

#[test]
fn a_restart_lands_on_the_scale_of_the_cluster() {
    let third = Rational::from_signeds(1, 3);
    let gap = Rational::from(1) >> 500u32;
    let p = ExactPoly::from_roots(
        &[&third + &gap, &third - &gap, Rational::from(9)].map(|re| (re, Rational::from(0))),
    );
    let centre = ComplexDyadic::from_complex64(Complex64::new(0.3333, 0.0001)).unwrap();
    let cluster = Cluster {
        centre,
        radius: Mag::pow2(-10),
        clearance: Mag::ONE,
        multiplicity: 2,
        real: None,
    };
    let monitor = Monitor::default();
    let nodes = crate::restart(
        &cluster,
        Mag::pow2(3),
        Mag::ZERO,
        &mut Sampler::new(&p, &monitor).unwrap(),
        &monitor,
    )
    .unwrap()
    .unwrap();
    assert!(((&nodes[0] - &nodes[1]).mag().log2() + 499.0).abs() < 2.0);
}
