use malachite::Rational;
use rootcage_ball::{ComplexBall, Monitor};
use rootcage_poly::ExactPoly;
use rootcage_poly::families::Draws;
use rootcage_poly::piecewise::{Terms, Workspace};

use super::*;

/// Proposes the known roots, each moved by `error`, and one point too many if asked. Whatever is then
/// proved must be true. Returns how many squares stay open.
fn open_squares(roots: &[Complex64], bits: u64, error: f64, stray: bool) -> usize {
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
                    deflation.divide(w + Complex64::from_polar(error, f64::from(k)));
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
        assert_eq!(open_squares(&roots, 60, 0.0, false), 0);
        assert!(open_squares(&roots, 60, 0.0, true) > 0);
        roots.extend([roots[0], roots[1] + 0.1f64.powi(2 * round), Complex64::ONE, Complex64::I]);
        for (bits, error) in [(60, 0.0), (60, 1e-9), (60, 1e-5), (60, 1e-3), (60, 0.3), (14, 0.0)] {
            open_squares(&roots, bits, error, false);
        }
    }
}

#[test]
fn the_least_modulus_is_a_lower_bound_and_none_beside_a_root() {
    for (root, is_free) in [(0.3, false), (0.999, false), (1.0, false), (1.1, true), (3.0, true)] {
        // (root - w) exp(2w), which is least at 1 or -1.
        let (mut terms, mut term) = ([Complex64::ZERO; TERMS], 1.0);
        for (l, slot) in terms.iter_mut().enumerate() {
            *slot = (term * (root - l as f64 / 2.0)).into();
            term *= 2.0 / (l + 1) as f64;
        }
        let mut short = Short { terms, sizes: [0.0; TERMS], length: TERMS, norm: 0.0 };
        short.measure();
        let at = |w: f64| ((root - w) * (2.0 * w).exp()).abs();
        assert_eq!(short.least_modulus().is_some(), is_free, "{root}");
        assert!(short.least_modulus().is_none_or(|least| least <= at(1.0).min(at(-1.0))));
    }
}
