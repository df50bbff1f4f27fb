//! A square of the plane, as it is.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use rootcage_ball::{ComplexBall, WideComplex};

use super::{Mark, SIDE, Shape, View, circle, label, ring};
use crate::Number;

/// Coordinates are cut off here, far outside the frame, since viewers mishandle huge ones.
const FAR: f64 = 1e6;
/// Up to this many bits of the centre may cancel in doubles.
const CANCELLED_BITS: i64 = 30;
/// The longest offset that fits beside an axis.
const OFFSET_LENGTH: usize = 60;

/// It is exact, so that any scale can be drawn.
pub(super) struct Linear {
    centre: [Rational; 2],
    side: Rational,
    rough_centre: WideComplex,
    rough_side: WideComplex,
}

impl Linear {
    pub fn new(centre: [Rational; 2], side: Rational) -> Linear {
        let rough = |re, im| WideComplex::from_dyadic(&ComplexBall::from_rationals(re, im, 60).mid);
        let zero = Rational::ZERO;
        let (rough_centre, rough_side) = (rough(&centre[0], &centre[1]), rough(&side, &zero));
        Linear { centre, side, rough_centre, rough_side }
    }

    fn length(&self, length: &Rational) -> f64 {
        (f64::rounding_from(length / &self.side, RoundingMode::Nearest).0 * SIDE).clamp(-FAR, FAR)
    }

    fn x(&self, re: &Rational) -> f64 {
        SIDE / 2.0 + self.length(&(re - &self.centre[0]))
    }

    fn y(&self, im: &Rational) -> f64 {
        SIDE / 2.0 - self.length(&(im - &self.centre[1]))
    }

    /// The lines across one axis, at multiples of `step`. Long labels give up an offset and a power
    /// of ten to a note beside the axis.
    fn ticks(&self, axis: usize, step: &Rational, decade: i64) -> String {
        let half = &self.side >> 1u32;
        let first = Rational::from(((&self.centre[axis] - &half) / step).ceiling());
        let last = Rational::from(((&self.centre[axis] + half) / step).floor());
        let indices = std::iter::successors(Some(first), |k| Some(k + Rational::ONE));
        let indices = Vec::from_iter(indices.take_while(|k| *k <= last));
        let far = indices.iter().filter(|k| (*k).abs() > 1000u32).map(|k| k * step);
        let offset =
            far.min_by_key(|value| Number::from(value).to_string().len()).unwrap_or_default();
        let power = if (-4..=1).contains(&decade) { 0 } else { decade };
        let (unit, mut text) = (["", "i"][axis], String::new());
        for value in indices.iter().map(|k| k * step) {
            let class = if value == 0u32 { "axis" } else { "grid" };
            let shown = Number::from(&((&value - &offset) / Rational::from(10).pow(power)));
            let (x, y) = (self.x(&value), self.y(&value));
            let (line, place, anchor) = match axis {
                0 => (format!("M{x:.2} 0V{SIDE}"), [x, SIDE + 18.0], "middle"),
                _ => (format!("M0 {y:.2}H{SIDE}"), [-8.0, y + 4.0], "end"),
            };
            text += &format!(r#"<path class="{class}" d="{line}"/>"#);
            text += &label(place, anchor, &format!("{shown}{unit}"));
        }
        let mut note = if power == 0 { String::new() } else { format!("× 1e{power}") };
        if offset != 0u32 {
            let sign = if offset < 0u32 { '−' } else { '+' };
            note +=
                &format!(" {sign} {}{unit}", shortened(Number::from(&offset.abs()).to_string()));
        }
        text + &[label([SIDE, SIDE + 36.0], "end", &note), label([0.0, -8.0], "start", &note)][axis]
    }
}

fn shortened(number: String) -> String {
    match number.len() {
        ..=OFFSET_LENGTH => number,
        length => {
            format!("{}…{}", &number[..OFFSET_LENGTH / 2], &number[length - OFFSET_LENGTH / 2..])
        }
    }
}

impl View for Linear {
    fn grid(&self) -> String {
        const MOST_TICKS: u32 = 8;
        let below = (self.side.floor_log_base_2_abs() as f64 * std::f64::consts::LOG10_2).floor();
        let steps =
            (below as i64 - 1..).flat_map(|decade| [1, 2, 5].map(|factor| (decade, factor)));
        let (decade, step) = steps
            .map(|(decade, factor)| {
                (decade, Rational::from(10).pow(decade) * Rational::from(factor))
            })
            .find(|(_, step)| step * Rational::from(MOST_TICKS) >= self.side)
            .expect("the steps grow without bound");
        self.ticks(0, &step, decade) + &self.ticks(1, &step, decade)
    }

    /// A far point keeps its direction.
    fn place(&self, mark: &Mark) -> [f64; 2] {
        let offset = if self.rough_centre.mag() < self.rough_side.mag().mul_pow2(CANCELLED_BITS) {
            mark.rough - self.rough_centre
        } else {
            let (re, im) = (mark.re.to_rational(), mark.im.to_rational());
            let exact =
                ComplexBall::from_rationals(&(re - &self.centre[0]), &(im - &self.centre[1]), 60);
            WideComplex::from_dyadic(&exact.mid)
        };
        let share = offset / self.rough_side;
        let share =
            WideComplex::new(share.mantissa(), share.exponent().min(10)).to_complex64_scaled(0);
        [SIDE * (0.5 + share.re), SIDE * (0.5 - share.im)]
    }

    fn reach(&self, mark: &Mark) -> f64 {
        (SIDE * (mark.radius / self.rough_side.mag()).to_f64()).min(FAR)
    }

    fn shape(&self, class: &str, shape: &Shape) -> String {
        match shape {
            Shape::Disc { re, im, radius } => {
                let (centre, radius) = ([self.x(re), self.y(im)], self.length(radius));
                let is_seen = class != "unit" || (10.0..2.0 * SIDE).contains(&radius);
                if is_seen { circle(class, centre, radius) } else { String::new() }
            }
            Shape::Rectangle { re: [left, right], im: [bottom, top] } => {
                let x = |side: &Option<Rational>, far| side.as_ref().map_or(far, |re| self.x(re));
                let y = |side: &Option<Rational>, far| side.as_ref().map_or(far, |im| self.y(im));
                let (left, right, top, bottom) =
                    (x(left, -SIDE), x(right, 2.0 * SIDE), y(top, -SIDE), y(bottom, 2.0 * SIDE));
                format!(
                    r#"<path class="{class}" d="M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z"/>"#
                )
            }
        }
    }

    fn annulus(&self, [re, im, inner, outer]: &[Rational; 4]) -> String {
        ring([self.x(re), self.y(im)], self.length(inner), self.length(outer))
    }
}
