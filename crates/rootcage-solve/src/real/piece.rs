//! From an isolating interval of one factor to an answer: clipped, refined, and apart from others.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::algebra::is_root;
use rootcage_predicates::real::{Interval, Line};
use rootcage_predicates::{Outcome, RealRoot};

use super::{Request, Span};
use crate::reduce::rational::make_exact;
use crate::tuning::{FRACTION_BITS, MOST_REFINEMENT_TASKS, REFINEMENT_PER_TASK};

/// At least as many bits as these digits; 3.33 exceeds log2(10).
pub(super) fn bits_of(digits: u64) -> u64 {
    digits.saturating_mul(333).div_ceil(100)
}

/// A polynomial whose real roots are simple. It is prepared for evaluation only if that is needed.
#[derive(Clone)]
pub(super) struct Factor<'a> {
    pub oracle: &'a dyn Oracle,
    pub monitor: &'a Monitor,
    line: Option<Line<'a>>,
}

impl<'a> Factor<'a> {
    pub fn new(oracle: &'a dyn Oracle, monitor: &'a Monitor) -> Factor<'a> {
        Factor { oracle, monitor, line: None }
    }

    pub fn line(&mut self) -> Result<&mut Line<'a>, Stop> {
        let line = self.line.take().map_or_else(|| Line::new(self.oracle, self.monitor), Ok)?;
        Ok(self.line.insert(line))
    }

    /// Whether exact coefficients vanish at `point`.
    fn vanishes(&self, point: &Rational) -> bool {
        self.oracle.exact().is_some_and(|poly| is_root(poly, point))
    }
}

/// One root of one factor. It is at neither end of its interval, unless they are equal.
pub(super) struct Piece {
    pub root: RealRoot,
    /// Whether an end may be another root. Such ends are dyadic.
    is_open: bool,
    factor: usize,
}

impl Piece {
    pub fn new(root: RealRoot, is_open: bool, factor: usize) -> Piece {
        Piece { root, is_open, factor }
    }

    /// From a closed interval, whose root may be at an end.
    pub fn from_root(factor: &Factor, mut root: RealRoot) -> Piece {
        let exact = [&root.lo, &root.hi].into_iter().find(|end| factor.vanishes(end)).cloned();
        if let Some(end) = exact {
            (root.lo, root.hi) = (end.clone(), end);
        }
        Piece::new(root, false, 0)
    }

    /// Tells whether the root is in the request's interval, and if so meets the request.
    fn settle(&mut self, factor: &mut Factor, request: &Request) -> Result<bool, Stop> {
        for end in request.lo.iter().chain(&request.hi) {
            if *end <= self.root.lo || self.root.hi <= *end {
                continue;
            }
            if factor.vanishes(end) {
                (self.root.lo, self.root.hi) = (end.clone(), end.clone());
            }
            let is_clear = |interval: &Interval| {
                let (lo, hi) = interval.to_rationals();
                *end <= lo || hi <= *end
            };
            self.narrow(factor, |_| Mag::ZERO, is_clear)?;
        }
        if !request.holds(&self.root.lo) || !request.holds(&self.root.hi) {
            return Ok(false);
        }
        let before = self.is_open.then(|| [self.root.lo.clone(), self.root.hi.clone()]);
        self.refine(factor, request.digits)?;
        // The answer is closed, so it must leave an end that may be another root.
        for end in before.into_iter().flatten() {
            let is_kept = self.root.lo == end || self.root.hi == end;
            if is_kept && (factor.oracle.exact().is_none() || factor.vanishes(&end)) {
                let has_left = |inner: &Interval| {
                    inner.lo.to_rational() != end && inner.hi.to_rational() != end
                };
                self.narrow(factor, |_| Mag::ZERO, has_left)?;
            }
        }
        Ok(true)
    }

    /// Narrows to a width of `10^-digits` of the smaller end, or finds the root exactly.
    pub fn refine(&mut self, factor: &mut Factor, digits: u64) -> Result<(), Stop> {
        if self.has_digits(digits) {
            return Ok(());
        }
        let bits = bits_of(digits);
        factor.monitor.use_precision(bits)?;
        self.narrow_to(factor, bits.min(FRACTION_BITS))?;
        if let Some(exact) = factor.oracle.exact() {
            make_exact(exact, std::slice::from_mut(&mut self.root), factor.monitor)?;
        }
        self.narrow_to(factor, bits)
    }

