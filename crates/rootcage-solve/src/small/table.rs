//! Where the kernels find their coefficients, and on which instructions they run.

use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rootcage_ball::lanes::{Lanes, WIDEST};
use rootcage_predicates::small::MAX_DEGREE;

/// The length of the kernels' arrays where the degree is not a constant.
pub(super) const ANY_LENGTH: usize = MAX_DEGREE + 1;

/// Coefficients in a flat slice of doubles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Table<'a> {
    pub(super) values: &'a [f64],
    /// From a coefficient to that of the next higher power.
    pub(super) step: isize,
    /// How far after a real part its imaginary part is, unless all are zero.
    pub(super) imaginary: Option<usize>,
    /// How far after a high part its low part is, unless all are zero.
    pub(super) low: Option<usize>,
}

impl Table<'_> {
    /// The place of the coefficient `power` steps from the one at `start`.
    #[inline(always)]
    pub(super) fn place(&self, start: usize, power: usize) -> usize {
        start.wrapping_add_signed(self.step.wrapping_mul(power as isize))
    }

    /// The high parts of the coefficient at `place`.
    #[inline(always)]
    pub(super) fn coefficient(&self, place: usize) -> Complex64 {
        let im = self.imaginary.map_or(0.0, |part| self.values[place + part]);
        Complex64::new(self.values[place], im)
    }

    /// Whether the polynomial whose constant term is at `start` has real coefficients.
    #[inline(always)]
    pub(super) fn is_real(&self, start: usize, degree: usize) -> bool {
        self.imaginary.is_none()
            || (0..=degree).all(|power| self.coefficient(self.place(start, power)).im == 0.0)
    }

    /// One part of one coefficient of each lane's polynomial.
    #[inline(always)]
    pub(super) fn gather<S: Simd>(
        &self,
        simd: S,
        starts: &[usize; WIDEST],
        power: usize,
        part: Option<usize>,
    ) -> Lanes<S> {
        let Some(part) = part else { return Lanes::splat(simd, 0.0) };
        let offset = self.place(part, power);
        Lanes::from_fn(simd, |lane| self.values[starts[lane].wrapping_add(offset)])
    }
}

/// Polynomials of one degree, at most [`MAX_DEGREE`], with no zero at either end.
#[derive(Clone, Copy)]
pub(super) struct Group<'a> {
    pub(super) table: Table<'a>,
    pub(super) degree: usize,
    /// The place of each constant term.
    pub(super) starts: &'a [usize],
    pub(super) width: Width,
}

/// The vectors to work on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Width {
    Native(Arch),
    /// Two or eight lanes in software, as on other processors.
    #[cfg(test)]
    Emulated(usize),
}

impl Default for Width {
    fn default() -> Width {
        Width::Native(Arch::new())
    }
}

/// Work on a [`Group`].
pub(super) trait Kernel {
    /// `N` is above `degree`. Implementations are `#[inline(always)]`.
    fn run<S: Simd, const N: usize>(self, simd: S, degree: usize);
}

struct Instance<K, const N: usize>(K, usize);

impl<K: Kernel, const N: usize> WithSimd for Instance<K, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.0.run::<S, N>(simd, if N == ANY_LENGTH { self.1 } else { N - 1 });
    }
}

impl Group<'_> {
    /// The lowest degrees get kernels of their own, where loops would cost as much as arithmetic.
    pub(super) fn run(&self, kernel: impl Kernel) {
        let degree = self.degree;
        match self.width {
            Width::Native(arch) => match degree {
                2 => arch.dispatch(Instance::<_, 3>(kernel, degree)),
                3 => arch.dispatch(Instance::<_, 4>(kernel, degree)),
                4 => arch.dispatch(Instance::<_, 5>(kernel, degree)),
                _ => arch.dispatch(Instance::<_, ANY_LENGTH>(kernel, degree)),
            },
            #[cfg(test)]
            Width::Emulated(2) => kernel.run::<_, ANY_LENGTH>(pulp::Scalar128b, degree),
            #[cfg(test)]
            Width::Emulated(_) => kernel.run::<_, ANY_LENGTH>(pulp::Scalar512b, degree),
        }
    }
}

/// The item for a lane. The last of `items` also fills any spare lanes.
#[inline(always)]
pub(super) fn in_lane<T>(items: &[T], lane: usize) -> &T {
    &items[lane.min(items.len() - 1)]
}
