//! Complex roots.

use std::fmt;
use std::ops::Deref;

use rayon::prelude::*;
use rootcage_ball::{Mag, Monitor};
use rootcage_io::limits::Limit;
use rootcage_poly::root_bound;
use rootcage_predicates::{Cluster, Outcome, Square};
use rootcage_subdivision::clustering::Clustering;
use serde::Serialize;

use super::{measured, refine};
use crate::roots::{self, Request};
use crate::{Algorithm, Control, Disc, Error, Polynomial, Report, RootsOptions, RootsReport, Tile};

/// Proved complex roots. It dereferences to its data, prints as text, and serialises as its report.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Roots {
    report: RootsReport,
    #[serde(skip)]
    polynomial: Polynomial,
    #[serde(skip)]
    outcome: Outcome<Cluster, Square>,
}

/// Fails if so many roots to so many digits are past the limits.
fn check_digits(roots: usize, digits: u64) -> Result<(), Limit> {
    Limit::Digits.check(digits as f64)?;
    Limit::TotalDigits.check(roots as f64 * digits as f64)
}

impl Polynomial {
    /// Every root, to 16 digits.
    pub fn roots(&self) -> Result<Roots, Error> {
        self.roots_with(&RootsOptions::default())
    }

    /// The roots that `options` asks for.
    pub fn roots_with(&self, options: &RootsOptions) -> Result<Roots, Error> {
        let request = options.request()?;
        if request.region.is_none() {
            check_digits(self.degree(), options.digits)?;
        }
        let isolated = options.eps.is_none() && self.exact().is_some();
        options.control.run(self, options.digits, |monitor| {
            let outcome = self.clusters(&request, monitor);
            Ok(Roots::new(self, outcome, isolated, &options.control, monitor))
        })
    }

    /// Refines a saved answer that lists every root. Nothing in it is trusted: its discs only say
    /// where to look.
    pub fn refine(
        &self,
        saved: &RootsReport,
        digits: u64,
        control: &Control,
    ) -> Result<Roots, Error> {
        check_digits(self.degree(), digits)?;
        control.run(self, digits, |monitor| {
            let found = refine::saved(self.oracle(), &saved.clusters, digits, monitor)?;
            Ok(Roots::new(self, Outcome::complete(found), self.exact().is_some(), control, monitor))
        })
    }

    /// The boxes that subdivision tests to separate the roots that `options` asks for, widest
    /// first, for a [`Plot`](crate::Plot). It is a run of its own, even if the algorithm is another, and
    /// ends at clusters of about a thousandth of the first box. A stop cuts the list short.
    pub fn subdivision(&self, options: &RootsOptions) -> Result<Vec<Tile>, Error> {
        const VISIBLE_BITS: i64 = 10;
        let request = options.request()?;
        options.control.run(self, options.digits, |monitor| {
            let scale = match &request.region {
                Some(square) => Ok(square.width.floor_log_base_2_abs()),
                None => root_bound(self.oracle(), monitor),
            };
            let Ok(scale) = scale else { return Ok(Vec::new()) };
            let (sender, receiver) = std::sync::mpsc::channel();
            let observer = |square| _ = sender.send(square);
            let target = |_: &Cluster| Mag::pow2(scale - VISIBLE_BITS);
            let clustering =
                Clustering::new(self.oracle(), &target).within(request.region.as_ref());
            let radii = request.algorithm == Algorithm::CclusterRadii;
            _ = clustering.with_radii(radii).observed(&observer).run(monitor);
            let mut boxes: Vec<Square> = receiver.try_iter().collect();
            boxes.sort_by(|a, b| (&b.width, &a.re, &a.im).cmp(&(&a.width, &b.re, &b.im)));
            Ok(boxes.iter().map(Tile::from).collect())
        })
    }

    pub(crate) fn clusters(
        &self,
        request: &Request,
        monitor: &Monitor,
    ) -> Outcome<Cluster, Square> {
        // If balls give no clusters, the general search ends with the same stop and says what is open.
        let measured =
            self.is_measured().then(|| measured::clusters(self.oracle(), request, monitor).ok());
        measured
            .flatten()
            .map_or_else(|| roots::solve(self.oracle(), request, monitor), Outcome::complete)
    }
}

impl Roots {
    fn new(
        polynomial: &Polynomial,
        outcome: Outcome<Cluster, Square>,
        isolated: bool,
        control: &Control,
        monitor: &Monitor,
    ) -> Roots {
        const PARALLEL_DISCS: usize = 100;
        let by_place = |a: &Disc, b: &Disc| (&a.re, &a.im).cmp(&(&b.re, &b.im));
        let mut clusters: Vec<Disc>;
        if outcome.found.len() < PARALLEL_DISCS {
            clusters = outcome.found.iter().map(Disc::from).collect();
            clusters.sort_by(by_place);
        } else {
            clusters = outcome.found.par_iter().map(Disc::from).collect();
            clusters.par_sort_by(by_place);
        }
        let unresolved = outcome.unresolved.iter().map(Into::into).collect();
        let status = control.status(polynomial, outcome.stop, monitor);
        let report = RootsReport::new(status, isolated, clusters, unresolved);
        Roots { report, polynomial: polynomial.clone(), outcome }
    }

    /// The same roots to `digits` digits, from the discs already proved. A natural cluster may split.
    pub fn refine(&self, digits: u64, control: &Control) -> Result<Roots, Error> {
        let polynomial = &self.polynomial;
        check_digits(self.clusters.iter().map(|disc| disc.multiplicity).sum(), digits)?;
        control.run(polynomial, digits, |monitor| {
            let mut outcome = self.outcome.clone();
            let stop =
                refine::narrow(polynomial.oracle(), &mut outcome.found, digits, monitor).err();
            outcome.stop = stop.or(outcome.stop);
            let isolated = polynomial.exact().is_some() && (stop.is_none() || self.isolated);
            Ok(Roots::new(polynomial, outcome, isolated, control, monitor))
        })
    }

    /// The data alone.
    pub fn into_report(self) -> RootsReport {
        self.report
    }
}

impl Deref for Roots {
    type Target = RootsReport;

    fn deref(&self) -> &RootsReport {
        &self.report
    }
}

impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text().trim_end())
    }
}
