//! Straight-line programs: each step adds or multiplies earlier ones.

use std::collections::HashMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::num::basic::traits::{NegativeOne, One, Zero};
use malachite::base::num::logic::traits::SignificantBits;

/// A real and an imaginary part.
pub type Gaussian = (Rational, Rational);

/// The value of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub(super) usize);

#[derive(Clone, Debug)]
pub(super) enum Op {
    Variable,
    Constant(Box<Gaussian>),
    Add(Id, Id),
    Mul(Id, Id),
    Reciprocal(Id),
    /// One polynomial in two ways: without division, and with less growth of balls.
    Either(Id, Id),
}

/// The powers that a value can have run from `low` to `degree`, in steps of `stride`.
#[derive(Clone, Copy, Default)]
struct Powers {
    low: u64,
    degree: u64,
    stride: u64,
}

/// Constants are multiplied together ahead of time while they have at most this many bits.
const FOLDED_BITS: u64 = 1024;

/// A program under construction.
pub struct Program {
    pub(super) ops: Vec<Op>,
    powers: Vec<Powers>,
    raised: HashMap<(Id, u64), Id>,
    /// The quotient of two neighbours in a three-term recurrence.
    quotients: HashMap<(Id, Id), Id>,
}

impl Default for Program {
    fn default() -> Program {
        let whole = |value: Rational| Op::Constant((value, Rational::ZERO).into());
        let constant = Powers::default();
        Program {
            ops: vec![Op::Variable, whole(Rational::ZERO), whole(Rational::ONE)],
            powers: vec![Powers { low: 1, degree: 1, stride: 0 }, constant, constant],
            raised: HashMap::new(),
            quotients: HashMap::new(),
        }
    }
}

impl Program {
    /// The variable.
    pub const X: Id = Id(0);
    /// The constant 0.
    pub const ZERO: Id = Id(1);
    /// The constant 1.
    pub const ONE: Id = Id(2);

    /// The number of steps so far.
    pub fn steps(&self) -> usize {
        self.ops.len()
    }

    /// The degree of a value, if no leading term cancels.
    pub fn degree(&self, value: Id) -> u64 {
        self.powers[value.0].degree
    }

    /// A number that divides the differences of all powers in a value.
    pub fn stride(&self, value: Id) -> u64 {
        self.powers[value.0].stride
    }

    fn push(&mut self, op: Op, powers: Powers) -> Id {
        self.ops.push(op);
        self.powers.push(powers);
        Id(self.ops.len() - 1)
    }

    /// A constant.
    pub fn constant(&mut self, value: Gaussian) -> Id {
        match &value {
            (re, im) if *im == 0u32 && *re == 0u32 => Program::ZERO,
            (re, im) if *im == 0u32 && *re == 1u32 => Program::ONE,
            _ => self.push(Op::Constant(value.into()), Powers::default()),
        }
    }

    /// A real constant.
    pub fn real(&mut self, value: Rational) -> Id {
        self.constant((value, Rational::ZERO))
    }

    fn short_real(&self, value: Id) -> Option<&Rational> {
        let Op::Constant(parts) = &self.ops[value.0] else { return None };
        (parts.1 == 0u32 && parts.0.significant_bits() <= FOLDED_BITS).then_some(&parts.0)
    }

    /// The sum.
    pub fn add(&mut self, a: Id, b: Id) -> Id {
        if a == Program::ZERO || b == Program::ZERO {
            return if a == Program::ZERO { b } else { a };
        }
        let (p, q) = (self.powers[a.0], self.powers[b.0]);
        let stride = p.stride.gcd(q.stride).gcd(p.low.abs_diff(q.low));
        let powers = Powers { low: p.low.min(q.low), degree: p.degree.max(q.degree), stride };
        self.push(Op::Add(a, b), powers)
    }

    /// The negation.
    pub fn neg(&mut self, a: Id) -> Id {
        let factor = self.real(Rational::NEGATIVE_ONE);
        self.mul(factor, a)
    }

    /// The product.
    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        let (a, b) = if self.short_real(b).is_some() { (b, a) } else { (a, b) };
        if a == Program::ZERO || b == Program::ZERO {
            return Program::ZERO;
        } else if a == Program::ONE || b == Program::ONE {
            return if a == Program::ONE { b } else { a };
        }
        let (inner, rest) =
            if let Op::Mul(c, y) = self.ops[b.0] { (c, y) } else { (b, Program::ONE) };
        if let (Some(first), Some(second)) = (self.short_real(a), self.short_real(inner)) {
            let folded = self.real(first * second);
            return self.mul(folded, rest);
        }
        let (p, q) = (self.powers[a.0], self.powers[b.0]);
        let powers = Powers {
            low: p.low.saturating_add(q.low),
            degree: p.degree.saturating_add(q.degree),
            stride: p.stride.gcd(q.stride),
        };
        self.push(Op::Mul(a, b), powers)
    }

    /// A power. Those of one base share their squares.
    pub fn pow(&mut self, base: Id, exponent: u64) -> Id {
        if exponent < 2 {
            return if exponent == 0 { Program::ONE } else { base };
        } else if let Some(&known) = self.raised.get(&(base, exponent)) {
            return known;
        }
        let first = if exponent.is_multiple_of(2) { exponent / 2 } else { exponent - 1 };
        let (a, b) = (self.pow(base, first), self.pow(base, exponent - first));
        let power = self.mul(a, b);
        self.raised.insert((base, exponent), power);
        power
    }

    /// Only what is a polynomial again may be built on it, since its powers are not followed.
    pub(super) fn reciprocal(&mut self, a: Id) -> Id {
        self.push(Op::Reciprocal(a), Powers::default())
    }

    /// `a current + c previous`, as a step of a three-term recurrence.
    ///
    /// Balls grow as `|a| r + |c| r'` does, which is exponentially where the values only oscillate.
    /// The quotient of neighbours is `a + c / quotient`: one disc maps to one disc, and nothing is lost.
    pub fn three_term(&mut self, [a, c]: [Id; 2], [current, previous]: [Id; 2]) -> Id {
        let terms = [self.mul(a, current), self.mul(c, previous)];
        let plain = self.add(terms[0], terms[1]);
        if terms.contains(&Program::ZERO) {
            return plain;
        }
        let inverse = match self.quotients.get(&(current, previous)) {
            Some(&quotient) => self.reciprocal(quotient),
            None => {
                let below = self.reciprocal(current);
                self.mul(previous, below)
            }
        };
        let share = self.mul(c, inverse);
        let quotient = self.add(a, share);
        let steady = self.mul(quotient, current);
        let next = self.push(Op::Either(plain, steady), self.powers[plain.0]);
        self.quotients.insert((next, current), quotient);
        next
    }
}
