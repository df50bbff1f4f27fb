//! What to compute.

use malachite::Rational;
use rootcage_ball::{ComplexBall, ComplexDyadic, in_standard_mode};
use rootcage_predicates::Square;
use rootcage_solve::{Accuracy, complex, real};

use crate::coefficient::exact_values;
use crate::real_value::end;
use crate::region::{positive, square};
use crate::{Algorithm, Coefficient, Control, Error, RealAlgorithm, RealValue, Roots};

const DEFAULT_DIGITS: u64 = 16;

/// The options of [`Polynomial::roots_with`](crate::Polynomial::roots_with). By default each
/// distinct root gets 16 digits. A bad value fails when the options are used.
#[derive(Clone, Debug)]
#[must_use]
pub struct RootsOptions {
    /// If `eps` is set, the digits that it stands for at a root of modulus 1.
    pub(crate) digits: u64,
    pub(crate) eps: Option<Result<Rational, Error>>,
    region: Option<Result<Square, Error>>,
    start: Option<Result<Vec<ComplexDyadic>, Error>>,
    algorithm: Algorithm,
    pub(crate) control: Control,
}

impl Default for RootsOptions {
    fn default() -> RootsOptions {
        let (digits, algorithm, control) = (DEFAULT_DIGITS, Algorithm::Auto, Control::default());
        RootsOptions { digits, eps: None, region: None, start: None, algorithm, control }
    }
}

impl RootsOptions {
    /// Gives each distinct root a disc of radius at most `10^-digits` of its centre's modulus.
    pub fn digits(self, digits: u64) -> RootsOptions {
        RootsOptions { digits, eps: None, ..self }
    }

    /// Gives natural clusters of radius at most `eps`; close roots may share one.
    pub fn eps<K>(self, eps: impl RealValue<K>) -> RootsOptions {
        let eps = positive(eps, "eps");
        let bits = eps.as_ref().map_or(0, |eps| -eps.floor_log_base_2_abs());
        let digits = in_standard_mode(|| (bits as f64 * std::f64::consts::LOG10_2) as u64);
        RootsOptions { digits, eps: Some(eps), ..self }
    }

    /// Covers every root in this closed square, and only roots in the square of twice the width.
    pub fn in_box<A, B, C>(
        self,
        re: impl RealValue<A>,
        im: impl RealValue<B>,
        width: impl RealValue<C>,
    ) -> RootsOptions {
        RootsOptions { region: Some(square(re, im, width)), ..self }
    }

    /// Starts the default method from these points, one for each root with multiplicity. Nothing
    /// about them is trusted: good ones save most of the search, and bad ones only cost time.
    pub fn start_from(self, points: &[impl Coefficient]) -> RootsOptions {
        let rounded = |(re, im): &(Rational, Rational)| ComplexBall::from_rationals(re, im, 53).mid;
        let start = in_standard_mode(|| Ok(exact_values(points)?.iter().map(rounded).collect()));
        RootsOptions { start: Some(start), ..self }
    }

    /// As [`RootsOptions::start_from`], from all the roots of a polynomial that is much the same.
    ///
    /// ```
    /// use rootcage::{Polynomial, RootsOptions};
    ///
    /// let loop_with = |gain: f64| Polynomial::from_descending(&[1.0, 3.0, 2.0, gain]);
    /// let mut roots = loop_with(0.0)?.roots()?;
    /// for step in 1..=10 {
    ///     let options = RootsOptions::default().start_near(&roots);
    ///     roots = loop_with(f64::from(step) / 10.0)?.roots_with(&options)?;
    /// }
    /// assert_eq!(roots.iter().filter(|root| root.real == Some(true)).count(), 1);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn start_near(self, roots: &Roots) -> RootsOptions {
        let balls = roots.balls().iter();
        let start = balls.flat_map(|ball| std::iter::repeat_n(&ball.centre, ball.multiplicity));
        RootsOptions { start: Some(Ok(start.cloned().collect())), ..self }
    }

    /// Sets the method.
    pub fn algorithm(self, algorithm: Algorithm) -> RootsOptions {
        RootsOptions { algorithm, ..self }
    }

    /// Sets the threads, limits and reporting.
    pub fn control(self, control: Control) -> RootsOptions {
        RootsOptions { control, ..self }
    }

    pub(crate) fn request(&self, degree: usize) -> Result<complex::Request, Error> {
        let eps = self.eps.clone().transpose()?;
        let mut request =
            complex::Request::new(eps.map_or(Accuracy::Digits(self.digits), Accuracy::Eps));
        (request.region, request.algorithm) = (self.region.clone().transpose()?, self.algorithm);
        request.start = match self.start.clone().transpose()? {
            Some(start) if start.len() != degree => {
                return Err(Error::StartingPoints { points: start.len(), degree });
            }
            start => start.unwrap_or_default(),
        };
        Ok(request)
    }
}

/// The options of [`Polynomial::real_roots_with`](crate::Polynomial::real_roots_with). By default
/// each real root gets 16 digits. A bad value fails when the options are used.
#[derive(Clone, Debug)]
#[must_use]
pub struct RealOptions {
    request: real::Request,
    /// What was wrong with each end.
    faults: [Option<Error>; 2],
    pub(crate) control: Control,
}

impl Default for RealOptions {
    fn default() -> RealOptions {
        let request = real::Request::new(DEFAULT_DIGITS);
        RealOptions { request, faults: [None, None], control: Control::default() }
    }
}

impl RealOptions {
    /// Makes each interval at most `2 * 10^-digits` of its larger end wide. Zero only isolates.
    pub fn digits(mut self, digits: u64) -> RealOptions {
        self.request.digits = digits;
        self
    }

    /// Seeks only roots at or above `lo`.
    pub fn at_least<K>(mut self, lo: impl RealValue<K>) -> RealOptions {
        self.faults[0] = end(lo, f64::NEG_INFINITY).map(|lo| self.request.lo = lo).err();
        self
    }

    /// Seeks only roots at or below `hi`.
    pub fn at_most<K>(mut self, hi: impl RealValue<K>) -> RealOptions {
        self.faults[1] = end(hi, f64::INFINITY).map(|hi| self.request.hi = hi).err();
        self
    }

    /// Seeks only roots in this closed interval, whose ends may be infinite.
    pub fn between<A, B>(self, lo: impl RealValue<A>, hi: impl RealValue<B>) -> RealOptions {
        self.at_least(lo).at_most(hi)
    }

    /// Sets the method.
    pub fn algorithm(mut self, algorithm: RealAlgorithm) -> RealOptions {
        self.request.algorithm = algorithm;
        self
    }

    /// Whether isolation takes Newton steps towards clusters, as it does by default, or only bisects.
    pub fn newton(mut self, newton: bool) -> RealOptions {
        self.request.newton = newton;
        self
    }

    /// Sets the threads, limits and reporting.
    pub fn control(self, control: Control) -> RealOptions {
        RealOptions { control, ..self }
    }

    pub(crate) fn request(&self) -> Result<&real::Request, Error> {
        match (&self.faults, &self.request.lo, &self.request.hi) {
            ([Some(fault), _] | [_, Some(fault)], ..) => Err(fault.clone()),
            (_, Some(lo), Some(hi)) if lo > hi => Err(Error::ReversedInterval),
            _ => Ok(&self.request),
        }
    }
}
