//! Aberth's iteration on the coefficients, in SIMD doubles.

use std::f64::consts::TAU;

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{Lanes, WIDEST};
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexDyadic, Monitor, Stop, WideComplex};
use rootcage_poly::{BallPoly, Edge, NewtonPolygon};

use crate::start::{on_circles, polar, snap};
use crate::swarm::Swarm;

const MAX_SWEEPS: usize = 60;
/// Between circles of roots this many bits apart, doubles cannot feel one side from the other.
const GAP_BITS: f64 = 60.0;
/// Horner steps that are worth a task of their own.
const STEPS_PER_TASK: usize = 1 << 15;

/// One approximation for each root, as good as doubles allow. Roots of far different sizes are found
/// apart, from their own coefficients. Where even those do not fit the range of doubles, these are the
/// starting points, for [`secular_round`](crate::secular_round) to move. The leading coefficient must
/// not be zero.
pub fn aberth(poly: &BallPoly, monitor: &Monitor) -> Result<Vec<ComplexDyadic>, Stop> {
    Ok(aberth_on(Arch::new(), poly, monitor)?.into_iter().map(snap).collect())
}

/// As [`aberth`], from and to hardware doubles. The coefficients ascend.
pub fn aberth_in_doubles(
    coefficients: &[Complex64],
    monitor: &Monitor,
) -> Result<Vec<Complex64>, Stop> {
    let wide: Vec<WideComplex> = coefficients.iter().map(|&c| c.into()).collect();
    let roots = iterate(Arch::new(), &wide, monitor)?;
    Ok(roots.into_iter().map(|root| root.to_complex64_scaled(0)).collect())
}

pub(crate) fn aberth_on(
    arch: Arch,
    poly: &BallPoly,
    monitor: &Monitor,
) -> Result<Vec<WideComplex>, Stop> {
    let coefficients: Vec<WideComplex> =
        poly.coefficients.iter().map(|c| WideComplex::from_dyadic(&c.mid)).collect();
    let edges: Vec<Edge> = polygon_of(&coefficients).edges().collect();
    let gaps = edges.windows(2).filter(|pair| pair[1].log2_radius - pair[0].log2_radius > GAP_BITS);
    let (mut roots, mut start): (Vec<WideComplex>, usize) = (Vec::new(), 0);
    for end in gaps.map(|pair| pair[0].end).chain([poly.degree()]) {
        roots.extend(deflate_and_iterate(arch, &coefficients[start..=end], monitor)?);
        start = end;
    }
    Ok(roots)
}

fn polygon_of(coefficients: &[WideComplex]) -> NewtonPolygon {
    NewtonPolygon::from_logs(coefficients.iter().map(|c| c.mag().log2()))
}

/// A part between two gaps may be a polynomial in `x^k` though the whole is not, so the exact change
/// of variable before a solve does not replace this one.
fn deflate_and_iterate(
    arch: Arch,
    coefficients: &[WideComplex],
    monitor: &Monitor,
) -> Result<Vec<WideComplex>, Stop> {
    let divides_powers = |step: &usize| -> bool {
        coefficients.iter().enumerate().all(|(k, c)| k % step == 0 || c.is_zero())
    };
    let lowest = coefficients.iter().skip(1).position(|c| !c.is_zero()).map_or(1, |k| k + 1);
    let step = (1..=lowest)
        .rev()
        .filter(|step| lowest % step == 0 && !coefficients[0].is_zero())
        .find(divides_powers)
        .unwrap_or(1);
    // The roots of q(x^k) are the kth roots of those of q.
    let thinned: Vec<WideComplex> = coefficients.iter().copied().step_by(step).collect();
    let roots = iterate(arch, &thinned, monitor)?;
    if step == 1 {
        return Ok(roots);
    }
    let branches = |root: WideComplex| {
        let (log2_radius, angle) = (root.mag().log2().max(-1e15), root.mantissa().arg());
        (0..step)
            .map(move |k| polar(log2_radius / step as f64, (angle + TAU * k as f64) / step as f64))
    };
    Ok(roots.into_iter().flat_map(branches).collect())
}

