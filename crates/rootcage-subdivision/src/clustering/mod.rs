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

mod component;
mod rect;
mod steps;
#[cfg(test)]
mod tests;

use rayon::prelude::*;
use rootcage_ball::{Counter, Mag, Monitor, Stop};
use rootcage_poly::{Oracle, root_bound};
use rootcage_predicates::annuli::BoxFilter;
use rootcage_predicates::pellet::Pellet;
use rootcage_predicates::{Cluster, Outcome, Square};

use component::Component;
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

    /// Runs the search. It fails only if it is stopped before the roots are bounded.
    pub fn run(&self, monitor: &Monitor) -> Result<Outcome<Cluster, Square>, Stop> {
        let wanted = match self.region {
            Some(square) => Rect::around_square(square),
            None => Rect::around_origin(root_bound(self.oracle, monitor)?),
        };
        let searched = wanted.widened();
        let mut active = vec![Component::covering(&searched)];
        let mut found: Vec<Cluster> = Vec::new();
        let stop = self.subdivide(&wanted, searched, &mut active, &mut found, monitor).err();
        Ok(Outcome {
            found,
            unresolved: active.iter().map(|component| component.bounds.to_square()).collect(),
            stop,
        })
    }

    /// Each round steps all active components at once, against the components as the round began.
    fn subdivide(
        &self,
        wanted: &Rect,
        searched: Rect,
        active: &mut Vec<Component>,
        found: &mut Vec<Cluster>,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let filter = self.radii.then(|| BoxFilter::new(self.oracle, monitor)).transpose()?;
        let known: Vec<(&Cluster, Rect)> =
            self.known.iter().map(|c| (c, Rect::around_disc(&c.centre, c.clearance))).collect();
        // Where roots may lie beside the active components: known, finished and discarded ones.
        let mut settled: Vec<Rect> =
            self.known.iter().map(|c| Rect::around_disc(&c.centre, c.radius)).collect();
        let steps = Steps {
            search: self,
            pellet: Pellet::new(self.oracle, monitor),
            filter,
            known,
            searched,
            monitor,
        };
        while !active.is_empty() {
            let step = |(index, component): (usize, &Component)| -> Result<Next, Stop> {
                steps.advance(component, |reach| {
                    let others = active.iter().enumerate().filter(|(other, _)| *other != index);
                    !settled.iter().any(|rect| rect.meets(reach))
                        && !others.into_iter().any(|(_, other)| other.meets(reach))
                })
            };
            let results: Vec<Next> =
                active.par_iter().enumerate().map(step).collect::<Result<_, Stop>>()?;
            monitor.count(Counter::Nodes, results.len() as u64);
            for (component, next) in std::mem::take(active).into_iter().zip(results) {
                match next {
                    Next::Finished(cluster) => {
                        settled.extend(component.rects());
                        found.push(cluster);
                    }
                    Next::Children(children) => {
                        let (kept, discarded): (Vec<Component>, Vec<Component>) =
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
}
