//! From the complex plane to the elements of a picture.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Ceiling, Floor, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use super::{LEFT, Mark, SIDE, Shape, TOP, escape};
use crate::Number;

/// Coordinates are cut off here, far outside the frame, since viewers mishandle huge ones.
const FAR: f64 = 1e6;

/// The square of the plane that the frame shows. It is exact, so that any scale can be drawn.
pub(super) struct View {
    pub left: Rational,
    pub bottom: Rational,
    pub side: Rational,
}

impl View {
    pub fn length(&self, length: &Rational) -> f64 {
        (f64::rounding_from(length / &self.side, RoundingMode::Nearest).0 * SIDE).clamp(-FAR, FAR)
    }

    pub fn x(&self, re: &Rational) -> f64 {
        LEFT + self.length(&(re - &self.left))
    }

    pub fn y(&self, im: &Rational) -> f64 {
        TOP + SIDE - self.length(&(im - &self.bottom))
    }

    /// Grid lines at round values, labelled from an offset if they would be long.
    pub fn ticks(&self) -> String {
        let rough = (self.side.floor_log_base_2_abs() as f64 * std::f64::consts::LOG10_2).floor();
        let decade = Rational::from(10).pow(rough as i64 - 1);
        let steps = [1, 2, 5, 10, 20].map(|factor| &decade * Rational::from(factor));
        let step =
            steps.iter().find(|step| *step * Rational::from(8) >= self.side).unwrap_or(&steps[4]);
        let (right, bottom) = (LEFT + SIDE, TOP + SIDE);
        let mut text = String::new();
        for (start, horizontal) in [(&self.left, true), (&self.bottom, false)] {
            let first = Rational::from((start / step).ceiling());
            let last = Rational::from(((start + &self.side) / step).floor());
            let offset = if (&first).abs() > 10_000u32 { &first * step } else { Rational::ZERO };
            let unit = if horizontal { "" } else { "i" };
            if offset != 0u32 {
                let y = if horizontal { bottom + 32.0 } else { TOP - 4.0 };
                let offset = escape(&Number::from(&offset).to_string());
                text += &format!(
                    r#"<text x="{right}" y="{y}" text-anchor="end">offset {offset}{unit}</text>"#
                );
            }
            let indices = std::iter::successors(Some(first), |k| Some(k + Rational::ONE));
            for value in indices.take_while(|k| *k <= last).map(|k| k * step) {
                let class = if value == 0u32 { "axis" } else { "grid" };
                let label = Number::from(&(&value - &offset));
                let (x, y) = (self.x(&value), self.y(&value));
                let ([x1, y1, x2, y2], [at_x, at_y], anchor) = match horizontal {
                    true => ([x, TOP, x, bottom], [x, bottom + 18.0], "middle"),
                    false => ([LEFT, y, right, y], [LEFT - 8.0, y + 4.0], "end"),
                };
                text += &format!(r#"<path class="{class}" d="M{x1:.2} {y1:.2}L{x2:.2} {y2:.2}"/>"#);
                text += &format!(
                    r#"<text x="{at_x:.2}" y="{at_y:.2}" text-anchor="{anchor}">{label}{unit}</text>"#
                );
            }
        }
        text
    }

    pub fn shape(&self, class: &str, shape: &Shape) -> String {
        match shape {
            Shape::Disc { re, im, radius } => {
                circle(class, self.x(re), self.y(im), self.length(radius))
            }
            Shape::Rectangle { re: [left, right], im: [bottom, top] } => {
                let x = |side: &Option<Rational>, far| side.as_ref().map_or(far, |re| self.x(re));
                let y = |side: &Option<Rational>, far| side.as_ref().map_or(far, |im| self.y(im));
                let (left, right, top, bottom) =
                    (x(left, 0.0), x(right, 2.0 * SIDE), y(top, 0.0), y(bottom, 2.0 * SIDE));
                format!(
                    r#"<path class="{class}" d="M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}Z"/>"#
                )
            }
        }
    }

    pub fn mark(&self, mark: &Mark, dot: f64) -> String {
        let (x, y, radius) = (self.x(&mark.re), self.y(&mark.im), self.length(&mark.radius));
        let class = if mark.real { "real" } else { "root" };
        let mut text = circle(class, x, y, dot);
        if radius > dot {
            text += &circle(&format!("{class} wide"), x, y, radius);
        }
        if mark.multiplicity > 1 {
            text += &format!(
                r#"<text x="{:.2}" y="{:.2}">×{}</text>"#,
                x + 5.0,
                y - 5.0,
                mark.multiplicity
            );
        }
        text
    }
}

fn circle(class: &str, x: f64, y: f64, radius: f64) -> String {
    format!(r#"<circle class="{class}" cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#)
}
