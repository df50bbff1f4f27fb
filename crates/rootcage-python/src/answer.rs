//! Answers, as text, as arrays and as pictures. The Python half takes exact numbers from the JSON.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use rootcage::{
    CertifyReport, Cluster, Complex64, Control, Count, Error, OrderReport, Plot, RadiiReport,
    RealReport, RealRoot, RealRoots, Report, Roots, RootsReport, SignReport, Status, ToDouble,
    TreeReport,
};

use crate::polynomial::Polynomial;
use crate::questions::{Discs, Place};
use crate::run::{Settings, stop_name};

/// Fewer roots than this are written on one thread, within a moment.
const FEW_WRITTEN: usize = 64;
/// Fewer balls than this become doubles within a moment.
const FEW_ROUNDED: usize = 4096;

pub enum Kind {
    Roots(Roots),
    Real(RealRoots),
    LoadedRoots(RootsReport),
    LoadedReal(RealReport),
    Count(Count),
    Radii(RadiiReport),
    Tree(TreeReport),
    Signs(SignReport),
    Order(OrderReport),
    Certified(CertifyReport),
}

/// Evaluates `$body` with `$answer` as whichever answer `$kind` holds.
macro_rules! each_kind {
    ($kind:expr, $answer:ident => $body:expr) => {
        match $kind {
            Kind::Roots($answer) => $body,
            Kind::Real($answer) => $body,
            Kind::LoadedRoots($answer) => $body,
            Kind::LoadedReal($answer) => $body,
            Kind::Count($answer) => $body,
            Kind::Radii($answer) => $body,
            Kind::Tree($answer) => $body,
            Kind::Signs($answer) => $body,
            Kind::Order($answer) => $body,
            Kind::Certified($answer) => $body,
        }
    };
}

impl Kind {
    fn status(&self) -> &Status {
        each_kind!(self, answer => &answer.status)
    }

    /// Whether it lists fewer than `most` roots, none of them long.
    fn is_short(&self, most: usize) -> bool {
        const BITS: u64 = 4096;
        match self {
            Kind::Roots(roots) => {
                let bits = |ball: &Cluster| ball.centre.re.bits() + ball.centre.im.bits();
                roots.len() < most && roots.balls().iter().all(|ball| bits(ball) <= BITS)
            }
            Kind::Real(roots) => {
                let bits = |root: &RealRoot| 64 * root.hi.numerator_ref().limb_count();
                roots.len() < most && roots.enclosures().iter().all(|root| bits(root) <= BITS)
            }
            other => matches!(other, Kind::Count(_)),
        }
    }

    fn draw(&self, plot: Plot) -> Plot {
        let discs = |plot: Plot, roots: &RootsReport| {
            plot.discs(&roots.clusters).unresolved(&roots.unresolved)
        };
        match self {
            Kind::Roots(roots) => discs(plot, roots),
            Kind::LoadedRoots(roots) => discs(plot, roots),
            Kind::Real(real) => plot.intervals(&real.roots),
            Kind::LoadedReal(real) => plot.intervals(&real.roots),
            Kind::Radii(radii) => plot.annuli(radii),
            Kind::Tree(tree) => plot.discs(tree.nodes.iter().map(|node| &node.disc)),
            _ => plot,
        }
    }
}

/// The answer to any question about one polynomial.
#[pyclass(frozen, module = "rootcage._native")]
pub struct Answer(Arc<Kind>);

impl Answer {
    pub fn ask(
        py: Python,
        settings: &Settings,
        is_small: bool,
        question: impl Fn(Control) -> Result<Kind, Error> + Send + Sync + 'static,
    ) -> PyResult<Answer> {
        Ok(Answer(settings.ask(py, is_small, |kind| kind.status().stopped, question)?.into()))
    }

    fn view<T: Send + 'static>(&self, py: Python, few: usize, view: fn(&Kind) -> T) -> PyResult<T> {
        let kind = self.0.clone();
        Settings::default().work(py, kind.is_short(few), move || Ok(view(&kind)))
    }
}

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pymethods]
impl Answer {
    #[getter]
    fn stopped(&self) -> Option<String> {
        self.0.status().stopped.map(stop_name)
    }

    fn text(&self, py: Python) -> PyResult<String> {
        self.view(py, FEW_WRITTEN, |kind| each_kind!(kind, answer => answer.text()))
    }

