//! Exclusion of boxes by the annuli about 0, 1 and i.

use malachite::Rational;
use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, Dyadic, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_poly::radii::{Annulus, default_delta, guiding_cover_at};

use super::range::Range;
use super::rings::Rings;
use super::{SegmentCount, SegmentFilter, Verdict};

/// Boxes within `2^this` of 0 have squared distances that doubles hold.
const LARGEST_EXPONENT: i64 = 250;

/// The annuli are thinner than the paper's by this many bits, at a cheap late squaring each. Fewer then
/// cross by chance, and a root's crossing is mostly small enough for Newton steps to prove themselves.
const THINNER_BITS: i64 = 6;

/// A closed rectangle in which annuli cross, so that it may hold a root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Patch {
    /// The corner with the least real and imaginary part.
    pub low: ComplexDyadic,
    /// The opposite corner.
    pub high: ComplexDyadic,
}

/// Exclusion of boxes, for real or complex coefficients.
///
/// The paper lists all crossings of the three covers beforehand. This finds the annuli that meet
/// a box by binary search, and looks at their crossings only as far as it is asked to.
#[derive(Clone, Debug)]
pub struct BoxFilter {
    /// About 0, 1 and i. They hold every root that `real_line` does not answer for.
    covers: [Rings; 3],
    /// Only for real coefficients.
    real_line: Option<SegmentFilter>,
    is_real: bool,
    outermost: Option<Dyadic>,
}

impl BoxFilter {
    /// Computes the three covers. One that [`guiding_cover`](rootcage_poly::radii::guiding_cover) does not give excludes nothing.
    pub fn new(oracle: &dyn Oracle, monitor: &Monitor) -> Result<BoxFilter, Stop> {
        let delta = default_delta(oracle.degree()).mul_pow2(-THINNER_BITS);
        let about = |re: i64, im: i64| -> Result<Option<Vec<Annulus>>, Stop> {
            guiding_cover_at(oracle, (&Rational::from(re), &Rational::from(im)), delta, monitor)
        };
        let mut origin = about(0, 0)?;
        let outermost = origin.iter().flatten().last().map(|annulus| annulus.outer.clone());
        let real_line = match &origin {
            Some(cover) => SegmentFilter::from_cover(oracle, cover, monitor)?,
            None => None,
        };
        // An annulus about a real centre holds the conjugate of each of its roots, so one that has
        // no room for a pair holds real roots alone.
        if let (Some(cover), Some(line)) = (&mut origin, &real_line) {
            cover.retain(|annulus| annulus.count > line.real_roots_in(annulus) + 1);
        }
        let (mut one, i) = match &origin {
            Some(cover) if cover.is_empty() => (None, None),
            _ => (about(1, 0)?, about(0, 1)?),
        };
        if let (Some(cover), Some(_)) = (&mut one, &real_line) {
            cover.retain(|annulus| annulus.count > 1);
        }
        let covers =
            [(0, 0, origin), (1, 0, one), (0, 1, i)].map(|(re, im, cover): (i64, i64, _)| {
                Rings::new(ComplexDyadic::new(re.into(), im.into()), cover.as_deref())
            });
        Ok(BoxFilter { covers, real_line, is_real: oracle.is_real(), outermost })
    }

    /// The outer radius of the last annulus about 0, if there is a cover.
    pub fn outermost(&self) -> Option<&Dyadic> {
        self.outermost.as_ref()
    }

