//! What happens to one component: output, a Newton step, or bisection.

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Counter, Dyadic, Mag, Monitor, Stop};
use rootcage_predicates::Cluster;
use rootcage_predicates::annuli::{BoxFilter, Verdict};

use super::annuli::{self, Layout};
use super::component::{Cell, Cells, Component, Isolation, SLOWEST};
use super::rect::Rect;
use super::{Clustering, DiscTest, NewtonStep};

pub(super) enum Next<M> {
    Finished(Cluster),
    /// One root, so far from all others that Newton steps can carry their own proof.
    Lone(Cluster),
    Children(Vec<Component<M>>),
    /// It needs more bits than are allowed, though other components may not.
    Stuck,
}

pub(super) struct Steps<'a, T> {
    pub(super) search: &'a Clustering<'a>,
    pub(super) test: &'a T,
    pub(super) filter: Option<BoxFilter>,
    /// The clusters to skip, each with the square around its clearance.
    pub(super) known: Vec<(&'a Cluster, Rect)>,
    /// Every root in this square is in a component, or is known.
    pub(super) searched: Rect,
    /// Whether the search is symmetric in the real axis, so that components below it are left out.
    pub(super) mirrored: bool,
    pub(super) monitor: &'a Monitor,
}

fn three_quarters(width: &Dyadic) -> Dyadic {
    (width * &Dyadic::from(3)).mul_pow2(-2)
}

