//! Real roots: exact preprocessing, the choice of method, and refinement.

mod automatic;
mod method;
mod piece;
mod powers;
#[cfg(test)]
mod tests;

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::algebra::{gcd, is_root, split_integer_roots, square_free};
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::real::Line;
use rootcage_predicates::{Outcome, RealRoot};

use crate::{RealAlgorithm, small};
use piece::{Piece, separate, settle_all};

/// What is sought, and how.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// Each interval is at most `10^-digits` of its smaller end wide. Zero only isolates.
    pub digits: u64,
    /// The lower end of the closed interval searched, if it has one.
    pub lo: Option<Rational>,
    /// Its upper end, if it has one.
    pub hi: Option<Rational>,
    /// The method.
    pub algorithm: RealAlgorithm,
    /// Whether isolation takes Newton steps towards clusters, or only bisects.
    pub newton: bool,
}

impl Request {
    /// All real roots, by the default method.
    pub fn new(digits: u64) -> Request {
        Request { digits, lo: None, hi: None, algorithm: RealAlgorithm::Auto, newton: true }
    }

    fn holds(&self, point: &Rational) -> bool {
        self.lo.as_ref().is_none_or(|lo| lo <= point)
            && self.hi.as_ref().is_none_or(|hi| point <= hi)
    }
}

/// The ends of a closed segment.
pub type Span = (Rational, Rational);

/// Sorted closed intervals that do not touch, one for each real root in the request's interval.
pub fn solve(oracle: &dyn Oracle, request: &Request, monitor: &Monitor) -> Outcome<RealRoot, Span> {
    let is_free = request.algorithm == RealAlgorithm::Auto && request.newton;
    let solved = match oracle.exact() {
        Some(poly)
            if is_free && let Some(found) = small::exact::real_roots(poly, request, monitor) =>
        {
            Ok(Outcome::complete(found))
        }
        Some(poly) => factor(poly, request, monitor).and_then(|(known, factors)| {
            let factors = factors.iter().map(|(factor, k)| (factor as &dyn Oracle, *k));
            solve_factors(known, factors, request, monitor)
        }),
        None => solve_factors(Vec::new(), [(oracle, 1)], request, monitor),
    };
    solved.unwrap_or_else(|stop| Outcome {
        found: Vec::new(),
        unresolved: method::everything(oracle, request).into_iter().collect(),
        stop: Some(stop),
    })
}

/// Isolates the real roots in a closed interval, or fails.
pub(crate) fn isolate_between(
    poly: &ExactPoly,
    lo: Option<&Rational>,
    hi: Option<&Rational>,
    monitor: &Monitor,
) -> Result<Vec<RealRoot>, Stop> {
    let outcome =
        solve(poly, &Request { lo: lo.cloned(), hi: hi.cloned(), ..Request::new(0) }, monitor);
    outcome.stop.map_or(Ok(outcome.found), Err)
}

/// Takes roots of [`solve`] to more digits, inside their present intervals, which still hold them
/// after a stop.
pub fn refine_all(
    oracle: &dyn Oracle,
    roots: &mut [RealRoot],
    digits: u64,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if roots.iter().all(|root| root.lo == root.hi) {
        return Ok(());
    }
    let factors = oracle.exact().map(|poly| real_factors(poly, monitor)).transpose()?;
    let refine = |root: &mut RealRoot| -> Result<(), Stop> {
        let factor = factors.iter().flatten().find(|(_, k)| *k == root.multiplicity);
        let mut line = Line::new(factor.map_or(oracle, |(factor, _)| factor), monitor)?;
        let mut piece = Piece::from_root(&mut line, root.clone(), 0)?;
        let refined = piece.refine(&mut line, digits);
        *root = piece.root;
        refined
    };
    roots.par_iter_mut().filter(|root| root.lo < root.hi).try_for_each(refine)
}

/// [`refine_all`] for one root.
pub(crate) fn refine(
    oracle: &dyn Oracle,
    root: &RealRoot,
    digits: u64,
    monitor: &Monitor,
) -> Result<RealRoot, Stop> {
    let mut root = root.clone();
    refine_all(oracle, std::slice::from_mut(&mut root), digits, monitor).map(|()| root)
}

