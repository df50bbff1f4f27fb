//! The steps that one value of a program needs, on few registers, in any arithmetic.

use rootcage_ball::ComplexBall;

use super::program::{Gaussian, Id, Op, Program};

/// What a program needs of its numbers.
pub(super) trait Arithmetic {
    type Value: Clone;
    /// Entry `index` of [`Code::constants`].
    fn constant(&self, index: usize) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn reciprocal(&self, a: &Self::Value) -> Self::Value;
}

#[derive(Clone, Copy)]
enum Step {
    Constant(u32),
    Add(u32, u32),
    Mul(u32, u32),
    Reciprocal(u32),
}

/// Register 0 holds the variable throughout.
pub(super) struct Code {
    /// Each with the register that it writes.
    steps: Vec<(Step, u32)>,
    pub constants: Vec<Gaussian>,
    registers: usize,
    result: usize,
}

impl Code {
    /// `steady` takes the ways that keep balls narrow. They divide, so may fail at single points.
    pub fn new(program: &Program, result: Id, steady: bool) -> Code {
        let ops = &program.ops[..=result.0];
        let chosen = |mut id: Id| -> usize {
            while let Op::Either(plain, other) = ops[id.0] {
                id = if steady { other } else { plain };
            }
            id.0
        };
        let operands = |k: usize| -> [Option<usize>; 2] {
            match ops[k] {
                Op::Add(a, b) | Op::Mul(a, b) => {
                    let (a, b) = (chosen(a), chosen(b));
                    [Some(a), (a != b).then_some(b)]
                }
                Op::Reciprocal(a) => [Some(chosen(a)), None],
                _ => [None; 2],
            }
        };
        let mut last_use: Vec<Option<usize>> = vec![None; ops.len()];
        last_use[chosen(result)] = Some(usize::MAX);
        for k in (1..ops.len()).rev() {
            if last_use[k].is_some() {
                operands(k).into_iter().flatten().for_each(|j| _ = last_use[j].get_or_insert(k));
            }
        }
        let mut code = Code { steps: Vec::new(), constants: Vec::new(), registers: 1, result: 0 };
        let (mut places, mut free): (Vec<u32>, Vec<u32>) = (vec![0; ops.len()], Vec::new());
        for k in (1..ops.len()).filter(|&k| last_use[k].is_some()) {
            let place = |id: &Id| places[chosen(*id)];
            let step = match &ops[k] {
                Op::Constant(value) => {
                    code.constants.push((**value).clone());
                    Step::Constant(code.constants.len() as u32 - 1)
                }
                Op::Add(a, b) => Step::Add(place(a), place(b)),
                Op::Mul(a, b) => Step::Mul(place(a), place(b)),
                Op::Reciprocal(a) => Step::Reciprocal(place(a)),
                Op::Variable | Op::Either(..) => continue,
            };
            let ended = operands(k).into_iter().flatten();
            free.extend(ended.filter(|&j| j > 0 && last_use[j] == Some(k)).map(|j| places[j]));
            places[k] = free.pop().unwrap_or(code.registers as u32);
            code.registers = code.registers.max(places[k] as usize + 1);
            code.steps.push((step, places[k]));
        }
        Code { result: places[chosen(result)] as usize, ..code }
    }

    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    pub fn constants_to(&self, precision: u64) -> Vec<ComplexBall> {
        let ball = |(re, im): &Gaussian| ComplexBall::from_rationals(re, im, precision);
        self.constants.iter().map(ball).collect()
    }

    /// The results for `N` values of the variable. They take each step together, which hides the
    /// cost of choosing it and the latency of its instructions.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "it indexes the inner arrays")]
    pub fn run<A: Arithmetic, const N: usize>(
        &self,
        numbers: &A,
        x: [A::Value; N],
    ) -> [A::Value; N] {
        let mut registers: Vec<[A::Value; N]> = vec![x; self.registers];
        for &(step, out) in &self.steps {
            let out = out as usize;
            match step {
                Step::Constant(index) => registers[out].fill(numbers.constant(index as usize)),
                Step::Add(a, b) => {
                    for j in 0..N {
                        registers[out][j] =
                            numbers.add(&registers[a as usize][j], &registers[b as usize][j]);
                    }
                }
                Step::Mul(a, b) => {
                    for j in 0..N {
                        registers[out][j] =
                            numbers.mul(&registers[a as usize][j], &registers[b as usize][j]);
                    }
                }
                Step::Reciprocal(a) => {
                    for j in 0..N {
                        registers[out][j] = numbers.reciprocal(&registers[a as usize][j]);
                    }
                }
            }
        }
        registers.swap_remove(self.result)
    }
}
