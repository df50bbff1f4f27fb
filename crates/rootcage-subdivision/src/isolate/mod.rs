//! Sharma and Batra's `Isolate` and `Newton-Isol`, generic over the predicates.
//!
//! ```
//! use rootcage_ball::{Dyadic, Monitor};
//! use rootcage_poly::ExactPoly;
//! use rootcage_predicates::real::{Descartes, Interval, Line};
//! use rootcage_subdivision::isolate::newton_isol;
//!
//! let (poly, monitor) = (ExactPoly::from_integers([-2, 0, 1]), Monitor::default());
//! let range = Interval { lo: Dyadic::from(-4), hi: Dyadic::from(4) };
//! let outcome = newton_isol(&mut Line::new(&poly, &monitor)?, &mut Descartes::default(), &range);
//! assert_eq!(outcome.found.len(), 2);
//! # Ok::<(), rootcage_ball::Stop>(())
//! ```

use rootcage_ball::{Counter, Dyadic, Stop};
use rootcage_predicates::Outcome;
use rootcage_predicates::real::{Contraction, Interval, Line, Predicates, newton_incl_exc};

/// `Isolate`: bisects a closed range until a predicate holds on every part.
///
/// The polynomial must be square-free. The roots come sorted, each as a point or as an open
/// interval, whose ends may be other roots; [`Line::narrow`] shrinks it.
pub fn isolate(
    line: &mut Line,
    predicates: &mut impl Predicates,
    range: &Interval,
) -> Outcome<Interval, Interval> {
    Search::new(false).run(line, predicates, range)
}

/// `Newton-Isol`: as [`isolate`], but it approaches a cluster of roots by Newton's iteration.
pub fn newton_isol(
    line: &mut Line,
    predicates: &mut impl Predicates,
    range: &Interval,
) -> Outcome<Interval, Interval> {
    Search::new(true).run(line, predicates, range)
}

/// An open interval that may hold roots.
struct Task {
    interval: Interval,
    /// It came from Newton's iteration, so it is bisected before any test (step 1.a).
    contracted: bool,
}

/// Every root in the range is in `outcome` or in one of the disjoint intervals of `queue`.
struct Search {
    newton: bool,
    queue: Vec<Task>,
    outcome: Outcome<Interval, Interval>,
}

impl Search {
    fn new(newton: bool) -> Search {
        Search { newton, queue: Vec::new(), outcome: Outcome::complete(Vec::new()) }
    }

    fn run(
        mut self,
        line: &mut Line,
        predicates: &mut impl Predicates,
        range: &Interval,
    ) -> Outcome<Interval, Interval> {
        if let Err(stop) = self.start(line, range) {
            return Outcome {
                found: Vec::new(),
                unresolved: vec![range.clone()],
                stop: Some(stop),
            };
        }
        while let Some(task) = self.queue.pop() {
            if let Err(stop) = self.visit(line, predicates, &task) {
                self.outcome.unresolved.push(task.interval);
                self.outcome.stop = Some(stop);
                // Other intervals may need less precision; no other stop is local.
                if stop != Stop::PrecisionLimit {
                    self.outcome.unresolved.extend(self.queue.drain(..).map(|task| task.interval));
                }
            }
        }
        for list in [&mut self.outcome.found, &mut self.outcome.unresolved] {
            list.sort_by(|a, b| (&a.lo, &a.hi).cmp(&(&b.lo, &b.hi)));
        }
        self.join_neighbours();
        self.outcome
    }

    /// A search that descends far under a precision limit leaves an interval open at every level.
    fn join_neighbours(&mut self) {
        let Outcome { found, unresolved, .. } = &mut self.outcome;
        let is_root = |point: &Dyadic| found.binary_search_by(|root| root.lo.cmp(point)).is_ok();
        unresolved.dedup_by(|next, last| {
            let joins = last.hi == next.lo && !is_root(&next.lo);
            if joins {
                last.hi = next.hi.clone();
            }
            joins
        });
    }

    fn start(&mut self, line: &mut Line, range: &Interval) -> Result<(), Stop> {
        if range.lo <= range.hi && line.sign(&range.lo)?.is_eq() {
            self.outcome.found.push(Interval::point(range.lo.clone()));
        }
        if range.lo < range.hi {
            if line.sign(&range.hi)?.is_eq() {
                self.outcome.found.push(Interval::point(range.hi.clone()));
            }
            self.push(&range.lo, &range.hi);
        }
        Ok(())
    }

    fn push(&mut self, lo: &Dyadic, hi: &Dyadic) {
        if lo < hi {
            let interval = Interval { lo: lo.clone(), hi: hi.clone() };
            self.queue.push(Task { interval, contracted: false });
        }
    }

    fn visit(
        &mut self,
        line: &mut Line,
        predicates: &mut impl Predicates,
        Task { interval, contracted }: &Task,
    ) -> Result<(), Stop> {
        line.monitor().check()?;
        line.monitor().count(Counter::Nodes, 1);
        if !contracted {
            if predicates.excludes(line, interval)? {
                return Ok(());
            }
            if predicates.includes(line, interval)? {
                if line.sign_beside(&interval.lo, true)? != line.sign_beside(&interval.hi, false)? {
                    self.outcome.found.push(interval.clone());
                    line.monitor().report(self.outcome.found.len(), line.degree());
                }
                return Ok(());
            }
            if self.newton
                && let Some(contraction) = newton_incl_exc(line, interval)?
            {
                self.push(&interval.lo, &interval.hi);
                self.remove_annulus(&contraction);
                return Ok(());
            }
        }
        let (middle, value) = line.split(interval)?;
        self.push(&middle, &interval.hi);
        self.push(&interval.lo, &middle);
        if value.mag().is_zero() {
            self.outcome.found.push(Interval::point(middle));
        }
        Ok(())
    }

    /// Steps 2.b to 2.d. Only the part of the cluster's interval that is still queued stays, so no
    /// root is found twice. The new ends lie in the annulus, so they are no roots.
    fn remove_annulus(&mut self, Contraction { cluster, surroundings, .. }: &Contraction) {
        for task in std::mem::take(&mut self.queue) {
            let mut covered = task.interval.clone();
            if let Some(around) = surroundings {
                let Some(common) = covered.intersection(around) else {
                    self.queue.push(task);
                    continue;
                };
                self.push(&common.hi, &covered.hi);
                self.push(&covered.lo, &common.lo);
                covered = common;
            }
            let inside = covered.intersection(cluster);
            self.queue.extend(inside.map(|interval| Task { interval, contracted: true }));
        }
    }
}
