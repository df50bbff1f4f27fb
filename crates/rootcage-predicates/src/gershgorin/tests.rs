//! Certificates from good and bad nodes, against known roots.

use malachite::Rational;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor};
use rootcage_poly::ExactPoly;
use rootcage_poly::eval::{Evaluator, Sampler};

use super::*;
use crate::Cluster;
use crate::newton::newton_steps;

fn point(re: i64, im: i64, shift: i64) -> ComplexDyadic {
    ComplexDyadic::new(Dyadic::from(re), Dyadic::from(im)).mul_pow2(shift)
}

fn rational(z: &ComplexDyadic) -> (Rational, Rational) {
    (z.re.to_rational(), z.im.to_rational())
}

fn is_true(cluster: &Cluster, roots: &[(Rational, Rational)]) -> bool {
    [cluster.radius, cluster.clearance].iter().all(|&radius| {
        let disc = ComplexBall::new(cluster.centre.clone(), radius);
        roots.iter().filter(|(re, im)| disc.contains(re, im)).count() == cluster.multiplicity
    })
}

/// The known roots, and the clusters proved from nodes that miss them by about `2^-accuracy`.
fn prove(
    seeds: &[(i8, i8, i8, i8)],
    accuracy: u8,
    bits: u64,
) -> (Vec<(Rational, Rational)>, Vec<Cluster>) {
    let exact = Vec::from_iter(
        seeds
            .iter()
            .map(|s| point((s.0 % 4).into(), (s.1 % 3).into(), if s.2 > 110 { 300 } else { 0 })),
    );
    let roots = Vec::from_iter(exact.iter().map(rational));
    let near = exact
        .iter()
        .zip(seeds)
        .map(|(z, s)| z + &point(s.2.into(), s.3.into(), -7 - i64::from(accuracy % 70)));
    let (nodes, monitor) = (Nodes::new(near.collect()), Monitor::default());
    let balls = ExactPoly::from_roots(&roots)
        .mul(&ExactPoly::from_rationals(&[Rational::from_signeds(1, 3)], &[]))
        .to_balls(bits);
    let evaluator = Evaluator::new(&balls);
    let values = Vec::from_iter(nodes.points().iter().map(|z| evaluator.at(z, bits)));
    let products = Products::new(&nodes, &monitor).unwrap();
    let corrections = Corrections::new(balls.coefficients.last().unwrap(), &values, &products);
    let groups = Certificate::new(&nodes, &products, &corrections).groups(&monitor).unwrap();
    (roots, groups.into_iter().filter_map(|group| group.cluster).collect())
}

#[test]
fn proved_clusters_hold_the_known_roots() {
    fn property(seeds: Vec<(i8, i8, i8, i8)>, accuracy: u8, bits: u8) -> bool {
        let (roots, clusters) = prove(&seeds, accuracy, 2 + u64::from(bits));
        clusters.iter().all(|cluster| is_true(cluster, &roots))
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(9, 1))
        .tests(4000)
        .quickcheck(property as fn(_, _, _) -> bool);
}

#[test]
fn good_nodes_prove_everything_and_newton_doubles_the_digits() {
    let (roots, clusters) =
        prove(&[(1, 0, 5, 7), (1, 0, -9, 2), (2, 1, 3, 3), (-3, 2, 8, -1)], 30, 300);
    assert_eq!(Vec::from_iter(clusters.iter().map(|c| c.multiplicity)), [1, 1, 2]);
    let (p, monitor) = (ExactPoly::from_roots(&roots), Monitor::default());
    let mut simple = clusters[..2].to_vec();
    newton_steps(
        &mut simple,
        &|_| Mag::pow2(-2000),
        &mut Sampler::new(&p, &monitor).unwrap(),
        &monitor,
    )
    .unwrap();
    assert!(
        simple.iter().all(|cluster| is_true(cluster, &roots) && cluster.radius <= Mag::pow2(-2000))
    );
}

#[test]
fn products_match_exact_ones_on_the_simd_and_the_scalar_path() {
    fn property(seeds: Vec<(i64, i64, i8)>) -> bool {
        let nodes = Nodes::new(
            seeds.iter().map(|&(re, im, shift)| point(re >> 11, im >> 11, shift.into())).collect(),
        );
        let points = nodes.points();
        [pulp::Arch::Scalar, pulp::Arch::new()].iter().all(|&arch| {
            let products = Products::on(arch, &nodes, &Monitor::default()).unwrap();
            (0..points.len()).all(|i| {
                let factors = || points.iter().filter(|z| **z != points[i]).map(|z| &points[i] - z);
                let exact =
                    factors().fold(ComplexDyadic::ONE, |product, factor| &product * &factor);
                let error = (&exact - &products.product(i).to_dyadic().unwrap()).mag();
                error <= exact.mag() * Mag::new(points.len() as f64 + 8.0, -47)
                    && factors().all(|d| products.nearest(i) <= d.mag_down())
            })
        })
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(70, 2))
        .tests(30)
        .quickcheck(property as fn(_) -> bool);
}
