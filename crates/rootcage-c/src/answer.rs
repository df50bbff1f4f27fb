//! Complex and real roots, as doubles and as decimals.

use std::ffi::{CString, c_char, c_int};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use rootcage::{RealRoots, Report, Roots, ToDouble};

use crate::options::Options;
use crate::pointers::{Complex, choice, cleared, given, handle};
use crate::polynomial::Polynomial;
use crate::status::{Failure, Status, completed, guard};

/// A format: aligned lines for people.
pub const ROOTCAGE_TEXT: c_int = 11;
/// A format: one line of JSON, with the regions that an incomplete answer leaves open.
pub const ROOTCAGE_JSON: c_int = 12;
/// A format: a header and a record for each root.
pub const ROOTCAGE_CSV: c_int = 13;

/// One distinct root in doubles. For inexact coefficients it may be a cluster of roots.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Root {
    /// The centre, which is finite.
    pub center: Complex,
    /// A proved bound on the distance from the centre to the root, rounding included. It is
    /// infinite for a root far beyond the range of doubles.
    pub radius: f64,
    /// The number of roots, with multiplicity.
    pub multiplicity: usize,
    /// 1 if it is proved real, 0 if it is proved not to be, and else -1.
    pub is_real: c_int,
}

/// A closed disc with all its digits, as exact decimals. The answer owns the strings.
#[repr(C)]
pub struct Disc {
    /// The real part of the centre.
    pub re: *const c_char,
    /// The imaginary part of the centre.
    pub im: *const c_char,
    /// The radius. The disc of three times this radius holds no other root.
    pub radius: *const c_char,
}

/// A closed interval with all its digits, as exact decimals or "p/q". The answer owns the strings.
#[repr(C)]
pub struct Interval {
    /// The lower end.
    pub lo: *const c_char,
    /// The upper end.
    pub hi: *const c_char,
}

enum Found {
    Complex(Roots),
    Real(RealRoots),
}

/// Proved roots, by the real and then the imaginary part.
pub struct Answer {
    found: Found,
    roots: Vec<Root>,
    /// The numbers of each root, and the whole in each format, once they are asked for.
    decimals: Vec<OnceLock<Vec<CString>>>,
    written: [OnceLock<CString>; 3],
}

fn c_string(value: impl ToString) -> CString {
    CString::new(value.to_string()).expect("an answer has no zero byte")
}

fn write(report: &impl Report, format: c_int) -> String {
    match format {
        ROOTCAGE_TEXT => report.text(),
        ROOTCAGE_JSON => report.json(),
        _ => report.csv(),
    }
}

impl Answer {
    fn new(found: Found, roots: Vec<Root>) -> *mut Answer {
        let decimals = vec![OnceLock::new(); roots.len()];
        handle(Answer { found, roots, decimals, written: Default::default() })
    }

    fn root(&self, index: usize) -> Result<Root, Failure> {
        let length = self.roots.len();
        let beyond = || Failure::bad_input(format!("there is no root {index} among {length}"));
        self.roots.get(index).copied().ok_or_else(beyond)
    }

    fn decimals(&self, index: usize) -> Result<&[CString], Failure> {
        self.root(index)?;
        Ok(self.decimals[index].get_or_init(|| match &self.found {
            Found::Complex(discs) => {
                let disc = &discs[index];
                [&disc.re, &disc.im, &disc.radius].map(c_string).into()
            }
            Found::Real(real) => [&real[index].lo, &real[index].hi].map(c_string).into(),
        }))
    }
}

/// Finds the complex roots. An incomplete answer is handed over too, and must be freed.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_roots(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    out: Option<&mut MaybeUninit<*mut Answer>>,
) -> Status {
    guard(|| {
        let (out, options) = (cleared(out)?, given("options", options)?);
        let options = options.complex.clone().control(options.control.clone());
        let found = given("polynomial", polynomial)?.inner.roots_with(&options)?;
        let root = |ball: &rootcage::Cluster| {
            let (center, radius) = ball.to_double();
            let center = Complex { re: center.re, im: center.im };
            let is_real = ball.real.map_or(-1, c_int::from);
            Root { center, radius, multiplicity: ball.multiplicity, is_real }
        };
        let roots = found.balls_as_listed().into_iter().map(root).collect();
        let stopped = found.status.stopped;
        *out = Answer::new(Found::Complex(found), roots);
        completed(stopped)
    })
}

