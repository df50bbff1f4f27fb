use malachite::Rational;
use num_complex::Complex64;
use pulp::Arch;
use quickcheck::{Gen, QuickCheck};
use rootcage_ball::{ComplexDyadic, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::ExactPoly;
use rootcage_predicates::Cluster;

use super::table::Width;
use super::*;
use crate::{Accuracy, RealAlgorithm, complex as general, real as line};

const ALL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

fn widths() -> [Width; 4] {
    [Width::default(), Width::Native(Arch::Scalar), Width::Emulated(2), Width::Emulated(8)]
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(self.0) * bound as u128) >> 64) as usize
    }

    fn unit(&mut self) -> f64 {
        self.below(1 << 54) as f64 / (1u64 << 53) as f64 - 1.0
    }

    fn row(&mut self, degree: usize) -> Vec<f64> {
        (0..=degree).map(|_| self.unit()).collect()
    }

    /// Plain, with a close pair, of small integers, rescaled, or of wild sizes.
    fn any_row(&mut self, degree: usize) -> Vec<f64> {
        match self.below(6) {
            0 if degree >= 2 => {
                let (root, gap) = (self.unit(), 0.5f64.powi(self.below(40) as i32));
                times(&times(&self.row(degree - 2), root), root + gap)
            }
            1 => {
                (0..=degree).map(|k| self.below(5) as f64 - 2.0 + f64::from(k == 1) * 3.0).collect()
            }
            2 => {
                let scale = 2f64.powf(self.unit() * 600.0 / degree as f64);
                (0..=degree).map(|k| self.unit() * scale.powi(k as i32)).collect()
            }
            3 if degree < 6 => {
                (0..=degree).map(|_| self.unit() * 2f64.powf(self.unit() * 1023.0)).collect()
            }
            _ => self.row(degree),
        }
    }
}

/// The product with `x - root`, rounded.
fn times(row: &[f64], root: f64) -> Vec<f64> {
    let at = |k: usize| row.get(k).copied().unwrap_or(0.0);
    (0..=row.len()).map(|k| at(k.wrapping_sub(1)) - root * at(k)).collect()
}

fn for_seeds(count: u64, property: fn(u64)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 17)).tests(count).quickcheck(property);
}

fn exact(row: &[Complex64]) -> ExactPoly {
    let part = |of: fn(&Complex64) -> f64| -> Vec<Rational> {
        row.iter().map(|c| of(c).try_into().unwrap()).collect()
    };
    ExactPoly::from_rationals(&part(|c| c.re), &part(|c| c.im))
}

fn widened(row: &[f64]) -> Vec<Complex64> {
    row.iter().map(Complex64::from).collect()
}

/// So many digits are beyond the kernels.
fn reference(poly: &ExactPoly) -> Vec<Cluster> {
    let monitor = Monitor::default();
    let found = general::solve(poly, &general::Request::new(Accuracy::Digits(60)), &monitor).found;
    assert!(!monitor.methods().contains(&"small"));
    found
}

type Answer<T> = Result<Vec<T>, RowError>;

/// The answers, and whether the general solver gave any.
fn ask<C: Double, Q: Question<Item: Clone>>(
    flat: &[C],
    columns: usize,
    question: Q,
    width: Width,
) -> (Vec<Answer<Q::Item>>, bool) {
    let monitor = Monitor::default();
    let mut rows = Rows::new(flat, columns, true).unwrap();
    rows.width = width;
    let answers = rows.answer_all(&question, &monitor).remove(0);
    let answers = (0..rows.count()).map(|row| answers.row(row).map(<[_]>::to_vec));
    (answers.collect(), monitor.methods().contains(&"general"))
}

fn one<C: Double, Q: Question<Item: Clone>>(row: &[C], question: Q, width: Width) -> Vec<Q::Item> {
    ask(row, row.len(), question, width).0.remove(0).unwrap()
}

