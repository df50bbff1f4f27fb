//! Answers do not depend on the floating-point mode of the host, and leave it as it was.

use rootcage::{Control, Polynomial, RealOptions, Report, RootsOptions, ToDouble};
use rootcage_ball::Mode;

fn answers(control: &Control) -> Vec<String> {
    let subnormal = Polynomial::from_descending(&[1.0, 0.0, 1e-310]).unwrap();
    let long = ["(x^150 - x - 1)(x - 1e-320)", "(x - 3^70000)(x - 7^60000)"];
    let all = [subnormal].into_iter().chain(long.map(|text| text.parse().unwrap()));
    let answer = |polynomial: Polynomial| {
        let roots = polynomial.roots_with(&RootsOptions::default().control(control.clone()));
        let real = RealOptions::default().at_least(5e-324).control(control.clone());
        let (roots, real) = (roots.unwrap(), polynomial.real_roots_with(&real).unwrap());
        let doubles = roots.iter().map(|disc| disc.to_double());
        let bits = Vec::from_iter(doubles.map(|(z, error)| [z.re, z.im, error].map(f64::to_bits)));
        format!("{} {real:.30} {bits:?}", roots.text())
    };
    all.map(answer).collect()
}

#[test]
fn every_mode_gives_the_same_answers() {
    // The first pools start under an unusual mode, which their workers inherit.
    let mut seen = Vec::new();
    for (threads, _host) in (2..).zip(Mode::unusual()) {
        let before = Mode::current();
        seen.extend([answers(&Control::default()), answers(&Control::default().threads(threads))]);
        assert_eq!(Mode::current(), before);
    }
    let standard = answers(&Control::default().threads(1));
    assert!(standard[0].contains("9.99999999999998") && standard[0].contains("e-156i"));
    assert!(seen.iter().all(|answers| *answers == standard));
}
