use malachite::Rational;
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::Dyadic;

use super::*;
use crate::testing;

fn cluster(re: f64, im: f64, radius: f64) -> Cluster {
    testing::cluster(testing::point(re, im), radius, f64::INFINITY)
}

#[test]
fn a_widened_disc_is_a_cluster_of_every_member() {
    let (random, monitor) = (&mut Gen::from_size_and_seed(100, 1), Monitor::default());
    let mut proved = 0;
    for _ in 0..400 {
        // (x - a)(x - b) / 4, each root on the rim of its disc. A member adds ±e0 ± e1 x.
        let mut pick = |choices: &[f64]| *random.choose(choices).unwrap();
        let a = pick(&[0.0, 0.5, -3.0]);
        let b = a + pick(&[1.0, 2.0, -1.0]);
        let misses = [pick(&[0.0, 0.03125, -0.0625, 0.125]), pick(&[0.0, 0.25, -0.25, 0.5, -0.5])];
        let errors = [(); 2].map(|()| pick(&[0.0, 1.0, 3.0, 7.0, 15.0, 40.0]) / 512.0);
        let mut roots =
            [cluster(a + misses[0], 0.0, misses[0]), cluster(b + misses[1], 0.0, misses[1])];
        roots[0].clearance = Mag::from_f64((b - a - misses[0]).abs().next_down());
        let family = Family {
            roots: roots.to_vec(),
            leading: Mag::pow2(-2),
            errors: errors.map(Mag::from_f64).into(),
            real: bool::arbitrary(random),
        };
        let Some(wide) = family.widen(&roots[0], &Accuracy::Digits(3), &monitor).unwrap() else {
            continue;
        };
        proved += 1;
        assert_eq!(wide.real, family.real.then_some(true));
        for (s, t) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let member = [a * b / 4.0 + s * errors[0], t * errors[1] - (a + b) / 4.0, 0.25];
            let value = |x: Dyadic| {
                let x = x.to_rational();
                member
                    .iter()
                    .rev()
                    .fold(Rational::from(0), |sum, &c| sum * &x + Rational::try_from(c).unwrap())
            };
            // A quadratic has one root between two points just if its sign differs there.
            for reach in [wide.radius, wide.clearance].map(|mag| Dyadic::from_mag(mag).unwrap()) {
                let centre = &wide.centre.re;
                assert!(value(centre - &reach) * value(centre + &reach) < 0u32, "{member:?}");
            }
        }
    }
    assert!(proved > 50, "{proved}");
}

#[test]
fn a_widened_pair_holds_both_roots() {
    let family = Family {
        roots: vec![cluster(-1.0, 0.0, 0.0), cluster(1.0, 0.0, 0.0)],
        leading: Mag::ONE,
        errors: vec![Mag::pow2(-20)],
        real: true,
    };
    let pair = Cluster { multiplicity: 2, clearance: Mag::pow2(2), ..cluster(0.0, 0.0, 1.0) };
    let wide = family.widen(&pair, &Accuracy::Digits(3), &Monitor::default()).unwrap();
    assert!(wide.is_some_and(|wide| wide.radius > Mag::ONE));
}