fn within([lo, hi]: [f64; 2]) -> RealRootsIn {
    RealRootsIn::new(lo, hi).unwrap()
}

fn holds(centre: &ComplexDyadic, radius: Mag, truth: &Cluster) -> bool {
    (centre - &truth.centre).mag_down() <= radius + truth.radius
}

fn check_roots(roots: &[Root], truth: &[Cluster]) {
    assert_eq!(roots.len(), truth.len());
    assert!(roots.is_sorted_by_key(|root| (root.center.re, root.center.im)));
    let pair = |root: &Root, truth: &Cluster| {
        let centre = ComplexDyadic::from_complex64(root.center).unwrap();
        holds(&centre, Mag::from_f64(root.radius), truth)
            && root.multiplicity as usize == truth.multiplicity
            && root.real.zip(truth.real).is_none_or(|(ours, theirs)| ours == theirs)
    };
    assert!(truth.iter().all(|truth| roots.iter().any(|root| pair(root, truth))), "{roots:?}");
    for root in roots {
        assert!(truth.iter().any(|truth| pair(root, truth)), "{root:?}");
        let size = root.center.norm();
        assert!(root.radius <= 1e-15 * size || !(1e-307..1e308).contains(&size), "{root:?}");
    }
}

/// Sturm's method uses exact arithmetic alone.
fn sturm(poly: &ExactPoly, [lo, hi]: [Option<Rational>; 2]) -> Vec<rootcage_predicates::RealRoot> {
    let algorithm = RealAlgorithm::Sturm;
    let request = line::Request { lo, hi, algorithm, ..line::Request::new(45) };
    line::solve(poly, &request, &Monitor::default()).found
}

#[test]
fn discs_and_counts_agree_with_the_general_solver_at_every_width() {
    for_seeds(250, |seed| {
        let dice = &mut Dice(seed);
        let degree = 1 + dice.below(MAX_DEGREE).min(dice.below(MAX_DEGREE));
        let mut row = widened(&dice.any_row(degree));
        if dice.below(3) == 0 {
            row.iter_mut().for_each(|c| c.im = c.re * dice.unit());
        }
        let (poly, monitor) = (exact(&row), Monitor::default());
        let truth = reference(&poly);
        for width in widths() {
            check_roots(&one(&row, AllRoots, width), &truth);
        }
        for region in [Region::UnitDisc, Region::LeftHalfPlane] {
            assert_eq!(
                one(&row, region, widths()[dice.below(4)]),
                region.in_general(&poly, &monitor).unwrap()
            );
        }
    });
}

#[test]
fn intervals_agree_with_sturm_at_every_width() {
    for_seeds(250, |seed| {
        let dice = &mut Dice(seed);
        let degree = 1 + dice.below(12);
        let row = dice.any_row(degree);
        let range =
            [ALL, [0.0, 1.0], [-1.0, 0.0], [0.25, ALL[1]], [-3.0, -0.5], [1.0, 1.0]][dice.below(6)];
        let truth = sturm(&exact(&widened(&row)), range.map(|end| end.try_into().ok()));
        for width in widths() {
            for roots in
                [one(&row, within(range), width), one(&widened(&row), within(range), width)]
            {
                assert_eq!(roots.len(), truth.len(), "{row:?}");
                for (root, truth) in roots.iter().zip(&truth) {
                    assert!(truth.hi >= root.lo && truth.lo <= root.hi, "{row:?}");
                    assert!(range[0] <= root.lo && root.hi <= range[1]);
                    assert!(root.hi <= root.lo.next_up().next_up());
                    assert_eq!(root.multiplicity as usize, truth.multiplicity);
                }
            }
        }
    });
}

