//! Whole solves through the library.

use std::hint::black_box;

use criterion::Criterion;
use rootcage::{Algorithm, Control, Polynomial, RealOptions, RootsOptions};
use rootcage_poly::families;

fn doubles(criterion: &mut Criterion) {
    let coefficients = [0.3, -1.7, 2.2, 0.9, -4.1, 0.05, 3.3, -0.6, 1.1, -2.8, 1.0];
    let options = RootsOptions::default().digits(15);
    criterion.bench_function("roots/degree 10 from doubles", |bencher| {
        bencher.iter(|| {
            Polynomial::from_ascending(black_box(&coefficients))
                .and_then(|poly| poly.roots_with(&options))
                .expect("finite coefficients")
        })
    });
}

fn named(criterion: &mut Criterion) {
    let control = || Control::default().threads(1);
    for name in ["random:128:128", "bernoulli:128", "wilkinson:128", "mignotte:128:64"] {
        let exact = families::from_name(name).expect("a family");
        let poly = Polynomial::from_ascending(exact.re()).expect("within the limits");
        for algorithm in [Algorithm::Auto, Algorithm::CclusterRadii] {
            let options = RootsOptions::default().algorithm(algorithm).control(control());
            criterion.bench_function(&format!("roots {algorithm:?}/{name}"), |bencher| {
                bencher.iter(|| poly.roots_with(&options).expect("valid options"))
            });
        }
        let options = RealOptions::default().control(control());
        criterion.bench_function(&format!("real/{name}"), |bencher| {
            bencher.iter(|| poly.real_roots_with(&options).expect("valid options"))
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    doubles(&mut criterion);
    named(&mut criterion);
    criterion.final_summary();
}
