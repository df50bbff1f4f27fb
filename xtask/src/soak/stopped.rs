//! Holds an answer that a limit has cut short to the known roots: what it lists must be true, and
//! what it leaves out must be in its unresolved regions.

use malachite::Rational;
use serde_json::Value;

use super::case::Root;
use super::judge::{Disc, Distance, number, require, square_distance, total};
use super::question::{Place, Question, real_roots_of_other};
use crate::Result;

fn list<'a>(answer: &'a Value, key: &str) -> &'a [Value] {
    answer[key].as_array().map_or(&[], Vec::as_slice)
}

pub fn judge(question: &Question, answer: &Value, roots: &[Root]) -> Result<()> {
    match *question {
        Question::Roots { square, .. } => clusters(answer, square, roots),
        Question::Real { interval, .. } => {
            let listed = list(answer, "roots").iter().map(|item| the_root_in(item, roots));
            let listed = listed.collect::<Result<Vec<_>>>()?;
            let bounds = interval.map(|place| place.ends());
            let is_sought =
                |x: &&Rational| bounds.as_ref().is_none_or(|[lo, hi]| lo <= *x && *x <= hi);
            accounts_for(answer, &listed, real(roots).filter(is_sought))
        }
        Question::CountInDisc(Place { centre, reach }) => {
            at_most(answer, roots, |root| Distance::between(centre, &root.point).cmp(reach))
        }
        Question::CountInSquare(Place { centre, reach }) => {
            at_most(answer, roots, |root| square_distance(centre, &root.point).cmp(reach))
        }
        Question::Radii(_) => require(list(answer, "annuli").is_empty(), "annuli of a stopped run"),
        Question::Tree => require(list(answer, "nodes").is_empty(), "a tree of a stopped run"),
        Question::Sign(_) | Question::Compare(_) => with_other(question, answer, roots),
    }
}

fn real(roots: &[Root]) -> impl Iterator<Item = &Rational> {
    roots.iter().filter(|root| root.point.1 == 0u32).map(|root| &root.point.0)
}

fn the_root_in(item: &Value, roots: &[Root]) -> Result<Rational> {
    let (lo, hi) = (number(item, "lo")?, number(item, "hi")?);
    let holds = |root: &&Root| root.point.1 == 0u32 && lo <= root.point.0 && root.point.0 <= hi;
    let [root] = Vec::from_iter(roots.iter().filter(holds))[..] else {
        return Err("an interval without exactly one root".into());
    };
    require(item["multiplicity"] == root.multiplicity, "a wrong multiplicity")?;
    Ok(root.point.0.clone())
}

fn accounts_for<'a>(
    answer: &Value,
    listed: &[Rational],
    mut sought: impl Iterator<Item = &'a Rational>,
) -> Result<()> {
    require(listed.windows(2).all(|pair| pair[0] < pair[1]), "roots out of order")?;
    let ends = |span: &Value| Ok(number(span, "lo")?..=number(span, "hi")?);
    let open = list(answer, "unresolved").iter().map(ends).collect::<Result<Vec<_>>>()?;
    require(
        open.is_empty() || answer["complete"] == false,
        "a complete answer with open segments",
    )?;
    let is_told =
        |root: &Rational| listed.contains(root) || open.iter().any(|span| span.contains(root));
    require(sought.all(is_told), "a root that is neither listed nor unresolved")
}

fn clusters(answer: &Value, square: Option<Place>, roots: &[Root]) -> Result<()> {
    let mut covered = vec![false; roots.len()];
    for item in list(answer, "clusters") {
        let inside = Disc::parse(item)?.natural(roots)?;
        require(inside.len() == 1 || answer["isolated"] == false, "distinct roots together")?;
        for index in inside {
            require(!std::mem::replace(&mut covered[index], true), "a root reported twice")?;
        }
    }
    let tile = |tile: &Value| {
        Ok(((number(tile, "re")?, number(tile, "im")?), number(tile, "width")? >> 1u32))
    };
    let open = list(answer, "unresolved").iter().map(tile).collect::<Result<Vec<_>>>()?;
    roots.iter().zip(covered).try_for_each(|(Root { point, error, .. }, covered)| {
        let distance =
            square.map(|Place { centre, reach }| (square_distance(centre, point), reach));
        let is_sought =
            distance.as_ref().is_none_or(|(distance, reach)| distance + error <= **reach);
        let is_allowed = distance.is_none_or(|(distance, reach)| distance - error <= reach << 1u32);
        let is_open =
            open.iter().any(|(centre, half)| square_distance(centre, point) - error <= *half);
        require(!covered || is_allowed, "a root beyond twice the box")?;
        require(covered || is_open || !is_sought, "a root that is neither listed nor unresolved")
    })
}

fn at_most(
    answer: &Value,
    roots: &[Root],
    side: impl Fn(&Root) -> std::cmp::Ordering,
) -> Result<()> {
    ["inside", "boundary", "outside"].into_iter().zip(-1..).try_for_each(|(key, wanted)| {
        let there = total(roots.iter().filter(|root| side(root) as i8 == wanted));
        require(answer[key].as_u64().is_some_and(|count| count <= there as u64), "too high a count")
    })
}

/// Judges `sign` and `compare`, complete or not.
pub fn with_other(question: &Question, answer: &Value, roots: &[Root]) -> Result<()> {
    let others = real_roots_of_other(roots);
    let mut listed: Vec<Rational> = Vec::new();
    for item in list(answer, "roots") {
        if let Question::Sign(_) = question {
            let root = the_root_in(item, roots)?;
            let sign: i8 = real(&others).map(|other| root.cmp(other) as i8).product();
            require(item["sign"] == sign, "a wrong sign")?;
            listed.push(root);
            continue;
        }
        let sides = [("first", roots), ("second", &others[..])];
        let (key, own) = sides[usize::from(item["first"].is_null())];
        let root = the_root_in(&item[key], own)?;
        for (key, own) in sides {
            let claimed =
                (!item[key].is_null()).then(|| the_root_in(&item[key], own)).transpose()?;
            require(
                claimed.as_ref() == real(own).find(|x| **x == root),
                "a wrong claim of sharing",
            )?;
        }
        listed.push(root);
    }
    let second = real(&others).filter(|_| matches!(question, Question::Compare(_)));
    accounts_for(answer, &listed, real(roots).chain(second))
}