    /// Algorithm 5 on the closed box about `centre`.
    pub fn test(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> Verdict {
        let line = self.line_through(centre, half_width);
        match line.map_or(Verdict::NoRoot, |line| line.test(&centre.re, half_width)) {
            Verdict::NoRoot if self.off_line(centre, half_width).next().is_some() => {
                Verdict::Unknown
            }
            verdict => verdict,
        }
    }

    /// The number of roots in the closed box about `centre`, if all are real and Algorithm 4 counts them.
    pub fn count(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> Option<usize> {
        match self.line_through(centre, half_width)?.count(&centre.re, half_width) {
            SegmentCount::Isolated(roots) if self.off_line(centre, half_width).next().is_none() => {
                Some(roots.iter().map(|root| root.multiplicity).sum())
            }
            _ => None,
        }
    }

    /// Patches that hold all the roots in the closed box about `centre`. They may overlap.
    pub fn patches(
        &self,
        centre: &ComplexDyadic,
        half_width: &Dyadic,
    ) -> impl Iterator<Item = Patch> {
        let line = self.line_through(centre, half_width).into_iter();
        let parts = line.flat_map(|line| line.parts(&centre.re, half_width));
        let on_line = parts.map(|part| Patch { low: part.lo.into(), high: part.hi.into() });
        let patch = move |ranges: Option<[Range; 2]>| -> Patch {
            let corner = |x: f64, y: f64| ComplexDyadic::from_complex64(Complex64::new(x, y));
            let ends = ranges.and_then(|[x, y]| corner(x.lo, y.lo).zip(corner(x.hi, y.hi)));
            let (low, high) = ends.unwrap_or_else(|| {
                let corner = ComplexDyadic::new(half_width.clone(), half_width.clone());
                (centre - &corner, centre + &corner)
            });
            Patch { low, high }
        };
        on_line.chain(self.off_line(centre, half_width).map(patch))
    }

    fn line_through(&self, centre: &ComplexDyadic, half_width: &Dyadic) -> Option<&SegmentFilter> {
        self.real_line.as_ref().filter(|_| centre.im.abs() <= *half_width)
    }

    /// The real and imaginary parts of each crossing in the box. `None` stands for all of a box that
    /// is too large for doubles.
    fn off_line(
        &self,
        centre: &ComplexDyadic,
        half_width: &Dyadic,
    ) -> impl Iterator<Item = Option<[Range; 2]>> {
        let meeting = self.covers.each_ref().map(|rings| rings.meeting_box(centre, half_width));
        let is_met = meeting.iter().all(|rings| !rings.is_empty());
        let is_large = (centre.mag() + half_width.mag()).exponent() > LARGEST_EXPONENT;
        let crossings = (is_met && !is_large).then(|| {
            let [x, y] = [&centre.re, &centre.im]
                .map(|middle| Range::between(&(middle - half_width), &(middle + half_width)));
            let (from_zero, from_one) =
                (x.square().add(y.square()), x.sub(Range::ONE).square().add(y.square()));
            let first = meeting[0].iter().filter_map(move |ring| ring.squared.meet(from_zero));
            first.flat_map(move |s| {
                let second = meeting[1].iter().filter_map(move |ring| ring.squared.meet(from_one));
                second.flat_map(move |t| self.crossings(s, t, x, y)).flatten()
            })
        });
        (is_met && is_large)
            .then_some(None)
            .into_iter()
            .chain(crossings.into_iter().flatten().map(Some))
    }

    /// Where, above and below the real line, a root `x + iy` in these ranges may have `|z|^2 = s`
    /// and `|z - 1|^2 = t`.
    fn crossings(&self, s: Range, t: Range, x: Range, y: Range) -> [Option<[Range; 2]>; 2] {
        // t = s - 2x + 1, and likewise |z - i|^2 = s - 2y + 1.
        let Some(x) = s.sub(t).add(Range::ONE).scale(0.5).meet(x) else { return [None; 2] };
        let Some(height) = s.sub(x.square()).sqrt() else { return [None; 2] };
        let by_third = |y: Range| -> Option<Range> {
            let direct = x.square().add(y.sub(Range::ONE).square());
            let squared =
                self.covers[2].narrowed(s.sub(y.scale(2.0)).add(Range::ONE).meet(direct)?)?;
            s.sub(squared).add(Range::ONE).scale(0.5).meet(y)
        };
        [height, height.neg()].map(|height| {
            let y = by_third(height.meet(y)?)?;
            Some([x, if self.is_real { by_third(y.neg())?.neg() } else { y }])
        })
    }
}
