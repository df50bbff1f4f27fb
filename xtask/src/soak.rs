//! `cargo xtask soak`: every algorithm against polynomials built from their roots.

use clap::Args;
use malachite::Rational;
use rootcage_poly::ExactPoly;
use rootcage_poly::families::Draws;

use crate::answer::{Answer, Disc};
use crate::solver::{Input, Solver};
use crate::{Result, process};

#[derive(Args)]
pub struct Options {
    /// The number of polynomials
    #[arg(long, default_value_t = 100)]
    count: u64,
    /// The seed of the first; each has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The largest binary exponent of a root's scale, which one polynomial in 16 may reach
    #[arg(long, default_value_t = 2000)]
    range: u32,
}

type Point = (Rational, Rational);

const COMPLEX: [&str; 4] = ["auto", "ccluster", "ccluster-radii", "radii-grid"];
const REAL: [&str; 6] = ["auto", "descartes", "sturm", "eval", "risolate", "risolate-radii"];

pub fn run(solver: &Solver, options: &Options) -> Result<()> {
    let mut faults = 0;
    for seed in (0..options.count).map(|k| options.seed.wrapping_add(k)) {
        let mut draws = Draws::new(seed);
        let (poly, roots) = draw(&mut draws, options.range);
        let input = solver.input(&format!("seed {seed}"), poly)?;
        let complex = ["", " --eps 2^-20", " --box 0,0,2", " --digits 40"];
        let real = ["", " --digits 0", " --interval 0,1", " --digits 40"];
        let mode = draws.word() as usize % complex.len();
        let tasks = COMPLEX
            .map(|name| format!("roots --algorithm {name}{}", complex[mode]))
            .into_iter()
            .chain(REAL.map(|name| format!("real --algorithm {name}{}", real[mode])));
        for task in tasks {
            if let Err(fault) = trial(solver, &input, &task, &roots) {
                let kept = solver.out.join(format!("soak-{seed}.pol"));
                std::fs::copy(&input.path, &kept)?;
                println!("rootcage {task} {}: {fault}", kept.display());
                faults += 1;
            }
        }
        if seed % 100 == 99 {
            eprintln!("seed {seed}: {faults} faults so far");
        }
    }
    let summary = format!("{} polynomials, {faults} faults", options.count);
    if faults > 0 {
        return Err(summary.into());
    }
    println!("{summary}");
    Ok(())
}

/// A polynomial and its roots, with repeats.
fn draw(draws: &mut Draws, range: u32) -> (ExactPoly, Vec<Point>) {
    let mut below = |bound: u64| -> i64 { (draws.word() % bound) as i64 };
    let range = if below(16) == 0 { u64::from(range) } else { 60 };
    let (mirrored, sparse) = (below(3) > 0, below(6) == 0);
    let mut roots: Vec<Point> = Vec::new();
    for _ in 0..=below(if sparse { 2 } else { 6 }) {
        // Dyadic parts fall on the boundaries of boxes and intervals.
        let denominator = [1, 2, 4, 3, 7][below(5) as usize];
        let [re, im] = [(); 2].map(|()| Rational::from_signeds(below(17) - 8, denominator));
        let im = im * Rational::from(below(2));
        let shift = below(range + 1);
        let root = match (below(6), roots.last()) {
            (0 | 1, Some(near)) => (&near.0 + (re >> shift), &near.1 + (im >> shift)),
            (2, _) => (re, im >> shift),
            (3, _) if below(2) == 0 => (re << shift, im << shift),
            (3, _) => (re >> shift, im >> shift),
            _ => (re, im),
        };
        let multiplicity = if below(4) == 0 { 2 + below(7) } else { 1 };
        roots.extend(std::iter::repeat_n(root, multiplicity as usize));
    }
    if mirrored {
        let pairs = roots.iter().filter(|root| root.1 != 0u32);
        roots.extend(pairs.map(|(re, im)| (re.clone(), -im)).collect::<Vec<_>>());
    }
    if sparse {
        // Roots that a quarter turn permutes make a polynomial in x^4.
        let turns =
            |(re, im): Point| [(-&re, -&im), (-&im, re.clone()), (im.clone(), -&re), (re, im)];
        roots = roots.into_iter().flat_map(turns).collect();
    }
    (ExactPoly::from_roots(&roots), roots)
}

fn trial(solver: &Solver, input: &Input, task: &str, roots: &[Point]) -> Result<()> {
    let answer = solver.solve(input, task, process::run)?.ok_or("no answer in time")?;
    Ok(judge(&answer, task, roots)?)
}

fn judge(answer: &Answer, task: &str, roots: &[Point]) -> std::result::Result<(), &'static str> {
    let real = task.starts_with("real");
    let roots: Vec<&Point> = roots.iter().filter(|root| !real || root.1 == 0u32).collect();
    let holds = |disc: &Disc, radii: u32, root: &Point| -> bool {
        disc.is_near(&root.0, &root.1, &(&disc.radius * Rational::from(radii)))
    };
    for disc in &answer.discs {
        let within = |radii: u32| roots.iter().filter(move |root| holds(disc, radii, root));
        if within(1).count() != disc.multiplicity {
            return Err("a wrong multiplicity");
        }
        if !real && within(3).count() != disc.multiplicity {
            return Err("a cluster that is not natural");
        }
        if !task.contains("--eps") && within(1).min() != within(1).max() {
            return Err("distinct roots together");
        }
    }
    for root in &roots {
        let sought = if task.contains("--box") {
            [&root.0, &root.1].iter().all(|&part| (-1..=1).contains(part))
        } else {
            !task.contains("--interval") || (0..=1).contains(&root.0)
        };
        match answer.discs.iter().filter(|disc| holds(disc, 1, root)).count() {
            0 if sought => return Err("a missing root"),
            1 if real && !sought => return Err("a root outside the interval"),
            2.. => return Err("a root reported twice"),
            _ => {}
        }
    }
    Ok(())
}
