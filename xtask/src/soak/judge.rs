//! Holds the printed numbers of an answer, read as exact, to the contract and the known roots.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::{Abs, Pow, Square};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::conversion::traits::FromSciString;
use malachite::{Integer, Natural, Rational};
use serde_json::Value;

use super::case::{Case, Kind, Point, Root};
use super::question::{Accuracy, Place, Question};
use super::stopped;
use crate::Result;

pub fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(fault.into()) }
}

pub fn judge(question: &Question, json: &str, case: &Case, may_stop: bool) -> Result<()> {
    // Values alone cannot show a root to be simple, so close ones may share a cluster.
    let (roots, must_part) = (&case.roots[..], case.kind != Kind::Evaluated);
    let answer: Value = serde_json::from_str(json)?;
    if may_stop && answer["complete"] == false {
        return stopped::judge(question, &answer, roots);
    }
    require(answer["complete"] == true, &format!("a hang, ended by {}", answer["stopped"]))?;
    let list = |key: &str| answer[key].as_array().ok_or("a missing list");
    match *question {
        Question::Roots { accuracy, square, .. } => {
            let must_part = must_part || answer["isolated"] == true;
            clusters(list("clusters")?, (accuracy, must_part), square, roots)
        }
        Question::Real { digits, interval, .. } => {
            intervals(list("roots")?, digits, interval, roots)
        }
        Question::CountInDisc(Place { centre, reach }) => {
            counts(&answer, roots, |point| Distance::between(centre, point).cmp(reach))
        }
        Question::CountInSquare(Place { centre, reach }) => {
            counts(&answer, roots, |point| square_distance(centre, point).cmp(reach))
        }
        Question::Radii(centre) => annuli(list("annuli")?, centre, roots),
        Question::Sign(_) | Question::Compare(_) => stopped::with_other(question, &answer, roots),
        Question::Tree => {
            let nodes = list("nodes")?;
            nodes.iter().try_for_each(|node| Disc::parse(node)?.natural(roots).map(drop))?;
            require(nodes[0]["multiplicity"] == total(roots), "a tree without all the roots")?;
            let leaves = nodes.iter().filter(|node| node["children"][0].is_null());
            let held: Option<u64> = leaves.clone().map(|leaf| leaf["multiplicity"].as_u64()).sum();
            require(held == Some(total(roots) as u64), "leaves without all the roots")?;
            require(leaves.count() == roots.len() || !must_part, "not one leaf for each root")
        }
    }
}

pub fn number(item: &Value, key: &str) -> Result<Rational> {
    let text = item[key].as_str().ok_or("a missing number")?;
    let value =
        if text.contains('/') { text.parse().ok() } else { Rational::from_sci_string(text) };
    Ok(value.ok_or("a malformed number")?)
}

pub fn total<'a>(roots: impl IntoIterator<Item = &'a Root>) -> usize {
    roots.into_iter().map(|root| root.multiplicity).sum()
}

/// The square of a distance, not in lowest terms, since gcds would cost more than the solves.
pub struct Distance {
    numerator: Natural,
    denominator: Natural,
}

impl Distance {
    pub fn between(a: &Point, b: &Point) -> Distance {
        let gap = |a: &Rational, b: &Rational| {
            let cross = |a: &Rational, b: &Rational| {
                Integer::from_sign_and_abs(*a >= 0u32, a.numerator_ref() * b.denominator_ref())
            };
            let difference = cross(a, b) - cross(b, a);
            (difference.unsigned_abs_ref().clone(), a.denominator_ref() * b.denominator_ref())
        };
        let ((x, p), (y, q)) = (gap(&a.0, &b.0), gap(&a.1, &b.1));
        Distance { numerator: (x * &q).square() + (y * &p).square(), denominator: (p * q).square() }
    }

    /// How the distance compares with the absolute value of `length`.
    pub fn cmp(&self, length: &Rational) -> Ordering {
        (&self.numerator * length.denominator_ref().square())
            .cmp(&(&self.denominator * length.numerator_ref().square()))
    }
}

