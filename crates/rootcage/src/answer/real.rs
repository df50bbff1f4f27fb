//! Real roots.

use rootcage_ball::Monitor;
use rootcage_predicates::{Outcome, RealRoot};
use rootcage_solve::real;

use super::lazy::{Lazy, list_of_roots};
use crate::{Control, Error, Interval, Polynomial, RealAlgorithm, RealOptions, RealReport, Status};

/// Proved real roots. They are kept exactly, and become decimals when those are first used: it
/// dereferences to a [`RealReport`], is a list of its intervals, and prints and serialises as it.
#[derive(Clone, Debug)]
#[must_use]
pub struct RealRoots {
    /// How the run ended.
    pub status: Status,
    pub(super) polynomial: Polynomial,
    request: real::Request,
    pub(super) outcome: Outcome<RealRoot, real::Span>,
    report: Lazy<RealReport>,
}

list_of_roots!(RealRoots, RealReport, roots, Interval);

impl Polynomial {
    /// Every real root, to 16 digits. It costs at most about as much as all complex roots.
    ///
    /// ```
    /// let polynomial: rootcage::Polynomial = "(x^2 - 2)(x^2 + 1)(3x - 1)^2".parse()?;
    /// let roots = polynomial.real_roots()?;
    /// assert_eq!((roots.len(), roots[1].multiplicity), (3, 2));
    /// assert_eq!(format!("{:.3}", roots[2]), "[1.414, 1.415]");
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn real_roots(&self) -> Result<RealRoots, Error> {
        self.real_roots_with(&RealOptions::default())
    }

    /// The real roots that `options` asks for. An interval costs what its own roots need.
    ///
    /// ```
    /// use rootcage::{Polynomial, RealOptions};
    ///
    /// let polynomial: Polynomial = "x^3 - 3x + 1".parse()?;
    /// let options = RealOptions::default().between(0.0, f64::INFINITY).digits(50);
    /// assert_eq!(polynomial.real_roots_with(&options)?.len(), 2);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn real_roots_with(&self, options: &RealOptions) -> Result<RealRoots, Error> {
        let request = options.request()?;
        // Sturm sequences, and the common roots of a real and an imaginary part, take exact gcds.
        let needs_gcd = request.algorithm == RealAlgorithm::Sturm || !self.oracle().is_real();
        if needs_gcd && self.exact().is_none() {
            return Err(Error::NeedsExact);
        }
        options.control.run(self, request.digits, |monitor| {
            let outcome = real::solve(self.oracle(), request, monitor);
            Ok(RealRoots::new(self, request.clone(), outcome, &options.control, monitor))
        })
    }
}

impl RealRoots {
    pub(super) fn new(
        polynomial: &Polynomial,
        request: real::Request,
        outcome: Outcome<RealRoot, real::Span>,
        control: &Control,
        monitor: &Monitor,
    ) -> RealRoots {
        let status = control.status(polynomial, outcome.stop, monitor);
        let (polynomial, report) = (polynomial.clone(), Lazy::new(control));
        RealRoots { status, polynomial, request, outcome, report }
    }

    fn in_decimals(&self) -> RealReport {
        let (real::Request { lo, hi, digits, .. }, found) = (&self.request, &self.outcome.found);
        // An end rounded outward could step over a root in an unresolved segment.
        let roots = if self.outcome.unresolved.is_empty() {
            Interval::round_all(found, lo.as_ref(), hi.as_ref(), *digits)
        } else {
            found.iter().map(Interval::from).collect()
        };
        let unresolved = self.outcome.unresolved.iter().map(Into::into).collect();
        RealReport::new(self.status.clone(), roots, unresolved)
    }

    /// The same roots in the same order, with their ends as they were proved, which costs nothing.
    #[must_use]
    pub fn enclosures(&self) -> &[RealRoot] {
        &self.outcome.found
    }

    /// The same roots to `digits` digits, from the intervals already proved. Each costs a few
    /// evaluations at that length.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let roots = "x^2 - 3".parse::<Polynomial>()?.real_roots()?.refine(40, &Control::default())?;
    /// assert!(roots[1].lo.to_string().starts_with("1.7320508075688772935274463415058723669"));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn refine(&self, digits: u64, control: &Control) -> Result<RealRoots, Error> {
        let mut request = self.request.clone();
        request.digits = digits;
        control.run(&self.polynomial, digits, |monitor| {
            let mut outcome = self.outcome.clone();
            let refined =
                real::refine_all(self.polynomial.oracle(), &mut outcome.found, digits, monitor);
            outcome.stop = refined.err().or(outcome.stop);
            Ok(RealRoots::new(&self.polynomial, request, outcome, control, monitor))
        })
    }
}
