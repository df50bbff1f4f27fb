//! Rational roots: ruled out modulo a prime, proved in exact arithmetic.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivisibleBy};
use malachite::base::num::basic::traits::Zero;
use malachite::{Integer, Rational};
use pulp::Arch;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop};

use super::field::{Batch, Field};
use crate::{ExactPoly, root_bound};

/// Integer roots are sought up to this many times the degree, which keeps the search quadratic.
const SEARCH_PER_DEGREE: i64 = 4;
/// The sizes that one task tries, each with both signs.
const SIZES_PER_TASK: usize = 256;
/// A task divides this many coefficients by this many roots.
const TILE: usize = 64;

/// Whether `poly` vanishes at `point`. A no nearly always takes time linear in the input.
pub fn is_root(poly: &ExactPoly, point: &Rational) -> bool {
    let field = Field::LARGEST;
    let numerator = Integer::from_sign_and_abs_ref(*point >= 0u32, point.numerator_ref());
    let denominator = Integer::from(point.denominator_ref());
    let Some(lowest) = poly.support().next() else { return true };
    if numerator == 0u32 {
        return lowest > 0;
    }
    // A root's denominator divides the leading coefficient, and its numerator the lowest one.
    let divides = |divisor: &Integer, power: usize| -> bool {
        [poly.re(), poly.im()].iter().all(|part| (&part[power]).divisible_by(divisor))
    };
    if !divides(&denominator, poly.degree()) || !divides(&numerator, lowest) {
        return false;
    }
    let scale = field.residue(&denominator);
    if scale != 0.0 {
        let residue = field.reduce(field.residue(&numerator) * field.inverse(scale));
        if field.evaluate(&field.images(poly)[0], residue) != 0.0 {
            return false;
        }
    }
    poly.evaluate(point, &Rational::ZERO) == (Rational::ZERO, Rational::ZERO)
}

/// The nonzero integer roots of a real square-free polynomial that are at most a few times its
/// degree, and a multiple of the polynomial without them.
pub fn split_integer_roots(
    poly: &ExactPoly,
    monitor: &Monitor,
) -> Result<(Vec<i64>, ExactPoly), Stop> {
    let mut roots = candidates(poly, monitor)?;
    if roots.is_empty() {
        return Ok((roots, poly.clone()));
    }
    let mut rest = divide_in_turn(poly.re(), &roots, monitor)?;
    if rest.iter().take(roots.len()).any(|remainder| *remainder != 0u32) {
        for candidate in std::mem::take(&mut roots) {
            monitor.check()?;
            roots.extend(is_root(poly, &candidate.into()).then_some(candidate));
        }
        rest = divide_in_turn(poly.re(), &roots, monitor)?;
    }
    let quotient = ExactPoly::from_gaussian_integers(rest.split_off(roots.len()), Vec::new());
    Ok((roots, quotient))
}

/// The small integers that divide the lowest coefficient and are roots modulo a prime.
fn candidates(poly: &ExactPoly, monitor: &Monitor) -> Result<Vec<i64>, Stop> {
    let Some(lowest) = poly.support().next().filter(|_| poly.is_real()) else {
        return Ok(Vec::new());
    };
    let (field, arch) = (Field::LARGEST, Arch::new());
    let [image, _] = field.images(poly);
    let reach = 1 << root_bound(poly, monitor)?.clamp(0, 62);
    let sizes: Vec<i64> = (1..=(SEARCH_PER_DEGREE * poly.degree() as i64).min(reach)).collect();
    let search = |sizes: &[i64]| -> Result<Vec<i64>, Stop> {
        monitor.check()?;
        let divides = |size: &&i64| (&poly.re()[lowest]).divisible_by(Integer::from(**size));
        let signed: Vec<i64> = sizes.iter().filter(divides).flat_map(|&k| [k, -k]).collect();
        let (mut points, mut found): (Batch, Vec<i64>) = ([0.0; _], Vec::new());
        for batch in signed.chunks(points.len()) {
            points.iter_mut().zip(batch).for_each(|(x, &k)| *x = field.reduce(k as f64));
            let values = field.evaluate_batch(arch, &image, points);
            found.extend(batch.iter().zip(values).filter(|pair| pair.1 == 0.0).map(|pair| pair.0));
        }
        Ok(found)
    };
    Ok(sizes.par_chunks(SIZES_PER_TASK).map(search).collect::<Result<Vec<_>, Stop>>()?.concat())
}

/// Divides by each `x - root` in turn, and returns the remainders followed by the quotient.
///
/// Division `j` adds `root` times each coefficient to the one below, from the top down to place `j`.
/// So a tile of coefficients needs only the lowest of the tile above, and follows it one batch of
/// roots behind, on any thread.
fn divide_in_turn(
    poly: &[Integer],
    roots: &[i64],
    monitor: &Monitor,
) -> Result<Vec<Integer>, Stop> {
    let mut coefficients = poly.to_vec();
    let (tiles, batches) = (poly.len().div_ceil(TILE), roots.len().div_ceil(TILE));
    // For each tile from the top, the coefficient above it after each division of its next batch.
    let mut carries: Vec<Vec<Integer>> = vec![Vec::new(); tiles];
    for step in 0..tiles + batches {
        monitor.check()?;
        let divide = |(index, tile): (usize, &mut [Integer])| -> Vec<Integer> {
            let Some(batch) = step.checked_sub(index) else { return Vec::new() };
            let start = poly.len().saturating_sub((index + 1) * TILE);
            let mut incoming = carries[index].iter();
            let pass = |(j, &root): (usize, &i64)| -> Integer {
                let (root, mut above) = (Integer::from(root), incoming.next());
                for coefficient in tile.iter_mut().skip(j.saturating_sub(start)).rev() {
                    if let Some(above) = above {
                        coefficient.add_mul_assign(above, &root);
                    }
                    above = Some(coefficient);
                }
                tile[0].clone()
            };
            roots.iter().enumerate().skip(batch * TILE).take(TILE).map(pass).collect()
        };
        carries = Vec::from_iter(coefficients.rchunks_mut(TILE))
            .into_par_iter()
            .enumerate()
            .map(divide)
            .collect();
        carries.insert(0, Vec::new());
    }
    Ok(coefficients)
}
