//! A stopped answer holds what is proved, and only that.

use rootcage::*;

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

#[test]
fn a_root_that_may_be_shared_is_unresolved() {
    let (first, second) = (poly("(x^2 - 2)(x - 5)"), poly("(x^2 - 2)(x^2 - 2 - 1e-60)(x - 5)"));
    let mut stopped = 0;
    for bits in [64, 128, 200, 300, 4000] {
        let control = Control::default().precision_limit(bits);
        let options = RealOptions::default().control(control.clone());
        let [a, b] = [&first, &second].map(|p| p.real_roots_with(&options).unwrap());
        let order = a.merge(&b, &control).unwrap();
        assert!(order.roots.iter().all(|root| root.first.is_none() || root.second.is_some()));
        let covers =
            |span: &Span| span.lo.to_f64() <= 2f64.sqrt() && 2f64.sqrt() <= span.hi.to_f64();
        assert!(order.roots.len() == 5 || order.unresolved.iter().any(covers), "{}", order.text());
        assert_eq!(order.status.complete, order.unresolved.is_empty());
        stopped += usize::from(!order.status.complete);
    }
    assert!((1..5).contains(&stopped));
}

#[test]
fn a_sign_that_is_not_decided_is_unresolved() {
    let roots = poly("x^2 - 2").real_roots().unwrap();
    let control = Control::default().precision_limit(500);
    let signs = roots.signs(&poly("x - sqrt(2)"), &control).unwrap();
    assert_eq!((signs.roots.len(), signs.roots[0].sign, signs.unresolved.len()), (1, -1, 1));
    assert!(!signs.status.complete && signs.to_string().contains("unresolved:"));
}

#[test]
fn the_discs_of_one_factor_outlive_the_stop_of_another() {
    let polynomial = poly("(x^3 - x - 1)^2 ((x^2 - 2)^2 - 1e-400 x)");
    let control = Control::default().precision_limit(300);
    let roots = polynomial.roots_with(&RootsOptions::default().control(control)).unwrap();
    assert!(!roots.status.complete && !roots.isolated);
    let plastic = |disc: &&Disc| (disc.re.to_f64() - 1.324_717_957_244_746).abs() < 1e-15;
    assert_eq!(roots.iter().find(plastic).map(|disc| disc.multiplicity), Some(2), "{roots}");
}
