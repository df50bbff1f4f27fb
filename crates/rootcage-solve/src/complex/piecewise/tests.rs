//! Each test names the methods that may run, since the others would mend a broken pass.

use malachite::{Integer, Rational};
use rootcage_ball::ComplexBall;
use rootcage_poly::families::{self, Draws};
use rootcage_poly::{ExactPoly, FnOracle};
use rootcage_predicates::Index;

use rootcage_predicates::real::Interval;

use super::*;
use crate::Accuracy;
use crate::complex::on_the_line::by_series;
use crate::complex::{Request, refine, solve};
use crate::count::{Tally, count};
use crate::testing::{assert_true, cluster, on_axis, point, ratio, tiny};

fn dense(degree: usize, seed: u64) -> ExactPoly {
    let mut draws = Draws::new(seed);
    ExactPoly::from_integers((0..=degree).map(|_| draws.integer(30)))
}

fn binomial(degree: usize, constant: i64) -> ExactPoly {
    ExactPoly::from_integers(
        (0..=degree).map(|k| i64::from(k == degree) + constant * i64::from(k == 0)),
    )
}

fn roots_by(oracle: &dyn Oracle, request: &Request, methods: &[&str]) -> Vec<Cluster> {
    let monitor = Monitor::default();
    let outcome = solve(oracle, request, &monitor);
    assert!(outcome.stop.is_none() && outcome.unresolved.is_empty());
    let ran = monitor.methods();
    assert!(
        ran.contains(&"piecewise") && ran.iter().all(|m| *m == "piecewise" || methods.contains(m)),
        "{ran:?}"
    );
    let goal = Goal::new(oracle, &request.accuracy, &monitor);
    assert!(outcome.found.iter().all(|cluster| cluster.radius <= goal.radius(cluster)));
    outcome.found
}

/// All roots. Some are held against Horner's rule in balls: a disc of radius `d |p / p'|` has a root.
fn all_roots(poly: &ExactPoly, digits: u64, methods: &[&str]) -> Vec<Cluster> {
    let found = roots_by(poly, &Request::new(Accuracy::Digits(digits)), methods);
    assert_eq!(root_count(found.iter()), poly.degree());
    let index = Index::new(&found);
    for (k, cluster) in found.iter().enumerate() {
        index.near(&cluster.centre, cluster.clearance, |j| {
            let distance = (&found[j].centre - &cluster.centre).mag();
            assert!(j == k || distance + found[j].radius > cluster.clearance);
            assert!(j == k || distance > found[j].radius + cluster.radius);
            cluster.clearance
        });
    }
    let bits = 300 + 8 * digits;
    let (balls, slopes) = (poly.to_balls(bits), poly.derivative().to_balls(bits));
    for cluster in found.iter().step_by(found.len() / 5).filter(|c| c.multiplicity == 1) {
        let step = |z: &ComplexDyadic| {
            let z = ComplexBall::from(z.clone());
            balls.evaluate(&z, bits).div(&slopes.evaluate(&z, bits), bits)
        };
        let better = &cluster.centre - &step(&cluster.centre).mid;
        let reach = step(&better).mag() * Mag::from_f64(poly.degree() as f64);
        assert!((&better - &cluster.centre).mag() + reach <= cluster.radius);
    }
    found
}

#[test]
fn well_conditioned_shapes_need_no_other_method() {
    let mut draws = Draws::new(1);
    let mut shaped = |height: &dyn Fn(u64) -> u64| -> Vec<Integer> {
        (0..=700).map(|j| draws.integer(30) << height(j)).collect()
    };
    let polys = [
        dense(3000, 1),
        ExactPoly::from_gaussian_integers(shaped(&|_| 0), shaped(&|_| 0)),
        ExactPoly::from_integers(shaped(&|j| j * (700 - j) / 400)),
        ExactPoly::from_integers(shaped(&|j| 1500 * j.min(300))),
        ExactPoly::from_integers(shaped(&|j| if j % 97 == 3 { 900 } else { 0 })),
        dense(600, 2).mul(&binomial(7, 0)),
        // Its roots are on the unit circle, and on the edges of squares.
        ExactPoly::from_integers([1; 1024]),
        binomial(900, 5).add(&binomial(317, -2)),
    ];
    for poly in &polys {
        all_roots(poly, 16, &[]);
    }
    for digits in [0, 5, 21] {
        all_roots(&polys[1], digits, &[]);
    }
}

#[test]
fn squares_are_split_where_the_values_are_small() {
    // A filter with a deep stop band.
    let tap = |k: i32| -> Integer {
        let t = f64::from(k) - 1000.5;
        let window = 0.42 + 0.5 * (t / 318.0).cos() + 0.08 * (t / 159.0).cos();
        Integer::from(((0.7 * t).sin() / t * window * 1e18) as i64)
    };
    all_roots(&ExactPoly::from_integers((0..=2001).map(tap)), 16, &["newton"]);
}

