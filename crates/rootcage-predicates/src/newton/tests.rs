use quickcheck::{Arbitrary, Gen};
use rootcage_ball::Dyadic;

use super::*;

#[test]
fn a_step_keeps_the_root_when_all_others_pull_from_the_clearance() {
    let (random, mut taken) = (&mut Gen::from_size_and_seed(100, 1), 0);
    for _ in 0..3000 {
        // (x - root)(x - other)^others has p / p' = -root other / (other + others root) at 0.
        let root = Dyadic::from(i64::from(i32::arbitrary(random)) | 1).mul_pow2(-31);
        let other = Dyadic::from(*random.choose(&[-1000, -30, -9, 9, 30, 1000]).unwrap());
        let others: i64 = *random.choose(&[1, 3]).unwrap();
        let exact = -(&root * &other);
        let blur = exact.mul_pow2(*random.choose(&[-4, -80]).unwrap());
        let value = ComplexBall::new((&exact + &blur).into(), blur.mag());
        let slope = ComplexDyadic::from(&other + &(&root * &others.into())).into();
        let cluster = Cluster {
            centre: ComplexDyadic::ZERO,
            radius: Mag::ONE,
            clearance: other.mag().sub_down(Mag::pow2(-40)),
            multiplicity: 1,
            real: None,
        };
        let aim = Mag::pow2(*random.choose(&[-4, -30]).unwrap());
        if let Some(next) = step(&cluster, &value, &slope, aim, Mag::from_f64(others as f64)) {
            let distance = |point: &Dyadic| (point - &next.centre.re).mag();
            assert!(distance(&root) <= next.radius && distance(&other) > next.clearance);
            taken += 1;
        }
    }
    assert!(taken > 2000, "{taken}");
}
