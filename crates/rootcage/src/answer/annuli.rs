//! The distances of the roots from a centre.

use std::f64::consts::LOG10_2;

use malachite::Rational;
use rootcage_ball::RealBall;
use rootcage_io::limits::Limit;
use rootcage_poly::radii::{annuli_cover, default_delta};

use crate::real_value::finite;
use crate::{Control, Error, Polynomial, RadiiReport, RealValue, Ring};

impl Polynomial {
    /// Disjoint annuli about `re + i im` that hold all the roots. Each distance is bounded within a
    /// factor of `(1 + delta)^2`, and annuli that overlap are merged. `delta` defaults to
    /// `1 / degree^2`. It costs about `log2(1 / delta)` squarings of the polynomial.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let polynomial: Polynomial = "(x^4 - 1)(x - 100)".parse()?;
    /// let radii = polynomial.radii(0, 0, None, &Control::default())?;
    /// assert_eq!([radii.annuli[0].count, radii.annuli[1].count], [4, 1]);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn radii<A, B>(
        &self,
        re: impl RealValue<A>,
        im: impl RealValue<B>,
        delta: Option<Rational>,
        control: &Control,
    ) -> Result<RadiiReport, Error> {
        let (re, im) = (finite(re, "the centre")?, finite(im, "the centre")?);
        if let Some(delta) = &delta {
            if *delta <= 0u32 {
                return Err(Error::NotPositive("delta"));
            }
            Limit::DeltaDigits.check(-delta.floor_log_base_2_abs() as f64 * LOG10_2 - 1.0)?;
        }
        control.run(self, 0, |monitor| {
            let delta = delta.map_or(default_delta(self.degree()), |delta| {
                RealBall::from_rational(&delta, 53).mag_down()
            });
            let annuli = annuli_cover(self.oracle(), (&re, &im), delta, monitor);
            let status = control.status(self, annuli.as_ref().err().copied(), monitor);
            let rings = Ring::round_all(&annuli.unwrap_or_default());
            Ok(RadiiReport::new(status, (&re).into(), (&im).into(), rings))
        })
    }
}
