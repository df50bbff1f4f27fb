//! Keeps a [`Tree`] as a [`Form`], where multiplying it out would make its roots harder to find.

mod compile;
mod numbers;
mod survey;
mod text;

use std::sync::Arc;

use rootcage_poly::form::{
    Chebyshev, Factor, Form, Guide, Legendre, Program, Secular, Shared, Valued,
};

use super::error::{At, Parsed};
use super::expand::{self, Scope};
use super::tree::{Basis, Node, Series, Statement, Tree};
use super::{Coefficients, Reading, Warning, literal};
use crate::budget::Budget;
use crate::limits::{FORM_DEGREE, Limit};
use compile::Compiler;
use survey::Survey;

/// From this many sums multiplied together, the coefficients cancel by more than doubles can bear.
const LEAST_TANGLE: f64 = 64.0;
/// With more steps than this for each of those sums, the values are dearer than the coefficients.
const STEPS_FOR_A_SUM: f64 = 64.0;
/// Each factor that is known by its values costs a pass over the whole program.
const MOST_VALUED: usize = 256;

/// A polynomial that was read, and kept in its own form if that is the faster way to its roots.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    #[doc(hidden)]
    pub held: Held,
    /// What was skipped or assumed, for the user to see.
    pub warnings: Vec<Warning>,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Held {
    Coefficients(Coefficients),
    /// With its text, which prints it where exact coefficients cannot.
    Form(Arc<Form>, Option<Arc<str>>),
}

impl From<Reading> for Written {
    fn from(Reading { coefficients, warnings }: Reading) -> Written {
        Written { held: Held::Coefficients(coefficients), warnings }
    }
}

fn shared(coefficients: Coefficients) -> Shared {
    match coefficients {
        Coefficients::Exact(exact) => Arc::new(exact),
        Coefficients::Inexact(formula) => Arc::new(formula),
    }
}

/// The factors of a form.
#[derive(Default)]
struct Kept {
    factors: Vec<(Factor, usize)>,
    constants: Vec<Shared>,
}

impl Kept {
    fn into_form(self, multiply_out: impl Fn() -> Option<Shared> + Send + Sync + 'static) -> Form {
        Form::new(self.factors, &self.constants, multiply_out)
    }

    fn include(&mut self, factors: Vec<(Factor, usize)>, power: f64) {
        let raised = |(factor, own): (Factor, usize)| (factor, own.saturating_mul(power as usize));
        self.factors.extend(factors.into_iter().map(raised));
    }
}

fn check_degree(degree: f64) -> Result<(), Limit> {
    if degree <= FORM_DEGREE as f64 { Ok(()) } else { Err(Limit::Degree) }
}

/// `None` if the tree is to be multiplied out. `bytes` is the length of its text.
fn keep<'a>(tree: &Tree<'a>, bytes: usize) -> Parsed<'a, Option<Kept>> {
    let (statements, result): (&[Statement], &Tree) = match &tree.node {
        Node::Program(program) => (&program.0, &program.1),
        _ => (&[], tree),
    };
    let mut survey = Survey::new(statements, Budget::new(bytes))?;
    let whole = survey.measure(result)?;
    if whole.tangle < LEAST_TANGLE && !(whole.is_inexact && whole.tangle >= 2.0) {
        return Ok(None);
    }
    let (mut plain, mut tangled) = (Vec::new(), Vec::new());
    let mut repeats = false;
    for (factor, power) in survey.factors(result)? {
        let tangle = survey.measure(factor)?.tangle;
        repeats |= tangle > 0.0 && power > 1.0;
        if tangle < LEAST_TANGLE { &mut plain } else { &mut tangled }.push((factor, power, tangle));
    }
    // Inexact coefficients could never show a multiple root, however short they are.
    if whole.tangle < LEAST_TANGLE && !repeats || tangled.len() > MOST_VALUED {
        return Ok(None);
    }
    let (mut kept, mut compiler) = (Kept::default(), Compiler::new(statements.len()));
    let used = survey.used_by(tangled.iter().map(|factor| factor.0));
    if compiler.statements(&used, &mut survey)?.is_none() {
        return Ok(None);
    }
    for (factor, power, tangle) in tangled {
        let factors = match chebyshev(factor, &mut survey.budget).at(factor.place)? {
            Some(factors) => Some(factors),
            None => by_values(factor, tangle, &mut compiler, &mut survey)?,
        };
        let Some(factors) = factors.filter(|factors| !factors.is_empty()) else { return Ok(None) };
        kept.include(factors, power);
    }
    let used = survey.used_by(plain.iter().map(|factor| factor.0));
    let Survey { scope, budget, .. } = &mut survey;
    Scope::extend(scope, statements, |k| used[k], budget)?;
    for (factor, power, _) in plain {
        let Some(oracle) = expand::polynomial(factor.clone(), scope, budget)?.map(shared) else {
            return Ok(None);
        };
        match oracle.degree() {
            _ if oracle.exact().is_some_and(|exact| exact.is_zero()) => return Ok(None),
            0 => kept.constants.push(oracle),
            _ => kept.include(vec![(Factor::Plain(oracle), 1)], power),
        }
    }
    let degrees = kept.factors.iter().map(|(factor, power)| factor.degree() as f64 * *power as f64);
    check_degree(degrees.sum()).at(tree.place)?;
    Ok((!kept.factors.is_empty()).then_some(kept))
}

