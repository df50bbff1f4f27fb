//! The certificate for a few well separated roots, with little set-up.

use num_complex::Complex64;
use rootcage_ball::{ComplexDyadic, DoubleBall, Mag, WideComplex};

use super::certificate::single_root;
use crate::Cluster;

/// A cluster of one root for each node, if all are proved. The polynomial has this leading
/// coefficient and these values at the nodes, and its degree is their number.
///
/// It is [`Certificate`](super::Certificate) in hardware doubles, and fails where they overflow.
pub fn isolate_in_doubles(
    leading: DoubleBall,
    nodes: &[Complex64],
    values: &[DoubleBall],
) -> Option<Vec<Cluster>> {
    let exact = |point: Complex64| DoubleBall::new(point, 0.0);
    let mut rows: Vec<(WideComplex, Mag, Mag)> = Vec::with_capacity(nodes.len());
    let mut pull = Mag::ZERO;
    for (i, &node) in nodes.iter().enumerate() {
        let (mut divisor, mut nearest) = (leading, f64::MAX);
        for &other in nodes[..i].iter().chain(&nodes[i + 1..]) {
            divisor = divisor * (exact(node) - exact(other));
            nearest = nearest.min((node.re - other.re).abs().max((node.im - other.im).abs()));
        }
        // A part of a difference was rounded once.
        let nearest = Mag::new_down(nearest.next_down().max(0.0), 0);
        // For any q, the correction v / d differs from q by (v - q d) / d.
        let value = *values.get(i)?;
        let quotient = value.mid() / divisor.mid();
        let error = (value - exact(quotient) * divisor).mag() / divisor.mag_down();
        // The conversion may lose a part below 2^-1074 of the other.
        let quotient = WideComplex::from(quotient);
        let error = error + quotient.mag().mul_pow2(-1000);
        pull += (quotient.mag() + error) / nearest;
        rows.push((quotient, error, nearest));
    }
    let prove = |(&node, (correction, error, nearest)): (&Complex64, (WideComplex, Mag, Mag))| {
        single_root(&ComplexDyadic::from_complex64(node)?, (correction, error), pull, nearest)
    };
    nodes.iter().zip(rows).map(prove).collect()
}
