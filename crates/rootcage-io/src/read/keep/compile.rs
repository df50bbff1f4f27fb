//! From a tree to a straight-line program.

use std::collections::HashMap;

use malachite::Rational;
use malachite::base::num::basic::traits::{NegativeOne, One};
use rootcage_poly::form::{Id, Program};

use super::survey::Survey;
use crate::limits::Limit;
use crate::read::error::{At, Parsed};
use crate::read::literal::{Complex, pay_for_exponents};
use crate::read::tree::{Basis, Node, Series, Tree};

/// The most steps of a program. A longer one is left to be multiplied out.
const MOST_STEPS: usize = 1 << 21;
/// A member of a basis, or a term of a secular equation, takes fewer steps than this.
const STEPS_FOR_A_TERM: usize = 20;

/// Where a method gives `None`, the tree is no polynomial with exact coefficients, or is too long.
pub(super) struct Compiler {
    pub program: Program,
    statements: Vec<Id>,
    /// The members of a basis at an argument, as far as they were needed.
    members: HashMap<(u8, Id), Vec<Id>>,
}

/// Leaves with `Ok(None)` where there is no value.
macro_rules! some {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}

impl Compiler {
    pub fn new(statements: usize) -> Compiler {
        let statements = vec![Program::ZERO; statements];
        Compiler { program: Program::default(), statements, members: HashMap::new() }
    }

