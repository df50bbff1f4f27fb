//! Soft comparison and the soft Graeffe-Pellet tests.
//!
//! A test works on a local model: the Taylor expansion `p(c + r w)` cut to the terms that matter,
//! with one bound on the 1-norm of all that is cut or rounded. A model serves every disc inside its
//! own, so most tests shift a short list of doubles. Where those are too coarse, the test shifts the
//! nearest precise model, and only then the polynomial itself.

mod doubles;
mod precise;
mod soft;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::iter::successors;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use pulp::Arch;
use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::{BallPoly, Oracle};

use doubles::Doubles;
use precise::Precise;
pub use soft::soft_compare;

const FIRST_PRECISION: u64 = 128;

/// Models of the polynomial on the disc of radius `2^exponent`, and on the discs around it.
pub struct Local {
    centre: ComplexDyadic,
    exponent: i64,
    doubles: Doubles,
    precise: Option<Precise>,
    parent: Option<Arc<Local>>,
}

impl Local {
    /// The centre of a disc in this one's frame, if the disc lies inside.
    fn offset(&self, centre: &ComplexDyadic, exponent: i64) -> Option<ComplexDyadic> {
        let offset = (centre - &self.centre).mul_pow2(-self.exponent);
        (offset.mag() + Mag::pow2(exponent - self.exponent) <= Mag::ONE).then_some(offset)
    }
}

impl Drop for Local {
    /// One link at a time, since a long chain would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut local) = next.and_then(Arc::into_inner) {
            next = local.parent.take();
        }
    }
}

/// The tests for one polynomial. Each takes the [`Local`] of an earlier test nearby, if there is
/// one, and returns its own. The precision adapts; the answers are proved whatever is passed.
pub struct Pellet<'a> {
    oracle: &'a dyn Oracle,
    monitor: &'a Monitor,
    arch: Arch,
    graeffe_steps: u32,
    coefficients: Mutex<BTreeMap<u64, Arc<BallPoly>>>,
    /// Lower and upper bounds on the moduli of the coefficients.
    moduli: OnceLock<(Vec<Mag>, Vec<Mag>)>,
}

