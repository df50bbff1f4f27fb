//! A polynomial as it was written. Every syntax is read to a tree, which [`expand`](super::expand)
//! multiplies out.

use std::fmt;

use malachite::Rational;

use super::error::excerpt;
use super::literal::Complex;

/// A node, and the slice of the input that it stands for or starts at.
#[derive(Clone, Debug)]
pub(super) struct Tree<'a> {
    pub place: &'a str,
    pub node: Node<'a>,
}

#[derive(Clone, Debug)]
pub(super) enum Node<'a> {
    /// The number that the place spells. A long sum has millions, so its value is not kept here.
    Decimal,
    Integer(i64),
    Variable,
    I,
    Pi,
    Neg(Box<Tree<'a>>),
    Reciprocal(Box<Tree<'a>>),
    Sum(Box<[Tree<'a>]>),
    Product(Box<[Tree<'a>]>),
    /// A base and an exponent.
    Power(Box<[Tree<'a>; 2]>),
    Call(Function, Box<Tree<'a>>),
    /// A series in the variable.
    Series(Box<Series>),
    /// The member of a basis with this index, at an argument: `T_3(2x - 1)`.
    Member(Basis, u32, Box<Tree<'a>>),
    /// The numerator of `1 - sum a / (x - b)`, from `a, b, a, b, …`.
    Secular(Box<[Complex]>),
    /// Statements, each of which uses only earlier ones, and a result. It is never inside a tree.
    Program(Box<(Vec<Statement<'a>>, Tree<'a>)>),
    /// The value of the statement with this number.
    Earlier(usize),
}

/// A defined name, such as `u` or `p[3]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term<'a> {
    pub name: &'a str,
    pub index: Option<i64>,
}

impl fmt::Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&excerpt(self.name))?;
        self.index.map_or(Ok(()), |index| write!(f, "[{index}]"))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Statement<'a> {
    pub term: Term<'a>,
    pub tree: Tree<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Sqrt,
    Exp,
    Ln,
    Cos,
    Sin,
}

impl<'a> Node<'a> {
    pub fn at(self, place: &'a str) -> Tree<'a> {
        Tree { place, node: self }
    }
}

impl<'a> Tree<'a> {
    pub fn operands(&self) -> &[Tree<'a>] {
        match &self.node {
            Node::Neg(inner)
            | Node::Reciprocal(inner)
            | Node::Call(_, inner)
            | Node::Member(_, _, inner) => std::slice::from_ref(inner),
            Node::Sum(all) | Node::Product(all) => all,
            Node::Power(both) => &both[..],
            _ => &[],
        }
    }

    /// Visits the number of each statement that it uses.
    pub fn each_earlier(&self, visit: &mut impl FnMut(usize)) {
        match self.node {
            Node::Earlier(k) => visit(k),
            _ => self.operands().iter().for_each(|operand| operand.each_earlier(visit)),
        }
    }

    /// Gives each statement that it uses a new number.
    pub fn renumber(&mut self, number: &impl Fn(usize) -> usize) {
        match &mut self.node {
            Node::Earlier(k) => *k = number(*k),
            Node::Neg(inner)
            | Node::Reciprocal(inner)
            | Node::Call(_, inner)
            | Node::Member(_, _, inner) => inner.renumber(number),
            Node::Sum(all) | Node::Product(all) => all.iter_mut().for_each(|x| x.renumber(number)),
            Node::Power(both) => both.iter_mut().for_each(|x| x.renumber(number)),
            _ => {}
        }
    }

    pub fn neg(self, place: &'a str) -> Tree<'a> {
        Node::Neg(self.into()).at(place)
    }

    pub fn minus(self, other: Tree<'a>, place: &'a str) -> Tree<'a> {
        Node::Sum([self, other.neg(place)].into()).at(place)
    }

    pub fn times(self, other: Tree<'a>, place: &'a str) -> Tree<'a> {
        Node::Product([self, other].into()).at(place)
    }

    pub fn plus_i_times(self, im: Tree<'a>, place: &'a str) -> Tree<'a> {
        Node::Sum([self, im.times(Node::I.at(place), place)].into()).at(place)
    }

    pub fn over(self, other: Tree<'a>, place: &'a str) -> Tree<'a> {
        self.times(Node::Reciprocal(other.into()).at(place), place)
    }

    pub fn pow(self, exponent: Tree<'a>, place: &'a str) -> Tree<'a> {
        Node::Power([self, exponent].into()).at(place)
    }
}

/// The polynomials that a list of coefficients multiplies, normalised as in `numpy.polynomial`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The powers of the variable.
    #[default]
    Monomial,
    /// Chebyshev's polynomials of the first kind.
    Chebyshev,
    /// Chebyshev's polynomials of the second kind.
    ChebyshevU,
    /// Legendre's polynomials.
    Legendre,
    /// The physicists' Hermite polynomials.
    Hermite,
    /// The probabilists' Hermite polynomials.
    HermiteE,
    /// Laguerre's polynomials.
    Laguerre,
    /// Bernstein's polynomials, of one degree less than the length of the list.
    Bernstein,
}

impl Basis {
    /// Every basis with its name, as flags and JSON spell it.
    pub const NAMED: &[(&str, Basis)] = &[
        ("monomial", Basis::Monomial),
        ("chebyshev", Basis::Chebyshev),
        ("chebyshev-u", Basis::ChebyshevU),
        ("legendre", Basis::Legendre),
        ("hermite", Basis::Hermite),
        ("hermite-e", Basis::HermiteE),
        ("laguerre", Basis::Laguerre),
        ("bernstein", Basis::Bernstein),
    ];

    pub(super) fn name(self) -> &'static str {
        Basis::NAMED.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }

    /// The interval that a domain is mapped to.
    pub(super) fn interval(self) -> Interval {
        [if self == Basis::Bernstein { 0 } else { -1 }, 1].map(Rational::from)
    }
}

/// Two ends, which differ.
pub(super) type Interval = [Rational; 2];

/// `sum c_k B_k(t)`, where `t` runs over the basis's interval as the variable runs over the domain.
#[derive(Clone, Debug)]
pub(super) struct Series {
    pub basis: Basis,
    /// `None` is the basis's own interval.
    pub domain: Option<Interval>,
    /// The pairs `k, c_k` by rising `k`. The last `k` is the degree of a Bernstein basis.
    pub terms: Vec<(usize, Complex)>,
}

impl Series {
    pub fn at(self, place: &str) -> Tree<'_> {
        Node::Series(self.into()).at(place)
    }
}
