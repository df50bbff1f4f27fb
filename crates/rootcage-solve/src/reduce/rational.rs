//! Rational roots, from intervals that are narrow enough to show them.

use malachite::base::num::arithmetic::traits::DivMod;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};
use rootcage_ball::{Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_poly::algebra::among_roots;
use rootcage_predicates::RealRoot;

use crate::tuning::{FRACTION_BITS, MOST_FRACTION_BITS};

/// The bits that show a root as a fraction, if most roots are: the numerators multiply to the
/// constant coefficient, and the denominators to the leading one.
pub(crate) fn telling_bits(poly: &ExactPoly) -> u64 {
    let each = bits_of_ends(poly).iter().sum::<u64>() / poly.degree() as u64;
    if each > MOST_FRACTION_BITS {
        FRACTION_BITS
    } else {
        (each + each / 4 + 16).max(FRACTION_BITS)
    }
}

fn bits_of_ends(poly: &ExactPoly) -> [u64; 2] {
    [poly.support().next().unwrap_or(0), poly.degree()]
        .map(|k| poly.numerator(k)[0].significant_bits())
}

/// Makes exact each root that is the simplest fraction in its interval.
pub(crate) fn make_exact(
    poly: &ExactPoly,
    roots: &mut [RealRoot],
    monitor: &Monitor,
) -> Result<(), Stop> {
    let longest = bits_of_ends(poly);
    let guess = |(k, root): (usize, &RealRoot)| Some((k, simplest_inside(root, longest)?));
    let (places, guesses): (Vec<usize>, Vec<Rational>) =
        roots.iter().enumerate().filter_map(guess).unzip();
    for k in among_roots(poly, &guesses, monitor)? {
        let root = &mut roots[places[k]];
        (root.lo, root.hi) = (guesses[k].clone(), guesses[k].clone());
    }
    Ok(())
}

/// The simplest fraction strictly inside an interval on one side of 0, by the continued fraction that
/// its ends share. `None` once the numerator or the denominator has more bits than `longest`.
fn simplest_inside(root: &RealRoot, longest: [u64; 2]) -> Option<Rational> {
    let is_negative = root.lo < 0u32;
    if root.lo == root.hi || is_negative && root.hi > 0u32 {
        return None;
    }
    let (near, far) = if is_negative { (&root.hi, &root.lo) } else { (&root.lo, &root.hi) };
    let [mut near, mut far] = [near, far].map(|end| end.to_numerator_and_denominator());
    let [mut before, mut last] = [(Natural::ZERO, Natural::ONE), (Natural::ONE, Natural::ZERO)];
    loop {
        let (mut whole, rest) = near.0.div_mod(&near.1);
        let far_rest = far.0 - &whole * &far.1;
        let is_last = far_rest > far.1;
        whole += Natural::from(u8::from(is_last));
        before = (&whole * &last.0 + before.0, &whole * &last.1 + before.1);
        std::mem::swap(&mut before, &mut last);
        let bits = [&last.0, &last.1].map(|part| part.significant_bits());
        if bits[0] > longest[0]
            || bits[1] > longest[1]
            || bits[0] + bits[1] > 4 * MOST_FRACTION_BITS
        {
            return None;
        }
        if is_last {
            return Some(Rational::from_sign_and_naturals(!is_negative, last.0, last.1));
        }
        (near, far) = ((far.1, far_rest), (near.1, rest));
    }
}

#[cfg(test)]
mod tests {
    use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

    use super::*;

    #[test]
    fn the_simplest_fraction_is_strictly_inside() {
        let ends = Vec::from_iter((0..60).map(|k| Rational::from_signeds(k % 13, 1 + k % 7)));
        for (lo, hi) in
            ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))).filter(|(a, b)| a < b)
        {
            for (lo, hi) in [(lo.clone(), hi.clone()), (-hi, -lo)] {
                let simplest = Rational::simplest_rational_in_open_interval(&lo, &hi);
                let root = RealRoot { lo, hi, multiplicity: 1 };
                assert_eq!(simplest_inside(&root, [64, 64]), Some(simplest), "{root:?}");
            }
        }
    }
}