impl<'a> Pellet<'a> {
    /// Prepares the tests. They fail only as the monitor says.
    pub fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Pellet<'a> {
        let graeffe_steps = (1.0 + (oracle.degree().max(1) as f64).log2()).log2().ceil() as u32 + 4;
        Pellet {
            oracle,
            monitor,
            arch: Arch::new(),
            graeffe_steps,
            moduli: OnceLock::new(),
            coefficients: Mutex::default(),
        }
    }

    /// The test `T*`: the number of roots in the closed disc, none of them on its rim. It gives
    /// `None` only if a root lies between 0.94 and 4/3 radii from the centre. The radius is positive.
    pub fn count(
        &self,
        near: Option<&Arc<Local>>,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<(Option<usize>, Arc<Local>), Stop> {
        let exponent = radius.top() - i64::from(radius.bits() == 1);
        let ratio = radius.mul_pow2(-exponent);
        self.ask(near, centre, exponent, |doubles, precise| {
            let quick = doubles.scaled(ratio.to_f64()).count(self.arch, self.graeffe_steps);
            match precise {
                Some(precise) if quick.is_none() => {
                    precise.scaled(&ratio).count(self.arch, self.graeffe_steps, self.monitor)
                }
                _ => Ok(quick),
            }
        })
    }

    /// The test `Tk`: true only if the disc holds exactly `k` roots.
    pub fn holds(
        &self,
        near: Option<&Arc<Local>>,
        centre: &ComplexDyadic,
        radius: &Dyadic,
        k: usize,
    ) -> Result<(bool, Arc<Local>), Stop> {
        self.count(near, centre, radius).map(|(count, local)| (count == Some(k), local))
    }

    /// The test `T0`: true only if the disc holds no root, and false only if 4/3 of it holds one.
    pub fn excludes(
        &self,
        near: Option<&Arc<Local>>,
        centre: &ComplexDyadic,
        radius: &Dyadic,
    ) -> Result<(bool, Arc<Local>), Stop> {
        self.holds(near, centre, radius, 0)
    }

    /// The Newton iterate `x - k p(x) / p'(x)` to within `accuracy`, or `None` if the step is longer
    /// than `reach`. The point `x` must not be a multiple root.
    pub fn newton_point(
        &self,
        near: Option<&Arc<Local>>,
        x: &ComplexDyadic,
        k: usize,
        reach: Mag,
        accuracy: Mag,
    ) -> Result<Option<ComplexDyadic>, Stop> {
        let exponent = reach.exponent() - 4;
        let bits = reach.exponent().abs_diff(accuracy.exponent()) + 12;
        let factor = ComplexBall::from(k as i64).mul_pow2(exponent);
        let answer = self.ask(near, x, exponent, |doubles, precise| {
            let [value, slope] = [0, 1].map(|j| {
                precise
                    .map_or_else(|| doubles.coefficient(j), |model| model.coefficient(j))
                    .round(bits)
            });
            let numerator = value.mul(&factor, bits);
            if numerator.mag_down() > slope.mag() * reach {
                return Ok(Some(None));
            }
            let step = numerator.div(&slope, bits);
            let point = (x - &step.mid).round_to_unit(accuracy.exponent() - 1).0;
            Ok((step.rad <= accuracy.mul_pow2(-1)).then_some(Some(point)))
        });
        answer.map(|(point, _)| point)
    }

    /// Puts a question to ever better models on a disc, until one answers.
    fn ask<T>(
        &self,
        near: Option<&Arc<Local>>,
        centre: &ComplexDyadic,
        exponent: i64,
        question: impl Fn(&Doubles, Option<&Precise>) -> Result<Option<T>, Stop>,
    ) -> Result<(T, Arc<Local>), Stop> {
        self.monitor.check()?;
        let chain = || successors(near, |local| local.parent.as_ref());
        let around = chain().find_map(|local| Some((local, local.offset(centre, exponent)?)));
        let attempt = |doubles: Doubles, precise: Option<Precise>| {
            let parent = around.as_ref().map(|(local, _)| Arc::clone(local));
            let answer = question(&doubles, precise.as_ref())?;
            Ok(answer.map(|answer| {
                (
                    answer,
                    Arc::new(Local { centre: centre.clone(), exponent, doubles, precise, parent }),
                )
            }))
        };
        if let Some((local, offset)) = &around
            && let Some(done) =
                attempt(local.doubles.shifted(self.arch, offset, exponent - local.exponent), None)?
        {
            return Ok(done);
        }
        // Each ladder starts low: large discs need far more bits than the small ones inside them,
        // and an attempt with too few bits is cheap, since it keeps few terms.
        let anchor = chain().find_map(|local| {
            Some((local.precise.as_ref()?, local.offset(centre, exponent)?, local.exponent))
        });
        if let Some((model, offset, outer)) = anchor {
            for precision in successors(Some(2 * FIRST_PRECISION), |&bits| {
                (bits < model.precision()).then_some(2 * bits)
            }) {
                let precise = model.shifted(&offset, exponent - outer, precision, self.monitor)?;
                if let Some(done) = attempt(precise.to_doubles(), Some(precise))? {
                    return Ok(done);
                }
            }
        }
        self.monitor.climb(FIRST_PRECISION, |precision| {
            let precise = Precise::new(
                &self.coefficients_at(precision),
                centre,
                exponent,
                precision,
                self.monitor,
            )?;
            attempt(precise.to_doubles(), Some(precise))
        })
    }

    /// Whether one term of the polynomial outweighs the rest on the ring about 0 that holds the disc,
    /// which then has no root. The rest over that term is convex in `log |z|`, so the rims decide.
    pub fn one_term_excludes(&self, centre: &ComplexDyadic, radius: Mag) -> bool {
        let (lower, upper) = self.moduli.get_or_init(|| {
            let balls = self.coefficients_at(FIRST_PRECISION);
            (balls.coefficients.iter().map(ComplexBall::mag_down).collect(), balls.mags())
        });
        let dominant = |modulus: Mag| -> Option<usize> {
            let powers = successors(Some(Mag::ONE), |&power| Some(power * modulus));
            let terms: Vec<Mag> =
                upper.iter().zip(powers).map(|(&size, power)| size * power).collect();
            let k = (0..terms.len()).max_by_key(|&k| terms[k])?;
            let rest: Mag = terms[..k].iter().chain(&terms[k + 1..]).copied().sum();
            (lower[k].mul_down(modulus.pow_down(k as u64)) > rest).then_some(k)
        };
        dominant(centre.mag() + radius)
            .is_some_and(|k| dominant(centre.mag_down().sub_down(radius)) == Some(k))
    }

    fn coefficients_at(&self, precision: u64) -> Arc<BallPoly> {
        let cache = || self.coefficients.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = cache().get(&precision).cloned();
        // The oracle runs outside the lock, since it may use the thread pool itself.
        cached.unwrap_or_else(|| {
            let balls = Arc::new(self.oracle.approximate(precision));
            cache().insert(precision, Arc::clone(&balls));
            balls
        })
    }
}
