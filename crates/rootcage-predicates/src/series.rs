//! All roots in one square of a piecewise cover, by Rouché's theorem on its short series.
//!
//! Proposed roots `w_i` are divided out of the series until the quotient `q` is proved to have no root
//! in the unit disc. There `F = q Π (w - w_i) + e` with `|e| <= E` and `|q| >= m`. So `F` has roots
//! only where `Π |w - w_i| <= E / m`, which is close to the `w_i`, and as many there as they are.
//!
//! `‖·‖` is the sum of the moduli of the coefficients, which bounds a polynomial on the unit disc.

use num_complex::Complex64;
use rootcage_ball::{Mag, UNIT_ROUNDOFF};
use rootcage_poly::piecewise::{HALF_SIDE, Model, TERMS};

use crate::Cluster;

/// These exceed the rounding of any bound here, which takes under a thousand operations.
const UP: f64 = 1.000_001;
const DOWN: f64 = 0.999_999;
/// Terms that sum to this share of the series are left to the error while roots are isolated.
const NEGLIGIBLE: f64 = 1e-14;
/// A series that is not this many times its error tells nothing.
const LEAST_SIGNAL: f64 = 4096.0;
/// After this many squarings, a root 5% outside the disc no longer hinders the proof.
const SQUARINGS: usize = 4;
/// The clearance of a disc in `w`, in radii. Nearer discs are joined.
const APART: f64 = 64.0;

/// The modulus. The floor exceeds all that squares and products of coefficients lose to underflow.
#[inline]
fn modulus(c: Complex64) -> f64 {
    c.norm_sqr().sqrt() + 1e-140
}

/// A short polynomial with the moduli of its coefficients.
#[derive(Clone, Copy)]
struct Short {
    terms: [Complex64; TERMS],
    sizes: [f64; TERMS],
    length: usize,
    norm: f64,
}

impl Short {
    fn measure(&mut self) {
        for (size, &term) in self.sizes.iter_mut().zip(&self.terms[..self.length]) {
            *size = modulus(term);
        }
        self.norm = self.sizes[..self.length].iter().sum();
    }

    /// Drops last terms whose moduli sum to at most `allowed`, and returns that sum.
    fn trim(&mut self, allowed: f64) -> f64 {
        let mut dropped = 0.0;
        while self.length > 1 && dropped + self.sizes[self.length - 1] <= allowed {
            self.length -= 1;
            dropped += self.sizes[self.length];
        }
        dropped
    }

    /// Becomes `g` with `g(w^2) = f(w) f(-w)`, and returns a bound on `‖·‖` of its rounding: a product
    /// errs by `3u`, and then meets at most `TERMS / 2` sums.
    fn square_roots(&mut self) -> f64 {
        let (old, norm) = (self.terms, self.norm);
        let old = &old[..self.length];
        for (k, term) in self.terms[..self.length].iter_mut().enumerate() {
            let mut sum = Complex64::ZERO;
            for i in (1..=k.min(old.len() - 1 - k)).rev() {
                sum = old[k - i] * old[k + i] - sum;
            }
            let value = old[k] * old[k] - sum * 2.0;
            *term = if k % 2 == 0 { value } else { -value };
        }
        self.measure();
        TERMS as f64 * UNIT_ROUNDOFF * norm * norm
    }

    /// A positive lower bound on the modulus in the unit disc, if one is found.
    ///
    /// Let `G` be the exact result of the squarings so far, within `error` of `self` on the disc. The
    /// next `G` is within `error (2 norm + error)` of the exact square of `self`. And a lower bound on
    /// it, over `norm + error`, is one on this `G`.
    fn least_modulus(mut self) -> Option<f64> {
        let (mut error, mut divisor): (f64, f64) = (0.0, 1.0);
        for squarings in 0..=SQUARINGS {
            let constant = self.sizes[0];
            // The constant less all other terms, without the floor in its own modulus.
            let margin = 2.0 * DOWN * constant - UP * (self.norm + error) - 1e-139;
            if margin > constant / 16.0 {
                return Some(margin / divisor);
            }
            // If another term dominates, there is a root.
            let dominated = self.sizes[1..self.length].iter().any(|size| 2.0 * size > self.norm);
            if dominated || squarings == SQUARINGS {
                break;
            }
            error += self.trim(constant * constant / self.norm / 2048.0);
            divisor *= UP * (self.norm + error);
            error = UP * (error * (2.0 * self.norm + error) + self.square_roots());
        }
        None
    }
}