/// Finds the real roots. An incomplete answer is handed over too, and must be freed.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_real_roots(
    polynomial: Option<&Polynomial>,
    options: Option<&Options>,
    out: Option<&mut MaybeUninit<*mut Answer>>,
) -> Status {
    guard(|| {
        let (out, options) = (cleared(out)?, given("options", options)?);
        let options = options.real.clone().control(options.control.clone());
        let found = given("polynomial", polynomial)?.inner.real_roots_with(&options)?;
        let root = |interval: &rootcage::Interval| {
            let ((re, radius), multiplicity) = (interval.to_double(), interval.multiplicity);
            Root { center: Complex { re, im: 0.0 }, radius, multiplicity, is_real: 1 }
        };
        let (roots, stopped) = (found.iter().map(root).collect(), found.status.stopped);
        *out = Answer::new(Found::Real(found), roots);
        completed(stopped)
    })
}

/// How many roots are listed. A multiple root counts once.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_length(
    answer: Option<&Answer>,
    out: Option<&mut MaybeUninit<usize>>,
) -> Status {
    guard(|| {
        given("out", out)?.write(given("answer", answer)?.roots.len());
        Ok(())
    })
}

/// A root of either kind of answer, in doubles.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_root(
    answer: Option<&Answer>,
    index: usize,
    out: Option<&mut MaybeUninit<Root>>,
) -> Status {
    guard(|| {
        given("out", out)?.write(given("answer", answer)?.root(index)?);
        Ok(())
    })
}

/// A root from `rootcage_roots`, with all its digits.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_disc(
    answer: Option<&Answer>,
    index: usize,
    out: Option<&mut MaybeUninit<Disc>>,
) -> Status {
    guard(|| {
        let [re, im, radius] = given("answer", answer)?.decimals(index)? else {
            return Err(Failure::bad_input("real roots have intervals, not discs"));
        };
        given("out", out)?.write(Disc {
            re: re.as_ptr(),
            im: im.as_ptr(),
            radius: radius.as_ptr(),
        });
        Ok(())
    })
}

/// A root from `rootcage_real_roots`, with all its digits.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_interval(
    answer: Option<&Answer>,
    index: usize,
    out: Option<&mut MaybeUninit<Interval>>,
) -> Status {
    guard(|| {
        let [lo, hi] = given("answer", answer)?.decimals(index)? else {
            return Err(Failure::bad_input("complex roots have discs, not intervals"));
        };
        given("out", out)?.write(Interval { lo: lo.as_ptr(), hi: hi.as_ptr() });
        Ok(())
    })
}

/// The whole answer in a format, as the command line writes it. The answer owns the string.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_write(
    answer: Option<&Answer>,
    format: c_int,
    out: Option<&mut MaybeUninit<*const c_char>>,
) -> Status {
    guard(|| {
        let (answer, out) = (given("answer", answer)?, given("out", out)?);
        let places = [(ROOTCAGE_TEXT, 0), (ROOTCAGE_JSON, 1), (ROOTCAGE_CSV, 2)];
        let text = answer.written[choice("format", format, &places)?].get_or_init(|| {
            c_string(match &answer.found {
                Found::Complex(roots) => write(&**roots, format),
                Found::Real(roots) => write(&**roots, format),
            })
        });
        out.write(text.as_ptr());
        Ok(())
    })
}

/// Frees an answer, and the strings that it gave.
#[unsafe(no_mangle)]
pub extern "C" fn rootcage_answer_free(answer: Option<Box<Answer>>) {
    drop(answer);
}
