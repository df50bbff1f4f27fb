//! A polynomial that is known by its values: those of a program, or of a user's closure.

use malachite::Rational;
use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::parallel::*;
use rootcage_ball::{ComplexBall, ComplexDyadic, Mag, Monitor, Stop, WideComplex};

use super::closure::{self, Closure};
use super::code::Code;
use super::guide::Guide;
use super::lanes::{self, CHUNK, PAIR_BITS, Packed};
use super::program::{Id, Program};
use super::taylor::{self, Series};
use crate::eval::Evaluate;
use crate::{BallPoly, Oracle};

/// The precision of a first evaluation in balls.
const FIRST_BITS: u64 = 128;
/// What a further evaluation has beyond the bits that the last one lacked.
const SPARE_BITS: u64 = 24;
/// A ball that is still too wide after this many evaluations is given as it is.
const ATTEMPTS: usize = 8;
/// A step in SIMD costs this many times less than a step in balls.
const LANE_GAIN: f64 = 100.0;
/// For each value, a round of the iteration costs about this many steps in balls.
const ROUND_STEPS: f64 = 30.0;

struct Compiled {
    plain: Code,
    steady: Code,
    /// The constants of the plain and of the steady code.
    packed: [Vec<Packed>; 2],
}

enum Source {
    Program(Box<Compiled>),
    Closure(Box<Closure>),
}

/// As an [`Oracle`] it has an evaluator, and no coefficients.
pub struct Valued {
    source: Source,
    degree: usize,
    leading: ComplexBall,
    is_real: bool,
    pub(super) root_bound: Mag,
    /// A faster way to its roots or its values.
    pub guide: Option<Guide>,
    /// The degree of the exact polynomial that would be multiplied out in its place, or infinity.
    pub(super) rival_degree: f64,
}

impl Valued {
    /// A value of a program without its roots at 0, and their number. `None` if balls cannot tell
    /// that number or the degree, or if no other root is left.
    pub fn of_program(program: &mut Program, value: Id) -> Option<(Valued, usize)> {
        let whole = Code::new(program, value, false);
        let (top, leading) = taylor::first_term(&whole, -1)?;
        let is_real = whole.constants.iter().all(|(_, im)| *im == 0u32);
        // Cauchy's bound.
        let root_bound = Mag::ONE + taylor::norm(&whole) / leading.mag_down();
        let compile = |program: &Program, value: Id, plain: Code| -> Compiled {
            let steady = Code::new(program, value, true);
            Compiled { packed: [lanes::pack(&plain), lanes::pack(&steady)], plain, steady }
        };
        let mut compiled = compile(program, value, whole);
        let zeros = match compiled.values([&ComplexDyadic::ZERO].into_iter())[0].may_be_zero() {
            true => taylor::first_term(&compiled.plain, 1)?.0 as usize,
            false => 0,
        };
        if zeros > 0 {
            let inverse = program.reciprocal(Program::X);
            let divisor = program.pow(inverse, zeros as u64);
            let rest = program.mul(value, divisor);
            compiled = compile(program, rest, Code::new(program, rest, false));
        }
        let degree = (-top as usize).checked_sub(zeros).filter(|&degree| degree > 0)?;
        let valued = Valued {
            source: Source::Program(compiled.into()),
            degree,
            rival_degree: degree as f64,
            is_real,
            root_bound,
            leading,
            guide: None,
        };
        Some((valued, zeros))
    }

    /// `None` if the values do not show a polynomial of this degree, which must be positive.
    pub fn of_closure(degree: usize, is_real: bool, values: Box<Closure>) -> Option<Valued> {
        let (leading, root_bound) = closure::outline(degree, &*values)?;
        let (source, rival_degree) = (Source::Closure(values), f64::INFINITY);
        Some(Valued { source, degree, leading, is_real, root_bound, guide: None, rival_degree })
    }

    /// Whether its coefficients are Gaussian rationals, and 0 is no root.
    pub fn is_exact(&self) -> bool {
        matches!(self.source, Source::Program(_))
    }

    /// The steps of one evaluation, if it is a program.
    pub fn steps(&self) -> usize {
        if let Source::Program(compiled) = &self.source { compiled.plain.steps() } else { 0 }
    }

    /// A ball around the value at a real point, of a moderate precision. It is often exact.
    pub fn at(&self, point: &Rational) -> ComplexBall {
        const BITS: u64 = 1024;
        let point = ComplexBall::from_rationals(point, &Rational::from(0), BITS);
        match &self.source {
            Source::Program(compiled) => {
                coefficient(&compiled.plain, &compiled.plain.constants_to(BITS), point, 0, BITS)
            }
            Source::Closure(values) => values(&point, BITS).0,
        }
    }
}

