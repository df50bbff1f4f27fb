//! Proofs for the proposals of Pan's grid.

use rootcage_approx::grid::{Proposal, default_width, propose};
use rootcage_ball::parallel::*;
use rootcage_ball::{Counter, Dyadic, Mag, Monitor, Stop};
use rootcage_poly::Oracle;
use rootcage_predicates::Cluster;
use rootcage_predicates::pellet::{Near, Pellet};

use rootcage_predicates::distinct;

/// The seed of the third centre's angle. It is fixed so that runs repeat.
const SEED: u64 = 1;

/// The clusters that the grid finds, with no root in two of them. Other roots may remain.
pub(super) fn certified(oracle: &dyn Oracle, monitor: &Monitor) -> Result<Vec<Cluster>, Stop> {
    let proposals = within_precision(
        default_width(oracle, monitor).and_then(|width| propose(oracle, width, SEED, monitor)),
    )?;
    let pellet = Pellet::new(oracle, monitor);
    let proved: Vec<Option<Cluster>> = proposals
        .par_iter()
        .map(|proposal| within_precision(prove(&pellet, proposal, &proposals)))
        .collect::<Result<_, Stop>>()?;
    let clusters = distinct(proved.into_iter().flatten().collect());
    monitor.count(Counter::GridRoots, clusters.iter().map(|c| c.multiplicity as u64).sum());
    Ok(clusters)
}

/// The grid may need more bits than the roots do, so the precision limit only means it finds nothing.
fn within_precision<T: Default>(result: Result<T, Stop>) -> Result<T, Stop> {
    if matches!(result, Err(Stop::PrecisionLimit)) { Ok(T::default()) } else { result }
}

/// Equal counts in two concentric discs leave no root between them.
fn prove(pellet: &Pellet, proposal: &Proposal, all: &[Proposal]) -> Result<Option<Cluster>, Stop> {
    let centre = &proposal.centre;
    let inner = proposal.radius.exponent() + 2;
    // A wide clearance lets Newton's method start at once, so try for that first.
    let others = all.iter().filter(|other| *other != proposal);
    let nearest = others.map(|other| (&other.centre - centre).mag_down()).min();
    let wide = nearest.map(|gap| gap.exponent().saturating_sub(2)).filter(|&wide| wide > inner + 2);
    for outer in wide.into_iter().chain([inner + 2]) {
        let mut near = Near::default();
        let count = pellet.count(&mut near, centre, &Dyadic::pow2(outer))?;
        if let Some(multiplicity @ 1..) = count
            && pellet.count(&mut near, centre, &Dyadic::pow2(inner))? == count
        {
            let (radius, clearance) = (Mag::pow2(inner), Mag::pow2(outer));
            return Ok(Some(Cluster {
                centre: centre.clone(),
                radius,
                clearance,
                multiplicity,
                real: None,
            }));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use rootcage_ball::ComplexDyadic;
    use rootcage_poly::{ExactPoly, families};

    use super::*;

    #[test]
    fn known_roots_are_proved_and_counted() {
        let roots = [(0, 0), (1, 2), (1, 2), (1, -2), (-1, 2), (-30, 0), (7, 7)];
        let poly = ExactPoly::from_roots(&roots.map(|(re, im)| (re.into(), im.into())));
        let points = roots.map(|(re, im): (i64, i64)| ComplexDyadic::new(re.into(), im.into()));
        let monitor = Monitor::default();
        let clusters = certified(&poly, &monitor).unwrap();
        assert_eq!((clusters.len(), monitor.counted(Counter::GridRoots)), (6, 7));
        for cluster in clusters {
            for reach in [cluster.radius, cluster.clearance] {
                let inside = points.iter().filter(|root| (*root - &cluster.centre).mag() <= reach);
                assert_eq!(inside.count(), cluster.multiplicity);
            }
        }
    }

    #[test]
    fn the_grid_alone_solves_95_of_100_random_polynomials() {
        let succeeds = |&seed: &u64| -> bool {
            certified(&families::random(32, 4, seed), &Monitor::default()).unwrap().len() == 32
        };
        let successes = Vec::from_iter(0..100u64).into_par_iter().filter(succeeds).count();
        assert!(successes >= 95, "{successes}");
    }

    #[test]
    fn high_multiplicities_cost_no_bits() {
        use crate::complex::{Request, solve};
        let [third, pair] = [vec![-1, 3], vec![2, 0, 1]].map(ExactPoly::from_integers);
        let eps = crate::Accuracy::Eps(malachite::Rational::from(1) >> 53u32);
        let request = Request { algorithm: crate::Algorithm::RadiiGrid, ..Request::new(eps) };
        let monitor = Monitor::default().with_precision_limit(400);
        let outcome = solve(&third.pow(60).mul(&pair.pow(25)), &request, &monitor);
        assert_eq!(Vec::from_iter(outcome.found.iter().map(|c| c.multiplicity)), [25, 25, 60]);
        assert_eq!((outcome.stop, monitor.counted(Counter::GridRoots)), (None, 3));
    }

    #[test]
    fn false_proposals_prove_nothing() {
        let (poly, monitor) = (ExactPoly::from_integers([-1, 0, 1]), Monitor::default());
        let mut proposal = propose(&poly, Mag::pow2(-20), SEED, &monitor).unwrap().remove(0);
        // The root is now between the two discs that are counted.
        let miss = Dyadic::pow2(proposal.radius.exponent() + 3);
        proposal.centre.re = &proposal.centre.re + &miss;
        assert_eq!(prove(&Pellet::new(&poly, &monitor), &proposal, &[]), Ok(None));
    }

    #[test]
    fn too_few_bits_leave_the_roots_to_subdivision() {
        let monitor = Monitor::default().with_precision_limit(64);
        assert_eq!(certified(&families::wilkinson(30), &monitor), Ok(Vec::new()));
    }
}
