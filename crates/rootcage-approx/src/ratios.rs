//! Aberth's iteration for any form of a polynomial that gives `p'/p` in doubles.

use num_complex::Complex64;
use pulp::Arch;
use rootcage_ball::{Mag, Monitor, Stop, WideComplex};

use crate::spread::{Effort, Heavy, spread};
use crate::swarm::Swarm;

/// Gives `p'/p` at each of a batch of points, and a number that is not finite where `p` is zero or
/// lost in rounding. It shares a large batch among threads itself.
pub type Ratios<'a> = dyn FnMut(&[Complex64]) -> Result<Vec<Complex64>, Stop> + 'a;

/// Sweeps in which no further point arrives, before the rest are left where they are.
const PATIENCE: usize = 40;
/// Ratios in doubles are cheap, so every level gets its sweeps.
const EFFORT: Effort = Effort { sweeps: 6, ratios: 1024, lightest: 2, mirrored: false };

/// Moves `points`, one for each root, to the roots, as far as doubles resolve them. A sweep takes
/// near-linear time. From a poor start the sweeps are many: use [`spread_on_ratios`] first.
pub fn aberth_on_ratios(
    points: &mut [Complex64],
    ratios: &mut Ratios,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let unit = unit_of(points);
    let mut swarm = Swarm::new(Arch::new(), points.iter().map(|z| z / unit));
    let (moving, mut idle) = (swarm.open().to_vec(), 0);
    while !swarm.open().is_empty() && idle < PATIENCE {
        let open = swarm.open().to_vec();
        let places: Vec<Complex64> = open.iter().map(|&i| swarm.place(i) * unit).collect();
        for (&i, ratio) in open.iter().zip(ratios(&places)?) {
            swarm.set_ratio(i, Some(ratio * unit));
        }
        swarm.step(monitor)?;
        idle = if swarm.open().len() < open.len() { 0 } else { idle + 1 };
    }
    moving.into_iter().for_each(|i| points[i] = swarm.place(i) * unit);
    Ok(())
}

/// Replaces `points`, one for each root, by points that are spread as the roots are, most within a
/// few times the distance between roots. They need only be of about the right size, as on a circle
/// around the roots. It asks for some six ratios a point.
pub fn spread_on_ratios(
    points: &mut [Complex64],
    ratios: &mut Ratios,
    monitor: &Monitor,
) -> Result<(), Stop> {
    if points.is_empty() {
        return Ok(());
    }
    let unit = unit_of(points);
    let light = points.iter().map(|z| Heavy { place: z / unit, roots: 1, size: Mag::ONE });
    let in_unit = |batch: &mut [Heavy]| -> Result<Vec<Complex64>, Stop> {
        let places: Vec<Complex64> = batch.iter().map(|point| point.place * unit).collect();
        Ok(ratios(&places)?.into_iter().map(|ratio| ratio * unit).collect())
    };
    let places = spread(light.collect(), &[], EFFORT, in_unit, monitor)?;
    points.iter_mut().zip(places).for_each(|(point, place)| *point = place * unit);
    Ok(())
}

/// A power of two near the middle modulus.
fn unit_of(points: &[Complex64]) -> f64 {
    let sized = points.iter().filter(|z| z.l1_norm().is_normal());
    let mut exponents: Vec<i64> = sized.map(|&z| WideComplex::from(z).exponent()).collect();
    let middle = exponents.len() / 2;
    if exponents.is_empty() {
        1.0
    } else {
        2f64.powi(*exponents.select_nth_unstable(middle).1 as i32)
    }
}
