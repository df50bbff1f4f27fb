//! Exclusion of boxes by the annuli about 0, 1 and i.

use malachite::Rational;
use rootcage_ball::{ComplexDyadic, Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::radii::{Annulus, guiding_cover};

use super::range::Range;
use super::rings::Rings;
use super::{SegmentFilter, Verdict};

/// Boxes within `2^this` of 0 have squared distances that doubles hold.
const LARGEST_EXPONENT: i64 = 250;

/// Exclusion of boxes, for real or complex coefficients.
///
/// The paper lists all crossings of the three covers beforehand. This finds the annuli that meet
/// a box by binary search, and looks at their crossings only until one may hold a root.
#[derive(Clone, Debug)]
pub struct BoxFilter {
    /// About 0, 1 and i.
    covers: [Rings; 3],
    /// Only for real coefficients.
    real_line: Option<SegmentFilter>,
    is_real: bool,
}

impl BoxFilter {
    /// Computes the three covers. One that [`guiding_cover`] does not give excludes nothing.
    pub fn new(oracle: &dyn Oracle, monitor: &Monitor) -> Result<BoxFilter, Stop> {
        let about = |re: i64, im: i64| -> Result<(Rings, Option<Vec<Annulus>>), Stop> {
            let cover = guiding_cover(oracle, (&Rational::from(re), &Rational::from(im)), monitor)?;
            Ok((Rings::new(ComplexDyadic::new(re.into(), im.into()), cover.as_deref()), cover))
        };
        let (origin, cover) = about(0, 0)?;
        let real_line = match cover {
            Some(cover) => SegmentFilter::from_cover(oracle, &cover, monitor)?,
            None => None,
        };
        let covers = [origin, about(1, 0)?.0, about(0, 1)?.0];
        Ok(BoxFilter { covers, real_line, is_real: oracle.is_real() })
    }

    /// Algorithm 5 on the closed box about `centre`.
    pub fn test(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> Verdict {
        if let Some(line) = &self.real_line
            && centre.im.abs() <= *half_width
            && line.test(&centre.re, half_width) == Verdict::RootNearby
        {
            Verdict::RootNearby
        } else if self.may_hold_root(centre, half_width) {
            Verdict::Unknown
        } else {
            Verdict::NoRoot
        }
    }

    fn may_hold_root(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> bool {
        let meeting = self.covers.each_ref().map(|rings| rings.meeting_box(centre, half_width));
        if meeting.iter().any(|rings| rings.is_empty()) {
            return false;
        }
        if (centre.mag() + half_width.mag()).exponent() > LARGEST_EXPONENT {
            return true;
        }
        let [x, y] = [&centre.re, &centre.im]
            .map(|middle| Range::between(&(middle - half_width), &(middle + half_width)));
        let (from_zero, from_one) =
            (x.square().add(y.square()), x.sub(Range::ONE).square().add(y.square()));
        meeting[0].iter().filter_map(|ring| ring.squared.meet(from_zero)).any(|s| {
            let mut others = meeting[1].iter().filter_map(|ring| ring.squared.meet(from_one));
            others.any(|t| self.crossing_may_hold_root(s, t, x, y))
        })
    }

    /// Whether a root `x + iy` in these ranges may have `|z|^2 = s` and `|z - 1|^2 = t`.
    fn crossing_may_hold_root(&self, s: Range, t: Range, x: Range, y: Range) -> bool {
        // t = s - 2x + 1, and likewise |z - i|^2 = s - 2y + 1.
        let Some(x) = s.sub(t).add(Range::ONE).scale(0.5).meet(x) else { return false };
        let Some(height) = s.sub(x.square()).sqrt() else { return false };
        let fits_third = |y: Range| -> bool {
            let direct = x.square().add(y.sub(Range::ONE).square());
            let squared = s.sub(y.scale(2.0)).add(Range::ONE).meet(direct);
            squared.is_some_and(|squared| self.covers[2].meets(squared))
        };
        let mut heights = [height, height.neg()].into_iter().filter_map(|height| height.meet(y));
        heights.any(|y| fits_third(y) && (!self.is_real || fits_third(y.neg())))
    }
}
