//! The coefficients at each precision that a search asks for, and the sizes of values.

use std::sync::OnceLock;

use rootcage_ball::{Dyadic, Monitor, RealBall, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::eval::Evaluator;
use rootcage_predicates::segment::{Layout, Model, Sample, Segment, Terms};

use crate::tuning::LINE_SPARE_BITS;

const FIRST_BITS: u64 = 128;

/// What is asked of it depends on nothing asked before, so threads cannot change an answer.
pub(super) struct Coefficients<'a> {
    oracle: &'a dyn Oracle,
    monitor: &'a Monitor,
    /// For each doubling of the precision. Exact coefficients need only the first.
    levels: [OnceLock<Level>; 32],
}

struct Level {
    terms: Terms,
    evaluator: OnceLock<Evaluator>,
}

impl<'a> Coefficients<'a> {
    pub fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Coefficients<'a> {
        Coefficients { oracle, monitor, levels: Default::default() }
    }

    /// The terms, to at least `bits` bits.
    pub fn terms(&self, bits: u64) -> Result<&Terms, Stop> {
        Ok(&self.level(bits)?.1.terms)
    }

    /// The model that `rough` plans from the first terms. More precise terms may be fewer, so they
    /// get a layout of their own.
    pub fn model(
        &self,
        segment: &Segment,
        rough: Layout,
        samples: &[Sample],
        margin: u64,
    ) -> Result<Model, Stop> {
        let (index, Level { terms, .. }) = self.level(rough.bits())?;
        let layout = if index == 0 { rough } else { terms.layout(segment, samples, margin) };
        terms.model(segment, &layout, self.monitor)
    }

    fn level(&self, bits: u64) -> Result<(usize, &Level), Stop> {
        let multiple = (self.monitor.use_precision(bits)? + LINE_SPARE_BITS).div_ceil(FIRST_BITS);
        let index = if self.oracle.exact().is_some() {
            0
        } else {
            multiple.next_power_of_two().ilog2() as usize
        };
        let slot = self.levels.get(index).ok_or(Stop::PrecisionLimit)?;
        // No lock is held meanwhile, since an oracle may share its work among the same threads.
        if slot.get().is_none() {
            let terms = Terms::with_powers(self.balls(index)?);
            _ = slot.set(Level { terms, evaluator: OnceLock::new() });
        }
        Ok((index, slot.wait()))
    }

    /// Of an exact polynomial, the numerators, which have the same roots and need no division.
    fn balls(&self, index: usize) -> Result<Vec<(usize, RealBall)>, Stop> {
        if let Some(exact) = self.oracle.exact() {
            let terms = exact.terms().map(|(k, [c, _])| (k, Dyadic::from(c.clone()).into()));
            return Ok(terms.collect());
        }
        let balls = self.oracle.try_approximate(FIRST_BITS << index, self.monitor)?;
        Ok(balls.coefficients.iter().map(|c| c.re()).enumerate().collect())
    }

    /// The first of `points` at which the size of the polynomial can be told, and that size.
    /// `guess` is a size that may be near it.
    pub fn sample(
        &self,
        points: impl Iterator<Item = Dyadic> + Clone,
        guess: f64,
    ) -> Result<(Dyadic, Sample), Stop> {
        let terms = self.terms(1)?;
        let first = points.clone().next().ok_or(Stop::PrecisionLimit)?;
        let place = first.mag().log2();
        if let Some(size) = terms.rough_size(&first) {
            return Ok((first, Sample { place, size }));
        }
        let start = (terms.largest(place) - guess).clamp(0.0, 1e12) as u64 + FIRST_BITS / 2;
        let mut rungs = 0;
        self.monitor.climb(start, |bits| {
            let (index, level) = self.level(bits)?;
            if level.evaluator.get().is_none() {
                let balls = self.balls(index)?.into_iter().map(|(power, c)| (power, c.into()));
                _ = level.evaluator.set(Evaluator::from_terms(balls));
            }
            // A point that is still open after one doubling may be a root.
            rungs += 1;
            Ok(points.clone().take(rungs).find_map(|point| {
                let value = level.evaluator.wait().at_real(&point, bits);
                let (place, size) = (point.mag().log2(), value.mag_down().log2());
                size.is_finite().then_some((point, Sample { place, size }))
            }))
        })
    }
}
