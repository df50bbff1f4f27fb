//! Models against exact values, with margins so small that every error term shows.

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Integer, Rational};
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{Mag, Monitor, RealBall};
use rootcage_poly::ExactPoly;

use super::*;

pub(super) fn dyadic(numerator: i64, shift: i64) -> Dyadic {
    Dyadic::new(numerator.into(), -shift)
}

fn value(poly: &ExactPoly, x: &Rational) -> Rational {
    poly.evaluate(x, &0.into()).0
}

pub(super) fn terms(poly: &ExactPoly, bits: u64) -> Terms {
    Terms::new(poly.to_balls(bits).coefficients.iter().map(|c| c.re()))
}

fn model(poly: &ExactPoly, bits: u64, segment: &Segment, margin: u64) -> Model {
    let sample = |x: Dyadic| {
        let size = RealBall::from_rational(&value(poly, &x.to_rational()), 30).mag().log2();
        Sample { place: x.mag().log2(), size: size.max(-2000.0) }
    };
    let (terms, samples) = (terms(poly, bits), [segment.near.clone(), segment.far()].map(sample));
    terms.model(segment, &terms.layout(segment, &samples, margin), &Monitor::default()).unwrap()
}

pub(super) fn assert_bounds(poly: &ExactPoly, segment: &Segment, model: &Model) {
    let own = Vec::from_iter(model.exact_coefficients().map(|c| c.to_rational()));
    let own = ExactPoly::from_rationals(&own, &[]);
    let (error, power) = (Dyadic::from_mag(model.error).unwrap().to_rational(), model.power as u64);
    for t in [0, 1, 4, 7, 8].map(|k| dyadic(k, 3)) {
        let (x, t) = (segment.at(&t).to_rational(), t.to_rational());
        let (p, weight) = (value(poly, &x), (&x).pow(power));
        assert!((&p / &weight - value(&own, &t)).abs() <= error, "{poly:?} {segment:?}");
        let slope = (value(&poly.derivative(), &x) - p * Rational::from(power) / x) / weight;
        let miss = slope * segment.width.to_rational() - value(&own.derivative(), &t);
        assert!((miss * &t * (Rational::from(1) - t)).abs() <= error, "{poly:?} {segment:?}");
    }
}

#[test]
fn a_model_and_its_halves_keep_their_error_bounds() {
    let random = &mut Gen::from_size_and_seed(100, 1);
    for round in 0..600 {
        let mut draw = |limit: u64| (u64::arbitrary(random) % limit) as i64;
        let (degree, gap, spread) = (1 + draw(40), 1 + draw(3) * draw(9), 1 + draw(60) as u64);
        // With one sign, no error cancels another.
        let offset = [0, 50][round % 2];
        let coefficient =
            |k| Integer::from((1 + draw(99) - offset) * i64::from(k % gap == 0)) << draw(spread);
        let poly = ExactPoly::from_integers(Vec::from_iter((0..=degree * gap).map(coefficient)));
        let sign = 1 - 2 * draw(2) * i64::from(offset > 0);
        let near = dyadic(sign * (129 + draw(127)), 6 + draw(5));
        let segment =
            Segment { width: &near * &dyadic(1 + draw(255), 8 + draw(3) * draw(9)), near };
        if poly.is_zero() {
            continue;
        }
        let (bits, margin) = ([3, 200, 200][round % 3], [0, 2, 9, 70][round / 6 % 4]);
        let whole = model(&poly, bits, &segment, margin);
        assert_bounds(&poly, &segment, &whole);
        let halves = whole.halves(margin / 2, &Monitor::default()).unwrap();
        segment
            .halves()
            .iter()
            .zip(&halves)
            .for_each(|(part, half)| assert_bounds(&poly, part, half));
    }
}

