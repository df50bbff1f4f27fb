//! Exact roots against the kernels' claims, at the ends of the range of doubles and of what a pair
//! of doubles may stand for.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use num_complex::Complex64;
use pulp::Scalar;
use rootcage_ball::lanes::{ComplexLanes, Lanes};
use rootcage_ball::scale_by_power_of_two as scaled;

use super::tests::lanes;
use super::*;

fn exact(value: f64) -> Rational {
    value.try_into().unwrap()
}

fn sum(high: Lanes<Scalar>, low: Lanes<Scalar>) -> Rational {
    exact(high.1) + exact(low.1)
}

/// Whether the step from `x` proves an interval, which must then hold one of `roots`.
fn encloses(row: &[f64], x: f64, roots: &[Rational]) -> bool {
    let high = Vec::from_iter(row.iter().copied().map(lanes));
    let found = simple_root(&high, &[lanes(0.0); 9], lanes(x));
    let is_near = |root: &Rational| (sum(found.high, found.low) - root).abs() < found.radius.1;
    assert!(!found.proved.any() || roots.iter().any(is_near), "{row:?} at {x}");
    found.proved.any()
}

/// Whether a few rounds from `nodes` prove discs. Each that does must keep all its promises.
fn isolates<C: Into<Complex64> + Copy>(
    row: &[C],
    scale: f64,
    nodes: &[C],
    roots: &[[Rational; 2]],
) -> bool {
    let spread = |values: &[C]| -> Vec<ComplexLanes<Scalar>> {
        values.iter().map(|&z| ComplexLanes::splat(Scalar, z.into())).collect()
    };
    let (mut proof, mut nodes) = (Discs::<Scalar, 5>::new(Scalar), spread(nodes));
    proof.load(&spread(row), &[ComplexLanes::zero(Scalar); 5], lanes(scale));
    let round = |_: &usize| {
        let is_proved = proof.prove(&mut nodes, 1.0).any();
        for disc in proof.discs().iter().take(roots.len()).filter(|_| is_proved) {
            let (x, y) = (sum(disc.high.re, disc.low.re), sum(disc.high.im, disc.low.im));
            for reach in [disc.radius, disc.clearance].map(|reach| exact(reach.1).pow(2u64)) {
                let held =
                    roots.iter().filter(|[a, b]| (a - &x).pow(2u64) + (b - &y).pow(2u64) <= reach);
                assert_eq!(held.count(), 1, "{roots:?}");
            }
            assert!(64.0 * (disc.radius.1 + disc.low.lane(0).norm()) < disc.clearance.1);
        }
        is_proved
    };
    (0..4).filter(round).count() > 0
}

fn real(root: Rational) -> [Rational; 2] {
    [root, 0.into()]
}

#[test]
fn a_proof_holds_for_all_that_the_coefficients_stand_for() {
    let root = exact(1.0) + exact(32.0 * U * U);
    assert!(encloses(&[-1.0, 1.0], 1.0, std::slice::from_ref(&root)));
    assert!(isolates(&[-1.0, 1.0], 1.0, &[1.0], &[real(root)]));
    // With their low parts, these may be x - 1.
    let high = [-1f64.next_up(), 1f64.next_down()].map(lanes);
    assert!(!descartes::<Scalar, 2>(&high, lanes(0.0), lanes(1.0)).no_root.any());
}

#[test]
fn far_nodes_prove_only_what_is_true() {
    assert!(isolates(&[-1.0, 3.0], 1.0, &[1000.1], &[real(exact(1.0) / exact(3.0))]));
    for miss in [-0.11, -0.08, 0.08, 0.11] {
        let roots = [real(exact(1.0)), real(exact(-1.0))];
        assert!(isolates(&[-1.0, 0.0, 1.0], 1.0, &[1.000_001, miss - 1.0], &roots));
    }
    assert!(!encloses(&[1.0, 0.0, 1.0], 1.0, &[]));
}

#[test]
fn underflow_proves_nothing_false() {
    // (3x - 100)(3x - 200), in subnormal numbers.
    let (row, third) = ([2e4, -900.0, 9.0].map(|c| scaled(c, -1074)), exact(1.0) / exact(3.0));
    for step in 1..40 {
        encloses(&row, 100.0 / 3.0 - f64::from(step) / 999.0, &[&third * exact(100.0)]);
    }
    // Underflow makes this x^2 - 1100 negative at 33.2.
    let row = [-1100.0, 0.0, 1.0].map(|c| lanes(scaled(c, -1074)));
    assert!(!descartes::<Scalar, 3>(&row, lanes(33.2), lanes(f64::INFINITY)).one_root.any());
    // The low part of this root is subnormal.
    let (row, tiny) = ([-scaled(1.0, -100), scaled(3.0, 900)], scaled(1.0, -1000));
    encloses(&row, tiny / 3.0, &[&third >> 1000u32]);
    isolates(&row, tiny, &[0.3], &[real(third >> 1000u32)]);
    // Scaling leaves 14 bits of this leading coefficient.
    let row = [-scaled(1.0, 592), 0.0, 0.0, 0.0, scaled(3f64.powi(20), -500)].map(Complex64::from);
    let (size, turns) = (scaled(1.0, 273), [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]);
    let roots = turns.map(|(re, im)| [re, im].map(|part| exact(part * size) / exact(243.0)));
    isolates(&row, 1.0, &turns.map(|(re, im)| Complex64::new(re, im) * size / 243.0), &roots);
}

#[test]
fn overflow_proves_nothing_false() {
    // The slope overflows, and the value does not.
    assert!(!encloses(&[1.0, 0.0, 1.7e308], 0.9, &[]));
    // The distance between these roots is no double.
    let row = [Complex64::new(0.0, -scaled(225.0, 1016)), 0.0.into(), scaled(1.0, -1025).into()];
    let (scale, node) = (scaled(1.0, 1023), Complex64::new(1.875, 1.875));
    let roots = [1.875, -1.875].map(|part| [exact(part * scale), exact(part * scale)]);
    assert!(isolates(&row, scale, &[node, -node], &roots));
}