fn iterate(
    arch: Arch,
    coefficients: &[WideComplex],
    monitor: &Monitor,
) -> Result<Vec<WideComplex>, Stop> {
    let polygon = polygon_of(coefficients);
    let start = on_circles(&polygon);
    let Some((ascending, unit)) = fit_doubles(coefficients, &polygon) else { return Ok(start) };
    let descending: Vec<[f64; 3]> = ascending.iter().rev().copied().collect();
    let degree = start.len();
    let mut swarm = Swarm::new(arch, start.iter().map(|&z| (z / unit).to_complex64_scaled(0)));
    let (mut slots, mut places) = (Vec::with_capacity(degree), Vec::with_capacity(degree));
    let mut ratios: Vec<Option<Complex64>> = vec![None; degree];
    for _ in 0..MAX_SWEEPS {
        for (is_outside, terms) in [(false, &descending), (true, &ascending)] {
            slots.clear();
            places.clear();
            for &k in swarm.open() {
                let z = swarm.place(k);
                if (z.norm_sqr() > 1.0) == is_outside {
                    slots.push(k);
                    places.push(if is_outside { z.inv() } else { z });
                }
            }
            log_derivatives(arch, terms, &places, &mut ratios[..places.len()], monitor)?;
            for ((&k, &w), ratio) in slots.iter().zip(&places).zip(&ratios) {
                // Outside the unit disc, p(z) = z^d r(w) with w = 1/z, so p'/p = (d - w r'/r) w.
                let turned =
                    |ratio| if is_outside { (degree as f64 - w * ratio) * w } else { ratio };
                swarm.set_ratio(k, ratio.map(turned));
            }
        }
        swarm.step(monitor)?;
        if swarm.open().is_empty() {
            break;
        }
    }
    Ok((0..degree).map(|k| unit * swarm.place(k).into()).collect())
}

/// The coefficients of `p(unit x)` as real part, imaginary part and modulus, scaled to at most 1,
/// with `unit` chosen to level the two ends; `None` if they or the roots still span too wide a range.
fn fit_doubles(
    coefficients: &[WideComplex],
    polygon: &NewtonPolygon,
) -> Option<(Vec<[f64; 3]>, WideComplex)> {
    let (&(0, constant), &(degree, leading)) =
        (polygon.vertices().first()?, polygon.vertices().last()?)
    else {
        return None;
    };
    let log2_unit = (constant - leading) / degree as f64;
    let largest = polygon.largest_term(log2_unit);
    if degree == 0
        || largest - constant > 900.0
        || polygon.edges().any(|edge| (edge.log2_radius - log2_unit).abs() > 150.0)
    {
        return None;
    }
    // A short unit has exact low powers, and its higher powers err as little as the coefficients.
    let rough = polar(log2_unit, 0.0);
    let resolution = (degree.next_power_of_two() / 16).max(1) as f64;
    let unit = WideComplex::new(
        ((rough.mantissa().re * resolution).round() / resolution).into(),
        rough.exponent(),
    );
    let mut power = WideComplex::new(Complex64::ONE, -(largest as i64));
    let scaled = coefficients.iter().map(|&c| {
        let value = (c * power).to_complex64_scaled(0);
        power = power * unit;
        [value.re, value.im, value.l1_norm()]
    });
    Some((scaled.collect(), unit))
}

/// `p'/p` at points of the unit disc, or `None` where `p` is below its rounding error.
fn log_derivatives(
    arch: Arch,
    descending: &[[f64; 3]],
    points: &[Complex64],
    ratios: &mut [Option<Complex64>],
    monitor: &Monitor,
) -> Result<(), Stop> {
    let task = (STEPS_PER_TASK / descending.len() + 1).next_multiple_of(WIDEST);
    if points.len() <= 2 * task {
        arch.dispatch(Horner { descending, points, ratios });
        return Ok(());
    }
    points.par_chunks(task).zip(ratios.par_chunks_mut(task)).try_for_each(|(points, ratios)| {
        monitor.check().map(|()| arch.dispatch(Horner { descending, points, ratios }))
    })
}

struct Horner<'a> {
    descending: &'a [[f64; 3]],
    points: &'a [Complex64],
    ratios: &'a mut [Option<Complex64>],
}

impl WithSimd for Horner<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for (batch, ratios) in
            self.points.chunks(S::F64_LANES).zip(self.ratios.chunks_mut(S::F64_LANES))
        {
            let [x, y, modulus] = Lanes::of_points(simd, batch);
            let [mut re, mut im, mut slope_re, mut slope_im, mut size] =
                [Lanes::splat(simd, 0.0); 5];
            for &[a, b, c] in self.descending {
                (slope_re, slope_im) = (
                    slope_re.mul_add(x, slope_im.mul_sub_from(y, re)),
                    slope_re.mul_add(y, slope_im.mul_add(x, im)),
                );
                (re, im) = (
                    re.mul_add(x, im.mul_sub_from(y, Lanes::splat(simd, a))),
                    re.mul_add(y, im.mul_add(x, Lanes::splat(simd, b))),
                );
                size = size.mul_add(modulus, Lanes::splat(simd, c));
            }
            for (lane, ratio) in ratios.iter_mut().enumerate() {
                let value = Complex64::new(re.lane(lane), im.lane(lane)) / size.lane(lane);
                let slope =
                    Complex64::new(slope_re.lane(lane), slope_im.lane(lane)) / size.lane(lane);
                *ratio = (value.l1_norm() > 2.0 * f64::EPSILON).then(|| slope / value);
            }
        }
    }
}
