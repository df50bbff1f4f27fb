//! [`TERMS`] FFTs side by side, in fixed point of two doubles, with a bound on their rounding.
//!
//! Take one of them, whose inputs' moduli sum to `S`. Its `top` is a power of two with `S <= 0.8 top`,
//! and its grid is `g = 4u top`, the spacing of doubles from `2 top` to `4 top`. Each real number is a
//! multiple of `g`, its high part, plus a small low part. Every value on the way is a sum of inputs
//! times roots of unity, so high parts stay below `top`, and their sums are exact. Adding `3 top`
//! rounds a product to the grid. So only low parts are ever rounded.

use std::sync::LazyLock;

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::parallel::*;
use rootcage_ball::{Mag, Monitor, Stop, UNIT_ROUNDOFF};

use super::TERMS;
use super::pair::{Pair, ROUNDING};
use crate::two_doubles::product;

/// Rows that fit the cache of one core, and are worth a task of their own.
pub(super) const ROWS_PER_TASK: usize = 256;
/// The error bound holds up to `2^MAX_LEVELS` rows.
pub(super) const MAX_LEVELS: usize = 24;

/// `exp(2πi / 2^(b + 2))`.
static GENERATORS: LazyLock<[Pair; MAX_LEVELS]> =
    LazyLock::new(|| std::array::from_fn(|b| Pair::polar(0.0, 1, 4 << b, 1).0));

/// One complex number of each FFT.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row {
    re: [f64; TERMS],
    im: [f64; TERMS],
    re_low: [f64; TERMS],
    im_low: [f64; TERMS],
}

impl Row {
    pub(super) const ZERO: Row =
        Row { re: [0.0; TERMS], im: [0.0; TERMS], re_low: [0.0; TERMS], im_low: [0.0; TERMS] };

    /// The high and the low part of one number.
    #[inline(always)]
    pub(super) fn parts(&self, l: usize) -> (Complex64, Complex64) {
        (Complex64::new(self.re[l], self.im[l]), Complex64::new(self.re_low[l], self.im_low[l]))
    }
}

/// `sum + a b`, where the high part of the sum is offset by `3 top`. The new high part differs from the
/// old by `kept`, exactly. The `rest` is at most `g/2`, and is rounded by `ug/2`. The low part is
/// rounded three times, and the product of the low parts is left out.
#[inline(always)]
fn add_product(sum: (f64, f64), a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    let high = a.0.mul_add(b.0, sum.0);
    let kept = high - sum.0;
    let rest = a.0.mul_add(b.0, -kept);
    (high, a.0.mul_add(b.1, a.1.mul_add(b.0, sum.1 + rest)))
}

/// `x^l` as high and low parts. A low part is at most `l u` times the high one. So each of the under 64
/// products behind a power errs by `(32^2 + 2 * 64) u^2`, and the power by under `2^-89` of itself.
#[inline(always)]
fn powers(x: f64) -> ([f64; TERMS], [f64; TERMS]) {
    let square = product((x, 0.0), (x, 0.0));
    let (cube, fourth) = (product(square, (x, 0.0)), product(square, square));
    let (mut high, mut low) = ([0.0; TERMS], [0.0; TERMS]);
    high[..4].copy_from_slice(&[1.0, x, square.0, cube.0]);
    low[..4].copy_from_slice(&[0.0, 0.0, square.1, cube.1]);
    for l in 4..TERMS {
        (high[l], low[l]) = product((high[l - 4], low[l - 4]), fourth);
    }
    (high, low)
}

/// The `3 top` of each FFT.
pub(super) struct Grid([f64; TERMS]);

impl Grid {
    /// For inputs whose moduli sum to at most these. The floor keeps underflow far below `ug`.
    pub(super) fn new(sums: &[f64; TERMS]) -> Grid {
        let top = |sum: f64| Mag::pow2(Mag::from_f64(1.25 * sum + 1e-60).exponent().min(2000) + 1);
        Grid(sums.map(|sum| 3.0 * top(sum).to_f64()))
    }

    /// Adds `weight x^l` to each number of a row, and leaves its low parts at most `g/2`.
    ///
    /// The low part is at most `g + 65u |weight x^l|` on the way. So each real part errs by `3.5ug`
    /// and the number by `5ug`, and by under `2^-88` of the term with the error of the power.
    #[inline(always)]
    pub(super) fn add_term(&self, row: &mut Row, weight: Pair, x: f64) {
        #[inline(always)]
        fn add(high: &mut f64, low: &mut f64, offset: f64, a: (f64, f64), b: (f64, f64)) {
            let sum = add_product((*high + offset, *low), a, b);
            // This carry is exact (Dekker).
            let carried = sum.0 + sum.1;
            (*high, *low) = (carried - offset, sum.1 - (carried - sum.0));
        }
        let (high, low) = powers(x);
        let (re, im) = ((weight.high.re, weight.low.re), (weight.high.im, weight.low.im));
        for l in 0..TERMS {
            add(&mut row.re[l], &mut row.re_low[l], self.0[l], re, (high[l], low[l]));
            add(&mut row.im[l], &mut row.im_low[l], self.0[l], im, (high[l], low[l]));
        }
    }

