use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::{Integer, Rational};
use quickcheck::{Arbitrary, Gen};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag};
use rootcage_poly::radii::Annulus;
use rootcage_predicates::{Cluster, RealRoot};

use super::*;
use crate::Number;

/// The value that a reader of the printed number gets.
fn printed(number: &Number) -> Rational {
    number.to_string().parse::<Number>().unwrap().to_rational()
}

fn dyadic(random: &mut Gen) -> Dyadic {
    Dyadic::new(Integer::from(i128::arbitrary(random)), i64::from(i16::arbitrary(random)) % 400)
}

#[test]
fn numbers_print_exactly() {
    for text in
        ["0", "-7", "1200", "0.125", "-0.00001", "1e-6", "1.5e21", "-1/3", "123.456", "7/30"]
    {
        let number: Number = text.parse().unwrap();
        assert_eq!(number.to_string(), text);
        assert_eq!(Number::from(&number.to_rational()).to_string(), text);
    }
}

#[test]
fn numbers_order_as_rationals() {
    let mut random = Gen::from_size_and_seed(100, 1);
    let mut number = || {
        let [a, b, c] = [(); 3].map(|()| i8::arbitrary(&mut random));
        format!("{a}e{}/{}", b % 4, c % 3 + 3).parse::<Number>().unwrap()
    };
    for _ in 0..5000 {
        let (a, b) = (number(), number());
        assert_eq!(a.cmp(&b), a.to_rational().cmp(&b.to_rational()), "{a} {b}");
    }
}

#[test]
fn a_printed_disc_keeps_the_guarantees() {
    let mut random = Gen::from_size_and_seed(100, 2);
    for _ in 0..3000 {
        let centre = ComplexDyadic::new(dyadic(&mut random), dyadic(&mut random));
        let radius = dyadic(&mut random).mag();
        let clearance = radius * Mag::from_f64(Cluster::CLEARANCE_RATIO);
        let cluster = Cluster { centre, radius, clearance, multiplicity: 1, real: None };
        let disc = Disc::from(&cluster);
        let (old, new) = (Dyadic::from_mag(radius).unwrap().to_rational(), printed(&disc.radius));
        let moved = (printed(&disc.re) - cluster.centre.re.to_rational()).pow(2u64)
            + (printed(&disc.im) - cluster.centre.im.to_rational()).pow(2u64);
        let within = |room: Rational| room >= 0u32 && moved <= room.pow(2u64);
        assert!(within(&new - &old), "{disc} loses roots");
        assert!(
            within(&old * Rational::from_signeds(13, 4) - &new * Rational::from(3)),
            "{disc} meets others"
        );
        assert!(new <= old * Rational::from_signeds(17, 16));
        assert_eq!(printed(&Disc::from(&cluster.conj()).im), -printed(&disc.im));
    }
}

#[test]
fn printed_intervals_and_annuli_hold_their_roots_and_stay_apart() {
    let mut random = Gen::from_size_and_seed(100, 3);
    for round in 0..2000 {
        let mut ends = vec![dyadic(&mut random).abs()];
        (0..5).for_each(|k| {
            ends.push(&ends[k] + &(&dyadic(&mut random).abs() + &Dyadic::pow2(-500)))
        });
        let pairs = ends.as_chunks::<2>().0;
        let annuli: Vec<_> = pairs
            .iter()
            .cloned()
            .map(|[inner, outer]| Annulus { inner, outer, count: 1 })
            .collect();
        let rings = Ring::round_all(&annuli);
        assert!(rings.windows(2).all(|pair| pair[0].outer < pair[1].inner));
        for (ring, annulus) in rings.iter().zip(&annuli) {
            assert!(
                printed(&ring.inner) <= annulus.inner.to_rational()
                    && printed(&ring.outer) >= annulus.outer.to_rational()
            );
        }

        let third = |end: &Dyadic| {
            (end - &ends[round % 6]).to_rational() / Rational::from(3) + Rational::from(round % 2)
        };
        let roots: Vec<_> = pairs
            .iter()
            .map(|[lo, hi]| RealRoot { lo: third(lo), hi: third(hi), multiplicity: 1 })
            .collect();
        let digits = round as u64 % 7;
        let sharp = |lo: &Rational, hi: &Rational| {
            (hi - lo) * Rational::from(10).pow(digits) <= lo.abs().max(hi.abs()) << 1u32
        };
        let intervals = Interval::round_all(&roots, Some(&roots[0].lo), Some(&roots[2].hi), digits);
        assert!(intervals.windows(2).all(|pair| pair[0].hi < pair[1].lo));
        assert!(
            printed(&intervals[0].lo) == roots[0].lo && printed(&intervals[2].hi) == roots[2].hi
        );
        for (interval, root) in intervals.iter().zip(&roots) {
            let (lo, hi) = (printed(&interval.lo), printed(&interval.hi));
            assert!(lo <= root.lo && root.hi <= hi);
            assert!(sharp(&lo, &hi) || !sharp(&root.lo, &root.hi));
        }
    }
}

