//! Ostrowski's cluster detection from the Newton diagram, and the paper's `Newton-Incl-Exc`.
//!
//! Let `|f_j| <= |f_k| r^(k - j)` for `j < k` and `|f_j| <= |f_k| R^(k - j)` for `j > k`. On a
//! circle of radius between `3r` and `R / 3`, each side's terms sum to less than
//! `1/3 + 1/9 + ... = 1/2` of the `k`th, so by Rouché exactly `k` roots are inside and none is on it.

use rootcage_ball::{ComplexBall, Counter, Dyadic, Mag, RealBall, Stop};
use rootcage_poly::NewtonPolygon;

use super::line::{SHIFT_ORDER, bits_between};
use super::{Interval, Line, round_down, round_up};

/// The paper's `c0 = 27 * 6 e^6`, the least deviation of an admissible value.
const ADMISSIBLE_DEVIATION: f64 = 65_356.0;
/// The accuracy of the diagram's points.
const BITS: i64 = 8;
/// The diagram is drawn out to `2^REACH` times the interval's width.
const REACH: i64 = 24;

/// A cluster of roots, and the stretch of the line around it that holds no other root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contraction {
    /// The paper's `J`: the cluster's real roots are strictly inside.
    pub cluster: Interval,
    /// Every root in this closed interval is in `cluster`. `None` stands for the whole line.
    pub surroundings: Option<Interval>,
}

/// Exactly `size` roots are within `inner` of a point, and no other within `outer`.
#[derive(Clone, Copy)]
pub(super) struct Discs {
    pub(super) size: usize,
    pub(super) inner: Mag,
    pub(super) outer: Mag,
}

/// `Newton-Incl-Exc`: if the interval is near a cluster and far from all other roots, an interval
/// of under half its width that holds all its roots.
pub fn newton_incl_exc(line: &mut Line, interval: &Interval) -> Result<Option<Contraction>, Stop> {
    match looks_like_cluster(line, interval) {
        Ok(false) => Ok(None),
        Ok(true) | Err(Stop::PrecisionLimit) => contract(line, interval),
        Err(stop) => Err(stop),
    }
}

pub(super) fn contract(line: &mut Line, interval: &Interval) -> Result<Option<Contraction>, Stop> {
    let width = interval.width().mag();
    let (middle, _) = line.split(interval)?;
    let distance = |point: &Dyadic| (point - &middle).mag();
    let half = distance(&interval.lo).max(distance(&interval.hi));
    let Some((discs, terms)) = admissible(line, &middle, half)? else { return Ok(None) };
    for end in [&interval.lo, &interval.hi] {
        let agrees = |(at_end, _): (Discs, _)| {
            at_end.size == discs.size && distance(end) + at_end.inner <= discs.outer
        };
        if !admissible(line, end, width)?.is_some_and(agrees) {
            return Ok(None);
        }
    }
    let (centre, inner) = converge(line, &middle, discs, terms[discs.size].mag())?;
    if inner.is_zero() {
        return Err(Stop::PrecisionLimit);
    }
    if !holds_cluster(line, (&centre, inner), (&middle, discs))? {
        return Ok(None);
    }
    let Some(radius) = Dyadic::from_mag(inner) else { return Ok(None) };
    let unit = radius.top() - 4;
    let cluster = Interval {
        lo: round_down(&(&centre - &radius), unit),
        hi: round_up(&(&centre + &radius), unit),
    };
    if cluster.width().mul_pow2(1) >= interval.width() {
        return Ok(None);
    }
    let surroundings = Dyadic::from_mag(discs.outer).map(|radius| Interval {
        lo: round_up(&(&middle - &radius), radius.top() - 4).min(interval.lo.clone()),
        hi: round_down(&(&middle + &radius), radius.top() - 4).max(interval.hi.clone()),
    });
    Ok(Some(Contraction { cluster, surroundings }))
}