    pub fn has_digits(&self, digits: u64) -> bool {
        digits == 0 || self.has_bits(bits_of(digits))
    }

    fn has_bits(&self, bits: u64) -> bool {
        let RealRoot { lo, hi, .. } = &self.root;
        lo == hi || (hi - lo) << bits <= lo.abs().min(hi.abs())
    }

    fn narrow_to(&mut self, factor: &mut Factor, bits: u64) -> Result<(), Stop> {
        if self.has_bits(bits) {
            return Ok(());
        }
        let goal = |Interval { lo, hi }: &Interval| match lo.sign() == hi.sign() {
            true => lo.mag_down().min(hi.mag_down()).mul_pow2(-(bits as i64)),
            false => Mag::ZERO,
        };
        self.narrow(factor, goal, |interval| interval.width().mag() <= goal(interval))
    }

    fn narrow(
        &mut self,
        factor: &mut Factor,
        goal: impl Fn(&Interval) -> Mag,
        done: impl Fn(&Interval) -> bool,
    ) -> Result<(), Stop> {
        if self.root.lo == self.root.hi {
            return Ok(());
        }
        let line = factor.line()?;
        let mut interval = line.enclose(&self.root.lo, &self.root.hi)?;
        let result = line.narrow(&mut interval, goal, done);
        self.root = interval.to_root(self.root.multiplicity);
        result
    }

    fn shrink(&mut self, factors: &mut [Factor], bits: i64) -> Result<(), Stop> {
        if self.root.lo == self.root.hi {
            return Ok(());
        }
        let goal = Mag::pow2((&self.root.hi - &self.root.lo).floor_log_base_2_abs() - bits);
        self.narrow(&mut factors[self.factor], |_| goal, |inner| inner.width().mag() <= goal)
    }
}

/// [`Piece::settle`] for the pieces of one factor. A line remembers precisions, which steer the last
/// digits, so the pieces are dealt out by the size of the work and never by the number of threads.
pub(super) fn settle_all(
    pieces: &mut [Piece],
    factor: &mut Factor,
    request: &Request,
) -> Vec<Result<bool, Stop>> {
    let in_turn = |pieces: &mut [Piece], factor: &mut Factor| -> Vec<Result<bool, Stop>> {
        pieces.iter_mut().map(|piece| piece.settle(factor, request)).collect()
    };
    let work = (pieces.len() as u64 * factor.oracle.degree() as u64).saturating_mul(request.digits);
    match (work / REFINEMENT_PER_TASK).min(MOST_REFINEMENT_TASKS) as usize {
        0 | 1 => in_turn(pieces, factor),
        tasks => pieces
            .par_chunks_mut(pieces.len().div_ceil(tasks))
            .flat_map_iter(|pieces| in_turn(pieces, &mut factor.clone()))
            .collect(),
    }
}

/// For each interval, whether it touches another. Their lower ends ascend.
pub(super) fn crowded(roots: &[&RealRoot]) -> Vec<bool> {
    let (mut crowded, mut farthest) = (vec![false; roots.len()], 0);
    for k in 1..roots.len() {
        if roots[k].lo <= roots[farthest].hi {
            (crowded[k], crowded[farthest]) = (true, true);
        }
        if roots[k].hi > roots[farthest].hi {
            farthest = k;
        }
    }
    crowded
}

/// Narrows the pieces until none touches another, which ends because their roots are distinct.
/// If that is stopped, those that still touch are unresolved.
pub(super) fn separate(
    mut pieces: Vec<Piece>,
    factors: &mut [Factor],
    outcome: &mut Outcome<RealRoot, Span>,
) {
    let mut bits = 2;
    loop {
        pieces.sort_by(|a, b| a.root.lo.cmp(&b.root.lo));
        let crowded = crowded(&Vec::from_iter(pieces.iter().map(|piece| &piece.root)));
        let mut touching = pieces.iter_mut().zip(&crowded).filter(|(_, crowded)| **crowded);
        let stop = touching.try_for_each(|(piece, _)| piece.shrink(factors, bits)).err();
        if stop.is_some() || !crowded.contains(&true) {
            outcome.stop = outcome.stop.or(stop);
            for (Piece { root, .. }, crowded) in pieces.into_iter().zip(crowded) {
                match crowded {
                    true => outcome.unresolved.push((root.lo, root.hi)),
                    false => outcome.found.push(root),
                }
            }
            return;
        }
        bits *= 2;
    }
}
