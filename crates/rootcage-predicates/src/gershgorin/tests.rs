//! Certificates from good and bad nodes, against known roots.

use malachite::Rational;
use num_complex::Complex64;
use quickcheck::{Arbitrary, Gen, QuickCheck};
use rootcage_ball::{ComplexBall, ComplexDyadic, DoubleBall, Dyadic, Mag, Monitor};
use rootcage_poly::ExactPoly;
use rootcage_poly::eval::{DoublePoly, Evaluator, Sampler};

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
fn clusters_proved_in_doubles_hold_the_known_roots() {
    fn property(seeds: Vec<(i8, i8, i8, i8)>, accuracy: u8, scale: i8) -> bool {
        let third = |n: i8| Rational::from_signeds(n, 3) << i64::from(scale / 8);
        let roots = Vec::from_iter(seeds.iter().map(|s| (third(s.0), third(s.1 / 16))));
        let miss = 0.5f64.powi(i32::from(accuracy % 60) - i32::from(scale / 8));
        let near = |s: &(i8, i8, i8, i8)| {
            Complex64::new(s.0.into(), (s.1 / 16).into()) / 3.0 * 2f64.powi(i32::from(scale / 8))
                + Complex64::new(s.2.into(), s.3.into()) * miss
        };
        let (nodes, poly) = (
            Vec::from_iter(seeds.iter().map(near)),
            DoublePoly::new(&ExactPoly::from_roots(&roots)),
        );
        let clusters =
            isolate_in_doubles(poly.coefficients().last().unwrap(), &nodes, &poly.values(&nodes));
        clusters.iter().flatten().all(|cluster| is_true(cluster, &roots))
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(9, 11))
        .tests(3000)
        .quickcheck(property as fn(_, _, _) -> bool);
    let (poly, root) =
        (DoublePoly::new(&ExactPoly::from_integers([-2, 0, 1])), Complex64::from(2f64.sqrt()));
    let leading = poly.coefficients().last().unwrap();
    let clusters =
        isolate_in_doubles(leading, &[root, -root], &poly.values(&[root, -root])).unwrap();
    assert!(clusters.iter().all(|cluster| cluster.radius < Mag::pow2(-90)));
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

#[test]
fn differences_and_products_keep_the_lowest_bits_of_nodes() {
    // Neighbours that differ past the 53rd bit, or in a part far below the other.
    let offsets = [(0x1234_5678_9abc_def1, 0, -85), (0, 3, -600), (0, 0x1234_5679, -1090)];
    for (re, im, shift) in offsets {
        let points =
            Vec::from_iter((1..4).map(|k| &point(1, 0, 0) + &point(k * re, k * im, shift)));
        let nodes = Nodes::new(points.clone());
        let products = Products::new(&nodes, &Monitor::default()).unwrap();
        let difference = &points[0] - &points[1];
        let product = &difference * &(&points[0] - &points[2]);
        for (near, exact, bits) in
            [(nodes.difference(0, 1), difference, 48), (products.product(0), product, 46)]
        {
            assert!((&near.to_dyadic().unwrap() - &exact).mag() <= exact.mag().mul_pow2(-bits));
        }
    }
}

#[test]
fn corrections_allow_for_a_leading_coefficient_on_the_rim() {
    let random = &mut Gen::from_size_and_seed(100, 3);
    let mut draw = || point(i64::arbitrary(random) >> 11, i64::arbitrary(random) >> 11, -52);
    let nodes = Nodes::new((0..160).map(|_| draw()).collect());
    let (points, products) = (nodes.points(), Products::new(&nodes, &Monitor::default()).unwrap());
    // The true leading coefficient is 1, and each true value 1 or 2.
    for (excess, blur) in [(1, Mag::ZERO), (1 << 30, Mag::ZERO), (1, Mag::ONE)] {
        let leading = ComplexBall::new(point(1 + excess, 0, 0), Mag::from_f64(excess as f64));
        let values = vec![ComplexBall::new(ComplexDyadic::ONE, blur); points.len()];
        let corrections = Corrections::new(&leading, &values, &products);
        let value = point(if blur.is_zero() { 1 } else { 2 }, 0, 0);
        for (i, node) in points.iter().enumerate() {
            let others = points.iter().filter(|z| *z != node);
            let product = others.fold(ComplexDyadic::ONE, |product, z| &product * &(node - z));
            let miss = &(&corrections.values()[i].to_dyadic().unwrap() * &product) - &value;
            assert!(miss.mag_down() <= corrections.error(i) * product.mag());
            assert!(value.mag() <= corrections.mag(i) * product.mag());
        }
    }
}

#[test]
fn clusters_hold_their_roots_under_a_strong_pull() {
    let (monitor, mut proved) = (Monitor::default(), 0);
    let linear = |z: &ComplexDyadic| ExactPoly::from_roots(&[rational(z)]);
    for (size, own, pull) in
        (1..3).flat_map(|m| (-6..7).flat_map(move |w| (-9..10).map(move |s| (m, w, s))))
    {
        // One or two nodes at 0 with corrections `own / 128`, and eight near 1 with `pull / 128`.
        let members = (0..size).map(|k| (point(k, 0, -12), point(own, 0, -7)));
        let others = (0..8).map(|k| (point(4096 + k, 0, -12), point(pull, 0, -7)));
        let (points, weights): (Vec<_>, Vec<_>) = members.chain(others).unzip();
        let (mut p, mut product) = (ExactPoly::from_integers([1]), ExactPoly::from_integers([1]));
        for (z, weight) in points.iter().zip(&weights) {
            let weight = ExactPoly::from_rationals(&[weight.re.to_rational()], &[]);
            (p, product) = (p.mul(&linear(z)).add(&product.mul(&weight)), product.mul(&linear(z)));
        }
        let (nodes, evaluator) = (Nodes::new(points), Evaluator::new(&p.to_balls(400)));
        let values = Vec::from_iter(nodes.points().iter().map(|z| evaluator.at(z, 400)));
        let products = Products::new(&nodes, &monitor).unwrap();
        let corrections = Corrections::new(&ComplexBall::ONE, &values, &products);
        let groups = Certificate::new(&nodes, &products, &corrections).groups(&monitor).unwrap();
        let at_zero =
            groups.into_iter().filter(|group| group.members == Vec::from_iter(0..size as usize));
        for cluster in at_zero.filter_map(|group| group.cluster) {
            proved += 1;
            // The roots interlace with the members, so p changes sign at each between these points.
            for reach in
                [cluster.radius, cluster.clearance].map(|mag| Dyadic::from_mag(mag).unwrap())
            {
                let ends = [&cluster.centre.re - &reach, &cluster.centre.re + &reach];
                let inner = nodes.points()[..size as usize].iter().map(|z| z.re.clone());
                let mut places = Vec::from_iter(inner.filter(|x| ends[0] < *x && *x < ends[1]));
                places.extend(ends);
                places.sort();
                let signs = places
                    .iter()
                    .map(|x| evaluator.at_real(x, 400).sign().unwrap_or(std::cmp::Ordering::Equal));
                assert!(
                    own == 0 || crate::real::sign_changes(signs) == size as usize,
                    "{size} {own} {pull}"
                );
            }
        }
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn clusters_in_doubles_allow_for_wide_values() {
    // The true values are on the rims of balls about 0, or about themselves for a wide leading one.
    let (nodes, mut proved) = ([0.0, 1.0].map(Complex64::from), 0);
    for (a, b) in (-16..=16).flat_map(|a| (-16..=16).map(move |b| (a, 256 + b))) {
        let roots = [a, b].map(|root| rational(&point(root, 0, -8)));
        let exact = nodes.map(|z| (z - a as f64 / 256.0) * (z - b as f64 / 256.0));
        let blurred = |value: Complex64| DoubleBall::new(Complex64::ZERO, value.re);
        let (one, wide) = (DoubleBall::new(Complex64::ONE, 0.0), DoubleBall::new(4.0.into(), 3.0));
        let sharp = exact.map(|value| DoubleBall::new(value, 0.0));
        for (leading, values) in
            [(one, exact.map(blurred)), (one, [sharp[0], blurred(exact[1])]), (wide, sharp)]
        {
            for cluster in isolate_in_doubles(leading, &nodes, &values).iter().flatten() {
                assert!(is_true(cluster, &roots), "{a} {b}");
                proved += 1;
            }
        }
    }
    assert!(proved > 1000, "{proved}");
}

#[test]
fn corrections_allow_for_a_product_whose_roundings_all_lean_one_way() {
    let others = (0..600).map(|k| point(65536 + k, 0, -16));
    let nodes = Nodes::new([point(127, 0, -60)].into_iter().chain(others).collect());
    let (points, products) = (nodes.points(), Products::new(&nodes, &Monitor::default()).unwrap());
    let corrections = Corrections::new(&ComplexBall::ONE, &[ComplexBall::ONE], &products);
    let product = points[1..].iter().fold(ComplexDyadic::ONE, |all, z| &all * &(&points[0] - z));
    let miss = &(&corrections.values()[0].to_dyadic().unwrap() * &product) - &ComplexDyadic::ONE;
    assert!(miss.mag() <= corrections.error(0) * product.mag_down());
}

#[test]
fn a_cluster_allows_for_the_faint_pull_of_a_settled_node() {
    // The corrections of the first two nodes sum to 2^-27 less than the way to the first root.
    let roots =
        [point(-1, 0, -7), point(1, 0, -61), point((1 << 27) - 1, 0, -27)].map(|z| rational(&z));
    let nodes = Nodes::new(vec![point(0, 0, 0), point(1, 0, -60), point(1, 0, 0)]);
    let (evaluator, monitor) =
        (Evaluator::new(&ExactPoly::from_roots(&roots).to_balls(400)), Monitor::default());
    let values = Vec::from_iter(nodes.points().iter().map(|z| evaluator.at(z, 400)));
    let products = Products::new(&nodes, &monitor).unwrap();
    let corrections = Corrections::new(&ComplexBall::ONE, &values, &products);
    let groups = Certificate::new(&nodes, &products, &corrections).groups(&monitor).unwrap();
    assert!(groups.iter().all(|group| is_true(group.cluster.as_ref().unwrap(), &roots)));
}

#[test]
fn the_clearance_of_a_single_root_allows_for_the_move_of_its_centre() {
    // At the nodes 0 and 1, (x - a)(x - b) has the corrections -ab and (1 - a)(1 - b).
    let prove = |a: f64, b: f64| {
        let correction = (Complex64::from(-a * b).into(), Mag::ZERO);
        let pull = Mag::from_f64((1.0 - a) * (1.0 - b));
        let found = certificate::single_root(&ComplexDyadic::ZERO, correction, pull, Mag::ONE);
        let roots = [a, b].map(|root| (root.try_into().unwrap(), 0.into()));
        found.map(|cluster| is_true(&cluster, &roots))
    };
    assert_eq!(prove(0.25, 31.0 / 32.0), Some(true));
    assert_ne!(prove(63.0 / 128.0, 31.0 / 32.0), Some(false));
}
