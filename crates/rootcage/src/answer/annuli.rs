//! The distances of the roots from a centre.

use malachite::Rational;

use crate::radii::{self, Failure};
use crate::{Control, Error, Polynomial, RadiiReport, Ring};

impl Polynomial {
    /// Disjoint annuli about `re + i im` that hold all the roots. Each distance is bounded within a
    /// factor of `(1 + delta)^2`, and annuli that overlap are merged. `delta` defaults to
    /// `1 / degree^2`.
    pub fn radii(
        &self,
        re: impl Into<Rational>,
        im: impl Into<Rational>,
        delta: Option<Rational>,
        control: &Control,
    ) -> Result<RadiiReport, Error> {
        let (re, im) = (re.into(), im.into());
        control.run(self, 0, |monitor| {
            let (annuli, stop) =
                match radii::solve(self.oracle(), (&re, &im), delta.as_ref(), monitor) {
                    Ok(annuli) => (Ring::round_all(&annuli), None),
                    Err(Failure::Stopped(stop)) => (Vec::new(), Some(stop)),
                    Err(Failure::NonPositiveDelta) => return Err(Error::NotPositive("delta")),
                };
            let status = control.status(self, stop, monitor);
            Ok(RadiiReport { status, re: (&re).into(), im: (&im).into(), annuli })
        })
    }
}
