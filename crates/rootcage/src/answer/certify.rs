//! Approximations that came from elsewhere.

use rootcage_solve::certify::{Claims, Verdict as Proof};

use super::complex::check_digits;
use crate::coefficient::exact_values;
use crate::{CertifyReport, Coefficient, Control, Error, JudgedPoint, Polynomial, Verdict};

impl Polynomial {
    /// Proves or rejects each of `points` as a root to `digits` digits. A point is proved if a
    /// root lies within `10^-digits` of its modulus from it, and no root stands for more points
    /// than its multiplicity. So if as many are proved as the degree, they are all the roots.
    ///
    /// It costs a solve, which a good point for each root makes shorter.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial, Verdict};
    ///
    /// let polynomial: Polynomial = "x^3 - 7x + 6".parse()?;
    /// let report = polynomial.certify(&[1.0000000001, 1.0, 2.1], 8, &Control::default())?;
    /// let verdicts: Vec<Verdict> = report.points.iter().map(|point| point.verdict).collect();
    /// assert_eq!(verdicts, [Verdict::Duplicate, Verdict::Proved, Verdict::Rejected]);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn certify(
        &self,
        points: &[impl Coefficient],
        digits: u64,
        control: &Control,
    ) -> Result<CertifyReport, Error> {
        check_digits(self.degree().max(points.len()), digits)?;
        let points = exact_values(points)?;
        control.run(self, digits, |monitor| {
            let claims = Claims::new(&points, digits);
            let roots = self.solver()(self.oracle(), &claims.request(), monitor);
            let judged = |((re, im), proof): (&(_, _), Proof)| match proof {
                Proof::Proved(error) => JudgedPoint::proved(re, im, error),
                Proof::Duplicate => JudgedPoint::unproved(re, im, Verdict::Duplicate),
                Proof::Rejected => JudgedPoint::unproved(re, im, Verdict::Rejected),
                _ => JudgedPoint::unproved(re, im, Verdict::Undecided),
            };
            let (proofs, stop) = claims.judge(&roots, monitor);
            let points = points.iter().zip(proofs).map(judged).collect();
            Ok(CertifyReport::new(control.status(self, stop, monitor), points))
        })
    }
}
