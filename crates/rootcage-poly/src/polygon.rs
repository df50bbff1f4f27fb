//! The Newton polygon, and a bound on all roots.

use rootcage_ball::{ComplexBall, Mag, Monitor, Stop};

use crate::Oracle;

/// The upper convex hull of the points `(k, log2 |a_k|)`. It is computed in doubles, so it
/// estimates and proves nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct NewtonPolygon {
    vertices: Vec<(usize, f64)>,
}

/// An edge of the polygon, which stands for `end - start` roots of similar modulus.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// The power at its left end.
    pub start: usize,
    /// The power at its right end.
    pub end: usize,
    /// Minus its slope: the binary logarithm of that modulus.
    pub log2_radius: f64,
}

impl NewtonPolygon {
    /// The polygon of the coefficients with these binary logarithms. Those that are not finite
    /// are left out.
    pub fn from_logs(logs: impl IntoIterator<Item = f64>) -> NewtonPolygon {
        NewtonPolygon::from_points(logs.into_iter().enumerate())
    }

    /// As [`NewtonPolygon::from_logs`], with each power given. The powers ascend.
    pub(crate) fn from_points(points: impl Iterator<Item = (usize, f64)>) -> NewtonPolygon {
        let mut vertices: Vec<(usize, f64)> = Vec::new();
        for (k, height) in points.filter(|(_, height)| height.is_finite()) {
            while let [.., (i, first), (j, second)] = vertices[..] {
                if (second - first) * (k - i) as f64 > (height - first) * (j - i) as f64 {
                    break;
                }
                vertices.pop();
            }
            vertices.push((k, height));
        }
        NewtonPolygon { vertices }
    }

    /// The polygon of the coefficients with these moduli.
    pub fn new(mags: &[Mag]) -> NewtonPolygon {
        NewtonPolygon::from_logs(mags.iter().map(|mag| mag.log2()))
    }

    /// The corners, as power and height, from left to right.
    pub fn vertices(&self) -> &[(usize, f64)] {
        &self.vertices
    }

    /// The edges, by rising radius.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> {
        self.vertices.windows(2).map(|ends| Edge {
            start: ends[0].0,
            end: ends[1].0,
            log2_radius: (ends[0].1 - ends[1].1) / (ends[1].0 - ends[0].0) as f64,
        })
    }

    /// The binary logarithm of the largest term `|a_k| r^k`.
    pub fn largest_term(&self, log2_radius: f64) -> f64 {
        let term = |&(k, height): &(usize, f64)| -> f64 {
            if k == 0 { height } else { height + k as f64 * log2_radius }
        };
        // The terms at the corners rise and then fall.
        let (mut first, mut last) = (0, self.vertices.len().saturating_sub(1));
        while first < last {
            let middle = first.midpoint(last);
            if term(&self.vertices[middle]) < term(&self.vertices[middle + 1]) {
                first = middle + 1;
            } else {
                last = middle;
            }
        }
        self.vertices.get(first).map_or(f64::NEG_INFINITY, term)
    }
}

/// An exponent `e` such that every root has modulus below `2^e`.
///
/// Fails at the precision limit if the leading coefficient cannot be told from zero.
pub fn root_bound(oracle: &dyn Oracle, monitor: &Monitor) -> Result<i64, Stop> {
    if let Some(bound) = oracle.quick_root_bound() {
        return Ok(bound);
    }
    monitor.climb(53, |precision| {
        let terms: Vec<(usize, ComplexBall)> = match oracle.exact() {
            Some(exact) => exact.terms_in_balls(precision).collect(),
            None => {
                Vec::from_iter((0..).zip(oracle.try_approximate(precision, monitor)?.coefficients))
            }
        };
        let Some(((degree, leading), rest)) = terms.split_last() else { return Ok(Some(0)) };
        let least = leading.mag_down();
        let ratios = rest.iter().map(|(power, c)| (c.mag() / least, (degree - power) as i64));
        if least.is_zero() || ratios.clone().any(|(ratio, _)| !ratio.is_finite()) {
            return Ok(None);
        }
        // If |a_(d-k) / a_d| < t^k for all k, then for |z| >= 2t the lower terms sum to under
        // |a_d z^d| (1/2 + 1/4 + ...), so z is no root (Fujiwara).
        let nonzero = ratios.filter(|(ratio, _)| !ratio.is_zero());
        Ok(Some(nonzero.map(|(ratio, k)| ratio.exponent().div_euclid(k) + 2).max().unwrap_or(0)))
    })
}
