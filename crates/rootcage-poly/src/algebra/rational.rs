//! Rational roots: ruled out modulo a prime, proved in exact arithmetic.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivAssignRem, DivisibleBy};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::factorization::traits::IsPrime;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};
use pulp::Arch;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop, signed_numerator};

use super::field::{Batch, Field};
use crate::{ExactPoly, root_bound};

/// Integer roots are sought up to this many times the degree, which keeps the search quadratic.
const SEARCH_PER_DEGREE: i64 = 4;
/// The sizes that one task tries, each with both signs.
const SIZES_PER_TASK: usize = 256;
/// The linear factors that are worth multiplying on two threads.
const FACTORS_PER_TASK: usize = 128;

/// Whether `poly` vanishes at `point`. A no nearly always takes time linear in the input.
pub fn is_root(poly: &ExactPoly, point: &Rational) -> bool {
    divides_the_ends(poly, point)
        && vanishes_modulo_a_prime(&Field::LARGEST.images(poly)[0], point)
        && poly.evaluate(point, &Rational::ZERO) == (Rational::ZERO, Rational::ZERO)
}

/// A root's denominator divides the leading coefficient, and its numerator the lowest one.
fn divides_the_ends(poly: &ExactPoly, point: &Rational) -> bool {
    let Some(lowest) = poly.support().next() else { return true };
    let divides = |divisor: &Natural, power: usize| -> bool {
        poly.numerator(power).iter().all(|part| part.unsigned_abs_ref().divisible_by(divisor))
    };
    match *point == 0u32 {
        true => lowest > 0,
        false => {
            divides(point.denominator_ref(), poly.degree())
                && divides(point.numerator_ref(), lowest)
        }
    }
}

fn vanishes_modulo_a_prime(image: &[f64], point: &Rational) -> bool {
    let field = Field::LARGEST;
    let scale = field.residue_of_natural(point.denominator_ref());
    let residue = || field.reduce(field.residue(&signed_numerator(point)) * field.inverse(scale));
    scale == 0.0 || field.evaluate(image, residue()) == 0.0
}

/// The indices of those `points` at which a real polynomial vanishes. Many roots are proved
/// together, by dividing them out.
pub fn among_roots(
    poly: &ExactPoly,
    points: &[Rational],
    monitor: &Monitor,
) -> Result<Vec<usize>, Stop> {
    let mut likely =
        Vec::from_iter((0..points.len()).filter(|&k| divides_the_ends(poly, &points[k])));
    // The quotients are dense, and as long as the longest coefficient.
    let total: u64 = poly.terms().map(|(_, [re, _])| re.significant_bits()).sum();
    let is_dense = poly.bit_size() * poly.degree() as u64 <= 8 * total + (1 << 20);
    let all_divide = |indices: &[usize]| -> Result<bool, Stop> {
        let roots = Vec::from_iter(indices.iter().map(|&k| points[k].clone()));
        Ok(roots.is_empty() || is_dense && divide_out(poly, &roots, monitor)?.is_some())
    };
    if likely.is_empty() || likely.len() == poly.degree() && all_divide(&likely)? {
        return Ok(likely);
    }
    let [image, _] = Field::LARGEST.images(poly);
    likely.retain(|&k| vanishes_modulo_a_prime(&image, &points[k]));
    if !all_divide(&likely)? {
        for k in std::mem::take(&mut likely) {
            monitor.check()?;
            likely.extend(is_root(poly, &points[k]).then_some(k));
        }
    }
    Ok(likely)
}

