//! Pictures of roots. They illustrate an answer, and prove nothing.

mod dots;
mod frame;
mod linear;
mod polar;
#[cfg(test)]
mod tests;

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use num_complex::Complex64;
use rootcage_ball::{Dyadic, Mag, WideComplex};

use super::{Disc, Interval, RadiiReport, Tile};
use crate::Number;
use dots::Dots;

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

/// How a picture measures the distance from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Logarithmic if the moduli of the bulk of the roots span more than three decades, and no region
    /// or box confines the picture.
    #[default]
    Auto,
    /// The plane as it is.
    Linear,
    /// Each root keeps its angle, and each decade of moduli gets a ring of the same width.
    Log,
}

impl Scale {
    /// Each with the name that the command line gives it.
    pub const NAMED: &'static [(&'static str, Scale)] =
        &[("auto", Scale::Auto), ("linear", Scale::Linear), ("log", Scale::Log)];
}

/// A picture in the making. It frames the region and the bulk of the roots, and marks any others at
/// its edge. Many roots are shaded by their density, so the file stays small.
#[derive(Clone, Debug, Default)]
pub struct Plot {
    title: String,
    scale: Scale,
    roots: Vec<Mark>,
    region: Option<Shape>,
    /// Each with its class in the style sheet.
    backdrop: Vec<(&'static str, Shape)>,
    /// The centre, then the inner and the outer radius.
    annuli: Vec<[Rational; 4]>,
}

#[derive(Clone, Debug)]
struct Mark {
    re: Number,
    im: Number,
    /// The same point to about 15 digits, which is enough for most pictures.
    rough: WideComplex,
    radius: Mag,
    multiplicity: usize,
    real: bool,
}

impl Mark {
    fn new(re: Number, im: Number, radius: &Number, multiplicity: usize, real: bool) -> Mark {
        let [x, y] = [(&re, Complex64::ONE), (&im, Complex64::I)].map(|(part, unit)| {
            let (size, sign) = (size_of(part), f64::from(part.sign() as i8));
            WideComplex::new(unit * sign * size.mantissa(), size.exponent())
        });
        Mark { re, im, rough: x + y, radius: size_of(radius), multiplicity, real }
    }
}

fn size_of(number: &Number) -> Mag {
    let [above, below] = [number.numerator.clone(), (&number.denominator).into()];
    let size = Dyadic::from(above).mag() / Dyadic::from(below).mag();
    let power = Mag::from_f64(10.0).pow(number.exponent.unsigned_abs());
    if number.exponent < 0 { size / power } else { size * power }
}

/// A map from the plane to the frame, whose corners are `[0, 0]` at the top left and `[SIDE, SIDE]`.
trait View {
    /// Grid lines and their labels.
    fn grid(&self) -> String;

    fn place(&self, mark: &Mark) -> [f64; 2];

    /// About the radius of its disc in the frame.
    fn reach(&self, mark: &Mark) -> f64;

    /// Nothing if it would not be seen.
    fn shape(&self, class: &str, shape: &Shape) -> String;

