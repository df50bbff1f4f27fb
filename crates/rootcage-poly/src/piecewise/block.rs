//! The series of chosen squares of a ring, an evenly spaced block of them at a time.

use pulp::Arch;
use rootcage_ball::lanes::vectorised;
use rootcage_ball::parallel::*;
use rootcage_ball::{Monitor, Stop, scale_by_power_of_two};

use super::TERMS;
use super::fft::{Grid, MAX_LEVELS, ROWS_PER_TASK, Roots, Row};
use super::model::Model;
use super::pair::{INVERSE_FACTORIALS, Pair, ROUNDING};
use super::ring::Ring;
use super::terms::{Term, Terms, between};
use super::window::Window;

/// Powers of a centre come from a table this long, times a power that is computed afresh.
const TABLE: usize = 64;
/// A block has at most this many rows, or a quarter of its ring. A row takes a kilobyte.
const LONG_BLOCK: usize = 1 << 17;
/// The costs of adding a term and of setting a block up, in levels of an FFT on one row.
const TERM_COST: usize = 3;
const BLOCK_COST: usize = 200;

/// Memory that one ring leaves for the next.
#[derive(Default)]
pub struct Workspace(Vec<Row>);

impl Terms {
    /// What `each` makes of the models of these squares of a ring, in an order that depends on nothing
    /// else. A ring that one term shows to have no root gives no models.
    ///
    /// One square costs a step for each term that matters on the ring. All cost `O(K log K)`.
    pub fn visit<T: Send>(
        &self,
        ring: &Ring,
        squares: &[u32],
        space: &mut Workspace,
        monitor: &Monitor,
        each: impl Fn(&Model, &mut Vec<T>) + Sync,
    ) -> Result<Vec<T>, Stop> {
        let window = Window::new(self, ring);
        if squares.is_empty() || window.is_root_free() {
            return Ok(Vec::new());
        }
        let (sums, length) = (window.sums(), block_length(&window, squares));
        let (grid, roots) = (Grid::new(&sums.moments), Roots::new(length));
        // Coefficient l errs by what its FFT and its weights do, over l!. A weight errs by 2^-88 of
        // itself. The last factor covers the rounding of this sum.
        let term_error = |l: usize| -> f64 {
            let error = grid.error(l, window.terms.len(), length);
            (error + 8192.0 * ROUNDING * sums.moments[l]) * INVERSE_FACTORIALS[l].high.re
        };
        let noise = (sums.unknown + (0..TERMS).map(term_error).sum::<f64>()) * 1.001;
        let turns = 2 * ring.squares;
        let stride = turns / length as u32;
        let mut sorted: Vec<u32> = squares.iter().map(|n| n % turns).collect();
        sorted.sort_by_key(|n| n & (stride - 1));
        let reversed =
            |k: usize| -> usize { (k.reverse_bits() >> 1) >> (usize::BITS - 1 - length.ilog2()) };
        space.0.resize(space.0.len().max(length), Row::ZERO);
        let (rows, mut found) = (&mut space.0[..length], Vec::new());
        for block in sorted.chunk_by(|a, b| (a ^ b) & (stride - 1) == 0) {
            let first = block[0] % stride;
            let powers = Powers::new(&window, first);
            fold(Arch::new(), &powers, &grid, rows, monitor)?;
            grid.transform(Arch::new(), rows, &roots, 0, monitor)?;
            let mut wanted = vec![false; length];
            block.iter().for_each(|n| wanted[reversed((n / stride) as usize)] = true);
            let task = |(task, rows): (usize, &[Row])| -> Result<Vec<T>, Stop> {
                monitor.check()?;
                let mut found: Vec<T> = Vec::new();
                for (row, k) in rows.iter().zip(task * ROWS_PER_TASK..).filter(|(_, k)| wanted[*k])
                {
                    let model = Model {
                        ring,
                        square: first + stride * reversed(k) as u32,
                        centre: (powers.centre, roots.of_row(k)),
                        row,
                        noise,
                        tail: sums.tail,
                    };
                    each(&model, &mut found);
                }
                Ok(found)
            };
            let parts: Result<Vec<Vec<T>>, Stop> =
                rows.par_chunks(ROWS_PER_TASK).enumerate().map(task).collect();
            found.extend(parts?.into_iter().flatten());
        }
        Ok(found)
    }
}

