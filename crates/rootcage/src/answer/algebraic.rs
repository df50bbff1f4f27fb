//! Real roots as exact numbers: their order, and the signs of other polynomials at them.

use std::cmp::Ordering;

use rootcage_poly::ExactPoly;
use rootcage_predicates::RealRoot;
use rootcage_solve::algebraic::{self, FIRST_DIGITS};

use crate::{
    Control, Error, Interval, OrderReport, Polynomial, RealRoots, SharedRoot, SignReport,
    SignedRoot, Span, Status, Stopped,
};

/// One real root of an exact polynomial, from [`RealRoots::algebraic`].
#[derive(Clone, Debug)]
pub struct Algebraic {
    polynomial: Polynomial,
    number: algebraic::Algebraic,
}

impl Algebraic {
    /// The exact order of two roots, of the same polynomial or not. If their intervals meet, it
    /// costs a gcd, and then as many digits as the two share.
    pub fn compare(&self, other: &Algebraic, control: &Control) -> Result<Ordering, Error> {
        control
            .run(&self.polynomial, 0, |monitor| Ok(self.number.compare(&other.number, monitor)?))
    }

    /// How the value of `other`, a real polynomial, at this root compares with zero. Only exact
    /// coefficients can prove that it is zero, which costs a gcd.
    pub fn sign_of(&self, other: &Polynomial, control: &Control) -> Result<Ordering, Error> {
        if !other.oracle().is_real() && !other.exact().is_some_and(ExactPoly::is_real) {
            return Err(Error::NeedsReal);
        }
        control
            .run(other, FIRST_DIGITS, |monitor| Ok(self.number.sign_of(other.oracle(), monitor)?))
    }
}

/// What a stopped answer leaves open, and why.
struct Open {
    status: Status,
    spans: Vec<Span>,
}

impl Open {
    fn after(answers: &[&RealRoots]) -> Open {
        let mut status = answers[0].status.clone();
        status.stopped = answers.iter().find_map(|answer| answer.status.stopped);
        Open { status, spans: answers.iter().flat_map(|a| a.unresolved.clone()).collect() }
    }

    /// The result, unless it is a stop, which is noted.
    fn unless_stopped<T>(&mut self, result: Result<T, Error>) -> Result<Option<T>, Error> {
        let Err(Error::Stopped(stop)) = result else { return result.map(Some) };
        self.status.stopped =
            self.status.stopped.filter(|_| stop != Stopped::Cancelled).or(Some(stop));
        Ok(None)
    }

    fn close(mut self) -> (Status, Vec<Span>) {
        self.status.complete = self.status.stopped.is_none();
        self.spans.sort_by(|a, b| (&a.lo, &a.hi).cmp(&(&b.lo, &b.hi)));
        self.spans.dedup();
        (self.status, self.spans)
    }
}

impl RealRoots {
    /// The roots as exact numbers, in the same order. Fails for inexact coefficients, unless
    /// the polynomial is kept as a product or has its own evaluator.
    pub fn algebraic(&self) -> Result<Vec<Algebraic>, Error> {
        if !self.polynomial.is_exact() && self.polynomial.oracle().form().is_none() {
            return Err(Error::NeedsExact);
        }
        let number = |root: &RealRoot| Algebraic {
            polynomial: self.polynomial.clone(),
            number: algebraic::Algebraic::new(self.polynomial.shared(), root.clone()),
        };
        Ok(self.outcome.found.iter().map(number).collect())
    }

    /// The sign of `other`, a real polynomial, at each root; see [`Algebraic::sign_of`]. A root
    /// whose sign a stop leaves open is listed as unresolved.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let roots = "x^2 - 2".parse::<Polynomial>()?.real_roots()?;
    /// let signs = roots.signs(&"x^3 - 2x + 1e-90 x".parse()?, &Control::default())?;
    /// assert_eq!([signs.roots[0].sign, signs.roots[1].sign], [-1, 1]);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn signs(&self, other: &Polynomial, control: &Control) -> Result<SignReport, Error> {
        let numbers = self.algebraic()?;
        let signs =
            control.batch(&numbers, |number, control| Ok(number.sign_of(other, &control)))?;
        let (mut open, mut roots) = (Open::after(&[self]), Vec::new());
        for (root, sign) in self.iter().zip(signs) {
            match open.unless_stopped(sign)? {
                Some(sign) => roots.push(SignedRoot::new(root.clone(), sign as i8)),
                None => open.spans.push(root.into()),
            }
        }
        let (status, unresolved) = open.close();
        Ok(SignReport::new(status, roots, unresolved))
    }

    /// These roots and those of `other` in their exact order, with equal ones joined; see
    /// [`Algebraic::compare`]. After a stop, a root that may yet be shared is listed as unresolved.
    ///
    /// ```
    /// use rootcage::{Control, Polynomial};
    ///
    /// let [a, b] = ["x^2 - 2", "x^3 - 2x"].map(|text| text.parse::<Polynomial>()?.real_roots());
    /// let order = a?.merge(&b?, &Control::default())?;
    /// let shared: Vec<bool> = order.roots.iter().map(|root| root.first.is_some()).collect();
    /// assert_eq!(shared, [true, false, true]);
    /// # Ok::<(), rootcage::Error>(())
    /// ```
    pub fn merge(&self, other: &RealRoots, control: &Control) -> Result<OrderReport, Error> {
        let start = std::time::Instant::now();
        let [first, second] = [self.algebraic()?, other.algebraic()?];
        let (mut j, mut k, mut roots) = (0, 0, Vec::new());
        let mut open = Open::after(&[self, other]);
        while j < first.len() || k < second.len() {
            let order = match (first.get(j), second.get(k)) {
                (Some(_), Some(_)) if self[j].hi < other[k].lo => Some(Ordering::Less),
                (Some(_), Some(_)) if other[k].hi < self[j].lo => Some(Ordering::Greater),
                (Some(a), Some(b)) => open.unless_stopped(a.compare(b, &control.since(start)))?,
                (Some(_), None) => Some(Ordering::Less),
                _ => Some(Ordering::Greater),
            };
            let ours = order.is_none_or(Ordering::is_le).then(|| self[j].clone());
            let theirs = order.is_none_or(Ordering::is_ge).then(|| other[k].clone());
            (j, k) = (j + usize::from(ours.is_some()), k + usize::from(theirs.is_some()));
            // A root is proved to be of one polynomial alone only if it is in no open segment.
            let both = || ours.iter().chain(&theirs);
            let is_open = |root: &Interval| -> bool {
                open.spans.iter().any(|span| span.lo <= root.hi && root.lo <= span.hi)
            };
            if order.is_none_or(|order| order.is_ne() && both().any(is_open)) {
                open.spans.extend(both().map(Span::from));
            } else {
                roots.push(SharedRoot::new(ours, theirs));
            }
        }
        let (status, unresolved) = open.close();
        Ok(OrderReport::new(status, roots, unresolved))
    }
}
