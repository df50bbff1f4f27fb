//! The subdivision, a round at a time.

use std::sync::OnceLock;

use malachite::Rational;
use rootcage_ball::parallel::*;
use rootcage_ball::{Counter, Dyadic, Monitor, Stop};
use rootcage_poly::algebra::square_free;
use rootcage_poly::{ExactPoly, Oracle};
use rootcage_predicates::annuli::{SegmentCount, SegmentFilter, Verdict};
use rootcage_predicates::pellet::{Near, Pellet};
use rootcage_predicates::{Outcome, RealRoot};

use super::component::{Component, SLOWEST};
use super::newton;
use super::query::{Query, sign_at};

/// The state of a stretch of the line. Every root sought is in one, and no two touch.
enum Part {
    Open(Component),
    /// Its roots are reported, in intervals that reach half its width beyond it at most.
    Solved(Component, Vec<RealRoot>),
    Stopped(Component, Stop),
}

impl Part {
    fn component(&self) -> &Component {
        let (Part::Open(component) | Part::Solved(component, _) | Part::Stopped(component, _)) =
            self;
        component
    }
}

pub(super) struct Search<'a> {
    oracle: &'a dyn Oracle,
    query: Query<'a>,
    filter: Option<SegmentFilter>,
    pellet: Pellet<'a>,
    /// The square-free factors of an exact polynomial, with their multiplicities.
    factors: OnceLock<Result<Vec<(ExactPoly, usize)>, Stop>>,
    monitor: &'a Monitor,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        oracle: &'a dyn Oracle,
        query: Query<'a>,
        filter: Option<SegmentFilter>,
        monitor: &'a Monitor,
    ) -> Search<'a> {
        let pellet = Pellet::new(oracle, monitor);
        Search { oracle, query, filter, pellet, factors: OnceLock::new(), monitor }
    }

    pub(super) fn run(&self, start: Component) -> Outcome<RealRoot, (Rational, Rational)> {
        let mut parts = vec![Part::Open(start)];
        while parts.iter().any(|part| matches!(part, Part::Open(_))) {
            let successors = |k: usize| -> Option<Vec<Part>> {
                let Part::Open(component) = &parts[k] else { return None };
                let next = self.advance(component.clone(), is_separated(&parts, k));
                Some(next.unwrap_or_else(|stop| vec![Part::Stopped(component.clone(), stop)]))
            };
            let next: Vec<_> = (0..parts.len()).into_par_iter().map(successors).collect();
            let replace = |(part, next): (Part, Option<_>)| next.unwrap_or_else(|| vec![part]);
            parts = parts.into_iter().zip(next).flat_map(replace).collect();
            let solved =
                |part: &Part| if let Part::Solved(_, roots) = part { roots.len() } else { 0 };
            self.monitor.report(parts.iter().map(solved).sum(), self.oracle.degree());
        }
        let mut outcome = Outcome::complete(Vec::new());
        for part in parts {
            match part {
                Part::Solved(_, roots) => outcome.found.extend(roots),
                Part::Stopped(component, stop) => {
                    outcome.unresolved.extend(self.query.clamp(&component));
                    // An interruption is the better reason, since it ends the whole search.
                    outcome.stop =
                        outcome.stop.filter(|&s| s != Stop::PrecisionLimit).or(Some(stop));
                }
                Part::Open(_) => {}
            }
        }
        outcome
    }

    fn advance(&self, mut component: Component, is_separated: bool) -> Result<Vec<Part>, Stop> {
        self.monitor.check()?;
        if let Some(filter) = &self.filter {
            // Where the annuli show most of the component to be empty, it skips those levels.
            let Some(hull) = filter.hull(&component.centre(), &component.width().mul_pow2(-1))
            else {
                return Ok(Vec::new());
            };
            if let Some(narrow) = component.narrowed(&hull) {
                return Ok(vec![Part::Open(narrow)]);
            }
        }
        if is_separated && let Some(next) = self.settle(&mut component)? {
            return Ok(next);
        }
        let halves =
            component.bisect(|near, centre, half| self.may_hold_root(near, centre, half))?;
        Ok(halves.into_iter().map(Part::Open).collect())
    }

    /// The exclusion test, which is Algorithm 3 if there is a cover.
    fn may_hold_root(
        &self,
        near: &mut Near,
        centre: &Dyadic,
        half_width: &Dyadic,
    ) -> Result<bool, Stop> {
        self.monitor.count(Counter::Nodes, 1);
        if self.query.misses(centre, half_width) {
            return Ok(false);
        }
        match self.filter.as_ref().map(|filter| filter.test(centre, half_width)) {
            Some(Verdict::NoRoot) => Ok(false),
            Some(Verdict::RootNearby) => Ok(true),
            Some(Verdict::Unknown) | None => {
                // A real root could only be where the annuli cross, and a smaller disc is easier.
                let hull = self.filter.as_ref().and_then(|filter| filter.hull(centre, half_width));
                let (centre, radius) = match hull.filter(|hull| hull.lo < hull.hi) {
                    Some(hull) => (hull.midpoint(), hull.width().mul_pow2(-1)),
                    None => (centre.clone(), half_width.clone()),
                };
                Ok(!self.pellet.excludes(near, &centre.into(), &radius)?)
            }
        }
    }

    /// Counts the roots in the doubled disc of a separated component, by Algorithm 4 if there is a
    /// cover, then reports them or closes in on them. `None` asks for bisection.
    fn settle(&self, component: &mut Component) -> Result<Option<Vec<Part>>, Stop> {
        let (centre, radius) = (component.centre(), component.width());
        // Without its models, a solved component only marks its place.
        let place = Component::new(
            component.lo.clone(),
            component.level,
            component.segments.len(),
            SLOWEST,
        );
        let solved = |roots: Vec<RealRoot>, witness: &dyn Oracle| {
            let within = |root| self.query.restrict(root, witness, self.monitor).transpose();
            let roots = roots.into_iter().filter_map(within).collect::<Result<_, Stop>>()?;
            Ok(Some(vec![Part::Solved(place, roots)]))
        };
        match self.filter.as_ref().map(|filter| filter.count(&centre, &radius)) {
            Some(SegmentCount::Isolated(roots)) => return solved(roots, self.oracle),
            Some(SegmentCount::RootNearEnd | SegmentCount::Spread) => return Ok(None),
            _ => {}
        }
        let diameter = |multiplicity: usize| -> RealRoot {
            let (lo, hi) = ((&centre - &radius).to_rational(), (&centre + &radius).to_rational());
            RealRoot { lo, hi, multiplicity }
        };
        let count = match component.count {
            None => self.pellet_count(component, &radius)?,
            known => known,
        };
        match count {
            None => Ok(None),
            Some(0) => Ok(Some(Vec::new())),
            // A lone root is its own conjugate.
            Some(1) => solved(vec![diameter(1)], self.oracle),
            Some(count) => match self.multiple_root_factor(&diameter(count))? {
                Some(factor) => solved(vec![diameter(count)], factor),
                None => Ok(self.newton_step(component, count)?.map(|next| vec![Part::Open(next)])),
            },
        }
    }

    /// The roots within `radius` of the component's centre. The test's models pass to its segments.
    fn pellet_count(
        &self,
        component: &mut Component,
        radius: &Dyadic,
    ) -> Result<Option<usize>, Stop> {
        let mut near = component.segments[0].clone();
        let count = self.pellet.count(&mut near, &component.centre().into(), radius)?;
        component.segments.iter_mut().for_each(|own| own.prefer(&near));
        Ok(count)
    }

    /// The square-free factor of this multiplicity, if it changes sign on the interval. Then one
    /// real root accounts for all that were counted there.
    fn multiple_root_factor(&self, root: &RealRoot) -> Result<Option<&ExactPoly>, Stop> {
        let Some(exact) = self.oracle.exact() else { return Ok(None) };
        let factors = self.factors.get_or_init(|| square_free(exact, self.monitor));
        let mut factors = factors.as_ref().map_err(|stop| *stop)?.iter();
        let Some((factor, _)) = factors.find(|(_, power)| *power == root.multiplicity) else {
            return Ok(None);
        };
        let sign = |end: &Rational| sign_at(factor, end, self.monitor);
        Ok((sign(&root.lo)? != sign(&root.hi)?).then_some(factor))
    }

    /// A much narrower component whose disc has all `count` roots of this one's doubled disc.
    fn newton_step(&self, component: &Component, count: usize) -> Result<Option<Component>, Stop> {
        self.monitor.count(Counter::NewtonSteps, 1);
        let confirmed =
            newton::propose(self.oracle, component, count, self.monitor).and_then(|next| {
                let Some(mut next) = next else { return Ok(None) };
                next.segments.fill(component.segments[0].clone());
                let radius = Dyadic::pow2(next.level);
                let held = self.pellet_count(&mut next, &radius)?;
                // Its doubled disc lies between the two that were counted.
                Ok((held == Some(count)).then_some(Component { count: held, ..next }))
            });
        match confirmed {
            // The step may aim far beyond the precision that separates the roots.
            Err(Stop::PrecisionLimit) if component.speed > SLOWEST => Ok(None),
            confirmed => confirmed,
        }
    }
}

/// Whether four times the `k`th component meets no other.
///
/// Then its doubled disc has no root of another, and the intervals that two neighbours report take
/// less than a third of the gap between them each.
fn is_separated(parts: &[Part], k: usize) -> bool {
    let component = parts[k].component();
    let (lo, hi) =
        (component.point(-3 * component.length()), component.point(5 * component.length()));
    parts[..k].last().is_none_or(|below| below.component().hi() < lo)
        && parts.get(k + 1).is_none_or(|above| hi < above.component().lo)
}
