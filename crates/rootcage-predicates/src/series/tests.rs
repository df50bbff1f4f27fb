use malachite::Rational;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Monitor};
use rootcage_poly::families::Draws;
use rootcage_poly::piecewise::{Terms, Workspace};
use rootcage_poly::{BallPoly, ExactPoly};

use super::*;

/// Proposes the known roots, each moved by `error` in a direction that turns by `turn`, and one point
/// too many if asked. Whatever is then proved must be true. Returns how many squares stay open.
fn open_squares(roots: &[Complex64], bits: u64, [error, turn]: [f64; 2], stray: bool) -> usize {
    let exact =
        |z: &Complex64| (Rational::try_from(z.re).unwrap(), Rational::try_from(z.im).unwrap());
    let exact: Vec<(Rational, Rational)> = roots.iter().map(exact).collect();
    let terms = Terms::new(&ExactPoly::from_roots(&exact), &Monitor::default()).unwrap().unwrap();
    let mut open = 0;
    for ring in terms.rings(bits) {
        let solve = |model: &Model, open: &mut Vec<()>| {
            let centre = ring.disc_around(model.square()).0.to_complex64_scaled(0);
            let offsets = roots.iter().map(|z| (z / centre).ln() * f64::from(ring.squares()) / 5.0);
            let offsets: Vec<Complex64> = offsets.collect();
            let clusters = Deflation::new(model).and_then(|mut deflation| {
                for (w, k) in offsets.iter().zip(1..).filter(|(w, _)| w.norm() < 1.4) {
                    deflation.divide(w + Complex64::from_polar(error, turn * f64::from(k)));
                }
                stray.then(|| deflation.divide(Complex64::new(0.1, 0.2)));
                deflation.clusters(90)
            });
            let Some(clusters) = clusters else { return open.push(()) };
            let holds = |cluster: &Cluster, radius: Mag, (re, im): &(Rational, Rational)| {
                ComplexBall::new(cluster.centre.clone(), radius).contains(re, im)
            };
            for cluster in &clusters {
                for radius in [cluster.radius, cluster.clearance] {
                    let count = exact.iter().filter(|root| holds(cluster, radius, root)).count();
                    assert_eq!(count, cluster.multiplicity);
                }
            }
            for (root, w) in exact.iter().zip(offsets) {
                let is_outside = w.re.abs().max(w.im.abs()) > 0.6299;
                assert!(is_outside || clusters.iter().any(|c| holds(c, c.radius, root)));
            }
        };
        let squares: Vec<u32> = (0..ring.squares()).map(|k| 2 * k + 1).collect();
        let space = &mut Workspace::default();
        open += terms.visit(&ring, &squares, space, &Monitor::default(), solve).unwrap().len();
    }
    open
}

#[test]
fn what_is_proved_is_true_for_good_and_bad_proposals() {
    let mut draws = Draws::new(5);
    for round in 0..8 {
        let mut draw = || (draws.word() % 4096) as f64 / 1024.0 - 1.9999;
        let mut roots: Vec<Complex64> = (0..10).map(|_| Complex64::new(draw(), draw())).collect();
        assert_eq!(open_squares(&roots, 60, [0.0; 2], false), 0);
        assert!(open_squares(&roots, 60, [0.0; 2], true) > 0);
        roots.extend([roots[0], roots[1] + 0.1f64.powi(2 * round), Complex64::ONE, Complex64::I]);
        for (bits, error) in [(60, 0.0), (60, 1e-9), (60, 1e-5), (60, 1e-3), (60, 0.3), (14, 0.0)] {
            open_squares(&roots, bits, [error, 1.0], false);
        }
    }
}

#[test]
fn a_clearance_ends_before_a_root_that_is_nearer_than_its_proposal() {
    let roots = [1.0001, 1.0].map(Complex64::from);
    assert_eq!(open_squares(&roots, 60, [-1e-8, std::f64::consts::PI], false), 0);
}

fn short(coefficients: &[f64]) -> Short {
    let terms =
        std::array::from_fn(|l| coefficients.get(l).map_or(Complex64::ZERO, Complex64::from));
    let mut short = Short { terms, sizes: [0.0; TERMS], length: coefficients.len(), norm: 0.0 };
    short.measure();
    short
}

#[test]
fn the_least_modulus_is_a_lower_bound_and_none_beside_a_root() {
    for (root, is_free) in [(0.3, false), (0.999, false), (1.0, false), (1.1, true), (3.0, true)] {
        // (root - w) exp(2w), which is least at 1 or -1.
        let (mut terms, mut term) = ([0.0; TERMS], 1.0);
        for (l, slot) in terms.iter_mut().enumerate() {
            *slot = term * (root - l as f64 / 2.0);
            term *= 2.0 / (l + 1) as f64;
        }
        let short = short(&terms);
        let at = |w: f64| ((root - w) * (2.0 * w).exp()).abs();
        assert_eq!(short.least_modulus().is_some(), is_free, "{root}");
        assert!(short.least_modulus().is_none_or(|least| least <= at(1.0).min(at(-1.0))));
    }
}

#[test]
fn the_least_modulus_allows_for_trimmed_terms_and_for_its_floor() {
    // Without its last term, one squaring gives the least modulus exactly.
    assert!(short(&[1.0, -0.95, 0.0, -2e-4]).least_modulus().unwrap() <= 0.0498);
    assert_eq!(short(&[0.0]).least_modulus(), None);
}

