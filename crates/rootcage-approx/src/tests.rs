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

/// Finds the roots from `p'/p` alone, starting on a circle. Returns the ratios asked for each root.
fn ratios_to_find(
    roots: &[Complex64],
    ratio: impl Fn(Complex64) -> Complex64,
    monitor: &Monitor,
) -> usize {
    let radius = 2.0 * roots.iter().map(|z| z.norm()).fold(0.0, f64::max);
    let mut points =
        Vec::from_iter((0..roots.len()).map(|k| Complex64::from_polar(radius, k as f64)));
    let mut asked = 0;
    let mut ratios = |batch: &[Complex64]| {
        asked += batch.len();
        Ok(batch.iter().map(|&z| ratio(z)).collect())
    };
    crate::spread_on_ratios(&mut points, &mut ratios, monitor).unwrap();
    crate::aberth_on_ratios(&mut points, &mut ratios, monitor).unwrap();
    for root in roots {
        assert!(points.iter().any(|z| (z - root).l1_norm() < 1e-12 * radius), "{root}");
    }
    asked / roots.len()
}

#[test]
fn ratios_alone_lead_to_the_roots_in_few_sweeps() {
    let monitor = Monitor::default();
    for (count, unit) in [(1, 1.0), (2, 1.0), (7, 1e-100), (300, 1e100)] {
        let line = Vec::from_iter((0..count).map(|k| Complex64::from(f64::from(k * k + 1) * unit)));
        let ratio = |z: Complex64| line.iter().map(|root| (z - root).finv()).sum();
        assert!(ratios_to_find(&line, ratio, &monitor) < if count < 300 { 60 } else { 30 });
    }
    // (x^2 + x)^1000 = 2^-1000, on a lemniscate.
    let on_curve = |k: i32| {
        let value = Complex64::from_polar(0.5, std::f64::consts::TAU * f64::from(k / 2) / 1000.0);
        (value + 0.25).sqrt() * (-1f64).powi(k) - 0.5
    };
    let ratio = |z: Complex64| {
        let log = (2.0 * z * (z + 1.0)).ln() * -1000.0;
        let power = Complex64::new(log.re.min(100.0), log.im).exp();
        1000.0 * (2.0 * z + 1.0) / (z * (z + 1.0)) / (1.0 - power)
    };
    assert!(ratios_to_find(&Vec::from_iter((0..2000).map(on_curve)), ratio, &monitor) < 25);
    assert_eq!(monitor.methods(), ["multipole", "spread"]);
}

#[test]
fn short_steps_go_on_among_close_roots() {
    let roots = Vec::from_iter((0..20).map(|k| Complex64::from(1.0 + f64::from(k) * 1e-11)));
    let mut points = Vec::from_iter((0..20).map(|k| 1.0 + 2e-10 * Complex64::cis(k.into())));
    let ratio = |z: &Complex64| roots.iter().map(|root| (z - root).inv()).sum();
    let mut ratios = |batch: &[Complex64]| Ok(batch.iter().map(ratio).collect());
    crate::aberth_on_ratios(&mut points, &mut ratios, &Monitor::default()).unwrap();
    assert!(roots.iter().all(|root| points.iter().any(|z| (z - root).norm() < 1e-13)));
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
