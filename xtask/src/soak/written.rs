//! A case as the solver gets it: by its coefficients, or in a form with the same roots.

use malachite::Rational;
use rootcage::{Error, Polynomial};

use super::case::{Case, Kind};

pub fn polynomial(case: &Case, seed: u64) -> Result<Polynomial, Error> {
    match case.kind {
        Kind::Written if seed.is_multiple_of(2) => product(case),
        Kind::Written => secular(case),
        _ => case.poly.clone().try_into(),
    }
}

fn number(re: Rational, im: Rational) -> String {
    format!("{re} + ({im}) i")
}

fn product(case: &Case) -> Result<Polynomial, Error> {
    let points = case.roots.iter().map(|root| &root.point);
    let linear: Vec<[String; 2]> = points.map(|(re, im)| [number(-re, -im), "1".into()]).collect();
    let powers = case.roots.iter().map(|root| root.multiplicity as u32);
    Polynomial::from_factors(&Vec::from_iter(linear.iter().map(|factor| &factor[..]).zip(powers)))
}

/// For a monic `p`, the weight of a pole `b` is `-p(b)` over its differences from the other poles.
fn secular(case: &Case) -> Result<Polynomial, Error> {
    let (degree, zero) = (case.poly.degree() as i64, Rational::from(0));
    let pair = |j: i64| -> [String; 2] {
        let pole = Rational::from_signeds(2 * j - degree, 16);
        let others = (0..degree).filter(|&k| k != j);
        let below: Rational = others.map(|k| Rational::from_signeds(j - k, 8)).product();
        let (re, im) = case.poly.evaluate(&pole, &zero);
        [number(-re / &below, -im / &below), pole.to_string()]
    };
    Polynomial::from_secular(&Vec::from_iter((0..degree).map(pair)))
}