/// Whether the disc of radius `inner`, which is `3 rho_k` at `centre`, holds the roots of `discs` about
/// `middle`. It holds `k` roots if the upper terms are small at its centre too, and they are the same
/// `k` if it lies in the outer disc.
pub(super) fn holds_cluster(
    line: &mut Line,
    (centre, inner): (&Dyadic, Mag),
    (middle, discs): (&Dyadic, Discs),
) -> Result<bool, Stop> {
    let upper = line.taylor(centre, inner.mul_pow2(4), BITS)?;
    let fall = growth(upper[discs.size].mag_down(), upper[discs.size + 1..].iter());
    Ok(fall * inner <= Mag::pow2(-2) && (centre - middle).mag() + inner <= discs.outer)
}

/// Whether a contraction may succeed, judged from a few values in place of three Newton diagrams.
///
/// It takes `k >= 2` roots whose squared offsets from one point sum to under `w^2 / 72`, for the
/// width `w`, and all others `c0 k w / 2` away. At a distance `D` of `4w` or more, Schröder's
/// estimate is then within that sum over `D^2` of `k`, and still near `k` 64 times as far. Of two
/// points `8w` apart, one is far enough.
fn looks_like_cluster(line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
    let width = interval.width();
    for side in [4, -4] {
        let point = &interval.midpoint() + &(&width * &side.into());
        let (estimate, newton) = schroeder(line, &point, width.mag())?;
        let size = estimate.round().clamp(2.0, line.degree().max(2) as f64);
        let nearness = ((width.mag() / newton.mag()).to_f64() / size).min(0.3);
        if (estimate - size).abs() <= nearness * nearness / 48.0 + 2e-3 / size {
            let step = &newton * &Dyadic::from(64 * size as i64);
            if (schroeder(line, &(&point + &step), step.mag().max(width.mag()))?.0 - size).abs()
                <= 0.1
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Schröder's estimate `f'^2 / (f'^2 - f f'')` of the number of roots about `scale` from a point, and
/// Newton's correction `f / f'`. The first is the squared sum of `1 / (x - z)` over the sum of its squares.
fn schroeder(line: &mut Line, point: &Dyadic, scale: Mag) -> Result<(f64, Dyadic), Stop> {
    let degree = line.degree().max(1);
    let bits = 24 + 3 * u64::from(degree.ilog2());
    let [value, slope, bend] =
        line.quadratic(point, scale * Mag::from_f64(8.0 * degree as f64), bits as i64)?;
    let square = slope.mul(&slope, bits);
    let estimate = square.div(&square.sub(&value.mul(&bend, bits).mul_pow2(1), bits), bits);
    Ok((estimate.mid.to_f64(), value.div(&slope, 12).mid))
}

/// The least admissible value of 2 or more whose outer disc has a radius above `reach`.
pub(super) fn admissible(
    line: &mut Line,
    point: &Dyadic,
    reach: Mag,
) -> Result<Option<(Discs, Vec<RealBall>)>, Stop> {
    line.monitor().count(Counter::CountingTests, 1);
    let terms = line.taylor(point, reach.mul_pow2(REACH), BITS)?;
    let diagram = NewtonPolygon::from_logs(terms.iter().map(|term| term.mag().log2()));
    let edges: Vec<_> = diagram.edges().collect();
    let discs = edges.iter().enumerate().find_map(|(index, edge)| {
        let next = edges.get(index + 1).map_or(f64::INFINITY, |next| next.log2_radius);
        if edge.end < 2 || next - edge.log2_radius < ADMISSIBLE_DEVIATION.log2() {
            return None;
        }
        let (size, leading) = (edge.end, terms[edge.end].mag_down());
        let below = growth(leading, terms[..size].iter().rev());
        let above = Mag::ONE.div_down(growth(leading, terms[size + 1..].iter()));
        let above = if size == line.degree() { Mag::INFINITY } else { above };
        let three = Mag::from_f64(3.0);
        let outer = if above.is_finite() { above.div_down(three) } else { above };
        let deviates = below.is_finite() && below * Mag::from_f64(ADMISSIBLE_DEVIATION) <= above;
        (deviates && outer > reach).then_some(Discs { size, inner: below * three, outer })
    });
    Ok(discs.map(|discs| (discs, terms)))
}

/// A proved `r` with `|t_i| <= leading r^i` for the terms `t_1, t_2, ...`, near the least.
pub(super) fn growth<'a>(leading: Mag, terms: impl Iterator<Item = &'a RealBall> + Clone) -> Mag {
    let slopes =
        terms.clone().zip(1..).map(|(t, i)| (t.mag().log2() - leading.log2()) / f64::from(i));
    let log2 = slopes.fold(f64::NEG_INFINITY, f64::max);
    let guess = match log2.is_finite() {
        true => Mag::new(1.01 * (log2 - log2.floor()).exp2(), log2.floor() as i64),
        false => Mag::ZERO,
    };
    let mut bound = leading;
    let mut terms = terms;
    let holds = terms.all(|term| {
        bound = bound.mul_down(guess);
        term.mag() <= bound
    });
    if holds && !leading.is_zero() { guess } else { Mag::INFINITY }
}

/// Newton's iteration on the `(k - 1)`th derivative while the inclusion radius falls
/// quadratically. Returns the best iterate and its `3 rho_k`.
fn converge(
    line: &mut Line,
    start: &Dyadic,
    discs: Discs,
    leading: Mag,
) -> Result<(Dyadic, Mag), Stop> {
    let mut best = (start.clone(), discs.inner);
    let (mut point, mut radius) = best.clone();
    for step in 0..62 {
        // The next iterate is about radius^2 / outer from its limit, so more bits are wasted.
        let gain = bits_between(discs.outer, radius);
        let gain = 16 + if discs.outer.is_finite() { gain } else { 32 << step.min(32) };
        // A step that needs more than the limit would gain nothing, and leave all to bisection.
        let gain = gain.min((line.monitor().precision_limit() / 2) as i64);
        let target = radius.mul_pow2(-gain);
        let terms = leading_terms(line, &point, discs.size, leading, (radius, gain))?;
        if step > 0 {
            let found = inclusion_radius(&terms);
            let on_schedule = found <= discs.inner.mul_pow2(5 - (1 << step));
            let halved = found.mul_pow2(1) <= best.1;
            if halved {
                best = (point.clone(), found);
            }
            if !on_schedule || !halved || found.is_zero() {
                break;
            }
        }
        line.monitor().count(Counter::NewtonSteps, 1);
        let slope = &terms[discs.size].mid * &(discs.size as i64).into();
        let correction = terms[discs.size - 1].mid.div_rounded(&slope, gain as u64 + 8).0;
        point = (&point - &correction).round_to_unit(target.exponent()).0;
        radius = target;
    }
    Ok(best)
}

/// The Taylor coefficients up to the `size`th at a point about `radius` from the cluster: enough
/// of them to see that radius, and `gain` more bits of the two that give Newton's step.
fn leading_terms(
    line: &mut Line,
    point: &Dyadic,
    size: usize,
    leading: Mag,
    (radius, gain): (Mag, i64),
) -> Result<Vec<RealBall>, Stop> {
    if size >= SHIFT_ORDER {
        let shifted = line.shifted(point, gain + BITS)?.coefficients;
        let terms: Vec<RealBall> = shifted[..=size].iter().map(ComplexBall::re).collect();
        // They will do unless their errors hide how small the cluster is.
        let middles: Vec<RealBall> = terms.iter().map(|term| term.mid.clone().into()).collect();
        let mut blurs: Vec<RealBall> =
            terms.iter().map(|term| RealBall::new(Dyadic::ZERO, term.rad)).collect();
        blurs[size] = terms[size].clone();
        if inclusion_radius(&blurs).mul_pow2(1) < inclusion_radius(&middles) {
            return Ok(terms);
        }
    }
    let term = |order: usize| {
        let bits = if order + 1 >= size { gain + BITS } else { BITS };
        let floor = (leading * radius.pow((size - order) as u64)).mul_pow2(-bits);
        match line.coefficient(order, point, bits, floor, floor.mul_pow2(-1)) {
            Err(Stop::PrecisionLimit) => Ok(RealBall::UNKNOWN),
            other => other,
        }
    };
    (0..=size).map(term).collect()
}

/// `3 rho_k`, from the coefficients up to the `k`th.
pub(super) fn inclusion_radius(terms: &[RealBall]) -> Mag {
    let (lower, leading) = terms.split_at(terms.len() - 1);
    growth(leading[0].mag_down(), lower.iter().rev()) * Mag::from_f64(3.0)
}
