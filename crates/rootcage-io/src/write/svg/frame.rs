//! What part of the plane a picture shows, and on what scale.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};
use rootcage_ball::{Dyadic, RealBall};

use super::linear::Linear;
use super::polar::Polar;
use super::{Mark, Plot, SIDE, Scale, Shape, View};

/// The bulk is found from this many roots, in exact arithmetic.
const SAMPLE: usize = 1000;
/// One root in so many may be left out of the bulk.
const OUTLIER_ODDS: usize = 10;
/// The frame may take in roots this many times as far as the bulk reaches.
const ROOM: f64 = 2.0;
/// It takes in all if none is farther than this.
const ROOM_FOR_ALL: f64 = 5.0;
/// The radius is logarithmic if the moduli of the bulk span more decades than this.
const LINEAR_DECADES: f64 = 3.0;

pub(super) fn view(plot: &Plot) -> Box<dyn View> {
    let logs = plot.roots.iter().map(|mark| mark.rough.mag().log2() * std::f64::consts::LOG10_2);
    let mut logs: Vec<f64> = logs.filter(|log| log.is_finite()).collect();
    if plot.roots.is_empty() {
        let radii = plot.annuli.iter().flat_map(|ring| &ring[2..]).filter(|radius| **radius > 0u32);
        logs.extend(radii.map(super::polar::log10));
    }
    logs.sort_by(f64::total_cmp);
    let cut = logs.len() / OUTLIER_ODDS;
    // One root near 0 crowds no other, so the least modulus never counts.
    let bulk = logs.get(cut.max(1)..logs.len() - cut).unwrap_or_default();
    let is_spread = matches!(bulk, [least, .., most] if most - least > LINEAR_DECADES);
    let is_confined = plot.backdrop.iter().any(|entry| entry.0 == "box")
        || plot.annuli.iter().any(|[re, im, ..]| *re != 0u32 || *im != 0u32)
        || matches!(&plot.region, Some(Shape::Rectangle { re, im }) if re.iter().chain(im).all(Option::is_some));
    match plot.scale {
        Scale::Log => Box::new(Polar::new(&logs)),
        Scale::Auto if is_spread && !is_confined => Box::new(Polar::new(&logs)),
        _ => Box::new(linear(plot)),
    }
}

/// The roots that bound the bulk on its four sides.
fn rim(roots: &[Mark]) -> Vec<&Mark> {
    let exact = |mark: &Mark| [mark.re.to_rational(), mark.im.to_rational()];
    let sample = Vec::from_iter(roots.iter().step_by(roots.len() / SAMPLE + 1).map(exact));
    let ranked =
        |mut values: Vec<Rational>, rank: usize| values.select_nth_unstable(rank).1.clone();
    let [re, im] =
        [0, 1].map(|k| ranked(sample.iter().map(|z| z[k].clone()).collect(), sample.len() / 2));
    let distances = sample.iter().map(|[x, y]| (x - &re).abs().max((y - &im).abs())).collect();
    // Among few roots, none is taken for an outlier.
    let reach = ranked(distances, sample.len() - 1 - (sample.len() + 4) / OUTLIER_ODDS);
    if reach == 0u32 {
        return roots.iter().collect();
    }
    let near = Linear::new([re, im], reach << 1u32);
    let places = Vec::from_iter(roots.iter().map(|mark| (near.place(mark), mark)));
    let distance = |place: &[f64; 2]| {
        place.map(|x| (2.0 * x / SIDE - 1.0).abs()).into_iter().fold(0.0, f64::max)
    };
    let takes_all = places.iter().all(|(place, _)| distance(place) <= ROOM_FOR_ALL);
    let bulk = places.iter().filter(|(place, _)| takes_all || distance(place) <= ROOM);
    let sides = [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].into_iter();
    let farthest = |(axis, sign): (usize, f64)| {
        bulk.clone().max_by(|a, b| (sign * a.0[axis]).total_cmp(&(sign * b.0[axis])))
    };
    sides.filter_map(farthest).map(|(_, mark)| *mark).collect()
}

fn linear(plot: &Plot) -> Linear {
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    let mut cover = |re: &Rational, im: &Rational, radius: &Rational| {
        xs.extend([re - radius, re + radius]);
        ys.extend([im - radius, im + radius]);
    };
    if plot.roots.is_empty() {
        plot.annuli.iter().for_each(|[re, im, _, outer]| cover(re, im, outer));
    } else {
        for mark in rim(&plot.roots) {
            let radius = Dyadic::from_mag(mark.radius).unwrap_or_default().to_rational();
            cover(&mark.re.to_rational(), &mark.im.to_rational(), &radius);
        }
    }
    match &plot.region {
        Some(Shape::Disc { re, im, radius }) => cover(re, im, radius),
        Some(Shape::Rectangle { re, im }) => {
            xs.extend(re.iter().flatten().cloned());
            ys.extend(im.iter().flatten().cloned());
        }
        None => {}
    }
    let extent = |values: Vec<Rational>| match (values.iter().min(), values.iter().max()) {
        (Some(lo), Some(hi)) => ((lo + hi) >> 1u32, hi - lo),
        _ => (Rational::ZERO, Rational::ZERO),
    };
    let ((re, width), (im, height)) = (extent(xs), extent(ys));
    let mut side = width.max(height) * Rational::from_signeds(6, 5);
    if side == 0u32 || plot.roots.len() == 1 && plot.region.is_none() {
        // A lone root is shown with the origin.
        side = side.max((&re).abs().max((&im).abs()) * Rational::from(3));
    }
    // A short side makes each division by it cheap.
    let side = RealBall::from_rational(&side, 30).mid.to_rational();
    Linear::new([re, im], if side == 0u32 { Rational::ONE } else { side })
}