impl Compiled {
    fn values<'a>(
        &self,
        points: impl Iterator<Item = &'a ComplexDyadic> + Clone,
    ) -> Vec<ComplexBall> {
        let mut balls = lanes::values(Arch::new(), &self.steady, &self.packed[1], points.clone());
        if balls.iter().any(|ball| !ball.rad.is_finite()) {
            let plain = lanes::values(Arch::new(), &self.plain, &self.packed[0], points);
            let lost = balls.iter_mut().zip(plain).filter(|(ball, _)| !ball.rad.is_finite());
            lost.for_each(|(ball, other)| *ball = other);
        }
        balls
    }
}

fn coefficient(
    code: &Code,
    constants: &[ComplexBall],
    point: ComplexBall,
    order: usize,
    bits: u64,
) -> ComplexBall {
    let x = Series { order: 0, terms: vec![point, ComplexBall::ONE] };
    taylor::expand(code, constants, x, order + 1, bits).terms.swap_remove(order)
}

impl Oracle for Valued {
    fn degree(&self) -> usize {
        self.degree
    }

    fn approximate(&self, _precision: u64) -> BallPoly {
        BallPoly::unknown(self.degree)
    }

    fn is_real(&self) -> bool {
        self.is_real
    }

    fn evaluator(&self) -> Option<Box<dyn Evaluate + '_>> {
        // About half of what the coefficients would cost if they are ill-conditioned.
        let degree = self.rival_degree;
        let steps_left = 20_000.0 + degree * degree * (100.0 + degree / 2.0) / 1000.0;
        Some(Box::new(Evaluation { valued: self, steps_left, constants: (0, Default::default()) }))
    }
}

struct Evaluation<'a> {
    valued: &'a Valued,
    /// The steps in balls after which a program had better be multiplied out.
    steps_left: f64,
    /// A precision, and the constants of the plain and of the steady code to that.
    constants: (u64, [Vec<ComplexBall>; 2]),
}

impl Evaluation<'_> {
    fn pay(&mut self, evaluations: f64) -> Result<(), Stop> {
        self.steps_left -= evaluations * self.valued.steps() as f64;
        if self.steps_left < 0.0 { Err(Stop::PrecisionLimit) } else { Ok(()) }
    }

    /// The Taylor coefficient at each point, worked out with the bits beside it.
    fn in_balls(
        &mut self,
        order: usize,
        points: &[(&ComplexDyadic, u64)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        self.pay((points.len() * (order + 1) * (order + 2) / 2) as f64)?;
        let most = monitor.use_precision(points.iter().map(|point| point.1).max().unwrap_or(0))?;
        if let Source::Program(compiled) = &self.valued.source
            && most > self.constants.0
        {
            self.constants =
                (most, [&compiled.plain, &compiled.steady].map(|code| code.constants_to(most)));
        }
        let [plain, steady] = &self.constants.1;
        let one = |&(point, bits): &(&ComplexDyadic, u64)| -> Result<ComplexBall, Stop> {
            monitor.check()?;
            let point = ComplexBall::from(point.clone());
            Ok(match (&self.valued.source, order) {
                (Source::Program(compiled), _) => {
                    let ball = coefficient(&compiled.steady, steady, point.clone(), order, bits);
                    match ball.rad.is_finite() {
                        true => ball,
                        false => coefficient(&compiled.plain, plain, point, order, bits),
                    }
                }
                (Source::Closure(values), 0) => values(&point, bits).0,
                (Source::Closure(values), 1) => values(&point, bits).1,
                (Source::Closure(values), _) => {
                    monitor.use_precision(closure::working_bits(order, bits))?;
                    let Valued { degree, leading, root_bound, .. } = self.valued;
                    let outline = (*degree, leading.mag(), *root_bound);
                    closure::taylor_coefficient(&**values, outline, (&point.mid, order), bits)
                }
            })
        };
        points.par_iter().map(one).collect()
    }
}

/// The precision to try after `bits` gave `ball`.
fn more_bits(bits: u64, ball: &ComplexBall, tolerance: Mag) -> u64 {
    let lacking = (ball.rad / tolerance).log2();
    // A ball that is wider than its centre may have been raised to any power.
    let most = if ball.may_be_zero() { 8.0 * bits as f64 } else { f64::INFINITY };
    bits + if lacking.is_finite() { lacking.min(most) as u64 + SPARE_BITS } else { bits / 2 }
}

