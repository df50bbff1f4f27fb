//! The default search for real roots: Descartes' rule on short models of segments of the line.
//!
//! A stretch of the line is dropped if one term outweighs the others on it. Otherwise it is split
//! until a model of it is cheapest, and the model is halved until Descartes' rule decides.

mod coefficients;

use rootcage_ball::parallel::*;
use rootcage_ball::{Counter, Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_predicates::Outcome;
use rootcage_predicates::real::Interval;
use rootcage_predicates::segment::{Census, Model, Sample, Segment};

use crate::tuning::*;
use coefficients::Coefficients;

/// Closed intervals, one for each root in `range` and perhaps for some just outside it. The roots
/// are simple and at no end, and each is known to `bits` bits if its model had them. The constant
/// coefficient must not be zero. The search gives up on a cluster that needs a margin of more than
/// `most_margin` bits, as a multiple root would.
pub(super) fn search(
    oracle: &dyn Oracle,
    range: &Interval,
    bits: u64,
    most_margin: u64,
    monitor: &Monitor,
) -> Result<Outcome<Interval, Interval>, Stop> {
    monitor.ran("line");
    let search =
        Search { coefficients: Coefficients::new(oracle, monitor), bits, most_margin, monitor };
    let sides = [search.side(-1, &-&range.hi, &-&range.lo)?, search.side(1, &range.lo, &range.hi)?];
    let mut open: Vec<Node> = sides.into_iter().flatten().collect();
    let mut outcome = Outcome::complete(Vec::new());
    while !open.is_empty() {
        monitor.count(Counter::Nodes, open.len() as u64);
        let work: usize = open.iter().map(|node| node.cost(oracle.degree())).sum();
        let visit = |node: Node| (node.segment.clone(), search.visit(node));
        let visited: Vec<_> = if work < LINE_WORK_PER_TASK {
            open.into_iter().map(visit).collect()
        } else {
            open.into_par_iter().map(visit).collect()
        };
        open = Vec::new();
        for (segment, result) in visited {
            match result {
                Ok(Step::Root(root)) => outcome.found.push(root),
                Ok(Step::Parts(parts)) => open.extend(parts),
                Err(stop) => {
                    outcome.unresolved.push(segment.to_interval());
                    outcome.stop = outcome.stop.or(Some(stop));
                }
            }
        }
        monitor.report(outcome.found.len(), oracle.degree());
    }
    Ok(outcome)
}

struct Search<'a> {
    coefficients: Coefficients<'a>,
    bits: u64,
    most_margin: u64,
    monitor: &'a Monitor,
}

struct Node {
    segment: Segment,
    state: State,
    /// How many bits below the values at its ends the error of its model should be.
    margin: u64,
}

enum State {
    /// Only the sizes at its ends are known.
    Sampled([Sample; 2]),
    /// It may hold about so many roots, as did `streak` of its ancestors in a row.
    Modelled { model: Model, roots: usize, streak: u32 },
    /// It holds one root.
    Isolated(Model),
}

enum Step {
    Root(Interval),
    Parts(Vec<Node>),
}

impl Node {
    fn cost(&self, degree: usize) -> usize {
        match &self.state {
            State::Sampled(_) => 500 * degree,
            State::Modelled { model, .. } | State::Isolated(model) => model.cost(),
        }
    }
}

/// `numerator / 2^shift`.
fn fraction(numerator: i64, shift: i64) -> Dyadic {
    Dyadic::new(numerator.into(), -shift)
}

