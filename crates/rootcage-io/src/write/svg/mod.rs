//! Pictures of roots. They illustrate an answer, and prove nothing.

mod view;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};

use super::{Disc, Interval, RadiiReport, Tile};
use crate::Number;
use view::View;

/// A closed region of the complex plane.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// A disc.
    Disc {
        /// The real part of the centre.
        re: Rational,
        /// The imaginary part of the centre.
        im: Rational,
        /// The radius.
        radius: Rational,
    },
    /// A rectangle; a side that is `None` is at infinity.
    Rectangle {
        /// The least and the greatest real part.
        re: [Option<Rational>; 2],
        /// The least and the greatest imaginary part.
        im: [Option<Rational>; 2],
    },
}

impl From<&Tile> for Shape {
    fn from(tile: &Tile) -> Shape {
        let half = tile.width.to_rational() >> 1u32;
        let sides = |mid: Rational| [Some(&mid - &half), Some(mid + &half)];
        Shape::Rectangle { re: sides(tile.re.to_rational()), im: sides(tile.im.to_rational()) }
    }
}

/// A picture in the making. It frames the roots and the region.
#[derive(Clone, Debug, Default)]
pub struct Plot {
    title: String,
    roots: Vec<Mark>,
    region: Option<Shape>,
    /// Each with its class in the style sheet.
    backdrop: Vec<(&'static str, Shape)>,
    /// The centre, then the inner and the outer radius.
    annuli: Vec<[Rational; 4]>,
}

#[derive(Clone, Debug)]
struct Mark {
    re: Rational,
    im: Rational,
    radius: Rational,
    multiplicity: usize,
    real: bool,
}

const SIDE: f64 = 560.0;
const LEFT: f64 = 90.0;
const TOP: f64 = 50.0;
const TITLE_LENGTH: usize = 70;
const STYLE: &str = "text{font:12px sans-serif;fill:#333}.title{font-size:16px}\
    .frame{fill:none;stroke:#888}.grid{stroke:#e8e8e8}.axis{stroke:#999}\
    .region{fill:#009e73;fill-opacity:.08;stroke:#009e73;stroke-width:1.5}\
    .box{fill:none;stroke:#aaa;stroke-width:.5}.open{fill:#cc79a7;fill-opacity:.3}\
    .annulus{fill:none;stroke:#e69f00;stroke-opacity:.4}\
    .real{fill:#d55e00}.root{fill:#0072b2}.wide{fill-opacity:.2}";

impl Plot {
    /// An empty picture under this title.
    pub fn new(title: &str) -> Plot {
        Plot { title: title.into(), ..Plot::default() }
    }

    /// Adds complex roots.
    pub fn discs<'a>(mut self, discs: impl IntoIterator<Item = &'a Disc>) -> Plot {
        self.roots.extend(discs.into_iter().map(|disc| Mark {
            re: disc.re.to_rational(),
            im: disc.im.to_rational(),
            radius: disc.radius.to_rational(),
            multiplicity: disc.multiplicity,
            real: disc.real == Some(true),
        }));
        self
    }

    /// Adds real roots.
    pub fn intervals(mut self, intervals: &[Interval]) -> Plot {
        self.roots.extend(intervals.iter().map(|root| {
            let (lo, hi) = (root.lo.to_rational(), root.hi.to_rational());
            let (re, radius) = ((&lo + &hi) >> 1u32, (hi - lo) >> 1u32);
            Mark { re, im: Rational::ZERO, radius, multiplicity: root.multiplicity, real: true }
        }));
        self
    }

    /// Sets the region that was asked about.
    pub fn region(self, region: Option<Shape>) -> Plot {
        Plot { region, ..self }
    }

    /// Adds the boxes of a subdivision.
    pub fn boxes(mut self, boxes: &[Tile]) -> Plot {
        self.backdrop.extend(boxes.iter().map(|tile| ("box", tile.into())));
        self
    }

    /// Adds the squares that an incomplete answer left open.
    pub fn unresolved(mut self, squares: &[Tile]) -> Plot {
        self.backdrop.extend(squares.iter().map(|tile| ("open", tile.into())));
        self
    }

    /// Adds annuli.
    pub fn annuli(mut self, radii: &RadiiReport) -> Plot {
        let numbers =
            radii.annuli.iter().map(|ring| [&radii.re, &radii.im, &ring.inner, &ring.outer]);
        self.annuli.extend(numbers.map(|ring| ring.map(Number::to_rational)));
        self
    }

