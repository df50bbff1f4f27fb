//! Balls around a formula's coefficients, with the extra bits that cancellation costs.

use rootcage_ball::{ComplexBall, Mag, Monitor, Stop};
use rootcage_poly::{BallPoly, Oracle};

use super::envelope::Envelope;
use super::shape::{PROBE, dearness};
use super::{Formula, Node, balls, function};

/// The most steps that one evaluation may take in looking for the size of what cancels.
const CANCELLATION_WORK: f64 = 4e9;
const GUARD_BITS: u64 = 32;

/// Which coefficients to evaluate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Leading,
    FromLow,
}

impl Formula {
    /// The lowest power in `part`.
    fn first(&self, part: Part) -> usize {
        if part == Part::Leading { self.shape.degree } else { self.shape.low }
    }

    pub(super) fn unstopped(&self, part: Part, precision: u64) -> Vec<ComplexBall> {
        self.balls(part, precision, &Monitor::default()).expect("the monitor has no limit")
    }

    /// Balls around the coefficients from [`Formula::first`] to the degree.
    fn balls(
        &self,
        part: Part,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        monitor.check()?;
        let of = |formula: &Formula| formula.balls(part, precision, monitor);
        let first = self.first(part);
        let length = self.shape.degree - first + 1;
        let mut balls = match &self.node {
            Node::Exact(poly) => {
                poly.to_balls(precision).coefficients.split_off(first - self.shape.low)
            }
            Node::Pi => vec![function::pi(precision)],
            Node::Neg(inner) => of(inner)?.iter().map(ComplexBall::neg).collect(),
            Node::Sum(terms) => {
                let mut total = vec![ComplexBall::ZERO; length];
                for term in terms.iter().filter(|term| term.shape.degree >= first) {
                    let pairs = total[term.first(part) - first..].iter_mut().zip(of(term)?);
                    for (sum, ball) in pairs.filter(|(_, ball)| !ball.is_zero()) {
                        *sum = sum.add(&ball, precision);
                    }
                }
                total
            }
            Node::Product(factors) => balls::product(
                factors.iter().map(of).collect::<Result<_, _>>()?,
                precision,
                monitor,
            )?,
            Node::Power(base, exponent) => balls::power(&of(base)?, *exponent, precision, monitor)?,
            Node::Reciprocal(inner) => vec![ComplexBall::ONE.div(&of(inner)?[0], precision)],
            Node::Lowered(inner) => of(inner)?,
            Node::Call(name, inner) => vec![function::call(*name, &of(inner)?[0], precision)],
        };
        balls.resize(length, ComplexBall::ZERO);
        Ok(balls)
    }

    fn envelope(&self) -> Envelope {
        match &self.node {
            Node::Exact(poly) => Envelope::of(&poly.to_balls(PROBE).mags()),
            Node::Neg(inner) | Node::Lowered(inner) => inner.envelope(),
            Node::Sum(terms) => {
                let gap = |term: &Formula| self.shape.degree - term.shape.degree;
                Envelope::sum(terms.iter().map(|term| (gap(term), term.envelope())).collect())
            }
            Node::Product(factors) => factors
                .iter()
                .map(Formula::envelope)
                .fold(Envelope::of(&[Mag::ONE]), Envelope::times),
            Node::Power(base, exponent) => base.envelope().pow(*exponent),
            _ => Envelope::of(&[self.unstopped(Part::Leading, PROBE)[0].mag()]),
        }
    }

    /// The most bits that any coefficient loses to cancellation. That hardly depends on the
    /// precision, so it is found once. A coefficient that never leaves zero counts for nothing.
    fn lost_bits(&self, monitor: &Monitor) -> Result<u64, Stop> {
        if let Some(&lost) = self.lost.get() {
            return Ok(lost);
        }
        let affordable = |&bits: &u64| self.shape.work * dearness(bits) <= CANCELLATION_WORK;
        let mut lost = 0;
        for precision in self.shape.probes().take_while(affordable) {
            let balls = self.balls(Part::FromLow, precision, monitor)?;
            let losses: Vec<Option<u64>> = balls.iter().map(|ball| loss(ball, precision)).collect();
            lost = losses.iter().flatten().fold(lost, |most, &loss| most.max(loss));
            if losses.iter().all(Option::is_some) {
                break;
            }
        }
        Ok(*self.lost.get_or_init(|| lost))
    }
}

/// By how many bits `ball` is less accurate than `precision`, unless its size is still unknown.
fn loss(ball: &ComplexBall, precision: u64) -> Option<u64> {
    if ball.rad.is_zero() {
        return Some(0);
    }
    let accuracy = || ball.mag_down().exponent() - ball.rad.exponent();
    (!ball.may_be_zero()).then(|| precision.saturating_add_signed(-accuracy()))
}

impl Oracle for Formula {
    fn degree(&self) -> usize {
        self.shape.degree
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        self.try_approximate(precision, &Monitor::default()).expect("the monitor has no limit")
    }

    fn try_approximate(&self, precision: u64, monitor: &Monitor) -> Result<BallPoly, Stop> {
        let evaluate = |extra| self.balls(Part::FromLow, precision + GUARD_BITS + extra, monitor);
        let mut balls = evaluate(0)?;
        if balls.iter().any(|ball| loss(ball, precision) != Some(0))
            && let lost @ GUARD_BITS.. = self.lost_bits(monitor)?
        {
            balls = evaluate(lost)?;
        }
        balls.splice(..0, vec![ComplexBall::ZERO; self.shape.low]);
        Ok(BallPoly::new(balls).round(precision))
    }

    fn quick_root_bound(&self) -> Option<i64> {
        /// Below this, the coefficients come soon, and give a tighter bound.
        const SLOW_WORK: f64 = 2e7;
        if self.shape.work < SLOW_WORK {
            return None;
        }
        self.envelope().root_bound(self.unstopped(Part::Leading, PROBE)[0].mag_down())
    }

    fn is_real(&self) -> bool {
        self.shape.real
    }
}
