use quickcheck::{Arbitrary, Gen};

use super::*;

fn tree_of(points: &[ComplexDyadic]) -> Vec<Node> {
    let leaf = |centre: &ComplexDyadic| Cluster {
        centre: centre.clone(),
        radius: Mag::ZERO,
        clearance: Mag::ZERO,
        multiplicity: 1,
        real: Some(centre.im.is_zero()),
    };
    cluster_tree(&points.iter().map(leaf).collect::<Vec<_>>(), &Monitor::default()).unwrap()
}

fn shape(points: &[i64]) -> Vec<(usize, usize)> {
    let points: Vec<ComplexDyadic> = points.iter().map(|&re| Dyadic::from(re).into()).collect();
    tree_of(&points).iter().map(|node| (node.depth, node.cluster.multiplicity)).collect()
}

#[test]
fn scales_become_levels() {
    assert_eq!(shape(&[]), []);
    assert_eq!(shape(&[5]), [(0, 1)]);
    assert_eq!(shape(&[1, 2, 3]), [(0, 3), (1, 1), (1, 1), (1, 1)]);
    assert_eq!(shape(&[1000, 0, 20, 1]), [(0, 4), (1, 3), (2, 2), (3, 1), (3, 1), (2, 1), (1, 1)]);
}

#[test]
fn nodes_are_natural_clusters_and_no_clear_one_is_missing() {
    for seed in 0..60 {
        let mut source = Gen::from_size_and_seed(100, seed);
        let mut draw = || i64::from(i8::arbitrary(&mut source));
        let mut points = vec![ComplexDyadic::ONE];
        for _ in 0..7 {
            let step = ComplexDyadic::new(draw().into(), draw().into()).mul_pow2(draw() * 20);
            let point = &points[draw().unsigned_abs() as usize % points.len()] + &step;
            if !points.contains(&point) {
                points.push(point);
            }
        }
        let within = |centre: &ComplexDyadic, scale: i64, square: &Dyadic| -> u32 {
            let inside =
                |&k: &usize| (&points[k].scale(&scale.into()) - centre).norm_sqr() <= *square;
            (0..points.len()).filter(inside).map(|k| 1 << k).sum()
        };
        let nodes = tree_of(&points);
        let mut sets: Vec<u32> = Vec::new();
        for Node { cluster, children, .. } in &nodes {
            let square = |mag: Mag| Dyadic::from_mag(mag).map(|length| &length * &length);
            let set = within(&cluster.centre, 1, &square(cluster.radius).unwrap());
            assert_eq!(set.count_ones() as usize, cluster.multiplicity);
            if let Some(clearance) = square(cluster.clearance) {
                assert_eq!(within(&cluster.centre, 1, &clearance), set);
            }
            let below: usize = children.iter().map(|&k| nodes[k].cluster.multiplicity).sum();
            assert!(children.is_empty() || below == cluster.multiplicity);
            sets.push(set);
        }
        for set in 1..1u32 << points.len() {
            let size = i64::from(set.count_ones());
            let members = || (0..points.len()).filter(|k| set >> k & 1 == 1).map(|k| &points[k]);
            let sum = members().fold(ComplexDyadic::ZERO, |sum, point| &sum + point);
            let reach =
                members().map(|p| (&p.scale(&size.into()) - &sum).norm_sqr()).max().unwrap();
            // 11 is a little above the square of the clearance ratio.
            if within(&sum, size, &(&reach * &Dyadic::from(11))) == set {
                assert!(sets.contains(&set), "seed {seed}");
            }
        }
    }
}