#[test]
fn many_digits_take_only_newton_steps() {
    all_roots(&dense(600, 3), 60, &["newton"]);
}

/// `scale (3x - 2)^power - 1`.
fn crowd(scale: u64, power: u64) -> ExactPoly {
    let scale = ExactPoly::from_integers([Integer::from(1) << scale]);
    ExactPoly::from_integers([-2, 3]).pow(power).mul(&scale).sub(&ExactPoly::from_integers([1]))
}

#[test]
fn only_what_is_left_over_goes_to_slower_methods() {
    let pair = all_roots(&dense(900, 4).mul(&crowd(200, 2)), 16, &["pairs", "newton"]);
    for side in [-1, 1] {
        let root = (Rational::from(2) + (Rational::from(side) >> 100u32)) / Rational::from(3);
        let holds =
            |c: &&Cluster| ComplexBall::new(c.centre.clone(), c.radius).contains(&root, &0.into());
        assert_eq!(pair.iter().find(holds).unwrap().real, Some(true));
    }
    // The point between these two is a short binary fraction, which a step hits exactly.
    all_roots(&families::mignotte(1024, 256), 16, &["pairs", "newton"]);
    all_roots(&dense(900, 4).mul(&crowd(200, 3)), 16, &["ccluster"]);
    all_roots(&dense(900, 5).mul(&crowd(150, 14)), 16, &["warm-start", "secular", "newton"]);
    let double = dense(900, 6).mul(&ExactPoly::from_integers([3, -5, 3]).pow(2));
    let found = all_roots(&double, 16, &["small", "aberth", "secular", "newton"]);
    assert_eq!(found.iter().filter(|cluster| cluster.multiplicity == 2).count(), 2);
}

#[test]
fn ill_conditioned_input_is_turned_down_at_once() {
    let pairs =
        dense(300, 7).pow(2).mul(&ExactPoly::from_integers([1i64 << 60])).sub(&binomial(0, 0));
    for poly in
        [families::chebyshev(600), families::wilkinson(600), families::mandelbrot(10), pairs]
    {
        let monitor = Monitor::default();
        assert!(
            Survey::new(&poly, None, Goal::of_bits(54), &monitor).is_none(),
            "{}",
            poly.bit_size()
        );
        assert!(monitor.methods().is_empty());
    }
}

#[test]
fn regions_agree_with_all_roots() {
    let poly = dense(800, 8);
    let (all, monitor) = (all_roots(&poly, 16, &[]), Monitor::default());
    let fraction = |hundredths: i64| Rational::from_signeds(hundredths, 100);
    let inside = |region: &Region| all.iter().filter(|c| region.holds(c) == Some(true)).count();
    let balls = FnOracle::new(800, |bits| poly.to_balls(bits).coefficients);
    for (re, im, width) in
        [(0, 100, 5), (100, 0, 30), (-60, -80, 2), (0, 0, 150), (0, 0, 900), (300, 0, 1)]
    {
        let square = Square { re: fraction(re), im: fraction(im), width: fraction(width) };
        let region = Region::around(&square);
        let request = Request { region: Some(square), ..Request::new(Accuracy::Digits(16)) };
        assert_eq!(roots_by(&poly, &request, &[]).len(), inside(&region));
        assert_eq!(roots_by(&balls, &request, &[]).len(), inside(&region));
        let disc = Region::Disc { re: fraction(re), im: fraction(im), radius: fraction(width) };
        let half = Region::Rectangle { re: [Some(fraction(re)), None], im: [None, None] };
        for region in [region, disc, half] {
            let tally = count(&poly, &region, |_, _, _| unreachable!(), &monitor).unwrap();
            assert_eq!((tally.inside, tally.outside), (inside(&region), 800 - inside(&region)));
        }
    }
    for range in
        [[None, None], [Some(fraction(0)), None], [Some(fraction(-99)), Some(fraction(99))]]
    {
        let intervals = by_series(&poly, range.clone(), 50, &monitor).unwrap().unwrap();
        assert_eq!(intervals.len(), inside(&Region::Interval(range)));
        for Interval { lo, hi } in intervals {
            let [lo, hi] = [lo, hi].map(|end| poly.evaluate(&end.to_rational(), &0.into()).0);
            assert!(lo * hi < 0);
        }
    }
    let touching = poly.mul(&ExactPoly::from_integers([-2, 3]).pow(2));
    assert!(by_series(&touching, [None, None], 50, &monitor).unwrap().is_none());
}

#[test]
fn roots_on_the_unit_circle_are_counted() {
    let disc = Region::Disc { re: 0.into(), im: 0.into(), radius: 1.into() };
    // The roots 1/2 and 2, and two that are 2^-40 off the circle.
    let near = ExactPoly::from_integers([1i128 << 80, (2 << 80) + 1, 1 << 80]);
    let symmetric = ExactPoly::from_integers([1; 701]).mul(&ExactPoly::from_integers([2, -5, 2]));
    let lopsided = symmetric.mul(&near).mul(&binomial(3, 2)).mul(&binomial(2, 1).pow(2));
    let monitor = Monitor::default();
    let tally = count(&symmetric, &disc, |_, _, _| unreachable!(), &monitor).unwrap();
    assert_eq!(tally, Tally { inside: 1, boundary: 700, outside: 1, stop: None });
    let tally = count(&lopsided, &disc, solve, &monitor).unwrap();
    assert_eq!(tally, Tally { inside: 2, boundary: 704, outside: 5, stop: None });
}

