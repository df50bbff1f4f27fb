//! Real roots: square-free factors, their isolation, and refinement.

mod automatic;
mod form;
mod line;
mod method;
mod piece;
mod powers;
#[cfg(test)]
mod tests;

use malachite::Rational;
use malachite::base::num::basic::traits::Zero;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::algebra::{gcd, square_free};
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::{Outcome, RealRoot};

use crate::tuning::UNFACTORED_MARGIN;
use crate::{RealAlgorithm, plan, small};
use piece::{Factor, Piece, separate, settle_all};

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
    /// The bits at which the default search takes a cluster for a multiple root, and gives up.
    pub(crate) most_margin: u64,
    /// Whether the origin has been moved already.
    pub(crate) is_centred: bool,
}

impl Request {
    /// All real roots, by the default method.
    pub fn new(digits: u64) -> Request {
        let (algorithm, most_margin) = (RealAlgorithm::Auto, u64::MAX);
        Request {
            digits,
            lo: None,
            hi: None,
            algorithm,
            newton: true,
            most_margin,
            is_centred: false,
        }
    }

    pub(crate) fn is_default(&self) -> bool {
        self.algorithm == RealAlgorithm::Auto && self.newton
    }

    fn holds(&self, point: &Rational) -> bool {
        self.lo.as_ref().is_none_or(|lo| lo <= point)
            && self.hi.as_ref().is_none_or(|hi| point <= hi)
    }
}

/// The ends of a closed segment.
pub type Span = (Rational, Rational);

type Isolated = Outcome<RealRoot, Span>;

/// Sorted closed intervals that do not touch, one for each real root in the request's interval.
pub fn solve(oracle: &dyn Oracle, request: &Request, monitor: &Monitor) -> Outcome<RealRoot, Span> {
    if let Some(outcome) = oracle.form().and_then(|kept| form::solve(kept, request, monitor)) {
        return outcome;
    }
    let oracle = crate::form::multiplied_out(oracle);
    let Some(poly) = oracle.exact() else { return solve_square_free(oracle, request, monitor) };
    if request.is_default()
        && let Some(found) = small::exact::real_roots(poly, request, monitor)
    {
        return Outcome::complete(found);
    }
    let (order, rest) = poly.split_zero_roots();
    let zero =
        (order > 0 && request.holds(&Rational::ZERO)).then(|| exactly(Rational::ZERO, order));
    if plan::searches_before_factoring(&rest, request) {
        // It finishes only if each root that it meets is simple.
        let hopeful = Request { most_margin: UNFACTORED_MARGIN, ..request.clone() };
        match solve_factors(Vec::from_iter(zero.clone()), [(&rest as _, 1)], &hopeful, monitor) {
            Ok(outcome) if outcome.stop != Some(Stop::PrecisionLimit) => return outcome,
            _ => {}
        }
    }
    let solved = real_factors(&rest, monitor).and_then(|factors| {
        let factors = factors.iter().map(|(factor, k)| (factor as &dyn Oracle, *k));
        solve_factors(Vec::from_iter(zero), factors, request, monitor)
    });
    solved.unwrap_or_else(|stop| all_open(oracle, request, stop))
}

/// As [`solve`], for a polynomial that is taken as it is.
pub(crate) fn solve_square_free(
    oracle: &dyn Oracle,
    request: &Request,
    monitor: &Monitor,
) -> Isolated {
    let solved = solve_factors(Vec::new(), [(oracle, 1)], request, monitor);
    solved.unwrap_or_else(|stop| all_open(oracle, request, stop))
}

fn all_open(oracle: &dyn Oracle, request: &Request, stop: Stop) -> Isolated {
    let unresolved = method::everything(oracle, request).into_iter().collect();
    Outcome { found: Vec::new(), unresolved, stop: Some(stop) }
}

