//! Small polynomials beside their peers, on one thread: `cargo bench --bench small [-- TABLE]`.
//!
//! Each figure is the least of several passes over many random rows, so that no branch is learnt.
//! NumPy is timed on the same rows if `python3` has it.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use rootcage::small::{self, Batch, Region};
use rootcage::{Control, Order::Ascending, Polynomial};
use rootcage_poly::families::Draws;

const NUMPY: &str = "
import sys, timeit, numpy
d = int(sys.argv[1])
rows = numpy.frombuffer(sys.stdin.buffer.read()).reshape(-1, d + 1)
stack = numpy.zeros((len(rows), d, d))
stack[:, range(1, d), range(d - 1)] = 1
stack[:, 0, :] = -rows[:, -2::-1] / rows[:, -1:]
print(min(timeit.repeat(lambda: numpy.linalg.eigvals(stack), number=1, repeat=3)) / len(rows) * 1e9)
";

fn normals(count: usize) -> Vec<f64> {
    let mut draws = Draws::new(count as u64);
    let mut unit = || -> f64 { ((draws.word() >> 11) + 1) as f64 / (1u64 << 53) as f64 };
    (0..count).map(|_| (-2.0 * unit().ln()).sqrt() * (TAU * unit()).cos()).collect()
}

/// Nanoseconds a row.
fn time<T>(rows: usize, mut pass: impl FnMut() -> T) -> f64 {
    let once = |_| -> f64 {
        let start = Instant::now();
        black_box(pass());
        start.elapsed().as_secs_f64()
    };
    (0..5).map(once).fold(f64::MAX, f64::min) * 1e9 / rows as f64
}

fn batch(flat: &[f64], degree: usize) -> Batch<'_> {
    let batch = Batch::new(flat, degree + 1, Ascending).expect("whole rows");
    batch.control(Control::default().threads(1))
}

fn numpy(flat: &[f64], degree: usize) -> Option<f64> {
    let mut python = Command::new("python3");
    python.args(["-c", NUMPY, &degree.to_string()]).env("OPENBLAS_NUM_THREADS", "1");
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let bytes: Vec<u8> = flat.iter().flat_map(|value| value.to_ne_bytes()).collect();
    child.stdin.take()?.write_all(&bytes).ok()?;
    String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?.trim().parse().ok()
}

fn against_numpy() {
    println!("degree | batch | NumPy | ratio");
    for degree in 3..=24 {
        let rows = 200_000 / (degree * degree);
        let flat = normals(rows * (degree + 1));
        let ours = time(rows, || batch(&flat, degree).roots());
        match numpy(&flat, degree) {
            Some(theirs) => println!("{degree} | {ours:.0} | {theirs:.0} | {:.1}", theirs / ours),
            None => println!("{degree} | {ours:.0} | NumPy is missing"),
        }
    }
}

fn questions() {
    println!("degree | all roots | in [0, 1] | ratio | all real | unit disc");
    for degree in (2..=10).chain([20]) {
        let rows = 100_000 / degree;
        let flat = normals(rows * (degree + 1));
        let batch = batch(&flat, degree);
        let (all, unit) =
            (time(rows, || batch.roots()), time(rows, || batch.real_roots_in(0.0..=1.0)));
        let (real, count) =
            (time(rows, || batch.real_roots()), time(rows, || batch.count(Region::UnitDisc)));
        println!("{degree} | {all:.0} | {unit:.0} | {:.1} | {real:.0} | {count:.0}", all / unit);
    }
}

/// One row in a hundred has a double root, exactly or but for rounding.
fn double_roots() {
    println!("degree | none | 1% exact | 1% rounded | the same three in [0, 1]");
    for degree in [3, 5, 10, 20] {
        let rows = 100_000 / degree;
        let flats = [None, Some(1024.0), Some(1e20)].map(|grid: Option<f64>| {
            let mut flat = normals(rows * (degree + 1));
            for (row, grid) in flat.chunks_mut(degree + 1).step_by(100).zip(grid.iter().cycle()) {
                row.iter_mut().for_each(|value| *value = (*value * grid).round() / grid);
                let root = row[degree].abs().fract();
                row[degree - 1..].fill(0.0);
                for k in (0..=degree).rev().chain((0..=degree).rev()) {
                    row[k] = k.checked_sub(1).map_or(0.0, |below| row[below]) - root * row[k];
                }
            }
            flat
        });
        let all = flats.each_ref().map(|flat| time(rows, || batch(flat, degree).roots()));
        let unit = flats
            .each_ref()
            .map(|flat| time(rows, || batch(flat, degree).real_roots_in(0.0..=1.0)));
        println!("{degree} | {:.0} | {:.0} | {:.0} | {unit:.0?}", all[0], all[1], all[2]);
    }
}

fn one_at_a_time<const COLUMNS: usize>() {
    let count = 20_000 / COLUMNS;
    let flat = normals(count * COLUMNS);
    let rows = flat.as_chunks::<COLUMNS>().0;
    let each = |solve: &dyn Fn(&[f64; COLUMNS])| time(count, || rows.iter().for_each(solve));
    let ours = each(&|row| _ = black_box(small::roots(row, Ascending)));
    let theirs = each(&|row| _ = black_box(aberth::aberth(row, 100, 1e-13)));
    let exact = each(&|row| _ = black_box(Polynomial::from_ascending(row).and_then(|p| p.roots())));
    println!("{} | {ours:.0} | {theirs:.0} | {:.1} | {exact:.0}", COLUMNS - 1, theirs / ours);
}

fn against_aberth() {
    println!("degree | small::roots | aberth | ratio | Polynomial::roots");
    one_at_a_time::<3>();
    one_at_a_time::<4>();
    one_at_a_time::<5>();
    one_at_a_time::<6>();
    one_at_a_time::<11>();
    one_at_a_time::<25>();
}

/// The rows are also written to `target/tmp`, for timing a peer.
fn integers() {
    const ROWS: usize = 5000;
    println!("degree | Polynomial::real_roots | small::real_roots");
    for degree in 2..=8 {
        let mut draws = Draws::new(degree as u64);
        let flat: Vec<f64> =
            (0..ROWS * (degree + 1)).map(|_| (draws.word() as i16).into()).collect();
        let rows = || flat.chunks(degree + 1);
        let line = |row: &[f64]| row.iter().map(|c| format!("{c} ")).collect::<String>() + "\n";
        let path = format!("{}/integers-{degree}.txt", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(path, rows().map(line).collect::<String>()).expect("a writable folder");
        let polynomials: Vec<Polynomial> = rows().flat_map(Polynomial::from_ascending).collect();
        let exact = time(ROWS, || polynomials.iter().for_each(|p| _ = black_box(p.real_roots())));
        let doubles =
            time(ROWS, || rows().for_each(|row| _ = black_box(small::real_roots(row, Ascending))));
        println!("{degree} | {exact:.0} | {doubles:.0}");
    }
}

fn main() {
    let tables: [(&str, fn()); 5] = [
        ("numpy", against_numpy),
        ("questions", questions),
        ("double-roots", double_roots),
        ("aberth", against_aberth),
        ("integers", integers),
    ];
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs a bench without this flag.
    let is_timed = arguments.iter().any(|argument| argument == "--bench");
    for (name, table) in tables {
        if is_timed && (arguments.len() == 1 || arguments.iter().any(|argument| argument == name)) {
            println!("\n{name}, in nanoseconds a polynomial");
            table();
        }
    }
}