/// The rows of a block: as many as the spacing of the squares calls for, or one if that is less work.
fn block_length(window: &Window, squares: &[u32]) -> usize {
    let count = window.ring.squares;
    let spacing = squares.iter().fold(2 * count, |bits, n| bits | (n ^ squares[0]));
    let whole = (2 * count as usize) >> spacing.trailing_zeros();
    let length = whole.min(LONG_BLOCK.max(count as usize / 4)).min(1 << MAX_LEVELS);
    let fold = BLOCK_COST + TERM_COST * window.terms.len();
    let together = whole / length * (fold + length * length.ilog2() as usize);
    if together < squares.len() * fold { length } else { 1 }
}

/// The powers of the centre of one square.
struct Powers<'a> {
    window: &'a Window<'a>,
    square: u32,
    centre: (Pair, i64),
    table: [Pair; TABLE],
}

impl<'a> Powers<'a> {
    fn new(window: &'a Window, square: u32) -> Powers<'a> {
        let mut powers =
            Powers { window, square, centre: (Pair::ONE, 0), table: [Pair::ONE; TABLE] };
        powers.centre = powers.afresh(1);
        vectorised(
            Arch::new(),
            #[inline(always)]
            || {
                for k in 1..TABLE {
                    powers.table[k] = powers.table[k - 1] * powers.centre.0;
                }
            },
        );
        powers
    }

    fn afresh(&self, power: usize) -> (Pair, i64) {
        let ring = self.window.ring;
        Pair::polar(ring.log2_radius, self.square.into(), 2 * u64::from(ring.squares), power as u64)
    }

    /// Adds each term to the row of its power, modulo their number.
    ///
    /// The weight `a_j c^j / 2^scale` has at most 64 factors that err by `64 ROUNDING`, and 65 products.
    /// That is under `8192 ROUNDING = 2^-88` of it.
    #[inline(always)]
    fn add_terms(&self, terms: &[Term], grid: &Grid, rows: &mut [Row]) {
        for run in terms.chunk_by(|a, b| a.power / TABLE == b.power / TABLE) {
            let (anchor, exponent) = self.afresh(run[0].power / TABLE * TABLE);
            let mut weights = [Pair::ZERO; TABLE];
            for (weight, term) in weights.iter_mut().zip(run) {
                let k = term.power % TABLE;
                let shift = term.height + exponent + k as i64 * self.centre.1 - self.window.scale;
                *weight =
                    (anchor * self.table[k] * term.value).scaled(scale_by_power_of_two(1.0, shift));
            }
            for (&weight, term) in weights.iter().zip(run) {
                grid.add_term(
                    &mut rows[term.power & (rows.len() - 1)],
                    weight,
                    self.window.x(term),
                );
            }
        }
    }
}

/// Sets row `m` to the sums of `a_j c^j x_j^l / 2^scale` over the `j` that are `m` modulo the length.
fn fold(
    arch: Arch,
    powers: &Powers,
    grid: &Grid,
    rows: &mut [Row],
    monitor: &Monitor,
) -> Result<(), Stop> {
    let (length, terms) = (rows.len(), powers.window.terms);
    rows.par_chunks_mut(ROWS_PER_TASK).enumerate().try_for_each(|(task, rows)| {
        rows.fill(Row::ZERO);
        let mut add = |terms: &[Term]| -> Result<(), Stop> {
            vectorised(
                arch,
                #[inline(always)]
                || powers.add_terms(terms, grid, rows),
            );
            monitor.check()
        };
        if length <= ROWS_PER_TASK {
            return terms.chunks(1 << 16).try_for_each(add);
        }
        let (Some(first), Some(last)) = (terms.first(), terms.last()) else { return Ok(()) };
        (first.power / length..=last.power / length).try_for_each(|period| {
            let start = period * length + task * ROWS_PER_TASK;
            add(between(terms, start, start + ROWS_PER_TASK))
        })
    })
}