/// The square-free factors of the polynomial whose real roots are those of `poly`.
fn real_factors(poly: &ExactPoly, monitor: &Monitor) -> Result<Factors, Stop> {
    if poly.is_real() {
        return square_free(poly, monitor);
    }
    let [re, im] = [poly.re(), poly.im()].map(|part| ExactPoly::from_integers(part.to_vec()));
    square_free(&gcd(&re, &im, monitor)?, monitor)
}

type Factors = Vec<(ExactPoly, usize)>;

/// The roots that exact structure gives away, and square-free factors for the others.
fn factor(
    poly: &ExactPoly,
    request: &Request,
    monitor: &Monitor,
) -> Result<(Vec<RealRoot>, Factors), Stop> {
    let exactly =
        |point: Rational, multiplicity| RealRoot { lo: point.clone(), hi: point, multiplicity };
    let (order, rest) = poly.split_zero_roots();
    let mut known = Vec::from_iter((order > 0).then(|| exactly(Rational::ZERO, order)));
    let mut factors = real_factors(&rest, monitor)?;
    if request.algorithm == RealAlgorithm::Auto {
        // Dividing a root out would spoil the form q(x^k), which saves more.
        for (factor, multiplicity) in factors.iter_mut().filter(|(f, _)| f.deflate().0 == 1) {
            let (integers, rest) = split_integer_roots(factor, monitor)?;
            known.extend(integers.into_iter().map(|root| exactly(root.into(), *multiplicity)));
            *factor = rest;
        }
    }
    known.retain(|root| request.holds(&root.lo));
    Ok((known, factors))
}

fn solve_factors<'a>(
    known: Vec<RealRoot>,
    factors: impl IntoIterator<Item = (&'a dyn Oracle, usize)>,
    request: &Request,
    monitor: &'a Monitor,
) -> Result<Outcome<RealRoot, Span>, Stop> {
    let mut pieces: Vec<Piece> = known.into_iter().map(Piece::exact).collect();
    let mut outcome = Outcome::complete(Vec::new());
    let mut lines = Vec::new();
    for (factor, multiplicity) in factors.into_iter().filter(|(factor, _)| factor.degree() > 0) {
        let mut line = Line::new(factor, monitor)?;
        let isolated = method::isolate(factor, &mut line, request)?;
        outcome.unresolved.extend(isolated.unresolved);
        outcome.stop = outcome.stop.or(isolated.stop);
        let as_piece = |interval| Piece::new(interval, multiplicity, lines.len());
        let mut own: Vec<Piece> = isolated.found.into_iter().map(as_piece).collect();
        let verdicts = settle_all(&mut own, &mut line, request);
        for (piece, verdict) in own.into_iter().zip(verdicts) {
            match verdict {
                Ok(inside) => pieces.extend(inside.then_some(piece)),
                Err(stop) => {
                    outcome.unresolved.push((piece.root.lo, piece.root.hi));
                    outcome.stop = outcome.stop.or(Some(stop));
                }
            }
        }
        lines.push(line);
    }
    if lines.len() > 1 {
        // A span left open by one factor may hide a root inside another factor's interval.
        let meets = |root: &RealRoot, (lo, hi): &Span| *lo <= root.hi && root.lo <= *hi;
        let doubtful = |Piece { root, .. }: &mut Piece| {
            root.lo < root.hi && outcome.unresolved.iter().any(|span| meets(root, span))
        };
        let doubtful: Vec<Piece> = pieces.extract_if(.., doubtful).collect();
        outcome.unresolved.extend(doubtful.into_iter().map(|piece| (piece.root.lo, piece.root.hi)));
    }
    separate(pieces, &mut lines, &mut outcome);
    for (lo, hi) in &mut outcome.unresolved {
        request.lo.iter().for_each(|end| *lo = end.max(lo).clone());
        request.hi.iter().for_each(|end| *hi = end.min(hi).clone());
    }
    outcome.unresolved.retain(|(lo, hi)| lo <= hi);
    outcome.unresolved.sort();
    Ok(outcome)
}

/// Whether exact coefficients vanish at `point`.
fn vanishes(line: &Line, point: &Rational) -> bool {
    line.exact().is_some_and(|poly| is_root(poly, point))
}
