//! Pan's grid: roots located by their distances from three far centres.
//!
//! The annuli about two centres cross in a grid of nodes that covers the roots. An annulus about
//! the third, at a random angle, most likely meets a single node, which then holds its roots.

mod real;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

use num_complex::Complex64;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::families::Draws;
use rootcage_poly::radii::{Annulus, annuli_cover};
use rootcage_poly::{NewtonPolygon, Oracle, root_bound};

pub use real::real_intervals;

/// The paper's `η`: the distance of the centres, in root bounds.
const REMOTENESS: f64 = 100.0;

/// A node of the grid that an annulus of the third family singled out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proposal {
    /// The centre of the node.
    pub centre: ComplexDyadic,
    /// The radius of a disc around the node.
    pub radius: Mag,
    /// The most roots it can hold: the lesser count of its two annuli (Remark 2).
    pub multiplicity: usize,
}

/// A width `ρ` for [`propose`]: the paper's, for an even chance to find all roots that are a quarter
/// of the least root's modulus apart. Since the cost grows with the bits of `ρ` below the root bound,
/// that modulus counts as at least `2^-40` of the bound.
pub fn default_width(oracle: &dyn Oracle, monitor: &Monitor) -> Result<Mag, Stop> {
    let bound = root_bound(oracle, monitor)?;
    let polygon = NewtonPolygon::new(&oracle.try_approximate(53, monitor)?.mags());
    let least = polygon.edges().next().map_or(bound, |edge| edge.log2_radius as i64);
    let separation = Mag::pow2(least.clamp(bound - 40, bound) - 2);
    Ok(separation * Mag::from_f64(PI / 16.0 / (oracle.degree().max(1) as f64).powi(4)))
}

/// Algorithm 1 with annuli of about this `width`, and the angle that `seed` draws.
///
/// A root is missed when its third annulus meets several nodes. Nodes are placed in doubles, so they
/// are never narrower than `2^-48` of their modulus, nor than `2^-900` of the root bound.
pub fn propose(
    oracle: &dyn Oracle,
    width: Mag,
    seed: u64,
    monitor: &Monitor,
) -> Result<Vec<Proposal>, Stop> {
    let scale = root_bound(oracle, monitor)?;
    let width = width.mul_pow2(-scale).clamp(Mag::pow2(-900), Mag::ONE);
    let delta = width / Mag::from_f64(2.0 * (REMOTENESS + 1.0));
    let direction = random_direction(seed);
    let families: Vec<Vec<Band>> = [Complex64::ONE, Complex64::I, direction]
        .par_iter()
        .map(|direction| {
            let centre = exact(direction * REMOTENESS).mul_pow2(scale);
            let (re, im) = (centre.re.to_rational(), centre.im.to_rational());
            let cover = annuli_cover(oracle, (&re, &im), delta, monitor)?;
            Ok(cover.iter().map(|annulus| Band::new(annulus, &centre, scale)).collect())
        })
        .collect::<Result<_, Stop>>()?;
    let third = &families[2];
    let mut met: Vec<(usize, Option<Node>)> = vec![(0, None); third.len()];
    for column in &families[0] {
        monitor.check()?;
        for node in families[1].iter().filter_map(|row| Node::new(column, row)) {
            let level = node.level(direction);
            let first = third.partition_point(|band| band.level + band.reach < level - node.radius);
            let last = third.partition_point(|band| band.level - band.reach <= level + node.radius);
            for (count, latest) in met.iter_mut().take(last).skip(first) {
                (*count, *latest) = (*count + 1, Some(node));
            }
        }
    }
    let mut chosen: Vec<Node> =
        met.into_iter().filter(|(count, _)| *count == 1).filter_map(|(_, node)| node).collect();
    chosen.dedup();
    let proposal = |node: Node| Proposal {
        centre: exact(node.centre).mul_pow2(scale),
        radius: Mag::new(node.radius, scale),
        multiplicity: node.multiplicity,
    };
    Ok(chosen.into_iter().map(proposal).collect())
}

/// A point near the unit circle, at a uniform angle from `π/8` to `3π/8`. It has 24 bits, which keeps
/// the shift short and its multiple by `η` exact.
fn random_direction(seed: u64) -> Complex64 {
    let fraction = Draws::new(seed).word() as f64 / u64::MAX as f64;
    let (sin, cos) = (PI / 8.0 + fraction * PI / 4.0).sin_cos();
    Complex64::new(f64::from(cos as f32), f64::from(sin as f32))
}

fn exact(point: Complex64) -> ComplexDyadic {
    ComplexDyadic::from_complex64(point).unwrap_or(ComplexDyadic::ZERO)
}

/// An annulus about `c`, as the range of the level `(|z - c|^2 - |c|^2) / 2η` in units of the root
/// bound. Levels are small where `z` is, so doubles lose nothing to the distance of `c`.
struct Band {
    level: f64,
    reach: f64,
    count: usize,
}

impl Band {
    fn new(annulus: &Annulus, centre: &ComplexDyadic, scale: i64) -> Band {
        let level = |radius: &Dyadic| -> f64 {
            (&(radius * radius) - &centre.norm_sqr()).mul_pow2(-2 * scale).to_f64()
                / (2.0 * REMOTENESS)
        };
        let (low, high) = (level(&annulus.inner), level(&annulus.outer));
        Band { level: low.midpoint(high), reach: (high - low) / 2.0, count: annulus.count }
    }
}

/// Where two annuli cross, in units of the root bound.
#[derive(Clone, Copy, PartialEq)]
struct Node {
    centre: Complex64,
    radius: f64,
    multiplicity: usize,
}

impl Node {
    /// The crossing of the true circles about `η` and `iη`, if it is within the root bound.
    fn new(column: &Band, row: &Band) -> Option<Node> {
        // With q = |z|^2 / 2η the levels are s = q - x and t = q - y, so q is the small solution of
        // q^2 - (η + s + t) q + (s^2 + t^2) / 2 = 0.
        let (s, t) = (column.level, row.level);
        let (linear, squares) = (REMOTENESS + s + t, s * s + t * t);
        let bend = squares / (linear + (linear * linear - 2.0 * squares).sqrt());
        let centre = Complex64::new(bend - s, bend - t);
        // The circles cross within 2/η of a right angle, which the tenth more allows for.
        let radius = 1.1 * column.reach.hypot(row.reach) + 16.0 * f64::EPSILON * centre.l1_norm();
        let multiplicity = column.count.min(row.count);
        (centre.norm() <= 1.0 + radius).then_some(Node { centre, radius, multiplicity })
    }

    /// The level of the centre, seen from `η direction`.
    fn level(&self, direction: Complex64) -> f64 {
        self.centre.norm_sqr() / (2.0 * REMOTENESS) - (self.centre * direction.conj()).re
    }
}
