//! Error terms and guards that evenly spread points do not reach.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag};

use super::series::{Charges, Series};
use super::tests::{check_row, check_tree, exact, shapes};
use super::*;

fn on_a_line(places: impl Iterator<Item = f64>) -> Nodes {
    Nodes::new(places.map(|x| exact(x.into())).collect())
}

#[test]
fn a_product_allows_for_roundings_that_all_lean_one_way() {
    let others = (0..600).map(|k| 1.0 + f64::from(k) / 65536.0);
    let nodes = on_a_line([127.0 * 0.5f64.powi(60)].into_iter().chain(others));
    let found = differences(Arch::new(), &nodes, &Monitor::default()).unwrap();
    check_row(&nodes, 0, found.rows[0], found.error);
}

#[test]
fn the_nearest_point_may_be_in_a_far_cell() {
    // The first two share a leaf, and the third has its own. The heap is far from both leaves.
    let heap = (0..70).map(|k| -1.125 - f64::from(k) / 4096.0);
    check_tree(&on_a_line([0.0, 2.0, -2.5].into_iter().chain(heap)), &[0, 1, 2, 3]);
}

#[test]
fn short_series_allow_for_the_terms_they_leave_out() {
    let (nodes, monitor) = (shapes(1000).swap_remove(1), Monitor::default());
    let tree = Tree::new(Arch::new(), nodes.cloud(), &monitor).unwrap();
    let lists = Lists::new(Arch::new(), &tree, &[Some(0); 1000], &monitor).unwrap();
    let series = Series::new(&lists, Charges::Ones, 8).unwrap();
    for &leaf in &lists.leaves {
        let at = tree.cells[leaf].anchor;
        let logarithms = tree.lineage(leaf).flat_map(|cell| &lists.far[cell]).flat_map(|link| {
            let slots = tree.cells[link.source].slots();
            slots.map(|slot| (at.minus(tree.sorted.point(slot)) / link.gap).ln())
        });
        let miss = series.at(&Leaf::new(&lists, leaf, &[at]))[0] - logarithms.sum::<Complex64>();
        assert!(miss.norm() <= 1000.0 * Series::error(&lists, 8));
    }
}

#[test]
fn cells_hold_their_points_exactly() {
    // Each of the outer points has a cell of its own.
    let places = (0..100).map(|k| Complex64::from_polar(3f64.powi(k - 50), k.into()));
    let tree = Tree::new(Arch::new(), &Cloud::new(places), &Monitor::default()).unwrap();
    let place = |slot: usize| exact(tree.sorted.place(slot));
    let square = |length: f64| exact(length.max(0.0).into()).norm_sqr();
    for cell in &tree.cells {
        let centre = &exact(cell.anchor.high) + &exact(cell.shift);
        assert!(cell.slots().all(|k| (&place(k) - &centre).norm_sqr() <= square(cell.radius)));
        for from in (0..100).step_by(9) {
            let least = square(cell.distance_down(tree.sorted.point(from)));
            assert!(cell.slots().all(|k| least <= (&place(k) - &place(from)).norm_sqr()));
        }
    }
}

#[test]
fn differences_of_long_and_of_repeated_nodes_keep_their_bits() {
    let third = Dyadic::from_rational(&Rational::from_signeds(1, 3), 200).0;
    let long = [0, 2, 10, 60, 100].map(|cancelled| &third + &third.mul_pow2(-cancelled));
    let wide = [-90, -91].map(|low| &(&Dyadic::pow2(100) + &Dyadic::pow2(30)) + &Dyadic::pow2(low));
    let points = long.into_iter().chain(wide).chain([Dyadic::ONE, Dyadic::ONE, third]);
    let nodes = Nodes::new(points.map(ComplexDyadic::from).collect());
    for (i, j) in (0..nodes.points().len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let truth = &nodes.points()[i] - &nodes.points()[j];
        let miss = &nodes.difference(i, j).to_dyadic().unwrap() - &truth;
        assert!(miss.mag() < truth.mag_down().mul_pow2(-48), "{i} {j}");
    }
}

#[test]
fn a_pull_is_rounded_up_even_where_it_underflows() {
    let nodes = on_a_line((1..20).map(|k| f64::from(k * k)).chain([1e30]));
    let rational = |mag: Mag| Dyadic::from_mag(mag).unwrap().to_rational();
    for weight in [Mag::new(0.7, -9), Mag::pow2(-1050)] {
        let neighbours = Neighbours::new(&nodes, vec![weight; 20], &Monitor::default()).unwrap();
        for (i, node) in nodes.points().iter().enumerate() {
            let others = nodes.points().iter().filter(|z| *z != node);
            let shares = others.map(|z| rational(weight) / (z - node).re.to_rational().abs());
            assert!(shares.sum::<Rational>() <= rational(neighbours.pull(i, Mag::ONE)));
        }
    }
}
