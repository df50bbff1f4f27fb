//! The `read` command: the polynomial as it was understood.

use rootcage::Control;

use crate::args::Input;
use crate::failure::Failure;
use crate::run;

/// Prints each polynomial of the input on a line of its own.
pub fn read(input: &Input) -> Result<(), Failure> {
    let mut text = String::new();
    input.each_reading(&input.bytes()?, &Control::default(), |_, reading| {
        input.warn_of(&reading);
        text += &format!("{}\n", reading.coefficients);
        Ok(())
    })?;
    run::print(&text)
}
