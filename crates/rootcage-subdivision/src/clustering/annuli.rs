//! How the annuli guide the search: the first box, the exclusion test, and jumps to their crossings.

use std::sync::Arc;

use rootcage_ball::{ComplexDyadic, Dyadic, Stop};
use rootcage_predicates::annuli::{BoxFilter, Patch, Verdict};

use super::DiscTest;
use super::component::{Cell, Component, SLOWEST};
use super::rect::Rect;

/// The most crossings in a box that are looked at one by one.
const FEW: usize = 4;
/// The most crossings in a component that are looked at.
const MANY: usize = 16;
/// The bits of the first box's width. The last is set, so that round numbers miss the boxes' edges.
const WIDTH_BITS: i64 = 7;
/// A crossing is small if it is this many levels below a box.
const SMALL: i64 = 3;

/// The box about 0 that reaches just past the outermost annulus.
pub(super) fn first_box<M: Default>(filter: &BoxFilter) -> Option<Component<M>> {
    let reach = filter.outermost().filter(|reach| !reach.is_zero())?;
    let unit = reach.top() - WIDTH_BITS;
    let odd = &Dyadic::new(reach.floor_scaled(unit + 1), 1) + &Dyadic::from(3);
    Some(Component::single(ComplexDyadic::ZERO, odd.mul_pow2(unit + 1)))
}

/// Algorithm 5 up to its last line, then `T0` on a disc about each of a few small crossings, which
/// costs far less than on the box. A root that one shows is remembered, and keeps smaller boxes too.
pub(super) fn verdict<T: DiscTest>(
    filter: &BoxFilter,
    test: &T,
    cell: &mut Cell<T::Memory>,
    rect: &Rect,
    width: &Dyadic,
) -> Result<Verdict, Stop> {
    let half_width = width.mul_pow2(-1);
    // A square that meets the box and is at most half as wide lies in the doubled box.
    let is_nearby = |witness: &Arc<Rect>| witness.meets(rect) && witness.width() <= half_width;
    cell.witness = cell.witness.take().filter(is_nearby);
    if cell.witness.is_some() {
        return Ok(Verdict::RootNearby);
    }
    let meets_line = cell.centre.im.abs() <= half_width;
    if meets_line && filter.test(&cell.centre, &half_width) == Verdict::RootNearby {
        return Ok(Verdict::RootNearby);
    }
    for (index, Patch { low, high, .. }) in filter.patches(&cell.centre, &half_width).enumerate() {
        let patch = Rect::new(low, high);
        let Some(level) = level_of(&patch, width).filter(|_| index < FEW) else {
            return Ok(Verdict::Unknown);
        };
        // The patch is within 0.8 of 2^level from this centre. A wider disc leaves a model that
        // also serves the count after a jump.
        let centre = patch.centre().round_to_unit(level - 3).0;
        let radius = Dyadic::pow2((level + 3).min(width.top() - 1 - SMALL).max(level));
        if !test.probe(&mut cell.memory, &centre, &radius)? {
            let reach = (&radius * &Dyadic::from(3)).mul_pow2(-1);
            cell.witness = Some(Arc::new(Rect::around(&centre, &reach)));
            return Ok(Verdict::RootNearby);
        }
    }
    Ok(Verdict::NoRoot)
}

/// An exponent above the rectangle's width, if it is small beside a box of this width.
fn level_of(rect: &Rect, width: &Dyadic) -> Option<i64> {
    let own = rect.width();
    let level = if own.is_zero() { width.top() - 64 } else { own.top() };
    (level < width.top() - SMALL).then_some(level)
}

/// Where the annuli put the roots of a component.
pub(super) enum Layout<M> {
    /// In these much smaller boxes.
    Narrow(Box<Component<M>>),
    /// In small crossings so far apart that neither a count nor a Newton step is of use yet.
    Spread,
    Unknown,
}

/// `is_symmetric` tells that the component is its own mirror image, and must stay so.
pub(super) fn layout<M: Clone + Default>(
    filter: &BoxFilter,
    component: &Component<M>,
    is_symmetric: bool,
) -> Layout<M> {
    let half_width = component.width.mul_pow2(-1);
    let patches = component.cells.iter().flat_map(|cell| filter.patches(&cell.centre, &half_width));
    let mut hull: Option<Rect> = None;
    for (index, Patch { low, high, .. }) in patches.enumerate() {
        let patch = Rect::new(low, high);
        if level_of(&patch, &component.width).is_none() {
            return Layout::Unknown;
        }
        let patch = if is_symmetric { patch.joined(&patch.conj()) } else { patch };
        let joined = hull.map_or(patch.clone(), |hull| hull.joined(&patch));
        // Of many crossings only the first are seen, so less of a spread must do.
        if joined.width() > half_width.mul_pow2(if index < MANY { 0 } else { -2 * SMALL - 1 }) {
            return Layout::Spread;
        } else if index == MANY {
            return Layout::Unknown;
        }
        hull = Some(joined);
    }
    hull.and_then(|hull| around(&hull, component))
        .map(Box::new)
        .map_or(Layout::Unknown, Layout::Narrow)
}

/// The part of a component around a rectangle that has all its roots, if that is small.
fn around<M: Clone + Default>(hull: &Rect, component: &Component<M>) -> Option<Component<M>> {
    // The new boxes are at least 2^level wide, and the hull is strictly inside this square.
    let level = level_of(hull, &component.width)?;
    let levels = component.width.top() - 1 - level;
    let square = Rect::around(&hull.centre(), &Dyadic::pow2(level - 1));
    let best = component.cells.iter().find(|cell| cell.witness.is_some());
    let memory = &best.unwrap_or(&component.cells[0]).memory;
    let child = component.refined(&square, levels, memory)?;
    Some(Component { speed: (levels / 2).max(SLOWEST), ..child })
}
