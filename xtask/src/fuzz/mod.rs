//! `cargo xtask fuzz`: the readers against mutated input.

mod clock;
mod mutate;
mod target;
// A link to the command's own file, since a binary exports nothing.
#[expect(dead_code, reason = "clap parses the flags that name a choice")]
mod values;

use std::collections::HashSet;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};

use crate::dice::Dice;
use crate::guard::Guard;
use crate::{Result, Settings};
use clock::processor_time;
use target::{Outcome, Target};

#[derive(Args)]
pub struct Options {
    /// The readers to try, one after the other [default: all]
    targets: Vec<Target>,
    /// The processor time for each
    #[arg(long, default_value = "10", value_parser = crate::seconds)]
    seconds: f64,
    /// The same seed gives the same inputs in the same order
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// The time that any refusal may take.
const PATIENCE: Duration = Duration::from_secs(2);
/// The further time for each bit of a polynomial that is accepted.
const SECONDS_A_BIT: f64 = 5e-8;
/// Larger polynomials are not mutated further, since their offspring would use up the run.
const MOST_BITS_KEPT: f64 = 1e5;
const MOST_KEPT: usize = 5000;

pub fn run(settings: &Settings, options: &Options) -> Result<()> {
    let targets = match &options.targets[..] {
        [] => Target::value_variants(),
        named => named,
    };
    let guard = Guard::new(Duration::try_from_secs_f64(settings.limit)?);
    std::fs::create_dir_all(&settings.out)?;
    let faults = targets.iter().map(|&target| campaign(target, &guard, settings, options));
    match faults.sum::<Result<u64>>()? {
        0 => Ok(()),
        faults => Err(format!("{faults} faults").into()),
    }
}

/// Fuzzes one reader, and returns the number of faults.
fn campaign(target: Target, guard: &Guard, settings: &Settings, options: &Options) -> Result<u64> {
    let (start, processor_start) = (Instant::now(), processor_time());
    let spent = || (processor_time() - processor_start).as_secs_f64();
    let dice = &mut Dice::new(options.seed);
    let mut corpus: Vec<Vec<u8>> = target.samples().iter().map(|&text| text.into()).collect();
    let (samples, mut seen) = (corpus.len(), HashSet::new());
    let (mut tried, mut accepted, mut faults) = (0u64, 0u64, 0);
    while tried % 64 > 0 || spent() < options.seconds {
        let parents = if dice.one_in(4) { &corpus[..samples] } else { &corpus };
        let input = mutate::offspring(parents, dice);
        tried += 1;
        let verdict = guard.run(format!("{target:?} on \"{}\"", input.escape_ascii()), || {
            let outcome = read_in_time(target, &input)?;
            accepted += u64::from(outcome.bits.is_some());
            // A new kind of outcome stands in for new coverage.
            let small = outcome.bits.is_none_or(|bits| bits < MOST_BITS_KEPT);
            if small && corpus.len() < MOST_KEPT && seen.insert(outcome.kind) {
                corpus.push(input.clone());
            }
            Ok(())
        });
        if let Err(fault) = verdict {
            let kept = settings.out.join(format!("fuzz-{target:?}-{}-{tried}", options.seed));
            std::fs::write(&kept, &input)?;
            println!("{target:?}: {fault}, on the input in {}", kept.display());
            faults += 1;
        }
    }
    println!(
        "{target:?}: {tried} inputs, {accepted} accepted, {faults} faults, in {:.0} s and {:.0} s \
         of processor time",
        start.elapsed().as_secs_f64(),
        spent()
    );
    Ok(faults)
}

fn read_in_time(target: Target, input: &[u8]) -> Result<Outcome> {
    let start = Instant::now();
    let outcome = target.read(input)?;
    let time = start.elapsed();
    let for_size = Duration::from_secs_f64(outcome.bits.unwrap_or(0.0) * SECONDS_A_BIT);
    let allowed = (PATIENCE + for_size) * outcome.readings;
    if time > allowed {
        // The machine may only have been busy.
        let before = processor_time();
        target.read(input)?;
        let time = processor_time() - before;
        if time > allowed {
            return Err(format!("a slow read of {time:.1?}").into());
        }
    }
    Ok(outcome)
}
