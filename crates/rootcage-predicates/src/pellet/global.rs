//! The polynomial itself, at each precision that a test has asked for.

use std::collections::BTreeMap;
use std::iter::successors;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop};
use rootcage_poly::eval::Evaluator;
use rootcage_poly::{BallPoly, Edge, NewtonPolygon, Oracle};

use super::precise::Precise;

pub(super) const FIRST_PRECISION: u64 = 128;

struct Rung {
    balls: BallPoly,
    radii: NewtonPolygon,
    evaluator: OnceLock<Evaluator>,
}

struct Sizes {
    lower: Vec<Mag>,
    upper: Vec<Mag>,
    polygon: NewtonPolygon,
    edges: Vec<Edge>,
}

pub(super) struct Global<'a> {
    pub(super) oracle: &'a dyn Oracle,
    monitor: &'a Monitor,
    rungs: Mutex<BTreeMap<u64, Arc<Rung>>>,
    sizes: OnceLock<Sizes>,
}

impl<'a> Global<'a> {
    pub(super) fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Global<'a> {
        Global { oracle, monitor, rungs: Mutex::default(), sizes: OnceLock::new() }
    }

    fn rung(&self, precision: u64) -> Result<Arc<Rung>, Stop> {
        let precision = precision.max(FIRST_PRECISION).next_power_of_two();
        let precision = precision.min(self.monitor.precision_limit());
        let cache = || self.rungs.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = cache().get(&precision).cloned();
        // The oracle runs outside the lock, since it may use the thread pool itself.
        cached.map(Ok).unwrap_or_else(|| {
            let balls = self.oracle.try_approximate(precision, self.monitor)?;
            let radii = NewtonPolygon::from_logs(balls.coefficients.iter().map(|c| c.rad.log2()));
            let rung = Arc::new(Rung { balls, radii, evaluator: OnceLock::new() });
            cache().insert(precision, Arc::clone(&rung));
            Ok(rung)
        })
    }

    fn sizes(&self) -> &Sizes {
        self.sizes.get().unwrap_or_else(|| {
            let balls =
                &self.oracle.approximate(FIRST_PRECISION.min(self.monitor.precision_limit()));
            let lower = balls.coefficients.iter().map(ComplexBall::mag_down).collect();
            let upper = balls.mags();
            let polygon = NewtonPolygon::new(&upper);
            self.sizes.get_or_init(|| Sizes {
                lower,
                upper,
                edges: polygon.edges().collect(),
                polygon,
            })
        })
    }

    /// About the largest term `|a_k z^k|` at this modulus, and neither zero nor infinite.
    pub(super) fn largest_term(&self, modulus: Mag) -> Mag {
        let log2 = self.sizes().polygon.largest_term(modulus.log2());
        Mag::pow2(if log2.is_finite() { log2 as i64 } else { 0 })
    }

    /// The value, to `precision` bits of the largest term.
    pub(super) fn value(&self, point: &ComplexDyadic, precision: u64) -> Result<ComplexBall, Stop> {
        let rung = self.rung(precision)?;
        Ok(rung.evaluator.get_or_init(|| Evaluator::new(&rung.balls)).at(point, precision))
    }

    /// The model of `p(centre + 2^exponent w)` with an error near `aim`, and whether the precision
    /// limit allows no better one.
    pub(super) fn model(
        &self,
        centre: &ComplexDyadic,
        exponent: i64,
        aim: Mag,
    ) -> Result<(Precise, bool), Stop> {
        let growth = centre.mag() + Mag::pow2(exponent);
        let (largest, limit) = (self.largest_term(growth), self.monitor.precision_limit());
        let wanted = largest.exponent().saturating_sub(aim.exponent()).max(1) as u64;
        let precision = self.monitor.use_precision(wanted.min(limit))?;
        let rung = self.rung(precision + u64::from(self.oracle.degree().max(1).ilog2()))?;
        // Work below the coefficients' own uncertainty would be wasted.
        let blur = Mag::pow2(rung.radii.largest_term(growth.log2()) as i64);
        let aim = largest.mul_pow2(-(precision as i64)).max(blur);
        Ok((Precise::new(&rung.balls, centre, exponent, aim, self.monitor)?, precision == limit))
    }

    /// The `k` whose term outweighs all others at every modulus from `inner` to `outer`. The rest
    /// over that term is convex in `log |z|`, so the ends decide.
    pub(super) fn dominant_term(&self, inner: Mag, outer: Mag) -> Option<usize> {
        let Sizes { lower, upper, polygon, edges } = self.sizes();
        // The polygon names the only candidate, and its two edges there rule most rings out.
        let vertex = edges.partition_point(|edge| edge.log2_radius < outer.log2());
        let k = polygon.vertices().get(vertex)?.0;
        let share = |edge: &Edge, log2_ratio: f64| -> f64 {
            (log2_ratio * (edge.end - edge.start) as f64).exp2()
        };
        let rivals = |modulus: Mag| -> f64 {
            let below = edges[..vertex].last().map(|e| share(e, e.log2_radius - modulus.log2()));
            let above = edges.get(vertex).map(|e| share(e, modulus.log2() - e.log2_radius));
            below.into_iter().chain(above).sum()
        };
        let outweighs = |modulus: Mag| -> bool {
            let powers = successors(Some(Mag::ONE), |&power| Some(power * modulus));
            let terms = upper.iter().zip(powers).enumerate().filter(|(j, _)| *j != k);
            let rest: Mag = terms.map(|(_, (&size, power))| size * power).sum();
            lower[k].mul_down(modulus.pow_down(k as u64)) > rest
        };
        let ends = [inner, outer];
        (ends.iter().all(|&end| rivals(end) < 1.0) && ends.into_iter().all(outweighs)).then_some(k)
    }
}