    fn json(&self, py: Python) -> PyResult<String> {
        self.view(py, FEW_WRITTEN, |kind| each_kind!(kind, answer => answer.json()))
    }

    fn csv(&self, py: Python) -> PyResult<String> {
        self.view(py, FEW_WRITTEN, |kind| each_kind!(kind, answer => answer.csv()))
    }

    /// The centres, radii and multiplicities of complex roots or of real ones.
    fn arrays<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, Array<'py, f64>, Array<'py, i64>)> {
        type Columns<T> = (Vec<T>, Vec<f64>, Vec<i64>);
        fn row<T>((center, radius): (T, f64), multiplicity: usize) -> (T, f64, i64) {
            (center, radius, multiplicity as i64)
        }
        let (centers, radii, multiplicities) = if matches!(*self.0, Kind::Roots(_)) {
            let (centers, radii, counts) =
                self.view(py, FEW_ROUNDED, |kind| -> Columns<Complex64> {
                    let Kind::Roots(roots) = kind else { return Columns::default() };
                    let balls = roots.balls_as_listed().into_iter();
                    balls.map(|ball| row(ball.to_double(), ball.multiplicity)).collect()
                })?;
            (centers.into_pyarray(py).into_any(), radii, counts)
        } else {
            let (centers, radii, counts) = self.view(py, FEW_WRITTEN, |kind| -> Columns<f64> {
                let Kind::Real(roots) = kind else { return Columns::default() };
                roots.iter().map(|root| row(root.to_double(), root.multiplicity)).collect()
            })?;
            (centers.into_pyarray(py).into_any(), radii, counts)
        };
        Ok((centers, radii.into_pyarray(py), multiplicities.into_pyarray(py)))
    }

    fn refine(&self, py: Python, digits: u64, settings: Settings) -> PyResult<Answer> {
        if !matches!(*self.0, Kind::Roots(_) | Kind::Real(_)) {
            return Err(PyTypeError::new_err("only roots that were found here can be refined"));
        }
        let kind = self.0.clone();
        Answer::ask(py, &settings, false, move |control| match &*kind {
            Kind::Roots(roots) => roots.refine(digits, &control).map(Kind::Roots),
            Kind::Real(roots) => roots.refine(digits, &control).map(Kind::Real),
            _ => Err(Error::ForeignAnswer),
        })
    }
}

/// The answer to `question` that wrote this JSON, to be written or drawn again.
#[pyfunction]
pub fn load(py: Python, question: String, json: String) -> PyResult<Answer> {
    use serde_json::from_str;
    let loaded = Settings::default().work(py, false, move || {
        Ok(match &*question {
            "roots" => from_str(&json).map(Kind::LoadedRoots),
            "real" => from_str(&json).map(Kind::LoadedReal),
            "count" => from_str(&json).map(Kind::Count),
            "radii" => from_str(&json).map(Kind::Radii),
            "tree" => from_str(&json).map(Kind::Tree),
            "sign" => from_str(&json).map(Kind::Signs),
            "compare" => from_str(&json).map(Kind::Order),
            _ => from_str(&json).map(Kind::Certified),
        })
    })?;
    loaded.map(|kind| Answer(kind.into())).map_err(|error| PyValueError::new_err(error.to_string()))
}

/// An SVG picture of answers, of a region, and of the boxes that subdivision tests for a question.
#[pyfunction]
pub fn plot(
    py: Python,
    title: String,
    scale: &str,
    answers: Vec<PyRef<Answer>>,
    place: Option<Place>,
    boxes: Option<(PyRef<Polynomial>, Discs)>,
) -> PyResult<String> {
    let scale = crate::run::choice("scale", scale, rootcage::Scale::NAMED)?;
    let kinds: Vec<Arc<Kind>> = answers.iter().map(|answer| answer.0.clone()).collect();
    let shape = place.map(|place| place.region()).transpose()?.map(|region| region.shape());
    let mut tiles = Vec::new();
    if let Some((p, discs)) = boxes {
        let (p, options) = (p.0.clone(), discs.options()?);
        let subdivide = move |control| p.subdivision(&options.clone().control(control));
        tiles = Settings::default().ask(py, false, |_| None, subdivide)?;
    }
    Settings::default().work(py, false, move || {
        let plot = Plot::new(&title).scale(scale).boxes(&tiles).region(shape.clone());
        Ok(kinds.iter().fold(plot, |plot, kind| kind.draw(plot)).svg())
    })
}
