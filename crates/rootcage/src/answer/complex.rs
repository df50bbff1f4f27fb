//! Complex roots.

use rootcage_ball::Monitor;
use rootcage_io::limits::Limit;
use rootcage_predicates::{Cluster, Outcome, Square};
use rootcage_solve::complex::{self, refine};

use super::lazy::{Lazy, list_of_roots};
use crate::{Control, Disc, Error, Polynomial, RootsOptions, RootsReport, Status, Tile};

/// Proved complex roots. They are kept as balls, and become decimals when those are first used: it
/// dereferences to a [`RootsReport`], is a list of its discs, and prints and serialises as it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Roots {
    /// How the run ended.
    pub status: Status,
    /// Whether each disc holds one distinct root. If not, the discs are natural clusters.
    pub isolated: bool,
    polynomial: Polynomial,
    outcome: Outcome<Cluster, Square>,
    report: Lazy<RootsReport>,
}

list_of_roots!(Roots, RootsReport, clusters, Disc);

/// Fails if so many roots to so many digits are past the limits.
pub(super) fn check_digits(roots: usize, digits: u64) -> Result<(), Limit> {
    Limit::Digits.check(digits as f64)?;
    Limit::TotalDigits.check(roots as f64 * digits as f64)
}

impl Polynomial {
    /// Every root, to 16 digits.
    ///
    /// The time grows almost in step with the degree if the roots are well-conditioned, and else
    /// with its square and with the bits that a value of the polynomial loses to cancellation.
    ///
    /// ```
    /// use rootcage::{Polynomial, ToDouble};
    ///
    /// let roots = Polynomial::from_descending(&[1, 0, -2])?.roots()?;
    /// assert_eq!(roots.len(), 2);
    /// assert_eq!(roots[1].to_double().0.re, 2f64.sqrt());
    /// assert!(format!("{:.4}", roots[1]).starts_with("1.4142 ±"));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Roots, Error> {
        self.roots_with(&RootsOptions::default())
    }

    /// The roots that `options` asks for.
    ///
    /// Each Newton step doubles the digits, so many digits cost a few evaluations at that length
    /// for each root. A small box costs about what its own roots need.
    ///
    /// ```
    /// use rootcage::{Polynomial, RootsOptions};
    ///
    /// let polynomial: Polynomial = "x^200 - x - 1".parse()?;
    /// let near_one = RootsOptions::default().in_box(1.0, 0.0, 0.02).eps(1e-40);
    /// assert_eq!(polynomial.roots_with(&near_one)?.len(), 1);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn roots_with(&self, options: &RootsOptions) -> Result<Roots, Error> {
        let request = options.request(self.degree())?;
        if request.region.is_none() {
            check_digits(self.degree(), options.digits)?;
        }
        options.control.run(self, options.digits, |monitor| {
            let outcome = self.solver()(self.oracle(), &request, monitor);
            // After a stop, a disc of several roots may be one that was not yet split.
            let is_split =
                outcome.stop.is_none() || outcome.found.iter().all(|root| root.multiplicity == 1);
            let isolated = options.eps.is_none() && self.is_exact() && is_split;
            Ok(Roots::new(self, outcome, isolated, &options.control, monitor))
        })
    }

    /// Refines a saved answer that lists every root. Nothing in it is trusted: its discs only say
    /// where to look. It costs at most about as much as solving afresh.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let polynomial: Polynomial = "x^3 - 2".parse()?;
    /// let saved = polynomial.roots()?.into_report();
    /// let fine = polynomial.refine(&saved, 100, &Control::default())?;
    /// assert!(fine.iter().all(|disc| disc.radius.to_f64() < 1e-99));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn refine(
        &self,
        saved: &RootsReport,
        digits: u64,
        control: &Control,
    ) -> Result<Roots, Error> {
        check_digits(self.degree(), digits)?;
        control.run(self, digits, |monitor| {
            let squares = saved.clusters.iter().map(|disc| Square {
                re: disc.re.to_rational(),
                im: disc.im.to_rational(),
                width: disc.radius.to_rational() << 1u32,
            });
            let found = refine::saved(self.oracle(), squares, digits, monitor)?;
            let outcome = Outcome::complete(found.ok_or(Error::ForeignAnswer)?);
            Ok(Roots::new(self, outcome, self.is_exact(), control, monitor))
        })
    }

    /// The boxes that subdivision tests to separate the roots that `options` asks for, widest
    /// first, for a plot. It is a run of its own, even if the algorithm is another, and ends at
    /// clusters of about a thousandth of the first box. A stop cuts the list short.
    pub fn subdivision(&self, options: &RootsOptions) -> Result<Vec<Tile>, Error> {
        let request = options.request(self.degree())?;
        options.control.run(self, options.digits, |monitor| {
            Ok(complex::boxes(self.oracle(), &request, monitor).iter().map(Tile::from).collect())
        })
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
        let status = control.status(polynomial, outcome.stop, monitor);
        let (polynomial, report) = (polynomial.clone(), Lazy::new(control));
        Roots { status, isolated, polynomial, outcome, report }
    }

    fn in_decimals(&self) -> RootsReport {
        let unresolved = self.outcome.unresolved.iter().map(Into::into).collect();
        let discs = Disc::round_all(&self.outcome.found);
        RootsReport::new(self.status.clone(), self.isolated, discs, unresolved)
    }

    /// The same roots in binary, which costs nothing. They ascend by the real and then the
    /// imaginary part of their own centres, so two whose real parts agree within their radii may
    /// be in another order than their discs.
    #[must_use]
    pub fn balls(&self) -> &[Cluster] {
        &self.outcome.found
    }

    /// The same roots to `digits` digits, from the discs already proved. A natural cluster may
    /// split. A simple root costs a few evaluations at that length.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let roots = "x^2 - 2".parse::<Polynomial>()?.roots()?.refine(60, &Control::default())?;
    /// assert!(roots[1].re.to_string().starts_with("1.41421356237309504880168872420969807856967"));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn refine(&self, digits: u64, control: &Control) -> Result<Roots, Error> {
        let polynomial = &self.polynomial;
        check_digits(self.balls().iter().map(|ball| ball.multiplicity).sum(), digits)?;
        control.run(polynomial, digits, |monitor| {
            let mut outcome = self.outcome.clone();
            let stop =
                refine::narrow(polynomial.oracle(), &mut outcome.found, digits, monitor).err();
            outcome.stop = stop.or(outcome.stop);
            let isolated = polynomial.is_exact() && (stop.is_none() || self.isolated);
            Ok(Roots::new(polynomial, outcome, isolated, control, monitor))
        })
    }
}
