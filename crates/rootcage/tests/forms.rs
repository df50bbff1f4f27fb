//! Each form against its multiplied-out twin.

use quickcheck::Gen;
use rootcage::{
    Basis, Cause, ComplexBall, Control, Error, Polynomial, Rational, Reader, RealOptions, Region,
    Roots, RootsOptions, Status, Stopped, limits::Limit,
};

fn kept(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn twin(form: &Polynomial) -> Polynomial {
    form.exact().unwrap().clone().try_into().unwrap()
}

fn stats() -> Control {
    Control::default().stats(true)
}

fn ran(status: &Status, method: &str) -> bool {
    status.stats.as_ref().unwrap().methods.iter().any(|name| name == method)
}

fn solved(polynomial: &Polynomial, digits: u64) -> Roots {
    polynomial.roots_with(&RootsOptions::default().digits(digits).control(stats())).unwrap()
}

/// Each true root, known far better, is in exactly one disc, of its own multiplicity and realness.
#[track_caller]
fn assert_same(found: &Roots, truth: &Roots) {
    assert!(found.status.complete);
    assert_eq!(found.balls().len(), truth.balls().len());
    for root in truth.balls() {
        let distance = |disc: &rootcage::Cluster| (&disc.centre - &root.centre).mag_down();
        let (near, far): (Vec<_>, Vec<_>) =
            found.balls().iter().partition(|disc| distance(disc) <= disc.radius + root.radius);
        assert_eq!(near.len(), 1);
        assert_eq!((near[0].multiplicity, near[0].real), (root.multiplicity, root.real));
        let reach = |disc: &rootcage::Cluster| (&disc.centre - &root.centre).mag() + root.radius;
        assert!(far.iter().all(|disc| reach(disc) >= disc.clearance));
    }
}

/// Roots, real roots and a count agree with the twin's, and the roots come by `method` alone.
#[track_caller]
fn agrees(form: &Polynomial, method: &str) {
    let plain = twin(form);
    let truth = solved(&plain, 40);
    for digits in [1, 16] {
        let found = solved(form, digits);
        assert!(ran(&found.status, method), "{:?}", found.status);
        assert_eq!(ran(&found.status, "multiplied-out"), method == "multiplied-out");
        assert!(found.isolated);
        assert_same(&found, &truth);
        let allowed = rootcage::Mag::from_f64(10f64.powi(-(digits as i32)));
        assert!(found.balls().iter().all(|disc| disc.radius <= disc.centre.mag() * allowed));
    }
    for options in [RealOptions::default(), RealOptions::default().between(0.0, 1.0)] {
        let found = form.real_roots_with(&options).unwrap();
        let truth = plain.real_roots_with(&options.digits(40)).unwrap();
        assert_eq!(found.enclosures().len(), truth.enclosures().len());
        for (a, b) in found.enclosures().iter().zip(truth.enclosures()) {
            assert!(a.lo <= b.hi && b.lo <= a.hi && a.multiplicity == b.multiplicity);
        }
    }
    let [a, b] =
        [form, &plain].map(|p| p.count(&Region::unit_disc(), &Control::default()).unwrap());
    assert_eq!((a.inside, a.boundary, a.outside), (b.inside, b.boundary, b.outside));
}

fn numbers(g: &mut Gen, count: usize) -> Vec<i64> {
    let values: Vec<i64> = (-99..100).filter(|&value| value != 0).collect();
    (0..count).map(|_| *g.choose(&values).unwrap()).collect()
}

#[test]
fn series_in_every_basis() {
    let g = &mut Gen::from_size_and_seed(100, 1);
    let domain = Some([Rational::from(-2), Rational::from_signeds(1, 3)]);
    // These bases are kept only from about such lengths.
    let late = [
        (Basis::Bernstein, 641),
        (Basis::Hermite, 401),
        (Basis::HermiteE, 401),
        (Basis::Laguerre, 257),
    ];
    for (basis, length) in late {
        let long = Polynomial::from_series(basis, &numbers(g, length), domain.clone()).unwrap();
        let found = solved(&long, 16);
        assert!(ran(&found.status, "values") && !ran(&found.status, "multiplied-out"));
        assert_same(&found, &solved(&twin(&long), 25));
    }
    for &(name, basis) in &Basis::NAMED[1..] {
        let method = match name {
            _ if late.iter().any(|entry| entry.0 == basis) => "aberth",
            "legendre" => "values",
            _ => "chebyshev",
        };
        for domain in [None, Some([Rational::from_signeds(7, 3), Rational::from(-1)])] {
            let form = Polynomial::from_series(basis, &numbers(g, 70), domain).unwrap();
            agrees(&form, method);
        }
    }
}

#[test]
fn a_long_legendre_series_is_proved_through_its_chebyshev_series() {
    let g = &mut Gen::from_size_and_seed(100, 4);
    let domain = Some([Rational::from(5), Rational::from_signeds(-1, 3)]);
    let random = Polynomial::from_series(Basis::Legendre, &numbers(g, 305), domain).unwrap();
    for form in [random, kept("P_301(x)")] {
        let truth = solved(&twin(&form), 30);
        for digits in [1, 16] {
            let found = solved(&form, digits);
            assert!(ran(&found.status, "legendre") && !ran(&found.status, "warm-start"));
            assert_same(&found, &truth);
        }
    }
}

#[test]
fn terms_may_come_in_any_order_and_repeat() {
    let sum =
        Polynomial::from_terms(&[(900, "1/2"), (0, "-3"), (900, "1/2"), (7, "i"), (950, "0")]);
    assert_eq!(sum.unwrap().exact(), kept("x^900 + i x^7 - 3").exact());
    let refusal = |terms: &[(usize, i64)]| Polynomial::from_terms(terms).unwrap_err();
    assert_eq!(refusal(&[(usize::MAX, 1)]), Limit::Degree.into());
    assert_eq!(refusal(&[(5, 1), (5, -1)]), Error::ZeroPolynomial);
}

#[test]
fn signs_and_orders_need_no_coefficients() {
    let (control, other) = (Control::default(), kept("x^2 - 2"));
    let signs = |form: &str| {
        let signs = kept(form).real_roots().unwrap().signs(&other, &control).unwrap();
        (signs.roots.iter().map(|root| root.sign).collect::<Vec<_>>(), signs.status.stopped)
    };
    assert_eq!(signs("(x+3)^900000 (x^4 - 4) (x - 1)"), (vec![1, 0, -1, 0], None));
    assert_eq!(signs("(x+3)^900000 ((x+1)^64 - 2)"), (vec![1, 1, -1], None));
    assert_eq!(signs("(x - sqrt 3)^2 (x + 1)"), (vec![-1, 1], None));
    // Only coefficients could show that this is zero.
    let shared = "(x+3)^900000 ((x^2 - 1)^65 - 1)";
    assert_eq!(signs(shared), (vec![1], Some(Stopped::TooLarge)));
    let [a, b] = [kept("(x+3)^900000 (x^4 - 4)"), other].map(|p| p.real_roots().unwrap());
    let order = a.merge(&b, &control).unwrap();
    assert_eq!(
        Vec::from_iter(order.roots.iter().map(|root| root.second.is_some())),
        [false, true, true]
    );
}

#[test]
fn a_stopped_real_search_keeps_the_roots_that_it_proved() {
    // The double root at -2 resists, and so might be anywhere near the other factor's root at 0.
    let found =
        kept("u = (x+1)^32; (x^2 + 3)^400000 ((u - 1)^2 u - 2 (u - 1)^2)").real_roots().unwrap();
    assert_eq!((found.status.stopped, found.len()), (Some(Stopped::TooLarge), 2));
    for (root, sign) in found.iter().zip([-1.0, 1.0]) {
        assert!((root.lo.to_f64() + 1.0 - sign * 2f64.powf(1.0 / 32.0)).abs() < 1e-14);
    }
    for double in [-2.0, 0.0] {
        let holds = |span: &rootcage::Span| span.lo.to_f64() < double && double < span.hi.to_f64();
        assert!(found.unresolved.iter().any(holds));
    }
}

#[test]
fn chebyshev_series_with_special_roots() {
    let series = |terms: &[(usize, &str)]| {
        let mut list = vec!["0"; terms[0].0 + 1];
        terms.iter().for_each(|&(k, c)| list[k] = c);
        Polynomial::from_series(Basis::Chebyshev, &list, None).unwrap()
    };
    // Roots at 0, at the ends, double ones inside, and complex coefficients.
    for terms in [
        &[(71, "1")][..],
        &[(70, "1"), (68, "-1")],
        &[(72, "1"), (0, "-1")],
        &[(66, "1"), (3, "2i")],
    ] {
        agrees(&series(terms), "chebyshev");
    }
}

#[test]
fn expressions_and_programs() {
    let g = &mut Gen::from_size_and_seed(100, 2);
    for _ in 0..3 {
        let [a, b, c] = numbers(g, 3)[..] else { unreachable!() };
        agrees(&kept(&format!("u = x^2 + ({a}) x/50 + 1; u^64 + ({b}) x + ({c})/7")), "values");
        agrees(
            &kept(&format!("p[0] = x; p[k] = p[k-1]^2 + ({a}/64 + ({b}) i/64); p[7] - x")),
            "values",
        );
    }
    for text in [
        "(x+1)^80 - x^80 - 1",
        "(x+1)^70 - 1 - 70x",
        "(x - 1000)^70 - 2",
        "(x/10^200 + 1)^64 - 2",
        "p[0] = 1; p[k] = x p[k-1]^2 + 1; p[7]",
        "p[0] = 1; p[1] = x; p[k] = ((2k-1) x p[k-1] - (k-1) p[k-2]) / k; p[75]",
        "n = 7\na[0] = 1\nb[0] = x + 2\na[k+1] = b[k]^2 - a[k]\nb[k+1] = b[k]^2 + a[k] + x/(k+1)\na[n]",
        "P_70(x) + P_3(x)/3",
    ] {
        agrees(&kept(text), "values");
    }
}

#[test]
fn secular_equations_and_recurrences() {
    let g = &mut Gen::from_size_and_seed(100, 3);
    let pairs: Vec<[i64; 2]> = numbers(g, 70).into_iter().zip(-30..).map(|(a, b)| [a, b]).collect();
    agrees(&Polynomial::from_secular(&pairs).unwrap(), "values");
    let steps: Vec<[i64; 3]> = numbers(g, 70).into_iter().map(|b| [10, b / 20, -90]).collect();
    agrees(&Polynomial::from_recurrence(&steps).unwrap(), "values");
}

#[test]
fn what_resists_is_multiplied_out() {
    agrees(&kept("u = (x+1)^40 + x; u^2 + 2u + 1"), "multiplied-out");
    agrees(&kept("(x - 1)^64 (x - 1 - 10^-50) ((x+2)^64 + x)^2"), "multiplied-out");
    // Balls grow too fast in two linear recurrences that feed each other.
    let coupled = "a[0] = 1; b[0] = x; a[k+1] = x a[k] - b[k]; b[k+1] = a[k] + 2 b[k]/(k+1); a[70]";
    agrees(&kept(coupled), "multiplied-out");
    let interval = Region::interval(Some(0.into()), Some(2.into())).unwrap();
    let count = kept("(3x+i)^70 - (1+i)^70").count(&interval, &Control::default()).unwrap();
    assert_eq!((count.inside, count.boundary, count.outside), (1, 0, 69));
    let real = kept("(x+i)^70 + (x-i)^70");
    assert_same(&solved(&real, 16), &solved(&twin(&real), 40));
}

#[test]
fn products_join_shared_roots() {
    agrees(&kept("(x^2 - 2)^40 (x^4 - 4)^9 (3x - 1)^20 (6x - 2) x^3"), "factors");
    agrees(&kept("(x - 1)^64 (x - 1 - 10^-8) ((x+2)^64 + x)^2"), "factors");
    let huge = kept("(x+3)^900000 (x^2 - 9)");
    let multiplicities: Vec<usize> =
        solved(&huge, 16).iter().map(|disc| disc.multiplicity).collect();
    assert_eq!(multiplicities, [900_001, 1]);
    assert_eq!(huge.real_roots().unwrap()[0].multiplicity, 900_001);
    let inexact = kept("(x - sqrt 2)^2 (x + 1)").real_roots().unwrap();
    assert!(inexact.status.complete && inexact.len() == 2 && inexact[1].multiplicity == 2);
    let clustered = solved(&kept("(x - sqrt 2)^2 (x^2 - 2)"), 16);
    assert_eq!(clustered.iter().map(|disc| disc.multiplicity).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn other_questions_need_no_coefficients() {
    let form = kept("p[0] = 1; p[k] = x p[k-1]^2 + 1; p[9]");
    let (all, control) = (solved(&form, 16), stats());
    let finer = all.refine(25, &control).unwrap();
    assert!(
        !ran(&finer.status, "multiplied-out")
            && finer.iter().all(|disc| disc.radius.to_f64() < 1e-24)
    );
    assert_same(&all, &finer);
    assert_same(&form.refine(&all, 20, &control).unwrap(), &finer);
    let boxed = form.roots_with(&RootsOptions::default().in_box(-1.0, 0.0, 0.01)).unwrap();
    assert_eq!(boxed.len(), 1);
    assert!(form.tree(&RootsOptions::default()).unwrap().status.complete);
    let real = form.real_roots().unwrap();
    assert_eq!(real.len(), all.balls().iter().filter(|disc| disc.real == Some(true)).count());
    let finer = real.refine(25, &control).unwrap();
    assert!(finer.enclosures().iter().all(|root| (&root.hi - &root.lo) << 80u32 < 1u32));
}

#[test]
fn an_inexact_double_root_stays_in_its_interval() {
    let near_one = RealOptions::default().between(0.99, 1.0);
    let simple = twin(&kept("LegendreP(70, x) - 0.3"));
    let truth = simple.real_roots_with(&near_one.clone().digits(60)).unwrap();
    let rough = kept("pi*(LegendreP(70, x) - 0.3)^2").real_roots_with(&near_one).unwrap();
    let finer = rough.refine(40, &Control::default()).unwrap();
    assert_eq!((finer.len(), truth.len(), finer.status.complete), (3, 3, true));
    for (root, sharp) in finer.enclosures().iter().zip(truth.enclosures()) {
        assert!(root.lo <= sharp.hi && sharp.lo <= root.hi, "{finer}");
    }
}

#[test]
fn a_factor_gets_many_digits_where_the_product_cannot_be_multiplied_out() {
    let found = solved(&kept("(x+3)^900000 (P_70(x) - 0.3)"), 40);
    assert!(found.status.complete && found.len() == 71);
}

#[test]
fn a_stopped_form_says_why_and_where() {
    let form = kept("p[0] = 1; p[k] = x p[k-1]^2 + 1; p[19]");
    let control = Control::default().timeout(std::time::Duration::ZERO);
    let stopped = form.roots_with(&RootsOptions::default().control(control)).unwrap();
    assert_eq!((stopped.status.stopped, stopped.unresolved.len()), (Some(Stopped::Timeout), 1));
    let resisting = solved(&kept("u = (x+1)^33 + x; (x+3)^900000 (u^2 + 2u + 1)"), 16);
    assert_eq!(
        (resisting.status.stopped, resisting.unresolved.len()),
        (Some(Stopped::TooLarge), 1)
    );
    for bits in [2, 20, 60] {
        let form = kept("(x^2+x+1)^64 + x");
        let options = RootsOptions::default().control(Control::default().precision_limit(bits));
        let found = form.roots_with(&options).unwrap();
        assert!(found.status.complete || found.len() == 128 || !found.unresolved.is_empty());
    }
}

#[test]
fn an_evaluator_gives_the_roots_of_its_polynomial() {
    // x (x + 1)^20 - 4x, and its slope.
    let values = |z: &ComplexBall, bits: u64| {
        let above = z.add(&ComplexBall::ONE, bits);
        let rest = above.pow(20, bits).sub(&ComplexBall::ONE, bits);
        let slope = above.pow(19, bits).mul(&20.into(), bits).mul(z, bits).add(&rest, bits);
        (z.mul(&rest, bits).add(z, bits).sub(&z.mul_pow2(2), bits), slope.sub(&3.into(), bits))
    };
    let form = Polynomial::from_evaluator(21, true, values).unwrap();
    let truth = kept("x (x+1)^20 - 4x");
    assert_same(&solved(&form, 30), &solved(&truth, 80));
    assert_eq!(form.real_roots().unwrap().len(), 3);
    for wrong in [20, 22] {
        assert_eq!(
            Polynomial::from_evaluator(wrong, true, values).unwrap_err(),
            Error::WrongDegree(wrong)
        );
    }
}

fn evaluator_with_roots(roots: Vec<Rational>) -> Polynomial {
    let zero = Rational::from(0);
    let product = Polynomial::from_evaluator(roots.len(), true, move |z, bits| {
        roots.iter().fold((ComplexBall::ONE, ComplexBall::ZERO), |(value, slope), root| {
            let factor = z.sub(&ComplexBall::from_rationals(root, &zero, bits), bits);
            (value.mul(&factor, bits), slope.mul(&factor, bits).add(&value, bits))
        })
    });
    product.unwrap()
}

#[test]
fn an_evaluator_parts_close_roots() {
    for (close, depth) in [(2, 150u64), (2, 900), (3, 200), (5, 120)] {
        let third = || Rational::from_signeds(1, 3);
        let mut roots = Vec::from_iter((0..close).map(|k| third() + (Rational::from(k) >> depth)));
        roots.extend((1..8).map(Rational::from));
        let found = evaluator_with_roots(roots.clone()).real_roots().unwrap();
        assert!(found.status.complete && found.len() == roots.len(), "{close} at {depth}");
        assert!(found.enclosures().iter().zip(&roots).all(|(own, x)| own.lo <= *x && *x <= own.hi));
    }
}

#[test]
fn a_stopped_evaluator_tells_where_its_roots_may_be() {
    let polynomial = evaluator_with_roots([-5000, 1, 7].map(Rational::from).into());
    let control = Control::default().timeout(std::time::Duration::ZERO);
    let roots = polynomial.roots_with(&RootsOptions::default().control(control.clone())).unwrap();
    assert!(roots.unresolved[0].width.to_f64() >= 10_000.0);
    let real = polynomial.real_roots_with(&RealOptions::default().control(control)).unwrap();
    assert!(real.unresolved[0].lo.to_f64() <= -5000.0 && real.unresolved[0].hi.to_f64() >= 7.0);
}

#[test]
fn programs_are_read_or_refused_at_their_place() {
    for (program, plain) in [
        ("u = x + 1; u^2 + u", "x^2 + 3x + 2"),
        ("a = 2; a x = 1", "2x - 1"),
        ("p[0] = 1; p[1] = x; p[k] = 2x p[k-1] - p[k-2]; p[3]", "4x^3 - 3x"),
        ("p[-1] = 0\np[0] = 1\np[n+1] = (x - n) p[n] -\n  p[n-1]\np[2]", "x^2 - x - 1"),
        ("b[k] = k^2; p[0] = 1; p[k] = (x - b[k]) p[k-1]; p[2]", "(x - 1)(x - 4)"),
    ] {
        assert_eq!(kept(program).exact(), kept(plain).exact(), "{program}");
    }
    assert_eq!(kept("u = x - pi; u^2 + u").roots().unwrap().len(), 2);
    for (program, column, message) in [
        ("p[k] = x p[k-1]; p[3]", 10, "no start"),
        ("p[0] = 1; p[k] = x p[k-1] + p[k-2]; p[3]", 29, "`p[-1]` is needed"),
        ("p[0] = 1; p[k] = x p[k+1]; p[3]", 20, "`p[4]` comes after `p[3]`"),
        ("p[0] = 1; p[k] = x p[k]; p[3]", 20, "defined by itself"),
        ("p[0] = x; p[k] = p[k-1] / (k - 2); p[3]", 25, "division by zero, in `p[2]`"),
        ("p[0] = x; p[k] = p[k/2]; p[3]", 20, "whole number"),
        ("u = x; u = x^2; u + 1", 8, "defined twice"),
        ("u = x; v = x^2; u + 1", 8, "never used"),
        ("x = 2; x^2 - 1", 8, "no variable"),
    ] {
        let Err(Error::Read(error)) = program.parse::<Polynomial>() else { panic!("{program}") };
        assert!(
            error.column == column && error.to_string().contains(message),
            "{program}: {error}"
        );
    }
    assert_eq!(kept("p[0] = 1; p[k] = x p[k-1]^2 + 1; p[20]").degree(), (1 << 20) - 1);
    let doubling = "p[0] = x + pi; p[k] = p[k-1] + p[k-1]; p[90]";
    for (program, limit) in [
        ("p[0] = 1; p[k] = x p[k-1]^2 + 1; p[21]", Limit::Degree),
        ("p[0] = x; p[k] = p[k-1] + 1; p[10^9]", Limit::Steps),
        (doubling, Limit::InexactOperations),
        (
            "p[0] = 1; p[1] = e - x; p[k] = x / ((2k-1) p[k-1] - (k-1) p[k-2]) / k; p[70]",
            Limit::InexactOperations,
        ),
    ] {
        let refusal = Reader::default().text_as_written(program).unwrap_err();
        assert_eq!(refusal.cause, Cause::Limit(limit), "{program}");
    }
}