impl<T: DiscTest> Steps<'_, T> {
    /// Whether the component also stands for its mirror image. Others are their own, if any.
    pub(super) fn is_mirrored(&self, component: &Component<T::Memory>) -> bool {
        self.mirrored && component.bounds.low.im.sign().is_gt()
    }

    /// The body of the main loop. `is_clear` tells whether a square meets no other component.
    pub(super) fn advance(
        &self,
        component: &Component<T::Memory>,
        is_clear: impl Fn(&Rect) -> bool,
    ) -> Result<Next<T::Memory>, Stop> {
        let (centre, width) = (component.bounds.centre(), component.bounds.width());
        let radius = three_quarters(&width);
        let mut isolation = component.isolation.clone();
        let mut memory = component.cells[0].memory.clone();
        let clearance = |isolation: &Isolation| -> Mag {
            isolation.radius.sub_down((&centre - &isolation.centre).mag())
        };
        let is_natural = |isolation: &Isolation| -> bool {
            clearance(isolation) >= radius.mag() * Mag::from_f64(3.5)
        };
        if !isolation.as_ref().is_some_and(is_natural) {
            // Test (*), on the square around four times the disc. Only a confined component passes.
            let reach = Rect::around(&centre, &radius.mul_pow2(2));
            let meets_own_image = self.is_mirrored(component) && component.meets(&reach.conj());
            if self.searched.contains(&reach) && !meets_own_image && is_clear(&reach) {
                let is_symmetric = self.mirrored && !self.is_mirrored(component);
                let child = match self
                    .filter
                    .as_ref()
                    .map(|filter| annuli::layout(filter, component, is_symmetric))
                {
                    Some(Layout::Narrow(child)) => Some(*child),
                    Some(Layout::Spread) => {
                        return self.bisect(component, isolation).map(Next::Children);
                    }
                    Some(Layout::Unknown) | None => None,
                };
                // The roots in four times the disc are the component's, and so the child's.
                let count = match (&isolation, &child) {
                    (Some(isolation), _) => Some(isolation.count),
                    (None, Some(child)) => {
                        memory = child.cells[0].memory.clone();
                        self.count(child, &mut memory)?
                    }
                    (None, None) => self.count(component, &mut memory)?,
                };
                isolation = count.map(|count| Isolation {
                    centre: centre.clone(),
                    radius: radius.mag_down().mul_pow2(2),
                    count,
                });
                if let (Some(mut child), Some(_)) = (child, count) {
                    child.cells.iter_mut().for_each(|cell| cell.memory = memory.clone());
                    return Ok(Next::Children(vec![Component { isolation, ..child }]));
                }
            }
        }
        if let Some(isolation) = isolation.as_ref().filter(|isolation| is_natural(isolation)) {
            if isolation.count == 0 {
                return Ok(Next::Children(Vec::new()));
            }
            let cluster = Cluster {
                centre: centre.clone(),
                radius: radius.mag(),
                clearance: clearance(isolation),
                multiplicity: isolation.count,
                real: None,
            };
            let target = (self.search.target)(&cluster);
            if cluster.radius > target {
                let crowding =
                    cluster.radius * Mag::from_f64(4.0 * self.search.oracle.degree() as f64);
                if cluster.multiplicity == 1 && !component.polished && crowding <= cluster.clearance
                {
                    return Ok(Next::Lone(cluster));
                }
                if let Some(child) = self.newton(component, isolation, target, memory)? {
                    return Ok(Next::Children(vec![child]));
                }
            } else if width <= &Dyadic::from(3) * &component.width {
                return Ok(Next::Finished(cluster));
            }
        }
        self.bisect(component, isolation).map(Next::Children)
    }

    /// The number of roots of a component that has no other near it.
    fn count(
        &self,
        component: &Component<T::Memory>,
        memory: &mut T::Memory,
    ) -> Result<Option<usize>, Stop> {
        let (centre, width) = (component.bounds.centre(), component.bounds.width());
        match self.filter.as_ref().and_then(|filter| filter.count(&centre, &width.mul_pow2(-1))) {
            None => self.test.count(memory, &centre, &three_quarters(&width)),
            known => Ok(known),
        }
    }

    /// The boxes, narrower by twice the speed, around the Newton iterate, if they hold all the roots.
    fn newton(
        &self,
        component: &Component<T::Memory>,
        isolation: &Isolation,
        target: Mag,
        mut memory: T::Memory,
    ) -> Result<Option<Component<T::Memory>>, Stop> {
        // Two boxes of half the target's width make a disc within the target: no need to go finer.
        let own = component.width.mul_pow2(1).mag();
        let needed = (target.div_down(own).exponent()).saturating_neg();
        let levels = needed.min(1 + component.speed);
        if levels <= 0 {
            return Ok(None);
        }
        let (radius, bounds) = (component.width.mul_pow2(-levels - 2), &component.bounds);
        // The start must not be a multiple root: for a cluster, take a point beside the component.
        let mut start = bounds.centre();
        if isolation.count > 1 {
            start.re = &bounds.high.re + &component.width.mul_pow2(-1);
        }
        let reach = bounds.width().mag().mul_pow2(1);
        self.monitor.count(Counter::NewtonSteps, 1);
        let step = NewtonStep {
            start: &start,
            count: isolation.count,
            reach,
            accuracy: radius.mag_down().mul_pow2(-2),
            oracle: self.search.oracle,
            monitor: self.monitor,
        };
        let Some(mut point) = self.test.newton_point(&mut memory, &step)? else {
            return Ok(None);
        };
        if self.mirrored && start.im.is_zero() {
            point.im = Dyadic::ZERO;
        }
        let disc = Rect::around(&point, &radius);
        if (&point - &isolation.centre).mag() + radius.mag() > isolation.radius
            || !component.meets(&disc)
        {
            return Ok(None);
        }
        if self.test.count(&mut memory, &point, &radius)? != Some(isolation.count) {
            return Ok(None);
        }
        let (speed, isolation) = (2 * component.speed, Some(isolation.clone()));
        Ok(component.refined(&disc, levels, &memory).map(|child| Component {
            speed,
            isolation,
            ..child
        }))
    }

    fn bisect(
        &self,
        component: &Component<T::Memory>,
        isolation: Option<Isolation>,
    ) -> Result<Vec<Component<T::Memory>>, Stop> {
        let (width, offset) = (component.width.mul_pow2(-1), component.width.mul_pow2(-2));
        let quarters = [(-1, -1), (-1, 1), (1, -1), (1, 1)]
            .map(|(x, y): (i64, i64)| ComplexDyadic::new(x.into(), y.into()).scale(&offset));
        let children: Vec<Cell<T::Memory>> = component
            .cells
            .iter()
            .flat_map(|cell| {
                quarters.iter().map(|quarter| Cell {
                    centre: &cell.centre + quarter,
                    memory: cell.memory.clone(),
                    witness: cell.witness.clone(),
                })
            })
            .filter(|cell| !self.mirrored || cell.centre.im.sign().is_gt())
            .collect();
        let tested: Vec<Option<Cell<T::Memory>>> = children
            .into_par_iter()
            .map(|cell| self.unless_excluded(cell, &width))
            .collect::<Result<_, Stop>>()?;
        let mut kept: Cells<T::Memory> = tested.into_iter().flatten().collect();
        let straddles = self.mirrored && !self.is_mirrored(component);
        if straddles {
            let image = |cell: &Cell<T::Memory>| Cell {
                centre: cell.centre.conj(),
                memory: cell.memory.clone(),
                witness: cell.witness.clone(),
            };
            kept.extend(kept.iter().map(image).collect::<Cells<T::Memory>>());
        }
        let mut components = Component::connect(kept, width);
        if let [only] = &mut components[..] {
            only.polished = component.polished;
            (only.speed, only.isolation) = ((component.speed / 2).max(SLOWEST), isolation);
        }
        components.retain(|child| !straddles || child.bounds.high.im.sign().is_gt());
        Ok(components)
    }

    fn unless_excluded(
        &self,
        mut cell: Cell<T::Memory>,
        width: &Dyadic,
    ) -> Result<Option<Cell<T::Memory>>, Stop> {
        let (half_width, radius) = (width.mul_pow2(-1), three_quarters(width));
        let rect = Rect::around(&cell.centre, &half_width);
        let has_only_known = |(cluster, square): &(&Cluster, Rect)| -> bool {
            !cluster.clearance.is_finite()
                || square.meets(&rect)
                    && (&cell.centre - &cluster.centre).mag() + radius.mag() <= cluster.clearance
        };
        if !rect.meets(&self.searched) || self.known.iter().any(has_only_known) {
            return Ok(None);
        }
        if let Some(observer) = self.search.observer {
            observer(rect.to_square());
            if self.mirrored {
                observer(rect.conj().to_square());
            }
        }
        let verdict = match &self.filter {
            Some(filter) => annuli::verdict(filter, self.test, &mut cell, &rect, width)?,
            None => Verdict::Unknown,
        };
        let is_excluded = match verdict {
            Verdict::Unknown => self.test.excludes(&mut cell.memory, &cell.centre, &radius)?,
            verdict => verdict == Verdict::NoRoot,
        };
        Ok((!is_excluded).then_some(cell))
    }
}