#[test]
fn long_rational_coefficients_get_their_digits_from_the_kernels() {
    for_seeds(150, |seed| {
        let dice = &mut Dice(seed);
        let (degree, digits) = (1 + dice.below(10), dice.below(23) as u64);
        let mut part = |odds: usize| -> Vec<Rational> {
            let scale = Rational::from(u8::from(dice.below(odds) == 0));
            let fraction =
                |x: f64| Rational::try_from(x).unwrap() / Rational::from(1 + dice.below(99));
            Dice(seed ^ odds as u64)
                .row(degree)
                .into_iter()
                .map(fraction)
                .map(|x| x * &scale)
                .collect()
        };
        let (poly, monitor) = (ExactPoly::from_rationals(&part(1), &part(3)), Monitor::default());
        let request = general::Request::new(Accuracy::Digits(digits));
        let (found, truth) = (general::solve(&poly, &request, &monitor).found, reference(&poly));
        assert_eq!((monitor.methods(), found.len()), (vec!["small"], degree));
        for cluster in &found {
            let count = |radius| truth.iter().filter(|t| holds(&cluster.centre, radius, t)).count();
            assert_eq!([count(cluster.radius), count(cluster.clearance)], [1, 1]);
        }
        let lo = (seed % 2 == 0).then(|| Rational::from_signeds(-1, 3));
        let (request, monitor) =
            (line::Request { lo: lo.clone(), ..line::Request::new(digits) }, Monitor::default());
        let (found, truth) =
            (line::solve(&poly, &request, &monitor).found, sturm(&poly, [lo, None]));
        assert_eq!((monitor.methods(), found.len()), (vec!["small"], truth.len()));
        for (root, truth) in found.iter().zip(&truth) {
            assert!(root.lo <= truth.hi && truth.lo <= root.hi);
            let width = (&root.hi - &root.lo) * Rational::from(10u128.pow(digits as u32));
            assert!(width <= root.lo || -width >= root.hi);
        }
    });
}

#[test]
fn exact_roots_and_roots_at_the_ends_stay_in_the_kernels() {
    let row = [0.0, 0.0, 1.0, 0.5, -3.0].into_iter().fold(vec![3.0], |row, root| times(&row, root));
    for width in widths() {
        let (answers, fell_back) = ask(&row, 6, within([0.0, 1.0]), width);
        let point = |x: f64, multiplicity| RealRoot { lo: x, hi: x, multiplicity };
        assert_eq!(answers, [Ok(vec![point(0.0, 2), point(0.5, 1), point(1.0, 1)])]);
        assert!(!fell_back);
    }
    // The roots are 0, 1/3, 2 and one that is 1e-9 above 2.
    let roots = [(0, 1), (1, 3), (2, 1), (2_000_000_001i64, 1_000_000_000)];
    let roots = roots.map(|(a, b)| (Rational::from_signeds(a, b), Rational::from(0)));
    let (poly, monitor) = (ExactPoly::from_roots(&roots[..3]), Monitor::default());
    let request = line::Request { lo: Some(roots[1].0.clone()), ..line::Request::new(3) };
    let found = line::solve(&poly, &request, &monitor).found;
    assert!(
        found.iter().map(|root| [&root.lo, &root.hi]).eq(roots[1..3].iter().map(|r| [&r.0; 2]))
    );
    assert_eq!(monitor.methods(), ["small"]);
    let found = line::solve(&ExactPoly::from_roots(&roots), &line::Request::new(1), &monitor).found;
    assert!(found.len() == 4 && found.windows(2).all(|pair| pair[0].hi < pair[1].lo));
}

