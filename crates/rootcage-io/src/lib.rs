//! Reads polynomials, and writes their certified roots as text, JSON, CSV and SVG.
//!
//! ```
//! use rootcage_io::read::{Coefficients, Reader};
//!
//! let reading = Reader::default().text("(x - 1/2)^2")?;
//! let Coefficients::Exact(square) = reading.coefficients else { unreachable!() };
//! assert_eq!(square.degree(), 2);
//! # Ok::<(), rootcage_io::read::ReadError>(())
//! ```

#[doc(hidden)]
pub mod bounded;
#[doc(hidden)]
pub mod dashu;

pub mod read;
pub mod write;

mod budget;
mod number;

pub use number::Number;
pub use rootcage_poly::limits;
