//! SIMD doubles with operators, for the kernels of the rootcage crates. Not a stable interface.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;
use pulp::{Arch, Simd, bytemuck};

/// Arrays padded to a multiple of this fill whole vectors on every instruction set.
pub const WIDEST: usize = 8;

/// One vector of doubles.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd>(pub S, pub S::f64s);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Lanes(simd, simd.splat_f64s(value))
    }

    /// The whole vectors of a slice.
    #[inline(always)]
    pub fn over(simd: S, values: &[f64]) -> impl Iterator<Item = Self> {
        S::as_simd_f64s(values).0.iter().map(move |&vector| Lanes(simd, vector))
    }

    /// The real parts, imaginary parts and moduli of some points; the last fills any spare lanes.
    #[inline(always)]
    pub fn of_points(simd: S, points: &[Complex64]) -> [Self; 3] {
        let point = |lane: usize| -> Complex64 { points[lane.min(points.len() - 1)] };
        [
            Lanes::from_fn(simd, |lane| point(lane).re),
            Lanes::from_fn(simd, |lane| point(lane).im),
            Lanes::from_fn(simd, |lane| point(lane).norm_sqr().sqrt()),
        ]
    }

    #[inline(always)]
    fn from_fn(simd: S, value: impl Fn(usize) -> f64) -> Self {
        let mut vector = simd.splat_f64s(0.0);
        let slots: &mut [f64] = bytemuck::cast_slice_mut(std::slice::from_mut(&mut vector));
        for (lane, slot) in slots.iter_mut().enumerate() {
            *slot = value(lane);
        }
        Lanes(simd, vector)
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> f64 {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))[lane]
    }

    /// `self * factor + addend`, fused only where that is fast.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        Lanes(self.0, self.0.mul_add_e_f64s(self.1, factor.1, addend.1))
    }

    /// `minuend - self * factor`, fused only where that is fast.
    #[inline(always)]
    pub fn mul_sub_from(self, factor: Self, minuend: Self) -> Self {
        Lanes(self.0, self.0.negate_mul_add_e_f64s(self.1, factor.1, minuend.1))
    }

    /// The rounded product and its error, which is exact but for underflow. pulp fuses this
    /// multiply-add on every instruction set, in software if it must.
    #[inline(always)]
    pub fn two_product(self, factor: Self) -> (Self, Self) {
        let product = self * factor;
        (product, Lanes(self.0, self.0.mul_add_f64s(self.1, factor.1, (-product).1)))
    }

    /// The rounded sum and its exact error (Knuth).
    #[inline(always)]
    pub fn two_sum(self, other: Self) -> (Self, Self) {
        let sum = self + other;
        let share = sum - self;
        (sum, (self - (sum - share)) + (other - share))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Lanes(self.0, self.0.abs_f64s(self.1))
    }

    /// Instruction sets differ on NaN, so neither side may be one.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Lanes(self.0, self.0.min_f64s(self.1, other.1))
    }

    /// `then` where `self > bound`, and `otherwise` elsewhere, as for NaN.
    #[inline(always)]
    pub fn if_above(self, bound: Self, then: Self, otherwise: Self) -> Self {
        Lanes(
            self.0,
            self.0.select_f64s(self.0.greater_than_f64s(self.1, bound.1), then.1, otherwise.1),
        )
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.0.reduce_sum_f64s(self.1)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl<S: Simd> $name for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Lanes(self.0, self.0.$instruction(self.1, other.1))
            }
        }
    )*};
}

operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Lanes(self.0, self.0.neg_f64s(self.1))
    }
}

/// Runs an `#[inline(always)]` closure of plain loops with the instructions of `arch`.
///
/// The bound makes the closure's own body its `FnOnce` method. Passed straight to `dispatch`, it
/// would sit behind a shim that is compiled without those instructions.
#[inline(always)]
pub fn vectorised<T>(arch: Arch, work: impl FnOnce() -> T) -> T {
    arch.dispatch(work)
}
