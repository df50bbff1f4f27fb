//! Root clustering by subdivision (Becker, Sagraloff, Sharma, Xu and Yap).
//!
//! ```
//! use rootcage_ball::{Mag, Monitor};
//! use rootcage_poly::ExactPoly;
//! use rootcage_subdivision::clustering::Clustering;
//!
//! // (x - 1)^2 (x + 2)
//! let poly = ExactPoly::from_integers([2, -3, 0, 1]);
//! let outcome = Clustering::new(&poly, &|_| Mag::pow2(-40)).run(&Monitor::default())?;
//! assert_eq!(outcome.found.iter().map(|cluster| cluster.multiplicity).max(), Some(2));
//! # Ok::<(), rootcage_ball::Stop>(())
//! ```

mod annuli;
#[cfg(test)]
mod bound_tests;
mod component;
mod disc_test;
mod rect;
mod steps;
#[cfg(test)]
mod tests;

use rootcage_ball::parallel::*;
use rootcage_ball::{Counter, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::eval::Sampler;
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::annuli::BoxFilter;
use rootcage_predicates::newton::newton_steps;
use rootcage_predicates::pellet::Pellet;
use rootcage_predicates::{Cluster, Outcome, Square};

use component::Component;
pub use disc_test::{DiscTest, NewtonStep};
use rect::Rect;
use steps::{Next, Steps};

/// One search for natural clusters.
pub struct Clustering<'a> {
    oracle: &'a dyn Oracle,
    target: &'a (dyn Fn(&Cluster) -> Mag + Sync),
    region: Option<&'a Square>,
    known: &'a [Cluster],
    radii: bool,
    observer: Option<&'a (dyn Fn(Square) + Sync)>,
}

/// Every root sought is in one of these, or in its mirror image.
struct State<M> {
    active: Vec<Component<M>>,
    stuck: Vec<Component<M>>,
    found: Vec<Cluster>,
}

