//! The operations that the solvers spend their time in.

use std::hint::black_box;

use criterion::Criterion;
use malachite::Rational;
use rootcage_ball::{ComplexBall, Dyadic, Monitor};
use rootcage_poly::eval::Evaluator;
use rootcage_poly::radii::{annuli_cover, default_delta};
use rootcage_poly::{families, transform};
use rootcage_predicates::pellet::{Near, Pellet};

const PRECISIONS: [u64; 3] = [128, 512, 4096];

fn point(precision: u64) -> ComplexBall {
    let (re, im) = (Rational::from_signeds(5, 7), Rational::from_signeds(-2, 3));
    ComplexBall::from_rationals(&re, &im, precision)
}

fn balls(criterion: &mut Criterion) {
    for bits in PRECISIONS {
        let z = point(bits);
        criterion.bench_function(&format!("ball multiply-add/{bits}"), |bencher| {
            bencher.iter(|| black_box(&z).mul(&z, bits).add(&z, bits))
        });
    }
}

fn polynomials(criterion: &mut Criterion) {
    let (exact, z) = (families::bernoulli(256), point(53));
    let centre = ComplexBall::from(z.mid.clone());
    for bits in PRECISIONS {
        let poly = exact.to_balls(bits);
        let evaluator = Evaluator::new(&poly);
        criterion.bench_function(&format!("evaluation/{bits}"), |bencher| {
            bencher.iter(|| evaluator.at(black_box(&z.mid), bits))
        });
        criterion.bench_function(&format!("Taylor shift/{bits}"), |bencher| {
            bencher.iter(|| transform::taylor_shift(black_box(&poly), &centre, bits))
        });
        criterion.bench_function(&format!("Graeffe/{bits}"), |bencher| {
            bencher.iter(|| transform::graeffe(black_box(&poly), bits))
        });
    }
}

fn pellet(criterion: &mut Criterion) {
    let (poly, monitor, centre) = (families::bernoulli(256), Monitor::default(), point(20).mid);
    let pellet = Pellet::new(&poly, &monitor);
    let mut parent = Near::default();
    pellet.count(&mut parent, &centre, &Dyadic::ONE).expect("no limit is near");
    for (name, near) in [("from the polynomial", Near::default()), ("from a parent disc", parent)] {
        criterion.bench_function(&format!("Pellet/{name}"), |bencher| {
            bencher.iter(|| {
                pellet
                    .count(&mut near.clone(), &centre, &Dyadic::pow2(-2))
                    .expect("no limit is near")
            })
        });
    }
}

fn radii(criterion: &mut Criterion) {
    let zero = Rational::from(0);
    for name in ["bernoulli:512", "wilkinson:512"] {
        let poly = families::from_name(name).expect("a family");
        let delta = default_delta(poly.degree());
        criterion.bench_function(&format!("root radii/{name}"), |bencher| {
            bencher.iter(|| {
                annuli_cover(&poly, (&zero, &zero), delta, &Monitor::default())
                    .expect("no limit is near")
            })
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for group in [balls, polynomials, pellet, radii] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
