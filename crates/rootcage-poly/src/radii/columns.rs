//! One coefficient of a root squaring, digit by digit.

use rootcage_ball::Mag;

use super::sums::Plan;
use super::terms::{BITS, Terms, carry, place_of};
use crate::eval::digits::wide;

/// The products of digits, each at most `2^(2 BITS)`, that a column takes between carries. Twice
/// as many, less one, fit an `i128`, so a column can be doubled before its last product.
const CAPACITY: usize = 1024;
/// The most digits of a factor. Longer ones multiply faster as integers.
pub(super) const LONGEST: usize = CAPACITY / 2;
/// Columns above the highest product, for its carries.
const HEADROOM: usize = 2;

/// The sums of products of digits at each place, highest first, for each plane of the factors.
pub(super) struct Columns<'a> {
    factors: &'a Terms,
    planes: [Vec<i128>; 3],
}

impl<'a> Columns<'a> {
    pub(super) fn new(factors: &'a Terms) -> Columns<'a> {
        Columns { factors, planes: Default::default() }
    }

    /// Appends the sum of `(-1)^k a_k a_(2j-k)` to `sums`.
    pub(super) fn sum(&mut self, j: usize, plan: &Plan, sums: &mut Terms) {
        let Columns { factors, planes } = self;
        let (terms, frame) = (&factors.list, 2 * factors.list[j].frame);
        // A first digit is at most twice the polygon, and frames are concave to within a bit.
        let highest = place_of(frame + 4);
        let products = (2 * plan.reach + 1) * (factors.stride + 1);
        let lowest = place_of(frame + i128::from(plan.unit - i64::from(products.ilog2()))) - 1;
        let count = ((highest + 1 - lowest).max(1) as usize).min(factors.stride);
        for columns in planes.iter_mut() {
            columns.clear();
            columns.resize(HEADROOM + count, 0);
        }
        let (mut load, mut is_cut): (usize, bool) = (0, false);
        for i in (0..=plan.reach).rev() {
            if load + count > CAPACITY {
                planes[..factors.planes].iter_mut().for_each(|columns| carry(columns));
                load = 0;
            }
            if i == 0 {
                // Each pair but the square comes in both orders.
                planes.iter_mut().flatten().for_each(|column| *column *= 2);
            }
            let (a, b) = (&terms[j - i], &terms[j + i]);
            if a.length == 0 || b.length == 0 {
                continue;
            }
            let skipped = (highest - a.top - b.top).min(count as i128) as usize;
            let used = (count - skipped).min(a.length + b.length - 1);
            is_cut |= used < a.length + b.length - 1;
            load += used;
            for (plane, columns) in planes[..factors.planes].iter_mut().enumerate() {
                let rows = [factors.row(j - i, plane), factors.row(j + i, plane)];
                add_product(&mut columns[HEADROOM + skipped..][..used], rows, (j - i) % 2 == 1);
            }
        }
        let [re, im, mixed] = planes;
        if factors.planes > 1 {
            [&mut *re, &mut *im, &mut *mixed].into_iter().for_each(|columns| carry(columns));
            for ((re, im), mixed) in re.iter_mut().zip(im.iter_mut()).zip(mixed) {
                (*re, *im) = (*re - *im, *mixed - *re - *im);
            }
        }
        // A column of a product has at most `stride` terms of modulus at most 2^(2 BITS - 1), so
        // all that are left out sum to under `stride + 1` units of the last column but one.
        let last_but_one = ((highest + 2 - count as i128) * i128::from(BITS) - frame) as i64;
        let cut = if is_cut { Mag::new(products as f64, last_but_one) } else { Mag::ZERO };
        sums.push_columns([re, im], highest + HEADROOM as i128, plan.rad + cut, frame);
    }
}

/// Adds or subtracts the leading columns of a product.
#[inline]
fn add_product(columns: &mut [i128], rows: [&[i64]; 2], negate: bool) {
    // A constant length lets the compiler unroll both loops.
    macro_rules! by_length {
        ($($length:literal)*) => {
            match columns.len() {
                $($length => triangle(&mut columns[..$length], rows, negate),)*
                _ => triangle(columns, rows, negate),
            }
        };
    }
    by_length!(1 2 3 4 5 6 7 8 9 10 11 12)
}

#[inline(always)]
fn triangle(columns: &mut [i128], [a, b]: [&[i64]; 2], negate: bool) {
    let (a, b) = (&a[..columns.len()], &b[..columns.len()]);
    let signed = |sum: i128| if negate { -sum } else { sum };
    // Two columns at a time share their loads.
    let (pairs, last) = columns.as_chunks_mut::<2>();
    for (pair, [even, odd]) in pairs.iter_mut().enumerate() {
        let c = 2 * pair;
        let (mut first, mut second, mut next) = (0, wide(a[c + 1], b[0]), b[c + 1]);
        for (&x, &y) in a[..=c].iter().zip(b[..=c].iter().rev()) {
            (first, second, next) = (first + wide(x, y), second + wide(x, next), y);
        }
        (*even, *odd) = (*even + signed(first), *odd + signed(second));
    }
    if let [column] = last {
        *column += signed(a.iter().zip(b.iter().rev()).map(|(&x, &y)| wide(x, y)).sum());
    }
}