/// The distance in the maximum norm.
pub fn square_distance(a: &Point, b: &Point) -> Rational {
    (&a.0 - &b.0).abs().max((&a.1 - &b.1).abs())
}

pub struct Disc<'a> {
    centre: Point,
    radius: Rational,
    item: &'a Value,
}

impl Disc<'_> {
    pub fn parse(item: &Value) -> Result<Disc<'_>> {
        let (centre, radius) =
            ((number(item, "re")?, number(item, "im")?), number(item, "radius")?);
        require(radius >= 0u32, "a negative radius")?;
        Ok(Disc { centre, radius, item })
    }

    /// The indices of the roots inside, if they are as many as claimed and no other is within three
    /// radii.
    pub fn natural(&self, roots: &[Root]) -> Result<Vec<usize>> {
        let (triple, mut inside) = (&self.radius * Rational::from(3), Vec::new());
        for (index, Root { point, error, .. }) in roots.iter().enumerate() {
            let distance = Distance::between(&self.centre, point);
            if distance.cmp(&(&triple + error)).is_le() {
                let holds = *error <= self.radius && distance.cmp(&(&self.radius - error)).is_le();
                require(holds, "a root outside a disc but within three radii")?;
                inside.push(index);
            }
        }
        let held = total(inside.iter().map(|&index| &roots[index]));
        require(held > 0 && self.item["multiplicity"] == held, "a wrong multiplicity")?;
        if let Some(real) = self.item["real"].as_bool() {
            let agrees = inside.iter().all(|&index| (roots[index].point.1 == 0u32) == real);
            require(agrees, "a wrong claim that a root is real, or is not")?;
        }
        Ok(inside)
    }
}

fn clusters(
    items: &[Value],
    (accuracy, must_part): (Accuracy, bool),
    square: Option<Place>,
    roots: &[Root],
) -> Result<()> {
    let discs = items.iter().map(Disc::parse).collect::<Result<Vec<_>>>()?;
    require(discs.is_sorted_by_key(|disc| &disc.centre), "discs out of order")?;
    let mut covered = vec![false; roots.len()];
    // Natural discs that share no root are disjoint: the threefold of the larger holds the other.
    for disc in &discs {
        let inside = disc.natural(roots)?;
        for &index in &inside {
            require(!std::mem::replace(&mut covered[index], true), "a root reported twice")?;
        }
        let narrow = match accuracy {
            Accuracy::Bits(bits) => disc.radius <= Rational::ONE >> bits,
            Accuracy::Digits(digits) => {
                require(inside.len() == 1 || !must_part, "distinct roots together")?;
                let least = &disc.radius * Rational::from(10).pow(digits);
                Distance::between(&disc.centre, &Point::default()).cmp(&least).is_ge()
            }
        };
        require(narrow, "a disc wider than asked")?;
    }
    for (Root { point, error, .. }, covered) in roots.iter().zip(covered) {
        let Some(Place { centre, reach }) = square else {
            require(covered, "a missing root")?;
            continue;
        };
        let distance = square_distance(centre, point);
        require(covered || &distance + error > *reach, "a missing root")?;
        require(!covered || distance - error <= reach << 1u32, "a root beyond twice the box")?;
    }
    Ok(())
}

fn intervals(items: &[Value], digits: u64, interval: Option<Place>, roots: &[Root]) -> Result<()> {
    let bounds = interval.map(|place| place.ends());
    let within = |x: &Rational| bounds.as_ref().is_none_or(|[lo, hi]| lo <= x && x <= hi);
    let mut sought: Vec<&Root> =
        roots.iter().filter(|root| root.point.1 == 0u32 && within(&root.point.0)).collect();
    sought.sort_by_key(|root| &root.point.0);
    require(items.len() == sought.len(), "a wrong number of real roots")?;
    let mut previous = None;
    for (item, root) in items.iter().zip(sought) {
        let (lo, hi) = (number(item, "lo")?, number(item, "hi")?);
        require(lo <= root.point.0 && root.point.0 <= hi, "an interval without its root")?;
        require(item["multiplicity"] == root.multiplicity, "a wrong multiplicity")?;
        require(within(&lo) && within(&hi), "an interval beyond the one asked")?;
        require(previous.is_none_or(|end: Rational| end < lo), "intervals that touch")?;
        let most = (&lo).abs().max((&hi).abs()) << 1u32;
        require((&hi - lo) * Rational::from(10).pow(digits) <= most, "an interval too wide")?;
        previous = Some(hi);
    }
    Ok(())
}

