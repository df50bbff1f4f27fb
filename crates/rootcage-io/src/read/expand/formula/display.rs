//! A formula as text that reads back the same.

use std::fmt;

use super::{Formula, Node};
use crate::read::expand::print;
use crate::read::tree::Function;

/// The formula as an expression in `x`, with its exact parts multiplied out.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a sum has spaces outside brackets.
        let bracketed = |formula: &Formula, marks: &[char]| {
            let (text, mut depth) = (formula.to_string(), 0);
            let is_loose = text.chars().any(|c| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                depth == 0 && marks.contains(&c)
            });
            if is_loose { format!("({text})") } else { text }
        };
        let factor = |formula: &Formula| bracketed(formula, &[' ', '-']);
        let atom = |formula: &Formula| bracketed(formula, &[' ', '-', '*', '/', '^']);
        match &self.node {
            Node::Exact(poly) => f.write_str(&print::exact(poly, self.shape.low)),
            Node::Pi => f.write_str("pi"),
            Node::Neg(inner) => write!(f, "-{}", factor(inner)),
            Node::Sum(terms) => f.write_str(&print::sum(terms.iter().map(Formula::to_string))),
            Node::Product(factors) => {
                let factors: Vec<String> =
                    factors.iter().map(factor).filter(|f| f != "1").collect();
                f.write_str(&factors.join("*"))
            }
            Node::Power(base, exponent) => write!(f, "{}^{exponent}", atom(base)),
            Node::Reciprocal(inner) => write!(f, "1/{}", atom(inner)),
            Node::Lowered(inner) => {
                write!(f, "{}/x^{}", factor(inner), inner.shape.low - self.shape.low)
            }
            Node::Call(Function::Sqrt, inner) => write!(f, "sqrt({inner})"),
            Node::Call(Function::Exp, inner) => write!(f, "exp({inner})"),
            Node::Call(Function::Ln, inner) => write!(f, "ln({inner})"),
            Node::Call(Function::Cos, inner) => write!(f, "cos({inner})"),
            Node::Call(Function::Sin, inner) => write!(f, "sin({inner})"),
        }
    }
}