impl Search<'_> {
    /// The numbers of this sign whose sizes are from `near` to `far`. The ends move out to odd
    /// places, so that halving seldom meets a short root.
    fn side(&self, sign: i64, near: &Dyadic, far: &Dyadic) -> Result<Option<Node>, Stop> {
        let (terms, sign) = (self.coefficients.terms(1)?, Dyadic::from(sign));
        let [least, most] = terms.root_bounds().ok_or(Stop::PrecisionLimit)?;
        let [least, most] = [fraction(251, 8 - least), fraction(251, 7 - most)];
        let (near, far) = (near.max(&least), far.min(&most));
        if near > far || !terms.may_change_sign(&sign) {
            return Ok(None);
        }
        let end = |end: &Dyadic, bound: &Dyadic, direction: i64| -> Result<_, Stop> {
            let scale =
                if near == far { end.top() - 32 } else { (far - near).top().min(end.top()) };
            let moves = [5, 43, 337, 2699].map(|steps| fraction(steps * direction, 24 - scale));
            let moves =
                moves.into_iter().map(|step| if end == bound { Dyadic::ZERO } else { step });
            self.coefficients.sample(moves.map(|step| &(end + &step) * &sign), f64::INFINITY)
        };
        let (near, far) = (end(near, &least, -1)?, end(far, &most, 1)?);
        Ok(Some(sampled(&near, &far, self.first_margin())))
    }

    fn first_margin(&self) -> u64 {
        (self.bits + LINE_SPARE_BITS).min(self.monitor.precision_limit() / 2).max(LINE_SPARE_BITS)
    }

    fn visit(&self, Node { segment, state, margin }: Node) -> Result<Step, Stop> {
        self.monitor.check()?;
        match state {
            State::Sampled(ends) => self.approach(&segment, ends, margin).map(Step::Parts),
            State::Modelled { model, roots, streak } => {
                self.divide(&segment, model, roots, streak, margin).map(Step::Parts)
            }
            State::Isolated(model) => {
                let known = segment.near.top() - segment.width.top() - 1;
                let bits = (self.bits as i64 - known).max(LEAST_NARROWING_BITS);
                Ok(Step::Root(segment.part(&model.narrow(bits as u64)).to_interval()))
            }
        }
    }

    /// A stretch without a model is dropped, split, or given one.
    fn approach(
        &self,
        segment: &Segment,
        ends: [Sample; 2],
        margin: u64,
    ) -> Result<Vec<Node>, Stop> {
        let (terms, far) = (self.coefficients.terms(1)?, segment.far());
        if terms.exclude(&segment.near, &far) {
            return Ok(Vec::new());
        }
        let octaves = (ends[1].place - ends[0].place).round() as i64;
        let middle = match octaves {
            2.. => segment.near.mul_pow2(octaves / 2),
            _ => segment.at(&fraction(1, 1)),
        };
        let guess = |end: &Sample| end.size - terms.largest(end.place);
        let guess = guess(&ends[0]).min(guess(&ends[1])) + terms.largest(middle.mag().log2());
        let middle = self.split_point(&Segment::between(&segment.near, &middle), guess)?;
        let samples = [ends[0], middle.1, ends[1]];
        let halves = [
            sampled(&(segment.near.clone(), ends[0]), &middle, margin),
            sampled(&middle, &(far, ends[1]), margin),
        ];
        if octaves > 1 {
            return Ok(halves.into());
        }
        let whole = terms.layout(segment, &samples, margin);
        let cost = |k: usize| terms.layout(&halves[k].segment, &samples[k..k + 2], margin).cost();
        if cost(0) + cost(1) < whole.cost() {
            return Ok(halves.into());
        }
        let model = self.coefficients.model(segment, whole, &samples, margin)?;
        Ok(Vec::from_iter(self.test(segment.clone(), model, (0, 0), margin)?))
    }

    /// The far end of `half`, or a point near it if that may be a root.
    fn split_point(&self, half: &Segment, guess: f64) -> Result<(Dyadic, Sample), Stop> {
        let points = [64, 59, 71, 45, 83].into_iter().map(|steps| half.at(&fraction(steps, 6)));
        self.coefficients.sample(points, guess)
    }

    /// What is left to do on a segment, if anything. `parent` has the roots and the streak before.
    fn test(
        &self,
        segment: Segment,
        model: Model,
        parent: (usize, u32),
        margin: u64,
    ) -> Result<Option<Node>, Stop> {
        let state = match model.census(self.monitor)? {
            Census::None => return Ok(None),
            Census::One => State::Isolated(model),
            Census::Unknown(roots) => {
                let streak = if roots == parent.0 { parent.1 + 1 } else { 0 };
                State::Modelled { model, roots, streak }
            }
        };
        Ok(Some(Node { segment, state, margin }))
    }

    /// Jumps to a cluster if there seems to be one, and else halves the model.
    fn divide(
        &self,
        segment: &Segment,
        model: Model,
        roots: usize,
        streak: u32,
        margin: u64,
    ) -> Result<Vec<Node>, Stop> {
        if roots > 1
            && streak >= CLUSTER_STREAK
            && let Some(zoom) = model.zoom(segment, roots, self.first_margin(), self.monitor)?
        {
            self.monitor.count(Counter::NewtonSteps, 1);
            // Where the cluster is resolved, its roots may be apart, so the streak starts again.
            let (model, parent, margin) = match zoom.model {
                Some(model) => (model, (0, 0), margin),
                None => {
                    let margin = self.widened(margin, roots)?;
                    let layout =
                        self.coefficients.terms(1)?.layout(&zoom.segment, &[zoom.sample], margin);
                    let model =
                        self.coefficients.model(&zoom.segment, layout, &[zoom.sample], margin)?;
                    (model, (roots, streak), margin)
                }
            };
            return Ok(Vec::from_iter(self.test(zoom.segment, model, parent, margin)?));
        }
        let halves = model.halves(margin, self.monitor)?;
        if !halves.iter().all(|half| half.has_clear_ends(self.first_margin() as i64 / 4)) {
            return self.renew(segment, self.widened(margin, roots * usize::from(streak > 0))?);
        }
        let test =
            |(segment, model)| self.test(segment, model, (roots, streak), margin).transpose();
        segment.halves().into_iter().zip(halves).filter_map(test).collect()
    }

    /// The next margin, after one that ran out near about so many roots.
    fn widened(&self, margin: u64, roots: usize) -> Result<u64, Stop> {
        let wider = (2 * margin).max(MARGIN_FOR_A_ROOT * roots as u64);
        if wider > self.most_margin {
            Err(Stop::PrecisionLimit)
        } else {
            self.monitor.use_precision(wider)
        }
    }

    /// The model has too few bits for the middle, or a root is there. Two parts start afresh.
    fn renew(&self, segment: &Segment, margin: u64) -> Result<Vec<Node>, Stop> {
        let end = |x: Dyadic, guess: f64| self.coefficients.sample(std::iter::once(x), guess);
        let near = end(segment.near.clone(), f64::INFINITY)?;
        let far = end(segment.far(), near.1.size)?;
        let middle = self
            .split_point(&Segment::between(&near.0, &segment.at(&fraction(29, 6))), near.1.size)?;
        Ok(vec![sampled(&near, &middle, margin), sampled(&middle, &far, margin)])
    }
}

fn sampled(near: &(Dyadic, Sample), far: &(Dyadic, Sample), margin: u64) -> Node {
    Node {
        segment: Segment::between(&near.0, &far.0),
        state: State::Sampled([near.1, far.1]),
        margin,
    }
}
