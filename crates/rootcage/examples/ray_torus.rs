//! Rays against a torus. Each ray meets it at the real roots of a quartic, and a ray that grazes it
//! has two roots that nearly meet, which is where unproved solvers leave speckles.

use rootcage::{Error, Order, small};

type Vector = [f64; 3];

const RING: f64 = 1.0;
const TUBE: f64 = 0.4;
const EYE: Vector = [0.0, -3.2, 2.4];
const COLUMNS: usize = 72;
const LINES: usize = 24;

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `(|p|² + RING² - TUBE²)² - 4 RING² (x² + y²)` at `p = EYE + t direction`, ascending in `t`.
fn quartic(direction: Vector) -> [f64; 5] {
    let along = |eye: Vector, direction: Vector| -> Vector {
        [dot(eye, eye), 2.0 * dot(eye, direction), dot(direction, direction)]
    };
    let [c, b, a] = along(EYE, direction);
    let c = c + RING * RING - TUBE * TUBE;
    let flat = along([EYE[0], EYE[1], 0.0], [direction[0], direction[1], 0.0]);
    let [f, e, d] = flat.map(|term| 4.0 * RING * RING * term);
    [c * c - f, 2.0 * b * c - e, b * b + 2.0 * a * c - d, 2.0 * a * b, a * a]
}

/// A character for the light at the point that a ray reaches at `t`.
fn shade(direction: Vector, t: f64) -> char {
    let [x, y, z] = [0, 1, 2].map(|axis| EYE[axis] + t * direction[axis]);
    let inward = 1.0 - RING / x.hypot(y);
    let light = dot([x * inward, y * inward, z], [-0.48, -0.36, 0.8]) / TUBE;
    b".:-=+*#%@"[(light * 8.9) as usize].into()
}

fn main() -> Result<(), Error> {
    let through = |pixel: usize| -> Vector {
        let right = 0.8 * ((pixel % COLUMNS) as f64 / COLUMNS as f64 - 0.5);
        let up = 0.6 * (0.45 - (pixel / COLUMNS) as f64 / LINES as f64);
        [right, 0.8 + 0.6 * up, 0.8 * up - 0.6]
    };
    let rays: Vec<Vector> = (0..COLUMNS * LINES).map(through).collect();
    let rows: Vec<f64> = rays.iter().copied().flat_map(quartic).collect();
    let hits = small::Batch::new(&rows, 5, Order::Ascending)?.real_roots_in(0.0..=f64::INFINITY)?;
    let mut picture: Vec<char> = Vec::new();
    for (ray, roots) in rays.iter().zip(hits.iter()) {
        picture.push(roots?.first().map_or(' ', |nearest| shade(*ray, nearest.lo)));
    }
    picture.chunks(COLUMNS).for_each(|line| println!("{}", String::from_iter(line).trim_end()));
    Ok(())
}
