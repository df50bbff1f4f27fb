//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum};
use rootcage::{Algorithm, Basis, Order, Rational, RealAlgorithm, Scale, Side, Syntax};

use crate::input;
use crate::values::{self, Ends};

/// Finds the roots of a polynomial and proves every answer.
#[derive(Parser)]
#[command(name = "rootcage", version, after_help = AFTER_HELP)]
pub enum Command {
    /// Enclose the complex roots in discs
    Roots(RootsArgs),
    /// Enclose the real roots in intervals
    Real(RealArgs),
    /// Count the roots inside a region, on its boundary and outside it
    Count(Box<CountArgs>),
    /// Bound the distances of the roots from a centre
    Radii(RadiiArgs),
    /// Show which roots belong together at which scale
    Tree(TreeArgs),
    /// Give more digits to a saved JSON answer of `roots`
    Refine(RefineArgs),
    /// Prove or reject approximations that came from elsewhere
    Certify(CertifyArgs),
    /// Find the sign of another polynomial at each real root
    Sign(SignArgs),
    /// Put the real roots of two polynomials in their exact order
    Compare(CompareArgs),
    /// Print the polynomial as it is understood
    Read(Input),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    /// The command of this process. An argument such as `-x^2 + 1` is an expression, not a flag.
    pub fn from_arguments() -> Command {
        let arguments: Vec<OsString> = std::env::args_os().collect();
        Command::try_parse_from(&arguments).unwrap_or_else(|error| {
            let retry = |index: usize| {
                let text = arguments[index].to_str().filter(|text| !text.starts_with("--"))?;
                let text =
                    Some(text).filter(|text| text.starts_with('-') && input::has_power(text))?;
                let mut flagged = arguments.clone();
                flagged[index] = format!("--polynomial={text}").into();
                Command::try_parse_from(flagged).ok()
            };
            (0..arguments.len()).find_map(retry).unwrap_or_else(|| error.exit())
        })
    }

    /// The flags that every question has.
    pub fn common(&self) -> Option<&Common> {
        match self {
            Command::Roots(RootsArgs { common, .. })
            | Command::Real(RealArgs { common, .. })
            | Command::Radii(RadiiArgs { common, .. })
            | Command::Tree(TreeArgs { common, .. })
            | Command::Refine(RefineArgs { common, .. })
            | Command::Certify(CertifyArgs { common, .. })
            | Command::Sign(SignArgs { common, .. })
            | Command::Compare(CompareArgs { common, .. }) => Some(common),
            Command::Count(args) => Some(&args.common),
            Command::Read(_) | Command::Completions { .. } => None,
        }
    }
}

const AFTER_HELP: &str = "\
Examples:
  rootcage roots \"x^5 - x - 1\"
  rootcage real coefficients.csv --order desc --interval 0,inf --digits 50
  rootcage count -p \"z^2 - 1.8z + 0.9\" --unit-disc

Numbers in flags are exact, and may be written 3, -1/8, 1e-30 or 2^-53.
Exit status: 0 proved, 2 bad input, 3 a limit was reached, 130 interrupted.";

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// A file with an expression, a list of coefficients, or .pol or .ccl data; - is standard input.
    /// An argument with ^ or ** that names no file is the expression itself
    pub file: Option<PathBuf>,
    /// The polynomial itself, such as "x^5 - x - 1"
    #[arg(short, long, value_name = "EXPR", conflicts_with = "file", allow_hyphen_values = true)]
    pub polynomial: Option<String>,
    /// The order of a list of coefficients: constant first (asc) or last (desc)
    #[arg(long, ignore_case = true, value_parser = values::choice(Order::NAMED))]
    pub order: Option<Order>,
    /// The polynomials that the coefficients of a list multiply [default: monomial]
    #[arg(long, ignore_case = true, value_parser = values::choice(Basis::NAMED))]
    pub basis: Option<Basis>,
    /// The interval that is mapped to the basis's own: [-1, 1], or [0, 1] for bernstein
    #[arg(long, value_name = "LO,HI", value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    pub domain: Option<[Rational; 2]>,
    /// How the input is written [default: detected]
    #[arg(long, ignore_case = true, value_parser = values::choice(Syntax::NAMED))]
    pub syntax: Option<Syntax>,
    /// Read one polynomial a line, and solve them in parallel
    #[arg(long)]
    pub batch: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub input: Input,
    /// How to write the answer
    #[arg(long, default_value = "text", ignore_case = true, help_heading = "Output and limits")]
    pub format: Format,
    /// Add counts of the work done
    #[arg(long, help_heading = "Output and limits")]
    pub stats: bool,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", help_heading = "Output and limits")]
    pub threads: Option<usize>,
    /// Stop after this time, and print what is proved
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_hyphen_values = true, help_heading = "Output and limits")]
    pub timeout: Option<Duration>,
    /// Stop rather than work with more bits, and print what is proved
    #[arg(long, value_name = "BITS", value_parser = values::whole, allow_hyphen_values = true, help_heading = "Output and limits")]
    pub max_precision: Option<u64>,
}

