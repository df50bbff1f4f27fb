//! From an isolating interval of one factor to an answer: clipped, refined, and apart from others.

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Rational};
use rootcage_ball::parallel::*;
use rootcage_ball::{Dyadic, Mag, Stop};
use rootcage_predicates::real::{Interval, Line};
use rootcage_predicates::{Outcome, RealRoot};

use super::{Request, Span, vanishes};
use crate::tuning::{FRACTION_BITS, MOST_REFINEMENT_TASKS, REFINEMENT_PER_TASK};

/// One root of one square-free factor.
pub(super) struct Piece {
    pub root: RealRoot,
    /// The root's ends, unless it is known exactly.
    interval: Option<Interval>,
    factor: usize,
}

impl Piece {
    pub fn new(interval: Interval, multiplicity: usize, factor: usize) -> Piece {
        let root = interval.to_root(multiplicity);
        Piece { root, interval: (interval.lo != interval.hi).then_some(interval), factor }
    }

    pub fn exact(root: RealRoot) -> Piece {
        Piece { root, interval: None, factor: 0 }
    }

    /// From a closed interval with rational ends.
    pub fn from_root(line: &mut Line, root: RealRoot, factor: usize) -> Result<Piece, Stop> {
        match [&root.lo, &root.hi].into_iter().find(|end| vanishes(line, end)) {
            Some(end) => Ok(Piece::exact(RealRoot { lo: end.clone(), hi: end.clone(), ..root })),
            None => Ok(Piece::new(line.enclose(&root.lo, &root.hi)?, root.multiplicity, factor)),
        }
    }

    /// Tells whether the root is in the request's interval, and if so meets the request.
    fn settle(&mut self, line: &mut Line, request: &Request) -> Result<bool, Stop> {
        for end in request.lo.iter().chain(&request.hi) {
            if self.root.lo < *end && *end < self.root.hi && !self.try_point(line, end) {
                let clear = |interval: &Interval| {
                    let (lo, hi) = interval.to_rationals();
                    *end <= lo || hi <= *end
                };
                self.narrow(line, |_| Mag::ZERO, clear)?;
            }
        }
        if !request.holds(&self.root.lo) || !request.holds(&self.root.hi) {
            return Ok(false);
        }
        let open = self.interval.clone();
        self.refine(line, request.digits)?;
        // The answer is closed, and an end of the open interval may be another root.
        if let (Some(open), Some(now)) = (open, self.interval.clone()) {
            for (end, _) in [(open.lo, now.lo), (open.hi, now.hi)].iter().filter(|(a, b)| a == b) {
                if line.exact().is_none() || vanishes(line, &end.to_rational()) {
                    self.narrow(line, |_| Mag::ZERO, |inner| inner.lo != *end && inner.hi != *end)?;
                }
            }
        }
        Ok(true)
    }

    /// Narrows to a width of `10^-digits` of the smaller end, or finds the root exactly.
    pub fn refine(&mut self, line: &mut Line, digits: u64) -> Result<(), Stop> {
        if digits == 0 || self.interval.is_none() {
            return Ok(());
        }
        // 3.33 exceeds log2(10).
        let bits = line.monitor().use_precision(digits.saturating_mul(333).div_ceil(100))? as i64;
        self.narrow_to(line, bits.min(FRACTION_BITS))?;
        if let (Some(Interval { lo, hi }), Some(_)) = (&self.interval, line.exact()) {
            let unit = lo.top() - FRACTION_BITS;
            let [lo, hi] = [lo.floor_scaled(unit), hi.floor_scaled(unit) + Integer::from(1)]
                .map(|end| Rational::from(end) << unit);
            let simplest = Rational::simplest_rational_in_open_interval(&lo, &hi);
            if self.root.lo < simplest && simplest < self.root.hi {
                self.try_point(line, &simplest);
            }
        }
        self.narrow_to(line, bits)
    }

    fn narrow_to(&mut self, line: &mut Line, bits: i64) -> Result<(), Stop> {
        let goal = |Interval { lo, hi }: &Interval| match lo.sign() == hi.sign() {
            true => lo.mag_down().min(hi.mag_down()).mul_pow2(-bits),
            false => Mag::ZERO,
        };
        self.narrow(line, goal, |interval| interval.width().mag() <= goal(interval))
    }

    /// Becomes `point`, which is strictly inside, if that is the root.
    fn try_point(&mut self, line: &Line, point: &Rational) -> bool {
        let hit = vanishes(line, point);
        if hit {
            (self.root.lo, self.root.hi, self.interval) = (point.clone(), point.clone(), None);
        }
        hit
    }

    fn narrow(
        &mut self,
        line: &mut Line,
        goal: impl Fn(&Interval) -> Mag,
        done: impl Fn(&Interval) -> bool,
    ) -> Result<(), Stop> {
        let Some(mut interval) = self.interval.take() else { return Ok(()) };
        let result = line.narrow(&mut interval, goal, done);
        *self = Piece::new(interval, self.root.multiplicity, self.factor);
        result
    }

    fn shrink(&mut self, lines: &mut [Line], bits: i64) -> Result<(), Stop> {
        let Some(width) = self.interval.as_ref().map(Interval::width) else { return Ok(()) };
        let goal: Dyadic = width.mul_pow2(-bits);
        self.narrow(&mut lines[self.factor], |_| goal.mag(), |inner| inner.width() <= goal)
    }
}

/// [`Piece::settle`] for the pieces of one factor. A line remembers precisions, which steer the last
/// digits, so the pieces are dealt out by the size of the work and never by the number of threads.
pub(super) fn settle_all(
    pieces: &mut [Piece],
    line: &mut Line,
    request: &Request,
) -> Vec<Result<bool, Stop>> {
    let in_turn = |pieces: &mut [Piece], line: &mut Line| -> Vec<Result<bool, Stop>> {
        pieces.iter_mut().map(|piece| piece.settle(line, request)).collect()
    };
    let work = (pieces.len() as u64 * line.degree() as u64).saturating_mul(request.digits);
    match (work / REFINEMENT_PER_TASK).min(MOST_REFINEMENT_TASKS) as usize {
        0 | 1 => in_turn(pieces, line),
        tasks => pieces
            .par_chunks_mut(pieces.len().div_ceil(tasks))
            .flat_map_iter(|pieces| in_turn(pieces, &mut line.clone()))
            .collect(),
    }
}

/// Narrows the pieces until none touches another, which ends because their roots are distinct.
/// If that is stopped, those that still touch are unresolved.
pub(super) fn separate(
    mut pieces: Vec<Piece>,
    lines: &mut [Line],
    outcome: &mut Outcome<RealRoot, Span>,
) {
    let mut bits = 2;
    loop {
        pieces.sort_by(|a, b| a.root.lo.cmp(&b.root.lo));
        let mut crowded = vec![false; pieces.len()];
        let mut farthest = 0;
        for k in 1..pieces.len() {
            if pieces[k].root.lo <= pieces[farthest].root.hi {
                (crowded[k], crowded[farthest]) = (true, true);
            }
            if pieces[k].root.hi > pieces[farthest].root.hi {
                farthest = k;
            }
        }
        let mut touching = pieces.iter_mut().zip(&crowded).filter(|(_, crowded)| **crowded);
        let stop = touching.try_for_each(|(piece, _)| piece.shrink(lines, bits)).err();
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