impl Evaluate for Evaluation<'_> {
    fn degree(&self) -> usize {
        self.valued.degree
    }

    fn leading(&self) -> ComplexBall {
        self.valued.leading.clone()
    }

    fn sample(
        &mut self,
        order: usize,
        requests: &[(&ComplexDyadic, Mag)],
        monitor: &Monitor,
    ) -> Result<Vec<ComplexBall>, Stop> {
        let mut balls = vec![ComplexBall::UNKNOWN; requests.len()];
        let mut open: Vec<(usize, u64)> = (0..requests.len()).map(|k| (k, FIRST_BITS)).collect();
        let is_wide =
            |ball: &ComplexBall, k: usize| !ball.rad.is_finite() || ball.rad > requests[k].1;
        if let (Source::Program(compiled), 0) = (&self.valued.source, order) {
            self.steps_left -= requests.len() as f64 * ROUND_STEPS;
            monitor.use_precision(PAIR_BITS)?;
            let mut try_lanes =
                |values: &(dyn Fn(&[&ComplexDyadic]) -> Vec<ComplexBall> + Sync)| {
                    let points = Vec::from_iter(open.iter().map(|&(k, _)| requests[k].0));
                    let chunks =
                        points.par_chunks(CHUNK).map(|z| monitor.check().map(|()| values(z)));
                    let mut fresh = chunks.collect::<Result<Vec<_>, Stop>>()?.into_iter().flatten();
                    open.retain_mut(|(k, bits)| {
                        balls[*k] = fresh.next().expect("each point has a ball");
                        *bits = more_bits(PAIR_BITS, &balls[*k], requests[*k].1);
                        is_wide(&balls[*k], *k)
                    });
                    Ok::<usize, Stop>(open.len())
                };
            let left = match &self.valued.guide {
                Some(Guide::Secular(secular)) if secular.degree() == self.degree() => {
                    try_lanes(&|points| secular.values(Arch::new(), points))?
                }
                _ => requests.len(),
            };
            self.pay(left as f64 / LANE_GAIN)?;
            try_lanes(&|points| compiled.values(points.iter().copied()))?;
        }
        for _ in 0..ATTEMPTS {
            // Differences past the limit are no reason to stop: the iteration may do without them.
            if order > 1 && !self.valued.is_exact() {
                let limit = monitor.precision_limit();
                open.retain(|&(_, bits)| closure::working_bits(order, bits) <= limit);
            }
            if open.is_empty() {
                break;
            }
            let points = Vec::from_iter(open.iter().map(|&(k, bits)| (requests[k].0, bits)));
            for (&(k, _), ball) in open.iter().zip(self.in_balls(order, &points, monitor)?) {
                balls[k] = ball;
            }
            open.retain_mut(|(k, bits)| {
                *bits = more_bits(*bits, &balls[*k], requests[*k].1);
                is_wide(&balls[*k], *k)
            });
        }
        Ok(balls)
    }

    fn slope_size(&mut self, point: &ComplexDyadic, monitor: &Monitor) -> Result<Mag, Stop> {
        let (mut slope, mut bits) = (ComplexBall::UNKNOWN, FIRST_BITS);
        for _ in 0..ATTEMPTS {
            slope = self.in_balls(1, &[(point, bits)], monitor)?.remove(0);
            if slope.rad.mul_pow2(2) <= slope.mid.mag() {
                break;
            }
            bits *= 2;
        }
        Ok(if slope.is_zero() || !slope.rad.is_finite() { Mag::ONE } else { slope.mag() })
    }

    fn ratios(
        &self,
        points: &[Complex64],
        monitor: &Monitor,
    ) -> Result<Option<Vec<Complex64>>, Stop> {
        if let Some(Guide::Secular(secular)) = &self.valued.guide
            && !points.is_empty()
        {
            return secular.ratios(secular.degree() - self.degree(), points, monitor).map(Some);
        }
        let of_closure = |values: &Closure, point: Complex64| -> Option<Complex64> {
            monitor.check().ok()?;
            let (value, slope) = values(&ComplexDyadic::from_complex64(point)?.into(), 64);
            let [value, slope] = [value, slope].map(|ball| WideComplex::from_dyadic(&ball.mid));
            Some((slope / value).to_complex64_scaled(0))
        };
        let chunk = |points: &[Complex64]| -> Result<Vec<Complex64>, Stop> {
            monitor.check()?;
            Ok(match &self.valued.source {
                Source::Program(compiled) => {
                    lanes::ratios(Arch::new(), &compiled.plain, &compiled.packed[0], points)
                }
                Source::Closure(values) => {
                    let ratio = |&z: &Complex64| of_closure(values, z).unwrap_or(f64::NAN.into());
                    points.iter().map(ratio).collect()
                }
            })
        };
        let chunks: Result<Vec<_>, Stop> = points.par_chunks(CHUNK).map(chunk).collect();
        Ok(Some(chunks?.concat()))
    }
}
