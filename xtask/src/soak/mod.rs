//! `cargo xtask soak`: every algorithm against polynomials built from their roots.

mod case;
mod judge;
mod question;
mod stopped;
mod unity;
mod written;

use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

use clap::Args;
use rootcage::Control;

use crate::dice::Dice;
use crate::guard::Guard;
use crate::{Result, Settings};
use case::Case;
use question::Question;

#[derive(Args)]
pub struct Options {
    /// The number of polynomials
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// The seed of the first; each has the next, so a run can resume where another ended
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The threads of each solve
    #[arg(long, default_value_t = 1)]
    threads: usize,
    /// Ask each polynomial one of its questions, and not all
    #[arg(long)]
    one_question: bool,
}

/// What one kind of polynomial, or one method, has cost.
#[derive(Default)]
struct Cost {
    runs: u64,
    total: Duration,
    /// The time and the seed of the slowest run.
    slowest: (Duration, u64),
}

#[derive(Default)]
struct Tally {
    faults: u64,
    kinds: BTreeMap<String, Cost>,
    methods: BTreeMap<String, Cost>,
}

fn charge(costs: &mut BTreeMap<String, Cost>, name: String, start: Instant, seed: u64) {
    let (cost, time) = (costs.entry(name).or_default(), start.elapsed());
    cost.runs += 1;
    cost.total += time;
    cost.slowest = cost.slowest.max((time, seed));
}

pub fn run(settings: &Settings, options: &Options) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads);
    pool.use_current_thread().build_global()?;
    let limit = Duration::try_from_secs_f64(settings.limit)?;
    // The solver's own timeout ends most hangs. The guard is for those that never look at it.
    let (control, guard) = (Control::default().timeout(limit), Guard::new(limit.saturating_mul(2)));
    let mut tally = Tally::default();
    for done in 0..options.count {
        let seed = options.seed.wrapping_add(done);
        if done > 0 && done % 1000 == 0 {
            eprintln!("{} faults before seed {seed}", tally.faults);
        }
        trial(seed, options, &control, &guard, &settings.out, &mut tally)?;
    }
    println!("{:<26}{:>8}{:>10}{:>10}  its seed", "", "runs", "seconds", "slowest");
    for (name, Cost { runs, total, slowest }) in tally.kinds.iter().chain(&tally.methods) {
        let [total, time] = [total, &slowest.0].map(Duration::as_secs_f64);
        println!("{name:<26}{runs:>8}{total:>10.2}{time:>10.3}  {}", slowest.1);
    }
    let summary = format!(
        "{} polynomials from seed {}, {} faults",
        options.count, options.seed, tally.faults
    );
    if tally.faults > 0 {
        return Err(summary.into());
    }
    println!("{summary}");
    Ok(())
}

fn trial(
    seed: u64,
    options: &Options,
    control: &Control,
    guard: &Guard,
    out: &Path,
    tally: &mut Tally,
) -> Result<()> {
    let start = Instant::now();
    let case = Case::draw(seed);
    let polynomial = written::polynomial(&case, seed)?;
    let dice = &mut Dice::new(seed.rotate_left(32));
    let mut questions = Question::all(&case, seed);
    if options.one_question {
        questions = vec![questions.swap_remove(dice.below(questions.len()))];
    }
    for question in questions {
        let (asked, method) = (Instant::now(), question.method());
        let again = format!("`cargo xtask soak --seed {seed} --count 1`");
        let (bits, share) = (8 + dice.size(600) as u64, dice.below(100) as f64 / 100.0);
        let is_timed = dice.one_in(3);
        let verdict = guard.run(format!("{method} in {again}"), || {
            let json = question.ask(&polynomial, control)?;
            let time = asked.elapsed().mul_f64(share);
            judge::judge(&question, &json, &case, false)?;
            // Again, and stopped at a random precision or part of the way through.
            let (limited, limit) = match is_timed {
                true => {
                    (control.clone().timeout(time), format!("--timeout {}", time.as_secs_f64()))
                }
                false => (control.clone().precision_limit(bits), format!("--max-precision {bits}")),
            };
            let verdict =
                judge::judge(&question, &question.ask(&polynomial, &limited)?, &case, true);
            verdict.map_err(|fault| format!("with {limit}, {fault}").into())
        });
        charge(&mut tally.methods, method, asked, seed);
        if let Err(fault) = verdict {
            let kept = out.join(format!("soak-{seed}.pol"));
            std::fs::create_dir_all(out)?;
            std::fs::write(&kept, crate::solver::pol_text(&case.poly))?;
            let (kind, kept) = (case.kind, kept.display());
            println!("{kind:?}: {fault}. Repeat with {again} or `rootcage {question} {kept}`");
            tally.faults += 1;
        }
    }
    charge(&mut tally.kinds, format!("{:?}", case.kind), start, seed);
    Ok(())
}
