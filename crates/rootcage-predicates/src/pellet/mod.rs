//! Soft comparison and the soft Graeffe-Pellet tests.
//!
//! A test works on a local model: the Taylor expansion `p(c + r w)` cut to the terms that matter,
//! with one bound on the 1-norm of all that is cut or rounded. A model serves every disc inside its
//! own, so most tests shift a short list of doubles. Where those are too coarse, the test shifts the
//! nearest precise model, and only then the polynomial itself.

#[cfg(test)]
mod bound_tests;
mod doubles;
mod global;
mod integers;
mod models;
mod near;
mod precise;
mod soft;
mod survey;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Counter, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;

use global::Global;
use integers::Integers;
use models::{Disc, RESERVE};
pub use near::Near;
pub(crate) use precise::Precise;
pub use soft::soft_compare;
use survey::Survey;

/// The bits that a test needs beyond those that its Graeffe steps are seen to lose.
const GUARD_BITS: f64 = 28.0;

/// The tests for one polynomial. Each takes a [`Near`] from earlier tests and adds to it. The
/// precision adapts, and a test fails only as the monitor says.
///
/// Radii must be positive. Every test is counted, as one of [`Counter::ExclusionTests`] or of
/// [`Counter::CountingTests`].
pub struct Pellet<'a> {
    global: Global<'a>,
    monitor: &'a Monitor,
    arch: Arch,
    graeffe_steps: u32,
    real: bool,
    serial: u64,
}