#[derive(Args)]
pub struct Picture {
    /// Draw the answer
    #[arg(long, value_name = "FILE.svg", conflicts_with = "batch")]
    pub plot: Option<PathBuf>,
    /// How the picture measures the distance from 0
    #[arg(long, value_name = "SCALE", default_value = "auto", requires = "plot", value_parser = values::choice(Scale::NAMED))]
    pub plot_scale: Scale,
}

#[derive(Args)]
pub struct Discs {
    /// Give each distinct root a disc of radius at most 10^-N of its modulus
    #[arg(long, value_name = "N", default_value = "16", value_parser = values::whole, allow_hyphen_values = true)]
    pub digits: u64,
    /// Give natural clusters of radius at most E; close roots may share one
    #[arg(long, value_name = "E", conflicts_with = "digits", value_parser = values::number, allow_hyphen_values = true)]
    pub eps: Option<Rational>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = values::choice(Algorithm::NAMED))]
    pub algorithm: Algorithm,
}

#[derive(Args)]
pub struct Intervals {
    /// Make each interval at most 2 * 10^-N of its larger end wide; 0 only isolates
    #[arg(long, value_name = "N", default_value = "16", value_parser = values::whole, allow_hyphen_values = true)]
    pub digits: u64,
    /// Seek only roots in this closed interval; the ends may be -inf and inf
    #[arg(long, value_name = "LO,HI", value_parser = values::ends, allow_hyphen_values = true)]
    pub interval: Option<Ends>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = values::choice(RealAlgorithm::NAMED))]
    pub algorithm: RealAlgorithm,
    /// Isolate by plain bisection, without Newton steps towards clusters
    #[arg(long)]
    pub no_newton: bool,
}

#[derive(Args)]
pub struct RootsArgs {
    #[command(flatten)]
    pub discs: Discs,
    /// Seek only the roots in this square
    #[arg(long = "box", value_name = "RE,IM,WIDTH", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    pub square: Option<[Rational; 3]>,
    /// Start from these points, one for each root: a list of numbers, or a JSON answer of `roots`
    #[arg(long, value_name = "FILE", conflicts_with = "batch")]
    pub start: Option<PathBuf>,
    #[command(flatten)]
    pub picture: Picture,
    /// Also draw the annuli about 0 that hold the roots
    #[arg(long, requires = "plot")]
    pub plot_annuli: bool,
    /// Also draw the boxes that subdivision tests
    #[arg(long, requires = "plot")]
    pub plot_boxes: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct RealArgs {
    #[command(flatten)]
    pub intervals: Intervals,
    #[command(flatten)]
    pub picture: Picture,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct RegionArgs {
    /// The disc of radius 1 about 0
    #[arg(long, alias = "unit-disk")]
    pub unit_disc: bool,
    /// A disc
    #[arg(long, alias = "disk", value_name = "RE,IM,RADIUS", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    pub disc: Option<[Rational; 3]>,
    /// A square
    #[arg(long = "box", value_name = "RE,IM,WIDTH", value_parser = values::numbers::<3>, allow_hyphen_values = true)]
    pub square: Option<[Rational; 3]>,
    /// A real interval; the ends may be -inf and inf
    #[arg(long, value_name = "LO,HI", value_parser = values::ends, allow_hyphen_values = true)]
    pub interval: Option<Ends>,
    /// left, right, lower or upper, of an axis or of the line parallel to it through AT
    #[arg(long, value_name = "SIDE[,AT]", value_parser = values::half_plane)]
    pub half_plane: Option<(Side, Rational)>,
}

#[derive(Args)]
pub struct CountArgs {
    #[command(flatten)]
    pub region: RegionArgs,
    #[command(flatten)]
    pub picture: Picture,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct RadiiArgs {
    /// The centre
    #[arg(long, alias = "centre", value_name = "RE,IM", default_value = "0,0", value_parser = values::numbers::<2>, allow_hyphen_values = true)]
    pub center: [Rational; 2],
    /// Bound each distance within a factor of (1 + D)^2 [default: 1 / degree^2]
    #[arg(long, value_name = "D", value_parser = values::number, allow_hyphen_values = true)]
    pub delta: Option<Rational>,
    #[command(flatten)]
    pub picture: Picture,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct TreeArgs {
    #[command(flatten)]
    pub discs: Discs,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct RefineArgs {
    /// The output of `roots --format json` for the whole plane
    #[arg(long, value_name = "FILE.json", conflicts_with = "batch")]
    pub answer: PathBuf,
    /// The digits to give each root
    #[arg(long, value_name = "N", value_parser = values::whole, allow_hyphen_values = true)]
    pub digits: u64,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CertifyArgs {
    /// The approximations: a list of numbers, or a JSON answer of `roots`
    #[arg(long, value_name = "FILE", conflicts_with = "batch")]
    pub points: PathBuf,
    /// Prove a point if a root is within 10^-N of its modulus from it
    #[arg(long, value_name = "N", default_value = "8", value_parser = values::whole, allow_hyphen_values = true)]
    pub digits: u64,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct SignArgs {
    /// The polynomial whose sign is wanted
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub of: String,
    #[command(flatten)]
    pub intervals: Intervals,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CompareArgs {
    /// The second polynomial
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub with: String,
    #[command(flatten)]
    pub intervals: Intervals,
    #[command(flatten)]
    pub common: Common,
}
