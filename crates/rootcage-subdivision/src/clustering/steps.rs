//! What happens to one component: output, a Newton step, or bisection.

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Counter, Dyadic, Mag, Monitor, Stop};
use rootcage_predicates::Cluster;
use rootcage_predicates::annuli::{BoxFilter, Verdict};
use smallvec::SmallVec;

use super::{Clustering, DiscTest, NewtonStep};
use super::component::{Cell, Cells, Component, Isolation, SLOWEST};
use super::rect::Rect;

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
                let count = match &isolation {
                    Some(isolation) => Some(isolation.count),
                    None => self.test.count(&mut memory, &centre, &radius)?,
                };
                isolation = count.map(|count| Isolation {
                    centre: centre.clone(),
                    radius: radius.mag_down().mul_pow2(2),
                    count,
                });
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
            } else if width <= Dyadic::from(3).mul_pow2(component.level) {
                return Ok(Next::Finished(cluster));
            }
        }
        self.bisect(component, isolation).map(Next::Children)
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
        let level =
            (component.level - 1 - component.speed).max(target.exponent().saturating_sub(1));
        if level >= component.level {
            return Ok(None);
        }
        let (radius, bounds) = (Dyadic::pow2(level - 2), &component.bounds);
        // The start must not be a multiple root: for a cluster, take a point beside the component.
        let mut start = bounds.centre();
        if isolation.count > 1 {
            start.re = &bounds.high.re + &Dyadic::pow2(component.level - 1);
        }
        let reach = bounds.width().mag().mul_pow2(1);
        self.monitor.count(Counter::NewtonSteps, 1);
        let step = NewtonStep {
            start: &start,
            count: isolation.count,
            reach,
            accuracy: Mag::pow2(level - 4),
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
        // The centre of the new box that holds a coordinate, on a grid that refines the old one.
        let snap = |value: &Dyadic, origin: &Dyadic| -> Dyadic {
            &(origin + &Dyadic::new((value - origin).floor_scaled(level), level))
                + &Dyadic::pow2(level - 1)
        };
        let corners = [&disc.low, &disc.high];
        let mut centres: SmallVec<[ComplexDyadic; 4]> = corners
            .iter()
            .flat_map(|x| {
                corners.map(|y| {
                    ComplexDyadic::new(snap(&x.re, &bounds.low.re), snap(&y.im, &bounds.low.im))
                })
            })
            .collect();
        centres.sort();
        centres.dedup();
        // The roots are strictly inside the disc and in the component, so in a box that is in both.
        centres.retain(|centre| component.meets(&Rect::around(centre, &Dyadic::ZERO)));
        let cells: Cells<T::Memory> =
            centres.into_iter().map(|centre| Cell { centre, memory: memory.clone() }).collect();
        Ok((!cells.is_empty()).then(|| Component {
            speed: 2 * component.speed,
            polished: component.polished,
            isolation: Some(isolation.clone()),
            ..Component::new(cells, level)
        }))
    }

    fn bisect(
        &self,
        component: &Component<T::Memory>,
        isolation: Option<Isolation>,
    ) -> Result<Vec<Component<T::Memory>>, Stop> {
        let level = component.level - 1;
        let quarters = [(-1, -1), (-1, 1), (1, -1), (1, 1)]
            .map(|(x, y): (i64, i64)| ComplexDyadic::new(x.into(), y.into()).mul_pow2(level - 1));
        let children: Vec<Cell<T::Memory>> = component
            .cells
            .iter()
            .flat_map(|cell| {
                quarters
                    .iter()
                    .map(|quarter| Cell { centre: &cell.centre + quarter, memory: cell.memory.clone() })
            })
            .filter(|cell| !self.mirrored || cell.centre.im.sign().is_gt())
            .collect();
        let tested: Vec<Option<Cell<T::Memory>>> = children
            .into_par_iter()
            .map(|cell| self.unless_excluded(cell, level))
            .collect::<Result<_, Stop>>()?;
        let mut kept: Cells<T::Memory> = tested.into_iter().flatten().collect();
        let straddles = self.mirrored && !self.is_mirrored(component);
        if straddles {
            let image = |cell: &Cell<T::Memory>| Cell { centre: cell.centre.conj(), memory: cell.memory.clone() };
            kept.extend(kept.iter().map(image).collect::<Cells<T::Memory>>());
        }
        let mut components = Component::connect(kept, level);
        if let [only] = &mut components[..] {
            only.polished = component.polished;
            (only.speed, only.isolation) = ((component.speed / 2).max(SLOWEST), isolation);
        }
        components.retain(|child| !straddles || child.bounds.high.im.sign().is_gt());
        Ok(components)
    }

    fn unless_excluded(&self, mut cell: Cell<T::Memory>, level: i64) -> Result<Option<Cell<T::Memory>>, Stop> {
        let (half_width, radius) = (Dyadic::pow2(level - 1), three_quarters(&Dyadic::pow2(level)));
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
        match self.filter.as_ref().map(|filter| filter.test(&cell.centre, &half_width)) {
            Some(Verdict::NoRoot) => Ok(None),
            Some(Verdict::RootNearby) => Ok(Some(cell)),
            _ => {
                Ok((!self.test.excludes(&mut cell.memory, &cell.centre, &radius)?).then_some(cell))
            }
        }
    }
}
