//! Fast certified evaluation at exact points.

mod batched;
mod blocks;
#[cfg(test)]
mod bound_tests;
mod compensated;
pub(crate) mod digits;
mod doubles;
mod form;
mod many;
mod quotient;
mod sampler;
mod sparse;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use rootcage_ball::{ComplexBall, ComplexDyadic, Dyadic, Mag, RealBall};

use crate::{BallPoly, NewtonPolygon};
use batched::BatchedPoly;
pub use batched::SHORT_BITS;
use blocks::BlockPoly;
use digits::{DigitPoint, DigitPoly};
pub use doubles::DoublePoly;
pub use form::{Evaluate, evaluator};
pub use quotient::Quotient;
pub use sampler::Sampler;

/// Powers by squaring beat a step for each coefficient once the gaps average this long.
const SPARSE_GAP: usize = 200;
/// Below this degree, rectangular splitting saves less than its tables cost.
const LEAST_BLOCK_DEGREE: usize = 48;
/// What a step of Horner's rule costs beside its products of digits, in such products.
const HORNER_STEP: f64 = 30.0;

/// A polynomial laid out for evaluation at many exact points. Build it once, from coefficients at
/// least as precise as any evaluation needs.
#[derive(Clone)]
pub struct Evaluator {
    /// The terms that may be nonzero, ascending.
    terms: Vec<(usize, ComplexBall)>,
    sizes: NewtonPolygon,
    radii: NewtonPolygon,
    /// Layouts for batches that were needed before, each at its scale modulo their number.
    layouts: [OnceLock<Arc<BatchedPoly>>; 16],
    bounded: bool,
    digits: OnceLock<DigitPoly>,
    blocks: OnceLock<Option<BlockPoly>>,
}

impl Evaluator {
    /// Prepares a polynomial.
    pub fn new(balls: &BallPoly) -> Evaluator {
        Evaluator::from_terms(balls.coefficients.iter().cloned().enumerate())
    }

    /// Prepares a polynomial from its terms, whose powers ascend.
    #[doc(hidden)]
    pub fn from_terms(terms: impl Iterator<Item = (usize, ComplexBall)>) -> Evaluator {
        let terms: Vec<(usize, ComplexBall)> = terms.filter(|(_, c)| !c.is_zero()).collect();
        Evaluator {
            sizes: NewtonPolygon::from_points(terms.iter().map(|(k, c)| (*k, c.mag().log2()))),
            radii: NewtonPolygon::from_points(terms.iter().map(|(k, c)| (*k, c.rad.log2()))),
            layouts: Default::default(),
            bounded: terms.iter().all(|(_, c)| c.mag().is_finite()),
            terms,
            digits: OnceLock::new(),
            blocks: OnceLock::new(),
        }
    }

    /// The value at `point`. Beyond what the coefficients' radii cause, its radius is at most a
    /// small multiple of `2^-precision` times the degree times the largest term `|a_k z^k|`.
    pub fn at(&self, point: &ComplexDyadic, precision: u64) -> ComplexBall {
        let largest = self.sizes.largest_term(point.mag().log2());
        self.with_step_error(point, largest - precision as f64)
    }

    /// The real part of the value at a real point, as for [`Evaluator::at`].
    pub fn at_real(&self, point: &Dyadic, precision: u64) -> RealBall {
        self.at(&point.clone().into(), precision).re()
    }

    fn degree(&self) -> usize {
        self.terms.last().map_or(0, |(power, _)| *power)
    }

    /// Whether the gaps between terms are shorter than this on average.
    fn is_dense(&self, gap: usize) -> bool {
        self.terms.len() * gap > self.degree()
    }

    /// The error for a step to aim at, and whether the fixed-point kernels can place their bits by
    /// it: they use doubles for that, which must resolve single bits.
    fn step_error(&self, log2_modulus: f64, wanted: f64) -> (f64, bool) {
        // Work far below the coefficients' own uncertainty would be wasted.
        let log2_error = wanted.max(self.radii.largest_term(log2_modulus) - 16.0);
        (log2_error, log2_error.abs() + log2_modulus.abs() * self.degree() as f64 <= 1e14)
    }

    /// The coefficients laid out for rectangular splitting, if that takes fewer products of digits than
    /// Horner's rule.
    fn blocks_for(
        &self,
        point: &ComplexDyadic,
        log2_modulus: f64,
        log2_error: f64,
    ) -> Option<&BlockPoly> {
        // With fewer terms than the 2√d long products of the blocks, one for each term is cheaper.
        let is_full = self.terms.len().pow(2) > 4 * self.degree() && self.is_dense(SPARSE_GAP);
        (self.degree() >= LEAST_BLOCK_DEGREE && is_full).then_some(())?;
        let digits = |bits: f64| -> f64 { (bits / digits::BITS as f64).ceil().max(1.0) };
        let length = digits(point.re.bits().max(point.im.bits()) as f64);
        let horner =
            4.0 * length * (digits(self.sizes.largest_term(log2_modulus) - log2_error) + 1.0);
        let blocks = self.blocks.get_or_init(|| BlockPoly::new(&self.terms)).as_ref()?;
        let saving = if point.im.is_zero() { 4.0 } else { 1.0 };
        let is_cheaper = saving * blocks.cost(log2_modulus, log2_error) < horner + HORNER_STEP;
        (is_cheaper && blocks.is_sharp(log2_modulus, log2_error)).then_some(blocks)
    }

    /// Aims to add about `2^log2_error` to the radius with each term. The aim is heuristic; the
    /// kernels bound the error that they really make.
    fn with_step_error(&self, point: &ComplexDyadic, log2_error: f64) -> ComplexBall {
        if self.terms.is_empty() {
            return ComplexBall::ZERO;
        }
        if !self.bounded {
            return ComplexBall::UNKNOWN;
        }
        if point.is_zero() {
            return if self.terms[0].0 == 0 { self.terms[0].1.clone() } else { ComplexBall::ZERO };
        }
        let log2_modulus = point.mag().log2();
        let (log2_error, moderate) = self.step_error(log2_modulus, log2_error);
        if moderate && let Some(blocks) = self.blocks_for(point, log2_modulus, log2_error) {
            return blocks.evaluate(point, log2_modulus, log2_error);
        }
        match DigitPoint::new(point) {
            Some(point) if moderate && self.is_dense(SPARSE_GAP) => self
                .digits
                .get_or_init(|| DigitPoly::new(&self.terms))
                .evaluate(&point, log2_modulus, log2_error),
            _ => {
                let precision =
                    (self.sizes.largest_term(log2_modulus) - log2_error).max(0.0) as u64 + 4;
                sparse::evaluate(&self.terms, point, precision, Mag::pow2(log2_error as i64))
            }
        }
    }
}