#[test]
fn the_series_decide_no_count_for_roots_that_they_cannot_place() {
    let disc = |re, radius| Region::Disc { re, im: 0.into(), radius };
    let (unit_disc, near) = (disc(0.into(), 1.into()), ratio(1, 1) + tiny(120));
    let times = |roots: &[Rational]| {
        ExactPoly::from_integers([1; 201]).mul(&ExactPoly::from_roots(&on_axis(roots)))
    };
    let cases = [
        (times(&[ratio(1, 2), ratio(2, 1)]), disc(0.into(), &near << 1u32), [202, 0]),
        (times(std::slice::from_ref(&near)), unit_disc.clone(), [0, 200]),
        (times(&[ratio(1, 1) / &near, near]), unit_disc, [1, 200]),
        (dense(200, 5).mul(&crowd(150, 14)), disc(ratio(2, 3), ratio(1, 100)), [14, 0]),
    ];
    for (poly, region, expected) in cases {
        let tally = count(&poly, &region, solve, &Monitor::default()).unwrap();
        assert_eq!([tally.inside, tally.boundary], expected);
    }
}

#[test]
fn a_missing_root_allows_for_the_discs_of_the_known_ones() {
    // Each known root is on the rim of its disc.
    let search = |missing: Rational, radius: f64| {
        let known =
            |k: i32| cluster(point(f64::from(k) + radius, 0.0), radius, 1e-61 + 1e8 * radius);
        let roots = on_axis(&Vec::from_iter((1..=9).map(Rational::from).chain([missing])));
        let (poly, mut found) = (ExactPoly::from_roots(&roots), Vec::from_iter((1..=9).map(known)));
        let open = [(num_complex::Complex64::from(4.0).into(), Mag::ONE)];
        let monitor = Monitor::default().with_precision_limit(999);
        let is_whole = leftover::find_missing(&poly, &mut found, &open, &monitor).unwrap();
        found.iter().for_each(|cluster| assert_true(cluster, &roots));
        is_whole
    };
    assert!(search(ratio(13, 3), 0.0));
    search(ratio(13, 3), 0.5f64.powi(40));
    search(ratio(4, 1) + tiny(190) / ratio(3, 1), 0.0);
}

#[test]
fn a_stopped_search_of_a_box_lists_no_disc_that_is_too_wide_for_it() {
    let square = Square { re: 0.into(), im: 0.into(), width: 1.into() };
    let (goal, algorithm, monitor) =
        (Goal::of_bits(9), crate::Algorithm::Auto, &Monitor::default());
    let search =
        Search { goal, region: Some(&square), algorithm, start: &[], is_centred: false, monitor };
    let (found, stop) = (vec![cluster(point(1.0, 0.0), 1.0, 9.0)], Some(Stop::Timeout));
    let survey = Survey(Harvest { found, open: Vec::new(), stop });
    assert_eq!(survey.finish(&binomial(1, -2), search).unwrap().found, []);
}

#[test]
fn a_high_degree_keeps_its_rings_short_enough() {
    let intervals = by_series(&dense(60_000, 1), [None, None], 50, &Monitor::default());
    assert!(intervals.unwrap().is_some_and(|found| found.len() % 2 == 0));
}

#[test]
fn refining_takes_another_pass_and_still_tells_a_foreign_answer() {
    let (poly, monitor) = (dense(1200, 10), Monitor::default());
    let mut found = all_roots(&poly, 5, &[]);
    let squares: Vec<Square> = found.iter().filter_map(refine::square_around).collect();
    refine::narrow(&poly, &mut found, 18, &monitor).unwrap();
    assert_eq!(refine::saved(&poly, squares.clone(), 18, &monitor), Ok(Some(found)));
    assert_eq!(refine::saved(&poly, squares[1..].to_vec(), 18, &monitor), Ok(None));
    assert_eq!(monitor.methods(), ["piecewise"]);
}

#[test]
fn a_stop_keeps_the_discs_proved_so_far() {
    let flag = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false));
    let monitor = Monitor::default().with_cancel(flag.clone()).with_progress(std::sync::Arc::new(
        move |progress| _ = flag.fetch_or(progress.done > 50, std::sync::atomic::Ordering::Relaxed),
    ));
    let outcome = solve(&dense(5000, 9), &Request::new(Accuracy::Digits(16)), &monitor);
    assert_eq!((outcome.stop, outcome.unresolved.len()), (Some(Stop::Cancelled), 1));
    assert!((40..5000).contains(&outcome.found.len()));
}
