//! Hard polynomials with known roots.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use rootcage::ExactPoly;

use super::unity::{ERROR_BITS, root_of_unity};
use crate::dice::Dice;

pub type Point = (Rational, Rational);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// Clusters inside clusters.
    Nested,
    /// Roots of multiplicity up to 40, beside simple ones.
    Multiple,
    /// Pairs next to the real axis, and real roots between them.
    NearReal,
    /// Roots on, or a hair from, the boundary of the region asked about.
    Boundary,
    /// Roots whose moduli differ by up to 2^2000.
    Wide,
    /// Roots whose moduli differ by 2^100000.
    Vast,
    /// Products of binomials.
    Sparse,
    /// No conjugate symmetry.
    Complex,
    /// Up to 48 roots, crowded on a small lattice.
    Many,
    /// Dozens of roots, scaled and moved far from 0, perhaps symmetric about their centre.
    Shifted,
    /// Dozens of fractions with unrelated denominators, and a few other roots.
    Fractions,
    /// Dozens of roots, most with a close twin.
    Paired,
    /// Over 64 roots, given as a product, a program, a secular equation or a series.
    Written,
    /// Over 64 evenly spaced roots, given by a three-term recurrence.
    Recurrence,
    /// Up to 42 simple roots, given by a closure for the values. None is 0 or on a boundary.
    Evaluated,
    /// A few terms at a degree of hundreds or thousands. Only the real roots are known.
    Lacunary,
}

/// How many of 1000 consecutive seeds give each kind.
const MIX: [(Kind, u64); 16] = [
    (Kind::Nested, 130),
    (Kind::Multiple, 110),
    (Kind::NearReal, 150),
    (Kind::Boundary, 250),
    (Kind::Wide, 70),
    (Kind::Vast, 1),
    (Kind::Sparse, 30),
    (Kind::Complex, 162),
    (Kind::Many, 5),
    (Kind::Shifted, 20),
    (Kind::Fractions, 20),
    (Kind::Paired, 20),
    (Kind::Written, 10),
    (Kind::Recurrence, 2),
    (Kind::Evaluated, 10),
    (Kind::Lacunary, 10),
];

/// A distinct root, within `error` of `point`. A real root is always exact.
pub struct Root {
    pub point: Point,
    pub error: Rational,
    pub multiplicity: usize,
}

pub struct Case {
    pub kind: Kind,
    pub poly: ExactPoly,
    pub roots: Vec<Root>,
    /// The centre of the box, disc and interval to ask about.
    pub centre: Point,
    /// Half their width.
    pub reach: Rational,
}

impl Kind {
    /// Whether it is there for the routes that only `auto` takes.
    pub fn is_for_reductions(self) -> bool {
        use Kind::*;
        matches!(self, Shifted | Fractions | Paired | Written | Recurrence | Evaluated | Lacunary)
    }

    fn of(seed: u64) -> Kind {
        // A stride prime to 1000 spreads the kinds, so that a short run meets most of them.
        let place = seed % 1000 * 387 % 1000;
        let mut shares = MIX.iter().flat_map(|&(kind, share)| (0..share).map(move |_| kind));
        shares.nth(place as usize).expect("the shares add up to 1000")
    }
}

impl Case {
    pub fn draw(seed: u64) -> Case {
        let (kind, dice) = (Kind::of(seed), &mut Dice::new(seed));
        let (mut centre, mut reach) = (point(dice), part(dice).abs() + (Rational::ONE >> 2u32));
        let (poly, roots) = if kind == Kind::Sparse {
            binomials(dice)
        } else if kind == Kind::Lacunary {
            long_binomials(dice, &centre.0 + &reach)
        } else {
            let mut points = points(kind, dice, &centre, &reach);
            if kind != Kind::Complex && !dice.one_in(4) {
                let pairs = points.iter().filter(|(_, im)| *im != 0u32);
                points.extend(pairs.map(|(re, im)| (re.clone(), -im)).collect::<Vec<_>>());
            }
            if kind == Kind::Evaluated {
                centre.1 = Rational::ZERO;
                points = distinct(points).into_iter().map(|root| root.point).collect();
            } else if kind != Kind::Boundary && dice.one_in(2) {
                // A root at the centre, or on a side or a corner, at any scale.
                let (re, im) = dice.pick(&points);
                reach <<= dice.between(-40, 4);
                let mut step = || &reach * Rational::from(dice.between(-1, 1));
                centre = (re + step(), im + step());
            }
            (ExactPoly::from_roots(&points), distinct(points))
        };
        Case { kind, poly, roots, centre, reach }
    }
}