    /// From its centre, its inner and its outer radius.
    fn annulus(&self, ring: &[Rational; 4]) -> String;
}

const SIDE: f64 = 560.0;
const LEFT: f64 = 90.0;
const TOP: f64 = 62.0;
const TITLE_LENGTH: usize = 60;
/// Beyond this many boxes or annuli, none could be told from the next.
const MOST_SHAPES: usize = 20_000;
/// Each selector is confined to the picture, since a notebook may put it inside its own page.
const STYLE: [&str; 13] = [
    "text{font:12px sans-serif;fill:#333}",
    ".title{font-size:16px}",
    ".frame{fill:none;stroke:#888}",
    ".grid{fill:none;stroke:#e8e8e8}",
    ".axis{fill:none;stroke:#999}",
    ".unit{fill:none;stroke:#555;stroke-dasharray:4 3}",
    ".region{fill:#009e73;fill-opacity:.08;stroke:#009e73;stroke-width:1.5}",
    ".box{fill:none;stroke:#aaa;stroke-width:.5}",
    ".open{fill:#cc79a7;fill-opacity:.3}",
    ".annulus{fill:none;stroke:#e69f00;stroke-opacity:.4}",
    ".real{fill:#d55e00;color:#d55e00}",
    ".root{fill:#0072b2;color:#0072b2}",
    ".wide{fill-opacity:.2}",
];

fn circle(class: &str, [x, y]: [f64; 2], radius: f64) -> String {
    format!(r#"<circle class="{class}" cx="{x:.2}" cy="{y:.2}" r="{radius:.2}"/>"#)
}

fn ring([x, y]: [f64; 2], inner: f64, outer: f64) -> String {
    let (middle, stroke) = (inner.midpoint(outer), (outer - inner).max(1.0));
    format!(
        r#"<circle class="annulus" cx="{x:.1}" cy="{y:.1}" r="{middle:.1}" stroke-width="{stroke:.1}"/>"#
    )
}

/// `anchor` is `start`, `middle` or `end`. The text must be safe in XML.
fn label([x, y]: [f64; 2], anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
}

impl Plot {
    /// An empty picture under this title.
    pub fn new(title: &str) -> Plot {
        Plot { title: title.into(), ..Plot::default() }
    }

    /// Adds complex roots.
    pub fn discs<'a>(mut self, discs: impl IntoIterator<Item = &'a Disc>) -> Plot {
        self.roots.extend(discs.into_iter().map(|Disc { re, im, radius, multiplicity, real }| {
            Mark::new(re.clone(), im.clone(), radius, *multiplicity, *real == Some(true))
        }));
        self
    }

    /// Adds real roots.
    pub fn intervals(mut self, intervals: &[Interval]) -> Plot {
        self.roots.extend(intervals.iter().map(|root| {
            let (lo, hi) = (root.lo.to_rational(), root.hi.to_rational());
            let [re, im, radius] =
                [(&lo + &hi) >> 1u32, Rational::ZERO, (hi - lo) >> 1u32].map(Number::from_fraction);
            Mark::new(re, im, &radius, root.multiplicity, true)
        }));
        self
    }

    /// Sets how the distance from 0 is measured.
    pub fn scale(self, scale: Scale) -> Plot {
        Plot { scale, ..self }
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
        let (view, width, height) = (frame::view(self), LEFT + SIDE + 50.0, TOP + SIDE + 96.0);
        let style: String = STYLE.iter().map(|rule| format!(".rootcage {rule}")).collect();
        let dots = Dots::new(&self.roots, &*view);
        let unit_circle =
            self.unit_circle().map(|disc| view.shape("unit", &disc)).unwrap_or_default();
        let mut layers: Vec<String> = self.annuli.iter().map(|ring| view.annulus(ring)).collect();
        layers.extend(self.backdrop.iter().map(|(class, shape)| view.shape(class, shape)));
        layers.dedup();
        layers.retain(|layer| !layer.is_empty());
        layers.truncate(MOST_SHAPES);
        let region = self.region.as_ref().map(|shape| view.shape("region", shape));
        let parts = [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" class="rootcage" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
            ),
            format!(
                r#"<style>{style}</style><rect width="{width}" height="{height}" fill="white"/>"#
            ),
            format!(r#"<text class="title" x="{LEFT}" y="30">{}</text>"#, escape(&self.title)),
            format!(r#"<g transform="translate({LEFT} {TOP})">{}"#, view.grid()),
            // An inner picture is cut off at its edge.
            format!(r#"<svg width="{SIDE}" height="{SIDE}">{}{unit_circle}"#, layers.join("\n")),
            dots.inside(),
            region.unwrap_or_default(),
            format!(r#"</svg><rect class="frame" width="{SIDE}" height="{SIDE}"/>"#),
            dots.at_the_edge(),
            self.legend(!unit_circle.is_empty(), dots.outliers()),
            "</g></svg>\n".into(),
        ];
        parts.join("\n")
    }

    /// It helps where many roots are near it, as for a filter, unless it is the region already.
    fn unit_circle(&self) -> Option<Shape> {
        let disc = Shape::Disc { re: Rational::ZERO, im: Rational::ZERO, radius: Rational::ONE };
        let is_near = |mark: &&Mark| !mark.real && mark.rough.mag().log2().abs() < 0.25;
        let near = self.roots.iter().filter(is_near).count();
        (2 * near > self.roots.len() && self.region.as_ref() != Some(&disc)).then_some(disc)
    }

    fn legend(&self, has_unit_circle: bool, outliers: usize) -> String {
        const COLUMNS: usize = 4;
        let has = |class| self.backdrop.iter().any(|entry| entry.0 == class);
        let [round, square] = [5, 0].map(|r| format!(r#"rect width="10" height="10" rx="{r}""#));
        let entries = [
            (&*round, "root", "root", self.roots.iter().any(|mark| !mark.real)),
            (&round, "real", "real root", self.roots.iter().any(|mark| mark.real)),
            (
                r#"path d="M0 0L10 5L0 10Z""#,
                "root",
                &format!("{outliers} out of frame"),
                outliers > 0,
            ),
            (&round, "unit", "unit circle", has_unit_circle),
            (&square, "region", "region", self.region.is_some()),
            (&square, "box", "box tested", has("box")),
            (&round, "annulus", "annulus", !self.annuli.is_empty()),
            (&square, "open", "unresolved", has("open")),
        ];
        let entry = |(k, (element, class, name, _)): (usize, &(&str, &str, &str, bool))| {
            let x = SIDE * (k % COLUMNS) as f64 / COLUMNS as f64;
            let y = SIDE + 52.0 + 20.0 * (k / COLUMNS) as f64;
            format!(r#"<{element} class="{class}" transform="translate({x} {y})"/>"#)
                + &label([x + 15.0, y + 9.0], "start", name)
        };
        entries.iter().filter(|entry| entry.3).enumerate().map(entry).collect()
    }
}

/// Text that XML reads as text, cut to one line of the picture.
fn escape(text: &str) -> String {
    let escaped = text.chars().take(TITLE_LENGTH).map(|c| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        // These are no XML, or would turn the line around.
        '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => " ".into(),
        _ if c.is_control() => " ".into(),
        _ => c.to_string(),
    });
    escaped.chain(text.chars().nth(TITLE_LENGTH).map(|_| "…".into())).collect()
}