    /// Turns each `(a, b)` into `(a + ζb, a - ζb)`.
    ///
    /// Let the low parts have modulus at most `λ`. That of `ζb` is at most `λ + √2 g + u top`, so the
    /// new ones are at most `2λ + 2g`. Each real part errs by `ug` in the two rests, by `u (λ + 1.25g)`
    /// in each of six roundings, by `uλ` for what is left out, and by `u (2λ + 2g)` in the last sum.
    /// So the number errs by under `9 √2 u (λ + 2g) < 13u (λ + 2g)`.
    #[inline(always)]
    fn butterflies(&self, firsts: &mut [Row], seconds: &mut [Row], root: Pair) {
        let (x, y) = ((root.high.re, root.low.re), (root.high.im, root.low.im));
        for (a, b) in firsts.iter_mut().zip(seconds) {
            self.butterfly(a, b, x, y);
        }
    }

    #[inline(always)]
    fn butterfly(&self, a: &mut Row, b: &mut Row, x: (f64, f64), y: (f64, f64)) {
        for l in 0..TERMS {
            // Adding -0 changes nothing, so the compiler drops it.
            let (zero, re, im) =
                ((self.0[l], -0.0), (b.re[l], b.re_low[l]), (b.im[l], b.im_low[l]));
            let (s, s_low) = add_product(add_product(zero, x, re), (-y.0, -y.1), im);
            let (t, t_low) = add_product(add_product(zero, x, im), y, re);
            let (s, t) = (s - zero.0, t - zero.0);
            (a.re[l], b.re[l]) = (a.re[l] + s, a.re[l] - s);
            (a.im[l], b.im[l]) = (a.im[l] + t, a.im[l] - t);
            (a.re_low[l], b.re_low[l]) = (a.re_low[l] + s_low, a.re_low[l] - s_low);
            (a.im_low[l], b.im_low[l]) = (a.im_low[l] + t_low, a.im_low[l] - t_low);
        }
    }

    /// Takes the coefficients of a polynomial modulo `x^n - ζ^2`, where `ζ` is root number `node`, to
    /// its values. From node 0, row `i` becomes the value at [`Roots::of_row`].
    pub(super) fn transform(
        &self,
        arch: Arch,
        rows: &mut [Row],
        roots: &Roots,
        node: usize,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        if rows.len() <= ROWS_PER_TASK {
            vectorised(
                arch,
                #[inline(always)]
                || {
                    for level in 0..rows.len().ilog2() {
                        let half = rows.len() >> (level + 1);
                        for (k, part) in rows.chunks_exact_mut(2 * half).enumerate() {
                            let (firsts, seconds) = part.split_at_mut(half);
                            self.butterflies(firsts, seconds, roots.0[(node << level) + k]);
                        }
                    }
                },
            );
            return Ok(());
        }
        monitor.check()?;
        let (firsts, seconds) = rows.split_at_mut(rows.len() / 2);
        firsts.par_chunks_mut(ROWS_PER_TASK).zip(seconds.par_chunks_mut(ROWS_PER_TASK)).for_each(
            |(firsts, seconds)| {
                vectorised(
                    arch,
                    #[inline(always)]
                    || self.butterflies(firsts, seconds, roots.0[node]),
                )
            },
        );
        let (first, second) = join(
            || self.transform(arch, firsts, roots, 2 * node, monitor),
            || self.transform(arch, seconds, roots, 2 * node + 1, monitor),
        );
        first.and(second)
    }

    /// A bound on the error of each output of FFT `l`, for `terms` terms added into `rows` rows.
    ///
    /// An error reaches an output along one path, times roots of unity. The terms give `5ug` each, and
    /// `2^-88 top` together. After `s` levels `λ + 2g <= 3g 2^s`, and `rows / 2^(s + 1)` butterflies of
    /// the next level feed an output, so a level gives under `20 rows ug`. Its roots of unity give
    /// `2^-90 top`, since the numbers that they multiply hold each input at most once.
    pub(super) fn error(&self, l: usize, terms: usize, rows: usize) -> f64 {
        let levels = f64::from(rows.ilog2());
        let roundings = 5.0 * terms as f64 + 20.0 * rows as f64 * levels;
        let relative = (8192.0 + 2048.0 * levels) * ROUNDING;
        self.0[l] / 3.0 * (roundings * 4.0 * UNIT_ROUNDOFF * UNIT_ROUNDOFF + relative)
    }
}

/// Roots of unity: number `i` is `exp(πi f)`, where the fraction `f` has the bits of `i` reversed. Each
/// is a product of under 24 generators, and so errs by under `24 * 65 ROUNDING < 2^-90`.
pub(super) struct Roots(Vec<Pair>);

impl Roots {
    /// Those that an FFT of this length needs.
    pub(super) fn new(rows: usize) -> Roots {
        let mut roots = vec![Pair::ONE; rows.div_ceil(2)];
        vectorised(
            Arch::new(),
            #[inline(always)]
            || {
                for i in 1..roots.len() {
                    roots[i] = roots[i - (1 << i.ilog2())] * GENERATORS[i.ilog2() as usize];
                }
            },
        );
        Roots(roots)
    }

    /// `exp(2πi f)`, where the fraction `f` has the bits of `row` reversed.
    pub(super) fn of_row(&self, row: usize) -> Pair {
        if row.is_multiple_of(2) { self.0[row / 2] } else { -self.0[row / 2] }
    }
}