    /// The SVG document.
    pub fn svg(&self) -> String {
        let view = self.view();
        let (width, height) = (LEFT + SIDE + 40.0, TOP + SIDE + 64.0);
        let frame = format!(r#"x="{LEFT}" y="{TOP}" width="{SIDE}" height="{SIDE}""#);
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
            ),
            format!(r#"<style>{STYLE}</style><clipPath id="frame"><rect {frame}/></clipPath>"#),
            format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
            format!(r#"<text class="title" x="{LEFT}" y="32">{}</text>"#, escape(&self.title)),
            view.ticks(),
            r#"<g clip-path="url(#frame)">"#.into(),
        ];
        for [re, im, inner, outer] in &self.annuli {
            let (x, y, inner, outer) =
                (view.x(re), view.y(im), view.length(inner), view.length(outer));
            let (middle, stroke) = ((inner + outer) / 2.0, (outer - inner).max(1.0));
            parts.push(format!(r#"<circle class="annulus" cx="{x:.2}" cy="{y:.2}" r="{middle:.2}" stroke-width="{stroke:.2}"/>"#));
        }
        parts.extend(self.backdrop.iter().map(|(class, shape)| view.shape(class, shape)));
        parts.extend(self.region.iter().map(|shape| view.shape("region", shape)));
        let dot = if self.roots.len() > 200 { 1.8 } else { 3.5 };
        parts.extend(self.roots.iter().map(|mark| view.mark(mark, dot)));
        parts.push(format!(r#"</g><rect class="frame" {frame}/>"#));
        parts.push(self.legend());
        parts.join("\n") + "\n</svg>\n"
    }

    fn legend(&self) -> String {
        let has = |class| self.backdrop.iter().any(|entry| entry.0 == class);
        let entries = [
            ("root", "root", self.roots.iter().any(|mark| !mark.real)),
            ("real", "real root", self.roots.iter().any(|mark| mark.real)),
            ("region", "region", self.region.is_some()),
            ("box", "box tested", has("box")),
            ("annulus", "annulus", !self.annuli.is_empty()),
            ("open", "unresolved", has("open")),
        ];
        let entry = |(k, (class, name, _)): (usize, &(&str, &str, bool))| {
            let (x, y) = (LEFT + 95.0 * k as f64, TOP + SIDE + 38.0);
            let corner = if matches!(*class, "root" | "real" | "annulus") { 5 } else { 0 };
            format!(
                r#"<rect class="{class}" x="{x}" y="{y}" width="10" height="10" rx="{corner}"/><text x="{}" y="{}">{name}</text>"#,
                x + 15.0,
                y + 9.0
            )
        };
        entries.iter().filter(|entry| entry.2).enumerate().map(entry).collect()
    }

    fn view(&self) -> View {
        let (mut xs, mut ys) = (Vec::new(), Vec::new());
        let mut cover = |re: &Rational, im: &Rational, radius: &Rational| {
            xs.extend([re - radius, re + radius]);
            ys.extend([im - radius, im + radius]);
        };
        self.roots.iter().for_each(|mark| cover(&mark.re, &mark.im, &mark.radius));
        if self.roots.is_empty() {
            self.annuli.iter().for_each(|[re, im, _, outer]| cover(re, im, outer));
        }
        match &self.region {
            Some(Shape::Disc { re, im, radius }) => cover(re, im, radius),
            Some(Shape::Rectangle { re, im }) => {
                xs.extend(re.iter().flatten().cloned());
                ys.extend(im.iter().flatten().cloned());
            }
            None => {}
        }
        let extent = |values: Vec<Rational>| match (values.iter().min(), values.iter().max()) {
            (Some(lo), Some(hi)) => ((lo + hi) >> 1u32, hi - lo),
            _ => (Rational::ZERO, Rational::ZERO),
        };
        let ((re, width), (im, height)) = (extent(xs), extent(ys));
        let mut side = width.max(height) * Rational::from_signeds(6, 5);
        if side == 0u32 || self.roots.len() == 1 && self.region.is_none() {
            // A lone root is shown with the origin.
            side = side.max((&re).abs().max((&im).abs()) * Rational::from(3));
        }
        let side = if side == 0u32 { Rational::ONE } else { side };
        View { left: re - (&side >> 1u32), bottom: im - (&side >> 1u32), side }
    }
}

/// Text that XML reads as text, cut to one line of the picture.
fn escape(text: &str) -> String {
    let escaped = text.chars().take(TITLE_LENGTH).map(|c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => " ".into(),
        _ => c.to_string(),
    });
    escaped.chain(text.chars().nth(TITLE_LENGTH).map(|_| "…".into())).collect()
}
