//! What the engine asks about a disc, and Pellet's answers.

use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, RealBall, Stop};
use rootcage_poly::Oracle;
use rootcage_predicates::pellet::{Near, Pellet, soft_compare};

/// A way to count the roots in a closed disc. Only [`DiscTest::count`] is required.
///
/// A search ends if `count` answers whenever no root is between 0.94 and 4/3 radii from the centre.
pub trait DiscTest: Sync {
    /// What a test hands on to the boxes inside its disc, or `()`. It must do no harm on any other disc.
    type Memory: Clone + Default + Send + Sync;

    /// The paper's `T*`: the number of roots with multiplicity, if it is proved and none is on the rim.
    fn count(
        &self,
        memory: &mut Self::Memory,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<Option<usize>, Stop>;

    /// The paper's `T0`: true only if the disc holds no root, and false only if 4/3 of it holds one.
    fn excludes(
        &self,
        memory: &mut Self::Memory,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        Ok(self.count(memory, centre, radius)? == Some(0))
    }

    /// As [`DiscTest::excludes`], for a disc inside which hardly a test will follow.
    fn probe(
        &self,
        memory: &mut Self::Memory,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        self.excludes(memory, centre, radius)
    }

    /// Hears that many tests inside this disc are to come.
    fn prepare(&self, _: &mut Self::Memory, _: &ComplexDyadic, _: &Dyadic) -> Result<(), Stop> {
        Ok(())
    }

    /// Where a Newton step lands, or `None` if it is too long. A count confirms it, so it need not be proved.
    fn newton_point(
        &self,
        _: &mut Self::Memory,
        step: &NewtonStep,
    ) -> Result<Option<ComplexDyadic>, Stop> {
        step.by_evaluation()
    }
}

/// The step from `x` to `x - count p(x) / p'(x)`.
pub struct NewtonStep<'a> {
    /// The point `x`, which is not a multiple root.
    pub start: &'a ComplexDyadic,
    /// The number of roots in the cluster.
    pub count: usize,
    /// A longer step is of no use.
    pub reach: Mag,
    /// How far the answer may be off.
    pub accuracy: Mag,
    pub(super) oracle: &'a dyn Oracle,
    pub(super) monitor: &'a Monitor,
}

impl NewtonStep<'_> {
    /// The paper's step: a soft comparison rules out a long one, and so a slope of zero.
    fn by_evaluation(&self) -> Result<Option<ComplexDyadic>, Stop> {
        let start = ComplexBall::from(self.start.clone());
        let numerator = |bits: u64| -> ComplexBall {
            let value = self.oracle.approximate(bits).evaluate(&start, bits);
            value.mul(&(self.count as i64).into(), bits)
        };
        let slope = |bits: u64| -> ComplexBall {
            self.oracle.approximate(bits).derivative(bits).evaluate(&start, bits)
        };
        let longest = |bits: u64| modulus(&slope(bits), self.reach);
        if soft_compare(|bits| modulus(&numerator(bits), Mag::ONE), longest, self.monitor)?.is_gt()
        {
            return Ok(None);
        }
        self.monitor.climb(64, |bits| {
            let step = numerator(bits).div(&slope(bits), bits);
            let point = (self.start - &step.mid).round_to_unit(self.accuracy.exponent() - 1).0;
            Ok((step.rad <= self.accuracy.mul_pow2(-1)).then_some(Some(point)))
        })
    }
}

/// A ball around `factor` times the modulus.
fn modulus(ball: &ComplexBall, factor: Mag) -> RealBall {
    let (least, most) = (ball.mag_down().mul_down(factor), ball.mag() * factor);
    Dyadic::from_mag(most).map_or(RealBall::UNKNOWN, |mid| {
        let spread = (&mid - &Dyadic::from_mag(least).unwrap_or_default()).mag();
        RealBall::new(mid, spread)
    })
}

impl DiscTest for Pellet<'_> {
    type Memory = Near;

    fn count(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<Option<usize>, Stop> {
        Pellet::count(self, near, centre, radius)
    }

    fn excludes(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        Pellet::excludes(self, near, centre, radius)
    }

    fn probe(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<bool, Stop> {
        Pellet::probe(self, near, centre, radius)
    }

    fn prepare(
        &self,
        near: &mut Near,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<(), Stop> {
        Pellet::prepare(self, near, centre, radius)
    }

    fn newton_point(
        &self,
        near: &mut Near,
        step: &NewtonStep,
    ) -> Result<Option<ComplexDyadic>, Stop> {
        Pellet::newton_point(self, near, step.start, step.count, step.reach, step.accuracy)
    }
}