/// Proposed roots that are treated as one: `count` of them, within `spread` of `centre`.
#[derive(Clone, Copy)]
struct Group {
    centre: Complex64,
    spread: f64,
    count: usize,
    radius: f64,
}

impl Group {
    fn distance(&self, other: &Group) -> f64 {
        // Rounded down, even if the squares underflow.
        DOWN * (self.centre - other.centre).norm_sqr().sqrt() - 1e-140
    }

    fn join(&self, other: &Group) -> Group {
        let count = self.count + other.count;
        let centre =
            (self.centre * self.count as f64 + other.centre * other.count as f64) / count as f64;
        let reach = |group: &Group| -> f64 { UP * (modulus(group.centre - centre) + group.spread) };
        Group { centre, spread: reach(self).max(reach(other)), count, radius: f64::INFINITY }
    }
}

/// A square's series, with some proposed roots divided out.
pub struct Deflation<'a> {
    model: &'a Model<'a>,
    /// The power of two that brings the series near 1. All else here is scaled by it.
    scale: f64,
    quotient: Short,
    groups: Vec<Group>,
    /// `E`.
    error: f64,
    /// A bound on `Π |w - w_i|` in the unit disc.
    product: f64,
    /// `m`, once it is known.
    least: Option<f64>,
}

impl<'a> Deflation<'a> {
    /// Starts with no roots. `None` if the series is lost in its error.
    pub fn new(model: &'a Model) -> Option<Deflation<'a>> {
        let mut quotient =
            Short { terms: model.coefficients(), sizes: [0.0; TERMS], length: TERMS, norm: 0.0 };
        quotient.measure();
        let error = model.error(1.0);
        if !(quotient.norm.is_finite() && quotient.norm > LEAST_SIGNAL * error) {
            return None;
        }
        let scale = Mag::pow2(-Mag::from_f64(quotient.norm).exponent()).to_f64();
        // Each coefficient errs by 4u of itself.
        let error = error + 4.0 * UNIT_ROUNDOFF * quotient.norm;
        let error = scale * (error + quotient.trim(error.max(NEGLIGIBLE * quotient.norm)));
        quotient.terms.iter_mut().for_each(|term| *term *= scale);
        // This scales the floor in the sizes too, to under 1e-80. Beside a norm near 1, `DOWN` covers it.
        quotient.sizes.iter_mut().for_each(|size| *size *= scale);
        quotient.norm *= scale;
        let least = quotient.least_modulus();
        Some(Deflation { model, scale, quotient, groups: Vec::new(), error, product: 1.0, least })
    }

    /// The quotient, constant first, as long as it may have a root in the unit disc.
    pub fn open_quotient(&self) -> Option<&[Complex64]> {
        self.least.is_none().then(|| &self.quotient.terms[..self.quotient.length])
    }

    /// Divides by `w - root`. Any point is sound, but only a root of the quotient leads to a proof.
    pub fn divide(&mut self, root: Complex64) {
        let q = &mut self.quotient;
        if q.length < 2 {
            return;
        }
        let (mut carry, before) = (Complex64::ZERO, q.norm);
        for term in q.terms[..q.length].iter_mut().rev() {
            (*term, carry) = (carry, *term + root * carry);
        }
        q.length -= 1;
        q.measure();
        // The old quotient is (w - root) q + carry, but for each step's rounding in its own term.
        let rounding = 5.0 * UNIT_ROUNDOFF * (before + modulus(root) * q.norm);
        self.error += self.product * (modulus(carry) + rounding);
        self.product *= 1.0 + modulus(root);
        self.groups.push(Group { centre: root, spread: 0.0, count: 1, radius: f64::INFINITY });
        self.least = q.least_modulus();
    }

    /// Clusters that hold every root of the closed square, and perhaps some just outside it. Their
    /// centres have about `bits` bits, and their clearance is at least 16 radii. `None` if the proof fails.
    pub fn clusters(mut self, bits: u64) -> Option<Vec<Cluster>> {
        let level = UP * self.error / self.least?;
        if self.groups.is_empty() || !level.is_finite() {
            return (level < 1.0).then(Vec::new);
        }
        while let Some((i, j)) = self.crowded(level) {
            self.groups[i] = self.groups[i].join(&self.groups[j]);
            self.groups.swap_remove(j);
        }
        let mut clusters: Vec<Cluster> = Vec::new();
        for (i, group) in self.groups.iter().enumerate() {
            if group.centre.re.abs().max(group.centre.im.abs()) > UP * (HALF_SIDE + group.radius) {
                continue;
            }
            let gaps = self.others(i).map(|(_, other)| group.distance(other) - other.radius);
            let clearance = DOWN * gaps.fold(1.0 - UP * modulus(group.centre), f64::min);
            // Rouché's theorem counts the roots only if the disc is inside the unit disc.
            (clearance >= APART / 2.0 * group.radius).then_some(())?;
            let (shift, radius) = self.polish(group).unwrap_or((Complex64::ZERO, group.radius));
            // The clearance is now measured from the end of the step.
            let clearance = DOWN * (clearance - UP * modulus(shift));
            let place = self.model.place(group.centre, shift, radius, clearance, bits);
            (place.radius.mul_pow2(4) <= place.clearance).then_some(())?;
            clusters.push(Cluster {
                centre: place.centre,
                radius: place.radius,
                clearance: place.clearance,
                multiplicity: group.count,
                real: None,
            });
        }
        Some(clusters)
    }

    fn others(&self, i: usize) -> impl Iterator<Item = (usize, &Group)> {
        self.groups.iter().enumerate().filter(move |(j, _)| *j != i)
    }

    /// Sets the groups' radii, and names the nearest two of those that are too near for them.
    ///
    /// Take a point whose nearest centre is this group's, at a distance `t`. It is at least half the
    /// distance `D` between the centres from any other centre. So there `Π |w - w_i|` is at least
    /// `(t - spread)^count Π (D/2 - spread)^count` over the other groups, and that exceeds `E / m` from
    /// `t = radius` on. So all roots in the unit disc are in these discs. If none is crowded, the
    /// bound holds on each circle, and Rouché's theorem counts the roots of a disc inside the unit disc.
    fn crowded(&mut self, level: f64) -> Option<(usize, usize)> {
        let mut nearest: Option<(f64, usize, usize)> = None;
        for i in 0..self.groups.len() {
            let group = self.groups[i];
            let factor = |(_, other): (usize, &Group)| -> f64 {
                (group.distance(other) / 2.0 - other.spread).max(0.0).powi(other.count as i32)
            };
            let needed = UP * level / self.others(i).map(factor).product::<f64>();
            let reach = 1.01 * needed.powf(1.0 / group.count as f64);
            // `powf` has no proved accuracy, so its result is checked.
            let proved = DOWN * reach.powi(group.count as i32) > needed;
            let radius = if proved { UP * (group.spread + reach) } else { f64::INFINITY };
            for (j, other) in self.others(i) {
                let distance = group.distance(other);
                if distance <= APART * radius && nearest.is_none_or(|known| distance < known.0) {
                    nearest = Some((distance, i, j));
                }
            }
            self.groups[i].radius = radius;
        }
        nearest.map(|(_, i, j)| (i, j))
    }

    /// For a single root `ζ`: a Newton step from the centre `c`, and a smaller radius about its end.
    ///
    /// `f(ζ) = f(c) + f'(c) (ζ - c) + θ`, where `|θ| <= bend |ζ - c|^2` with `bend = ‖f''‖ / 2`, and
    /// `|f(ζ)|` is at most the model's error. Solving for `ζ - c` gives the radius.
    fn polish(&self, group: &Group) -> Option<(Complex64, f64)> {
        (group.count == 1).then_some(())?;
        let (mut slope, mut steep, mut bend) = (Complex64::ZERO, 0.0, 0.0);
        for (l, &term) in self.model.coefficients().iter().enumerate().skip(1).rev() {
            let (term, order) = (term * self.scale, l as f64);
            slope = slope * group.centre + term * order;
            steep += order * term.l1_norm();
            bend += order * (order - 1.0) / 2.0 * term.l1_norm();
        }
        // A term errs by 5u, and by 4u in each step of Horner's rule.
        let slope_error = (4 * TERMS + 5) as f64 * UNIT_ROUNDOFF * steep + 1e-139;
        let (value, value_error) = self.model.value(group.centre);
        let model_error = self.model.error(UP * (modulus(group.centre) + group.radius));
        let shift = -value * self.scale / slope;
        let (step, size) = (modulus(shift), DOWN * slope.norm_sqr().sqrt());
        // The quotient errs by under 8u, if the slope is above the floor and its square is normal.
        let radius_from = |distance: f64| -> f64 {
            let unknown = self.scale * (model_error + value_error) + slope_error * distance;
            UP * ((unknown + bend * distance * distance) / size + 8.0 * UNIT_ROUNDOFF * step)
        };
        let radius = radius_from(step + radius_from(group.radius));
        (size > slope_error && radius < group.radius).then_some((shift, radius))
    }
}

#[cfg(test)]
mod tests;
