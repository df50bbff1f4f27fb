//! Polynomials that are kept as they were written. `docs/forms.md` describes the methods.

mod chebyshev;
mod closure;
mod code;
mod guide;
mod lanes;
mod legendre;
mod program;
mod secular;
mod taylor;
#[cfg(test)]
mod tests;
mod valued;

use std::fmt;
use std::sync::{Arc, OnceLock};

use rootcage_ball::{Mag, Monitor, RealBall, Stop};

use crate::{BallPoly, ExactPoly, Oracle, root_bound};
pub use chebyshev::Chebyshev;
pub use closure::Closure;
pub use guide::Guide;
pub use legendre::Legendre;
pub use program::{Gaussian, Id, Program};
pub use secular::Secular;
pub use valued::Valued;

/// An oracle that several polynomials share.
pub type Shared = Arc<dyn Oracle + Send>;

/// A factor of positive degree, by the way to its roots.
#[derive(Clone)]
pub enum Factor {
    /// Multiplied out.
    Plain(Shared),
    /// Known by its values.
    Valued(Arc<Valued>),
    /// A Chebyshev series.
    Chebyshev(Arc<Chebyshev>),
}

impl Factor {
    /// The degree.
    pub fn degree(&self) -> usize {
        match self {
            Factor::Plain(oracle) => oracle.degree(),
            Factor::Valued(valued) => valued.degree(),
            Factor::Chebyshev(series) => series.palindrome.degree() / 2,
        }
    }

    /// True only if its coefficients are real.
    pub fn is_real(&self) -> bool {
        match self {
            Factor::Plain(oracle) => oracle.is_real(),
            Factor::Valued(valued) => valued.is_real(),
            Factor::Chebyshev(series) => series.palindrome.is_real(),
        }
    }

    /// Its coefficients, if they are at hand and exact.
    pub fn exact(&self) -> Option<&ExactPoly> {
        if let Factor::Plain(oracle) = self { oracle.exact() } else { None }
    }

    fn root_bound(&self) -> Mag {
        let monitor = Monitor::default().with_precision_limit(1 << 12);
        let of =
            |oracle: &dyn Oracle| root_bound(oracle, &monitor).map_or(Mag::INFINITY, Mag::pow2);
        match self {
            Factor::Plain(oracle) => of(&**oracle),
            Factor::Valued(valued) => valued.root_bound,
            // With `w`, `1/w` is a root too, so their mean is within the same bound.
            Factor::Chebyshev(series) => {
                let [middle, half] =
                    [&series.middle, &series.half].map(|x| RealBall::from_rational(x, 30).mag());
                middle + half * of(&series.palindrome)
            }
        }
    }
}

/// A constant times a product of powers. As an [`Oracle`] it is multiplied out, when first asked.
pub struct Form {
    factors: Vec<(Factor, usize)>,
    is_real: bool,
    is_exact: bool,
    multiply_out: Box<dyn Fn() -> Option<Shared> + Send + Sync>,
    multiplied: OnceLock<Option<Shared>>,
}

impl Form {
    /// `constants` are the factors without roots. `multiply_out` gives the whole product, unless
    /// that is too large.
    pub fn new(
        factors: Vec<(Factor, usize)>,
        constants: &[Shared],
        multiply_out: impl Fn() -> Option<Shared> + Send + Sync + 'static,
    ) -> Form {
        let is_exact = |(factor, _): &(Factor, usize)| match factor {
            Factor::Plain(oracle) => oracle.exact().is_some(),
            Factor::Valued(valued) => valued.is_exact(),
            Factor::Chebyshev(_) => true,
        };
        let mut form = Form {
            is_real: factors.iter().all(|(factor, _)| factor.is_real())
                && constants.iter().all(|constant| constant.is_real()),
            is_exact: factors.iter().all(is_exact)
                && constants.iter().all(|constant| constant.exact().is_some()),
            factors,
            multiply_out: Box::new(multiply_out),
            multiplied: OnceLock::new(),
        };
        // Inexact coefficients would lose the multiplicities.
        let rival_degree = if form.is_exact { form.degree() as f64 } else { f64::INFINITY };
        for (factor, _) in &mut form.factors {
            if let Factor::Valued(valued) = factor
                && let Some(valued) = Arc::get_mut(valued)
            {
                valued.rival_degree = rival_degree;
            }
        }
        form
    }

    /// The factors with their powers. They may share roots.
    pub fn factors(&self) -> &[(Factor, usize)] {
        &self.factors
    }

    /// Whether its coefficients are Gaussian rationals, though they may be too many to write down.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The coefficients, unless they are past the limits.
    pub fn multiplied_out(&self) -> Option<&(dyn Oracle + Send)> {
        // No lock is held during the work, whose thread may take up another task that asks too.
        if self.multiplied.get().is_none() {
            _ = self.multiplied.set((self.multiply_out)());
        }
        self.multiplied.get()?.as_deref()
    }

    /// A crude bound on the moduli of the roots, which may be infinite.
    pub fn root_bound(&self) -> Mag {
        self.factors.iter().map(|(factor, _)| factor.root_bound()).max().unwrap_or_default()
    }

    /// Why there is no going on without coefficients.
    pub fn lack(&self) -> Stop {
        if self.is_exact { Stop::TooLarge } else { Stop::PrecisionLimit }
    }
}

impl Oracle for Form {
    fn degree(&self) -> usize {
        self.factors.iter().map(|(factor, power)| factor.degree() * power).sum()
    }

    fn approximate(&self, precision: u64) -> BallPoly {
        let unknown = || BallPoly::unknown(self.degree());
        self.multiplied_out().map_or_else(unknown, |oracle| oracle.approximate(precision))
    }

    fn try_approximate(&self, precision: u64, monitor: &Monitor) -> Result<BallPoly, Stop> {
        self.multiplied_out().ok_or(self.lack())?.try_approximate(precision, monitor)
    }

    fn is_real(&self) -> bool {
        self.is_real
    }

    fn exact(&self) -> Option<&ExactPoly> {
        self.is_exact.then(|| self.multiplied_out()?.exact())?
    }

    fn form(&self) -> Option<&Form> {
        Some(self)
    }
}

impl fmt::Debug for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Form").field("degree", &self.degree()).finish_non_exhaustive()
    }
}
