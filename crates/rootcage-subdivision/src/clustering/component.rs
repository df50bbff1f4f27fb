//! Connected sets of boxes of one width.

use std::collections::BTreeMap;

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
    /// The boxes have width `2^level`.
    pub(super) level: i64,
    /// The Newton speed is `2^speed`.
    pub(super) speed: i64,
    pub(super) isolation: Option<Isolation>,
    pub(super) bounds: Rect,
    /// Whether certified Newton steps have been tried on its one root.
    pub(super) polished: bool,
}

impl<M: Default> Component<M> {
    /// `cells` must not be empty.
    pub(super) fn new(cells: Cells<M>, level: i64) -> Component<M> {
        let (mut low, mut high) = (cells[0].centre.clone(), cells[0].centre.clone());
        for Cell { centre, .. } in &cells[1..] {
            low = ComplexDyadic::new(low.re.min(centre.re.clone()), low.im.min(centre.im.clone()));
            high =
                ComplexDyadic::new(high.re.max(centre.re.clone()), high.im.max(centre.im.clone()));
        }
        let corner = ComplexDyadic::new(Dyadic::pow2(level - 1), Dyadic::pow2(level - 1));
        let bounds = Rect::new(&low - &corner, &high + &corner);
        Component { cells, level, speed: SLOWEST, isolation: None, bounds, polished: false }
    }

    /// One box around a square. Its width is a power of two, which makes shifts cheap.
    pub(super) fn covering(square: &Rect) -> Component<M> {
        Component::new(
            smallvec![Cell { centre: square.centre(), memory: M::default() }],
            square.width().top(),
        )
    }

    /// The connected components of boxes from one grid; a common corner connects.
    pub(super) fn connect(cells: Cells<M>, level: i64) -> Vec<Component<M>> {
        let mut rest: BTreeMap<ComplexDyadic, Cell<M>> =
            cells.into_iter().map(|cell| (cell.centre.clone(), cell)).collect();
        let directions = [(-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1), (1, -1), (1, 0), (1, 1)];
        let moves = directions
            .map(|(x, y): (i64, i64)| ComplexDyadic::new(x.into(), y.into()).mul_pow2(level));
        let mut components: Vec<Component<M>> = Vec::new();
        while let Some((_, first)) = rest.pop_first() {
            let (mut members, mut visited): (Cells<M>, usize) = (smallvec![first], 0);
            while visited < members.len() && !rest.is_empty() {
                let centre = members[visited].centre.clone();
                members.extend(moves.iter().filter_map(|step| rest.remove(&(&centre + step))));
                visited += 1;
            }
            components.push(Component::new(members, level));
        }
        components
    }

    pub(super) fn rects(&self) -> impl Iterator<Item = Rect> {
        self.cells.iter().map(|cell| Rect::around(&cell.centre, &Dyadic::pow2(self.level - 1)))
    }

    pub(super) fn meets(&self, rect: &Rect) -> bool {
        self.bounds.meets(rect) && self.rects().any(|own| own.meets(rect))
    }
}
