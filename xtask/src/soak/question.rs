//! What is asked of each polynomial.

use std::fmt;

use malachite::Rational;
use malachite::base::num::basic::traits::One;
use rootcage::{
    Algorithm, Coefficients, Control, Error, ExactPoly, Polynomial, RealAlgorithm, RealOptions,
    Region, Report, RootsOptions,
};

use super::case::{Case, Kind, Point, Root, distinct};
use crate::dice::Dice;

#[derive(Clone, Copy)]
pub enum Accuracy {
    Digits(u64),
    /// A radius of at most `2^-bits`.
    Bits(i64),
}

/// The points within `reach` of `centre`: a disc, a square or an interval.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub centre: &'a Point,
    pub reach: &'a Rational,
}

impl Place<'_> {
    pub fn ends(&self) -> [Rational; 2] {
        [&self.centre.0 - self.reach, &self.centre.0 + self.reach]
    }
}

pub enum Question<'a> {
    Roots {
        method: (&'static str, Algorithm),
        accuracy: Accuracy,
        square: Option<Place<'a>>,
    },
    Real {
        method: (&'static str, RealAlgorithm),
        digits: u64,
        interval: Option<Place<'a>>,
    },
    CountInDisc(Place<'a>),
    CountInSquare(Place<'a>),
    Radii(&'a Point),
    Tree,
    /// Each of these two has the known roots, from which its second polynomial is made.
    Sign(&'a [Root]),
    Compare(&'a [Root]),
}

/// The simple roots of the second polynomial: some real roots of the first, and numbers very near them.
pub fn real_roots_of_other(roots: &[Root]) -> Vec<Root> {
    let real = roots.iter().filter(|root| root.point.1 == 0u32).map(|root| &root.point.0).take(4);
    let near = |(k, root): (usize, &Rational)| {
        let beside = root + (Rational::from_signeds(1, 11) >> (60 * k + 40));
        [(k % 2 == 0).then(|| root.clone()), (k < 3).then_some(beside)]
    };
    distinct(real.enumerate().flat_map(near).flatten().map(|re| (re, 0.into())).collect())
}

fn other(roots: &[Root]) -> ExactPoly {
    ExactPoly::from_roots(&Vec::from_iter(
        real_roots_of_other(roots).into_iter().map(|root| root.point),
    ))
}

impl Question<'_> {
    /// One question for each algorithm that suits the kind and, if all the roots are exact, one of another command.
    pub fn all(case: &Case, seed: u64) -> Vec<Question<'_>> {
        let dice = &mut Dice::new(!seed);
        let place = Place { centre: &case.centre, reach: &case.reach };
        let mut questions = Vec::new();
        let algorithms = if case.kind.is_for_reductions() { 1 } else { usize::MAX };
        for &method in Algorithm::NAMED.iter().take(algorithms) {
            let accuracy = match dice.one_in(3) {
                true => Accuracy::Bits(dice.pick(&[-2, 4, 20, 53, 100])),
                false => Accuracy::Digits(dice.pick(&[0, 3, 16, 16, 40])),
            };
            let square = dice.one_in(2).then_some(place);
            questions.push(Question::Roots { method, accuracy, square });
        }
        for &method in RealAlgorithm::NAMED.iter().take(algorithms) {
            let (digits, interval) = (dice.pick(&[0, 0, 3, 16, 40]), dice.one_in(2));
            questions.push(Question::Real { method, digits, interval: interval.then_some(place) });
        }
        if case.roots.iter().all(|root| root.error == 0u32) {
            questions.push(match dice.below(6) {
                0 => Question::CountInDisc(place),
                1 => Question::CountInSquare(place),
                2 => Question::Radii(&case.centre),
                3 => Question::Sign(&case.roots),
                4 => Question::Compare(&case.roots),
                _ => Question::Tree,
            });
        }
        questions.retain(|question| question.suits(case));
        questions
    }

    /// Whether the answer can be found, and judged.
    fn suits(&self, case: &Case) -> bool {
        let has_other = matches!(self, Question::Sign(_) | Question::Compare(_));
        match case.kind {
            Kind::Evaluated if matches!(self, Question::Real { .. }) => case.poly.is_real(),
            // Values alone give no radii, and cannot show a root to be shared.
            Kind::Evaluated => !has_other && !matches!(self, Question::Radii(_)),
            Kind::Lacunary => has_other || matches!(self, Question::Real { .. }),
            _ => true,
        }
    }

    /// The command and the algorithm.
    pub fn method(&self) -> String {
        match self {
            Question::Roots { method, .. } => format!("roots {}", method.0),
            Question::Real { method, .. } => format!("real {}", method.0),
            Question::CountInDisc(_) | Question::CountInSquare(_) => "count".into(),
            Question::Radii(_) => "radii".into(),
            Question::Tree => "tree".into(),
            Question::Sign(_) => "sign".into(),
            Question::Compare(_) => "compare".into(),
        }
    }

    /// The answer as the command prints it in JSON.
    pub fn ask(&self, polynomial: &Polynomial, control: &Control) -> Result<String, Error> {
        let options = RootsOptions::default().control(control.clone());
        let real =
            |p: &Polynomial| p.real_roots_with(&RealOptions::default().control(control.clone()));
        Ok(match *self {
            Question::Roots { method, accuracy, square } => {
                let mut options = match accuracy {
                    Accuracy::Digits(digits) => options.digits(digits),
                    Accuracy::Bits(bits) => options.eps(Rational::ONE >> bits),
                };
                if let Some(Place { centre: (re, im), reach }) = square {
                    options = options.in_box(re.clone(), im.clone(), reach << 1u32);
                }
                polynomial.roots_with(&options.algorithm(method.1))?.json()
            }
            Question::Real { method, digits, interval } => {
                let mut options = RealOptions::default().control(control.clone()).digits(digits);
                if let Some([lo, hi]) = interval.map(|place| place.ends()) {
                    options = options.at_least(lo).at_most(hi);
                }
                polynomial.real_roots_with(&options.algorithm(method.1))?.json()
            }
            Question::CountInDisc(Place { centre: (re, im), reach }) => {
                let disc = Region::disc(re.clone(), im.clone(), reach.clone())?;
                polynomial.count(&disc, control)?.json()
            }
            Question::CountInSquare(Place { centre: (re, im), reach }) => {
                let square = Region::square(re.clone(), im.clone(), reach << 1u32)?;
                polynomial.count(&square, control)?.json()
            }
            Question::Radii((re, im)) => {
                polynomial.radii(re.clone(), im.clone(), None, control)?.json()
            }
            Question::Tree => polynomial.tree(&options)?.json(),
            Question::Sign(roots) => {
                real(polynomial)?.signs(&other(roots).try_into()?, control)?.json()
            }
            Question::Compare(roots) => {
                real(polynomial)?.merge(&real(&other(roots).try_into()?)?, control)?.json()
            }
        })
    }
}

/// The arguments of the command that asks the same.
impl fmt::Display for Question<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let square = |Place { centre: (re, im), reach }| format!(" --box={re},{im},{}", reach << 1);
        match *self {
            Question::Roots { method: (name, _), accuracy, square: place } => {
                write!(f, "roots --algorithm {name}{}", place.map(square).unwrap_or_default())?;
                match accuracy {
                    Accuracy::Digits(digits) => write!(f, " --digits {digits}"),
                    Accuracy::Bits(bits) => write!(f, " --eps 2^{}", -bits),
                }
            }
            Question::Real { method: (name, _), digits, interval } => {
                write!(f, "real --algorithm {name} --digits {digits}")?;
                let ends = interval.map(|place| place.ends());
                ends.map_or(Ok(()), |[lo, hi]| write!(f, " --interval={lo},{hi}"))
            }
            Question::CountInDisc(Place { centre: (re, im), reach }) => {
                write!(f, "count --disc={re},{im},{reach}")
            }
            Question::CountInSquare(place) => write!(f, "count{}", square(place)),
            Question::Radii((re, im)) => write!(f, "radii --center={re},{im}"),
            Question::Tree => f.write_str("tree"),
            Question::Sign(roots) => write!(f, "sign --of '{}'", Coefficients::Exact(other(roots))),
            Question::Compare(roots) => {
                write!(f, "compare --with '{}'", Coefficients::Exact(other(roots)))
            }
        }
    }
}
