//! The local models that earlier tests have left.

use std::iter::successors;
use std::sync::Arc;

use rootcage_ball::{ComplexDyadic, Mag};

use super::doubles::Doubles;
use super::precise::Precise;

/// What earlier tests have learnt about a place, which makes tests there cheap. The default knows
/// nothing. Clones are cheap.
#[derive(Clone, Default)]
pub struct Near {
    smallest: Option<Arc<Local>>,
    /// The serial number of the [`Pellet`](super::Pellet) that the models belong to.
    owner: u64,
}

/// Models of the polynomial on the disc of radius `2^exponent`, and on the discs around it.
pub(super) struct Local {
    centre: ComplexDyadic,
    pub(super) exponent: i64,
    pub(super) doubles: Doubles,
    pub(super) precise: Option<Precise>,
    parent: Option<Arc<Local>>,
}

impl Near {
    /// Takes the models of `other` if they are of a smaller disc, or if there are none here.
    pub fn prefer(&mut self, other: &Near) {
        let exponent =
            |near: &Near| near.smallest.as_ref().map_or(i64::MAX, |local| local.exponent);
        if exponent(other) < exponent(self) {
            self.clone_from(other);
        }
    }

    /// Forgets the models of any other polynomial.
    pub(super) fn claim(&mut self, owner: u64) {
        if self.owner != owner {
            *self = Near { smallest: None, owner };
        }
    }

    /// The models whose discs hold this one, smallest first, each with the centre in its frame.
    pub(super) fn around<'a>(
        &'a self,
        centre: &'a ComplexDyadic,
        exponent: i64,
    ) -> impl Iterator<Item = (&'a Arc<Local>, ComplexDyadic)> {
        let chain = successors(self.smallest.as_ref(), |local| local.parent.as_ref());
        chain.filter(move |local| local.exponent >= exponent).filter_map(move |local| {
            let offset = (centre - &local.centre).mul_pow2(-local.exponent);
            let inside = offset.mag() + Mag::pow2(exponent - local.exponent) <= Mag::ONE;
            inside.then_some((local, offset))
        })
    }

    /// Adds the models of a disc, and forgets those of smaller ones and of discs beside it.
    pub(super) fn push(
        &mut self,
        centre: &ComplexDyadic,
        exponent: i64,
        (doubles, precise): (Doubles, Option<Precise>),
    ) {
        let parent = self.around(centre, exponent).next().map(|(local, _)| Arc::clone(local));
        let centre = centre.clone();
        self.smallest = Some(Arc::new(Local { centre, exponent, doubles, precise, parent }));
    }
}

impl Drop for Local {
    /// One link at a time, since a long chain would overflow the stack.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut local) = next.and_then(Arc::into_inner) {
            next = local.parent.take();
        }
    }
}
