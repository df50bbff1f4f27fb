//! Runs of adjacent segments.

use rootcage_ball::{Dyadic, Stop};
use rootcage_predicates::pellet::Near;
use rootcage_predicates::real::Interval;
use smallvec::{SmallVec, smallvec};

/// The binary logarithm of the least Newton speed.
pub(super) const SLOWEST: i64 = 2;

/// A jump shows only that no real root is near, so Newton steps start no faster than this after one.
const FASTEST_AFTER_JUMP: i64 = 64;

/// Adjacent closed segments of width `2^level`, from `lo` upward.
#[derive(Clone)]
pub(super) struct Component {
    pub(super) lo: Dyadic,
    pub(super) level: i64,
    /// The models from the tests around each segment.
    pub(super) segments: SmallVec<[Near; 4]>,
    /// The binary logarithm of the factor by which a Newton step tries to narrow it.
    pub(super) speed: i64,
    /// The number of roots in its doubled disc, if a Newton step has proved it.
    pub(super) count: Option<usize>,
}

impl Component {
    pub(super) fn new(lo: Dyadic, level: i64, length: usize, speed: i64) -> Component {
        Component { lo, level, segments: smallvec![Near::default(); length], speed, count: None }
    }

    /// The point this many half segments above `lo`.
    pub(super) fn point(&self, halves: i64) -> Dyadic {
        &self.lo + &Dyadic::from(halves).mul_pow2(self.level - 1)
    }

    pub(super) fn length(&self) -> i64 {
        self.segments.len() as i64
    }

    pub(super) fn hi(&self) -> Dyadic {
        self.point(2 * self.length())
    }

    pub(super) fn centre(&self) -> Dyadic {
        self.point(self.length())
    }

    pub(super) fn width(&self) -> Dyadic {
        Dyadic::from(self.length()).mul_pow2(self.level)
    }

    /// One or two much shorter segments around a part of the component, if it is that short and no point.
    pub(super) fn narrowed(&self, part: &Interval) -> Option<Component> {
        let level = Some(part.width()).filter(|width| !width.is_zero())?.top();
        let levels = Some(self.level - level).filter(|&levels| levels >= 2)?;
        // The grid refines the component's own, so the segments stay inside it.
        let lo = &self.lo + &Dyadic::new((&part.lo - &self.lo).floor_scaled(level), level);
        let length = if &part.hi - &lo > Dyadic::pow2(level) { 2 } else { 1 };
        let mut narrow = Component::new(lo, level, length, levels.min(FASTEST_AFTER_JUMP));
        narrow.segments.fill(self.segments[0].clone());
        Some(narrow)
    }

    /// The components left when each segment is halved. `keep` judges a half by its centre and
    /// half width, and may replace its model.
    pub(super) fn bisect(
        &self,
        keep: impl Fn(&mut Near, &Dyadic, &Dyadic) -> Result<bool, Stop>,
    ) -> Result<Vec<Component>, Stop> {
        let (level, half_width) = (self.level - 1, Dyadic::pow2(self.level - 2));
        let (mut parts, mut is_open): (Vec<Component>, bool) = (Vec::new(), false);
        for k in 0..2 * self.segments.len() {
            let lo = self.point(k as i64);
            let mut near = self.segments[k / 2].clone();
            let kept = keep(&mut near, &(&lo + &half_width), &half_width)?;
            if kept && !is_open {
                parts.push(Component::new(lo, level, 0, SLOWEST));
            }
            if kept && let Some(last) = parts.last_mut() {
                last.segments.push(near);
            }
            is_open = kept;
        }
        if let [whole] = &mut parts[..] {
            whole.speed = SLOWEST.max(self.speed / 2);
        }
        Ok(parts)
    }
}
