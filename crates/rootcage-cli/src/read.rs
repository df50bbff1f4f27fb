//! The `read` command: the polynomial as it was understood.

use rootcage::Control;

use crate::args::Input;
use crate::failure::Failure;
use crate::run;

/// Prints each polynomial of the input on a line of its own.
pub fn read(input: &Input) -> Result<(), Failure> {
    let line = |reading: rootcage::Reading| Ok(format!("{}\n", reading.coefficients));
    run::print(&input.read_as(&input.bytes()?, &Control::default(), line)?.1.concat())
}
