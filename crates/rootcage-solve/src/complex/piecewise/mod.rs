//! High degree in near-linear time: short series on small squares, each solved with a proof.
//! `docs/high-degree.md` has the method.

mod area;
mod leftover;
mod pass;
#[cfg(test)]
mod tests;

use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::piecewise::Terms;
use rootcage_predicates::{Cluster, Outcome, Square, distinct};

use super::conjugates::{mark_real, side};
use super::factors::may_meet;
use super::root_count;
use super::search::{Search, widest_in};
use crate::count::Region;
use crate::goal::Goal;
use crate::plan;
use crate::tuning::CLUSTERS_PER_TASK;
use area::Area;
use pass::{Harvest, Pass};

/// What the series prove in a region.
pub(crate) struct Survey(Harvest);

impl Survey {
    /// `None` if the method does not suit the polynomial. The region is closed, and without one it is
    /// the plane. Only in the plane may squares stay open without a stop.
    pub(crate) fn new(
        oracle: &dyn Oracle,
        region: Option<&Region>,
        goal: Goal,
        monitor: &Monitor,
    ) -> Option<Survey> {
        if !plan::tries_piecewise(oracle, region) || monitor.precision_limit() < Terms::PRECISION {
            return None;
        }
        let stopped = |stop: Stop| Some(Survey(Harvest { stop: Some(stop), ..Harvest::default() }));
        // Where a region is left open, other methods must search it anyway.
        let is_of_use = |Survey(harvest): &Survey| -> bool {
            region.is_none() || harvest.open.is_empty() || harvest.stop.is_some()
        };
        Survey::run(oracle, region, goal, monitor).unwrap_or_else(stopped).filter(is_of_use)
    }

    fn run(
        oracle: &dyn Oracle,
        region: Option<&Region>,
        goal: Goal,
        monitor: &Monitor,
    ) -> Result<Option<Survey>, Stop> {
        let Some(terms) = Terms::new(oracle, monitor)? else {
            return Ok(None);
        };
        let is_real = oracle.is_real();
        let pass = Pass::new(&terms, is_real, goal, monitor);
        // The real line costs no more than a probe.
        if !matches!(region, Some(Region::Interval(_))) && !pass.seems_to_suit()? {
            return Ok(None);
        }
        monitor.use_precision(Terms::PRECISION)?;
        monitor.ran("piecewise");
        let Harvest { mut found, mut open, stop } = pass.run(&Area::new(region));
        found.extend((terms.zeros() > 0).then(|| Cluster {
            centre: ComplexDyadic::ZERO,
            radius: Mag::ZERO,
            clearance: terms.clearance_of_zero(),
            multiplicity: terms.zeros(),
            real: None,
        }));
        drop(terms);
        found.par_iter_mut().with_min_len(CLUSTERS_PER_TASK).for_each(|cluster| {
            mark_real(cluster, is_real);
            if is_real && cluster.centre.im.sign().is_lt() {
                *cluster = cluster.conj();
            }
        });
        let mut found = distinct(found);
        if is_real {
            // Each disc is now above the axis or centred on it, by the clearance that the series give.
            let images = found.iter().filter(|cluster| side(cluster).is_some()).map(Cluster::conj);
            found.extend(images.collect::<Vec<Cluster>>());
            open.extend(open.clone().into_iter().map(|(centre, radius)| (centre.conj(), radius)));
        }
        if root_count(found.iter()) == oracle.degree() {
            open.clear();
        }
        Ok(Some(Survey(Harvest { found, open, stop })))
    }

    /// Of a region: disjoint clusters of any width. Unless there is a stop, they hold all its roots.
    pub(crate) fn clusters(self) -> (Vec<Cluster>, Option<Stop>) {
        (self.0.found, self.0.stop)
    }

    /// Whether the region has no multiple root but 0, or the search is over anyway.
    pub(super) fn needs_no_factors(&self) -> bool {
        let is_simple = |cluster: &Cluster| cluster.multiplicity == 1 || cluster.radius.is_zero();
        self.0.stop.is_some() || self.0.open.is_empty() && self.0.found.iter().all(is_simple)
    }

    /// The survey for a search, if its plan has one.
    pub(super) fn of(oracle: &dyn Oracle, search: Search) -> Option<Survey> {
        let region = search.region.map(Region::around);
        (search.algorithm == crate::Algorithm::Auto).then_some(())?;
        Survey::new(oracle, region.as_ref(), goal_in_box(search), search.monitor)
    }

    /// Finds the roots that are left over, and takes all to the goal. `None` if so many are left that
    /// another method should start again.
    pub(super) fn finish(
        self,
        oracle: &dyn Oracle,
        search: Search,
    ) -> Option<Outcome<Cluster, Square>> {
        let Harvest { mut found, open, stop } = self.0;
        let goal = goal_in_box(search);
        let is_wanted = |c: &Cluster| search.region.is_none_or(|square| may_meet(c, square));
        found.retain(is_wanted);
        let finished = stop.map_or(Ok(()), Err).and_then(|()| {
            let is_whole = search.region.is_some()
                || root_count(found.iter()) == oracle.degree()
                || leftover::find_missing(oracle, &mut found, &open, search.monitor)?;
            Ok(is_whole && leftover::narrow_all(oracle, &mut found, goal, search.monitor)?)
        });
        found.retain(|cluster| is_wanted(cluster) && cluster.radius <= goal.widest);
        match finished {
            Ok(is_done) => is_done.then(|| Outcome::complete(found)),
            Err(stop) => Some(search.stopped(oracle, found, stop)),
        }
    }
}

/// The goal, with discs so narrow that those which meet the box are in the box of twice its width.
fn goal_in_box(search: Search) -> Goal {
    let widest = search.region.map_or(Mag::INFINITY, widest_in).min(search.goal.widest);
    Goal { widest, ..search.goal }
}
