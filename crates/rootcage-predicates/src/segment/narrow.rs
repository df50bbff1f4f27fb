//! Narrowing the one root of a model, by guesses that signs confirm.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Abs, Sign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use rootcage_ball::{Dyadic, Mag};

use super::model::size_down;
use super::{Model, Segment};

/// The bits of `t` that a root found in doubles is first trusted to have.
const DOUBLE_BITS: u64 = 42;
/// The bits kept below the width that is wanted.
const GUARD_BITS: u64 = 4;

/// Two points in units of `2^-scale`, each with the value there, and a root between them.
struct Bracket<'a> {
    model: &'a Model,
    scale: u64,
    ends: [(Integer, Integer); 2],
}

impl Bracket<'_> {
    fn width(&self) -> Integer {
        &self.ends[1].0 - &self.ends[0].0
    }

    /// Moves an end to `t`, and tells whether it could: the sign there must be proved.
    fn cut(&mut self, t: Integer) -> bool {
        let Model { coefficients, unit, error, .. } = self.model;
        // A guess may be off the segment, where the error has no bound.
        if t <= self.ends[0].0 || self.ends[1].0 <= t {
            return false;
        }
        let step = |sum: Integer, c: &Integer| ((sum * &t) >> self.scale) + c;
        let value = coefficients.iter().rev().fold(Integer::ZERO, step);
        // Each step rounds by under a unit, and t < 1 does not enlarge earlier errors.
        let is_proved =
            size_down(&value, *unit) > *error + Mag::new(coefficients.len() as f64, *unit);
        if is_proved {
            let side = usize::from(value.sign() != self.ends[0].1.sign());
            self.ends[side] = (t, value);
        }
        is_proved
    }

    fn secant(&self) -> Integer {
        let [(lo, below), (_, above)] = &self.ends;
        lo + self.width() * below.abs() / (below - above).abs()
    }
}

impl Model {
    /// The range of `t` about the root that [`Model::census`] has proved, `2^-bits` wide if the
    /// model is precise enough, and else as narrow as it allows. The root is at neither end.
    pub fn narrow(&self, bits: u64) -> Segment {
        let scale = bits + GUARD_BITS;
        let far = (Integer::ONE << scale, self.coefficients.iter().sum());
        let near = (Integer::ZERO, self.coefficients[0].clone());
        let mut bracket = Bracket { model: self, scale, ends: [near, far] };
        let seed = Dyadic::from_f64(self.root_in_doubles()).unwrap_or_default();
        let (mut guess, mut gain) = (seed.floor_scaled(-(scale as i64)), DOUBLE_BITS);
        while bracket.width() > 1u32 << GUARD_BITS {
            let radius = (bracket.width() >> gain).max(Integer::ONE << (GUARD_BITS - 1));
            bracket.cut(&guess - &radius);
            bracket.cut(&guess + &radius);
            if bracket.width() <= radius << 1u32 {
                // A secant about doubles the bits known.
                let known = scale + 1 - bracket.width().significant_bits();
                gain = (2 * gain).min(known.saturating_sub(6)).max(2);
            } else if bracket.cut(&bracket.ends[0].0 + (bracket.width() >> 1u32)) || gain > 2 {
                gain = (gain / 2).max(2);
            } else {
                break;
            }
            guess = bracket.secant();
        }
        let [near, far] = bracket.ends.map(|(t, _)| Dyadic::new(t, -(scale as i64)));
        Segment::between(&near, &far)
    }

    /// By Newton's method, with a bisection wherever a step leaves the bracket or gains too little.
    fn root_in_doubles(&self) -> f64 {
        let (descending, _) = self.in_doubles();
        let starts_below = self.coefficients[0] < 0u32;
        let (mut lo, mut hi, mut t, mut last_step): (f64, f64, f64, f64) = (0.0, 1.0, 0.5, 1.0);
        for _ in 0..60 {
            let horner = |(value, slope): (f64, f64), c: &f64| (value * t + c, slope * t + value);
            let (value, slope) = descending.iter().fold((0.0, 0.0), horner);
            *(if (value < 0.0) == starts_below { &mut lo } else { &mut hi }) = t;
            let step = value / slope;
            if step.abs() < 1e-9 {
                return t - step;
            }
            let is_good = lo < t - step && t - step < hi && step.abs() < last_step / 2.0;
            (t, last_step) =
                if is_good { (t - step, step.abs()) } else { (lo.midpoint(hi), hi - lo) };
        }
        t
    }
}
