//! The predicates of Eval: the centred form of the polynomial and of its derivative.

use rootcage_ball::{Counter, Mag, RealBall, Stop};

use super::{Interval, Line, Predicates};

/// The accuracy of the Taylor terms. A test that it leaves open fails, and the halves decide.
const BITS: i64 = 32;

/// Excludes an interval where the value at the midpoint outweighs the other Taylor terms, and
/// includes one where the same holds for the derivative, so that the polynomial is monotone.
#[derive(Debug, Default)]
pub struct Eval {
    /// The last interval and its expansion, which both tests ask for in turn.
    last: Option<(Interval, Vec<RealBall>)>,
}

impl Predicates for Eval {
    fn excludes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        let terms = expand(line, interval)?;
        let excluded = first_outweighs(terms.iter().map(RealBall::mag), &terms[0], interval);
        self.last = Some((interval.clone(), terms));
        Ok(excluded)
    }

    fn includes(&mut self, line: &mut Line, interval: &Interval) -> Result<bool, Stop> {
        let terms = match self.last.take() {
            Some((last, terms)) if last == *interval => terms,
            _ => expand(line, interval)?,
        };
        let derived =
            terms.iter().enumerate().skip(1).map(|(j, c)| c.mag() * Mag::from_f64(j as f64));
        Ok(terms.get(1).is_none_or(|slope| first_outweighs(derived, slope, interval)))
    }
}

fn expand(line: &mut Line, interval: &Interval) -> Result<Vec<RealBall>, Stop> {
    line.monitor().count(Counter::ExclusionTests, 1);
    line.taylor(&interval.midpoint(), interval.width().mag().mul_pow2(-1), BITS)
}

/// Whether `|first|` exceeds the sum of `sizes[j] r^j` over `j >= 1`, for the interval's radius.
fn first_outweighs(
    sizes: impl DoubleEndedIterator<Item = Mag> + ExactSizeIterator,
    first: &RealBall,
    interval: &Interval,
) -> bool {
    let radius = interval.width().mag().mul_pow2(-1);
    first.mag_down() > sizes.skip(1).rfold(Mag::ZERO, |sum, size| (sum + size) * radius)
}