impl<'a> Pellet<'a> {
    /// Prepares the tests.
    pub fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Pellet<'a> {
        static SERIALS: AtomicU64 = AtomicU64::new(1);
        let serial = SERIALS.fetch_add(1, Relaxed);
        let graeffe_steps = (1.0 + (oracle.degree().max(1) as f64).log2()).log2().ceil() as u32 + 4;
        let (global, real) = (Global::new(oracle, monitor), oracle.is_real());
        Pellet { global, monitor, arch: Arch::new(), graeffe_steps, real, serial }
    }

    /// The test `T*`: the number of roots in the closed disc, none of them on its rim. It gives
    /// `None` only if a root lies between 0.94 and 4/3 radii from the centre.
    pub fn count(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<Option<usize>, Stop> {
        self.test(near, &Disc::new(centre, radius), Counter::CountingTests, RESERVE)
    }

    /// The test `Tk`: true only if the disc holds exactly `k` roots.
    pub fn holds(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
        k: usize,
    ) -> Result<bool, Stop> {
        Ok(self.count(near, centre, radius)? == Some(k))
    }

    /// The test `T0`: true only if the disc holds no root, and false only if 4/3 of it holds one.
    pub fn excludes(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        Ok(self.test(near, &Disc::new(centre, radius), Counter::ExclusionTests, RESERVE)?
            == Some(0))
    }

    /// As [`Pellet::excludes`], but its model keeps few bits for smaller discs, and so is shorter.
    #[doc(hidden)]
    pub fn probe(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        Ok(self.test(near, &Disc::new(centre, radius), Counter::ExclusionTests, 0)? == Some(0))
    }

    fn test(
        &self,
        near: &mut Near,
        disc: &Disc,
        counter: Counter,
        reserve: i64,
    ) -> Result<Option<usize>, Stop> {
        self.monitor.check()?;
        self.monitor.count(counter, 1);
        if let Some(count) = self.count_from_one_term(disc) {
            return Ok(Some(count));
        }
        near.claim(self.serial);
        let ratio = disc.radius.mul_pow2(-disc.exponent);
        if let Some(doubles) = self.inherited(near, disc)
            && let Some(count) = doubles.scaled(ratio.to_f64()).count(self.arch, self.graeffe_steps)
        {
            near.push(disc.centre, disc.exponent, (doubles, None));
            return Ok(count);
        }
        let survey = self.survey(near, disc)?;
        if let Some(survey) = &survey
            && counter == Counter::ExclusionTests
            && survey.shows_root(self.global.oracle.degree())
        {
            return self.leave_model(near, disc, survey).map(|()| None);
        }
        let needed = survey.map(|survey| Mag::pow2((survey.resolution() - GUARD_BITS) as i64));
        let (count, model) = self.ask(near, disc, (needed, reserve), |model| {
            Integers::scaled(model, &ratio).count(self.arch, self.graeffe_steps, self.monitor)
        })?;
        near.push(disc.centre, disc.exponent, (model.to_doubles(), Some(model)));
        Ok(count)
    }

    /// Gets ready for several tests inside a disc, by one shift of the polynomial for them all.
    pub fn prepare(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<(), Stop> {
        let disc = Disc::new(centre, radius);
        near.claim(self.serial);
        self.survey(near, &disc)?.map_or(Ok(()), |survey| self.leave_model(near, &disc, &survey))
    }

    /// Puts a question to ever better models of a disc, and keeps the one that answers. With each
    /// comes the radius in its frame, which is above 1/2 and at most 1. The first model has an error
    /// below `needed`, or else about that of the nearest one.
    pub(crate) fn consult<T>(
        &self,
        near: &mut Near,
        (centre, radius): (&ComplexDyadic, &Dyadic),
        needed: Option<Mag>,
        question: impl Fn(&Precise, &Dyadic) -> Result<Option<T>, Stop>,
    ) -> Result<T, Stop> {
        near.claim(self.serial);
        let disc = Disc::new(centre, radius);
        let needed = needed.or_else(|| disc.anchors(near).next().map(|(model, ..)| model.error()));
        let ratio = radius.mul_pow2(-disc.exponent);
        let (answer, model) =
            self.ask(near, &disc, (needed, RESERVE), |model| question(model, &ratio))?;
        near.push(centre, disc.exponent, (model.to_doubles(), Some(model)));
        Ok(answer)
    }

    /// Builds a model for the smaller discs to come, if they will find it shorter than what they have.
    /// It has about a term for each bit of its range.
    fn leave_model(&self, near: &mut Near, disc: &Disc, survey: &Survey) -> Result<(), Stop> {
        let range = survey.highest() - survey.lowest() + RESERVE as f64;
        if range <= self.source_length(near, disc) as f64 {
            let needed = Mag::pow2((survey.lowest() - GUARD_BITS) as i64);
            let ((), model) = self.ask(near, disc, (Some(needed), RESERVE), |_| Ok(Some(())))?;
            near.push(disc.centre, disc.exponent, (model.to_doubles(), Some(model)));
        }
        Ok(())
    }

    /// If one term `a_k z^k` outweighs the rest on a ring about 0 that holds the rim, then by Rouché
    /// the disc has as many roots as that term: `k` if it holds 0, and else none.
    fn count_from_one_term(&self, Disc { centre, radius, .. }: &Disc) -> Option<usize> {
        let beside = centre.mag_down().sub_down(radius.mag());
        let around = radius.mag_down().sub_down(centre.mag());
        let k = self.global.dominant_term(beside.max(around), centre.mag() + radius.mag())?;
        // Where neither is known the ring reaches 0, and only the constant term can outweigh there.
        Some(if around.is_zero() { 0 } else { k })
    }

    /// The Newton iterate `x - k p(x) / p'(x)` to within `accuracy`, or `None` if the step is longer
    /// than `reach`. The point `x` must not be a multiple root.
    pub fn newton_point(
        &self,
        near: &mut Near,
        x: &ComplexDyadic,
        k: usize,
        reach: Mag,
        accuracy: Mag,
    ) -> Result<Option<ComplexDyadic>, Stop> {
        self.monitor.check()?;
        near.claim(self.serial);
        // On so small a disc, a model has few terms beside the two that matter.
        let radius =
            Dyadic::pow2(reach.exponent() - 4 - self.global.oracle.degree().max(1).ilog2() as i64);
        let disc = Disc::new(x, &radius);
        let bits = reach.exponent().abs_diff(accuracy.exponent()) + 12;
        let factor = ComplexBall::from(k as i64).mul_pow2(disc.exponent);
        let iterate = |[value, slope]: [ComplexBall; 2]| -> Option<Option<ComplexDyadic>> {
            let numerator = value.round(bits).mul(&factor, bits);
            if numerator.mag_down() > slope.mag() * reach {
                return Some(None);
            }
            let step = numerator.div(&slope.round(bits), bits);
            let point = (x - &step.mid).round_to_unit(accuracy.exponent() - 1).0;
            (step.rad <= accuracy.mul_pow2(-1)).then_some(Some(point))
        };
        let inherited = self.inherited(near, &disc);
        if let Some(point) = inherited.and_then(|d| iterate([0, 1].map(|j| d.coefficient(j)))) {
            return Ok(point);
        }
        let level = self.survey(near, &disc)?.map(|survey| survey.highest() - GUARD_BITS);
        let needed = level.map(|level| Mag::pow2(level as i64 - bits as i64));
        let answer = self.ask(near, &disc, (needed, 0), |model| {
            Ok(iterate([0, 1].map(|j| model.coefficient(j))))
        });
        Ok(answer?.0)
    }
}