const SAVED: &str = concat!(
    r#"{"degree":3,"complete":true,"isolated":true,"clusters":["#,
    r#"{"re":"-10.5","im":"0","radius":"0","multiplicity":2,"real":true},"#,
    r#"{"re":"1.25","im":"-2","radius":"1e-20","multiplicity":1,"real":null}]}"#,
    "\n"
);

#[test]
fn every_format() {
    let report: RootsReport = SAVED.parse().unwrap();
    assert_eq!(report.json(), SAVED);
    assert_eq!(
        report.csv(),
        "re,im,radius,multiplicity,real\n-10.5,0,0,2,true\n1.25,-2,1e-20,1,\n"
    );
    let lines = [
        "degree 3: 3 roots, 2 distinct (proved)",
        "  -10.5         exact    real  multiplicity 2",
        "    1.25  - 2i  ± 1e-20",
    ];
    assert_eq!(report.text().lines().collect::<Vec<_>>(), lines);
}

#[test]
fn an_interval_that_barely_has_its_digits_keeps_them() {
    for (lo, hi, digits) in [(800, 1000, 1), (99_760_199, 99_960_001, 3)] {
        let [lo, hi] = [lo, hi].map(|end| Rational::from_signeds(end, 100));
        let root = RealRoot { lo, hi, multiplicity: 1 };
        let interval = Interval::round_all(&[root], None, None, digits).remove(0);
        let (lo, hi) = (printed(&interval.lo), printed(&interval.hi));
        assert!((&hi - lo) * Rational::from(10).pow(digits) <= hi << 1u32);
    }
}

#[test]
fn a_printed_annulus_is_hardly_wider() {
    let mut random = Gen::from_size_and_seed(100, 4);
    for _ in 0..200 {
        let (inner, width) = (dyadic(&mut random).abs(), dyadic(&mut random).abs());
        let annulus = Annulus { outer: &inner + &width, inner, count: 1 };
        let ring = Ring::round_all(&[annulus]).remove(0);
        let allowed = width.to_rational() * Rational::from_signeds(129, 128);
        assert!(printed(&ring.outer) - printed(&ring.inner) <= allowed);
    }
}

#[test]
fn a_terminal_gets_the_same_intervals_as_values_and_errors() {
    let root = |lo: &str, hi: &str| format!(r#"{{"lo":"{lo}","hi":"{hi}","multiplicity":1}}"#);
    let report = |roots: &[String]| -> RealReport {
        let roots = roots.join(",");
        serde_json::from_str(&format!(r#"{{"degree":30,"complete":true,"roots":[{roots}]}}"#))
            .unwrap()
    };
    let few = report(&[root("-14.1422", "-14.1419"), root("1/7", "1/7"), root("1/3", "0.34")]);
    let lines = [
        "degree 30: 3 distinct real roots (proved)",
        "  -14.14205  ± 0.00015",
        "    1/7      exact",
        "   [1/3,     0.34]",
    ];
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(few.text_for_terminal().lines().map(words).eq(lines.map(words)));
    assert!(few.text().contains("[-14.1422,  -14.1419]"));
    let many = report(&Vec::from_iter((0..30).map(|k| root(&k.to_string(), &k.to_string()))));
    assert_eq!(
        many.text_for_terminal(),
        many.text() + "degree 30: 30 distinct real roots (proved)\n"
    );
}
