//! The tree against exact arithmetic, on the shapes that strain it.

use num_complex::Complex64;
use pulp::Arch;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, WideComplex};

use super::product::Product;
use super::*;

pub(super) fn exact(z: Complex64) -> ComplexDyadic {
    ComplexDyadic::from_complex64(z).unwrap()
}

/// A line, a circle, a square, a Cantor dust, 36 decades, clusters far below the last bit of a
/// double, and two heaps on the rims of their cells.
pub(super) fn shapes(count: usize) -> Vec<Nodes> {
    let random = &mut Gen::from_size_and_seed(100, 5);
    let mut draw = || f64::from(u32::arbitrary(random)) / f64::from(u32::MAX) - 0.5;
    let mut shapes = vec![Vec::new(); 7];
    for k in 0..count {
        let (t, noise) = (k as f64 / count as f64, Complex64::new(draw(), draw()));
        let digit =
            |j: usize| Complex64::i().powi((k >> (2 * j)) as i32 & 3) * 0.2f64.powi(j as i32);
        let short = |z: Complex64| exact(z).round_to_unit(WideComplex::from(z).exponent() - 46).0;
        let points = [
            short((3.0 * t).cos().into()),
            short(Complex64::from_polar(1.0, std::f64::consts::TAU * t)),
            short(noise),
            short((0..10).map(digit).sum()),
            short(Complex64::from_polar((120.0 * t).exp2(), k as f64)),
            &exact(Complex64::new(1.0, (k % 3) as f64))
                + &exact(noise).mul_pow2(-30 * (k % 3) as i64).round_to_unit(-95).0,
            short(noise * 1e-6 + [1.0, 2.0, 3.001, 4.001][k % 4]),
        ];
        shapes.iter_mut().zip(points).for_each(|(shape, point)| shape.push(point));
    }
    shapes.into_iter().map(Nodes::new).collect()
}

fn by_tree<K: Sum>(arch: Arch, cloud: &Cloud, wanted: &[usize]) -> Vec<K> {
    cloud.rows_by_tree(arch, wanted, &Monitor::default()).unwrap().unwrap()
}

fn gaps(nodes: &Nodes, i: usize) -> impl Iterator<Item = (usize, ComplexDyadic)> {
    let points = nodes.points();
    (0..points.len()).filter(move |&j| j != i).map(move |j| (j, &points[i] - &points[j]))
}

pub(super) fn check_row(
    nodes: &Nodes,
    i: usize,
    (product, nearest): (WideComplex, Mag),
    error: Mag,
) {
    let truth = gaps(nodes, i).fold(ComplexBall::ONE, |all, (_, gap)| all.mul(&gap.into(), 120));
    let miss = truth.sub(&product.to_dyadic().unwrap().into(), 120).mag();
    assert!(miss <= truth.mag_down() * error && error < Mag::pow2(-28));
    let least = gaps(nodes, i).map(|(_, gap)| gap.mag_down()).min().unwrap();
    assert!(nearest <= least && least <= nearest * Mag::from_f64(3.01));
}

pub(super) fn check_tree(nodes: &Nodes, wanted: &[usize]) {
    assert!(nodes.outliers().is_empty());
    let unit = WideComplex::new(Complex64::ONE, nodes.scale() * (nodes.points().len() as i64 - 1));
    for arch in [Arch::Scalar, Arch::new()] {
        for (&i, row) in wanted.iter().zip(by_tree::<Product>(arch, nodes.cloud(), wanted)) {
            let nearest = Mag::new(row.nearest * (1.0 - 1e-14), nodes.scale());
            check_row(nodes, i, (row.value * unit, nearest), Mag::from_f64(row.far_error));
        }
    }
}

#[test]
fn products_from_the_tree_are_within_their_bound() {
    for nodes in shapes(1000) {
        check_tree(&nodes, &Vec::from_iter((0..1000).step_by(37)));
    }
}

#[test]
fn many_nodes_take_the_tree_and_outliers_still_count() {
    let mut points = shapes(4000).swap_remove(1).points().to_vec();
    points[0] = &points[1] + &ComplexDyadic::ONE.mul_pow2(-500);
    points[2] = points[2].mul_pow2(3000);
    let (nodes, monitor) = (Nodes::new(points), Monitor::default());
    let run = |threads| in_pool(Some(threads), || differences(Arch::new(), &nodes, &monitor));
    let [found, again] = [1, 3].map(|threads| run(threads).unwrap().unwrap());
    assert_eq!((nodes.outliers(), monitor.methods()), (&[0, 2][..], vec!["multipole"]));
    assert!(found.rows == again.rows);
    for i in [0, 1, 2, 3, 1777, 3999] {
        check_row(&nodes, i, found.rows[i], found.error);
    }
}

#[test]
fn near_pairs_and_links_grow_in_step_with_the_points() {
    for nodes in shapes(16_000) {
        let (monitor, mut near) = (Monitor::default(), Cloud::default());
        let tree = Tree::new(Arch::new(), nodes.cloud(), &monitor).unwrap();
        let lists = Lists::new(Arch::new(), &tree, &[Some(0); 16_000], &monitor).unwrap();
        let far = lists.fold(0, |count, _, link| count + tree.cells[link.source].slots().len());
        let mut pairs = 0;
        for &leaf in &lists.leaves {
            lists.gather_near(leaf, &mut near);
            assert_eq!(near.len() + far[leaf], 16_000);
            pairs += near.len() * tree.cells[leaf].slots().len();
        }
        let links: usize = lists.far.iter().map(Vec::len).sum();
        assert!(pairs < 1500 * 16_000 && links < 4 * 16_000, "{pairs} {links}");
    }
}

