//! The interface from doubles to doubles.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::time::Duration;

use rootcage::Order::{Ascending, Descending};
use rootcage::small::{self, Batch, Region};
use rootcage::{Complex64, Control, Error, Stopped};
use rootcage_poly::families::Draws;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[allow(unsafe_code)]
// SAFETY: every call is passed on to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn doubles(count: usize) -> Vec<f64> {
    let mut draws = Draws::new(count as u64);
    (0..count).map(|_| draws.word() as i64 as f64 / 1e18).collect()
}

#[test]
fn one_polynomial_allocates_nothing() {
    for columns in 1..=small::MAX_DEGREE + 1 {
        let mut flat = doubles(20 * columns);
        if columns > 2 {
            (flat[0], flat[2 * columns - 1]) = (0.0, 0.0);
        }
        let complex: Vec<Complex64> = flat.iter().map(|&re| Complex64::new(re, re * re)).collect();
        let before = ALLOCATIONS.get();
        for (row, complex) in flat.chunks(columns).zip(complex.chunks(columns)) {
            assert!(
                small::roots(row, Ascending).is_ok() && small::roots(complex, Ascending).is_ok()
            );
            assert!(small::real_roots(row, Descending).is_ok());
            assert!(small::count(row, Ascending, Region::LeftHalfPlane).is_ok());
        }
        assert_eq!(ALLOCATIONS.get(), before, "{columns} columns");
    }
}

#[test]
fn a_batch_gives_each_row_its_own_answer_on_any_threads_and_in_any_mode() {
    let mut flat = doubles(4 * 700);
    let hard = [1.0, -2.0, 1.0, 0.0, 1e-310, 0.0, 0.0, 1e-320, 0.0, f64::NAN, 0.0, 0.0];
    flat[1020..1032].copy_from_slice(&hard);
    let alone = |row| {
        let roots = small::roots(row, Descending).map(|roots| roots.to_vec());
        let real = small::real_roots_in(row, Descending, -1.0..=2.0).map(|roots| roots.to_vec());
        (roots, real, small::count(row, Descending, Region::UnitDisc))
    };
    let together = |threads| {
        let batch = Batch::new(&flat, 4, Descending).unwrap();
        let batch = if cfg!(feature = "threads") {
            batch.control(Control::default().threads(threads))
        } else {
            batch
        };
        let (roots, real) = (batch.roots().unwrap(), batch.real_roots_in(-1.0..=2.0).unwrap());
        let rows = roots.iter().zip(real.iter()).zip(batch.count(Region::UnitDisc).unwrap());
        rows.map(|((a, b), count)| (a.map(<[_]>::to_vec), b.map(<[_]>::to_vec), count))
            .collect::<Vec<_>>()
    };
    let expected: Vec<_> = flat.chunks(4).map(alone).collect();
    assert_eq!(expected[257].0, Err(Error::NotFinite { index: 1 }));
    assert_eq!(together(1), expected);
    let in_mode = |_host| [together(3), flat.chunks(4).map(alone).collect()];
    let answers: Vec<_> = rootcage_ball::Mode::unusual().flat_map(in_mode).collect();
    assert!(answers.iter().all(|answers| *answers == expected));
}

#[test]
fn low_and_high_degrees_have_their_roots() {
    assert!(small::roots(&[3.0], Ascending).unwrap().is_empty());
    assert_eq!(small::real_roots(&[0.0, 0.0, 3.0, 0.0], Ascending).unwrap()[0].multiplicity, 2);
    assert_eq!(small::roots(&doubles(61), Ascending).unwrap().len(), 60);
}

#[test]
fn bad_arguments_are_errors() {
    assert_eq!(small::roots::<f64>(&[], Ascending).unwrap_err(), Error::ZeroPolynomial);
    let within = |lo, hi| small::real_roots_in(&[1.0, 1.0], Ascending, lo..=hi).unwrap_err();
    assert_eq!(within(1.0, 0.0), Error::ReversedInterval);
    assert_eq!(within(f64::NAN, 0.0), Error::NotAnInterval);
    assert_eq!(within(f64::INFINITY, f64::INFINITY), Error::NotAnInterval);
    for columns in [0, 2] {
        let error = Batch::new(&[1.0; 3], columns, Ascending).unwrap_err();
        assert_eq!(error, Error::RaggedRows { length: 3, columns });
    }
    assert!(Batch::new::<f64>(&[], usize::MAX, Ascending).unwrap().roots().unwrap().is_empty());
    let late = Batch::new(&[1.0; 3], 3, Ascending)
        .unwrap()
        .control(Control::default().timeout(Duration::ZERO));
    assert_eq!(late.roots().unwrap().row(0), Err(Error::Stopped(Stopped::Timeout)));
}
