//! Series, and inexact constants, against their definitions.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use malachite::base::num::arithmetic::traits::BinomialCoefficient;
use rootcage_ball::{Monitor, Stop};

use super::*;

/// Member `k` of `basis` at `t`, from the textbook's recurrence or formula.
fn member(basis: Basis, k: i64, degree: i64, t: &Rational) -> Rational {
    let q = |n: i64| Rational::from(n);
    if basis == Basis::Bernstein {
        return q(i64::binomial_coefficient(degree, k)) * t.pow(k) * (q(1) - t).pow(degree - k);
    }
    let (mut before, mut current) = (q(0), q(1));
    for n in 0..k {
        let next = match basis {
            Basis::Monomial => t * &current,
            Basis::Chebyshev if n == 0 => t.clone(),
            Basis::Chebyshev | Basis::ChebyshevU => q(2) * t * &current - before,
            Basis::Legendre => (q(2 * n + 1) * t * &current - q(n) * before) / q(n + 1),
            Basis::Hermite => q(2) * t * &current - q(2 * n) * before,
            Basis::HermiteE => t * &current - q(n) * before,
            _ => ((q(2 * n + 1) - t) * &current - q(n) * before) / q(n + 1),
        };
        (before, current) = (current, next);
    }
    current
}

#[test]
fn a_series_has_the_values_of_its_sum() {
    let mut random = Gen::from_size_and_seed(256, 14);
    let mut small =
        |range: u8| i64::from(u8::arbitrary(&mut random) % (2 * range + 1)) - i64::from(range);
    for round in 0..400 {
        let (basis, degree) = (Basis::NAMED[round % 8].1, small(7) + 7);
        let parts: Vec<[i64; 2]> = (0..=degree).map(|_| [small(2), small(1)]).collect();
        let cells: Vec<String> = parts.iter().map(|[re, im]| format!("({re} + {im}i)/3")).collect();
        let (lo, width) = (Rational::from_signeds(small(9), 2), Rational::from(small(4) | 1));
        let domain = (round % 3 > 0).then(|| [lo.clone(), &lo + &width]);
        let x = Rational::from_signeds(small(20), 7);
        let t = match (&domain, basis) {
            (None, _) => x.clone(),
            (_, Basis::Bernstein) => (&x - lo) / width,
            _ => Rational::from(2) * (&x - lo) / width - Rational::from(1),
        };
        let sum = |part: usize| -> Rational {
            let term = |(c, k): (&[i64; 2], i64)| {
                member(basis, k, degree, &t) * Rational::from_signeds(c[part], 3)
            };
            parts.iter().zip(0..).map(term).sum()
        };
        let poly =
            exact(ascending().series(basis, domain).text(&format!("[{}]", cells.join(", "))));
        assert_eq!(poly.evaluate(&x, &0.into()), (sum(0), sum(1)), "{basis:?} {cells:?}");
    }
}

#[test]
fn a_domain_is_mapped_to_the_window() {
    same(&["3", "-1"], &[], &["Laguerre([1, 2], domain=[0, 2])", "1 + 2 L_1(x/2)"]);
    same(
        &["-1", "1"],
        &[],
        &[
            "Chebyshev([1, 2], domain=[0, 4])",
            "Polynomial([1, 2], domain=[1, 3], window=[-0.5, 0.5])",
        ],
    );
    let unit = Some([0, 1].map(Rational::from));
    let refusal =
        |basis, text| ascending().series(basis, unit.clone()).text(text).unwrap_err().to_string();
    assert!(refusal(None, "x - 1").contains("for a list"));
    assert!(
        refusal(None, "Legendre([1, 2], domain=[0, 2])").contains("0,2, but --domain says 0,1")
    );
    assert!(
        refusal(Some(Basis::Hermite), "Legendre([1, 2])")
            .contains("legendre, but --basis says hermite")
    );
}

fn formula(text: &str) -> Formula {
    match Reader::default().text(text).unwrap().coefficients {
        Coefficients::Inexact(formula) => formula,
        Coefficients::Exact(_) => panic!("{text} is exact"),
    }
}

#[test]
fn constants_that_cancel_keep_their_digits() {
    // Each value is off by less than 1e-70 of itself.
    for (text, near) in [
        ("x + (exp(1e-40) - 1)", "1.00000000000000000000000000000000000000005e-40"),
        ("x + exp(1e-400) = 1", "1e-400"),
        ("x + sqrt(1e160 + 1) - 1e80", "5e-81"),
        ("x + 1/ln(1 + 1e-100)", "1e100"),
        ("(x - pi)(x + pi) + pi^2 + ln(1 + 1e-90)", "1e-90"),
    ] {
        let (formula, near) = (formula(text), near.parse::<Number>().unwrap().to_rational());
        for precision in [2, 53, 150] {
            let ball = &formula.approximate(precision).coefficients[0];
            let accuracy = ball.mag_down().log2() - ball.rad.log2();
            assert!(ball.contains(&near, &0.into()) && accuracy > precision as f64 - 2.0, "{text}");
        }
    }
}

#[test]
fn multiplying_out_inexact_constants_can_be_stopped() {
    let monitor = Monitor::default().with_cancel(Arc::new(AtomicBool::new(true)));
    assert_eq!(formula("(x + pi)^10000").try_approximate(64, &monitor), Err(Stop::Cancelled));
}

#[test]
fn a_slow_formula_bounds_its_roots_without_its_coefficients() {
    // The largest moduli are 1000 pi, a little above 1e30, and pi / 1e9.
    for (text, bits) in [
        ("(x - 1000 pi)^2000", 11.6),
        ("(x + pi)^2000 - 1e30 (x + e)^1999 + x", 99.6),
        ("(1e9 x - pi)^999 (pi x + 1e-12)^999", -28.3),
    ] {
        let bound = formula(text).quick_root_bound().unwrap() as f64;
        assert!(bits < bound && bound < bits + 20.0, "{text}: {bound}");
    }
}

#[test]
fn a_product_in_pieces_holds_the_exact_one() {
    let balls = formula("(x pi/pi + 1)^1030 (x + 2)").approximate(20).coefficients;
    let poly = exact(ascending().text("(x + 1)^1030 (x + 2)"));
    assert_eq!(balls.len(), poly.re().len());
    assert!(
        balls
            .iter()
            .zip(poly.re())
            .all(|(ball, c)| ball.contains(&c.into(), &0.into()) && !ball.may_be_zero())
    );
}
