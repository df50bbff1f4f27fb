use malachite::Rational;
use quickcheck::{Arbitrary, Gen};
use rootcage_poly::ExactPoly;
use rootcage_poly::eval::Sampler;

use super::*;

fn assert_true(cluster: &Cluster, roots: &[(Rational, Rational)]) {
    assert!(cluster.radius * Mag::from_f64(Cluster::CLEARANCE_RATIO) <= cluster.clearance);
    for reach in [cluster.radius, cluster.clearance] {
        let disc = ComplexBall::new(cluster.centre.clone(), reach);
        let held = roots.iter().filter(|(re, im)| disc.contains(re, im));
        assert_eq!(held.count(), cluster.multiplicity, "{roots:?}");
    }
}

#[test]
fn a_pair_is_split_or_narrowed_with_the_other_roots_on_its_clearance() {
    let (random, monitor) = (&mut Gen::from_size_and_seed(100, 1), Monitor::default());
    for round in 0..200 {
        let mut small = |shift: u32| Rational::from_signeds(i8::arbitrary(random), 127) >> shift;
        let (middle, shift) = ((small(17), small(17)), [18, 24, 70, 900][round % 4]);
        let half = (small(shift) + (Rational::from(3) >> (shift + 1)), small(shift));
        let mut roots = vec![
            (&middle.0 + &half.0, &middle.1 + &half.1),
            (middle.0 - half.0, middle.1 - half.1),
        ];
        roots.extend(vec![(Rational::from_signeds(1001, 1000), 0.into()); round % 7]);
        let poly = ExactPoly::from_roots(&roots);
        let (radius, clearance) = (Mag::pow2(-15), Mag::ONE);
        let pair =
            Cluster { centre: ComplexDyadic::ZERO, radius, clearance, multiplicity: 2, real: None };
        let goal = [Mag::ZERO, Mag::pow2(-16), Mag::pow2(-60)][round % 3];
        let (mut found, mut sampler) = (vec![pair], Sampler::new(&poly, &monitor).unwrap());
        split_pairs(&mut found, &|_| goal, &mut sampler, &monitor).unwrap();
        assert!(found.len() == 2 || found[0].radius <= goal, "{round}");
        found.iter().for_each(|cluster| assert_true(cluster, &roots));
    }
}

#[test]
fn one_step_from_a_wide_pair_and_coarse_values_keeps_its_roots() {
    let (random, mut taken) = (&mut Gen::from_size_and_seed(100, 2), [0; 2]);
    for _ in 0..6000 {
        let mut pick =
            |choices: &[f64]| Dyadic::from_f64(*random.choose(choices).unwrap()).unwrap();
        let [first, second] = [(); 2].map(|()| pick(&[-1.0, -0.93, -0.3, 0.0, 0.01, 0.93, 1.0]));
        let other = &pick(&[4.0, 11.0, 40.0, 300.0, 1e5]) * &pick(&[-1.0, 1.0]);
        let mut roots = vec![first, second];
        roots.extend(vec![other.clone(); pick(&[1.0, 1.0, 6.0]).to_f64() as usize]);
        let roots = Vec::from_iter(roots.iter().map(|root| (root.to_rational(), 0.into())));
        let balls = ExactPoly::from_roots(&roots).to_balls(999).coefficients;
        let taylor = [0, 1, 2].map(|order| {
            let blur = &balls[2].mid.re * &pick(&[0.0, 0.0, 0.0, -0.02, 0.001]);
            ComplexBall::new((&balls[order].mid.re + &blur).into(), blur.mag())
        });
        let cluster = Cluster {
            centre: ComplexDyadic::ZERO,
            radius: Mag::ONE,
            clearance: other.mag().sub_down(Mag::pow2(-30)),
            multiplicity: 2,
            real: None,
        };
        // The offset only steers, and a large one rounds the centres coarsely.
        let (offset, one) = (pick(&[1.0, 1e12, 1e14]).mag(), Mag::ONE);
        let pair = Open { index: 0, curvature: one, offset, first_radius: one };
        let found = match step(&cluster, taylor.each_ref(), &pair, roots.len()) {
            Some(Step::Split(both)) => both.to_vec(),
            Some(Step::Narrowed(narrowed, _)) => vec![narrowed],
            None => continue,
        };
        taken[found.len() - 1] += 1;
        found.iter().for_each(|cluster| assert_true(cluster, &roots));
    }
    assert!(taken.iter().all(|&count| count > 300), "{taken:?}");
}