#[test]
fn sums_from_the_tree_match_those_over_all_pairs() {
    for (nodes, arch) in shapes(900).iter().flat_map(|n| [(n, Arch::Scalar), (n, Arch::new())]) {
        let (plain, wanted) = (nodes.cloud(), Vec::from_iter((0..900).rev().step_by(29)));
        let gap = |i: usize, j: usize| nodes.difference(i, j).to_complex64_scaled(-nodes.scale());
        let charge = |j: usize| Complex64::from_polar(1.0 + (j % 7) as f64, j as f64);
        let offset = |j: usize| gap(j, (j + 12) % 888) * charge(j) / 50.0;
        let mut cloud = plain.clone().charged(charge, true);
        (0..900).for_each(|j| cloud.set_offset(j, offset(j)));
        let heavy = plain.clone().charged(|j| charge(j).norm().into(), false);
        let secular = by_tree::<SecularSums>(arch, &cloud, &wanted);
        let repulsion = by_tree::<Repulsion>(arch, &heavy, &wanted);
        for (k, &i) in wanted.iter().enumerate() {
            let check = |sum: Complex64, error: f64, term: &dyn Fn(usize) -> Complex64| {
                let terms = || (0..900).filter(|&j| j != i).map(term);
                let size: f64 = terms().map(Complex64::norm).sum();
                assert!((terms().sum::<Complex64>() - sum).norm() <= error * size);
            };
            let x = |j: usize| gap(i, j) + offset(i);
            for sums in [secular[k], cloud.row(arch, cloud.point(i))] {
                check(sums.value, 1e-14, &|j| charge(j) / x(j));
                check(sums.slope, 1e-12, &|j| charge(j) / x(j) / x(j));
                check(sums.repulsion, 1e-3, &|j| offset(j) / x(j) / (offset(j) - x(j)));
            }
            if !plain.low.is_used() {
                check(repulsion[k].0, 1e-3, &|j| charge(j).norm() / gap(i, j));
                check(plain.row::<Repulsion>(arch, plain.point(i)).0, 1e-14, &|j| gap(i, j).inv());
            }
        }
    }
}

#[test]
fn cauchy_sums_over_the_roots_of_unity_give_a_log_derivative() {
    let turned = |k: usize, radius: f64| {
        Complex64::from_polar(radius, k as f64 * 1e-3 * std::f64::consts::PI)
    };
    let poles = Vec::from_iter((0..2000).map(|k| turned(k, 1.0)));
    let mut points = Vec::from_iter((0..2000).map(|k| turned(k, 1.001)));
    points.push(1e200.into());
    let monitor = Monitor::default();
    let sums = cauchy_sums(&poles, &[Complex64::ONE; 2000], &points, &monitor).unwrap();
    assert!(sums[2000].value.is_nan() && monitor.methods() == ["multipole"]);
    for (x, sum) in points.iter().zip(&sums[..2000]) {
        assert!((sum.value * x * (1.0 - x.powi(-2000)) - 2000.0).norm() < 1e-8);
    }
}

#[test]
fn neighbours_bound_pulls_and_distances_and_find_chains() {
    for nodes in shapes(400) {
        let mut points = nodes.points().to_vec();
        points[5] = &points[6] + &ComplexDyadic::ONE.mul_pow2(-300);
        let (nodes, monitor) = (Nodes::new(points), Monitor::default());
        let rows = differences(Arch::new(), &nodes, &monitor).unwrap().rows;
        let weights = Vec::from_iter((0..400).map(|j| match j % 4 {
            0 => Mag::ZERO,
            _ => rows[j].1.mul_pow2(-10 - j as i64 % 3),
        }));
        let neighbours = Neighbours::new(&nodes, weights.clone(), &monitor).unwrap();
        for i in (0..390).step_by(31).chain([5, 6]) {
            let members = [i, i + 2];
            let outside = || gaps(&nodes, i).filter(|(j, _)| *j != i + 2);
            let least = outside().map(|(_, gap)| gap.mag_down()).min().unwrap();
            let nearest = neighbours.nearest_outside(i, &members);
            assert!(nearest <= least && least <= nearest * Mag::from_f64(1.0001));
            for inner in [nearest.mul_pow2(-1), nearest.mul_pow2(3)] {
                let beyond = |radius: Mag| {
                    let far = gaps(&nodes, i).filter(|(_, gap)| gap.mag() >= radius);
                    far.map(|(j, gap)| weights[j] / gap.mag_down()).sum::<Mag>()
                };
                let pull = neighbours.pull(i, inner);
                assert!(beyond(inner.mul_pow2(1)) <= pull * Mag::from_f64(1.0 + 1e-12));
                assert!(pull <= beyond(inner * Mag::from_f64(0.99)) * Mag::from_f64(5.0));
            }
        }
        let chosen = Vec::from_iter((0..400).filter(|j| j % 4 != 0));
        let mut labels = Vec::from_iter(0..400);
        for (&i, &j) in chosen.iter().flat_map(|i| chosen.iter().map(move |j| (i, j))) {
            if nodes.difference(i, j).mag() <= (weights[i] + weights[j]) * Mag::from_f64(1111.1) {
                let (old, new) = (labels[i], labels[j]);
                labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
            }
        }
        let chains = neighbours.chains(&chosen, 1111.1, &monitor).unwrap();
        assert!(chains.concat().len() == chosen.len() && chains.len() < chosen.len());
        for chain in chains {
            assert_eq!(chain, Vec::from_iter((0..400).filter(|&j| labels[j] == labels[chain[0]])));
        }
    }
}
