use rootcage_poly::ExactPoly;

use super::*;

fn from_roots(roots: &[ComplexDyadic]) -> ExactPoly {
    let parts = |root: &ComplexDyadic| (root.re.to_rational(), root.im.to_rational());
    ExactPoly::from_roots(&roots.iter().map(parts).collect::<Vec<_>>())
}

/// For each proposal, the number of roots in its disc and its multiplicity.
fn counts(roots: &[ComplexDyadic], seed: u64) -> Vec<(usize, usize)> {
    let (poly, monitor) = (from_roots(roots), Monitor::default());
    let width = default_width(&poly, &monitor).unwrap();
    let count = |node: &Proposal| {
        let inside = roots.iter().filter(|root| (*root - &node.centre).mag() <= node.radius);
        (inside.count(), node.multiplicity)
    };
    let mut counts: Vec<_> =
        propose(&poly, width, seed, &monitor).unwrap().iter().map(count).collect();
    counts.sort();
    counts
}

#[test]
fn all_of_32_separated_roots_are_found_for_95_of_100_seeds() {
    let succeeds = |&seed: &u64| -> bool {
        let mut draws = Draws::new(seed);
        let mut roots: Vec<ComplexDyadic> = Vec::new();
        while roots.len() < 32 {
            let root = ComplexDyadic::new(draws.integer(10).into(), draws.integer(10).into());
            if roots.iter().all(|other| (other - &root).mag() > Mag::pow2(5)) {
                roots.push(root);
            }
        }
        let counts = counts(&roots, seed);
        counts.len() == 32 && counts.iter().all(|&(inside, _)| inside == 1)
    };
    let successes = Vec::from_iter(0..100u64).into_par_iter().filter(succeeds).count();
    assert!(successes >= 95, "{successes}");
}

#[test]
fn multiple_roots_share_a_node_at_any_scale() {
    for scale in [-3000, 0, 3000] {
        let roots = [(1, 2), (1, 2), (1, 2), (-3, 1), (-3, 1), (0, 0)]
            .map(|(re, im): (i64, i64)| ComplexDyadic::new(re.into(), im.into()).mul_pow2(scale));
        assert_eq!(counts(&roots, 1), [(1, 1), (2, 2), (3, 3)]);
    }
    assert_eq!(counts(&[], 1), []);
}

#[test]
fn the_real_variant_brackets_simple_real_roots() {
    let real = [-7i64, -2, 0, 2, 5].map(Dyadic::from);
    let poly = from_roots(&real.clone().map(Into::into)).mul(&ExactPoly::from_integers([9, 0, 1]));
    let intervals = real_intervals(&poly, Mag::pow2(-20), &Monitor::default()).unwrap();
    assert_eq!(intervals.len(), real.len());
    for ((lo, hi), root) in intervals.iter().zip(&real) {
        assert!(lo <= root && root <= hi && (hi - lo).mag() < Mag::pow2(-14));
    }
}
