//! How the time of each phase grows with the degree, on one thread.
//!
//! `cargo bench -p rootcage-benches --bench growth -- 1000 10000 100000` takes the degrees.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use rootcage::{
    Complex64, Control, ExactPoly, Polynomial, RealOptions, Region, Report, RootsOptions, ToDouble,
};
use rootcage_ball::{Monitor, parallel::in_pool};
use rootcage_poly::algebra::square_free;
use rootcage_poly::families::Draws;
use rootcage_predicates::distinct;

/// The seconds of each phase.
#[derive(Default)]
struct Phases(Vec<(&'static str, f64)>);

impl Phases {
    fn time<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = black_box(work());
        self.0.push((name, start.elapsed().as_secs_f64()));
        result
    }
}

fn measure(degree: usize) -> Result<Phases, Box<dyn Error + Send + Sync>> {
    let (mut phases, mut draws, control) = (Phases::default(), Draws::new(1), Control::default());
    let exact = ExactPoly::from_integers((0..=degree).map(|_| draws.integer(30)));
    let terms: Vec<String> =
        exact.re().iter().zip(0..).map(|(c, k)| format!("({c})x^{k}")).collect();
    let text = terms.join(" + ");
    let poly: Polynomial = phases.time("read", || text.parse())?;
    let roots = phases.time("all roots", || poly.roots())?;
    phases.time("disjointness", || distinct(roots.balls().to_vec()));
    phases.time("decimals, as text", || roots.text());
    _ = phases.time("real roots", || poly.real_roots_with(&RealOptions::default()))?;
    let small_box = RootsOptions::default().in_box(0.0, 1.0, 10.0 / degree as f64);
    _ = phases.time("a box of a few roots", || poly.roots_with(&small_box))?;
    phases.time("count in the unit disc", || poly.count(&Region::unit_disc(), &control))?;
    phases.time("tree", || poly.tree(&RootsOptions::default()))?;
    _ = phases.time("refine to 20 digits", || roots.refine(20, &control))?;
    let points: Vec<Complex64> = roots.iter().map(|root| root.to_double().0).collect();
    phases.time("certify 12 digits", || poly.certify(&points, 12, &control))?;
    phases.time("square-free test", || square_free(&exact, &Monitor::default()))?;
    Ok(phases)
}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let given: Vec<usize> = std::env::args().filter_map(|word| word.parse().ok()).collect();
    let degrees = if given.is_empty() { vec![1000, 10_000, 100_000] } else { given };
    let runs: Vec<Phases> = in_pool(Some(1), || {
        degrees.iter().map(|&degree| measure(degree)).collect::<Result<_, _>>()
    })??;
    let heads: String = degrees.iter().map(|degree| format!(" {degree} |")).collect();
    println!("| phase |{heads}\n|---|{}", "--:|".repeat(degrees.len()));
    for (row, (name, first)) in runs[0].0.iter().enumerate() {
        let cell = |pair: &[Phases]| -> String {
            let (before, seconds) = (pair[0].0[row].1, pair[1].0[row].1);
            format!(" {seconds:.3} (×{:.0}) |", seconds / before)
        };
        println!("| {name} | {first:.3} |{}", runs.windows(2).map(cell).collect::<String>());
    }
    Ok(())
}
