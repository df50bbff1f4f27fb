//! Each subcommand as a call of the library.

use std::sync::OnceLock;
use std::time::Instant;

use rootcage::small::lines;
use rootcage::{
    Control, Error, Plot, Polynomial, RealOptions, Region, Report, RootsOptions, RootsReport,
};

use crate::args::{
    CertifyArgs, Common, CompareArgs, CountArgs, Discs, Intervals, Picture, RadiiArgs, RealArgs,
    RefineArgs, RegionArgs, RootsArgs, SignArgs, TreeArgs,
};
use crate::failure::{Failure, tell};
use crate::input::{from_flag, read_file};
use crate::points;

impl Discs {
    fn options(&self, control: Control) -> RootsOptions {
        let options = RootsOptions::default().algorithm(self.algorithm).control(control);
        match &self.eps {
            Some(eps) => options.eps(eps.clone()),
            None => options.digits(self.digits),
        }
    }
}

impl Intervals {
    fn options(&self, control: Control) -> RealOptions {
        let options = RealOptions::default().digits(self.digits).algorithm(self.algorithm);
        let [lo, hi] = self.interval.clone().unwrap_or_default();
        let options = lo.into_iter().fold(options, RealOptions::at_least);
        hi.into_iter().fold(options, RealOptions::at_most).newton(!self.no_newton).control(control)
    }
}

impl RegionArgs {
    fn region(self) -> Result<Region, Error> {
        match self {
            RegionArgs { disc: Some([re, im, radius]), .. } => Region::disc(re, im, radius),
            RegionArgs { square: Some([re, im, width]), .. } => Region::square(re, im, width),
            RegionArgs { interval: Some([lo, hi]), .. } => Region::interval(lo, hi),
            RegionArgs { half_plane: Some((side, at)), .. } => Ok(Region::half_plane(side, at)),
            _ => Ok(Region::unit_disc()),
        }
    }
}

impl Picture {
    /// As [`Common::answer`], and saves what `draw` makes of the answer if a picture was asked for.
    fn answer<R: Report + Send>(
        &self,
        common: &Common,
        question: impl Fn(&Polynomial, Control) -> Result<R, Error> + Sync,
        draw: impl Fn(Plot, &R, &Polynomial, Control) -> Result<Plot, Error> + Sync,
    ) -> Result<(), Failure> {
        let Some(path) = &self.plot else { return common.answer(question) };
        if !path.extension().is_none_or(|end| end.eq_ignore_ascii_case("svg")) {
            tell(format!("warning: {}: a picture is always SVG", path.display()));
        }
        let picture = OnceLock::new();
        let verdict = common.answer(|polynomial, control| {
            let start = Instant::now();
            let answer = question(polynomial, control.clone())?;
            _ = picture.set(draw(
                Plot::new(&common.input.title()).scale(self.plot_scale),
                &answer,
                polynomial,
                control.since(start),
            )?);
            Ok(answer)
        });
        if let Some(plot) = picture.get() {
            std::fs::write(path, plot.svg())
                .map_err(|error| Failure::bad_input(error).within(path.display()))?;
        }
        verdict
    }
}

/// Adds all the roots to the picture of an answer that does not list them.
fn with_roots(plot: Plot, polynomial: &Polynomial, control: Control) -> Result<Plot, Error> {
    let roots = polynomial.roots_with(&RootsOptions::default().control(control))?;
    Ok(plot.discs(&roots.clusters).unresolved(&roots.unresolved))
}

pub fn roots(args: RootsArgs) -> Result<(), Failure> {
    let region =
        args.square.clone().map(|[re, im, width]| Region::square(re, im, width)).transpose()?;
    let start = args.start.as_deref().map(points::read).transpose()?;
    let options = |control| {
        let options = start
            .iter()
            .fold(args.discs.options(control), |options, points| options.start_from(points));
        args.square
            .clone()
            .into_iter()
            .fold(options, |options, [re, im, width]| options.in_box(re, im, width))
    };
    let question = |polynomial: &Polynomial, control| {
        Ok(polynomial.roots_with(&options(control))?.into_report())
    };
    if args.common.input.batch {
        return args.common.answer_lines(&question, &|rows, control, sink| {
            lines::roots(rows, &options(control), sink)
        });
    }
    args.picture.answer(&args.common, question, |mut plot, roots, polynomial, control| {
        if args.plot_boxes {
            plot = plot.boxes(&polynomial.subdivision(&options(control.clone()))?);
        }
        if args.plot_annuli {
            plot = plot.annuli(&polynomial.radii(0, 0, None, &control)?);
        }
        Ok(plot
            .discs(&roots.clusters)
            .unresolved(&roots.unresolved)
            .region(region.as_ref().map(Region::shape)))
    })
}

pub fn real(args: RealArgs) -> Result<(), Failure> {
    let region =
        args.intervals.interval.clone().map(|[lo, hi]| Region::interval(lo, hi)).transpose()?;
    let options = |control| args.intervals.options(control);
    let question = |polynomial: &Polynomial, control| {
        Ok(polynomial.real_roots_with(&options(control))?.into_report())
    };
    if args.common.input.batch {
        return args.common.answer_lines(&question, &|rows, control, sink| {
            lines::real_roots(rows, &options(control), sink)
        });
    }
    args.picture.answer(&args.common, question, |plot, real, _, _| {
        Ok(plot.intervals(&real.roots).region(region.as_ref().map(Region::shape)))
    })
}

pub fn count(args: CountArgs) -> Result<(), Failure> {
    let region = args.region.region()?;
    args.picture.answer(
        &args.common,
        |polynomial, control| polynomial.count(&region, &control),
        |plot, _, polynomial, control| {
            with_roots(plot.region(Some(region.shape())), polynomial, control)
        },
    )
}

pub fn radii(args: RadiiArgs) -> Result<(), Failure> {
    let [re, im] = &args.center;
    args.picture.answer(
        &args.common,
        |polynomial, control| {
            polynomial.radii(re.clone(), im.clone(), args.delta.clone(), &control)
        },
        |plot, radii, polynomial, control| with_roots(plot.annuli(radii), polynomial, control),
    )
}

pub fn tree(args: TreeArgs) -> Result<(), Failure> {
    args.common.answer(|polynomial, control| polynomial.tree(&args.discs.options(control)))
}

pub fn refine(args: RefineArgs) -> Result<(), Failure> {
    let saved = read_file(&args.answer)
        .and_then(|bytes| Ok(RootsReport::from_json(&bytes)?))
        .map_err(|failure| failure.within(args.answer.display()))?;
    args.common.answer(|polynomial, control| {
        Ok(polynomial.refine(&saved, args.digits, &control)?.into_report())
    })
}

pub fn certify(args: CertifyArgs) -> Result<(), Failure> {
    let points = points::read(&args.points)?;
    args.common.answer(|polynomial, control| polynomial.certify(&points, args.digits, &control))
}

pub fn sign(args: SignArgs) -> Result<(), Failure> {
    let other = from_flag(&args.of, "--of")?;
    args.common.answer(|polynomial, control| {
        let start = Instant::now();
        polynomial
            .real_roots_with(&args.intervals.options(control.clone()))?
            .signs(&other, &control.since(start))
    })
}

pub fn compare(args: CompareArgs) -> Result<(), Failure> {
    let other = from_flag(&args.with, "--with")?;
    args.common.answer(|polynomial, control| {
        let start = Instant::now();
        let solve =
            |p: &Polynomial| p.real_roots_with(&args.intervals.options(control.since(start)));
        solve(polynomial)?.merge(&solve(&other)?, &control.since(start))
    })
}
