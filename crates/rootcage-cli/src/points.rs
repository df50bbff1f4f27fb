//! Approximations that come from a file, for `certify` and `roots --start`.

use std::path::Path;

use rootcage::{Coefficient, Error, Rational, Reader, RootsReport};

use crate::failure::Failure;
use crate::input::read_file;

/// A real and an imaginary part.
pub struct Point((Rational, Rational));

impl Coefficient for Point {
    fn parts(&self) -> Result<Option<(Rational, Rational)>, Error> {
        Ok(Some(self.0.clone()))
    }
}

/// The numbers of a list, or the centres of a saved answer of `roots` with their multiplicities.
pub fn read(path: &Path) -> Result<Vec<Point>, Failure> {
    let points = read_file(path).and_then(|bytes| match RootsReport::from_json(&bytes) {
        Ok(saved) => centres(&saved),
        Err(_) => Ok(Reader::default().points(&bytes)?.into_iter().map(Point).collect()),
    });
    points.map_err(|failure| failure.within(path.display()))
}

fn centres(saved: &RootsReport) -> Result<Vec<Point>, Failure> {
    let total = saved.clusters.iter().map(|disc| disc.multiplicity as f64).sum();
    rootcage::limits::Limit::Degree.check(total).map_err(Error::from)?;
    let repeated =
        saved.clusters.iter().flat_map(|disc| std::iter::repeat_n(disc, disc.multiplicity));
    Ok(repeated.map(|disc| Point((disc.re.to_rational(), disc.im.to_rational()))).collect())
}
