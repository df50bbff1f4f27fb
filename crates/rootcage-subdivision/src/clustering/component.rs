//! Connected sets of boxes of one width.

use std::collections::BTreeMap;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::DivRound;
use malachite::base::rounding_modes::RoundingMode::Floor;
use rootcage_ball::{ComplexDyadic, Dyadic, Mag};
use smallvec::{SmallVec, smallvec};

use super::rect::Rect;

/// The binary logarithm of the lowest Newton speed, 4.
pub(super) const SLOWEST: i64 = 2;

/// A box, by its centre, and what the tests around it have left.
#[derive(Clone)]
pub(super) struct Cell<M> {
    pub(super) centre: ComplexDyadic,
    pub(super) memory: M,
    /// A small square that is proved to hold a root.
    pub(super) witness: Option<Arc<Rect>>,
}

/// Most components have no more boxes than one box has children.
pub(super) type Cells<M> = SmallVec<[Cell<M>; 4]>;

/// The proof that a component's roots are the only ones within `radius` of `centre`.
#[derive(Clone)]
pub(super) struct Isolation {
    pub(super) centre: ComplexDyadic,
    pub(super) radius: Mag,
    pub(super) count: usize,
}

#[derive(Clone)]
pub(super) struct Component<M> {
    pub(super) cells: Cells<M>,
    /// The width of each box.
    pub(super) width: Dyadic,
    /// The Newton speed is `2^speed`.
    pub(super) speed: i64,
    pub(super) isolation: Option<Isolation>,
    pub(super) bounds: Rect,
    /// Whether certified Newton steps have been tried on its one root.
    pub(super) polished: bool,
}

impl<M: Default> Component<M> {
    /// `cells` must not be empty.
    pub(super) fn new(cells: Cells<M>, width: Dyadic) -> Component<M> {
        let (mut low, mut high) = (cells[0].centre.clone(), cells[0].centre.clone());
        for Cell { centre, .. } in &cells[1..] {
            low = ComplexDyadic::new(low.re.min(centre.re.clone()), low.im.min(centre.im.clone()));
            high =
                ComplexDyadic::new(high.re.max(centre.re.clone()), high.im.max(centre.im.clone()));
        }
        let corner = ComplexDyadic::new(width.mul_pow2(-1), width.mul_pow2(-1));
        let bounds = Rect::new(&low - &corner, &high + &corner);
        Component { cells, width, speed: SLOWEST, isolation: None, bounds, polished: false }
    }

    pub(super) fn single(centre: ComplexDyadic, width: Dyadic) -> Component<M> {
        Component::new(smallvec![Cell { centre, memory: M::default(), witness: None }], width)
    }

    /// The part of this component that meets `square`, in boxes so many `levels` finer, which must
    /// be no narrower than the square. It has each root of the component strictly inside the square.
    pub(super) fn refined(&self, square: &Rect, levels: i64, memory: &M) -> Option<Component<M>>
    where
        M: Clone,
    {
        let width = self.width.mul_pow2(-levels);
        // The centre of the new box that holds a coordinate, on a grid that refines the old one.
        let snap = |value: &Dyadic, origin: &Dyadic| -> Dyadic {
            let index = (value - origin)
                .floor_scaled(width.exponent())
                .div_round(width.mantissa(), Floor)
                .0;
            origin + &(&width * &(&index.into() + &Dyadic::pow2(-1)))
        };
        let (origin, corners) = (&self.bounds.low, [&square.low, &square.high]);
        let (xs, ys) =
            (corners.map(|c| snap(&c.re, &origin.re)), corners.map(|c| snap(&c.im, &origin.im)));
        let centres =
            xs.iter().flat_map(|x| ys.iter().map(|y| ComplexDyadic::new(x.clone(), y.clone())));
        let mut centres: SmallVec<[ComplexDyadic; 4]> = centres.collect();
        centres.sort();
        centres.dedup();
        centres.retain(|centre| self.meets(&Rect::around(centre, &Dyadic::ZERO)));
        let cell = |centre| Cell { centre, memory: memory.clone(), witness: None };
        let cells: Cells<M> = centres.into_iter().map(cell).collect();
        (!cells.is_empty())
            .then(|| Component { polished: self.polished, ..Component::new(cells, width) })
    }

    /// The connected components of boxes from one grid; a common corner connects.
    pub(super) fn connect(cells: Cells<M>, width: Dyadic) -> Vec<Component<M>> {
        let mut rest: BTreeMap<ComplexDyadic, Cell<M>> =
            cells.into_iter().map(|cell| (cell.centre.clone(), cell)).collect();
        let directions = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)];
        let moves = directions
            .map(|(x, y): (i64, i64)| ComplexDyadic::new(x.into(), y.into()).scale(&width));
        let mut components: Vec<Component<M>> = Vec::new();
        while let Some((_, first)) = rest.pop_first() {
            let (mut members, mut visited): (Cells<M>, usize) = (smallvec![first], 0);
            while visited < members.len() && !rest.is_empty() {
                let centre = members[visited].centre.clone();
                members.extend(moves.iter().filter_map(|step| rest.remove(&(&centre + step))));
                visited += 1;
            }
            components.push(Component::new(members, width.clone()));
        }
        components
    }

    pub(super) fn rects(&self) -> impl Iterator<Item = Rect> {
        self.cells.iter().map(|cell| Rect::around(&cell.centre, &self.width.mul_pow2(-1)))
    }

    pub(super) fn meets(&self, rect: &Rect) -> bool {
        self.bounds.meets(rect) && self.rects().any(|own| own.meets(rect))
    }
}