fn exact(z: impl Into<Complex64>) -> ComplexDyadic {
    ComplexDyadic::from_complex64(z.into()).unwrap()
}

fn group(centre: Complex64) -> Group {
    Group { centre, spread: 0.0, count: 1, radius: f64::INFINITY }
}

#[test]
fn distances_round_down_and_spreads_up_even_at_underflow() {
    let mut draws = Draws::new(6);
    for scale in [1.0, 1e-162].repeat(100) {
        let mut draw = || draws.word() as f64 / 1e19 * scale;
        let [a, b, c] = [(); 3].map(|()| group(Complex64::new(draw(), draw())));
        let square = |length: f64| exact(length.max(0.0)).norm_sqr();
        let apart =
            |a: &Group, b: &Group| -> Dyadic { (&exact(a.centre) - &exact(b.centre)).norm_sqr() };
        assert!(square(a.distance(&b)) <= apart(&a, &b));
        for all in [a.join(&b), a.join(&b).join(&c)] {
            assert!(apart(&all, &a).max(apart(&all, &b)) <= square(all.spread));
        }
    }
}

/// Runs `check` on the square of `x^3 - 2` that holds its real root, with that root in `w`.
fn about_a_root(bits: u64, check: impl Fn(&Model, Complex64) + Sync) {
    let (poly, monitor) = (ExactPoly::from_integers([-2, 0, 0, 1]), Monitor::default());
    let (terms, root) = (Terms::new(&poly, &monitor).unwrap().unwrap(), 2f64.cbrt());
    let rings = terms.rings(bits);
    let ring = rings.iter().find(|ring| ring.radii()[1] > Mag::from_f64(root)).unwrap();
    let centre = ring.disc_around(1).0.to_complex64_scaled(0);
    let each = |model: &Model, seen: &mut Vec<()>| {
        check(model, (root / centre).ln() * f64::from(ring.squares()) / 5.0);
        seen.push(());
    };
    assert_eq!(
        terms.visit(ring, &[1], &mut Workspace::default(), &monitor, each).unwrap().len(),
        1
    );
}

/// `q Π (w - w_i)`.
fn restored(deflation: &Deflation, w: Complex64) -> ComplexBall {
    let Short { terms, length, .. } = deflation.quotient;
    let quotient = BallPoly::new(terms[..length].iter().map(|&c| exact(c).into()).collect());
    let factors = deflation.groups.iter().map(|group| &exact(w) - &exact(group.centre));
    factors
        .fold(quotient.evaluate(&exact(w).into(), 300), |all, factor| all.mul(&factor.into(), 300))
}

#[test]
fn the_error_covers_the_model_and_the_terms_that_are_trimmed() {
    about_a_root(14, |model, _| {
        let deflation = Deflation::new(model).unwrap();
        for w in [Complex64::ONE, -Complex64::ONE] {
            let value = exact(model.value(w).0 * deflation.scale);
            let miss = restored(&deflation, w).sub(&value.into(), 300).mag().to_f64();
            assert!(miss + deflation.scale * model.error(1.0) <= deflation.error);
        }
    });
}

#[test]
fn the_error_covers_remainders_and_roundings_of_division() {
    about_a_root(60, |model, _| {
        // The first point is a root but for rounding, and the others are none.
        for points in [&[0.7][..], &[-0.9, -0.8]] {
            let quotient = short(&[-0.7 * 0.7, 0.0, 1.0]);
            let mut deflation =
                Deflation { quotient, error: 0.0, ..Deflation::new(model).unwrap() };
            let before = restored(&deflation, Complex64::ONE);
            points.iter().for_each(|point| deflation.divide(point.into()));
            let miss = restored(&deflation, Complex64::ONE).sub(&before, 300);
            assert!(miss.mag().to_f64() <= deflation.error);
        }
    });
}

#[test]
fn the_product_exceeds_the_level_on_circles_that_are_not_crowded() {
    about_a_root(60, |model, _| {
        let (mut deflation, mut apart) = (Deflation::new(model).unwrap(), 0);
        deflation.groups = vec![group(0.0.into()), group(0.1.into())];
        for level in (0..150).map(|k| 0.8f64.powi(k)) {
            if deflation.crowded(level).is_none() {
                apart += 1;
                let [first, second] = [0, 1].map(|k| deflation.groups[k].radius);
                assert!([first, 0.1 - second].iter().all(|w| (w * (w - 0.1)).abs() > level));
            }
        }
        assert!(apart > 50);
    });
}

#[test]
fn nothing_is_proved_from_too_large_an_error_or_too_few_bits() {
    about_a_root(60, |model, root| {
        let prove = |roots: &[Complex64], level: f64, bits: u64| {
            let mut deflation = Deflation::new(model).unwrap();
            roots.iter().for_each(|&root| deflation.divide(root));
            let least = deflation.least.or(Some(1.0));
            Deflation { least, error: level * least.unwrap(), ..deflation }.clusters(bits)
        };
        assert_eq!(prove(&[root], 1e-9, 60).unwrap().len(), 1);
        assert!(prove(&[root], 1e-9, 3).is_none() && prove(&[], 1.5, 60).is_none());
        // This disc leaves the unit disc, where the series says nothing.
        assert!(prove(&[root], 1.0 - root.norm(), 60).is_none());
    });
}
