//! SIMD doubles with operators, for the kernels of the rootcage crates. Not a stable interface.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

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
    pub fn from_fn(simd: S, value: impl Fn(usize) -> f64) -> Self {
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

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.0.reduce_sum_f64s(self.1)
    }

    /// `value` in every lane, on the instruction set of `self`.
    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        Lanes::splat(self.0, value)
    }

    /// Instruction sets differ on NaN: the result is then either side.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Lanes(self.0, self.0.max_f64s(self.1, other.1))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Lanes(self.0, self.0.sqrt_f64s(self.1))
    }

    /// Where `self < other`, which is nowhere that either is NaN.
    #[inline(always)]
    pub fn below(self, other: Self) -> Mask<S> {
        Mask(self.0, self.0.less_than_f64s(self.1, other.1))
    }

    /// The modulus rounded down to a power of two; zero for a subnormal, and infinite for NaN.
    #[inline(always)]
    pub fn power_of_two(self) -> Self {
        Lanes(self.0, self.0.and_f64s(self.1, self.0.splat_f64s(f64::INFINITY)))
    }

    /// The binary logarithm of a positive normal number, to within 0.09. That of zero is -1023.
    #[inline(always)]
    pub fn rough_log2(self) -> Self {
        // The upper half of a double's bits is its biased logarithm, with 20 bits after the point.
        let placed = self.map_bits(|bits| bits >> 32 | LOG_HOLDER.to_bits());
        placed - self.constant(LOG_HOLDER + 1023.0)
    }

    /// The inverse of [`Lanes::rough_log2`], between -1022 and 1023.
    #[inline(always)]
    pub fn rough_exp2(self) -> Self {
        (self + self.constant(LOG_HOLDER + 1023.0)).map_bits(|bits| bits << 32)
    }

    #[inline(always)]
    fn map_bits(mut self, change: impl Fn(u64) -> u64) -> Self {
        for bits in bytemuck::cast_slice_mut::<_, u64>(std::slice::from_mut(&mut self.1)) {
            *bits = change(*bits);
        }
        self
    }
}

/// 2^32, whose last place is 2^-20.
const LOG_HOLDER: f64 = 4_294_967_296.0;

/// A truth value in each lane.
#[derive(Clone, Copy)]
pub struct Mask<S: Simd>(S, S::m64s);

impl<S: Simd> Mask<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: bool) -> Self {
        Lanes::splat(simd, 0.0).below(Lanes::splat(simd, f64::from(value)))
    }

    /// `then` in the lanes that are true, and `otherwise` in the others.
    #[inline(always)]
    pub fn select(self, then: Lanes<S>, otherwise: Lanes<S>) -> Lanes<S> {
        Lanes(self.0, self.0.select_f64s(self.1, then.1, otherwise.1))
    }

    /// Bit `k` is the value of lane `k`.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        let signs = self.select(Lanes::splat(self.0, -0.0), Lanes::splat(self.0, 0.0));
        let mut bits: u32 = 0;
        for lane in 0..S::F64_LANES {
            bits |= u32::from(signs.lane(lane).is_sign_negative()) << lane;
        }
        bits
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self.bits() != 0
    }
}

impl<S: Simd> BitAnd for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Mask(self.0, self.0.and_m64s(self.1, other.1))
    }
}

impl<S: Simd> BitOr for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Mask(self.0, self.0.or_m64s(self.1, other.1))
    }
}

impl<S: Simd> Not for Mask<S> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Mask(self.0, self.0.not_m64s(self.1))
    }
}

/// A complex number in each lane.
#[derive(Clone, Copy)]
pub struct ComplexLanes<S: Simd> {
    pub re: Lanes<S>,
    pub im: Lanes<S>,
}

impl<S: Simd> ComplexLanes<S> {
    #[inline(always)]
    pub fn splat(simd: S, z: Complex64) -> Self {
        ComplexLanes { re: Lanes::splat(simd, z.re), im: Lanes::splat(simd, z.im) }
    }

    /// The numbers at the start of these real and imaginary parts.
    #[inline(always)]
    pub fn load(simd: S, re: &[f64], im: &[f64]) -> Self {
        let (re, im) = (S::as_simd_f64s(re).0[0], S::as_simd_f64s(im).0[0]);
        ComplexLanes { re: Lanes(simd, re), im: Lanes(simd, im) }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        ComplexLanes { re: Lanes::splat(simd, 0.0), im: Lanes::splat(simd, 0.0) }
    }

    #[inline(always)]
    pub fn lane(self, lane: usize) -> Complex64 {
        Complex64::new(self.re.lane(lane), self.im.lane(lane))
    }

    /// `self * factor + addend`. Each term passes through at most three roundings.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        ComplexLanes {
            re: self.im.mul_sub_from(factor.im, self.re.mul_add(factor.re, addend.re)),
            im: self.im.mul_add(factor.re, self.re.mul_add(factor.im, addend.im)),
        }
    }

    #[inline(always)]
    pub fn scale(self, factor: Lanes<S>) -> Self {
        ComplexLanes { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> Lanes<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }

    #[inline(always)]
    pub fn l1_norm(self) -> Lanes<S> {
        self.re.abs() + self.im.abs()
    }

    /// Zero in all but the first `count` lanes.
    #[inline(always)]
    pub fn first(self, count: usize) -> Self {
        const INDICES: [f64; WIDEST] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        if count >= S::F64_LANES {
            return self;
        }
        let simd = self.re.0;
        let (count, zero) = (Lanes::splat(simd, count as f64), Lanes::splat(simd, 0.0));
        let indices = Lanes(simd, S::as_simd_f64s(&INDICES).0[0]);
        let is_kept = indices.below(count);
        ComplexLanes { re: is_kept.select(self.re, zero), im: is_kept.select(self.im, zero) }
    }

    /// `self * factor + addend`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: Lanes<S>, addend: Self) -> Self {
        ComplexLanes {
            re: self.re.mul_add(factor, addend.re),
            im: self.im.mul_add(factor, addend.im),
        }
    }

    /// `self` times the conjugate of `other`.
    #[inline(always)]
    pub fn mul_conj(self, other: Self) -> Self {
        ComplexLanes {
            re: self.re.mul_add(other.re, self.im * other.im),
            im: self.re.mul_sub_from(other.im, self.im * other.re),
        }
    }

    #[inline(always)]
    pub fn sum(self) -> Complex64 {
        Complex64::new(self.re.sum(), self.im.sum())
    }

    /// `1 / self`, to four roundings if the squared modulus and its inverse are normal numbers.
    #[inline(always)]
    pub fn recip(self) -> Self {
        let inverse = self.re.constant(1.0) / self.norm_sqr();
        ComplexLanes { re: self.re * inverse, im: -self.im * inverse }
    }
}

impl<S: Simd> Add for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        ComplexLanes { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for ComplexLanes<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        ComplexLanes { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Mul for ComplexLanes<S> {
    type Output = Self;
    /// Off by less than `3u` of its modulus, but for underflow.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        ComplexLanes {
            re: self.im.mul_sub_from(other.im, self.re * other.re),
            im: self.im.mul_add(other.re, self.re * other.im),
        }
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
