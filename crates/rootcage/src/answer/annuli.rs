//! The distances of the roots from a centre.

use std::f64::consts::LOG10_2;

use malachite::Rational;
use rootcage_io::limits::Limit;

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
        if let Some(delta) = delta.as_ref().filter(|delta| **delta > 0u32) {
            Limit::DeltaDigits.check(-delta.floor_log_base_2_abs() as f64 * LOG10_2 - 1.0)?;
        }
        control.run(self, 0, |monitor| {
            let (annuli, stop) =
                match radii::solve(self.oracle(), (&re, &im), delta.as_ref(), monitor) {
                    Ok(annuli) => (Ring::round_all(&annuli), None),
                    Err(Failure::Stopped(stop)) => (Vec::new(), Some(stop)),
                    Err(Failure::NonPositiveDelta) => return Err(Error::NotPositive("delta")),
                };
            let status = control.status(self, stop, monitor);
            Ok(RadiiReport::new(status, (&re).into(), (&im).into(), annuli))
        })
    }
}