#[test]
fn plain_and_rescaled_rows_never_fall_back() {
    let dice = &mut Dice(1);
    for degree in 1..=MAX_DEGREE {
        let row = |k: usize| {
            let scale = [1.0, 1e6, 1e-6][k % 3];
            dice.row(degree).into_iter().zip(0..).map(move |(c, k)| c * f64::powi(scale, k))
        };
        let flat: Vec<f64> = (0..18).flat_map(row).collect();
        for width in widths() {
            assert!(!ask(&flat, degree + 1, AllRoots, width).1, "degree {degree}");
            assert!(!ask(&flat, degree + 1, Region::UnitDisc, width).1, "degree {degree}");
            let starts: Vec<usize> = (0..18).map(|row| row * (degree + 1)).collect();
            let table = table::Table { values: &flat, step: 1, imaginary: None, low: None };
            let (group, mut found) =
                (table::Group { table, degree, starts: &starts, width }, real::Found::default());
            found.failed.resize(18, false);
            real::on_the_line(
                group,
                if degree < 20 { ALL } else { [-1.0, 1.0] },
                1e-17,
                &mut found,
            );
            assert!(!found.failed.contains(&true), "degree {degree}");
        }
    }
}

#[test]
fn close_pairs_and_ill_conditioned_roots_stay_in_the_kernels() {
    let wilkinson = (1..=15).fold(vec![1.0], |row, root| times(&row, root.into()));
    for row in [times(&times(&[0.3, -0.7, 1.1], 0.1), 0.1), wilkinson] {
        assert!(!ask(&row, row.len(), AllRoots, Width::default()).1);
        assert!(!ask(&row, row.len(), within(ALL), Width::default()).1);
    }
}

#[test]
fn an_answer_does_not_depend_on_its_neighbours() {
    for_seeds(20, |seed| {
        let dice = &mut Dice(seed);
        let (degree, width) = (1 + dice.below(8), widths()[dice.below(4)]);
        let flat: Vec<f64> = (0..23).flat_map(|_| dice.any_row(degree)).collect();
        let (roots, _) = ask(&flat, degree + 1, AllRoots, width);
        let (real, _) = ask(&flat, degree + 1, within([-0.5, ALL[1]]), width);
        for (k, row) in flat.chunks(degree + 1).enumerate() {
            assert_eq!(roots[k], Ok(one(row, AllRoots, width)));
            assert_eq!(real[k], Ok(one(row, within([-0.5, ALL[1]]), width)));
        }
    });
}

#[test]
fn each_bad_row_has_its_own_status() {
    let rows = [
        [-2.0, 0.0, 1.0],
        [1.0, f64::NAN, 1.0],
        [0.0, -0.0, 0.0],
        [1.0, 2.0, f64::INFINITY],
        [3.0, 1.0, 0.0],
        [5.0, 0.0, 0.0],
        [1.0, -2.0, 1.0],
        [0.0, 0.0, 5e-324],
        [f64::MAX, 5e-324, 0.0],
    ];
    let bad = |index| Err(RowError::NotFinite { index });
    let expected =
        [Ok(2), bad(1), Err(RowError::ZeroPolynomial), bad(2), Ok(1), Ok(0), Ok(2), Ok(2), Ok(1)];
    for width in widths() {
        let (roots, _) = ask(rows.as_flattened(), 3, AllRoots, width);
        assert_eq!(roots[8].as_ref().unwrap()[0].radius, f64::INFINITY);
        let total = |roots: Vec<Root>| roots.iter().map(|root| root.multiplicity).sum::<u32>();
        assert!(roots.into_iter().map(|row| row.map(total)).eq(expected));
        let (at_zero, _) = ask(rows.as_flattened(), 3, within([0.0, -0.0]), width);
        let errors = expected.map(Result::err);
        assert!(at_zero.into_iter().map(Result::err).eq(errors));
        let (real, _) = ask(rows.as_flattened(), 3, within(ALL), width);
        assert_eq!(real[8], Ok(vec![RealRoot { lo: ALL[0], hi: f64::MIN, multiplicity: 1 }]));
        let total = |roots: Vec<RealRoot>| roots.iter().map(|root| root.multiplicity).sum::<u32>();
        assert!(real.into_iter().map(|row| row.map(total)).eq(expected));
    }
    let late = Monitor::default().with_timeout(Default::default());
    let answers = Rows::new(&rows[0], 3, true).unwrap().answer_all(&AllRoots, &late).remove(0);
    assert_eq!(answers.row(0), Err(RowError::Stopped(Stop::Timeout)));
}

