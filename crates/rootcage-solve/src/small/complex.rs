//! All roots of a group: Aberth's iteration proposes, and the Weierstrass corrections prove.

use num_complex::Complex64;
use pulp::Simd;
use rootcage_approx::small::{aberth, mean_modulus};
use rootcage_ball::lanes::{ComplexLanes, Mask, WIDEST};
use rootcage_predicates::small::Discs;

use super::table::{Group, Kernel, in_lane};

/// A failed proof moves the nodes as Weierstrass' iteration does, with values of twice the precision.
/// That gains a bit a round on a close pair, from Aberth's last step to the 2^-27 that rounding the
/// coefficients of a double root leaves, and then needs a few rounds to converge.
const MOST_ROUNDS: usize = 24;

/// A disc about `high + low` that holds one simple root. Its clearance is above 64 times its radius.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Disc {
    pub(super) high: Complex64,
    pub(super) low: Complex64,
    pub(super) radius: f64,
    pub(super) clearance: f64,
}

impl Disc {
    /// Whether the root's real or imaginary part has the sign of this part of `high`. The second
    /// radius allows for `low`.
    pub(super) fn is_clear(&self, part: f64) -> bool {
        part.abs() > 2.0 * self.radius
    }

    /// Whether the root is real, if that is known. The conjugate of a root whose disc is not clear
    /// of the axis is within 6 radii of the centre. So for real coefficients it is the same root, and
    /// is no farther from the centre's real part than from the centre.
    pub(super) fn is_real(&self, real_coefficients: bool) -> Option<bool> {
        if self.is_clear(self.high.im) { Some(false) } else { real_coefficients.then_some(true) }
    }
}

/// Calls `proved` with the index and the discs of each polynomial whose radii get below `accuracy`
/// times their centres.
pub(super) fn solve(group: Group, accuracy: f64, proved: &mut dyn FnMut(usize, &[Disc])) {
    if group.degree > 0 {
        return group.run(AllRoots { group, accuracy, proved });
    }
    for (member, &start) in group.starts.iter().enumerate() {
        if group.table.coefficient(start).is_finite() {
            proved(member, &[]);
        }
    }
}

struct AllRoots<'a> {
    group: Group<'a>,
    accuracy: f64,
    proved: &'a mut dyn FnMut(usize, &[Disc]),
}

impl Kernel for AllRoots<'_> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(self, simd: S, degree: usize) {
        let (table, zero) = (self.group.table, ComplexLanes::zero(simd));
        let low_imaginary = table.low.zip(table.imaginary).map(|(low, imaginary)| low + imaginary);
        let (mut high, mut low, mut nodes) = ([zero; N], [zero; N], [zero; N]);
        let (high, low, nodes) = (&mut high[..=degree], &mut low[..=degree], &mut nodes[..degree]);
        let mut proof = Discs::<S, N>::new(simd);
        let mut discs = [Disc::default(); N];
        for (vector, members) in self.group.starts.chunks(S::F64_LANES).enumerate() {
            let starts: [usize; WIDEST] = std::array::from_fn(|lane| *in_lane(members, lane));
            for k in 0..=degree {
                high[k].re = table.gather(simd, &starts, k, Some(0));
                high[k].im = table.gather(simd, &starts, k, table.imaginary);
                low[k].re = table.gather(simd, &starts, k, table.low);
                low[k].im = table.gather(simd, &starts, k, low_imaginary);
            }
            aberth::<S, N>(proof.load(high, low, mean_modulus(high)), nodes);
            let mut open = Mask::splat(simd, true);
            for _ in 0..MOST_ROUNDS {
                let proved = proof.prove(nodes, self.accuracy);
                let fresh = (proved & open).bits();
                for lane in (0..members.len()).filter(|lane| fresh >> lane & 1 == 1) {
                    for (disc, lanes) in discs[..degree].iter_mut().zip(proof.discs()) {
                        *disc = Disc {
                            high: lanes.high.lane(lane),
                            low: lanes.low.lane(lane),
                            radius: lanes.radius.lane(lane),
                            clearance: lanes.clearance.lane(lane),
                        };
                    }
                    (self.proved)(vector * S::F64_LANES + lane, &discs[..degree]);
                }
                // A node that is not finite never recovers.
                let size = nodes[0].l1_norm();
                open = open & !proved & size.below(size.constant(f64::INFINITY));
                if !open.any() {
                    break;
                }
            }
        }
    }
}