impl<'a> Clustering<'a> {
    /// A search of the whole plane. A cluster is finished once its radius is at most `target` of it;
    /// the paper's target is a constant `eps`.
    pub fn new(
        oracle: &'a dyn Oracle,
        target: &'a (dyn Fn(&Cluster) -> Mag + Sync),
    ) -> Clustering<'a> {
        Clustering { oracle, target, region: None, known: &[], radii: false, observer: None }
    }

    /// Covers every root in a box of positive width, and none outside the box of twice the width.
    pub fn within(self, region: Option<&'a Square>) -> Clustering<'a> {
        Clustering { region, ..self }
    }

    /// Leaves out the roots of clusters that are already proved.
    pub fn skipping(self, known: &'a [Cluster]) -> Clustering<'a> {
        Clustering { known, ..self }
    }

    /// Whether root radii spare exclusion tests, as in Imbach and Pan's `CclusterR`.
    pub fn with_radii(self, radii: bool) -> Clustering<'a> {
        Clustering { radii, ..self }
    }

    /// Shows each box of the subdivision to a function, from any thread and in no fixed order.
    pub fn observed(self, observer: &'a (dyn Fn(Square) + Sync)) -> Clustering<'a> {
        Clustering { observer: Some(observer), ..self }
    }

    /// Runs the search with Pellet's test. It fails only if it is stopped before the roots are bounded.
    pub fn run(&self, monitor: &Monitor) -> Result<Outcome<Cluster, Square>, Stop> {
        self.run_with(&Pellet::new(self.oracle, monitor), monitor)
    }

    /// As [`Clustering::run`], with any test of discs for the same polynomial.
    pub fn run_with(
        &self,
        test: &impl DiscTest,
        monitor: &Monitor,
    ) -> Result<Outcome<Cluster, Square>, Stop> {
        let wanted = match self.region {
            Some(square) => Rect::around_square(square),
            None => Rect::around_origin(root_bound(self.oracle, monitor)?),
        };
        let searched = wanted.widened();
        // A width that is a power of two makes shifts cheap.
        let active =
            vec![Component::single(searched.centre(), Dyadic::pow2(searched.width().top()))];
        let mut state = State { active, stuck: Vec::new(), found: Vec::new() };
        let ended = self.subdivide(test, &wanted, searched.clone(), &mut state, monitor);
        let State { active, stuck, found } = state;
        let stop = ended.err().or((!stuck.is_empty()).then_some(Stop::PrecisionLimit));
        let mut open: Vec<Rect> =
            active.into_iter().chain(stuck).map(|component| component.bounds).collect();
        if self.is_symmetric(&searched) {
            let above = open.iter().filter(|rect| rect.low.im.sign().is_gt());
            open.extend(above.map(Rect::conj).collect::<Vec<Rect>>());
        }
        Ok(Outcome { found, unresolved: open.iter().map(Rect::to_square).collect(), stop })
    }

    fn is_symmetric(&self, searched: &Rect) -> bool {
        self.oracle.is_real() && self.known.is_empty() && searched.centre().im.is_zero()
    }

    /// Each round steps all active components at once, against the components as the round began.
    fn subdivide<T: DiscTest>(
        &self,
        test: &T,
        wanted: &Rect,
        searched: Rect,
        State { active, stuck, found }: &mut State<T::Memory>,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let filter = self.radii.then(|| BoxFilter::new(self.oracle, monitor)).transpose()?;
        if let (None, Some(first)) = (self.region, filter.as_ref().and_then(annuli::first_box)) {
            *active = vec![first];
        }
        let known: Vec<(&Cluster, Rect)> =
            self.known.iter().map(|c| (c, Rect::around_disc(&c.centre, c.clearance))).collect();
        // Where roots may lie beside the active components: known, finished, stuck and discarded ones.
        let mut settled: Vec<Rect> =
            self.known.iter().map(|c| Rect::around_disc(&c.centre, c.radius)).collect();
        let steps = Steps {
            search: self,
            test,
            filter,
            known,
            mirrored: self.is_symmetric(&searched),
            searched,
            monitor,
        };
        if let (Some(_), [first]) = (self.region, &mut active[..]) {
            let cell = &mut first.cells[0];
            test.prepare(&mut cell.memory, &cell.centre, &first.width)?;
        }
        let mut sampler: Option<Sampler> = None;
        while !active.is_empty() {
            let step = |(index, component): (usize, &Component<T::Memory>)| -> Result<Next<T::Memory>, Stop> {
                let next = steps.advance(component, |reach| {
                    let others = active.iter().enumerate().filter(|(other, _)| *other != index);
                    !settled.iter().any(|rect| rect.meets(reach))
                        && !others.into_iter().any(|(_, other)| other.meets(reach))
                });
                next.or_else(
                    |stop| if stop == Stop::PrecisionLimit { Ok(Next::Stuck) } else { Err(stop) },
                )
            };
            let mut results: Vec<Next<T::Memory>> =
                active.par_iter().enumerate().map(step).collect::<Result<_, Stop>>()?;
            monitor.count(Counter::Nodes, results.len() as u64);
            self.polish(&mut results, &mut sampler, monitor)?;
            for (component, next) in std::mem::take(active).into_iter().zip(results) {
                match next {
                    Next::Finished(cluster) => {
                        settled.extend(component.rects());
                        found.extend(steps.is_mirrored(&component).then(|| cluster.conj()));
                        found.push(cluster);
                    }
                    Next::Stuck => {
                        settled.extend(component.rects());
                        stuck.push(component);
                    }
                    Next::Lone(_) => active.push(Component { polished: true, ..component }),
                    Next::Children(children) => {
                        let (kept, discarded): (Vec<_>, Vec<_>) =
                            children.into_iter().partition(|child| child.meets(wanted));
                        settled.extend(discarded.iter().flat_map(Component::rects));
                        active.extend(kept);
                    }
                }
            }
            monitor.report(
                found.iter().chain(self.known).map(|cluster| cluster.multiplicity).sum(),
                self.oracle.degree(),
            );
        }
        Ok(())
    }

    /// Finishes the lone roots that Newton steps bring to the target.
    fn polish<M>(
        &self,
        results: &mut [Next<M>],
        sampler: &mut Option<Sampler<'a>>,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let (slots, mut lone): (Vec<&mut Next<M>>, Vec<Cluster>) = results
            .iter_mut()
            .filter_map(|next| {
                let Next::Lone(cluster) = &next else { return None };
                let cluster = cluster.clone();
                Some((next, cluster))
            })
            .unzip();
        if lone.is_empty() {
            return Ok(());
        }
        let sampler = match sampler {
            Some(sampler) => sampler,
            None => sampler.insert(Sampler::new(self.oracle, monitor)?),
        };
        match newton_steps(&mut lone, self.target, sampler, monitor) {
            // Subdivision may need fewer bits, and says for itself if it does not.
            Ok(()) | Err(Stop::PrecisionLimit) => {}
            Err(stop) => return Err(stop),
        }
        for (slot, cluster) in slots.into_iter().zip(lone) {
            if cluster.radius <= (self.target)(&cluster) {
                *slot = Next::Finished(cluster);
            }
        }
        Ok(())
    }
}
