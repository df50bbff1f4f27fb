//! The plane with a logarithmic radius.

use std::f64::consts::{LOG10_2, TAU};

use malachite::Rational;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use rootcage_ball::RealBall;

use super::{Mark, SIDE, Shape, View, circle, label, ring};

const CENTRE: [f64; 2] = [SIDE / 2.0; 2];
/// The radii in the frame of the least and of the greatest modulus shown. 0 is at the centre.
const RADII: [f64; 2] = [0.06 * SIDE, 0.47 * SIDE];
/// The rays along which the outline of a shape is found.
const RAYS: usize = 720;

pub(super) struct Polar {
    /// The decimal logarithms of the least and of the greatest modulus shown, and from one circle of
    /// the grid to the next.
    least: f64,
    most: f64,
    step: f64,
}

pub(super) fn log10(value: &Rational) -> f64 {
    RealBall::from_rational(value, 53).mid.mag().log2() * LOG10_2
}

fn at(angle: f64, radius: f64) -> [f64; 2] {
    [CENTRE[0] + radius * angle.cos(), CENTRE[1] - radius * angle.sin()]
}

/// How far along the ray at this angle a shape begins and ends, if they meet.
fn crossing(shape: &Shape, angle: f64) -> Option<[f64; 2]> {
    let double = |value: &Rational| f64::rounding_from(value, RoundingMode::Nearest).0;
    let (sin, cos) = angle.sin_cos();
    let [near, far] = match shape {
        Shape::Disc { re, im, radius } => {
            let (re, im) = (double(re), double(im));
            let (along, across) = (re * cos + im * sin, (im * cos - re * sin) / double(radius));
            let half = double(radius) * (1.0 - across * across).sqrt();
            [along - half, along + half]
        }
        Shape::Rectangle { re, im } => {
            let [x, y] = [(re, cos), (im, sin)].map(|([lo, hi], slope)| {
                let lo = lo.as_ref().map_or(f64::NEG_INFINITY, double) / slope;
                let hi = hi.as_ref().map_or(f64::INFINITY, double) / slope;
                [lo.min(hi), lo.max(hi)]
            });
            [x[0].max(y[0]), x[1].min(y[1])]
        }
    };
    (near <= far && far > 0.0).then_some([near.max(0.0), far])
}

impl Polar {
    /// For moduli with these decimal logarithms, which ascend.
    pub fn new(logs: &[f64]) -> Polar {
        const MOST_CIRCLES: f64 = 7.0;
        let [least, most] = [logs.first(), logs.last()].map(|log| log.copied().unwrap_or(0.0));
        let mut steps = (0..20).flat_map(|power| [1.0, 2.0, 5.0].map(|k| k * 10f64.powi(power)));
        let step = steps.find(|step| step * MOST_CIRCLES >= most - least).unwrap_or(most - least);
        // A modulus such as 100 may be off by a rounding.
        let least = (least / step + 1e-9).floor() * step;
        Polar { least, most: ((most / step - 1e-9).ceil() * step).max(least + step), step }
    }

    fn radius(&self, log10: f64) -> f64 {
        let share = (log10 - self.least) / (self.most - self.least);
        (RADII[0] + share * (RADII[1] - RADII[0])).clamp(0.0, SIDE)
    }
}

impl View for Polar {
    fn grid(&self) -> String {
        let mut text =
            format!(r#"<path class="axis" d="M0 {0}H{SIDE}M{0} 0V{SIDE}"/>"#, SIDE / 2.0);
        for k in 0..=((self.most - self.least) / self.step).round() as i64 {
            let log10 = self.least + k as f64 * self.step;
            let [x, y] = at(TAU / 4.0, self.radius(log10));
            let name = if log10.abs() < 4.0 {
                format!("{}", 10f64.powf(log10))
            } else {
                format!("1e{log10}")
            };
            text += &(circle("grid", CENTRE, self.radius(log10))
                + &label([x + 4.0, y - 3.0], "start", &name));
        }
        text + &label([SIDE, SIDE + 18.0], "end", "The distance from 0 is logarithmic.")
    }

    fn place(&self, mark: &Mark) -> [f64; 2] {
        at(mark.rough.mantissa().arg(), self.radius(mark.rough.mag().log2() * LOG10_2))
    }

    fn reach(&self, mark: &Mark) -> f64 {
        let size = mark.rough.mag();
        let [inner, outer] = [size, size + mark.radius].map(|r| self.radius(r.log2() * LOG10_2));
        outer - inner
    }

    fn shape(&self, class: &str, shape: &Shape) -> String {
        let point = |angle: f64, distance: f64| {
            let [x, y] = at(angle, self.radius(distance.log10()));
            format!("{x:.1} {y:.1}")
        };
        // An interval meets only the rays along the axis, so it gets none and is left out.
        let angles = (0..RAYS).map(|k| TAU * (k as f64 + 0.5) / RAYS as f64);
        let mut rays = Vec::from_iter(angles.map(|angle| Some((angle, crossing(shape, angle)?))));
        // A shape is convex, so the rays that meet it are neighbours.
        let first_miss = rays.iter().position(Option::is_none);
        rays.rotate_left(first_miss.unwrap_or(0));
        let far = rays.iter().flatten().map(|&(angle, [_, far])| point(angle, far));
        let near = rays.iter().flatten().rev().map(|&(angle, [near, _])| point(angle, near));
        let outline = Vec::from_iter(far.chain(near.filter(|_| first_miss.is_some())));
        match outline.is_empty() {
            true => String::new(),
            false => format!(r#"<path class="{class}" d="M{}Z"/>"#, outline.join("L")),
        }
    }

    fn annulus(&self, [re, im, inner, outer]: &[Rational; 4]) -> String {
        if *re == 0u32 && *im == 0u32 {
            return ring(CENTRE, self.radius(log10(inner)), self.radius(log10(outer)));
        }
        self.shape(
            "annulus",
            &Shape::Disc { re: re.clone(), im: im.clone(), radius: outer.clone() },
        )
    }
}