    pub fn statements<'a>(
        &mut self,
        used: &[bool],
        survey: &mut Survey<'a, '_>,
    ) -> Parsed<'a, Option<()>> {
        for (k, statement) in survey.statements.iter().enumerate().filter(|(k, _)| used[*k]) {
            self.statements[k] = some!(self.value(&statement.tree, survey)?);
        }
        Ok(Some(()))
    }

    /// The value of a statement or a factor, which may be a step of a three-term recurrence.
    pub fn value<'a>(
        &mut self,
        tree: &Tree<'a>,
        survey: &mut Survey<'a, '_>,
    ) -> Parsed<'a, Option<Id>> {
        let mut earlier: Vec<usize> = Vec::new();
        tree.each_earlier(&mut |k| earlier.push(k));
        // The starts of a recurrence may be constants, but those that are made later are coefficients.
        earlier.sort_by_key(|&k| (self.program.degree(self.statements[k]), k));
        earlier.dedup();
        if let [.., previous, current] = earlier[..]
            && survey.varies(tree)
            && let Some(weights) = self.weights(tree, [current, previous], survey)?
        {
            let terms = [current, previous].map(|k| self.statements[k]);
            return Ok(Some(self.program.three_term(weights, terms)));
        }
        self.plain(tree, survey)
    }

    /// What `tree` multiplies two statements by, if it is the sum of those products.
    fn weights<'a>(
        &mut self,
        tree: &Tree<'a>,
        pair: [usize; 2],
        survey: &mut Survey<'a, '_>,
    ) -> Parsed<'a, Option<[Id; 2]>> {
        let has_pair = |tree: &&Tree| {
            let mut has = false;
            tree.each_earlier(&mut |k| has |= pair.contains(&k));
            has
        };
        Ok(Some(match &tree.node {
            Node::Earlier(k) if pair.contains(k) => {
                pair.map(|own| if own == *k { Program::ONE } else { Program::ZERO })
            }
            Node::Neg(inner) => {
                some!(self.weights(inner, pair, survey)?).map(|w| self.program.neg(w))
            }
            Node::Sum(terms) => {
                let mut sum = [Program::ZERO; 2];
                for term in terms {
                    let own = some!(self.weights(term, pair, survey)?);
                    sum = [0, 1].map(|j| self.program.add(sum[j], own[j]));
                }
                sum
            }
            Node::Product(factors) => {
                let (linear, others): (Vec<&Tree>, Vec<&Tree>) = factors.iter().partition(has_pair);
                let [linear] = linear[..] else { return Ok(None) };
                let mut weights = some!(self.weights(linear, pair, survey)?);
                for factor in others {
                    let factor = some!(self.plain(factor, survey)?);
                    weights = weights.map(|weight| self.program.mul(weight, factor));
                }
                weights
            }
            _ => return Ok(None),
        }))
    }

    fn plain<'a>(
        &mut self,
        tree: &Tree<'a>,
        survey: &mut Survey<'a, '_>,
    ) -> Parsed<'a, Option<Id>> {
        some!(self.has_room(0));
        Ok(Some(match &tree.node {
            _ if !survey.varies(tree) => self.program.constant(some!(survey.constant(tree)?)),
            Node::Variable => Program::X,
            Node::Earlier(k) => self.statements[*k],
            Node::Neg(inner) => {
                let inner = some!(self.plain(inner, survey)?);
                self.program.neg(inner)
            }
            Node::Sum(operands) | Node::Product(operands) => {
                let is_sum = matches!(tree.node, Node::Sum(_));
                let mut all = if is_sum { Program::ZERO } else { Program::ONE };
                for operand in operands {
                    let own = some!(self.plain(operand, survey)?);
                    all = if is_sum {
                        self.program.add(all, own)
                    } else {
                        self.program.mul(all, own)
                    };
                }
                all
            }
            Node::Power(operands) => {
                let base = some!(self.plain(&operands[0], survey)?);
                let count = some!(survey.count(&operands[1])?);
                super::check_degree(self.program.degree(base).max(1) as f64 * count as f64)
                    .at(tree.place)?;
                self.program.pow(base, count)
            }
            Node::Member(basis, index, argument) if *basis != Basis::Bernstein => {
                let argument = some!(self.plain(argument, survey)?);
                some!(self.has_room(*index as usize));
                self.member(*basis, *index as usize, argument)
            }
            Node::Series(series) => {
                let last = series.terms.last().map_or(0, |term| term.0);
                Limit::Degree.check(last as f64).at(tree.place)?;
                some!(self.has_room(if series.basis == Basis::Monomial {
                    series.terms.len()
                } else {
                    last
                }));
                pay_for_exponents(series.terms.iter().map(|term| &term.1), &mut survey.budget)
                    .at(tree.place)?;
                self.series(series)
            }
            Node::Secular(numbers) => {
                some!(self.has_room(numbers.len() / 2));
                pay_for_exponents(numbers.iter(), &mut survey.budget).at(tree.place)?;
                self.secular(numbers)
            }
            _ => return Ok(None),
        }))
    }

    fn has_room(&self, terms: usize) -> Option<()> {
        (self.program.steps().saturating_add(terms.saturating_mul(STEPS_FOR_A_TERM)) <= MOST_STEPS)
            .then_some(())
    }

    fn number(&mut self, [re, im]: &Complex) -> Id {
        self.program.constant((re.to_rational(), im.to_rational()))
    }

    /// `slope t + offset`.
    fn linear(&mut self, slope: Rational, t: Id, offset: Rational) -> Id {
        let [slope, offset] = [slope, offset].map(|value| self.program.real(value));
        let product = self.program.mul(slope, t);
        self.program.add(product, offset)
    }

    /// By `d B_(k+1) = (a t + b) B_k - c B_(k-1)`, from `B_0 = 1`.
    fn member(&mut self, basis: Basis, index: usize, t: Id) -> Id {
        if basis == Basis::Monomial {
            return self.program.pow(t, index as u64);
        }
        let mut members = self.members.remove(&(basis as u8, t)).unwrap_or(vec![Program::ONE]);
        for k in members.len() as i64 - 1..index as i64 {
            let [a, b, c, d] = match basis {
                Basis::Chebyshev => [1 + k.min(1), 0, 1, 1],
                Basis::ChebyshevU => [2, 0, 1, 1],
                Basis::Legendre => [2 * k + 1, 0, k, k + 1],
                Basis::Hermite => [2, 0, 2 * k, 1],
                Basis::HermiteE => [1, 0, k, 1],
                Basis::Laguerre => [-1, 2 * k + 1, k, k + 1],
                Basis::Monomial | Basis::Bernstein => unreachable!("these have no recurrence"),
            };
            let [a, b, c] = [a, b, -c].map(|value| Rational::from_signeds(value, d));
            let weights = [self.linear(a, t, b), self.program.real(c)];
            let previous = if k == 0 { Program::ZERO } else { members[k as usize - 1] };
            members.push(self.program.three_term(weights, [members[k as usize], previous]));
        }
        self.members.entry((basis as u8, t)).or_insert(members)[index]
    }

    fn series(&mut self, Series { basis, domain, terms }: &Series) -> Id {
        let [start, end] = basis.interval();
        let [lo, hi] = domain.clone().unwrap_or(basis.interval());
        let slope: Rational = (end - &start) / (hi - &lo);
        let t = self.linear(slope.clone(), Program::X, start - lo * slope);
        if *basis == Basis::Bernstein {
            return self.bernstein(terms, t);
        }
        terms.iter().fold(Program::ZERO, |sum, (k, number)| {
            let (member, number) = (self.member(*basis, *k, t), self.number(number));
            let term = self.program.mul(number, member);
            self.program.add(sum, term)
        })
    }

    /// Horner's rule in `1 - t`, beside `binomial(n, k) t^k`.
    fn bernstein(&mut self, terms: &[(usize, Complex)], t: Id) -> Id {
        let (last, mut terms) = (terms.last().map_or(0, |term| term.0), terms.iter().peekable());
        let rest = self.linear(Rational::NEGATIVE_ONE, t, Rational::ONE);
        let (mut sum, mut weight) = (Program::ZERO, Program::ONE);
        for k in 0..=last {
            sum = self.program.mul(sum, rest);
            if let Some((_, number)) = terms.next_if(|term| term.0 == k) {
                let number = self.number(number);
                let term = self.program.mul(number, weight);
                sum = self.program.add(sum, term);
            }
            let ratio = self.program.real(Rational::from_unsigneds(last - k, k + 1));
            let step = self.program.mul(ratio, t);
            weight = self.program.mul(weight, step);
        }
        sum
    }

    /// The numerator of `1 - sum a / (x - b)`, beside its denominator.
    fn secular(&mut self, numbers: &[Complex]) -> Id {
        let (mut above, mut below) = (Program::ONE, Program::ONE);
        for pair in numbers.as_chunks::<2>().0 {
            let [a, b] = pair
                .each_ref()
                .map(|[re, im]| self.program.constant((-re.to_rational(), -im.to_rational())));
            let gap = self.program.add(Program::X, b);
            let terms = [self.program.mul(above, gap), self.program.mul(a, below)];
            (above, below) = (self.program.add(terms[0], terms[1]), self.program.mul(below, gap));
        }
        above
    }
}