/// A small fraction. Dyadic ones fall on the lines where subdivision splits.
fn part(dice: &mut Dice) -> Rational {
    Rational::from_signeds(dice.between(-8, 8), dice.pick(&[1, 2, 4, 3, 7, 10]))
}

/// A fraction with up to three digits above and below the line.
fn fraction(dice: &mut Dice) -> Rational {
    Rational::from_signeds(dice.between(1, 999) * dice.pick(&[-1, 1]), dice.between(1, 999))
}

/// A small point, real half the time.
fn point(dice: &mut Dice) -> Point {
    (part(dice), if dice.one_in(2) { part(dice) } else { Rational::ZERO })
}

/// A point about `2^exponent` from `origin`.
fn near(origin: &Point, exponent: i64, dice: &mut Dice) -> Point {
    let (re, im) = point(dice);
    (&origin.0 + (re << exponent), &origin.1 + (im << exponent))
}

/// The roots, with repeats.
fn points(kind: Kind, dice: &mut Dice, centre: &Point, reach: &Rational) -> Vec<Point> {
    let origin = Point::default();
    let mut points = vec![point(dice)];
    match kind {
        Kind::Nested => {
            let mut depth = 0;
            for _ in 0..dice.between(1, 3) {
                depth += dice.size(80);
                let parent = points[points.len() - 1].clone();
                points.extend((0..dice.size(2)).map(|_| near(&parent, -depth, dice)));
            }
        }
        Kind::Multiple => {
            for _ in 0..dice.size(2) {
                let most = if dice.one_in(16) { 39 } else { dice.pick(&[3, 3, 7]) };
                let root = near(&points[0], -dice.size(30), dice);
                points.extend(vec![root; 1 + dice.size(most) as usize]);
            }
        }
        Kind::NearReal => {
            for _ in 0..dice.size(2) {
                let (re, height) = (part(dice), dice.size(300));
                points.push((re.clone(), Rational::from(dice.between(1, 7)) >> height));
                if dice.one_in(2) {
                    points.push((re + (part(dice) >> height), Rational::ZERO));
                }
            }
        }
        Kind::Boundary => {
            for _ in 0..dice.size(4) {
                // In fifths of the reach: sides, corners, the box of twice the width, the circle.
                let steps = [[5, 0], [5, 5], [0, 5], [5, 2], [10, 0], [10, 10], [3, 4], [0, 0]];
                let [re, im] = dice
                    .pick(&steps)
                    .map(|fifths| reach * Rational::from_signeds(fifths * dice.pick(&[-1, 1]), 5));
                let on = (&centre.0 + re, dice.pick(&[&centre.1 + im, Rational::ZERO]));
                points.push(if dice.one_in(3) { near(&on, -dice.size(120), dice) } else { on });
            }
        }
        Kind::Wide => {
            for _ in 0..dice.size(3) {
                let exponent = dice.size(1000) * dice.pick(&[-1, 1]);
                points.push(near(&origin, exponent, dice));
            }
        }
        Kind::Vast => {
            let top = dice.pick(&[0, 50_000, 100_000]);
            let mut scaled = |exponent: i64| {
                let re = Rational::from_signeds(dice.pick(&[-5, -1, 1, 7]), dice.pick(&[1, 3]));
                (re << exponent, point(dice).1 << exponent)
            };
            points.extend([scaled(top), scaled(top - 100_000)]);
        }
        Kind::Complex => points.extend((0..dice.size(6)).map(|_| (part(dice), part(dice)))),
        Kind::Many => points.extend((0..7 + dice.size(16)).map(|_| point(dice))),
        Kind::Shifted => {
            let shift =
                Rational::from_signeds(dice.between(-999, 999), dice.pick(&[1, 2, 7, 1000]))
                    << dice.size(70);
            let (scale, is_symmetric) = (fraction(dice), dice.one_in(2));
            points.clear();
            for _ in 0..dice.between(10, 20) {
                let (re, im) = (fraction(dice) * &scale, point(dice).1 * &scale);
                points.extend(is_symmetric.then(|| (&shift - &re, -&im)));
                points.push((&shift + re, im));
            }
        }
        Kind::Fractions => {
            points.extend((0..dice.between(30, 45)).map(|_| (fraction(dice), Rational::ZERO)));
            points.extend((0..dice.pick(&[0, 0, 3])).map(|_| point(dice)));
        }
        Kind::Paired => {
            for _ in 0..dice.between(10, 18) {
                let root = (
                    fraction(dice),
                    dice.pick(&[Rational::ZERO, Rational::ONE, Rational::ONE]) * part(dice),
                );
                points.extend([near(&root, -dice.size(200), dice), root]);
            }
        }
        Kind::Written => {
            points.extend((0..64).map(|_| (fraction(dice), point(dice).1)));
            if dice.one_in(2) {
                points.push(near(&points[1], -dice.size(200), dice));
            }
        }
        Kind::Recurrence => {
            let (first, step) = (part(dice), part(dice).abs() + fraction(dice).abs());
            let root = |k: i64| (&first + &step * Rational::from(k), Rational::ZERO);
            points = (0..dice.between(66, 90)).map(root).collect();
        }
        Kind::Evaluated => {
            // No boundary has this prime in its denominator, or lies along the real line.
            let off = |x: Rational| if x == 0u32 { x } else { x + Rational::from_signeds(1, 1009) };
            points =
                (0..dice.size(20)).map(|_| (off(fraction(dice)), off(point(dice).1))).collect();
            if dice.one_in(2) {
                points.push(near(&points[0], -dice.size(200), dice));
            }
        }
        Kind::Sparse | Kind::Lacunary => {
            unreachable!("a sparse polynomial is not built from its roots")
        }
    }
    points
}