fn counts(answer: &Value, roots: &[Root], side: impl Fn(&Point) -> Ordering) -> Result<()> {
    let sides =
        [("inside", Ordering::Less), ("boundary", Ordering::Equal), ("outside", Ordering::Greater)];
    sides.into_iter().try_for_each(|(key, wanted)| {
        let there = roots.iter().filter(|root| side(&root.point) == wanted);
        require(answer[key] == total(there), "a wrong count")
    })
}

fn annuli(items: &[Value], centre: &Point, roots: &[Root]) -> Result<()> {
    let distances: Vec<_> = roots.iter().map(|r| Distance::between(centre, &r.point)).collect();
    let (mut covered, mut previous) = (0, None);
    for item in items {
        let (inner, outer) = (number(item, "inner")?, number(item, "outer")?);
        require(previous.map_or(inner >= Rational::ZERO, |end| inner > end), "annuli that touch")?;
        let holds =
            |distance: &Distance| distance.cmp(&inner).is_ge() && distance.cmp(&outer).is_le();
        let held =
            total(roots.iter().zip(&distances).filter(|pair| holds(pair.1)).map(|pair| pair.0));
        require(item["count"] == held, "a wrong count in an annulus")?;
        (covered, previous) = (covered + held, Some(outer));
    }
    require(covered == total(roots), "a root in no annulus")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn roots() -> [Root; 2] {
        [("1/3", 2), ("1/2", 1)].map(|(re, multiplicity)| Root {
            point: (re.parse().unwrap(), Rational::ZERO),
            error: Rational::ZERO,
            multiplicity,
        })
    }

    fn fault(verdict: Result<()>) -> String {
        verdict.err().map(|fault| fault.to_string()).unwrap_or_default()
    }

    #[test]
    fn wrong_discs_are_faults() {
        let disc = |re, radius, count| json!({"re": re, "im": "0", "radius": radius, "multiplicity": count});
        let verdict =
            |discs: &[Value]| fault(clusters(discs, (Accuracy::Digits(1), true), None, &roots()));
        let with_half = |first| verdict(&[first, disc("0.5", "0", 1)]);
        assert_eq!(with_half(disc("0.33", "4e-3", 2)), "");
        assert_eq!(with_half(disc("0.33", "4e-3", 1)), "a wrong multiplicity");
        assert_eq!(with_half(disc("0.33", "0.04", 2)), "a disc wider than asked");
        assert_eq!(with_half(disc("0.5", "0", 1)), "a root reported twice");
        assert!(with_half(disc("0.33", "3e-3", 2)).contains("three radii"));
        assert_eq!(verdict(&[disc("0.5", "0", 1)]), "a missing root");
    }

    #[test]
    fn wrong_intervals_are_faults() {
        let verdict = |hi: &str, digits| {
            let first = json!({"lo": "0.3", "hi": hi, "multiplicity": 2});
            let second = json!({"lo": "1/2", "hi": "1/2", "multiplicity": 1});
            fault(intervals(&[first, second], digits, None, &roots()))
        };
        assert_eq!(verdict("0.34", 1), "");
        assert_eq!(verdict("0.34", 2), "an interval too wide");
        assert_eq!(verdict("0.33", 1), "an interval without its root");
        assert_eq!(verdict("0.5", 0), "intervals that touch");
    }
}