/// The numerator of a real polynomial over the product of `v x - u` for these roots `u / v`, if that
/// divides it. By Gauss's lemma the quotient then has integer coefficients.
pub fn divide_out(
    poly: &ExactPoly,
    roots: &[Rational],
    monitor: &Monitor,
) -> Result<Option<ExactPoly>, Stop> {
    if roots.len() == poly.degree() {
        let product =
            ExactPoly::from_integers(linear_product(roots, monitor)?.into_coefficients_asc());
        let constant = poly.re().last().map(|c| c / &product.re()[roots.len()]).unwrap_or_default();
        let is_multiple = poly.re().iter().zip(product.re()).all(|(a, b)| *a == b * &constant);
        return Ok(is_multiple.then(|| ExactPoly::from_integers([constant])));
    }
    let mut descending = Vec::from_iter(poly.re().iter().rev().cloned());
    for root in roots {
        monitor.check()?;
        let (u, v) = (signed_numerator(root), Integer::from(root.denominator_ref()));
        let mut above: Option<&Integer> = None;
        for coefficient in &mut descending {
            above.inspect(|above| coefficient.add_mul_assign(*above, &u));
            if v != 1u32 && coefficient.div_assign_rem(&v) != 0u32 {
                return Ok(None);
            }
            above = Some(coefficient);
        }
        if descending.pop().is_some_and(|remainder| remainder != 0u32) {
            return Ok(None);
        }
    }
    Ok(Some(ExactPoly::from_integers(descending.into_iter().rev())))
}

fn linear_product(roots: &[Rational], monitor: &Monitor) -> Result<IntegerPolynomial, Stop> {
    monitor.check()?;
    let (left, right) = match roots {
        [] => return Ok(IntegerPolynomial::from_coefficients_asc(vec![1.into()])),
        [root] => {
            let factor = vec![-signed_numerator(root), root.denominator_ref().into()];
            return Ok(IntegerPolynomial::from_coefficients_asc(factor));
        }
        _ => roots.split_at(roots.len() / 2),
    };
    let (left, right) = match roots.len() {
        ..FACTORS_PER_TASK => (linear_product(left, monitor), linear_product(right, monitor)),
        _ => join(|| linear_product(left, monitor), || linear_product(right, monitor)),
    };
    Ok(left? * right?)
}

/// An estimate of the share of a real polynomial's roots that are rational. Each of those is a root
/// modulo any prime, where other polynomials have about one.
pub fn rational_share(poly: &ExactPoly) -> f64 {
    const BATCHES: usize = 8;
    const BY_CHANCE: usize = 4;
    let Some(leading) = poly.re().last() else { return 0.0 };
    let (mut points, arch): (Batch, Arch) = ([0.0; _], Arch::new());
    let tried = BATCHES * points.len();
    let fields =
        (tried.max(poly.degree()) as u32..).filter(u32::is_prime).map(|prime| Field::new(prime, 0));
    let Some(field) = fields.take(20).find(|field| field.residue(leading) != 0.0) else {
        return 0.0;
    };
    let image = Vec::from_iter(poly.re().iter().map(|c| field.residue(c)));
    let mut residues = (0..tried).map(|k| field.reduce((k * field.prime as usize / tried) as f64));
    let zeros = |_| -> usize {
        points.iter_mut().zip(&mut residues).for_each(|(point, residue)| *point = residue);
        field.evaluate_batch(arch, &image, points).iter().filter(|&&value| value == 0.0).count()
    };
    let zeros = (0..BATCHES).map(zeros).sum::<usize>().saturating_sub(BY_CHANCE);
    zeros as f64 * f64::from(field.prime) / (tried * poly.degree().max(1)) as f64
}

/// The nonzero integer roots of a real square-free polynomial that are at most a few times its
/// degree, and a multiple of the polynomial without them.
pub fn split_integer_roots(
    poly: &ExactPoly,
    monitor: &Monitor,
) -> Result<(Vec<i64>, ExactPoly), Stop> {
    let candidates = candidates(poly, monitor)?;
    let points = Vec::from_iter(candidates.iter().map(|&k| Rational::from(k)));
    if !points.is_empty()
        && let Some(rest) = divide_out(poly, &points, monitor)?
    {
        return Ok((candidates, rest));
    }
    let (roots, points): (Vec<i64>, Vec<Rational>) = among_roots(poly, &points, monitor)?
        .into_iter()
        .map(|k| (candidates[k], points[k].clone()))
        .unzip();
    let rest = if roots.is_empty() { None } else { divide_out(poly, &points, monitor)? };
    Ok((roots, rest.unwrap_or_else(|| poly.clone())))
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