pub fn distinct(mut points: Vec<Point>) -> Vec<Root> {
    points.sort();
    let root = |equal: &[Point]| Root {
        point: equal[0].clone(),
        error: Rational::ZERO,
        multiplicity: equal.len(),
    };
    points.chunk_by(Point::eq).map(root).collect()
}

/// `x^k` times one or two powers of binomials `x^n - a^n`, whose circles may nearly touch.
fn binomials(dice: &mut Dice) -> (ExactPoly, Vec<Root>) {
    let zeros = vec![Point::default(); dice.pick(&[0, 0, 1, 5])];
    let (mut poly, mut roots) = (ExactPoly::from_roots(&zeros), distinct(zeros));
    let mut radius = Rational::ZERO;
    for _ in 0..dice.size(2) {
        radius += Rational::from_signeds(dice.between(1, 8), dice.pick(&[1, 3])) >> dice.size(24);
        let (order, power) = (2 + dice.size(14) as u64, dice.pick(&[1, 1, 1, 2]));
        let mut binomial = vec![Rational::ZERO; order as usize + 1];
        (binomial[0], binomial[order as usize]) = (-(&radius).pow(order), Rational::ONE);
        poly = poly.mul(&ExactPoly::from_rationals(&binomial, &[]).pow(power));
        roots.extend((0..order).map(|index| {
            let (re, im) = root_of_unity(index, order);
            let exact = re == 0u32 || im == 0u32;
            Root {
                point: (re * &radius, im * &radius),
                error: if exact { Rational::ZERO } else { &radius >> ERROR_BITS },
                multiplicity: power as usize,
            }
        }));
    }
    (poly, roots)
}

/// `x^k` times up to three binomials `x^n ± a^n`, whose `a` may be the same, very near, or `end`.
fn long_binomials(dice: &mut Dice, end: Rational) -> (ExactPoly, Vec<Root>) {
    let mut roots = vec![Point::default(); dice.pick(&[0, 0, 1, 5])];
    let mut poly = ExactPoly::from_roots(&roots);
    let mut a = if dice.one_in(4) && end != 0u32 { end } else { fraction(dice) };
    for _ in 0..dice.size(3) {
        let (order, is_difference) = (dice.between(180, 800) as u64, !dice.one_in(4));
        let power = (&a).pow(order);
        let constant = if is_difference { -power } else { power };
        let mut binomial = vec![Rational::ZERO; order as usize + 1];
        (binomial[0], binomial[order as usize]) = (constant, Rational::ONE);
        poly = poly.mul(&ExactPoly::from_rationals(&binomial, &[]));
        let vanishes = [is_difference, is_difference == order.is_multiple_of(2)];
        let real = [a.clone(), -&a].into_iter().zip(vanishes).filter(|root| root.1);
        roots.extend(real.map(|root| (root.0, Rational::ZERO)));
        a = match dice.below(8) {
            0 => a,
            1 => &a + (&a >> dice.size(30)),
            _ => fraction(dice),
        };
    }
    (poly, distinct(roots))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thousand_seeds_hold_the_mix() {
        for (kind, share) in MIX {
            assert_eq!((500..1500).filter(|&seed| Kind::of(seed) == kind).count() as u64, share);
        }
    }
}