#[test]
fn roots_on_a_boundary_are_counted_there() {
    let row = times(&times(&[1.0, 0.0, 1.0], 0.0), -2.0);
    let count = |inside, boundary, outside| [Count { inside, boundary, outside }];
    assert_eq!(one(&row, Region::UnitDisc, Width::default()), count(1, 2, 1));
    assert_eq!(one(&row, Region::LeftHalfPlane, Width::default()), count(1, 3, 0));
    let [above, below] = [1f64.next_up(), 1f64.next_down()].map(|size| [size, 0.1, 1.0]);
    assert_eq!(one(&above, Region::UnitDisc, Width::default()), count(0, 0, 2));
    assert_eq!(one(&below, Region::UnitDisc, Width::default()), count(2, 0, 0));
}

#[test]
fn rounding_moves_no_root_off_a_boundary() {
    let count = |inside, boundary, outside| [Count { inside, boundary, outside }];
    for b in (1..40).map(|k| f64::from(k) / 32.0) {
        assert_eq!(one(&[1.0, b, 1.0], Region::UnitDisc, Width::default()), count(0, 2, 0));
        let row = times(&[3.0, 0.0, 1.0], b);
        assert_eq!(one(&row, Region::LeftHalfPlane, Width::default()), count(0, 2, 1));
    }
}

#[test]
fn a_root_that_is_nearly_real_or_nearly_a_double_is_not_taken_for_one() {
    for im in (90..120).map(|bits| 0.5f64.powi(bits)) {
        let row = [Complex64::new(-1.0, -im), Complex64::ONE];
        let [root] = one(&row, AllRoots, Width::default())[..] else { panic!() };
        assert!((root.center + row[0]).norm() <= root.radius && root.real != Some(true));
    }
    // One root is about 1 - 2^-110.
    for most in [1.0, 2.0] {
        let found = one(&[-1.0, 1.0, 0.5f64.powi(110)], within([0.0, most]), Width::default());
        assert!(matches!(found[..], [RealRoot { lo, hi, .. }] if lo < 1.0 && hi >= 1.0));
    }
    let (answers, _) = ask(&[f64::NAN, 0.0], 2, AllRoots, Width::default());
    assert_eq!(answers, [Err(RowError::NotFinite { index: 0 })]);
}

#[test]
fn the_kernels_own_radii_hold_the_roots() {
    for_seeds(200, |seed| {
        let dice = &mut Dice(seed);
        let degree = 1 + dice.below(16);
        let row = dice.any_row(degree);
        if row[0] == 0.0 || row[degree] == 0.0 {
            return;
        }
        let truth = reference(&exact(&widened(&row)));
        let sum = |high: f64, low: f64| {
            &Dyadic::from_f64(high).unwrap() + &Dyadic::from_f64(low).unwrap()
        };
        let count = |centre: &ComplexDyadic, radius: f64| {
            truth.iter().filter(|truth| holds(centre, Mag::from_f64(radius), truth)).count()
        };
        let table = table::Table { values: &row, step: 1, imaginary: None, low: None };
        for (width, accuracy) in widths().into_iter().zip([1e-27, 1e-3, 1e-17, 1e-25]) {
            let group = table::Group { table, degree, starts: &[0], width };
            complex::solve(group, accuracy, &mut |_, discs| {
                for complex::Disc { high, low, radius, clearance } in discs {
                    let centre = ComplexDyadic::new(sum(high.re, low.re), sum(high.im, low.im));
                    assert_eq!([count(&centre, *radius), count(&centre, *clearance)], [1, 1]);
                }
            });
            let mut found = real::Found::default();
            real::solve(group, ALL, accuracy, &mut found);
            for root in &found.roots {
                assert_eq!(
                    count(&ComplexDyadic::new(sum(root.high, root.low), Dyadic::ZERO), root.radius),
                    1
                );
            }
        }
    });
}
