//! Counting the roots inside a region, on its boundary and outside it.

use rootcage_solve::count::{INEXACT_DIGITS, Tally, count};

use crate::{Control, Count, Error, Polynomial, Region};

impl Polynomial {
    /// Counts the roots inside `region`, on its boundary and outside it, with multiplicity. For
    /// exact coefficients the count is always decided, unless a limit is reached. It costs about
    /// as much as all roots to a few digits.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial, Region};
    ///
    /// let poles: Polynomial = "(z^2 + 1)(2z - 1)".parse()?;
    /// let count = poles.count(&Region::unit_disc(), &Control::default())?;
    /// assert_eq!((count.inside, count.boundary, count.outside), (1, 2, 0));
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn count(&self, region: &Region, control: &Control) -> Result<Count, Error> {
        let region = region.checked()?;
        control.run(self, INEXACT_DIGITS, |monitor| {
            let Tally { inside, boundary, outside, stop, .. } =
                count(self.oracle(), region, self.solver(), monitor)?;
            let undecided = self.degree() - inside - boundary - outside;
            let status = control.status(self, stop, monitor);
            Ok(Count::new(status, inside, boundary, outside, undecided))
        })
    }
}
