//! Good starting points from `p'/p` alone.
//!
//! From afar, a sweep of Aberth's iteration with `d` points gains only about `2/d` of their distance
//! to the roots. A point that stands for `m` roots moves `m` times as fast. So a few heavy points go
//! first, and are split in two whenever they are as near to the roots as to each other: `log d`
//! levels of a few sweeps each.

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{Mag, Monitor, Stop};
use rootcage_poly::pairs::nearest_gaps;

use crate::swarm::Swarm;

/// The fewest heavy points of the first level.
const FIRST_POINTS: usize = 4;
/// The most sweeps of a level. From afar, each gains 2/5 of the distance of the first points.
const MOST_SWEEPS: usize = 24;

/// A point that stands for several roots.
#[derive(Clone, Copy)]
pub(crate) struct Heavy {
    pub place: Complex64,
    pub roots: usize,
    /// `|p|` where it or its ancestor last was, for a form that needs a tolerance.
    pub size: Mag,
}

/// How much to spend on a level.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The least sweeps.
    pub sweeps: usize,
    /// The least ratios. Small levels are cheap, and decide how many points a group of roots gets.
    pub ratios: usize,
    /// Points that stand for fewer roots than this are split without a sweep. At least 2.
    pub lightest: usize,
    /// Whether the roots are symmetric about the real axis, so that mirror images of the points can
    /// stand for half of them.
    pub mirrored: bool,
}

/// New places for `points`, which stand for one root each and have moduli about 1, among the roots
/// other than the `known` ones. `ratios` gives `p'/p`, and may note sizes.
pub(crate) fn spread(
    points: Vec<Heavy>,
    known: &[Complex64],
    effort: Effort,
    mut ratios: impl FnMut(&mut [Heavy]) -> Result<Vec<Complex64>, Stop>,
    monitor: &Monitor,
) -> Result<Vec<Complex64>, Stop> {
    monitor.ran("spread");
    let count = points.len();
    let copies = 1 + usize::from(effort.mirrored);
    let mut level = first_level(points, count / copies, FIRST_POINTS / copies);
    while (count / copies).div_ceil(level.len()) >= effort.lightest {
        let (own, all) = (level.len(), copies * level.len());
        let images = level[..all - own].iter().map(|point| point.place.conj());
        let places = [&places_of(&level), &images.collect::<Vec<Complex64>>(), known].concat();
        let mut swarm = Swarm::new(Arch::new(), places.into_iter())
            .weighted(|i| if i < all { level[i % own].roots as f64 } else { 1.0 })
            .moving(own);
        for _ in 0..(effort.ratios / all).clamp(effort.sweeps, MOST_SWEEPS) {
            let open = swarm.open().to_vec();
            let mut batch: Vec<Heavy> = open.iter().map(|&i| level[i]).collect();
            for (&i, ratio) in open.iter().zip(ratios(&mut batch)?) {
                swarm.set_ratio(i, Some(ratio));
            }
            swarm.step(monitor)?;
            for (i, point) in open.into_iter().zip(batch) {
                level[i] = Heavy { place: swarm.place(i), ..point };
                if effort.mirrored {
                    swarm.move_to(own + i, level[i].place.conj());
                }
            }
        }
        level = split(&level, monitor)?;
    }
    if effort.mirrored {
        let image = |point: &Heavy| Heavy { place: point.place.conj(), ..*point };
        level.extend(level.iter().map(image).collect::<Vec<Heavy>>());
        level[0].roots += count % 2;
    }
    while level.len() < count {
        level = split(&level, monitor)?;
    }
    Ok(places_of(&level))
}

fn places_of(level: &[Heavy]) -> Vec<Complex64> {
    level.iter().map(|point| point.place).collect()
}

/// A sample of the points by modulus, to stand for this many roots. It has `fewest` points, and one
/// more for each factor of 4 that the moduli span: a heavy point needs a sweep or two to cross that.
/// Each is turned a little, to leave any axis of symmetry.
fn first_level(mut points: Vec<Heavy>, roots: usize, fewest: usize) -> Vec<Heavy> {
    points.sort_by(|a, b| a.place.norm_sqr().total_cmp(&b.place.norm_sqr()));
    let count = points.len();
    let ratio = points[count - 1 - count / 8].place.norm() / points[count / 8].place.norm();
    let heavy = (fewest + (ratio.log2() / 2.0).clamp(0.0, 200.0) as usize).min(roots);
    let sample = |k: usize| -> Heavy {
        let Heavy { place, size, .. } = points[(2 * k + 1) * count / (2 * heavy)];
        let place = place * Complex64::cis(0.01 * (k + 1) as f64);
        Heavy { place, size, roots: (roots + k) / heavy }
    };
    (0..heavy).map(sample).collect()
}

/// Halves each point. The halves part by half the distance to its nearest neighbour, nearly in line
/// with it, as roots tend to lie along curves; exactly in line, they could never leave an axis.
fn split(level: &[Heavy], monitor: &Monitor) -> Result<Vec<Heavy>, Stop> {
    let turn = Complex64::from_polar(0.25, 0.3);
    let halves = |(&point, gap): (&Heavy, Complex64)| -> [Heavy; 2] {
        let Heavy { place, roots, size } = point;
        let aside = if roots > 1 { gap * turn } else { Complex64::ZERO };
        [(place + aside, roots - roots / 2), (place - aside, roots / 2)]
            .map(|(place, roots)| Heavy { place, roots, size })
    };
    let gaps = nearest_gaps(&places_of(level), monitor)?;
    Ok(level.iter().zip(gaps).flat_map(halves).filter(|half| half.roots > 0).collect())
}