/// The factors of a Chebyshev series, or of one of its members in the variable itself.
fn chebyshev(tree: &Tree, budget: &mut Budget) -> Result<Option<Vec<(Factor, usize)>>, Limit> {
    let is_chebyshev = |basis: Basis| matches!(basis, Basis::Chebyshev | Basis::ChebyshevU);
    let Series { basis, domain, terms } = match &tree.node {
        Node::Series(series) if is_chebyshev(series.basis) => (**series).clone(),
        &Node::Member(basis, index, ref argument)
            if is_chebyshev(basis) && matches!(argument.node, Node::Variable) =>
        {
            Series { basis, domain: None, terms: vec![(index as usize, literal::ONE)] }
        }
        _ => return Ok(None),
    };
    let (series, domain) =
        (literal::polynomial(terms, budget)?, domain.unwrap_or(basis.interval()));
    Ok(Some(Chebyshev::factors(&series, basis == Basis::ChebyshevU, &domain)))
}

fn guide(tree: &Tree) -> Option<Guide> {
    let exact = |[re, im]: &literal::Complex| (re.to_rational(), im.to_rational());
    let (terms, domain) = match &tree.node {
        Node::Secular(numbers) => {
            return Secular::new(numbers.iter().map(exact)).map(Guide::Secular);
        }
        Node::Series(series) if series.basis == Basis::Legendre => {
            (series.terms.iter().map(|(n, c)| (*n, exact(c))).collect(), series.domain.clone())
        }
        Node::Member(Basis::Legendre, n, argument) if matches!(argument.node, Node::Variable) => {
            (vec![(*n as usize, exact(&literal::ONE))], None)
        }
        _ => return None,
    };
    Legendre::new(terms, domain.unwrap_or(Basis::Legendre.interval())).map(Guide::Legendre)
}

fn by_values<'a>(
    tree: &Tree<'a>,
    tangle: f64,
    compiler: &mut Compiler,
    survey: &mut Survey<'a, '_>,
) -> Parsed<'a, Option<Vec<(Factor, usize)>>> {
    /// A polynomial in `x^k` is multiplied out unless its tangle squared is this many times its degree.
    const STRIDE_ODDS: f64 = 16.0;
    let Some(value) = compiler.value(tree, survey)? else { return Ok(None) };
    let program: &mut Program = &mut compiler.program;
    let degree = program.degree(value) as f64;
    check_degree(degree).at(tree.place)?;
    if program.stride(value) > 1 && tangle * tangle < STRIDE_ODDS * degree {
        return Ok(None);
    }
    let valued = Valued::of_program(program, value);
    let Some((mut valued, zeros)) =
        valued.filter(|(own, _)| own.steps() as f64 <= STEPS_FOR_A_SUM * tangle)
    else {
        return Ok(None);
    };
    valued.guide = guide(tree);
    let x = Factor::Plain(Arc::new(rootcage_poly::ExactPoly::from_integers([0, 1])));
    Ok(Some(
        [(Factor::Valued(valued.into()), 1)]
            .into_iter()
            .chain((zeros > 0).then_some((x, zeros)))
            .collect(),
    ))
}