/// Real roots at and near the ends and the middle of `[1, 2]`, with complex pairs near the axis.
fn known_roots(random: &mut Gen) -> (ExactPoly, Vec<Rational>) {
    let mut draw = |limit: u64| (u64::arbitrary(random) % limit) as i64;
    let (mut real, mut all) = (Vec::new(), Vec::new());
    for _ in 0..=draw(3) {
        let centre = Rational::from_signeds(draw(30), 12);
        let gap = Rational::from_signeds(1, 3) >> draw(50);
        match draw(4) {
            0 => all.extend([(centre.clone(), gap.clone()), (centre, -gap)]),
            1 => real.extend([&centre + &gap, centre - gap]),
            2 => real.push(centre + gap),
            _ => real.push(centre),
        }
    }
    all.extend(real.iter().map(|root| (root.clone(), 0.into())));
    (ExactPoly::from_roots(&all).primitive(), real)
}

#[test]
fn every_proof_about_a_segment_agrees_with_known_roots() {
    let (random, monitor) = (&mut Gen::from_size_and_seed(100, 2), Monitor::default());
    let segment = Segment::between(&1.into(), &2.into());
    let mut proofs = [0; 4];
    for round in 0..3000 {
        let (poly, roots) = known_roots(random);
        let inside = |part: &Segment| {
            let (lo, hi) = part.to_interval().to_rationals();
            roots.iter().filter(|root| lo <= **root && **root <= hi).count()
        };
        let (bits, margin) = [(6, 30), (999, 1), (999, 6), (999, 20), (999, 120)][round % 5];
        if terms(&poly, bits).exclude(&segment.near, &segment.far()) {
            assert_eq!(inside(&segment), 0);
            proofs[0] += 1;
        }
        let mut open = vec![(segment.clone(), model(&poly, bits, &segment, margin))];
        while let Some((part, model)) = open.pop() {
            match model.census(&monitor).unwrap() {
                Census::None => {
                    assert_eq!(inside(&part), 0, "{roots:?}");
                    proofs[1] += 1;
                }
                Census::One => {
                    assert_eq!([inside(&part), inside(&part.part(&model.narrow(60)))], [1, 1]);
                    proofs[2] += 1;
                }
                Census::Unknown(k) if part.width.top() > -5 => {
                    if let Some(zoom) = model.zoom(&part, k.max(2), 4, &monitor).unwrap() {
                        assert_eq!(inside(&zoom.segment), inside(&part), "{roots:?}");
                        zoom.model.inspect(|model| assert_bounds(&poly, &zoom.segment, model));
                        proofs[3] += 1;
                    }
                    open.extend(
                        part.halves().into_iter().zip(model.halves(margin, &monitor).unwrap()),
                    );
                }
                Census::Unknown(_) => {}
            }
        }
    }
    assert!(proofs.iter().all(|&count| count > 100), "{proofs:?}");
}

#[test]
fn one_change_of_sign_proves_nothing_near_the_error() {
    // With an error of 1, f = 2t - 1 + e may have three roots.
    let line =
        |error| Model { coefficients: vec![(-1).into(), 2.into()], unit: 0, error, power: 0 };
    let census = |error| line(error).census(&Monitor::default()).unwrap();
    assert_eq!([census(Mag::pow2(-2)), census(Mag::pow2(-3))], [Census::Unknown(1), Census::One]);
}

#[test]
fn every_root_is_strictly_between_the_bounds() {
    let random = &mut Gen::from_size_and_seed(100, 3);
    for _ in 0..300 {
        let (poly, roots) = known_roots(random);
        let [least, most] =
            terms(&poly, 5).root_bounds().unwrap().map(|e| Rational::from(1) << e.clamp(-999, 999));
        assert!(roots.iter().all(|root| *root == 0u32 || least < root.abs() && root.abs() < most));
    }
}

#[test]
fn doubles_do_not_decide_a_sign_that_they_round() {
    // The value at 1 is -1, which is far below what doubles keep of these coefficients.
    let coefficients = [(1i64 << 60) + 257, -(1 << 60) - 129, -129].map(Integer::from).to_vec();
    let model = Model { coefficients, unit: 0, error: Mag::ZERO, power: 0 };
    assert_eq!(model.census(&Monitor::default()), Ok(Census::One));
    let coefficients = [(1i64 << 60) + 129, -(1 << 60) - 127, -3].map(Integer::from).to_vec();
    assert_eq!(Model { coefficients, ..model }.census(&Monitor::default()), Ok(Census::One));
}