fn exactly(point: Rational, multiplicity: usize) -> RealRoot {
    RealRoot { lo: point.clone(), hi: point, multiplicity }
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
    if let Some(kept) = oracle.form()
        && form::refine(kept, roots, digits, monitor)?
    {
        return Ok(());
    }
    let oracle = crate::form::multiplied_out(oracle);
    let factors = oracle.exact().map(|poly| real_factors(poly, monitor)).transpose()?;
    let refine = |root: &mut RealRoot| -> Result<(), Stop> {
        let factor = factors.iter().flatten().find(|(_, k)| *k == root.multiplicity);
        let mut factor = Factor::new(factor.map_or(oracle, |(factor, _)| factor), monitor);
        let mut piece = Piece::from_root(&factor, root.clone());
        // Signs cannot find a root of even multiplicity, and only exact coefficients make it simple.
        if factors.is_none() && piece.root.multiplicity.is_multiple_of(2) {
            return if piece.has_digits(digits) { Ok(()) } else { Err(Stop::PrecisionLimit) };
        }
        let refined = piece.refine(&mut factor, digits);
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
fn real_factors(poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<(ExactPoly, usize)>, Stop> {
    if poly.is_real() {
        return square_free(poly, monitor);
    }
    let [re, im] = [poly.re(), poly.im()].map(|part| ExactPoly::from_integers(part.to_vec()));
    square_free(&gcd(&re, &im, monitor)?, monitor)
}

/// `known` are roots of none of the factors, which come with their multiplicities.
fn solve_factors<'a>(
    known: Vec<RealRoot>,
    factors: impl IntoIterator<Item = (&'a dyn Oracle, usize)>,
    request: &Request,
    monitor: &'a Monitor,
) -> Result<Isolated, Stop> {
    let mut pieces = Vec::from_iter(known.into_iter().map(|root| Piece::new(root, false, 0)));
    let (mut outcome, mut solved) = (Outcome::complete(Vec::new()), Vec::new());
    for (oracle, power) in factors.into_iter().filter(|(oracle, _)| oracle.degree() > 0) {
        let mut factor = Factor::new(oracle, monitor);
        let (isolated, is_open) = method::isolate(&mut factor, request)?;
        outcome.unresolved.extend(isolated.unresolved);
        outcome.stop = outcome.stop.or(isolated.stop);
        let as_piece = |root: RealRoot| {
            Piece::new(
                RealRoot { multiplicity: root.multiplicity * power, ..root },
                is_open,
                solved.len(),
            )
        };
        let mut own: Vec<Piece> = isolated.found.into_iter().map(as_piece).collect();
        let verdicts = settle_all(&mut own, &mut factor, request);
        for (piece, verdict) in own.into_iter().zip(verdicts) {
            match verdict {
                Ok(inside) => pieces.extend(inside.then_some(piece)),
                Err(stop) => {
                    outcome.unresolved.push((piece.root.lo, piece.root.hi));
                    outcome.stop = outcome.stop.or(Some(stop));
                }
            }
        }
        solved.push(factor);
    }
    // A span left open by one factor may hide a root inside another factor's interval. That interval
    // is then open too, and may hide one in a third.
    let mut checked = 0;
    while solved.len() > 1 && checked < outcome.unresolved.len() {
        let (lo, hi) = outcome.unresolved[checked].clone();
        let is_doubtful =
            |Piece { root, .. }: &mut Piece| root.lo < root.hi && lo <= root.hi && root.lo <= hi;
        let doubtful = pieces.extract_if(.., is_doubtful);
        outcome.unresolved.extend(doubtful.map(|piece| (piece.root.lo, piece.root.hi)));
        checked += 1;
    }
    separate(pieces, &mut solved, &mut outcome);
    for (lo, hi) in &mut outcome.unresolved {
        request.lo.iter().for_each(|end| *lo = end.max(lo).clone());
        request.hi.iter().for_each(|end| *hi = end.min(hi).clone());
    }
    outcome.unresolved.retain(|(lo, hi)| lo <= hi);
    outcome.unresolved.sort();
    Ok(outcome)
}
