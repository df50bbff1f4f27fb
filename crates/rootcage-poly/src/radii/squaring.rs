//! Root squaring for any number of steps.

use malachite::Integer;
use rootcage_ball::{ComplexBall, Mag, Monitor, Stop};

use super::sums::graeffe_sums;
use super::terms::{BITS, Terms, place_of};

/// A difference of exponents beyond every precision, yet far from overflow.
pub(super) const FAR: i64 = 1 << 40;
/// Each step doubles the heights. Beyond this they are flattened, so that they fit machine words.
const TALL: u128 = 1 << 80;

/// A polynomial whose Newton polygon is known.
///
/// The frames of the terms are a concave polygon rounded up, and no coefficient exceeds that polygon.
/// At its `corners`, which include both ends, the coefficients reach a quarter of it.
pub(super) struct Iterate {
    pub(super) terms: Terms,
    corners: Vec<usize>,
    /// The true coefficients are larger by these powers of two, if any. They are concave, and bend
    /// only where the frames bend by [`FAR`]. No product across such a corner is computed, its bound
    /// is only too large, and squaring keeps the corner and doubles the bend.
    hidden: Vec<Integer>,
}

impl Iterate {
    /// `None` if the balls are too wide to show the polygon.
    pub(super) fn new(balls: &[ComplexBall], precision: u64) -> Option<Iterate> {
        if balls.iter().any(|ball| !ball.mag().is_finite()) {
            return None;
        }
        let mut terms = Terms::new(precision, balls.iter().all(|ball| ball.mid.im.is_zero()));
        balls.iter().for_each(|ball| terms.push_ball(ball, 0));
        Iterate::framed(terms, Vec::new())
    }

    fn framed(mut terms: Terms, hidden: Vec<Integer>) -> Option<Iterate> {
        let mut hull: Vec<(usize, i128)> = Vec::with_capacity(terms.list.len());
        for (k, term) in terms.list.iter().enumerate().filter(|(_, term)| !term.size.is_zero()) {
            let height = term.frame + i128::from(term.size.exponent()) + 1;
            while let [.., (i, first), (j, second)] = hull[..]
                && (second - first) * (k - i) as i128 <= (height - first) * (j - i) as i128
            {
                hull.pop();
            }
            hull.push((k, height));
        }
        let corners: Vec<usize> = hull.iter().map(|(k, _)| *k).collect();
        // The least modulus in a ball is its size less two radii, to 2^-45 of the size.
        let is_sharp = |&k: &usize| terms.list[k].rad * Mag::from_f64(4.01) <= terms.list[k].size;
        if *corners.first()? > 0
            || corners.last()? + 1 < terms.list.len()
            || !corners.iter().all(is_sharp)
        {
            return None;
        }
        let between = hull.iter().zip(&hull[1..]).flat_map(|(&(i, first), &(j, second))| {
            let length = (j - i) as i128;
            let drop = move |k: i128| ((first - second) * k).div_euclid(length);
            (1..=length).map(move |k| if k == length { second } else { first - drop(k) })
        });
        for (term, height) in terms.list.iter_mut().zip([hull[0].1].into_iter().chain(between)) {
            let shift = term.frame - height;
            term.frame = height;
            if term.size.is_zero() {
                continue;
            } else if shift + i128::from(term.size.exponent()) < i128::from(-FAR) {
                (term.length, term.size, term.rad) = (0, Mag::pow2(-FAR), Mag::pow2(-FAR));
            } else {
                [term.size, term.rad] = [term.size, term.rad].map(|mag| mag.mul_pow2(shift as i64));
            }
        }
        let mut iterate = Iterate { terms, corners, hidden };
        if hull.iter().any(|(_, height)| height.unsigned_abs() > TALL) {
            iterate.flatten();
        }
        Some(iterate)
    }

    /// Moves whole digits into `hidden`: the first height and slope, and each bend beyond [`FAR`].
    fn flatten(&mut self) {
        let heights: Vec<i128> = self.terms.list.iter().map(|term| term.frame).collect();
        let (mut places, mut slope) = (place_of(heights[0]), place_of(heights[1] - heights[0]));
        self.hidden.resize(heights.len(), Integer::default());
        for (k, (term, hidden)) in self.terms.list.iter_mut().zip(&mut self.hidden).enumerate() {
            term.top -= places;
            term.frame -= places * i128::from(BITS);
            *hidden += Integer::from(places * i128::from(BITS));
            if 0 < k && k + 1 < heights.len() {
                let bend = 2 * heights[k] - heights[k - 1] - heights[k + 1];
                slope -= place_of(bend - i128::from(FAR)).max(0);
            }
            places += slope;
        }
    }

    /// For each edge of the polygon, how far it falls and how long it is.
    pub(super) fn edges(&self) -> impl Iterator<Item = (Integer, usize)> {
        let height = |k: usize| -> Integer {
            Integer::from(self.terms.list[k].frame)
                + self.hidden.get(k).cloned().unwrap_or_default()
        };
        self.corners
            .windows(2)
            .map(move |ends| (height(ends[0]) - height(ends[1]), ends[1] - ends[0]))
    }

    /// The polynomial of the squares of the roots, up to sign, or `None` if its polygon is lost.
    pub(super) fn square_roots(
        &self,
        precision: u64,
        monitor: &Monitor,
    ) -> Result<Option<Iterate>, Stop> {
        let hidden = self.hidden.iter().map(|height| height << 1u32).collect();
        Ok(Iterate::framed(graeffe_sums(&self.terms, precision, monitor)?, hidden))
    }
}
