//! Real roots.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;

use malachite::Rational;
use rayon::prelude::*;
use rootcage_ball::Monitor;
use rootcage_predicates::{Outcome, RealRoot};
use serde::Serialize;

use crate::{
    Algebraic, Control, Error, Interval, OrderReport, Polynomial, RealOptions, RealReport, Report,
    SharedRoot, SignReport, SignedRoot, real,
};

/// Proved real roots. It dereferences to its data, prints as text, and serialises as its report.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct RealRoots {
    report: RealReport,
    #[serde(skip)]
    polynomial: Polynomial,
    #[serde(skip)]
    options: RealOptions,
    #[serde(skip)]
    outcome: Outcome<RealRoot, (Rational, Rational)>,
}

impl Polynomial {
    /// Every real root, to 16 digits.
    pub fn real_roots(&self) -> Result<RealRoots, Error> {
        self.real_roots_with(&RealOptions::default())
    }

    /// The real roots that `options` asks for.
    pub fn real_roots_with(&self, options: &RealOptions) -> Result<RealRoots, Error> {
        let request = options.request()?;
        // Sturm sequences, and the common roots of a real and an imaginary part, take exact gcds.
        let needs_gcd =
            request.algorithm == crate::RealAlgorithm::Sturm || !self.oracle().is_real();
        if needs_gcd && self.exact().is_none() {
            return Err(Error::NeedsExact);
        }
        options.control.run(self, options.digits, |monitor| {
            Ok(RealRoots::new(
                self,
                options.clone(),
                real::solve(self.oracle(), &request, monitor),
                monitor,
            ))
        })
    }
}

impl RealRoots {
    pub(super) fn new(
        polynomial: &Polynomial,
        options: RealOptions,
        outcome: Outcome<RealRoot, (Rational, Rational)>,
        monitor: &Monitor,
    ) -> RealRoots {
        // An end rounded outward could step over a root in an unresolved segment.
        let roots = if outcome.unresolved.is_empty() {
            Interval::round_all(
                &outcome.found,
                options.lo.as_ref(),
                options.hi.as_ref(),
                options.digits,
            )
        } else {
            outcome.found.iter().map(Interval::from).collect()
        };
        let unresolved = outcome.unresolved.iter().map(Into::into).collect();
        let status = options.control.status(polynomial, outcome.stop, monitor);
        RealRoots {
            report: RealReport::new(status, roots, unresolved),
            polynomial: polynomial.clone(),
            options,
            outcome,
        }
    }

    /// The same roots to `digits` digits, from the intervals already proved.
    pub fn refine(&self, digits: u64, control: &Control) -> Result<RealRoots, Error> {
        let options = self.options.clone().digits(digits).control(control.clone());
        control.run(&self.polynomial, digits, |monitor| {
            let mut outcome = self.outcome.clone();
            let narrow = |root: &mut RealRoot| {
                real::refine(self.polynomial.oracle(), root, digits, monitor)
                    .map(|narrow| *root = narrow)
            };
            outcome.stop = outcome.found.par_iter_mut().try_for_each(narrow).err().or(outcome.stop);
            Ok(RealRoots::new(&self.polynomial, options, outcome, monitor))
        })
    }

    /// The roots as exact numbers, in the same order. Fails for inexact coefficients.
    pub fn algebraic(&self) -> Result<Vec<Algebraic>, Error> {
        self.polynomial.exact().ok_or(Error::NeedsExact)?;
        let number =
            |root: &RealRoot| Algebraic { polynomial: self.polynomial.clone(), root: root.clone() };
        Ok(self.outcome.found.iter().map(number).collect())
    }

    /// The sign of `other`, a real polynomial, at each root.
    pub fn signs(&self, other: &Polynomial, control: &Control) -> Result<SignReport, Error> {
        let numbers = self.algebraic()?;
        let signs = control.batch(&numbers, |number, control| number.sign_of(other, &control))?;
        let signed =
            |(root, sign): (&Interval, Ordering)| SignedRoot::new(root.clone(), sign as i8);
        Ok(SignReport::new(self.status.clone(), self.roots.iter().zip(signs).map(signed).collect()))
    }

    /// These roots and those of `other` in their exact order, with equal ones joined.
    pub fn merge(&self, other: &RealRoots, control: &Control) -> Result<OrderReport, Error> {
        let start = std::time::Instant::now();
        let [first, second] = [self.algebraic()?, other.algebraic()?];
        let (mut j, mut k, mut roots) = (0, 0, Vec::new());
        while j < first.len() || k < second.len() {
            let order = match (first.get(j), second.get(k)) {
                (Some(a), Some(b)) => a.compare(b, &control.since(start))?,
                (Some(_), None) => Ordering::Less,
                _ => Ordering::Greater,
            };
            let (first, second) = (
                order.is_le().then(|| self.roots[j].clone()),
                order.is_ge().then(|| other.roots[k].clone()),
            );
            (j, k) = (j + usize::from(order.is_le()), k + usize::from(order.is_ge()));
            roots.push(SharedRoot::new(first, second));
        }
        let mut status = self.status.clone();
        status.stopped = status.stopped.or(other.status.stopped);
        status.complete = status.stopped.is_none();
        Ok(OrderReport::new(status, roots))
    }

    /// The data alone.
    pub fn into_report(self) -> RealReport {
        self.report
    }
}

impl Deref for RealRoots {
    type Target = RealReport;

    fn deref(&self) -> &RealReport {
        &self.report
    }
}

impl fmt::Display for RealRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text().trim_end())
    }
}
